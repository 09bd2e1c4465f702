"""The ledger: bookings with their lanes, and the table and rows that they came from."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

from .._base.times import Time, clock_for
from .._house.lanes import Upgrades
from .._house.stock import Stock, given_stock, named_stock, pools_of, uses_in
from ..errors import InputError
from ..model import Booking
from .bad_rows import about_bad_rows, around_bad_rows
from .bookings import BookingReader
from .cells import Cell, is_blank, is_cancellation, name_of, quoted
from .columns.vocabulary import lane_noun
from .document import Document
from .ids import ids_of, repeats_in
from .lanes import GivenLanes, offered_names, resolved, warnings_about
from .settings import Settings
from .shapes.plain import PlainRows, plain_rows
from .table import Rows, Table
from .times.notation import Notation
from .times.spans import SpanReader
from .times.style import TimeStyle


@dataclass
class Ledger:
    """Every input becomes one. A position counts the bookings, and a row indexes the table."""

    table: Table  # without columns, where the bookings were given as they are
    columns: dict[str, int]
    time_style: TimeStyle
    settings: Settings
    bookings: Sequence[Booking]
    rows: Sequence[int]  # of each booking
    stock: Stock
    lanes_given: bool
    document: Document | None = None  # where the bookings were given, and not read from cells
    plain: PlainRows | None = None  # where they were read from cells
    skipped: list[InputError] = field(default_factory=list)  # one for each row passed over
    cancelled: Sequence[int] = ()  # rows
    repeats: dict[int, int] = field(default_factory=dict)  # to the first row of the same booking
    lane_warnings: list[str] = field(default_factory=list)
    booked_at: list[Time] | None = None  # these two for each booking of a log
    cancelled_at: list[Time | None] | None = None

    @property
    def warnings(self) -> list[str]:
        return [*self.table.warnings, *self.lane_warnings]

    @property
    def noun(self) -> str:
        """What the table calls a lane."""
        column = self.columns.get("lane")
        return "lane" if column is None else lane_noun(self.table.header[column])

    @property
    def lane_column(self) -> int:
        """The column of ``source`` that the lanes go into. It may be a new last one."""
        if self.plain is not None:
            return self.plain.lane_column
        return self.columns.get("lane", len(self.table.header))

    @property
    def source(self) -> Table:
        """The table as the file has it, which is the one to write back."""
        return self.table if self.plain is None else self.plain.source

    def headers(self) -> dict[str, str]:
        return {role: self.table.header[column] for role, column in self.columns.items()}

    def columns_taken(self) -> str:
        taken = (r if name == r else f"{r}={quoted(name)}" for r, name in self.headers().items())
        return f"Columns: {', '.join(taken)}"

    def number(self, position: int) -> int:
        """What the user calls the row of a booking."""
        return self.table.number(self.rows[position])

    def guest(self, position: int) -> str:
        """The name in a booking's row, where the id is something else."""
        if "name" not in self.columns or "id" not in self.columns:
            return ""
        return name_of(self.table.columns[self.columns["name"]][self.rows[position]])

    def with_lanes(self, offered: GivenLanes, upgrades: Upgrades) -> Ledger:
        """The same rows among other lanes. Upgrades help to tell which pool a lane is of."""
        if self.document is not None:
            given = resolved(offered, self.time_style, self.settings)
            stock = _stock_for(self.bookings, given, upgrades)
            warnings = warnings_about(offered, self.settings)
            return replace(self, stock=stock, lanes_given=given is not None, lane_warnings=warnings)
        fields = [[booking[at] for booking in self.bookings] for at in range(3)]
        return self._housed(fields, offered, upgrades)

    def _housed(self, fields: list[Any], offered: GivenLanes, upgrades: Upgrades) -> Ledger:
        given = resolved(offered, self.time_style, self.settings)
        # The warnings on lanes are kept apart, as other lanes may yet be given.
        table = replace(self.table, warnings=warnings_about(offered, self.settings))
        rows, cancelled = Rows(table, self.rows), Rows(table, self.cancelled)
        reader = BookingReader(rows, cancelled, self.columns, self.time_style, given, upgrades)
        bookings, stock = reader.read(*fields)
        found = {"bookings": bookings, "stock": stock, "lanes_given": given is not None}
        return replace(self, lane_warnings=table.warnings, **found)  # type: ignore[arg-type]


def ledger_of(
    table: Table,
    settings: Settings,
    offered: GivenLanes,
    *,
    log: bool = False,
    exact: bool = True,
    repeating: bool = False,
) -> Ledger:
    """A ``log`` keeps its cancelled bookings, and tells when each was made and cancelled.

    ``exact`` and ``repeating`` are those of ``SpanReader``.
    """
    names = offered_names(offered, settings)

    def without(skipped: Collection[int]) -> Ledger:
        plain = plain_rows(table, settings, names, log=log, repeating=repeating, skipped=skipped)
        return _ledger_of_rows(plain, settings, offered, log, exact, repeating)

    ledger, faults = around_bad_rows(without, table, settings.skip_bad_rows)
    ledger.skipped = [InputError(why, table.name, table.number(row)) for row, why in faults.items()]
    ledger.table.warnings += about_bad_rows(table, faults)
    return ledger


def _ledger_of_rows(
    plain: PlainRows,
    settings: Settings,
    offered: GivenLanes,
    log: bool,
    exact: bool,
    repeating: bool,
) -> Ledger:
    table, columns = plain.table, plain.columns
    rows = Rows(table, plain.live)
    spans = SpanReader(rows, columns, plain.settings, exact, repeating)
    starts, ends, style = spans.read()
    rows, starts, ends = _without(spans.instants, rows, starts, ends)
    ids = ids_of(rows, columns)
    repeats = repeats_in(rows, columns, ids, starts, ends)
    first_rows = {rows.indexes[again]: rows.indexes[first] for again, first in repeats.items()}
    rows, ids, starts, ends = _without(repeats, rows, ids, starts, ends)
    ledger = Ledger(table, columns, style, settings, (), rows.indexes, Stock((), ()), False)
    ledger.plain, ledger.cancelled, ledger.repeats = plain, plain.cancelled, first_rows
    if log:
        _add_history(ledger, rows, plain.cancelled_at_numbers)
    return ledger._housed([ids, starts, ends], offered, {})


def ledger_of_document(document: Document, table: Table | None = None) -> Ledger:
    """For bookings that need no reading. ``table`` has a row for each, if they came in a file."""
    bookings, lanes = document.bookings, document.lanes
    closed = (
        (lane.closed[0][0] for lane in lanes or () if lane.closed)
        if isinstance(lanes, Sequence)
        else ()
    )
    sample = bookings[0].start if bookings else next(iter(closed), document.frozen_before)
    notation = Notation(_no_order_of_dates, lambda: False, lambda: False)
    style = TimeStyle(None if sample is None else clock_for(sample), notation, zone=document.zone)
    table = table if table is not None else Table("the bookings", [], [], first_number=0)
    columns = {name: at for at, name in enumerate(table.header)}
    given = lanes if lanes is None or isinstance(lanes, int) else given_stock(lanes, ())
    stock = _stock_for(bookings, given, document.upgrades or {})
    if document.opens_lanes:
        stock = stock._replace(opening=frozenset(stock.pools))
    rows = range(len(bookings))
    is_given = lanes is not None and not document.opens_lanes
    return Ledger(table, columns, style, Settings(), bookings, rows, stock, is_given, document)


def _stock_for(bookings: Sequence[Booking], given: int | Stock | None, upgrades: Upgrades) -> Stock:
    if isinstance(given, Stock):
        return given
    pools = pools_of(bookings)
    return (
        named_stock(uses_in(bookings), pools, upgrades)
        if given is None
        else given_stock(given, pools)
    )


def _no_order_of_dates() -> bool:
    raise ValueError("put the year first, as in 2027-07-31")


def _without(positions: Collection[int], rows: Rows, *columns: list[Any]) -> tuple[Any, ...]:
    if not positions:
        return rows, *columns
    gone = set(positions)
    kept = [position not in gone for position in range(len(rows))]
    return rows.without(gone), *(list(compress(column, kept)) for column in columns)


def _add_history(ledger: Ledger, rows: Rows, numbered: bool) -> None:
    columns, style = ledger.columns, ledger.time_style

    def cancellation(cell: Cell) -> Time | None:
        cancels = not is_blank(cell) if numbered else is_cancellation(cell)
        return style.cell(cell) if cancels else None

    if "booked" in columns:
        ledger.booked_at = rows.convert(columns["booked"], style.cell)
    if "cancelled" in columns:
        ledger.cancelled_at = rows.convert(columns["cancelled"], cancellation)
