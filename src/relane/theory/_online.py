"""What all the colouring algorithms share: checking a request, storing it and reporting a plan."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from operator import attrgetter
from typing import ClassVar, TypeAlias

from sortedcontainers import SortedKeyList

from .._base.checks import whole_number
from .._base.steps import Shift
from .._base.times import Time, clock_for, exact
from ..errors import NoRoomError
from ..model import Booking, Move, Plan
from ._inputs import Exact, unequal_lengths


@dataclass(slots=True, eq=False)
class Entry:
    id: Hashable
    times: tuple[Time, Time]  # as the caller gave them
    start: Exact
    end: Exact
    lane: int = 0  # one less than the colour
    level: int = 0  # for the algorithms that have levels

    def booking(self) -> Booking:
        return Booking(self.id, *self.times, self.lane + 1)


# The new interval's lane, and the others that change with their new lanes.
Repair: TypeAlias = tuple[int, Sequence[tuple[Entry, int]]]


class Row:
    """Entries of similar lengths by start, and in order of arrival where starts tie."""

    def __init__(self) -> None:
        self._entries: SortedKeyList[Entry, Exact] = SortedKeyList(key=attrgetter("start"))
        self._longest: Exact = 0

    def add(self, entry: Entry) -> None:
        self._longest = max(self._longest, entry.end - entry.start)
        self._entries.add(entry)

    def remove(self, entry: Entry) -> None:
        self._entries.remove(entry)

    def before(self, new: Entry) -> Iterator[Entry]:
        return self._entries.irange_key(None, new.start, reverse=True)

    def after(self, new: Entry) -> Iterator[Entry]:
        return self._entries.irange_key(new.start, None, (False, True))

    def overlapping(self, new: Entry) -> list[Entry]:
        near = self._entries.irange_key(new.start - self._longest, new.end, (False, False))
        return [entry for entry in near if entry.end > new.start]


class Colorer(Mapping[Hashable, Booking]):
    """A proper colouring under updates, as a read-only mapping from id to ``Booking``."""

    name: ClassVar[str]
    equal_lengths: ClassVar[bool] = False  # whether it refuses intervals of another length
    removes: ClassVar[bool] = True  # whether it has ``remove``

    def __init__(self, k: int | None = None) -> None:
        self._k = None if k is None else whole_number("k", k)
        self._peak = 0
        self._entries: dict[Hashable, Entry] = {}
        self._rows: dict[int, Row] = {}  # by size class, so one long entry slows no search
        self._model: Entry | None = None  # shows the kind of time, and the common length

    def add(self, id: Hashable, start: Time, end: Time) -> Plan:
        """Colour a new interval. After an error nothing has changed.

        A load above k is a ``NoRoomError``. The plan's ``lower_bound`` is 1 where every colour that
        the algorithm may use is taken somewhere along the interval, and otherwise 0.
        """
        new = self._checked(id, start, end)
        neighbours = [entry for row in self._rows.values() for entry in row.overlapping(new)]
        peak = max(self._peak, self._load(new, neighbours))
        k = self._k or peak
        new.lane, changes = self._repair(new, neighbours, k)
        plan = self._plan(new, neighbours, changes, k)
        for entry, lane in changes:
            entry.lane = lane
        self._peak, self._model = peak, new
        self._store(new)
        return plan

    def remove(self, id: Hashable) -> None:
        """Drop an interval, and move nothing."""
        if not self.removes:
            raise NotImplementedError(
                f"{self.name} takes insertions only: a removal would void its bound on colours"
            )
        entry = self._entries[id]
        self._row(entry).remove(entry)
        del self._entries[id]

    def __getitem__(self, id: Hashable) -> Booking:
        return self._entries[id].booking()

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<colorer {self.name!r}, k={self._k}, {len(self)} intervals>"

    @abstractmethod
    def _repair(self, new: Entry, neighbours: list[Entry], k: int) -> Repair:
        """Decide, without changing anything stored. The load with ``new`` is at most k."""

    def _palette_size(self, k: int) -> int | None:
        """The most colours that the algorithm may use, if it has a limit."""
        return None

    def _store(self, new: Entry) -> None:
        self._row(new).add(new)
        self._entries[new.id] = new

    def _row(self, entry: Entry) -> Row:
        length = entry.end - entry.start
        size = length.numerator.bit_length() - length.denominator.bit_length()
        if size not in self._rows:
            self._rows[size] = Row()
        return self._rows[size]

    def _checked(self, id: Hashable, start: Time, end: Time) -> Entry:
        if id in self._entries:
            raise ValueError(f"the id {id!r} is already in use")
        model = self._model if self._entries else None
        first, last = clock_for(model.times[0] if model else start).span(id, start, end)
        new = Entry(id, (start, end), exact(first), exact(last))
        if self.equal_lengths and model and new.end - new.start != model.end - model.start:
            error = unequal_lengths(f"booking {id!r}", new.times, "the others", model.times)
            raise ValueError(f"{self.name}: {error}")
        return new

    def _load(self, new: Entry, neighbours: list[Entry]) -> int:
        """The greatest load along the new interval, itself included; an error if above k."""
        if len(neighbours) < (self._k or self._peak):
            return 0  # too few to pass k, or to set a new peak
        ends: list[Exact] = []
        load = 0
        for entry in sorted(neighbours, key=attrgetter("start")):
            while ends and ends[0] <= entry.start:
                heappop(ends)
            heappush(ends, entry.end)
            load = max(load, len(ends))
            if load == self._k:
                raise _full(new, max(new, entry, key=attrgetter("start")), neighbours)
        return load + 1

    def _plan(
        self, new: Entry, neighbours: list[Entry], changes: Sequence[tuple[Entry, int]], k: int
    ) -> Plan:
        if not changes:
            return Plan(new.lane + 1)
        moves = tuple(Move(entry.id, entry.lane + 1, lane + 1) for entry, lane in changes)
        shifts = [
            (move, Shift(move.source, entry.start, entry.end, move.target, entry.start, entry.end))
            for move, (entry, _) in zip(moves, changes, strict=True)
        ]
        blocked = len({entry.lane for entry in neighbours}) == self._palette_size(k)
        return Plan(new.lane + 1, moves, len(moves), int(blocked), shifts)


def lowest_free(neighbours: list[Entry], first: int = 0) -> int:
    taken = {entry.lane for entry in neighbours}
    return next(lane for lane in range(first, first + len(taken) + 1) if lane not in taken)


def _full(new: Entry, latest: Entry, neighbours: list[Entry]) -> NoRoomError:
    at = latest.times[0]
    busy = [entry for entry in neighbours if entry.start <= latest.start < entry.end]
    blockers = tuple(entry.booking() for entry in sorted(busy, key=attrgetter("lane")))
    message = f"no room for booking {new.id!r}: the load at {at} is already k = {len(blockers)}"
    return NoRoomError(message, "full", at, blockers)
