"""A booking system that never moves anyone, and may be tidied now and then. Replays run it."""

from __future__ import annotations

from collections.abc import Hashable
from math import inf
from typing import NamedTuple

from ..._base.messages import setting
from ..._base.times import Duration, Key, Time
from ..._engine.costs import first_tier, tiers
from ..._engine.entry import lowest_lane
from ..._engine.limits import Limits
from ...errors import NoRoomError
from ...model import Booking, Plan, in_lane
from ..house import House
from ..planner import Planner
from .scale import Scale, positive_length, shifted
from .tidying import tidy_plan


class Routine(NamedTuple):
    """How often to tidy, and how."""

    every: Duration
    scale: Scale = Scale()
    max_moves: int | None = None


class FirstFit:
    """Takes the first free lane of those with the least penalty and then the highest priority."""

    def __init__(self, house: House, routine: Routine | None) -> None:
        self.house = house
        self.bookings: dict[Hashable, Booking] = {}
        self._planner = Planner(house, self.bookings, -inf)
        self._routine = routine
        self._due: Key = -inf
        if routine is not None:
            positive_length(house, setting("tidy_every"), routine.every)

    def add(self, booking: Booking) -> Plan:
        """A lane in a log is where the booking ended up, which binds only if it was promised."""
        board, promised = self._planner.board, booking.pinned and booking.lane is not None
        entry = self.house.entry(booking if promised else in_lane(booking, None))
        free = board.free_lanes(entry) & (1 << entry.lane if promised else -1)
        _, free = first_tier(tiers(entry.allowed, entry.penalties), free)
        if not free:
            raise NoRoomError("no lane is free throughout", "max_moves")
        lane = self.house.lanes.names[lowest_lane(board.groups.foremost(free))]
        self._record([in_lane(booking, lane)])
        return Plan(lane)

    def remove(self, id: Hashable) -> None:
        del self.bookings[id]
        self._planner.board.lift(self._planner.entries.pop(id))

    def freeze(self, before: Time) -> Plan | None:
        """Time moves on. Gives the tidying, if one was due."""
        house, routine = self.house, self._routine
        self._planner.board.frozen_before = now = house.key(before)
        if routine is None or now < self._due:
            return None
        self._due = house.key(shifted(house, before, routine.every, 1))
        limits = Limits.for_call(0, routine.max_moves)
        plan = tidy_plan(self._planner, house, routine.scale, limits, stamp=None)
        self._record([in_lane(self.bookings[move.id], move.target) for move in plan.moves])
        return plan

    def _record(self, bookings: list[Booking]) -> None:
        self._planner.record(self.house, bookings)
        self.bookings.update((booking.id, booking) for booking in bookings)
