"""Place many entries one after another, counting only the net moves of those already there."""

from __future__ import annotations

from ..entry import NOWHERE, Entry, StandIn
from ..exchange import sure_repair
from ..full import full
from ..index.board import Board
from ..ladder import place
from ..limits import Limits, SolverTime
from ..outcome import Full, Refusal, Repair, Restricted, TooManyMoves
from ..placement import free_lane
from ..search.bracket import Bracket
from ..search.deepening import Search
from ..search.fewest import GLANCE

_EFFORT = 10 * GLANCE  # no single step is proved best for the whole, so none gets the full budget


class Seating:
    """Changes the board: each entry placed or moved is replaced by a stand-in that costs nothing.

    The entries themselves keep the lanes that they came with.
    """

    def __init__(self, board: Board, limits: Limits) -> None:
        self._board = board
        self._rules = limits._replace(prove=False)
        self._originals: dict[Entry, Entry] = {}  # by stand-in
        self._stayed: list[Entry] = []
        self._moves = 0

    def renew(self, time: SolverTime) -> None:
        self._rules = self._rules._replace(time=time)

    def seat(self, entry: Entry) -> Refusal | None:
        board, limits = self._board, self._rules
        if entry.lane == NOWHERE:
            lane = free_lane(board, entry)
            if lane != NOWHERE:
                board.put(self._stand_in(entry), lane)
                return None
            if self._originals and not full(board, entry) and (plan := self._for_free(entry)):
                self._carry_out(plan)
                return None
        if limits.max_moves is not None:
            limits = limits._replace(max_moves=limits.max_moves - self._moves)
        outcome = place(board, entry, limits, _EFFORT)
        if isinstance(outcome, Repair):
            self._carry_out(outcome)
            return None
        if isinstance(outcome, Full | Restricted):
            blockers = [self._originals.get(blocker, blocker) for blocker in outcome.blockers]
            return outcome._replace(blockers=blockers)
        if isinstance(outcome, TooManyMoves) and self._rules.max_moves is not None:
            return TooManyMoves(self._rules.max_moves)
        return outcome

    def finish(self) -> dict[Entry, int]:
        """Send home whatever can go there for free, and give the lanes of all that changed."""
        board = self._board
        for stand_in, entry in list(self._originals.items()):
            if NOWHERE != entry.lane != stand_in.lane and entry.allowed >> entry.lane & 1:
                board.lift(stand_in)
                homing = Entry(entry.id, entry.start, entry.end, allowed=1 << entry.lane)
                plan = self._for_free(homing)
                if plan is None:
                    board.put(stand_in, stand_in.lane)
                else:
                    del plan.lanes[homing], self._originals[stand_in]
                    board.rearrange({**plan.lanes, entry: entry.lane})
                    self._stayed.append(entry)
        lanes = {entry: entry.lane for entry in self._stayed}
        return lanes | {entry: stand_in.lane for stand_in, entry in self._originals.items()}

    def _for_free(self, entry: Entry) -> Repair | None:
        """A plan that moves stand-ins only."""
        bracket = Bracket(self._board, [entry], self._rules._replace(max_moves=0))
        search = Search(self._board, bracket)
        search.run(GLANCE // 4)
        if bracket.best is None and not bracket.settled:
            bracket.offer(sure_repair(self._board, entry))
        if bracket.best is None:
            search.run(2 * GLANCE)
        return bracket.best

    def _carry_out(self, plan: Repair) -> None:
        lanes = {}
        for entry, lane in plan.lanes.items():
            if entry.stands_in:
                lanes[entry] = lane
            elif entry.lane == lane:
                lanes[entry] = lane
                self._stayed.append(entry)
            else:
                self._moves += entry.lane != NOWHERE
                if self._board.holds(entry):
                    self._board.lift(entry)
                lanes[self._stand_in(entry)] = lane
        self._board.rearrange(lanes)

    def _stand_in(self, entry: Entry) -> Entry:
        stand_in = StandIn(entry)
        self._originals[stand_in] = entry
        return stand_in
