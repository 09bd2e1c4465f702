"""Which columns give the start and the end, each perhaps as a day and a time of day."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from itertools import pairwise

from ..._base.messages import setting
from ..._base.times import Time
from ...errors import InputError
from ..cells import Cell, letters, name_of, quoted
from ..columns import words
from ..columns.finder import Candidate, ColumnFinder
from ..columns.profile import DATED, NUMERIC, Kind, trial_notation, trial_time
from ..columns.vocabulary import EXACT, LENGTHS, LOOSE, mentions
from ..settings import Settings, column_setting
from ..times.weekdays import are_weekdays
from .parts import add_up_nights, join_parts, join_weekday_flags, split_ranges

_TRIAL_ROWS = 200


def take_times(finder: ColumnFinder, settings: Settings) -> None:
    join_parts(finder)
    has_length = settings.duration is not None or any(
        role in finder.found or finder.candidates(role) for role in LENGTHS
    )
    split_ranges(finder, has_length)
    _suggest_unnamed_edges(finder, has_length)
    clocks = {role: _take_edge(finder, role) for role in ("start", "end")}
    found = finder.found
    # An end column may be all empty, as when it holds formulas that were never computed.
    if not ("end" in found and finder.profile(found["end"])) and _take_length(finder, settings):
        found.pop("end", None)
    if "start" not in found and finder.take("date", _days_first(finder)):
        found["start"] = found.pop("date")
    elif "start" not in found:
        raise _missing(finder, "start")
    if not found.keys() & {"end", *LENGTHS} and settings.duration is None:
        raise _missing(finder, "end")
    if _holds_clocks(finder, found["start"]):
        _take_day(finder)
    elif finder.profile(found["start"]).mostly(_could_be_hour):
        finder.take(
            "date",
            [
                one
                for one in _days_first(finder)
                if one.rank != LOOSE and _names_days(finder, one.column)
            ],
        )
    _take_clocks(finder, clocks, settings)
    _swap_if_reversed(finder)
    if "start_time" in found or _holds_times(finder, found["start"]):
        _take_weekdays(finder)


def _take_edge(finder: ColumnFinder, role: str) -> list[Candidate]:
    """Take a start or an end, and return the columns that could hold its time of day."""
    candidates = finder.candidates(role)
    # An "Arrival time" may never have been filled in.
    filled = [one for one in candidates if one.rank == EXACT or finder.profile(one.column)]
    clocks = [one for one in filled if _holds_clocks(finder, one.column)]
    others = [one for one in filled or candidates if one not in clocks]
    if len(others) > 1 and not clocks:  # hours written as 930 or 9.30
        clocks = [
            one for one in others if letters(finder.table.header[one.column]).endswith("time")
        ]
        clocks = [one for one in clocks if not _holds_times(finder, one.column)]
        others = [one for one in others if one not in clocks]
    if any(finder.profile(one.column).holds(*DATED) for one in others):  # "Fines" is no end
        others = [
            o for o in others if o.rank == EXACT or not finder.profile(o.column).holds(*NUMERIC)
        ]
    if clocks and others and others[0].rank == LOOSE > clocks[0].rank and _has_named_day(finder):
        others = []  # "Date", "Start" and "End" say it all, whatever "Term start" holds
    if not finder.take(role, others or clocks) or _holds_times(finder, finder.found[role]):
        return []
    return [one for one in clocks if one.column != finder.found[role]]


def _has_named_day(finder: ColumnFinder) -> bool:
    return any(
        rank != LOOSE and finder.profile(c).holds(Kind.DATE)
        for rank, c in finder.candidates("date")
    )


def _take_length(finder: ColumnFinder, settings: Settings) -> bool:
    add_up_nights(finder)
    if finder.found.keys() & LENGTHS:
        return True
    named = {role: finder.candidates(role) for role in LENGTHS}
    if any(its and its[0].rank != LOOSE for its in named.values()) or settings.duration:
        named = {role: [one for one in its if one.rank != LOOSE] for role, its in named.items()}
    return any(finder.take(role, candidates) for role, candidates in named.items())


def _take_clocks(
    finder: ColumnFinder, clocks: dict[str, list[Candidate]], settings: Settings
) -> None:
    found = finder.found
    # An expected hour of arrival with none of departure leaves a stay counted in nights.
    timed_end = (
        clocks["end"]
        or found.keys() & {"end_time", "hours", "minutes", "duration"}
        or ("end" in found and _holds_times(finder, found["end"]))
        or (settings.duration is not None and not found.keys() & {"end", *LENGTHS})
    )
    if timed_end:
        finder.take("start_time", clocks["start"])
    if "start_time" in found or _holds_times(finder, found["start"]):
        finder.take("end_time", clocks["end"])


def _take_day(finder: ColumnFinder) -> None:
    """Times of day are on the days that any column gives, or all rows would meet on one day."""
    join_weekday_flags(finder)
    if finder.take("date", _days_first(finder)) or not finder.is_open("date"):
        return
    header = finder.table.header
    days = [
        column
        for column in finder.unused()
        if _holds_days(finder, column) and not mentions(header[column], words.ASIDE)
    ]
    dates = [column for column in days if finder.profile(column).holds(*DATED)]
    if len(dates or days) > 1:
        raise finder.undecided("date", dates or days, column_setting("date", None))
    if days:
        finder.found["date"] = (dates or days)[0]


def _days_first(finder: ColumnFinder) -> list[Candidate]:
    """The candidates for the date: those with dates, else those with weekdays, else all."""
    named = finder.candidates("date")
    dates = [one for one in named if finder.profile(one.column).holds(*DATED)]
    weekdays = [one for one in named if are_weekdays(finder.profile(one.column).sample)]
    if dates and weekdays and dates[0].rank == LOOSE > weekdays[0].rank:
        agree = len(finder.profile(dates[0].column).values) >= len(
            finder.profile(weekdays[0].column).values
        )
        return dates if agree else weekdays
    return dates or weekdays or named


def _take_weekdays(finder: ColumnFinder) -> None:
    """The days on which a course meets, between its first and last date."""
    found = finder.found
    if not finder.is_open("weekdays") or not {"start_time", "end"} <= found.keys():
        return
    pairs = _trial_pairs(finder, found["start"], found["end"])
    dated = [
        (start, end) for start, end in pairs if isinstance(start, date) and type(start) is type(end)
    ]
    if 2 * sum(end - start >= timedelta(days=6) for start, end in dated) <= len(dated):
        return
    join_weekday_flags(finder)
    named = {column for _, column in finder.candidates("date")}
    for column in sorted({*finder.unused(), *named}):
        cells = finder.profile(column)
        about_an_edge = mentions(finder.table.header[column], f"{words.START} {words.END}")
        if (
            not about_an_edge
            and (column in named or cells.matches(r"\w\w"))
            and are_weekdays(cells.sample)
        ):
            found["weekdays"] = column
            return


def _suggest_unnamed_edges(finder: ColumnFinder, has_length: bool) -> None:
    """Two columns of times in a row, the second never earlier, where more than that points to them.

    More is: the name of one of them, times of day, or a count of the nights between them.
    """
    named = {role: {c for _, c in finder.candidates(role)} for role in ("start", "end")}
    has = {role: bool(named[role]) or not finder.is_open(role) for role in named}
    if not finder.has_header() or (has["start"] and (has["end"] or has_length)):
        return
    for kinds in ((Kind.CLOCK,), DATED):
        pairs = [
            (first, last)
            for first, last in _ordered_pairs(finder, kinds)
            if last not in named["start"]
            and (
                first in named["start"]
                or last in named["end"]
                or _is_timed_stay(finder, first, last)
            )
        ]
        if len(pairs) == 1:
            for role, column in zip(("start", "end"), pairs[0], strict=True):
                if column not in named[role]:
                    finder.retire("end", column)
                    finder.suggest(role, column, LOOSE)
                    finder.table.warnings.append(
                        f"{quoted(finder.table.header[column])} is taken as the {role}, "
                        "going by its cells"
                    )


def _ordered_pairs(finder: ColumnFinder, kinds: tuple[Kind, ...]) -> list[tuple[int, int]]:
    header = finder.table.header
    columns = [
        column
        for column in finder.unused()
        if finder.profile(column).holds(*kinds) and not mentions(header[column], words.ASIDE)
    ]
    return [
        (first, last)
        for first, last in pairwise(columns)
        if last - first <= 2 and _share_in_order(_trial_pairs(finder, first, last)) >= 0.8
    ]


def _is_timed_stay(finder: ColumnFinder, first: int, last: int) -> bool:
    pairs = _trial_pairs(finder, first, last)
    if not isinstance(pairs[0][0], date):
        return True
    days = [(end - start).days for start, end in pairs if type(start) is type(end)]
    if isinstance(pairs[0][0], datetime) and not any(days):
        return True
    counts = (finder.table.columns[column][: len(days)] for column in finder.unused())
    return len(set(days)) > 1 and list(map(str, days)) in (list(map(name_of, c)) for c in counts)


def _trial_pairs(finder: ColumnFinder, first: int, last: int) -> list[tuple[Time, Time]]:
    """The times in the top rows of two columns, with day and month in the order that fits best."""
    columns = [finder.table.columns[column][:_TRIAL_ROWS] for column in (first, last)]
    readings = []
    for notation in (trial_notation(True), trial_notation(False)):
        times = ([trial_time(cell, notation) for cell in cells] for cells in columns)
        readings.append([pair for pair in zip(*times, strict=True) if None not in pair])
    return max(readings, key=lambda pairs: (len(pairs), _share_in_order(pairs)))


def _share_in_order(pairs: list[tuple[Time, Time]]) -> float:
    try:
        return sum(start < end for start, end in pairs) / max(len(pairs), 1)
    except TypeError:  # times of different kinds
        return 0


def _swap_if_reversed(finder: ColumnFinder) -> None:
    """A trip runs from its departure to its arrival, and a loan from checkout to checkin."""
    found, header = finder.found, finder.table.header
    if "end" not in found or finder.chosen.keys() & {"start", "end"}:
        return
    if not mentions(
        header[found["end"]], "departure depart departs checkout salida partenza partida"
    ):
        return
    pairs = _trial_pairs(finder, found["end"], found["start"])
    clocks = "start_time" in found and "end_time" in found
    if clocks and all(first == last for first, last in pairs):
        pairs = _trial_pairs(finder, found["end_time"], found["start_time"])
    if len(pairs) >= 3 and _share_in_order(pairs) >= 0.9:
        for first, last in (("start", "end"), ("start_time", "end_time"))[: 1 + clocks]:
            found[first], found[last] = found[last], found[first]
        finder.table.warnings.append(
            f"{quoted(header[found['start']])} comes before {quoted(header[found['end']])}, "
            "so it is taken as the start"
        )


def _missing(finder: ColumnFinder, role: str) -> InputError:
    """Offer the columns whose cells could be the start or the end."""
    if role == "start" and "end" not in finder.found:
        pairs = _ordered_pairs(finder, DATED)
        both = [{"start": finder.name(first), "end": finder.name(last)} for first, last in pairs]
        if both:
            return finder.missing(role, [setting("columns", choice) for choice in both])
    timed = [c for c in finder.unused() if finder.profile(c).holds(*DATED, Kind.CLOCK)]
    if role == "start":
        return finder.missing(role, [column_setting(role, finder.name(c)) for c in timed[:6]])
    start = finder.found["start"]
    later = [c for c in timed if _share_in_order(_trial_pairs(finder, start, c)) > 0.5]
    choices = [column_setting(role, finder.name(column)) for column in later[:6]]
    if finder.profile(start).holds(*NUMERIC):
        return finder.missing(role, choices)
    hours = _holds_times(finder, start) or any(_holds_clocks(finder, c) for c in timed)
    length = "the length of every booking, as in " + setting("duration", "90m" if hours else "1d")
    return finder.missing(role, [*(choices or [column_setting(role, "NAME")]), length])


def _holds_clocks(finder: ColumnFinder, column: int) -> bool:
    return finder.profile(column).holds(Kind.CLOCK)


def _holds_times(finder: ColumnFinder, column: int) -> bool:
    """Whether the cells have a time of day, with or without a date."""
    return _holds_clocks(finder, column) or finder.profile(column).matches(r"\d:\d\d(?<!00:00)")


def _holds_days(finder: ColumnFinder, column: int) -> bool:
    """Single letters are no evidence: M and F may be sexes."""
    cells = finder.profile(column)
    return cells.holds(Kind.DATE) or (
        any(len(value) > 1 for value in cells.values)
        and cells.share(lambda cell: are_weekdays([cell])) > 0.8
        and are_weekdays(cells.sample)
    )


def _names_days(finder: ColumnFinder, column: int) -> bool:
    """Beside numbers, a column "Days" of more numbers is a length."""
    return finder.rank("days", column) is None or not finder.profile(column).holds(*NUMERIC)


def _could_be_hour(cell: Cell) -> bool:
    """Beside a date, 9, 930 and 9.30 are times of day."""
    return bool(re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d|[.,]\d+)?", name_of(cell)))
