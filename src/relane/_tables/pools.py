"""Rows into pools of bookings, each with its lanes."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from .._base.messages import listed
from .._base.times import Time
from ..model import Booking, LaneName
from . import limits
from .cells import Cell, cost_of, folded, is_blank, means_nothing, name_of, quoted, yes_or_no
from .lanes import Names, Offer, names_in, natural_order
from .table import Rows


@dataclass
class Pool:
    """An independent schedule. The lists run side by side, in the order of the file."""

    name: Any  # None without pools
    lanes: tuple[LaneName, ...] | None  # None where as few as will do are to be opened
    bookings: list[Booking]
    rows: Sequence[int]
    booked: list[Time] | None = None  # these two in a log only
    cancelled: list[Time | None] | None = None


class PoolReader:
    def __init__(self, rows: Rows, cancelled: Rows, columns: dict[str, int], offer: Offer) -> None:
        self._rows = rows
        self._cancelled = cancelled  # they take no lane, but they do name lanes
        self._columns = columns
        self._offer = offer
        self._pools = (
            Names(p for p in offer if p is not None) if isinstance(offer, dict) else Names()
        )

    def read(self, ids: list[Hashable], starts: list[Time], ends: list[Time]) -> list[Pool]:
        groups = self._group(self._rows, strict=True)
        if isinstance(self._offer, tuple) and len(groups) > 1:
            raise ValueError(
                f"{self._rows.table.name} has the pools {listed(groups)}, but the lanes are not "
                "given by pool. Give a lanes file with the columns lane and pool or, to treat all "
                "rows alike, --column pool="
            )
        unused = self._group(self._cancelled, strict=False) if self._offer is None else {}
        pools = []
        for name, positions in groups.items():
            whole = len(groups) == 1
            rows = self._rows if whole else self._rows.only(positions)
            fields = [c if whole else [c[at] for at in positions] for c in (ids, starts, ends)]
            pools.append(self._pool(name, rows, fields, self._cancelled.only(unused.get(name, ()))))
        if isinstance(self._offer, dict):
            by_name = {pool.name: pool for pool in pools}
            return [by_name.get(n) or Pool(n, lanes, [], []) for n, lanes in self._offer.items()]
        if self._offer is None:
            self._warn_of_shared_lanes(pools)
            self._warn_of_pools_without_lanes(pools)
        return sorted(pools, key=lambda pool: natural_order(pool.name or ""))

    def _group(self, rows: Rows, strict: bool) -> dict[Any, Sequence[int]]:
        """The positions of the rows of each pool."""
        offer, column = self._offer, self._columns.get("pool")
        if column is None:
            if not isinstance(offer, dict) or len(offer) == 1:
                return {next(iter(offer)) if isinstance(offer, dict) else None: range(len(rows))}
            names = [None] * len(rows)
        else:
            names = rows.convert(column, self._pool_named)
        if strict and None in names:
            self._place_rows_without_pool(rows, names)
        groups: dict[Any, list[int]] = {name: [] for name in names}
        for position, name in enumerate(names):
            groups[name].append(position)
        return dict(groups) or {None: range(0)}

    def _pool_named(self, cell: Cell) -> Any:
        if is_blank(cell):
            return None
        if not isinstance(self._offer, dict):
            return self._pools.find_or_add(cell)
        if (found := self._pools.find(cell)) is None:
            raise ValueError(
                f"the pool {quoted(cell)} has no lanes: "
                f"there are lanes for {listed(self._pools.all)}"
            )
        return found

    def _place_rows_without_pool(self, rows: Rows, names: list[Any]) -> None:
        """With lanes given by pool, such a row belongs to the pool of its lane."""
        offer = self._offer
        lacking = [position for position, name in enumerate(names) if name is None]
        if not isinstance(offer, dict):
            if len(lacking) < len(names):
                rows.warn(lacking, "no pool, so taken as one more pool with lanes of its own")
            return
        homes: dict[str, list[Any]] = {}
        for pool, lanes in offer.items():
            for lane in lanes:
                homes.setdefault(folded(lane), []).append(pool)
        for position in lacking:
            lane = rows.cell(position, self._columns["lane"]) if "lane" in self._columns else ""
            choices = homes.get(folded(lane), list(offer))
            if len(choices) > 1 and None not in choices:
                raise rows.error(
                    position,
                    self._columns.get("pool"),
                    f"the lanes are in the pools {listed(offer)}, but this row names none. "
                    "Name the column with --column pool=NAME or, to treat all lanes alike, "
                    "give --column pool=",
                )
            names[position] = None if None in choices else choices[0]

    def _pool(self, name: Any, rows: Rows, fields: list[list[Any]], cancelled: Rows) -> Pool:
        offer = self._offer
        offered = offer.get(name, ()) if isinstance(offer, dict) else offer
        lanes = Names(range(1, offered + 1) if isinstance(offered, int) else offered or ())
        current = self._optional(rows, "lane", lambda cell: self._lane(cell, lanes, name), None)
        if offer is None and "lane" in self._columns:
            self._warn_of_doubtful_lanes(rows, current, lanes)
            cancelled.convert(self._columns["lane"], lambda cell: self._lane(cell, lanes, name))
        in_use = len(lanes.all)
        allowed = self._optional(rows, "allowed", lambda c: self._allowed(c, lanes, name), None)
        if in_use < len(lanes.all):
            rows.table.warnings.append(
                f"taken as lanes, though only the allowed column names them: "
                f"{listed(map(quoted, lanes.all[in_use:]))}"
            )
        pinned = self._optional(rows, "pinned", _doubting("pinned", yes_or_no), False)
        costs = self._optional(rows, "cost", _doubting("cost", cost_of), 1)
        values = zip(*fields, current, pinned, allowed, costs, strict=False)
        # The fields are already what Booking() would make of them, and this is five times as fast.
        bookings: list[Any] = list(map(tuple.__new__, repeat(Booking), values))
        names = sorted(lanes.all, key=natural_order) if offer is None else lanes.all
        return Pool(name, tuple(names) or None, bookings, rows.indexes)

    def _optional(self, rows: Rows, role: str, read: Any, default: Any) -> Iterable[Any]:
        return rows.convert(self._columns[role], read) if role in self._columns else repeat(default)

    def _lane(self, cell: Cell, lanes: Names, pool: Any) -> LaneName:
        found = lanes.find(cell)
        if found is not None or means_nothing(cell):
            return found
        return self._new_lane(cell, lanes, pool, ". To start afresh, give --column lane=")

    def _allowed(self, cell: Cell, lanes: Names, pool: Any) -> frozenset[LaneName] | None:
        names = names_in(cell, lanes)
        found = [(name, lanes.find(name)) for name in names]
        allowed = (self._new_lane(n, lanes, pool) if lane is None else lane for n, lane in found)
        return frozenset(allowed) or None

    def _new_lane(self, cell: Cell, lanes: Names, pool: Any, advice: str = "") -> LaneName:
        if self._offer is None:
            limits.enforce(len(lanes.all) + 1, limits.LANES, "lanes in a pool", quoted(cell))
            return lanes.find_or_add(cell)
        of_pool = "" if pool is None else f" of pool {pool}"
        raise ValueError(
            f"unknown lane {quoted(cell)}: the lanes{of_pool} are {listed(lanes.all)}{advice}"
        )

    def _warn_of_doubtful_lanes(
        self, rows: Rows, current: Iterable[LaneName], lanes: Names
    ) -> None:
        for cell, lane in dict(
            zip(rows.cells(self._columns["lane"]), current, strict=True)
        ).items():
            meaning = "" if lane is None else name_of(lane)
            if name_of(cell) != meaning:
                taken = quoted(meaning) if meaning else "no lane"
                rows.table.warnings.append(f"{quoted(cell)} is taken to be {taken}")
        for lane in lanes.all:
            parts = re.split(r"[,;|+&/\n]", name_of(lane))
            if parts[1:] and all(lanes.find(part) is not None for part in parts):
                rows.table.warnings.append(
                    f"{quoted(lane)} is taken as one lane. Several lanes need a row each"
                )

    def _warn_of_shared_lanes(self, pools: list[Pool]) -> None:
        """Counted lanes recur in every pool. A named one that does may be one room."""
        homes: dict[str, int] = {}
        for pool in pools:
            names = list(map(name_of, pool.lanes or ()))
            counted = names == [str(number) for number in range(1, len(names) + 1)]
            for name in () if counted else names:
                homes[name] = homes.get(name, 0) + 1
        if shared := [quoted(name) for name, count in homes.items() if count > 1]:
            self._rows.table.warnings.append(
                f"found in more than one pool, and taken as a separate lane in each: "
                f"{listed(shared)}. To treat all rows alike, give --column pool="
            )

    def _warn_of_pools_without_lanes(self, pools: list[Pool]) -> None:
        bare = [quoted(pool.name or "") for pool in pools if pool.lanes is None]
        if 0 < len(bare) < len(pools):
            self._rows.table.warnings.append(
                f"no row names a lane in the pool {listed(bare, joint='or')}, so lanes there are "
                "numbered from 1 as needed. A lanes file can name them"
            )


def _doubting(role: str, read: Callable[[Cell], object]) -> Callable[[Cell], object]:
    """A column "Cost" may be the price of the stay, and "PIN" the code of the door."""

    def read_or_advise(cell: Cell) -> object:
        try:
            return read(cell)
        except ValueError as error:
            advice = f"If this column is something else, give --column {role}="
            raise ValueError(f"{error}. {advice}") from None

    return read_or_advise
