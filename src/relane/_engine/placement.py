"""Choose among the lanes that are free throughout a request, and among equally cheap plans.

The least penalty comes first, then the highest priority, then the lanes that others want least, and
last the least harmful gaps.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import gcd, inf

from .costs import first_tier, penalty, tiers
from .entry import NOWHERE, Entry, lowest_lane
from .gaps import added_harm, harm, looseness
from .index.board import Board

_FINE_GRID = 20  # units of time in a usual length, below which exact fits are common
_MOST_WEIGHED = 16


def free_lane(board: Board, entry: Entry, among: int | None = None) -> int:
    """The best free lane of those with the entry's least penalty, or NOWHERE.

    For a new entry, no plan costs less than taking it. With ``among``, only those lanes count.
    """
    busy, ending, opening = board.occupancy.around(entry.start, entry.end)
    lanes = board.all_lanes & entry.allowed if among is None else among
    if entry.penalties:
        _, lanes = first_tier(tiers(entry.allowed, entry.penalties), lanes)
    free = lanes & ~busy
    if not free:
        return NOWHERE
    if not board.all_alike:
        free = board.kinds.scarcity.plainest(board.groups.foremost(free))
    if exact_fits := free & ending & opening:
        return (exact_fits & -exact_fits).bit_length() - 1
    abutting = free & (ending | opening)
    free = abutting or free
    if not free & free - 1:
        return free.bit_length() - 1
    return _least_harmful(board, entry, free, 0.0 if abutting else _pull(board, entry, free))


def any_free_lane(board: Board, entry: Entry) -> int:
    """The best free lane, whatever its penalty, or NOWHERE. A repair may cost less."""
    free = board.free_lanes(entry)
    return free_lane(board, entry, free) if free else NOWHERE


def drawback(board: Board, lanes: Mapping[Entry, int]) -> tuple[int, int, float]:
    """What ranks equally cheap plans, least first."""
    penalties = descent = 0
    if not board.all_alike:
        for entry, lane in lanes.items():
            penalties += penalty(entry, lane) - penalty(entry, entry.lane)
            descent += _rank(board, lane) - _rank(board, entry.lane)
    return penalties, descent, added_harm(board, lanes)


def _rank(board: Board, lane: int) -> int:
    """0 for a lane of the highest priority, 1 for the next, and so on."""
    levels = board.groups.priorities if lane != NOWHERE else ()
    return next((rank for rank, lanes in enumerate(levels) if lanes >> lane & 1), len(levels))


def _pull(board: Board, entry: Entry, free: int) -> float:
    """How strongly to favour the lane in which the entry lies closest to a neighbour.

    That pays where lengths vary widely, since then some booking fits a gap of any size. It does not
    where times keep to a coarse grid, for there one may wait for a neighbour that leaves no gap.
    """
    strength = (board.lengths[free.bit_length() - 1].spread() - 0.4) / 0.3
    occupancy = board.occupancy
    if strength <= 0 or occupancy.changes_at(entry.start) or occupancy.changes_at(entry.end):
        return 0.0
    return 0.0 if _on_coarse_grid(board, entry, lowest_lane(free)) else 10 * min(strength, 1.0)


def _on_coarse_grid(board: Board, entry: Entry, lane: int) -> bool:
    """Whether it and its neighbours in one lane share a unit of time as large as, say, a night."""
    if type(entry.start) is not int:
        return False
    before, after = board.tracks[lane].neighbours(entry.start)
    times = entry.end, before.start, before.end, after.start, after.end
    unit = gcd(*[time - entry.start for time in times if type(time) is int])
    return _FINE_GRID * unit > board.lengths[lane].usual()


def _least_harmful(board: Board, entry: Entry, free: int, pull: float) -> int:
    start, end, tracks = entry.start, entry.end, board.tracks
    per_length = 1 / board.lengths[free.bit_length() - 1].usual()
    best, least = NOWHERE, inf
    for _ in range(_MOST_WEIGHED):
        rest = free & free - 1
        lane = (free ^ rest).bit_length() - 1
        before, after = tracks[lane].neighbours(start)
        if before.end == start:
            added = harm(entry, after, per_length)
        elif after.start == end:
            added = harm(before, entry, per_length)
        else:
            left, right = harm(before, entry, per_length), harm(entry, after, per_length)
            added = left + right + 0.3 * (left if left < right else right)
            if pull:
                added += pull * looseness(before, entry, after, per_length)
        added -= 0.6 * harm(before, after, per_length)
        if added < least:
            best, least = lane, added
        if not (free := rest):
            break
    return best
