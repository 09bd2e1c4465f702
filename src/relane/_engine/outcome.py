"""What the ladder answers: a repair, a proved refusal, or that it could not tell."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from .._base.times import Key
from .entry import Entry


class Repair(NamedTuple):
    """The lane of each pending entry, and of each placed entry that moves."""

    lanes: dict[Entry, int]
    cost: int
    lower_bound: int = 0


class Full(NamedTuple):
    """``blockers`` take every lane at the time ``at``, when ``entry`` needs one too."""

    entry: Entry
    at: Key
    blockers: list[Entry]


class Restricted(NamedTuple):
    """No arrangement keeps the pins, freezing and allowed lanes of ``blockers``."""

    blockers: list[Entry]


class TooManyMoves(NamedTuple):
    max_moves: int


class Undecided(NamedTuple):
    time_limit: float


Refusal: TypeAlias = Full | Restricted | TooManyMoves | Undecided
Outcome: TypeAlias = Repair | Refusal
