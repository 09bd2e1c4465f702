"""FindRight, FindLeft and Recolor (section 5 of the paper).

``colorer("recolor", k)`` keeps a colouring with these. ``recolor_window`` is one insertion into a
colouring that the caller keeps, and that may be any proper one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import chain, islice, tee
from typing import Generic, NamedTuple, Protocol, TypeVar

from .._base.checks import whole_number
from .._base.times import Key, exact
from ._inputs import Exact, Pair, unit_starts
from ._sweep import by_last_use, join, repeated

__all__ = ["find_left", "find_right", "recolor_window"]


class _Colored(Protocol):
    @property
    def start(self) -> Key: ...
    @property
    def lane(self) -> int: ...


_T = TypeVar("_T", bound=_Colored)


class _Ending(Enum):
    GAP = auto()
    SLACK = auto()


class _Side(NamedTuple, Generic[_T]):
    sign: int  # the left side is the right side in a mirror
    scan: Iterator[_Ending | None]
    intervals: Iterator[_T]


def find_right(intervals: Iterable[Pair], k: int, new: int) -> int:
    """The index of the last interval in the window to the right of ``intervals[new]``.

    The intervals are sorted pairs of one length, with a load of at most k. The window ends at a
    gap, or k intervals after it has collected k^2 + 1 units of slack.

    >>> find_right([(0, 2), (1, 3), (2, 4), (4, 6)], 2, 1)
    2
    """
    starts, unit = _checked(intervals, k, new)
    return new + _window_size(starts[new:], unit, k) - 1


def find_left(intervals: Iterable[Pair], k: int, new: int) -> int:
    """The index of the first interval in the window to the left of ``intervals[new]``.

    >>> find_left([(0, 2), (2, 4), (3, 5), (4, 6)], 2, 3)
    1
    """
    starts, unit = _checked(intervals, k, new)
    return new - _window_size((-start for start in starts[new::-1]), unit, k) + 1


def recolor_window(
    start: Key, end: Key, k: int, before: Iterable[_T], after: Iterable[_T]
) -> tuple[int, list[tuple[_T, int]]]:
    """Recolor's repair for a new interval: its lane, and each change as (interval, new lane).

    ``before`` yields the intervals that start no later than ``start`` and ``after`` the others,
    both nearest first. Each has a numeric ``start`` and a ``lane`` from 0 to k - 1. The caller
    vouches that the colouring is proper, that all lengths are equal and that the load with the new
    interval is at most k. Neither side is read further than k past the size of the smaller window,
    and the right window wins a tie.

    >>> from relane import Booking
    >>> left, right = Booking("a", 0, 4, lane=0), Booking("b", 6, 10, lane=1)
    >>> lane, changes = recolor_window(3, 7, 2, [left], [right])
    >>> lane, [(booking.id, target) for booking, target in changes]
    (1, [('b', 0)])
    """
    origin = exact(start)
    unit = exact(end) - origin
    right, left = _side(1, origin, unit, k, after), _side(-1, origin, unit, k, before)
    size, ahead, behind, ending = next(
        (size, ahead, behind, ending)
        for size, endings in enumerate(zip(right.scan, left.scan, strict=True), 1)
        for ending, ahead, behind in zip(endings, (right, left), (left, right), strict=True)
        if ending
    )
    window = list(islice(ahead.intervals, size - 1))
    first = _bijection(behind.intervals, k)
    if ending is _Ending.GAP:
        lanes = repeated(first, size)
    else:
        starts = list(_starts(ahead.sign, origin, window))
        lanes = join(starts, unit, first, _bijection(ahead.intervals, k)[::-1])
    changes = zip(window, lanes[1:], strict=True)
    return lanes[0], [(interval, lane) for interval, lane in changes if interval.lane != lane]


def _side(sign: int, origin: Exact, unit: Exact, k: int, intervals: Iterable[_T]) -> _Side[_T]:
    scanned, kept = tee(intervals)
    return _Side(sign, _scan(_starts(sign, origin, scanned), unit, k), kept)


def _starts(sign: int, origin: Exact, intervals: Iterable[_Colored]) -> Iterator[Exact]:
    return chain([sign * origin], (sign * exact(interval.start) for interval in intervals))


def _bijection(outside: Iterable[_Colored], k: int) -> list[int]:
    """Lanes for the k intervals at one end of the window, from that end inwards."""
    return by_last_use((interval.lane for interval in islice(outside, k - 1)), range(k))


def _scan(starts: Iterator[Exact], unit: Exact, k: int) -> Iterator[_Ending | None]:
    """FindRight, a step at a time: None for each interval of the window, but why for the last."""
    clique = deque([next(starts)], maxlen=k)
    slack = 0  # whole units up to the latest stretch at full load
    free: Exact = 0  # where that stretch ends
    last_index = None  # known once there is slack enough
    for index, current in enumerate(starts, 1):
        previous = clique[-1]
        if current - previous >= unit:
            break
        yield None
        if index == last_index:
            yield _Ending.SLACK
            return
        if index == k:
            free = current + unit
        elif index > k and last_index is None:
            if previous < clique[0] + unit:
                slack += max(0, (previous - free) // unit)
                free = clique[0] + unit
            if slack + (current - free) // unit >= k * k + 1:
                last_index = index + k
        clique.append(current)
    yield _Ending.GAP


def _window_size(starts: Iterable[Exact], unit: Exact, k: int) -> int:
    return sum(1 for _ in _scan(iter(starts), unit, k))


def _checked(intervals: Iterable[Pair], k: int, new: int) -> tuple[list[Exact], Exact]:
    starts, unit = unit_starts(intervals, whole_number("k", k))
    if whole_number("new", new, least=0) >= len(starts):
        raise ValueError(f"new is {new}, but there are only {len(starts)} intervals")
    return starts, unit
