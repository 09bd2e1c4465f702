"""A new xlsx file, by openpyxl."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from io import BytesIO
from pathlib import Path

from ....errors import InputError
from ... import limits
from ...cells import Cell, text_of
from .markup import MOST_CHARACTERS, MOST_COLUMNS, MOST_ROWS, column_letters, storable


def new_workbook(rows: Sequence[Sequence[Cell]], path: Path) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    file = str(path)
    limits.enforce(len(rows), MOST_ROWS, "rows in a sheet", file, file)
    limits.enforce(len(rows[0]), MOST_COLUMNS, "columns in a sheet", file, file)
    if names_macros(path):
        raise InputError(f"{path}: a workbook without macros needs the suffix .xlsx", file)
    stored = [list(map(_stored, row)) for row in rows]
    longest = max((len(cell) for row in stored for cell in row if isinstance(cell, str)), default=0)
    limits.enforce(longest, MOST_CHARACTERS, "characters", f"a cell of {path}", file)
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    sheet.freeze_panes = "A2"
    for column, cells in enumerate(zip(*stored[:200], strict=True)):
        widest = max(len(text_of(cell)) for cell in cells)
        sheet.column_dimensions[column_letters(column)].width = min(max(widest + 2, 8), 50)

    def as_text(text: str) -> Cell:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # openpyxl takes =1+1 for a formula and #N/A for an error
        return cell

    for row in stored:
        sheet.append([as_text(c) if isinstance(c, str) else c for c in row])
    result = BytesIO()
    book.save(result)
    return result.getvalue()


def names_macros(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(".xlsm")


def _stored(cell: Cell) -> Cell:
    """A sheet has no time zones, and no numbers but floats."""
    if isinstance(cell, datetime | time):
        fits = cell.tzinfo is None
    else:
        fits = isinstance(cell, float | date | timedelta) or (
            isinstance(cell, int) and abs(cell) < 10**15
        )
    return cell if fits or cell is None else storable(text_of(cell)) or None
