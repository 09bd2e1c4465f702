"""The lanes over one period."""

from __future__ import annotations

from fractions import Fraction

from ..._base.spans import Span, arc_pieces
from ..._base.times import exact
from ..entry import Entry
from ..index.occupancy import Occupancy
from ..index.track import Track
from ..outcome import Full


def pieces(entry: Entry, period: int | Fraction) -> list[Span]:
    return arc_pieces(entry.start, entry.end, period)


class Ring:
    """An entry that runs past the end of the period stands in its lane as two pieces.

    The entries keep the lanes that they came with; ``lanes`` says where they stand now.
    """

    def __init__(self, width: int, period: int | Fraction) -> None:
        self.period = period
        self.all_lanes = (1 << width) - 1
        self.lanes: dict[Entry, int] = {}
        self._tracks = [Track() for _ in range(width)]
        self._occupancy = Occupancy()
        self._owners: dict[Entry, Entry] = {}  # by piece

    def put(self, entry: Entry, lane: int) -> None:
        self.lanes[entry] = lane
        for start, end in pieces(entry, self.period):
            piece = Entry(entry.id, start, end, lane)
            self._owners[piece] = entry
            self._tracks[lane].insert(piece)
            self._occupancy.flip(start, end, 1 << lane)

    def lift(self, entry: Entry) -> None:
        lane = self.lanes.pop(entry)
        for start, end in pieces(entry, self.period):
            piece = self._tracks[lane].first_after(start)
            del self._owners[piece]
            self._tracks[lane].remove(piece)
            self._occupancy.flip(start, end, 1 << lane)

    def free_lanes(self, entry: Entry) -> int:
        free = self.all_lanes & entry.allowed
        for start, end in pieces(entry, self.period):
            free &= ~self._occupancy.busy(start, end)
        return free

    def blockers(self, entry: Entry, lane: int) -> list[Entry]:
        track = self._tracks[lane]
        met = (piece for span in pieces(entry, self.period) for piece in track.overlapping(*span))
        return list(dict.fromkeys(map(self._owners.__getitem__, met)))

    def full(self, entry: Entry) -> Full | None:
        """The first instant of the entry with no idle lane, if there is one."""
        for start, end in pieces(entry, self.period):
            times, busy, _ = self._occupancy.stretches(start, end)
            if self.all_lanes in busy:
                at = max(times[busy.index(self.all_lanes)], start)
                blockers = [self._owners[track.first_after(at)] for track in self._tracks]
                first = exact(entry.start)
                return Full(entry, first + (at - first) % self.period, blockers)
        return None
