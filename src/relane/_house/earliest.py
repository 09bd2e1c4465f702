"""The first start at which a stay of some length fits.

A stay that fits still fits when slid earlier, until it meets the end of a booking or the opening of
a lane. So only those times are tried.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Protocol

from .._base.times import FOREVER, NUMBERS, Duration, Key, Time, exact
from .._engine.entry import ANY_LANE, Entry, by_end, lanes_in
from .._engine.full import last_full
from .._engine.index.board import Board
from .._engine.limits import Limits
from .._engine.outcome import Full, Outcome, Repair, Undecided
from ..model import Booking
from .house import House, padded
from .refusals import undecided


class Judge(Protocol):
    """Says whether an entry fits on its board. ``bookings`` has the booking of each entry's id."""

    board: Board
    bookings: Mapping[Hashable, Booking]

    def verdict(self, house: House, entry: Entry, limits: Limits) -> Outcome: ...


def earliest(
    judge: Judge, house: House, wanted: Booking, duration: Duration, limits: Limits
) -> Time | Exception:
    """``wanted`` has the first start to try, and no end. None if no start will ever do."""
    clock, closures, board, after = house.clock, house.closures, judge.board, wanted.start
    assert clock is not None
    length, gap, suited = clock.length(duration), house.gap_after(wanted), house.suited(wanted)
    if length <= 0:
        return ValueError(f"duration must be positive, not {duration!r}")
    start, like = exact(house.key(after)), after
    ending: Entry | None = None
    horizon = None  # once no more bookings end, opening hours only repeat after this
    while start < FOREVER and suited:
        try:
            stay = clock.time(start, like), clock.time(start + length, like)
        except (OverflowError, ValueError):
            fault = f"no start from {after} on leaves {duration} before the calendar ends"
            if ending is not None:
                fault += f": {ending.id!r} lasts until {judge.bookings[ending.id].end}"
            return OverflowError(fault)
        closed = suited & closures.during(*stay) if closures else 0
        usable = suited & ~closed & board.all_lanes if closed else suited
        entry = Entry(None, start, padded(start + length, gap), allowed=usable)
        obstacles = None if house.lanes.opens and usable == ANY_LANE else _walls(board, entry)
        if obstacles is None:
            outcome = judge.verdict(house, entry, limits)
            if isinstance(outcome, Repair):
                return after if start == house.key(after) else stay[0]
            if isinstance(outcome, Undecided):
                return undecided(outcome).error(f"{duration} from {after} on")
            if isinstance(outcome, Full) and len(outcome.blockers) == board.width:
                start = exact(last_full(board, entry))
            obstacles = [track.first_after(start) for track in board.tracks]
        ending = min(obstacles, key=by_end, default=None)
        following: Key = FOREVER if ending is None else min(ending.end, FOREVER)
        if following < FOREVER:
            horizon = None
        if closed and closures:
            horizon = horizon or closures.horizon(stay[0])
            if start <= horizon:
                following = min(following, closures.next_opening(*stay))
        start = exact(following)
        if clock is NUMBERS and ending is not None and ending.end == start < FOREVER:
            end = judge.bookings[ending.id].end
            like = after if type(end) is int else end
    return None


def _walls(board: Board, entry: Entry) -> list[Entry] | None:
    """The last fixed entry in its way in each lane that it may use, if every one has such."""
    walls = []
    for lane in lanes_in(board.all_lanes & entry.allowed):
        hits = board.tracks[lane].overlapping(entry.start, entry.end)
        wall = next(filter(board.is_fixed, reversed(hits)), None)
        if wall is None:
            return None
        walls.append(wall)
    return walls
