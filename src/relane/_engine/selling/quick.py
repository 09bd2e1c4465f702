"""Any plan at all, found quickly, for a question in which the moves do not matter."""

from __future__ import annotations

from collections.abc import Mapping

from ..entry import Entry, by_end, by_start, lanes_in, lowest_lane
from ..index.board import Board
from .ways import Moves, exchange

_LONGEST_EXCHANGE = 60  # moves


def any_plan(board: Board, classes: Mapping[Entry, int]) -> Moves | None:
    """A plan that gives each entry one of its set of lanes. None proves nothing."""
    lanes: Moves = {}
    with board.trial():
        for entry in list(filter(board.holds, classes)):
            board.lift(entry)
        for entry, alike in classes.items():
            request = Entry(None, entry.start, entry.end, allowed=entry.allowed & alike)
            lanes |= _clear(board, request)
            if not (free := board.free_lanes(request)):
                break
            lanes[entry] = lowest_lane(free)
            board.put(entry, lanes[entry])
    return lanes if free else None


def _clear(board: Board, request: Entry) -> Moves:
    """Lengthen gaps at either end of the request, each at the expense of a shorter one."""
    lanes: Moves = {}
    for side in (0, -1, 0):
        while not board.free_lanes(request) and (moves := _lengthening(board, request, side)):
            board.rearrange(moves)
            lanes |= moves
    return lanes


def _lengthening(board: Board, request: Entry, side: int) -> Moves | None:
    occupancy, start, end = board.occupancy, request.start, request.end
    idle = board.all_lanes & request.allowed & ~occupancy.stretches(start, end)[1][side]
    blockers = [board.tracks[lane].overlapping(start, end)[side] for lane in lanes_in(idle)]
    for blocker in sorted(blockers, key=by_end if side else by_start, reverse=not side):
        if not board.is_fixed(blocker):
            passed = occupancy.busy(*((blocker.end, end) if side else (start, blocker.start)))
            taken = occupancy.stretches(blocker.start, blocker.end)[1][side]
            for partner in lanes_in(request.allowed & blocker.allowed & passed & ~taken):
                if moves := exchange(board, blocker, partner, _LONGEST_EXCHANGE):
                    return moves
    return None
