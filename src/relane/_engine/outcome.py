"""What the ladder answers: a repair, a proved refusal, or that it could not tell."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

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


class CannotRepeat(NamedTuple):
    """With the entry, a timetable needs this many lanes to repeat, though no instant is full."""

    lanes_needed: int


class Undecided(NamedTuple):
    """``limit`` ran out after ``seconds``. None stands for a budget of work or of memory."""

    seconds: float
    limit: Literal["time_limit", "deadline"] | None = "time_limit"


Refusal: TypeAlias = Full | Restricted | TooManyMoves | CannotRepeat | Undecided
Outcome: TypeAlias = Repair | Refusal
