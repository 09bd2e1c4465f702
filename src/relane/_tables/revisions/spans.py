"""A booking's start and end as the cells that its table gives them in."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import islice
from pathlib import Path

from ..._base.times import Time
from ...errors import InputError
from ...model import Booking
from ..cells import NO_TIME, Cell, folded, is_blank, text_of
from ..columns.vocabulary import LENGTHS, LOOSE, roles_of
from ..ledger import Ledger
from ..times.durations import UNITS, scaled
from ..times.style import DAY, midnight
from .edits import Edits
from .lengths import restated
from .patterns import Example, Speller

_EDGES = ("date", "start", "start_time", "end", "end_time")
_MOST_EXAMPLES = 30


class SpanEdits:
    def __init__(self, ledger: Ledger, edits: Edits) -> None:
        self._ledger = ledger
        self._columns = ledger.columns
        self._style = ledger.time_style
        self._edits = edits
        self._columns = {role: self._behind(column) for role, column in ledger.columns.items()}
        self._examples = cache(self._examples_in)
        self._speller = cache(lambda column: Speller(self._examples(column)))

    def write(self, row: int, new: Booking, old: Booking | None) -> None:
        """``row`` is the file's. Only the cells that must differ are written."""
        columns, table, edits = self._columns, self._ledger.table, self._edits
        roles = [role for role in (*_EDGES, *LENGTHS) if role in columns]
        if "weekdays" in columns or any(table.parts.get(columns[r], ())[1:] for r in roles):
            raise self._error("its times are worked out from several columns")
        if new.end is None and "end" not in columns:
            raise self._error("it has no column for the end, so each stay must have one")
        if not columns.keys() & {"end", *LENGTHS} and not self._has_usual_length(new):
            raise self._error("it has no column for the end, so all its bookings are equally long")
        start, end = (self._local(time) for time in new[1:3])
        cells = {}
        for role in roles:
            column = columns[role]
            if role in LENGTHS:
                cells[column] = self._length(role, column, new)
                continue
            value = self._value(role, start, end, self._example(column, row))
            if value != self._read(column, self._cell(row, column)):
                cells[column] = "" if value is None else self.spelt(column, row, value)
        for column, cell in cells.items():
            if column in table.parts:
                day = self._day_like(column, cell)
                column = table.first_part(column)
                cell = self._range(row, column, cells) if day is None else day
            edits.cells[row, column] = cell
        if "end" in columns and end is not None:
            self._restate_lengths(row, (start, end), old)

    def spelt(self, column: int, row: int, value: Time) -> Cell:
        """A cell like those around it that reads as this value."""
        example = self._example(column, row)
        if example is not None and not isinstance(example.cell, str):
            return _number(value) if isinstance(value, Decimal | Fraction) else value
        for text in self._speller(column).spellings(value):
            if self._read(column, text) == value:
                return text
        raise self._error(f"{text_of(value)} cannot be written in it so that it reads back")

    def _day_like(self, column: int, cell: Cell) -> Cell:
        """A column of days was made by translation, so the file's word comes from another row."""
        table, part = self._ledger.table, self._ledger.table.first_part(column)
        sharing = [c for c in self._columns.values() if table.first_part(c) == part]
        if sharing != [self._columns.get("date")]:
            return None
        day, cells = self._read(column, cell), table.columns[column]
        whole = (row for row in self._ledger.rows if not (table.labels and table.labels[row]))
        model = next((row for row in whole if self._read(column, cells[row]) == day), None)
        if model is None:
            raise self._error(f"no row shows how its column {table.header[part]} spells that day")
        return self._edits.old(table.source_row(model), part)

    def _range(self, row: int, part: int, cells: dict[int, Cell]) -> str:
        """A cell such as ``09:00 - 10:30``, with its pieces replaced and the rest kept."""
        ledger, table = self._ledger, self._ledger.table
        if row >= len(ledger.source):
            row = table.source_row(ledger.rows[-1])
        text, rest = "", text_of(self._edits.old(row, part))
        made = (self._columns[role] for role in _EDGES if role in self._columns)
        for column in (c for c in made if c in table.parts and table.first_part(c) == part):
            before, piece, rest = rest.partition(text_of(self._cell(row, column)).strip() or "\0")
            if not piece:
                raise self._error(f"its column {table.header[part]} abbreviates them")
            text += before + text_of(cells.get(column, piece))
        return text + rest

    def _cell(self, row: int, column: int) -> Cell:
        """That of a row of the file, in a column that may have been made."""
        table = self._ledger.table
        if column not in table.parts or row >= len(self._ledger.source):
            return self._edits.old(row, column)
        return table.columns[column][table.source_rows.index(row) if table.source else row]

    def _behind(self, column: int) -> int:
        """The file's own column, where one was made from it only to spell its cells anew."""
        table, rows = self._ledger.table, self._ledger.rows
        if len(table.parts.get(column, ())) == 1 and rows:
            part, row = table.first_part(column), rows[0]
            value = self._read(column, table.columns[column][row])
            if value is not None and value == self._read(column, table.columns[part][row]):
                return part
        return column

    def _value(self, role: str, start: Time, end: Time, like: Example | None) -> Time:
        """What the cell of a role must read as."""
        time = end if role.startswith("end") else start
        if time is None or not isinstance(time, datetime | timedelta):
            return self._last_day(time) if role == "end" else time
        if role.endswith("_time"):
            return _since_midnight(time, time)
        if role == "date" or f"{role}_time" in self._columns:
            return time.date() if isinstance(time, datetime) else time.days * DAY
        is_clock = like is not None and isinstance(like.value, timedelta)
        has_weekday = like is not None and text_of(like.cell).strip()[:1].isalpha()
        if isinstance(time, timedelta) and "date" not in self._columns:
            without_day = self._style.notation.saw_weekdays and not has_weekday
            return _since_midnight(start, time) if without_day else time
        if is_clock or (like is None and "date" in self._columns):
            return _since_midnight(start, time)
        if like is not None and isinstance(time, datetime) and not _zone_of(like.value):
            time = time.replace(tzinfo=None)
        return self._last_day(time) if role == "end" else time

    def _last_day(self, end: Time) -> Time:
        if end is None or not self._ledger.settings.end_inclusive:
            return end
        return end - DAY if isinstance(end, date) else end - 1

    def _local(self, time: Time) -> Time:
        """On the file's wall clock, and as a timedelta among times of day."""
        if time is not None and self._style.clock_times:
            return timedelta(seconds=float(time))
        return time.astimezone(self._style.zone) if _zone_of(time) and self._style.zone else time

    def _length(self, role: str, column: int, booking: Booking) -> Cell:
        length, like = booking.end - booking.start, self._example(column, -1)
        if self._style.clock_times:
            length = timedelta(seconds=float(length))
        if not isinstance(length, timedelta):
            return self.spelt(column, -1, length)
        unit = UNITS.get(role, DAY if type(booking.start) is date else None)
        if unit == DAY and _zone_of(booking.start):  # days go by the wall clock
            start, end = (self._local(time).replace(tzinfo=None) for time in booking[1:3])
            length = end - start
        if unit is None or (like is not None and isinstance(like.value, timedelta)):
            return self.spelt(column, -1, length)
        amount = Decimal(length // timedelta.resolution) / (unit // timedelta.resolution)
        if scaled(unit, round(amount, 4)) != length:
            raise self._error(f"{text_of(length)} is not an even number of {role}")
        return self.spelt(column, -1, int(amount) if amount % 1 == 0 else amount)

    def _restate_lengths(self, row: int, span: tuple[Time, Time], old: Booking | None) -> None:
        """A column of lengths beside the times is not read, but must not be left to contradict."""
        ledger, edits = self._ledger, self._edits
        if old is None and ledger.bookings:
            old, model = ledger.bookings[-1], ledger.table.source_row(ledger.rows[-1])
        else:
            model = row
        if old is None or old.end is None:
            return
        was = self._local(old.start), self._local(old.end)
        for column, header in enumerate(ledger.source.header):
            roles = roles_of(header)
            is_length = any(roles.get(role, LOOSE) != LOOSE for role in LENGTHS)
            if not is_length or column in self._columns.values():
                continue
            if (cell := restated(edits.old(model, column), was, span)) is not None:
                edits.cells[row, column] = cell
                edits.optional.add((row, column))

    def _has_usual_length(self, booking: Booking) -> bool:
        others = (other.end - other.start for other in self._ledger.bookings)
        return bool(next(others, None) == booking.end - booking.start)

    def _example(self, column: int, row: int) -> Example | None:
        """The row's own cell if it is filled, and else one of the last."""
        cell = self._cell(row, column) if row >= 0 else ""
        if (value := self._read(column, cell)) is not None:
            return Example(cell, value)
        return next(iter(self._examples(column)), None)

    def _examples_in(self, column: int) -> list[Example]:
        def examples() -> Iterator[Example]:
            cells = self._ledger.table.columns[column]
            seen = set()
            for cell in islice(reversed(cells), 50 * _MOST_EXAMPLES):
                if text_of(cell) not in seen and (value := self._read(column, cell)) is not None:
                    yield Example(cell, value)
                seen.add(text_of(cell))

        return list(islice(examples(), _MOST_EXAMPLES))

    def _read(self, column: int, cell: Cell) -> Time:
        """None for a cell that holds no time."""
        notation, columns = self._style.notation, self._columns
        if is_blank(cell) or (isinstance(cell, str) and cell in NO_TIME):
            return None
        if notation.day_names and column == columns.get("date"):
            names = folded(cell), f"day {folded(cell)}"
            days = (day for day, name in notation.day_names.items() if folded(name) in names)
            return next((day * DAY for day in days), None)
        beside_a_day = ("start", "end") if "date" in columns else ()
        with suppress(ValueError, OverflowError):
            value = notation.time(cell)
            is_clock = column in map(columns.get, ("start_time", "end_time", *beside_a_day))
            if is_clock and not isinstance(value, date | timedelta):
                return notation.time_of_day(cell)
            return value
        return None

    def _error(self, cause: str) -> InputError:
        name = self._ledger.table.name
        return InputError(f"{Path(name).name} cannot hold these times: {cause}", name)


def _since_midnight(day_of: Time, time: Time) -> timedelta:
    if isinstance(time, timedelta):
        return time - day_of.days * DAY  # type: ignore[no-any-return]
    return time.replace(tzinfo=None) - midnight(day_of.date())  # type: ignore[no-any-return]


def _zone_of(time: Time) -> object:
    return getattr(time, "tzinfo", None)


def _number(value: Decimal | Fraction) -> int | float:
    return int(value) if value == int(value) else float(value)
