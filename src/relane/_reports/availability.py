"""Availability as a grid to read, and as rows for programs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .._base.messages import counted
from .._tables.cells import Cell, text_of
from .._tables.ledger import Ledger
from ..model import Vacancy
from .assignment import AssignmentReport
from .common import A_LIMIT_RAN_OUT, label, preamble, preamble_json


def basis_lines(assigned: AssignmentReport) -> list[str]:
    """How the file was read, and what had to be done to it before it could be asked."""
    ledger, placing = assigned.ledger, assigned.placing
    lines = preamble(ledger)
    if moves := placing.move_count:
        lines.append(f"This takes for granted the {counted(moves, 'move')} that assign would make.")
    if unplaced := len(placing.causes):
        lines.append(
            f"warning: no {ledger.noun} was found for {counted(unplaced, 'booking')}, "
            "whose time therefore counts as free. assign says why."
        )
    return lines


def basis_json(assigned: AssignmentReport) -> dict[str, Any]:
    bookings = assigned.ledger.bookings
    return preamble_json(assigned.ledger) | {
        "unplaced": [bookings[position].id for position in sorted(assigned.placing.causes)],
        "clock_reached": assigned.limits.clock_reached,
    }


def grid_lines(ledger: Ledger, vacancies: Sequence[Vacancy]) -> Iterator[str]:
    """A row for each stay and a column for each pool."""
    pools, iso = list(dict.fromkeys(each.pool for each in vacancies)), ledger.time_style.iso
    unnamed = "no pool" if pools[1:] else "available"
    rows = [["start", "end", *(unnamed if pool is None else text_of(pool) for pool in pools)]]
    for first in range(0, len(vacancies), len(pools)):
        row = vacancies[first : first + len(pools)]
        counts = (f"{each.available}{'' if each.proved else '+'}" for each in row)
        rows.append([str(iso(row[0].start)), str(iso(row[0].end)), *counts])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for cells in rows:
        times = map(str.ljust, cells[:2], widths)
        yield "  ".join([*times, *map(str.rjust, cells[2:], widths[2:])])
    if not all(each.proved for each in vacancies):
        yield "+ So many fit, and more may: " + A_LIMIT_RAN_OUT


def vacancies_json(ledger: Ledger, vacancies: Sequence[Vacancy]) -> list[dict[str, Any]]:
    iso = ledger.time_style.iso
    return [
        each._replace(
            start=iso(each.start), end=iso(each.end), pool=label(ledger, each.pool)
        )._asdict()
        for each in vacancies
    ]


def vacancies_table(ledger: Ledger, vacancies: Sequence[Vacancy]) -> list[list[Cell]]:
    iso = ledger.time_style.iso
    return [list(Vacancy._fields)] + [
        [iso(start), iso(end), "" if pool is None else pool, count, "yes" if proved else "no"]
        for start, end, pool, count, proved in vacancies
    ]
