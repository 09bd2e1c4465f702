"""The rungs in their order. A request stops at the first that settles it."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from .classes.instant import forced_rise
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
from .solver.blame import refuted
from .solver.widening import explain, solve
from .solver.window import windows


def place(board: Board, entry: Entry, limits: Limits, effort: int = THOROUGH) -> Outcome:
    """Find room for one entry that is not on the board, and leave the board as it was.

    An entry that has a lane pays its own cost to leave it, and keeps it on a tie.
    """
    home = entry.lane
    if home != NOWHERE and board.free_lanes(entry) >> home & 1:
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
    """Rungs 3 to 6, for entries that the load admits. ``known`` is a plan to beat."""
    bracket = Bracket(board, pending, limits)
    if len(pending) == 1:
        free = _open_bracket(board, bracket)
        known = known or free
    bracket.offer(known)
    if limits.verdict_only and bracket.best:
        return bracket.best
    glance(board, bracket)
    if bracket.best is None or not bracket.settled:
        if len(pending) == 1 and (known is None or bracket.rises):
            sure = sure_repair(board, pending[0])
            bracket.offer(sure)
            known = known or sure
        if plan := known or bracket.best:
            if limits.verdict_only:
                return plan
        elif refusal := refuted(next(windows(board, pending)), limits):
            return refusal
        persist(board, bracket, effort)
    if not bracket.settled and len(pending) == 1:
        from .recolor import recolor_repair  # the paper's code loads only when it is needed

        bracket.offer(recolor_repair(within_reach(board, pending, bracket.most_rise), pending[0]))

    outcome: Outcome
    if bracket.best is not None and (bracket.settled or not limits.prove):
        return bracket.best._replace(lower_bound=bracket.lower_bound)
    if not bracket.settled:
        outcome = solve(board, bracket)
    elif limits.max_moves is None:
        return explain(board, pending, limits)
    else:
        outcome = TooManyMoves(limits.max_moves)
    if isinstance(outcome, TooManyMoves) and known is None:
        # Where no number of moves would do, that is the better reason to give.
        unlimited = repair(board, pending, Limits(limits.time), None, effort // 10)
        if isinstance(unlimited, Restricted):
            return unlimited
    return outcome


def _open_bracket(board: Board, bracket: Bracket) -> Repair | None:
    """Set the first floor for one request, and give the plan that moves no one else, if any."""
    (request,) = bracket.pending
    if bracket.rises and (rise := forced_rise(board, request)) < inf:
        bracket.force_rise(int(rise))
    bracket.floor += bracket.least_lift
    lane = any_free_lane(board, request)
    if request.lane != NOWHERE and board.free_lanes(request) >> request.lane & 1:
        lane = request.lane
    if lane == NOWHERE:
        return None
    plan = costed({request: lane})
    bracket.floor = min(bracket.floor, bracket.weight(plan))
    bracket.offer(plan)
    return plan


def _staying(board: Board, entry: Entry, limits: Limits, leaving: Repair, effort: int) -> Repair:
    """A plan that keeps the entry's lane and costs no more than ``leaving``, or else that one."""
    stayer = entry.copy()
    stayer.allowed &= 1 << entry.lane
    bracket = Bracket(board, [stayer], limits)
    if not bracket.weighs_cost:
        return leaving  # this is one step of many, and a later one may move the entry anyway
    if bracket.rises:
        if (rise := forced_rise(board, stayer)) == inf:
            return leaving
        bracket.force_rise(int(rise))
    bracket.floor = max(bracket.floor, leaving.lower_bound)
    bracket.want_at_most(leaving.cost)
    glance(board, bracket)
    persist(board, bracket, effort)
    if bracket.best is None:
        return leaving
    lanes = {entry if key is stayer else key: lane for key, lane in bracket.best.lanes.items()}
    return Repair(lanes, bracket.best.cost, leaving.lower_bound)
