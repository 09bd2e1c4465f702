"""Tidying a schedule's board, or a whole batch, and what that has bought."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from datetime import tzinfo
from math import inf
from typing import NamedTuple

from ..._base.steps import safe_order
from ..._engine.costs import cost_in, penalty
from ..._engine.entry import NOWHERE, Entry
from ..._engine.index.board import Board
from ..._engine.limits import Limits
from ..._engine.selling.draft import Untidy
from ..._engine.selling.tidy import tidy
from ...model import Booking, Plan, in_lane
from ..house import House
from ..placing import Moved, Placing
from ..planner import Planner, move_of
from ..problem import Problem, Wing
from .boards import board_of, pools_of, time_like
from .hidden import Reaches, Stays, free_reaches, outlook, stays_beyond
from .steps import Scale, Steps, steps_over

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
    wing: Wing
    steps: Steps
    untidy: Untidy


def tidy_plan(planner: Planner, house: House, scale: Scale, limits: Limits, stamp: object) -> Plan:
    """For the schedule that ``stamp`` stands for. Changes nothing."""
    bookings, names = planner.bookings, house.lanes.names
    lanes: Mapping[Entry, int] = {}
    if steps := steps_over(house, planner.board, scale, time_like(bookings.values())):
        (lanes,) = tidy([_untidy(house, planner.board, steps, bookings.__getitem__)], limits).lanes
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
    parts, idle_moves = _parts(problem, placing, scale, zone)
    if limits.max_moves is not None:
        limits = limits._replace(max_moves=limits.max_moves - idle_moves)
    lanes, capped = tidy([part.untidy for part in parts], limits)
    assigned, bettered = list(placing.assigned), []
    before, after, proved = Stays(), Stays(), True
    for (wing, steps, untidy), moves in zip(parts, lanes, strict=True):
        free_before = free_reaches(wing.house, untidy.board, steps.grid)
        for entry, lane in moves.items():
            assigned[_position(entry)] = wing.house.lanes.names[lane]
            if penalty(entry, lane) < penalty(entry, entry.lane):
                bettered.append(_position(entry))
        untidy.board.rearrange(moves)
        seen = outlook(wing.house, untidy.board, steps.grid, limits)
        before |= stays_beyond(steps, seen.fitting, free_before)
        after |= stays_beyond(steps, seen.fitting, seen.free)
        proved &= seen.proved
    pins, behind = ([], 0) if capped else _pins_in_the_way(parts, limits._replace(max_moves=None))
    placing = _with_net_moves(problem, replace(placing, assigned=assigned))
    return Tidied(placing, before, after, proved, sorted(bettered), capped, pins, behind)


def _parts(
    problem: Problem, placing: Placing, scale: Scale, zone: tzinfo | None
) -> tuple[list[_Part], int]:
    """The wings in which anything can move, and the moves that were made in the others."""
    parts, idle_moves = [], 0
    like = time_like(problem.bookings, zone)
    for wing in placing.wings:
        house, board = wing.house, board_of(problem, wing, placing.assigned)
        homes: dict[Hashable, int] = {
            position: NOWHERE if booking.lane is None else house.lanes.number(booking.lane)
            for position, booking in zip(wing.positions, wing.bookings, strict=True)
            if placing.assigned[position] not in (None, booking.lane)
        }
        if steps := steps_over(house, board, scale, like):
            untidy = _untidy(house, board, steps, lambda at: problem.bookings[at])  # type: ignore[call-overload]
            parts.append(_Part(wing, steps, untidy._replace(homes=homes)))
        else:
            idle_moves += sum(home != NOWHERE for home in homes.values())
    return parts, idle_moves


def _untidy(
    house: House, board: Board, steps: Steps, booking_of: Callable[[Hashable], Booking]
) -> Untidy:
    """A booking that stands in a pool to which no upgrade leads is there by right, and stays."""
    held = {
        entry.id
        for entry in (board.overlapping(board.frozen_before, inf) if board.groups.pools else ())
        if not house.suitability.of(booking_of(entry.id)).in_pools >> entry.lane & 1
    }
    return Untidy(board, steps.grid, list(pools_of(house).values()), {}, held)


def _pins_in_the_way(parts: Sequence[_Part], limits: Limits) -> tuple[list[int], int]:
    """Tidy once more, with the pins dear but movable: those that move, and the stays won."""
    pins, gained = list[int](), 0
    for wing, steps, untidy in parts:
        board = untidy.board
        entries = [entry.copy() for entry in board.overlapping(board.frozen_before, inf)]
        pinned = {entry for entry in entries if entry.pinned or entry.id in untidy.held}
        if not pinned:
            continue
        for entry in pinned:
            entry.pinned, entry.cost, entry.penalties = False, entry.cost + _PIN_COST, ()
        loose = Board(board.width, entries, board.frozen_before, board.groups)
        (moves,) = tidy([untidy._replace(board=loose, homes={}, held=())], limits).lanes
        if moved := pinned.intersection(moves):
            loose.rearrange(moves)
            free = [free_reaches(wing.house, each, steps.grid) for each in (loose, board)]
            if (more := _total(free[0]) - _total(free[1])) > 0:
                pins, gained = pins + list(map(_position, moved)), gained + more
    return sorted(pins), gained


def _total(reaches: Reaches) -> int:
    return sum(map(sum, reaches.values()))


def _with_net_moves(problem: Problem, placing: Placing) -> Placing:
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


def _position(entry: Entry) -> int:
    assert isinstance(entry.id, int)
    return entry.id
