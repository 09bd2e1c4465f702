"""Tidying a schedule's board, or a whole batch, and what that has bought."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import tzinfo
from math import inf
from typing import NamedTuple

from ..._base.steps import safe_order
from ..._base.times import Time
from ..._engine.costs import cost_in, penalty
from ..._engine.entry import NOWHERE, Entry
from ..._engine.index.board import Board
from ..._engine.limits import Limits
from ..._engine.selling.sketch import Untidy, as_good
from ..._engine.selling.tidy import tidy
from ...errors import InputError
from ...model import Booking, Plan, in_lane
from ..entries import position_of
from ..house import House
from ..placing import Moved, Placing
from ..planner import Planner, move_of
from ..problem import Problem, Wing
from .boards import board_of, by_position, pools_on_sale, time_like
from .hidden import Extents, Stays, free_extents, outlook, stays_beyond
from .scale import Ruler, Scale, ruler_over

_PIN_COST = 10  # in moves, when asking which pins are in the way


class Tidied(NamedTuple):
    """Bookings go by their position in the batch."""

    placing: Placing  # with the net moves from the batch as it was given
    before: Stays  # those that were hidden
    after: Stays
    proved: bool  # that no others were or are
    bettered: list[int]  # those whose upgrade or missed wish was taken back
    capped: bool
    pins: list[int]  # if these could move...
    behind_pins: int  # ...so many more stays could be sold


class _Part(NamedTuple):
    house: House
    ruler: Ruler
    untidy: Untidy


def tidy_plan(planner: Planner, house: House, scale: Scale, limits: Limits, stamp: object) -> Plan:
    """For the schedule that ``stamp`` stands for. Changes nothing."""
    bookings, names = planner.bookings, house.lanes.names
    lanes: Mapping[Entry, int] = {}
    if ruler := ruler_over(house, planner.board, scale, time_like(bookings.values())):
        held = _held(house, planner.board, bookings)
        (lanes,) = tidy([_untidy(house, planner.board, ruler, {}, held)], limits).lanes
    movers = sorted(lanes, key=lambda entry: (entry.start, entry.lane))
    shifts = tuple(move_of(entry.id, entry, entry, lanes[entry], names) for entry in movers)
    moves = tuple(move for move, _ in shifts)
    changed = tuple(in_lane(bookings[move.id], move.target) for move in moves)
    cost = sum(map(cost_in, lanes, lanes.values()))
    return Plan(None, moves, cost, 0, shifts, (stamp, names, changed))


def tidy_placing(
    problem: Problem, placing: Placing, scale: Scale, limits: Limits, zone: tzinfo | None = None
) -> Tidied:
    """Go on from what ``place_problem`` did. Its moves count towards ``max_moves``."""
    like, bookings = time_like(problem.bookings, zone), by_position(problem)
    boards = [(wing, board_of(problem, wing, placing.assigned)) for wing in placing.wings]
    parts, most = [], limits.max_moves
    for wing, board in boards:
        homes = _homes(wing, placing)
        if ruler := ruler_over(wing.house, board, scale, like):
            held = _held(wing.house, board, bookings)
            parts.append(_Part(wing.house, ruler, _untidy(wing.house, board, ruler, homes, held)))
        elif most is not None:
            most -= sum(home != NOWHERE for home in homes.values())
    lanes, capped = tidy([part.untidy for part in parts], limits._replace(max_moves=most))
    assigned, bettered = list(placing.assigned), []
    before, after, proved = Stays(), Stays(), True
    for (house, ruler, untidy), moves in zip(parts, lanes, strict=True):
        free_before = free_extents(house, untidy.board, ruler.catalogue)
        for entry, lane in moves.items():
            assigned[position_of(entry)] = house.lanes.names[lane]
            if penalty(entry, lane) < penalty(entry, entry.lane):
                bettered.append(position_of(entry))
        untidy.board.rearrange(moves)
        seen = outlook(house, untidy.board, ruler.catalogue, limits)
        before |= stays_beyond(ruler, seen.fitting, free_before)
        after |= stays_beyond(ruler, seen.fitting, seen.free)
        proved &= seen.proved
    pins, behind_pins = list[int](), 0
    for wing, board in () if capped else boards:
        moved, won = _pins_in_the_way(wing.house, board, bookings, scale, like, limits)
        pins, behind_pins = pins + moved, behind_pins + won
    placing = _with_net_moves(replace(placing, assigned=assigned))
    return Tidied(
        placing, before, after, proved, sorted(bettered), capped, sorted(pins), behind_pins
    )


def _untidy(
    house: House, board: Board, ruler: Ruler, homes: dict[Hashable, int], held: set[Hashable]
) -> Untidy:
    return Untidy(board, ruler.catalogue, list(pools_on_sale(house).values()), homes, held)


def _homes(wing: Wing, placing: Placing) -> dict[Hashable, int]:
    """The lanes as they were given, of the bookings that have since been moved or placed."""
    return {
        position: NOWHERE if booking.lane is None else wing.house.lanes.number(booking.lane)
        for position, booking in zip(wing.positions, wing.bookings, strict=True)
        if placing.assigned[position] not in (None, booking.lane)
    }


def _held(house: House, board: Board, bookings: Mapping[Hashable, Booking]) -> set[Hashable]:
    """A booking that stands in a pool to which no upgrade leads is there by right, and stays."""
    return {
        entry.id
        for entry in (board.overlapping(board.frozen_before, inf) if board.groups.pools else ())
        if not house.suitability.of(bookings[entry.id]).in_pools >> entry.lane & 1
    }


def _pins_in_the_way(
    house: House,
    board: Board,
    bookings: Mapping[Hashable, Booking],
    scale: Scale,
    like: Time,
    limits: Limits,
) -> tuple[list[int], int]:
    """Tidy once more, with the pins dear but movable: those that move, and the stays won."""
    held, entries = _held(house, board, bookings), board.overlapping(board.frozen_before, inf)
    if not (held or any(entry.pinned for entry in entries)) or limits.past_deadline():
        return [], 0
    entries = [entry.copy() for entry in entries]
    pinned = {entry for entry in entries if entry.pinned or entry.id in held}
    for entry in pinned:
        entry.pinned, entry.cost = False, entry.cost + _PIN_COST
        entry.allowed, entry.penalties = as_good(entry, entry.lane), ()
    loose = Board(board.width, entries, board.frozen_before, board.groups)
    try:
        ruler = ruler_over(house, loose, scale, like)
    except InputError:  # a pin that lasts for ages is a closure, and makes the catalogue too long
        ruler = None
    if ruler is None:
        return [], 0
    (moves,) = tidy([_untidy(house, loose, ruler, {}, set())], Limits(limits.time)).lanes
    loose.rearrange(moves)
    won = _total(free_extents(house, loose, ruler.catalogue))
    won -= _total(free_extents(house, board, ruler.catalogue))
    moved = [position_of(entry) for entry in pinned.intersection(moves)]
    return (moved, won) if moved and won > 0 else ([], 0)


def _total(extents: Extents) -> int:
    return sum(map(sum, extents.values()))


def _with_net_moves(placing: Placing) -> Placing:
    """Moves and cost, from where the bookings were given to where they are now."""
    steps, cost = [], 0
    for house, positions, bookings in placing.wings:
        moved, shifts = [], []
        for position, booking in zip(positions, bookings, strict=True):
            if (name := placing.assigned[position]) not in (None, booking.lane):
                entry, lane = house.entry(booking), house.lanes.number(name)
                cost += cost_in(entry, lane)
                if booking.lane is not None:
                    move, shift = move_of(booking.id, entry, entry, lane, house.lanes.names)
                    moved.append(Moved(position, move))
                    shifts.append(shift)
        steps += [tuple(moved[index] for index in step) for step in safe_order(shifts)]
    return replace(placing, steps=steps, cost=cost)
