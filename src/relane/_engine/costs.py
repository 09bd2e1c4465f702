"""What a plan costs. Every search, bound and model asks here.

Giving an entry another lane costs its move, plus any rise in its penalty. A fall earns nothing.
An entry with no lane yet has no move to pay for, and its penalty rises from 0.
"""

from __future__ import annotations

from functools import lru_cache

from .entry import NOWHERE, Entry, Penalties
from .outcome import Repair


def move_cost(entry: Entry) -> int:
    """What the entry pays to leave its lane, whichever lane it goes to."""
    return 0 if entry.lane == NOWHERE else entry.cost


def penalty(entry: Entry, lane: int) -> int:
    """What is wrong with this lane for the entry: an upgrade, or wishes that it misses."""
    if lane != NOWHERE:
        for amount, lanes in entry.penalties:
            if lanes >> lane & 1:
                return amount
    return 0


def rise_in(entry: Entry, lane: int) -> int:
    """How much higher the entry's penalty is in this lane than where it stands."""
    return max(penalty(entry, lane) - penalty(entry, entry.lane), 0)


def cost_in(entry: Entry, lane: int) -> int:
    """The cost of giving the entry this lane: its move, and any rise in its penalty."""
    if lane == entry.lane:
        return 0
    return move_cost(entry) + rise_in(entry, lane) if entry.penalties else move_cost(entry)


def rises(entry: Entry) -> Penalties:
    """The entry's allowed lanes, as pairs of a rise and the lanes that bring it, least first.

    >>> guest = Entry("ada", 0, 5, lane=1, allowed=0b111, penalties=((100, 0b010), (250, 0b100)))
    >>> [(rise, bin(lanes)) for rise, lanes in rises(guest)]
    [(0, '0b11'), (150, '0b100')]
    """
    if not entry.penalties:
        return ((0, entry.allowed),)
    return tiers(entry.allowed, entry.penalties, penalty(entry, entry.lane))


@lru_cache(maxsize=4096)
def tiers(allowed: int, penalties: Penalties, borne: int = 0) -> Penalties:
    """The allowed lanes, by how far their penalty is above one that is ``borne`` already."""
    above = [(amount - borne, lanes & allowed) for amount, lanes in penalties if amount > borne]
    rest = allowed & ~sum(lanes for _, lanes in above)
    return tuple([(rise, lanes) for rise, lanes in [(0, rest), *above] if lanes])


def lanes_within(ranked: Penalties, most: float) -> int:
    """The lanes of the tiers whose rise is no more than ``most``."""
    return sum([lanes for rise, lanes in ranked if rise <= most])


def first_tier(ranked: Penalties, lanes: int) -> tuple[int, int]:
    """The least rise among these lanes, and those that bring it. No lanes if none is allowed."""
    for rise, tier in ranked:
        if tier & lanes:
            return rise, tier & lanes
    return 0, 0


def is_move(entry: Entry, lane: int) -> bool:
    """Whether giving the entry this lane moves a booking that was there before the call."""
    return NOWHERE != entry.lane != lane and not entry.stands_in


def movers(lanes: dict[Entry, int]) -> list[Entry]:
    return [entry for entry, lane in lanes.items() if is_move(entry, lane)]


def costed(lanes: dict[Entry, int]) -> Repair:
    return Repair(lanes, sum(map(cost_in, lanes, lanes.values())))
