"""The paper's Recolor, whose window caps the moves where all lengths are equal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import merge
from typing import NamedTuple

from .._base.times import exact
from ..theory.recolor import recolor_window
from .costs import costed
from .entry import Entry, by_start, lanes_in
from .index.board import Board
from .outcome import Repair


class _Interval(NamedTuple):
    start: int | Fraction
    end: int | Fraction
    lane: int
    entry: Entry


class _UnequalLengthsError(Exception):
    pass


def recolor_repair(board: Board, request: Entry) -> Repair | None:
    """Recolor's plan, if all that it reads has one length and the plan breaks no restriction."""
    start, end = exact(request.start), exact(request.end)
    lanes = list(lanes_in(board.all_lanes))
    colors = {lane: color for color, lane in enumerate(lanes)}

    def intervals(entries: Iterable[Entry]) -> Iterator[_Interval]:
        for entry in entries:
            interval = _Interval(exact(entry.start), exact(entry.end), colors[entry.lane], entry)
            if interval.end - interval.start != end - start:
                raise _UnequalLengthsError
            yield interval

    # With one length, to start no later than the request is to end no later.
    earlier = (board.tracks[lane].backwards(request.end) for lane in lanes)
    later = (board.tracks[lane].onwards(request.end) for lane in lanes)
    before = intervals(merge(*earlier, key=by_start, reverse=True))
    try:
        color, changes = recolor_window(
            start, end, len(lanes), before, intervals(merge(*later, key=by_start))
        )
    except _UnequalLengthsError:
        return None
    plan = {request: lanes[color]} | {interval.entry: lanes[to] for interval, to in changes}
    return costed(plan) if board.accepts(plan) else None
