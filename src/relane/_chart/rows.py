"""The bookings of a house as the rows of a chart."""

from __future__ import annotations

from collections.abc import Sequence

from .._house.house import House
from ..model import Booking, LaneName, PoolName
from .scene import Row


def rows_and_lanes(
    house: House, bookings: Sequence[Booking]
) -> tuple[list[Row], dict[str | None, list[LaneName]]]:
    """A booking is drawn in the pool of its lane, or in its own if it has no lane."""
    lanes = house.lanes

    def pool_of(booking: Booking) -> PoolName:
        return booking.pool if booking.lane is None else lanes.all[lanes.number(booking.lane)].pool

    rows = [Row(booking, _text(pool_of(booking))) for booking in bookings]
    return rows, {_text(pool): lanes.named(mask) for pool, mask in lanes.pools.items()}


def _text(pool: PoolName) -> str | None:
    return None if pool is None else str(pool)
