"""Between a schedule and the engine: the index of its bookings, and the plans made on it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._base.steps import Shift
from .._base.times import Key, exact
from .._engine.batch.group import place_all, with_neighbours
from .._engine.entry import ANY_LANE, NOWHERE, Entry, by_end, by_start, lanes_in
from .._engine.full import last_full
from .._engine.index.board import Board
from .._engine.ladder import place
from .._engine.limits import Limits
from .._engine.load import peak_load
from .._engine.outcome import Full, Outcome, Refusal, Repair, Restricted, Undecided
from ..model import Booking, Move, Plan
from .refusals import clash_error, error_for
from .terms import Terms, listed


class Change(NamedTuple):
    """What a plan does to the state that ``stamp`` stands for."""

    stamp: object
    lanes: tuple[object, ...]
    bookings: tuple[Booking, ...]


class Planner:
    """All of it follows from the bookings, so after an interrupt it is dropped and built anew."""

    def __init__(self, terms: Terms, bookings: Mapping[Hashable, Booking], frozen_before: Key):
        self.bookings = bookings
        self.entries = {id: terms.entry(booking) for id, booking in bookings.items()}
        by_lane = sorted(sorted(self.entries.values(), key=by_start), key=lambda entry: entry.lane)
        for first, second in pairwise(by_lane):
            if first.lane == second.lane and first.end > second.start:
                raise clash_error(bookings[first.id], bookings[second.id], terms)
        self.board = Board(len(terms.lanes), by_lane, frozen_before)

    def record(self, terms: Terms, bookings: Iterable[Booking]) -> None:
        """Take in new and changed bookings."""
        entries = [terms.entry(booking) for booking in bookings]
        self.board.resize(len(terms.lanes))
        for entry in entries:
            if entry.id in self.entries:
                self.board.lift(self.entries[entry.id])
        for entry in entries:
            self.entries[entry.id] = entry
            self.board.put(entry, entry.lane)

    def plan(
        self,
        terms: Terms,
        asked: Mapping[Entry, Booking],
        limits: Limits,
        stamp: object,
        alone: bool,
    ) -> Plan | Exception:
        """The plan that places these bookings, each in place of any with its id, or the error."""
        board, members = self.board, list(asked)
        with board.trial():
            for entry in members:
                if entry.id in self.entries:
                    board.lift(self.entries[entry.id])
            width, terms = board.width, self._open_lanes(terms, members)
            outcome = place_all(board, members, limits)
            board.resize(width)
        if isinstance(outcome, Repair):
            return self._as_plan(terms, asked, outcome, stamp, alone)
        return self._as_error(terms, asked, outcome, alone)

    def earliest(
        self, terms: Terms, starts_from: Key, length: Key, allowed: int, limits: Limits
    ) -> tuple[Key, Entry | None] | Undecided:
        """The first start that fits, and the entry that ends there.

        A request that fits still fits when slid earlier until it meets an end, so only ends count.
        """
        start, ending = starts_from, None
        while True:
            entry = Entry(None, start, start + length, allowed=allowed)
            obstacles = None if terms.opens_lanes and allowed == ANY_LANE else self._walls(entry)
            if obstacles is None:
                outcome = self.admit(terms, entry, limits)
                if isinstance(outcome, Repair):
                    return start, ending
                if isinstance(outcome, Undecided):
                    return outcome
                if isinstance(outcome, Full):
                    start = last_full(self.board, entry)
                obstacles = [track.first_after(start) for track in self.board.tracks]
            ending = min(obstacles, key=by_end)
            start = exact(ending.end)

    def _walls(self, entry: Entry) -> list[Entry] | None:
        """The last fixed entry in its way in each allowed lane, if every such lane has one."""
        board, walls = self.board, []
        for lane in lanes_in(board.all_lanes & entry.allowed):
            hits = board.tracks[lane].overlapping(entry.start, entry.end)
            wall = next(filter(board.is_fixed, reversed(hits)), None)
            if wall is None:
                return None
            walls.append(wall)
        return walls

    def admit(self, terms: Terms, entry: Entry, limits: Limits) -> Outcome:
        width = self.board.width
        self._open_lanes(terms, [entry])
        outcome = place(self.board, entry, limits._replace(verdict_only=True))
        self.board.resize(width)
        return outcome

    def _open_lanes(self, terms: Terms, members: Sequence[Entry]) -> Terms:
        if not terms.opens_lanes:
            return terms
        board = self.board
        if len(members) == 1:
            load = board.occupancy.peak(members[0].start, members[0].end) + 1
        else:
            load = peak_load(with_neighbours(board, members))
        terms = terms.widened(load)
        board.resize(len(terms.lanes))
        return terms

    def _as_error(
        self, terms: Terms, asked: Mapping[Entry, Booking], refusal: Refusal, alone: bool
    ) -> Exception:
        requests, bookings = {booking.id: booking for booking in asked.values()}, self.bookings
        subject = f"the group {listed(requests)}"
        if alone:
            (request,) = requests.values()
            subject = f"{request.id!r} from {request.start} to {request.end}"
            if isinstance(refusal, Restricted):
                # What it asks for belongs in the question; the blockers are the others.
                refusal = Restricted([entry for entry in refusal.blockers if entry not in asked])
                if request.lane is not None:
                    subject += f" in lane {request.lane!r}"
                elif request.allowed is not None:
                    subject += f" in {terms.listed(request.allowed)}"

        def booking_of(id: Hashable) -> Booking:
            return requests[id] if id in requests else bookings[id]

        return error_for(refusal, subject, booking_of, terms, self.board.frozen_before)

    def _as_plan(
        self,
        terms: Terms,
        asked: Mapping[Entry, Booking],
        repair: Repair,
        stamp: object,
        alone: bool,
    ) -> Plan:
        names = terms.lanes
        changed = [booking._replace(lane=names[repair.lanes[e]]) for e, booking in asked.items()]
        others = [entry for entry in repair.lanes if entry not in asked]
        moves, shifts = [], []
        for entry in [*asked, *sorted(others, key=lambda entry: (entry.start, entry.lane))]:
            old, target = self.entries.get(entry.id), repair.lanes[entry]
            if old is None or old.lane == target:
                continue
            move = Move(entry.id, names[old.lane], names[target])
            shifts.append(
                (move, Shift(old.lane, old.start, old.end, target, entry.start, entry.end))
            )
            if entry is old:
                moves.append(move)
                changed.append(self.bookings[entry.id]._replace(lane=move.target))
        lane = changed[0].lane if alone else None
        change = Change(stamp, names, tuple(changed))
        return Plan(lane, tuple(moves), repair.cost, repair.lower_bound, tuple(shifts), change)


def as_request(entry: Entry) -> Entry:
    """An entry that names a lane, as a request for that lane and no other."""
    if entry.lane != NOWHERE:
        entry.allowed, entry.lane = 1 << entry.lane, NOWHERE
    return entry
