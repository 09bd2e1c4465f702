"""What free lanes are worth to a seller who never moves anyone.

The first free lane for a stay decides whether it can be sold at all. A second one counts too, since
the first sale takes the first lane. So each lane is worth the chance that requests get as far as
it, which falls with its depth and with the time until the stay, and grows with the pool.
Other shapes of these curves won as many bookings for each move; only ``MOVE_WORTH`` matters much.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate

from ..entry import Entry
from .catalogue import Catalogue, Pool

DEEPEST = 4  # free lanes for one stay, beyond which more are worth nothing
MOVE_WORTH = 0.36  # what a move must earn, in expected sales, if it uncovers no stay
_REQUESTS_A_LANE = 0.2  # for stays that start now, until the next tidying


class Demand:
    """Stays are asked for as often as bookings of their length are on the board."""

    def __init__(
        self, catalogue: Catalogue, pools: Sequence[Pool], entries: Iterable[Entry]
    ) -> None:
        counts = [1] * catalogue.longest
        for entry in entries:
            if 0 < (length := len(catalogue.slots(entry.start, entry.end))) <= catalogue.longest:
                counts[length - 1] += 1
        total = sum(counts)
        self.shares = [count / total for count in counts]  # by length, less one
        self._pools = pools
        self._catalogue = catalogue
        self._sales: dict[Pool, Sequence[Sequence[float]]] = {}

    def sales(self, pool: Pool) -> Sequence[Sequence[float]]:
        """The sales to expect, by first slot and then by the free lanes up to ``DEEPEST``."""
        if pool not in self._sales:
            catalogue, lanes = self._catalogue, pool.own.bit_count()
            leads = range(catalogue.lead, catalogue.lead + len(catalogue.starts))
            self._sales[pool] = [_sales(lanes, lead / catalogue.longest) for lead in leads]
        return self._sales[pool]

    def gain(self, idle: Sequence[int], changes: Mapping[int, int]) -> tuple[int, float]:
        """How many more stays have a free lane after these changes, and how many more sales."""
        touched = 0
        for slot, mask in changes.items():
            touched |= mask ^ idle[slot]
        if not touched:
            return 0, 0.0
        longest = self._catalogue.longest
        slots = range(max(min(changes) - longest + 1, 0), max(changes) + 1)
        before = idle[slots.start : slots.stop + longest - 1]
        after = list(before)
        for slot, mask in changes.items():
            after[slot - slots.start] = mask
        sellable, sales = 0, 0.0
        for pool in self._pools:
            if pool.usable & touched:
                gained = self._gain_of(pool, slots, before, after, touched & pool.usable)
                sellable, sales = sellable + gained[0], sales + gained[1]
        return sellable, sales

    def _gain_of(
        self, pool: Pool, slots: range, before: Sequence[int], after: Sequence[int], touched: int
    ) -> tuple[int, float]:
        """For the stays from these slots. ``before`` and ``after`` start with the first of them."""
        (own, usable), shares, longest = pool, self.shares, self._catalogue.longest
        sellable, sales = 0, 0.0
        for first, expected in enumerate(self.sales(pool)[slots.start : slots.stop]):
            if not (before[first] | after[first]) & touched:
                continue
            old = new = usable
            stop = first + longest
            for was, now, share in zip(before[first:stop], after[first:stop], shares, strict=False):
                old &= was
                new &= now
                if old == new:
                    if not old & touched:
                        break
                    continue
                had, has = (old & own).bit_count(), (new & own).bit_count()
                if had < DEEPEST or has < DEEPEST:
                    sellable += (not old) - (not new)
                    more = expected[has if has < DEEPEST else -1]
                    sales += share * (more - expected[had if had < DEEPEST else -1])
        return sellable, sales


@lru_cache(maxsize=8192)
def _sales(lanes: int, lead: float) -> tuple[float, ...]:
    """For a number of requests that is geometric. ``lead`` counts in longest stays."""
    mean = _REQUESTS_A_LANE * lanes / (1 + lead)
    one_more = mean / (1 + mean)
    return 0.0, *accumulate(one_more**depth for depth in range(1, DEEPEST + 1))
