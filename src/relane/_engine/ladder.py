"""The rungs in their order. A request stops at the first that settles it."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from .classes.choice import choose_classes
from .classes.plan import plan_within
from .costs import cost_in, costed
from .entry import NOWHERE, Entry
from .exchange import sure_repair
from .full import full
from .index.board import Board
from .limits import Limits
from .outcome import Outcome, Repair, Restricted, TooManyMoves
from .placement import any_free_lane, free_lane
from .reach import within_reach
from .search.bracket import Bracket
from .search.fewest import THOROUGH, glance, persist
from .search.one_move import try_one_move
from .solver.blame import overloaded, refuted
from .solver.widening import explain, solve
from .solver.window import windows


def place(board: Board, entry: Entry, limits: Limits, effort: int = THOROUGH) -> Outcome:
    """Find room for one entry that is not on the board, and leave the board as it was.

    An entry that has a lane pays its own cost to leave it, and keeps it on a tie.
    """
    home = entry.lane
    if _fits_at_home(board, entry):
        return Repair({entry: home}, 0)
    lane = free_lane(board, entry)
    if lane != NOWHERE and home == NOWHERE:
        cost = cost_in(entry, lane)
        return Repair({entry: lane}, cost, cost)
    if lane == NOWHERE and (refusal := full(board, entry)):
        return refusal
    if not entry.allowed & board.all_lanes:
        return Restricted([entry])
    outcome = repair(board, [entry], limits, None, effort)
    if isinstance(outcome, Repair) and NOWHERE != home != outcome.lanes[entry]:
        return _staying(board, entry, limits, outcome, effort)
    return outcome


def repair(
    board: Board, pending: Sequence[Entry], limits: Limits, known: Repair | None, effort: int
) -> Outcome:
    """The rungs after the load has admitted the entries. ``known`` is a plan to beat."""
    climb = _Climb(board, Bracket(board, pending, limits), effort)
    climb.offer(known)
    outcome = climb.search() or climb.conclude()
    if isinstance(outcome, TooManyMoves) and climb.any_plan is None:
        # Where no number of moves would do, that is the better reason to give.
        unlimited = repair(board, pending, Limits(limits.time), None, effort // 10)
        if isinstance(unlimited, Restricted):
            return unlimited
    return outcome


class _Climb:
    """One question's way up the ladder. Some rungs serve only a request that comes alone."""

    def __init__(self, board: Board, bracket: Bracket, effort: int) -> None:
        self.board = board
        self.bracket = bracket
        self.effort = effort
        self.limits = bracket.limits
        self.request = bracket.pending[0] if len(bracket.pending) == 1 else None
        self.any_plan: Repair | None = None  # shows that there is room, even with too many moves
        self.classes: dict[Entry, int] = {}

    def offer(self, plan: Repair | None) -> None:
        self.bracket.offer(plan)
        self.any_plan = self.any_plan or plan

    def search(self) -> Restricted | None:
        """Close the bracket as far as the budgets of work go, or come upon a refusal."""
        board, bracket, request = self.board, self.bracket, self.request
        lanes_differ = bool(bracket.rises or board.groups.pools)
        if request:
            self._try_the_simplest(request)
            if lanes_differ and not self._done() and (refusal := self._choose_classes(request)):
                return refusal
        if not self._done():
            glance(board, bracket)
        if request and not self._done():
            self._make_sure(request)
        if self._in_doubt():
            if refusal := refuted(next(windows(board, bracket.pending)), self.limits):
                return refusal
            # Without pools, classes come from allowed lanes, and are worth finding only now.
            if request and not lanes_differ and not board.all_alike and not bracket.settled:
                if refusal := self._choose_classes(request):
                    return refusal
                self._make_sure(request)
        if not self._done():
            persist(board, bracket, self.effort)
        if request and not self._done() and not bracket.settled:
            from .recolor import recolor_repair  # the paper's code loads only when it is needed

            self.offer(recolor_repair(within_reach(board, [request], bracket.most_rise), request))
        return None

    def conclude(self) -> Outcome:
        """The best plan, or the reason why there is none. The solver gets what is still open."""
        bracket, limits = self.bracket, self.limits
        if bracket.best and (bracket.settled or limits.verdict_only or not limits.prove):
            return bracket.best._replace(lower_bound=bracket.lower_bound)
        if not bracket.settled:
            return solve(self.board, bracket)
        if limits.max_moves is not None:
            return TooManyMoves(limits.max_moves)
        return explain(self.board, bracket.pending, limits)

    def _done(self) -> bool:
        if self.bracket.best and (self.bracket.settled or self.limits.verdict_only):
            return True
        return self.limits.past_deadline()

    def _in_doubt(self) -> bool:
        """Whether it is still open if there is room at all."""
        return not (self.bracket.best or self.any_plan or self._done())

    def _try_the_simplest(self, request: Entry) -> None:
        """Offer the best free lane, after which any better plan must lift an entry."""
        board, bracket = self.board, self.bracket
        lane = request.lane if _fits_at_home(board, request) else any_free_lane(board, request)
        if lane != NOWHERE:
            self.offer(costed({request: lane}))
        bracket.raise_floor(bracket.forced_rise + bracket.least_lift)
        if request.lane == NOWHERE and self.limits.max_moves != 0 and not self._done():
            try_one_move(board, bracket, request)

    def _choose_classes(self, request: Entry) -> Restricted | None:
        bracket = self.bracket
        most_rise = bracket.most_rise if bracket.best else inf
        choice = choose_classes(self.board, request, self.limits, most_rise)
        if choice.rise == inf and not bracket.best:
            return overloaded(self.board, request, choice.span, self.limits)
        bracket.force_rise(int(min(choice.rise, most_rise + 1)))
        bracket.raise_floor(bracket.forced_rise + bracket.least_lift)
        self.classes = choice.lanes
        return None

    def _make_sure(self, request: Entry) -> None:
        """Get some plan where one is sure to exist, and one that has no needless rise."""
        if self.classes:
            plan = plan_within(self.board, self.classes, self.limits)
            self.offer(plan)
            if plan:
                return
        if self.any_plan is None or self.bracket.rises:
            self.offer(sure_repair(self.board, request, self.limits))


def _fits_at_home(board: Board, entry: Entry) -> bool:
    return entry.lane != NOWHERE and bool(board.free_lanes(entry) >> entry.lane & 1)


def _staying(board: Board, entry: Entry, limits: Limits, leaving: Repair, effort: int) -> Repair:
    """A plan that keeps the entry's lane and costs no more than ``leaving``, or else that one."""
    stayer = entry.copy()
    stayer.allowed &= 1 << entry.lane
    bracket = Bracket(board, [stayer], limits)
    if not bracket.weighs_cost or not stayer.allowed:
        return leaving  # with stand-ins, this is one step of many, and a later one may undo it
    bracket.floor = leaving.lower_bound
    bracket.want_at_most(leaving.cost)
    _Climb(board, bracket, effort).search()
    if bracket.best is None:
        return leaving
    lanes = {entry if key is stayer else key: lane for key, lane in bracket.best.lanes.items()}
    return Repair(lanes, bracket.best.cost, leaving.lower_bound)
