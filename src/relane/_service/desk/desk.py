"""The plan as it stands, the way that it came, and whether it is saved."""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import Any

from ..._tables.revisions import Revision
from ...errors import InputError
from .edits import Acceptance, Answer, Ask, Edit, UnknownError, named
from .picture import Picture
from .previews import Previews, listing
from .questions import answered, as_sentence, choices_of, question
from .source import Source
from .state import State
from .steps import Action, steps_between

_MOST_UNDONE = 200


class StaleError(Exception):
    """The page shows an older plan, as when another tab has changed it."""


class _Work:
    """All that has been done to a file since it was read."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.state = State(source.ledger, source.problem)
        self.saved = self.state.revision
        self.past: list[Revision] = []
        self.future: list[Revision] = []

    @cached_property
    def picture(self) -> Picture:
        return Picture(self.state, self.state.revision, self.saved)

    @cached_property
    def previews(self) -> Previews:
        return Previews(self.source, self.state, self.picture)

    def unsaved(self) -> list[list[Action]]:
        return steps_between(self.state, self.saved, self.state.revision)

    def outdate(self) -> None:
        for name in ("picture", "previews"):
            vars(self).pop(name, None)


class Desk:
    """Each call that can change anything names the version that it means, and waits its turn."""

    def __init__(
        self, path: str, lanes: Any, settings: Mapping[str, Any], rules: Mapping[str, Any]
    ) -> None:
        self.name = Path(path).name
        self._path, self._lanes, self._settings, self._rules = path, lanes, settings, rules
        self._lock = Lock()
        self._work: _Work | None = None
        self._open(settings)

    def status(self) -> dict[str, Any]:
        """Quick, and never waits."""
        work = self._work
        return {"version": self._version, "changedOnDisk": work and work.source.changed_on_disk()}

    def unsaved(self) -> int:
        return sum(map(len, self._work.unsaved())) if self._work else 0

    def view(self) -> dict[str, Any]:
        with self._lock:
            return self._view()

    def preview(self, edit: Edit) -> dict[str, Any]:
        with self._turn(edit) as work:
            return work.previews.of(edit)

    def accept(self, ask: Acceptance) -> dict[str, Any]:
        with self._turn(ask) as work:
            revision = named(work.previews.proposals, ask.proposal).revision
            work.source.check_accepted(revision)
            work.past, work.future = [*work.past[-_MOST_UNDONE:], work.state.revision], []
            return self._go(work, revision)

    def undo(self, ask: Ask) -> dict[str, Any]:
        with self._turn(ask) as work:
            return self._step(work, work.past, work.future)

    def redo(self, ask: Ask) -> dict[str, Any]:
        with self._turn(ask) as work:
            return self._step(work, work.future, work.past)

    def save(self, ask: Ask) -> dict[str, Any]:
        with self._turn(ask) as work:
            steps = work.unsaved()
            notes = list(map(as_sentence, work.source.save(work.state.revision)))
            work.saved = work.state.revision
            told = [[action._asdict() for action in step] for step in steps]
            return self._go(work, work.saved) | {"saved": {"steps": told, "notes": notes}}

    def copy(self, ask: Ask) -> bytes:
        """The file as it would be saved."""
        with self._turn(ask) as work:
            return work.source.contents(work.state.revision, [])[self._path]

    def reread(self, ask: Ask) -> dict[str, Any]:
        with self._lock:
            self._check(ask)
            self._open(self._settings)
            return self._view()

    def answer(self, ask: Answer) -> dict[str, Any]:
        with self._lock:
            self._check(ask)
            if self._work is not None:
                raise StaleError
            choice = named(choices_of(self._doubt), ask.choice)
            self._open(answered(self._settings, choice, ask.text))
            return self._view()

    def _open(self, settings: Mapping[str, Any]) -> None:
        """An error that no answer could mend is raised, and changes nothing."""
        try:
            self._work = _Work(Source(self._path, self._lanes, settings, self._rules))
        except InputError as error:
            if not choices_of(error):
                raise
            self._work, self._doubt = None, error
        self._settings, self._version = settings, secrets.token_hex(8)

    def _check(self, ask: Ask) -> None:
        if ask.version != self._version:
            raise StaleError

    @contextmanager
    def _turn(self, ask: Ask) -> Iterator[_Work]:
        with self._lock:
            self._check(ask)
            if (work := self._work) is None:
                raise StaleError
            try:
                yield work
            except Exception:
                work.state.rebuild()  # the index may be half changed, but a revision never is
                raise

    def _step(self, work: _Work, ahead: list[Revision], behind: list[Revision]) -> dict[str, Any]:
        if not ahead:
            raise UnknownError
        behind.append(work.state.revision)
        return self._go(work, ahead.pop())

    def _go(self, work: _Work, revision: Revision) -> dict[str, Any]:
        self._version = secrets.token_hex(8)
        work.outdate()
        work.state.become(revision)
        return self._view()

    def _view(self) -> dict[str, Any]:
        view = self.status() | {"file": self.name}
        if (work := self._work) is None:
            return view | {"question": question(self._doubt, self._path, self._settings)}
        ledger = work.state.ledger
        headers = ledger.headers() if ledger.document is None else {"id": "id"}
        return view | {
            "scene": work.picture.data(),
            "unsaved": listing(work.unsaved(), work.picture),
            "canUndo": bool(work.past),
            "canRedo": bool(work.future),
            "noun": ledger.noun,
            "headers": {role: headers[role] for role in ("id", "name") if role in headers},
            "holdsClosures": work.source.holds_closures,
            "wholeNumbers": all(type(b.start) is type(b.end) is int for b in ledger.bookings),
            "notes": list(map(as_sentence, [*ledger.table.notes, *ledger.warnings])),
        }
