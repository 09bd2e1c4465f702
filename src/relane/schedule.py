"""The schedule: bookings in lanes, and every call that changes or asks about them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import Any

from ._base.checks import whole_number
from ._base.times import NUMBERS, Duration, Key, Time, exact
from ._engine.entry import ANY_LANE, NOWHERE, Entry
from ._engine.limits import Limits, SolverTime
from ._engine.outcome import Repair, Undecided
from ._engine.placement import free_lane
from ._house.planner import Change, Planner, as_request
from ._house.refusals import undecided_error
from ._house.terms import Terms, in_order
from .errors import StalePlanError
from .model import Booking, LaneName, Plan

_PICKLE_VERSION = 1


class Schedule(Mapping[Hashable, Booking]):
    """Bookings in interchangeable lanes: a read-only mapping from id to ``Booking``.

    ``lanes`` is a count (lanes 1..k), names, or None to open a lane only when the load forces it.
    ``bookings`` are loaded where they stand. ``buffer`` is the least gap between neighbours in a
    lane. ``prove`` sends each repair that the search left unproved to the solver, which gets
    ``time_limit`` seconds a call.

    Each call is atomic: after any exception nothing has changed. Threads that share a schedule
    must hold one lock around every call.

    >>> held = [Booking("ada", 3, 10, lane="Oak"), Booking("bo", 14, 20, lane="Elm")]
    >>> rooms = Schedule(["Oak", "Elm"], held)
    >>> plan = rooms.add("cy", 8, 16)  # no room is free throughout
    >>> len(plan.moves), plan.minimal
    (1, True)
    """

    def __init__(
        self,
        lanes: int | Iterable[LaneName] | None = None,
        bookings: Iterable[Booking] = (),
        *,
        buffer: Duration | None = None,
        prove: bool = False,
        time_limit: float = 10.0,
    ) -> None:
        if isinstance(time_limit, bool) or not isinstance(time_limit, int | float):
            raise TypeError(f"time_limit must be a number of seconds, not {time_limit!r}")
        if not time_limit >= 0:
            raise ValueError(f"time_limit must be 0 seconds or more, not {time_limit!r}")
        self._prove: bool = bool(prove)
        self._time_limit: float = float(time_limit)
        self._frozen: Time = None
        self._stamp: object = object()  # replaced at each change, which is how a plan turns stale
        self._bookings: dict[Hashable, Booking] = {}
        self._terms: Terms = Terms(lanes, buffer)
        loaded = self._new_bookings(bookings)
        self._terms = self._terms_for(loaded)
        self._bookings = {booking.id: booking for booking in loaded if booking.lane is not None}
        # None while a call is at work on it, so an interrupted call leaves none to be trusted.
        self._planner: Planner | None = self._new_planner()
        unplaced = [booking for booking in loaded if booking.lane is None]
        if unplaced and (moves := self.add_all(unplaced).moves):
            raise ValueError(
                f"placing the bookings that have no lane would move {moves[0].id!r}, but loading "
                "moves nothing: load the others, and give these to add_all"
            )

    @property
    def lanes(self) -> tuple[LaneName, ...]:
        """The lanes, in order."""
        return self._terms.lanes

    def add(
        self,
        id: Hashable,
        start: Time,
        end: Time,
        *,
        lane: LaneName = None,
        pinned: bool = False,
        allowed: Iterable[LaneName] | None = None,
        cost: int = 1,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Place a booking, in ``lane`` if given, moving others only if it must.

        Raises ``NoRoomError`` if it cannot fit, and ``UndecidedError`` if restrictions keep the
        solver from telling in time. With a free lane this takes O(log n) steps, and one for each
        booking that it overlaps.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1)])
        >>> rooms.add("paint", 0, 30, lane=1, pinned=True).moves
        (Move(id='ada', source=1, target=2),)
        """
        if id in self._bookings or id is None:
            raise _bad_id(id)
        terms, planner = self._terms, self._planner
        plain = lane is None and allowed is None and max_moves is None and not dry_run
        if (
            plain
            and planner
            and terms.clock
            and type(pinned) is bool
            and type(cost) is int
            and cost > 0
        ):
            first, last = (terms if terms.padding else terms.clock).span(id, start, end)
            entry = Entry(id, first, last, NOWHERE, pinned, ANY_LANE, cost)
            self._planner = None  # even a look-up may tidy the index
            number = free_lane(planner.board, entry)
            self._planner = planner
        else:
            number = NOWHERE
        if planner is None or number == NOWHERE:
            booking = Booking(id, start, end, lane, pinned, allowed, cost)
            terms = self._terms_for([booking])
            entry = as_request(terms.entry(booking))
            return self._place(terms, {entry: booking}, dry_run, max_moves)
        # Nearly every call ends here, so it is spared the general plan and commit.
        lane, stamp = terms.lanes[number], self._stamp
        try:
            self._planner = None
            planner.board.put(entry, number)
            planner.entries[id] = entry
            self._bookings[id] = tuple.__new__(Booking, (id, start, end, lane, pinned, None, cost))
            self._stamp, self._planner = object(), planner
            return Plan(lane)
        except BaseException:
            self._bookings.pop(id, None)
            self._stamp, self._planner = stamp, None
            raise

    def add_all(
        self, bookings: Iterable[Booking], *, dry_run: bool = False, max_moves: int | None = None
    ) -> Plan:
        """Place all of these bookings or none. Only moves of earlier bookings count.

        >>> bikes = Schedule(3)
        >>> bikes.add_all([Booking("ada", 9, 12), Booking("bo", 9, 12)]).moves
        ()
        """
        group = self._new_bookings(bookings)
        terms = self._terms_for(group)
        asked = {as_request(terms.entry(booking)): booking for booking in group}
        return self._place(terms, asked, dry_run, max_moves, alone=False)

    def reschedule(
        self,
        id: Hashable,
        start: Time,
        end: Time,
        *,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Give a booking new times. On a refusal it stays as it was.

        Its own change of lane is priced like any move, and on a tie it stays. A pinned or frozen
        booking keeps its lane.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 10, 14, lane=1)])
        >>> rooms.reschedule("ada", 3, 12).moves
        (Move(id='bo', source=1, target=2),)
        """
        booking = self[id]._replace(start=start, end=end)
        entry = self._terms.entry(booking)
        if booking.pinned or self._is_frozen(id):
            as_request(entry)
        else:
            booking = booking._replace(lane=None)
        return self._place(self._terms, {entry: booking}, dry_run, max_moves)

    def move(
        self, id: Hashable, lane: LaneName, *, dry_run: bool = False, max_moves: int | None = None
    ) -> Plan:
        """Put a booking in this lane, moving others out of its way.

        A pinned or frozen booking cannot be moved: that is a ``ValueError``.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 3, 10, lane=2)])
        >>> rooms.move("ada", 2).steps()
        ((Move(id='ada', source=1, target=2), Move(id='bo', source=2, target=1)),)
        """
        old = self[id]
        terms = self._terms.naming([lane])
        terms.number(lane, id)
        if lane != old.lane and self._is_frozen(id):
            raise ValueError(f"booking {id!r} is frozen: it starts before {self._frozen}")
        if lane != old.lane and old.pinned:
            raise ValueError(f"booking {id!r} is pinned in lane {old.lane!r}; unpin it first")
        booking = old._replace(lane=lane)
        return self._place(terms, {as_request(terms.entry(booking)): booking}, dry_run, max_moves)

    def apply(self, plan: Plan) -> Plan:
        """Carry out a dry run's plan, or raise ``StalePlanError`` if the schedule has changed.

        >>> rooms = Schedule(1)
        >>> rooms.apply(rooms.add("ada", 3, 10, dry_run=True)).lane
        1
        """
        if not isinstance(plan, Plan):
            raise TypeError(f"apply takes the Plan of a dry run, not {plan!r}")
        change: Change | None = plan._change
        if change is None or change.stamp is not self._stamp:
            raise StalePlanError(
                "the plan is stale: it is not a dry run on this schedule as it now stands"
            )
        terms = self._terms_for(change.bookings, change.lanes)
        return self._commit(terms, change.bookings, plan)

    def remove(self, id: Hashable) -> None:
        """Take a booking out. Nothing else moves."""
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

    def pin(self, id: Hashable) -> None:
        """Promise a booking its lane: no repair moves it from now on."""
        if not self[id].pinned:
            self._commit(self._terms, (self[id]._replace(pinned=True),), Plan(None))

    def unpin(self, id: Hashable) -> None:
        """Let repairs move a booking again."""
        if self[id].pinned:
            self._commit(self._terms, (self[id]._replace(pinned=False),), Plan(None))

    def freeze(self, before: Time) -> None:
        """Bookings that start before this time never move. An earlier time thaws nothing."""
        terms = self._terms.timed(before)
        key = terms.key(before)
        planner = self._take_planner()
        if key <= planner.board.frozen_before:
            self._planner = planner
            return
        planner.board.frozen_before = key
        self._terms, self._frozen, self._stamp, self._planner = terms, before, object(), planner

    def fits(self, start: Time, end: Time, *, allowed: Iterable[LaneName] | None = None) -> bool:
        """Whether ``add`` would accept these times, counting what moves would free.

        >>> Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 14, 20, lane=2)]).fits(8, 16)
        True
        """
        terms = self._terms.timed(start)
        entry = Entry(None, *terms.span(None, start, end), allowed=terms.mask(allowed))
        planner = self._take_planner()
        outcome = planner.admit(terms, entry, Limits(SolverTime(self._time_limit)))
        self._planner = planner
        if isinstance(outcome, Undecided):
            raise undecided_error(outcome, f"{start} to {end}")
        return isinstance(outcome, Repair)

    def earliest(
        self, duration: Duration, after: Time, *, allowed: Iterable[LaneName] | None = None
    ) -> Time:
        """The first start, at ``after`` or later, at which a booking of this length fits.

        >>> Schedule(1, [Booking("ada", 3, 10, lane=1)], buffer=1).earliest(4, after=0)
        11
        """
        terms = self._terms.timed(after)
        assert terms.clock is not None
        first, length = exact(terms.key(after)), terms.clock.length(duration)
        if length <= 0:
            raise ValueError(f"duration must be positive, not {duration!r}")
        mask, limits = terms.mask(allowed), Limits(SolverTime(self._time_limit))
        planner = self._take_planner()
        found = planner.earliest(terms, first, length + terms.padding, mask, limits)
        self._planner = planner
        if isinstance(found, Undecided):
            raise undecided_error(found, f"{duration} from {after} on")
        start, ending = found
        if ending is None:
            return after
        end = self[ending.id].end
        like = end if terms.clock is NUMBERS and type(end) is not int else after
        try:
            terms.clock.time(exact(start) + length, like)
        except (OverflowError, ValueError):
            raise OverflowError(
                f"no start from {after} on leaves {duration} before the calendar ends: "
                f"{ending.id!r} lasts until {end}"
            ) from None
        return terms.clock.time(start, like)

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

    def __repr__(self) -> str:
        return f"<Schedule of {len(self)} bookings in {len(self.lanes)} lanes>"

    def _repr_html_(self) -> str:
        from ._chart import Row, notebook_html  # the one import that points up: notebooks ask here

        rows = [Row(booking) for booking in self._bookings.values()]
        return notebook_html(
            rows, {None: self.lanes}, frozen_before=self._frozen, buffer=self._terms.buffer
        )

    def __getstate__(self) -> dict[str, Any]:
        # Plain values only, so that a pickle outlives any change to the index.
        return {
            "version": _PICKLE_VERSION,
            "lanes": self.lanes,
            "opens_lanes": self._terms.opens_lanes,
            "bookings": [tuple(booking) for booking in self._bookings.values()],
            "buffer": self._terms.buffer,
            "sample": self._terms.sample,
            "frozen": self._frozen,
            "prove": self._prove,
            "time_limit": self._time_limit,
            "stamp": self._stamp,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise ValueError("this schedule was pickled by a later release of relane")
        lanes = state["lanes"]
        terms = Terms(None if state["opens_lanes"] else lanes, state["buffer"]).naming(lanes)
        self._terms = terms if state["sample"] is None else terms.timed(state["sample"])
        self._bookings = {fields[0]: Booking(*fields) for fields in state["bookings"]}
        self._frozen, self._stamp = state["frozen"], state["stamp"]
        self._prove, self._time_limit = state["prove"], state["time_limit"]
        self._planner = None

    def _new_bookings(self, bookings: Iterable[Booking]) -> list[Booking]:
        checked: dict[Hashable, Booking] = {}
        for booking in in_order(bookings.values() if isinstance(bookings, Mapping) else bookings):
            if not isinstance(booking, Booking):
                raise TypeError(f"{booking!r} is not a Booking")
            if booking.id in checked or booking.id in self._bookings or booking.id is None:
                raise _bad_id(booking.id)
            # Booking._replace lets in a set that its owner could change later.
            checked[booking.id] = booking if booking.allowed is None else Booking(*booking)
        return list(checked.values())

    def _terms_for(self, bookings: Sequence[Booking], lanes: Iterable[LaneName] = ()) -> Terms:
        terms = self._terms
        if terms.opens_lanes:
            terms = terms.naming([*lanes, *(booking.lane for booking in bookings)])
        return terms.timed(bookings[0].start, bookings[0].id) if bookings else terms

    def _frozen_key(self) -> Key:
        return -inf if self._frozen is None else self._terms.key(self._frozen)

    def _is_frozen(self, id: Hashable) -> bool:
        return self._terms.key(self[id].start) < self._frozen_key()

    def _new_planner(self) -> Planner:
        return Planner(self._terms, self._bookings, self._frozen_key())

    def _take_planner(self) -> Planner:
        """The caller puts it back once it is whole again."""
        planner, self._planner = self._planner, None
        return planner or self._new_planner()

    def _place(
        self,
        terms: Terms,
        asked: dict[Entry, Booking],
        dry_run: bool,
        max_moves: int | None,
        alone: bool = True,
    ) -> Plan:
        if max_moves is not None:
            max_moves = whole_number("max_moves", max_moves, least=0)
        limits = Limits(SolverTime(self._time_limit), max_moves, self._prove)
        planner = self._take_planner()
        plan = planner.plan(terms, asked, limits, self._stamp, alone)
        self._planner = planner
        if isinstance(plan, Exception):
            raise plan
        return plan if dry_run else self.apply(plan)

    def _stands_as(self, booking: Booking) -> bool:
        old, span = self._bookings.get(booking.id), self._terms.span
        # Equal datetimes can be an hour apart where the clocks go back.
        return old == booking and span(*old[:3]) == span(*booking[:3])

    def _commit(self, terms: Terms, changed: tuple[Booking, ...], result: Plan) -> Plan:
        bookings, before = self._bookings, (self._terms, self._stamp)
        replaced = {booking.id: bookings.get(booking.id) for booking in changed}
        same = all(self._stands_as(booking) for booking in changed)
        planner = self._take_planner()
        try:
            planner.record(terms, changed)
            bookings.update((booking.id, booking) for booking in changed)
            stamp = self._stamp if same else object()
            self._terms, self._stamp, self._planner = terms, stamp, planner
            return result
        except BaseException:
            (self._terms, self._stamp), self._planner = before, None
            for id, booking in replaced.items():
                if booking is None:
                    bookings.pop(id, None)
                else:
                    bookings[id] = booking
            raise


def _bad_id(id: Hashable) -> ValueError:
    if id is None:
        return ValueError("a booking's id cannot be None")
    return ValueError(f"the id {id!r} is repeated: each booking needs its own")


def _unknown(id: Hashable) -> KeyError:
    return KeyError(f"no booking has the id {id!r}")
