"""Recurrence rules (RFC 5545, 3.3.10), expanded on the wall clock by dateutil."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any

from dateutil import rrule

from ...cells import quoted
from .values import moment_of

_DAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_RANGES = {
    "BYSECOND": range(60),
    "BYMINUTE": range(60),
    "BYHOUR": range(24),
    "BYMONTH": range(1, 13),
    "BYMONTHDAY": range(-31, 32),
    "BYYEARDAY": range(-366, 367),
    "BYWEEKNO": range(-53, 54),
    "BYSETPOS": range(-366, 367),
}
_OTHER_PARTS = ("FREQ", "UNTIL", "COUNT", "INTERVAL", "BYDAY", "WKST")
_MOST_POSITIONS = 31
_TIMES_OF_DAY = ("byhour", "byminute", "bysecond")


@dataclass(frozen=True)
class Rule:
    text: str
    pattern: dict[str, Any]  # keywords of dateutil's rrule
    count: int | None
    until: date | None  # as written: only the event knows its zone

    @property
    def is_endless(self) -> bool:
        return self.count is None and self.until is None

    @property
    def is_daily_or_finer(self) -> bool:
        return bool(self.pattern["freq"] >= rrule.DAILY)

    def starts(self, first: datetime, whole_days: bool = False) -> Iterator[datetime]:
        """In order, up to COUNT.

        A ``first`` that does not fit the rule comes on top of that. The standard leaves the case
        open, and Apple's calendars rely on this.
        """
        pattern = {k: v for k, v in self.pattern.items() if not (whole_days and k in _TIMES_OF_DAY)}
        # The calendar repeats every 400 years. In its last round, a rule such as "every 30
        # February" runs out soon, instead of being searched for through 8,000 years.
        late = first.replace(year=first.year + max(9899 - first.year, 0) // 400 * 400)
        if "BY" in self.text and next(_expanded(pattern, late), None) is None:
            raise ValueError(f"its rule {quoted(self.text)} never occurs")
        yield first
        fitting = (start for start in _expanded(pattern, first) if start >= first)
        yield from (start for start in islice(fitting, self.count) if start > first)


def rule_of(text: str) -> Rule:
    text = "".join(text.upper().replace("\\", "").split())
    pairs = [part.partition("=")[::2] for part in text.split(";") if not part.startswith("X-")]
    parts = {name: value for name, value in pairs if name}
    # RFC 7529 adds other calendars. With these two values it changes nothing.
    parts = dict(parts.items() - {("RSCALE", "GREGORIAN"), ("SKIP", "OMIT")})
    try:
        if unknown := sorted(parts.keys() - _RANGES.keys() - set(_OTHER_PARTS)):
            raise ValueError(f"{quoted(unknown[0])} is not a part of a rule")
        count = int(parts.get("COUNT") or 0)  # some programs write -1 or 0 for no count
        until = moment_of(parts["UNTIL"]) if parts.get("UNTIL") else None
        pattern = _pattern(parts)
    except ValueError as error:
        raise ValueError(f"its RRULE cannot be read: {error}") from None
    if pattern["interval"] < 1 or _is_slow_to_follow(pattern):
        raise ValueError(f"its rule {quoted(text)} is not one that bookings can follow")
    forever = until is None or until.year == date.max.year
    return Rule(
        text, pattern, min(count, sys.maxsize) if count > 0 else None, None if forever else until
    )


def _is_slow_to_follow(pattern: dict[str, Any]) -> bool:
    """dateutil tries every step and position, and cannot be stopped between two occurrences."""
    frequency, positions = pattern["freq"], pattern.get("bysetpos", ())
    picks_dates = pattern.keys() & {"bymonthday", "byyearday", "byweekno"}
    return bool(
        frequency == rrule.SECONDLY
        or (frequency == rrule.MINUTELY and picks_dates)
        or (frequency >= rrule.HOURLY and positions)
        or len(positions) > _MOST_POSITIONS
    )


def _pattern(parts: dict[str, str]) -> dict[str, Any]:
    if parts.get("FREQ") not in rrule.FREQNAMES:
        raise ValueError("it needs a FREQ such as DAILY or WEEKLY")
    pattern: dict[str, Any] = {
        "freq": rrule.FREQNAMES.index(parts["FREQ"]),
        "interval": _numbers("INTERVAL", parts.get("INTERVAL") or "1", range(-9999, 100_000))[0],
        "wkst": _weekday(parts.get("WKST") or "MO", 0).weekday,
    }
    for name, allowed in _RANGES.items():
        if parts.get(name):
            pattern[name.lower()] = _numbers(name, parts[name], allowed)
    if parts.get("BYDAY"):
        in_year = parts["FREQ"] == "YEARLY" and "bymonth" not in pattern
        weeks = 53 if in_year else 5
        days = {_weekday(day, weeks) for day in parts["BYDAY"].split(",") if day}
        if any(day.n for day in days):  # dateutil takes MO,1TU for days that are both
            days = {day(day.n or week) for day in days for week in range(1, weeks + 1)}
        pattern["byweekday"] = days
    return pattern


def _numbers(name: str, text: str, allowed: range) -> list[int]:
    items = text.split(",")
    numbers = {int(item) if re.fullmatch(r"[+-]?[0-9]{1,6}", item) else None for item in items}
    counts_from_one = allowed.start < 0 and name != "INTERVAL"
    if any(n is None or n not in allowed or (counts_from_one and not n) for n in numbers):
        raise ValueError(f"{name} cannot be {quoted(text)}")
    return sorted(number for number in numbers if number is not None)


def _weekday(text: str, weeks: int) -> Any:
    found = re.fullmatch(rf"([+-]?0?[1-9][0-9]?)?({'|'.join(_DAYS)})", text)
    if not found or abs(int(found[1] or 0)) > weeks:
        raise ValueError(f"{quoted(text)} is not a day such as MO or -1SU")
    return rrule.weekday(_DAYS.index(found[2]), int(found[1] or 0) or None)


def _expanded(pattern: dict[str, Any], first: datetime) -> Iterator[datetime]:
    if pattern["freq"] == rrule.WEEKLY and "bysetpos" in pattern:
        # Positions count from the start of the week, but dateutil counts them from the first day.
        pattern = {"byweekday": first.weekday(), **pattern}
        first -= timedelta((first.weekday() - pattern["wkst"]) % 7)
    try:
        yield from rrule.rrule(dtstart=first, **pattern)
    except ValueError:  # its interval never meets its hours, or it has run past the year 9999
        return
