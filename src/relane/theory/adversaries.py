"""Opponents that look at the colouring, then choose the update that forces the most moves.

Each takes an empty ``Schedule(2)``, ``colorer(name, 2)`` or anything else with
``add(id, start, end)``, whose result has ``moves``, and ``[id].lane``. They keep the load at 2, and
what they force holds for every algorithm that uses two colours. Ids and times are integers, and
every interval has length 4.
"""

from __future__ import annotations

from collections.abc import Hashable, Sized
from typing import NamedTuple, Protocol

from .._base.checks import whole_number

__all__ = ["Outcome", "insertions_only", "with_removals"]

_UNIT = 4


class _Plan(Protocol):
    @property
    def moves(self) -> Sized: ...


class _Booking(Protocol):
    @property
    def lane(self) -> object: ...


class _Incremental(Protocol):
    def add(self, id: Hashable, start: int, end: int, /) -> _Plan: ...
    def __getitem__(self, id: Hashable, /) -> _Booking: ...


class _Dynamic(_Incremental, Protocol):
    def remove(self, id: Hashable, /) -> object: ...


class Outcome(NamedTuple):
    """``forced`` is the least that ``moves`` can be for an algorithm that keeps to two colours."""

    intervals: int
    updates: int
    moves: int
    forced: int


def insertions_only(algorithm: _Incremental, depth: int) -> Outcome:
    """Force on the order of n log n moves with n = 2^(depth + 2) - 2 insertions.

    A path is built from two of half its size, joined so that one of them must flip (Bosek et al.,
    SWAT 2020).

    >>> from relane.theory import colorer
    >>> insertions_only(colorer("recolor", 2), 3)
    Outcome(intervals=30, updates=30, moves=34, forced=34)
    """
    game = _Game(algorithm)
    game.build(0, whole_number("depth", depth, least=0))
    return Outcome(game.added, game.added, game.moves, game.forced)


def with_removals(algorithm: _Dynamic, n: int, rounds: int) -> Outcome:
    """Build two paths of n intervals in all, then join and part them again ``rounds`` times.

    Each join is by one interval or by two, whichever makes a path flip, so it forces n // 2 moves
    (appendix A of the paper). The outcome counts the building too.

    >>> from relane.theory import colorer
    >>> with_removals(colorer("recolor", 2), 100, 10).forced
    500
    """
    half = whole_number("n", n, least=2) // 2
    rounds = whole_number("rounds", rounds, least=0)
    game = _Game(algorithm)
    # The left path ends at 0, and the right one begins at 2.
    left = [game.add(-_UNIT - 3 * step) for step in reversed(range(half))]
    right = [game.add(2 + 3 * step) for step in range(n - half)]
    removed = 0
    for _ in range(rounds):
        starts = (-2, 0) if game.alike(left[-1], right[0]) else (-1,)
        for id in [game.add(start) for start in starts]:
            plan = algorithm.remove(id)
            game.moves += len(getattr(plan, "moves", ()))
            removed += 1
    return Outcome(n, game.added + removed, game.moves, rounds * half)


class _Game:
    def __init__(self, algorithm: _Incremental) -> None:
        self._algorithm = algorithm
        self.added = self.moves = self.forced = 0

    def add(self, start: int) -> int:
        self.moves += len(self._algorithm.add(self.added, start, start + _UNIT).moves)
        self.added += 1
        return self.added - 1

    def alike(self, one: int, other: int) -> bool:
        return self._algorithm[one].lane == self._algorithm[other].lane

    def build(self, start: int, depth: int) -> int:
        """A path whose colour classes run from ``start`` to the result, and 2 later."""
        if depth == 0:
            self.add(start)
            self.add(start + 2)
            return start + _UNIT
        first = self.added
        middle = self.build(start, depth - 1)
        second = self.added
        end = self.build(middle + _UNIT, depth - 1)
        self.forced += second - first
        if self.alike(first, second):
            self.add(middle + 1)
            self.add(end)
            return end + 2
        self.add(middle)
        self.add(middle + 2)
        return end
