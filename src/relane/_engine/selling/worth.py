"""What free lanes are worth to a seller who never moves anyone.

The first free lane for a stay decides whether it can be sold at all. A second one counts too, since
the first sale takes the first lane. So each lane is worth the chance that requests get as far as
it, which falls with its depth and with the time until the stay, and grows with the pool.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate

from ..entry import Entry
from .grid import Grid, Pool

DEEPEST = 4  # free lanes for one stay, beyond which more are worth nothing
MOVE_WORTH = 0.2  # what a move must earn, in expected sales, if it uncovers no stay
_REQUESTS_A_LANE = 0.2  # for stays that start now, until the next tidying
_HALVING = 1.0
_POWER = 1.0
_LANE_POWER = 1.0


class Demand:
    """Stays are asked for as often as bookings of their length are on the board."""

    def __init__(self, grid: Grid, pools: Sequence[Pool], entries: Iterable[Entry]) -> None:
        counts = [1] * grid.longest
        for entry in entries:
            if 0 < (length := len(grid.cells(entry.start, entry.end))) <= grid.longest:
                counts[length - 1] += 1
        total = sum(counts)
        self.shares = [count / total for count in counts]  # by length, less one
        self._pools = pools
        self._grid = grid

    def sales(self, pool: Pool, first: int) -> tuple[float, ...]:
        """The sales to expect from this cell, for each number of free lanes up to ``DEEPEST``."""
        return _sales(pool.own.bit_count(), (self._grid.lead + first) / self._grid.longest)

    def gain(self, idle: Sequence[int], changes: Mapping[int, int]) -> tuple[int, float]:
        """How many more stays have a free lane after these changes, and how many more sales."""
        touched = 0
        for cell, mask in changes.items():
            touched |= mask ^ idle[cell]
        if not touched:
            return 0, 0.0
        longest, shares, stop = self._grid.longest, self.shares, max(changes) + 1
        offset = max(min(changes) - longest + 1, 0)
        before = idle[offset : stop + longest - 1]
        after = list(before)
        for cell, mask in changes.items():
            after[cell - offset] = mask
        pools = [pool for pool in self._pools if pool.usable & touched]
        sellable, sales = 0, 0.0
        for first in range(stop - offset):
            old = new = -1
            for at in range(first, min(first + longest, len(before))):
                old &= before[at]
                new &= after[at]
                if not (old | new) & touched:
                    break
                for pool in pools if old != new else ():
                    own, usable = pool
                    sellable += (not old & usable) - (not new & usable)
                    was, now = (old & own).bit_count(), (new & own).bit_count()
                    if was != now and (was < DEEPEST or now < DEEPEST):
                        expected = self.sales(pool, first + offset)
                        more = expected[min(now, DEEPEST)] - expected[min(was, DEEPEST)]
                        sales += shares[at - first] * more
        return sellable, sales


@lru_cache(maxsize=8192)
def _sales(lanes: int, lead: float) -> tuple[float, ...]:
    """For a number of requests that is geometric. ``lead`` counts in longest stays."""
    mean = _REQUESTS_A_LANE * lanes**_LANE_POWER / (1 + lead / _HALVING) ** _POWER
    one_more = mean / (1 + mean)
    return 0.0, *accumulate(one_more**depth for depth in range(1, DEEPEST + 1))
