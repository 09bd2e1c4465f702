"""Which regions of a long board get a grid: those around the entries that cost something.

Where a region's plan and bound do not meet, and its border may be why, it is widened.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, inf
from typing import TYPE_CHECKING

from ..._base.spans import Span, merged
from ..._base.times import Key, exact
from ..entry import NOWHERE, Entry, original
from ..limits import Limits
from ..load import clusters, hull
from ..outcome import Refusal
from .goal import ANY_PLAN, MOST_CELLS, Effort, Goal
from .region import Region, is_held

if TYPE_CHECKING:  # NumPy loads only when a grid is needed
    from .board_draft import BoardDraft
    from .grid import Grid

_MARGIN = 8  # usual lengths, on each side
_WIDENING = 4  # the factor by which a margin grows
_QUICK_BOUND = 20_000  # entries, whose plain bound is still worth having past the deadline


class Regions:
    def __init__(self, draft: BoardDraft) -> None:
        self._draft = draft
        # The bound and the total that each region was left with, so as not to try it twice.
        self._tried: dict[tuple[str, frozenset[Entry]], tuple[float, float]] = {}

    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        charged = [e for e, lane in self._draft.changes.items() if goal.charge(e, lane)]
        too_late = self._draft.size > _QUICK_BOUND and limits.past_deadline()
        if too_late or not (charged or absent):
            return
        trouble, margin = {*charged, *absent}, _MARGIN * self._usual_length()
        spans = _widened(((entry.start, entry.end) for entry in trouble), margin)
        best: float = 0
        widened = False
        while True:
            groups = [g for g in self._groups(spans, absent, goal) if not trouble.isdisjoint(g)]
            regions = [Region(self._draft, group, goal) for group in groups]
            for bound in self._improve_each(regions, goal, limits, effort):
                yield (best := max(best, bound))
            unsure = [each for each in regions if each.bordered and each.bound < each.total()]
            proving = limits.prove and not limits.time.used_up
            if not unsure or best == inf or (widened and not proving) or limits.past_deadline():
                return
            margin, widened = margin * _WIDENING, True
            spans += _widened((hull(region.entries) for region in unsure), margin)

    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        """Look for any plan, or for the proof that there is none, in ever wider regions."""
        draft, margin = self._draft, self._usual_length()
        while not limits.past_deadline():
            groups = self._groups(_widened([(entry.start, entry.end)], margin), [entry], ANY_PLAN)
            (group,) = [group for group in groups if entry in group]
            if len(group) * draft.width > MOST_CELLS:
                break
            region = Region(draft, group, ANY_PLAN)
            brief = effort._replace(stages=1, verdict=False)
            for _ in region.improve(limits, brief if region.bordered else effort):
                if draft.lane_of(entry) != NOWHERE:
                    return None
            if region.bound == inf:
                return region.blame(entry)
            if not region.bordered:
                break
            margin *= _WIDENING
        return limits.unanswered()

    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        board = self._draft.board
        if (board.size + len(absent)) * board.width > MOST_CELLS:
            return None
        groups = clusters([*self._movable(-inf, inf, goal), *absent])
        return [Region(self._draft, group, goal).grid() for group in groups]

    def _improve_each(
        self, regions: Sequence[Region], goal: Goal, limits: Limits, effort: Effort
    ) -> Iterator[float]:
        """Yields the sum of their bounds. They share the effort by their sizes."""
        tried = {} if goal.losses else self._tried
        untried = {}
        for region in regions:
            key = goal.measure, frozenset([*region.entries, *region.held])
            region.bound, reached = tried.get(key, (region.bound, region.bound))
            if region.total() > reached:
                untried[key] = region
        size = sum(len(region.entries) for region in untried.values())
        yield (bound := sum(region.bound for region in regions))
        for key, region in untried.items():
            if bound == inf or limits.past_deadline():
                return
            others, share = bound - region.bound, effort.share * len(region.entries) / size
            for _ in region.improve(limits, effort._replace(share=share)):
                yield (bound := others + region.bound)
            if (total := region.total()) < inf:
                tried[key] = region.bound, total

    def _groups(self, spans: list[Span], absent: Sequence[Entry], goal: Goal) -> list[list[Entry]]:
        """The entries that can move and meet these spans, grouped by their overlaps."""
        near = dict.fromkeys(e for span in merged(spans) for e in self._movable(*span, goal))
        if 2 * len(near) > self._draft.board.size:  # a border would cost more than it saves
            near = dict.fromkeys(self._movable(-inf, inf, goal))
        return clusters([*near, *(entry for entry in absent if entry not in near)])

    def _movable(self, start: Key, end: Key, goal: Goal) -> list[Entry]:
        met = self._draft.board.overlapping(start, end)
        return [original(entry) for entry in met if not is_held(self._draft, entry, goal)]

    def _usual_length(self) -> Key:
        board = self._draft.board
        length = max(map(board.usual_length, range(board.width)), default=1)
        return ceil(length) if length > 1 else exact(length)


def _widened(spans: Iterable[Span], margin: Key) -> list[Span]:
    return [(exact(start) - margin, exact(end) + margin) for start, end in spans]
