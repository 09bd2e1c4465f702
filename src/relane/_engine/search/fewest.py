"""The cheapest repair: how the work is shared between deepening and the Lagrangian bound."""

from __future__ import annotations

from copy import copy

from ..entry import lanes_in
from ..index.board import Board
from ..load import hull
from ..reach import within_reach
from .bracket import Bracket
from .deepening import Search
from .instants import Instants
from .lagrangian import close_in

# Budgets, in units of work that take a few microseconds each.
GLANCE = 1_000
THOROUGH = 90_000

_FORCED_LIFTS = 30
_SHORTLIST = 32  # lanes
_WIDEST_PROOF = 128  # lanes; with more, the prices rarely settle within any bearable budget


def glance(board: Board, bracket: Bracket) -> None:
    """Deepening, which settles most repairs at once.

    It gets longer with more lanes, because the Lagrangian bound that would come next gets slower.
    """
    if not bracket.settled:
        lanes = within_reach(board, bracket.pending, bracket.floor).all_lanes
        Search(board, bracket).run(GLANCE + 100 * min(lanes.bit_count(), 200))


def persist(board: Board, bracket: Bracket, effort: int) -> None:
    """What a glance has left open goes to the Lagrangian bound, and last to deepening again."""
    if bracket.settled or not effort:
        return
    board = within_reach(board, bracket.pending, bracket.most_rise)
    width, work = board.all_lanes.bit_count(), effort
    if width > 2 * _SHORTLIST:
        _search_few_lanes(board, bracket, 3 * effort // 8)
        work -= 3 * effort // 8
    if effort >= THOROUGH and _SHORTLIST < width <= _WIDEST_PROOF and not bracket.forced_rise:
        work = effort * width // 20  # the prices need as many sweeps, and each takes longer
    # Where deepening gets this far, each move forces the next, and prices spread more slowly.
    if bracket.floor - bracket.forced_rise <= _FORCED_LIFTS * bracket.dearest_lift:
        close_in(board, bracket, work)
    if not bracket.settled:
        Search(board, bracket).run(effort // 8)


def _search_few_lanes(board: Board, bracket: Bracket, effort: int) -> None:
    """Among many lanes, a good plan is found far sooner in those idle at the tightest instants."""
    lanes = 0
    for entry, lane in bracket.best.lanes.items() if bracket.best else ():
        lanes |= 1 << lane | (1 << entry.lane if board.holds(entry) else 0)
    pools = [pool for pool in board.groups.pools if pool & lanes] or [board.all_lanes]
    instants = Instants(board, bracket.pending, *hull(bracket.pending))
    tightest = sorted([idle & pool for pool in pools for idle in instants.idle], key=int.bit_count)
    for candidates in [*tightest, *pools]:
        for lane in lanes_in(candidates & board.all_lanes):
            if lanes.bit_count() < _SHORTLIST:
                lanes |= 1 << lane
    few, trial = board.view(lanes), copy(bracket)  # its floor will hold for these lanes alone
    Search(few, trial).run(effort // 8)
    close_in(few, trial, effort)
    bracket.offer(trial.best)
