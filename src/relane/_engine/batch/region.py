"""A region: the entries of a board over some span of time, cut out for a grid.

The entries next to a region are its border. With the border held in place, a grid of the region
gives a plan. With the border dropped it gives a bound, and the bounds of regions that share no
entry add up.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, inf
from typing import TYPE_CHECKING

from ..entry import NOWHERE, Entry, distance, original
from ..index.occupancy import Occupancy
from ..limits import Limits
from ..load import hull
from ..outcome import Restricted
from .clashes import plain_bound
from .goal import MOST_CELLS, Effort, Goal

if TYPE_CHECKING:  # NumPy loads only when a grid is needed
    from .board_draft import BoardDraft
    from .grid import Grid

_BOUND_STAGES = 3  # for a grid that gives no plan, as its border is dropped
_WORTHWHILE = 20  # a portion must shed more than one part in this many of its charges


def is_held(draft: BoardDraft, standing: Entry, goal: Goal) -> bool:
    """Whether an entry on the board is fixed, or as good as: it has one lane, at no charge."""
    if standing.allowed & standing.allowed - 1:
        return draft.board.is_fixed(standing)
    entry = original(standing)
    costless = entry not in goal.losses and not goal.charge(entry, standing.lane)
    return costless or draft.board.is_fixed(standing)


class Region:
    """``entries`` may all change lane, and are in order of start."""

    def __init__(self, draft: BoardDraft, entries: Sequence[Entry], goal: Goal) -> None:
        self.entries, self._draft, self._goal = entries, draft, goal
        inside = set(entries)
        around = [e for e in draft.board.overlapping(*hull(entries)) if original(e) not in inside]
        held = [entry for entry in around if is_held(draft, entry, goal)]
        self.held = list(map(original, held))
        self._usable = self._clear_of(held)
        self._clear = self._usable if len(around) == len(held) else self._clear_of(around)
        self.bordered = self._clear != self._usable
        self.bound: float = 0 if goal.losses else plain_bound(entries, self._usable, goal)

    def total(self) -> float:
        """The charges as the draft stands. They are infinite while an entry is missing."""
        lanes, goal = list(map(self._draft.lane_of, self.entries)), self._goal
        pairs = zip(self.entries, lanes, strict=True)
        if any(lane == NOWHERE and entry not in goal.losses for entry, lane in pairs):
            return inf
        return sum(map(goal.charge, self.entries, lanes))

    def grid(self, with_border: bool = False) -> Grid:
        from .grid import Grid

        pieces = [[(entry.start, entry.end)] for entry in self.entries]
        usable = self._clear if with_border else self._usable
        return Grid(self.entries, pieces, usable, self._draft.width, self._goal)

    def improve(self, limits: Limits, effort: Effort) -> Iterator[None]:
        """Better the draft and ``bound``, and pause after each gain."""
        count = self._grids_needed()
        if count == 1:
            yield from self._improve_whole(limits, effort)
            return
        length = ceil(len(self.entries) / count)
        earlier: float = 0
        for first in range(0, len(self.entries), length):
            if limits.past_deadline():
                return
            portion = Region(self._draft, self.entries[first : first + length], self._goal)
            before = portion.total()
            for _ in portion._improve_whole(limits, effort._replace(share=effort.share / count)):
                yield
            earlier += portion.bound
            self.bound = max(self.bound, earlier)
            yield
            after = portion.total()
            if portion.bound < after < inf and before <= after + after // _WORTHWHILE:
                return  # the other portions would take as long, and are no likelier to gain

    def blame(self, entry: Entry) -> Restricted:
        """Where there is no plan: all the restrictions, the nearest to this entry first."""
        all_lanes = self._draft.board.all_lanes
        restricted = [other for other in self.entries if all_lanes & ~other.allowed]
        return Restricted(sorted(restricted + self.held, key=lambda other: distance(other, entry)))

    def _improve_whole(self, limits: Limits, effort: Effort) -> Iterator[None]:
        from .grid_search import improve_draft

        if self.bordered and self._is_open(limits):
            with_border = self.bound
            for found in improve_draft(self._draft, self.grid(True), limits, effort, self.bound):
                with_border = found
                yield
            if with_border == self.bound:  # without the border, the bound would be no higher
                return
            effort = effort._replace(plans=False, stages=min(effort.stages, _BOUND_STAGES))
        if self._is_open(limits):
            for found in improve_draft(self._draft, self.grid(), limits, effort, self.bound):
                self.bound = found
                yield

    def _is_open(self, limits: Limits) -> bool:
        return self.bound < self.total() and not limits.past_deadline()

    def _grids_needed(self) -> int:
        count, width = len(self.entries), self._draft.width
        if count * width <= MOST_CELLS:
            return 1
        from .grid import classes_for

        if count * len(classes_for(self.entries, self._clear, width, self._goal)) <= MOST_CELLS:
            return 1
        return min(ceil(count * width / MOST_CELLS), count)

    def _clear_of(self, others: Sequence[Entry]) -> list[int]:
        all_lanes, occupancy = self._draft.board.all_lanes, Occupancy(others)
        return [e.allowed & all_lanes & ~occupancy.busy(e.start, e.end) for e in self.entries]
