"""The search's bound at each node, from the lanes that are idle at a sample of instants.

Where d pending entries cover an instant, d of the lanes idle then must receive an entry. Taking the
instants one by one, and never counting a lane twice, gives a number of placements still to come.

For example, a request covers two instants. Only lane 0 is idle at the first, and only lane 1 at the
second, so both lanes must receive an entry. The request is one of those, and the other is a move.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from math import inf
from operator import and_

from ..._base.times import Key
from ..entry import Entry
from ..index.board import Board
from ..reach import own_lanes, pools_at

_MOST_INSTANTS = 200  # any sample gives a true bound, and the tightest instants give the best


class Instants:
    """Instants of ``[start, end)`` at which the load has a local peak.

    ``idle[i]`` holds the lanes idle at ``times[i]`` before any change. ``spare[i]`` is how many
    stay idle once all pending entries are placed, which no move alters. In a house of pools, an
    instant counts only the pools that the pending entries can reach then, if no entry's penalty
    rises by more than ``most_rise``.
    """

    def __init__(
        self, board: Board, pending: Sequence[Entry], start: Key, end: Key, most_rise: float = inf
    ) -> None:
        times, busy, opens = board.occupancy.stretches(start, end)
        if board.groups.pools:
            busy = [lanes & board.all_lanes for lanes in busy]
            opens = [lanes & board.all_lanes for lanes in opens]
        times[0], last = start, len(times) - 1
        # A stretch is a peak if an entry starts where it starts, and one ends where it ends.
        peaks = [
            at
            for at in range(last + 1)
            if (opens[at] or not at) and (at == last or busy[at] & (opens[at + 1] | ~busy[at + 1]))
        ]
        if len(peaks) > _MOST_INSTANTS:
            peaks = sorted(sorted(peaks, key=lambda at: -busy[at].bit_count())[:_MOST_INSTANTS])
        self.span = start, end
        self.work = last // 8
        self.times = [times[at] for at in peaks]
        self.idle = [board.all_lanes & ~busy[at] for at in peaks]
        self._pools: list[int] = []
        if board.groups.pools:
            own = own_lanes(pending, most_rise)
            self._pools = [pools_at(board, own, times[at], busy[at], most_rise) for at in peaks]
            self.idle = list(map(and_, self.idle, self._pools))
        self.spare = [lanes.bit_count() for lanes in self.idle]
        for entry in pending:
            for at in range(*self.covered(entry)):
                self.spare[at] -= 1

    def covered(self, entry: Entry) -> tuple[int, int]:
        return bisect_left(self.times, entry.start), bisect_left(self.times, entry.end)

    def placements(self, idle: list[int], first: int, last: int) -> tuple[int, int]:
        """A set of lanes, and how many of them must receive an entry, by these instants.

        ``idle`` has the lanes that are idle at the present node of the search.
        """
        count, unused = 0, -1
        spare = self.spare
        if self._pools:
            idle = list(map(and_, idle, self._pools))
        for at in range(first, last):
            fresh = idle[at] & unused
            if fresh and (short := fresh.bit_count() - spare[at]) > 0:
                count += short
                unused ^= fresh
        return ~unused, count
