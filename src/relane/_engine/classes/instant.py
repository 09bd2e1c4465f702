"""The least rise in penalties that one instant forces."""

from __future__ import annotations

from heapq import heappop, heappush
from math import inf

from ..._base.times import Key
from ..costs import first_tier, rises
from ..entry import Entry, lanes_in
from ..index.board import Board


def forced_rise(board: Board, request: Entry) -> float:
    """The most that any one instant of the request forces; infinite if one has no room."""
    least, best_lanes = first_tier(rises(request), board.all_lanes)
    times, busy, _ = board.occupancy.stretches(request.start, request.end)
    forced: float = least
    for time, taken in zip(times, busy, strict=True):
        if not best_lanes & ~taken:
            forced = max(forced, _cheapest_chain(board, request, max(time, request.start), taken))
    return forced


def _cheapest_chain(board: Board, request: Entry, time: Key, busy: int) -> float:
    """Dijkstra's search for the entries to push along until one lands in an idle lane."""
    waiting = list(rises(request))
    unseen = board.all_lanes
    while waiting:
        total, lanes = heappop(waiting)
        lanes &= unseen
        if lanes & ~busy:
            return total
        unseen ^= lanes
        occupants = [board.tracks[lane].first_after(time) for lane in lanes_in(lanes)]
        for ranked in {rises(entry) for entry in occupants if not board.is_fixed(entry)}:
            for rise, targets in ranked:
                if targets & unseen:
                    heappush(waiting, (total + rise, targets))
    return inf
