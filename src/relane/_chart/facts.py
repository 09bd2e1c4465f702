"""What the card says of a booking or a lane, as names and values in turn."""

from __future__ import annotations

from collections.abc import Iterator

from .._house.refusals import needs_in_words
from ..model import NO_DETAILS, Lane
from .axis import Axis
from .rows import Row


def booking_facts(row: Row, axis: Axis) -> Iterator[str]:
    booking = row.booking
    if row.upgraded:
        yield from ("Booked as", str(booking.pool))
    if booking._details is not NO_DETAILS:
        if booking.needs:
            yield from ("Needs", needs_in_words(booking.needs))
        if booking.prefers:
            yield from ("Prefers", ", ".join(map(str, booking.prefers)))
        if row.missed:
            yield from ("Misses", ", ".join(map(str, row.missed)))
        if booking.buffer is not None:
            yield from ("Buffer", axis.name_length(axis.gap(booking.buffer)) or "none")
    if booking.allowed is not None:
        names = sorted(map(str, booking.allowed), key=lambda name: (len(name), name))
        yield from ("Allowed", ", ".join(names))
    if booking.cost != 1:
        yield from ("Cost to move", str(booking.cost))
    for name, value in row.details:
        if value != "":
            yield from (str(name), str(value))


def lane_facts(lane: Lane, axis: Axis) -> Iterator[str]:
    for feature, value in (lane.features or {}).items():
        if value is not None:
            yield from (feature, ("no", "yes")[value] if isinstance(value, bool) else str(value))
    if lane.hours is not None:
        yield from ("Hours", lane.hours)
    for start, end in lane.closed:
        until = "no end yet" if end is None else axis.name(end)
        yield from ("Closed", f"{axis.name(start)} \N{EN DASH} {until}")
    if lane.priority:
        yield from ("Priority", str(lane.priority))
