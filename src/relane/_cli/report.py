"""The parts that the reports of all commands share."""

from __future__ import annotations

from typing import Any

from .._base.messages import counted
from .._tables.cells import quoted, text_of
from .._tables.ledger import Ledger
from .._tables.pools import Pool
from ..model import Booking


def preamble(ledger: Ledger) -> list[str]:
    """How the file was read."""
    taken = [
        role if name == role else f"{role}={quoted(name)}"
        for role, name in _columns(ledger).items()
    ]
    return [
        f"Columns: {', '.join(taken)}",
        *ledger.table.notes,
        *(f"warning: {warning}" for warning in ledger.warnings),
    ]


def preamble_json(ledger: Ledger) -> dict[str, Any]:
    return {
        "columns": _columns(ledger),
        "notes": ledger.table.notes,
        "warnings": ledger.warnings,
        "bookings": ledger.count,
        "cancelled": len(ledger.cancelled),
    }


def describe(ledger: Ledger, booking: Booking, row: int, pool: Pool) -> str:
    """What helps to find a booking, to go in brackets after its id."""
    parts = [
        ledger.guest(row),
        "" if pool.name is None else f"pool {text_of(pool.name)}",
        ledger.time_style.stay(booking.start, booking.end),
    ]
    return ", ".join(filter(None, parts))


def identify(ledger: Ledger, booking: Booking, row: int, pool: Pool) -> dict[str, Any]:
    """The keys by which JSON names a booking."""
    return {"id": booking.id, "row": ledger.table.number(row), "pool": text_or_null(pool.name)}


def text_or_null(name: object) -> str | None:
    return None if name is None else text_of(name)


def lanes_in_pools(ledger: Ledger, lanes: int) -> str:
    pools = f" in {len(ledger.pools)} pools" if len(ledger.pools) > 1 else ""
    return counted(lanes, ledger.noun) + pools


def _columns(ledger: Ledger) -> dict[str, str]:
    return {role: ledger.table.header[column] for role, column in ledger.columns.items()}
