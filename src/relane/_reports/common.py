"""The parts that all reports share."""

from __future__ import annotations

from typing import Any

from .._base.messages import counted, setting
from .._base.times import DATES, NUMBERS, Key
from .._house.standing import Standing
from .._tables.cells import text_of
from .._tables.formats.records import Records
from .._tables.ledger import Ledger
from .._tables.problems import TableVoice

A_LIMIT_RAN_OUT = setting("time_limit") + " or " + setting("deadline") + " ran out."


def preamble(ledger: Ledger) -> list[str]:
    """How the file was read."""
    from_one_table = ledger.document is None and not ledger.table.files
    return [
        *([ledger.columns_taken()] if from_one_table else []),
        *ledger.table.notes,
        *("warning: " + warning for warning in ledger.warnings),
    ]


def preamble_json(ledger: Ledger) -> dict[str, Any]:
    return {
        "columns": ledger.headers(),
        "notes": list(ledger.table.notes),
        "warnings": ledger.warnings,
        "bookings": len(ledger.bookings),
        "cancelled": len(ledger.cancelled),
        "skipped": [
            {"file": fault.file, "row": fault.row, "message": fault.message}
            for fault in ledger.skipped
        ],
    }


def describe(ledger: Ledger, position: int) -> str:
    """What helps to find a booking, to go in brackets after its id."""
    booking = ledger.bookings[position]
    parts = [
        ledger.guest(position),
        "" if booking.pool is None else f"pool {text_of(booking.pool)}",
        TableVoice(ledger).stay(booking.start, booking.end),
    ]
    return ", ".join(filter(None, parts))


def identify(ledger: Ledger, position: int) -> dict[str, Any]:
    """The keys by which JSON names a booking."""
    booking = ledger.bookings[position]
    keys = {"id": booking.id, "row": ledger.number(position), "pool": label(ledger, booking.pool)}
    return keys | ({"file": ledger.table.file(ledger.rows[position])} if ledger.table.files else {})


def label(ledger: Ledger, name: Any) -> Any:
    """A lane or pool for JSON: as it was given, or as text if it was read from a file's cells."""
    typed = ledger.document or ledger.table.is_frame or isinstance(ledger.table.origin, Records)
    return name if typed or name is None else text_of(name)


def plain_number(value: Key) -> int | float:
    return int(value) if value == int(value) else float(value)


def time_amount(ledger: Ledger, keys: Key) -> int | float:
    """In days for dates, seconds for other times, and as they are for numbers."""
    return plain_number(keys if ledger.time_style.clock in (DATES, NUMBERS) else keys / 10**6)


def lanes_in_pools(ledger: Ledger, lanes: int) -> str:
    pools = len(ledger.stock.pools)
    return counted(lanes, ledger.noun) + (f" in {pools} pools" if pools > 1 else "")


def standings_json(ledger: Ledger, standings: list[Standing]) -> dict[str, Any]:
    def place(standing: Standing) -> dict[str, Any]:
        return identify(ledger, standing.position) | {"lane": label(ledger, standing.lane.name)}

    return {
        "upgraded": [
            place(each) | {"lane_pool": label(ledger, each.lane.pool)}
            for each in standings
            if each.upgraded
        ],
        "missed": [
            place(each) | {"wishes": [label(ledger, wish) for wish in each.missed]}
            for each in standings
            if each.missed
        ],
    }


def standings_tally(standings: list[Standing]) -> list[str]:
    upgraded = sum(each.upgraded for each in standings)
    missed = sum(len(each.missed) for each in standings)
    counts = [(upgraded, f"{upgraded:,} upgraded"), (missed, f"{counted(missed, 'wish')} missed")]
    return [words for count, words in counts if count]
