"""What the order of two columns of times says, where their names say too little."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

from ...._base.messages import setting
from ....errors import InputError
from ...cells import folded, quoted
from ...columns import words
from ...columns.finder import ColumnFinder
from ...columns.profile import DATED, NUMERIC, Kind
from ...columns.vocabulary import LOOSE, mentions
from ...settings import Settings, column_setting
from .pairs import days_between, share_in_order, trial_pairs

_ENOUGH_ROWS = 8  # for a pattern in them to be more than chance
_SETTING_OUT = "out departure depart departs checkout salida partenza partida abfahrt vertrek"


def suggest_edges(finder: ColumnFinder, has_length: bool) -> None:
    """Two columns of times in a row, the second later, if one is named or they look like stays."""
    named = {role: {column for _, column in finder.candidates(role)} for role in ("start", "end")}
    has = {role: bool(named[role]) or not finder.is_open(role) for role in named}
    if finder.has_values_for_names() or (has["start"] and (has["end"] or has_length)):
        return
    # "Time" and its like suggest a start, and yet two such columns may be a start and an end.
    starts = {c for c in named["start"] if mentions(finder.table.header[c], words.START)}

    def is_named(first: int, last: int) -> bool:
        is_start = first in named["start"] and last not in named["start"]
        return is_start or last in named["end"] or (first in named["end"] and not has["start"])

    for kinds in ((Kind.CLOCK,), DATED):
        ordered = [pair for pair in _ordered_pairs(finder, kinds) if pair[1] not in starts]
        pairs = [pair for pair in ordered if is_named(*pair)]
        pairs = pairs or [pair for pair in ordered if _are_stays(finder, *pair)]
        if len(pairs) != 1:
            continue
        if pairs[0][1] in named["start"]:
            for column in named["start"] - starts - {pairs[0][0]}:
                finder.retire("start", column)
        for role, column in zip(named, pairs[0], strict=True):
            if column not in named[role]:
                finder.retire("end", column)
                finder.suggest(role, column, LOOSE)
                finder.warn_of_guess(role, column)


def take_unnamed_clocks(finder: ColumnFinder) -> None:
    """Beside two dates, two columns of hours count if there are weekdays, or the dates are one."""
    found, cells = finder.found, finder.profile
    if "end" not in found or not all(map(finder.is_open, ("start_time", "end_time"))):
        return
    if not cells(found["start"]).holds(Kind.DATE) or cells(found["start"]).has_hours:
        return
    if len(pairs := _ordered_pairs(finder, (Kind.CLOCK,))) != 1:
        return
    nights = list(days_between(finder, found["start"], found["end"]).values())
    if 2 * nights.count(0) > len(nights) or any(cells(c).holds_weekdays for c in finder.unused()):
        for role, column in zip(("start_time", "end_time"), pairs[0], strict=True):
            found[role] = column
            finder.warn_of_guess(role, column)


def outermost(finder: ColumnFinder, role: str, columns: list[int]) -> list[int]:
    """The start or end, if any, that is always some minutes beyond the others.

    A theatre is held from "Wheels in", and not from the "Start" of the operation.
    """

    def is_beyond(one: int, other: int) -> bool:
        pairs = trial_pairs(finder, *((one, other) if role == "start" else (other, one)))
        if len(pairs) < _ENOUGH_ROWS or share_in_order(pairs) < 0.95:
            return False
        gap = median(last - first for first, last in pairs)
        return isinstance(gap, timedelta) and gap <= timedelta(hours=2)

    ends = finder.best(finder.candidates("end"))
    if role == "start" and not (ends[1:] and outermost(finder, "end", ends)):
        return []
    return [one for one in columns if all(is_beyond(one, c) for c in columns if c != one)]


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
        if last - first <= 2 and share_in_order(trial_pairs(finder, first, last)) >= 0.8
    ]


def _are_stays(finder: ColumnFinder, first: int, last: int) -> bool:
    """They lie within a day, or another column counts their nights, or they are a few days apart.

    The day of booking and that of arrival would often be months apart.
    """
    sample = trial_pairs(finder, first, last)[0][0]
    nights = days_between(finder, first, last)
    days = sorted(nights.values())
    is_same_day = isinstance(sample, datetime) and 2 * days.count(0) > len(days)
    if is_same_day or not isinstance(sample, date):
        return True
    if len(set(days)) > 1 and any(_counts(finder, column, nights) for column in finder.unused()):
        return True
    alike = finder.profile(first).has_hours == finder.profile(last).has_hours
    is_brief = len(days) >= _ENOUGH_ROWS and median(days) <= 10 and days[len(days) * 9 // 10] <= 31
    return is_brief and alike and last == first + 1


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
    if len(pairs) >= 3 and share_in_order(pairs) >= 0.9:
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
    later = [c for c in timed if share_in_order(trial_pairs(finder, start, c)) > 0.5]
    in_digits = finder.profile(start).holds_clock_digits
    choices = [column_setting(role, finder.name(column)) for column in later[:6]]
    if finder.profile(start).holds(*NUMERIC) and not in_digits:
        return finder.missing(role, choices)
    hours = any(finder.profile(c).has_hours for c in (start, *timed)) or in_digits
    length = "the length of every booking, as in " + setting("duration", "90m" if hours else "1d")
    return finder.missing(role, [*(choices or [column_setting(role, "NAME")]), length])
