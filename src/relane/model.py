"""The values that go into and come out of a schedule."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

from ._base.steps import Shift, safe_order
from ._base.times import Time

# Any hashable value. Counted lanes are the integers 1..k.
LaneName: TypeAlias = Any


class _BookingFields(NamedTuple):
    id: Hashable
    start: Time
    end: Time
    lane: LaneName = None
    pinned: bool = False
    allowed: frozenset[LaneName] | None = None
    cost: int = 1


class Booking(_BookingFields):
    """A stay from ``start`` up to, but not including, ``end``. Immutable.

    A ``pinned`` booking never moves. ``allowed`` holds the lanes that it may use (None: all), and
    ``cost``, a positive integer, is the price of moving it.

    >>> Booking("ada", 3, 10, lane="Oak", allowed=["Oak"]).allowed
    frozenset({'Oak'})
    """

    __slots__ = ()

    def __new__(
        cls,
        id: Hashable,
        start: Time,
        end: Time,
        lane: LaneName = None,
        pinned: bool = False,
        allowed: Iterable[LaneName] | None = None,
        cost: int = 1,
    ) -> Self:
        if allowed is not None:
            allowed = lane_set(allowed)
        return tuple.__new__(cls, (id, start, end, lane, pinned, allowed, cost))


def lane_set(lanes: Iterable[LaneName]) -> frozenset[LaneName]:
    """The lanes as a set. A lone name is refused, since a string would pass for its letters."""
    if isinstance(lanes, str | bytes) or not isinstance(lanes, Iterable):
        raise TypeError(f"allowed must be a collection of lanes, such as [{lanes!r}]")
    return frozenset(lanes)


class Move(NamedTuple):
    """Booking ``id`` leaves lane ``source`` for lane ``target``."""

    id: Hashable
    source: LaneName
    target: LaneName


class Plan:
    """What a call did or, after a dry run, would do. Made by relane, and read-only."""

    __slots__ = ("_change", "_cost", "_lane", "_lower_bound", "_moves", "_shifts")

    def __init__(
        self,
        lane: LaneName,
        moves: tuple[Move, ...] = (),
        cost: int = 0,
        lower_bound: int = 0,
        shifts: Sequence[tuple[Move, Shift]] = (),
        change: Any = None,
    ) -> None:
        self._lane = lane
        self._moves = moves
        self._cost = cost
        self._lower_bound = lower_bound
        self._shifts = shifts  # the moves, and the booking's own, with the times that they hold
        self._change = change  # what Schedule.apply needs

    @property
    def lane(self) -> LaneName:
        """The lane of the booking asked about; None after ``add_all``."""
        return self._lane

    @property
    def moves(self) -> tuple[Move, ...]:
        """The net moves of other bookings."""
        return self._moves

    @property
    def cost(self) -> int:
        """The total price of the moves, with that of a rescheduled booking's own change of lane."""
        return self._cost

    @property
    def lower_bound(self) -> int:
        """No plan within ``max_moves`` costs less than this."""
        return self._lower_bound

    @property
    def minimal(self) -> bool:
        """True only when it is proved that no plan costs less."""
        return self._cost == self._lower_bound

    def steps(self) -> tuple[tuple[Move, ...], ...]:
        """The moves, and the booking's own change of lane, in an order that never double-books.

        Moves that must happen together, as when two guests change places, form one step.
        """
        order = safe_order([shift for _, shift in self._shifts])
        return tuple(tuple(self._shifts[index][0] for index in step) for step in order)

    def _summary(self) -> tuple[LaneName, tuple[Move, ...], int, int]:
        return self._lane, self._moves, self._cost, self._lower_bound

    def __eq__(self, other: object) -> bool:
        return self._summary() == other._summary() if isinstance(other, Plan) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._summary())

    def __repr__(self) -> str:
        return (
            f"Plan(lane={self.lane!r}, moves={self.moves!r}, cost={self.cost}, "
            f"lower_bound={self.lower_bound}, minimal={self.minimal})"
        )
