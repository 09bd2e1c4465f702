"""A plan in the making: where each entry stands for now."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..costs import cost_in, lanes_within, move_cost, rises
from ..entry import NOWHERE, Entry, by_start
from ..limits import Limits
from ..outcome import Full, Refusal
from .goal import Effort, Goal

if TYPE_CHECKING:  # NumPy loads only when a grid is needed
    from .grid import Grid


class Draft(ABC):
    """The entries themselves keep the lanes that they came with, which the costs are counted from.

    A subclass supplies the index: a board for a line of time, or a ring for a period.
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.changes: dict[Entry, int] = {}  # the entries that stand in a lane not their own
        self.cost = 0
        self.moves = 0
        self.reshuffled = False  # whether a grid has chosen lanes, with no regard for gaps
        self._history: list[tuple[Entry, int]] | None = None

    @property
    @abstractmethod
    def size(self) -> int:
        """How many entries stand in it."""

    @abstractmethod
    def hold(self, fixed: Sequence[Entry]) -> dict[Entry, Refusal]:
        """Begin with these in their lanes for good. Each that meets an earlier one is refused."""

    @abstractmethod
    def keep_lanes(self, entries: Sequence[Entry]) -> list[Entry]:
        """Next put as many of these as can stay in their own lanes, and give the others."""

    @abstractmethod
    def overloads(self, ranked: Sequence[Entry]) -> dict[Entry, Full]:
        """Those that find an instant full if all before them, bar such others, are placed."""

    @abstractmethod
    def lane_of(self, entry: Entry) -> int:
        """Where it stands now, or NOWHERE."""

    @abstractmethod
    def free_lanes(self, entry: Entry) -> int: ...

    @abstractmethod
    def best_lane(self, entry: Entry, lanes: int) -> int:
        """The free one of these lanes with the least penalty that suits it best, or NOWHERE."""

    @abstractmethod
    def full(self, entry: Entry) -> Full | None: ...

    @abstractmethod
    def make_room(self, entry: Entry, limits: Limits) -> bool:
        """Place it by a quick repair, if one is found."""

    @abstractmethod
    def refute(self, entry: Entry, limits: Limits) -> Refusal | None:
        """A refusal that is quick to prove, for an entry that is nowhere full."""

    @abstractmethod
    def force_in(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        """Place it at any cost, or say why not. This is the last resort."""

    @abstractmethod
    def improve(
        self, goal: Goal, absent: Sequence[Entry], limits: Limits, effort: Effort
    ) -> Iterator[float]:
        """Lower the charges, and bring in the ``absent``. Each gain yields the bound so far.

        The bound is infinite if not all fit that must.
        """

    @abstractmethod
    def whole_grids(self, goal: Goal, absent: Sequence[Entry]) -> list[Grid] | None:
        """Grids with no border for all that can move, unless they would be too large."""

    @abstractmethod
    def _put(self, entry: Entry, lane: int) -> None: ...

    @abstractmethod
    def _lift(self, entry: Entry) -> None: ...

    def seat(self, entry: Entry, hint: int = NOWHERE) -> bool:
        """Place it with no other change: in its own lane, or else the hinted one, or any."""
        if entry.lane != NOWHERE or hint != NOWHERE:
            free = self.free_lanes(entry)
            for lane in (entry.lane, hint):
                if lane != NOWHERE and free >> lane & 1:
                    self._enter(entry, lane)
                    return True
        lane = self.best_lane(entry, entry.allowed)
        if lane != NOWHERE:
            self._enter(entry, lane)
        return lane != NOWHERE

    def fit(self, entry: Entry, limits: Limits, effort: Effort) -> Refusal | None:
        """Place it if there is any way to, moving whatever may be moved."""
        if self.seat(entry):
            return None
        if refusal := self.full(entry):
            return refusal
        if limits.past_deadline():
            return limits.undecided()
        if self.make_room(entry, limits):
            return None
        return self.refute(entry, limits) or self.force_in(entry, limits.renewed(), effort)

    def assign(self, lanes: Mapping[Entry, int]) -> None:
        """Give each entry its lane. NOWHERE takes it out."""
        for entry in lanes:
            self._leave(entry)
        for entry, lane in lanes.items():
            if lane != NOWHERE:
                self._enter(entry, lane)

    def adopt(self, classes: Mapping[Entry, int]) -> None:
        """Give each entry, in order of start, a lane of its class. An empty one takes it out.

        Where the load allows it, that order always finds a free lane.
        """
        before = {entry: self.lane_of(entry) for entry in classes}
        changed = {
            entry
            for entry, lanes in classes.items()
            if (lanes if before[entry] == NOWHERE else not lanes >> before[entry] & 1)
        }
        shared = {classes[entry] for entry in changed if classes[entry].bit_count() > 1}
        moving = [e for e, lanes in classes.items() if e in changed or lanes in shared]
        for entry in moving:
            self._leave(entry)
        for entry in moving:
            if lanes := classes[entry]:
                lane = before[entry]
                if lane == NOWHERE or not (lanes & self.free_lanes(entry)) >> lane & 1:
                    lane = self.best_lane(entry, lanes)
                assert lane != NOWHERE
                self._enter(entry, lane)
        self.reshuffled = True

    def reseat(self, limits: Limits) -> None:
        """Give each changed entry the best free lane that costs no more than its present one."""
        for entry in sorted(self.changes, key=by_start) if self.reshuffled else ():
            if limits.past_deadline():
                return
            rise = cost_in(entry, self.changes[entry]) - move_cost(entry)
            self._leave(entry)
            at_home = entry.lane != NOWHERE and self.free_lanes(entry) >> entry.lane & 1
            lanes = lanes_within(rises(entry), rise)
            self._enter(entry, entry.lane if at_home else self.best_lane(entry, lanes))

    def mark(self) -> int:
        """A point that ``undo`` can go back to."""
        if self._history is None:
            self._history = []
        return len(self._history)

    def undo(self, mark: int) -> None:
        history, self._history = self._history or [], None
        self.assign(dict(reversed(history[mark:])))
        del history[mark:]
        self._history = history

    def _enter(self, entry: Entry, lane: int) -> None:
        if self._history is not None:
            self._history.append((entry, NOWHERE))
        self._put(entry, lane)
        if lane != entry.lane:
            self.changes[entry] = lane
            self.cost += cost_in(entry, lane)
            self.moves += entry.lane != NOWHERE

    def _leave(self, entry: Entry) -> None:
        if (lane := self.lane_of(entry)) == NOWHERE:
            return
        if self._history is not None:
            self._history.append((entry, lane))
        self._lift(entry)
        if lane != entry.lane:
            del self.changes[entry]
            self.cost -= cost_in(entry, lane)
            self.moves -= entry.lane != NOWHERE
