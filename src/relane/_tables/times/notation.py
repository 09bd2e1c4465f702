"""Times as people write them, one cell at a time.

A cell becomes a number, a date, a datetime or, for a time of day, a timedelta after midnight.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from functools import cache
from math import isfinite
from numbers import Real

from ..._base.messages import setting
from ..._base.times import Time
from ..cells import Cell, letters, quoted, text_of
from .month_names import FILLERS, could_be_weekday, month_named, weekday_named

NUMBER = re.compile(r"[+-]?(?:\d(?:[\d.,']|\ (?=\d{3}))*|[.,]\d+)(?:e[+-]?\d{1,3})?", re.ASCII)
NUMERIC_DATE = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d?)(?![\d:])\.?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d)?(z)?)?", re.ASCII)
_CLOCK = re.compile(
    r"""(?:^|(?<=[\d日])t|[\s,]+)
    (?P<hour>\d{1,3})
    (?: (?::|\ ?h\ ?|(?<![\d./-]\d\d\d)\.)(?P<minute>\d\d)
        (?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?
      | (?=\ ?(?:[ap]\.?\ ?m|h|uhr)) )
    \ ?(?:(?P<half>[ap])(?:\.?\ ?m\.?)?|h|hrs|uhr)?
    \ ?(?P<zone>(?:z|utc|gmt)|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?$""",
    re.ASCII | re.VERBOSE,
)
_ZONE_LETTERS = re.compile(r"(.*\d(?: ?[ap]m)?) \(?([a-z]{1,3}t|msk)\)?")
_YEAR_MONTH_DAY = frozenset(map(letters, "年月日년월일"))
_NAMED_CLOCKS = {"noon": timedelta(hours=12), "midnight": timedelta(0)}


def plain(text: str) -> str:
    """Lower case, with ordinary digits, dashes and spaces."""
    if not text.isascii():
        text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", text))
        text = re.sub("[\u200b-\u200f\ufeff]", "", text)
    return " ".join(text.lower().split()).lstrip("'*")


def looks_like_clock(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, time | timedelta)
    text = plain(cell)
    return text in _NAMED_CLOCKS or bool(_CLOCK.match(text) and not NUMBER.fullmatch(text))


def is_number(text: str) -> bool:
    """Unlike 1.234.567, 3.7.2027 is none."""
    return bool(NUMBER.fullmatch(text)) and not NUMERIC_DATE.match(text)


def is_compact_date(text: str) -> bool:
    """Whether digits such as 20270703 spell a day."""
    try:
        return _compact(text) is not None
    except ValueError:
        return False


class Notation:
    """Reads cells by the conventions of one file, which are asked for only once they matter."""

    def __init__(
        self,
        day_first: Callable[[], bool],
        decimal_comma: Callable[[], bool],
        compact_dates: Callable[[], bool],
        zone: tzinfo | None = None,
        year: int | None = None,
    ) -> None:
        self._zone = zone  # whose letters may follow a time
        self._year = year
        self._day_first = cache(day_first)
        self._decimal_comma = cache(decimal_comma)
        self._compact_dates = cache(compact_dates)
        self._day = cache(self._read_day)
        self._midnight = cache(self._read_midnight)
        self._after_day = cache(_time_after_day)
        self.saw_weekdays = False
        self.day_names: dict[int, str] = {}  # of days that are neither dates nor weekdays

    def time(self, cell: Cell) -> Time:
        if isinstance(cell, str):
            try:
                # Datetimes seldom repeat, but their days and their times of day do.
                first, _, rest = cell.partition(" ")
                if (
                    ":" in rest
                    and (after := self._after_day(rest)) is not None
                    and (day := self._midnight(first))
                ):
                    return day + after
                return self._written_time(plain(cell))
            except _Unreadable as error:
                reason = ": " + str(error) if error.args else ""
                raise ValueError(f"{quoted(cell)} is not a date, time or number" + reason) from None
        if isinstance(cell, time):
            return datetime.combine(date.min, cell, None) - datetime.min
        if isinstance(cell, date | timedelta):
            return cell
        if isinstance(cell, bool) or not isinstance(cell, Real | Decimal) or not isfinite(cell):
            raise ValueError(f"{quoted(cell)} is not a date, time or number")
        if is_compact_date(text_of(cell)) and self._compact_dates():
            return _compact(text_of(cell))
        return cell

    def time_of_day(self, cell: Cell) -> timedelta:
        """A cell that is known to hold one, so that 9, 930 and 9.30 can be told from numbers."""
        text = plain(text_of(cell))
        if short := re.fullmatch(r"(\d\d?)(?:\.?(\d\d))?", re.sub(r"(?<=\d{3})\.0$", "", text)):
            value = self.time(f"{short[1]}:{short[2] or '00'}")
        else:
            value = self.time(cell)
        if not isinstance(value, timedelta):
            raise ValueError(f"{quoted(cell)} is not a time of day")
        return value

    def number(self, text: str) -> int | Decimal:
        """The value of a text that matches ``NUMBER``."""
        if text.lstrip("+-").isdigit():
            return int(text)
        point, group = ",." if self._decimal_comma() else ".,"
        shape = rf"[+-]?(?:\d*|\d{{1,3}}(?:[{group}' ]\d{{3}})+)(?:[{point}]\d*)?(?:e.*)?"
        if not re.fullmatch(shape, text):
            raise _Unreadable(f'the decimal mark of this file is "{point}"')
        value = Decimal(re.sub(f"[{group}' ]", "", text).replace(point, "."))
        return int(value) if value == value.to_integral_value() else value

    def _written_time(self, text: str) -> Time:
        if not text:
            raise ValueError("the cell is empty")
        if len(text) > 100:
            raise _Unreadable
        if is_compact_date(text) and (not text.isdigit() or self._compact_dates()):
            return _compact(text)
        if is_number(text):
            return self.number(text)
        if text in _NAMED_CLOCKS:
            return _NAMED_CLOCKS[text]
        if not text.isascii():
            text = re.sub(r"(?:上午|午前|오전) ?(\d[\d:]*)$", r" \1 am", text)
            text = re.sub(r"(?:下午|午後|오후) ?(\d[\d:]*)$", r" \1 pm", text).strip()
        written = _CLOCK.search(text) or _CLOCK.search(text := _usual_order(text))
        if not written:
            lettered = _ZONE_LETTERS.fullmatch(text) if ":" in text else None
            return self._in_lettered_zone(*lettered.groups()) if lettered else self._day(text)
        after_midnight, zone = _clock(written)
        day = self._day(text[: written.start()]) if written.start() else timedelta(0)
        return _combine(day, after_midnight, zone)

    def _in_lettered_zone(self, text: str, abbreviation: str) -> Time:
        if self._zone is None:
            raise _Unreadable(
                "a zone's letters can mean several zones. Give " + setting("timezone")
            )
        value = self._written_time(text)
        if not isinstance(value, datetime):
            return value
        for fold in (0, 1):  # the letters tell apart the two times where the clocks go back
            local = value.replace(tzinfo=self._zone, fold=fold)
            name = (local.tzname() or "").lower()
            if abbreviation in (name, re.sub("[sd]t$", "t", name)):
                return local
        raise _Unreadable(f"{self._zone} is not on {abbreviation.upper()} then")

    def _read_midnight(self, text: str) -> datetime | None:
        day = self._day(text) if NUMERIC_DATE.fullmatch(text) else None
        return datetime(day.year, day.month, day.day) if isinstance(day, date) else None

    def _read_day(self, text: str) -> date | timedelta:
        """A date or, for a weekday alone, its distance from Monday."""
        if len(text) == 8 and is_compact_date(text):
            return date(int(text[:4]), int(text[4:6]), int(text[6:]))
        if parts := NUMERIC_DATE.fullmatch(text):
            return self._numeric_day(parts[1], parts[3], parts[4])
        tokens = re.findall(r"\d+|[^\W\d]+", unicodedata.normalize("NFC", text))
        numbers = [token for token in tokens if token.isdecimal()]
        names = [name for name in map(letters, tokens) if name.isalpha() and name not in FILLERS]
        if not numbers and len(names) == 1 and (weekday := weekday_named(names[0])) is not None:
            self.saw_weekdays = True
            return timedelta(days=weekday)
        names = [name for name in names if name not in _YEAR_MONTH_DAY]
        if (
            names
            and (len(names) > 1 or len(numbers) == 3)
            and could_be_weekday(names[0])
            and not (names[1:] and month_named(names[0]) and not month_named(names[1]))
        ):
            del names[0]
        elif len(names) == 2 and could_be_weekday(names[1]):
            del names[1]
        if not names and re.fullmatch(r"\d\d?/\d\d?|\d\d?\.\d\d?\.", text):
            return self._numeric_day(numbers[0], numbers[1], self._given_year())
        has_day = len(numbers) == 2 or (len(numbers) == 1 and len(numbers[0]) <= 2)
        if has_day and len(names) == 1 and (month := month_named(names[0])):
            numbers += [self._given_year()] if len(numbers) == 1 else []
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            return _date(year, month, day)
        if len(numbers) != 3 or names or ":" in text:
            raise _Unreadable
        return self._numeric_day(*numbers)

    def _given_year(self) -> str:
        if self._year is None:
            raise _Unreadable("it has no year. Give " + setting("year", date.today().year))
        return str(self._year)

    def _numeric_day(self, first: str, second: str, third: str) -> date:
        if len(first) == 4:
            return _date(first, int(second), third)
        if int(first) == int(second) or self._day_first():
            return _date(third, int(second), first)
        return _date(third, int(first), second)


class _Unreadable(ValueError):
    """A text is no time. The argument, if any, says why."""


def _usual_order(text: str) -> str:
    """The day first and the time of day last, with nothing after it but an offset."""
    text = re.sub(r"(?<=[+-]\d{4}) (?:\(.*\)|[a-z]{3,4})$", "", text)  # JavaScript's and Go's
    text = re.sub(r"(\d\d?:\d\d(?::\d\d)?)( utc| gmt)? (\d{4})$", r"\3 \1\2", text)  # C's ctime
    text = re.sub(r"(?<=\d[\d./]\d\d) [-@|] (?=\d\d?:\d\d)", " ", text)
    clock, day = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?", r"\d+[./-]\d+[./-]\d+|[^:]+ \d{4}"
    return re.sub(rf"^({clock})(?:,| -)? ({day})$", r"\2 \1", text)


def _date(year: str, month: int, day: str) -> date:
    if len(year) not in (2, 4):
        raise _Unreadable
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900  # as POSIX has it
    try:
        return date(century + int(year), month, int(day))
    except (ValueError, OverflowError):
        raise _Unreadable("there is no such day") from None


def _compact(text: str) -> date | None:
    parts = _COMPACT.fullmatch(text)
    if not parts:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in parts.groups()[:6])
    if not parts[4]:
        return date(year, month, day)
    return datetime(year, month, day, hour, minute, second, tzinfo=UTC if parts[7] else None)


def _time_after_day(text: str) -> timedelta | None:
    written = _CLOCK.match(plain(text)) if len(text) < 100 else None
    after_midnight, zone = _clock(written) if written else (None, None)
    return (
        after_midnight if after_midnight is not None and not (zone or after_midnight.days) else None
    )


def _clock(written: re.Match[str]) -> tuple[timedelta, tzinfo | None]:
    hour, minute, second = (int(written[part] or 0) for part in ("hour", "minute", "second"))
    fraction = (written["fraction"] or "")[:6]  # some databases write nanoseconds
    if minute > 59 or second > 59 or (written["half"] and hour > 12):
        raise _Unreadable("there is no such time of day")
    if written["half"]:
        hour = hour % 12 + (12 if written["half"] == "p" else 0)
    seconds = hour * 3600 + minute * 60 + second
    return timedelta(0, seconds, int(fraction.ljust(6, "0"))), _zone(written["zone"])


@cache
def _zone(text: str | None) -> tzinfo | None:
    if text is None:
        return None
    offset = re.search(r"([+-])(\d\d??):?(\d\d)?$", text)
    if not offset:
        return UTC
    shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    if shift > timedelta(hours=14):
        raise _Unreadable("no time zone has that offset")
    return timezone(-shift if offset[1] == "-" else shift)


def _combine(day: date | timedelta, after_midnight: timedelta, zone: tzinfo | None) -> Time:
    if isinstance(day, timedelta):
        if zone:
            raise _Unreadable("a time with a zone needs a date")
        return day + after_midnight
    if after_midnight.days > 1:
        raise _Unreadable("there is no such time of day")
    return datetime(day.year, day.month, day.day, tzinfo=zone) + after_midnight
