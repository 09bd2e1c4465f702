"""Opening hours in OpenStreetMap's syntax, as the stretches of time in which a lane is closed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any

from .._base.times import Time

_NEEDS_A_PLACE = re.compile(r"\b(PH|SH|sunrise|sunset|dawn|dusk)\b")
_CALENDAR_YEARS = 28  # after which dates fall on the same weekdays again
_DAY = timedelta(days=1)


@lru_cache(maxsize=1000)
def parsed(hours: str) -> Any:
    from opening_hours import OpeningHours, ParserError  # type: ignore[attr-defined]

    plain = re.sub(r'"[^"]*"', "", hours).strip()  # without its comments
    if found := _NEEDS_A_PLACE.search(plain):
        raise ValueError(
            f"the hours {hours!r} use {found[0]}, which depends on the place: "
            "give holidays as dates, and the sun as times"
        )
    try:
        OpeningHours(hours)
    except (ParserError, SyntaxError):
        raise ValueError(
            f"the hours {hours!r} cannot be read: write them as in 'Mo-Fr 08:00-18:00; Nov-Mar off'"
        ) from None
    # The library takes "Nov-Mar off" alone as never open, which nobody means by it.
    rules = [rule.split() for rule in plain.split(";") if rule.strip()]
    only_closures = all(rule[1:] and rule[-1] in ("off", "closed") for rule in rules)
    return OpeningHours(f"24/7; {hours}" if only_closures and ", " not in plain else hours)


def closures(hours: str, start: Time, end: Time) -> Iterator[tuple[Time, Time]]:
    """The stretches of ``[start, end)`` that are not open, in order. ``end`` may be None.

    Hours go by the wall clock of ``start``. Among dates, a day that opens at all is open.
    """
    end = end or horizon(hours, start)
    if isinstance(start, datetime):
        zone = start.tzinfo
        # Where the clocks go back, a stay can end at an earlier hour than it starts.
        edges = sorted([_wall(start), _wall(end.astimezone(zone) if zone else end)])
        for first, last in _closed(hours, *edges):
            yield first.replace(tzinfo=zone), last.replace(tzinfo=zone)
        return
    midnights = [datetime.combine(day, time()) for day in (start, end)]
    for first, last in _closed(hours, *midnights):
        whole = first.date() if first.time() == time() else first.date() + _DAY
        if whole < last.date():
            yield whole, last.date()


def horizon(hours: str, start: Time) -> Time:
    """A time by which the hours have shown all that they ever will from ``start`` on."""
    years = [start.year, *map(int, re.findall(r"\b\d{4}\b", hours))]
    return start.replace(year=min(max(years) + _CALENDAR_YEARS + 1, 9999), month=12, day=29)


def _closed(hours: str, start: datetime, end: datetime) -> Iterator[tuple[datetime, datetime]]:
    from opening_hours import State

    since = None
    for first, _, state, _ in parsed(hours).intervals(start, end):
        if state != State.OPEN:
            since = since or first
        elif since is not None:
            yield since, first
            since = None
    if since is not None:
        yield since, end


def _wall(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), moment.time().replace(fold=0))
