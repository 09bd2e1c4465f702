"""From a file's table to plain rows, and from their lanes back to the file's own cells."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...model import LaneName
from ..cells import Cell, folded, is_blank, means_nothing, name_of, text_of
from ..columns.finder import ColumnFinder
from ..columns.vocabulary import LENGTHS, USUAL
from ..rows import booking_rows, cancelled_at_numbers, cancelled_rows
from ..settings import Settings
from ..table import Rows, Table
from .cancellations import cancelled_by_status, take_status
from .draft import Draft
from .edges import take_times
from .lane_cells import Listed, is_online, names_in, written
from .meetings import spread_meetings
from .places import take_places
from .units import spread_units

_BY_NAME = (
    "id",
    "name",
    "pool",
    "pinned",
    "allowed",
    "cost",
    "cancelled",
    "needs",
    "prefers",
    "buffer",
)
_DECISIVE = ("start", "end", "start_time", "end_time", "date", *LENGTHS, "status", "cancelled")


@dataclass
class PlainRows:
    source: Table  # as the file has it
    table: Table  # a working copy, with any rows and columns that had to be made
    columns: dict[str, int]  # of ``table``
    live: Sequence[int]  # rows of ``table``
    cancelled: Sequence[int]
    cancelled_at_numbers: bool  # the cancelled column holds times, although they are numbers
    in_buildings: bool  # the name of a lane starts with that of its building
    lane_column: int  # of ``source``, where the lanes go; its width for a new one

    def source_edits(self, lanes: Sequence[LaneName], edits: list[LaneName]) -> list[LaneName]:
        """Edits for the rows of the file, from the lanes of the plain rows and their edits.

        Either is "" for no lane. A row that is no booking has None, as has a cell that stays.
        """
        table, read_from = self.table, self.columns.get("lane")
        if table.source is None and read_from in (None, self.lane_column):
            return edits
        parts: dict[int, list[int]] = {}
        for row in (row for row, lane in enumerate(lanes) if lane is not None):
            parts.setdefault(table.source_row(row), []).append(row)
        in_place = read_from is not None and table.first_part(read_from) == self.lane_column
        has_cells = self.lane_column < len(self.source.header)
        old = self.source.as_written(self.lane_column) if has_cells else [""] * len(self.source)
        merged: list[LaneName] = [None] * len(self.source)
        for source_row, rows in parts.items():
            if not in_place or any(edits[row] is not None for row in rows):
                merged[source_row] = self._cell(rows, lanes, old[source_row] if in_place else "")
        return merged

    def _cell(self, rows: list[int], lanes: Sequence[LaneName], old: Cell) -> LaneName:
        names = [self._without_building(row, lanes[row]) for row in rows]
        calls = [name for name in names_in(text_of(old), (), 1, numbered=True) if is_online(name)]
        if len(rows) == 1 and not calls:
            return names[0]
        days = self.table.columns[self.columns["date"]] if "date" in self.columns else None
        listed = [
            Listed(text_of(days[row]) if days else "", text_of(name))
            for row, name in zip(rows, names, strict=True)
        ]
        text = "; ".join(filter(None, [*calls, written(listed)]))
        return names[0] if text == text_of(names[0]) else text

    def _without_building(self, row: int, lane: LaneName) -> LaneName:
        if not self.in_buildings or not isinstance(lane, str):
            return lane
        prefix = f"{name_of(self.table.columns[self.columns['building']][row])} "
        if not lane.casefold().startswith(prefix.casefold()):
            return lane
        room = lane[len(prefix) :]
        return (
            int(room)
            if not self.table.textual
            and folded(room) == room
            and room.isdecimal()
            and self._has_numbered_rooms()
            else room
        )

    def _has_numbered_rooms(self) -> bool:
        cells = (
            self.source.columns[self.lane_column]
            if self.lane_column < len(self.source.header)
            else []
        )
        return not isinstance(next((cell for cell in cells if not is_blank(cell)), ""), str)


def plain_rows(
    source: Table,
    settings: Settings,
    offered: Collection[LaneName] | None = None,
    *,
    log: bool = False,
    skipped: Collection[int] = (),
) -> PlainRows:
    """``offered`` are the names of the lanes, if the user gave any. ``skipped`` rows are left out.

    A ``log`` keeps the cancelled rows that say when, and has the times of booking.
    """
    finder = ColumnFinder(source.working_copy(), settings.columns)
    draft = Draft(finder, settings, None if offered is None else frozenset(map(folded, offered)))
    take_times(finder, settings)
    for role in (*_BY_NAME, *["booked"] * log):
        finder.take(role)
    take_status(finder)
    numbered = _find_bookings(draft, log, skipped)
    spread_meetings(draft)
    take_places(draft)
    used = {draft.table.first_part(column) for column in draft.found.values()}
    source_rows = sorted(set(map(draft.table.source_row, draft.live))) if source.error_rows else ()
    Rows(source, source_rows).refuse_error_values(used)
    lane_column = _lane_column(draft, source)
    spread_units(draft)
    in_buildings = "building" in draft.found and _put_lanes_in_buildings(draft)
    table = draft.table
    columns = dict(sorted(draft.found.items(), key=lambda item: table.first_part(item[1])))
    return PlainRows(
        source, table, columns, draft.live, draft.cancelled, numbered, in_buildings, lane_column
    )


def _find_bookings(draft: Draft, log: bool, skipped: Collection[int]) -> bool:
    """Part the rows into live and cancelled ones, and tell if numbers say when they were."""
    found = draft.found
    lanes = (
        [found["lane"]]
        if "lane" in found
        else [c for rank, c in draft.finder.candidates("lane") if rank <= USUAL + 1]
    )
    rows = booking_rows(draft.table, found, lanes[0] if lanes else None, skipped)
    rows.refuse_error_values({found[role] for role in _DECISIVE if role in found})
    numbered = cancelled_at_numbers(rows, found)
    by_status = cancelled_by_status(rows, found, draft.settings)
    gone = cancelled_rows(rows, found, log, numbered, by_status)
    draft.live, draft.cancelled = rows.without(gone).indexes, rows.only(gone).indexes
    return bool(numbered)


def _lane_column(draft: Draft, source: Table) -> int:
    """The lanes' own column, one called lane that was ignored, or a new one."""
    if "lane" in draft.found and draft.is_lane_certain:
        return draft.found["lane"]
    names = [name.casefold() for name in source.header]
    return names.index("lane") if "lane" in names else len(names)


def _put_lanes_in_buildings(draft: Draft) -> bool:
    """Room 101 of North Hall is the lane "North Hall 101", and its bookings stay in that hall."""
    found, finder, table = draft.found, draft.finder, draft.table
    buildings = ["" if means_nothing(c) else name_of(c) for c in table.columns[found["building"]]]
    prefixes = tuple(f"{building.casefold()} " for building in set(buildings) if building)

    def in_building(building: str, room: Cell) -> Cell:
        whole = name_of(room).casefold().startswith(prefixes) or folded(room) in (
            draft.offered or ()
        )
        return (
            room if whole or not building or means_nothing(room) else f"{building} {name_of(room)}"
        )

    rooms = table.columns[found["lane"]] if "lane" in found else []
    whole_names = list(map(in_building, buildings, rooms))
    renamed = bool(rooms) and (
        _share_names(buildings, rooms)
        or not (draft.offered or frozenset()).isdisjoint(map(folded, whole_names))
    )
    if renamed:
        found["lane"] = finder.make(whole_names, [found["lane"]])
    if draft.offered is None and finder.chosen.get("pool") != "":
        parts = [found[role] for role in ("building", "pool") if role in found]
        types = map(name_of, table.columns[found["pool"]]) if "pool" in found else [""] * len(table)
        pools = [" / ".join(filter(None, pair)) for pair in zip(buildings, types, strict=True)]
        found["pool"] = finder.make(pools, parts)
    return renamed


def _share_names(buildings: list[str], rooms: list[Cell]) -> bool:
    pairs = {(building, name_of(room)) for building, room in zip(buildings, rooms, strict=True)}
    pairs = {(folded(building), folded(room)) for building, room in pairs if building and room}
    return len({room for _, room in pairs}) < len(pairs)
