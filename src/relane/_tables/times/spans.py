"""The start and end of every row, as times of one kind."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from operator import attrgetter
from typing import TypeAlias

from ..._base.messages import setting
from ..._base.times import Time, clock_for
from ..cells import NO_TIME, Cell, folded, is_blank, quoted
from ..columns.vocabulary import LENGTHS
from ..settings import Settings, column_setting
from ..table import Rows, has_place
from .conventions import Conventions
from .kinds import of_one_kind
from .lengths import added, usual_length, with_lengths
from .named_days import named_days
from .open_ends import check_open_ends
from .order import check_halves_of_the_day, instants_among, place_clock_ends
from .standard import standard_times
from .style import DAY, TimeStyle, midnight, seconds_in
from .timed_rows import TimedRows

_SERIALS = range(25_569, 73_051)  # the days of 1970 to 2099, as spreadsheets number them
_STILL_ON = ("ongoing", "open", "present", "current", "offen", "laufend", "en cours", "en curso")
_NO_END = NO_TIME.union(_STILL_ON, map(str.capitalize, _STILL_ON))
_CLOCK_ROLES = ("start_time", "end_time")
_EVIDENCE = ("start", "end", "date", *LENGTHS)

_Spans: TypeAlias = tuple[list[Time], list[Time]]  # the starts, and the ends


class SpanReader:
    """``exact`` asks for decimals that add without rounding; floats are faster and compare alike.

    In a ``repeating`` timetable, any end before its start falls on the next day.
    """

    def __init__(
        self, rows: Rows, columns: dict[str, int], settings: Settings, exact: bool, repeating: bool
    ) -> None:
        evidence = [columns[role] for role in _EVIDENCE if role in columns]
        self._notation = Conventions(rows.table, evidence, settings).notation()
        self._timed = TimedRows(rows, columns, settings, self._notation)
        self._columns = columns
        self._settings = settings
        self._exact = exact or "end" not in columns or settings.end_inclusive
        self._exact |= settings.duration is not None
        self._repeating = repeating
        self.instants: list[int] = []  # positions of the rows that are no bookings after all

    def read(self) -> tuple[list[Time], list[Time], TimeStyle]:
        """A stay that has no end yet has None for it."""
        table = self._timed.rows.table
        if not len(self._timed.rows):
            return [], [], TimeStyle(None, self._notation)
        standard = self._in_standard_form(self._timed)  # then no end is empty
        if standard is None and (endless := self._without_end()):
            starts, ends = self._with_some_ends(endless)
        else:
            starts, ends = self._spans(self._timed, standard)
        clock_times = isinstance(starts[0], timedelta)
        if clock_times:
            starts, ends = list(map(seconds_in, starts)), list(map(seconds_in, ends))
        elif not isinstance(starts[0], date) and _look_like_serials(starts):
            table.notes.append(
                "The times are taken as plain numbers. If they are a spreadsheet's dates, format "
                "them as dates there."
            )
        zone = self._settings.timezone or table.zone or _only_offset(starts)
        return starts, ends, TimeStyle(clock_for(starts[0]), self._notation, clock_times, zone)

    def _spans(self, timed: TimedRows, standard: _Spans | None) -> _Spans:
        starts, ends = standard or self._in_any_form(timed)
        self.instants = instants_among(timed, starts, ends, self._repeating)
        return starts, ends

    def _without_end(self) -> list[int]:
        rows, settings = self._timed.rows, self._settings
        may_be_open = settings.open_ends is not False and not self._repeating
        if "end" not in self._columns or not (may_be_open or settings.duration is not None):
            return []
        endless = rows.without_time(self._columns["end"], _NO_END)
        if endless and "end_time" in self._columns:
            endless &= rows.without_time(self._columns["end_time"])
        told = settings.open_ends or settings.duration is not None
        return sorted(endless) if told or len(endless) < len(rows) else []

    def _with_some_ends(self, endless: list[int]) -> _Spans:
        timed, rows = self._timed, self._timed.rows
        starts = self._on_their_days(timed, "start", self._edge(timed, "start"))
        ends: list[Time] = [None] * len(rows)
        if ended := sorted(set(range(len(rows))).difference(endless)):
            some = TimedRows(rows.only(ended), self._columns, self._settings, self._notation)
            spans = self._spans(some, self._in_standard_form(some))
            self.instants = [ended[position] for position in self.instants]
            for position, start, end in zip(ended, *spans, strict=True):
                starts[position], ends[position] = start, end
        starts, _ = of_one_kind(timed, starts, starts)
        if self._settings.duration is not None and not self._settings.open_ends:
            length = usual_length(timed, starts[0])
            return starts, timed.each(
                "end", lambda s, e: added(s, length) if e is None else e, starts, ends
            )
        if isinstance(starts[0], timedelta):
            advice = ". To give such rows a length, use " + setting("duration", "1h")
            raise timed.fault(endless, "end", "the cell is empty" + advice)
        if not self._settings.open_ends:
            check_open_ends(rows, self._columns, starts, ends)
        rows.warn(endless, "no end, so taken as a stay that has not ended yet")
        return starts, ends

    def _in_standard_form(self, timed: TimedRows) -> _Spans | None:
        composed = self._columns.keys() & {"date", *_CLOCK_ROLES}
        if composed or timed.end_role != "end" or self._settings.timezone:
            return None
        table, rows = timed.rows.table, len(timed.rows)
        both = standard_times(
            timed.cells("start") + timed.cells("end"),
            textual=table.textual,
            points=not (self._settings.decimal_comma or table.decimal_comma_likely),
            exact=self._exact,
        )
        return None if both is None else (both[:rows], self._after_last_day(timed, both[rows:]))

    def _in_any_form(self, timed: TimedRows) -> _Spans:
        starts = self._edge(timed, "start")
        if timed.end_role != "end":
            return with_lengths(timed, self._on_their_days(timed, "start", starts), self._time)
        ends = place_clock_ends(timed, starts, self._edge(timed, "end"), self._repeating)
        check_halves_of_the_day(timed)
        starts = self._on_their_days(timed, "start", starts)
        ends = self._end_all_day_rows(timed, starts, self._on_their_days(timed, "end", ends))
        return of_one_kind(timed, starts, self._after_last_day(timed, ends))

    def _edge(self, timed: TimedRows, role: str) -> list[Time]:
        """A start or an end, with its time of day if that has a column of its own."""
        if f"{role}_time" in self._columns:
            days = timed.convert(role, self._day if role == "start" else self._day_if_any)
            clocks = timed.convert(f"{role}_time", self._clock_if_any)
            return timed.each(role, _on_day, days, clocks)
        return timed.convert(role, self._clock_or_moment if "date" in self._columns else self._time)

    def _on_their_days(self, timed: TimedRows, role: str, clocks: list[Time]) -> list[Time]:
        if "date" not in self._columns:
            return clocks
        named = named_days(self._timed, self._is_day)
        days = timed.convert(
            "date", (lambda cell: named[folded(cell)]) if named else self._shared_day
        )
        return timed.each(role, _on_day, days, clocks)

    def _is_day(self, cell: Cell) -> bool:
        try:
            self._day(cell)
        except (ValueError, OverflowError) as error:
            return has_place(error)
        return True

    def _clock_or_moment(self, cell: Cell) -> Time:
        value = self._notation.time(cell)
        return value if isinstance(value, date | timedelta) else self._notation.time_of_day(cell)

    def _time(self, cell: Cell) -> Time:
        value = self._notation.time(cell)
        if type(value) is float and self._exact and not self._timed.rows.table.is_frame:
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

    def _end_all_day_rows(
        self, timed: TimedRows, starts: list[Time], ends: list[Time]
    ) -> list[Time]:
        """A row with its dates but neither of its times takes whole days, and at least one."""
        if not self._columns.keys() >= set(_CLOCK_ROLES):
            return ends
        no_start, no_end = (set(timed.rows.blanks(self._columns[role])) for role in _CLOCK_ROLES)
        for role, lacking in (("start_time", no_start - no_end), ("end_time", no_end - no_start)):
            if lacking:
                by_dates = setting("columns", dict.fromkeys(_CLOCK_ROLES))
                raise timed.fault(
                    lacking, role, "the cell is empty. To go by dates alone, give " + by_dates
                )
        for position in no_start:
            if self._settings.end_inclusive or starts[position] == ends[position]:
                ends[position] += DAY
        timed.rows.warn(sorted(no_start), "no times of day, so taken from midnight to midnight")
        return ends

    def _after_last_day(self, timed: TimedRows, ends: list[Time]) -> list[Time]:
        if not self._settings.end_inclusive or "end_time" in self._columns:
            return ends
        return timed.each("end", _next_day, ends)


def _look_like_serials(starts: list[Time]) -> bool:
    return (
        int(starts[0]) in _SERIALS and int(min(starts)) in _SERIALS and int(max(starts)) in _SERIALS
    )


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


def _next_day(end: Time) -> Time:
    if type(end) is date or (isinstance(end, datetime) and end.time() == time()):
        return end + DAY
    if not isinstance(end, date | timedelta) and end % 1 == 0:
        return end + 1
    advice = f" is for dates and whole numbers, not for {quoted(end)}"
    raise ValueError(setting("end_inclusive", True) + advice)


def _only_offset(starts: list[Time]) -> tzinfo | None:
    if not isinstance(starts[0], datetime) or starts[0].tzinfo is None:
        return None
    zones = set(map(attrgetter("tzinfo"), starts))
    return zones.pop() if len(zones) == 1 else None
