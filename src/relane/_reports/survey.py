"""What ``check`` found, in words and as data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .._base.messages import counted
from .._house.standing import Standing, standings
from .._house.survey import Peak, PoolSurvey, Survey
from .._tables.cells import text_of
from .._tables.ledger import Ledger
from .common import (
    describe,
    identify,
    label,
    lanes_in_pools,
    preamble,
    preamble_json,
    standings_json,
    standings_tally,
)


def survey_lines(ledger: Ledger, survey: Survey) -> list[str]:
    faults = [line for pool in survey.pools for line in _faults(ledger, pool)]
    return [*preamble(ledger), *faults, *_summary(ledger, survey)]


def survey_data(ledger: Ledger, survey: Survey) -> dict[str, Any]:
    """The keys of the JSON, with times as times."""
    bookings = ledger.bookings

    def load(peak: Peak) -> dict[str, Any]:
        return {"peak_load": peak.load, "peak_at": peak.at}

    return {
        **preamble_json(ledger),
        **_totals(survey.pools),
        **load(survey.peak),
        "clashes_checked": _has_lanes(ledger),
        "clashes": [
            {
                "ids": [bookings[position].id for position in pair],
                "rows": list(map(ledger.number, pair)),
                "pool": label(ledger, pool.pool),
                "lane": label(ledger, bookings[pair[0]].lane),
            }
            for pool in survey.pools
            for pair in pool.clashes
        ],
        "not_allowed": [
            identify(ledger, at) | {"lane": label(ledger, bookings[at].lane), "message": why}
            for pool in survey.pools
            for at, why in pool.unfit.items()
        ],
        **standings_json(ledger, _standings(ledger, survey)),
        "pools": [
            {"pool": label(ledger, p.pool), "bookings": p.bookings, **_totals([p]), **load(p.peak)}
            for p in survey.pools
        ],
    }


def _has_lanes(ledger: Ledger) -> bool:
    return "lane" in ledger.columns or ledger.document is not None


def _standings(ledger: Ledger, survey: Survey) -> list[Standing]:
    return standings(survey.wings, [booking.lane for booking in ledger.bookings])


def _faults(ledger: Ledger, pool: PoolSurvey) -> Iterator[str]:
    def named(position: int) -> str:
        return f"{ledger.bookings[position].id} ({describe(ledger, position)})"

    def lane(position: int) -> str:
        return text_of(ledger.bookings[position].lane)

    for first, second in pool.clashes:
        yield f"clash in {lane(first)}: {named(first)} and {named(second)}"
    if unlisted := pool.clash_count - len(pool.clashes):
        yield f"and {unlisted:,} more"
    for position, why in pool.unfit.items():
        yield f"not allowed in {lane(position)}: {named(position)}: {why}"


def _summary(ledger: Ledger, survey: Survey) -> Iterator[str]:
    pools, totals = survey.pools, _totals(survey.pools)
    for pool in pools if pools[1:] else ():
        yield (
            f"Pool {'without a name' if pool.pool is None else text_of(pool.pool)}: "
            f"{counted(pool.bookings, 'booking')}, peak load {_peak(ledger, pool.peak)}, "
            f"{_needed(ledger, [pool])}."
        )
    parts = [counted(len(ledger.bookings), "booking")]
    if totals["unplaced"]:
        parts.append(f"{totals['unplaced']:,} without a {ledger.noun}")
    if ledger.cancelled:
        parts.append(f"{len(ledger.cancelled):,} more cancelled")
    parts += standings_tally(_standings(ledger, survey))
    if totals["lanes"]:
        parts.append(lanes_in_pools(ledger, totals["lanes"]))
    if not _has_lanes(ledger):
        parts.append("and clashes were not checked, as no column gives the lanes")
    else:
        parts.append(
            counted(totals["clash_count"], "clash") if totals["clash_count"] else "no clash"
        )
    yield f"{', '.join(parts)}."
    short = f", {survey.too_few:,} too few at hand" if survey.too_few else ""
    yield f"Peak load {_peak(ledger, survey.peak)}; {_needed(ledger, pools)}{short}."


def _peak(ledger: Ledger, peak: Peak) -> str:
    return f"{peak.load:,} {ledger.time_style.when(peak.at)}" if peak.load else "0"


def _needed(ledger: Ledger, pools: Sequence[PoolSurvey]) -> str:
    needed, bound = sum(p.lanes_needed for p in pools), sum(p.lower_bound for p in pools)
    return f"{'' if bound == needed else f'{bound:,} to '}{counted(needed, ledger.noun)} needed"


def _totals(pools: Sequence[PoolSurvey]) -> dict[str, int]:
    keys = "unplaced", "lanes", "lanes_needed", "clash_count"
    return {key: sum(getattr(pool, key) for pool in pools) for key in keys}
