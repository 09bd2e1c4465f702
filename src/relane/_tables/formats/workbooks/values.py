"""The values of a workbook's cells."""

from __future__ import annotations

from datetime import date, datetime

from ...cells import Cell
from ...times.style import midnight

# Days are counted from one of these, the second in workbooks from old Macs.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}


def as_meant(cell: Cell) -> Cell:
    """A time of 24:00 or more is stored as a date in the first month of the count."""
    if isinstance(cell, date) and cell.year in _DAY_ZERO and cell.month == 1:
        return midnight(cell) - _DAY_ZERO[cell.year]
    return cell
