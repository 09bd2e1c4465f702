"""Workbooks. calamine reads the values, and a module for each format adds what it leaves out.

``patch`` writes lanes into an xlsx file, and ``new`` makes one.
"""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial
from io import BytesIO

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from ....errors import InputError
from ... import limits
from ...columns.finder import Judge
from ...table import Table
from ..grids import Area, Grid, Page, read_pages, without_addresses
from .new import new_workbook
from .ods import Marks, prepared_ods
from .package import Package
from .patch import patched_workbook
from .values import as_meant
from .xls import add_errors
from .xlsx import Sheet, xlsx_grid

__all__ = ["Sheet", "new_workbook", "patched_workbook", "read_workbook"]

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the name of the stream that holds the rest


def read_workbook(data: bytes, name: str, wanted: str | None, judge: Judge) -> Table:
    try:
        table = read_pages(list(_pages(data, name)), name, wanted, judge)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        fault = f"is not a workbook that can be read: {error}"
        if isinstance(error, PasswordError) or _ENCRYPTED in data:
            fault = "is protected by a password: save a copy without one"
        raise InputError(f"{name} {fault}", name) from None
    for column in table.columns:
        if not {date, datetime}.isdisjoint(map(type, column)):
            column[:] = map(as_meant, column)
    if isinstance(table.origin, Sheet) and len(table.header) > len(table.origin.columns):
        raise without_addresses(name)
    if isinstance(table.origin, Sheet) and table.origin.has_uncomputed_formulas:
        table.gaps = "Some formulas were never computed: open the workbook and save it"
        table.warnings.append("formulas that were never computed count as empty cells")
    return table


def _pages(data: bytes, name: str) -> Iterator[Page]:
    package = Package(data) if data.startswith(b"PK") else None
    paths: dict[str, str] = {}
    marks: dict[str, Marks] = {}
    if package:
        package.enforce_limit(name)
        paths = package.sheets()
        if not paths:
            data, marks = prepared_ods(package, name)
    book = CalamineWorkbook.from_filelike(BytesIO(data))

    def load(title: str) -> Grid:
        def values(copy: bytes | None) -> Grid:
            source = CalamineWorkbook.from_filelike(BytesIO(copy)) if copy else book
            return _values(source, title, name)

        if package and paths:
            return xlsx_grid(package, title, paths[title], name, values)
        grid = values(None)
        if title in marks:
            grid.merges, grid.errors = marks[title].merges, marks[title].errors
        elif not package:
            add_errors(grid, data, title)
        return grid

    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            hidden = sheet.visible != SheetVisibleEnum.Visible
            yield Page(sheet.name, partial(load, sheet.name), hidden)


def _values(book: CalamineWorkbook, title: str, name: str) -> Grid:
    sheet = book.get_sheet_by_name(title)
    if sheet.end is None:
        return Grid(lambda count: [])
    limits.enforce_size(sheet.end[0] + 1, sheet.end[1] + 1, name)
    merges = [Area(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    return Grid(lambda count: sheet.to_python(skip_empty_area=False, nrows=count), merges)
