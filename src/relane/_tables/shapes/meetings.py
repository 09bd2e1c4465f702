"""A row that meets on several days of the week is a booking on each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from .. import limits
from ..cells import Cell, letters, means_nothing, quoted
from ..columns.profile import DATED
from ..columns.vocabulary import mentions
from ..settings import column_setting
from ..times.conventions import Conventions
from ..times.weekdays import NAMES, weekday_reader
from .draft import Draft
from .terms import periods_of, take_term

_RECURRING = "recurrence recurring recurs repeat repeats repeating frequency rrule wiederholung"
_REPEATS = re.compile("daily|weekly|monthly|yearly|every|taglich|wochentlich|monatlich")


def spread_meetings(draft: Draft) -> None:
    if "weekdays" in draft.found and draft.finder.profile(draft.found["start"]).holds(*DATED):
        _within_terms(draft)
        return
    if "weekdays" in draft.found and "date" not in draft.found:
        draft.found["date"] = draft.found.pop("weekdays")
    if "date" in draft.found:
        cells = draft.finder.profile(draft.found["date"])
        if not cells.holds(*DATED) and weekday_reader(cells.sample):
            _in_one_week(draft, "date", _patterns(draft, "date"))


def warn_of_unread_times(draft: Draft) -> None:
    """What the rows may say about their days, and no setting can read."""
    unused, table = draft.finder.unused(), draft.table
    if draft.is_one_day and unused and draft.finder.is_open("date"):
        table.notes.append("No column gives a day, so all rows are taken to be on the same one.")
    for column in (column for column in unused if mentions(table.header[column], _RECURRING)):
        rows = draft.rows
        repeats = rows.convert(column, lambda cell: _REPEATS.search(letters(cell)))
        rows.warn(
            [position for position, found in enumerate(repeats) if found and not draft.is_weekly],
            f"repeats, according to {quoted(table.header[column])}, but is taken only once",
        )


def _patterns(draft: Draft, role: str) -> list[tuple[int, ...]]:
    column = draft.found[role]
    read = weekday_reader(draft.finder.profile(column).sample)

    def pattern(cell: Cell) -> tuple[int, ...]:
        if read and (days := read(cell)):
            return days
        fault = (
            "the cell is empty" if means_nothing(cell) else f"{quoted(cell)} is no day of the week"
        )
        raise ValueError(f"{fault}. To ignore this column, give " + column_setting(role, None))

    return draft.rows.convert(column, pattern)


def _in_one_week(draft: Draft, role: str, patterns: list[tuple[int, ...]]) -> None:
    days = [[NAMES[day][:3] for day in pattern] for pattern in patterns]
    draft.is_weekly = True
    take_term(draft)
    periods = periods_of(draft.rows.cells(draft.found["term"])) if "term" in draft.found else []
    if len({period for its in periods for period in its}) > 1:
        days = [
            [f"{d} in {p}" for p in its for d in own]
            for own, its in zip(days, periods, strict=True)
        ]
    draft.found["date"] = _spread(draft, days, draft.found.pop(role))


def _within_terms(draft: Draft) -> None:
    """One week stands for all if every course runs in it. Else each date is a booking."""
    found = draft.found
    patterns = _patterns(draft, "weekdays")
    edges = [found["start"], found.get("end", found["start"])]
    notation = Conventions(draft.table, edges, draft.settings).notation()

    def day(cell: Cell) -> date:
        value = notation.time(cell)
        if not isinstance(value, date):
            raise ValueError(f"{quoted(cell)} is not a date")
        return value.date() if isinstance(value, datetime) else value

    firsts, lasts = (draft.rows.convert(column, day) for column in edges)
    if not {"start_time", "end_time"} <= found.keys():
        raise draft.table.doubt(
            " has days of the week, but no columns for the times of day. To have each row "
            "hold its lane throughout, give " + column_setting("weekdays", None),
            found["weekdays"],
        )
    found["start"], found["end"] = found.pop("start_time"), found.pop("end_time")
    if not firsts or min(lasts) - max(firsts) >= timedelta(days=6):
        draft.table.notes.append(
            "All rows run in one and the same week, so that week stands for all."
        )
        _in_one_week(draft, "weekdays", patterns)
        return
    terms = list(zip(firsts, lasts, patterns, strict=True))
    total = sum(max((last - first).days + 1, 0) * len(days) // 7 for first, last, days in terms)
    limits.enforce(total, limits.OCCURRENCES, "meetings", draft.table.name)
    dates = [_dates_of(*term) for term in terms]
    if never := [position for position, its in enumerate(dates) if not its]:
        raise draft.rows.fault(never, found["weekdays"], "none of these days is between its dates")
    found["date"] = _spread(draft, dates, found.pop("weekdays"))


def _dates_of(first: date, last: date, weekdays: tuple[int, ...]) -> list[str]:
    days = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
    return [day.isoformat() for day in days if day.weekday() in weekdays]


def _spread(draft: Draft, days: Sequence[Sequence[str]], column: int) -> int:
    """Repeat each row for its days, and make the column that holds them."""
    several = {row: its for row, its in zip(draft.live, days, strict=True) if len(its) > 1}
    if several:
        limits.enforce_size(sum(map(len, days)), len(draft.table.header), draft.table.name)
        draft.repeat(several)
        draft.table.notes.append("A row that meets on several days is a booking on each.")
    cells = [""] * len(draft.table)
    for row, day in zip(draft.live, (day for its in days for day in its), strict=True):
        cells[row] = day
    return draft.finder.make(cells, [column])
