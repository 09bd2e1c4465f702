"""What calamine does not tell of an xls sheet: its errors. xlrd does, but reads more slowly."""

from __future__ import annotations

import re
from io import StringIO

from ..grids import Grid

# The start of a record for a cell with an error in it, and of one for a formula that gave one.
_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02.{5}\xff\xff", re.DOTALL)


def add_errors(grid: Grid, data: bytes, title: str) -> None:
    if _ERROR.search(data):
        try:
            grid.errors = _errors(data, title)
        except Exception:  # xlrd is stricter than calamine, and raises errors of many kinds
            grid.warnings = ["the file is damaged, so cells with errors may count as empty"]


def _errors(data: bytes, title: str) -> dict[tuple[int, int], str]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=StringIO(),
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    sheet = book.sheet_by_name(title)
    return {
        (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
