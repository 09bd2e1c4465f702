"""A time zone that a calendar defines for itself, in a VTIMEZONE (RFC 5545, 3.6.5).

dateutil has one too, but it puts a time that the clocks skip an hour early.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo
from heapq import merge
from itertools import takewhile
from operator import attrgetter
from typing import Any, NamedTuple

from ...cells import quoted
from .components import Component
from .rules import Rule, rule_of
from .values import moment_of, wall, zone_of

_MOST_CHANGES = 20_000  # two a year until 9999, from 1601, where Outlook starts
_DAY = timedelta(days=1)


class _Change(NamedTuple):
    at: datetime  # in UTC
    before: timedelta
    after: timedelta


class DefinedZone(tzinfo):
    """The changes of the clocks are worked out as far as they are asked for."""

    def __init__(self, name: str, definition: Component) -> None:
        self._name = name
        self._definition = definition
        self._changes: list[_Change] = []
        self._coming = self._all_changes()

    def __str__(self) -> str:
        return self._name

    def __reduce__(self) -> tuple[Any, ...]:
        return DefinedZone, (self._name, self._definition)

    def tzname(self, moment: datetime | None) -> str:
        return self._name

    def dst(self, moment: datetime | None) -> None:
        return None

    def utcoffset(self, moment: datetime | None) -> timedelta | None:
        if moment is None:
            return None
        local, side = wall(moment), min if moment.fold else max
        self._extend(local)
        passed = bisect_right(self._changes, local, key=lambda c: c.at + side(c.before, c.after))
        return self._changes[passed - 1].after if passed else self._changes[0].before

    def fromutc(self, moment: datetime) -> datetime:
        self._extend(wall(moment))
        passed = bisect_right(self._changes, wall(moment), key=attrgetter("at"))
        if not passed:
            return moment + self._changes[0].before
        at, before, after = self._changes[passed - 1]
        return (moment + after).replace(fold=wall(moment) - at < before - after)

    def _extend(self, moment: datetime) -> None:
        while not self._changes or self._changes[-1].at - moment < _DAY:
            if (change := next(self._coming, None)) is None:
                return
            self._changes.append(change)

    def _all_changes(self) -> Iterator[_Change]:
        try:
            if len(self._definition.lines["TZID"]) > 1:
                raise ValueError("its VTIMEZONE has two TZIDs")
            parts = self._definition.parts_called("STANDARD", "DAYLIGHT")
            for count, change in enumerate(merge(*map(_changes, parts))):
                if count > _MOST_CHANGES:
                    raise ValueError("its clocks change too often")
                yield change
        except (ValueError, OverflowError) as error:
            raise ValueError(f"the time zone {quoted(self._name)} is faulty: {error}") from None


def _changes(part: Component) -> Iterator[_Change]:
    before, after = (_offset(part, name) for name in ("TZOFFSETFROM", "TZOFFSETTO"))
    first = max(wall(moment_of(part.text("DTSTART"))), datetime.min + 2 * _DAY)
    listed = (text for found in part.all("RDATE") for text in found.value.split(","))
    dates = sorted({first, *(wall(moment_of(text)) for text in listed)})
    rules = (_until(rule_of(found.value), first, before) for found in part.all("RRULE"))
    return (_Change(local - before, before, after) for local in merge(dates, *rules))


def _until(rule: Rule, first: datetime, offset: timedelta) -> Iterator[datetime]:
    if rule.is_daily_or_finer:
        raise ValueError("its clocks change too often")
    last = datetime.max
    if rule.until:
        last = wall(rule.until) + (offset if zone_of(rule.until) else _DAY)
    return takewhile(last.__ge__, rule.starts(first))


def _offset(part: Component, name: str) -> timedelta:
    found = re.fullmatch(r"([+-]?)([01]\d):?([0-5]\d)([0-5]\d)?", part.text(name).strip())
    if not found:
        raise ValueError(f"it needs a {name} such as +0100")
    offset = timedelta(hours=int(found[2]), minutes=int(found[3]), seconds=int(found[4] or 0))
    return -offset if found[1] == "-" else offset
