"""The harm of idle time, which decides between lanes and plans that cost the same.

Idle time that no later booking can use as it lies is what forces moves: the load counts it as room,
and only a repair can join it up. So each gap has a harm. No gap is best, and a sliver is nearly as
good. A gap of about one usual length is worst, and a long one does little harm, since it takes
bookings whole. Long neighbours make a gap worse, because they are hard to move out of the way.

The numbers were fitted on several unlike streams together, and none of them is sensitive.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import inf

from .._base.times import FOREVER
from .entry import Entry, by_start
from .index.board import Board

_SLIVER = 0.15  # usual lengths
_LONG_GAP_HARM = 0.75


def harm(before: Entry, after: Entry, per_length: float) -> float:
    """The harm of the gap between two neighbours. ``per_length`` is 1 over the usual length."""
    try:
        gap = (after.start - before.end) * per_length
        if gap >= 6.0:
            return _LONG_GAP_HARM
        left = (before.end - before.start) * per_length
        right = (after.end - after.start) * per_length
    except OverflowError:  # a stay with no end, or times beyond the range of a float
        if FOREVER <= after.end < inf:
            return harm(before, Entry(None, after.start, inf), per_length)
        return _LONG_GAP_HARM
    total = 0.3 + 1.5 * gap if gap < 0.6 else 1.2 if gap < 2.5 else 1.7 - 0.2 * gap
    total += 0.25 * ((left if left < 2.5 else 2.5) + (right if right < 2.5 else 2.5))
    return total if gap >= _SLIVER else total * gap / _SLIVER


def looseness(before: Entry, entry: Entry, after: Entry, per_length: float) -> float:
    """The smaller of the entry's two gaps, in usual lengths and at most 1."""
    least = 1.0
    for end, start in ((before.end, entry.start), (entry.end, after.start)):
        try:
            least = min(least, (start - end) * per_length)
        except OverflowError:
            continue
    return least


def added_harm(board: Board, lanes: Mapping[Entry, int]) -> float:
    """How much worse the gaps would be after this repair."""
    arrivals: dict[int, list[Entry]] = {}
    for entry, lane in lanes.items():
        arrivals.setdefault(lane, []).append(entry)
    total = 0.0
    for lane, coming in arrivals.items():  # an entry leaves a lane only if one that comes hits it
        track, per_length = board.tracks[lane], 1 / board.usual_length(lane)
        if len(coming) > 1:
            coming.sort(key=by_start)
        first, last = track.neighbours(coming[0].start)
        before, end = first, coming[-1].end
        while last.start < end:
            total -= harm(before, last, per_length)
            if last not in lanes:
                coming = sorted([*coming, last], key=by_start)
            before, last = last, track.first_after(last.end)
        total -= harm(before, last, per_length)
        for entry in coming:
            total += harm(first, entry, per_length)
            first = entry
        total += harm(first, last, per_length)
    return total
