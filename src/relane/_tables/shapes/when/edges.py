"""Which columns give the start and the end, each perhaps as a day and a time of day."""

from __future__ import annotations

import re
from statistics import mode

from ...._base.messages import listed
from ...cells import Cell, is_blank, letters, name_of, quoted
from ...columns.finder import Candidate, ColumnFinder
from ...columns.profile import DATED, NUMERIC, Kind
from ...columns.vocabulary import EXACT, LENGTHS, LOOSE, USUAL, words_in
from ...settings import Settings
from ...table import Rows
from .date_order import find_order_of_dates
from .days import (
    best_days,
    drop_dummy_date,
    lift_day_headings,
    prefer_dates,
    take_day,
    take_day_of_hours,
    take_weekdays,
)
from .pairs import are_near, days_between
from .parts import add_up_nights, join_parts, split_ranges
from .patterns import spread_patterns
from .slots import take_time_of_day
from .unnamed_edges import (
    missing_edge,
    outermost,
    suggest_edges,
    swap_if_reversed,
    take_unnamed_clocks,
)

_OTHER_EDGE = {"start": "end", "end": "start"}
_COUNTED_ROWS = 1000


def take_times(finder: ColumnFinder, settings: Settings) -> None:
    found = finder.found
    lift_day_headings(finder)
    spread_patterns(finder)
    join_parts(finder)
    lengths = (role in found or finder.candidates(role) for role in LENGTHS)
    has_length = settings.duration is not None or any(lengths)
    split_ranges(finder, has_length)
    suggest_edges(finder, has_length)
    clocks = {role: _take_edge(finder, role) for role in ("start", "end")}
    if not _has_firm_end(finder) and _take_length(finder, settings):
        found.pop("end", None)
    if "start" not in found:
        if not finder.take("date", best_days(finder)):
            raise missing_edge(finder, "start")
        if not take_time_of_day(finder, settings):
            found["start"] = found.pop("date")
    if not found.keys() & {"end", *LENGTHS} and settings.duration is None:
        raise missing_edge(finder, "end")
    drop_dummy_date(finder)
    if finder.profile(found["start"]).holds(Kind.CLOCK):
        take_day(finder)
    elif finder.profile(found["start"]).mostly(_could_be_hour):
        take_day_of_hours(finder)
    prefer_dates(finder)
    _take_clocks(finder, clocks, settings)
    take_unnamed_clocks(finder)
    swap_if_reversed(finder)
    take_weekdays(finder)
    _drop_patchy_clocks(finder)
    find_order_of_dates(finder)


def _has_firm_end(finder: ColumnFinder) -> bool:
    """An end may be all formulas that were never computed, or "Return flight" beside "Nights"."""
    found = finder.found
    if "end" not in found or not finder.profile(found["end"]):
        return False
    is_weak = "end" not in finder.chosen and finder.rank("end", found["end"]) == LOOSE
    is_start_firm = "start" in found and finder.rank("start", found["start"]) in (EXACT, USUAL)
    has_nights = any(rank != LOOSE for rank, _ in finder.candidates("nights"))
    return not (is_weak and is_start_firm and has_nights)


def _take_edge(finder: ColumnFinder, role: str) -> list[Candidate]:
    """Take a start or an end, and return the columns that could hold its time of day."""
    candidates, cells = finder.candidates(role), finder.profile
    # An "Arrival time" may never have been filled in.
    filled = [one for one in candidates if one.rank == EXACT or cells(one.column)]
    for seldom in [one for one in filled if _is_seldom_logged(finder, one, filled)]:
        name = quoted(finder.table.header[seldom.column])
        finder.table.notes.append(f"Many rows lack {name}, so it is not the {role}.")
        filled.remove(seldom)
    clocks = [one for one in filled if cells(one.column).holds(Kind.CLOCK)]
    others = [one for one in filled or candidates if one not in clocks]
    if len(others) > 1 and not clocks:
        clocks = [one for one in others if _is_clock_in_digits(finder, one.column)]
        others = [one for one in others if one not in clocks]
    if any(cells(one.column).holds(*DATED) for one in others):  # so "Fines" is no end
        others = [one for one in others if one.rank == EXACT or cells(one.column).holds(*DATED)]
    if clocks and others and _hours_say_it_all(finder, role, clocks[0], others[0]):
        others = []
    others = _of_one_grain(finder, role, others)
    if (
        not finder.take(role, _of_one_pair(finder, role, others or clocks))
        or cells(finder.found[role]).has_hours
    ):
        return []
    return [one for one in clocks if one.column != finder.found[role]]


def _hours_say_it_all(finder: ColumnFinder, role: str, clock: Candidate, other: Candidate) -> bool:
    """Whether the edge is a time of day alone, as "Start" is beside "Date" and "Term start"."""
    cells = finder.profile(other.column)
    is_number = other.rank != EXACT and cells.holds(*NUMERIC)
    if (other.rank == LOOSE > clock.rank or is_number) and _has_named_date(finder):
        return True
    if other.rank <= max(clock.rank, USUAL) or not finder.profile(clock.column).holds(Kind.CLOCK):
        return False
    # A vaguely named date, such as "Valid to", counts only as one of a pair.
    partners = _columns_of(finder, _OTHER_EDGE[role])
    return cells.has_hours or not any(finder.profile(c).holds(Kind.DATE) for c in partners)


def _columns_of(finder: ColumnFinder, role: str) -> list[int]:
    return [finder.found[role]] if role in finder.found else [c for _, c in finder.candidates(role)]


def _is_seldom_logged(finder: ColumnFinder, one: Candidate, candidates: list[Candidate]) -> bool:
    """Only those who have come have a time of "Arrived", and it is near their planned one."""
    if one.rank == EXACT or not finder.profile(one.column).has_hours:
        return False
    return any(
        _is_far_emptier(finder, one.column, other.column)
        and are_near(finder, one.column, other.column)
        for other in candidates
    )


def _is_far_emptier(finder: ColumnFinder, column: int, other: int) -> bool:
    """By more than a quarter of the first rows."""
    margin = min(len(finder.table), _COUNTED_ROWS) / 4
    return _blanks(finder, column) > _blanks(finder, other) + margin


def _blanks(finder: ColumnFinder, column: int) -> int:
    return sum(map(is_blank, finder.table.columns[column][:_COUNTED_ROWS]))


def _of_one_grain(finder: ColumnFinder, role: str, candidates: list[Candidate]) -> list[Candidate]:
    """Of "start_date" and "start_datetime", the second, unless the other edge has only a date."""
    best = finder.best(candidates)
    timed = [column for column in best if finder.profile(column).has_hours]
    pairs = [
        (dated, other)
        for dated in best
        for other in timed
        if dated not in timed and mode([*days_between(finder, dated, other).values(), None]) == 0
    ]
    partners = finder.likeliest(_OTHER_EDGE[role])
    by_hours = not partners or any(finder.profile(column).has_hours for column in partners)
    dropped = {dated if by_hours else other for dated, other in pairs}
    return [one for one in candidates if one.column not in dropped]


def _of_one_pair(finder: ColumnFinder, role: str, candidates: list[Candidate]) -> list[Candidate]:
    """Of two pairs of times: the start that all rows have, or the outer, and the end like it."""
    best, table = finder.best(candidates), finder.table
    if len(best) < 2 or not finder.is_open(role) or (role == "end" and "start" not in finder.found):
        return candidates
    if role == "start":
        fullest = min(best, key=lambda column: _blanks(finder, column))
        kept = [column for column in best if not _is_far_emptier(finder, column, fullest)]
    else:
        own = set(words_in(table.header[finder.found["start"]]))
        shared = {c: len(own.intersection(words_in(table.header[c]))) for c in best}
        has_twin = bool(finder.candidates("start"))
        kept = [c for c in best if not has_twin or shared[c] == max(shared.values())]
    if len(kept) > 1 and not (kept := outermost(finder, role, kept)):
        return candidates
    taken, *others = (quoted(table.header[c]) for c in dict.fromkeys([*kept, *best]))
    table.notes.append(f"The {role} is {taken}, and not {listed(others, joint='or')}.")
    return [one for one in candidates if one.column in kept]


def _is_clock_in_digits(finder: ColumnFinder, column: int) -> bool:
    """As 930 or 9.30 under "Start time"."""
    named = letters(finder.table.header[column]).endswith(("time", "zeit", "tijd"))
    return named and not finder.profile(column).holds(*DATED)


def _could_be_hour(cell: Cell) -> bool:
    """Beside a date, 9, 930 and 9.30 are times of day."""
    return bool(re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d|[.,]\d+)?", name_of(cell)))


def _has_named_date(finder: ColumnFinder) -> bool:
    named = (column for rank, column in finder.candidates("date") if rank != LOOSE)
    return any(finder.profile(column).holds(Kind.DATE) for column in named)


def _take_length(finder: ColumnFinder, settings: Settings) -> bool:
    add_up_nights(finder)
    if finder.found.keys() & LENGTHS:
        return True
    named = {role: finder.candidates(role) for role in LENGTHS}
    if settings.duration or any(its and its[0].rank != LOOSE for its in named.values()):
        named = {role: [one for one in its if one.rank != LOOSE] for role, its in named.items()}
    return any(finder.take(role, candidates) for role, candidates in named.items())


def _take_clocks(
    finder: ColumnFinder, clocks: dict[str, list[Candidate]], settings: Settings
) -> None:
    found = finder.found
    # An expected hour of arrival with none of departure leaves a stay counted in nights.
    if (
        clocks["end"]
        or found.keys() & {"end_time", "hours", "minutes", "duration"}
        or ("end" in found and finder.profile(found["end"]).has_hours)
        or (settings.duration is not None and not found.keys() & {"end", *LENGTHS})
    ):
        finder.take("start_time", clocks["start"])
    if "start_time" in found or finder.profile(found["start"]).has_hours:
        finder.take("end_time", clocks["end"])


def _drop_patchy_clocks(finder: ColumnFinder) -> None:
    """Where only some overnight guests have said when they come and go, the dates count."""
    found, roles = finder.found, ("start_time", "end_time")
    if (
        not found.keys() >= {"end", *roles}
        or finder.chosen.keys() & {*roles}
        or "weekdays" in found
    ):
        return
    rows = Rows(finder.table, range(len(finder.table)))
    lacking = {row for role in roles for row in rows.blanks(found[role])}
    if not lacking or lacking <= set(rows.blanks(found["start"])):
        return
    nights = list(days_between(finder, found["start"], found["end"]).values())
    if 10 * nights.count(0) < len(nights):
        first, last = (quoted(finder.table.header[found.pop(role)]) for role in roles)
        finder.table.notes.append(f"Only some rows have {first} and {last}, so the dates count.")
