"""The entries around a request, cut out of the board for the refuter and the solver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from ..._base.times import FOREVER, Key, exact
from ..entry import Entry
from ..index.board import Board
from ..load import hull
from ..reach import within_reach


class Window:
    """The pending entries, all entries that meet ``[start, end)``, and the ones that border them.

    Entries are known by their index in ``entries``. The border's pinned and frozen entries are
    always among them, since they cost nothing to model. Keeping the rest of it, ``loose_border``,
    where it stands gives a plan; dropping it gives a bound or a refusal.
    """

    def __init__(self, board: Board, pending: Sequence[Entry], start: Key, end: Key) -> None:
        inside = [*pending, *board.overlapping(start, end)]
        first, last = hull(inside)
        border = [
            entry
            for entry in board.overlapping(first, last)
            if entry.end <= start or entry.start >= end
        ]
        self.hull = first, last
        self.all_lanes = board.all_lanes
        self.pending = len(pending)
        self.entries = inside + [entry for entry in border if board.is_fixed(entry)]
        self.loose_border = [entry for entry in border if not board.is_fixed(entry)]
        self.fixed = [
            index >= self.pending and board.is_fixed(entry)
            for index, entry in enumerate(self.entries)
        ]

    def domain(self, index: int) -> int:
        """The lanes that an entry's own restrictions leave it."""
        entry = self.entries[index]
        return 1 << entry.lane if self.fixed[index] else entry.allowed & self.all_lanes

    def restricted(self) -> list[int]:
        return [i for i in range(len(self.entries)) if self.domain(i) != self.all_lanes]


def windows(board: Board, pending: Sequence[Entry]) -> Iterator[Window]:
    """Ever wider windows around the pending entries, until one has no loose border."""
    board = within_reach(board, pending)
    start, end = hull(pending)
    began = start
    while True:
        window = Window(board, pending, start, end)
        yield window
        if not window.loose_border:
            return
        first, last = window.hull
        # An entry with no end takes in the whole future, but must not take in the whole past too.
        half = (exact(end if end < FOREVER else began) - exact(start)) // 2
        start, end = min(first, exact(start) - half), max(last, exact(end) + half)


def maximal_cliques(entries: Sequence[Entry]) -> list[list[int]]:
    """The largest sets of entries that share an instant, as indexes, in order of time."""
    cliques = []
    active: list[tuple[Key, int]] = []
    for index in sorted(range(len(entries)), key=lambda index: entries[index].start):
        start = entries[index].start
        if active and active[0][0] <= start:
            cliques.append([member for _, member in active])
            while active and active[0][0] <= start:
                heappop(active)
        heappush(active, (entries[index].end, index))
    return [*cliques, [member for _, member in active]]
