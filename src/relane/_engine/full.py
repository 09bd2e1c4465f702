"""Rung 2: an instant at which every lane is taken proves a refusal."""

from __future__ import annotations

from .._base.times import Key
from .entry import Entry
from .index.board import Board
from .outcome import Full


def full(board: Board, entry: Entry) -> Full | None:
    """The first instant of the entry with no idle lane, if there is one."""
    times, busy, _ = board.occupancy.stretches(entry.start, entry.end)
    if board.all_lanes not in busy:
        return None
    at = max(times[busy.index(board.all_lanes)], entry.start)
    return Full(entry, at, [track.first_after(at) for track in board.tracks])


def last_full(board: Board, entry: Entry) -> Key:
    """The last such instant, for an entry that has one."""
    times, busy, _ = board.occupancy.stretches(entry.start, entry.end)
    return max(times[-1 - busy[::-1].index(board.all_lanes)], entry.start)
