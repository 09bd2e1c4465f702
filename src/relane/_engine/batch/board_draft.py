"""A draft on a board. An entry that is not in its own lane has a stand-in there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..entry import NOWHERE, Entry, StandIn
from ..exchange import sure_repair
from ..full import full
from ..index.board import Board
from ..index.track import Track
from ..limits import Limits
from ..outcome import Full, Refusal, Restricted
from ..placement import any_free_lane
from ..search.bracket import Bracket
from ..search.deepening import Search
from ..search.fewest import GLANCE
from ..solver.blame import refuted
from ..solver.window import windows
from .clashes import must_leave
from .draft import Draft
from .goal import COST, Effort, Goal
from .overloads import overloads
from .stretches import Stretches, original

if TYPE_CHECKING:
    from .grid import Grid


class BoardDraft(Draft):
    def __init__(self, board: Board) -> None:
        super().__init__(board.width)
        self.board = board
        self._fixed: Sequence[Entry] = ()
        self._stand_ins: dict[Entry, StandIn] = {}
        self._stretches = Stretches(self)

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
        plan = sure_repair(self.board, entry, limits)
        if plan is not None:
            self._carry_out(plan.lanes)
        return plan is not None

    def refute(self, entry: Entry, limits: Limits) -> Refusal | None:
        found = refuted(next(windows(self.board, [entry])), limits)
        return found and Restricted(list(map(original, found.blockers)))

    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        bracket = Bracket(self.board, [entry], limits._replace(max_moves=None))
        Search(self.board, bracket).run(2 * GLANCE)
        if bracket.best is None:
            return self._stretches.force_in(entry, limits, effort)
        self._carry_out(bracket.best.lanes)
        return None

    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        return self._stretches.improve(goal, absent, limits, effort)

    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        return self._stretches.whole_grids(goal, absent)

    def _build(self, entries: Sequence[Entry]) -> None:
        self.board = Board(self.width, entries, self.board.frozen_before, self.board.groups)

    def _carry_out(self, lanes: Mapping[Entry, int]) -> None:
        self.assign({original(entry): lane for entry, lane in lanes.items()})

    def _put(self, entry: Entry, lane: int) -> None:
        if lane != entry.lane:
            self._stand_ins[entry] = stand_in = StandIn(entry)
            entry = stand_in
        self.board.put(entry, lane)

    def _lift(self, entry: Entry) -> None:
        self.board.lift(self._stand_ins.pop(entry, entry))
