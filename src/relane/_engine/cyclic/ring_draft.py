"""A draft for a timetable that repeats."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from typing import TYPE_CHECKING

from ..._base.spans import arc
from ..._base.times import Key, exact
from ..batch.draft import Draft
from ..batch.goal import ANY_PLAN, COST, MOST_CELLS, Effort, Goal
from ..costs import first_tier, rises
from ..entry import NOWHERE, Entry, LaneGroups, lanes_in, lowest_lane
from ..index.occupancy import Occupancy
from ..limits import Limits
from ..outcome import CannotRepeat, Full, Refusal, Restricted
from .colouring import Colouring, colour
from .ring import Ring, pieces

if TYPE_CHECKING:  # NumPy loads only when a grid is needed
    from ..batch.grid import Grid

# Fitting is NP-complete here. This many entries may be recoloured in all, so that the result does
# not depend on the speed of the machine.
_RECOLOURING = 200_000


def colour_entries(entries: Sequence[Entry], period: Key, limits: Limits) -> Colouring:
    length = exact(period)
    arcs = [arc(entry.start, entry.end, length) for entry in entries]
    return colour(arcs, length, limits.past_deadline)


class RingDraft(Draft):
    def __init__(self, width: int, period: Key, groups: LaneGroups) -> None:
        super().__init__(width)
        self._ring = Ring(width, exact(period))
        self._groups = groups
        self._fixed: dict[Entry, None] = {}
        self._recoloured = 0

    @property
    def size(self) -> int:
        return len(self._ring.lanes)

    def hold(self, fixed: Sequence[Entry]) -> dict[Entry, Refusal]:
        refusals: dict[Entry, Refusal] = {}
        for entry in fixed:
            if blockers := self._ring.blockers(entry, entry.lane):
                refusals[entry] = Restricted(blockers)
            else:
                self._ring.put(entry, entry.lane)
                self._fixed[entry] = None
        return refusals

    def keep_lanes(self, entries: Sequence[Entry]) -> list[Entry]:
        for entry in entries:
            if self.free_lanes(entry) >> entry.lane & 1:
                self._ring.put(entry, entry.lane)
        return [entry for entry in entries if entry not in self._ring.lanes]

    def overloads(self, ranked: Sequence[Entry]) -> dict[Entry, Full]:
        return {}  # on a circle the load settles little, so each entry is tried in its turn

    def lane_of(self, entry: Entry) -> int:
        return self._ring.lanes.get(entry, NOWHERE)

    def free_lanes(self, entry: Entry) -> int:
        return self._ring.free_lanes(entry)

    def best_lane(self, entry: Entry, lanes: int) -> int:
        _, free = first_tier(rises(entry), lanes & self.free_lanes(entry))
        return lowest_lane(self._groups.foremost(free))

    def full(self, entry: Entry) -> Full | None:
        return self._ring.full(entry)

    def make_room(self, entry: Entry, limits: Limits) -> bool:
        """Take a lane whose entries can all step aside into free lanes."""
        ring = self._ring
        hits = {
            lane: ring.blockers(entry, lane) for lane in lanes_in(ring.all_lanes & entry.allowed)
        }
        for lane in sorted(hits, key=lambda lane: sum(map(COST.leaving, hits[lane]))):
            if self._fixed.keys().isdisjoint(hits[lane]):
                self.assign({**dict.fromkeys(hits[lane], NOWHERE), entry: lane})
                if all(map(self.seat, hits[lane])):
                    return True
                self.assign({entry: NOWHERE, **dict.fromkeys(hits[lane], lane)})
        return False

    def refute(self, entry: Entry, limits: Limits) -> Refusal | None:
        """Each lane that it may use has a fixed entry in its way."""
        walls = []
        for lane in lanes_in(self._ring.all_lanes & entry.allowed):
            met = [other for other in self._ring.blockers(entry, lane) if other in self._fixed]
            if not met:
                return None
            walls.append(met[0])
        return Restricted([entry] * self._is_restricted(entry) + walls)

    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        needed = self._recolour([entry], limits)
        if needed > self.width:
            return CannotRepeat(needed)
        bound: float = 0
        if self.lane_of(entry) == NOWHERE:
            bound = max(self._search(ANY_PLAN, [entry], limits, effort), default=0)
        if self.lane_of(entry) != NOWHERE:
            return None
        if bound < inf:
            return limits.unanswered()
        blockers = list(filter(self._is_restricted, [entry, *self._ring.lanes]))
        return Restricted(blockers) if blockers else CannotRepeat(self.width + 1)

    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        if absent and not goal.losses and self._recolour(absent, limits) > self.width:
            yield inf
            return
        absent = [entry for entry in absent if self.lane_of(entry) == NOWHERE]
        if absent or any(goal.charge(entry, lane) for entry, lane in self.changes.items()):
            yield from self._search(goal, absent, limits, effort)

    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        from ..batch.grid import Grid

        ring = self._ring
        spans = {e: pieces(e, ring.period) for e in [*ring.lanes, *absent] if e not in self._fixed}
        if len(spans) * self.width > MOST_CELLS:
            return None
        if not spans:
            return []
        held = [(span, e.lane) for e in self._fixed for span in pieces(e, ring.period)]
        occupancy = Occupancy(Entry(None, *span, lane) for span, lane in held)
        entries = sorted(spans, key=spans.__getitem__)
        usable = [entry.allowed & ring.all_lanes for entry in entries]
        for number, entry in enumerate(entries):
            for span in spans[entry]:
                usable[number] &= ~occupancy.busy(*span)
        return [Grid(entries, [spans[e] for e in entries], usable, self.width, goal)]

    def _search(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        from ..batch.grid_search import improve_draft

        for grid in [] if limits.past_deadline() else self.whole_grids(goal, absent) or []:
            yield from improve_draft(self, grid, limits, effort)

    def _recolour(self, absent: Sequence[Entry], limits: Limits) -> int:
        """Take these in too, if a colouring from scratch can. Gives the lanes that they need."""
        if self._recoloured > _RECOLOURING or limits.past_deadline():
            return 0
        entries = [*self._ring.lanes, *absent]
        colours, width, least_width = colour_entries(entries, self._ring.period, limits)
        self._recoloured += len(entries)
        if least_width <= self.width < width:  # a search that ends in doubt has been a long one
            self._recoloured += _RECOLOURING // 4
        if width <= self.width:
            lanes = self._nearest_lanes(dict(zip(entries, colours, strict=True)))
            if all(entry.allowed >> lane & 1 for entry, lane in lanes.items()) and all(
                lanes[entry] == entry.lane for entry in self._fixed
            ):
                self.assign(lanes)
        return least_width

    def _nearest_lanes(self, colours: dict[Entry, int]) -> dict[Entry, int]:
        """Give each colour the lane that most of it came with."""
        votes = Counter[tuple[int, int]]()
        for entry, shade in colours.items():
            votes[shade, entry.lane] += COST.leaving(entry)
        lane_of: dict[int, int] = {}
        unused = dict.fromkeys(range(self.width))
        for (shade, lane), _ in votes.most_common():
            if shade not in lane_of and lane in unused:
                lane_of[shade] = lane
                del unused[lane]
        lane_of.update(zip(sorted(set(colours.values()) - set(lane_of)), unused, strict=False))
        return {entry: lane_of[shade] for entry, shade in colours.items()}

    def _is_restricted(self, entry: Entry) -> bool:
        return entry in self._fixed or bool(self._ring.all_lanes & ~entry.allowed)

    def _put(self, entry: Entry, lane: int) -> None:
        self._ring.put(entry, lane)

    def _lift(self, entry: Entry) -> None:
        self._ring.lift(entry)
