"""The dates, times and lengths of iCalendar (RFC 5545, 3.3).

A moment is a date, a datetime with no zone ("floating"), or a wall-clock time in its zone. Of an
hour that comes twice Python takes the first, and in one that is skipped the offset from before the
change. The standard asks for just that (3.3.5).
"""

from __future__ import annotations

import re
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import NamedTuple

from ...cells import quoted

_MOMENT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)([0-5]\d|60)?)?(Z)?", re.ASCII)
_LENGTH = re.compile(
    r"([+-]?)P(?=.*\d)(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?", re.ASCII
)


class Length(NamedTuple):
    """Days go by the wall clock, and the rest by the time that passes (3.3.6)."""

    days: int = 0
    exact: timedelta = timedelta(0)

    def after(self, start: date) -> date:
        end = start + timedelta(self.days)
        if zone := zone_of(end):
            return (instant(end) + self.exact).astimezone(zone)
        whole_days = not isinstance(end, datetime) and not self.exact.seconds
        return (end if whole_days else wall(end)) + self.exact


def moment_of(text: str) -> date:
    """A date, a floating time, or a time in UTC."""
    if not (found := _MOMENT.fullmatch(text.strip().upper())):
        raise ValueError(f"{quoted(text)} is not a date such as 20270703 or 20270703T090000")
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[:6])
    if found[4] is None:
        return date(year, month, day)
    return datetime(year, month, day, hour, minute, min(second, 59), 0, UTC if found[7] else None)


def length_of(text: str) -> Length:
    if not (found := _LENGTH.fullmatch(text.strip().upper())):
        raise ValueError(f"{quoted(text)} is not a length such as P2D or PT1H30M")
    sign = -1 if found[1] == "-" else 1
    weeks, days, hours, minutes, seconds = (sign * int(part or 0) for part in found.groups()[1:])
    return Length(7 * weeks + days, timedelta(hours=hours, minutes=minutes, seconds=seconds))


def length_between(start: date, end: date) -> Length:
    """Every occurrence of an event with a DTEND lasts exactly as long as the first (3.8.5.3)."""
    by_the_clock = wall(end) - wall(start)
    if not (zone_of(start) and zone_of(end)):
        return Length(exact=by_the_clock)
    passed = instant(end) - instant(start)
    # From 02:00 to 03:00 is no time at all on the night that the clocks skip that hour.
    swallowed = zone_of(start) is zone_of(end) and passed <= timedelta(0) < by_the_clock
    return Length(exact=by_the_clock if swallowed else passed)


def zone_of(moment: date) -> tzinfo | None:
    return moment.tzinfo if isinstance(moment, datetime) else None


def wall(moment: date) -> datetime:
    """What the clock on the wall shows."""
    if isinstance(moment, datetime):
        return moment.replace(tzinfo=None)
    return datetime(moment.year, moment.month, moment.day)


def instant(moment: date) -> datetime:
    """In UTC if it has a zone, since Python compares within a zone by the wall clock."""
    if isinstance(moment, datetime) and moment.tzinfo:
        return moment.astimezone(UTC)
    return wall(moment)
