"""A schedule as plain values for pickle, which outlive any change to the code."""

from __future__ import annotations

from typing import Any

from ..model import Booking, Lane
from .house import House
from .lanes import UPGRADE_COST, Lanes

VERSION = 2


def stored_house(house: House) -> dict[str, Any]:
    return {
        "version": VERSION,
        "lanes": house.lanes.all,
        "opens_lanes": house.lanes.opens,
        "buffer": house.buffer,
        "upgrades": house.upgrades,
        "upgrade_cost": house.upgrade_cost,
        "sample": house.sample,
    }


def restored(state: dict[str, Any]) -> tuple[House, list[Booking]]:
    if state["version"] == 1:
        state = state | {
            "lanes": [Lane(name) for name in state["lanes"]],
            "bookings": [Booking(*fields) for fields in state["bookings"]],
            "upgrades": None,
            "upgrade_cost": UPGRADE_COST,
        }
    elif state["version"] != VERSION:
        raise ValueError("this schedule was pickled by a later release of relane")
    lanes = Lanes(state["lanes"], opens=state["opens_lanes"])
    house = House(lanes, state["buffer"], state["upgrades"], state["upgrade_cost"])
    return house if state["sample"] is None else house.timed(state["sample"]), state["bookings"]
