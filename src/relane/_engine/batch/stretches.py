"""Improve a long board a stretch of time at a time, around the entries that cost something.

The entries next to a stretch are its border. With the border held in place, a grid of the stretch
gives a plan. With the border dropped it gives a bound, and the bounds of stretches that share no
entry add up. Where the two do not meet, the stretch is widened.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, inf
from typing import TYPE_CHECKING, NamedTuple

from ..._base.times import Key, exact
from ..entry import NOWHERE, Entry, StandIn
from ..index.occupancy import Occupancy
from ..limits import Limits
from ..load import clusters, hull
from ..outcome import Refusal, Restricted
from .clashes import plain_bound
from .goal import ANY_PLAN, MOST_CELLS, Effort, Goal

if TYPE_CHECKING:  # NumPy loads only when a grid is needed
    from .board_draft import BoardDraft
    from .grid import Grid

_MARGIN = 8  # usual lengths, on each side
_WIDENING = 4


def original(entry: Entry) -> Entry:
    return entry.original if isinstance(entry, StandIn) else entry


class _Span(NamedTuple):
    start: Key
    end: Key
    margin: Key


class _Stretch:
    """Entries that may all change lane, in order of start, and what stands around them."""

    def __init__(self, draft: BoardDraft, entries: Sequence[Entry], goal: Goal) -> None:
        self.entries, self._draft, self._goal = entries, draft, goal
        inside = set(entries)
        around = [e for e in draft.board.overlapping(*hull(entries)) if original(e) not in inside]
        self.fixed = [entry for entry in around if _is_held(draft, entry, goal)]
        self.usable = self._clear_of(self.fixed)
        self.clear = self.usable if len(around) == len(self.fixed) else self._clear_of(around)

    @property
    def bordered(self) -> bool:
        return self.clear != self.usable

    def total(self) -> float:
        """The charges as the draft stands. They are infinite while an entry is missing."""
        lanes, goal = list(map(self._draft.lane_of, self.entries)), self._goal
        pairs = zip(self.entries, lanes, strict=True)
        if any(lane == NOWHERE and entry not in goal.losses for entry, lane in pairs):
            return inf
        return sum(map(goal.charge, self.entries, lanes))

    def columns(self) -> int:
        from .grid import classes_for

        return len(classes_for(self.entries, self.clear, self._draft.width, self._goal))

    def grid(self, usable: Sequence[int]) -> Grid:
        from .grid import Grid

        pieces = [[(entry.start, entry.end)] for entry in self.entries]
        return Grid(self.entries, pieces, usable, self._draft.width, self._goal)

    def improve(self, limits: Limits, effort: Effort) -> Iterator[float]:
        """Yields the bound after each gain."""
        from .grid_search import improve_draft

        for bound in improve_draft(self._draft, self.grid(self.clear), limits, effort):
            yield 0 if self.bordered else bound
        if self.bordered:
            unbordered = self.grid(self.usable)
            yield from improve_draft(self._draft, unbordered, limits, effort._replace(plans=False))

    def _clear_of(self, others: Sequence[Entry]) -> list[int]:
        all_lanes, occupancy = self._draft.board.all_lanes, Occupancy(others)
        return [e.allowed & all_lanes & ~occupancy.busy(e.start, e.end) for e in self.entries]


class Stretches:
    def __init__(self, draft: BoardDraft) -> None:
        self._draft = draft
        # The bound and the charges that each stretch was left with, so as not to try it twice.
        self._tried: dict[tuple[str, frozenset[Entry]], tuple[float, float]] = {}

    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        charged = [e for e, lane in self._draft.changes.items() if goal.charge(e, lane)]
        trouble, margin = {*charged, *absent}, _MARGIN * self._usual_length()
        spans = [_Span(exact(e.start), exact(e.end), margin) for e in [*charged, *absent]]
        tried = {} if goal.losses else self._tried
        best: float = 0
        for last_pass in _passes(limits):
            groups = [g for g in self._groups(spans, absent, goal) if not trouble.isdisjoint(g)]
            stretches = [_Stretch(self._draft, group, goal) for group in groups]
            keys = [
                (goal.measure, frozenset([*s.entries, *map(original, s.fixed)])) for s in stretches
            ]
            bounds = [
                tried[key][0] if key in tried else _first_bound(stretch, goal)
                for key, stretch in zip(keys, stretches, strict=True)
            ]
            yield (best := max(best, sum(bounds)))
            size, wider = sum(map(len, groups)), []
            for number, (key, stretch) in enumerate(zip(keys, stretches, strict=True)):
                total = stretch.total()
                if bounds[number] >= total or (key in tried and tried[key][1] <= total < inf):
                    continue
                if best == inf or limits.past_deadline():
                    return
                others = sum(bounds) - bounds[number]
                for bound in self._improve_group(stretch.entries, goal, limits, effort, size):
                    bounds[number] = max(bounds[number], bound)
                    yield (best := max(best, others + bounds[number]))
                    if bounds[number] >= stretch.total():
                        break
                tried[key] = bounds[number], stretch.total()
                if stretch.bordered and bounds[number] < stretch.total():
                    wider.append(hull(stretch.entries))
            if last_pass or not wider:
                return
            margin *= _WIDENING
            spans += [_Span(exact(start), exact(end), margin) for start, end in wider]

    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        """Look for any plan, or for the proof that there is none, in ever wider stretches."""
        draft, margin = self._draft, self._usual_length()
        while not limits.past_deadline():
            spans = [_Span(exact(entry.start), exact(entry.end), margin)]
            (group,) = [each for each in self._groups(spans, [entry], ANY_PLAN) if entry in each]
            if len(group) * draft.width > MOST_CELLS:
                break
            stretch = _Stretch(draft, group, ANY_PLAN)
            quick = effort._replace(stages=1, verdict=False)
            for bound in stretch.improve(limits, quick if stretch.bordered else effort):
                if bound == inf:
                    return self._blame(entry, stretch)
                if draft.lane_of(entry) != NOWHERE:
                    return None
            if not stretch.bordered:
                break
            margin *= _WIDENING
        return limits.unanswered()

    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        board = self._draft.board
        if (board.size + len(absent)) * board.width > MOST_CELLS:
            return None
        groups = clusters([*self._movable(-inf, inf, goal), *absent])
        stretches = [_Stretch(self._draft, group, goal) for group in groups]
        return [stretch.grid(stretch.usable) for stretch in stretches]

    def _improve_group(
        self, group: Sequence[Entry], goal: Goal, limits: Limits, effort: Effort, size: int
    ) -> Iterator[float]:
        """A group that is too large for one grid is cut up. ``size`` entries share the effort."""
        draft = self._draft
        whole = _Stretch(draft, group, goal)
        cells = len(group) * draft.width
        count = ceil(len(group) * whole.columns() / MOST_CELLS) if cells > MOST_CELLS else 1
        length = ceil(len(group) / count)
        effort = effort._replace(share=effort.share * length / size)
        earlier: float = 0
        for first in range(0, len(group), length):
            piece = whole if count == 1 else _Stretch(draft, group[first : first + length], goal)
            bound = _first_bound(piece, goal) if count > 1 else 0
            if bound < piece.total() and not limits.past_deadline():
                for found in piece.improve(limits, effort):
                    bound = max(bound, found)
                    yield earlier + bound
            earlier += bound
        yield earlier

    def _groups(
        self, spans: Sequence[_Span], absent: Sequence[Entry], goal: Goal
    ) -> list[list[Entry]]:
        """The entries that can move and meet these spans, grouped by their overlaps."""
        merged: list[list[Key]] = []
        for start, end in sorted((s.start - s.margin, s.end + s.margin) for s in spans):
            if merged and start <= merged[-1][1]:
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        near = dict.fromkeys(e for start, end in merged for e in self._movable(start, end, goal))
        if 2 * len(near) > self._draft.board.size:  # a border would cost more than it saves
            near = dict.fromkeys(self._movable(-inf, inf, goal))
        return clusters([*near, *(entry for entry in absent if entry not in near)])

    def _movable(self, start: Key, end: Key, goal: Goal) -> list[Entry]:
        met = self._draft.board.overlapping(start, end)
        return [original(entry) for entry in met if not _is_held(self._draft, entry, goal)]

    def _usual_length(self) -> Key:
        board = self._draft.board
        length = max(map(board.usual_length, range(board.width)), default=1)
        return ceil(length) if length > 1 else exact(length)

    def _blame(self, entry: Entry, stretch: _Stretch) -> Restricted:
        """All restrictions of a stretch that has no plan, the nearest to the entry first."""
        all_lanes = self._draft.board.all_lanes
        blockers = [e for e in stretch.entries if e.allowed & all_lanes != all_lanes]
        blockers += map(original, stretch.fixed)
        start, end = exact(entry.start), exact(entry.end)
        return Restricted(
            sorted(blockers, key=lambda e: max(exact(e.start) - end, start - exact(e.end)))
        )


def _is_held(draft: BoardDraft, standing: Entry, goal: Goal) -> bool:
    """Whether an entry on the board is fixed, or as good as: it has one lane, and that is free."""
    if standing.allowed & standing.allowed - 1:
        return draft.board.is_fixed(standing)
    entry = original(standing)
    costless = entry not in goal.losses and not goal.charge(entry, standing.lane)
    return costless or draft.board.is_fixed(standing)


def _first_bound(stretch: _Stretch, goal: Goal) -> float:
    return 0 if goal.losses else plain_bound(stretch.entries, stretch.usable, goal)


def _passes(limits: Limits) -> Iterator[bool]:
    """Whether each pass is the last. A proof is worth as many as the solver has time for."""
    yield False
    while limits.prove and not limits.time.used_up:
        yield False
    yield True
