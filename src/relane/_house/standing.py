"""How each placed booking fares in its lane: whether it is upgraded, and which wishes it misses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..model import Lane, LaneName, details_of
from .problem import Wing


class Standing(NamedTuple):
    position: int
    lane: Lane
    upgraded: bool  # in a lane of another pool than its own
    missed: list[Any]


def standings(wings: Sequence[Wing], assigned: Sequence[LaneName]) -> list[Standing]:
    """Those of the bookings that are upgraded or miss a wish, in order."""
    return sorted((each for wing in wings for each in _of_wing(wing, assigned)), key=lambda s: s[0])


def _of_wing(wing: Wing, assigned: Sequence[LaneName]) -> Iterator[Standing]:
    lanes, mixed = wing.house.lanes, len(wing.house.lanes.pools) > 1
    if not mixed and not any(details_of(wing.bookings, "prefers")):
        return
    for position, booking in zip(wing.positions, wing.bookings, strict=True):
        if (mixed or booking.prefers) and assigned[position] is not None:
            lane = lanes.all[lanes.number(assigned[position])]
            upgraded = booking.pool is not None and booking.pool != lane.pool
            missed = wing.house.suitability.missed(booking, lane)
            if upgraded or missed:
                yield Standing(position, lane, upgraded, missed)
