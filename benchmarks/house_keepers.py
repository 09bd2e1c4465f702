"""Ways to keep a house of room types, in which a guest may go to any later type.

Each is given the lanes of every type, numbered through the house from 1. ``add`` takes a booking
and the number of its type, and gives None for a refusal.
"""

from __future__ import annotations

from typing import NamedTuple

from relane import Booking, Lane, Move, NoRoomError, Schedule

from .contenders import FirstFit


class Answer(NamedTuple):
    lane: int
    moves: tuple[Move, ...] = ()
    proved: bool | None = None  # None where the plan costs nothing, or no claim is made


class WholeHouse:
    name = "relane, with `upgrades`"

    def __init__(self, types: list[range]) -> None:
        lanes = [Lane(lane, pool=str(own)) for own, each in enumerate(types) for lane in each]
        names = [str(own) for own in range(len(types))]
        upgrades = {name: names[own + 1 :] for own, name in enumerate(names[:-1])}
        self.schedule = Schedule(lanes, upgrades=upgrades)
        self.remove = self.schedule.remove
        self.freeze = self.schedule.freeze

    def add(self, booking: Booking, own: int) -> Answer | None:
        try:
            plan = self.schedule.add(*booking[:3], pool=str(own))
        except NoRoomError:
            return None
        return Answer(plan.lane, plan.moves, plan.minimal if plan.cost else None)


class AllowedOnly:
    name = "One `Schedule`, with `allowed`"

    def __init__(self, types: list[range]) -> None:
        self.allowed = [frozenset(range(each.start, types[-1].stop)) for each in types]
        self.schedule = Schedule(types[-1].stop - 1)
        self.remove = self.schedule.remove
        self.freeze = self.schedule.freeze

    def add(self, booking: Booking, own: int) -> Answer | None:
        try:
            plan = self.schedule.add(*booking[:3], allowed=self.allowed[own])
        except NoRoomError:
            return None
        return Answer(plan.lane, plan.moves)


class NewcomerGoesUp:
    name = "A `Schedule` for each type; the newcomer goes up"
    types_tried: int | None = None

    def __init__(self, types: list[range]) -> None:
        self.schedules = [Schedule(list(each)) for each in types]
        self.homes: dict[int, Schedule] = {}

    def add(self, booking: Booking, own: int) -> Answer | None:
        for schedule in self.schedules[own:][: self.types_tried]:
            try:
                plan = schedule.add(*booking[:3])
            except NoRoomError:
                continue
            self.homes[booking.id] = schedule
            return Answer(plan.lane, plan.moves)
        return None

    def remove(self, id: int) -> None:
        self.homes.pop(id).remove(id)

    def freeze(self, before: int) -> None:
        for schedule in self.schedules:
            schedule.freeze(before)


class NoUpgrades(NewcomerGoesUp):
    name = "A `Schedule` for each type; no upgrades"
    types_tried = 1


class FirstFitGoesUp:
    name = "First fit, else the next type up"

    def __init__(self, types: list[range]) -> None:
        self.types = [(each.start - 1, FirstFit(len(each))) for each in types]
        self.homes: dict[int, FirstFit] = {}

    def add(self, booking: Booking, own: int) -> Answer | None:
        for offset, lanes in self.types[own:]:
            if answer := lanes.add(booking):
                self.homes[booking.id] = lanes
                return Answer(offset + answer.lane)
        return None

    def remove(self, id: int) -> None:
        self.homes.pop(id).remove(id)

    def freeze(self, before: int) -> None:
        pass
