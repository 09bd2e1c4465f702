"""A ledger as a tape chart: as it stands, or as ``assign`` or ``tidy`` has placed it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from .._base.times import AWARE
from .._chart import Hidden, Row, lanes_of, render, rows_of
from .._house.placing import Placing
from .._house.problem import Problem, wings
from .._tables.cells import name_of
from .._tables.ledger import Ledger
from .._tables.times.style import TimeStyle
from ..model import Booking, PoolName

_DRAWN = (
    *("id", "start", "end", "start_time", "end_time", "date", "lane", "pool", "pinned"),
    *("allowed", "cost", "needs", "prefers", "buffer"),
)


def page(
    ledger: Ledger,
    problem: Problem,
    placing: Placing | None = None,
    hidden: Mapping[PoolName, Hidden] | None = None,
) -> str:
    found = placing.wings if placing else wings(problem)
    rows = rows_of(found, placing.assigned if placing else None, problem.voice)
    details = cells_of(ledger)
    for position, cause in placing.causes.items() if placing else ():
        refusal = ("" if cause.reason else "undecided: ") + cause.text
        rows[position] = rows[position]._replace(refusal=refusal)
    rows = [with_details(row, details(at), ledger.time_style) for at, row in enumerate(rows)]
    title, options = Path(ledger.table.name).name, scene_options(ledger.time_style, problem)
    return render(rows, lanes_of(found), title=title, hidden=hidden, **options)


def scene_options(style: TimeStyle, problem: Problem) -> dict[str, Any]:
    return {
        "frozen_before": problem.frozen_before,
        "buffer": problem.buffer,
        "clock_times": style.clock_times,
        "weekdays": style.notation.saw_weekdays,
        "period": problem.period,
    }


def with_details(row: Row, details: tuple[tuple[str, str], ...], style: TimeStyle) -> Row:
    return Row(with_zone(row.booking, style), *row[1:5], details, *row[6:])


def with_zone(booking: Booking, style: TimeStyle) -> Booking:
    """A ledger's times have fixed offsets, from which the axis could not learn the zone."""
    if style.clock is not AWARE or not style.zone:
        return booking
    start, end = (time and time.astimezone(style.zone) for time in booking[1:3])
    return booking._replace(start=start, end=end)


def cells_of(ledger: Ledger) -> Callable[[int], tuple[tuple[str, str], ...]]:
    """For a position, the filled cells that the picture does not already show."""
    table, drawn = ledger.table, [ledger.columns.get(role) for role in _DRAWN]
    columns = [
        (name, table.columns[at])
        for at, name in enumerate(table.header)
        if at not in drawn and ledger.document is None
    ]

    def details(position: int) -> tuple[tuple[str, str], ...]:
        row = ledger.rows[position]
        return tuple([(name, text) for name, cells in columns if (text := name_of(cells[row]))])

    return details
