"""Rows of a weekly timetable that never meet, as they run in different weeks or terms."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date
from typing import Any, TypeAlias

from ...cells import Cell, folded, letters, means_nothing, name_of, quoted
from ...columns import words
from ...columns.names import known
from ...columns.profile import Profile, trial_notation, trial_time
from ...columns.vocabulary import mentions
from ...settings import column_setting, either
from ...times.ranges import split_range
from ..worktable import Worktable

_WEEKS = "weeks wochen semaines semanas settimane weken veckor uker uger tygodnie týdny недели"
_WEEK = "week woche kw semaine semana settimana"
_TERM = "term semester semestre quarter trimester trimestre session"
_SEASONS = r"(?i)fall|autumn|spring|summer|winter|sommer|wise|sose|(?:19|20)\d\d"
_ALWAYS = "all both every every-week weekly full-year year alle wöchentlich"
_YEAR = range(1, 54)
_ALTERNATE = {"odd": _YEAR[::2], "ungerade": _YEAR[::2], "even": _YEAR[1::2], "gerade": _YEAR[1::2]}

Span: TypeAlias = frozenset[Any]  # numbers of weeks, ordinals of days, or the one name of a term


def take_term(work: Worktable) -> None:
    """A "Semester" of 1, 3 and 5 may be that of the students, and is left for a question."""
    finder = work.finder
    for column in finder.unused() if finder.is_open("term") else ():
        header, cells = work.table.header[column], finder.profile(column)
        if len(cells.values) > 1 and _says_when(header, cells):
            work.found["term"] = column
            return


def _says_when(header: str, cells: Profile) -> bool:
    if mentions(header, _WEEKS):  # a single number would be how many
        return cells.mostly(_weeks_in) and any(not value.isdecimal() for value in cells.values)
    if mentions(header, _TERM):
        return cells.matches(_SEASONS) and not mentions(header, "part")
    if not mentions(header, words.ASIDE) and cells.mostly(_days_in):
        return True
    return letters(header) in known(_WEEK) and not cells.matches(r"\S{12}")


def question_terms(work: Worktable) -> None:
    """For a weekly timetable whose clashes vanish if a term is heeded."""
    if not work.finder.is_open("term") or not work.is_weekly or "lane" not in work.found:
        return
    lane = work.found["lane"]
    for column in work.finder.unused():
        name, are_weeks = work.finder.name(column), are_lists_of_weeks(work.finder.profile(column))
        if are_weeks or mentions(name, f"{_TERM} {_WEEK} {_WEEKS}"):
            left, clashing = (work.clashing(work.keys(*its)) for its in ((column, lane), (lane,)))
            if (left if are_weeks else 5 * left) < clashing:
                raise work.table.doubt(
                    f": rows that clash differ in {quoted(name)}. Do they run at different times "
                    "of the year? Give "
                    + either(column_setting("term", name), column_setting("term", None)),
                    column,
                )


def are_lists_of_weeks(cells: Profile) -> bool:
    """As 1-6 and 1,3,5 are in any language, but not the price 12,50."""
    return cells.mostly(lambda cell: 3 <= len(_weeks_in(cell)) <= 30)


def periods_of(cells: list[Cell]) -> list[list[str]]:
    """The names of the periods in which each row runs. Weeks with the same rows are one period.

    >>> periods_of(["1-6", "4-9", ""])
    [['week 1', 'week 4'], ['week 4', 'week 7'], ['week 1', 'week 4', 'week 7']]
    """
    texts = list(map(name_of, cells))
    stated = [text for text in dict.fromkeys(texts) if not _is_always(text)]
    spans, name = _spans_of(stated)
    firsts: dict[tuple[bool, ...], Any] = {}
    for unit in sorted(frozenset().union(*spans.values())):
        firsts.setdefault(tuple(unit in span for span in spans.values()), unit)
    own = {text: [name(u) for u in firsts.values() if u in span] for text, span in spans.items()}
    always = list(map(name, firsts.values()))
    return [own.get(text, always) for text in texts]


def _spans_of(texts: list[str]) -> tuple[dict[str, Span], Callable[[Any], str]]:
    """What each text covers, and how to name a period by the first thing in it."""
    if all((weeks := {text: _weeks_in(text) for text in texts}).values()):
        return weeks, "week {}".format
    if all((days := {text: _days_in(text) for text in texts}).values()):
        return days, lambda day: f"the weeks from {date.fromordinal(day):%m-%d}"
    labels = {text: frozenset([folded(text)]) for text in texts}
    return labels, lambda label: re.sub("[:;]", " ", label).title()


def _is_always(text: str) -> bool:
    return means_nothing(text) or letters(text) in known(_ALWAYS)


def _weeks_in(cell: Cell) -> Span:
    text = re.sub(r"\b(?:weeks?|wks?|kw)\.? ?", "", folded(cell)).strip()
    if text in _ALTERNATE:
        return frozenset(_ALTERNATE[text])
    if not re.fullmatch(r"\d\d?(?: ?- ?\d\d?)?(?:[,; ]+\d\d?(?: ?- ?\d\d?)?)*", text[:200]):
        return frozenset()
    weeks: set[int] = set()
    for first, last in re.findall(r"(\d\d?)(?: ?- ?(\d\d?))?", text[:200]):
        a, b = int(first), int(last or first)
        weeks.update(range(a, b + 1) if a <= b else [*range(a, _YEAR.stop), *range(1, b + 1)])
    return frozenset(weeks)


def _days_in(cell: Cell) -> Span:
    """The days of a range of dates, even without a year: 08/26-12/13, or 26-AUG 13-DEC."""
    text = re.sub(r"^(\d\d?/\d\d?) ?- ?(\d\d?/\d\d?)$", r"\1/2000 - \2/2000", name_of(cell))
    text = re.sub(r"^(\d\d?-\w{3}) (?:- )?(\d\d?-\w{3})$", r"\1-2000 - \2-2000", text)
    notations = trial_notation(False), trial_notation(True)
    found = split_range(text, lambda half: trial_time(half, *notations))
    if found is None:
        return frozenset()
    for notation in notations:
        first, last = trial_time(found.start, notation), trial_time(found.end, notation)
        if isinstance(first, date) and isinstance(last, date):
            days = range(first.toordinal(), last.toordinal() + 1)
            if 0 < len(days) < 400:
                return frozenset(days)
    return frozenset()
