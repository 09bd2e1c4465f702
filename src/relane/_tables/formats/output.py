"""A table, with its lanes filled in, as the bytes of a file."""

from __future__ import annotations

import gzip
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from pathlib import Path

from ...model import LaneName
from ..cells import Cell, text_of
from ..ledger import Ledger
from ..times.style import midnight
from .delimited import Delimited
from .records import JSON_SUFFIXES, Records, as_json_lines, filled_records
from .splicing import compose, reseparate, splice
from .text import Encoding

_WORKBOOKS = (".xlsx", ".xlsm")
_NOT_WRITTEN = (".xls", ".xlsb", ".ods", ".ics", ".ical", ".html", ".pdf")
_SEPARATORS = {".csv": ",", ".tsv": "\t", ".tab": "\t"}


def check_writable(path: Path, as_json: bool = True) -> None:
    if suffix_of(path) in _NOT_WRITTEN or (suffix_of(path) in JSON_SUFFIXES and not as_json):
        raise ValueError(
            f"{path}: a table is written as .csv, .tsv, .xlsx or .parquet, not as {suffix_of(path)}"
        )


def filled_text(
    ledger: Ledger, edits: Sequence[LaneName], suffix: str = ""
) -> tuple[str, Encoding]:
    """As CSV, in the form that it came in unless the suffix asks for another."""
    table, form = ledger.source, ledger.source.origin
    separator = _SEPARATORS.get(suffix, ",")
    if isinstance(form, Records) and suffix in ("", *JSON_SUFFIXES):
        return filled_records(table, ledger.lane_column, edits, suffix), Encoding()
    if suffix in JSON_SUFFIXES:
        return as_json_lines(_filled_rows(ledger, edits)), Encoding()
    if not isinstance(form, Delimited):
        rows = (map(text_of, row) for row in _filled_rows(ledger, edits))
        return compose(rows, separator), Encoding()
    texts = {lane: None if lane is None else text_of(lane) for lane in set(edits)}
    text = splice(table, ledger.lane_column, "lane", list(map(texts.__getitem__, edits)))
    renamed = suffix in _SEPARATORS and suffix != suffix_of(Path(table.name))
    if renamed and (separator == "\t") != (form.separator == "\t"):
        text = reseparate(text, form, separator)
    return text, form.encoding


def filled_file(ledger: Ledger, edits: Sequence[LaneName], path: Path, is_input: bool) -> bytes:
    table, suffix = ledger.source, suffix_of(path)
    if (
        is_input
        and not isinstance(table.origin, Delimited | Records)
        and suffix not in (*_WORKBOOKS, ".parquet")
    ):
        raise ValueError(f"{path} cannot be written in its own format: name a .csv or .xlsx file")
    if suffix in _WORKBOOKS:
        data = _filled_workbook(ledger, edits, path)
    elif suffix == ".parquet":
        from .parquet import filled_parquet

        data = filled_parquet(table, ledger.lane_column, edits, _filled_rows(ledger, edits))
    else:
        text, encoding = filled_text(ledger, edits, suffix)
        data = encoding.encode(text)
    return _packed(data) if _asks_gzip(path) or (is_input and table.packed) else data


def new_file(rows: Sequence[Sequence[Cell]], path: Path) -> bytes:
    """A table of our own, the header first, in the format that the name asks for."""
    if suffix_of(path) in _WORKBOOKS:
        from .workbooks import new_workbook

        data = new_workbook(rows, path)
    elif suffix_of(path) == ".parquet":
        from .parquet import new_parquet

        data = new_parquet(rows)
    else:
        separator = _SEPARATORS.get(suffix_of(path), ",")
        data = Encoding().encode(compose((map(text_of, row) for row in rows), separator))
    return packed_as_asked(data, path)


def _filled_workbook(ledger: Ledger, edits: Sequence[LaneName], path: Path) -> bytes:
    from .workbooks import Sheet, new_workbook, patched_workbook

    table = ledger.source
    if isinstance(table.origin, Sheet):
        return patched_workbook(
            table, ledger.lane_column, edits, path, ledger.table.warnings.append
        )
    return new_workbook(list(_filled_rows(ledger, edits)), path)


def _filled_rows(ledger: Ledger, edits: Sequence[LaneName]) -> Iterator[Sequence[Cell]]:
    table, column = ledger.source, ledger.lane_column
    columns = [table.as_written(column) for column in range(len(table.header))]
    if not table.textual:
        edges = (ledger.columns.get(role, len(columns)) for role in ("start", "end"))
        _align_times(columns, [edge for edge in edges if edge < len(columns)])
    if column == len(columns):
        columns.append([""] * len(table))
    columns[column] = [c if e is None else e for c, e in zip(columns[column], edits, strict=True)]
    yield [*table.header, "lane"][: len(columns)]
    yield from zip(*columns, strict=True)


def _align_times(columns: list[list[Cell]], edges: list[int]) -> None:
    """A workbook gives a midnight as a date, but text must keep to one kind of time."""
    if any(isinstance(cell, datetime) for column in edges for cell in columns[column]):
        for column in edges:
            columns[column] = [midnight(c) if isinstance(c, date) else c for c in columns[column]]


def packed_as_asked(data: bytes, path: Path) -> bytes:
    return _packed(data) if _asks_gzip(path) else data


def _asks_gzip(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


def suffix_of(path: Path) -> str:
    return (Path(path.stem) if _asks_gzip(path) else path).suffix.lower()


def _packed(data: bytes) -> bytes:
    return gzip.compress(data, compresslevel=6, mtime=0)
