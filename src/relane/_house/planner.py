"""Between a schedule and the engine: the index of its bookings, and the plans made on it.

The searches are imported when first needed, which halves the time to import ``Schedule``.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._base.steps import Shift
from .._base.times import Key
from .._engine.costs import cost_in, rise_in
from .._engine.entry import NOWHERE, Entry, by_start
from .._engine.index.board import Board
from .._engine.limits import Limits
from .._engine.load import peak_load
from .._engine.outcome import Full, Outcome, Refusal, Repair, Restricted, TooManyMoves
from ..errors import ClashError
from ..model import Booking, LaneName, Move, Plan, in_lane
from .house import House
from .lanes import quoted
from .refusals import Explainer, clash_error, unfit
from .voice import Voice


class Request(NamedTuple):
    """Bookings to place, each in place of any that has its id."""

    bookings: dict[Entry, Booking]
    cost: int = 0  # of the lanes that it names itself, which the engine has no say in
    alone: bool = True  # the plan is about one booking, and gives its lane
    lists_own_moves: bool = False


def request_for(
    house: House, bookings: Iterable[Booking], leaving: Mapping[Hashable, Booking], moves_cost: bool
) -> Request:
    """A booking with a lane asks for that lane and no other. ``leaving`` is how it stands now."""
    asked, cost = {}, 0
    for booking in bookings:
        entry = house.entry(booking)
        if (lane := entry.lane) != NOWHERE:
            if not house.suited(booking) >> lane & 1:
                raise ValueError(f"booking {booking.id!r}: {unfit(house, booking)}")
            old = leaving.get(booking.id)
            entry.lane = NOWHERE if old is None else house.lanes.number(old.lane)
            cost += cost_in(entry, lane) if moves_cost else rise_in(entry, lane)
            entry.lane, entry.allowed, entry.penalties = NOWHERE, entry.allowed & 1 << lane, ()
        asked[entry] = booking
    return Request(asked, cost)


class Planner:
    """Holds nothing but what the bookings imply, so it can be dropped and built anew."""

    def __init__(
        self,
        house: House,
        bookings: Mapping[Hashable, Booking],
        frozen_before: Key,
        voice: Voice | None = None,
    ) -> None:
        self.bookings = bookings
        self._voice = voice
        self.entries = {id: house.entry(booking) for id, booking in bookings.items()}
        by_lane = sorted(sorted(self.entries.values(), key=by_start), key=lambda entry: entry.lane)
        for entry in by_lane:
            if not entry.allowed >> entry.lane & 1:
                booking = bookings[entry.id]
                message = f"booking {entry.id!r}: {unfit(house, booking)}"
                is_closure = house.suited(booking) >> entry.lane & 1
                raise ClashError(message, (booking,)) if is_closure else ValueError(message)
        for first, second in pairwise(by_lane):
            if first.lane == second.lane and first.end > second.start:
                raise clash_error(bookings[first.id], bookings[second.id], house)
        self.board = Board(len(house.lanes), by_lane, frozen_before, house.lanes.groups)

    def record(self, house: House, bookings: Iterable[Booking]) -> None:
        """Take in new and changed bookings."""
        entries = [house.entry(booking) for booking in bookings]
        self.board.resize(len(house.lanes))
        for entry in entries:
            if entry.id in self.entries:
                self.board.lift(self.entries[entry.id])
        for entry in entries:
            self.entries[entry.id] = entry
            self.board.put(entry, entry.lane)

    def plan(
        self, house: House, request: Request, limits: Limits, stamp: object
    ) -> Plan | Exception:
        """The plan for the schedule that ``stamp`` stands for, or the error. Changes nothing."""
        from .._engine.batch.group import place_all

        board, members = self.board, list(request.bookings)
        if homeless := [entry for entry in members if not entry.allowed]:
            alone = Request({homeless[0]: request.bookings[homeless[0]]})
            return self._as_error(house, alone, Restricted([]))
        if (most := limits.max_moves) is not None and request.lists_own_moves:
            own = sum(b.lane != self.bookings[b.id].lane for b in request.bookings.values())
            if own > most:
                return self._as_error(house, request, TooManyMoves(most))
            limits = limits._replace(max_moves=most - own)
        with board.trial():
            for entry in members:
                if entry.id in self.entries:
                    board.lift(self.entries[entry.id])
            width, house = board.width, self._open_lanes(house, members)
            outcome = place_all(board, members, limits)
            board.resize(width)
        if isinstance(outcome, Repair):
            return self._as_plan(house, request, outcome, stamp)
        if isinstance(outcome, TooManyMoves) and most is not None:
            outcome = TooManyMoves(most)
        return self._as_error(house, request, outcome)

    def verdict(self, house: House, entry: Entry, limits: Limits) -> Outcome:
        """Any plan for the entry, or a refusal that need not say whom to blame."""
        from .._engine.ladder import place

        if not entry.allowed:
            return Restricted([])
        width = self.board.width
        self._open_lanes(house, [entry])
        outcome = place(self.board, entry, limits._replace(verdict_only=True))
        self.board.resize(width)
        return outcome

    def _open_lanes(self, house: House, members: Sequence[Entry]) -> House:
        from .._engine.batch.group import with_neighbours

        if not house.lanes.opens:
            return house
        board = self.board
        if len(members) == 1:
            load = board.occupancy.peak(members[0].start, members[0].end) + 1
        else:
            load = peak_load(with_neighbours(board, members))
        house = house.widened(load)
        board.resize(len(house.lanes))
        return house

    def _as_error(self, house: House, request: Request, refusal: Refusal) -> Exception:
        asked = {booking.id: booking for booking in request.bookings.values()}

        def booking_of(id: Hashable) -> Booking:
            return asked[id] if id in asked else self.bookings[id]

        explainer = Explainer(house, booking_of, self.board.frozen_before, self._voice)
        if not request.alone:
            return explainer.cause(refusal, None).error(f"the group {quoted(asked)}")
        ((entry, booking),) = request.bookings.items()
        if isinstance(refusal, Full):  # no lane would have done, so the one asked for is no news
            booking = Booking(*booking[:3])
        return explainer.cause(refusal, entry).error(explainer.subject(booking))

    def _as_plan(self, house: House, request: Request, repair: Repair, stamp: object) -> Plan:
        names, asked = house.lanes.names, request.bookings
        changed = [in_lane(booking, names[repair.lanes[e]]) for e, booking in asked.items()]
        others = [entry for entry in repair.lanes if entry not in asked]
        moves, shifts = [], []
        for entry in [*asked, *sorted(others, key=lambda entry: (entry.start, entry.lane))]:
            old, target = self.entries.get(entry.id), repair.lanes[entry]
            if old is None or old.lane == target:
                continue
            move, shift = move_of(entry.id, old, entry, target, names)
            shifts.append((move, shift))
            if entry is old or request.lists_own_moves:
                moves.append(move)
            if entry is old:
                changed.append(in_lane(self.bookings[entry.id], move.target))
        return Plan(
            changed[0].lane if request.alone else None,
            tuple(moves),
            repair.cost + request.cost,
            repair.lower_bound + request.cost,
            tuple(shifts),
            (stamp, names, tuple(changed)),
        )


def move_of(
    id: Hashable, old: Entry, new: Entry, target: int, names: Sequence[LaneName]
) -> tuple[Move, Shift]:
    """A change of lane as callers see it, and with the times that decide its place in the order."""
    shift = Shift(old.lane, old.start, old.end, target, new.start, new.end)
    return Move(id, names[old.lane], names[target]), shift
