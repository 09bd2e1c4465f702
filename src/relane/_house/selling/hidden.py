"""The hidden stays of each pool."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import tzinfo
from typing import NamedTuple, TypeAlias

from ..._base.times import Time
from ..._engine.index.board import Board
from ..._engine.limits import Limits
from ..._engine.selling.catalogue import Catalogue, idle_lanes
from ..._engine.selling.hidden import beyond, fitting_extent, free_extent
from ..._engine.selling.room import Capacity
from ...model import PoolName
from ..house import House
from ..problem import Problem, Wing
from .boards import board_of, pools_on_sale, time_like
from .scale import Ruler, Scale, ruler_over

# For each pool that has any, stays as pairs of start and end, in order.
Stays: TypeAlias = dict[PoolName, tuple[tuple[Time, Time], ...]]
Extents: TypeAlias = Mapping[PoolName, list[int]]


class Outlook(NamedTuple):
    """For each pool, the stays that a lane is free for and those that fit."""

    free: Extents
    fitting: Extents
    proved: bool  # that no other stay fits


def hidden_on(
    house: House, board: Board, scale: Scale, like: Time, limits: Limits
) -> tuple[Stays, bool]:
    """The stays that are sure to be hidden, and whether it is proved that no others are."""
    ruler = ruler_over(house, board, scale, like)
    if ruler is None:
        return {}, True
    seen = outlook(house, board, ruler.catalogue, limits)
    return stays_beyond(ruler, seen.fitting, seen.free), seen.proved


def hidden_in(
    problem: Problem, wings: Sequence[Wing], scale: Scale, limits: Limits, zone: tzinfo | None
) -> tuple[Stays, bool]:
    """The same for a batch in which each booking has a lane, and none clash."""
    lanes, like = [booking.lane for booking in problem.bookings], time_like(problem.bookings, zone)
    stays, proved = Stays(), True
    for wing in wings:
        if limits.past_deadline():
            return stays, False
        board = board_of(problem, wing, lanes, penalties=False)
        found, is_whole = hidden_on(wing.house, board, scale, like, limits)
        stays, proved = stays | found, proved and is_whole
    return stays, proved


def free_extents(house: House, board: Board, catalogue: Catalogue) -> Extents:
    idle = idle_lanes(board, catalogue)
    pools = pools_on_sale(house).items()
    return {name: free_extent(idle, pool.usable, catalogue.longest) for name, pool in pools}


def outlook(house: House, board: Board, catalogue: Catalogue, limits: Limits) -> Outlook:
    """The board is left as it was."""
    free, fitting, proved = free_extents(house, board, catalogue), {}, True
    with board.trial():
        capacity = Capacity(board, limits)
        for name, pool in pools_on_sale(house).items():
            fitting[name], is_whole = fitting_extent(capacity, catalogue, pool.usable, free[name])
            proved &= is_whole
    return Outlook(free, fitting, proved)


def stays_beyond(ruler: Ruler, extents: Extents, others: Extents) -> Stays:
    stays = {pool: ruler.stays(beyond(extent, others[pool])) for pool, extent in extents.items()}
    return {pool: some for pool, some in stays.items() if some}


def count_of(stays: Stays) -> int:
    return sum(map(len, stays.values()))
