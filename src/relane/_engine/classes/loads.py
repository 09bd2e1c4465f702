"""The room in each class around a request, and who could leave a class to make more."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ..._base.times import Key
from ..costs import rises
from ..entry import Entry, Penalties, lanes_in
from ..index.board import Board
from .partition import class_rises


class Leaver(NamedTuple):
    """An entry that may change class, with the rise in each class that it may use."""

    entry: Entry
    instants: range
    rises: dict[int, int]


class Loads:
    """``room[class][instant]`` is how many lanes are idle, before the request is placed.

    The instants are those of ``[start, end)`` at which a load can go up. The rest of time is
    ignored, which keeps every bound true.
    """

    def __init__(self, board: Board, request: Entry, classes: Sequence[int], start: Key, end: Key):
        self.board, self.classes, self.start, self.end = board, classes, start, end
        times, busy, opens = board.occupancy.stretches(start, end)
        stretches = zip(times, busy, opens, strict=True)
        taken = {time: lanes for time, lanes, new in stretches if new & board.all_lanes}
        taken[start] = busy[0]
        taken[request.start] = board.occupancy.busy_at(request.start)
        self.times = sorted(time for time in taken if time >= start)
        self._busy = [taken[time] for time in self.times]
        self.room = [[(lanes & ~each).bit_count() for each in self._busy] for lanes in classes]
        self.work = len(self.times) * len(classes) // 16
        self._class_rises: dict[Penalties, dict[int, int]] = {}
        self._leavers: dict[tuple[int, int], list[Leaver]] = {}
        self._exits: dict[tuple[int, int], dict[int, int]] = {}
        self._open_lanes: dict[int, int] = {}
        self._met: dict[Entry, Leaver | None] = {}
        self.request = self.leaver(request)

    def leaver(self, entry: Entry) -> Leaver:
        ranked, times = rises(entry), self.times
        by_class = self._class_rises.get(ranked)
        if by_class is None:
            by_class = self._class_rises[ranked] = class_rises(ranked, self.classes)
        instants = range(bisect_left(times, entry.start), bisect_left(times, entry.end))
        return Leaver(entry, instants, by_class)

    def leavers(self, number: int, instant: int) -> list[Leaver]:
        """The entries in this class at this instant that may use another."""
        found = self._leavers.get((number, instant))
        if found is None:
            board, time, met = self.board, self.times[instant], self._met
            found = self._leavers[number, instant] = []
            others = board.all_lanes & ~self.classes[number]
            lanes = self._busy[instant] & self._may_leave(number)
            for lane in lanes_in(lanes):
                entry = board.tracks[lane].first_after(time)
                if entry not in met:
                    stays = board.is_fixed(entry) or not entry.allowed & others
                    met[entry] = None if stays else self.leaver(entry)
                if leaver := met[entry]:
                    found.append(leaver)
            self.work += lanes.bit_count() // 4
        return found

    def _may_leave(self, number: int) -> int:
        """The lanes of this class that, at some time, hold an entry that may use another."""
        lanes = self._open_lanes.get(number)
        if lanes is None:
            board, lanes = self.board, self.classes[number]
            if board.groups.pools:  # only then does the board know the kind of every entry
                lanes = board.kinds.exits(lanes, inf, board.all_lanes)[1]
            self._open_lanes[number] = lanes
        return lanes

    def exits(self, number: int, instant: int) -> dict[int, int]:
        """The least rise with which one of those entries can go to each other class."""
        least = self._exits.get((number, instant))
        if least is None:
            least = self._exits[number, instant] = {}
            kinds = {id(leaver.rises): leaver.rises for leaver in self.leavers(number, instant)}
            for by_class in kinds.values():
                for target, rise in by_class.items():
                    if target != number and rise < least.get(target, rise + 1):
                        least[target] = rise
        return least
