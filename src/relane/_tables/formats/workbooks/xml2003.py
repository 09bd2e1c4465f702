"""The XML spreadsheets of Excel 2003, which systems still export under the suffix .xls."""

from __future__ import annotations

import re
from datetime import datetime, time
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from ....errors import InputError
from ... import limits
from ...cells import Cell, name_of
from ...columns.finder import Judge
from ...settings import Settings
from ...table import Table
from ..grids import Area, Grid, Page, grid_of, read_pages
from ..text import markup_text
from .markup import MOST_COLUMNS
from .values import as_meant

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_xml2003(data: bytes, name: str, settings: Settings, judge: Judge) -> Table:
    text, doubts = markup_text(data, name, settings.encoding)
    text = re.sub(r"^\s*(<\?xml\s[^>]*>)?", "", text)
    try:
        # XML can hold neither a stray byte nor &nbsp;, but files that scripts paste together do.
        book = fromstring(re.sub("[\udc80-\udcff]|&nbsp;", _mended, text))
    except (ParseError, ValueError) as error:
        raise InputError(f"{name} is not a workbook that can be read: {error}", name) from None
    pages = [
        Page(
            _get(sheet, "Name"),
            partial(_grid, sheet, name),
            hidden="Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", ""),
        )
        for sheet in book.iterfind("{*}Worksheet")
    ]
    table = read_pages(pages, name, settings.sheet, judge)
    table.warnings[:0] = doubts
    return table


def _mended(fault: re.Match[str]) -> str:
    return name_of(fault[0]) if len(fault[0]) == 1 else "\xa0"


def _grid(sheet: Element, name: str) -> Grid:
    """Only the rows that are written out are kept, each with its number."""
    rows: list[list[Cell]] = []
    numbers, merges, errors = [], [], {}
    number = cells = 0
    for row in sheet.iterfind("{*}Table/{*}Row"):
        number = _count(row, "Index") or number + 1
        values: list[Cell] = []
        left = 0
        for cell in row.iterfind("{*}Cell"):
            left = max(left, _count(cell, "Index") - 1)
            limits.enforce(left + 1, MOST_COLUMNS, "columns", name, name)
            if (content := cell.find("{*}Data")) is not None:
                values += [*[""] * (left - len(values)), _value(content)]
                if _get(content, "Type") == "Error":
                    errors[len(rows), left] = values[-1]
            if down := _count(cell, "MergeDown"):
                merges.append(Area(len(rows), left, len(rows) + down, left))
            left += 1 + _count(cell, "MergeAcross")
        rows.append(values)
        numbers.append(number)
        number += _count(row, "Span")
        cells += len(values)
        limits.enforce(cells, limits.CELLS, "cells", name, name)
    return grid_of(rows, merges=merges, errors=errors, numbers=numbers)


def _value(content: Element) -> Cell:
    """A value that belies its type stays text, for the reader of its column to judge."""
    text, kind = "".join(content.itertext()), _get(content, "Type")
    try:
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
            if moment.year < 1900:
                return moment.time()
            return as_meant(moment if moment.time() != time() else moment.date())
        if kind == "Number" and re.fullmatch(r"\s*-?[0-9.]{1,25}([eE][+-]?[0-9]{1,2})?\s*", text):
            return float(text)
    except ValueError:
        return text
    return text.strip() == "1" if kind == "Boolean" and text.strip() in ("0", "1") else text


def _get(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _count(element: Element, name: str) -> int:
    text = _get(element, name).strip()
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0
