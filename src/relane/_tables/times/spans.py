"""The start and end of every row, as times of one kind."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from itertools import chain, compress, count
from operator import attrgetter, ge

from ..._base.messages import setting
from ..._base.times import DATES, NUMBERS, Time, clock_for
from ...errors import InputError
from ..cells import Cell, is_blank, quoted, text_of
from ..columns.vocabulary import LENGTHS
from ..settings import Settings, column_setting, either
from ..table import Rows, has_place
from .conventions import Conventions
from .durations import UNITS, duration_of, scaled
from .notation import NUMBER, looks_like_clock, plain
from .open_ends import check_open_ends
from .standard import standard_times
from .style import DAY, TimeStyle, in_zone, kind_of, midnight, seconds_in

# An end before its start is the next morning, unless that makes it so long that a slip is likelier.
_LONGEST_NIGHT = timedelta(hours=12)
_SERIALS = range(25_569, 73_051)  # the days of 1970 to 2099, as spreadsheets number them
_CLOCK_ROLES = ("start_time", "end_time")
_EVIDENCE = ("start", "end", "date", *LENGTHS)


class SpanReader:
    """``exact`` asks for decimals that add without rounding; floats are faster and compare alike.

    In a ``repeating`` timetable, any end before its start falls on the next day.
    """

    def __init__(
        self, rows: Rows, columns: dict[str, int], settings: Settings, exact: bool, repeating: bool
    ) -> None:
        self._rows = rows
        self._columns = columns
        self._settings = settings
        self._exact = exact or "end" not in columns or settings.end_inclusive
        self._repeating = repeating
        self.instants: list[int] = []  # positions of the rows that are no bookings after all
        evidence = [columns[role] for role in _EVIDENCE if role in columns]
        self._notation = Conventions(rows.table, evidence, settings).notation()
        self._end_role = next(role for role in ("end", *LENGTHS) if role in columns)

    def read(self) -> tuple[list[Time], list[Time], TimeStyle]:
        """A stay that has no end yet has None for it."""
        if not len(self._rows):
            return [], [], TimeStyle(None, self._notation)
        if endless := self._without_end():
            return self._with_open_ends(endless)
        return self._with_ends()

    def _without_end(self) -> list[int]:
        if self._end_role != "end" or self._settings.open_ends is False or self._repeating:
            return []
        endless = self._rows.without_time(self._columns["end"])
        if endless and "end_time" in self._columns:
            endless &= self._rows.without_time(self._columns["end_time"])
        everyone = len(endless) == len(self._rows)
        return [] if everyone and not self._settings.open_ends else sorted(endless)

    def _with_open_ends(self, endless: list[int]) -> tuple[list[Time], list[Time], TimeStyle]:
        rows = self._rows
        starts, _ = self._of_one_kind(*[self._dated_starts()] * 2)
        if isinstance(starts[0], timedelta):
            raise self._error(endless[0], "end", "the cell is empty")
        ends: list[Time] = [None] * len(rows)
        ended = sorted(set(range(len(rows))).difference(endless))
        if ended:
            self._rows = rows.only(ended)
            its_starts, its_ends, _ = self._with_ends()
            self._rows = rows
            if isinstance(its_starts[0], datetime):  # a workbook gives a midnight as a date
                starts = list(map(midnight, starts))
            for position, start, end in zip(ended, its_starts, its_ends, strict=True):
                starts[position], ends[position] = start, end
            starts, _ = self._of_one_kind(starts, starts)
        if not self._settings.open_ends:
            check_open_ends(rows, self._columns, starts, ends)
        rows.warn(endless, "no end, so taken as a stay that has not ended yet")
        return starts, ends, self._style(starts)

    def _dated_starts(self) -> list[Time]:
        starts = self._edge("start")
        if "date" not in self._columns:
            return starts
        days = self._rows.convert(self._columns["date"], self._shared_day)
        return self._each("start", _on_day, days, starts)

    def _style(self, starts: list[Time], clock_times: bool = False) -> TimeStyle:
        zone = self._settings.timezone or self._rows.table.zone or _only_offset(starts)
        return TimeStyle(clock_for(starts[0]), self._notation, clock_times, zone)

    def _with_ends(self) -> tuple[list[Time], list[Time], TimeStyle]:
        starts, ends = self._in_standard_form() or self._in_any_form()
        self._check_order(starts, ends)
        clock_times = isinstance(starts[0], timedelta)
        if clock_times:
            starts, ends = list(map(seconds_in, starts)), list(map(seconds_in, ends))
        elif not isinstance(starts[0], date) and _look_like_serials(starts, ends):
            self._rows.table.notes.append(
                "The times are taken as plain numbers. If they are a spreadsheet's dates, format "
                "them as dates there."
            )
        return starts, ends, self._style(starts, clock_times)

    def _in_standard_form(self) -> tuple[list[Time], list[Time]] | None:
        composed = self._columns.keys() & {"date", *_CLOCK_ROLES}
        if composed or self._end_role != "end" or self._settings.timezone:
            return None
        table, rows = self._rows.table, len(self._rows)
        both = standard_times(
            self._rows.cells(self._columns["start"]) + self._rows.cells(self._columns["end"]),
            textual=table.textual,
            points=not (self._settings.decimal_comma or table.decimal_comma_likely),
            exact=self._exact,
        )
        return None if both is None else (both[:rows], self._after_last_day(both[rows:]))

    def _in_any_form(self) -> tuple[list[Time], list[Time]]:
        starts = self._edge("start")
        if self._end_role == "end":
            ends = self._place_ends_given_as_clocks(starts, self._edge("end"))
            self._check_halves_of_the_day()
        if "date" in self._columns:
            days = self._rows.convert(self._columns["date"], self._shared_day)
            starts = self._each("start", _on_day, days, starts)
            if self._end_role == "end":
                ends = self._each("end", _on_day, days, ends)
        if self._end_role != "end":
            return self._with_lengths(starts)
        ends = self._after_last_day(self._end_all_day_rows(starts, ends))
        return self._of_one_kind(starts, ends)

    def _edge(self, role: str) -> list[Time]:
        """A start or an end, with its time of day if that has a column of its own."""
        column = self._columns[role]
        if f"{role}_time" in self._columns:
            days = self._rows.convert(column, self._day if role == "start" else self._day_if_any)
            clocks = self._rows.convert(self._columns[f"{role}_time"], self._clock_if_any)
            return self._each(role, _on_day, days, clocks)
        if "date" in self._columns:
            return self._rows.convert(column, self._clock_or_moment)
        return self._rows.convert(column, self._time)

    def _clock_or_moment(self, cell: Cell) -> Time:
        value = self._notation.time(cell)
        return value if isinstance(value, date | timedelta) else self._notation.time_of_day(cell)

    def _time(self, cell: Cell) -> Time:
        value = self._notation.time(cell)
        if type(value) is float and self._exact and not self._rows.table.is_frame:
            return Decimal(repr(value))  # the number that was typed into the workbook
        return value

    def _day(self, cell: Cell) -> Time:
        value = self._notation.time(cell)
        if isinstance(value, date) or (isinstance(value, timedelta) and not value % DAY):
            return value
        if not isinstance(value, timedelta) and value % 1 == 0 and int(value) in _SERIALS:
            return date(1899, 12, 30) + int(value) * DAY
        raise ValueError(f"{quoted(cell)} is not a date")

    def _shared_day(self, cell: Cell) -> Time:
        try:
            return self._day(cell)
        except ValueError as error:
            if has_place(error):
                raise
            advice = ". To ignore this column, give " + column_setting("date", None)
            raise ValueError(str(error) + advice) from None

    def _day_if_any(self, cell: Cell) -> Time:
        return None if is_blank(cell) else self._day(cell)

    def _clock_if_any(self, cell: Cell) -> timedelta | None:
        return None if is_blank(cell) else self._notation.time_of_day(cell)

    def _place_ends_given_as_clocks(self, starts: list[Time], ends: list[Time]) -> list[Time]:
        """An end with no day is on the day of its start, or on the morning after."""
        if {*map(type, ends)} <= {date, datetime}:
            return ends
        weekdays = self._notation.saw_weekdays
        overnight = []

        def placed(position: int, cell: Cell, start: Time, end: Time) -> Time:
            if end is None:
                raise ValueError("the cell is empty")
            if not isinstance(end, timedelta) or not isinstance(start, datetime | timedelta):
                return end
            if weekdays and re.match(r"\s*[^\W\d]", text_of(cell)):  # it has its own weekday
                return end + 7 * DAY if isinstance(start, timedelta) and end < start else end
            at_midnight = not end
            if isinstance(start, datetime):
                end += start.replace(hour=0, minute=0, second=0, microsecond=0)
            elif weekdays:
                end += start.days * DAY
            if end < start and (self._repeating or at_midnight):
                return end + DAY
            if end < start < end + DAY <= start + _LONGEST_NIGHT:
                overnight.append(position)
                return end + DAY
            return end

        cells = self._rows.cells(self._columns["end"])
        ends = self._each("end", placed, range(len(ends)), cells, starts, ends)
        self._rows.warn(overnight, "the end is before the start, and is taken to be the next day")
        return ends

    def _check_halves_of_the_day(self) -> None:
        """People write 1:00 to 2:00 PM, and do not mean thirteen hours."""
        roles = [f"{r}_time" if f"{r}_time" in self._columns else r for r in ("start", "end")]
        starts, ends = (self._rows.cells(self._columns[role]) for role in roles)
        if not looks_like_clock(starts[0]):
            return
        pairs = list(zip(map(text_of, starts), map(text_of, ends), strict=True))
        read = self._notation.time_of_day
        for start, end in dict.fromkeys(pairs):
            if (
                re.fullmatch(r"(?:[1-9]|1[01])(?::\d\d){1,2}", plain(start))
                and re.fullmatch(r"[\d:. ]+p[m. ]*", plain(end))
                and read(start) + DAY / 2 < read(end)
            ):
                message = (
                    f"{quoted(start)} could be AM or PM, as the end is {quoted(end)}: say which"
                )
                raise self._error(pairs.index((start, end)), roles[0], message)

    def _end_all_day_rows(self, starts: list[Time], ends: list[Time]) -> list[Time]:
        """A row with its dates but neither of its times takes whole days, and at least one."""
        if not self._columns.keys() >= {"start_time", "end_time"}:
            return ends
        no_start, no_end = (set(self._rows.blanks(self._columns[r])) for r in _CLOCK_ROLES)
        for position in sorted(no_start ^ no_end):
            raise self._error(
                position,
                "start_time" if position in no_start else "end_time",
                "the cell is empty. To go by dates alone, give "
                + setting("columns", {"start_time": None, "end_time": None}),
            )
        for position in no_start:
            if self._settings.end_inclusive or starts[position] == ends[position]:
                ends[position] += DAY
        self._rows.warn(sorted(no_start), "no times of day, so taken from midnight to midnight")
        return ends

    def _after_last_day(self, ends: list[Time]) -> list[Time]:
        if not self._settings.end_inclusive or "end_time" in self._columns:
            return ends
        return self._each("end", _next_day, ends)

    def _with_lengths(self, starts: list[Time]) -> tuple[list[Time], list[Time]]:
        role = self._end_role
        numeric = not isinstance(starts[0], date | timedelta)
        dated = all(type(start) is date for start in starts)
        unit = UNITS.get(role, DAY if dated else None)

        def length(cell: Cell) -> Time:
            written = isinstance(cell, str) and cell.strip() and not NUMBER.fullmatch(plain(cell))
            if written and not numeric:
                value = duration_of(cell)
            else:
                value = self._time(int(cell) if isinstance(cell, float) and cell % 1 == 0 else cell)
            if isinstance(value, date) or (numeric and isinstance(value, timedelta)):
                raise ValueError(f"{quoted(cell)} is not a length that fits these starts")
            if not numeric and not isinstance(value, timedelta):
                if unit is None:
                    header = self._rows.table.header[self._columns[role]].strip()
                    units = either(*(column_setting(r, header) for r in ("minutes", "hours")))
                    raise ValueError(f"{quoted(cell)} has no unit. Give one, as in " + units)
                value = scaled(unit, value)
            if dated and value % DAY:
                raise ValueError(f"{quoted(cell)} is not whole days, and the starts are dates")
            return value

        lengths = self._rows.convert(self._columns[role], length)
        if unit is DAY or role in ("nights", "days"):  # days go by the wall clock, hours do not
            self._of_one_kind(starts, starts)
            return self._of_one_kind(starts, self._each(role, _sum, starts, lengths))
        starts, _ = self._of_one_kind(starts, starts)
        return self._of_one_kind(starts, self._each(role, _sum, starts, lengths))

    def _of_one_kind(self, starts: list[Time], ends: list[Time]) -> tuple[list[Time], list[Time]]:
        table, zone = self._rows.table, self._settings.timezone
        edges = {"start": starts, self._end_role: ends}
        types = {*map(type, starts), *map(type, ends)}
        timed = any(issubclass(kind, datetime) for kind in types)
        # A workbook cannot tell a date from its midnight. In text, a bare date may mean any hour.
        if timed and date in types and (not table.textual or "start_time" in self._columns):
            edges = {
                role: [midnight(value) if type(value) is date else value for value in values]
                for role, values in edges.items()
            }
        aware = timed and any(map(_zone_of, chain(starts, ends)))
        if timed and (zone or (aware and not table.textual)):
            if zone:
                self._warn_of_repeated_hours(edges, zone)
            edges = {role: self._each(role, _zoned(zone), values) for role, values in edges.items()}
        first = edges["start"][0]
        if len(types) == 1 and not aware:
            return edges["start"], edges[self._end_role]
        for role, values in edges.items():
            if len({_family(value) for value in [first, *values]}) > 1:
                position = next(at for at, v in enumerate(values) if _family(v) != _family(first))
                raise self._mixed(position, role, values[position], first)
        return edges["start"], edges[self._end_role]

    def _warn_of_repeated_hours(self, edges: dict[str, list[Time]], zone: tzinfo) -> None:
        twice = {
            position
            for values in edges.values()
            for position, value in enumerate(values)
            if isinstance(value, datetime)
            and value.tzinfo is None
            and zone.utcoffset(value) != zone.utcoffset(value.replace(fold=1))
        }
        self._rows.warn(sorted(twice), f"the clocks of {zone} show this time twice; took the first")

    def _mixed(self, position: int, role: str, value: Time, first: Time) -> InputError:
        both_timed = isinstance(value, datetime) and isinstance(first, datetime)
        return self._error(
            position,
            role,
            f"{quoted(self._rows.cell(position, self._columns[role]))} is {kind_of(value)}, "
            f"but the start in row {self._rows.number(0)} is {kind_of(first)}. "
            "Kinds of time cannot be mixed"
            + (
                ": give " + setting("timezone") + " for the times without a zone"
                if both_timed
                else ""
            ),
        )

    def _check_order(self, starts: list[Time], ends: list[Time]) -> None:
        faulty = list(compress(count(), map(ge, starts, ends)))
        # A day's room list has entries that take no time, such as deadlines, as a calendar does.
        if isinstance(starts[0], timedelta) and not self._repeating and len(faulty) < len(starts):
            self.instants = [position for position in faulty if starts[position] == ends[position]]
            self._rows.warn(self.instants, "ends at the time of day that it starts, so passed over")
            faulty = [position for position in faulty if starts[position] != ends[position]]
        if not faulty:
            return
        position, header = faulty[0], self._rows.table.header
        start, end = starts[position], ends[position]
        fault = "empty" if start == end else "reversed"
        message = (
            f"the booking is {fault}: its end {text_of(end)} must come after "
            f"its start {text_of(start)}"
        )
        if len(faulty) > 1:
            message += f" ({len(faulty):,} rows are empty or reversed)"
        if self._end_role == "end" and start == end and type(start) is date:
            message += ". If the end is the last day of a stay, give " + setting(
                "end_inclusive", True
            )
        elif isinstance(start, timedelta) and start != end:
            message += ". Write an end on the next day as in 26:30, or give " + setting(
                "period", "24h"
            )
        elif start != end and self._end_role == "end" and self._has_clock(position, "end"):
            message += ". Write an end on the next day as in 32:00, for 08:00"
        elif self._end_role == "end" and len(faulty) == len(starts) > 1 and start != end:
            first, last = (header[self._columns[role]].strip() for role in ("end", "start"))
            message += ". To swap them, give " + setting("columns", {"start": first, "end": last})
        raise self._error(position, self._end_role, message)

    def _has_clock(self, position: int, role: str) -> bool:
        return looks_like_clock(self._rows.cell(position, self._columns[role]))

    def _each(self, role: str, work: Callable[..., Time], *columns: Sequence[Time]) -> list[Time]:
        results: list[Time] = []
        try:
            results.extend(map(work, *columns))
        except (ValueError, OverflowError) as error:
            if has_place(error):
                raise
            raise self._error(len(results), role, str(error)) from None
        return results

    def _error(self, position: int, role: str, message: str) -> InputError:
        return self._rows.error(position, self._columns[role], message)


def _look_like_serials(starts: list[Time], ends: list[Time]) -> bool:
    return (
        int(starts[0]) in _SERIALS and int(min(starts)) in _SERIALS and int(max(ends)) in _SERIALS
    )


def _family(value: Time) -> object:
    if isinstance(value, datetime):
        return value.tzinfo is None
    return DATES if isinstance(value, date) else DAY if isinstance(value, timedelta) else NUMBERS


def _zone_of(value: Time) -> tzinfo | None:
    return getattr(value, "tzinfo", None)


def _zoned(zone: tzinfo | None) -> Callable[[Time], Time]:
    return lambda value: in_zone(value, zone) if isinstance(value, datetime) else value


def _on_day(day: Time, clock: Time) -> Time:
    if day is None or clock is None:
        return clock if day is None else day
    if isinstance(clock, date):
        return clock
    if isinstance(day, timedelta):
        return day + clock
    if isinstance(day, datetime) and day.time() != time():
        raise ValueError(f"{quoted(day)} has a time of day, and another column gives one too")
    return midnight(day) + clock


def _sum(start: Time, length: Time) -> Time:
    if isinstance(start, float) != isinstance(length, float) and not isinstance(length, timedelta):
        return Decimal(str(start)) + Decimal(str(length))
    return start + length


def _next_day(end: Time) -> Time:
    if type(end) is date or (isinstance(end, datetime) and end.time() == time()):
        return end + DAY
    if not isinstance(end, date | timedelta) and end % 1 == 0:
        return end + 1
    raise ValueError(
        setting("end_inclusive", True) + f" is for dates and whole numbers, not for {quoted(end)}"
    )


def _only_offset(starts: list[Time]) -> tzinfo | None:
    if not isinstance(starts[0], datetime) or starts[0].tzinfo is None:
        return None
    zones = set(map(attrgetter("tzinfo"), starts))
    return zones.pop() if len(zones) == 1 else None
