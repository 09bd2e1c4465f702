"""What a search for many entries tries to keep low."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import gcd
from types import MappingProxyType
from typing import Literal, NamedTuple

from .. import costs
from ..entry import NOWHERE, Entry, Penalties

MOST_CELLS = 2_000_000  # in one grid; each takes 8 bytes
_STUMPED = 3  # open questions, after which the rest get only a short search


class Goal(NamedTuple):
    """The sum of a charge for each entry: for the lane that it gets, or for being left out."""

    measure: Literal["cost", "moves", "nothing"]
    losses: Mapping[Entry, int] = MappingProxyType({})  # only these entries may be left out
    weight: int = 1  # of a cost, against the losses

    def leaving(self, entry: Entry) -> int:
        """The charge for any lane but the entry's own."""
        if self.measure == "cost":
            return self.weight * costs.move_cost(entry)
        return self.measure == "moves" and entry.lane != NOWHERE

    def rises(self, entry: Entry) -> Penalties:
        """The allowed lanes, by the charge that comes on top of that."""
        if self.measure != "cost" or not entry.penalties:
            return ((0, entry.allowed),)
        return tuple([(self.weight * rise, lanes) for rise, lanes in costs.rises(entry)])

    def charge(self, entry: Entry, lane: int) -> int:
        if lane == NOWHERE:
            return self.losses.get(entry, 0)
        if self.measure == "cost":
            return self.weight * costs.cost_in(entry, lane)
        return 0 if lane == entry.lane else self.leaving(entry)


COST, MOVES, ANY_PLAN = Goal("cost"), Goal("moves"), Goal("nothing")


class Cap(NamedTuple):
    """The charges by this goal, over all grids, may add up to no more than ``most``."""

    goal: Goal
    most: int


class Effort(NamedTuple):
    """How hard a search tries. It is counted in work, so every machine gets the same answer."""

    stages: int = 8  # each ends in an attempt at a plan
    share: float = 1.0  # of the work that one grid may have
    solver: bool = True
    verdict: bool = False  # whether the solver may have all its time to find any plan
    patience: int = 8  # of the stages, those that may pass with an entry still missing
    partial: bool = False  # whether a plan that lacks fewer new entries is worth having
    plans: bool = True  # False if only the bound is wanted


def unit_of(charges: Iterable[int]) -> int:
    """What to divide charges by, to hold them in floats. Rounding them down keeps a bound true.

    It divides them all exactly, unless they have more digits than a solver can tell apart.
    """
    ordered = sorted(filter(None, charges)) or [1]
    unit, usual = gcd(*ordered), ordered[len(ordered) // 2]
    return unit if usual // unit <= 10**8 else usual // 10**6


def for_verdict(stumped: int) -> Effort:
    """The effort for a question of yes or no, after so many have been left open."""
    return Effort(verdict=True) if stumped < _STUMPED else Effort(stages=2, solver=False)
