"""Times that are spread over several columns, or that share one.

Each is made into ordinary columns, which then compete for the roles like any others.
"""

# ruff: noqa: RUF001

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache

from ...cells import Cell, folded, is_flag, name_of, yes_or_no
from ...columns import words
from ...columns.finder import ColumnFinder
from ...columns.names import known
from ...columns.profile import DATED, Kind, range_in
from ...columns.vocabulary import LENGTHS, USUAL, VAGUE, hides, mentions, roles_of, words_in
from ...times.month_names import weekday_named
from ...times.ranges import Range
from ...times.weekdays import NAMES, weekday_reader
from .pairs import may_be_timetable

_PARTS = {
    "day": "day-of-month day dd tag jour día giorno dag dzień den päivä gün 日",
    "month": "month mth mm månad měsíc kuukausi ay 月 monat mois mes mese maand miesiąc",
    "year": "year yyyy yr jahr année an año ano anno jaar rok år vuosi yıl 年",
    "hour": "hour hh stunde",
    "minute": "minute min",
}
# Without a name to go by, 9-11 may be ages, and 555-0130 a telephone.
_SURELY_TIMES = r"\d[:.h]\d\d|\d ?[apAP]\.?[mM]|\d{4}\D+\d{4}|(?:19|20)\d\d(?<!-\d{4})"
_WEEKEND = "weekend wochenende fin-de fim-de fine-settimana"
_WEEK = "week midweek woche semaine semana settimana"


def join_parts(finder: ColumnFinder) -> None:
    """A date as year, month and day, a time as hour and minute, and what the user joined by +."""
    for role, columns in finder.sums.items():
        finder.found[role] = _joined(finder, columns, _sum if role in LENGTHS else _time)
    for stem, parts in _groups_of_parts(finder).items():
        named = roles_of(stem).keys() & {"start", "end", "date"}
        if parts.keys() >= {"year", "month", "day"}:
            columns = [parts["year"], parts["month"], parts["day"]]
            _offer(finder, named if stem else {"date"}, columns, _time, DATED)
        if parts.keys() >= {"hour", "minute"}:
            columns = [parts["hour"], parts["minute"]]
            _offer(finder, named if stem else {"start"}, columns, _clock, (Kind.MOMENT, Kind.CLOCK))


def _offer(
    finder: ColumnFinder,
    roles: set[str],
    columns: list[int],
    join: Callable[..., str],
    kinds: tuple[Kind, ...],
) -> None:
    """Suggest the joined columns for a role, unless one column already holds all that they do."""
    for role in filter(finder.is_open, sorted(roles)):
        rivals = [column for rank, column in finder.candidates(role) if rank <= USUAL]
        if not any(finder.profile(column).holds(*kinds) for column in rivals):
            finder.suggest(role, _joined(finder, columns, join), USUAL)


def _groups_of_parts(finder: ColumnFinder) -> dict[str, dict[str, int]]:
    """By what their names have in common, such as ``arrival``."""
    groups: dict[str, dict[str, int]] = {}
    fillers = known(" ".join(_PARTS.values()) + " of de date")
    for column, header in enumerate(finder.table.header):
        if column in finder.found.values() or mentions(header, "week"):
            continue
        part = next((part for part, names in _PARTS.items() if mentions(header, names)), None)
        if part is None and mentions(header, "date"):
            part = "day"  # as in arrival_year, arrival_month, arrival_date
        if part == "month" or (part and finder.profile(column).holds(Kind.WHOLE)):
            stem = " ".join(word for word in words_in(header) if word not in fillers)
            groups.setdefault(stem, {}).setdefault(part, column)
    return groups


def add_up_nights(finder: ColumnFinder) -> None:
    """Nights at the weekend and nights in the week are the nights of the stay."""
    columns = finder.best(finder.candidates("nights"))
    weekend = [mentions(finder.table.header[column], _WEEKEND) for column in columns]
    week = [hides(finder.table.header[column], _WEEK) for column in columns]
    if finder.is_open("nights") and sorted(weekend) == [False, True] and week[weekend.index(False)]:
        finder.found["nights"] = _joined(finder, columns, _sum)


def _joined(finder: ColumnFinder, columns: Sequence[int], join: Callable[..., str]) -> int:
    texts = (map(name_of, finder.table.columns[column]) for column in columns)
    return finder.make(list(map(cache(join), *texts)), columns)


def _time(*parts: str) -> str:
    """A year, a month and a day, or else parts that read as one when they stand in a row."""
    if len(parts) != 3 or not all(parts):
        return " ".join(parts).strip()
    year, month, day = map(folded, parts if len(parts[2]) < 4 else parts[::-1])
    year = f"20{year:0>2}" if len(year) <= 2 else year
    return f"{year}-{month:0>2}-{day:0>2}" if month.isdecimal() else f"{day} {month} {year}"


def _clock(hour: str, minute: str) -> str:
    return f"{folded(hour)}:{folded(minute):0>2}" if hour else minute


def _sum(*parts: str) -> str:
    filled = [part for part in parts if part]
    if filled and all(re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", part) for part in filled):
        return str(sum(map(Decimal, filled)))
    return " + ".join(filled)


def split_ranges(finder: ColumnFinder, has_length: bool) -> None:
    """Make a start and an end of a column of ranges, unless it is about something else."""
    has_end = "end" in finder.found or bool(finder.candidates("end"))
    has_start = any(role in finder.found or finder.candidates(role) for role in ("start", "date"))
    chosen = {finder.found[role] for role in ("start", "start_time") if role in finder.found}
    for column in [*chosen, *_range_candidates(finder, has_end or (has_length and has_start))]:
        cells, header = finder.profile(column), finder.table.header[column]
        named = column in chosen or mentions(header, f"{words.TIME} {words.START}")
        if not (named or cells.matches(_SURELY_TIMES)):
            continue
        # After a date, 09:00-05:00 may be a time and its offset.
        if cells.holds(*DATED) and (has_end or has_length or cells.matches(r"\dT\d|:\d\d:\d\d-")):
            continue
        if cells.mostly(lambda cell: isinstance(cell, str) and range_in(cell)):
            _make_edges(finder, column)


def _range_candidates(finder: ColumnFinder, ended: bool) -> list[int]:
    """Beside an end, a column must plainly be about the time, as "Arrival window" is not.

    In a timetable, that end is the term's, and the hours of its weekdays may have any name.
    """
    header = finder.table.header
    unused = [column for column in finder.unused() if not mentions(header[column], words.ASIDE)]
    if not ended:
        return unused
    plain = known(f"{words.TIME} {words.DAY} meeting class and pattern patterns")
    named = [
        column
        for column, name in enumerate(header)
        if name and plain.issuperset(words_in(name)) and column not in finder.found.values()
    ]
    ranges = [c for c in unused if finder.profile(c).matches(r"\d[:.h]\d\d\D{1,9}\d\d?[:.h]\d\d")]
    if not ranges or not may_be_timetable(finder):
        return named
    has_days = any(finder.profile(column).holds_weekdays for column in unused)
    weekly = [c for c in ranges if has_days or finder.profile(c).matches(r"^ *[^\W\d]")]
    return list(dict.fromkeys([*named, *weekly]))


def _make_edges(finder: ColumnFinder, column: int) -> None:
    texts = list(map(name_of, finder.table.columns[column]))
    # A cell that is no range stands for both, so that the error shows it.
    ranges = list(map(cache(lambda text: range_in(text) or Range(text, text)), texts))
    start, end = (finder.make([one[at] for one in ranges], [column]) for at in (0, 1))
    if any(one.days for one in ranges):
        finder.suggest("date", finder.make([one.days for one in ranges], [column]), USUAL)
    for first, last in (("start", "end"), ("start_time", "end_time")):
        if finder.found.get(first) == column:
            finder.found.update({first: start, last: end})
    finder.suggest("start", start, VAGUE)
    finder.suggest("end", end, VAGUE)


def join_weekday_flags(finder: ColumnFinder) -> None:
    """A column for each day of the week, with a mark on the days that count."""
    days = weekday_columns(finder.table.header[:200])
    if not days or not all(all(map(_is_mark, finder.profile(column).sample)) for column in days):
        return

    with_f = [days[column] for column in days if "f" in finder.profile(column).values]

    def is_on(mark: str) -> bool:
        if mark.casefold() == "f" and with_f == [NAMES.index("Friday")]:  # and not for false
            return True
        return yes_or_no(mark) if is_flag(mark) else True

    def pattern(*marks: str) -> str:
        return " ".join(NAMES[days[c]] for c, mark in zip(days, marks, strict=True) if is_on(mark))

    finder.suggest("date", _joined(finder, list(days), pattern), USUAL)


def weekday_columns(header: list[str]) -> dict[int, int]:
    """The longest run of five or more headers that each name another day, to that day."""
    names = list(map(_day_in, header))
    longest: dict[int, int] = {}
    for first in range(len(names) - 4):
        if names[first] and (read := weekday_reader(names[first : first + 5])):
            run = {column: read(names[column]) for column in range(first, len(names))[:7]}
            days = {column: its[0] for column, its in run.items() if its and len(its) == 1}
            if len(set(days.values())) == len(days) > max(len(longest), 4):
                longest = days
    return longest


def _day_in(name: str) -> str:
    """As the whole name, or as in ``MEET_MON_DAY``."""
    days = (word for word in words_in(name) if len(word) > 2 and weekday_named(word) is not None)
    return next(days, "") if words_in(name)[1:] else name if len(name) <= 12 else ""


def _is_mark(cell: Cell) -> bool:
    return is_flag(cell) or (name_of(cell).isalpha() and len(name_of(cell)) <= 3)
