"""A booking as the engine sees it, and sets of lanes as bit masks."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from .._base.times import Key, exact

NOWHERE = -1
ANY_LANE = -1  # every bit set, however many lanes there are

# Pairs of a penalty and the set of lanes that bear it, least first. The sets are disjoint, and a
# lane in none of them has no penalty.
Penalties: TypeAlias = tuple[tuple[int, int], ...]


class LaneGroups(NamedTuple):
    """How the lanes differ, whatever is booked. Both are empty where all lanes are alike."""

    pools: tuple[int, ...] = ()  # the lanes of each pool
    priorities: tuple[int, ...] = ()  # the lanes of each priority, highest first

    def foremost(self, lanes: int) -> int:
        """Those of these lanes that have the highest priority among them."""
        for level in self.priorities:
            if lanes & level:
                return lanes & level
        return lanes


ALIKE = LaneGroups()


class Entry:
    """An interval ``[start, end)``, buffer included, that stands in ``lane``.

    ``allowed`` is the set of lanes that it may use. costs.py says what ``cost`` and ``penalties``
    add up to. No field but ``lane`` may change while the entry is on a board.
    """

    __slots__ = ("allowed", "cost", "end", "id", "lane", "penalties", "pinned", "start")
    stands_in = False

    def __init__(
        self,
        id: Hashable,
        start: Key,
        end: Key,
        lane: int = NOWHERE,
        pinned: bool = False,
        allowed: int = ANY_LANE,
        cost: int = 1,
        penalties: Penalties = (),
    ) -> None:
        self.id = id
        self.start = start
        self.end = end
        self.lane = lane
        self.pinned = pinned
        self.allowed = allowed
        self.cost = cost
        self.penalties = penalties

    def copy(self) -> Entry:
        return Entry(
            self.id,
            self.start,
            self.end,
            self.lane,
            self.pinned,
            self.allowed,
            self.cost,
            self.penalties,
        )

    def is_fixed(self, frozen_before: Key) -> bool:
        """Whether it must keep the lane that it has."""
        return self.lane != NOWHERE and (self.pinned or is_frozen(self.start, frozen_before))

    def __repr__(self) -> str:
        return f"Entry({self.id!r}, {self.start}, {self.end}, lane={self.lane})"


class StandIn(Entry):
    """Holds the place of an entry that the present call has placed or moved already.

    It may be moved again at no cost, even if the ``original`` is pinned or starts in the past.
    """

    __slots__ = ("original",)
    stands_in = True

    def __init__(self, original: Entry) -> None:
        id, start, end = original.id, original.start, original.end
        super().__init__(id, start, end, NOWHERE, False, original.allowed, 0, original.penalties)
        self.original = original

    def is_fixed(self, frozen_before: Key) -> bool:
        return False


def original(entry: Entry) -> Entry:
    return entry.original if isinstance(entry, StandIn) else entry


def distance(one: Entry, other: Entry) -> Key:
    """The time between two entries. It is negative if they overlap."""
    return max(exact(one.start) - exact(other.end), exact(other.start) - exact(one.end))


def is_frozen(start: Key, frozen_before: Key) -> bool:
    return start < frozen_before


by_start = attrgetter("start")
by_end = attrgetter("end")


def bits_in(mask: int) -> Iterator[int]:
    """The members of a set that is held as a bit mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


lanes_in = bits_in  # the name to use where the members are lanes


def lowest_lane(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
