"""Which rows of a table are bookings, and which of those are cancelled."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import compress, count
from operator import ge

from .cells import (
    Cell,
    is_blank,
    is_cancellation,
    is_flag,
    letters,
    means_nothing,
    text_of,
    words,
)
from .columns.profile import Kind, kind_of_cell
from .columns.statuses import meaning_of
from .columns.vocabulary import LENGTHS
from .table import Rows, Table

_TOTALS = words("total totals sum grandtotal gesamt summe totale totaal summa razem итого")
_NEAR_ZERO = 10_000  # beside serial dates or Unix times, a 0 stands for "never"


def booking_rows(
    table: Table, columns: dict[str, int], lane: int | None, skipped: Collection[int]
) -> Rows:
    """``lane`` is the likeliest column of lanes, and ``skipped`` are rows known to be bad."""
    rows = Rows(table, range(len(table)))
    timeless = rows.without_time(columns["start"])
    for role in ("end", "start_time", "end_time", *LENGTHS):
        if timeless and role in columns:
            timeless &= rows.without_time(columns[role])
    timeless -= _with_lanes_of_their_own(table, columns["start"], lane)
    for (row, column), top in table.merged.items():
        if row not in timeless:
            table.columns[column][row] = table.columns[column][top]
    for made, parts in table.parts.items():
        for (row, column), top in table.merged.items():
            if column in parts and row not in timeless:
                table.columns[made][row] = table.columns[made][top]
    untimed = sorted(row for row in timeless if not table.is_empty_row(row))
    instants = {row for row in untimed if (row, columns["start"]) in table.borrowed}
    rows.warn(sorted(instants), "takes no time, so passed over")
    untimed = [row for row in untimed if row not in instants]
    merged = any((row, columns["start"]) in table.merged for row in untimed)
    advice = " (a time merged down from the row above counts for that row only)" if merged else ""
    rows.warn(untimed, f"neither start nor end, so passed over{advice}")
    furniture = _second_header(table, columns) + _repeated_headers(table, columns)
    furniture += _totals_row(table, columns, timeless)
    rows.warn(furniture, "a header or a total, so passed over")
    headings = sorted(_headings(rows, columns).difference(timeless, furniture))
    rows.warn(headings, "a heading, so passed over")
    if table.source is not None:
        skipped = [row for row in rows.indexes if table.source_row(row) in skipped]
    return rows.without([*timeless, *furniture, *headings, *skipped])


def _headings(rows: Rows, columns: dict[str, int]) -> set[int]:
    """A sheet kept by hand has words such as "November" in the first column, with no end."""
    if columns["start"] != 0 or "end" not in columns:
        return set()
    return {
        row
        for row in rows.without_time(columns["end"])
        if isinstance(cell := rows.cell(row, 0), str)
        and re.fullmatch(r"[^\W\d]{3,}(?: [^\W\d]+)*(?: \d{4})?", cell.strip())
        and not any(re.search(r"[^\W\d]", text_of(other)) for other in rows.table.row(row)[1:])
    }


def _with_lanes_of_their_own(table: Table, start: int, lane: int | None) -> set[int]:
    """The rows under a start that is merged downwards, in which the booking holds another lane."""
    under = {row for row, column in table.merged if column == table.first_part(start)}
    if lane is None:
        return set()
    return {
        r for r in under if (r, lane) not in table.merged and not is_blank(table.columns[lane][r])
    }


def _second_header(table: Table, columns: dict[str, int]) -> list[int]:
    """A row of translations or instructions has words in every column, and no number or time."""
    if len(table) < 3 or table.is_frame or "end" not in columns:
        return []
    first = [cell for cell in table.row(0)[:200] if not is_blank(cell)]
    edges = [table.columns[columns[role]][0] for role in ("start", "end")]
    if len(first) < 4 or any(map(means_nothing, edges)):
        return []
    are_words = all(_is_text(cell) and re.match(r"\W*[^\W\d]", text_of(cell)) for cell in first)
    return [0] if are_words and not _is_text(table.columns[columns["start"]][1]) else []


def _is_text(cell: Cell) -> bool:
    return kind_of_cell(cell) is Kind.TEXT


def _repeated_headers(table: Table, columns: dict[str, int]) -> list[int]:
    """Exports that were joined, or printed in pages, have them."""
    start = table.first_part(columns["start"])
    name, cells = table.header[start], table.columns[start]
    if table.is_frame or name not in cells:
        return []
    return [row for row, cell in enumerate(cells) if cell == name]


def _totals_row(table: Table, columns: dict[str, int], timeless: set[int]) -> list[int]:
    last = next((row for row in reversed(range(len(table))) if row not in timeless), None)
    if last is None:
        return []
    label = next(cell for cell in table.row(last) if not is_blank(cell))
    if letters(label) not in _TOTALS:
        return []
    *above, start = map(text_of, table.columns[columns["start"]][: last + 1])
    try:
        total = sum(float(text.replace(",", ".")) for text in above if text.strip())
        summed = abs(total - float(start.replace(",", "."))) <= 1e-6 * abs(total)
    except ValueError:
        summed = False
    return [last] if summed or not re.search(r"\d", start) else []


def cancelled_rows(
    rows: Rows, columns: dict[str, int], log: bool, numbered: list[int], by_status: set[int]
) -> list[int]:
    """The positions of the cancelled rows. In a log, only of those that do not say when."""
    gone = set(by_status)
    if numbered:
        gone = gone.difference(numbered) if log else gone.union(numbered)
    elif "cancelled" in columns:
        marked = list(compress(count(), rows.convert(columns["cancelled"], is_cancellation)))
        gone.update(marked)
        if log:
            cells = rows.cells(columns["cancelled"])
            flags = all(_is_flag(cells[position]) for position in marked)
            gone.difference_update(() if flags else marked)
    if log:
        rows.warn(sorted(gone), "cancelled at no stated time, so left out")
    return sorted(gone)


def cancelled_at_numbers(rows: Rows, columns: dict[str, int]) -> list[int]:
    """The positions of the cancelled rows, if times are numbers and 0 and 1 are not no and yes."""
    if "cancelled" not in columns:
        return []
    kept = set(rows.blanks(columns["cancelled"]))
    marked = [position for position in range(len(rows)) if position not in kept] if kept else []
    try:
        when, other = (
            [float(text_of(rows.cell(position, column))) for position in marked]
            for column in (columns["cancelled"], columns.get("booked", columns["start"]))
        )
    except ValueError:
        return []
    if "booked" in columns:
        return marked if all(map(ge, when, other)) else []
    return marked if 1 < max(when, default=0) < _NEAR_ZERO else []


def _is_flag(cell: Cell) -> bool:
    return is_flag(cell) or meaning_of(cell) == "cancelled"
