"""A row that takes several lanes is a booking for each, and one that is online takes none."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ... import limits
from ...cells import Cell, count_in, folded, letters, means_nothing, name_of, quoted
from ...columns import words
from ...columns.names import known
from ...settings import column_setting
from ...table import failures
from ..lane_cells import days_of, has_marks, is_online, lanes_in, types_in
from ..worktable import Worktable


class _Unit(NamedTuple):
    lane: Cell
    pool: Cell


def spread_units(work: Worktable) -> None:
    lanes, pools = _texts(work, "lane"), _texts(work, "pool")
    is_plain = not any(map(has_marks, lanes | pools)) and not any(map(is_online, lanes))
    if is_plain and "quantity" not in work.found:
        return
    counts = _counts(work)
    cells = [_cells(work, "lane"), _cells(work, "pool"), days_of(work.table, work.found, work.live)]
    reader = _UnitReader(work, *(_alone(its, counts) for its in cells[:2]))
    read = cache(reader.units) if work.table.textual else reader.units
    try:
        units = list(map(read, *cells, counts))
    except ValueError:
        column = work.found.get("quantity", work.found.get("lane"))
        raise work.rows.faults(failures(read, *cells, counts), column) from None
    short = (at for at, pool in enumerate(cells[1]) if reader.padded and isinstance(pool, str))
    work.rows.warn(
        [at for at in short if (cells[1][at], counts[at]) in reader.padded],
        "more lanes than types, so the rest are taken to be of the first type",
    )
    _pass_over_rows_without_units(work, units, counts)
    _keep_first_lanes_of_cancelled(work, reader.lone_lanes)
    if any(
        its and its != [whole]
        for its, whole in zip(units, zip(*cells[:2], strict=True), strict=True)
    ):
        _spread(work, [its for its in units if its])


class _UnitReader:
    """``lone_lanes`` and ``lone_pools`` are the folded names that are known to be of just one."""

    def __init__(self, work: Worktable, lone_lanes: set[str], lone_pools: set[str]) -> None:
        self._offered = work.offered or frozenset()
        self.lone_lanes = lone_lanes | self._offered
        self._lone_pools = lone_pools
        self.padded: set[tuple[Cell, int | None]] = set()  # lists of too few types, and counts
        # In a column that is not ours, "Hall" beside a quantity of 30 is likelier 30 chairs.
        lane = work.found.get("lane")
        self._is_ours = lane is not None and work.table.header[lane] == "lane"
        self._commas_part = lane is not None and _commas_part(work, lane, self.lone_lanes)

    def units(self, lane: Cell, pool: Cell, day: Cell, count: int | None) -> list[_Unit]:
        pools = self._pools(pool, count or 1)
        lanes = self._lanes(lane, day, count or len(pools))
        if count == 0 or not lanes:
            return []
        if count is None and len(lanes) > len(pools):
            pools = self._pools(pool, len(lanes))
        total = count or max(len(lanes), len(pools))
        advice = ". To ignore the count, give " + column_setting("quantity", None) if count else ""
        if 1 < len(pools) < (count or 0):  # as Booking.com lists each type once
            self.padded.add((pool, count))
            pools += pools[:1] * (total - len(pools))
        if 1 < len(pools) != total:
            raise ValueError(f"{quoted(pool)} does not give the type of each of {total}" + advice)
        too_few = count and not self._is_ours and not means_nothing(lanes[0])
        if len(lanes) > total or (len(lanes) < total and too_few):
            raise ValueError(
                f"the row takes {total}, but {quoted(lane)} names {len(lanes)}" + advice
            )
        lanes += [""] * (total - len(lanes))
        return list(map(_Unit, lanes, pools if pools[1:] else pools * total))

    def _lanes(self, cell: Cell, day: Cell, expected: int) -> list[Cell]:
        """None at all for a row that is only online."""
        if not isinstance(cell, str):
            return [cell]
        if self._is_ours and ";" in cell:
            expected = cell.count(";") + 1
        elif self._commas_part and ";" not in cell and expected == 1:
            expected = cell.count(",") + 1
        listed = lanes_in(cell, self.lone_lanes, expected)
        names = [name for on, name in listed if on in ("", day)] if listed[1:] else [cell]
        return [n for n in names or [""] if not is_online(n) or folded(n) in self._offered]

    def _pools(self, cell: Cell, expected: int) -> list[Cell]:
        types = types_in(cell, self._lone_pools, expected) if isinstance(cell, str) else []
        return types if types[1:] else [cell]


def _commas_part(work: Worktable, lane: int, alone: set[str]) -> bool:
    """Whether each comma parts two lanes: the header is "Rooms", or many cells are known lists."""
    lists = [text.split(",") for text in _texts(work, "lane") if "," in text]
    proved = sum(all(folded(part) in alone for part in parts) for parts in lists)
    is_plural = letters(work.table.header[lane]) in known(words.ROOMS)
    # In "Blue room, first floor" the comma parts no rooms.
    is_plural &= not any(part.strip().islower() for parts in lists for part in parts)
    return is_plural or proved >= max(2, len(lists) / 3)


def _texts(work: Worktable, role: str) -> set[str]:
    if role not in work.found:
        return set()
    cells = work.table.columns[work.found[role]]
    return set(cells) if work.table.textual else {cell for cell in cells if isinstance(cell, str)}


def _cells(work: Worktable, role: str) -> list[Cell]:
    return work.rows.cells(work.found[role]) if role in work.found else [""] * len(work.live)


def _counts(work: Worktable) -> list[int | None]:
    def count(cell: Cell) -> int | None:
        if means_nothing(cell):
            return None
        if (number := count_in(cell)) is None or number > limits.LANES:
            advice = ". If this column is something else, give " + column_setting("quantity", None)
            raise ValueError(f"{quoted(cell)} is not a count of lanes" + advice)
        return number

    if "quantity" not in work.found:
        return [None] * len(work.live)
    counts = work.rows.convert(work.found["quantity"], count)
    limits.enforce_size(sum(filter(None, counts)), len(work.table.header), work.table.name)
    return counts


def _alone(cells: list[Cell], counts: list[int | None]) -> set[str]:
    """The names that are of one lane or type: they have no marks, or a row of one unit has them."""
    pairs = {(name_of(cell), count) for cell, count in zip(cells, counts, strict=True)}
    return {
        folded(text)
        for text, count in pairs
        if not has_marks(text) or (count == 1 and ";" not in text)
    }


def _pass_over_rows_without_units(
    work: Worktable, units: list[list[_Unit]], counts: list[int | None]
) -> None:
    none = [position for position, its in enumerate(units) if not its]
    work.rows.warn([at for at in none if counts[at] == 0], "a count of 0, so passed over")
    work.rows.warn(
        [at for at in none if counts[at] != 0], "online, which is no lane, so passed over"
    )
    work.live = work.rows.without(none).indexes


def _keep_first_lanes_of_cancelled(work: Worktable, alone: set[str]) -> None:
    """A cancelled row stays one row, and its list would pass for the name of one more lane."""
    if "lane" in work.found and work.cancelled:
        cells = work.table.columns[work.found["lane"]].copy()
        for row in (row for row in work.cancelled if isinstance(cells[row], str)):
            names = (name for _, name in lanes_in(cells[row], alone, 1))
            cells[row] = next((name for name in names if name and not is_online(name)), "")
        work.found["lane"] = work.finder.make(cells, [work.found["lane"]])


def _spread(work: Worktable, units: list[list[_Unit]]) -> None:
    labels = {
        row: [f"{at + 1} of {len(its)}" for at in range(len(its))]
        for row, its in zip(work.live, units, strict=True)
        if its[1:]
    }
    if labels:
        work.repeat(labels)
        work.table.notes.append("A row that takes several lanes is a booking for each.")
    flat = [unit for its in units for unit in its]
    for role in ("lane", "pool"):
        if role in work.found:
            column = work.found[role]
            cells = work.table.columns[column].copy()
            for row, unit in zip(work.live, flat, strict=True):
                cells[row] = getattr(unit, role)
            work.found[role] = work.finder.make(cells, [column])
