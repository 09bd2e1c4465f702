"""The bookings of a house as the rows of a chart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._house.problem import Wing
from .._house.refusals import unfit
from .._house.standing import standings
from .._house.voice import Voice
from ..model import Booking, Lane, LaneName, PoolName, in_lane


class Row(NamedTuple):
    """A booking, and what the chart should say of it."""

    booking: Booking  # its lane is where it stands now; None when refused or unplaced
    pool: PoolName = None  # that of its lane, or its own if it has no lane
    source: Lane | None = None  # the lane that it left, when moved
    new: bool = False  # placed by this run
    refusal: str | None = None  # why it was refused
    details: tuple[tuple[str, str], ...] = ()  # other cells, shown on hover
    upgraded: bool = False
    missed: Sequence[object] = ()  # wishes
    fault: str | None = None  # why it may not be in its lane
    retimed: bool = False  # at the desk


def rows_of(
    wings: Sequence[Wing], assigned: Sequence[LaneName] | None = None, voice: Voice | None = None
) -> list[Row]:
    """A row for each position. ``assigned`` has the lanes that the bookings have moved on to."""
    if assigned is None:
        lanes = {at: b.lane for w in wings for at, b in zip(w.positions, w.bookings, strict=True)}
        assigned = list(map(lanes.__getitem__, range(len(lanes))))
    found = dict(pair for wing in wings for pair in _rows_of_wing(wing, assigned, voice))
    for position, _, upgraded, missed in standings(wings, assigned):
        found[position] = found[position]._replace(upgraded=upgraded, missed=missed)
    return list(map(found.__getitem__, range(len(found))))


def lanes_of(wings: Sequence[Wing]) -> dict[PoolName, list[Lane]]:
    pools: dict[PoolName, list[Lane]] = {}
    for lanes in (wing.house.lanes for wing in wings):
        pools |= {pool: [] for pool in lanes.pools}
        for lane in lanes.all:
            pools[lane.pool].append(lane)
    return pools


def _rows_of_wing(
    wing: Wing, assigned: Sequence[LaneName], voice: Voice | None
) -> Iterator[tuple[int, Row]]:
    house = wing.house
    lanes = dict(zip(house.lanes.names, house.lanes.all, strict=True))
    for position, booking in zip(wing.positions, wing.bookings, strict=True):
        before, lane = booking.lane, assigned[position]
        if lane != before:
            booking = in_lane(booking, lane)
        if lane is None:
            yield position, Row(booking, booking.pool)
            continue
        fault = unfit(house, booking, voice)
        source = None if before in (None, lane) else lanes[before]
        yield position, Row(booking, lanes[lane].pool, source, before is None, fault=fault)
