"""Lanes for a timetable that repeats, so that each interval keeps its lane in every period."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from ._base.times import Duration, Time
from .theory._circular import proper
from .theory._circular.circle import Circle, ranked
from .theory._circular.clique import largest_clique
from .theory._circular.exhaust import Exhaustive, OutOfWorkError
from .theory._circular.peel import peel
from .theory._circular.untangle import untangle
from .theory._inputs import exact_arcs

# Budgets count steps and not seconds, so that every machine gives the same answer.
_GLANCE = 200_000
_EFFORT = 4_000_000
_PROOF = 2_000_000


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
    spans, length = exact_arcs(list(intervals), period)
    if not spans:
        return CyclicAssignment((), 0, 0)
    circle, origins = ranked(spans, length)
    if proper.is_proper(circle):
        lower_bound, lanes = proper.fewest_lanes(circle, circle.load())
    else:
        lower_bound, lanes = _search(circle)
    in_order = [lane for _, lane in sorted(zip(origins, lanes, strict=True))]
    numbers = {lane: number for number, lane in enumerate(dict.fromkeys(in_order), 1)}
    return CyclicAssignment(tuple(numbers[lane] for lane in in_order), len(numbers), lower_bound)


def _search(circle: Circle) -> tuple[int, list[int]]:
    """A lower bound, and the best lanes found."""
    lower_bound = circle.load()
    lanes = untangle(circle, lower_bound, _GLANCE)
    if _count(lanes) > lower_bound:
        lanes = min(lanes, peel(circle), key=_count)
        lower_bound = proper.lower_bound(circle, max(lower_bound, largest_clique(circle, _PROOF)))
    with suppress(OutOfWorkError):
        search = Exhaustive(circle, _PROOF)
        while _count(lanes) > lower_bound:
            if fewer := search.lanes(_count(lanes) - 1):
                lanes = fewer
            else:
                lower_bound = _count(lanes)
    if _count(lanes) > lower_bound:
        lanes = min(lanes, untangle(circle, lower_bound, _EFFORT), key=_count)
    return lower_bound, lanes


def _count(lanes: list[int]) -> int:
    return len(set(lanes))
