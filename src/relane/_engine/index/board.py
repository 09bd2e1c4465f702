"""The index: every placed entry, by lane and by time.

Each entry is kept twice. The ``Track`` of its lane has it in order of time, which tells what a
request hits there. The ``Occupancy`` has the set of busy lanes for each stretch of time between two
changes, which tells the free lanes all at once. For example::

    time     0 1 2 3 4 5 6 7 8 9
    lane 0     aaaaaa      bbbb
    lane 1   cccc      dddddd

>>> placed = [Entry("a", 1, 4, 0), Entry("b", 7, 9, 0), Entry("c", 0, 2, 1), Entry("d", 5, 8, 1)]
>>> board = Board(2, placed)
>>> times, busy, _ = board.occupancy.stretches(0, 9)
>>> {time: list(lanes_in(lanes)) for time, lanes in zip(times, busy)}
{0: [1], 1: [0, 1], 2: [0], 4: [], 5: [1], 7: [0, 1], 8: [0]}

A request from 4 to 7 meets the stretches that start at 4 and 5, so only lane 1 is ever busy:

>>> list(lanes_in(board.free_lanes(Entry("request", 4, 7))))
[0]
>>> board.tracks[1].overlapping(4, 7)
[Entry('d', 5, 8, lane=1)]

To put or lift an entry takes O(log n) steps, and one for each stretch that it covers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from math import inf

from ..._base.times import Key
from ..costs import move_cost
from ..entry import ALIKE, ANY_LANE, NOWHERE, Entry, LaneGroups, by_start, lanes_in
from .kinds import Kinds
from .lengths import Lengths
from .occupancy import Occupancy
from .track import Track


class Board:
    """A proper assignment of entries to ``width`` lanes."""

    def __init__(
        self,
        width: int,
        entries: Iterable[Entry] = (),
        frozen_before: Key = -inf,
        groups: LaneGroups = ALIKE,
    ):
        ordered = sorted(entries, key=by_start)
        by_lane: list[list[Entry]] = [[] for _ in range(width)]
        self.frozen_before = frozen_before
        self.groups = groups
        self.all_lanes = (1 << width) - 1
        self.kinds = Kinds(self.all_lanes)
        self.size = 0
        self.stand_ins = 0
        self.all_alike = groups == ALIKE  # so far, nothing has told one lane from another
        self._unpooled = Lengths()
        self.lengths = [self._unpooled] * width  # by lane; the lanes of a pool share one
        for pool in groups.pools:
            shared = Lengths()
            for lane in lanes_in(pool & self.all_lanes):
                self.lengths[lane] = shared
        self._odd_costs: Counter[int] = Counter()
        for entry in ordered:
            by_lane[entry.lane].append(entry)
            self._count(entry, 1)
        self.tracks = [Track(lane) for lane in by_lane]
        self.occupancy = Occupancy(ordered)
        self._journal: list[tuple[Entry, int, bool]] | None = None

    @property
    def width(self) -> int:
        return len(self.tracks)

    def resize(self, width: int) -> None:
        """Open lanes at the end, or close empty ones there."""
        if width == len(self.tracks):
            return
        del self.tracks[width:], self.lengths[width:]
        self.lengths += [self._unpooled] * (width - len(self.lengths))
        self.tracks += [Track() for _ in range(width - len(self.tracks))]
        self.all_lanes = (1 << width) - 1
        self.kinds.resize(self.all_lanes)

    def put(self, entry: Entry, lane: int) -> None:
        if self._journal is not None:
            self._journal.append((entry, entry.lane, False))
        entry.lane = lane
        self.tracks[lane].insert(entry)
        self.occupancy.flip(entry.start, entry.end, 1 << lane)
        self._count(entry, 1)

    def lift(self, entry: Entry) -> None:
        """Take an entry off the board. It remembers its lane."""
        if self._journal is not None:
            self._journal.append((entry, entry.lane, True))
        self.tracks[entry.lane].remove(entry)
        occupancy = self.occupancy
        occupancy.flip(entry.start, entry.end, 1 << entry.lane)
        occupancy.drop_cut(entry.start)
        occupancy.drop_cut(entry.end)
        self._count(entry, -1)

    def holds(self, entry: Entry) -> bool:
        return entry.lane != NOWHERE and self.tracks[entry.lane].first_after(entry.start) is entry

    def rearrange(self, lanes: Mapping[Entry, int]) -> None:
        """Put each entry in its lane, whether or not it is on the board yet."""
        for entry in lanes:
            if self.holds(entry):
                self.lift(entry)
        for entry, lane in lanes.items():
            self.put(entry, lane)

    def accepts(self, lanes: Mapping[Entry, int]) -> bool:
        """Whether these lanes keep every restriction and clash with no other entry."""
        return all(
            entry.allowed >> lane & 1
            and not (self.is_fixed(entry) and self.holds(entry))
            and all(
                other in lanes for other in self.tracks[lane].overlapping(entry.start, entry.end)
            )
            for entry, lane in lanes.items()
        )

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Undo each put and lift of the block at its end.

        An interrupt may strike halfway through one of them, so nothing is undone after an
        exception: the board's owner must then build it anew.
        """
        outer = self._journal
        journal = self._journal = []
        yield
        self._journal = None
        for entry, lane, lifted in reversed(journal):
            if lifted:
                self.put(entry, lane)
            else:
                self.lift(entry)
                entry.lane = lane
        self._journal = outer

    def is_fixed(self, entry: Entry) -> bool:
        """Whether a placed entry is pinned or frozen."""
        return entry.is_fixed(self.frozen_before)

    def free_lanes(self, entry: Entry) -> int:
        return self.all_lanes & entry.allowed & ~self.occupancy.busy(entry.start, entry.end)

    def overlapping(self, start: Key, end: Key) -> list[Entry]:
        tracks = (self.tracks[lane] for lane in lanes_in(self.all_lanes))
        return [entry for track in tracks for entry in track.overlapping(start, end)]

    def view(self, lanes: int) -> Board:
        """The board as if it had these lanes alone. Only for searches, which change nothing."""
        view = object.__new__(Board)
        view.__dict__.update(self.__dict__)
        view.all_lanes = lanes
        return view

    def whole_pools(self, lanes: int) -> int:
        """All lanes of the pools that these lanes are in. Lanes with no pool count as one more."""
        whole, rest = 0, (1 << len(self.tracks)) - 1
        for pool in self.groups.pools:
            rest &= ~pool
            if pool & lanes:
                whole |= pool
        return whole | rest if rest & lanes else whole

    def usual_length(self, lane: int) -> float:
        """The geometric mean of the lengths in this lane's pool."""
        return self.lengths[lane].usual()

    def move_costs(self) -> list[int]:
        """The different costs of moving the entries on the board."""
        odd = self._odd_costs
        return [*odd] if odd and odd.total() == self.size else [1, *odd]

    def _count(self, entry: Entry, change: int) -> None:
        """Keep the totals up to date as an entry comes (+1) or goes (-1)."""
        self.size += change
        self.lengths[entry.lane].count(entry, change)
        if entry.cost != 1:
            cost = move_cost(entry)
            self.stand_ins += change * entry.stands_in
            self._odd_costs[cost] += change
            if not self._odd_costs[cost]:
                del self._odd_costs[cost]
        if entry.allowed != ANY_LANE or entry.penalties or self.groups.pools:
            self.kinds.count(entry, change)
            self.all_alike = False
