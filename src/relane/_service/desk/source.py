"""The user's file: read, watched, and replaced only by what is known to read back right."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..._base.messages import listed, setting
from ..._house.problem import Problem
from ..._house.survey import survey
from ..._tables.cells import name_of, text_of
from ..._tables.formats.atomic import write_all
from ..._tables.lanes import offer_from_text
from ..._tables.ledger import Ledger
from ..._tables.revisions import Revision, check_changes, revised_files
from ..._tables.table import Table
from ...errors import InputError
from ...model import Booking, Lane
from ...reading import prepared, read

_QUICKLY_READ = 5_000  # cells, up to which every preview tries the whole saving


class ChangedOnDiskError(Exception):
    pass


class Source:
    """Each saving starts from the files as they were first read, so that undo outlasts it."""

    def __init__(
        self, path: str, lanes: Any, settings: Mapping[str, Any], rules: Mapping[str, Any]
    ) -> None:
        self.path = path
        self._lanes, self._settings, self._rules = lanes, settings, rules
        self._first = {path: _content(path)}  # before reading, so that no change can slip between
        self.ledger, self.problem = self._read(path, lanes)
        survey(self.problem)  # which finds any booking that asks for the impossible
        self._lane_table = None
        if isinstance(lanes, str | os.PathLike):
            offer = offer_from_text(lanes, replace(self.ledger.settings, sheet=None))
            if isinstance(offer, Table):
                self._lane_table = offer
                self._first[offer.name] = _content(offer.name)
        self._on_disk = dict(self._first)
        self._seen: dict[str, tuple[int, ...]] = {}

    @cached_property
    def ids(self) -> set[str]:
        """Those of cancelled rows too."""
        ledger = self.ledger
        cells = ledger.table.columns[ledger.columns["id"]] if "id" in ledger.columns else ()
        return {*map(name_of, cells), *(text_of(booking.id) for booking in ledger.bookings)}

    @property
    def holds_closures(self) -> bool:
        """Without a place for lanes of their own, a closure is saved as a pinned booking."""
        is_whole_document = self.ledger.document is not None and self._lanes is None
        return self._lane_table is not None or is_whole_document

    def changed_on_disk(self, by_content: bool = False) -> str | None:
        """The name of a file that is not as the desk last read or wrote it."""
        for name, content in self._on_disk.items():
            try:
                found = os.stat(name)
                stamp = found.st_mtime_ns, found.st_size, found.st_ino
                if by_content or stamp != self._seen.get(name):
                    if _content(name) != content:
                        return Path(name).name
                    self._seen[name] = stamp
            except (OSError, InputError):
                return Path(name).name
        return None

    def check(self, revision: Revision, earlier: Revision) -> list[str]:
        """Raise if the revision could not be saved. Gives what the user should know about it."""
        table = self.ledger.source
        if (len(revision.bookings) + 1) * (len(table.header) + 1) <= _QUICKLY_READ:
            return self._verified(self.contents(revision), revision)
        changes = revision.differences(earlier.bookings)
        if len(changes) < 1_000:
            check_changes(self.ledger, changes)
        return []

    def contents(self, revision: Revision) -> dict[str, bytes]:
        return self._first | revised_files(self.ledger, revision, self._lane_table)

    def save(self, revision: Revision) -> list[str]:
        contents = self.contents(revision)
        notes = self._verified(contents, revision)
        if name := self.changed_on_disk(by_content=True):
            raise ChangedOnDiskError(name)
        changed = {name: data for name, data in contents.items() if data != self._on_disk[name]}
        try:
            write_all({Path(name): data for name, data in changed.items()})
        finally:  # one of two files may have been replaced
            self._on_disk |= {n: data for n, data in changed.items() if _content(n) == data}
        return notes

    def _read(self, path: str | Path, lanes: Any) -> tuple[Ledger, Problem]:
        reading, problem = prepared(read(path, lanes, **self._settings), None, {}, **self._rules)
        return reading._ledger, problem

    def _verified(self, contents: Mapping[str, bytes], revision: Revision) -> list[str]:
        fault = f"{Path(self.path).name} cannot hold this: read again, "
        with TemporaryDirectory() as folder:
            copies = {
                name: Path(folder, str(at), Path(name).name) for at, name in enumerate(contents)
            }
            for name, copy in copies.items():
                copy.parent.mkdir()
                copy.write_bytes(contents[name])
            lanes = self._lanes if self._lane_table is None else copies[self._lane_table.name]
            try:
                _, problem = self._read(copies[self.path], lanes)
            except ValueError as error:
                cause = str(error).partition(". ")[0]  # without advice on how to read it
                for copy in copies.values():
                    cause = cause.replace(f"{copy.parent}{os.sep}", "")
                raise InputError(f"{fault}it would stop at {cause}") from None
        if difference := _other_booking([*filter(None, revision.bookings)], problem.bookings):
            raise InputError(fault + difference)
        ours, theirs = (
            {_lane(lane): lane for lane in x} for x in (revision.lanes, problem.stock[0])
        )
        for lane in (lane for key, lane in theirs.items() if key not in ours):
            pool = "" if lane.pool is None else f" of pool {text_of(lane.pool)}"
            difference = f"{text_of(lane.name)} would be another {self.ledger.noun}{pool}"
            raise InputError(f"{fault}{difference}. List the lanes in " + setting("lanes"))
        if unnamed := [text_of(lane.name) for key, lane in ours.items() if key not in theirs]:
            note = f"No row names {listed(unnamed)} now. To keep an empty {self.ledger.noun} next "
            return [f"{note}time, list them all in " + setting("lanes") + "."]
        return []


def _content(name: str) -> bytes:
    if name == "-" or (os.path.exists(name) and not os.path.isfile(name)):
        raise InputError(f"the desk needs a file that it can save, and {name} is none", name)
    return Path(name).read_bytes()


def _other_booking(ours: Sequence[Booking], theirs: Sequence[Booking]) -> str | None:
    """Ids are left out, since they may count rows."""
    for our, their in zip_longest(ours, theirs):
        if our is None or their is None:
            return f"it would have {len(theirs):,} bookings, and not {len(ours):,}"
        if our[1:] != their[1:] or our._details != their._details:
            one, other = _facts(our), _facts(their)
            if fields := [name for name in one | other if one.get(name) != other.get(name)]:
                return f"{our.id} would have another {listed(fields)}"
    return None


def _facts(booking: Booking) -> dict[str, Any]:
    """A lane that was numbered here comes back as text."""
    names = {"lane": text_of(booking.lane), "pool": text_of(booking.pool)}
    return booking._asdict() | names | {"id": None}


def _lane(lane: Lane) -> tuple[Any, ...]:
    return text_of(lane.pool), text_of(lane.name), lane.closed
