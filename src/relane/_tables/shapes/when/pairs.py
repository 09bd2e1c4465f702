"""Two columns of times compared in their top rows, before the file's conventions are known."""

from __future__ import annotations

from contextlib import suppress
from datetime import date, datetime, timedelta
from statistics import median

from ...._base.times import Time
from ...columns.finder import ColumnFinder
from ...columns.profile import trial_notation, trial_time
from ...columns.vocabulary import LOOSE

SHORTEST_TERM = 21  # days
_TRIAL_ROWS = 200


def trial_pairs(finder: ColumnFinder, first: int, last: int) -> list[tuple[Time, Time]]:
    """The times in the top rows of two columns, with day and month in the order that fits best."""
    return list(_pairs_by_row(finder, first, last).values())


def _pairs_by_row(finder: ColumnFinder, first: int, last: int) -> dict[int, tuple[Time, Time]]:
    columns = [finder.table.columns[column][:_TRIAL_ROWS] for column in (first, last)]
    readings = []
    for notation in (trial_notation(True), trial_notation(False)):
        starts, ends = ([trial_time(cell, notation) for cell in cells] for cells in columns)
        pairs = enumerate(zip(starts, ends, strict=True))
        readings.append({row: pair for row, pair in pairs if None not in pair})
    return max(readings, key=lambda pairs: (len(pairs), share_in_order([*pairs.values()])))


def share_in_order(pairs: list[tuple[Time, Time]]) -> float:
    try:
        return sum(1 for start, end in pairs if start < end) / max(len(pairs), 1)
    except TypeError:  # times of different kinds
        return 0


def days_between(finder: ColumnFinder, first: int, last: int) -> dict[int, int]:
    pairs = _pairs_by_row(finder, first, last).items()
    dated = ((row, its) for row, its in pairs if all(isinstance(time, date) for time in its))
    return {row: end.toordinal() - start.toordinal() for row, (start, end) in dated}


def are_near(finder: ColumnFinder, one: int, other: int) -> bool:
    """Whether the times in two columns are mostly within an hour of each other."""
    gaps = []
    for a, b in trial_pairs(finder, one, other):
        with suppress(TypeError):  # times of different kinds
            gaps.append(abs(_like(b, a) - _like(a, b)) <= timedelta(hours=1))
    return 2 * sum(gaps) > len(gaps)


def _like(model: Time, time: Time) -> Time:
    """Beside a time of day, a datetime loses its date."""
    is_mixed = isinstance(model, timedelta) and isinstance(time, datetime)
    return timedelta(hours=time.hour, minutes=time.minute) if is_mixed else time


def may_be_timetable(finder: ColumnFinder) -> bool:
    """No column is named for the hours, and any that are named for dates span a term."""
    starts, ends = finder.likeliest("start"), finder.likeliest("end")
    if any(finder.profile(column).matches(r"\d:\d\d(?<!00:00)|\d ?[ap]m") for column in starts[:1]):
        return finder.rank("start", starts[0]) == LOOSE
    days = days_between(finder, starts[0], ends[0]) if starts and ends else {}
    return median(days.values()) >= SHORTEST_TERM if days else not starts
