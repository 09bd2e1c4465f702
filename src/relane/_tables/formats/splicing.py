"""Writing CSV. Each record keeps its own text, and only the lane is spliced into it."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from io import StringIO
from operator import add

from ..cells import guarded
from ..table import Table
from .delimited import DECLARED, Delimited, lines_of, raw_fields


def field_writer(form: Delimited) -> Callable[[str], str]:
    """Makes a field of a text, with quotes where it needs them or the header has them all over."""
    header = raw_fields(form.above[-1] if form.above else "", form.separator)
    quote_all = all(field.startswith('"') for field in header)
    marks = (form.separator, '"', "\r", "\n")

    def field(text: str) -> str:
        text = guarded(text)
        needs_quotes = quote_all or any(mark in text for mark in marks)
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    return field


def records_of(form: Delimited) -> list[str]:
    """The text of each row."""
    return [record for block in form.blocks for record in _records(block, form)]


def _records(block: str | list[str], form: Delimited) -> list[str]:
    return block.split(form.newline) if isinstance(block, str) else block


def splice(table: Table, column: int, title: str, texts: Sequence[str | None]) -> str:
    """The file with these texts in one column, which may be a new last one. None keeps a cell."""
    form: Delimited = table.origin
    separator, width = form.separator, len(table.header)
    field = field_writer(form)
    fields = {text: field(text or "") for text in set(texts)}
    endings = {text: separator + written for text, written in fields.items()}

    def edited(record: str, text: str | None) -> str:
        if text is None:
            return record
        parts = raw_fields(record, separator)
        parts += [""] * (column + 1 - len(parts))
        parts[column] = fields[text]
        return separator.join(parts[: column + 1] if column == width else parts)

    pieces = form.above.copy()
    if column == width and pieces:
        pieces[-1] += separator + field(title)
    done = 0
    for block in form.blocks:
        old = _records(block, form)
        wanted = texts[done : done + len(old)]
        if column == width:
            new = list(map(add, old, map(endings.__getitem__, wanted)))
            for row in form.widths:  # only a file in one block has uneven rows
                new[row] = edited(old[row], wanted[row])
            for row in table.overfull:  # its surplus must not pass for a lane
                parts = raw_fields(old[row], separator)
                new[row] = separator.join([*parts[:width], "", *parts[width:]])
        else:
            new = list(map(edited, old, wanted))
        pieces += [form.newline.join(new)] if new else []
        done += len(old)
    pieces[-1] += form.tail
    return form.newline.join(pieces)


def compose(rows: Iterable[Iterable[str]], separator: str = ",") -> str:
    """A new file, in which no text can run as a formula."""
    return _joined((map(guarded, row) for row in rows), separator, "\n")


def reseparate(text: str, form: Delimited, separator: str) -> str:
    """A file with another separator, and the same cells."""
    padded = re.search(rf'(?:^|{re.escape(form.separator)}) +"', text, re.MULTILINE)
    lines = lines_of(text)[1:] if DECLARED.match(text) else lines_of(text)
    rows = csv.reader(lines, delimiter=form.separator, skipinitialspace=bool(padded))
    return _joined(rows, separator, form.newline)


def _joined(rows: Iterable[Iterable[str]], separator: str, newline: str) -> str:
    text = StringIO()
    # With both in the line end, the csv module quotes a cell that holds either.
    writer = csv.writer(text, delimiter=separator, lineterminator="\r\n")
    lines = []
    for row in rows:
        writer.writerow(row)
        lines.append(text.getvalue()[:-2])
        text.seek(0)
        text.truncate()
    return newline.join(lines) + newline
