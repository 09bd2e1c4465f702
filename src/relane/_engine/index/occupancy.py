"""Which lanes are busy when: one bit mask for each stretch between two changes."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import reduce
from itertools import accumulate
from math import inf
from operator import or_, xor

from ..._base.times import Key
from ..entry import Entry

_PAGE = 128


class _Page:
    """A run of stretches. From ``times[i]`` on, the lanes ``busy[i] ^ flipped`` are busy.

    ``opens[i]`` holds the lanes in which an entry starts at ``times[i]``. An entry that spans the
    whole page changes only ``flipped`` and ``union``, which keeps long entries and thousands of
    lanes cheap.
    """

    __slots__ = ("busy", "flipped", "opens", "times", "union")

    def __init__(self, times: list[Key], busy: list[int], opens: list[int]) -> None:
        self.times = times
        self.busy = busy
        self.opens = opens
        self.flipped = 0
        self.union: int | None = None  # of all its masks, where known

    def masks(self) -> list[int]:
        """The busy lanes of each stretch, with ``flipped`` worked in."""
        if flipped := self.flipped:
            self.busy, self.flipped = [mask ^ flipped for mask in self.busy], 0
        return self.busy

    def cut(self, time: Key) -> int:
        """The index of the stretch that starts at this time, which is made if need be."""
        times = self.times
        at = bisect_right(times, time)
        if times[at - 1] == time:
            return at - 1
        times.insert(at, time)
        self.busy.insert(at, self.busy[at - 1])
        self.opens.insert(at, 0)
        return at

    def flip(self, first: int, last: int, bit: int) -> None:
        busy = self.busy
        for at in range(first, last):
            busy[at] ^= bit
        self.union = None


class Occupancy:
    """The stretches, in pages so that a new one never shifts a long list.

    They depend on the entries alone, never on the order in which those came.
    """

    __slots__ = ("_firsts", "_pages")

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        changes: dict[Key, int] = {-inf: 0}
        opening: dict[Key, int] = {}
        for entry in entries:
            bit, start, end = 1 << entry.lane, entry.start, entry.end
            changes[start] = changes.get(start, 0) ^ bit
            changes[end] = changes.get(end, 0) ^ bit
            opening[start] = opening.get(start, 0) | bit
        times = sorted(changes)
        busy = list(accumulate(map(changes.__getitem__, times), xor))
        opens = [opening.get(time, 0) for time in times]
        self._pages = [
            _Page(times[at : at + _PAGE], busy[at : at + _PAGE], opens[at : at + _PAGE])
            for at in range(0, len(times), _PAGE)
        ]
        self._firsts = times[::_PAGE]

    def flip(self, start: Key, end: Key, bit: int) -> None:
        """Record that an entry has come into a lane, or has left it."""
        pages = self._pages
        head = bisect_right(self._firsts, start) - 1
        page = pages[head]
        first = page.cut(start)
        page.opens[first] ^= bit
        tail = head if end <= page.times[-1] else bisect_right(self._firsts, end, head) - 1
        last = pages[tail].cut(end)
        if head != tail:
            for inner in pages[head + 1 : tail]:
                inner.flipped ^= bit
                if inner.union is not None:
                    inner.union ^= bit
            pages[tail].flip(0, last, bit)
            if len(pages[tail].times) > 2 * _PAGE:
                self._split(tail)
            last = len(page.times)
        page.flip(first, last, bit)
        if len(page.times) > 2 * _PAGE:
            self._split(head)

    def drop_cut(self, time: Key) -> None:
        """Drop the cut at this time if nothing starts or ends there any more."""
        number = bisect_right(self._firsts, time) - 1
        page = self._pages[number]
        at = bisect_left(page.times, time)
        if page.opens[at]:
            return
        before = page if at else self._pages[number - 1]
        if page.busy[at] ^ page.flipped != before.busy[at - 1] ^ before.flipped:
            return
        del page.times[at], page.busy[at], page.opens[at]
        if not page.times:
            del self._pages[number], self._firsts[number]
        elif not at:
            self._firsts[number] = page.times[0]
            page.union = None

    def busy(self, start: Key, end: Key) -> int:
        """The lanes that are busy at some time in ``[start, end)``."""
        pages = self._pages
        head = bisect_right(self._firsts, start) - 1
        tail = bisect_left(self._firsts, end, head) - 1
        page = pages[head]
        first = bisect_right(page.times, start) - 1
        lanes = 0
        if head != tail:
            lanes = reduce(or_, page.masks()[first:])
            for inner in pages[head + 1 : tail]:
                if inner.union is None:
                    inner.union = reduce(or_, inner.masks())
                lanes |= inner.union
            page, first = pages[tail], 0
        for mask in page.masks()[first : bisect_left(page.times, end, first)]:
            lanes |= mask
        return lanes

    def busy_at(self, time: Key) -> int:
        page = self._pages[bisect_right(self._firsts, time) - 1]
        return page.busy[bisect_right(page.times, time) - 1] ^ page.flipped

    def changes_at(self, time: Key) -> bool:
        """Whether some entry starts or ends at this time."""
        times = self._pages[bisect_right(self._firsts, time) - 1].times
        return times[bisect_right(times, time) - 1] == time

    def around(self, start: Key, end: Key) -> tuple[int, int, int]:
        """The lanes that are busy in ``[start, end)``, just before it, and just after it."""
        number = bisect_left(self._firsts, start) - 1
        page = self._pages[number]
        times, masks = page.times, page.masks()
        first = bisect_left(times, start)
        if times[-1] < end:
            later = self._pages[bisect_right(self._firsts, end, number) - 1]
            at_end = later.masks()[bisect_right(later.times, end) - 1]
            return self.busy(start, end), masks[first - 1], at_end
        last = bisect_left(times, end, first)
        lanes = 0 if times[first] == start else masks[first - 1]
        for mask in masks[first:last]:
            lanes |= mask
        return lanes, masks[first - 1], masks[last if times[last] == end else last - 1]

    def peak(self, start: Key, end: Key) -> int:
        """The most lanes that are busy at once in ``[start, end)``."""
        return max(map(int.bit_count, self.stretches(start, end)[1]))

    def stretches(self, start: Key, end: Key) -> tuple[list[Key], list[int], list[int]]:
        """The start, busy lanes and opening lanes of each stretch that meets ``[start, end)``."""
        times: list[Key] = []
        busy: list[int] = []
        opens: list[int] = []
        head = bisect_right(self._firsts, start) - 1
        for page in self._pages[head : bisect_left(self._firsts, end, head)]:
            first = 0 if times else bisect_right(page.times, start) - 1
            last = bisect_left(page.times, end, first)
            times += page.times[first:last]
            busy += page.masks()[first:last]
            opens += page.opens[first:last]
        return times, busy, opens

    def _split(self, number: int) -> None:
        page = self._pages[number]
        busy = page.masks()
        self._pages[number : number + 1] = (
            _Page(page.times[:_PAGE], busy[:_PAGE], page.opens[:_PAGE]),
            _Page(page.times[_PAGE:], busy[_PAGE:], page.opens[_PAGE:]),
        )
        self._firsts.insert(number + 1, page.times[_PAGE])
