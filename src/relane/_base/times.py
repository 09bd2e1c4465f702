"""Times of every kind as exact numeric keys, which are all that the engine sees."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil, inf, isfinite
from numbers import Integral, Rational, Real
from operator import lt
from sys import float_info
from typing import Any, TypeAlias

# A number, date or datetime. The kind is checked at run time, once for each schedule.
Time: TypeAlias = Any
# A number for numeric times and a timedelta for the others.
Duration: TypeAlias = Any
# Python compares these three with each other exactly. Only floats round in arithmetic.
Key: TypeAlias = int | float | Fraction

# The end of a stay that has none yet. It is later than any float, and unlike infinity it is exact.
FOREVER = 1 << 10_000

_PLAIN_NUMBERS = (int, float)
_TICK = timedelta(microseconds=1)
_MICROSECONDS_A_DAY = 86_400_000_000


def exact(key: Key) -> int | Fraction:
    """The same number in a type whose sums and differences never round."""
    if isinstance(key, int):
        return key
    fraction = Fraction(key)
    return fraction.numerator if fraction.denominator == 1 else fraction


class Clock:
    """One kind of time. Its only instances are the four constants below."""

    kind: str

    def key(self, time: Time) -> Key:
        """The key of a time of this kind; any other value is an error."""
        found = clock_for(time)
        if found is not self:
            raise TypeError(
                f"{time!r} is {found.kind}, but each time here must be {self.kind}: "
                "kinds of time cannot be mixed"
            )
        return self._key(time)

    def span(self, id: object, start: Time, end: Time) -> tuple[Key, Key]:
        """The keys of a half-open interval that must not be empty or reversed. It may have no end.

        Each kind answers for its commonest types, and leaves the rest and all errors to this.
        """
        try:
            first, last = self.key(start), FOREVER if end is None else self.key(end)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{_name(id)}: {error}") from None
        if first >= last:
            fault = "is empty" if first == last else "is reversed"
            raise ValueError(
                f"{_name(id)} {fault}: its end {end} must come after its start {start}"
            )
        return first, last

    def spans(
        self, ids: Iterable[object], starts: list[Time], ends: list[Time]
    ) -> tuple[list[Key], list[Key]]:
        """``span`` for many intervals, as the keys of their starts and of their ends."""
        firsts, lasts = self._keys(starts), self._keys(ends)
        if firsts and lasts and all(map(lt, firsts, lasts)):
            return firsts, lasts
        spans = list(map(self.span, ids, starts, ends))
        return [first for first, _ in spans], [last for _, last in spans]

    def _keys(self, times: list[Time]) -> list[Key] | None:
        """The keys of a whole column, if it is of a type that needs no checks."""
        return None

    def length(self, duration: Duration) -> int | Fraction:
        """A duration in key units."""
        if not isinstance(duration, timedelta):
            raise TypeError(f"{duration!r} must be a timedelta where each time is {self.kind}")
        return _microseconds(duration)

    def gap(self, duration: Duration) -> int | Fraction:
        """The least difference of keys that spans at least ``duration``."""
        return self.length(duration)

    def time(self, key: Key, like: Time) -> Time:
        """The time with this key, in the type and zone of ``like``."""
        raise NotImplementedError

    def _key(self, time: Time) -> Key:
        raise NotImplementedError


class _Numbers(Clock):
    kind = "a number"

    def span(self, id: object, start: Time, end: Time) -> tuple[Key, Key]:
        if (
            type(start) in _PLAIN_NUMBERS
            and type(end) in _PLAIN_NUMBERS
            and -inf < start < end < inf
        ):
            return start, end
        return super().span(id, start, end)

    def _keys(self, times: list[Time]) -> list[Key] | None:
        types = set(map(type, times))
        return times if types == {int} or (types == {float} and isfinite(sum(times))) else None

    def _key(self, time: Time) -> Key:
        if isinstance(time, Integral):
            return int(time)
        if isinstance(time, Rational):
            return exact(Fraction(time))
        if not (time.is_finite() if isinstance(time, Decimal) else isfinite(time)):
            raise ValueError(f"{time!r} is not a finite number")
        return float(time) if isinstance(time, float) else exact(Fraction(*time.as_integer_ratio()))

    def length(self, duration: Duration) -> int | Fraction:
        if not _is_number(duration):
            raise TypeError(f"{duration!r} must be a number where each time is a number")
        return exact(self._key(duration))

    def time(self, key: Key, like: Time) -> Time:
        value = exact(key)
        if isinstance(like, Decimal):
            places = value.denominator.bit_length()
            digits, rest = divmod(value.numerator * 10**places, value.denominator)
            if not rest:
                while places and digits % 10 == 0:
                    digits, places = digits // 10, places - 1
                return Decimal(f"{digits}E-{places}")
        elif isinstance(like, float) or (isinstance(like, int) and value.denominator > 1):
            in_range = -float_info.max <= value <= float_info.max
            return float(value) if in_range and float(value) == value else value
        return value


class _Dates(Clock):
    kind = "a date"

    def span(self, id: object, start: Time, end: Time) -> tuple[Key, Key]:
        if type(start) is date is type(end) and start < end:
            return start.toordinal(), end.toordinal()
        return super().span(id, start, end)

    def _keys(self, times: list[Time]) -> list[Key] | None:
        return list(map(date.toordinal, times)) if set(map(type, times)) == {date} else None

    def _key(self, time: Time) -> Key:
        return date.toordinal(time)

    def length(self, duration: Duration) -> int | Fraction:
        days, rest = divmod(super().length(duration), _MICROSECONDS_A_DAY)
        if rest:
            raise ValueError(f"{duration} is not a whole number of days, and the times are dates")
        return days

    def gap(self, duration: Duration) -> int | Fraction:
        return ceil(Fraction(super().length(duration), _MICROSECONDS_A_DAY))

    def time(self, key: Key, like: Time) -> Time:
        return date.fromordinal(int(key))


class _Datetimes(Clock):
    def __init__(self, kind: str, epoch: datetime) -> None:
        self.kind = kind
        self._epoch = epoch

    def span(self, id: object, start: Time, end: Time) -> tuple[Key, Key]:
        if type(start) is datetime is type(end):
            try:
                first, last = (start - self._epoch) // _TICK, (end - self._epoch) // _TICK
            except TypeError:  # one has a zone and the other has none
                pass
            else:
                if first < last:
                    return first, last
        return super().span(id, start, end)

    def _key(self, time: Time) -> Key:
        # Against an epoch in UTC, aware times subtract as instants and not by the wall clock.
        return _microseconds(time - self._epoch)

    def time(self, key: Key, like: Time) -> Time:
        moment = self._epoch + timedelta(microseconds=ceil(key))
        return moment.astimezone(like.tzinfo) if self._epoch.tzinfo else moment


NUMBERS: Clock = _Numbers()
DATES: Clock = _Dates()
NAIVE: Clock = _Datetimes("a datetime without a zone", datetime(1970, 1, 1))
AWARE: Clock = _Datetimes("a datetime with a zone", datetime(1970, 1, 1, tzinfo=UTC))


def clock_for(time: Time) -> Clock:
    """The clock of this time's kind."""
    if isinstance(time, datetime):
        if time != time:  # pandas' NaT passes for a datetime
            raise ValueError(f"{time!r} is not a time")
        return NAIVE if time.utcoffset() is None else AWARE
    if isinstance(time, date):
        return DATES
    if _is_number(time):
        return NUMBERS
    raise TypeError(f"{time!r} is not a time: give a number, a date or a datetime")


def _is_number(value: object) -> bool:
    # numpy's durations pass for integers, but cannot be used as one.
    false_integer = isinstance(value, Integral) and not hasattr(value, "__index__")
    return isinstance(value, Real | Decimal) and not (isinstance(value, bool) or false_integer)


def _microseconds(duration: timedelta) -> int | Fraction:
    whole = (duration.days * 86_400 + duration.seconds) * 1_000_000 + duration.microseconds
    nanoseconds: int = getattr(duration, "nanoseconds", 0)  # pandas' times are finer
    return whole + Fraction(nanoseconds, 1000) if nanoseconds else whole


def _name(id: object) -> str:
    return "the interval" if id is None else f"booking {id!r}"
