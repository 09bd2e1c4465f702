"""A ledger as a tape chart: as it stands, or as ``assign`` has placed it."""

from __future__ import annotations

from datetime import tzinfo
from pathlib import Path

from .._base.times import AWARE
from .._chart import Row, render, rows_and_lanes
from .._house.placing import Placing
from .._house.problem import Problem, wings
from .._tables.cells import name_of
from .._tables.ledger import Ledger
from ..model import Booking, LaneName, in_lane

_DRAWN = ("id", "start", "end", "start_time", "end_time", "date", "lane", "pool", "pinned")


def page(ledger: Ledger, problem: Problem, placing: Placing | None = None) -> str:
    rows: list[Row] = []
    lanes: dict[str | None, list[LaneName]] = {}
    style = ledger.time_style
    for house, positions, bookings in placing.wings if placing else wings(problem):
        shown = bookings
        if placing:
            shown = list(map(in_lane, bookings, map(placing.assigned.__getitem__, positions)))
        its_rows, its_lanes = rows_and_lanes(house, shown)
        lanes |= its_lanes
        for row, position, before in zip(its_rows, positions, bookings, strict=True):
            lane, cause = row.booking.lane, placing.causes.get(position) if placing else None
            rows.append(
                row._replace(
                    source=None if lane in (None, before.lane) else before.lane,
                    new=before.lane is None and lane is not None,
                    refusal=cause and ("" if cause.reason else "undecided: ") + cause.text,
                    details=_details(ledger, position),
                )
            )
    if style.clock is AWARE and style.zone:
        # A ledger's times have fixed offsets, from which the axis could not learn the zone.
        rows = [row._replace(booking=_in_zone(row.booking, style.zone)) for row in rows]
    return render(
        rows,
        lanes,
        title=Path(ledger.table.name).name,
        frozen_before=problem.frozen_before,
        buffer=problem.buffer,
        clock_times=style.clock_times,
        weekdays=style.notation.saw_weekdays,
        period=problem.period,
    )


def _in_zone(booking: Booking, zone: tzinfo) -> Booking:
    start, end = (time and time.astimezone(zone) for time in booking[1:3])
    return booking._replace(start=start, end=end)


def _details(ledger: Ledger, position: int) -> tuple[tuple[str, str], ...]:
    """The filled cells that the picture does not already show."""
    if ledger.document is not None:
        return ()
    drawn, table = [ledger.columns.get(role) for role in _DRAWN], ledger.table
    cells = zip(table.header, map(name_of, table.row(ledger.rows[position])), strict=True)
    return tuple((name, text) for at, (name, text) in enumerate(cells) if text and at not in drawn)
