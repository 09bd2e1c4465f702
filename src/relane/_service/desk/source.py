"""The user's file: read, watched, and replaced only by what is known to read back right."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..._base.messages import counted, listed, setting
from ..._house.problem import Problem
from ..._house.survey import survey
from ..._house.voice import Voice
from ..._tables.cells import name_of, quoted, text_of
from ..._tables.formats.atomic import write_all
from ..._tables.lanes import lanes_from_text
from ..._tables.ledger import Ledger
from ..._tables.revisions import Revision, check_changes, is_writable, revised_files
from ..._tables.table import Table
from ...errors import InputError
from ...model import Booking, Lane
from ...reading import prepared, read

# Up to so many cells, the whole saving is tried for each preview, or else for each acceptance.
_READ_AT_ONCE, _SOON_READ = 5_000, 100_000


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
            offer = lanes_from_text(lanes, replace(self.ledger.settings, sheet=None))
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
        if (table := self._lane_table) is None:
            return self.ledger.document is not None and self._lanes is None
        return is_writable(table) and self._first[table.name] != self._first[self.path]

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
        if self._cells() <= _READ_AT_ONCE:
            return self._verified(revision)[1]
        changes = revision.differences(earlier.bookings)
        if len(changes) < 1_000:
            check_changes(self.ledger, changes)
        return []

    def check_accepted(self, revision: Revision) -> None:
        if _READ_AT_ONCE < self._cells() <= _SOON_READ:
            self._verified(revision)

    def contents(self, revision: Revision, warnings: list[str]) -> dict[str, bytes]:
        return self._first | revised_files(self.ledger, revision, self._lane_table, warnings)

    def save(self, revision: Revision) -> list[str]:
        contents, notes = self._verified(revision)
        if name := self.changed_on_disk(by_content=True):
            raise ChangedOnDiskError(name)
        changed = {name: data for name, data in contents.items() if data != self._on_disk[name]}
        try:
            write_all({Path(name): data for name, data in changed.items()})
        finally:  # one of two files may have been replaced
            self._on_disk |= {n: data for n, data in changed.items() if _content(n) == data}
        return notes

    def _cells(self) -> int:
        return len(self.ledger.table) * len(self.ledger.table.header)

    def _read(self, path: str | Path, lanes: Any) -> tuple[Ledger, Problem]:
        reading, problem = prepared(read(path, lanes, **self._settings), None, {}, **self._rules)
        return reading._ledger, problem

    def _verified(self, revision: Revision) -> tuple[dict[str, bytes], list[str]]:
        """The files to write, and notes on them."""
        notes, noun = list[str](), self.ledger.noun
        contents = self.contents(revision, notes)
        again = self._read_again(contents)
        if difference := _misreading([*filter(None, revision.bookings)], again):
            raise self._cannot_hold(difference)
        ours, theirs = ({*map(_lane, lanes)} for lanes in (revision.lanes, again.stock.lanes))
        for lane in (lane for lane in again.stock.lanes if _lane(lane) not in ours):
            pool = "" if lane.pool is None else f" of pool {text_of(lane.pool)}"
            difference = f"{text_of(lane.name)} would be another {noun}{pool}"
            raise self._cannot_hold(f"{difference}. List the lanes in " + setting("lanes"))
        if unnamed := [text_of(lane.name) for lane in revision.lanes if _lane(lane) not in theirs]:
            advice = f"To keep an empty {noun} next time, list them all in " + setting("lanes")
            notes.append(f"No row names {listed(unnamed)} now. " + advice)
        return contents, notes

    def _read_again(self, contents: Mapping[str, bytes]) -> Problem:
        with TemporaryDirectory() as folder:
            copies = {n: Path(folder, str(at), Path(n).name) for at, n in enumerate(contents)}
            for name, copy in copies.items():
                copy.parent.mkdir()
                copy.write_bytes(contents[name])
            lanes = self._lanes if self._lane_table is None else copies[self._lane_table.name]
            try:
                return self._read(copies[self.path], lanes)[1]
            except ValueError as error:
                cause = str(error).partition(". ")[0]  # without advice on how to read it
                for copy in copies.values():
                    cause = cause.replace(f"{copy.parent}{os.sep}", "")
                raise self._cannot_hold(f"it would stop at {cause}") from None

    def _cannot_hold(self, cause: str) -> InputError:
        name = Path(self.path).name
        return InputError(f"{name} cannot hold this. If it were saved and read again, " + cause)


def _content(name: str) -> bytes:
    if name == "-" or (os.path.exists(name) and not os.path.isfile(name)):
        raise InputError(f"the desk needs a file that it can save, and {name} is none", name)
    return Path(name).read_bytes()


def _misreading(ours: Sequence[Booking], again: Problem) -> str | None:
    """How the bookings that were read again differ. Ids are left out, since they may count rows."""
    if len(ours) != len(again.bookings):
        return f"it would have {counted(len(again.bookings), 'booking')}, and not {len(ours):,}"
    for our, their in zip(ours, again.bookings, strict=True):
        if our[1:] != their[1:] or our._details != their._details:
            meant, read = _facts(our), _facts(their)
            for field in (field for field in meant | read if meant.get(field) != read.get(field)):
                return f"{our.id} would " + _instead(field, our, their, again.voice)
    return None


def _facts(booking: Booking) -> dict[str, Any]:
    """A lane that was numbered here comes back as text."""
    names = {"lane": text_of(booking.lane), "pool": text_of(booking.pool)}
    return booking._asdict() | names | {"id": None}


def _instead(field: str, meant: Booking, read: Booking, voice: Voice) -> str:
    """To follow ``would``: what became of this field."""
    if field in ("start", "end"):
        return f"run {voice.stay(*read[1:3])}, and not {voice.stay(*meant[1:3])}"
    if field == "pinned":
        return "still be pinned" if read.pinned else "lose its pin"
    if field in ("lane", "pool"):
        got, wanted = (text_of(getattr(each, field)) or "none" for each in (read, meant))
        noun = voice.noun if field == "lane" else field
        advice = ". List the lanes in " + setting("lanes") if field == "pool" else ""
        return f"have {got} as its {noun}, and not {wanted}" + advice
    return f"not keep what it has under {quoted(field)}"


def _lane(lane: Lane) -> tuple[Any, ...]:
    return text_of(lane.pool), text_of(lane.name), lane.closed
