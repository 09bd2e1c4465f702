"""A new column joins the ranges that end beside it. Else a sort would part rows from lanes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from xml.sax.saxutils import quoteattr, unescape

from ..grids import Area
from .markup import area_of, attribute, column_letters, element, opening, with_attribute


@dataclass(frozen=True)
class NewColumn:
    title: str
    index: int
    header_row: int  # counted from 0, like an Area

    def in_sheet(self, xml: str) -> str:
        """Filters, the order of the last sort, and formats that colour whole rows."""
        start = xml.rfind("sheetData")  # they all come after the cells
        rest = self._in_filters(xml[start:])
        return xml[:start] + element("conditionalFormatting").sub(self._in_format, rest)

    def in_table(self, xml: str) -> str:
        """An Excel table lists its columns. One that a query fills must keep to the query's."""
        tag, columns = opening("table").search(xml), element("tableColumns").search(xml)
        if not tag or not columns or attribute(tag[0], "tableType") not in (None, "worksheet"):
            return xml
        area = area_of(attribute(tag[0], "ref"))
        first = self.header_row + (attribute(tag[0], "headerRowCount") == "0")
        if not area or (area.top, area.right) != (first, self.index - 1):
            return xml
        old = opening("tableColumn").findall(columns[0])
        ids = [int(id) for one in old if (id := attribute(one, "id") or "").isdecimal()]
        prefix = columns[1]
        new = f'<{prefix}tableColumn id="{max(ids, default=0) + 1}" name={quoteattr(self.title)}/>'
        listing = f'<{prefix}tableColumns count="{len(old) + 1}">{columns[3] or ""}{new}'
        xml = f"{xml[: columns.start()]}{listing}</{prefix}tableColumns>{xml[columns.end() :]}"
        return self._in_filters(xml.replace(tag[0], self._in_tag(tag), 1))

    def in_names(self, xml: str, sheet: str) -> str:
        """The filter's own name, the print area, and names for the table with its header."""
        spellings = (sheet, "'" + sheet.replace("'", "''") + "'")

        def in_name(name: re.Match[str]) -> str:
            owner, _, reference = (name[3] or "").rpartition("!")
            area = area_of(reference)
            ours = unescape(owner, {"&apos;": "'", "&quot;": '"'}) in spellings
            if not (ours and area and area.left < area.right):
                return name[0]
            if not area.top <= self.header_row < area.bottom:
                return name[0]
            return name[0].replace(f"!{reference}<", f"!{self._widened(reference)}<")

        return element("definedName").sub(in_name, xml)

    def is_left_out_of(self, xml: str) -> bool:
        """Whether a table or a filter sorts the rows without this column."""
        return any(
            area.top <= self.header_row + 1 <= area.bottom
            and not area.left <= self.index <= area.right
            for area in sortable_areas(xml)
        )

    def _in_filters(self, xml: str) -> str:
        return opening("autoFilter|sortState").sub(self._in_tag, xml)

    def _in_tag(self, tag: re.Match[str]) -> str:
        return with_attribute(tag[0], "ref", self._widened(attribute(tag[0], "ref") or ""))

    def _in_format(self, format: re.Match[str]) -> str:
        """A rule on a cell's own value is not meant for lanes."""
        kinds = {attribute(rule, "type") for rule in opening("cfRule").findall(format[0])}
        reference = attribute(format[2], "sqref") or ""
        area = area_of(reference)
        if kinds != {"expression"} or not area or area.right - area.left < 2:
            return format[0]
        return with_attribute(format[0], "sqref", self._widened(reference))

    def _widened(self, reference: str) -> str:
        area = area_of(reference)
        if not area or area.right != self.index - 1:
            return reference
        if area.top > self.header_row + 1 or area.bottom < self.header_row:
            return reference
        return re.sub(r"(:\$?)[A-Za-z]+", rf"\g<1>{column_letters(self.index)}", reference)


def sortable_areas(xml: str) -> list[Area]:
    """Those of the tables and filters in a part."""
    tags = opening("table|autoFilter").findall(xml, max(xml.rfind("sheetData"), 0))
    return [area for tag in tags if (area := area_of(attribute(tag, "ref")))]
