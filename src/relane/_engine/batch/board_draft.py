"""A draft on a board. An entry that is not in its own lane has a stand-in there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from typing import TYPE_CHECKING

from ..classes.choice import choose_classes
from ..classes.plan import plan_within
from ..costs import first_tier, move_cost, rises
from ..entry import NOWHERE, Entry, StandIn, lanes_in, original
from ..exchange import sure_repair
from ..full import full
from ..index.board import Board
from ..index.track import Track
from ..limits import Limits
from ..outcome import Full, Refusal, Repair, Restricted
from ..placement import any_free_lane
from ..search.bracket import Bracket
from ..search.deepening import Search
from ..search.fewest import GLANCE
from ..solver.blame import overloaded, refuted
from ..solver.window import windows
from .clashes import must_leave
from .draft import Draft
from .goal import COST, Effort, Goal
from .overloads import overloads
from .regions import Regions

if TYPE_CHECKING:
    from .grid import Grid

_MANY_HITS = 5  # entries in one lane, too many for the search for single requests
_MOST_REFUTED = 5_000  # entries; the refuter takes memory by their square
_WELL_EXPLAINED = 10  # refusals; the blockers of later ones are not cut down, which is slow


def hits_many(board: Board, entry: Entry) -> bool:
    """Whether an entry, such as a closure, displaces a whole group from any lane."""
    tracks = (board.tracks[lane] for lane in lanes_in(board.all_lanes & entry.allowed))
    return all(len(track.overlapping(entry.start, entry.end)) >= _MANY_HITS for track in tracks)


class BoardDraft(Draft):
    def __init__(self, board: Board) -> None:
        super().__init__(board.width)
        self.board = board
        self._fixed: Sequence[Entry] = ()
        self._stand_ins: dict[Entry, StandIn] = {}
        self._regions = Regions(self)
        self._explained = 0

    @property
    def size(self) -> int:
        return self.board.size

    def hold(self, fixed: Sequence[Entry]) -> dict[Entry, Refusal]:
        refusals: dict[Entry, Refusal] = {}
        tracks: dict[int, Track] = {}
        for entry in fixed:
            track = tracks.get(entry.lane) or tracks.setdefault(entry.lane, Track())
            if blockers := track.overlapping(entry.start, entry.end):
                refusals[entry] = Restricted(blockers)
            else:
                track.insert(entry)
        self._fixed = [entry for entry in fixed if entry not in refusals]
        self._build(self._fixed)
        return refusals

    def keep_lanes(self, entries: Sequence[Entry]) -> list[Entry]:
        tracks, able = self.board.tracks, set()
        for entry in entries:
            clear = tracks[entry.lane].first_after(entry.start).start >= entry.end
            if clear and entry.allowed >> entry.lane & 1:
                able.add(entry)
        able.difference_update(must_leave(filter(able.__contains__, entries), COST))
        if able:
            self._build([*self._fixed, *filter(able.__contains__, entries)])
        return [entry for entry in entries if entry not in able]

    def overloads(self, ranked: Sequence[Entry]) -> dict[Entry, Full]:
        return overloads(self.board, ranked)

    def lane_of(self, entry: Entry) -> int:
        if entry in self._stand_ins:
            return self._stand_ins[entry].lane
        return entry.lane if self.board.holds(entry) else NOWHERE

    def free_lanes(self, entry: Entry) -> int:
        return self.board.free_lanes(entry)

    def best_lane(self, entry: Entry, lanes: int) -> int:
        if not lanes & lanes - 1:
            return (lanes & self.free_lanes(entry)).bit_length() - 1
        if lanes != entry.allowed:
            entry = entry.copy()
            entry.allowed = lanes
        return any_free_lane(self.board, entry)

    def full(self, entry: Entry) -> Full | None:
        found = full(self.board, entry)
        return found and found._replace(blockers=list(map(original, found.blockers)))

    def make_room(self, entry: Entry, limits: Limits) -> bool:
        if hits_many(self.board, entry) and self._clear_a_lane(entry, limits):
            return True
        return not limits.past_deadline() and self._repair(entry, limits)

    def refute(self, entry: Entry, limits: Limits) -> Refusal | None:
        brief = limits.verdict_only or self._explained >= _WELL_EXPLAINED
        window = next(windows(self.board, [entry]))
        if len(window.entries) > _MOST_REFUTED:
            return None
        found = refuted(window, limits._replace(verdict_only=brief))
        self._explained += bool(found and not brief)
        return found and Restricted(list(map(original, found.blockers)))

    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        board, plan = self.board, None
        if board.groups.pools:
            choice = choose_classes(board, entry, limits, inf)
            if choice.rise == inf:
                blamed = overloaded(board, entry, choice.span, limits)
                return Restricted(list(map(original, blamed.blockers)))
            plan = plan_within(board, choice.lanes, limits) if choice.lanes else None
        if self._carry_out(plan or self._search(entry, limits, 2 * GLANCE)):
            return None
        return self._regions.force_in(entry, limits, effort)

    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        return self._regions.improve(goal, absent, limits, effort)

    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        return self._regions.whole_grids(goal, absent)

    def _build(self, entries: Sequence[Entry]) -> None:
        self.board = Board(self.width, entries, self.board.frozen_before, self.board.groups)

    def _repair(self, entry: Entry, limits: Limits) -> bool:
        plan = self._search(entry, limits, GLANCE // 4) or sure_repair(self.board, entry, limits)
        return self._carry_out(plan)

    def _clear_a_lane(self, entry: Entry, limits: Limits) -> bool:
        """Give a long entry the lane that is cheapest to clear, and place its entries anew."""
        board = self.board
        lanes = first_tier(rises(entry), board.all_lanes)[1]
        hits = {at: board.tracks[at].overlapping(entry.start, entry.end) for at in lanes_in(lanes)}
        tolls = {
            lane: sum(map(move_cost, met))
            for lane, met in hits.items()
            if not any(map(board.is_fixed, met))
        }
        if not tolls or self.full(entry):
            return False
        lane, mark = min(tolls, key=tolls.__getitem__), self.mark()
        displaced = list(map(original, hits[lane]))
        self.assign(dict.fromkeys(displaced, NOWHERE))
        board.put(wall := Entry(None, entry.start, entry.end, pinned=True), lane)
        done = all(
            not limits.past_deadline() and (self.seat(other) or self._repair(other, limits))
            for other in displaced
        )
        board.lift(wall)
        if done:
            self.assign({entry: lane})
        else:
            self.undo(mark)
        return done

    def _search(self, entry: Entry, limits: Limits, work: int) -> Repair | None:
        if hits_many(self.board, entry):
            return None
        bracket = Bracket(self.board, [entry], limits._replace(max_moves=None))
        Search(self.board, bracket).run(work)
        return bracket.best

    def _carry_out(self, plan: Repair | None) -> bool:
        if plan is not None:
            self.assign({original(entry): lane for entry, lane in plan.lanes.items()})
        return plan is not None

    def _put(self, entry: Entry, lane: int) -> None:
        if lane != entry.lane:
            self._stand_ins[entry] = stand_in = StandIn(entry)
            entry = stand_in
        self.board.put(entry, lane)

    def _lift(self, entry: Entry) -> None:
        self.board.lift(self._stand_ins.pop(entry, entry))
