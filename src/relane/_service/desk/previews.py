"""An edit from the page, answered with what it would do."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import count, islice
from typing import Any

from ..._base.times import Time
from ..._engine.limits import Limits
from ..._tables.cells import name_of, text_of
from ...errors import InputError
from ...model import Booking, Lane
from . import planning, selling
from .edits import Edit, named
from .picture import Picture
from .planning import Proposal, Refusal, Wish
from .questions import as_sentence
from .source import Source
from .state import State
from .steps import Action, steps_between

_MOST_STEPS = 200  # shown in a list
_MOST_REMEMBERED = 20


class Previews:
    """Those made on one revision, which the page knows as ``picture``."""

    def __init__(self, source: Source, state: State, picture: Picture) -> None:
        self._source = source
        self._state = state
        self._picture = picture
        self._numbers = count()
        self.proposals: dict[int, Proposal] = {}
        self._offers: dict[int, Wish] = {}

    def of(self, edit: Edit) -> dict[str, Any]:
        limits = planning.edit_limits(edit.glance)
        try:
            wish = self._wish(edit)
            outcome = (
                planning.placed(self._state, wish, limits) if wish else self._outcome(edit, limits)
            )
        except (TypeError, ValueError) as error:
            outcome, wish = Refusal(str(error)), None
        if isinstance(outcome, Proposal):
            shown = self._proposed(outcome, edit)
        else:
            wants_offers = edit.kind in ("change", "add") and not edit.dragging
            shown = self._refused(outcome, wish if wants_offers else None, limits)
        return shown | {"provisional": edit.glance and limits.clock_reached}

    def _wish(self, edit: Edit) -> Wish | None:
        """For the edits that put one booking somewhere."""
        picture, state = self._picture, self._state
        if edit.kind == "offer":
            return named(self._offers, edit.offer)
        lane = None if edit.lane is None else picture.lane(edit.pool, edit.lane).name
        if edit.kind == "change":
            position, old = self._booking(edit)
            start, end = self._times(edit, old)
            pool = picture.pool(edit.pool)
            # Between pools that share no lanes, a booking can only go by changing its type.
            pool = old.pool if state.floor_of(pool) is state.floor_of(old.pool) else pool
            new = old._replace(start=start, end=end, lane=lane, pool=pool)
            return Wish([new], position, state.guest(position, state.revision))
        if edit.kind == "add" or (edit.kind == "close" and not self._source.holds_closures):
            is_closure = edit.kind == "close"
            id = self._new_id(edit.name, "Closed" if is_closure else "New")
            booking = Booking(
                id, *self._times(edit), lane, is_closure, pool=picture.pool(edit.pool)
            )
            return Wish([booking], None, name_of(edit.guest))
        return None

    def _outcome(self, edit: Edit, limits: Limits) -> Proposal | Refusal:
        state = self._state
        if edit.kind == "assign":
            return planning.all_placed(state)
        if edit.kind == "tidy":
            return selling.tidied(state, edit)
        if edit.kind == "close":
            return planning.closed(state, self._lane(edit), *self._times(edit), limits)
        if edit.kind == "reopen":
            return planning.reopened(state, self._lane(edit), self._picture.time(edit.start or 0))
        position, old = self._booking(edit)
        new = old._replace(pinned=not old.pinned) if edit.kind == "pin" else None
        if new and new.pinned and new.lane is None:
            return Refusal(f"{new.id} needs a {state.voice.noun} before it can be pinned to one")
        return Proposal(state.revision.changed({position: new}), asked=[position])

    def _proposed(self, proposal: Proposal, edit: Edit) -> dict[str, Any]:
        state, revision = self._state, proposal.revision
        steps = steps_between(state, state.revision, revision)
        shown: dict[str, Any] = {"verdict": proposal.verdict, "gain": proposal.gain}
        notes = list(proposal.notes)
        try:
            if steps and not edit.dragging:
                notes += self._source.check(revision, state.revision)
                shown["proposal"] = self._remembered(self.proposals, proposal)
        except InputError as error:
            shown["obstacle"] = as_sentence(error.message)
        shown["notes"] = list(map(as_sentence, notes))
        if edit.kind not in ("assign", "tidy"):
            return shown | listing(steps, self._picture) | {"bars": list(self._bars(proposal))}
        picture = Picture(state, revision, state.revision, proposal.causes, proposal.hidden)
        return shown | listing(steps, picture) | {"scene": picture.data()}

    def _bars(self, proposal: Proposal) -> Iterator[dict[str, Any]]:
        picture, old = self._picture, self._state.revision
        for position, new in proposal.revision.differences(old.bookings).items():
            bar = {"booking": picture.indexes.get(position), "asked": position in proposal.asked}
            if new is not None:
                bar |= {"id": text_of(new.id), "lane": picture.lane_numbers(new)}  # type: ignore[dict-item]
                bar |= {"span": [*map(picture.place, new[1:3])], "pinned": new.pinned}  # type: ignore[dict-item]
            yield bar

    def _refused(self, refusal: Refusal, wish: Wish | None, limits: Limits) -> dict[str, Any]:
        picture, positions = self._picture, self._state.positions
        blockers = (picture.indexes.get(positions.get(id, -1)) for id in refusal.blockers)
        offers = selling.offers(self._state, wish, self._unused_ids, limits) if wish else []
        return {
            "refusal": as_sentence(refusal.message),
            "undecided": not refusal.is_proved,
            "at": None if refusal.at is None else picture.place(refusal.at),
            "blockers": [index for index in blockers if index is not None],
            "offers": [
                {"title": title, "note": note, "offer": self._remembered(self._offers, offer)}
                for title, note, offer in offers
            ],
        }

    def _remembered(self, kept: dict[int, Any], value: Any) -> int:
        kept[number := next(self._numbers)] = value
        if len(kept) > _MOST_REMEMBERED:
            del kept[next(iter(kept))]
        return number

    def _booking(self, edit: Edit) -> tuple[int, Booking]:
        position = named(self._picture.positions, _given(edit.booking, "a booking"))
        booking = self._state.revision.bookings[position]
        assert booking is not None
        return position, booking

    def _lane(self, edit: Edit) -> Lane:
        return self._picture.lane(edit.pool, _given(edit.lane, f"a {self._state.voice.noun}"))

    def _times(self, edit: Edit, old: Booking | None = None) -> tuple[Time, Time]:
        time, key = self._picture.time, self._state.floor_of(None).house.key
        start = old.start if old and edit.start is None else time(_given(edit.start, "a start"))
        end = old.end if old and edit.end is None else None
        if edit.endless or edit.end is not None or not old:
            end = None if edit.endless else time(_given(edit.end, "an end"))
        if end is not None and key(end) <= key(start):
            raise ValueError("the end must come after the start")
        return start, end

    def _new_id(self, name: str, usual: str) -> Hashable:
        name = name_of(name)
        id = next(self._unused_ids(name or usual))
        if name and id != name:
            raise ValueError(f'there is a booking "{name}" already: give this one another name')
        return id

    def _unused_ids(self, name: str) -> Iterator[str]:
        state = self._state
        made = filter(None, islice(state.revision.bookings, len(state.ledger.bookings), None))
        taken = self._source.ids | {text_of(booking.id) for booking in made}
        numbered = (f"{name} {number}" if number > 1 else name for number in count(1))
        return (id for id in numbered if id not in taken)


def listing(steps: list[list[Action]], picture: Picture) -> dict[str, Any]:
    def shown(action: Action) -> dict[str, Any]:
        booking = None if action.position is None else picture.indexes.get(action.position)
        return action._asdict() | {"position": None, "booking": booking}

    listed = [list(map(shown, step[:_MOST_STEPS])) for step in steps[:_MOST_STEPS]]
    return {"steps": listed, "actions": sum(map(len, steps))}


def _given(value: Any, what: str) -> Any:
    if value is None:
        raise ValueError(f"choose {what}")
    return value
