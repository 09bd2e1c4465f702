"""A house: lanes and the rules for them. It checks bookings, and turns them into entries."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable, Sequence
from copy import copy
from datetime import tzinfo
from itertools import repeat
from operator import is_not, itemgetter

from .._base.checks import about, length_of_time, whole_number
from .._base.messages import setting
from .._base.times import FOREVER, Clock, Duration, Key, Time, clock_for, exact
from .._engine.entry import ANY_LANE, NOWHERE, Entry
from ..model import NO_DETAILS, Booking, LaneName, details_of
from .closures import Closures, check_hours
from .lanes import UPGRADE_COST, Lanes, Upgrades, checked_upgrades
from .suitability import Suitability


class House:
    """Never changed once made, so a call that fails can simply drop the new one that it needed."""

    def __init__(
        self,
        lanes: Lanes,
        buffer: Duration | None = None,
        upgrades: Upgrades | None = None,
        upgrade_cost: int = UPGRADE_COST,
        zone: tzinfo | None = None,
    ) -> None:
        self.lanes = lanes
        self.zone = zone  # of opening hours, where the bookings' times have only offsets
        self.buffer = None if buffer is None else length_of_time(setting("buffer"), buffer)
        self.upgrades = checked_upgrades(upgrades, lanes.pools)
        self.upgrade_cost = whole_number(setting("upgrade_cost"), upgrade_cost, least=0)
        self.suitability = Suitability(lanes, self.upgrades, self.upgrade_cost)
        self.sample: Time = None  # the first time seen, which fixes the kind
        self.clock: Clock | None = None
        self.gap: Key = 0  # the buffer, in keys
        self.closures: Closures | None = None
        self._closes = any(lane.closed or lane.hours is not None for lane in lanes.all)
        # Whether a booking that asks for nothing may have any lane at any time.
        self.is_plain = not self._closes and len(lanes.pools) == 1 and bool(lanes or lanes.opens)
        for lane in lanes.all:
            if lane.hours is not None:
                with about(f"lane {lane.name!r}: "):
                    check_hours(lane.hours)
        if closed := next((lane for lane in lanes.all if lane.closed), None):
            self._start_clock(closed.closed[0][0], f"lane {closed.name!r}, closed: ")

    def timed(self, time: Time, id: Hashable = None) -> House:
        """This house, with the kind of time settled by this one if it is still open."""
        if self.clock is not None:
            return self
        house = copy(self)
        house._start_clock(time, _whose(id))
        return house

    def naming(self, names: Iterable[LaneName]) -> House:
        return self._with(self.lanes.naming(names))

    def widened(self, width: int) -> House:
        return self._with(self.lanes.widened(width))

    def key(self, time: Time) -> Key:
        assert self.clock is not None
        return self.clock.key(time)

    def span(self, booking: Booking) -> tuple[Key, Key]:
        """The keys of the time that a booking holds its lane, the gap after it included."""
        assert self.clock is not None
        first, last = self.clock.span(booking[0], booking[1], booking[2])
        return first, padded(last, self.gap_after(booking))

    def spans(self, bookings: Sequence[Booking], gaps: bool = True) -> tuple[list[Key], list[Key]]:
        """``span`` for many bookings, as the keys of their starts and of their ends."""
        if self.clock is None:
            return [], []
        starts, ends = (list(map(itemgetter(field), bookings)) for field in (1, 2))
        starts, ends = self.clock.spans(map(itemgetter(0), bookings), starts, ends)
        if gaps and _any_own_buffer(bookings):
            return starts, list(map(padded, ends, map(self.gap_after, bookings)))
        return starts, list(map(padded, ends, repeat(self.gap))) if gaps and self.gap else ends

    def gap_after(self, booking: Booking) -> Key:
        own = booking.buffer
        if own is None:
            return self.gap
        with about(_whose(booking.id)):
            return self._gap(length_of_time("buffer", own))

    def entry(self, booking: Booking) -> Entry:
        """The booking for the engine. Its lane may be one that it cannot keep: see ``usable``."""
        id, _, _, lane, pinned, allowed, cost = booking
        first, last = self.span(booking)
        try:
            if cost != 1 or type(cost) is not int:
                cost = whole_number("cost", cost)
            if pinned is not False and pinned not in (True, False):
                raise TypeError(f"pinned must be True or False, not {pinned!r}")
            number = NOWHERE if lane is None else self.lanes.number(lane)
            entry = Entry(id, first, last, number, bool(pinned), ANY_LANE, cost)
            if allowed is not None or booking._details is not NO_DETAILS or not self.is_plain:
                entry.penalties = self.suitability.of(booking).penalties
                entry.allowed = self.usable(booking)
        except (TypeError, ValueError):
            with about(_whose(id)):
                raise
        return entry

    def suited(self, booking: Booking) -> int:
        """The lanes that its pool, needs and allowed lanes leave it.

        A booking that stands in a lane of another pool is there by right.
        """
        mask, meeting_needs, _ = self.suitability.of(booking)
        if booking.lane is not None:
            mask |= 1 << self.lanes.number(booking.lane)
        if booking.allowed is not None:
            mask &= self.lanes.mask(booking.allowed)
        return mask & meeting_needs

    def closed(self, booking: Booking) -> int:
        """The lanes that are closed at some time in its stay. A buffer may fall in closed time."""
        return self.closures.during(booking.start, booking.end) if self.closures else 0

    def usable(self, booking: Booking) -> int:
        mask = self.suited(booking)
        closed = self.closed(booking)
        return mask & ~closed & self.lanes.everywhere if closed else mask

    def _start_clock(self, time: Time, subject: str) -> None:
        with about(subject):
            self.clock, self.sample = clock_for(time), time
        self.gap = self._gap(self.buffer)
        self.closures = Closures(self.lanes.all, self.clock, self.zone) if self._closes else None

    def _gap(self, buffer: Duration | None) -> Key:
        assert self.clock is not None
        with about("the buffer "):
            return self.clock.gap(buffer) if buffer else 0

    def _with(self, lanes: Lanes) -> House:
        if lanes is self.lanes:
            return self
        house = copy(self)
        house.lanes, house.suitability = lanes, Suitability(lanes, self.upgrades, self.upgrade_cost)
        return house


def padded(end: Key, gap: Key) -> Key:
    return exact(exact(end) + gap) if gap and end != FOREVER else end


def checked_bookings(bookings: Iterable[Booking], taken: Container[Hashable] = ()) -> list[Booking]:
    """The bookings as a list, if each is one and has an id of its own."""
    checked: dict[Hashable, Booking] = {}
    for booking in bookings:
        if not isinstance(booking, Booking):
            raise TypeError(f"{booking!r} is not a Booking")
        if booking.id in checked or booking.id in taken or booking.id is None:
            raise bad_id(booking.id)
        # Booking._make lets in a set that its owner could change later.
        frozen = isinstance(booking.allowed, frozenset | None)
        checked[booking.id] = booking if frozen else booking._replace()
    return list(checked.values())


def bad_id(id: Hashable) -> ValueError:
    if id is None:
        return ValueError("a booking's id cannot be None")
    return ValueError(f"the id {id!r} is repeated: each booking needs its own")


def _any_own_buffer(bookings: Iterable[Booking]) -> bool:
    return any(map(is_not, details_of(bookings, "buffer"), repeat(None)))


def _whose(id: Hashable) -> str:
    return "" if id is None else f"booking {id!r}: "
