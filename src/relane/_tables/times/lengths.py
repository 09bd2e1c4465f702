"""Ends that follow from a length: one in each row, or the one that the user gave for all."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal

from ..._base.messages import setting
from ..._base.times import NAIVE, Time, clock_for
from ...errors import InputError
from ..cells import Cell, folded, is_blank, quoted
from ..settings import column_setting, either
from .durations import UNITS, duration_of, scaled
from .kinds import of_one_kind
from .notation import NUMBER, plain
from .style import DAY, TimeStyle
from .timed_rows import TimedRows

_ROUND = frozenset(map(str, range(5, 725, 5)))
_HOURS = re.compile(r"(?:1?[0-9]|2[0-4])(?:[.,](?:25|50?|75))?")


def with_lengths(
    timed: TimedRows, starts: list[Time], read: Callable[[Cell], Time]
) -> tuple[list[Time], list[Time]]:
    """``read`` gives the number or time in a cell."""
    role = timed.end_role
    numeric = not isinstance(starts[0], date | timedelta)
    dated = all(type(start) is date for start in starts)
    unit = UNITS.get(role, DAY if dated else None)
    if unit is None and not numeric and role == "duration":
        unit = _likely_unit(timed, starts[0])
    usual: Time = None if timed.settings.duration is None else usual_length(timed, starts[0])

    def length(cell: Cell) -> Time:
        if usual is not None and is_blank(cell):
            return usual
        written = isinstance(cell, str) and cell.strip() and not NUMBER.fullmatch(plain(cell))
        if written and not numeric:
            value = duration_of(cell)
        else:
            value = read(int(cell) if isinstance(cell, float) and cell % 1 == 0 else cell)
        if isinstance(value, date) or (numeric and isinstance(value, timedelta)):
            raise ValueError(f"{quoted(cell)} is not a length that fits these starts")
        if not numeric and not isinstance(value, timedelta):
            if unit is None:
                raise _no_unit(timed, cell)
            value = scaled(unit, value)
        if dated and value % DAY:
            raise ValueError(f"{quoted(cell)} is not whole days, and the starts are dates")
        return value

    lengths = [usual] * len(starts) if role == "start" else timed.convert(role, length)
    zoned, _ = of_one_kind(timed, starts, starts)
    by_wall_clock = unit == DAY or (role == "start" and not numeric and not lengths[0] % DAY)
    starts = starts if by_wall_clock else zoned  # hours go by the time that passes
    return of_one_kind(timed, starts, timed.each(role, added, starts, lengths))


def usual_length(timed: TimedRows, start: Time) -> Time:
    """The setting ``duration``, in the kind of time of this start."""
    given, what = timed.settings.duration, setting("duration")
    clock = NAIVE if isinstance(start, timedelta) else clock_for(start)
    length = TimeStyle(clock, timed.notation).duration(given, what)
    if not length:
        raise InputError(what + " must be longer than nothing", timed.rows.table.name)
    if type(start) is date and length % DAY:
        raise timed.rows.table.doubt(" has dates for starts, so " + what + " must be whole days")
    return length


def added(start: Time, length: Time) -> Time:
    if isinstance(start, float) != isinstance(length, float) and not isinstance(length, timedelta):
        return Decimal(str(start)) + Decimal(str(length))
    return start + length


def _likely_unit(timed: TimedRows, start: Time) -> timedelta | None:
    """Numbers such as 30, 45 and 90 are minutes: as hours, so many would not be round.

    Those such as 1.5 and 2 are hours, unless they are all whole and could be nights.
    """
    texts = [folded(cell) for cell in timed.cells("duration") if not is_blank(cell)]
    in_a_day = "date" in timed.columns or isinstance(start, timedelta)
    if len(texts) < 3:
        return None
    if sum(map(_ROUND.__contains__, texts)) >= 0.9 * len(texts):
        name = "minutes"
    elif len(texts) < 8 or not all(map(_HOURS.fullmatch, set(texts))):
        return None
    elif not all(map(str.isdecimal, texts)) or (in_a_day and max(map(int, texts)) <= 8):
        name = "hours"
    else:
        return None
    warning = f"the numbers in {quoted(timed.header('duration'))} are taken to be {name}"
    timed.rows.table.warnings.append(warning)
    return UNITS[name]


def _no_unit(timed: TimedRows, cell: Cell) -> InputError:
    header, column = timed.header("duration"), timed.columns["duration"]
    units = either(*(column_setting(unit, header) for unit in ("minutes", "hours", "days")))
    row = timed.rows.indexes[timed.cells("duration").index(cell)]
    return timed.rows.table.question(
        row, column, f"{quoted(cell)} has no unit. Give one, as in " + units
    )
