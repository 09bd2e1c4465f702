"""The values that go into and come out of a schedule."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter, itemgetter
from typing import Any, Literal, NamedTuple, NoReturn, Self, TypeAlias

from ._base.steps import Shift, safe_order
from ._base.times import Duration, Time

# Any hashable value. Counted lanes are the integers 1..k.
LaneName: TypeAlias = Any
PoolName: TypeAlias = Any
# Each feature with its value, or the names of those that are True.
Features: TypeAlias = Mapping[str, Any] | Iterable[str]
# What a booking has beyond its seven fields, in the order of DETAILS.
Details: TypeAlias = tuple[PoolName, Any, Any, Duration]

DETAILS = ("pool", "needs", "prefers", "buffer")
NO_DETAILS: Details = (None, None, None, None)


class FrozenDict(dict[Any, Any]):
    """A dict that cannot change, so that it can be part of an immutable value."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("the features and wishes of a Booking or Lane cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


class _BookingFields(NamedTuple):
    id: Hashable
    start: Time
    end: Time
    lane: LaneName = None
    pinned: bool = False
    allowed: frozenset[LaneName] | None = None
    cost: int = 1


class Booking(_BookingFields):
    """A stay from ``start`` up to, but not including, ``end``, which is None if unknown. Immutable.

    A ``pinned`` booking never moves. ``allowed`` holds the lanes that it may use (None: all), and
    ``cost``, a positive integer, is what moving it costs. It unpacks into those seven fields.
    ``pool``, ``needs``, ``prefers`` and ``buffer`` are attributes only.

    >>> ada = Booking("ada", 3, 10, lane="Oak", allowed=["Oak"], needs={"beds": 2})
    >>> ada.allowed, ada.needs, len(ada)
    (frozenset({'Oak'}), {'beds': 2}, 7)
    """

    _details: Details = NO_DETAILS  # most bookings have none, and then hold no dict of their own

    def __new__(
        cls,
        id: Hashable,
        start: Time,
        end: Time,
        lane: LaneName = None,
        pinned: bool = False,
        allowed: Iterable[LaneName] | None = None,
        cost: int = 1,
        *,
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
    ) -> Self:
        if allowed is not None:
            allowed = _lane_set(allowed)
        lane = name_of_lane(lane)
        booking = tuple.__new__(cls, (id, start, end, lane, pinned, allowed, cost))
        if not (pool is needs is prefers is buffer is None):
            if not isinstance(prefers, Mapping | None):
                raise TypeError(f"prefers must map each wish to a penalty, not {prefers!r}")
            wishes = FrozenDict(prefers) if prefers else None
            booking.__dict__["_details"] = pool, _features("needs", needs), wishes, buffer
        return booking

    @property
    def pool(self) -> PoolName:
        """The type of lane that was booked."""
        return self._details[0]

    @property
    def needs(self) -> Mapping[str, Any] | None:
        """What its lane must have: for each feature True, False, a least number or a text."""
        return self._details[1]  # type: ignore[no-any-return]

    @property
    def prefers(self) -> Mapping[Any, int] | None:
        """For each feature or lane that it would like, the penalty for missing it."""
        return self._details[2]  # type: ignore[no-any-return]

    @property
    def buffer(self) -> Duration | None:
        """The gap after it, in place of the schedule's."""
        return self._details[3]

    def _asdict(self) -> dict[str, Any]:
        details = zip(DETAILS, self._details, strict=True)
        return super()._asdict() | {name: value for name, value in details if value is not None}

    def _replace(self, **changes: Any) -> Self:
        if unknown := changes.keys() - {*self._fields, *DETAILS}:
            raise ValueError(f"Got unexpected field names: {sorted(unknown)!r}")
        return Booking.__new__(type(self), **self._asdict() | changes)

    __replace__ = _replace

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Booking) and self._details != other._details:
            return False
        return tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __setattr__(self, name: str, value: object) -> None:
        if type(self) is Booking:
            raise AttributeError(f"cannot set {name}: a Booking is immutable")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._asdict().items())
        return f"{type(self).__name__}({fields})"


def in_lane(booking: Booking, lane: LaneName) -> Booking:
    """The booking in another lane. Five times as fast as ``_replace``."""
    moved = tuple.__new__(type(booking), (*booking[:3], lane, *booking[4:]))
    if booking._details is not NO_DETAILS:
        moved.__dict__["_details"] = booking._details
    return moved


def details_of(bookings: Iterable[Booking], name: str) -> Iterator[Any]:
    """One detail of each booking, three times as fast as by its property."""
    return map(itemgetter(DETAILS.index(name)), map(attrgetter("_details"), bookings))


class _LaneFields(NamedTuple):
    name: LaneName
    pool: PoolName = None
    features: Mapping[str, Any] | None = None
    closed: tuple[tuple[Time, Time], ...] = ()
    hours: str | None = None
    priority: int = 0


class Lane(_LaneFields):
    """A lane that differs from others. It stands wherever a lane's name does. Immutable.

    ``pool`` is its type. ``features`` maps a name to True, a number or a text. ``closed`` holds
    ``(start, end)`` pairs, and ``hours`` is in OpenStreetMap's syntax for opening hours. Between
    equally cheap plans, the higher ``priority`` fills first.

    >>> Lane("102", pool="standard", features={"balcony": True, "beds": 3}).features["beds"]
    3
    """

    __slots__ = ()

    def __new__(
        cls,
        name: LaneName,
        pool: PoolName = None,
        features: Features | None = None,
        closed: Iterable[tuple[Time, Time]] = (),
        hours: str | None = None,
        priority: int = 0,
    ) -> Self:
        try:
            spans = tuple([(start, end) for start, end in closed or ()])
        except (TypeError, ValueError):
            raise TypeError(
                f"lane {name!r}: closed must hold (start, end) pairs, not {closed!r}"
            ) from None
        fields = name, pool, _features(f"lane {name!r}: features", features), spans, hours, priority
        return tuple.__new__(cls, fields)

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        return Lane.__new__(cls, *iterable)  # so that _replace, too, freezes what it is given


def _lane_set(lanes: Iterable[LaneName]) -> frozenset[LaneName]:
    """The lanes as a set. A lone name is refused, since a string would pass for its letters."""
    if isinstance(lanes, str | bytes | Lane) or not isinstance(lanes, Iterable):
        raise TypeError(f"allowed must be a collection of lanes, such as [{lanes!r}]")
    return frozenset(map(name_of_lane, lanes))


def name_of_lane(lane: Lane | LaneName) -> LaneName:
    return lane.name if isinstance(lane, Lane) else lane


def _features(what: str, given: Features | None) -> FrozenDict | None:
    if given is None:
        return None
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise TypeError(f"{what} must map features to values, as in {{{given!r}: True}}")
    values = given if isinstance(given, Mapping) else dict.fromkeys(given, True)
    return FrozenDict({name: _plain(value) for name, value in values.items()}) or None


def _plain(value: Any) -> Any:
    """Measures compare as floats, since the float 9.1 is less than the Decimal 9.1."""
    if isinstance(value, Decimal | Fraction):
        return float(value)
    return value.item() if getattr(value, "shape", None) == () else value  # numpy's scalars


class Move(NamedTuple):
    """Booking ``id`` leaves lane ``source`` for lane ``target``."""

    id: Hashable
    source: LaneName
    target: LaneName


OfferKind: TypeAlias = Literal["split", "earlier", "later", "shorter"]


class Offer(NamedTuple):
    """Something that can be booked in place of a refused stay, as ``(start, end, lane)`` parts."""

    kind: OfferKind
    parts: tuple[tuple[Time, Time, LaneName], ...]


class Count(int):
    """So many fit for certain. ``proved`` says that no more do."""

    proved: bool

    def __new__(cls, count: int, proved: bool = True) -> Self:
        self = super().__new__(cls, count)
        self.proved = proved
        return self


class Vacancy(NamedTuple):
    """How many more bookings of this pool fit from ``start`` to ``end``."""

    start: Time
    end: Time
    pool: PoolName
    available: int
    proved: bool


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
        """The lane of the booking asked about; None after a call about several."""
        return self._lane

    @property
    def moves(self) -> tuple[Move, ...]:
        """The net moves of other bookings."""
        return self._moves

    @property
    def cost(self) -> int:
        """The costs of the moves, and each rise in a booking's penalty.

        A rescheduled booking's own change of lane counts as a move.
        """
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
        order = safe_order([Shift(*shift) for _, shift in self._shifts])
        return tuple(tuple(self._shifts[index][0] for index in step) for step in order)

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain values only, so that a pickle names no private class.
        shifts = [(move, tuple(shift)) for move, shift in self._shifts]
        return Plan, (*self._summary(), shifts, self._change and tuple(self._change))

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
