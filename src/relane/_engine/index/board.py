"""The lane index: every placed entry, by lane and by time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from math import exp2, inf, log2

from ..._base.times import Key, exact
from ..entry import ALIKE, ANY_LANE, NOWHERE, Entry, LaneGroups, by_start, lanes_in
from .occupancy import Occupancy
from .scarcity import Scarcity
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
        self.scarcity = Scarcity()
        self.size = len(ordered)
        self._magnitudes = sum(map(_magnitude, ordered))
        self._odd_costs: Counter[int] = Counter()
        for entry in ordered:
            by_lane[entry.lane].append(entry)
            if entry.cost != 1 or entry.allowed != ANY_LANE:
                self._count(entry, 1)
        self.tracks = [Track(lane) for lane in by_lane]
        self.occupancy = Occupancy(ordered)
        self.all_lanes = (1 << width) - 1
        self._journal: list[tuple[Entry, int, bool]] | None = None

    @property
    def width(self) -> int:
        return len(self.tracks)

    def resize(self, width: int) -> None:
        """Open lanes at the end, or close empty ones there."""
        del self.tracks[width:]
        self.tracks += [Track() for _ in range(width - len(self.tracks))]
        self.all_lanes = (1 << width) - 1

    def put(self, entry: Entry, lane: int) -> None:
        if self._journal is not None:
            self._journal.append((entry, entry.lane, False))
        entry.lane = lane
        self.tracks[lane].insert(entry)
        self.occupancy.flip(entry.start, entry.end, 1 << lane)
        self.size += 1
        self._magnitudes += _magnitude(entry)
        if entry.cost != 1 or entry.allowed != ANY_LANE:
            self._count(entry, 1)

    def lift(self, entry: Entry) -> None:
        """Take an entry off the board. It remembers its lane."""
        if self._journal is not None:
            self._journal.append((entry, entry.lane, True))
        self.tracks[entry.lane].remove(entry)
        occupancy = self.occupancy
        occupancy.flip(entry.start, entry.end, 1 << entry.lane)
        occupancy.tidy(entry.start)
        occupancy.tidy(entry.end)
        self.size -= 1
        self._magnitudes -= _magnitude(entry)
        if entry.cost != 1 or entry.allowed != ANY_LANE:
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
        return entry.cost > 0 and entry.is_fixed(self.frozen_before)

    def free_lanes(self, entry: Entry) -> int:
        return self.all_lanes & entry.allowed & ~self.occupancy.busy(entry.start, entry.end)

    def overlapping(self, start: Key, end: Key) -> list[Entry]:
        tracks = (self.tracks[lane] for lane in lanes_in(self.all_lanes))
        return [entry for track in tracks for entry in track.overlapping(start, end)]

    def view(self, lanes: int) -> Board:
        """The board as if it had these lanes alone. Only for searches, which change nothing."""
        view = copy(self)
        view.all_lanes = lanes
        return view

    def usual_length(self) -> float:
        """The geometric mean, which one very long closure cannot skew.

        Its sum is kept in whole numbers, so that it depends on the entries and not their history.
        """
        power = self._magnitudes / (64 * self.size) if self.size else 0.0
        return exp2(power) if -1000 < power < 1000 else 1.0

    def costs(self) -> list[int]:
        """The different costs of the entries on the board."""
        odd = self._odd_costs
        return [*odd] if odd and odd.total() == self.size else [1, *odd]

    def _count(self, entry: Entry, change: int) -> None:
        if entry.cost != 1:
            self._odd_costs[entry.cost] += change
            if not self._odd_costs[entry.cost]:
                del self._odd_costs[entry.cost]
        if entry.allowed != ANY_LANE:
            self.scarcity.count(entry.allowed, change)


def _magnitude(entry: Entry) -> int:
    """The logarithm of its length, in 64ths."""
    try:
        return int(64 * log2(entry.end - entry.start))
    except (OverflowError, ValueError):  # the difference overflowed, or rounded to nothing
        length = exact(entry.end) - exact(entry.start)
        return 64 * (length.numerator.bit_length() - length.denominator.bit_length())
