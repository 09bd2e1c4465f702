"""Reading xlsx, xls and ods, by calamine."""

from __future__ import annotations

import re
from datetime import date, datetime
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ..._base.messages import listed, setting
from ...errors import InputError
from .. import limits
from ..cells import Cell, folded, name_of, quoted
from ..columns.finder import Judge, best_header
from ..table import Table
from ..times.style import midnight
from .xlsx import Sheet, column_index, sheet_parts

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,4})(\d{1,9})[^>]*+(?<!/)>""")


class _Candidate(NamedTuple):
    rating: tuple[int, ...]
    top: int
    sheet: CalamineSheet


def read_workbook(data: bytes, name: str, wanted: str | None, judge: Judge) -> Table:
    try:
        parts = _inspect(data, name) if data.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        candidates = []
        for title in _titles(book, name, wanted):
            sheet = book.get_sheet_by_name(title)
            head = sheet.to_python(skip_empty_area=False, nrows=limits.TITLE_ROWS + 1)
            candidates.append(_Candidate(*best_header(head, judge), sheet))
        # Among sheets that all have the columns, the first is the likeliest.
        fitting = [candidate for candidate in candidates if candidate.rating[0]]
        best = fitting[0] if fitting else max(candidates, key=lambda candidate: candidate.rating)
        table = _table(best.sheet, best.top, name)
    except PasswordError:
        raise InputError(
            f"{name} is protected by a password: save a copy without one", name
        ) from None
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise InputError(f"{name} is not a workbook that can be read: {error}", name) from None
    if best.sheet.name in parts:
        table.origin = Sheet(data, parts[best.sheet.name])
        if _has_uncomputed_formulas(table.origin):
            table.gaps = "Some formulas were never computed: open the workbook and save it"
            table.warnings.append("formulas that were never computed count as empty cells")
    if len(book.sheet_names) > 1:
        table.notes.append(f"The sheet is {quoted(best.sheet.name)}.")
    if others := [quoted(candidate.sheet.name) for candidate in fitting[1:]]:
        table.warnings.append(
            f"not read, but with like columns: {listed(others)}. See " + setting("sheet")
        )
    return table


def _inspect(data: bytes, name: str) -> dict[str, str]:
    """The sheets of an xlsx file, once it is known to be within the limits."""
    with ZipFile(BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.enforce(size, limits.BYTES, "bytes", f"{name}, unpacked,")
        for member in archive.infolist():
            with archive.open(member) as part:  # which also catches a size that was a lie
                while part.read(2**24):
                    pass
        parts = sheet_parts(archive)
        for title, path in parts.items():
            # calamine makes room for the whole rectangle up to the last filled cell.
            cells = _FILLED_CELL.findall(archive.read(path))
            width = max(map(column_index, {letters for letters, _ in cells}), default=0) + 1
            height = max((int(row) for _, row in cells), default=0)
            limits.enforce(height * width, limits.CELLS, "cells", f"{name}, sheet {quoted(title)},")
        return parts


def _has_uncomputed_formulas(sheet: Sheet) -> bool:
    """Libraries write formulas without their results."""
    with ZipFile(BytesIO(sheet.workbook)) as archive:
        xml = archive.read(sheet.part)
    return bool(re.search(rb'<c (?![^>]*t="str")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>', xml))


def _titles(book: CalamineWorkbook, name: str, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    titles = [sheet.name for sheet in sheets]
    if wanted is None:
        return [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or titles
    if matches := [title for title in titles if folded(title) == folded(wanted)]:
        return [wanted] if wanted in matches else matches[:1]
    raise InputError(
        f'{name} has no sheet "{wanted}": it has {listed(map(quoted, titles), 30)}', name
    )


def _table(sheet: CalamineSheet, top: int, name: str) -> Table:
    if sheet.end is None:
        raise InputError(f"{name} is empty", name)
    limits.enforce_size(sheet.end[0] + 1, sheet.end[1] + 1, name)
    header, *rows = sheet.to_python(skip_empty_area=False)[top:]
    columns = [[_value(row[column]) for row in rows] for column in range(len(header))]
    longest = max((len(cell) for row in rows for cell in row if type(cell) is str), default=0)
    limits.enforce(longest, limits.CELL_CHARACTERS, "characters", f"a cell of {name}")
    table = Table(name, list(map(name_of, header)), columns, first_number=top + 2)
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        if first > top and column < len(header):
            below = range(first - top, min(last - top, len(rows)))
            table.merged.update({(row, column): first - top - 1 for row in below})
    return table


def _value(cell: Cell) -> Cell:
    """A time of 24:00 or more is stored as a date early in 1900."""
    if isinstance(cell, date) and cell.year == 1900 and cell.month == 1:
        return midnight(cell) - datetime(1899, 12, 31)
    return cell
