"""The tables of a web page. Many systems export one under the suffix .xls."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from ...errors import InputError
from .. import limits
from ..columns.finder import Judge
from ..settings import Settings
from ..table import Table
from .grids import Area, Page, grid_of, read_pages
from .text import markup_text

_UNSEEN = ("script", "style", "template", "button", "xml")
_BREAKS = ("br", "p", "div", "li")
_SECTIONS = ("thead", "tbody", "tfoot")
_WIDEST_SPAN = 1000  # as in browsers


def read_html(data: bytes, name: str, settings: Settings, judge: Judge) -> Table:
    text, doubts = markup_text(_unwrapped(data), name, settings.encoding)
    parser = _Parser(name)
    try:
        # The parser would search the rest of the text again for each tag that is never closed.
        parser.feed(text[: text.rfind(">") + 1])
    except InputError:
        raise
    except (AssertionError, ValueError) as error:  # it asserts that a <![ section is well formed
        raise InputError(f"{name} is damaged HTML: {str(error)[:100]}", name) from None
    if parser.opened and not re.search(r"(?i)</(body|html)", text[-1000:]):
        raise InputError(f"{name} stops before </table>, so it may have been cut short", name)
    for table in parser.opened:
        table.end_section()
    pages = [
        Page(found.title(number), partial(grid_of, found.rows, merges=found.merges))
        for number, found in enumerate(_with_their_heads(parser.tables), 1)
    ]
    result = read_pages(pages, name, settings.sheet, judge, "table")
    result.textual = True
    result.warnings[:0] = doubts
    return result


def _unwrapped(data: bytes) -> bytes:
    """A "single file web page" holds its pages as a mail does."""
    if not data.lstrip().startswith(b"MIME-Version:"):
        return data
    from email import message_from_bytes

    parts = message_from_bytes(data.lstrip()).walk()
    pages = (p.get_payload(decode=True) for p in parts if p.get_content_type() == "text/html")
    return b"".join(page for page in pages if isinstance(page, bytes))


@dataclass
class _HtmlTable:
    rows: list[list[str]] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)
    caption: list[str] = field(default_factory=list)
    text: list[str] | None = None  # of the cell or the caption that is open
    _place: int | None = None  # the column of the cell that is open
    _in_row: bool = False
    _hanging: dict[int, int] = field(default_factory=dict)  # column to its index in merges
    _first_merge: int = 0  # of this section

    def title(self, number: int) -> str:
        return _shown(self.caption) or str(number)

    def start_row(self) -> None:
        self.end_row()
        self.rows.append([])
        self._in_row = True

    def start_cell(self, across: int, down: int) -> int:
        """Returns how many places of the grid that took."""
        self.end_cell()
        if not self._in_row:
            self.start_row()
        row, number = self.rows[-1], len(self.rows) - 1
        before = len(row)
        while len(row) in self._hanging and self.merges[self._hanging[len(row)]].bottom >= number:
            row.append("")
        self._place, self.text = len(row), []
        row += [""] * across
        if down > 1:
            self._hanging.update(dict.fromkeys(range(self._place, len(row)), len(self.merges)))
            self.merges.append(Area(number, self._place, number + down - 1, len(row) - 1))
        return len(row) - before

    def end_cell(self) -> None:
        if self._place is not None and self.text:
            self.rows[-1][self._place] = _shown(self.text)
        self._place = self.text = None

    def end_row(self) -> None:
        self.end_cell()
        self._in_row = False

    def end_section(self) -> None:
        """No cell reaches from the head of a table into its body."""
        self.end_row()
        last, own = len(self.rows) - 1, self.merges[self._first_merge :]
        self.merges[self._first_merge :] = (a._replace(bottom=min(a.bottom, last)) for a in own)
        self._first_merge, self._hanging = len(self.merges), {}


class _Parser(HTMLParser):
    """End tags of cells and rows may be left out, and a table may lie in a cell of another."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.tables: list[_HtmlTable] = []
        self.opened: list[_HtmlTable] = []
        self._name = name
        self._cells = 0
        self._unseen: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_HtmlTable())
            self.opened.append(self.tables[-1])
        if not self.opened:
            return
        table = self.opened[-1]
        if tag in ("td", "th"):
            across, down = (_span(dict(attrs).get(name)) for name in ("colspan", "rowspan"))
            self._cells += table.start_cell(min(across, _WIDEST_SPAN) or 1, down or limits.ROWS)
            limits.enforce(self._cells, limits.CELLS, "cells", self._name, self._name)
            self._unseen = None
        elif tag == "tr":
            table.start_row()
        elif tag in _SECTIONS:
            table.end_section()
        elif tag == "caption":
            table.end_row()
            table.text = table.caption
        elif tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag in _BREAKS:
            self._add("\n")
        elif tag == "input" and ("type", "checkbox") in attrs and "checked" in dict(attrs):
            self._add("x")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = None
        if not self.opened:
            return
        if tag in ("td", "th", "caption"):
            self.opened[-1].end_cell()
        elif tag == "tr":
            self.opened[-1].end_row()
        elif tag in _SECTIONS:
            self.opened[-1].end_section()
        elif tag == "table":
            self.opened.pop().end_section()
        elif tag in _BREAKS:
            self._add("\n")

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _UNSEEN:  # browsers take <td/> for <td>
            self.handle_starttag(tag, attrs)

    def handle_data(self, data: str) -> None:
        self._add(data.replace("\n", " "))

    def _add(self, text: str) -> None:
        # A table that only lays out the text of a cell is part of that text.
        for table in () if self._unseen else self.opened[-2:]:
            if table.text is not None:
                table.text.append(text)


def _span(text: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", text or "")
    return int(digits[1]) if digits else 1


def _shown(pieces: list[str]) -> str:
    lines = (" ".join(line.split()) for line in "".join(pieces).split("\n"))
    return "\n".join(filter(None, lines))


def _with_their_heads(tables: list[_HtmlTable]) -> list[_HtmlTable]:
    """A list that scrolls has its header in a table of its own, above that of its rows."""
    joined: list[_HtmlTable] = []
    for table in (table for table in tables if table.rows):
        head = joined[-1].rows if joined else []
        if len(head) == 1 and len(head[0]) == len(table.rows[0]) > 1 and head != table.rows[:1]:
            head += table.rows
            joined[-1].merges = [
                a._replace(top=a.top + 1, bottom=a.bottom + 1) for a in table.merges
            ]
        else:
            joined.append(table)
    return joined
