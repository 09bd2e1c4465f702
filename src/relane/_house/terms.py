"""The callers' terms (times, lane names, a buffer) checked and put into the engine's."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from copy import copy
from datetime import timedelta
from itertools import count, filterfalse, islice
from numbers import Integral, Real
from typing import TypeVar

from .._base.checks import whole_number
from .._base.times import NUMBERS, Clock, Duration, Key, Time, clock_for, exact
from .._engine.entry import ANY_LANE, NOWHERE, Entry
from ..model import Booking, LaneName, lane_set

_T = TypeVar("_T")
_NAMES_SHOWN = 8


class Terms:
    """Never changed once made, so a failed call can simply drop the new ones that it needed."""

    def __init__(self, lanes: int | Iterable[LaneName] | None, buffer: Duration | None) -> None:
        self.opens_lanes = lanes is None
        self.lanes = () if lanes is None else _lane_names(lanes)
        self.numbers = {lane: number for number, lane in enumerate(self.lanes)}
        self.buffer = _checked_buffer(buffer)
        self.sample: Time = None  # the first time seen, which fixes the kind
        self.clock: Clock | None = None
        self.padding: Key = 0

    def timed(self, time: Time, id: Hashable = None) -> Terms:
        """These terms, with the kind of time settled by this one if it is still open."""
        if self.clock is not None:
            return self
        terms = copy(self)
        try:
            terms.clock, terms.sample = clock_for(time), time
        except (TypeError, ValueError) as error:
            raise type(error)(error if id is None else f"booking {id!r}: {error}") from None
        try:
            terms.padding = terms.clock.gap(self.buffer) if self.buffer else 0
        except TypeError as error:
            raise TypeError(f"the buffer {error}") from None
        return terms

    def naming(self, lanes: Iterable[LaneName]) -> Terms:
        """These terms with these lanes too, if lanes are opened on demand."""
        if not self.opens_lanes:
            return self
        fresh = [
            lane for lane in dict.fromkeys(lanes) if lane is not None and lane not in self.numbers
        ]
        if not fresh:
            return self
        _lane_names(fresh)
        terms = copy(self)
        terms.lanes = (*self.lanes, *fresh)
        terms.numbers = self.numbers | dict(zip(fresh, count(len(self.lanes))))
        return terms

    def widened(self, width: int) -> Terms:
        """These terms with at least so many lanes, if lanes are opened on demand."""
        unused = filterfalse(self.numbers.__contains__, count(1))
        return self.naming(islice(unused, max(width - len(self.lanes), 0)))

    def key(self, time: Time) -> Key:
        assert self.clock is not None
        return self.clock.key(time)

    def span(self, id: Hashable, start: Time, end: Time) -> tuple[Key, Key]:
        """The keys of an interval, with the buffer added to its end."""
        assert self.clock is not None
        first, last = self.clock.span(id, start, end)
        return first, exact(exact(last) + self.padding) if self.padding else last

    def entry(self, booking: Booking) -> Entry:
        id, start, end, lane, pinned, allowed, cost = booking
        first, last = self.span(id, start, end)
        if cost != 1 or type(cost) is not int:
            cost = whole_number(f"booking {id!r}: cost", cost)
        if pinned is not False and pinned not in (True, False):
            raise TypeError(f"booking {id!r}: pinned must be True or False, not {pinned!r}")
        number = NOWHERE if lane is None else self.number(lane, id)
        mask = ANY_LANE if allowed is None else self.mask(allowed, id)
        if lane is not None and not mask >> number & 1:
            raise ValueError(
                f"booking {id!r}: lane {lane!r} is not among its allowed lanes, "
                f"{self.listed(allowed or ())}"
            )
        return Entry(id, first, last, number, bool(pinned), mask, cost)

    def number(self, lane: LaneName, id: Hashable) -> int:
        number = self.numbers.get(lane)
        if number is None:
            known = f"the lanes are {listed(self.lanes)}" if self.lanes else "no lane is open yet"
            raise ValueError(f"{_whose(id)}unknown lane {lane!r}; {known}")
        return number

    def mask(self, allowed: Iterable[LaneName] | None, id: Hashable = None) -> int:
        if allowed is None:
            return ANY_LANE
        lanes = lane_set(allowed)
        if not lanes:
            raise ValueError(f"{_whose(id)}allowed is empty; give None to allow every lane")
        if not lanes <= self.numbers.keys():
            self.number(min(lanes - self.numbers.keys(), key=repr), id)
        return sum(1 << self.numbers[lane] for lane in lanes)

    def listed(self, lanes: Iterable[LaneName]) -> str:
        return listed(sorted(lanes, key=self.numbers.__getitem__))


def listed(values: Iterable[object]) -> str:
    """Values for a message, cut short where they are many."""
    names = [repr(value) for value in values]
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names) if more < 2 else f"{', '.join(names[:_NAMES_SHOWN])} and {more} more"


def in_order(values: Iterable[_T]) -> list[_T]:
    """A set's own order changes with the hash seed, and results must not."""
    if not isinstance(values, set | frozenset):
        return list(values)
    return sorted(values, key=lambda v: (0, v) if isinstance(v, Real) else (1, repr(v)))


def _whose(id: Hashable) -> str:
    return "" if id is None else f"booking {id!r}: "


def _lane_names(lanes: int | Iterable[LaneName]) -> tuple[LaneName, ...]:
    if isinstance(lanes, Integral):
        return tuple(range(1, whole_number("the count of lanes", lanes) + 1))
    if isinstance(lanes, str | bytes) or not isinstance(lanes, Iterable):
        raise TypeError(f"lanes must be a count, a collection of names or None, not {lanes!r}")
    names = in_order(lanes)
    if not names:
        raise ValueError("lanes is empty; give None to open lanes on demand")
    seen = set()
    for name in names:
        if name is None or name != name:
            raise ValueError(f"{name!r} cannot be the name of a lane")
        if name in seen:
            raise ValueError(f"lane {name!r} is named twice")
        seen.add(name)
    return tuple(names)


def _checked_buffer(buffer: Duration | None) -> Duration | None:
    if buffer is None:
        return None
    try:
        length = buffer.total_seconds() if isinstance(buffer, timedelta) else NUMBERS.length(buffer)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"buffer must be a finite number or a timedelta, not {buffer!r}"
        ) from None
    if length < 0:
        raise ValueError(f"buffer must not be negative: {buffer!r}")
    return buffer
