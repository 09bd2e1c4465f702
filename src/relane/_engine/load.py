"""What can be said from the load alone: where it peaks, and who fits under it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import le

from .._base.times import Key
from .entry import Entry, by_start
from .outcome import Full

_LONG = 200_000  # intervals, from which on NumPy saves more than it takes to load


def peak_load(entries: Sequence[Entry]) -> int:
    """The least k for which the n-th end is never after the (n + k)-th start."""
    starts = sorted(entry.start for entry in entries)
    ends = sorted(entry.end for entry in entries)
    return bisect_left(range(len(entries)), True, key=lambda k: all(map(le, ends, starts[k:])))


def overloaded_instants(starts: Sequence[Key], ends: Sequence[Key], width: int) -> list[Key]:
    """The starts with a load above ``width``: the (n + width)-th, if it is before the n-th end."""
    pairs = zip(sorted(starts)[width:], sorted(ends), strict=False)
    return list(dict.fromkeys([start for start, end in pairs if start < end]))


def surplus(
    starts: Sequence[Key], ends: Sequence[Key], width: int
) -> Iterator[tuple[int, Key, list[int]]]:
    """Admit intervals in order, and yield each that finds an instant full.

    It comes as its index, that instant, and the indexes of the intervals that fill the instant.
    """
    overloaded = overloaded_instants(starts, ends, width)
    if not overloaded:
        return
    occupants: list[list[int]] = [[] for _ in overloaded]
    overloaded.append(inf)
    for index, start in enumerate(starts):
        first = bisect_left(overloaded, start)
        if overloaded[first] < ends[index]:
            met = occupants[first : bisect_left(overloaded, ends[index], first)]
            loads = list(map(len, met))
            if width in loads:
                yield index, overloaded[first + loads.index(width)], met[loads.index(width)]
            else:
                for present in met:
                    present.append(index)


def turned_away(entries: Sequence[Entry], width: int) -> Iterator[Full]:
    starts, ends = [entry.start for entry in entries], [entry.end for entry in entries]
    for index, at, occupants in surplus(starts, ends, width):
        yield Full(entries[index], at, [entries[occupant] for occupant in occupants])


def sweep(starts: Sequence[Key], ends: Sequence[Key]) -> list[int]:
    """A lane for each interval, from no more lanes than the peak load.

    The lane that fell idle last is taken first, which leaves the longest gaps for later bookings.
    """
    if len(starts) >= _LONG and {*map(type, starts), *map(type, ends)} == {int}:
        with suppress(OverflowError):
            return _sweep_long(starts, ends)
    order = sorted(range(len(starts)), key=starts.__getitem__)
    lanes = [0] * len(starts)
    in_order = _lanes_in_order(map(starts.__getitem__, order), map(ends.__getitem__, order))
    for index, lane in zip(order, in_order, strict=True):
        lanes[index] = lane
    return lanes


def _sweep_long(starts: Sequence[Key], ends: Sequence[Key]) -> list[int]:
    """Most of the time goes on fetching from all over a long list, which NumPy does far faster."""
    import numpy as np

    firsts, lasts = (np.fromiter(keys, np.int64, len(keys)) for keys in (starts, ends))
    order = firsts.argsort(kind="stable")
    lanes = np.empty_like(order)
    lanes[order] = _lanes_in_order(firsts[order].data, lasts[order].data)
    return lanes.tolist()  # type: ignore[no-any-return]


def _lanes_in_order(starts: Iterable[Key], ends: Iterable[Key]) -> list[int]:
    lanes = []
    unused = count()
    idle: list[int] = []
    ending: dict[Key, list[int]] = {}  # the busy lanes, by when they fall idle
    soonest: list[Key] = [inf]
    for start, end in zip(starts, ends, strict=True):
        while soonest[0] <= start:
            idle += ending.pop(heappop(soonest))
        lane = idle.pop() if idle else next(unused)
        lanes.append(lane)
        if end in ending:
            ending[end].append(lane)
        else:
            ending[end] = [lane]
            heappush(soonest, end)
    return lanes


def clusters(entries: Iterable[Entry]) -> list[list[Entry]]:
    """The groups of entries that overlaps connect, in order of time."""
    groups: list[list[Entry]] = []
    reach: Key = -inf
    for entry in sorted(entries, key=by_start):
        if entry.start >= reach:
            groups.append([])
        groups[-1].append(entry)
        reach = max(reach, entry.end)
    return groups


def hull(entries: Collection[Entry]) -> tuple[Key, Key]:
    return min(entry.start for entry in entries), max(entry.end for entry in entries)
