"""The bookings that a table holds."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from itertools import compress, count
from operator import ge
from typing import Any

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
from .columns.finder import find_columns, judge_bookings
from .columns.vocabulary import LENGTHS, lane_noun
from .formats import read_table
from .lanes import Offer, offer_from_text
from .pools import Pool, PoolReader
from .settings import Settings
from .table import Rows, Table
from .times.conventions import ConventionError
from .times.spans import SpanReader
from .times.style import TimeStyle

_TOTALS = words("total totals sum grandtotal gesamt summe totale totaal summa razem итого")
_NO_TIME = words("- -- \u2013 \u2014 ? NA N/A n/a #N/A NULL null None \\N TBD tbd TBA TBC NaT")
_NEAR_ZERO = 10_000  # beside serial dates or Unix times, a 0 stands for "never"


@dataclass
class Ledger:
    """Rows are indexes into the table."""

    table: Table
    columns: dict[str, int]
    time_style: TimeStyle
    pools: list[Pool]
    cancelled: list[int]
    repeats: dict[int, int]  # to the first row of the same booking

    @property
    def warnings(self) -> list[str]:
        return self.table.warnings

    @property
    def count(self) -> int:
        return sum(len(pool.bookings) for pool in self.pools)

    @property
    def noun(self) -> str:
        """What the table calls a lane."""
        column = self.columns.get("lane")
        return "lane" if column is None else lane_noun(self.table.header[column])

    @property
    def lane_column(self) -> int:
        """Where the lanes go: their own column, one called lane that was ignored, or a new one."""
        names = [name.casefold() for name in self.table.header]
        return self.columns.get("lane", names.index("lane") if "lane" in names else len(names))

    def guest(self, row: int) -> str:
        """The name in a row, where the id is something else."""
        named = "name" in self.columns and "id" in self.columns
        return name_of(self.table.columns[self.columns["name"]][row]) if named else ""


def read_ledger(
    path: str,
    settings: Settings,
    lanes: str | None = None,
    *,
    log: bool = False,
    exact: bool = True,
    repeating: bool = False,
) -> Ledger:
    """The bookings of a file, with the lanes that ``--lanes`` gives."""
    offer = offer_from_text(lanes, settings)
    table = read_table(path, settings, judge_bookings(settings.columns))
    return ledger_of(table, settings, offer, log=log, exact=exact, repeating=repeating)


def ledger_of(
    table: Table,
    settings: Settings,
    offer: Offer,
    *,
    log: bool = False,
    exact: bool = True,
    repeating: bool = False,
) -> Ledger:
    """A ``log`` keeps its cancelled bookings, and tells when each was made and cancelled.

    ``exact`` and ``repeating`` are those of ``SpanReader``.
    """
    columns = find_columns(table, settings.columns, log=log)
    rows = _booking_rows(table, columns)
    numbered = _cancelled_at_numbers(rows, columns)
    gone = _cancelled(rows, columns, log, numbered)
    cancelled, rows = rows.only(gone), rows.without(gone)
    try:
        spans = SpanReader(rows, columns, settings, exact, repeating)
        starts, ends, time_style = spans.read()
        rows, starts, ends = _without(spans.instants, rows, starts, ends)
        ids = _ids(rows, columns)
        repeats = _repeats(rows, columns, ids, starts, ends)
        first_rows = {rows.indexes[again]: rows.indexes[first] for again, first in repeats.items()}
        rows, ids, starts, ends = _without(repeats, rows, ids, starts, ends)
        pools = PoolReader(rows, cancelled, columns, offer).read(ids, starts, ends)
        for pool in pools if log else ():
            _add_history(pool, Rows(table, pool.rows), columns, time_style, numbered)
    except ConventionError as error:
        raise ValueError(*error.args) from None
    return Ledger(table, columns, time_style, pools, list(cancelled.indexes), first_rows)


def _without(positions: Collection[int], rows: Rows, *columns: list[Any]) -> tuple[Any, ...]:
    if not positions:
        return rows, *columns
    gone = set(positions)
    kept = [position not in gone for position in range(len(rows))]
    return rows.without(gone), *(list(compress(column, kept)) for column in columns)


def _booking_rows(table: Table, columns: dict[str, int]) -> Rows:
    rows = Rows(table, range(len(table)))
    timeless = _without_time(rows, columns["start"])
    for role in ("end", "start_time", "end_time", *LENGTHS):
        if timeless and role in columns:
            timeless &= _without_time(rows, columns[role])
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


def _without_time(rows: Rows, column: int) -> set[int]:
    """The positions where the cell is empty, or holds what an export writes for no value."""
    found, cells = set(rows.blanks(column)), rows.cells(column)
    if not rows.table.textual or not _NO_TIME.isdisjoint(cells):
        found.update(at for at, c in enumerate(cells) if isinstance(c, str) and c in _NO_TIME)
    return found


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


def _cancelled(rows: Rows, columns: dict[str, int], log: bool, numbered: list[int]) -> list[int]:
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


def _cancelled_at_numbers(rows: Rows, columns: dict[str, int]) -> list[int]:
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


def _add_history(
    pool: Pool, rows: Rows, columns: dict[str, int], time_style: TimeStyle, numbered: list[int]
) -> None:
    def cancellation(cell: Cell) -> Time | None:
        cancels = not is_blank(cell) if numbered else is_cancellation(cell)
        return time_style.cell(cell) if cancels else None

    if "booked" in columns:
        pool.booked = rows.convert(columns["booked"], time_style.cell)
    if "cancelled" in columns:
        pool.cancelled = rows.convert(columns["cancelled"], cancellation)


def _ids(rows: Rows, columns: dict[str, int]) -> list[Hashable]:
    """Without an id, a booking goes by its name if that is unique, and else by its row."""
    table = rows.table
    column = columns.get("id", None if table.is_frame else columns.get("name"))
    if column is None:
        if table.is_frame:
            return list(rows.indexes)
        return [f"row {table.first_number + row}" for row in rows.indexes]
    cells = rows.cells(column)
    ids: list[Hashable]
    if table.is_frame:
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


def _repeats(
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
                f"{difference}. If each row is a booking of its own, give --column id=",
            )
        repeats[position] = first
    rows.warn(list(repeats), "the id and times of an earlier row, so taken as the same booking")
    return repeats


def _merge(rows: Rows, columns: dict[str, int], first: int, again: int) -> str | None:
    """Let the first row speak for both, or say how they contradict each other."""
    for role in ("lane", "pool", "pinned", "allowed", "cost"):
        if role in columns and not means_nothing(cell := rows.cell(again, columns[role])):
            known = rows.cell(first, columns[role])
            if means_nothing(known):
                rows.table.borrow(rows.indexes[first], columns[role], cell)
            elif folded(known) != folded(cell):
                return f"{quoted(known)} and not {quoted(cell)}"
    return None
