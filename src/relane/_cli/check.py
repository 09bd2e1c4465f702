"""``relane check``."""

from collections.abc import Iterator
from typing import Any

from .._base.messages import counted
from .._base.times import Time
from .._tables.assignment import read_rules
from .._tables.cells import text_of
from .._tables.ledger import Ledger, read_ledger
from .._tables.settings import Settings
from .._tables.survey import PoolSurvey, peak_of_all, survey_pool
from .report import describe, identify, lanes_in_pools, preamble, preamble_json, text_or_null
from .shared import BufferOption, FileArgument, JsonOption, LanesOption, PeriodOption, command
from .terminal import print_json, say


@command
def check(
    file: FileArgument,
    settings: Settings,
    lanes: LanesOption = None,
    buffer: BufferOption = None,
    period: PeriodOption = None,
    json: JsonOption = False,
) -> int:
    """Report clashes, the peak load and the lanes needed. Changes nothing."""
    exact = buffer is not None or period is not None
    ledger = read_ledger(file, settings, lanes, exact=exact, repeating=period is not None)
    rules = read_rules(ledger, buffer=buffer, period=period)
    surveys = [survey_pool(ledger, pool, rules) for pool in ledger.pools]
    peak = peak_of_all(ledger, rules) if surveys[1:] else (surveys[0].peak_load, surveys[0].peak_at)
    if json:
        print_json(_as_json(ledger, surveys, peak))
    else:
        faults = [line for survey in surveys for line in _faults(ledger, survey)]
        say([*preamble(ledger), *faults, *_summary(ledger, surveys, peak)])
    # A file need not name every lane that there is, so only those of --lanes can be too few.
    too_few = lanes is not None and any(survey.overbooked for survey in surveys)
    return int(too_few or any(survey.clash_count or survey.not_allowed for survey in surveys))


def _faults(ledger: Ledger, survey: PoolSurvey) -> Iterator[str]:
    pool = survey.pool

    def named(at: int) -> str:
        booking = pool.bookings[at]
        return f"{booking.id} ({describe(ledger, booking, pool.rows[at], pool)})"

    for first, second in survey.clashes:
        lane = text_of(pool.bookings[first].lane)
        yield f"clash in {lane}: {named(first)} and {named(second)}"
    if unlisted := survey.clash_count - len(survey.clashes):
        yield f"and {unlisted:,} more"
    for at in survey.not_allowed:
        yield f"not allowed in {text_of(pool.bookings[at].lane)}: {named(at)}"


def _summary(
    ledger: Ledger, surveys: list[PoolSurvey], peak: tuple[int, Time | None]
) -> Iterator[str]:
    totals = _totals(surveys)
    for survey in surveys if surveys[1:] else ():
        yield (
            f"Pool {text_or_null(survey.pool.name) or 'without a name'}: "
            f"{counted(len(survey.pool.bookings), 'booking')}, "
            f"peak load {_peak(ledger, survey.peak_load, survey.peak_at)}, "
            f"{_needed(ledger, [survey])}."
        )
    parts = [counted(ledger.count, "booking")]
    if totals["unplaced"]:
        parts.append(f"{totals['unplaced']:,} without a {ledger.noun}")
    if ledger.cancelled:
        parts.append(f"{len(ledger.cancelled):,} more cancelled")
    if totals["lanes"]:
        parts.append(lanes_in_pools(ledger, totals["lanes"]))
    parts.append(counted(totals["clash_count"], "clash") if totals["clash_count"] else "no clash")
    yield f"{', '.join(parts)}."
    yield f"Peak load {_peak(ledger, *peak)}; {_needed(ledger, surveys)}."


def _peak(ledger: Ledger, load: int, at: Time | None) -> str:
    return f"{load:,} {ledger.time_style.when(at)}" if load else "0"


def _needed(ledger: Ledger, surveys: list[PoolSurvey]) -> str:
    needed, bound = sum(s.lanes_needed for s in surveys), sum(s.lower_bound for s in surveys)
    short = sum(s.lower_bound - len(s.pool.lanes or ()) for s in surveys if s.overbooked)
    text = f"{'' if bound == needed else f'{bound:,} to '}{counted(needed, ledger.noun)} needed"
    return f"{text}, {short:,} too few at hand" if short else text


def _totals(surveys: list[PoolSurvey]) -> dict[str, int]:
    return {
        "unplaced": sum(survey.unplaced for survey in surveys),
        "lanes": sum(len(survey.pool.lanes or ()) for survey in surveys),
        "lanes_needed": sum(survey.lanes_needed for survey in surveys),
        "clash_count": sum(survey.clash_count for survey in surveys),
    }


def _as_json(
    ledger: Ledger, surveys: list[PoolSurvey], peak: tuple[int, Time | None]
) -> dict[str, Any]:
    def load(count: int, at: Time | None) -> dict[str, Any]:
        return {"peak_load": count, "peak_at": ledger.time_style.iso(at) if count else None}

    clashes, not_allowed, pools = [], [], []
    for survey in surveys:
        pool = survey.pool
        name = text_or_null(pool.name)
        for pair in survey.clashes:
            clashes.append(
                {
                    "ids": [pool.bookings[at].id for at in pair],
                    "rows": [ledger.table.number(pool.rows[at]) for at in pair],
                    "pool": name,
                    "lane": text_of(pool.bookings[pair[0]].lane),
                }
            )
        for at in survey.not_allowed:
            booking = pool.bookings[at]
            place = identify(ledger, booking, pool.rows[at], pool)
            not_allowed.append({**place, "lane": text_of(booking.lane)})
        counts = {"bookings": len(pool.bookings), **_totals([survey])}
        pools.append({"pool": name, **counts, **load(survey.peak_load, survey.peak_at)})
    return {
        **preamble_json(ledger),
        **_totals(surveys),
        **load(*peak),
        "clashes": clashes,
        "not_allowed": not_allowed,
        "pools": pools,
    }
