"""A bound and a plan for a whole grid, from the linear program in which entries may be split.

Put a rent on each spot, and let each entry take the column where its charge and rents are least.
What they all pay, less the rent of every lane, is a bound on any plan, whatever the rents are. Say
two guests are booked into lane 1 for one night, and lane 2 is empty. With a rent of 1 on lane 1,
each pays 1 to stay or 1 to move, so no plan costs less than 1 + 1 - 1.

The primal-dual hybrid gradient method, with Halpern's anchoring, finds the best rents: they rise
where a spot overflows, and each entry's shares shift to its cheaper columns. It works on a short
list of cells, and between rounds takes in those that have become cheap. For a plan, a growing
reward for large shares then drives each entry into one column, while the rents keep them apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from math import ceil
from typing import NamedTuple

import numpy as np

from .grid import Array, Cover, Grid

_BLOCK = 40_000  # cells weighed at once, which stay in the processor's cache
_NEWCOMERS = 6  # cells that one entry may add to the short list in a round

# These are in multiples of a usual charge.
_ENTERS_WITHIN, _LEAVES_BEYOND = 0.02, 0.1  # of the entry's bid, for the short list
_OVERBID = 1.0  # how far a bid may pass the cheapest cell that is not on the list
_STRIDE = 0.4  # the shares' steps, against those of the rents
_NOISE = 0.3  # in the reward, so that equal shares do not stay equal


class _Rounding(NamedTuple):
    steps: int  # in a round
    stride: float
    reward: float  # at first
    growth: float  # in each round
    most_reward: float  # with more, the last few clashes lock in


# A quick way comes first, and then two patient ones in turn.
_QUICK = _Rounding(20, 2.0, 0.2, 1.02, 0.4)
_PATIENT = _Rounding(20, 3.0, 0.05, 1.06, 0.25), _Rounding(40, 1.0, 0.15, 1.02, 0.5)


class Relaxation:
    """``bound`` only rises. ``work`` counts array elements, so it is the same on any machine."""

    def __init__(self, grid: Grid, start: Array) -> None:
        self.grid = grid
        self.work = 0
        self.bound = 0.0  # in the grid's units
        self.scale = _usual_charge(grid)
        count, width = grid.charges.shape
        if grid.goal.measure != "nothing":
            start = grid.homes
        self._rows = np.flatnonzero(~grid.missing(start))  # the short list, in order of row
        self._columns = start[self._rows]
        self._shares = np.ones(len(self._rows))
        self._bids = np.where(grid.homes == grid.out, 0, self.scale / 2)  # what each would pay
        self._most_bids = np.zeros(count)
        self._rents = self._best_rents = self._tried_rents = np.zeros(width * (grid.instants + 1))
        self._noise = _noise(0, min(count, _BLOCK // width + 1), width)
        self._renew_list()

    def begin_with(self, rents: Array) -> None:
        self._rents = self._tried_rents = rents
        for rows, owed in self._rents_by_cell(rents):
            self._bids[rows] += (owed + self.grid.charges[rows]).min(1)
        self._note(self._renew_list())

    def whole_bound(self) -> int:
        return ceil(self.bound) * self.grid.unit

    def advance(self, steps: int) -> None:
        """One round towards the best rents."""
        self._iterate(steps, _STRIDE, 0.0)
        self._note(self._renew_list())

    def roundings(self, attempt: int) -> Iterator[tuple[Array, Array]]:
        """Choices without end, each with the rows that clash in it. They tend to get fewer."""
        way = _PATIENT[attempt % 2] if attempt else _QUICK
        twin, reward = copy(self), way.reward  # the reward would spoil the rents of the bound
        twin._noise = _noise(attempt + 1, *self._noise.shape)
        while True:
            twin.work = 0
            cover = twin._iterate(way.steps, way.stride, reward)
            yield twin._largest_shares(cover)
            twin._renew_list()
            self.work += twin.work
            reward = min(reward * way.growth, way.most_reward)

    def proves_no_plan(self) -> bool:
        """Whether, charges aside, the entries would owe more rent than all the lanes bring in.

        Where there is no plan, some rents rise for ever. So it tries their rise since it last did.
        """
        rise, self._tried_rents = np.maximum(self._rents - self._tried_rents, 0), self._rents
        paid = 0.0
        for rows, owed in self._rents_by_cell(rise):
            paid += np.where(np.isinf(self.grid.charges[rows]), np.inf, owed).min(1).sum()
        return self._surplus(paid, rise) > 0

    def cells_within(self, total: int) -> Array:
        """Which cells a plan can use if its charges are to be no more than this total."""
        leeway = min(total // self.grid.unit, 2**200) - self.bound
        within = []
        for rows, outlays in self._rents_by_cell(self._best_rents):
            outlays += self.grid.charges[rows]
            within.append(outlays <= outlays.min(1, keepdims=True) + leeway + 1e-6)
        return np.concatenate(within)

    def _note(self, bound: float) -> None:
        if bound > self.bound:
            self.bound, self._best_rents = bound, self._rents

    def _iterate(self, steps: int, stride: float, reward: float) -> Cover:
        rows, columns, count = self._rows, self._columns, len(self._bids)
        cover = Cover(self.grid, rows, columns, self._rents > 0)
        shares, rents, bids = anchors = self._shares, self._rents[cover.spots], self._bids
        charges = self.grid.charges[rows, columns]
        if reward:
            noise = self._noise[rows % len(self._noise), columns]
            charges -= reward * self.scale * (shares + _NOISE * noise)
        stride /= self.scale
        lengths = cover.sums(np.ones(len(rents)))
        cells = np.maximum(np.bincount(rows, minlength=count), 1)
        # Each step is the longest that keeps the method stable. A long entry's bid has far to go.
        haste = np.maximum(np.bincount(rows, lengths, count) / (3 * cells), 2)
        share_step = stride / (lengths + haste[rows])
        rent_step = 1 / (stride * np.maximum(cover.crowds, 1))
        bid_step = haste / (stride * cells)
        for step in range(2, steps + 2):
            new_shares = shares - share_step * (charges + cover.sums(rents) - bids[rows])
            np.maximum(new_shares, 0, out=new_shares)
            ahead = 2 * new_shares - shares
            new_rents = rents + rent_step * (cover.loads(ahead) - cover.capacity)
            np.maximum(new_rents, 0, out=new_rents)
            new_bids = bids + bid_step * (1 - np.bincount(rows, ahead, count))
            np.minimum(new_bids, self._most_bids, out=new_bids)
            shares, rents, bids = ahead, 2 * new_rents - rents, 2 * new_bids - bids
            for value, anchor in zip((shares, rents, bids), anchors, strict=True):
                value += (anchor - value) / step
        self._shares, self._bids, self._rents = new_shares, new_bids, np.zeros(len(self._rents))
        self._rents[cover.spots] = new_rents
        self.work += steps * (1500 + len(rows) + len(rents)) + len(self._rents)
        return cover

    def _renew_list(self) -> float:
        """Drop dear cells from the short list and add cheap ones. Gives the bound of the rents."""
        paid = 0.0
        cells: list[tuple[Array, Array, Array]] = []
        for block, outlays in self._rents_by_cell(self._rents):
            outlays += self.grid.charges[block]
            paid += outlays.min(1).sum()
            outlays += 1e-3 * self.scale * self._noise[: len(outlays)]  # so that ties spread out
            cells += self._cheap_cells(block, outlays)
        rows, columns, shares = map(np.concatenate, zip(*cells, strict=True))
        order = rows.argsort(kind="stable")
        self._rows, self._columns, self._shares = rows[order], columns[order], shares[order]
        self.work += self.grid.charges.size // 2
        return self._surplus(paid, self._rents)

    def _cheap_cells(self, block: slice, outlays: Array) -> Iterator[tuple[Array, Array, Array]]:
        listed = slice(*self._rows.searchsorted([block.start, block.stop]))
        rows, columns = self._rows[listed] - block.start, self._columns[listed]
        shares, bids = self._shares[listed], self._bids[block]
        staying = (shares > 0) | (outlays[rows, columns] < bids[rows] + _LEAVES_BEYOND * self.scale)
        rows, columns = rows[staying], columns[staying]
        yield rows + block.start, columns, shares[staying]
        outlays[rows, columns] = np.inf
        wanting, rivals = np.arange(len(outlays)), np.empty(len(outlays))
        for _ in range(_NEWCOMERS):
            best = (outlays if len(wanting) == len(outlays) else outlays[wanting]).argmin(1)
            rivals[wanting] = least = outlays[wanting, best]
            cheap = least < bids[wanting] + _ENTERS_WITHIN * self.scale
            wanting, best = wanting[cheap], best[cheap]
            outlays[wanting, best] = np.inf
            yield wanting + block.start, best, np.zeros(len(best))
        # While the short list is too short for a plan, the bids would rise without end.
        if not block.start:  # a new array, since a rounding shares the old one with the bound
            self._most_bids = np.empty(len(self._bids))
        self._most_bids[block] = rivals + np.maximum(_OVERBID * self.scale, rivals / 4)

    def _rents_by_cell(self, rents: Array) -> Iterator[tuple[slice, Array]]:
        grid, size = self.grid, len(self._noise)
        running = np.zeros((grid.instants + 1, len(grid.capacity)))
        rents.reshape(len(grid.capacity), -1).T[:-1].cumsum(0, out=running[1:])
        for first in range(0, len(grid.entries), size):
            rows = slice(first, first + size)
            owed = running[grid.last[rows]]
            owed -= running[grid.first[rows]]
            owed[grid.wraps[rows]] += running[-1]
            yield rows, owed

    def _surplus(self, paid: float, rents: Array) -> float:
        """What the entries pay beyond the rent of all lanes, less any error of rounding."""
        capacity = self.grid.capacity
        income = (rents.reshape(len(capacity), -1).sum(1) * capacity).sum()
        return float(paid * (1 - 1e-9) - income * (1 + 1e-9) - 1e-7)

    def _largest_shares(self, cover: Cover) -> tuple[Array, Array]:
        grid, rows = self.grid, self._rows
        largest = np.zeros(len(self._bids))
        np.maximum.at(largest, rows, self._shares)
        choice = np.full(len(largest), grid.out)
        leading = np.flatnonzero(self._shares == largest[rows])
        leading = leading[np.diff(rows[leading], prepend=-1) > 0]
        choice[rows[leading]] = self._columns[leading]
        taken = np.zeros(len(rows))
        taken[leading] = 1
        overflowing = cover.sums((cover.loads(taken) > cover.capacity).astype(float))
        clashing = grid.missing(choice)
        clashing[rows[leading]] |= overflowing[leading] > 0
        return choice, np.flatnonzero(clashing)


def _usual_charge(grid: Grid) -> float:
    """The middle one of the steps from each entry's least charge to its next."""
    charges = grid.charges[:: len(grid.entries) // 200 + 1]
    steps = charges - charges.min(1, keepdims=True)
    steps = np.where(steps > 0, steps, np.inf).min(1)
    steps = np.sort(steps[np.isfinite(steps)])
    return float(steps[len(steps) // 2]) if len(steps) else 1.0


def _noise(seed: int, rows: int, columns: int) -> Array:
    """Numbers from 0 to 1. This generator gives the same ones in every version of NumPy."""
    return np.random.RandomState(seed).random_sample((rows, columns))
