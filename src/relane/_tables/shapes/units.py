"""A row that takes several lanes is a booking for each, and one that is online takes none."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from .. import limits
from ..cells import Cell, folded, means_nothing, name_of, quoted
from ..settings import column_setting
from .draft import Draft
from .lane_cells import has_marks, is_online, lanes_in, types_in


class _Unit(NamedTuple):
    lane: Cell
    pool: Cell


def spread_units(draft: Draft) -> None:
    lanes, pools = _texts(draft, "lane"), _texts(draft, "pool")
    offered = draft.offered or frozenset()
    several = any(map(has_marks, lanes | pools)) or any(map(is_online, lanes))
    if not several and "quantity" not in draft.found:
        return
    counts = _counts(draft)
    cells = [_cells(draft, role) for role in ("lane", "pool", "date")]
    lone_lanes, lone_pools = (_alone(its, counts) for its in cells[:2])
    is_ours = "lane" in draft.found and draft.table.header[draft.found["lane"]] == "lane"
    read = _unit_reader(lone_lanes | offered, lone_pools, offered, is_ours)
    units, faults = [], {}
    for position, (lane, pool, day, count) in enumerate(zip(*cells, counts, strict=True)):
        try:
            units.append(read(lane, pool, day, count))
        except ValueError as error:
            faults[position] = (
                str(error) + ". To ignore the count, give " + column_setting("quantity", None)
            )
    if faults:
        raise draft.rows.faults(faults, draft.found.get("quantity", draft.found.get("lane")))
    _pass_over_rows_without_units(draft, units, counts)
    _keep_first_lanes_of_cancelled(draft, lone_lanes | offered)
    if any(its != [(lane, pool)] for its, lane, pool in zip(units, *cells[:2], strict=True) if its):
        _spread(draft, [its for its in units if its])


def _texts(draft: Draft, role: str) -> set[str]:
    if role not in draft.found:
        return set()
    cells = draft.table.columns[draft.found[role]]
    return set(cells) if draft.table.textual else {cell for cell in cells if isinstance(cell, str)}


def _cells(draft: Draft, role: str) -> list[Cell]:
    return draft.rows.cells(draft.found[role]) if role in draft.found else [""] * len(draft.live)


def _counts(draft: Draft) -> list[int | None]:
    def count(cell: Cell) -> int | None:
        if means_nothing(cell):
            return None
        if not (text := folded(cell)).isdecimal() or len(text) > 6 or int(text) > limits.LANES:
            advice = ". If this column is something else, give " + column_setting("quantity", None)
            raise ValueError(f"{quoted(cell)} is not a count of lanes" + advice)
        return int(text)

    if "quantity" not in draft.found:
        return [None] * len(draft.live)
    counts = draft.rows.convert(draft.found["quantity"], count)
    limits.enforce_size(sum(filter(None, counts)), len(draft.table.header), draft.table.name)
    return counts


def _alone(cells: list[Cell], counts: list[int | None]) -> set[str]:
    """The names that are of one lane or type: they have no marks, or a row of one unit has them."""
    pairs = {(name_of(cell), count) for cell, count in zip(cells, counts, strict=True)}
    return {
        folded(text)
        for text, count in pairs
        if not has_marks(text) or (count == 1 and ";" not in text)
    }


def _unit_reader(
    lone_lanes: set[str], lone_pools: set[str], offered: frozenset[str], is_ours: bool
) -> Callable[[Cell, Cell, Cell, int | None], list[_Unit]]:
    """In a column that ``is_ours``, a row may have fewer lanes than it takes.

    In any other, "Hall" beside a quantity of 30 is likelier to be one hall with 30 chairs.
    """
    lanes_listed = cache(lambda text, count: lanes_in(text, lone_lanes, count))
    types_listed = cache(lambda text, count: types_in(text, lone_pools, count))
    online = cache(lambda name: is_online(name) and folded(name) not in offered)

    def read(lane: Cell, pool: Cell, day: Cell, count: int | None) -> list[_Unit]:
        lanes, pools = [lane], [pool]
        if isinstance(lane, str):
            listed = lanes_listed(lane, count or 1)
            lanes = [name for on, name in listed if on in ("", day)] if listed[1:] else lanes
            if lanes and not (lanes := [name for name in lanes if not online(name)]):
                return []
        if isinstance(pool, str) and len(types := types_listed(pool, count or 1)) > 1:
            pools = types
        total = max(len(lanes), len(pools)) if count is None else count
        if not total and count is not None:
            return []
        if 1 < len(pools) != total:
            raise ValueError(
                f"{quoted(pool)} does not say how many of the {total} are of each type"
            )
        if len(lanes) > total or (
            len(lanes) < total and count and not (is_ours or means_nothing(lane))
        ):
            raise ValueError(f"the row takes {total} lanes, but {quoted(lane)} names {len(lanes)}")
        lanes += [""] * (total - len(lanes))
        return list(map(_Unit, lanes, pools if pools[1:] else pools * total))

    return read


def _pass_over_rows_without_units(
    draft: Draft, units: list[list[_Unit]], counts: list[int | None]
) -> None:
    none = [position for position, its in enumerate(units) if not its]
    draft.rows.warn([at for at in none if counts[at] == 0], "a count of 0, so passed over")
    draft.rows.warn(
        [at for at in none if counts[at] != 0], "online, which is no lane, so passed over"
    )
    draft.live = draft.rows.without(none).indexes


def _keep_first_lanes_of_cancelled(draft: Draft, alone: set[str]) -> None:
    """A cancelled row stays one row, and its list would pass for the name of one more lane."""
    if "lane" in draft.found and draft.cancelled:
        cells = draft.table.columns[draft.found["lane"]].copy()
        for row in (row for row in draft.cancelled if isinstance(cells[row], str)):
            names = (name for _, name in lanes_in(cells[row], alone, 1))
            cells[row] = next((name for name in names if name and not is_online(name)), "")
        draft.found["lane"] = draft.finder.make(cells, [draft.found["lane"]])


def _spread(draft: Draft, units: list[list[_Unit]]) -> None:
    labels = {
        row: [f"{at + 1} of {len(its)}" for at in range(len(its))]
        for row, its in zip(draft.live, units, strict=True)
        if its[1:]
    }
    if labels:
        draft.repeat(labels)
        draft.table.notes.append("A row that takes several lanes is a booking for each.")
    flat = [unit for its in units for unit in its]
    for role in ("lane", "pool"):
        if role in draft.found:
            column = draft.found[role]
            cells = draft.table.columns[column].copy()
            for row, unit in zip(draft.live, flat, strict=True):
                cells[row] = getattr(unit, role)
            draft.found[role] = draft.finder.make(cells, [column])
