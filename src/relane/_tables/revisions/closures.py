"""Closed times as the cells of a table of lanes."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from ..._base.times import Time
from ...model import Lane
from ..cells import letters
from ..ledger import Ledger
from ..table import Table
from ..times.style import DAY
from .edits import Edits


def closure_edits(table: Table, ledger: Ledger, lanes: Sequence[Lane]) -> Edits:
    """``lanes`` are those of the table, in its order, as they are now closed."""
    edits = Edits(table)
    rows = [row for row in range(len(table)) if not table.is_empty_row(row)]
    headers = list(map(letters, table.header))
    column = headers.index("closed") if "closed" in headers else edits.added_column("closed")
    for row, old, new in zip(rows, ledger.stock.lanes, lanes, strict=True):
        if new.closed != old.closed:
            edits.cells[row, column] = "; ".join(_range(ledger, *span) for span in new.closed)
    return edits


def _range(ledger: Ledger, start: Time, end: Time) -> str:
    if ledger.settings.end_inclusive and type(end) in (date, int):
        end -= DAY if type(end) is date else 1
    iso = ledger.time_style.iso
    return f"{iso(start)}..{'' if end is None else iso(end)}"
