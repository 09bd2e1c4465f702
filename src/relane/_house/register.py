"""What a schedule holds, and how it changes: wholly or not at all, even when interrupted."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, Any, TypeVar

from .._base.checks import whole_number
from .._base.order import in_order
from .._base.times import Key, Time
from .._engine.costs import penalty
from .._engine.entry import NOWHERE, Entry, is_frozen
from .._engine.limits import Limits
from .._engine.placement import free_lane
from ..errors import StalePlanError
from ..model import Booking, LaneName, Plan, in_lane, name_of_lane
from .house import House, checked_bookings
from .planner import Planner, Request, request_for
from .stored import restored, stored_house

if TYPE_CHECKING:
    from .selling.seller import Seller

Answer = TypeVar("Answer")


class Register(Mapping[Hashable, Booking]):
    """The base of ``Schedule``, which adds the public calls."""

    _house: House
    _bookings: dict[Hashable, Booking]
    _frozen: Time
    _stamp: object  # replaced at each change, which is how a plan turns stale
    _planner: Planner | None  # None while a call is at work on it, so an interrupt leaves none
    _prove: bool
    _time_limit: float
    _learnt: tuple[object, dict[int, bool]] = None, {}  # by `available`, at this stamp

    def __getitem__(self, id: Hashable) -> Booking:
        try:
            return self._bookings[id]
        except KeyError:
            raise _unknown(id) from None

    def __contains__(self, id: object) -> bool:
        return id in self._bookings

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._bookings)

    def __len__(self) -> int:
        return len(self._bookings)

    def __getstate__(self) -> dict[str, Any]:
        return stored_house(self._house) | {
            "bookings": list(self._bookings.values()),
            "frozen": self._frozen,
            "prove": self._prove,
            "time_limit": self._time_limit,
            "stamp": self._stamp,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._house, bookings = restored(state)
        self._bookings = {booking.id: booking for booking in bookings}
        self._frozen, self._stamp = state["frozen"], state["stamp"]
        self._prove, self._time_limit = state["prove"], state["time_limit"]
        self._planner = None

    def _new_bookings(self, bookings: Iterable[Booking]) -> list[Booking]:
        given = bookings.values() if isinstance(bookings, Mapping) else bookings
        return checked_bookings(in_order(given), self._bookings)

    def _house_for(self, bookings: Sequence[Booking], lanes: Iterable[LaneName] = ()) -> House:
        house = self._house
        if house.lanes.opens:
            house = house.naming([*lanes, *(booking.lane for booking in bookings)])
        return house.timed(bookings[0].start, bookings[0].id) if bookings else house

    def _frozen_key(self) -> Key:
        return -inf if self._frozen is None else self._house.key(self._frozen)

    def _why_fixed(self, id: Hashable) -> str | None:
        booking = self[id]
        if is_frozen(self._house.key(booking.start), self._frozen_key()):
            return f"frozen: it starts before {self._frozen}"
        return f"pinned in lane {booking.lane!r}; unpin it first" if booking.pinned else None

    def _moved(self, id: Hashable, lane: LaneName, force: bool) -> tuple[House, Booking]:
        """The booking in a lane that the caller has chosen, and the house that has that lane."""
        booking, lane = self[id], name_of_lane(lane)
        house = self._house.naming([lane])
        house.lanes.number(lane)
        if lane != booking.lane and not force and (fixed := self._why_fixed(id)):
            raise ValueError(f"booking {id!r} is {fixed}")
        return house, in_lane(booking, lane)

    def _new_planner(self) -> Planner:
        return Planner(self._house, self._bookings, self._frozen_key())

    def _take_planner(self) -> Planner:
        """The caller puts it back once it is whole again."""
        planner, self._planner = self._planner, None
        return planner or self._new_planner()

    def _put_in_free_lane(
        self, entry: Entry, start: Time, end: Time, booking: Booking | None = None
    ) -> Plan | None:
        """Add it if a free lane is also its cheapest. Without ``booking``, it is a plain one."""
        planner, stamp, id = self._planner or self._new_planner(), self._stamp, entry.id
        try:
            self._planner = None
            number = free_lane(planner.board, entry)
            if number == NOWHERE:
                self._planner = planner
                return None
            lane = self._house.lanes.names[number]
            planner.board.put(entry, number)
            planner.entries[id] = entry
            if booking is None:
                self._bookings[id] = tuple.__new__(Booking, (id, start, end, lane, False, None, 1))
            else:
                self._bookings[id] = in_lane(booking, lane)
            self._stamp, self._planner = object(), planner
            if entry.penalties:
                return Plan(lane, (), penalty(entry, number), penalty(entry, number))
            return Plan(lane)
        except BaseException:
            self._bookings.pop(id, None)
            self._stamp, self._planner = stamp, None
            raise

    def _limits(self, max_moves: int | None) -> Limits:
        if max_moves is not None:
            max_moves = whole_number("max_moves", max_moves, least=0)
        return Limits.for_call(self._time_limit, max_moves, self._prove)

    def _sell(self, ask: Callable[[Seller], Answer], max_moves: int | None = None) -> Answer:
        from .selling.seller import Seller  # loaded only by those who sell

        limits, planner = self._limits(max_moves), self._take_planner()
        if self._learnt[0] is not self._stamp:
            self._learnt = self._stamp, {}
        answer = ask(Seller(planner, self._house, limits, *self._learnt))
        self._planner = planner
        return answer

    def _add(self, booking: Booking, dry_run: bool = False, max_moves: int | None = None) -> Plan:
        house = self._house_for([booking])
        request = request_for(house, [booking], {}, moves_cost=False)
        return self._place(house, request, dry_run, max_moves)

    def _place(self, house: House, request: Request, dry_run: bool, max_moves: int | None) -> Plan:
        limits = self._limits(max_moves)
        planner = self._take_planner()
        plan = planner.plan(house, request, limits, self._stamp)
        self._planner = planner
        if isinstance(plan, Exception):
            raise plan
        return plan if dry_run else self._apply(plan)

    def _stands_as(self, booking: Booking) -> bool:
        old, span = self._bookings.get(booking.id), self._house.span
        # Equal datetimes can be an hour apart where the clocks go back.
        return old is not None and old == booking and span(old) == span(booking)

    def _commit(self, house: House, changed: tuple[Booking, ...], result: Plan) -> Plan:
        bookings, before = self._bookings, (self._house, self._stamp)
        replaced = {booking.id: bookings.get(booking.id) for booking in changed}
        same = all(self._stands_as(booking) for booking in changed)
        planner = self._take_planner()
        try:
            planner.record(house, changed)
            bookings.update((booking.id, booking) for booking in changed)
            stamp = self._stamp if same else object()
            self._house, self._stamp, self._planner = house, stamp, planner
            return result
        except BaseException:
            (self._house, self._stamp), self._planner = before, None
            for id, booking in replaced.items():
                if booking is None:
                    bookings.pop(id, None)
                else:
                    bookings[id] = booking
            raise

    def _apply(self, plan: Plan) -> Plan:
        if not isinstance(plan, Plan):
            raise TypeError(f"apply takes the Plan of a dry run, not {plan!r}")
        stamp, lanes, bookings = plan._change or (None, (), ())
        if stamp is not self._stamp:
            raise StalePlanError(
                "the plan is stale: it is not a dry run on this schedule as it now stands"
            )
        return self._commit(self._house_for(bookings, lanes), bookings, plan)

    def _remove(self, id: Hashable) -> None:
        if id not in self._bookings:
            raise _unknown(id)
        planner, stamp = self._take_planner(), self._stamp
        try:
            planner.board.lift(planner.entries.pop(id))
            self._stamp, self._planner = object(), planner
            del self._bookings[id]  # last, since the mapping's order could not be put back
        except BaseException:
            self._stamp, self._planner = stamp, None
            raise

    def _freeze(self, before: Time) -> None:
        house = self._house.timed(before)
        key = house.key(before)
        planner = self._take_planner()
        if key <= planner.board.frozen_before:
            self._planner = planner
            return
        planner.board.frozen_before = key
        self._house, self._frozen, self._stamp, self._planner = house, before, object(), planner


def _unknown(id: Hashable) -> KeyError:
    return KeyError(f"no booking has the id {id!r}")
