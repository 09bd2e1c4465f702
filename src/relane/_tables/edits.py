"""What to write into a table's lane column."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import LaneName
from .cells import is_blank
from .ledger import Ledger
from .shapes.writing_back import source_edits


def lane_edits(ledger: Ledger, assigned: Sequence[LaneName]) -> list[LaneName]:
    """For each row of the file: a lane to write, "" to clear the cell, or None to keep it."""
    table = ledger.table
    edits = ["" if lane is None else lane for lane in assigned]
    if len(edits) < len(table):
        by_row = dict(zip(ledger.rows, edits, strict=True)) | dict.fromkeys(ledger.cancelled, "")
        by_row |= {row: by_row[first] for row, first in ledger.repeats.items()}
        edits = list(map(by_row.get, range(len(table))))
    lanes = edits.copy()
    if (column := ledger.columns.get("lane")) is not None:
        for row, booking, lane in zip(ledger.rows, ledger.bookings, assigned, strict=True):
            if lane == booking.lane and lane is not None and (row, column) not in table.borrowed:
                edits[row] = None
        for row, cell in enumerate(table.as_written(column)):
            if edits[row] == cell or (edits[row] == "" and is_blank(cell)):
                edits[row] = None
    return edits if ledger.plain is None else source_edits(ledger.plain, lanes, edits)
