"""Offers in a batch whose bookings have been placed."""

from __future__ import annotations

from ..._base.messages import setting
from ..._base.times import Duration
from ..._engine.limits import Limits
from ...errors import InputError
from ...model import Booking
from ..lanes import quoted
from ..placing import Placing
from ..problem import Problem
from .available import wings_of_pool
from .boards import board_of, by_position
from .nights import nightly_step, on_wall_clock
from .offers import Offers, offers_for


def offers_to_unplaced(
    problem: Problem, placing: Placing, limits: Limits, step: Duration | None
) -> dict[int, Offers]:
    """By position. Each stands by itself: two guests may be offered the same nights."""
    limits, step = _after(placing, limits), step or nightly_step(problem.bookings, problem.zone)
    found, bookings = {}, by_position(problem)
    for wing in placing.wings:
        if unplaced := [position for position in wing.positions if position in placing.causes]:
            board = board_of(problem, wing, placing.assigned)
            for position in unplaced:
                wanted = problem.bookings[position]._replace(id=None, lane=None, pinned=False)
                wanted = wanted if step is None else on_wall_clock(wanted, problem.zone)
                found[position] = offers_for(board, bookings, wing.house, wanted, limits, step)
    return found


def offers_to_newcomer(
    problem: Problem, placing: Placing, wanted: Booking, limits: Limits, step: Duration | None
) -> Offers:
    wing, *others = wings_of_pool(problem, placing.wings, wanted.pool)
    if others:
        pools = quoted(problem.stock.pools)
        raise InputError("give the " + setting("pool") + f" of the stay: one of {pools}")
    wing = wing._replace(house=wing.house.timed(wanted.start))
    board = board_of(problem, wing, placing.assigned)
    bookings = by_position(problem)
    return offers_for(board, bookings, wing.house, wanted, _after(placing, limits), step)


def _after(placing: Placing, limits: Limits) -> Limits:
    """An offer may take the moves that the placing has left."""
    if limits.max_moves is None:
        return limits
    return limits._replace(max_moves=max(limits.max_moves - placing.move_count, 0))
