"""Ways to clear a lane for a stay. None calls the solver, so all machines find the same ones."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import TypeAlias

from ..entry import Entry, by_end, by_start, lanes_in
from ..exchange import sure_repair
from ..full import full
from ..index.board import Board
from ..limits import Limits
from ..search.bracket import Bracket
from ..search.deepening import Search

# The new lane of each entry that moves.
Moves: TypeAlias = dict[Entry, int]

LONGEST_EXCHANGE = 8  # moves
_TRIES = 3  # lanes to clear from either end, and partners for each
_EFFORT = 300


def exchange(board: Board, entry: Entry, partner: int, most: float) -> Moves | None:
    """Send the entry to the partner lane, and exchange all of the two lanes that this displaces."""
    moves, waiting = {entry: partner}, [entry]
    for mover in waiting:
        target = moves[mover]
        if len(moves) > most or not mover.allowed >> target & 1 or board.is_fixed(mover):
            return None
        for other in board.tracks[target].overlapping(mover.start, mover.end):
            if other not in moves:
                moves[other] = mover.lane
                waiting.append(other)
    return moves


def exchanges(board: Board, request: Entry) -> Iterator[Moves]:
    """Join a lane that is idle at one end of the request to one that is idle further in."""
    occupancy, tracks, start, end = board.occupancy, board.tracks, request.start, request.end
    busy, free = occupancy.stretches(start, end)[1], board.free_lanes(request)
    for side in (0, -1):
        lanes = lanes_in(request.allowed & ~free & ~busy[side])
        blockers = [tracks[lane].overlapping(start, end)[side] for lane in lanes]
        blockers = [blocker for blocker in blockers if not board.is_fixed(blocker)]
        blockers.sort(key=by_end if side else by_start, reverse=not side)
        for blocker in blockers[:_TRIES]:
            taken = occupancy.stretches(blocker.start, blocker.end)[1][side]
            partners = lanes_in(board.all_lanes & blocker.allowed & ~taken & ~free)
            found = (exchange(board, blocker, lane, LONGEST_EXCHANGE) for lane in partners)
            yield from sorted(filter(None, found), key=len)[:_TRIES]


def lengthening(board: Board, request: Entry) -> Moves | None:
    """Lengthen the longest gap that holds the request's start. No earlier stay loses a lane.

    Unless the request is somewhere full, only restrictions can make this fail.
    """
    nexts = (board.tracks[lane].first_after(request.start) for lane in lanes_in(request.allowed))
    blocker = max(nexts, key=by_start, default=None)
    if blocker is None or not request.start < blocker.start < request.end:
        return None
    taken = board.occupancy.stretches(blocker.start, blocker.end)[1][0]
    partners = lanes_in(board.all_lanes & blocker.allowed & ~taken)
    found = (exchange(board, blocker, lane, inf) for lane in partners)
    return min(filter(None, found), key=len, default=None)


def one_more_lane(board: Board, request: Entry, limits: Limits, most: int | None) -> Moves | None:
    """Cheap moves that free another lane for the request, at a cost of ``most`` or less."""
    with board.trial():
        for lane in lanes_in(board.free_lanes(request)):
            board.put(Entry(None, request.start, request.end, pinned=True), lane)
        moves = _repair(board, request, limits, most)
    return moves and {entry: lane for entry, lane in moves.items() if entry is not request}


def into_lanes(board: Board, entry: Entry, lanes: int, limits: Limits) -> Moves | None:
    """Cheap moves that bring a placed entry into one of these other lanes."""
    request = Entry(None, entry.start, entry.end, allowed=lanes)
    with board.trial():
        board.lift(entry)
        moves = _repair(board, request, limits, None)
    return moves and {entry if key is request else key: lane for key, lane in moves.items()}


def _repair(board: Board, request: Entry, limits: Limits, most: int | None) -> Moves | None:
    if not request.allowed or full(board, request):
        return None
    bracket = Bracket(board, [request], limits)
    if most is not None:
        bracket.want_at_most(most)
    Search(board, bracket).run(_EFFORT if most is not None else 3 * _EFFORT)
    plan = bracket.best
    if plan is None and most is None and not bracket.settled:
        plan = sure_repair(board, request)
    return plan.lanes if plan else None
