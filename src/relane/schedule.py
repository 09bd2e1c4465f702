"""The schedule: bookings in lanes, and every call that changes or asks about them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Self

from ._base.checks import seconds
from ._base.times import Duration, Time
from ._engine.entry import Entry
from ._engine.limits import Limits
from ._engine.outcome import Repair, Undecided
from ._house.earliest import earliest
from ._house.house import House, bad_id, padded
from ._house.lanes import UPGRADE_COST, Lanes, Upgrades, checked_lanes
from ._house.planner import Request, request_for
from ._house.refusals import undecided
from ._house.register import Register
from .model import Booking, Count, Features, Lane, LaneName, Offer, Plan, PoolName, in_lane


class Schedule(Register):
    """A whole house of lanes and its bookings: a read-only mapping from id to ``Booking``.

    ``lanes`` is a count (lanes 1..k), names or ``Lane``s, or None to open a lane only when the
    load forces it. ``bookings`` are loaded where they stand. ``buffer`` is the least gap between
    neighbours in a lane. ``upgrades`` gives for each pool the pools that may stand in, best first;
    the n-th has a penalty of n times ``upgrade_cost``. ``prove`` sends each repair that the search
    left unproved to the solver, which gets ``time_limit`` seconds a call.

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
        lanes: int | Iterable[Lane | LaneName] | None = None,
        bookings: Iterable[Booking] = (),
        *,
        buffer: Duration | None = None,
        upgrades: Upgrades | None = None,
        upgrade_cost: int = UPGRADE_COST,
        prove: bool = False,
        time_limit: float = 10.0,
    ) -> None:
        given = Lanes((), opens=True) if lanes is None else Lanes(checked_lanes(lanes))
        self._load(House(given, buffer, upgrades, upgrade_cost), bookings, None, prove, time_limit)

    @classmethod
    def from_json(cls, text: str | bytes, *, prove: bool = False, time_limit: float = 10.0) -> Self:
        """The schedule in a JSON document, such as ``to_json`` writes.

        >>> Schedule.from_json('{"lanes": 2, "bookings": [{"id": "ada", "start": 3, "end": 10}]}')
        <Schedule of 1 bookings in 2 lanes>
        """
        from ._tables.document.reading import parse_json, read_document

        document = read_document(parse_json(text))
        house = document.house()
        return cls._in(house, document.bookings, document.frozen_before, prove, time_limit)

    def to_json(self) -> str:
        """The lanes, bookings and rules as a JSON document, from which they come back equal."""
        from ._tables.document import document_of
        from ._tables.document.writing import write_document

        return write_document(document_of(self._house, list(self.values()), self._frozen))

    @property
    def lanes(self) -> tuple[LaneName, ...]:
        """The names of the lanes, in order."""
        return self._house.lanes.names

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
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Place a booking at the least cost, in ``lane`` if given. The keywords are ``Booking``'s.

        Raises ``NoRoomError`` if it cannot fit, and ``UndecidedError`` if restrictions keep the
        solver from telling in time. With a free lane this takes O(log n) steps, and one for each
        booking that it overlaps.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1)])
        >>> rooms.add("paint", 0, 30, lane=1, pinned=True).moves
        (Move(id='ada', source=1, target=2),)
        """
        if id in self._bookings or id is None:
            raise bad_id(id)
        house, clock = self._house, self._house.clock
        at_once = clock is not None and lane is max_moves is None and not dry_run
        plain = allowed is pool is needs is prefers is buffer is None and pinned is False
        plain = plain and house.is_plain and cost == 1 and type(cost) is int
        # Nearly every call is spared the general checks, plan and commit.
        if clock and at_once and plain:
            first, last = clock.span(id, start, end)
            entry = Entry(id, first, padded(last, house.gap) if house.gap else last)
            return self._put_in_free_lane(entry, start, end) or self._add(Booking(id, start, end))
        details = {"pool": pool, "needs": needs, "prefers": prefers, "buffer": buffer}
        booking = Booking(id, start, end, lane, pinned, allowed, cost, **details)
        if at_once:
            entry = house.entry(booking)
            return self._put_in_free_lane(entry, start, end, booking) or self._add(booking)
        return self._add(booking, dry_run, max_moves)

    def add_all(
        self, bookings: Iterable[Booking], *, dry_run: bool = False, max_moves: int | None = None
    ) -> Plan:
        """Place all of these bookings or none. Only moves of earlier bookings count.

        >>> bikes = Schedule(3)
        >>> bikes.add_all([Booking("ada", 9, 12), Booking("bo", 9, 12)]).moves
        ()
        """
        group = self._new_bookings(bookings)
        house = self._house_for(group)
        request = request_for(house, group, {}, moves_cost=False)._replace(alone=False)
        return self._place(house, request, dry_run, max_moves)

    def reschedule(
        self,
        id: Hashable,
        start: Time,
        end: Time,
        *,
        lane: LaneName = None,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Give a booking new times, and ``lane`` if given. On a refusal it stays as it was.

        Its own change of lane costs as much as any move, and on a tie it stays. A pinned or frozen
        booking keeps its lane.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 10, 14, lane=1)])
        >>> rooms.reschedule("ada", 3, 12).moves
        (Move(id='bo', source=1, target=2),)
        """
        house, booking = self._house, self[id]
        if lane is not None:
            house, booking = self._moved(id, lane, force=False)
        booking = booking._replace(start=start, end=end)
        if lane is not None or self._why_fixed(id):
            request = request_for(house, [booking], self, moves_cost=True)
        else:
            request = Request({house.entry(booking): in_lane(booking, None)})
        return self._place(house, request, dry_run, max_moves)

    def move(
        self,
        id: Hashable,
        lane: LaneName,
        *,
        force: bool = False,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Put a booking in this lane, of any pool, and move others out of its way.

        Moving a pinned or frozen booking is a ``ValueError``, unless ``force`` is true.

        >>> rooms = Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 3, 10, lane=2)])
        >>> rooms.move("ada", 2).steps()
        ((Move(id='ada', source=1, target=2), Move(id='bo', source=2, target=1)),)
        """
        house, booking = self._moved(id, lane, force)
        request = request_for(house, [booking], self, moves_cost=False)
        return self._place(house, request, dry_run, max_moves)

    def swap(
        self,
        a: Hashable,
        b: Hashable,
        *,
        force: bool = False,
        dry_run: bool = False,
        max_moves: int | None = None,
    ) -> Plan:
        """Let two bookings change places. The plan has their moves, and any that make room.

        >>> rooms = Schedule(3, [Booking("ada", 3, 10, lane=1), Booking("bo", 3, 10, lane=2)])
        >>> rooms.swap("ada", "bo").steps()
        ((Move(id='ada', source=1, target=2), Move(id='bo', source=2, target=1)),)
        """
        lanes = {a: self[b].lane, b: self[a].lane}
        if len(lanes) == 1:
            raise ValueError(f"booking {a!r} cannot change places with itself")
        pair = [self._moved(id, lane, force)[1] for id, lane in lanes.items()]
        request = request_for(self._house, pair, self, moves_cost=True)
        request = request._replace(alone=False, lists_own_moves=True)
        return self._place(self._house, request, dry_run, max_moves)

    def apply(self, plan: Plan) -> Plan:
        """Carry out a dry run's plan, or raise ``StalePlanError`` if the schedule has changed.

        >>> rooms = Schedule(1)
        >>> rooms.apply(rooms.add("ada", 3, 10, dry_run=True)).lane
        1
        """
        return self._apply(plan)

    def remove(self, id: Hashable) -> None:
        """Take a booking out. Nothing else moves."""
        self._remove(id)

    def pin(self, id: Hashable) -> None:
        """Promise a booking its lane: no repair moves it from now on."""
        if not self[id].pinned:
            self._commit(self._house, (self[id]._replace(pinned=True),), Plan(None))

    def unpin(self, id: Hashable) -> None:
        """Let repairs move a booking again."""
        if self[id].pinned:
            self._commit(self._house, (self[id]._replace(pinned=False),), Plan(None))

    def freeze(self, before: Time) -> None:
        """Bookings that start before this time never move. An earlier time thaws nothing."""
        self._freeze(before)

    def fits(
        self,
        start: Time,
        end: Time,
        *,
        allowed: Iterable[LaneName] | None = None,
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
    ) -> bool:
        """Whether ``add`` would accept these times, counting what moves would free.

        >>> Schedule(2, [Booking("ada", 3, 10, lane=1), Booking("bo", 14, 20, lane=2)]).fits(8, 16)
        True
        """
        details = {"pool": pool, "needs": needs, "prefers": prefers, "buffer": buffer}
        house = self._house.timed(start)
        entry = house.entry(Booking(None, start, end, allowed=allowed, **details))
        planner = self._take_planner()
        outcome = planner.verdict(house, entry, Limits.for_call(self._time_limit))
        self._planner = planner
        if isinstance(outcome, Undecided):
            raise undecided(outcome).error(f"{start} to {end}")
        return isinstance(outcome, Repair)

    def earliest(
        self,
        duration: Duration,
        after: Time,
        *,
        allowed: Iterable[LaneName] | None = None,
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
    ) -> Time:
        """The first start, at ``after`` or later, at which a stay of this length fits, or None.

        >>> Schedule(1, [Booking("ada", 3, 10, lane=1)], buffer=1).earliest(4, after=0)
        11
        """
        details = {"pool": pool, "needs": needs, "prefers": prefers, "buffer": buffer}
        house = self._house.timed(after)
        wanted = Booking(None, after, None, allowed=allowed, **details)
        planner = self._take_planner()
        found = earliest(planner, house, wanted, duration, Limits.for_call(self._time_limit))
        self._planner = planner
        if isinstance(found, Exception):
            raise found
        return found

    def available(
        self,
        start: Time,
        end: Time,
        *,
        allowed: Iterable[LaneName] | None = None,
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
    ) -> Count:
        """How many more such bookings fit, counting moves: an ``int`` that is never too high.

        Its attribute ``proved`` is False if ``time_limit`` ran out before one more was ruled out.

        >>> rooms = Schedule(3, [Booking("ada", 3, 10, lane=1), Booking("bo", 14, 20, lane=2)])
        >>> rooms.available(8, 16)
        2
        """
        details = {"pool": pool, "needs": needs, "prefers": prefers, "buffer": buffer}
        wanted = Booking(None, start, end, allowed=allowed, **details)
        return self._sell(lambda seller: seller.available(wanted))

    def alternatives(
        self,
        start: Time,
        end: Time,
        *,
        allowed: Iterable[LaneName] | None = None,
        pool: PoolName = None,
        needs: Features | None = None,
        prefers: Mapping[Any, int] | None = None,
        buffer: Duration | None = None,
        step: Duration | None = None,
        max_moves: int | None = None,
    ) -> tuple[Offer, ...]:
        """What to offer if ``add`` would refuse this, best first. Nothing if it would accept.

        With ``step``, other dates and shorter stays differ from this one by whole steps.

        >>> held = [Booking("ada", 0, 4, 1, pinned=True), Booking("bo", 5, 9, 2, pinned=True)]
        >>> Schedule(2, held).alternatives(2, 8)[0]
        Offer(kind='split', parts=((2, 4, 2), (4, 8, 1)))
        """
        details = {"pool": pool, "needs": needs, "prefers": prefers, "buffer": buffer}
        wanted = Booking(None, start, end, allowed=allowed, **details)
        return self._sell(lambda seller: seller.alternatives(wanted, step), max_moves)

    def hidden(
        self, longest: Duration | None = None, *, step: Duration | None = None
    ) -> dict[PoolName, tuple[tuple[Time, Time], ...]]:
        """For each pool that has any, the stays that fit though no lane is free throughout.

        Stays are whole steps from the freeze on. ``step`` is a day for dates and 1 for whole
        numbers, and ``longest`` is 14 steps. Raises ``UndecidedError`` as ``fits`` does.

        >>> stays = [("ada", 1, 4, 1), ("bo", 5, 8, 1), ("cy", 2, 5, 2), ("di", 6, 9, 2)]
        >>> Schedule(2, [Booking(*stay) for stay in stays]).hidden()
        {None: ((4, 6),)}
        """
        return self._sell(lambda seller: seller.hidden(longest, step))

    def tidy(
        self,
        longest: Duration | None = None,
        *,
        step: Duration | None = None,
        max_moves: int | None = None,
        dry_run: bool = False,
    ) -> Plan:
        """Uncover hidden stays with few moves, and take back needless upgrades and missed wishes.

        Nobody ends up with a higher penalty. With ``max_moves``, it makes those that gain most.

        >>> stays = [("ada", 1, 4, 1), ("bo", 5, 8, 1), ("cy", 2, 5, 2), ("di", 6, 9, 2)]
        >>> sites = Schedule(2, [Booking(*stay) for stay in stays])
        >>> len(sites.tidy().moves), sites.hidden()
        (2, {})
        """
        plan = self._sell(lambda seller: seller.tidy(longest, step), max_moves)
        return plan if dry_run else self.apply(plan)

    def __repr__(self) -> str:
        return f"<Schedule of {len(self)} bookings in {len(self.lanes)} lanes>"

    def _repr_html_(self) -> str:
        from ._chart import lanes_of, notebook_html, rows_of
        from ._house.problem import Wing

        whole = [Wing(self._house, range(len(self)), list(self.values()))]
        rows, lanes = rows_of(whole), lanes_of(whole)
        return notebook_html(rows, lanes, frozen_before=self._frozen, buffer=self._house.buffer)

    @classmethod
    def _in(
        cls,
        house: House,
        bookings: Iterable[Booking] = (),
        frozen_before: Time = None,
        prove: bool = False,
        time_limit: float = 10.0,
    ) -> Self:
        schedule = cls.__new__(cls)
        schedule._load(house, bookings, frozen_before, prove, time_limit)
        return schedule

    def _load(
        self, house: House, bookings: Iterable[Booking], frozen: Time, prove: bool, limit: float
    ) -> None:
        self._prove, self._time_limit = bool(prove), seconds("time_limit", limit)
        self._frozen, self._stamp, self._bookings = frozen, object(), {}
        self._house = house if frozen is None else house.timed(frozen)
        loaded = self._new_bookings(bookings)
        self._house = self._house_for(loaded)
        self._bookings = {booking.id: booking for booking in loaded if booking.lane is not None}
        self._planner = self._new_planner()
        unplaced = [booking for booking in loaded if booking.lane is None]
        if unplaced and (moves := self.add_all(unplaced).moves):
            raise ValueError(
                f"placing the bookings that have no lane would move {moves[0].id!r}, but loading "
                "moves nothing: load the others, and give these to add_all"
            )
