"""Any change to a file's bookings, written back in the file's own form.

``bookings`` and ``spans`` work out the cells, ``patterns`` spells times as their neighbours are
spelt, and ``writers`` and ``sheets`` put the cells into the file. What a form cannot hold is an
``InputError``.
"""

from __future__ import annotations

import gzip
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import Booking, Lane
from ..ledger import Ledger
from ..table import Table
from .bookings import BookingEdits
from .closures import closure_edits
from .writers import check_form, is_writable, revised_document, revised_table

__all__ = ["Revision", "check_changes", "is_writable", "revised_files"]


class Revision(NamedTuple):
    """The whole state of a ledger after some changes. Never changed once made."""

    bookings: Sequence[Booking | None]  # by position: None where cancelled, and new ones last
    lanes: tuple[Lane, ...]
    guests: Mapping[int, str] = {}  # the names of new bookings, where the id is something else

    def changed(self, bookings: Mapping[int, Booking | None]) -> Revision:
        revised = [*self.bookings, *[None] * (max(bookings, default=0) + 1 - len(self.bookings))]
        for position, booking in bookings.items():
            revised[position] = booking
        return self._replace(bookings=revised if bookings else self.bookings)

    def differences(self, earlier: Sequence[Booking | None]) -> dict[int, Booking | None]:
        """The bookings that are not as they were, by position."""
        longest = max(len(self.bookings), len(earlier))
        new, old = ([*some, *[None] * (longest - len(some))] for some in (self.bookings, earlier))
        return {at: b for at, b in enumerate(new) if b is not old[at] and b != old[at]}


def check_changes(ledger: Ledger, changes: Mapping[int, Booking | None]) -> None:
    """Raise most of what ``revised_files`` would, in a time that goes by the changes alone."""
    if changes:
        check_form(ledger.source)
    if ledger.document is None:
        BookingEdits(ledger, ledger.stock.lanes).add(changes, {})


def revised_files(
    ledger: Ledger, revision: Revision, lanes: Table | None, warnings: list[str]
) -> dict[str, bytes]:
    """The content of each file that differs, by name. ``lanes`` is the table of lanes, if any."""
    files = {}
    changes, source = revision.differences(ledger.bookings), ledger.source
    lanes_differ = revision.lanes != ledger.stock.lanes
    if ledger.document is not None:
        own_lanes = revision.lanes if lanes_differ and lanes is None else None
        if changes or own_lanes:
            data = revised_document(ledger, revision.bookings, own_lanes)
            files[source.name] = _packed(source, data)
    elif changes:
        edits = BookingEdits(ledger, revision.lanes)
        edits.add(changes, revision.guests)
        edits.add_lanes(changes)
        files[source.name] = _packed(source, revised_table(edits.edits, warnings))
    if lanes is not None and lanes_differ:
        closures = closure_edits(lanes, ledger, revision.lanes)
        files[lanes.name] = _packed(lanes, revised_table(closures, warnings))
    return files


def _packed(table: Table, data: bytes) -> bytes:
    return gzip.compress(data, compresslevel=6, mtime=0) if table.packed else data
