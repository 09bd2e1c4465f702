"""Files into tables and back. The content tells the format of an input, the name of an output."""

from __future__ import annotations

import gzip
import re
import sys
import zlib
from io import BytesIO
from pathlib import Path
from typing import IO

from ..._base.messages import setting
from ...errors import InputError
from .. import limits
from ..columns.finder import Judge
from ..settings import Settings
from ..table import Table
from .delimited import read_delimited
from .records import JSON_SUFFIXES, is_json, read_records
from .text import READ_FORMATS, decodings

SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt", ".gz"),
    *(".xlsx", ".xlsm", ".xls", ".ods", ".ics", ".parquet"),
    *JSON_SUFFIXES,
)

_OTHER_FORMATS = {
    rb"%PDF": "a PDF",
    rb"ARROW1": "an Arrow file",
    rb"SQLite format": "a database",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!": "packed with something other than gzip",
}
_HEAD = 2**18  # bytes in which a web page must start its first table
_MARKUP = rb"(?i)[\s\xef\xbb\xbf\xfe\xff]*(<|MIME-Version:)"


def read_table(path: str, settings: Settings, judge: Judge) -> Table:
    """The table under the row that ``judge`` rates best. The path ``-`` is standard input."""
    name = "standard input" if path == "-" else path
    return table_in(_load(path, name), name, settings, judge)


def table_in(data: bytes, name: str, settings: Settings, judge: Judge) -> Table:
    """As ``read_table``, for the content of a file."""
    packed = data.startswith(b"\x1f\x8b")
    if packed:
        try:
            data = _read_within_limit(gzip.GzipFile(fileobj=BytesIO(data)), name, ", unpacked,")
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{name} is a damaged gzip file: {error}", name) from None
    table = _parse(data, name, settings, judge)
    table.packed = packed
    return table


def _parse(data: bytes, name: str, settings: Settings, judge: Judge) -> Table:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from .workbooks import read_workbook

        return read_workbook(data, name, settings.sheet, judge)
    head = data[:_HEAD].replace(b"\0", b"")  # which makes ASCII of UTF-16 and UTF-32
    if re.match(_MARKUP, head):
        table = _parse_markup(data, head, name, settings, judge)
        if table is not None:
            return table
    for signature, kind in _OTHER_FORMATS.items():
        if re.match(signature, data[:1000]):
            raise InputError(f"{name} is {kind}: give {READ_FORMATS}", name)
    if settings.sheet is not None:
        raise InputError(setting("sheet") + f" is for workbooks, and {name} is not one", name)
    if is_json(data):
        return read_records(data, name)
    if data.startswith(b"PAR1") and (data.endswith(b"PAR1") or data[4:5] == b"\x15"):
        from .parquet import read_parquet

        return read_parquet(data, name)
    if re.search(
        rb"(?im)^\W*BEGIN:VCALENDAR\s*$|\A\W*BEGIN:VEVENT$", head[:2000].replace(b"\r", b"\n")
    ):
        from .calendars import read_calendar

        return read_calendar(data, name, settings)
    encodings = decodings(data, name, settings.encoding)
    return read_delimited(data, encodings, name, judge, settings.columns)


def _parse_markup(
    data: bytes, head: bytes, name: str, settings: Settings, judge: Judge
) -> Table | None:
    """None for text that only starts like markup, as with the header ``<FROM>,<TO>``."""
    if re.search(rb"<(\w+:)?Workbook\s", head[:2000]):
        from .workbooks.xml2003 import read_xml2003

        return read_xml2003(data, name, settings, judge)
    if re.search(rb"(?i)<(html|!doctype html|table[\s>](?![,;]))", head):
        from .html import read_html

        return read_html(data, name, settings, judge)
    if re.search(rb"<\?xml|(?i:<!doctype)", head[:100]):
        raise InputError(f"{name} is XML: give {READ_FORMATS}", name)
    return None


def _load(path: str, name: str) -> bytes:
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed", name)
        return _read_within_limit(sys.stdin.buffer, name)
    with Path(path).open("rb") as file:
        limits.enforce(Path(path).stat().st_size, limits.BYTES, "bytes", name, name)
        return _read_within_limit(file, name)


def _read_within_limit(file: IO[bytes] | gzip.GzipFile, name: str, state: str = "") -> bytes:
    data = BytesIO()
    while chunk := file.read(2**24):
        limits.enforce(data.tell() + len(chunk), limits.BYTES, "bytes", name + state, name)
        data.write(chunk)
    return data.getvalue()
