"""The boards of a batch whose bookings have been placed, and the pools that they sell."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from datetime import datetime, tzinfo

from ..._base.times import Time
from ..._engine.index.board import Board
from ..._engine.selling.catalogue import Pool
from ...model import Booking, LaneName, PoolName, in_lane
from ..house import House
from ..problem import Problem, Wing


def board_of(
    problem: Problem, wing: Wing, assigned: Sequence[LaneName], penalties: bool = True
) -> Board:
    """Those with a lane, as entries whose ids are positions.

    What fits does not depend on ``penalties``, and is found sooner without them.
    """
    house, entries = wing.house, []
    for position, booking in zip(wing.positions, wing.bookings, strict=True):
        if (lane := assigned[position]) is not None:
            entry = house.entry(booking if lane == booking.lane else in_lane(booking, lane))
            entry.id, entry.penalties = position, entry.penalties if penalties else ()
            entry.allowed |= 1 << entry.lane  # a frozen booking may stand where it should not
            entries.append(entry)
    return Board(len(house.lanes), entries, wing.frozen_key(problem), house.lanes.groups)


def by_position(problem: Problem) -> dict[Hashable, Booking]:
    """The booking that each id on such a board stands for."""
    return dict(enumerate(problem.bookings))


def pools_on_sale(house: House) -> dict[PoolName, Pool]:
    masks = house.lanes.pools
    return {
        pool: Pool(own, own | sum(masks[better] for better in house.upgrades.get(pool, ())))
        for pool, own in masks.items()
    }


def time_like(bookings: Iterable[Booking], zone: tzinfo | None = None) -> Time:
    """A time of the type and zone that answers should have. A table's times lack their zone."""
    time = next((booking.start for booking in bookings), None)
    return in_own_zone(time, zone)


def in_own_zone(time: Time, zone: tzinfo | None) -> Time:
    return time.astimezone(zone) if zone and isinstance(time, datetime) and time.tzinfo else time
