"""Edits put into the XML of an xlsx sheet. Each cell keeps its format."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from itertools import count, islice
from pathlib import Path

from ...errors import InputError
from ..cells import Cell, text_of
from ..formats.workbooks.lane_cells import LaneCells
from ..formats.workbooks.markup import (
    area_of,
    attribute,
    column_index,
    column_letters,
    element,
    opening,
    with_attribute,
)
from ..formats.workbooks.package import WORKBOOK
from ..formats.workbooks.patch import add_column, finished
from ..formats.workbooks.xlsx import Sheet, place_of
from ..table import Table
from ..times.style import DAY, midnight
from .edits import Edits

_SUM = re.compile(r"\+?\$?([A-Z]{1,3})(\d+) ?([+-]) ?\$?([A-Z]{1,3})\2")

_Rows = dict[int, dict[int, Cell]]  # by the sheet's number of the row and index of the column


def revised_workbook(edits: Edits, warnings: list[str]) -> bytes:
    table, path = edits.table, Path(edits.table.name)
    sheet: Sheet = table.origin
    parts = {sheet.path: sheet.xml()}
    indexes = list(sheet.columns[: len(table.header)])
    for title in edits.titles:
        added = indexes[len(table.header) :]
        indexes.append(add_column(table, parts, title, path, warnings.append, added))
    last = table.number(edits.last_row) if edits.last_row >= 0 else table.first_number - 1
    numbers = [*map(table.number, range(len(table))), *_free_rows(edits, last)]
    if edits.new_rows:
        _add_rows(sheet, parts, last, numbers[len(table) :])
    day_zero = _day_zero(sheet)
    rows: _Rows = {}
    for (row, column), cell in edits.cells.items():
        rows.setdefault(numbers[row], {})[indexes[column]] = _stored(cell, day_zero)
    lanes = None if edits.lane_column is None else indexes[edits.lane_column]
    optional = {(numbers[row], indexes[column]) for row, column in edits.optional}
    xml = _Formulas(table, rows, optional, lanes).kept(parts[sheet.path])
    styles = _styles(xml, last)
    for column, index in enumerate(indexes):
        if values := {number: cells[index] for number, cells in rows.items() if index in cells}:
            own = column if column < len(table.header) else None
            writer = LaneCells(table, own, index) if index == lanes else _Cells(table, own, index)
            if isinstance(writer, _Cells):
                writer.usual_style = styles.get(index)
            xml = writer.written(xml, values)
    return finished(table, parts | {sheet.path: xml}, path)


class _Cells(LaneCells):
    """Each value in its own type, where a lane goes by the type of the others."""

    usual_style: str | None = None  # without one, a date would show as a number

    def _cell(self, prefix: str, number: int, style: str | None, value: Cell) -> str:
        if isinstance(value, str):
            self._known[value] = True
            return super()._cell(prefix, number, style, value)
        style = self.usual_style if style in (None, "0") else style
        kind, text = (' t="b"', int(value)) if isinstance(value, bool) else ("", text_of(value))
        place = f'r="{column_letters(self._index)}{number}"' + (f' s="{style}"' if style else "")
        return f"<{prefix}c {place}{kind}><{prefix}v>{text}</{prefix}v></{prefix}c>"


class _Formulas:
    """A formula is never written over. One that adds or subtracts two cells gets its new result."""

    def __init__(
        self, table: Table, rows: _Rows, optional: set[tuple[int, int]], lanes: int | None
    ) -> None:
        self._table = table
        self._rows = rows  # the cells that keep their formulas are taken out
        self._optional = optional
        self._lanes = lanes
        self._shared: dict[str | None, str] = {}

    def kept(self, xml: str) -> str:
        if not opening("f").search(xml):
            return xml
        for formula in element("f").finditer(xml):
            if formula[3] and attribute(formula[2], "t") == "shared":
                self._shared[attribute(formula[2], "si")] = formula[3]
        return element("row").sub(self._in_row, xml)

    def _in_row(self, row: re.Match[str]) -> str:
        number, xml = int(attribute(row[2], "r") or 0), row[0]
        if not (wanted := self._rows.get(number)):
            return xml
        cells = {place_of(cell[0])[1]: cell[0] for cell in element("c").finditer(xml)}
        values = {index: _number_in(cell) for index, cell in cells.items()} | wanted
        for index in (wanted.keys() & cells.keys()) - {self._lanes}:
            if formula := element("f").search(cells[index]):
                value = wanted.pop(index)
                text = formula[3] or self._shared.get(attribute(formula[2], "si"), "")
                if _gives(text, values, value):
                    prefix, bare = formula[1], element("v").sub("", cells[index])
                    result = f"{formula[0]}<{prefix}v>{text_of(value)}</{prefix}v>"
                    xml = xml.replace(cells[index], bare.replace(formula[0], result))
                elif (number, index) not in self._optional:
                    raise InputError(
                        f"{self._table.name}, cell {column_letters(index)}{number}: this would "
                        f"overwrite the formula ={text}. Paste the cell as a value first",
                        self._table.name,
                        number,
                    )
        return xml


def _gives(formula: str, values: dict[int, Cell], wanted: Cell) -> bool:
    if not (parts := _SUM.fullmatch(formula.strip())):
        return False
    one, other = (values.get(column_index(parts[at])) for at in (1, 4))
    if not all(isinstance(value, int | float) for value in (one, other, wanted)):
        return False
    return bool(abs((one + other if parts[3] == "+" else one - other) - wanted) < 1e-9)  # type: ignore[operator]


def _number_in(cell: str) -> float | None:
    value = element("v").search(cell)
    is_number = attribute(cell.partition(">")[0], "t") in (None, "n")
    return float(value[3]) if value and value[3] and is_number else None


def _day_zero(sheet: Sheet) -> datetime:
    settings = opening("workbookPr").search(sheet.package.text(WORKBOOK))
    from_a_mac = settings and attribute(settings[0], "date1904") in ("1", "true")
    return datetime(1904, 1, 1) if from_a_mac else datetime(1899, 12, 30)


def _stored(cell: Cell, day_zero: datetime) -> Cell:
    """A sheet holds times as numbers of days."""
    if isinstance(cell, date):
        cell = midnight(cell).replace(tzinfo=None) - day_zero
    return cell / DAY if isinstance(cell, timedelta) else cell


def _free_rows(edits: Edits, last: int) -> list[int]:
    """The first empty rows under the bookings. To push others down would break their formulas."""
    table = edits.table
    below = range(edits.last_row + 1, len(table))
    taken = {table.number(row) for row in below if not table.is_empty_row(row)}
    return list(islice((n for n in count(last + 1) if n not in taken), edits.new_rows))


def _styles(xml: str, number: int) -> dict[int, str | None]:
    rows = (row for row in element("row").finditer(xml) if attribute(row[2], "r") == str(number))
    cells = element("c").finditer(next((row[0] for row in rows), ""))
    return {place_of(cell[0])[1]: attribute(cell[2], "s") for cell in cells}


def _add_rows(sheet: Sheet, parts: dict[str, str], last: int, numbers: list[int]) -> None:
    """Empty rows in the formats of the last one, within its table and its filter."""
    xml = parts[sheet.path]
    styles = _styles(xml, last)
    for number in numbers:
        rows = [(int(attribute(row[2], "r") or 0), row) for row in element("row").finditer(xml)]
        if number not in dict(rows):
            above = [row for other, row in rows if other < number][-1]
            prefix = above[1]
            cells = "".join(
                f'<{prefix}c r="{column_letters(index)}{number}" s="{style}"/>'
                for index, style in styles.items()
                if style
            )
            new = f'<{prefix}row r="{number}">{cells}</{prefix}row>'
            xml = xml[: above.end()] + new + xml[above.end() :]
    parts[sheet.path] = xml

    def lengthened(tag: re.Match[str]) -> str:
        reference = attribute(tag[0], "ref") or ""
        area = area_of(reference)
        if not area or ":" not in reference or not last <= area.bottom + 1 < numbers[-1]:
            return tag[0]
        if attribute(tag[0], "totalsRowCount") not in (None, "0"):
            return tag[0]
        return with_attribute(tag[0], "ref", f"{reference.rstrip('0123456789')}{numbers[-1]}")

    tables = [path for kind, path in sheet.package.links(sheet.path).values() if kind == "table"]
    for path in (sheet.path, *tables):
        text = parts.get(path) or sheet.package.text(path)
        parts[path] = opening("dimension|table|autoFilter").sub(lengthened, text)
