"""Reading CSV and its relatives. Each record's text is kept, for ``splicing`` to write back."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, repeat
from operator import itemgetter
from typing import TYPE_CHECKING

from ...errors import InputError
from .. import limits
from ..cells import name_of
from ..columns.finder import Judge, best_header, is_row_of_times
from ..table import Table
from .headers import SEARCHED_ROWS, header_of_places, refuse_late_header, starts_with_bookings
from .text import READ_FORMATS, Encoding

if TYPE_CHECKING:
    from _csv import Reader

_SEPARATORS = ",;\t|"
DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*[\r\n]', re.IGNORECASE)
_FENCE = re.compile(r"[\r\n]+ *(?:```|~~~)\s*\Z")  # left by copying from Markdown
_HEAD = 2**18  # characters in which the header is sought
_BLOCK = 2**16  # characters split at a time, which keeps the copies small


@dataclass
class Delimited:
    """The form that a file came in."""

    encoding: Encoding
    separator: str
    newline: str
    above: list[str]  # the records above the rows, the header last; none without a header
    blocks: list[str | list[str]]  # records without their line ends, or lines still joined
    widths: dict[int, int]  # of the rows that have more or fewer fields than the header
    tail: str  # what follows the last record: line ends, and perhaps a fence


def read_delimited(
    data: bytes, encodings: list[Encoding], name: str, judge: Judge, chosen: Mapping[str, str]
) -> Table:
    """The ``chosen`` columns may show that the file has no header."""
    try:
        encoding, separator, top = _find_layout(data, encodings, name, judge)
    except csv.Error:
        raise _too_long(name) from None
    text = encoding.decode(data, name)
    if not text.strip():
        raise InputError(f"{name} is empty", name)
    limits.enforce(max(text.count("\n"), text.count("\r")), limits.ROWS, "rows", name, name)
    fence = _FENCE.search(text[-100:])
    tail = fence[0] if fence else text[len(text.rstrip("\r\n")) :]
    text = text[: len(text) - len(tail)]
    head = lines_of(text[:_HEAD])
    above, header, start = _split_header(head, separator, top, name)
    if start == _HEAD and len(text) > _HEAD:
        raise InputError(f"{name} has no header row in its first {_HEAD:,} characters", name)
    line_end = re.search(r"(\r\n|\r|\n)$", text[max(start - 2, 0) : start]) or re.match(
        r"\r\n|.", tail, re.S
    )
    newline = line_end[0] if line_end else "\n"
    first_rows = list(islice(_reader(head, separator), limits.TITLE_ROWS))
    if is_row_of_times(header, chosen) or starts_with_bookings(first_rows, judge, header):
        above, header, start = [], header_of_places(max(map(len, first_rows))), 0
    text = text[start:]
    blocks, columns, widths, overfull = _split_plainly(
        text, separator, newline, len(header), name
    ) or _split_with_quotes(text, separator, header, name, len(above) + 1)
    return Table(
        name,
        list(map(name_of, header)),
        columns,
        first_number=len(above) + 1,
        textual=True,
        origin=Delimited(encoding, separator, newline, above, blocks, widths, tail),
        warnings=[encoding.doubt] if encoding.doubt else [],
        decimal_comma_likely=separator == ";",
        has_header=bool(above),
        overfull=overfull,
    )


def _find_layout(
    data: bytes, encodings: list[Encoding], name: str, judge: Judge
) -> tuple[Encoding, str, int]:
    """The encoding, separator and row under which the header makes most sense."""
    layouts, readers = [], []
    for encoding in encodings:
        head = data[len(encoding.mark) :][: 4 * _HEAD].decode(encoding.codec, "replace")[:_HEAD]
        if len(re.findall("[\x01-\x08\x0e-\x19]", head[:2000])) > 20:
            raise InputError(f"{name} is not text: give {READ_FORMATS}", name)
        lines = lines_of(head)
        declared = DECLARED.match(head)
        for separator in declared[1] if declared else _SEPARATORS:
            readers.append(_reader(lines, separator))
            rows = list(islice(readers[-1], limits.TITLE_ROWS + 1)) or [[]]
            rating, top = best_header(rows, judge)
            layouts.append(((*rating, len(rows[top])), encoding, separator, top, rows[top]))
    _, encoding, separator, top, header = max(layouts, key=itemgetter(0))
    for reader in readers:
        later = enumerate(islice(reader, SEARCHED_ROWS), limits.TITLE_ROWS + 2)
        refuse_late_header(header, later, judge, name)
    return encoding, separator, top


def _split_header(
    lines: list[str], separator: str, top: int, name: str
) -> tuple[list[str], list[str], int]:
    """The records down to the header, its cells, and where the rest starts."""
    reader = _reader(lines, separator)
    above, header, used = [], [""], 0
    for fields in islice(reader, top + 1):
        above.append("".join(lines[used : reader.line_num]).rstrip("\r\n"))
        header, used = fields or [""], reader.line_num
    _check_quotes(above[-1], separator, name, top + 1)
    return above, header, sum(map(len, lines[:used]))


_Split = tuple[list[str | list[str]], list[list[str]], dict[int, int], dict[int, str]]


def _split_plainly(text: str, separator: str, newline: str, width: int, name: str) -> _Split | None:
    """The common case of even rows without quotes, with no work in Python for each row."""
    if '"' in text or not text:
        return None
    count = text.count(newline) + 1
    limits.enforce_size(count, width, name)
    if text.count("\r") + text.count("\n") != len(newline) * (count - 1):
        return None
    blocks: list[str | list[str]] = []
    columns: list[list[str]] = [[] for _ in range(width)]
    start = 0
    while start < len(text):
        end = text.find(newline, start + _BLOCK)
        block = text[start:] if end < 0 else text[start:end]
        separators = set(map(str.count, block.split(newline), repeat(separator)))
        if separators != {width - 1} or len(block) > limits.CELL_CHARACTERS:
            return None
        cells = block.replace(newline, separator).split(separator)
        for index, column in enumerate(columns):
            column += cells[index::width]
        blocks.append(block)
        start += len(block) + len(newline)
    return blocks, columns, {}, {}


def _split_with_quotes(
    text: str, separator: str, header: list[str], name: str, first: int
) -> _Split:
    lines, width = lines_of(text), len(header)
    limits.enforce_size(len(lines), width, name)
    reader = _reader(lines, separator)
    records: list[str] = []
    cells: list[str] = []
    widths, overfull, used = {}, {}, 0
    try:
        for fields in reader:
            if reader.line_num == used + 1 < len(lines):
                record = lines[used].rstrip("\r\n")
            else:
                record = "".join(lines[used : reader.line_num]).rstrip("\r\n")
                _check_quotes(record, separator, name, first + len(records), header)
            used = reader.line_num
            if len(fields) != width:
                widths[len(records)] = len(fields)
                if any(map(str.strip, fields[width:])):
                    overfull[len(records)] = _too_many_cells(len(fields), width, separator)
                    fields[width - 1 :] = [separator.join(fields[width - 1 :])]
                fields = (fields + [""] * width)[:width]
            records.append(record)
            cells += fields
    except csv.Error:
        raise _too_long(name, first + len(records)) from None
    return [records], [cells[column::width] for column in range(width)], widths, overfull


def _too_many_cells(cells: int, width: int, separator: str) -> str:
    cause = f"A cell that holds {separator!r} needs double quotes around it"
    if cells > 2 * width:
        cause = "If that is only a title, delete it or put a header under it"
    return f"the row has {cells} cells, but the header has {width}. {cause}"


def _too_long(name: str, number: int | None = None) -> InputError:
    place = f"{name}, row {number}" if number else name
    return InputError(
        f"{place}: a cell is past the limit of {limits.CELL_CHARACTERS:,} characters, "
        "or a quote is never closed",
        name,
        number,
    )


def _check_quotes(
    record: str, separator: str, name: str, number: int, header: Sequence[str] = ()
) -> None:
    """A quote left open would swallow the rows after it without a sign."""
    for column, field in enumerate(raw_fields(record, separator), 1):
        closed = re.fullmatch(r' *"[^"]*+(?:""[^"]*+)*+"(.*)', field, re.DOTALL)
        spills = closed and closed[1].strip() and re.search("[\r\n]", field)
        if field.lstrip(" ").startswith('"') and (spills or not closed):
            title = name_of(header[column - 1]) if column <= len(header) else None
            message = f"{name}, row {number}, column {column}: a quote is never closed"
            raise InputError(message, name, number, title)


def _reader(lines: Iterable[str], separator: str) -> Reader:
    csv.field_size_limit(limits.CELL_CHARACTERS)
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")


def lines_of(text: str) -> list[str]:
    return re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)


def raw_fields(record: str, separator: str) -> list[str]:
    """The fields as written, split where the csv module splits them."""
    if '"' not in record:
        return record.split(separator)
    mark = re.escape(separator)
    return re.findall(
        f'((?: *"[^"]*+(?:""[^"]*+)*+"?)?[^{mark}]*+)(?:{mark}|$)', record + separator
    )[:-1]
