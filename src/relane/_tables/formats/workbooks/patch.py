"""Lanes written into the xlsx file that they came from.

They are spliced into the sheet's own XML. Loading and saving with openpyxl would drop shapes, and
also the last result of every formula, without which a computed end could not be read again.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

from ....errors import InputError
from ....model import LaneName
from ... import limits
from ...cells import is_blank
from ...table import Table
from .lane_cells import LaneCells
from .markup import MOST_COLUMNS, element, opening
from .new import names_macros
from .package import WORKBOOK, Package
from .ranges import NewColumn, sortable_areas
from .xlsx import FAR_COLUMNS, Sheet

_TYPES, _LINKS = "[Content_Types].xml", "xl/_rels/workbook.xml.rels"

Parts: TypeAlias = dict[str, str]  # the text of each part that has changed, by its path
Warn: TypeAlias = Callable[[str], None]


def patched_workbook(
    table: Table, column: int, edits: Sequence[LaneName], path: Path, warn: Warn
) -> bytes:
    """The table's own workbook with these values in one column, or a new one. None keeps a cell."""
    sheet: Sheet = table.origin
    parts: Parts = {}
    values = {table.number(row): edit for row, edit in enumerate(edits) if edit is not None}
    try:
        if column == len(table.header):
            cells = LaneCells(table, None, add_column(table, parts, "lane", path, warn))
        else:
            cells = LaneCells(table, column, sheet.columns[column])
        if values:
            parts[sheet.path] = cells.written(parts.get(sheet.path) or sheet.xml(), values)
        return finished(table, parts, path)
    except InputError:
        raise
    except (ValueError, SyntaxError) as error:  # calamine reads some XML that Excel would not
        message = f"{table.name} is damaged, so lanes cannot be written into it: {error}"
        raise InputError(message, table.name) from None


def add_column(
    table: Table, parts: Parts, title: str, path: Path, warn: Warn, taken: Collection[int] = ()
) -> int:
    """Head a new column, and return its index in the sheet. ``taken`` has those added before."""
    sheet: Sheet = table.origin
    package, xml = sheet.package, parts.get(sheet.path) or sheet.xml()
    links = package.links(sheet.path).values()
    tables = {to: parts.get(to) or package.text(to) for kind, to in links if kind == "table"}
    index = _free_column(table, [xml, *tables.values()], taken)
    limits.enforce(index + 1, MOST_COLUMNS, "columns in a sheet", str(path), str(path))
    new = NewColumn(title, index, table.first_number - 2)
    if table.has_header:
        xml = LaneCells(table, None, index).written(xml, {new.header_row + 1: title})
    widened = {sheet.path: new.in_sheet(xml), **{to: new.in_table(tables[to]) for to in tables}}
    if any(map(new.is_left_out_of, widened.values())):
        warn(
            f'in {path} the column "{title}" lies outside a table or filter that could not be '
            "widened: a sort would leave it behind"
        )
    parts |= widened
    parts[WORKBOOK] = new.in_names(parts.get(WORKBOOK) or package.text(WORKBOOK), sheet.title)
    return index


def finished(table: Table, parts: Parts, path: Path) -> bytes:
    package: Package = table.origin.package
    _check_suffix(package, path)
    if not parts:
        return package.data
    changes: dict[str, str | None] = {
        WORKBOOK: _asking_to_recalculate(parts.get(WORKBOOK) or package.text(WORKBOOK)),
        # The chain lists the cells with formulas. Excel rebuilds it, but rejects a stale one.
        "xl/calcChain.xml": None,
    }
    for listing in (_TYPES, _LINKS):
        xml = parts.get(listing) or package.text(listing)
        changes[listing] = re.sub(r"<[^<>]*/calcChain\b[^<>]*/>", "", xml)
    return package.changed({**parts, **changes})


def _free_column(table: Table, parts: list[str], taken: Collection[int]) -> int:
    """The first empty column after the table, which a stray cell far to the right is no part of."""
    places = table.origin.columns[: len(table.header)]
    named = [place for place, title in zip(places, table.header, strict=True) if title]
    used = set(taken) | {
        place
        for place, title, cells in zip(places, table.header, table.columns, strict=True)
        if title or not all(map(is_blank, cells))
    }
    gaps = (left for left, right in pairwise(named[1:]) if right - left > FAR_COLUMNS + 1)
    last: int = next(gaps, max(named, default=len(places)))
    for area in (area for xml in parts for area in sortable_areas(xml)):
        heads_it = area.top == table.first_number - 2 and area.left <= min(named, default=0)
        if heads_it and area.right < last and area.right + 1 not in used:
            return area.right + 1
    while last + 1 in used:
        last += 1
    return last + 1


def _check_suffix(package: Package, path: Path) -> None:
    types = opening("Override").findall(package.text(_TYPES))
    main = "".join(tag for tag in types if f"/{WORKBOOK}" in tag)
    if "template" in main:
        message = f"{path}: the input is a template. Save it as a workbook first, or write CSV"
        raise InputError(message, str(path))
    has_macros = "macroEnabled" in main if main else "xl/vbaProject.bin" in package
    if names_macros(path) != has_macros:
        suffix = ".xlsm" if has_macros else ".xlsx"
        message = f"{path}: Excel opens this workbook only under the suffix {suffix}"
        raise InputError(message, str(path))


def _asking_to_recalculate(xml: str) -> str:
    """Formulas may look the lanes up."""
    if element("calcPr").search(xml):
        xml = re.sub(r"""\sfullCalcOnLoad=["']\w*["']""", "", xml)
        return re.sub(r"<(?:\w+:)?calcPr\b", r'\g<0> fullCalcOnLoad="1"', xml, count=1)
    before = r"</(\w+:|)(?:sheets|functionGroups|externalReferences|definedNames)\s*>"
    after_them = r"<(\w+:|)(?:externalReferences|definedNames)\s*/>"
    *_, last = re.finditer(f"{before}|{after_them}", xml)
    prefix = last[1] or last[2] or ""
    return f'{xml[: last.end()]}<{prefix}calcPr fullCalcOnLoad="1"/>{xml[last.end() :]}'
