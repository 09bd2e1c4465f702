"""The entries of one lane, in order of time."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from math import inf

from ..._base.times import Key
from ..entry import Entry

_BLOCK = 256
_LONG_AGO = Entry(None, -inf, -inf)
_NEVER = Entry(None, inf, inf)


class Track:
    """Disjoint entries, kept in blocks so that an insertion never shifts a long list.

    A general sorted container does the same at five times the cost of a look-up, and the search
    does little else. A last entry at infinity spares each method a test for the end. ``_ends`` has
    the end of each entry, block by block, and ``_lasts`` the last end in each block.
    """

    __slots__ = ("_blocks", "_ends", "_lasts")

    def __init__(self, ordered: Sequence[Entry] = ()) -> None:
        entries = [*ordered, _NEVER]
        self._blocks = [entries[at : at + _BLOCK] for at in range(0, len(entries), _BLOCK)]
        self._ends = [[entry.end for entry in block] for block in self._blocks]
        self._lasts = [ends[-1] for ends in self._ends]

    def insert(self, entry: Entry) -> None:
        end = entry.end
        number = bisect_left(self._lasts, end)
        ends, block = self._ends[number], self._blocks[number]
        at = bisect_left(ends, end)
        ends.insert(at, end)
        block.insert(at, entry)
        if len(ends) > 2 * _BLOCK:
            self._ends[number : number + 1] = ends[:_BLOCK], ends[_BLOCK:]
            self._blocks[number : number + 1] = block[:_BLOCK], block[_BLOCK:]
            self._lasts.insert(number, ends[_BLOCK - 1])

    def remove(self, entry: Entry) -> None:
        number = bisect_left(self._lasts, entry.end)
        ends = self._ends[number]
        at = bisect_left(ends, entry.end)
        del ends[at], self._blocks[number][at]
        if ends:
            self._lasts[number] = ends[-1]
        else:
            del self._ends[number], self._blocks[number], self._lasts[number]

    def neighbours(self, time: Key) -> tuple[Entry, Entry]:
        """The last entry that ends by this time, and the one after it."""
        lasts = self._lasts
        number = 0 if time < lasts[0] else bisect_right(lasts, time)
        block, at = self._blocks[number], bisect_right(self._ends[number], time)
        if at:
            return block[at - 1], block[at]
        return self._blocks[number - 1][-1] if number else _LONG_AGO, block[0]

    def first_after(self, time: Key) -> Entry:
        """The first entry that ends after this time; one at infinity if there is none."""
        number = bisect_right(self._lasts, time)
        return self._blocks[number][bisect_right(self._ends[number], time)]

    def overlapping(self, start: Key, end: Key) -> list[Entry]:
        number = bisect_right(self._lasts, start)
        block = self._blocks[number]
        at = bisect_right(self._ends[number], start)
        found = []
        while (entry := block[at]).start < end:
            found.append(entry)
            at += 1
            if at == len(block):
                number, at = number + 1, 0
                block = self._blocks[number]
        return found

    def onwards(self, time: Key) -> Iterator[Entry]:
        """The entries that end after this time, earliest first."""
        while (entry := self.first_after(time)) is not _NEVER:
            yield entry
            time = entry.end

    def backwards(self, time: Key) -> Iterator[Entry]:
        """The entries that end by this time, latest first."""
        for number in range(bisect_right(self._lasts, time), -1, -1):
            yield from reversed(self._blocks[number][: bisect_right(self._ends[number], time)])
