"""Edits put into the bytes of a file, by its form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ...errors import InputError
from ...model import Booking, Lane
from ..cells import Cell, text_of
from ..document.writing import write_document
from ..formats.delimited import Delimited, raw_fields
from ..formats.records import Records, filled_records, with_values
from ..formats.splicing import field_writer, records_of
from ..ledger import Ledger
from ..table import Table
from .edits import Edits


def is_writable(table: Table) -> bool:
    if isinstance(table.origin, Delimited | Records):
        return True
    from ..formats.workbooks import Sheet

    return isinstance(table.origin, Sheet)


def check_form(table: Table) -> None:
    if not is_writable(table):
        raise InputError(
            f"{Path(table.name).name} is in a format that relane reads but does not write. "
            "To edit its bookings, have relane assign write them as .csv or .xlsx",
            table.name,
        )


def revised_table(edits: Edits, warnings: list[str]) -> bytes:
    check_form(edits.table)
    if isinstance(edits.table.origin, Delimited):
        return _delimited(edits)
    if isinstance(edits.table.origin, Records):
        return _records(edits)
    from .sheets import revised_workbook

    return revised_workbook(edits, warnings)


def revised_document(
    ledger: Ledger, bookings: Sequence[Booking | None], lanes: Sequence[Lane] | None
) -> bytes:
    """A document has no mark for a cancelled booking, so leaves it out."""
    assert ledger.document is not None
    kept = {at: booking for at, booking in enumerate(bookings) if booking is not None}
    document = ledger.document._replace(bookings=list(kept.values()))
    cells = ledger.table.columns[ledger.columns["value"]] if "value" in ledger.columns else []
    values = [cells[at] if at < len(cells) else "" for at in kept]
    return write_document(document._replace(lanes=lanes) if lanes else document, values).encode()


def _delimited(edits: Edits) -> bytes:
    """Each field that is not edited keeps its bytes."""
    table, form = edits.table, edits.table.origin
    field, separator, rows = field_writer(form), form.separator, edits.by_row()
    width = len(table.header) + len(edits.titles)

    def edited(record: str, cells: dict[int, Cell]) -> str:
        fields = raw_fields(record, separator) if record else []
        fields += [field("")] * (width - len(fields))
        for column, cell in cells.items():
            fields[column] = field(text_of(cell))
        return separator.join(fields)  # type: ignore[no-any-return]

    records = records_of(form) + [""] * edits.new_rows
    for row in range(len(records)) if edits.titles else rows:
        if row in rows or records[row].strip():
            records[row] = edited(records[row], rows.get(row, {}))
    above, old, under = form.above.copy(), len(table), edits.last_row + 1
    if edits.titles and above:
        above[-1] = edited(above[-1], dict(enumerate(edits.titles, len(table.header))))
    ordered = [*above, *records[:under], *records[old:], *records[under:old]]
    return form.encoding.encode(form.newline.join(ordered) + form.tail)  # type: ignore[no-any-return]


def _records(edits: Edits) -> bytes:
    table, keys = edits.table, [*edits.table.header, *edits.titles]
    objects: list[Cell] = [*table.origin.objects, *[{}] * edits.new_rows]
    rows = edits.by_row()
    for at in dict.fromkeys(at for cells in rows.values() for at in cells):
        values = {row: _json_value(cells[at]) for row, cells in rows.items() if at in cells}
        objects = with_values(objects, keys[at], values)
    revised = replace(table, origin=table.origin._replace(objects=objects))
    return filled_records(revised, 0, [None] * len(objects), "").encode()


def _json_value(cell: Cell) -> Cell:
    return cell.isoformat() if isinstance(cell, date) else None if cell == "" else cell
