"""An instant at which every lane within reach is taken proves a refusal."""

from __future__ import annotations

from collections.abc import Iterator

from .._base.times import Key
from .entry import Entry, lanes_in
from .index.board import Board
from .outcome import Full
from .reach import pools_at


def full(board: Board, entry: Entry) -> Full | None:
    """The first instant of the entry with no idle lane in the pools that it can reach."""
    for at, lanes in _full_instants(board, entry, 1):
        tracks = board.tracks
        if lanes.bit_count() < len(tracks):
            tracks = [tracks[lane] for lane in lanes_in(lanes)]
        return Full(entry, at, [track.first_after(at) for track in tracks])
    return None


def last_full(board: Board, entry: Entry) -> Key:
    """The last such instant, for an entry that has one."""
    return next(_full_instants(board, entry, -1))[0]


def _full_instants(board: Board, entry: Entry, direction: int) -> Iterator[tuple[Key, int]]:
    times, busy, _ = board.occupancy.stretches(entry.start, entry.end)
    pooled = board.groups.pools
    own = board.whole_pools(entry.allowed) & board.all_lanes if pooled else board.all_lanes
    for index in range(len(busy))[::direction]:
        if busy[index] & own == own and own:
            at = max(times[index], entry.start)
            lanes = pools_at(board, own, at, busy[index]) if pooled else own
            if busy[index] & lanes == lanes:
                yield at, lanes
