"""The cells of each row as a ``Booking``, and the lanes and pools that they add up to."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from itertools import repeat
from typing import Any

from .._base.messages import listed, setting
from .._base.order import natural_order
from .._base.times import Time
from .._house.lanes import Upgrades
from .._house.stock import Stock, Uses, given_stock, named_stock
from ..model import NO_DETAILS, Booking, LaneName, PoolName
from . import limits
from .cells import Cell, cost_of, is_blank, means_nothing, name_of, quoted, yes_or_no
from .features import Vocabulary
from .names import Names, names_in
from .settings import column_setting
from .table import Rows
from .times.style import TimeStyle


class BookingReader:
    """``given`` is a count of lanes for each pool, the lanes themselves, or None."""

    def __init__(
        self,
        rows: Rows,
        cancelled: Rows,
        columns: dict[str, int],
        style: TimeStyle,
        given: int | Stock | None,
        upgrades: Upgrades,
    ) -> None:
        self._rows = rows
        self._cancelled = cancelled  # they take no lane, but they do name lanes
        self._columns = columns
        self._style = style
        self._given = given
        self._upgrades = upgrades
        self._offered = given.lanes if isinstance(given, Stock) else ()
        self._given_pools = given.pools if isinstance(given, Stock) else (None,)
        self._pools = Names(pool for pool in self._given_pools if pool is not None)
        counted = range(1, given + 1) if isinstance(given, int) else ()
        self._lanes = Names([*counted, *(lane.name for lane in self._offered)])

    def read(
        self, ids: list[Hashable], starts: list[Time], ends: list[Time]
    ) -> tuple[list[Booking], Stock]:
        pools = self._column("pool", self._pool, None)
        advice = ". To start afresh, give " + column_setting("lane", None)
        lanes = self._column("lane", lambda cell: self._lane(cell, advice), None)
        uses = self._uses(pools, lanes) if self._given is None else Uses()
        in_use = len(self._lanes.all)
        allowed = self._column("allowed", self._allowed, None)
        if only_allowed := self._lanes.all[in_use:]:
            names = listed(map(quoted, only_allowed))
            self._warn(f"taken as lanes, though only the allowed column names them: {names}")
        if self._given is None and "allowed" in self._columns:
            mentions = set(zip(pools, allowed, strict=True))
            uses.update({(pool, name): 0 for pool, names in mentions for name in names or ()})
        stock = self._stock(pools, lanes, uses)
        if len(self._lanes.all) < len(self._offered):  # pools share names, each in its own type
            own = {(lane.pool, name_of(lane.name)): lane.name for lane in self._offered}
            lanes = [
                x if x is None else own.get((p, name_of(x)), x)
                for p, x in zip(pools, lanes, strict=True)
            ]
        pinned = self._column("pinned", _doubting("pinned", yes_or_no), False)
        costs = self._column("cost", _doubting("cost", cost_of), 1)
        fields = zip(ids, starts, ends, lanes, pinned, allowed, costs, strict=True)
        # The fields are already what Booking() would make of them, and this is five times as fast.
        bookings: list[Any] = list(map(tuple.__new__, repeat(Booking), fields))
        self._add_details(bookings, pools, stock)
        return bookings, stock

    def _column(self, role: str, read: Callable[[Cell], Any], default: Any) -> list[Any]:
        if role not in self._columns:
            return [default] * len(self._rows)
        return self._rows.convert(self._columns[role], read)

    def _add_details(self, bookings: list[Booking], pools: list[PoolName], stock: Stock) -> None:
        if stock.pools == (None,) and not self._columns.keys() & {"needs", "prefers", "buffer"}:
            return
        words = Vocabulary(stock.lanes)
        needs = self._wishes("needs", words.needs, words)
        prefers = self._wishes("prefers", words.prefers, words)
        buffers = self._column("buffer", _doubting("buffer", self._buffer), None)
        # Alike bookings share one dict. Wishes go by identity, since False and 0 are equal.
        kinds: dict[tuple[Any, ...], dict[str, Any]] = {}
        for booking, *details in zip(bookings, pools, needs, prefers, buffers, strict=True):
            kind = details[0], id(details[1]), id(details[2]), details[3]
            if (shared := kinds.get(kind)) is None:
                plain = tuple(details) == NO_DETAILS
                shared = kinds[kind] = {} if plain else {"_details": tuple(details)}
            object.__setattr__(booking, "__dict__", shared)

    def _wishes(self, role: str, read: Callable[[Cell], Any], words: Vocabulary) -> list[Any]:
        column = self._columns.get(role)
        if column is not None and any(self._rows.convert(column, words.is_remark)):
            header = quoted(self._rows.table.header[column])
            self._warn(f"{header} is taken for remarks and not heeded, as no lane has features")
            return [None] * len(self._rows)
        return self._column(role, _doubting(role, read), None)

    def _buffer(self, cell: Cell) -> Any:
        return None if means_nothing(cell) else self._style.duration(cell, "the buffer")

    def _pool(self, cell: Cell) -> PoolName:
        if is_blank(cell):
            return None
        if self._given_pools == (None,):
            return self._pools.find_or_add(cell)
        if (found := self._pools.find(cell)) is None:
            known = listed(self._pools.all)
            raise ValueError(f"the pool {quoted(cell)} has no lanes: there are lanes for {known}")
        return found

    def _lane(self, cell: Cell, advice: str = "") -> LaneName:
        found = self._lanes.find(cell)
        if found is not None or means_nothing(cell):
            return found
        return self._new_lane(cell, advice)

    def _allowed(self, cell: Cell) -> frozenset[LaneName] | None:
        found = [(name, self._lanes.find(name)) for name in names_in(cell, self._lanes)]
        return frozenset(self._new_lane(n) if lane is None else lane for n, lane in found) or None

    def _new_lane(self, cell: Cell, advice: str = "") -> LaneName:
        if self._given is not None:
            known = listed(self._lanes.all)
            raise ValueError(f"unknown lane {quoted(cell)}: the lanes are {known}" + advice)
        limits.enforce(len(self._lanes.all) + 1, limits.LANES, "lanes", quoted(cell))
        return self._lanes.find_or_add(cell)

    def _uses(self, pools: list[PoolName], lanes: list[LaneName]) -> Uses:
        if "lane" not in self._columns:
            return Uses()
        self._warn_of_doubtful_lanes(lanes)
        uses, gone, columns = Uses(zip(pools, lanes, strict=True)), self._cancelled, self._columns
        its_pools = gone.convert(columns["pool"], self._pool) if "pool" in columns else repeat(None)
        its_lanes = gone.convert(columns["lane"], self._lane)
        uses.update(dict.fromkeys(zip(its_pools, its_lanes, strict=False), 0))
        return Uses({use: times for use, times in uses.items() if use[1] is not None})

    def _stock(self, pools: list[PoolName], lanes: list[LaneName], uses: Uses) -> Stock:
        """Also fills in ``pools`` where a row leaves its pool to be understood."""
        given = self._given
        booked = sorted(set(pools), key=lambda pool: natural_order(pool or "")) or [None]
        if isinstance(given, Stock) and given.pools == (None,):
            if booked[1:]:
                raise self._rows.table.doubt(
                    f" has the pools {listed(booked)}, but the lanes are not given by pool. Give a "
                    "table of lanes with the columns lane and pool or, to treat all rows alike, "
                    + column_setting("pool", None)
                )
            return Stock(tuple(lane._replace(pool=booked[0]) for lane in given.lanes), (*booked,))
        if isinstance(given, Stock):
            self._fill_in_pools(pools, lanes, given, strict=True)
            return given
        stock = (
            named_stock(uses, booked, self._upgrades)
            if given is None
            else given_stock(given, booked)
        )
        if None in booked and booked[1:]:
            self._fill_in_pools(pools, lanes, stock, strict=False)
            lacking = [position for position, pool in enumerate(pools) if pool is None]
            self._rows.warn(lacking, "no pool, so taken as one more pool with lanes of its own")
            if not lacking:
                stock = stock._replace(pools=stock.pools[1:], opening=stock.opening - {None})
        if given is None:
            self._warn_of_guessed_lanes(stock, uses)
        return stock

    def _fill_in_pools(
        self, pools: list[PoolName], lanes: list[LaneName], stock: Stock, strict: bool
    ) -> None:
        """A row without a pool belongs to the pool of its lane."""
        homes: dict[LaneName, list[PoolName]] = {}
        for lane in stock.lanes if None in pools else ():
            homes.setdefault(lane.name, []).append(lane.pool)
        for position, pool in enumerate(pools) if None in pools else ():
            choices = homes.get(lanes[position], stock.pools)
            if pool is not None or None in choices:
                continue
            if len(choices) == 1:
                pools[position] = choices[0]
            elif strict:
                raise self._rows.error(
                    position,
                    self._columns.get("pool"),
                    f"the lanes are in the pools {listed(stock.pools)}, but this row names none. "
                    "Name the column with "
                    + column_setting("pool", "NAME")
                    + " or, to treat all lanes alike, give "
                    + column_setting("pool", None),
                )

    def _warn_of_doubtful_lanes(self, current: Iterable[LaneName]) -> None:
        cells = self._rows.cells(self._columns["lane"])
        for cell, lane in dict(zip(cells, current, strict=True)).items():
            meaning = "" if lane is None else name_of(lane)
            if name_of(cell) != meaning:
                self._warn(
                    f"{quoted(cell)} is taken to be {quoted(meaning) if meaning else 'no lane'}"
                )
        for lane in self._lanes.all:
            parts = re.split(r"[,;|+&/\n]", name_of(lane))
            if parts[1:] and all(self._lanes.find(part) is not None for part in parts):
                self._warn(f"{quoted(lane)} is taken as one lane. Several lanes need a row each")

    def _warn_of_guessed_lanes(self, stock: Stock, uses: Uses) -> None:
        advice = ". A table of lanes in " + setting("lanes") + " can settle that"
        users = Counter(name for pool, name in uses if pool is not None and pool in stock.pools)
        owners = Counter(lane.name for lane in stock.lanes)
        shared = [lane for lane in stock.lanes if users[lane.name] > 1]
        if one := [f"{quoted(x.name)} of pool {x.pool}" for x in shared if owners[x.name] == 1]:
            self._warn(
                f"found in more than one pool, and taken as one lane: {listed(one)}" + advice
            )
        sizes = Counter(lane.pool for lane in stock.lanes)
        if any(owners[x.name] > 1 and int(x.name) > sizes[x.pool] for x in shared):
            self._warn("each pool is taken to number its own lanes from 1" + advice)
        if 0 < len(stock.opening) < len(stock.pools):
            bare = listed((quoted(p or "") for p in stock.pools if p in stock.opening), joint="or")
            numbered = "so lanes there are numbered from 1 as needed"
            self._warn(f"no row names a lane in the pool {bare}, {numbered}" + advice)

    def _warn(self, warning: str) -> None:
        self._rows.table.warnings.append(warning)


def _doubting(role: str, read: Callable[[Cell], object]) -> Callable[[Cell], object]:
    """A column "Cost" may be the price of the stay, and "PIN" the code of the door."""

    def read_or_advise(cell: Cell) -> object:
        try:
            return read(cell)
        except (TypeError, ValueError) as error:
            advice = ". If this column is something else, give " + column_setting(role, None)
            raise ValueError(str(error) + advice) from None

    return read_or_advise
