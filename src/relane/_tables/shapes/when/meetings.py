"""A row that meets on several days of the week is a booking on each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from ... import limits
from ...cells import Cell, letters, means_nothing, quoted, text_of
from ...columns.profile import DATED, Kind
from ...columns.vocabulary import mentions
from ...settings import column_setting
from ...times.conventions import Conventions
from ...times.weekdays import NAMES, weekday_reader
from ..lane_cells import is_online
from ..worktable import Worktable
from .terms import are_lists_of_weeks, periods_of, take_term

_RECURRING = "recurrence recurring recurs repeat repeats repeating frequency rrule wiederholung"
_MIDNIGHT = re.compile("(?i)[0:]+|12:00(?::00)? ?am")
_REPEATS = re.compile("daily|weekly|monthly|yearly|every|taglich|wochentlich|monatlich")


def spread_meetings(work: Worktable) -> None:
    _pass_over_unscheduled(work)
    if "weekdays" in work.found and work.finder.profile(work.found["start"]).holds(*DATED):
        _within_terms(work)
        return
    if "weekdays" in work.found and "date" not in work.found:
        work.found["date"] = work.found.pop("weekdays")
    if "date" in work.found:
        cells = work.finder.profile(work.found["date"])
        if not cells.holds(*DATED) and weekday_reader(cells.sample):
            _in_one_week(work, "date", _patterns(work, "date"))


def _pass_over_unscheduled(work: Worktable) -> None:
    """A list of courses has theses and placements too, with hours such as TBA-TBA or 0 to 0."""
    found, rows = work.found, work.rows
    days = found.get("weekdays", found.get("date"))
    if days is None or not weekday_reader(work.finder.profile(days).sample):
        return
    roles = ("start_time", "end_time") if "start_time" in found else ("start", "end")
    if "weekdays" in found and "start_time" not in found and not work.is_one_day:
        return
    lacking = [rows.convert(found[role], _is_no_hour) for role in roles if role in found]
    positions = [at for at, its in enumerate(zip(*lacking, strict=True)) if all(its)]
    if "end" in found and len(positions) < len(rows):
        rows.warn(positions, "no hours of meeting, so passed over")
        work.live = rows.without(positions).indexes


def _is_no_hour(cell: Cell) -> bool:
    parts = text_of(cell).split("-")
    return is_online(cell) or all(means_nothing(p) or _MIDNIGHT.fullmatch(p.strip()) for p in parts)


def warn_of_unread_times(work: Worktable) -> None:
    """What the rows may say about their days, and no setting can read."""
    unused, table = work.finder.unused(), work.table
    if work.is_one_day and unused and work.finder.is_open("date"):
        table.notes.append("No column gives a day, so all rows are taken to be on the same one.")
    days = work.finder.profile(work.found["date"]) if "date" in work.found else None
    if days and days.holds(Kind.WHOLE):
        table.warnings.extend(
            f"{quoted(table.header[column])} may give weeks, which count only beside the "
            "names of weekdays"
            for column in unused
            if are_lists_of_weeks(work.finder.profile(column))
        )
    for column in (column for column in unused if mentions(table.header[column], _RECURRING)):
        rows = work.rows
        repeats = rows.convert(column, lambda cell: _REPEATS.search(letters(cell)))
        rows.warn(
            [position for position, found in enumerate(repeats) if found and not work.is_weekly],
            f"repeats, according to {quoted(table.header[column])}, but is taken only once",
        )


def _patterns(work: Worktable, role: str) -> list[tuple[int, ...]]:
    column = work.found[role]
    read = weekday_reader(work.finder.profile(column).sample)

    def pattern(cell: Cell) -> tuple[int, ...]:
        if read and (days := read(cell)):
            return days
        fault = (
            "the cell is empty" if means_nothing(cell) else f"{quoted(cell)} is no day of the week"
        )
        raise ValueError(f"{fault}. To ignore this column, give " + column_setting(role, None))

    return work.rows.convert(column, pattern)


def _in_one_week(work: Worktable, role: str, patterns: list[tuple[int, ...]]) -> None:
    days = [[NAMES[day][:3] for day in pattern] for pattern in patterns]
    work.is_weekly = True
    take_term(work)
    periods = periods_of(work.rows.cells(work.found["term"])) if "term" in work.found else []
    if len({period for its in periods for period in its}) > 1:
        days = [
            [f"{d} in {p}" for p in its for d in own]
            for own, its in zip(days, periods, strict=True)
        ]
    work.found["date"] = _spread(work, days, work.found.pop(role))


def _within_terms(work: Worktable) -> None:
    """One week stands for all if every course runs in it. Else each date is a booking."""
    found = work.found
    patterns = _patterns(work, "weekdays")
    edges = [found["start"], found.get("end", found["start"])]
    notation = Conventions(work.table, edges, work.settings).notation()

    def day(cell: Cell) -> date:
        value = notation.time(cell)
        if not isinstance(value, date):
            raise ValueError(f"{quoted(cell)} is not a date")
        return value.date() if isinstance(value, datetime) else value

    firsts, lasts = (work.rows.convert(column, day) for column in edges)
    if not {"start_time", "end_time"} <= found.keys():
        raise work.table.doubt(
            " has days of the week, but no columns for the times of day. To have each row "
            "hold its lane throughout, give " + column_setting("weekdays", None),
            found["weekdays"],
        )
    found["start"], found["end"] = found.pop("start_time"), found.pop("end_time")
    if not firsts or min(lasts) - max(firsts) >= timedelta(days=6):
        work.table.notes.append(
            "All rows run in one and the same week, so that week stands for all."
        )
        _in_one_week(work, "weekdays", patterns)
        return
    terms = list(zip(firsts, lasts, patterns, strict=True))
    total = sum(max((last - first).days + 1, 0) * len(days) // 7 for first, last, days in terms)
    limits.enforce(total, limits.OCCURRENCES, "meetings", work.table.name)
    dates = [_dates_of(*term) for term in terms]
    if never := [position for position, its in enumerate(dates) if not its]:
        raise work.rows.fault(never, found["weekdays"], "none of these days is between its dates")
    found["date"] = _spread(work, dates, found.pop("weekdays"))


def _dates_of(first: date, last: date, weekdays: tuple[int, ...]) -> list[str]:
    days = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
    return [day.isoformat() for day in days if day.weekday() in weekdays]


def _spread(work: Worktable, days: Sequence[Sequence[str]], column: int) -> int:
    """Repeat each row for its days, and make the column that holds them."""
    several = {row: its for row, its in zip(work.live, days, strict=True) if len(its) > 1}
    if several:
        limits.enforce_size(sum(map(len, days)), len(work.table.header), work.table.name)
        work.repeat(several)
        work.table.notes.append("A row that meets on several days is a booking on each.")
    cells = [""] * len(work.table)
    for row, day in zip(work.live, (day for its in days for day in its), strict=True):
        cells[row] = day
    return work.finder.make(cells, [column])
