"""The JSON document: a house and its bookings as plain data, for programs in any language."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import tzinfo
from typing import NamedTuple

from ..._base.times import Duration, Time
from ..._house.house import House
from ..._house.lanes import UPGRADE_COST, Lanes, Upgrades, checked_lanes
from ...model import Booking, Lane

VERSION = 1


class Document(NamedTuple):
    bookings: Sequence[Booking]
    lanes: int | Sequence[Lane] | None = None
    opens_lanes: bool = False  # more lanes open where the load forces it
    frozen_before: Time = None
    buffer: Duration | None = None
    upgrades: Upgrades | None = None
    upgrade_cost: int = UPGRADE_COST
    zone: tzinfo | None = None  # of all its datetimes

    def house(self) -> House:
        lanes = checked_lanes(self.lanes) if self.lanes or self.lanes == 0 else ()
        opens = self.opens_lanes or self.lanes is None
        return House(Lanes(lanes, opens=opens), self.buffer, self.upgrades, self.upgrade_cost)


def document_of(house: House, bookings: Sequence[Booking], frozen_before: Time) -> Document:
    rules = house.buffer, house.upgrades, house.upgrade_cost
    return Document(bookings, house.lanes.all or None, house.lanes.opens, frozen_before, *rules)
