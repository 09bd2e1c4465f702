"""Rung 5: the paper's Recolor, whose window caps the moves where all lengths are equal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import merge
from typing import NamedTuple

from .._base.times import exact
from ..theory.recolor import recolor_window
from .costs import costed
from .entry import Entry, by_start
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

    def intervals(entries: Iterable[Entry]) -> Iterator[_Interval]:
        for entry in entries:
            interval = _Interval(exact(entry.start), exact(entry.end), entry.lane, entry)
            if interval.end - interval.start != end - start:
                raise _UnequalLengthsError
            yield interval

    # With one length, to start no later than the request is to end no later.
    earlier = (track.backwards(request.end) for track in board.tracks)
    later = (track.onwards(request.end) for track in board.tracks)
    before = intervals(merge(*earlier, key=by_start, reverse=True))
    try:
        lane, changes = recolor_window(
            start, end, board.width, before, intervals(merge(*later, key=by_start))
        )
    except _UnequalLengthsError:
        return None
    lanes = {request: lane} | {interval.entry: lane for interval, lane in changes}
    return costed(lanes) if board.accepts(lanes) else None
