"""Each target takes any bytes. To refuse them is right; any other exception is a finding."""

import io
import tempfile
from contextlib import suppress
from datetime import date
from functools import cache
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import ParseError, fromstring
from zipfile import ZipFile

import relane
from relane import InputError
from relane._tables.formats import table_in
from relane._tables.formats.delimited import Delimited
from relane._tables.formats.splicing import splice
from relane._tables.formats.text import decodings, markup_text
from relane._tables.formats.workbooks import Sheet, patched_workbook
from relane._tables.settings import Settings
from relane._tables.times.durations import duration_of
from relane._tables.times.notation import Notation

from . import seeds

# Lower than the product's own, so that work within a limit is not taken for a hang.
LIMITS = {"BYTES": 10**7, "ROWS": 10**5, "CELLS": 10**6, "OCCURRENCES": 2000, "LANES": 2000}
SETTINGS = [
    {},
    {"day_first": True, "decimal_comma": True},
    {"day_first": False, "timezone": "America/New_York"},
    {"end_inclusive": True, "until": date(2027, 8, 1)},
    {"repeating": True},
    {"log": True},
    {"skip_bad_rows": True},
    {"duration": "90m"},
    {"lanes": 2, "exact": False, "open_ends": True},
    {"lanes": ["Oak", "101"], "encoding": "cp1250", "columns": {"id": None}},
]


def _judge(row):
    """Far quicker than the real one, which the targets that read bookings use."""
    return "start" in row, len(row) > 1


def _table(data):
    """None if it is refused. Else a rectangle of cells."""
    try:
        table = table_in(data, "in", Settings(), _judge)
    except InputError as error:
        assert error.file == "in", error
        return None
    assert len(table.header) == len(table.columns)
    assert len(set(map(len, table.columns))) <= 1
    return table


def decoding(data):
    with suppress(InputError):
        markup_text(data, "in", None)
        for encoding in decodings(data, "in", None):
            assert encoding.encode(encoding.decode(data, "in")) == data


def delimited(data):
    """A lane that is spliced in is read back, and the other cells stay as they were."""
    table = _table(data)
    if not table or not isinstance(table.origin, Delimited) or table.overfull:
        return
    names = [f'a,;"{row}' for row in range(len(table))]
    text = splice(table, len(table.header), "lane", names)
    back = _table(table.origin.encoding.encode(text))
    if back and back.header == [*table.header, "lane"] and back.number(0) == table.number(0):
        # Spaces before a cell are dropped once the file has quotes in it.
        after, before = (
            [[cell.lstrip(" ") for cell in column] for column in columns]
            for columns in (back.columns, [*table.columns, names])
        )
        assert after == before


def html(data):
    _table(b"<html>" + data)


def xml2003(data):
    _table(b'<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">' + data)


def calendar(data):
    """All the times are of one kind."""
    table = _table(b"BEGIN:VCALENDAR\n" + data + b"\nEND:VCALENDAR")
    if table and table.header[:3] == ["id", "start", "end"]:
        times = [time for column in table.columns[1:3] for time in column if time]
        assert len({(type(time), not getattr(time, "tzinfo", None)) for time in times}) <= 1


def ods(data):
    _table(seeds.ods(data))


def xlsx(data):
    """Lanes are read back from where they were written, and sound XML stays sound."""
    workbook = seeds.xlsx(data)
    table = _table(workbook)
    if not table or not isinstance(table.origin, Sheet):
        return
    names = [None if table.is_empty_row(row) else f"<{row}>" for row in range(len(table))]
    for column in (len(table.header) - 1, len(table.header)):
        with suppress(InputError):
            written = patched_workbook(table, column, names, Path("out.xlsx"), [].append)
            if _is_sound(workbook):
                assert _is_sound(written)
                assert _table(written) is not None


def _is_sound(workbook):
    with ZipFile(io.BytesIO(workbook)) as archive:
        try:
            return all(fromstring(archive.read(part)) is not None for part in archive.namelist())
        except (ParseError, ValueError, LookupError):
            return False


def times(data):
    choice, text = data[0] if data else 0, data[1:].decode(errors="surrogateescape")
    notation = Notation(*(lambda bit=bit: bool(choice & bit) for bit in (1, 2, 4)))
    for parse in (notation.time, notation.time_of_day, duration_of):
        with suppress(ValueError, OverflowError):
            parse(text)


def document(data):
    with suppress(ValueError):
        schedule = relane.Schedule.from_json(data.decode(errors="replace"))
        assert relane.Schedule.from_json(schedule.to_json()).to_json() == schedule.to_json()
    _read(data)


def read(data):
    """The first byte chooses the settings."""
    _read(data[1:], **SETTINGS[data[0] % len(SETTINGS) if data else 0])


def lanes(data):
    """A table of lanes, a form feed, and the bookings."""
    listing, _, bookings = data.partition(b"\f")
    _read(bookings, lanes=_file("lanes.csv", listing))


def several(data):
    """Two files, with a form feed between them."""
    with suppress(InputError):
        relane.read([_file(*file) for file in zip("ab", data.partition(b"\f")[::2], strict=True)])


def shapes(data):
    """The bytes choose the settings, then the kinds of column, then each cell among its kind's."""
    choice, width, *rest = data.ljust(4, b"\0")
    width = 2 + width % 7
    kinds = [seeds.COLUMNS[byte % len(seeds.COLUMNS)] for byte in rest[:width]]
    rows = [[title for title, _ in kinds]]
    for start in range(width, min(len(rest), 9 * width), width):
        choices = ([*cells, *cells, *cells, *seeds.ODD_CELLS] for _, cells in kinds)
        rows.append([c[byte % len(c)] for c, byte in zip(choices, rest[start:], strict=False)])
    rows += rows[1:] * 4 * (choice >= 128)  # some rules need twenty rows
    text = "\n".join(map("\t".join, rows))
    _work_on(_read(text.encode(), **SETTINGS[choice % len(SETTINGS)]))


def assign(data):
    _work_on(_read(data))


def _work_on(reading):
    """What can be read can be checked, assigned, reported on and written."""
    if reading and len(reading.bookings) <= 12:
        with suppress(InputError):
            relane.check(reading).report()
            result = relane.assign(reading, time_limit=0.1)
            result.report()
            result.to_dict()
            result.write(Path(_folder().name, "out.csv"))


def _read(data, **settings):
    with suppress(InputError):
        return relane.read(_file("in", data), **settings)
    return None


def _file(name, data):
    path = Path(_folder().name, name)
    path.write_bytes(data)
    return path


@cache
def _folder():
    return tempfile.TemporaryDirectory()


TARGETS = {
    target.__name__: (target, examples)
    for target, examples in [
        (decoding, seeds.ENCODED),
        (delimited, seeds.TABLES + seeds.ENCODED),
        (html, seeds.PAGES),
        (xml2003, seeds.XML_2003),
        (calendar, seeds.EVENTS),
        (ods, seeds.ODS_ROWS),
        (xlsx, seeds.XLSX_PARTS),
        (times, [bytes([n]) + text for n, text in enumerate(seeds.TIMES)]),
        (document, seeds.DOCUMENTS),
        (read, [bytes([n]) + text for n in (0, 1, 6, 7) for text in seeds.FILES]),
        (lanes, seeds.HOUSES),
        (several, [b"\f".join(pair) for pair in pairwise(seeds.FILES)]),
        (shapes, seeds.SHAPES),
        (assign, seeds.FILES),
    ]
}
