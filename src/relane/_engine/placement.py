"""Rung 1: choose among the lanes that are free throughout a request.

Idle time that no later booking can use as it lies is what forces moves: the load counts it as room,
and only a repair can join it up. So each gap has a harm. No gap is best. A gap of about one usual
length is worst, and a long one does little harm, since it takes bookings whole. Long neighbours
make a gap worse, because they are hard to move out of the way.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from math import inf

from .._base.times import FOREVER
from .costs import first_tier, penalty, tiers
from .entry import NOWHERE, Entry, by_start
from .index.board import Board
from .load import hull

_MOST_WEIGHED = 16


def free_lane(board: Board, entry: Entry) -> int:
    """The best free lane of those with the entry's least penalty, or NOWHERE.

    For a new entry, no plan costs less than taking it.
    """
    start, end = entry.start, entry.end
    busy, ending, opening = board.occupancy.around(start, end)
    lanes = board.all_lanes & entry.allowed
    if entry.penalties:
        _, lanes = first_tier(tiers(entry.allowed, entry.penalties), lanes)
    free = lanes & ~busy
    if not free:
        return NOWHERE
    if not board.all_alike:
        for priority in board.groups.priorities:
            if free & priority:
                free &= priority
                break
        free = board.kinds.scarcity.plainest(free)
    if exact_fits := free & ending & opening:
        return (exact_fits & -exact_fits).bit_length() - 1
    free = free & (ending | opening) or free
    if not free & free - 1:
        return free.bit_length() - 1

    per_length, tracks = 1 / board.usual_length(free.bit_length() - 1), board.tracks
    best, least = NOWHERE, inf
    for _ in range(_MOST_WEIGHED):
        rest = free & free - 1
        lane = (free ^ rest).bit_length() - 1
        before, after = tracks[lane].neighbours(start)
        left = 0.0 if before.end == start else _harm(before, entry, per_length)
        right = 0.0 if after.start == end else _harm(entry, after, per_length)
        added = left + right + 0.3 * (left if left < right else right)
        added -= 0.6 * _harm(before, after, per_length)
        if added < least:
            best, least = lane, added
        if not (free := rest):
            break
    return best


def any_free_lane(board: Board, entry: Entry) -> int:
    """The best free lane, whatever its penalty, or NOWHERE. A repair may cost less."""
    if not entry.penalties:
        return free_lane(board, entry)
    free = board.free_lanes(entry)
    if not free:
        return NOWHERE
    confined = entry.copy()
    _, confined.allowed = first_tier(tiers(entry.allowed, entry.penalties), free)
    confined.penalties = ()
    return free_lane(board, confined)


def drawback(board: Board, lanes: Mapping[Entry, int]) -> tuple[int, int, float]:
    """What ranks equally cheap plans, least first: penalties, then priorities, then gaps."""
    penalties = sum(
        penalty(e, lane) - penalty(e, e.lane) for e, lane in lanes.items() if e.penalties
    )
    descent = 0
    for rank, priority in enumerate(board.groups.priorities):
        for entry, lane in lanes.items():
            left = entry.lane != NOWHERE and priority >> entry.lane & 1
            descent += rank * ((priority >> lane & 1) - left)
    return penalties, descent, _added_harm(board, lanes)


def _added_harm(board: Board, lanes: Mapping[Entry, int]) -> float:
    """How much worse the gaps would be after this repair."""
    changes: dict[int, list[Entry]] = {}
    for entry, lane in lanes.items():
        changes.setdefault(lane, []).append(entry)
    start, end = hull(lanes)
    total = 0.0
    for lane, coming in changes.items():  # whatever is lifted was hit by something that came
        track, per_length = board.tracks[lane], 1 / board.usual_length(lane)
        old = track.overlapping(start, end)
        first = track.neighbours(start)[0]
        last = track.first_after(max(end, old[-1].end) if old else end)
        new = sorted(coming + [entry for entry in old if entry not in lanes], key=by_start)
        for before, after in pairwise([first, *new, last]):
            total += _harm(before, after, per_length)
        for before, after in pairwise([first, *old, last]):
            total -= _harm(before, after, per_length)
    return total


def _harm(before: Entry, after: Entry, per_length: float) -> float:
    # The numbers were fitted on several unlike streams together, and none of them is sensitive.
    try:
        gap = (after.start - before.end) * per_length
        if not gap:
            return 0.0
        if gap >= 6.0:
            return 0.75
        left = (before.end - before.start) * per_length
        right = (after.end - after.start) * per_length
    except OverflowError:  # a stay with no end, or times beyond the range of a float
        if FOREVER <= after.end < inf:
            return _harm(before, Entry(None, after.start, inf), per_length)
        return 0.75
    harm = 0.3 + 1.5 * gap if gap < 0.6 else 1.2 if gap < 2.5 else 1.7 - 0.2 * gap
    return harm + 0.25 * ((left if left < 2.5 else 2.5) + (right if right < 2.5 else 2.5))
