"""Extending a partial colouring of equal-length intervals (sections 2 and 3 of the paper).

Each function takes ``(start, end)`` pairs of one length, sorted by start, with a load of at most
``k``. Colours run from 1 to ``k``. Anything else is a ValueError. The time is linear in the number
of intervals.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from .._base.checks import whole_number
from ._inputs import Pair, proper_colors, unit_starts
from ._sweep import by_last_use, join, repeated, slack_starts

__all__ = ["complete", "greedy_completion", "make_bijection", "modulo_completion"]


def modulo_completion(intervals: Iterable[Pair], k: int, prefix: Iterable[int]) -> list[int]:
    """Give each interval after the prefix the colour of the one k places before it.

    The prefix must end in k different colours.

    >>> modulo_completion([(0, 2), (1, 3), (2, 4), (3, 5), (4, 6)], 3, [3, 1, 2])
    [3, 1, 2, 3, 1]
    """
    colors, count = _prefix(intervals, k, prefix)
    if len(set(colors[-k:])) < k:
        raise ValueError(
            f"the prefix must end in {k} different colours, not {colors[-k:]}; "
            "greedy_completion takes any prefix"
        )
    return colors + repeated(colors[-k:], count - len(colors))


def make_bijection(intervals: Iterable[Pair], k: int, prefix: Iterable[int]) -> list[int]:
    """Extend a proper colouring of a prefix by k intervals that take k different colours.

    >>> make_bijection([(0, 2), (1, 3), (2, 4), (3, 5), (4, 6), (5, 7)], 3, [1, 2, 1])
    [1, 2, 1, 3, 2, 1]
    """
    colors, count = _prefix(intervals, k, prefix)
    if count - len(colors) < k:
        raise ValueError(
            f"a bijection needs {k} intervals after the prefix, and there are {count - len(colors)}"
        )
    return colors + by_last_use(reversed(colors), range(1, k + 1))


def greedy_completion(intervals: Iterable[Pair], k: int, prefix: Iterable[int] = ()) -> list[int]:
    """Extend any proper colouring of a prefix, even an empty one, to all the intervals.

    >>> greedy_completion([(0, 2), (1, 3), (2, 4), (3, 5), (4, 6)], 3, [2])
    [2, 1, 3, 2, 1]
    """
    colors, count = _prefix(intervals, k, prefix)
    return colors + repeated(by_last_use(reversed(colors), range(1, k + 1)), count - len(colors))


def complete(
    intervals: Iterable[Pair], k: int, first: Iterable[int], last: Iterable[int]
) -> list[int]:
    """Unit Color Completion: all colours, given those of the first k and the last k intervals.

    It needs slack: room between the two ends for k^2 - 1 disjoint intervals more, with the load
    still at most k. With less, the ValueError says how much there is.

    >>> path = [(9 * i, 9 * i + 10) for i in range(14)]
    >>> complete(path, 3, [1, 2, 3], [3, 2, 1])
    [1, 2, 3, 2, 3, 2, 3, 1, 3, 2, 1, 3, 2, 1]
    """
    k = whole_number("k", k)
    starts, unit = unit_starts(intervals, k)
    if len(starts) < 2 * k:
        raise ValueError(f"k = {k} needs at least {2 * k} intervals, and there are {len(starts)}")
    head = proper_colors("first", first, starts[:k], unit, k)
    tail = proper_colors("last", last, starts[-k:], unit, k)
    for name, colors in ("first", head), ("last", tail):
        if len(colors) < k:
            raise ValueError(f"{name} has {len(colors)} colours for {k} intervals")
    needed = k * k - 1
    found = sum(1 for _ in islice(slack_starts(starts, unit, k), needed))
    if found < needed:
        raise ValueError(
            f"too little slack: k = {k} needs room for {needed} disjoint intervals between the "
            f"first {k} and the last {k}, and there is room for {found}"
        )
    # An end that repeats a colour stands in as the permutation that constrains the rest as much.
    palette = range(1, k + 1)
    colors = join(
        starts, unit, by_last_use(reversed(head), palette), by_last_use(tail, palette)[::-1]
    )
    return head + colors[k:-k] + tail


def _prefix(intervals: Iterable[Pair], k: int, prefix: Iterable[int]) -> tuple[list[int], int]:
    starts, unit = unit_starts(intervals, whole_number("k", k))
    return proper_colors("prefix", prefix, starts, unit, k), len(starts)
