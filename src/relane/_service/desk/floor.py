"""The engine's index of the bookings as they stand, kept in step with each change.

The engine takes no clashes, and real files have them. So bookings that clash, or stand in a lane
that they may not use, are loaded as one pinned block that others keep clear of.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf

from ..._base.messages import listed
from ..._base.times import FOREVER, Key, Time
from ..._house.house import House
from ..._house.lanes import Lanes
from ..._house.planner import Planner
from ..._house.problem import Problem, wings
from ..._house.refusals import unfit
from ..._house.voice import Voice
from ...model import Booking, LaneName


@dataclass(frozen=True)
class Block:
    """The id of a block, or of one piece of it where its lane is closed in between."""

    ids: tuple[Hashable, ...]
    piece: int

    def __str__(self) -> str:
        return f"the {'clash of' if self.ids[1:] else 'misplaced'} {listed(self.ids, 3)}"


def houses_of(problem: Problem, sample: Time) -> list[House]:
    """One for all pools, so that staff may move guests between any, unless lanes share names."""
    stock = problem.stock._replace(opening=frozenset())
    if len({lane.name for lane in stock.lanes}) < len(stock.lanes):
        return [wing.house.timed(sample) for wing in wings(problem._replace(stock=stock))]
    lanes = Lanes(stock.lanes, stock.pools)
    rules = problem.buffer, problem.upgrades, problem.upgrade_cost, problem.zone
    return [House(lanes, *rules).timed(sample)]


class Floor:
    """One house. Bookings without a lane are no concern of it."""

    def __init__(
        self, house: House, bookings: Iterable[Booking], frozen_before: Time, voice: Voice
    ) -> None:
        self.house = house
        self.frozen_key: Key = -inf if frozen_before is None else house.key(frozen_before)
        self._standing: dict[LaneName, dict[Hashable, Booking]] = {n: {} for n in house.lanes.names}
        for booking in bookings:
            if booking.lane is not None:
                self._standing[booking.lane][booking.id] = booking
        self._in_lane = {lane: self._loadable(lane) for lane in self._standing}
        self._loaded = {id: b for lane in self._in_lane.values() for id, b in lane.items()}
        self.planner = Planner(house, self._loaded, self.frozen_key, voice)

    def meeting(self, lane: LaneName, start: Time, end: Time) -> list[Booking]:
        """The bookings in a lane whose stays meet this time. Buffers do not count."""
        assert self.house.clock is not None
        span = self.house.clock.span
        first, last = span(None, start, end)
        spans = ((booking, span(*booking[:3])) for booking in self._standing[lane].values())
        return [booking for booking, (begins, ends) in spans if begins < last and first < ends]

    def change(self, leaving: Sequence[Booking], arriving: Sequence[Booking], house: House) -> None:
        """``house`` has the same lanes, of which some may be closed at other times."""
        reclosed = [
            (new.name, set(old.closed) ^ set(new.closed))
            for old, new in zip(self.house.lanes.all, house.lanes.all, strict=True)
            if old.closed != new.closed
        ]
        self.house = house
        for booking in leaving:
            self._standing.get(booking.lane, {}).pop(booking.id, None)
        for booking in arriving:
            self._standing.get(booking.lane, {})[booking.id] = booking
        lanes = {booking.lane for booking in (*leaving, *arriving)} - {None}
        fresh = self._refill(lanes | {name for name, _ in reclosed})
        assert house.clock is not None
        for first, last in (house.clock.span(None, *s) for _, spans in reclosed for s in spans):
            # Each entry holds the lanes that are open during its stay.
            entries = self.planner.entries.items()
            fresh |= {id: self._loaded[id] for id, e in entries if e.start < last and first < e.end}
        self.planner.record(house, fresh.values())

    @contextmanager
    def without(self, bookings: Sequence[Booking], house: House | None = None) -> Iterator[None]:
        usual = self.house
        self.change(bookings, (), house or usual)
        try:
            yield
        finally:
            self.change((), bookings, usual)

    def _refill(self, lanes: Iterable[LaneName]) -> dict[Hashable, Booking]:
        """Take out what no longer belongs in these lanes, and give what must go in."""
        fresh: dict[Hashable, Booking] = {}
        for lane in lanes:
            old, new = self._in_lane[lane], self._loadable(lane)
            for id in (id for id, booking in old.items() if new.get(id) is not booking):
                self.planner.board.lift(self.planner.entries.pop(id))
                del self._loaded[id]
            fresh |= {id: booking for id, booking in new.items() if old.get(id) is not booking}
            self._in_lane[lane] = new
        self._loaded |= fresh
        return fresh

    def _loadable(self, lane: LaneName) -> dict[Hashable, Booking]:
        house, loadable = self.house, dict[Hashable, Booking]()
        for first, last, run in _overlapping_runs(house, self._standing[lane]):
            if run[1:] or unfit(house, run[0]):
                run = self._blocks(first, last, run)
            loadable |= {booking.id: booking for booking in run}
        return loadable

    def _blocks(self, first: Key, last: Key, run: list[Booking]) -> list[Booking]:
        clock, closures, (_, like, _, lane, *_) = self.house.clock, self.house.closures, run[0]
        assert clock is not None

        def time(key: Key) -> Time:
            return None if key == FOREVER else clock.time(key, like)

        number, pieces = self.house.lanes.number(lane), []
        closed = closures.each(time(first), time(last)) if closures else ()
        shut = sorted((start, end) for lanes, start, end in closed if lanes >> number & 1)
        for start, end in [*shut, (last, last)]:
            if first < start:
                pieces.append((time(first), time(start)))
            first = max(first, end)
        ids = tuple(booking.id for booking in run)
        return [
            Booking(Block(ids, at), start, end, lane, pinned=True, buffer=0)
            for at, (start, end) in enumerate(pieces)
        ]


def _overlapping_runs(
    house: House, bookings: Mapping[Hashable, Booking]
) -> list[tuple[Key, Key, list[Booking]]]:
    members = list(bookings.values())
    runs: list[tuple[Key, Key, list[Booking]]] = []
    for start, end, at in sorted(zip(*house.spans(members), range(len(members)), strict=True)):
        if runs and start < runs[-1][1]:
            first, last, run = runs.pop()
            run.append(members[at])
            runs.append((first, max(last, end), run))
        else:
            runs.append((start, end, [members[at]]))
    return runs
