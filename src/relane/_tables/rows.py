"""Which rows of a table are bookings, and what each is called."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable
from itertools import compress, count
from operator import ge

from .._base.times import Time
from .cells import (
    Cell,
    folded,
    is_blank,
    is_cancellation,
    letters,
    means_nothing,
    name_of,
    quoted,
    says_cancelled,
    text_of,
    words,
    yes_or_no,
)
from .columns.vocabulary import LENGTHS
from .formats.records import Records
from .settings import column_setting
from .table import Rows, Table

_TOTALS = words("total totals sum grandtotal gesamt summe totale totaal summa razem итого")
_NEAR_ZERO = 10_000  # beside serial dates or Unix times, a 0 stands for "never"


def booking_rows(table: Table, columns: dict[str, int]) -> Rows:
    rows = Rows(table, range(len(table)))
    timeless = rows.without_time(columns["start"])
    for role in ("end", "start_time", "end_time", *LENGTHS):
        if timeless and role in columns:
            timeless &= rows.without_time(columns[role])
    for (row, column), top in table.merged.items():
        if row not in timeless:
            table.columns[column][row] = table.columns[column][top]
    untimed = sorted(row for row in timeless if not table.is_empty_row(row))
    merged = any((row, columns["start"]) in table.merged for row in untimed)
    advice = " (a time merged down from the row above counts for that row only)" if merged else ""
    rows.warn(untimed, f"neither start nor end, so passed over{advice}")
    furniture = _repeated_headers(table, columns) + _totals_row(table, columns, timeless)
    rows.warn(furniture, "a header or a total, so passed over")
    return rows.without([*timeless, *furniture])


def _repeated_headers(table: Table, columns: dict[str, int]) -> list[int]:
    """Exports that were joined, or printed in pages, have them."""
    name, cells = table.header[columns["start"]], table.columns[columns["start"]]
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
    rows: Rows, columns: dict[str, int], log: bool, numbered: list[int]
) -> list[int]:
    """The positions of the cancelled rows. In a log, only of those that do not say when."""
    gone = set[int]()
    if "status" in columns:
        gone.update(compress(count(), rows.convert(columns["status"], says_cancelled)))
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
    try:
        return yes_or_no(cell)
    except ValueError:
        return says_cancelled(cell)


def ids_of(rows: Rows, columns: dict[str, int]) -> list[Hashable]:
    """Without an id, a booking goes by its name if that is unique, and else by its row."""
    table = rows.table
    column = columns.get("id", None if table.is_frame else columns.get("name"))
    if column is None:
        if table.is_frame:
            return list(rows.indexes)
        return [f"row {table.number(row)}" for row in rows.indexes]
    cells = rows.cells(column)
    ids: list[Hashable]
    if table.is_frame or isinstance(table.origin, Records):
        ids = ["" if is_blank(cell) else cell for cell in cells]
    elif (
        table.textual and (all_ids := "".join(cells)).isascii() and not re.search("['\0]", all_ids)
    ):
        ids = list(map(str.strip, cells))
    else:
        ids = list(map(name_of, cells))
    if "id" not in columns:
        times = Counter(ids)
        ids = [
            f"{n} (row {rows.number(at)})" if n and times[n] > 1 else n for at, n in enumerate(ids)
        ]
    if "" in ids:
        ids = [f"row {rows.number(at)}" if id == "" else id for at, id in enumerate(ids)]
    return ids


def repeats_in(
    rows: Rows, columns: dict[str, int], ids: list[Hashable], starts: list[Time], ends: list[Time]
) -> dict[int, int]:
    """The positions that repeat an earlier one's id and times, to that earlier one."""
    if len(set(ids)) == len(ids):
        return {}
    firsts: dict[Hashable, int] = {}
    repeats = {}
    for position, id in enumerate(ids):
        first = firsts.setdefault(id, position)
        if first == position:
            continue
        same_times = (starts[first], ends[first]) == (starts[position], ends[position])
        difference = _merge(rows, columns, first, position) if same_times else "other times"
        if difference:
            raise rows.error(
                position,
                columns.get("id"),
                f"the id {quoted(id)} is repeated: row {rows.number(first)} has it too, with "
                f"{difference}. If each row is a booking of its own, give "
                + column_setting("id", None),
            )
        repeats[position] = first
    rows.warn(list(repeats), "the id and times of an earlier row, so taken as the same booking")
    return repeats


def _merge(rows: Rows, columns: dict[str, int], first: int, again: int) -> str | None:
    """Let the first row speak for both, or say how they contradict each other."""
    for role in ("lane", "pool", "pinned", "allowed", "cost", "needs", "prefers", "buffer"):
        if role in columns and not means_nothing(cell := rows.cell(again, columns[role])):
            known = rows.cell(first, columns[role])
            if means_nothing(known):
                rows.table.borrow(rows.indexes[first], columns[role], cell)
            elif folded(known) != folded(cell):
                return f"{quoted(known)} and not {quoted(cell)}"
    return None
