"""What each booking is called, and what it means when rows share an id."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable

from .._base.times import Time
from .cells import (
    folded,
    is_blank,
    letters,
    means_nothing,
    name_of,
    quoted,
)
from .formats.records import Records
from .settings import column_setting
from .table import Rows

_UNIQUE = ("uid", "uuid")


def ids_of(rows: Rows, columns: dict[str, int]) -> list[Hashable]:
    """Without an id, a booking goes by its name if that is unique, and else by its row."""
    table = rows.table
    ids = _ids_of_whole_rows(rows, columns)
    labels = map(table.labels.__getitem__, rows.indexes) if table.labels else None
    return (
        [f"{id} ({label})" if label else id for id, label in zip(ids, labels, strict=True)]
        if labels
        else ids
    )


def _ids_of_whole_rows(rows: Rows, columns: dict[str, int]) -> list[Hashable]:
    table = rows.table
    column = columns.get("id", None if table.is_frame else columns.get("name"))
    if column is None:
        numbers = map(table.number, rows.indexes)
        return list(numbers) if table.is_frame else [f"row {number}" for number in numbers]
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
        times = Counter(dict(zip(map(table.source_row, rows.indexes), ids, strict=True)).values())
        ids = [
            f"{n} (row {rows.number(at)})" if n and times[n] > 1 else n for at, n in enumerate(ids)
        ]
    if "" in ids:
        ids = [f"row {rows.number(at)}" if id == "" else id for at, id in enumerate(ids)]
    return ids


def repeats_in(
    rows: Rows, columns: dict[str, int], ids: list[Hashable], starts: list[Time], ends: list[Time]
) -> dict[int, int]:
    """The positions that repeat an earlier one's id and times, to that earlier one.

    A further room or a later part of a booking gets its row added to its entry in ``ids``.
    """
    if len(set(ids)) == len(ids):
        return {}
    firsts: dict[tuple[Hashable, Time, Time], int] = {}
    latest: dict[Hashable, int] = {}
    repeats, parts, faults = {}, [], {}
    for position, id in enumerate(ids):
        first = firsts.setdefault((id, starts[position], ends[position]), position)
        other, latest[id] = latest.get(id) if first == position else first, position
        if other is None:
            continue
        difference = _merge(rows, columns, first, position) if first == other else "other times"
        spans = ((starts[at], ends[at]) for at in (other, position))
        if not difference:
            repeats[position] = first
        elif _is_further_part(rows, columns, other, position, _overlap(*spans)):
            parts.append(position)
        else:
            faults[position] = (
                f"the id {quoted(id)} is repeated: row {rows.number(other)} has it too, with "
                f"{difference}. If each row is a booking of its own, give "
                + column_setting("id", None)
            )
    if faults:
        raise rows.faults(faults, columns.get("id"))
    for position in parts:
        ids[position] = f"{ids[position]} (row {rows.number(position)})"
    rows.warn(
        parts,
        "the id of an earlier row in another lane or at another time, so taken as one more booking",
    )
    rows.warn(list(repeats), "the id and times of an earlier row, so taken as the same booking")
    return repeats


def _overlap(one: tuple[Time, Time | None], other: tuple[Time, Time | None]) -> bool:
    return all(end is None or start < end for (start, _), (_, end) in ((one, other), (other, one)))


def _is_further_part(
    rows: Rows, columns: dict[str, int], earlier: int, position: int, overlap: bool
) -> bool:
    """The number of a booking may cover several rooms or stays, but an ``id`` is a row's own."""
    table, column = rows.table, columns.get("id", -1)
    is_merged = (table.source_row(rows.indexes[position]), column) in (table.source or table).merged
    if not is_merged and (
        column < 0 or table.header[column] == "id" or letters(table.header[column]) in _UNIQUE
    ):
        return False
    for role in (role for role in ("lane", "pool") if role in columns):
        one, other = (rows.cell(at, columns[role]) for at in (earlier, position))
        if not means_nothing(one) and not means_nothing(other) and folded(one) != folded(other):
            return True
    return not overlap and (letters(table.header[column]) != "id" or is_merged)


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
