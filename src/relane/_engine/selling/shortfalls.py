"""Where a pool has fewer free lanes for a stay than its load would allow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from .catalogue import Pool, Stay
from .worth import DEEPEST, Demand


@dataclass
class Shortfall:
    """Stays that have ``free`` lanes, and that all lost one more lane at the same slot."""

    free: int
    shortest: Stay
    longest: Stay
    sales: float = 0.0  # what one more lane for each would earn


def shortfalls(
    idle: Sequence[int], spare: Sequence[int], pool: Pool, demand: Demand, firsts: Iterable[int]
) -> Iterator[Shortfall]:
    """Among the stays from these slots, in order. ``spare`` is what the load leaves in each."""
    found: dict[tuple[int, int], Shortfall] = {}
    for first in firsts:
        sales, lost_at = demand.sales(pool)[first], dict[int, int]()
        for last, free in short_stays(idle, spare, pool.own, first, len(demand.shares)):
            stay, key = (first, last), (free, lost_at.setdefault(free, last))
            if (shortfall := found.get(key)) is None:
                shortfall = found[key] = Shortfall(free, stay, stay)
            shortfall.shortest = first, key[1]
            if last - first > shortfall.longest[1] - shortfall.longest[0]:
                shortfall.longest = stay
            shortfall.sales += demand.shares[last - first - 1] * (sales[free + 1] - sales[free])
    yield from found.values()


def short_stays(
    idle: Sequence[int], spare: Sequence[int], lanes: int, first: int, longest: int
) -> Iterator[tuple[int, int]]:
    """The end of each stay from this slot that is short of lanes, and how many it has."""
    room = DEEPEST
    for at in range(first, min(first + longest, len(idle))):
        lanes &= idle[at]
        if spare[at] < room and not (room := spare[at]):
            return
        if lanes.bit_count() < room:
            yield at + 1, lanes.bit_count()


def suspect_slots(idle: Sequence[int], spare: Sequence[int], lanes: int, longest: int) -> list[int]:
    """A quick sieve: from any other slot, even the longest stay has all the lanes that count."""
    free, length = [mask & lanes for mask in idle], 1
    while length < longest:
        more = min(length, longest - length)
        free, length = list(map(int.__and__, free, free[more:] + [-1] * more)), length + more
    pairs = enumerate(zip(map(int.bit_count, free), spare, strict=True))
    return [slot for slot, (count, room) in pairs if count < room and count < DEEPEST]
