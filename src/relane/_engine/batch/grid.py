"""Some entries and their charges as arrays: a row for each entry, a column for each class.

Lanes that no entry tells apart are one class, which can hold as many entries at once as it has
lanes. Time is reduced to the instants at which the load peaks, since two entries that overlap
always share one of those. For stays over [0, 3), [1, 5) and [4, 6), the instants are 1 and 4, and
the three cover the first, both, and the second.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from ..._base.times import Key
from ..classes.partition import lane_classes
from ..entry import NOWHERE, Entry, lanes_in, lowest_lane
from .goal import Goal, unit_of

Array: TypeAlias = "np.ndarray[Any, Any]"
Pieces: TypeAlias = Sequence[tuple[Key, Key]]  # one span, or two where it runs over a period's end

_DEAREST = 2**50  # floats are exact up to here, and a charge that is cut down keeps a bound true


class Grid:
    """``charges[row, column]`` is in multiples of ``unit``, and infinite where it is barred.

    The last column is for being left out. A choice is an array with a column for each row.
    """

    def __init__(
        self,
        entries: Sequence[Entry],
        pieces: Sequence[Pieces],
        usable: Sequence[int],
        width: int,
        goal: Goal,
    ) -> None:
        """``usable`` has the lanes that each entry may take, given all that is held in place."""
        self.entries, self.goal = entries, goal
        instants = _peaks([span for spans in pieces for span in spans])
        self.instants = len(instants)
        self.first = np.array([bisect_left(instants, spans[0][0]) for spans in pieces])
        self.last = np.array([bisect_left(instants, spans[-1][1]) for spans in pieces])
        self.wraps = np.array([len(spans) > 1 for spans in pieces])

        leaving = list(map(goal.leaving, entries))
        rises = list(map(goal.rises, entries))
        homes = [e.lane if toll else NOWHERE for e, toll in zip(entries, leaving, strict=True)]
        if self.wraps.any():  # on a circle, a load that a class can bear may still not fit in it
            self.classes = [1 << lane for lane in range(width)]
        else:
            self.classes = classes_for(entries, usable, width, goal)
        self.out = len(self.classes)
        self.capacity = np.array([*map(int.bit_count, self.classes), len(entries)])
        self._columns = np.full(width + 1, self.out)  # by lane; NOWHERE finds the last
        for column, lanes in enumerate(self.classes):
            self._columns[list(lanes_in(lanes))] = column
        self.homes = self._columns[homes]

        kinds = {ranked: number for number, ranked in enumerate(dict.fromkeys(rises))}
        losses = [goal.losses.get(entry) for entry in entries]
        amounts = [*leaving, *filter(None, losses), *(rise for kind in kinds for rise, _ in kind)]
        self.unit = unit_of(amounts)
        by_kind = np.zeros((len(kinds), self.out + 1))
        for ranked, number in kinds.items():
            for rise, lanes in ranked:
                if rise:
                    by_kind[number, self._members([lanes])[0]] = self._in_units(rise)
        self.charges = by_kind[[kinds[ranked] for ranked in rises]]
        self.charges += np.array(list(map(self._in_units, leaving)))[:, None]
        self.charges[np.arange(len(entries)), self.homes] = 0
        self.charges[~self._members(usable)] = np.inf
        self.charges[:, -1] = [np.inf if loss is None else self._in_units(loss) for loss in losses]

    def choice(self, lanes: Iterable[int]) -> Array:
        """The columns of these lanes, one for each row."""
        return self._columns[list(lanes)]

    def lanes(self, choice: Array) -> dict[Entry, int]:
        """The set of lanes that each entry is to have one of. It is empty if it is left out."""
        classes = [*self.classes, 0]
        return {e: classes[column] for e, column in zip(self.entries, choice.tolist(), strict=True)}

    def charge(self, row: int, column: int, goal: Goal | None = None) -> int:
        """Exactly, and not in units. ``goal`` may be another than the grid's own."""
        lane = NOWHERE if column == self.out else lowest_lane(self.classes[column])
        return (goal or self.goal).charge(self.entries[row], lane)

    def missing(self, choice: Array) -> Array:
        """Whether each entry is left out although it must be placed."""
        barred: Array = np.isinf(self.charges[np.arange(len(choice)), choice])
        return barred

    def total(self, choice: Array, goal: Goal | None = None) -> int:
        return sum(self.charge(row, column, goal) for row, column in enumerate(choice.tolist()))

    def _in_units(self, amount: int) -> float:
        return float(min(amount // self.unit, _DEAREST))

    def _members(self, sets: Sequence[int]) -> Array:
        """For each set of lanes, which columns lie in it."""
        width = len(self._columns) - 1
        size, all_lanes = width // 8 + 1, (1 << width) - 1
        packed = b"".join([(lanes & all_lanes).to_bytes(size, "little") for lanes in sets])
        octets = np.frombuffer(packed, np.uint8).reshape(len(sets), size)
        lanes = np.array([*map(lowest_lane, self.classes), width])
        bits: Array = octets[:, lanes >> 3] & (1 << (lanes & 7)).astype(np.uint8)
        return bits.astype(bool)


class Cover:
    """Which spots some cells of a grid take up. A spot is a column at an instant.

    Only spots that can overflow count, at the peaks of each column's own load, and any that are
    ``kept``. In order of column and then time, those of one cell are a range.
    """

    def __init__(self, grid: Grid, rows: Array, columns: Array, kept: Array | None = None) -> None:
        stride = grid.instants + 1
        size, base = stride * len(grid.capacity), columns * stride
        # A cell that wraps is its whole column, less the range from its end to its start.
        self._wrapping = np.flatnonzero(grid.wraps[rows])
        starts = np.concatenate([base + grid.first[rows], base[self._wrapping]])
        ends = np.concatenate([base + grid.last[rows], base[self._wrapping] + grid.instants])
        started = np.bincount(starts, minlength=size).cumsum()
        ending = np.bincount(ends, minlength=size)
        before_ends = np.flatnonzero(ending) - 1
        peaks = before_ends[np.diff(started[before_ends], prepend=0) > 0]
        crowds = started - ending.cumsum()
        counted = np.zeros(size, bool) if kept is None else kept.copy()
        counted[peaks[crowds[peaks] > grid.capacity[peaks // stride]]] = True
        self.spots = np.flatnonzero(counted)
        self.capacity = grid.capacity[self.spots // stride].astype(float)
        self.crowds = crowds[self.spots]
        earlier = counted.cumsum() - counted
        self.starts, self.ends = earlier[starts], earlier[ends]
        self._running = np.zeros(len(self.spots) + 1)

    def sums(self, by_spot: Array) -> Array:
        """For each cell, the sum over its spots."""
        by_spot.cumsum(out=self._running[1:])
        sums: Array = self._running[self.ends] - self._running[self.starts]
        if wrapping := len(self._wrapping):
            sums[self._wrapping] += sums[-wrapping:]
            return sums[:-wrapping]
        return sums

    def loads(self, by_cell: Array) -> Array:
        """For each spot, the sum over the cells that take it up."""
        if len(self._wrapping):
            by_cell = np.concatenate([by_cell, by_cell[self._wrapping]])
        size = len(self._running)
        changes = np.bincount(self.starts, by_cell, size) - np.bincount(self.ends, by_cell, size)
        return changes[:-1].cumsum()

    def cells_by_spot(self) -> list[Array]:
        count = len(self.starts) - len(self._wrapping)
        starts, ends = self.starts.copy(), self.ends.copy()
        ends[self._wrapping], ends[count:] = self.ends[count:], self.ends[self._wrapping]
        lengths = ends - starts
        cells = np.concatenate([np.arange(count), self._wrapping]).repeat(lengths)
        spots = np.arange(len(cells)) + (ends - lengths.cumsum()).repeat(lengths)
        return np.split(cells[spots.argsort(kind="stable")], self.crowds.cumsum())[:-1]


def _peaks(spans: Pieces) -> list[Key]:
    """The starts that are followed by an end before the next start."""
    starts = sorted({start for start, _ in spans})
    return [starts[at - 1] for at in sorted({bisect_left(starts, end) for _, end in spans})]


def classes_for(
    entries: Sequence[Entry], usable: Sequence[int], width: int, goal: Goal
) -> list[int]:
    """The largest sets of lanes that are all the same to each of these entries."""
    homes = {1 << entry.lane for entry in entries if goal.leaving(entry)}
    others = (1 << width) - 1 - sum(homes)
    tiers = (lanes for ranked in dict.fromkeys(map(goal.rises, entries)) for _, lanes in ranked)
    shared = lane_classes(others, [lanes & others for lanes in (*usable, *tiers)]) if others else []
    return sorted([*homes, *shared], key=lowest_lane)
