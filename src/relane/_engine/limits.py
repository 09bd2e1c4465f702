"""What one call may spend: moves, time in the solver, and time in all."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import NamedTuple

from .costs import movers
from .entry import Entry
from .outcome import Undecided

_MOST_NONZEROS = 3_000_000  # HiGHS takes about a gibibyte for these
_NONZEROS_A_SECOND = 500_000  # to build and load a model, before any solving


class Progress(NamedTuple):
    """How far a whole file has got. ``cost`` is None until there is a plan."""

    done: int  # entries that are placed or refused
    total: int
    cost: int | None
    lower_bound: int


class Deadline:
    """When the whole call must end. It also records whether any clock cut the call short."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = inf if seconds is None else seconds
        self.at = monotonic() + self.seconds
        self.clock_reached = False

    def passed(self, grace: float = 0) -> bool:
        """Ask only when there is work left to give up, since a yes is recorded."""
        if monotonic() < self.at + grace:
            return False
        self.clock_reached = True
        return True


class SolverTime:
    """The seconds that one question may spend in the solver, however often it goes there."""

    def __init__(self, limit: float, deadline: Deadline | None = None) -> None:
        self.limit = self._left = limit
        self.deadline = deadline or Deadline()

    @property
    def used_up(self) -> bool:
        return self._left <= 0

    def affords(self, nonzeros: int) -> bool:
        """Whether a model of this size is worth building, for the memory and the time it takes."""
        if nonzeros > _MOST_NONZEROS:
            return False
        if nonzeros >= _NONZEROS_A_SECOND * min(self._left, self.deadline.at - monotonic()):
            self._left, self.deadline.clock_reached = 0, True
        return not self.used_up

    @contextmanager
    def running(self) -> Iterator[float]:
        """Gives the time on the monotonic clock at which the solver must stop."""
        began = monotonic()
        until = min(began + self._left, self.deadline.at)
        yield until
        ended = monotonic()
        self._left -= ended - began
        if ended >= until:
            self.deadline.clock_reached = True


class Limits(NamedTuple):
    time: SolverTime
    max_moves: int | None = None
    prove: bool = False
    own_move_counts: bool = False  # whether max_moves covers a pending entry's change of lane
    verdict_only: bool = False  # any plan will do, and a refusal needs nobody to blame

    @classmethod
    def for_call(
        cls,
        time_limit: float,
        max_moves: int | None = None,
        prove: bool = False,
        deadline: float | None = None,
    ) -> Limits:
        """``time_limit`` bounds the solver. ``deadline``, in seconds from now, bounds all work."""
        return cls(SolverTime(time_limit, Deadline(deadline)), max_moves, prove)

    @property
    def clock_reached(self) -> bool:
        """Whether a clock cut anything short, so that another run may give another result."""
        return self.time.deadline.clock_reached

    def past_deadline(self, grace: float = 0) -> bool:
        return self.time.deadline.passed(grace)

    def renewed(self) -> Limits:
        """The same limits for the next question, which gets the solver's whole time again."""
        return self._replace(time=SolverTime(self.time.limit, self.time.deadline))

    def undecided(self) -> Undecided:
        """The answer to a question that was cut short, naming the limit that ran out."""
        if self.past_deadline():
            return Undecided(self.time.deadline.seconds, "deadline")
        return Undecided(self.time.limit, "time_limit")

    def unanswered(self) -> Undecided:
        """The same, where it may have been a budget of work or memory that ran out."""
        timed_out = self.time.used_up or self.past_deadline()
        return self.undecided() if timed_out else Undecided(0, None)

    def permit(self, lanes: dict[Entry, int], pending: Collection[Entry]) -> bool:
        """Whether these lanes keep within ``max_moves``."""
        if self.max_moves is None:
            return True
        counted = [entry for entry in movers(lanes) if self.own_move_counts or entry not in pending]
        return len(counted) <= self.max_moves
