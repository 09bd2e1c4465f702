"""The hidden stays of each pool."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import tzinfo
from typing import NamedTuple, TypeAlias

from ..._base.times import Time
from ..._engine.index.board import Board
from ..._engine.limits import Limits
from ..._engine.selling.grid import Grid, idle_lanes
from ..._engine.selling.hidden import beyond, fitting_reach, free_reach
from ..._engine.selling.room import Capacity
from ...model import PoolName
from ..house import House
from ..problem import Problem, Wing
from .boards import board_of, pools_of, time_like
from .scale import Ruler, Scale, ruler_over

# For each pool that has any, stays as pairs of start and end, in order.
Stays: TypeAlias = dict[PoolName, tuple[tuple[Time, Time], ...]]
Reaches: TypeAlias = Mapping[PoolName, list[int]]


class Outlook(NamedTuple):
    """For each pool, the stays that a lane is free for and those that fit."""

    free: Reaches
    fitting: Reaches
    proved: bool  # that no other stay fits


def hidden_on(
    house: House, board: Board, scale: Scale, like: Time, limits: Limits
) -> tuple[Stays, bool]:
    """The stays that are sure to be hidden, and whether it is proved that no others are."""
    ruler = ruler_over(house, board, scale, like)
    if ruler is None:
        return {}, True
    seen = outlook(house, board, ruler.grid, limits)
    return stays_beyond(ruler, seen.fitting, seen.free), seen.proved


def hidden_in(
    problem: Problem, wings: Sequence[Wing], scale: Scale, limits: Limits, zone: tzinfo | None
) -> tuple[Stays, bool]:
    """The same for a batch in which each booking has a lane, and none clash."""
    lanes, like = [booking.lane for booking in problem.bookings], time_like(problem.bookings, zone)
    found = [
        hidden_on(w.house, board_of(problem, w, lanes, False), scale, like, limits) for w in wings
    ]
    stays = {pool: some for stays, _ in found for pool, some in stays.items()}
    return stays, all(proved for _, proved in found)


def free_reaches(house: House, board: Board, grid: Grid) -> Reaches:
    idle = idle_lanes(board, grid)
    pools = pools_of(house).items()
    return {name: free_reach(idle, pool.usable, grid.longest) for name, pool in pools}


def outlook(house: House, board: Board, grid: Grid, limits: Limits) -> Outlook:
    """The board is left as it was."""
    free, fitting, proved = free_reaches(house, board, grid), {}, True
    with board.trial():
        capacity = Capacity(board, limits)
        for name, pool in pools_of(house).items():
            fitting[name], is_whole = fitting_reach(capacity, grid, pool.usable, free[name])
            proved &= is_whole
    return Outlook(free, fitting, proved)


def stays_beyond(ruler: Ruler, reaches: Reaches, others: Reaches) -> Stays:
    stays = {pool: ruler.stays(beyond(reach, others[pool])) for pool, reach in reaches.items()}
    return {pool: some for pool, some in stays.items() if some}


def count_of(stays: Stays) -> int:
    return sum(map(len, stays.values()))
