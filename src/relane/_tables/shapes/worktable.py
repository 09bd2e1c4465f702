"""A table on its way to one booking in each row, and what its first rows say about a column."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from math import sqrt
from random import Random
from statistics import fmean
from typing import NamedTuple

from ..._base.times import Time
from ..cells import folded, means_nothing
from ..columns import words
from ..columns.evidence import are_channels
from ..columns.finder import ColumnFinder
from ..columns.profile import Kind
from ..columns.vocabulary import mentions
from ..settings import Settings
from ..table import RowError, Rows, Table
from ..times.spans import SpanReader
from .lane_cells import is_online

_TRIAL_ROWS = 1500


class Stay(NamedTuple):
    start: Time
    end: Time
    row: int


@dataclass
class Worktable:
    finder: ColumnFinder
    settings: Settings
    offered: frozenset[str] | None  # the folded names of the lanes, where the user gave any
    live: Sequence[int] = ()  # rows
    cancelled: Sequence[int] = ()
    is_weekly: bool = False  # the rows are on days of the week, and not on dates
    is_lane_certain: bool = True  # else the lanes are written to a new column

    @property
    def table(self) -> Table:
        return self.finder.table

    @property
    def found(self) -> dict[str, int]:
        return self.finder.found

    @property
    def rows(self) -> Rows:
        return Rows(self.table, self.live)

    @property
    def is_one_day(self) -> bool:
        """Whether the times are times of day alone."""
        return "date" not in self.found and self.finder.profile(self.found["start"]).holds(
            Kind.CLOCK
        )

    @property
    def is_overnight(self) -> bool:
        """Whether most stays last for days."""
        lengths = (stay.end - stay.start for stay in self.stays)
        long = sum(isinstance(its, timedelta) and its > timedelta(hours=20) for its in lengths)
        return 2 * long > len(self.stays)

    def could_be_places(self) -> list[int]:
        """The unused columns, but for people and sales channels, who keep their rows apart too."""
        finder, others = self.finder, f"{words.PERSON} {words.MONEY}"
        return [
            column
            for column in finder.unused()
            if finder.profile(column).holds(Kind.TEXT, Kind.WHOLE)
            and not are_channels(finder.profile(column))
            and not mentions(self.table.header[column], others)
        ]

    def repeat(self, labels: Mapping[int, Sequence[str]]) -> None:
        """Give these rows a copy for each of their labels. Only bookings remain."""
        gone = set(self.cancelled)
        kept = sorted([*self.live, *gone])
        copies = [(row, label) for row in kept for label in labels.get(row, ("",))]
        self.finder.table = self.table.repeated(copies)
        self.live = [new for new, (row, _) in enumerate(copies) if row not in gone]
        self.cancelled = [new for new, (row, _) in enumerate(copies) if row in gone]
        self.__dict__.pop("stays", None)

    @cached_property
    def stays(self) -> list[Stay]:
        """Those of the first rows that can be read, by start. Faults are left for the real run."""
        doubt = self.settings.day_first is None
        for day_first in (None, True, False) if doubt else (self.settings.day_first,):
            with suppress(ValueError):
                return self._stays(replace(self.settings, day_first=day_first, open_ends=False))
        return []

    def _stays(self, settings: Settings) -> list[Stay]:
        rows = self.live[:_TRIAL_ROWS]
        scratch = replace(self.table.repeated([(row, "") for row in rows]), source=None)
        scratch.notes, scratch.warnings = [], []
        good = Rows(scratch, range(len(rows)))
        for _ in range(10):  # each round finds all the rows with one kind of fault
            try:
                starts, ends, _ = SpanReader(good, self.found, settings, False, False).read()
            except RowError as error:
                good = Rows(scratch, [row for row in good.indexes if row not in error.faults])
            else:
                stays = map(Stay, starts, ends, (rows[row] for row in good.indexes))
                return sorted(stay for stay in stays if stay.start < stay.end)
        return []

    def keys(self, *columns: int) -> list[Hashable]:
        """What these columns hold for each stay, or None if the last of them names nothing."""
        cells = [
            [self.table.columns[column][stay.row] for column in columns] for stay in self.stays
        ]
        return [
            None if means_nothing(row[-1]) or is_online(row[-1]) else tuple(map(folded, row))
            for row in cells
        ]

    def once_each(self, keys: list[Hashable]) -> list[Hashable]:
        """None for a stay listed before, as a joint lecture is for each class that attends."""
        for role in (role for role in ("id", "name") if role in self.found):
            keys = self._first_of_each(keys, self.keys(self.found[role]))
        return keys

    def _first_of_each(self, keys: list[Hashable], names: list[Hashable]) -> list[Hashable]:
        firsts: dict[Hashable, int] = {}
        alike = zip(keys, names, (stay[:2] for stay in self.stays), strict=True)
        return [
            one[0] if one[1] is None or firsts.setdefault(one, at) == at else None
            for at, one in enumerate(alike)
        ]

    def clashing(self, keys: Sequence[Hashable]) -> int:
        """How many stays start while another with the same key is on."""
        ends: dict[Hashable, Time] = {}
        count = 0
        for key, (start, end, _) in zip(keys, self.stays, strict=True):
            if key is not None:
                count += key in ends and start < ends[key]
                ends[key] = max(end, ends[key]) if key in ends else end
        return count

    def is_crowded(self, keys: Sequence[Hashable]) -> bool:
        """Whether too many stays overlap for that to be overbooking."""
        return self.clashing(keys) >= max(4, 0.4 * sum(key is not None for key in keys))

    def keeps_apart(self, column: int, within: Sequence[Hashable], share: float = 0.1) -> bool:
        """Whether stays of one value seldom overlap, where they often would by chance.

        Up to a ``share`` of the clashes of chance may remain, if so few cannot be luck.
        """
        values = Counter(key for key in self.keys(column) if key is not None)
        if len(values) > values.total() / 3:
            return False
        real, by_chance = self.clashes_and_chance(column, within)
        beyond_luck = real <= min(share * by_chance, by_chance - 3 * sqrt(by_chance))
        return by_chance >= 5 and (real <= by_chance / 10 or beyond_luck)

    def clashes_and_chance(self, column: int, within: Sequence[Hashable]) -> tuple[int, float]:
        """How many stays clash with one of their value, and how many would with values shuffled.

        Stays are compared only with those of the same key in ``within``.
        """

        def clashing(keys: list[Hashable]) -> int:
            pairs = zip(within, keys, strict=True)
            return self.clashing([None if None in pair else pair for pair in pairs])

        own, random = self.keys(column), Random(0)
        rounds = 20 if len(own) < 100 else 1  # one shuffle of a few stays says little
        return clashing(own), fmean(clashing(random.sample(own, len(own))) for _ in range(rounds))
