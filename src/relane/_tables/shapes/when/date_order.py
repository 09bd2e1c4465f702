"""Where no day is past the 12th, other columns may still show whether day or month comes first."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from ...._base.times import Time
from ...cells import Cell, folded
from ...columns.finder import ColumnFinder
from ...columns.profile import trial_notation, trial_time
from ...times.weekdays import weekday_reader

_TRIAL_ROWS = 100


def find_order_of_dates(finder: ColumnFinder) -> None:
    """It is the one under which alone the count of nights, or the weekdays, fit the dates."""
    found = finder.found
    first = found.get("date", found["start"])
    if not finder.profile(first).matches(r"^\D*\d\d?[/-]\d\d?[/-]"):
        return
    for fits in (_fits_nights, _fits_weekdays):
        orders = [day_first for day_first in (True, False) if fits(finder, first, day_first)]
        if len(orders) == 1:
            finder.table.day_first_likely = orders[0]
            return


def trial_dates(finder: ColumnFinder, column: int, day_first: bool) -> list[Time]:
    """The dates in the first rows, with None for any other cell."""
    notation = trial_notation(day_first)
    times = (trial_time(cell, notation) for cell in top_cells(finder, column))
    return [time if isinstance(time, date) else None for time in times]


def top_cells(finder: ColumnFinder, column: int) -> list[Cell]:
    return finder.table.columns[column][:_TRIAL_ROWS]


def _fits_nights(finder: ColumnFinder, first: int, day_first: bool) -> bool:
    if "end" not in finder.found:
        return False
    starts, ends = (trial_dates(finder, edge, day_first) for edge in (first, finder.found["end"]))
    for _, column in finder.candidates("nights"):
        stays = zip(starts, ends, top_cells(finder, column), strict=True)
        fit = [folded(n) == str(b.toordinal() - a.toordinal()) for a, b, n in stays if a and b]
        if fit and all(fit):
            return True
    return False


def _fits_weekdays(finder: ColumnFinder, first: int, day_first: bool) -> bool:
    dates = trial_dates(finder, first, day_first)
    for _, column in finder.candidates("date"):
        if read := weekday_reader(finder.profile(column).sample):
            fit = weekday_fits(dates, map(read, top_cells(finder, column)))
            if len(set(dates)) > 1 and fit and all(fit):
                return True
    return False


def weekday_fits(dates: list[Time], weekdays: Iterable[tuple[int, ...] | None]) -> list[bool]:
    """For each row that has both, whether its date falls on its one weekday."""
    pairs = zip(dates, weekdays, strict=True)
    return [(day.weekday(),) == its for day, its in pairs if day and its]
