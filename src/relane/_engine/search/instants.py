"""The search's bound at each node, from the lanes that are idle at a sample of instants.

Where d pending entries cover an instant, d of the lanes idle then must receive an entry. Taking the
instants one by one, and never counting a lane twice, gives a number of placements still to come.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from ..._base.times import Key
from ..entry import Entry
from ..index.board import Board

_MOST_INSTANTS = 200  # any sample gives a true bound, and the tightest instants give the best


class Instants:
    """Instants of ``[start, end)`` at which the load has a local peak.

    ``idle[i]`` holds the lanes idle at ``times[i]`` before any change. ``spare[i]`` is how many
    stay idle once all pending entries are placed, which no move alters.
    """

    def __init__(self, board: Board, pending: Sequence[Entry], start: Key, end: Key) -> None:
        times, busy, opens = board.occupancy.stretches(start, end)
        times[0], last = start, len(times) - 1
        peaks = [
            at
            for at in range(last + 1)
            if (opens[at] or not at) and (at == last or busy[at] & (opens[at + 1] | ~busy[at + 1]))
        ]
        if len(peaks) > _MOST_INSTANTS:
            peaks = sorted(sorted(peaks, key=lambda at: -busy[at].bit_count())[:_MOST_INSTANTS])
        self.work = last // 8
        self.times = [times[at] for at in peaks]
        self.idle = [board.all_lanes & ~busy[at] for at in peaks]
        self.spare = [lanes.bit_count() for lanes in self.idle]
        for entry in pending:
            for at in range(*self.covered(entry)):
                self.spare[at] -= 1

    def covered(self, entry: Entry) -> tuple[int, int]:
        return bisect_left(self.times, entry.start), bisect_left(self.times, entry.end)

    def placements(self, idle: list[int], first: int, last: int) -> tuple[int, int]:
        """A set of lanes, and how many of them must receive an entry."""
        count, unused = 0, -1
        spare = self.spare
        for at in range(first, last):
            fresh = idle[at] & unused
            if fresh and (short := fresh.bit_count() - spare[at]) > 0:
                count += short
                unused ^= fresh
        return ~unused, count
