"""Why a booking cannot have a lane, in words. Errors, reports and charts all ask here."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._base.messages import counted, listed, setting
from .._base.times import Key, Time
from .._engine.entry import Entry, by_start, is_frozen, lanes_in
from .._engine.outcome import CannotRepeat, Full, Refusal, Restricted, TooManyMoves, Undecided
from ..errors import ClashError, NoRoomError, Reason, UndecidedError
from ..model import Booking, LaneName
from .house import House
from .voice import Voice

_BLOCKERS_SHOWN = 6


class Cause(NamedTuple):
    """A refusal in the caller's terms. With no ``reason``, it is undecided."""

    text: str
    reason: Reason | None = None
    at: Time = None
    blockers: tuple[Booking, ...] = ()

    def error(self, subject: str) -> NoRoomError | UndecidedError:
        if self.reason is None:
            return UndecidedError(f"undecided whether there is room for {subject}: {self.text}")
        message = f"no room for {subject}: {self.text}"
        return NoRoomError(message, self.reason, self.at, self.blockers)


class Explainer:
    """``booking_of`` gives the booking that an entry's id stands for."""

    def __init__(
        self,
        house: House,
        booking_of: Callable[[Hashable], Booking],
        frozen_before: Key,
        voice: Voice | None = None,
    ) -> None:
        self._house = house
        self._booking_of = booking_of
        self._frozen_before = frozen_before
        self._voice = voice or Voice()

    def cause(self, refusal: Refusal, request: Entry | None) -> Cause:
        """``request`` is None where several were asked for together."""
        if isinstance(refusal, Full):
            at = self._time(refusal.at, [refusal.entry, *refusal.blockers])
            return self.full(at, self._bookings(refusal.blockers), refusal.entry.allowed)
        if isinstance(refusal, Restricted):
            others = [entry for entry in refusal.blockers if entry is not request]
            taken = request and self._suitable_lanes_taken(request, others)
            return taken or self._restricted(request, others)
        if isinstance(refusal, TooManyMoves):
            cap = setting("max_moves", refusal.max_moves)
            return Cause("it would take more moves than " + cap + " allows", "max_moves")
        if isinstance(refusal, CannotRepeat):
            lanes = counted(refusal.lanes_needed, self._voice.noun)
            return Cause(f"with it, the timetable needs {lanes} to repeat", "restricted")
        return undecided(refusal)

    def full(self, at: Time, blockers: tuple[Booking, ...], usable: int = -1) -> Cause:
        house, voice, count = self._house, self._voice, len(blockers)
        lanes = counted(count, voice.noun)
        which = {1: f"the only {voice.noun}", 2: f"both {lanes[2:]}"}.get(count, f"all {lanes}")
        if count < len(house.lanes):
            pools = [pool for pool, mask in house.lanes.pools.items() if mask & usable]
            if sum(house.lanes.pools[pool].bit_count() for pool in pools) == count:
                which += f" of {listed(map(voice.name, pools))}"
            else:
                which += " that could make room"
        gaps = house.buffer or any(booking.buffer for booking in blockers)
        text = f"{which} {'is' if count == 1 else 'are'} taken {voice.when(at)}"
        return Cause(text + ", counting the buffer" * bool(gaps), "full", at, blockers)

    def subject(self, request: Booking) -> str:
        """What was asked for, to follow ``no room for``."""
        subject = f"{request.id!r} from {self._voice.stay(request.start, request.end)}"
        if request.lane is not None:
            return f"{subject} in {self._voice.lane(request.lane)}"
        return (
            subject if request.allowed is None else f"{subject} in {self._names(request.allowed)}"
        )

    def _restricted(self, request: Entry | None, blockers: Sequence[Entry]) -> Cause:
        bookings = self._bookings(blockers)
        shown = self._bookings(sorted(blockers, key=by_start)[:_BLOCKERS_SHOWN])
        parts = [f"{self._voice.name(each.id)} {self._restriction(each)}" for each in shown]
        if len(bookings) > len(shown):
            parts.append(f"and {len(bookings) - len(shown)} more")
        if request is not None:
            parts[:0] = self._own_obstacles(request)
        text = "; ".join(parts) or f"no {self._voice.noun} can be cleared"
        return Cause(text, "restricted", None, bookings)

    def _own_obstacles(self, request: Entry) -> list[str]:
        """What rules lanes out for the request, whoever else is booked."""
        house, booking = self._house, self._booking_of(request.id)
        suited = house.suited(booking) & house.lanes.everywhere
        if not suited:
            return [f"there is no {self._kind(booking)}"]
        if closed := suited & house.closed(booking):
            if booking.lane is not None and closed >> house.lanes.number(booking.lane) & 1:
                closed = 1 << house.lanes.number(booking.lane)
            elif closed == suited and suited.bit_count() > 1:
                return [f"every {self._kind(booking)} is closed for some of that time"]
            verb = "is" if closed.bit_count() == 1 else "are"
            return [f"{self._names(house.lanes.named(closed))} {verb} closed for some of that time"]
        return []

    def _suitable_lanes_taken(self, request: Entry, blockers: Sequence[Entry]) -> Cause | None:
        """The plainest cause for a request with needs or closures: an instant with no lane."""
        house, booking = self._house, self._booking_of(request.id)
        closed = house.suited(booking) & house.closed(booking)
        usable = request.allowed & house.lanes.everywhere
        if not usable or booking.lane is not None or not (booking.needs or closed):
            return None
        held = [entry for entry in blockers if not self._lanes_left_to(entry) & ~usable]
        for key in sorted({max(e.start, request.start) for e in held if e.start < request.end}):
            if sum(e.start <= key < e.end for e in held) >= usable.bit_count():
                at = self._time(key, [request, *held])
                text = f"no {self._kind(booking)} is free {self._voice.when(at)}"
                text = "; ".join([text, *self._own_obstacles(request)])
                return Cause(text, "restricted", at, self._bookings(blockers))
        return None

    def _lanes_left_to(self, entry: Entry) -> int:
        fixed = entry.is_fixed(self._frozen_before)
        return 1 << entry.lane if fixed else entry.allowed & self._house.lanes.everywhere

    def _restriction(self, booking: Booking) -> str:
        house, voice = self._house, self._voice
        if booking.lane is not None:
            if is_frozen(house.key(booking.start), self._frozen_before):
                return voice.fixed(booking, "frozen")
            if booking.pinned:
                return voice.fixed(booking, "pinned")
        if booking.allowed is not None:
            return f"may use only {self._names(booking.allowed)}"
        if closed := house.suited(booking) & house.closed(booking):
            return f"cannot use {self._names(house.lanes.named(closed))}, closed during its stay"
        if booking.needs or booking.pool is not None or booking.lane is None:
            return f"needs one {self._kind(booking)}"
        return f"must have {voice.lane(booking.lane)}"

    def _kind(self, booking: Booking) -> str:
        """As in ``site of pool A with a length of 9 or more``."""
        voice, text = self._voice, self._voice.noun
        if booking.pool is not None:
            pools = [booking.pool, *self._house.upgrades.get(booking.pool, ())]
            text += f" of pool {listed(map(voice.name, pools), joint='or')}"
        if booking.allowed is not None:
            text += f" among {self._names(booking.allowed)}"
        return f"{text} with {needs_in_words(booking.needs)}" if booking.needs else text

    def _names(self, lanes: Iterable[LaneName]) -> str:
        numbers = self._house.lanes.numbers
        ordered = sorted(lanes, key=lambda lane: (numbers.get(lane, len(numbers)), repr(lane)))
        return listed(map(self._voice.name, ordered), 9)

    def _bookings(self, entries: Iterable[Entry]) -> tuple[Booking, ...]:
        return tuple([self._booking_of(entry.id) for entry in entries])

    def _time(self, key: Key, entries: Sequence[Entry]) -> Time:
        """Where the key is someone's start, the caller gets back that value of their own."""
        starter = next((entry for entry in entries if entry.start == key), None)
        like = self._booking_of((starter or entries[0]).id).start
        assert self._house.clock is not None
        return like if starter else self._house.clock.time(key, like)


def undecided(refusal: Undecided) -> Cause:
    if refusal.limit is None:
        return Cause("no way to fit it was found, and none was ruled out")
    if refusal.limit == "deadline":
        return Cause(setting("deadline") + " was reached first")
    limit = f"the solver's time limit of {refusal.seconds:g} s"
    return Cause(f"{limit} ran out; " + setting("time_limit") + " sets it")


def unfit(house: House, booking: Booking, voice: Voice | None = None) -> str | None:
    """Why a booking cannot be in the lane that it has, if it cannot."""
    if booking.allowed is None and not (booking.needs or house.closures):
        return None
    voice, number = voice or Voice(), house.lanes.number(booking.lane)
    lane = voice.lane(booking.lane)
    if booking.allowed is not None and booking.lane not in booking.allowed:
        allowed = [house.lanes.names[n] for n in lanes_in(house.lanes.mask(booking.allowed))]
        return f"{lane} is not among its allowed lanes, {listed(map(voice.name, allowed), 9)}"
    if not house.suited(booking) >> number & 1:
        return f"{lane} does not meet its needs: {needs_in_words(booking.needs or {})}"
    if house.closed(booking) >> number & 1:
        return f"{lane} is closed for some of its stay"
    return None


def clash_error(first: Booking, second: Booking, house: House) -> ClashError:
    earlier = min(first, second, key=lambda booking: house.key(booking.start))
    buffer = house.buffer if earlier.buffer is None else earlier.buffer
    fault = f"overlap or are less than {buffer} apart" if buffer else "overlap"
    pins = ", and both are pinned" if first.pinned and second.pinned else ""
    one, other = (f"{b.id!r} ({Voice().stay(b.start, b.end)})" for b in (first, second))
    message = f"bookings {one} and {other} {fault} in lane {first.lane!r}{pins}"
    return ClashError(message, (first, second))


def needs_in_words(needs: Mapping[str, Any]) -> str:
    def need(feature: str, wanted: Any) -> str:
        if isinstance(wanted, bool):
            return feature if wanted else f"no {feature}"
        return f"{feature} {wanted}" if isinstance(wanted, str) else f"{feature} {wanted} or more"

    return listed(need(*each) for each in needs.items())
