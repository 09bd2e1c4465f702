"""Whether stays with times of day are sold by the night, as at a hotel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

from ...model import Booking
from .boards import in_own_zone


def nightly_step(bookings: Sequence[Booking], zone: tzinfo | None) -> timedelta | None:
    """A day, if most bookings run overnight between the same two times of day."""
    if not bookings or not isinstance(bookings[0].start, datetime):
        return None
    stays = [on_wall_clock(booking, zone)[1:3] for booking in bookings if booking.end is not None]
    hours = Counter((start.time(), end.time()) for start, end in stays if start.date() < end.date())
    return timedelta(days=1) if 2 * max(hours.values(), default=0) > len(stays) else None


def on_wall_clock(booking: Booking, zone: tzinfo | None) -> Booking:
    """A table's times have fixed offsets, on which a day later can be another hour."""
    if zone is None:
        return booking
    return booking._replace(
        start=in_own_zone(booking.start, zone), end=in_own_zone(booking.end, zone)
    )
