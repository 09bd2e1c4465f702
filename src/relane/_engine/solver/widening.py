"""The last rung: HiGHS decides what the search left open, on ever wider windows."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic

from ..costs import costed
from ..entry import Entry
from ..index.board import Board
from ..limits import Limits
from ..outcome import Outcome, Repair, Restricted, TooManyMoves
from ..search.bracket import Bracket
from .blame import narrowed_by_solver, refuted
from .mip import Answer, Model
from .window import Window, windows


def solve(board: Board, bracket: Bracket) -> Outcome:
    """The first plan found or, with ``prove``, the best; else a refusal, or Undecided.

    A window without its border asks less than the whole schedule, so it gives a bound or a
    refusal. With its border held in place it asks more, so it gives a plan.
    """
    limits, known, bound = bracket.limits, bracket.best, bracket.lower_bound
    with limits.time.running() as until:
        for window in windows(board, bracket.pending):
            if known is None and (refusal := refuted(window, limits)):
                return refusal
            for border in ([], window.loose_border) if window.loose_border else ([],):
                answer = Model(window, window.restricted(), border).cheapest(limits, known, until)
                if not border:
                    if answer.impossible and known is None:
                        return _refusal(window, limits, until)
                    bound = max(bound, answer.lower_bound)
                known = _better(board, known, answer)
                if known and (not limits.prove or known.cost <= bound):
                    return known._replace(lower_bound=min(known.cost, bound))
            if monotonic() >= until:
                break
    return known._replace(lower_bound=bound) if known else limits.undecided()


def explain(board: Board, pending: Sequence[Entry], limits: Limits) -> Restricted:
    """What to blame for a refusal that the search has proved."""
    if limits.verdict_only:
        return Restricted([])
    with limits.time.running() as until:
        for window in windows(board, pending):
            if refusal := refuted(window, limits):
                return refusal
            if Model(window, window.restricted()).impossible(until):
                break
        return narrowed_by_solver(window, until)


def _better(board: Board, known: Repair | None, answer: Answer) -> Repair | None:
    if answer.lanes is None or not board.accepts(answer.lanes):
        return known
    found = costed(answer.lanes)
    return found if known is None or found.cost < known.cost else known


def _refusal(window: Window, limits: Limits, until: float) -> Outcome:
    if limits.max_moves is not None:
        return TooManyMoves(limits.max_moves)
    return Restricted([]) if limits.verdict_only else narrowed_by_solver(window, until)
