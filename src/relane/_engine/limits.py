"""What one call may spend: moves, and time in the solver."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import NamedTuple

from .costs import movers
from .entry import Entry


class SolverTime:
    """The seconds that one call may spend in the solver, however often it goes there."""

    def __init__(self, limit: float) -> None:
        self.limit = self._left = limit

    @contextmanager
    def running(self) -> Iterator[float]:
        """Gives the deadline on the monotonic clock."""
        began = monotonic()
        yield began + self._left
        self._left -= monotonic() - began


class Limits(NamedTuple):
    time: SolverTime
    max_moves: int | None = None
    prove: bool = False
    own_move_counts: bool = False  # whether max_moves covers a pending entry's change of lane
    verdict_only: bool = False  # any plan will do, and a refusal needs nobody to blame

    def permit(self, lanes: dict[Entry, int], pending: Collection[Entry]) -> bool:
        """Whether these lanes keep within ``max_moves``."""
        if self.max_moves is None:
            return True
        counted = [entry for entry in movers(lanes) if self.own_move_counts or entry not in pending]
        return len(counted) <= self.max_moves
