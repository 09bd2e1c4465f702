"""A revision with all that is worked out from it: its problem, its houses and their indexes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from ..._base.times import DATES, Time
from ..._house.house import House
from ..._house.problem import Problem, Wing
from ..._reports.picture import cells_of
from ..._tables.ledger import Ledger
from ..._tables.problems import TableVoice
from ..._tables.revisions import Revision
from ...model import Booking, Lane, LaneName, PoolName
from .floor import Block, Floor, houses_of


class _DeskVoice(TableVoice):
    """Names no rows, since a new booking has none yet."""

    def fixed(self, booking: Booking, how: str) -> str:
        if isinstance(booking.id, Block):  # only the engine takes it for pinned
            return f"blocks {self.lane(booking.lane)} until it is put right"
        return super().fixed(booking, how)

    def place(self, positions: Sequence[int]) -> str:
        return ""

    def bad_booking(self, position: int, field: str | None, error: Exception) -> Exception:
        return error


class Places:
    """Finds the lane of a booking, though several pools may use its name."""

    def __init__(self, lanes: Sequence[Lane]) -> None:
        self._own = {(lane.pool, lane.name): lane for lane in lanes}
        self._any = {lane.name: lane for lane in lanes}
        self.share_names = len(self._any) < len(self._own)

    def has(self, name: LaneName) -> bool:
        return name in self._any

    def of(self, booking: Booking) -> Lane:
        return self._own.get((booking.pool, booking.lane)) or self._any[booking.lane]


class State:
    def __init__(self, ledger: Ledger, problem: Problem) -> None:
        if ledger.time_style.clock is None:  # with no booking to go by, days are the likeliest
            ledger = replace(ledger, time_style=replace(ledger.time_style, clock=DATES))
        closed = (lane.closed[0][0] for lane in problem.stock.lanes if lane.closed)
        times = [*(b.start for b in ledger.bookings[:1]), *closed, problem.frozen_before]
        self.sample: Time = next((time for time in times if time is not None), date.today())
        self.ledger = ledger
        self.voice = _DeskVoice(ledger)
        self.details = cache(cells_of(ledger))
        self.rules = problem._replace(voice=self.voice)
        self.revision = Revision(ledger.bookings, problem.stock.lanes)
        self.rebuild()

    def rebuild(self) -> None:
        positions, problem = self.problem(self.revision)
        self.positions: dict[Hashable, int] = {
            booking.id: at for at, booking in zip(positions, problem.bookings, strict=True)
        }
        self._floors = [
            Floor(wing.house, wing.bookings, problem.frozen_before, self.voice)
            for wing in self.wings(problem)
        ]

    def become(self, revision: Revision) -> None:
        """In a time that goes by the lanes that change, unless nearly all do."""
        old, changes = self.revision, revision.differences(self.revision.bookings)
        self.revision = revision
        if len(revision.lanes) != len(old.lanes) or len(changes) > 5_000:
            return self.rebuild()
        leaving = [b for at in changes if at < len(old.bookings) and (b := old.bookings[at])]
        arriving = {at: booking for at, booking in changes.items() if booking}
        self.positions |= {booking.id: at for at, booking in arriving.items()}
        reclosed = revision.lanes != old.lanes
        houses = self.houses(revision) if reclosed else [floor.house for floor in self._floors]
        if [h.lanes.names for h in houses] != [floor.house.lanes.names for floor in self._floors]:
            return self.rebuild()
        for floor, house in zip(self._floors, houses, strict=True):
            own = (
                [booking for booking in some if self.floor_of(booking.pool) is floor]
                for some in (leaving, arriving.values())
            )
            floor.change(next(own), next(own), house)
        return None

    def guest(self, position: int, revision: Revision) -> str:
        is_read = position < len(self.ledger.bookings)
        return self.ledger.guest(position) if is_read else revision.guests.get(position, "")

    def floor_of(self, pool: PoolName) -> Floor:
        return next((f for f in self._floors if pool in f.house.lanes.pools), self._floors[0])

    def problem(self, revision: Revision) -> tuple[list[int], Problem]:
        """The positions of the bookings that are not cancelled, and the problem of those."""
        positions = [at for at, booking in enumerate(revision.bookings) if booking is not None]
        stock, document = self.rules.stock, self.ledger.document
        # Once a pool has lanes, the file names them, and no more open.
        named = set() if document and document.opens_lanes else {x.pool for x in revision.lanes}
        stock = stock._replace(lanes=revision.lanes, opening=stock.opening - named)
        bookings = list(filter(None, revision.bookings))
        return positions, self.rules._replace(bookings=bookings, stock=stock)

    def houses(self, revision: Revision) -> list[House]:
        return houses_of(self.problem(revision)[1], self.sample)

    def wings(self, problem: Problem) -> list[Wing]:
        houses, bookings = houses_of(problem, self.sample), problem.bookings
        if len(houses) == 1:
            return [Wing(houses[0], range(len(bookings)), bookings)]
        numbers = {pool: at for at, house in enumerate(houses) for pool in house.lanes.pools}
        members: list[list[int]] = [[] for _ in houses]
        for position, booking in enumerate(bookings):
            members[numbers.get(booking.pool, 0)].append(position)
        return [
            Wing(house, positions, [bookings[at] for at in positions])
            for house, positions in zip(houses, members, strict=True)
        ]
