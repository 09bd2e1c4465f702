"""Which column says on what day a time of day is. Without one, all rows meet on one day."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import datetime
from functools import cache
from statistics import median

from ...._base.messages import listed, setting
from ...cells import Cell, folded, is_blank, quoted, text_of
from ...columns import words
from ...columns.finder import Candidate, ColumnFinder
from ...columns.profile import DATED, NUMERIC, Kind, kind_of_cell, trial_time
from ...columns.vocabulary import LOOSE, USUAL, mentions
from ...settings import column_setting, either
from ...table import Rows
from ...times.weekdays import are_weekdays, weekday_reader
from .date_order import top_cells, trial_dates, weekday_fits
from .pairs import SHORTEST_TERM, days_between
from .parts import join_weekday_flags

_TRIAL_ROWS = 100


def best_days(finder: ColumnFinder) -> list[Candidate]:
    """Of the columns named like a day: those with dates, else those with weekdays, else all."""
    named, cells = finder.candidates("date"), finder.profile
    dates = [one for one in named if cells(one.column).holds(*DATED)]
    weekdays = [one for one in named if are_weekdays(cells(one.column).sample)]
    if dates and weekdays and dates[0].rank == LOOSE > weekdays[0].rank:
        # An "Effective date" that all rows share says less than their weekdays.
        different = [len(cells(some[0].column).values) for some in (dates, weekdays)]
        return dates if different[0] >= different[1] else weekdays
    return dates or weekdays or named


def drop_dummy_date(finder: ColumnFinder) -> None:
    """Programs that have no type for a time of day put each on one date, beside the real days."""
    found, cells = finder.found, finder.profile
    edges = [role for role in ("start", "end") if role in found]
    if not cells(found["start"]).holds(Kind.MOMENT) or not finder.is_open("date"):
        return
    times = [trial_time(cell) for role in edges for cell in cells(found[role]).sample]
    dates = {time.date() for time in times if isinstance(time, datetime)}
    if len(dates) != 1:
        return
    named = [column for rank, column in best_days(finder) if rank != LOOSE]
    # A "Date" beside the hours of one real day may be that of the booking.
    is_epoch = min(dates).year <= 1970
    if any(
        (are_weekdays(its.sample) and len(its.values) > 1) or (is_epoch and its.holds(Kind.DATE))
        for its in map(cells, named)
    ):
        for role in edges:
            clocks = list(map(cache(_time_of_day), finder.table.columns[found[role]]))
            found[role] = finder.make(clocks, [found[role]])
        finder.table.notes.append("All times carry the same date, so only their hours count.")


def _time_of_day(cell: Cell) -> Cell:
    time = trial_time(cell)
    return time.time().isoformat() if isinstance(time, datetime) else cell


def take_day(finder: ColumnFinder) -> None:
    """For a start that is a time of day: the column named so, or else the one that holds days."""
    join_weekday_flags(finder)
    if finder.take("date", best_days(finder)) or not finder.is_open("date"):
        return
    refuse_grid(
        finder,
        "date",
        lambda header: bool(_heading([header])) or (len(header) == 3 and are_weekdays([header])),
    )
    others = [c for c in finder.unused() if not mentions(finder.table.header[c], words.ASIDE)]
    days = [column for column in others if finder.profile(column).holds(Kind.DATE)]
    days = days or [column for column in others if finder.profile(column).holds_weekdays]
    if len(days) == 1:
        finder.found["date"] = days[0]
        if finder.table.has_header and finder.profile(days[0]).holds(Kind.DATE):
            finder.warn_of_guess("date", days[0])
        return
    if not days and finder.found["start"] in finder.guessed:  # in words that are not known
        days = [column for column in others if len(finder.profile(column).values) in range(2, 15)]
    if days:
        raise finder.undecided("date", days, column_setting("date", None))


def refuse_grid(finder: ColumnFinder, role: str, is_one: Callable[[str], bool]) -> None:
    """A wall chart has a column for each day or room, and its rows are no bookings."""
    columns = [c for c in finder.unused() if is_one(finder.table.header[c])]
    columns = [column for column in columns if finder.profile(column).holds(Kind.TEXT)]
    if len(columns) >= 3 and finder.profile(finder.found["start"]).holds(Kind.CLOCK):
        names = listed((quoted(finder.table.header[column]) for column in columns), 4)
        raise finder.table.choice(
            f" looks like a grid, with the columns {names}. Each booking needs a row of its own. "
            "If it has one, give " + column_setting(role, None),
            columns,
        )


def take_day_of_hours(finder: ColumnFinder) -> None:
    """For a start such as 9 or 930, which may as well be a plain number."""
    found, cells = finder.found, finder.profile

    def is_length(column: int) -> bool:
        return finder.rank("days", column) is not None and cells(column).holds(*NUMERIC)

    named = (one for one in best_days(finder) if not is_length(one.column))
    likely = [c for c in named if c.rank != LOOSE or cells(found["start"]).holds_clock_digits]
    finder.take("date", likely)


def prefer_dates(finder: ColumnFinder) -> None:
    """Weekdays would fold all weeks into one. A column whose dates fall on them says more."""
    found, table = finder.found, finder.table
    if "date" not in found or "date" in finder.chosen:
        return
    dated = [column for column in finder.unused() if finder.profile(column).holds(*DATED)]
    read = weekday_reader(finder.profile(found["date"]).sample) if dated else None
    if read is None or len(finder.profile(found["date"]).values) < 2:
        return
    weekdays = list(map(read, top_cells(finder, found["date"])))
    for column in (column for column in dated if _fall_on(finder, column, weekdays)):
        if not finder.profile(column).has_hours:
            found["date"] = column
            return
        raise table.doubt(
            f": {quoted(table.header[column])} has dates, and the hours that were found have only "
            "weekdays. Give "
            + either(
                setting("columns", {"start": finder.name(column), "end": "NAME"}),
                column_setting("date", finder.name(found["date"])),
            ),
            column,
        )


def _fall_on(finder: ColumnFinder, column: int, weekdays: list[tuple[int, ...] | None]) -> bool:
    for day_first in (True, False):
        fits = weekday_fits(trial_dates(finder, column, day_first), weekdays)
        if len(fits) > 1 and sum(fits) >= 0.9 * len(fits):
            return True
    return False


def take_weekdays(finder: ColumnFinder) -> None:
    """The days on which a course meets, between its first and last date."""
    found = finder.found
    if not finder.is_open("weekdays") or "end" not in found or "date" in found:
        return
    if "start_time" not in found and not finder.candidates("date"):
        return
    lengths = list(days_between(finder, found["start"], found["end"]).values())
    if not lengths or max(lengths) < 6:
        return
    join_weekday_flags(finder)
    named = {column for _, column in finder.candidates("date")}
    for column in sorted({*finder.unused(), *named}):
        cells = finder.profile(column)
        if mentions(finder.table.header[column], f"{words.START} {words.END}"):
            continue  # the weekday of an arrival
        read = weekday_reader(cells.sample) if column in named or cells.holds_weekdays else None
        is_term = median(lengths) >= SHORTEST_TERM and "start_time" in found
        if read and (is_term or any(len(read(c) or ()) > 1 for c in cells.sample)):
            found["weekdays"] = column
            return


def lift_day_headings(finder: ColumnFinder) -> None:
    """A programme has each day in a row of its own, above the times of that day."""
    table = finder.table
    top = [table.row(row)[:50] for row in range(min(len(table), _TRIAL_ROWS))]
    headings = [_heading(row) for row in top]
    if len(table.header) < 3 or not any(headings) or not finder.is_open("date"):
        return
    cells = [cell for row, day in zip(top, headings, strict=True) if not day for cell in row]
    has_clocks = any(re.match(r"\s*\d\d?[:.h]\d\d", text_of(cell)) for cell in cells)
    if not has_clocks or 4 * sum(map(_is_day, cells)) > len(top):
        return
    days: list[Cell] = []
    columns, day = [column.copy() for column in table.columns], ""
    for row in range(len(table)):
        if heading := _heading(table.row(row)):
            day = heading
            for column in columns:
                column[row] = ""
        days.append("" if heading or table.is_empty_row(row) else day)
    table.columns[:] = columns
    finder.suggest("date", finder.make(days, [0], "the headings", spend=False), USUAL)


def _heading(row: list[Cell]) -> Cell:
    filled = {text_of(cell): cell for cell in row if not is_blank(cell)}
    return next((cell for cell in filled.values() if len(filled) == 1 and _is_day(cell)), "")


def _is_day(cell: Cell) -> bool:
    if isinstance(cell, str) and cell.strip().isalpha():
        return len(cell.strip()) > 4 and are_weekdays([cell])
    return not is_blank(cell) and kind_of_cell(cell) is Kind.DATE


def fill_days_down(finder: ColumnFinder, rows: Rows) -> None:
    """Where no day is written twice, it stands for the rows under it as well."""
    if "date" not in finder.found or not (blanks := set(rows.blanks(finder.found["date"]))):
        return
    column = finder.found["date"]
    written = [folded(cell) for cell in rows.cells(column) if not is_blank(cell)]
    if (
        0 in blanks
        or len(set(written)) < len(written)
        or not finder.profile(column).mostly(_is_day)
    ):
        return
    cells = finder.table.columns[column].copy()
    for position in sorted(blanks):
        cells[rows.indexes[position]] = cells[rows.indexes[position - 1]]
    finder.found["date"] = finder.make(cells, [column])
    rows.warn(sorted(blanks), "no day, so taken to be on that of the row above")
