"""One pool of a table, settled at once: what ``relane assign`` does between reading and writing."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import compress
from math import inf
from operator import attrgetter
from typing import NamedTuple

from ._base.checks import whole_number
from ._base.steps import Shift
from ._base.times import Duration, Key, Time
from ._engine.batch import whole_file as engine
from ._engine.costs import movers
from ._engine.entry import Entry
from ._engine.limits import Limits, SolverTime
from ._engine.load import peak_load, surplus, sweep
from ._engine.outcome import Restricted
from ._house.refusals import clash_error, error_for, full_error
from ._house.terms import Terms
from .errors import NoRoomError, UndecidedError
from .model import Booking, LaneName, Move, Plan

_LANE = attrgetter("lane")
_RESTRICTIONS = attrgetter("allowed", "cost")


class Settlement(NamedTuple):
    lanes: tuple[LaneName, ...]
    assigned: list[LaneName | None]  # one for each booking; None if it is refused
    refusals: dict[int, NoRoomError | UndecidedError]  # by index into the bookings
    moves: tuple[Move, ...]
    cost: int
    lower_bound: int
    steps: tuple[tuple[Move, ...], ...]


def settle(
    bookings: Sequence[Booking],
    lanes: int | Sequence[LaneName] | None,
    *,
    buffer: Duration | None = None,
    now: Time = None,
    max_moves: int | None = None,
    prove: bool = False,
    time_limit: float = 10.0,
    progress: Callable[[int], None] | None = None,
) -> Settlement:
    """Keep bookings in their lanes as far as possible, mend clashes, and place the others.

    Where not all fit, pinned and frozen bookings win, then those with a lane, then earlier ones.
    Two pins that clash raise ``ClashError``. ``max_moves`` caps the whole call, and bookings spend
    it in that same order. ``progress`` is told how many more bookings are done.
    """
    named = dict.fromkeys(map(_LANE, bookings))
    terms = Terms(lanes, buffer).naming(named)
    if max_moves is not None:
        max_moves = whole_number("max_moves", max_moves, least=0)
    if not bookings:
        return Settlement(terms.lanes, [], {}, (), 0, 0, ())
    terms = terms.timed(bookings[0].start, bookings[0].id)
    frozen_before = -inf if now is None else terms.key(now)
    if list(named) == [None] and set(map(_RESTRICTIONS, bookings)) == {(None, 1)}:
        swept = _swept(bookings, terms)
        if progress is not None:
            progress(len(bookings))
        return swept
    entries = _entries(bookings, terms, frozen_before)
    if terms.opens_lanes:
        terms = terms.widened(peak_load(entries))
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        if progress is not None:
            progress(count)

    limits = Limits(SolverTime(time_limit), max_moves, prove)
    repair, refused = engine.settle(entries, len(terms.lanes), frozen_before, limits, advance)
    advance(len(bookings) - done)

    names = terms.lanes
    assigned = [names[entry.lane] for entry in entries]
    for entry, lane in repair.lanes.items():
        assigned[_index(entry)] = names[lane]

    def booking_of(index: Hashable) -> Booking:
        assert isinstance(index, int)
        return bookings[index]

    refusals = {}
    for entry in sorted(refused, key=_index):
        refusal, booking = refused[entry], bookings[_index(entry)]
        if isinstance(refusal, Restricted) and booking.pinned and booking.lane is not None:
            for other in map(booking_of, map(_index, refusal.blockers)):
                if other.pinned:
                    raise clash_error(other, booking, terms)
        assigned[_index(entry)] = None
        subject = repr(booking.id)
        refusals[_index(entry)] = error_for(refusal, subject, booking_of, terms, frozen_before)

    shifts = []
    for entry in sorted(movers(repair.lanes), key=_index):
        target = repair.lanes[entry]
        move = Move(bookings[_index(entry)].id, names[entry.lane], names[target])
        span = entry.start, entry.end
        shifts.append((move, Shift(entry.lane, *span, target, *span)))
    moves = tuple(move for move, _ in shifts)
    steps = Plan(None, moves, shifts=shifts).steps()
    return Settlement(names, assigned, refusals, moves, repair.cost, repair.lower_bound, steps)


def _swept(bookings: Sequence[Booking], terms: Terms) -> Settlement:
    """The commonest long file, with no lanes and no restrictions, needs no index."""
    assert terms.clock is not None
    span = (terms if terms.padding else terms.clock).span
    spans = [span(booking.id, booking.start, booking.end) for booking in bookings]
    starts, ends = [start for start, _ in spans], [end for _, end in spans]
    del spans
    refusals: dict[int, NoRoomError | UndecidedError] = {}
    if not terms.opens_lanes:
        for index, at, occupants in surplus(starts, ends, len(terms.lanes)):
            time = bookings[next(i for i in (index, *occupants) if starts[i] == at)].start
            blockers = tuple([bookings[occupant] for occupant in occupants])
            refusals[index] = full_error(repr(bookings[index].id), time, blockers, terms)
    if refusals:
        admitted = [index not in refusals for index in range(len(bookings))]
        starts, ends = list(compress(starts, admitted)), list(compress(ends, admitted))
    numbers = sweep(starts, ends)
    names = terms.widened(max(numbers) + 1).lanes
    lanes = map(names.__getitem__, numbers)
    assigned = [None if index in refusals else next(lanes) for index in range(len(bookings))]
    return Settlement(names, assigned, refusals, (), 0, 0, ())


def _entries(bookings: Sequence[Booking], terms: Terms, frozen_before: Key) -> list[Entry]:
    """Entries whose ids are indexes. One in a lane that it may not use must move, if it can."""
    entries = []
    for index, booking in enumerate(bookings):
        lane, allowed = booking.lane, booking.allowed
        if allowed is None or lane is None or lane in allowed or booking.pinned:
            entry = terms.entry(booking)
        else:
            entry = terms.entry(booking._replace(allowed=None))
            if entry.start >= frozen_before:
                entry.allowed = terms.mask(allowed, booking.id)
        entry.id = index
        entries.append(entry)
    return entries


def _index(entry: Entry) -> int:
    assert isinstance(entry.id, int)
    return entry.id
