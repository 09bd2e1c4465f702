"""A row with several weekly meetings, each at its own hours, becomes a row for each."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...cells import Cell, means_nothing, name_of
from ...columns import words
from ...columns.finder import ColumnFinder
from ...columns.profile import Kind, range_in
from ...columns.vocabulary import LOOSE, USUAL, VAGUE, mentions
from ...times.weekdays import NAMES, Reader, weekday_reader
from .pairs import may_be_timetable
from .parts import weekday_columns

_OTHER_HOURS = "office opening contact availability"


class _Meeting(NamedTuple):
    day: str
    start: str
    end: str
    place: str = ""
    dates: str = ""


def spread_patterns(finder: ColumnFinder) -> None:
    if finder.chosen.keys() & {"start_time", "date", "weekdays"}:
        return
    days = weekday_columns(finder.table.header[:200])
    filled = [cell for column in days for cell in finder.profile(column).sample[:20]]
    if 2 * sum(map(bool, map(_hours_in, filled))) > len(filled):
        _spread(finder, list(days), lambda *cells: _across(list(days.values()), cells))
        return
    if len(groups := _groups_of_columns(finder)) > 1:
        columns = [column for group in groups for column in group]
        _spread(finder, columns, partial(_grouped, list(map(len, groups))))
        return
    for column in finder.unused():
        sample = [name_of(cell) for cell in finder.profile(column).sample]
        if not any(re.search(r"\d.*[|;\n]|\|.*\d", text[:2000]) for text in sample):
            continue  # one meeting, as in "MW 9-10am", is a mere range
        header = finder.table.header[column]
        if mentions(header, f"{words.REMARKS} {_OTHER_HOURS}") or not _is_its_own(finder, column):
            continue
        firsts = [found[0] for text in sample if (found := _patterns_in(text))]
        read = weekday_reader(first.day for first in firsts)
        if read and 2 * len(firsts) > len(sample):
            _spread(finder, [column], partial(_listed, read))
            return


def _groups_of_columns(finder: ColumnFinder) -> list[range]:
    """Each run of a weekday, two times of day and perhaps a room."""
    clocks = {column for column in finder.unused() if finder.profile(column).holds(Kind.CLOCK)}
    days = [
        c for c in finder.unused() if {c + 1, c + 2} <= clocks and finder.profile(c).holds_weekdays
    ]
    after = [" ".join(finder.table.header[day + 3 : day + 4]) for day in days]
    has_rooms = all(mentions(name, f"{words.ROOM} {words.OTHER_LANE}") for name in after)
    return [range(day, day + 3 + has_rooms) for day in days]


def _grouped(widths: list[int], *cells: Cell) -> list[_Meeting]:
    texts = map(name_of, cells)
    meetings = [_Meeting(*islice(texts, width)) for width in widths]
    return [one for one in meetings if not all(map(means_nothing, one[:3]))]


def _is_its_own(finder: ColumnFinder, column: int) -> bool:
    """Whether the column is the row's own time, which none other gives."""
    is_start = any(one.column == column for one in finder.candidates("start")[:1])
    return is_start or may_be_timetable(finder)


def _hours_in(cell: Cell) -> tuple[str, str] | None:
    found = range_in(name_of(cell))
    return found[:2] if found and not found.days and len(found.start) == len("09:00") else None


def _across(days: Sequence[int], cells: Sequence[Cell]) -> list[_Meeting]:
    """A column for each weekday. A cell that is no range stays whole, to show in the error."""
    return [
        _Meeting(NAMES[day][:3], *(_hours_in(cell) or (name_of(cell),) * 2))
        for day, cell in zip(days, cells, strict=True)
        if not means_nothing(cell)
    ]


def _patterns_in(text: str) -> list[_Meeting]:
    """As in ``MW 9-10am; F 1-2pm``, and ``dates | days | hours | room`` on each line."""
    patterns = []
    for line in filter(str.strip, re.split(r"[;\n]", text[:2000])):
        parts = [part.strip() for part in line.split("|")]
        at = next((at for at, part in enumerate(parts) if at and _hours_in(part)), 0)
        found = range_in(" ".join(parts[max(at - 1, 0) : at + 1]))
        if not found or not found.days:
            return []
        place, dates = " ".join(parts[at + 1 :]), parts[0] if at == 2 else ""
        patterns.append(_Meeting(found.days, found.start, found.end, place, dates))
    return patterns


def _listed(read: Reader, cell: Cell) -> list[_Meeting]:
    patterns = _patterns_in(text := name_of(cell))
    if not patterns or not all(read(pattern.day) for pattern in patterns):
        return [_Meeting(text, text, text)]
    meetings: dict[tuple[str, ...], _Meeting] = {}
    for one in (its._replace(day=NAMES[d][:3]) for its in patterns for d in read(its.day) or ()):
        # A term with a break in it lists the same meetings twice.
        first, last = (range_in(its.dates) for its in (meetings.get(one[:4], one), one))
        meetings[one[:4]] = (
            one._replace(dates=f"{first.start} - {last.end}") if first and last else one
        )
    return list(meetings.values())


def _spread(finder: ColumnFinder, columns: list[int], read: Callable[..., list[_Meeting]]) -> None:
    for (row, column), top in finder.table.merged.items():  # the copies will know of no merges
        if column not in columns:
            finder.table.borrow(row, column, finder.table.columns[column][top])
    rows = map(read, *(finder.table.columns[column] for column in columns))
    copies = [
        (row, _label(meeting, its), meeting)
        for row, its in enumerate(rows)
        for meeting in its or [_Meeting("", "", "")]
    ]
    finder.table = finder.table.repeated([copy[:2] for copy in copies])
    finder.table.notes.append("Each meeting of a row is a booking.")
    header = " to ".join(finder.table.header[c] for c in dict.fromkeys([columns[0], columns[-1]]))
    ranks = {"date": USUAL, "start": VAGUE, "end": VAGUE, "lane": LOOSE, "term": LOOSE}
    for at, (role, rank) in enumerate(ranks.items()):
        cells: list[Cell] = [meeting[at] for _, _, meeting in copies]
        if any(cells):
            finder.suggest(role, finder.make(cells, columns, header), rank)


def _label(meeting: _Meeting, of_row: list[_Meeting]) -> str:
    if sum(other[:2] == meeting[:2] for other in of_row) > 1:
        return f"{meeting.day} {meeting.start}, {meeting.place or meeting.end}"
    if sum(other.day == meeting.day for other in of_row) > 1:
        return f"{meeting.day} {meeting.start}"
    return meeting.day if of_row[1:] else ""
