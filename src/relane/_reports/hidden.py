"""Hidden stays in words, and their count for ``check``."""

from __future__ import annotations

from datetime import timedelta
from typing import NamedTuple

from .._base.messages import Message, counted
from .._base.times import DATES, NUMBERS, Duration, Time
from .._engine.limits import Limits
from .._house.problem import Problem
from .._house.selling.hidden import Stays, count_of, hidden_in
from .._house.survey import Survey
from .._tables.cells import text_of
from .._tables.ledger import Ledger
from .._tables.questions import scale_of

# Beyond these, the count would be the slowest part of a check.
_MOST_BOOKINGS = 50_000
_MOST_STEPS = 20_000  # unless a step was asked for
_MOST_SECONDS = 2.0
# Reasons for having no count that the rest of the report shows already.
_EVIDENT = _REPEATS, _UNPLACED, _CLASHING = (
    "the timetable repeats",
    "some bookings have yet to be placed",
    "some bookings have to move first",
)


class HiddenCount(NamedTuple):
    stays: int | None
    note: str | None = None  # why there is no count, or why it may be too low
    example: str = ""


def hidden_count(
    ledger: Ledger, problem: Problem, survey: Survey, longest: Duration, step: Duration
) -> HiddenCount:
    """Only a ``longest`` or ``step`` that was given and does not suit is an error."""
    if obstacle := _obstacle(problem, survey):
        return HiddenCount(None, obstacle)
    limits = Limits.for_call(_MOST_SECONDS, deadline=_MOST_SECONDS)
    try:
        scale, zone = scale_of(ledger, longest, step), ledger.time_style.zone
        scale = scale._replace(most_steps=_MOST_STEPS) if step is None else scale
        stays, proved = hidden_in(problem, survey.wings, scale, limits, zone)
    except (ValueError, OverflowError) as error:
        if step is not None or longest is not None:
            raise
        return HiddenCount(None, str(error))
    note = None if proved else "there may be more, as the count was cut short"
    return HiddenCount(count_of(stays), note, among_them(ledger, stays))


def hidden_lines(ledger: Ledger, count: HiddenCount) -> list[str]:
    if count.note in _EVIDENT or not ledger.bookings:
        return []
    if count.stays is None:
        return [Message("Hidden stays were not counted: ", count.note or "", ".")]
    doubt = f"; {count.note}" if count.note else ""
    if not count.stays:
        return [f"No stay is hidden{doubt}."]
    return [
        f"{counted(count.stays, 'stay')} would fit with moves, but no {ledger.noun} is free "
        f"throughout{count.example}{doubt}. Tidying can uncover such hidden stays."
    ]


def among_them(ledger: Ledger, stays: Stays) -> str:
    """As in ``, among them 7 nights from 3 August 2027``: the longest, and of those the first."""
    style = ledger.time_style
    listed = [(pool, start, end) for pool, some in stays.items() for start, end in some]
    if not listed:
        return ""
    pool, start, end = min(listed, key=lambda stay: (stay[1] - stay[2], stay[1]))
    if style.clock is NUMBERS and not style.clock_times:
        stay = style.stay(start, end)
    else:
        stay = f"{_length(ledger, start, end)} from {style.show(start)}"
    of_pool = "" if pool is None else f" in pool {text_of(pool)}"
    return f"{', among them' if listed[1:] else ':'} {stay}{of_pool}"


def _length(ledger: Ledger, start: Time, end: Time) -> str:
    if ledger.time_style.clock is DATES:
        return counted((end - start).days, "night")
    is_seconds = ledger.time_style.clock_times
    length = timedelta(seconds=float(end - start)) if is_seconds else end - start
    for unit in ("day", "hour", "minute"):
        count, rest = divmod(length, timedelta(**{f"{unit}s": 1}))
        if not rest:
            return counted(count, unit)
    return f"{length.total_seconds():g} seconds"


def _obstacle(problem: Problem, survey: Survey) -> str | None:
    if problem.period is not None:
        return _REPEATS
    if any(pool.unplaced for pool in survey.pools):
        return _UNPLACED
    if any(pool.clash_count or pool.unfit for pool in survey.pools):
        return _CLASHING
    if len(problem.bookings) > _MOST_BOOKINGS:
        return f"for more than {_MOST_BOOKINGS:,} bookings, only tidying counts them"
    return None
