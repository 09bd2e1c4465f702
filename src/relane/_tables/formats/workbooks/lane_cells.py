"""The cells of the lane column, in the XML of a sheet."""

from __future__ import annotations

import re
from functools import cache
from xml.sax.saxutils import escape

from ....errors import InputError
from ....model import LaneName
from ...cells import means_nothing, text_of
from ...table import Table
from ..grids import Area
from .markup import area_of, attribute, column_letters, element, opening, storable, with_attribute
from .xlsx import Sheet, place_of

_NUMBER = re.compile(r"0|[1-9][0-9]{0,14}|(?:0|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]")
_SPANS = re.compile(r"""\sspans=["'][^"']*["']""")  # a hint at the columns that a row fills
_TEXT_FORMAT = "49"  # Excel's own number for the format @


class LaneCells:
    """``column`` is the table's, or None if it is new. ``index`` is its place in the sheet."""

    def __init__(self, table: Table, column: int | None, index: int) -> None:
        self._table = table
        self._column = column
        self._index = index
        self._header = table.first_number - 1
        # A look-up finds 101 only among numbers, and "101" only among texts.
        cells = () if column is None else set(table.columns[column])
        lanes = [cell for cell in cells if type(cell) in (str, int, float)]
        self._known = {text_of(c): type(c) is str for c in lanes if not means_nothing(c)}
        telling = [is_text for name, is_text in self._known.items() if _NUMBER.fullmatch(name)]
        kinds = telling or list(self._known.values())
        self._holds_text = 2 * sum(kinds) > len(kinds) if kinds else None
        self._is_text_style = cache(self._look_up_text_style)

    def written(self, xml: str, values: dict[int, LaneName]) -> str:
        """The sheet with these values, which go by the number of their row."""
        values = dict(values)
        self._check_formulas(xml, values)
        if "mergeCells" in xml:
            xml = element("mergeCells").sub(lambda merges: self._unmerged(merges, values), xml)
        usual = self._style_of_column(xml)

        def in_row(row: re.Match[str]) -> str:
            number = int(attribute(row[2], "r") or 0)
            return self._row(row, number, values.pop(number), usual) if number in values else row[0]

        xml = opening("dimension").sub(self._extent, xml, count=1)
        xml = element("row").sub(in_row, xml, count=max(values, default=1))
        if values:
            raise ValueError(f"its row {min(values)} is not where it should be")
        return xml

    def _row(self, row: re.Match[str], number: int, value: LaneName, style: str | None) -> str:
        prefix, content = row[1], row[3] or ""
        start = end = 0
        for cell in element("c").finditer(content, self._shortcut(content, number)):
            index = place_of(cell[0])[1]
            if index > self._index:
                break
            start, end = cell.start() if index == self._index else cell.end(), cell.end()
            if number == self._header:  # a new title looks like the one before it
                style = attribute(cell[2], "s") if index < self._index else style
            elif index == self._index:
                style = attribute(cell[2], "s")
            if index == self._index and self._column is None and element("f").search(cell[0]):
                raise self._formula_in_the_way(number)
        written = self._cell(prefix, number, style, value)
        attributes = _SPANS.sub("", row[2])
        return f"<{prefix}row{attributes}>{content[:start]}{written}{content[end:]}</{prefix}row>"

    def _shortcut(self, row: str, number: int) -> int:
        """Where in a row to start looking: at the cell itself, or at a last one before it."""
        own = row.find(f'<c r="{column_letters(self._index)}{number}"')
        last = row.rfind('<c r="')
        if number == self._header or last < 0:
            return 0
        return own if own >= 0 else last if place_of(row[last:])[1] < self._index else 0

    def _cell(self, prefix: str, number: int, style: str | None, value: LaneName) -> str:
        """Text goes in as a string, which no spreadsheet runs as a formula."""
        start = f'<{prefix}c r="{column_letters(self._index)}{number}"'
        start += f' s="{style}"' if style else ""
        text = text_of(value)
        if not text:
            return f"{start}/>"
        is_text = self._known.get(text, self._holds_text)
        if is_text is None:
            is_text = self._is_text_style(style) or (isinstance(value, str) and "." in text)
        if not is_text and (_NUMBER.fullmatch(text) or text in self._known):
            return f"{start}><{prefix}v>{text}</{prefix}v></{prefix}c>"
        string = f'<{prefix}t xml:space="preserve">{escape(storable(text))}</{prefix}t>'
        return f'{start} t="inlineStr"><{prefix}is>{string}</{prefix}is></{prefix}c>'

    def _style_of_column(self, xml: str) -> str | None:
        """What a cell gets that is typed into the column."""
        for tag in opening("col").findall(xml, 0, max(xml.find("sheetData"), 0)):
            if (
                int(attribute(tag, "min") or 0)
                <= self._index + 1
                <= int(attribute(tag, "max") or 0)
            ):
                return attribute(tag, "style")
        return None

    def _look_up_text_style(self, style: str | None) -> bool:
        sheet: Sheet = self._table.origin
        styles = sheet.package.text("xl/styles.xml") if style else ""
        listing = element("cellXfs").search(styles)
        formats = opening("xf").findall(listing[0])[int(style or 0) :] if listing else []
        own = (
            tag for tag in opening("numFmt").findall(styles) if attribute(tag, "formatCode") == "@"
        )
        text_formats = {_TEXT_FORMAT, *(attribute(tag, "numFmtId") for tag in own)}
        return bool(formats) and attribute(formats[0], "numFmtId") in text_formats

    def _check_formulas(self, xml: str, values: dict[int, LaneName]) -> None:
        """A formula that fills several cells is written down in the first of them alone."""
        for tag in opening("f").findall(xml) if "ref=" in xml else ():
            area = area_of(attribute(tag, "ref"))
            if area and area[:2] != area[2:]:
                if attribute(tag, "t") == "shared":
                    area = Area(area.top, area.left, area.top, area.left)
                if numbers := self._written_in(area, values):
                    raise self._formula_in_the_way(numbers[0])

    def _formula_in_the_way(self, number: int) -> InputError:
        table = self._table
        return InputError(
            f"{table.name}, cell {column_letters(self._index)}{number}: a value must go here, over "
            "a formula that is still needed. Paste the column as values, or write CSV",
            table.name,
            number,
            None if self._column is None else table.header[self._column],
        )

    def _written_in(self, area: Area, values: dict[int, LaneName]) -> list[int]:
        if not area.left <= self._index <= area.right:
            return []
        numbers = range(area.top + 1, area.bottom + 2)
        fewer, more = sorted((numbers, values), key=len)
        return sorted(number for number in fewer if number in more)

    def _unmerged(self, merges: re.Match[str], values: dict[int, LaneName]) -> str:
        """Split the merged cells that get a value, and give each of their rows its own."""
        table, column = self._table, self._column
        below = {table.number(row): row for row, other in table.merged if other == column}

        def split(merge: re.Match[str]) -> str:
            area = area_of(attribute(merge[2], "ref"))
            if not area or not self._written_in(area, values):
                return merge[0]
            for number in self._written_in(area, below):
                if column is not None and (lane := table.columns[column][below[number]]) != "":
                    values.setdefault(number, lane)
            return ""

        kept = element("mergeCell").sub(split, merges[3] or "")
        return f"<{merges[1]}mergeCells>{kept}</{merges[1]}mergeCells>" if kept.strip() else ""

    def _extent(self, tag: re.Match[str]) -> str:
        area = area_of(attribute(tag[0], "ref"))
        if not area or area.right >= self._index:
            return tag[0]
        first, last = column_letters(area.left), column_letters(self._index)
        return with_attribute(tag[0], "ref", f"{first}{area.top + 1}:{last}{area.bottom + 1}")
