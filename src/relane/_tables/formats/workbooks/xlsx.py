"""What calamine does not tell of an xlsx sheet: its errors, and where its cells lie.

calamine makes room for the whole rectangle up to the last filled cell. So that one stray cell far
away costs nothing, it is given a copy of such a sheet with the long empty stretches cut out.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TypeAlias
from xml.parsers import expat

from ... import limits
from ...cells import quoted
from ..grids import Area, Grid, without_addresses
from .markup import (
    MOST_COLUMNS,
    MOST_ROWS,
    area_of,
    attribute,
    column_index,
    column_letters,
    element,
    opening,
    with_attribute,
)
from .package import Package

FAR_COLUMNS = 10  # more empty ones than this part a stray cell from the table
_FAR_ROWS = 100
_WORTH_CUTTING = 50_000  # cells
_PLACE = r"""(?:\s[^<>]*?)??\sr\s*=\s*["']([A-Za-z]{1,4})([0-9]{1,9})["']"""
_FILLED = re.compile(rf"<(?:\w++:)?c{_PLACE}[^<>]*+(?<!/)>(?!</)")
_PLACED = re.compile(rf"<(?:\w++:)?c{_PLACE}")
_UNPLACED = re.compile(r"""<(?:\w++:)?(?:c|row)(?! r=)(?=[\s/>])(?![^<>]*?\sr\s*=)""")
_UNCLOSED = re.compile(r"<(?:\w++:)?(?:c|row)\s[^<>]*+<")
_UNCOMPUTED = re.compile(r'<c (?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')

Opener: TypeAlias = Callable[[bytes | None], Grid]  # the sheet in this copy, or in the original


@dataclass
class Sheet:
    """Where a table came from."""

    package: Package
    title: str
    path: str
    columns: Sequence[int]  # the sheet's own index of each column of the table
    has_uncomputed_formulas: bool

    def xml(self) -> str:
        return _with_places(self.package.text(self.path))


def xlsx_grid(package: Package, title: str, path: str, name: str, open_sheet: Opener) -> Grid:
    xml = package.text(path)
    is_cut = False
    rows: Sequence[int] = range(MOST_ROWS)
    columns: Sequence[int] = range(MOST_COLUMNS)
    if not (_is_usual(xml) and _is_dense(xml)):
        if _UNCLOSED.search(xml):  # calamine would place it where we cannot see, perhaps far away
            raise without_addresses(name)
        xml = _with_places(xml)
        kept_rows, kept_columns, is_cut = _rows_and_columns(xml)
        if is_cut and not _is_well_formed(xml):
            raise without_addresses(name)
        place = f"{name}, sheet {quoted(title)},"
        limits.enforce(len(kept_rows) * len(kept_columns), limits.CELLS, "cells", place, name)
        rows, columns = (kept_rows, kept_columns) if is_cut else (rows, columns)
    grid = open_sheet(package.changed({path: _cut(xml, rows, columns)}, False) if is_cut else None)
    grid.numbers = [row + 1 for row in rows] if is_cut else None
    merges = (_within(area, rows, columns) for area in merged_areas(xml))
    grid.merges = [area for area in merges if area.top <= area.bottom and area.left <= area.right]
    grid.errors = {
        (bisect_left(rows, row), bisect_left(columns, column)): code
        for row, column, code in _errors(xml)
    }
    uncomputed = "<f>" in xml and bool(_UNCOMPUTED.search(xml))
    grid.origin = Sheet(package, title, path, columns, uncomputed)
    return grid


def merged_areas(xml: str) -> list[Area]:
    tags = opening("mergeCell").findall(xml) if "mergeCell" in xml else ()
    return [area for tag in tags if (area := area_of(attribute(tag, "ref")))]


def place_of(cell: str) -> tuple[int, int]:
    """The row and the column of a cell."""
    if not (found := _PLACED.match(cell)):
        raise ValueError(f"a cell has the address {quoted(attribute(cell, 'r') or '')}")
    return int(found[2]) - 1, column_index(found[1])


def _is_well_formed(xml: str) -> bool:
    """Else a far cell may escape the patterns that move it, and take all the memory up to it."""
    try:
        expat.ParserCreate().Parse(xml, True)
    except (expat.ExpatError, ValueError):
        return False
    return True


def _is_usual(xml: str) -> bool:
    """Whether each row and cell starts with its address, as Excel writes them."""
    return "<sheetData" in xml and not re.search(r'<(?:c|row)(?! r=")[\s/>]', xml)


def _is_dense(xml: str) -> bool:
    """A quick test that most sheets pass: they reach no further than their rows and a few more."""
    bound = str(xml.count("<row ") + _FAR_ROWS)
    further = rf"[0-9]{{{len(bound) + 1}}}|[^0-{bound[0]}\D][0-9]{{{len(bound) - 1}}}"
    # Each column's letters, or nothing for a cell that is further down than twice the rows.
    letters = set(re.findall(rf'<c r="([A-Z]{{1,3}}(?!{further})(?=[0-9])|)', xml))
    if "" in letters:
        return False
    width = max(map(column_index, letters), default=0) + 1
    return width <= len(letters) + FAR_COLUMNS and 2 * int(bound) * width <= limits.CELLS


def _with_places(xml: str) -> str:
    """A row or a cell may leave its address out, and then follows the one before."""
    if _is_usual(xml) or not _UNPLACED.search(xml):
        return xml
    row, column = 0, -1

    def placed(tag: re.Match[str]) -> str:
        nonlocal row, column
        given = attribute(tag[0], "r")
        kind = re.split(r"[\s/>]", tag[0], maxsplit=1)[0]
        if kind.endswith("row"):
            row, column = int(given or row + 1), -1
            address = str(row)
        else:
            column = place_of(tag[0])[1] if given else column + 1
            address = f"{column_letters(column)}{row}"
        return tag[0] if given else f'{kind} r="{address}"{tag[0][len(kind) :]}'

    return opening("row|c").sub(placed, xml)


def _rows_and_columns(xml: str) -> tuple[Sequence[int], Sequence[int], bool]:
    """Those that are to be read, and whether some are cut out, as they are if that saves much."""
    cells = _FILLED.findall(xml)
    rows = _near(sorted({int(row) - 1 for row in set(map(itemgetter(1), cells))}), _FAR_ROWS)
    columns = _near(sorted(set(map(column_index, set(map(itemgetter(0), cells))))), FAR_COLUMNS)
    height, width = (kept[-1] + 1 if kept else 0 for kept in (rows, columns))
    if height * width <= 2 * len(rows) * len(columns) + _WORTH_CUTTING:
        return range(height), range(width), False
    return rows, columns, True


def _near(filled: list[int], far: int) -> list[int]:
    """All the indexes up to the last one filled, but only the first of a long empty stretch."""
    kept: list[int] = []
    following = 0
    for index in filled:
        kept += range(following, index + 1) if index - following <= far else (following, index)
        following = index + 1
    return kept


def _cut(xml: str, rows: Sequence[int], columns: Sequence[int]) -> str:
    """Empty cells stay where they are, since calamine passes over them."""
    new_rows = {old: new for new, old in enumerate(rows) if new != old}
    new_columns = {old: new for new, old in enumerate(columns) if new != old}

    def moved(cell: re.Match[str]) -> str:
        row, column = int(cell[2]) - 1, column_index(cell[1])
        if row not in new_rows and column not in new_columns:
            return cell[0]
        letters = column_letters(new_columns.get(column, column))
        return with_attribute(cell[0], "r", f"{letters}{new_rows.get(row, row) + 1}")

    return opening("dimension").sub("", _FILLED.sub(moved, xml), count=1)


def _within(area: Area, rows: Sequence[int], columns: Sequence[int]) -> Area:
    top, left = bisect_left(rows, area.top), bisect_left(columns, area.left)
    bottom, right = bisect_right(rows, area.bottom), bisect_right(columns, area.right)
    return Area(top, left, bottom - 1, right - 1)


def _errors(xml: str) -> Iterable[tuple[int, int, str]]:
    if '"e"' not in xml and "'e'" not in xml:
        return
    for mark in re.finditer(r"""t\s*=\s*["']e["']""", xml):
        cell = element("c").match(xml, xml.rfind("<", max(mark.start() - 200, 0), mark.start()))
        if cell and cell[3] and attribute(cell[2], "t") == "e":
            value = element("v").search(cell[3])
            yield *place_of(cell[0]), (value and value[3]) or "#VALUE!"
