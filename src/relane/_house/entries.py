"""The bookings of a wing as entries. Of those that differ only in id and times, one is checked."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator
from itertools import count
from operator import attrgetter, itemgetter
from typing import TypeAlias

from .._engine.entry import NOWHERE, Entry, is_frozen
from ..model import Booking
from .problem import Problem, Wing
from .refusals import unfit

# For each kind of booking, the first of that kind and its entry.
Specimens: TypeAlias = dict[Hashable, tuple[Booking, Entry]]


def specimens(problem: Problem, wing: Wing) -> Specimens:
    first: dict[Hashable, int] = {}
    deque(map(first.setdefault, _kinds(wing), count()), maxlen=0)
    found = {}
    for kind, index in first.items():
        booking = wing.bookings[index]
        try:
            found[kind] = booking, wing.house.entry(booking)
        except (TypeError, ValueError) as error:
            raise problem.voice.bad_booking(wing.positions[index], None, error) from None
    return found


def entries_of(problem: Problem, wing: Wing, known: Specimens) -> list[Entry]:
    """Ids are positions. An entry in a lane that it may not use must move, unless it is frozen."""
    house, positions, bookings = wing
    entries = []
    rows = zip(positions, *house.spans(bookings), map(known.__getitem__, _kinds(wing)), strict=True)
    for position, start, end, (_, like) in rows:
        lane, allowed = like.lane, like.allowed
        if house.closures:  # the only rule that depends on the times
            allowed = house.usable(problem.bookings[position])
        entry = Entry(position, start, end, lane, like.pinned, allowed, like.cost, like.penalties)
        if lane != NOWHERE and not allowed >> lane & 1:
            _excuse_or_reject(problem, wing, position, entry)
        entries.append(entry)
    return entries


def position_of(entry: Entry) -> int:
    """The id of a batch's entry."""
    assert isinstance(entry.id, int)
    return entry.id


def _kinds(wing: Wing) -> Iterator[Hashable]:
    # Details go by identity, since a need of False and one of 0 are equal.
    details = map(id, map(attrgetter("_details"), wing.bookings))
    return zip(map(itemgetter(3, 4, 5, 6), wing.bookings), details, strict=True)


def _excuse_or_reject(problem: Problem, wing: Wing, position: int, entry: Entry) -> None:
    booking = problem.bookings[position]
    if is_frozen(entry.start, wing.frozen_key(problem)):
        entry.allowed |= 1 << entry.lane
    elif entry.pinned:
        fault = f"booking {booking.id!r} is pinned, but {unfit(wing.house, booking)}"
        barred = booking.allowed is not None and booking.lane not in booking.allowed
        raise problem.voice.bad_booking(
            position, "allowed" if barred else "pinned", ValueError(fault)
        )
