"""The fewest lanes for arcs of a circle, where all lanes are alike and empty."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...theory._circular import proper
from ...theory._circular.circle import Circle, ranked
from ...theory._circular.clique import largest_clique
from ...theory._circular.exhaust import Exhaustive, OutOfWorkError
from ...theory._circular.peel import peel
from ...theory._circular.untangle import untangle
from ...theory._inputs import Exact

# Budgets count steps and not seconds, so that every machine gives the same answer.
_GLANCE = 200_000
_EFFORT = 4_000_000
_PROOF = 2_000_000


class Colouring(NamedTuple):
    lanes: list[int]  # for each arc, numbered from 0 in order of first appearance
    width: int
    least_width: int


def colour(
    arcs: Sequence[tuple[Exact, Exact]], period: Exact, late: Callable[[], bool] = bool
) -> Colouring:
    """Each arc starts within the first period, and is no longer than one.

    ``late`` is asked between the steps of the search, and a yes ends it.
    """
    if not arcs:
        return Colouring([], 0, 0)
    circle, origins = ranked(arcs, period)
    if proper.is_proper(circle):
        lower_bound, lanes = proper.fewest_lanes(circle, circle.load())
    else:
        lower_bound, lanes = _search(circle, late)
    in_order = [lane for _, lane in sorted(zip(origins, lanes, strict=True))]
    numbers = {lane: number for number, lane in enumerate(dict.fromkeys(in_order))}
    return Colouring([numbers[lane] for lane in in_order], len(numbers), lower_bound)


def _search(circle: Circle, late: Callable[[], bool]) -> tuple[int, list[int]]:
    """A lower bound, and the best lanes found."""
    lower_bound = circle.load()
    lanes = untangle(circle, lower_bound, _GLANCE)
    if _count(lanes) > lower_bound and not late():
        lanes = min(lanes, peel(circle), key=_count)
        lower_bound = proper.lower_bound(circle, max(lower_bound, largest_clique(circle, _PROOF)))
    with suppress(OutOfWorkError):
        search = Exhaustive(circle, _PROOF)
        while _count(lanes) > lower_bound and not late():
            if fewer := search.lanes(_count(lanes) - 1):
                lanes = fewer
            else:
                lower_bound = _count(lanes)
    if _count(lanes) > lower_bound and not late():
        lanes = min(lanes, untangle(circle, lower_bound, _EFFORT), key=_count)
    return lower_bound, lanes


def _count(lanes: list[int]) -> int:
    return len(set(lanes))
