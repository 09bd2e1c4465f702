"""What calamine does not tell of an OpenDocument sheet: its errors and merged cells."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring
from python_calamine import PasswordError

from ... import limits
from ..grids import Area
from .markup import element
from .package import Package

_CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MANY_COLUMNS = re.compile(r'(columns-repeated=")[0-9]{3,}(?="[^<>]*+(?<=/)>)')
_WORTH_A_LOOK = re.compile(r'value-type="error"|rows-spanned="(?!1")')


@dataclass
class Marks:
    merges: list[Area] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


def prepared_ods(package: Package, name: str) -> tuple[bytes, dict[str, Marks]]:
    """The file with its long empty stretches shortened, and the marks of each sheet."""
    if "encryption-data" in package.text("META-INF/manifest.xml"):
        raise PasswordError
    whole = package.text(_CONTENT)
    xml = _MANY_COLUMNS.sub(r"\g<1>100", element("table-row").sub(_fewer_rows, whole))
    rows, columns = (
        list(map(int, re.findall(f'{edge}-repeated="([0-9]{{1,18}})', xml)))
        for edge in ("rows", "columns")
    )
    limits.enforce_size(sum(rows), max(columns, default=1), name)
    sheets = fromstring(xml).iter(f"{_TABLE}table") if _WORTH_A_LOOK.search(xml) else ()
    marks = {sheet.get(f"{_TABLE}name", ""): _marks(sheet) for sheet in sheets}
    return package.data if xml == whole else package.changed({_CONTENT: xml}, False), marks


def _fewer_rows(row: re.Match[str]) -> str:
    if "rows-repeated" not in row[2] or "value" in (row[3] or ""):
        return row[0]
    return re.sub(r'(rows-repeated=")[0-9]{4,}', r"\g<1>1000", row[0])


def _marks(sheet: Element) -> Marks:
    marks = Marks()
    top = 0
    for row in sheet.iter(f"{_TABLE}table-row"):
        left, height = 0, _count(row, "rows-repeated")
        for cell in row:
            width, down = _count(cell, "columns-repeated"), _count(cell, "rows-spanned")
            if down > 1:
                marks.merges.append(Area(top, left, top + down - 1, left))
            if cell.get(f"{_LIBREOFFICE}value-type") == "error":
                code = "".join(cell.itertext()).strip()
                places = ((top + r, left + c) for r in range(height) for c in range(width))
                marks.errors.update(dict.fromkeys(places, code))
            left += width
        top += height
    return marks


def _count(part: Element, name: str) -> int:
    return int(part.get(f"{_TABLE}number-{name}", 1))
