"""Opening hours in OpenStreetMap's syntax, as the stretches of time in which a lane is closed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import UTC, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Any

from .._base.times import Time

_NEEDS_A_PLACE = re.compile(r"\b(PH|SH|sunrise|sunset|dawn|dusk)\b")
_END_OF_RULE = re.compile(r"(:\d\d\+?|off|closed|open|unknown|24/7),(?!\d\d?:)")
_WEEKLY = re.compile(r"(?:Mo|Tu|We|Th|Fr|Sa|Su|off|closed|open|24/7|\d\d?:\d\d|[-,; ])+")
_CALENDAR_YEARS = 28  # after which dates fall on the same weekdays again
_FIRST_YEAR = 1900  # the library takes all time before it for closed
_DAY, _WEEK, _TICK = timedelta(days=1), timedelta(weeks=1), timedelta(microseconds=1)


@lru_cache(maxsize=1000)
def parsed(hours: str) -> Any:
    from opening_hours import OpeningHours, ParserError  # type: ignore[attr-defined]

    plain = _tidied(hours)
    if found := _NEEDS_A_PLACE.search(plain):
        raise ValueError(
            f"the hours {hours!r} use {found[0]}, which depends on the place: "
            "give holidays as dates, and the sun as times"
        )
    try:
        as_written = OpeningHours(plain)
    except (ParserError, SyntaxError):
        raise ValueError(
            f"the hours {hours!r} cannot be read: write them as in 'Mo-Fr 08:00-18:00; Nov-Mar off'"
        ) from None
    # The library takes "Nov-Mar off" alone as never open, which nobody means by it.
    rules = [rule.split() for rule in re.split(r";|, ", plain)]
    only_closes = all(rule[1:] and rule[-1] in ("off", "closed") for rule in rules)
    return OpeningHours(f"24/7; {plain}") if only_closes else as_written


def _tidied(hours: str) -> str:
    """Without comments, and with a space after a comma only where a new rule starts.

    The library would read "Sa, Su off" as two rules, of which the first opens on Saturdays.

    >>> _tidied('Mo, We 8:00\u201312:00, 13:00 - 17:00 "staff",Sa, Su off;')
    'Mo,We 8:00-12:00,13:00-17:00, Sa,Su off'
    """
    text = " ".join(re.sub(r'"[^"]*"', "", hours).replace("\u2013", "-").split())
    text = re.sub(r" ?, ?", ",", text).replace(" - ", "-").strip("; ")
    return _END_OF_RULE.sub(r"\1, ", text)


def closures(hours: str, start: Time, end: Time) -> Iterator[tuple[Time, Time]]:
    """The stretches of ``[start, end)`` that are not open, in order.

    Hours go by the wall clock of ``start``. Among dates, a day that opens at all is open.
    """
    if start.year < _FIRST_YEAR:
        raise ValueError(f"opening hours are known from {_FIRST_YEAR} on, and not for {start}")
    if not isinstance(start, datetime):
        midnights = [datetime.combine(day, time()) for day in (start, end)]
        for first, last in _closed(hours, *midnights):
            whole = first.date() if first.time() == time() else first.date() + _DAY
            if whole < last.date():
                yield whole, last.date()
    elif start.tzinfo is None:
        yield from _closed(hours, _wall(start), _wall(end))
    else:
        for since, until in _between_clock_changes(start, end):
            for first, last in _closed(hours, _wall(since), _wall(until)):
                yield first.replace(tzinfo=since.tzinfo), last.replace(tzinfo=since.tzinfo)


def horizon(hours: str, start: Time) -> Time:
    """A time by which the hours have shown all that they ever will from ``start`` on."""
    year = start.year  # weekly hours need only the next year's changes of the clocks
    if not _WEEKLY.fullmatch(hours):
        year = max([year, *map(int, re.findall(r"\b\d{4}\b", hours))]) + _CALENDAR_YEARS
    return start.replace(year=min(year + 1, 9999), month=12, day=29)


def _between_clock_changes(start: datetime, end: datetime) -> Iterator[tuple[datetime, datetime]]:
    """The stay in parts, each with the fixed offset that the zone of ``start`` has throughout."""
    zone = start.tzinfo

    def offset(moment: datetime) -> timedelta:
        return moment.astimezone(zone).utcoffset() or timedelta(0)

    since = same = start.astimezone(UTC)
    end = end.astimezone(UTC)
    while since < end:
        own, until = offset(since), same + min(_WEEK, end - same)
        while until < end and offset(until) == own:
            same, until = until, until + min(_WEEK, end - until)
        if offset(until) != own:
            while until - same > _TICK:
                middle = same + (until - same) // 2
                same, until = (middle, until) if offset(middle) == own else (same, middle)
        yield since.astimezone(timezone(own)), until.astimezone(timezone(own))
        since = same = until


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
