"""Each kind of time as a place on the page and as words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo
from fractions import Fraction
from math import ceil, floor
from typing import Any, TypeAlias

from .._base.times import AWARE, DATES, NUMBERS, Clock, Duration, Time, clock_for, exact

Exact: TypeAlias = int | Fraction

_DAY = 86_400
_MICROSECONDS = 1_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FARTHEST = 10**200  # leaves a browser's floats room to be multiplied by any zoom
# A day clear of the years 1 and 9999, past which conversion overflows.
_FIRST_SECOND, _LAST_SECOND = -62_135_510_400, 253_402_128_000
_MOST_ZONE_PROBES = 20_000
_PLAIN = 10**13
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Axis:
    """Plain numbers. The other axes measure in seconds."""

    kind = "number"
    usual_length = 1  # in keys, where there is no stay to go by
    earliest, latest = -_FARTHEST, _FARTHEST  # keys

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.origin: Exact = 0  # the key drawn at 0
        self.unit: Exact = 1  # how far one key reaches on the page

    def key(self, time: Time) -> Exact:
        return exact(self.clock.key(time))

    def anchor(self, first: Exact) -> None:
        """Choose the origin, given the earliest key."""
        # Floats cannot tell such numbers from their neighbours, but can their differences.
        self.origin = 0 if -_PLAIN < first < _PLAIN else floor(first)

    def widened(self, first: Exact, last: Exact) -> tuple[Exact, Exact]:
        """With room to book before and after."""
        room = max(min((last - first) // 2, 180 * self.usual_length), 6 * self.usual_length)
        earliest, latest = min(first, self.earliest), max(last, self.latest)
        return max(first - room, earliest), min(last + room, latest)

    def place(self, key: Exact) -> float:
        return self.width(key - self.origin)

    def key_at(self, place: float) -> Exact:
        """The inverse of ``place``, for a place that the page has rounded."""
        return exact(self.origin + Fraction(repr(place)) / self.unit)

    def width(self, length: Exact) -> float:
        width = length * self.unit
        if not -_FARTHEST < width < _FARTHEST:
            width = max(-_FARTHEST, min(_FARTHEST, width))
        return int(width) if width.denominator == 1 else float(width)

    def length(self, duration: Duration) -> Exact:
        return self.clock.length(duration)

    def gap(self, duration: Duration) -> Exact:
        return self.clock.gap(duration)

    def name(self, time: Time) -> str:
        return str(time)

    def name_length(self, length: Exact) -> str:
        return f"{self.width(length):.12g}"

    def describe(self, first: Exact, last: Exact) -> dict[str, Any]:
        """What the page needs to draw the ticks between two keys."""
        return {"kind": self.kind, "note": f"after {self.origin}" if self.origin else ""}


class _Timed(Axis):
    def name_length(self, length: Exact) -> str:
        minutes, seconds = divmod(length * self.unit, 60)
        hours, minutes = divmod(minutes, 60)
        days, hours = divmod(hours, 24)
        parts = [(days, "day" if days == 1 else "days"), (hours, "h"), (minutes, "min")]
        words = [f"{count} {unit}" for count, unit in parts if count]
        return " ".join([*words, f"{float(seconds):g} s"] if seconds else words)


class _ClockTimes(_Timed):
    kind = "clock"
    usual_length = 3600
    earliest = 0

    def length(self, duration: Duration) -> Exact:
        if isinstance(duration, timedelta):
            return exact(Fraction(AWARE.length(duration), _MICROSECONDS))
        return super().length(duration)

    gap = length

    def name(self, time: Time) -> str:
        key = self.key(time)
        minutes, seconds = divmod(max(key, -key), 60)
        text = f"{'-' if time < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
        return f"{text}:{float(seconds):09.6f}".rstrip("0").rstrip(".") if seconds else text


class _Week(_ClockTimes):
    kind = "week"

    def name(self, time: Time) -> str:
        day, rest = divmod(time, _DAY)
        return f"{_WEEKDAYS[day % 7]} {super().name(rest)}"


class _Dates(_Timed):
    kind = "date"
    earliest, latest = date.min.toordinal(), date.max.toordinal()

    def anchor(self, first: Exact) -> None:
        self.origin, self.unit = first, _DAY

    def name(self, time: Time) -> str:
        return _name_day(time)

    def describe(self, first: Exact, last: Exact) -> dict[str, Any]:
        epoch = (self.origin - _EPOCH.toordinal()) * _DAY
        return {"kind": self.kind, "note": "", "shifts": [[0, epoch]]}


class _Datetimes(_Timed):
    kind = "datetime"
    usual_length = 3600 * _MICROSECONDS
    earliest, latest = _FIRST_SECOND * _MICROSECONDS, _LAST_SECOND * _MICROSECONDS

    def __init__(self, clock: Clock, zone: tzinfo | None) -> None:
        super().__init__(clock)
        self.unit = Fraction(1, _MICROSECONDS)
        self._zone = zone

    def anchor(self, first: Exact) -> None:
        second = first // _MICROSECONDS
        midnight = second - (second + self._offset(second)) % _DAY
        self.origin = midnight * _MICROSECONDS

    def name(self, time: Time) -> str:
        precision = "auto" if time.second or time.microsecond else "minutes"
        return f"{_name_day(time)} {time.time().isoformat(precision)} {time.tzname() or ''}".strip()

    def describe(self, first: Exact, last: Exact) -> dict[str, Any]:
        """Each shift is a place, and what to add from there on to get the wall clock's time."""
        origin = self.origin // _MICROSECONDS
        changes = self._changes(
            min(origin, first // _MICROSECONDS) - _DAY, last // _MICROSECONDS + _DAY
        )
        return {
            "kind": self.kind,
            "note": "" if self._zone is None else _name_zone(self._zone),
            "shifts": [[second - origin, origin + offset] for second, offset in changes],
        }

    def _changes(self, first: int, last: int) -> list[tuple[int, int]]:
        """The zone's offset at the first second and wherever it changes. tzinfo lists neither."""
        changes = [(first, self._offset(first))]
        probes = min(ceil((last - first) / _DAY), _MOST_ZONE_PROBES) if self._zone else 0
        for before in range(first, first + probes * _DAY, _DAY):
            after = before + _DAY
            if self._offset(after) != changes[-1][1]:
                while after - before > 1:
                    middle = (before + after) // 2
                    same = self._offset(middle) == changes[-1][1]
                    before, after = (middle, after) if same else (before, middle)
                changes.append((after, self._offset(after)))
        return changes

    def _offset(self, second: int) -> int:
        if self._zone is None:
            return 0
        second = max(_FIRST_SECOND, min(_LAST_SECOND, second))
        offset = (_EPOCH + timedelta(seconds=second)).astimezone(self._zone).utcoffset()
        return int(offset.total_seconds()) if offset else 0


def axis_for(times: Sequence[Time], clock_times: bool, weekdays: bool) -> Axis:
    """The axis for these times. Among several zones it follows the commonest."""
    clock = clock_for(times[0]) if times else NUMBERS
    if clock is NUMBERS:
        return (_Week if weekdays else _ClockTimes)(clock) if clock_times else Axis(clock)
    if clock_times:
        raise TypeError(f"clock times must be numbers of seconds, but {times[0]!r} is {clock.kind}")
    if clock is DATES:
        return _Dates(clock)
    if clock is not AWARE:
        return _Datetimes(clock, None)
    zones = [zone for time in times if (zone := getattr(time, "tzinfo", None))]
    commonest = Counter(map(str, zones)).most_common(1)[0][0]  # some zones cannot be hashed
    return _Datetimes(clock, next(zone for zone in zones if str(zone) == commonest))


def _name_day(day: date) -> str:
    weekday, month = day.ctime().split()[:2]  # unlike strftime, the same in every locale
    return f"{weekday} {day.day} {month} {day.year}"


def _name_zone(zone: tzinfo) -> str:
    name = str(zone)
    return "local time" if "(" in name or "<" in name else name  # a repr is no name
