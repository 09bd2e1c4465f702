"""What the search has learnt about each entry that it has met. The board is read only once."""

from __future__ import annotations

from ..._base.times import Key
from ..costs import rises
from ..entry import NOWHERE, Entry
from ..index.board import Board
from .bracket import Bracket
from .instants import Instants


class Item:
    __slots__ = ("bit", "counts", "covers", "crowded", "entry", "hits", "home", "rises", "weight")

    def __init__(self, entry: Entry, bit: int, weight: int, covers: tuple[int, int]) -> None:
        self.entry = entry
        self.bit = bit  # its own, in a set of items
        self.weight = weight  # of moving it
        self.rises = rises(entry) if entry.penalties else ()
        self.covers = covers  # the first of the instants that it covers, and the first after those
        self.counts = not entry.stands_in  # towards max_moves
        self.home = NOWHERE  # the lane that it pays to leave, if it was pending from the start
        self.crowded: tuple[int, ...] = ()  # the lanes where it hits more than 0, 1 and 2 entries
        self.hits: dict[int, list[Item]] = {}  # by lane


class Items:
    """Also keeps the search's account of work, which stands in for a clock."""

    def __init__(self, board: Board, bracket: Bracket, instants: Instants) -> None:
        self.work_left = 0
        self.fixed = 0  # the set of items that cannot be lifted
        self.instants = instants
        self.span = instants.span  # of all items that have been pending
        self._board = board
        self._bracket = bracket
        self._items: dict[Entry, Item] = {}
        self._busy: dict[tuple[Key, Key], int] = {}

    def item(self, entry: Entry) -> Item:
        item = self._items.get(entry)
        if item is None:
            bit, weight = 1 << len(self._items), self._bracket.move_weight(entry)
            item = self._items[entry] = Item(entry, bit, weight, self.instants.covered(entry))
            if self._board.is_fixed(entry):
                self.fixed |= bit
        return item

    def resample(self, instants: Instants) -> None:
        self.instants = instants
        for item in self._items.values():
            item.covers = instants.covered(item.entry)
        self.work_left -= instants.work + len(self._items) // 8

    def hits(self, item: Item, lane: int) -> list[Item]:
        entries = self._board.tracks[lane].overlapping(item.entry.start, item.entry.end)
        self.work_left -= len(entries)
        hits = item.hits[lane] = [self.item(entry) for entry in entries]
        return hits

    def busy(self, entry: Entry) -> int:
        """The lanes in which the entry hits another."""
        span = entry.start, entry.end
        lanes = self._busy.get(span)
        if lanes is None:
            lanes = self._busy[span] = self._board.occupancy.busy(*span)
        return lanes

    def survey(self, item: Item, lifts: int) -> tuple[int, ...]:
        """Count the item's hits in all lanes at once. With no lifts left, one hit is too many."""
        if not lifts:
            self.work_left -= 1
            item.crowded = (self.busy(item.entry),)
            return item.crowded
        start, end = item.entry.start, item.entry.end
        _, busy, opens = self._board.occupancy.stretches(start, end)
        one, two, three = busy[0], 0, 0
        for lanes in opens[1:]:
            if lanes:
                three |= two & lanes
                two |= one & lanes
                one |= lanes
        self.work_left -= 1 + (len(opens) >> 4)
        if start < self.span[0] or end > self.span[1]:
            self.span = min(self.span[0], start), max(self.span[1], end)
        item.crowded = one, two, three
        return item.crowded
