"""What the order of two columns of times says, where their names say too little."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise

from ..._base.messages import setting
from ..._base.times import Time
from ...errors import InputError
from ..cells import folded, quoted
from ..columns import words
from ..columns.finder import ColumnFinder
from ..columns.profile import DATED, NUMERIC, Kind, trial_notation, trial_time
from ..columns.vocabulary import LOOSE, mentions
from ..settings import Settings, column_setting

_TRIAL_ROWS = 200
_SETTING_OUT = "departure depart departs checkout salida partenza partida abfahrt vertrek"


def trial_pairs(finder: ColumnFinder, first: int, last: int) -> list[tuple[Time, Time]]:
    """The times in the top rows of two columns, with day and month in the order that fits best."""
    return list(_pairs_by_row(finder, first, last).values())


def _pairs_by_row(finder: ColumnFinder, first: int, last: int) -> dict[int, tuple[Time, Time]]:
    columns = [finder.table.columns[column][:_TRIAL_ROWS] for column in (first, last)]
    readings = []
    for notation in (trial_notation(True), trial_notation(False)):
        starts, ends = ([trial_time(cell, notation) for cell in cells] for cells in columns)
        pairs = enumerate(zip(starts, ends, strict=True))
        readings.append({row: pair for row, pair in pairs if None not in pair})
    return max(readings, key=lambda pairs: (len(pairs), _share_in_order([*pairs.values()])))


def _share_in_order(pairs: list[tuple[Time, Time]]) -> float:
    try:
        return sum(1 for start, end in pairs if start < end) / max(len(pairs), 1)
    except TypeError:  # times of different kinds
        return 0


def suggest_edges(finder: ColumnFinder, has_length: bool) -> None:
    """Two columns of times in a row, the second mostly later, where more than that points to them.

    More is the name of one of them, times within a day, or a count of the nights between them.
    """
    named = {role: {column for _, column in finder.candidates(role)} for role in ("start", "end")}
    has = {role: bool(named[role]) or not finder.is_open(role) for role in named}
    if not finder.has_header() or (has["start"] and (has["end"] or has_length)):
        return
    for kinds in ((Kind.CLOCK,), DATED):
        pairs = [
            (first, last)
            for first, last in _ordered_pairs(finder, kinds)
            if last not in named["start"]
            and (first in named["start"] or last in named["end"] or _are_stays(finder, first, last))
        ]
        for role, column in zip(named, pairs[0], strict=True) if len(pairs) == 1 else ():
            if column not in named[role]:
                finder.retire("end", column)
                finder.suggest(role, column, LOOSE)
                finder.guessed.add(column)
                header = quoted(finder.table.header[column])
                finder.table.warnings.append(f"{header} is taken as the {role}, going by its cells")


def _ordered_pairs(finder: ColumnFinder, kinds: tuple[Kind, ...]) -> list[tuple[int, int]]:
    columns = [
        column
        for column in finder.unused()
        if finder.profile(column).holds(*kinds)
        and not mentions(finder.table.header[column], words.ASIDE)
    ]
    return [
        (first, last)
        for first, last in pairwise(columns)
        if last - first <= 2 and _share_in_order(trial_pairs(finder, first, last)) >= 0.8
    ]


def _are_stays(finder: ColumnFinder, first: int, last: int) -> bool:
    sample = trial_pairs(finder, first, last)[0][0]
    nights = days_between(finder, first, last)
    if not isinstance(sample, date) or (isinstance(sample, datetime) and not any(nights.values())):
        return True
    varied = len(set(nights.values())) > 1
    return varied and any(_counts(finder, column, nights) for column in finder.unused())


def days_between(finder: ColumnFinder, first: int, last: int) -> dict[int, int]:
    pairs = _pairs_by_row(finder, first, last).items()
    dated = ((row, its) for row, its in pairs if all(isinstance(time, date) for time in its))
    return {row: end.toordinal() - start.toordinal() for row, (start, end) in dated}


def _counts(finder: ColumnFinder, column: int, days: dict[int, int], more: int = 0) -> bool:
    """Whether each cell of the column is that row's days, and ``more``."""
    cells = finder.table.columns[column]
    return bool(days) and all(folded(cells[row]) == str(n + more) for row, n in days.items())


def with_last_days(finder: ColumnFinder, settings: Settings) -> Settings:
    """The settings, with ``end_inclusive`` if a header or a count of nights calls for it."""
    found, table = finder.found, finder.table
    if settings.end_inclusive or "end" not in found or "weekdays" in found or "end_time" in found:
        return settings
    if not finder.profile(found["end"]).holds(Kind.DATE) or finder.profile(found["end"]).has_hours:
        return settings
    end = table.header[found["end"]]
    counts = {role: [c for _, c in finder.candidates(role)] for role in ("nights", "days")}
    days = days_between(finder, found["start"], found["end"]) if any(counts.values()) else {}
    one_more = {r: any(_counts(finder, c, days, more=1) for c in counts[r]) for r in counts}
    if mentions(end, words.LAST_DAY) or (one_more["nights"] and len(days) > 1):
        table.notes.append(f"The day in {quoted(end)} is taken to be held too.")
        return replace(settings, end_inclusive=True)
    if one_more["days"] and not counts["nights"]:
        advice = ". If it is held too, give " + setting("end_inclusive", True)
        table.warnings.append(f"the count of days includes the day in {quoted(end)}" + advice)
    return settings


def swap_if_reversed(finder: ColumnFinder) -> None:
    """A trip runs from its departure to its arrival, and a loan from checkout to checkin."""
    found, header = finder.found, finder.table.header
    if "end" not in found or finder.chosen.keys() & {"start", "end"}:
        return
    if not mentions(header[found["end"]], _SETTING_OUT):
        return
    pairs = trial_pairs(finder, found["end"], found["start"])
    clocks = "start_time" in found and "end_time" in found
    if clocks and all(first == last for first, last in pairs):
        pairs = trial_pairs(finder, found["end_time"], found["start_time"])
    if len(pairs) >= 3 and _share_in_order(pairs) >= 0.9:
        for first, last in (("start", "end"), ("start_time", "end_time"))[: 1 + clocks]:
            found[first], found[last] = found[last], found[first]
        start, end = (quoted(header[found[role]]) for role in ("start", "end"))
        finder.table.warnings.append(f"{start} comes before {end}, so it is taken as the start")


def missing_edge(finder: ColumnFinder, role: str) -> InputError:
    """The error offers the columns whose cells could be the start or the end."""
    if role == "start" and "end" not in finder.found and (pairs := _ordered_pairs(finder, DATED)):
        both = ({"start": finder.name(first), "end": finder.name(last)} for first, last in pairs)
        return finder.missing(role, [setting("columns", choice) for choice in both])
    timed = [c for c in finder.unused() if finder.profile(c).holds(*DATED, Kind.CLOCK)]
    if role == "start":
        return finder.missing(role, [column_setting(role, finder.name(c)) for c in timed[:6]])
    start = finder.found["start"]
    later = [c for c in timed if _share_in_order(trial_pairs(finder, start, c)) > 0.5]
    choices = [column_setting(role, finder.name(column)) for column in later[:6]]
    if finder.profile(start).holds(*NUMERIC):
        return finder.missing(role, choices)
    hours = any(finder.profile(column).has_hours for column in (start, *timed))
    length = "the length of every booking, as in " + setting("duration", "90m" if hours else "1d")
    return finder.missing(role, [*(choices or [column_setting(role, "NAME")]), length])
