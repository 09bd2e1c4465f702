"""From a file's table to plain rows, one step for each shape."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...model import LaneName
from ..cells import folded
from ..columns.finder import ColumnFinder
from ..columns.vocabulary import LENGTHS, LOOSE
from ..rows import booking_rows, cancelled_at_numbers, cancelled_rows
from ..settings import Settings, column_setting
from ..table import Rows, Table
from .live.cancellations import (
    cancelled_by_flags,
    cancelled_by_name,
    cancelled_by_remarks,
    question_cancellations,
    take_cancellations,
    take_status,
)
from .live.payments import pass_over_payments
from .live.statuses import Statuses
from .when.afternoons import read_afternoons
from .when.days import fill_days_down
from .when.edges import take_times
from .when.meetings import spread_meetings, warn_of_unread_times
from .when.terms import question_terms
from .when.unnamed_edges import with_last_days
from .where.buildings import put_lanes_in_buildings, take_building
from .where.counts import take_quantity
from .where.hints import hint_at_crowding, hint_at_lanes, hint_at_sharers
from .where.named_lane import take_lane
from .where.pools import take_types
from .where.units import spread_units
from .worktable import Worktable

_BY_NAME = "id name pool pinned allowed cost needs prefers buffer"
_DECISIVE = ("start", "end", "start_time", "end_time", "date", *LENGTHS, "status", "cancelled")


@dataclass
class PlainRows:
    source: Table  # as the file has it
    table: Table  # a working copy, with any rows and columns that had to be made
    columns: dict[str, int]  # of ``table``
    settings: Settings  # the user's, and what the table itself says
    live: Sequence[int]  # rows of ``table``
    cancelled: Sequence[int]
    cancelled_at_numbers: bool  # the cancelled column holds times, although they are numbers
    in_buildings: bool  # the name of a lane starts with that of its building
    lane_column: int  # of ``source``, where the lanes go; its width for a new one


def plain_rows(
    source: Table,
    settings: Settings,
    offered: Collection[LaneName] | None = None,
    *,
    log: bool = False,
    repeating: bool = False,
    skipped: Collection[int] = (),
) -> PlainRows:
    """``offered`` are the names of the lanes, if the user gave any. ``skipped`` rows are left out.

    A ``log`` keeps the cancelled rows that say when, and has the times of booking. In a
    ``repeating`` timetable, an end before its start is on the next day.
    """
    Rows(source, sorted(source.overfull.keys() - skipped)).refuse_overfull()
    finder = _roles_by_cells(source, settings, log, repeating)
    names = None if offered is None else frozenset(map(folded, offered))
    work = Worktable(finder, with_last_days(finder, settings), names)
    rows = _booking_rows(work, skipped)
    statuses = Statuses(rows, work.found["status"], settings) if "status" in work.found else None
    numbered = _part_cancelled(work, rows, statuses, log)
    pass_over_payments(work)
    spread_meetings(work)
    _roles_by_behaviour(work)
    if statuses is not None:
        statuses.question_unknown(work)
    _raise_doubts(work)
    _refuse_error_values(work, source)
    lane_column = _lane_column(work, source)
    if not source.has_header and lane_column == len(source.header):
        place = column_setting("lane", f"#{lane_column + 1}")
        work.table.notes.append("To read the lanes of the output again, give " + place + ".")
    spread_units(work)
    in_buildings = "building" in work.found and put_lanes_in_buildings(work)
    table = work.table
    columns = dict(sorted(work.found.items(), key=lambda item: table.first_part(item[1])))
    parted = work.live, work.cancelled
    return PlainRows(
        source, table, columns, work.settings, *parted, numbered, in_buildings, lane_column
    )


def _roles_by_cells(source: Table, settings: Settings, log: bool, repeating: bool) -> ColumnFinder:
    """Those that a column's name and cells settle, before any row is read as a booking."""
    finder = ColumnFinder(source.working_copy(), settings.columns)
    if not source.has_header:
        finder.table.notes.append("The first row is taken as a booking, and not as a header.")
    take_times(finder, settings)
    if not repeating:
        read_afternoons(finder)
    for role in (*_BY_NAME.split(), *["booked"] * log):
        finder.take(role)
    take_cancellations(finder)
    take_status(finder)
    return finder


def _roles_by_behaviour(work: Worktable) -> None:
    """Those that depend on which bookings overlap."""
    take_quantity(work)
    take_lane(work)
    question_terms(work)
    take_building(work)
    take_types(work)


def _raise_doubts(work: Worktable) -> None:
    """About the columns that are left, as a question or a warning."""
    question_cancellations(work)
    warn_of_unread_times(work)
    hint_at_lanes(work)
    hint_at_crowding(work)
    hint_at_sharers(work)


def _booking_rows(work: Worktable, skipped: Collection[int]) -> Rows:
    found = work.found
    named = (column for rank, column in work.finder.candidates("lane") if rank != LOOSE)
    rows = booking_rows(work.table, found, found.get("lane", next(named, None)), skipped)
    rows.refuse_error_values({found[role] for role in _DECISIVE if role in found})
    fill_days_down(work.finder, rows)
    return rows


def _part_cancelled(work: Worktable, rows: Rows, statuses: Statuses | None, log: bool) -> bool:
    """Part the rows into live and cancelled ones, and tell if numbers say when they were."""
    found = work.found
    numbered = cancelled_at_numbers(rows, found)
    marked = cancelled_by_name(rows, found) if statuses is None else statuses.cancelled()
    marked |= cancelled_by_flags(work.finder, rows) | cancelled_by_remarks(work.finder, rows)
    gone = cancelled_rows(rows, found, log, numbered, marked)
    work.live, work.cancelled = rows.without(gone).indexes, rows.only(gone).indexes
    return bool(numbered)


def _refuse_error_values(work: Worktable, source: Table) -> None:
    if source.error_rows:
        live = Rows(source, sorted(set(map(work.table.source_row, work.live))))
        used = (column for role, column in work.found.items() if role != "name")  # only shown
        live.refuse_error_values({c for column in used for c in work.table.made_of(column)})


def _lane_column(work: Worktable, source: Table) -> int:
    """The lanes' own column, one called lane that was ignored, or a new one."""
    if "lane" in work.found and work.is_lane_certain:
        return work.found["lane"]
    names = [name.casefold() for name in source.header]
    return names.index("lane") if "lane" in names else len(names)
