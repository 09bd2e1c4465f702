"""The lanes that a request can reach: its own, and those that it can push their entries into."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from .._base.times import Key
from .costs import lanes_within, rises
from .entry import Entry, lanes_in
from .index.board import Board


def within_reach(board: Board, pending: Iterable[Entry], most_rise: float = inf) -> Board:
    """A view of the only pools that a plan can touch, if no one rise is above ``most_rise``."""
    if not board.groups.pools:
        return board
    lanes, fresh = 0, own_lanes(pending, most_rise)
    while fresh := board.whole_pools(fresh) & board.all_lanes & ~lanes:
        lanes |= fresh
        fresh, _ = board.kinds.exits(lanes, most_rise)
    return board if lanes == board.all_lanes else board.view(lanes)


def own_lanes(pending: Iterable[Entry], most_rise: float) -> int:
    lanes = 0
    for entry in pending:
        lanes |= lanes_within(rises(entry), most_rise)
    return lanes


def pools_at(board: Board, lanes: int, time: Key, busy: int, most_rise: float = inf) -> int:
    """The fewest whole pools that hold these lanes, and that no entry of this instant can leave.

    ``busy`` is the lanes that are busy then.
    """
    reached, fresh = 0, lanes
    while fresh := board.whole_pools(fresh) & board.all_lanes & ~reached:
        reached |= fresh
        if reached == board.all_lanes:
            break
        targets, sources = board.kinds.exits(reached, most_rise)
        sources &= fresh & busy
        fresh = 0
        for lane in lanes_in(sources):
            occupant = board.tracks[lane].first_after(time)
            if not board.is_fixed(occupant):
                fresh |= lanes_within(rises(occupant), most_rise)
                if not targets & ~fresh:
                    break
    return reached
