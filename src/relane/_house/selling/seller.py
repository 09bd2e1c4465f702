"""A schedule's answers about selling. Each leaves its planner as it was."""

from __future__ import annotations

from typing import NamedTuple

from ..._base.times import Duration
from ..._engine.limits import Limits
from ..._engine.selling.room import Capacity
from ...model import Booking, Count, Offer, Plan
from ..house import House
from ..planner import Planner
from ..refusals import undecided
from .available import refuse_endless
from .boards import time_like
from .hidden import Stays, hidden_on
from .offers import offers_for
from .scale import Scale
from .tidying import tidy_plan


class Seller(NamedTuple):
    planner: Planner
    house: House
    limits: Limits
    stamp: object
    alike: dict[int, bool]  # what Capacity has learnt at that stamp

    def available(self, wanted: Booking) -> Count:
        house, board = self.house.timed(wanted.start), self.planner.board
        request = house.entry(wanted)
        refuse_endless(house, request.allowed)
        with board.trial():
            return Count(*Capacity(board, self.limits, self.alike).room(request))

    def alternatives(self, wanted: Booking, step: Duration | None) -> tuple[Offer, ...]:
        house, planner = self.house.timed(wanted.start), self.planner
        return offers_for(planner.board, planner.bookings, house, wanted, self.limits, step).offers

    def hidden(self, longest: Duration | None, step: Duration | None) -> Stays:
        board, like = self.planner.board, time_like(self.planner.bookings.values())
        stays, proved = hidden_on(self.house, board, Scale(longest, step), like, self.limits)
        if not proved:
            raise undecided(self.limits.undecided()).error("a stay that no lane is free for")
        return stays

    def tidy(self, longest: Duration | None, step: Duration | None) -> Plan:
        return tidy_plan(self.planner, self.house, Scale(longest, step), self.limits, self.stamp)
