"""Days that are neither dates nor weekdays, such as 2 or "Day 2". They need only be told apart."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import timedelta

from ..cells import Cell, folded, letters, name_of, quoted
from .timed_rows import TimedRows

_MOST_DAYS = 1000
_NAME = re.compile(
    r"""[^\W\d]{3,12}  # a weekday in a language that is not known
    | [^\W\d]+\ ?\d\d?  # day 2
    | (?:\w+[.,]?\ )?(?:\d\d?[./ ]\ ?\w+\.? | \w+\.?\ \d\d?)  # a date without its year
    | \w{3}\ in\ .+  # a weekday of a term""",
    re.VERBOSE,
)


def named_days(timed: TimedRows, is_day: Callable[[Cell], bool]) -> dict[str, timedelta]:
    """The place of each folded name on a line of days. Empty unless all days are mere names."""
    cells, header, table = timed.cells("date"), timed.header("date"), timed.rows.table
    was_made = timed.columns["date"] in table.parts
    is_label = letters(header) == "tag" and timed.columns["start"] not in table.parts
    if is_day(cells[0]) or (is_label and not was_made):  # "tag" may be German only by chance
        return {}
    names = {folded(cell): name_of(cell) for cell in cells}
    if len(names) > _MOST_DAYS or any(map(is_day, names.values())):
        return {}
    if all(name.isdecimal() and len(name) < 4 for name in names):
        days = {name: int(name) for name in names}
        names = {name: f"day {name}" for name in names}
    elif all(map(_NAME.fullmatch, names)):
        days = {name: 2 * at for at, name in enumerate(names)}  # apart, as their order is not known
    else:
        return {}
    if not timed.notation.day_names and not was_made:
        table.notes.append(f"Each value of {quoted(header)} is taken as a day of its own.")
    timed.notation.day_names = {day: names[name] for name, day in days.items()}
    return {name: timedelta(days=day) for name, day in days.items()}
