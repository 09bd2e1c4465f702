"""The stays that are on sale, and the lanes that are free for each.

Time is cut into slots, such as nights. A stay is a run of slots, and a lane is free for it when it
is idle in each. With lane 0 taken in slots 0 and 1, and lane 1 in slot 3:

    slot      0     1     2     3
    idle   0b10  0b10  0b11  0b01

Every slot has an idle lane, but the masks of the stay (1, 4) have no bit in common: it is hidden.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..._base.times import Key
from ..entry import Entry
from ..index.board import Board

# The first slot of a stay, and the one after its last.
Stay: TypeAlias = tuple[int, int]


class Pool(NamedTuple):
    own: int  # its lanes
    usable: int  # those and the lanes that may stand in


class Catalogue(NamedTuple):
    """A stay that ends with slot i holds its lane until ``ends[i]``, the buffer included."""

    starts: Sequence[Key]
    ends: Sequence[Key]
    closed: Sequence[int]  # the lanes that are closed at some time in each slot
    longest: int  # the most slots in a stay
    lead: int = 0  # how many slots it is from the present to the first

    def slots(self, start: Key, end: Key) -> range:
        """Those that an entry of these times takes off sale."""
        return range(bisect_right(self.ends, start), bisect_left(self.starts, end))

    def request(self, stay: Stay, lanes: int) -> Entry:
        """A made-up entry for the stay, in those of the lanes that are open throughout."""
        first, last = stay
        for closed in self.closed[first:last]:
            lanes &= ~closed
        return Entry(None, self.starts[first], self.ends[last - 1], allowed=lanes)


def idle_lanes(board: Board, catalogue: Catalogue) -> list[int]:
    """For each slot, the lanes that are free for a stay of just that slot."""
    busy, lanes = map(board.occupancy.busy, catalogue.starts, catalogue.ends), board.all_lanes
    return [lanes & ~(taken | closed) for taken, closed in zip(busy, catalogue.closed, strict=True)]


def idle_after(
    board: Board, catalogue: Catalogue, idle: Sequence[int], lanes: Mapping[Entry, int]
) -> dict[int, int]:
    """The slots whose idle lanes these moves would change, each with its new mask."""
    after: dict[int, int] = {}
    spans = [catalogue.slots(entry.start, entry.end) for entry in lanes]
    for entry, slots in zip(lanes, spans, strict=True):
        if not slots:
            continue
        bit = 1 << entry.lane
        for slot in slots:
            after[slot] = after.get(slot, idle[slot]) | bit & ~catalogue.closed[slot]
        # With a buffer, or with times between two cuts, neighbours in a lane can share a slot.
        start, end = catalogue.starts[slots.start], catalogue.ends[slots.stop - 1]
        if start < entry.start or entry.end < end:
            for other in board.tracks[entry.lane].overlapping(start, end):
                if other not in lanes:
                    for slot in catalogue.slots(max(other.start, start), min(other.end, end)):
                        if slot in slots:
                            after[slot] &= ~bit
    for lane, slots in zip(lanes.values(), spans, strict=True):
        for slot in slots:
            after[slot] = after.get(slot, idle[slot]) & ~(1 << lane)
    return {slot: mask for slot, mask in after.items() if mask != idle[slot]}


def spare_lanes(board: Board, lanes: int, start: Key, end: Key) -> int:
    """How many of the lanes are idle at the fullest instant of ``[start, end)``."""
    return min([(lanes & ~busy).bit_count() for busy in board.occupancy.stretches(start, end)[1]])
