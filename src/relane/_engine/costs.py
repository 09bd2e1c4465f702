"""What a plan costs. Every search, bound and model asks here."""

from __future__ import annotations

from .entry import NOWHERE, Entry
from .outcome import Repair


def penalty(entry: Entry, lane: int) -> int:
    """What is wrong with this lane for the entry: an upgrade, or wishes that it misses."""
    if lane != NOWHERE:
        for amount, lanes in entry.penalties:
            if lanes >> lane & 1:
                return amount
    return 0


def cost_in(entry: Entry, lane: int) -> int:
    """The cost of giving the entry this lane: its move, and any rise in its penalty."""
    if lane == entry.lane:
        return 0
    move = 0 if entry.lane == NOWHERE else entry.cost
    if not entry.penalties:
        return move
    return move + max(penalty(entry, lane) - penalty(entry, entry.lane), 0)


def movers(lanes: dict[Entry, int]) -> list[Entry]:
    """The entries that had a lane, are given another, and cost something to move."""
    return [entry for entry, lane in lanes.items() if entry.cost and NOWHERE != entry.lane != lane]


def costed(lanes: dict[Entry, int]) -> Repair:
    return Repair(lanes, sum(map(cost_in, lanes, lanes.values())))
