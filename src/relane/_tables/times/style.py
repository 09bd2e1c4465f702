"""The kind of time that a table holds: for reading options in it, and for writing it out."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from ..._base.messages import setting
from ..._base.times import AWARE, DATES, NAIVE, NUMBERS, Clock, Duration, Time, clock_for
from ...errors import InputError
from ..cells import Cell, quoted, text_of
from ..table import has_place
from .durations import duration_of, scaled
from .notation import NUMBER, Notation, plain

DAY = timedelta(days=1)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = """January February March April May June July August September October November
    December"""


def kind_of(value: Time) -> str:
    return "a time of day" if isinstance(value, timedelta) else clock_for(value).kind


def midnight(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)


def seconds_in(length: timedelta) -> int | Fraction:
    if not length.microseconds:
        return length.days * 86_400 + length.seconds
    return Fraction(length // timedelta.resolution, 1_000_000)


def in_zone(moment: datetime, zone: tzinfo | None) -> datetime:
    """The moment with a fixed offset, since Python compares within a zone by the wall clock."""
    if moment.tzinfo is None:
        if zone is None:
            return moment
        local = moment.replace(tzinfo=zone)
        if local.astimezone(UTC).astimezone(zone).replace(tzinfo=None) != moment:
            raise ValueError(f"{moment} does not exist in {zone}: the clocks go forward then")
        moment = local
    elif zone is not None:
        moment = moment.astimezone(zone)
    return moment.astimezone(_fixed(moment.utcoffset()))


@cache
def _fixed(offset: timedelta) -> tzinfo:
    return timezone(offset)


@dataclass(frozen=True)
class TimeStyle:
    clock: Clock | None  # None for a table without bookings
    notation: Notation
    clock_times: bool = False  # the numbers are seconds after midnight
    zone: tzinfo | None = None  # of a time given without one

    def moment(self, given: Any, what: str) -> Time:
        """A time before which bookings start, in the table's kind. ``what`` names the option."""
        try:
            if isinstance(given, str) and plain(given) in ("now", "today"):
                now = datetime.now(self.zone) if self.zone else datetime.now().astimezone()
                given = now.date() if plain(given) == "today" else now
                if isinstance(given, datetime) and self.clock is not AWARE:
                    given = given.replace(tzinfo=None)
            value = self.notation.time(given)
            if self.clock is DATES and isinstance(value, datetime) and value.time() != time():
                value += DAY  # a stay that starts on this day has begun
            return self._coerce(value)
        except (ValueError, OverflowError) as error:
            raise _about(what, error) from None

    def cell(self, cell: Cell) -> Time:
        """Some other time in the table, such as when a booking was made, in the table's kind."""
        return self._coerce(self.notation.time(cell))

    def _coerce(self, value: Time) -> Time:
        if self.clock is None:
            return None
        if self.clock_times:
            if isinstance(value, timedelta):
                return seconds_in(value)
        elif self.clock is NUMBERS:
            if not isinstance(value, date | timedelta):
                return value
        elif self.clock is DATES and isinstance(value, date):
            return date(value.year, value.month, value.day)
        elif isinstance(value, date):
            moment = in_zone(midnight(value), self.zone)
            if clock_for(moment) is not self.clock:
                zone = "no zone" if moment.tzinfo is None else "a zone"
                raise ValueError(
                    f"{quoted(value)} has {zone}, but each start is {self.clock.kind}. "
                    "Give " + setting("timezone")
                )
            return moment
        kind = "a time of day" if self.clock_times else self.clock.kind
        raise ValueError(f"{quoted(value)} is {kind_of(value)}, but each start is {kind}")

    def duration(self, given: Any, what: str) -> Duration:
        """A length of time as the table's kind measures it. ``what`` names the option."""
        try:
            value = given
            if isinstance(given, str):
                text = plain(given)
                if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", text):
                    value = Decimal(text) if "." in text else int(text)
                elif self.clock is NUMBERS and NUMBER.fullmatch(text):
                    value = self.notation.number(text)
                else:
                    value = duration_of(given)
            return self._measure(value, given)
        except (ValueError, OverflowError) as error:
            raise _about(what, error) from None

    def _measure(self, value: Any, given: Any) -> Duration:
        if value < (timedelta(0) if isinstance(value, timedelta) else 0):
            raise ValueError(f"{quoted(given)} is negative")
        if self.clock is None:
            return None
        if self.clock is NUMBERS and not self.clock_times:
            if isinstance(value, timedelta):
                raise ValueError(f"the times are plain numbers, so give one, not {quoted(given)}")
            return value
        if not isinstance(value, timedelta):
            if value and self.clock is not DATES:
                raise ValueError(f"{quoted(given)} needs a unit, as in {value}m or {value}h")
            value = scaled(DAY, value)
        return seconds_in(value) if self.clock_times else value

    def iso(self, value: Time) -> Any:
        """A time for programs: a number, or text that reads back as the same time."""
        if self.clock_times:
            return text_of(scaled(timedelta(seconds=1), value))
        if isinstance(value, date):
            return value.isoformat()
        return int(value) if value == int(value) else float(value)

    def show(self, value: Time) -> str:
        """A time for people, the same in every locale."""
        if self.clock_times:
            day, rest = divmod(value, 86_400)
            if names := self.notation.day_names:
                day, rest = (day, rest) if day in names else (day - 1, rest + 86_400)
                return f"{names.get(day, '')} {_without_seconds(self.iso(rest))}".strip()
            if self.notation.saw_weekdays:
                return f"{_WEEKDAYS[day % 7]} {_without_seconds(self.iso(rest))}"
            return _without_seconds(self.iso(value))
        if not isinstance(value, date):
            return str(self.iso(value))
        day = f"{value.day} {_MONTHS.split()[value.month - 1]} {value.year}"
        return f"{day} {self._time_of_day(value)}" if isinstance(value, datetime) else day

    def when(self, value: Time) -> str:
        """As in ``on 3 August 2027`` and ``at 09:30``."""
        if self.clock in (NAIVE, AWARE):
            return f"on {self.show(value.date())} at {self._time_of_day(value)}"
        return f"{'on' if self.clock is DATES else 'at'} {self.show(value)}"

    def stay(self, start: Time, end: Time) -> str:
        """As in ``3 to 10 July 2027``."""
        first, last = self.show(start), self.show(end)
        if self.clock is DATES and start.year == end.year:
            first = str(start.day) if start.month == end.month else first.rpartition(" ")[0]
        elif self.notation.day_names and start // 86_400 == end // 86_400:
            last = last.rpartition(" ")[2]
        elif self.clock in (NAIVE, AWARE) and start.date() == end.date():
            last = self._time_of_day(end)
        return f"{first} to {last}"

    @staticmethod
    def _time_of_day(value: datetime) -> str:
        offset = re.sub(r"^(...)(..).*", r"\1:\2", value.strftime("%z"))
        return _without_seconds(value.time().isoformat()) + offset


def _about(option: str, error: Exception) -> Exception:
    return error if has_place(error) else InputError(option + ": " + str(error))


def _without_seconds(clock: str) -> str:
    return clock.removesuffix(":00")
