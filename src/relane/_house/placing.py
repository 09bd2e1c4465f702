"""A whole batch to the engine, and the engine's answer back in the caller's terms."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

from .._base.spans import clashing_lanes
from .._base.steps import safe_order
from .._base.times import Key
from .._engine.batch.whole_file import Part, Placed, place_file
from .._engine.costs import movers
from .._engine.entry import ANY_LANE, NOWHERE, Entry
from .._engine.limits import Limits, Progress
from .._engine.load import peak_load, surplus, sweep
from .._engine.outcome import Refusal, Restricted
from ..errors import ClashError
from ..model import Booking, Lane, LaneName, Move
from .entries import Specimens, entries_of, position_of, specimens
from .house import House
from .planner import move_of
from .problem import Problem, Wing, period_key, wings
from .refusals import Cause, Explainer, clash_error


class Moved(NamedTuple):
    position: int
    move: Move


@dataclass
class Placing:
    """Bookings go by their position in the batch."""

    assigned: list[LaneName]  # None where there is no lane
    wings: list[Wing] = field(default_factory=list)  # with the lanes that were opened
    causes: dict[int, Cause] = field(default_factory=dict)  # of refused and undecided bookings
    steps: list[tuple[Moved, ...]] = field(default_factory=list)
    cost: int = 0
    lower_bound: int = 0
    least_lanes: int = 0  # what a repeating timetable is proved to need
    value_bound: Key = 0

    @property
    def move_count(self) -> int:
        return sum(map(len, self.steps))

    @property
    def lanes(self) -> list[Lane]:
        return [lane for wing in self.wings for lane in wing.house.lanes.all]


def place_problem(
    problem: Problem,
    limits: Limits,
    values: Sequence[Key] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Placing:
    """Keep bookings in their lanes as far as possible, mend clashes, and place the others."""
    placing = Placing([None] * len(problem.bookings), wings(problem))
    parts: dict[int, Part] = {}
    period = None
    for number, wing in enumerate(placing.wings):
        if not wing.bookings:
            continue
        known = specimens(problem, wing)
        if values is None and problem.period is None:
            if _all_alike(wing, known):
                placing.wings[number] = _sweep(problem, wing, placing)
                continue
            if _in_order_already(wing, known):
                for position, booking in zip(wing.positions, wing.bookings, strict=True):
                    placing.assigned[position] = booking.lane
                continue
        entries = entries_of(problem, wing, known)
        width: int | None = len(wing.house.lanes)
        if problem.period is not None:
            period = period_key(problem, wing, [e.start for e in entries], [e.end for e in entries])
            width = width or None if wing.house.lanes.opens else width
        elif wing.house.lanes.opens:
            width = max(len(wing.house.lanes), peak_load(entries))
        parts[number] = Part(entries, width, wing.house.lanes.groups)
    if parts:
        frozen_before = placing.wings[min(parts)].frozen_key(problem)
        by_id = None if values is None else dict[Hashable, Key](enumerate(values))
        answers = place_file(
            [*parts.values()], frozen_before, limits, period=period, values=by_id, progress=progress
        )
        for (number, part), placed in zip(parts.items(), answers, strict=True):
            wing = placing.wings[number]
            placing.wings[number] = wing = wing._replace(house=wing.house.widened(placed.width))
            _record(problem, wing, part.entries, placed, placing)
    if progress is not None:
        total = len(problem.bookings)
        progress(Progress(total, total, placing.cost, placing.lower_bound))
    return placing


def _all_alike(wing: Wing, known: Specimens) -> bool:
    """Whether no booking has a lane or a restriction, and no lane is better than another."""
    return (wing.house.is_plain and not wing.house.lanes.groups.priorities) and all(
        (entry.lane, entry.allowed, entry.penalties) == (NOWHERE, ANY_LANE, ())
        for _, entry in known.values()
    )


def _in_order_already(wing: Wing, known: Specimens) -> bool:
    """Whether every booking has a lane that it may use, and clashes with none."""
    misplaced = (e.lane == NOWHERE or not e.allowed >> e.lane & 1 for _, e in known.values())
    if wing.house.closures or any(misplaced):
        return False
    lanes = list(map(attrgetter("lane"), wing.bookings))
    return not clashing_lanes(*wing.house.spans(wing.bookings), lanes)


def _sweep(problem: Problem, wing: Wing, placing: Placing) -> Wing:
    """The commonest long file needs no index: the load alone says who fits."""
    house, positions, bookings = wing
    starts, ends = house.spans(bookings)
    explainer = Explainer(house, _finder(problem), wing.frozen_key(problem), problem.voice)
    if not house.lanes.opens:
        admitted = [True] * len(bookings)
        for index, at, occupants in surplus(starts, ends, len(house.lanes)):
            time = bookings[next(i for i in (index, *occupants) if starts[i] == at)].start
            blockers = tuple([bookings[occupant] for occupant in occupants])
            placing.causes[positions[index]] = explainer.full(time, blockers)
            admitted[index] = False
        if not all(admitted):
            starts, ends = list(compress(starts, admitted)), list(compress(ends, admitted))
            positions = list(compress(positions, admitted))
    numbers = sweep(starts, ends)
    house = house.widened(max(numbers) + 1)
    names, assigned = house.lanes.names, placing.assigned
    for position, number in zip(positions, numbers, strict=True):
        assigned[position] = names[number]
    return wing._replace(house=house)


def _record(
    problem: Problem, wing: Wing, entries: Sequence[Entry], placed: Placed, placing: Placing
) -> None:
    house, lanes = wing.house, placed.repair.lanes
    names, booking_of = house.lanes.names, _finder(problem)
    explainer = Explainer(house, booking_of, wing.frozen_key(problem), problem.voice)
    for position, entry in zip(wing.positions, entries, strict=True):
        if (refusal := placed.refusals.get(entry)) is None:
            placing.assigned[position] = names[lanes.get(entry, entry.lane)]
        else:
            _reject_clashing_pins(problem, house, entry, refusal)
            placing.causes[position] = explainer.cause(refusal, entry)
    leaving = sorted(movers(lanes), key=position_of)
    moves = [move_of(booking_of(e.id).id, e, e, lanes[e], names) for e in leaving]
    if problem.period is None:
        order = safe_order([shift for _, shift in moves])
    else:  # every move waits for the next period's
        order = [list(range(len(moves)))] if moves else []
    placing.steps += [tuple(Moved(position_of(leaving[i]), moves[i][0]) for i in s) for s in order]
    placing.cost += placed.repair.cost
    placing.lower_bound += placed.repair.lower_bound
    placing.least_lanes += placed.least_width
    placing.value_bound += placed.value_bound or 0


def _reject_clashing_pins(problem: Problem, house: House, entry: Entry, refusal: Refusal) -> None:
    """Two promises of one lane are a fault in the input, and no choice of ours."""
    if isinstance(refusal, Restricted) and entry.pinned and entry.lane != NOWHERE:
        for other in refusal.blockers:
            if other.pinned and other.lane == entry.lane and other is not entry:
                positions = sorted(map(position_of, (other, entry)))
                first, second = (problem.bookings[position] for position in positions)
                message = problem.voice.place(positions) + str(clash_error(first, second, house))
                raise ClashError(message, (first, second))


def _finder(problem: Problem) -> Callable[[Hashable], Booking]:
    def booking_of(position: Hashable) -> Booking:
        assert isinstance(position, int)
        return problem.bookings[position]

    return booking_of
