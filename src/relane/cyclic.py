"""Lanes for a timetable that repeats, so that each interval keeps its lane in every period."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ._base.times import Duration, Time
from ._engine.cyclic.colouring import colour
from .theory._inputs import exact_arcs


@dataclass(frozen=True)
class CyclicAssignment:
    """``lanes`` has a lane from 1 to ``count`` for each interval, in the order given."""

    lanes: tuple[int, ...]
    count: int
    lower_bound: int

    @property
    def minimal(self) -> bool:
        """True only when it is proved that fewer lanes will not do."""
        return self.count == self.lower_bound


def assign_cyclic(intervals: Iterable[tuple[Time, Time]], period: Duration) -> CyclicAssignment:
    """Lanes for half-open ``(start, end)`` pairs that repeat every ``period``, for ever.

    ``period`` is a number for numeric times and a timedelta for the others. A pair may lie in any
    period and run into the next, but may not be longer than one. Equal lengths always get the
    fewest lanes, which can be more than the load. Mixed lengths get the best that a bounded search
    finds, and ``minimal`` says whether that is proved to be the fewest.

    >>> shifts = assign_cyclic([(6, 15), (14, 23), (22, 31)], 24)
    >>> shifts.lanes, shifts.count, shifts.minimal
    ((1, 2, 3), 3, True)
    """
    lanes, count, lower_bound = colour(*exact_arcs(list(intervals), period))
    return CyclicAssignment(tuple(lane + 1 for lane in lanes), count, lower_bound)
