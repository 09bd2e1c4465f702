"""Writing xlsx.

The lanes are spliced into the sheet's own XML. Loading and saving with openpyxl would drop shapes,
and also the last result of every formula, without which a computed end could not be read again.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Sequence
from datetime import datetime, time
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from defusedxml.ElementTree import fromstring

from ...errors import InputError
from ...model import LaneName
from .. import limits
from ..cells import Cell, text_of
from ..table import Table

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1_048_576, 16_384, 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Sheet(NamedTuple):
    workbook: bytes
    part: str  # the sheet's path in the archive


def _element(name: str) -> re.Pattern[str]:
    """An element that never nests in itself: its prefix, attributes and content."""
    return re.compile(rf"<(\w+:|){name}((?:\s[^>]*?)?)(?:/>|>(.*?)</\1{name}\s*>)", re.DOTALL)


_ROW, _CELL, _FORMULA = _element("row"), _element("c"), _element("f")


def _attribute(attributes: str, name: str) -> str | None:
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", attributes)
    return found[1] if found else None


def column_index(letters: str | bytes) -> int:
    index = 0
    for letter in (letters.encode() if isinstance(letters, str) else letters).upper():
        index = 26 * index + letter - ord("A") + 1
    return index - 1


def _column_letters(index: int) -> str:
    return (_column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The path of each sheet by its title. Empty for other kinds of archive, such as ods."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(targets[value]).lstrip("/")
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value in targets
    }


def patched_workbook(table: Table, column: int, edits: Sequence[LaneName], path: Path) -> bytes:
    """The table's own workbook with these values in one column. None keeps a cell."""
    sheet: Sheet = table.origin
    values = {table.number(row): edit for row, edit in enumerate(edits) if edit is not None}
    limits.enforce(column + 1, _MOST_COLUMNS, "columns in a sheet", str(path))
    if column == len(table.header):
        values[table.first_number - 1] = "lane"
    result = BytesIO()
    with ZipFile(BytesIO(sheet.workbook)) as old, ZipFile(result, "w", ZIP_DEFLATED) as new:
        has_macros = b"macroEnabled" in old.read("[Content_Types].xml")
        if (".xlsm" in path.name.lower()) != has_macros:
            suffix = ".xlsm" if has_macros else ".xlsx"
            raise InputError(
                f"{path}: Excel opens this workbook only under the suffix {suffix}", str(path)
            )
        if not values:
            return sheet.workbook
        for member in old.infolist():
            name, data = member.filename, old.read(member)
            if name == sheet.part:
                xml = _unmerge(data.decode(), table, column, values)
                data = _patch_sheet(xml, table, column, values).encode()
            elif name == "xl/workbook.xml":
                data = _ask_to_recalculate(data.decode()).encode()
            elif name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
                data = re.sub(rb"<[^<>]*/calcChain\b[^<>]*/>", b"", data)
            # The chain lists the cells with formulas. Excel rebuilds it, but rejects a stale one.
            if name != "xl/calcChain.xml":
                new.writestr(member, data)
    return result.getvalue()


def _unmerge(xml: str, table: Table, column: int, values: dict[int, LaneName]) -> str:
    """Split the merged cells that get a value, and give each of their rows its own."""

    def split(merge: re.Match[str]) -> str:
        corners = re.findall(r"([A-Z]+)(\d+)", _attribute(merge[2], "ref") or "")
        left, right = (column_index(corners[at][0]) for at in (0, -1))
        numbers = range(int(corners[0][1]), min(int(corners[-1][1]), table.number(len(table))) + 1)
        if not left <= column <= right or not any(number in values for number in numbers):
            return merge[0]
        for row in (number - table.first_number for number in numbers):
            if (row, column) in table.merged:
                values.setdefault(table.number(row), table.columns[column][row])
        return ""

    def split_all(merges: re.Match[str]) -> str:
        kept = _element("mergeCell").sub(split, merges[3] or "")
        return f"<{merges[1]}mergeCells>{kept}</{merges[1]}mergeCells>" if kept.strip() else ""

    return _element("mergeCells").sub(split_all, xml)


def _patch_sheet(xml: str, table: Table, column: int, values: dict[int, LaneName]) -> str:
    number = 0
    is_new = column == len(table.header)

    def patch_row(row: re.Match[str]) -> str:
        nonlocal number
        prefix, attributes, content = row[1], row[2], row[3] or ""
        number = int(_attribute(attributes, "r") or number + 1)
        if number not in values:
            return row[0]
        start = end = 0
        index, style = -1, None
        for cell in _CELL.finditer(content):
            place = _attribute(cell[2], "r")
            index = column_index(place.rstrip("0123456789")) if place else index + 1
            if index > column:
                break
            start, end = cell.start() if index == column else cell.end(), cell.end()
            if index == column or (is_new and number < table.first_number):  # a title like the last
                style = (
                    _attribute(cell[2], "s") if is_new == (number < table.first_number) else None
                )
            formula = _FORMULA.search(cell[0]) if index == column else None
            if formula and (is_new or _attribute(formula[2], "ref")):
                raise InputError(
                    f"{table.name}, cell {_column_letters(column)}{number}: a lane must go here, "
                    "over a formula that is still needed. Paste the column as values, or write CSV",
                    table.name,
                    number,
                )
        written = _cell_xml(prefix, f"{_column_letters(column)}{number}", style, values[number])
        attributes = re.sub(r"""\sspans=["'][^"']*["']""", "", attributes)
        return f"<{prefix}row{attributes}>{content[:start]}{written}{content[end:]}</{prefix}row>"

    def widen(extent: re.Match[str]) -> str:
        return extent[1] + _column_letters(max(column, column_index(extent[2])))

    xml = re.sub(r"""(<(?:\w+:)?dimension ref=["'][A-Z]+\d+:)([A-Z]+)""", widen, xml, count=1)
    return _ROW.sub(patch_row, xml)


def _cell_xml(prefix: str, place: str, style: str | None, value: LaneName) -> str:
    """Text goes in as a string, which no spreadsheet runs as a formula."""
    opening = f'<{prefix}c r="{place}"' + (f' s="{style}"' if style else "")
    text = text_of(value)
    if not text:
        return f"{opening}/>"
    if re.fullmatch(r"0|[1-9][0-9]{0,14}", text) or type(value) is float:
        return f"{opening}><{prefix}v>{text}</{prefix}v></{prefix}c>"
    string = f'<{prefix}t xml:space="preserve">{escape(_storable(text))}</{prefix}t>'
    return f'{opening} t="inlineStr"><{prefix}is>{string}</{prefix}is></{prefix}c>'


def _ask_to_recalculate(xml: str) -> str:
    """Formulas may look the lanes up."""
    if "calcPr" in xml:
        xml = re.sub(r"""\sfullCalcOnLoad=["']\w*["']""", "", xml)
        return re.sub(r"<(?:\w+:)?calcPr\b", r'\g<0> fullCalcOnLoad="1"', xml, count=1)
    *_, last = re.finditer(
        r"</(\w+:|)(?:sheets|functionGroups|externalReferences|definedNames)>", xml
    )
    return f'{xml[: last.end()]}<{last[1]}calcPr fullCalcOnLoad="1"/>{xml[last.end() :]}'


def _storable(text: str) -> str:
    return _NOT_XML.sub(lambda character: f"_x{ord(character[0]):04X}_", text)


def new_workbook(rows: Sequence[Sequence[Cell]], path: Path) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    limits.enforce(len(rows), _MOST_ROWS, "rows in a sheet", str(path))
    limits.enforce(len(rows[0]), _MOST_COLUMNS, "columns in a sheet", str(path))
    if ".xlsm" in path.name.lower():
        raise InputError(f"{path}: a workbook without macros needs the suffix .xlsx", str(path))
    stored = [list(map(_stored, row)) for row in rows]
    longest = max((len(cell) for row in stored for cell in row if isinstance(cell, str)), default=0)
    limits.enforce(longest, _MOST_CHARACTERS, "characters", f"a cell of {path}")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    sheet.freeze_panes = "A2"
    for column, cells in enumerate(zip(*stored[:200], strict=True)):
        widest = max(len(text_of(cell)) for cell in cells)
        sheet.column_dimensions[_column_letters(column)].width = min(max(widest + 2, 8), 50)

    def as_text(text: str) -> Cell:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # openpyxl takes =1+1 for a formula and #N/A for an error
        return cell

    for row in stored:
        sheet.append([as_text(c) if isinstance(c, str) else c for c in row])
    result = BytesIO()
    book.save(result)
    return result.getvalue()


def _stored(cell: Cell) -> Cell:
    """A sheet has no time zones, and no numbers but floats."""
    if isinstance(cell, Decimal) or (isinstance(cell, datetime | time) and cell.tzinfo):
        cell = text_of(cell)
    return (_storable(cell) or None) if isinstance(cell, str) else cell
