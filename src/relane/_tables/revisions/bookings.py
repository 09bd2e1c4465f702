"""Changed, new and cancelled bookings as the cells of their table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property

from ..._base.messages import listed
from ...errors import InputError
from ...model import Booking, Lane
from ..cells import Cell, is_blank, is_cancellation, is_flag, letters, quoted, yes_or_no
from ..columns.statuses import meaning_of
from ..edits import lane_edits
from ..formats.records import Records
from ..ledger import Ledger
from .edits import Edits
from .spans import SpanEdits

_OPPOSITES = [
    *(("yes", "no"), ("y", "n"), ("true", "false"), ("t", "f"), ("1", "0"), ("ja", "nein")),
    *(("oui", "non"), ("wahr", "falsch"), ("vrai", "faux"), ("sim", "não"), ("tak", "nie")),
]


class BookingEdits:
    """No row is ever deleted: a cancelled one is marked, so that nothing in it is lost."""

    def __init__(self, ledger: Ledger, lanes: Sequence[Lane]) -> None:
        self._ledger = ledger
        self._table = ledger.table
        self._places = {(lane.pool, lane.name) for lane in lanes}
        ends = (rows[-1] for rows in (ledger.rows, ledger.cancelled, [*ledger.repeats]) if rows)
        self.edits = Edits(ledger.source, max(map(self._table.source_row, ends), default=-1))
        self._spans = SpanEdits(ledger, self.edits)
        self._new_rows: dict[int, Booking] = {}

    def add(self, changes: Mapping[int, Booking | None], guests: Mapping[int, str]) -> None:
        """All but the lanes."""
        olds = self._ledger.bookings
        for position, new in sorted(changes.items()):
            if position < len(olds):
                self._change(position, olds[position], new)
            elif new is not None:
                self._add(new, guests.get(position, ""))

    def add_lanes(self, changes: Mapping[int, Booking | None]) -> None:
        ledger, edits, table = self._ledger, self.edits, self._table
        lanes = [booking.lane for booking in ledger.bookings]
        moved = set()
        for position, new in changes.items():
            if position < len(lanes) and new is not None and new.lane != lanes[position]:
                lanes[position] = new.lane
                moved.update(self._rows(position))
        if not moved and not self._new_rows:
            return
        column, read_from = ledger.lane_column, ledger.columns.get("lane")
        in_place = read_from is not None and table.first_part(read_from) == column
        if column == len(ledger.source.header):
            column = edits.added_column("lane")
        edits.lane_column = column
        for row, lane in enumerate(lane_edits(ledger, lanes)):
            if lane is not None and (row in moved or (not in_place and lane != "")):
                edits.cells[row, column] = lane
        for row, booking in self._new_rows.items():
            edits.cells[row, column] = "" if booking.lane is None else booking.lane

    def _change(self, position: int, old: Booking, new: Booking | None) -> None:
        if new is not None and new._replace(lane=old.lane) == old and not self._is_upgraded(new):
            return
        rows = self._rows(position)
        if self._is_one_of_several(position):
            if new is not None and new._replace(lane=old.lane) == old:
                return
            raise self._table.error(
                self._ledger.rows[position],
                None,
                f"the row holds several bookings, so only the lane of {quoted(old.id)} can change",
            )
        for row in rows:
            if new is None:
                self._cancel(row, old)
                continue
            if new[1:3] != old[1:3]:
                self._spans.write(row, new, old)
            if new.pinned != old.pinned:
                self._flag(row, self._column("pinned"), new.pinned)
            if new.pool != old.pool or (self._is_upgraded(new) and not self._names_pool(row)):
                self._pool(row, new)

    def _add(self, booking: Booking, guest: str) -> None:
        columns, edits = self._ledger.columns, self.edits
        row = edits.add_row()
        self._new_rows[row] = booking
        if "id" in columns:
            edits.cells[row, self._column("id")] = self._like_its_column("id", str(booking.id))
        if "name" in columns:
            edits.cells[row, self._column("name")] = guest if "id" in columns else booking.id
        self._spans.write(row, booking, None)
        if booking.pinned:
            self._flag(row, self._column("pinned"), True)
        if booking.pool is not None and ("pool" in columns or self._is_upgraded(booking)):
            self._pool(row, booking)
        self._copy_rules(row, booking)
        if "status" in columns and self._ledger.bookings:
            edits.cells[row, self._column("status")] = self._status_of_latest

    def _copy_rules(self, row: int, booking: Booking) -> None:
        """A new booking has rules only as a part of a split stay, whose first row spells them."""
        ledger, plain = self._ledger, Booking(*booking[:3])
        for role in ("allowed", "cost", "needs", "prefers", "buffer"):
            if (rule := getattr(booking, role)) != getattr(plain, role):
                at = [getattr(other, role) for other in ledger.bookings].index(rule)
                cells = self._table.columns[ledger.columns[role]]
                self.edits.cells[row, self._column(role)] = cells[ledger.rows[at]]

    def _cancel(self, row: int, booking: Booking) -> None:
        ledger, cells = self._ledger, self.edits.cells
        if "status" in ledger.columns:
            column = self._column("status")
            used = self._find(column, lambda cell: meaning_of(cell) == "cancelled", "anc", "anu")
            cells[row, column] = "cancelled" if used is None else used
            return
        column = self._column("cancelled")
        when = self._find(column, lambda cell: not is_flag(cell) and is_cancellation(cell))
        if ledger.plain is not None and ledger.plain.cancelled_at_numbers:
            cells[row, column] = self._spans.spelt(column, row, booking.start)
        elif when is not None and meaning_of(when) is None:
            cells[row, column] = self._spans.spelt(column, row, date.today())
        elif when is not None:
            cells[row, column] = when
        else:
            self._flag(row, column, True)

    def _flag(self, row: int, column: int, truth: bool) -> None:
        """In the column's own words for yes and no."""
        same = self._find(column, lambda cell: is_flag(cell) and yes_or_no(cell) == truth)
        other = self._find(column, lambda cell: is_flag(cell) and yes_or_no(cell) != truth)
        if same is None and truth and isinstance(other, bool | int | float):
            same = type(other)(1)
        elif same is None and truth and other is None:
            same = True if isinstance(self._table.origin, Records) else "yes"
        elif same is None and truth:
            same = next((y for y, n in _OPPOSITES if letters(n) == letters(other)), "yes")
            same = same.upper() if other.isupper() else same.title() if other.istitle() else same
        self.edits.cells[row, column] = "" if same is None else same

    def _pool(self, row: int, booking: Booking) -> None:
        """A pool may be made of a building and a type, so the cells are taken from another row."""
        ledger, table = self._ledger, self._table
        column = ledger.columns.get("pool")
        parts = [] if column is None else table.parts.get(column, [column])
        alike = (at for at, other in enumerate(ledger.bookings) if other.pool == booking.pool)
        whole = (ledger.rows[at] for at in alike if not self._is_one_of_several(at))
        rows = map(table.source_row, whole)
        model = next(filter(self._names_pool, rows), None) if parts else None
        if model is None:
            pool = "" if booking.pool is None else booking.pool
            own = table.first_part(parts[0]) if len(parts) == 1 else self._column("pool")
            self.edits.cells[row, own] = pool
        for part in map(table.first_part, parts) if model is not None else ():
            self.edits.cells[row, part] = self.edits.old(model or 0, part)

    def _is_one_of_several(self, position: int) -> bool:
        return bool(self._table.labels and self._table.labels[self._ledger.rows[position]])

    def _names_pool(self, row: int) -> bool:
        column = self._ledger.columns.get("pool")
        return column is not None and not is_blank(
            self.edits.old(row, self._table.first_part(column))
        )

    def _is_upgraded(self, booking: Booking) -> bool:
        """A row without a pool is read as being of its lane's, so this one must name its own."""
        return booking.lane is not None and (booking.pool, booking.lane) not in self._places

    def _rows(self, position: int) -> list[int]:
        """Those of the file in which a booking stands."""
        row = self._ledger.rows[position]
        again = [other for other, first in self._ledger.repeats.items() if first == row]
        return list(map(self._table.source_row, [row, *again]))

    def _column(self, role: str) -> int:
        column = self._ledger.columns.get(role)
        if column is None:
            return self.edits.added_column(role)
        if column in self._table.parts:
            headers = listed(quoted(self._table.header[at]) for at in self._table.parts[column])
            message = f"{self._table.name}: the {role} is made of {headers}, and cannot be written"
            raise InputError(message, self._table.name)
        return column

    def _find(self, column: int, fits: Callable[[Cell], bool], *liked: str) -> Cell:
        """A filled cell of the column that fits, and if possible has one of the ``liked`` parts."""
        source = self._ledger.source
        cells = source.columns[column] if column < len(source.header) else []
        plain = dict.fromkeys(cell for cell in cells if not isinstance(cell, list | dict))
        found = [cell for cell in plain if not is_blank(cell) and fits(cell)]
        best = (cell for cell in found if any(part in letters(cell) for part in liked))
        return next(best, found[0] if found else None)

    def _like_its_column(self, role: str, text: str) -> Cell:
        old = self.edits.old(self.edits.last_row, self._column(role)) if self._table else ""
        is_number = text.isdecimal() and text.isascii() and len(text) < 16 and text[0] != "0"
        return int(text) if is_number and not isinstance(old, str) else text

    @cached_property
    def _status_of_latest(self) -> Cell:
        """A new booking has not begun, and the one that starts last is likeliest to say so."""
        ledger = self._ledger
        latest = max(range(len(ledger.bookings)), key=lambda at: ledger.bookings[at].start)
        return self._table.columns[ledger.columns["status"]][ledger.rows[latest]]
