"""Colouring equal-length arcs of a circle with as many colours as their load, L.

Both constructions need room for spare arcs: disjoint ones, of the same length, that would keep the
load at L. With too little room they raise a ValueError that says how much there is.
``relane.assign_cyclic`` needs none. The arcs are ``(start, end)`` pairs in any order, and the
result has a colour from 1 to L for each.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import compress, cycle, islice

from .._base.times import Duration
from ._inputs import Exact, Pair, common_length, exact_arcs
from ._sweep import join, padded, slack_starts

__all__ = ["color_by_completion", "color_by_padding"]


def color_by_completion(intervals: Iterable[Pair], period: Duration) -> list[int]:
    """The paper's theorem: room for L^2 - 1 spare arcs is enough.

    >>> color_by_completion([(0, 2), (1, 3), (4, 6)], 12)
    [1, 2, 2]
    """
    line = _Unrolled(intervals, period)
    if not line.load:
        return []
    line.spare_starts(line.load**2 - 1)
    colors = range(1, line.load + 1)
    return line.rolled_up(join(line.starts, line.unit, colors, colors))


def color_by_padding(intervals: Iterable[Pair], period: Duration) -> list[int]:
    """Pad the count to a multiple of L, with at most L - 1 spare arcs, and colour modulo L.

    >>> color_by_padding([(0, 2), (1, 3), (3, 5)], 5)
    [1, 2, 2]
    """
    line = _Unrolled(intervals, period)
    if not line.load:
        return []
    real = padded(line.starts, line.spare_starts(-len(line.starts) % line.load))
    return line.rolled_up(compress(cycle(range(1, line.load + 1)), real))


class _Unrolled:
    """The circle cut open at a point of greatest load, with the arcs over it at both ends."""

    def __init__(self, intervals: Iterable[Pair], period: Duration) -> None:
        pairs = list(intervals)
        spans, length = exact_arcs(pairs, period)
        self.unit = common_length(pairs, spans)
        count = len(spans)
        order = sorted(range(count), key=spans.__getitem__)
        starts = [spans[index][0] + turn * length for turn in range(3) for index in order]
        # The arcs over each start of the second turn run from `first` to `last`.
        covers = (
            (bisect_right(starts, starts[last] - self.unit), last)
            for last in range(count, 2 * count)
        )
        first, last = max(covers, key=lambda cover: cover[1] - cover[0], default=(0, -1))
        self.load = last - first + 1
        self.starts = starts[first : last + count + 1]
        self._origins = (order * 3)[first : first + count]

    def spare_starts(self, needed: int) -> list[Exact]:
        found = list(islice(slack_starts(self.starts, self.unit, self.load), needed))
        if len(found) < needed:
            raise ValueError(
                f"too little slack: {len(self._origins)} arcs at a load of {self.load} need room "
                f"for {needed} more, and there is room for {len(found)}"
            )
        return found

    def rolled_up(self, colors: Iterable[int]) -> list[int]:
        return [color for _, color in sorted(zip(self._origins, colors, strict=False))]
