"""The difference between two revisions, as steps to type into a booking system."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..._base.steps import Shift, safe_order
from ..._tables.cells import text_of
from ..._tables.revisions import Revision
from ...model import Booking
from .state import Places, State


class Action(NamedTuple):
    verb: str
    subject: str
    rest: str
    note: str
    position: int | None = None


def steps_between(state: State, before: Revision, after: Revision) -> list[list[Action]]:
    """In an order that never books a lane twice. The actions of one step must happen together."""
    changes = after.differences(before.bookings)
    olds = {at: before.bookings[at] if at < len(before.bookings) else None for at in changes}
    words = _Words(state, before, after)
    leaving, shifting, arriving, pins = [], [], [], []
    for at, new in changes.items():
        old = olds[at]
        if old and (new is None or (new.lane is None and old.lane is not None)):
            leaving.append(words.leaving(at, old, new))
        elif new and (old is None or old.lane is None):
            arriving += words.arriving(at, old, new)
        elif old and new and (old[1:4], old.pool) != (new[1:4], new.pool):
            shifting.append((words.shift(old, new), words.shifting(at, old, new)))
        if old and new and old.pinned != new.pinned:
            pins.append(words.about(at, new, "Pin" if new.pinned else "Unpin", ""))
    order = safe_order([shift for shift, _ in shifting])
    return [
        *([action] for action in (*words.closures("Reopen", before, after), *leaving)),
        *([shifting[index][1] for index in step] for step in order),
        *([action] for action in (*arriving, *pins, *words.closures("Close", after, before))),
    ]


class _Words:
    def __init__(self, state: State, before: Revision, after: Revision) -> None:
        self._state = state
        self._stay = state.voice.stay
        self._before, self._after = before, after
        self._places = Places([*before.lanes, *after.lanes])

    def about(self, at: int, booking: Booking, verb: str, rest: str, note: str = "") -> Action:
        guest = self._state.guest(at, self._after) or self._state.guest(at, self._before)
        details = ", ".join(filter(None, (guest, note or self._stay(*booking[1:3]))))
        return Action(verb, text_of(booking.id), rest, details, at)

    def leaving(self, at: int, old: Booking, new: Booking | None) -> Action:
        if new is not None:
            return self.about(at, old, "Take", f"out of {self._lane(old)}")
        return self.about(at, old, "Cancel", "" if old.lane is None else f"in {self._lane(old)}")

    def arriving(self, at: int, old: Booking | None, new: Booking) -> list[Action]:
        was = self._was(old, new) if old else ""
        if new.lane is None:
            return [self.about(at, new, "Change", "to other times", was)] if was else []
        pinned = ", pinned" if new.pinned and not old else ""
        return [self.about(at, new, "Put" if old else "Add", f"in {self._lane(new)}{pinned}", was)]

    def shifting(self, at: int, old: Booking, new: Booking) -> Action:
        if self._places.of(old) == self._places.of(new):
            was = f"in {self._lane(new)}, was {self._stay(*old[1:3])}"
            return self.about(at, new, "Change", f"to {self._stay(*new[1:3])}", was)
        way = f"from {self._lane(old)} to {self._lane(new, old)}"
        return self.about(at, new, "Move", way, self._was(old, new))

    def shift(self, old: Booking, new: Booking) -> Shift:
        source, target = (self._places.of(booking)[:2] for booking in (old, new))
        span = self._state.floor_of(new.pool).house.span
        return Shift(source, *span(old), target, *span(new))

    def closures(self, verb: str, having: Revision, lacking: Revision) -> Iterator[Action]:
        others = {lane[:2]: lane.closed for lane in lacking.lanes}
        for lane in having.lanes:
            for span in lane.closed:
                if span not in others.get(lane[:2], ()):
                    yield Action(verb, text_of(lane.name), "", self._stay(*span))

    def _was(self, old: Booking, new: Booking) -> str:
        if old[1:3] == new[1:3]:
            return ""
        return f"now {self._stay(*new[1:3])}, was {self._stay(*old[1:3])}"

    def _lane(self, booking: Booking, earlier: Booking | None = None) -> str:
        """With its pool, where that is news or the name alone could be any pool's."""
        lane = self._places.of(booking)
        usual = (earlier or booking).pool in (None, lane.pool) and not self._places.share_names
        return text_of(lane.name) + ("" if usual else f" ({text_of(lane.pool)})")
