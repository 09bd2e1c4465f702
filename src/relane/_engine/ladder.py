"""The rungs in their order. A request stops at the first that settles it."""

from __future__ import annotations

from collections.abc import Sequence

from .costs import costed
from .entry import NOWHERE, Entry
from .exchange import sure_repair
from .full import full
from .index.board import Board
from .limits import Limits
from .outcome import Outcome, Repair, Restricted, TooManyMoves
from .placement import free_lane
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
        return Repair({entry: lane}, 0)
    if lane == NOWHERE and (refusal := full(board, entry)):
        return refusal
    known = None if lane == NOWHERE else costed({entry: lane})
    outcome = repair(board, [entry], limits, known, effort)
    if isinstance(outcome, Repair) and NOWHERE != home != outcome.lanes[entry]:
        return _staying(board, entry, limits, outcome, effort)
    return outcome


def repair(
    board: Board, pending: Sequence[Entry], limits: Limits, known: Repair | None, effort: int
) -> Outcome:
    """Rungs 3 to 6, for entries that the load admits. ``known`` is a plan to beat."""
    bracket = Bracket(board, pending, limits)
    bracket.offer(known)
    if known is None and len(pending) == 1:
        bracket.floor = bracket.least_lift  # it has no free lane
    glance(board, bracket)
    if bracket.best is None or not bracket.settled:
        if known is None and len(pending) == 1:
            known = sure_repair(board, pending[0])
            bracket.offer(known)
        if plan := known or bracket.best:
            if limits.verdict_only:
                return plan
        elif refusal := refuted(next(windows(board, pending)), limits):
            return refusal
        persist(board, bracket, effort)
    if not bracket.settled and len(pending) == 1:
        from .recolor import recolor_repair  # the paper's code loads only when it is needed

        bracket.offer(recolor_repair(board, pending[0]))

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


def _staying(board: Board, entry: Entry, limits: Limits, leaving: Repair, effort: int) -> Repair:
    """A plan that keeps the entry's lane and costs no more than ``leaving``, or else that one."""
    stayer = entry.copy()
    stayer.allowed &= 1 << entry.lane
    bracket = Bracket(board, [stayer], limits)
    if not bracket.prices_are_costs:
        return leaving  # among stand-ins, one step's tie means nothing
    bracket.floor = leaving.lower_bound
    bracket.want_at_most(leaving.cost)
    glance(board, bracket)
    persist(board, bracket, effort)
    if bracket.best is None:
        return leaving
    lanes = {entry if key is stayer else key: lane for key, lane in bracket.best.lanes.items()}
    return Repair(lanes, bracket.best.cost, leaving.lower_bound)
