"""How many more bookings of one kind fit, counting what moves would free."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from ..._base.times import Key
from ..classes.choice import choose_classes
from ..entry import NOWHERE, Entry, StandIn, is_frozen, lanes_in, lowest_lane
from ..index.board import Board
from ..ladder import place
from ..limits import Limits
from ..outcome import Outcome, Repair, Restricted, Undecided
from .catalogue import spare_lanes
from .quick import any_plan

_EFFORT = 2_000  # for the ladder's search, before the solver is asked


class Room(NamedTuple):
    copies: int  # so many are sure to fit
    proved: bool  # and no more


class Capacity:
    """Answers many questions about one board, whose entries it may rearrange.

    What fits does not depend on where the movable entries stand. The moves that made room for one
    stay are kept, since they have usually made room for the next. ``alike`` keeps what has been
    learnt of sets of lanes, and stays true until an entry or the freeze changes.
    """

    def __init__(self, board: Board, limits: Limits, alike: dict[int, bool] | None = None) -> None:
        self._board = board
        self._limits = limits._replace(verdict_only=True, max_moves=None, prove=False)
        self._alike = {} if alike is None else alike

    def room(self, request: Entry, most: float = inf) -> Room:
        """How many copies of the request fit together, counting no further than ``most``."""
        board = self._board
        lanes = request.allowed & board.all_lanes
        if not lanes:
            return Room(0, True)
        if request.start >= board.frozen_before and self._load_decides(lanes):
            return Room(int(min(spare_lanes(board, lanes, request.start, request.end), most)), True)
        free = board.free_lanes(request)
        if free.bit_count() < most:
            most = _upper_bound(board, request, free, most)
        if free.bit_count() >= most:
            return Room(int(most), True)
        return self._fill(request, int(most))

    def _load_decides(self, lanes: int) -> bool:
        """Whether these lanes are alike to all who stand in them, and nobody can leave them."""
        if lanes not in self._alike:
            board, since = self._board, self._board.frozen_before
            self._alike[lanes] = all(
                is_frozen(entry.start, since)
                or (entry.allowed & board.all_lanes == lanes and not entry.pinned)
                for lane in lanes_in(lanes)
                for entry in board.tracks[lane].onwards(since)
            )
        return self._alike[lanes]

    def _fill(self, request: Entry, most: int) -> Room:
        """Book copies until one is refused. Each may move those before it."""
        board, copies = self._board, list[Entry]()
        limits = self._limits.renewed()
        outcome: Outcome | None = None
        while len(copies) < most and (outcome is None or isinstance(outcome, Repair)):
            copy = Entry(None, request.start, request.end, allowed=request.allowed)
            if is_frozen(copy.start, board.frozen_before):
                copy = StandIn(copy)  # which stays movable, but makes the search much slower
            if isinstance(outcome := self._plan_for(copy, limits), Repair):
                board.rearrange(outcome.lanes)
                copies.append(copy)
        for copy in copies:
            board.lift(copy)
        return Room(len(copies), not isinstance(outcome, Undecided))

    def _plan_for(self, copy: Entry, limits: Limits) -> Outcome:
        """The ladder looks for few moves, which takes long with many lanes. So it comes last."""
        board = self._board
        if free := board.free_lanes(copy):
            return Repair({copy: lowest_lane(free)}, 0)
        if limits.past_deadline():
            return limits.undecided()
        lanes = any_plan(board, {copy: copy.allowed})
        if lanes is None and board.groups.pools:
            choice = choose_classes(board, copy, limits, inf)
            if choice.rise == inf:
                return Restricted([])
            lanes = any_plan(board, choice.lanes) if choice.lanes else None
        return place(board, copy, limits, _EFFORT) if lanes is None else Repair(lanes, 0)


def _upper_bound(board: Board, request: Entry, free: int, most: float) -> float:
    """No more copies fit than there are lanes with nothing fixed, or than at any one instant."""
    start, end, lanes = request.start, request.end, request.allowed & board.all_lanes
    times, busy, _ = board.occupancy.stretches(start, end)
    for at in sorted(range(len(busy)), key=lambda at: (lanes & ~busy[at]).bit_count()):
        if free.bit_count() < most and (lanes & ~busy[at]).bit_count() < most:
            most = _room_at(board, lanes, max(times[at], start), busy[at], most)
    if free.bit_count() < most:
        hits = (board.tracks[lane].overlapping(start, end) for lane in lanes_in(lanes & ~free))
        walled = sum(any(map(board.is_fixed, entries)) for entries in hits)
        most = min(most, lanes.bit_count() - walled)
    return most


def _room_at(board: Board, lanes: int, time: Key, busy: int, most: float) -> int:
    """How many of the lanes can be emptied at this instant: a matching, by augmenting paths."""
    count, idle = (lanes & ~busy).bit_count(), board.all_lanes & ~busy & ~lanes
    options: dict[int, int] = {}  # by lane, where its occupant may go
    seen = lanes  # a path through another of the lanes could as well start there
    for first in lanes_in(lanes & busy):
        if count >= most or not idle:
            break
        came_from, queue = {first: NOWHERE}, [first]
        for lane in queue:
            if lane not in options:
                occupant = board.tracks[lane].first_after(time)
                options[lane] = 0 if board.is_fixed(occupant) else occupant.allowed
            if options[lane] & idle:
                target = lowest_lane(options[lane] & idle)
                count, idle, seen = count + 1, idle ^ 1 << target, lanes
                while lane != NOWHERE:
                    options[target], target, lane = options[lane], lane, came_from[lane]
                break
            fresh = list(lanes_in(options[lane] & board.all_lanes & ~seen))
            seen |= options[lane]
            came_from |= dict.fromkeys(fresh, lane)
            queue += fresh
    return count
