"""A revision as the chart's scene, and the way back from the page's numbers to what they mean."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..._base.times import AWARE, FOREVER, NUMBERS, Time, exact
from ..._chart import Hidden, lanes_of, rows_of
from ..._chart.scene import Scene
from ..._reports.picture import scene_options, with_details, with_zone
from ..._tables.revisions import Revision
from ..._tables.times.style import in_zone
from ...model import Booking, Lane, PoolName
from .edits import named
from .state import Places, State


class Picture:
    """Shows how ``revision`` differs from ``earlier``."""

    def __init__(
        self,
        state: State,
        revision: Revision,
        earlier: Revision,
        causes: Mapping[int, str] | None = None,
        hidden: Mapping[PoolName, Hidden] | None = None,
    ) -> None:
        self._state = state
        self._places = Places(revision.lanes)
        self.positions, problem = state.problem(revision)
        self.indexes = {position: index for index, position in enumerate(self.positions)}
        wings, ledger = state.wings(problem), state.ledger
        rows, details = rows_of(wings, voice=state.voice), state.details
        style, read = ledger.time_style, len(ledger.bookings)
        for index, position in enumerate(self.positions):
            cells = details(position) if position < read else self._guest(revision, position)
            rows[index] = with_details(rows[index], cells, style)
        for position, new in revision.differences(earlier.bookings).items():
            old = earlier.bookings[position] if position < len(earlier.bookings) else None
            if new is not None:
                index = self.indexes[position]
                rows[index] = rows[index]._replace(**self._marks(old, new))
        for index, cause in ((self.indexes[at], cause) for at, cause in (causes or {}).items()):
            rows[index] = rows[index]._replace(refusal=cause)
        lanes = lanes_of(wings)
        self._pools = list(lanes.items())
        sample = with_zone(Booking(None, state.sample, None), style).start
        options = scene_options(style, problem)
        self._scene = Scene(rows, lanes, hidden=hidden, roomy=True, sample=sample, **options)
        self._numbers = self._scene.lane_numbers()

    def data(self) -> dict[str, Any]:
        return self._scene.data()

    def place(self, time: Time) -> float:
        return self._scene.place(FOREVER if time is None else self._scene.axis.key(time))

    def time(self, place: float) -> Time:
        state, key = self._state, self._scene.axis.key_at(place)
        style, clock = state.ledger.time_style, self._scene.axis.clock
        if clock is NUMBERS:
            if isinstance(key, int) or state.ledger.document:
                return key if isinstance(key, int) else float(key)
            return clock.time(exact(Fraction(key)), Decimal())
        with suppress(OverflowError, ValueError):
            time: date = clock.time(round(key), state.sample)
            return in_zone(time, style.zone) if clock is AWARE and style.zone else time  # type: ignore[arg-type]
        raise ValueError("that time is outside the calendar")

    def pool(self, number: int) -> PoolName:
        return named(self._pools, number)[0]

    def lane(self, pool: int, number: int) -> Lane:
        return named(named(self._pools, pool)[1], number)

    def lane_numbers(self, booking: Booking) -> tuple[int, int] | None:
        if booking.lane is None:
            return None
        lane = self._places.of(booking)
        return self._numbers[lane.pool, lane.name]

    def _guest(self, revision: Revision, position: int) -> tuple[tuple[str, str], ...]:
        header = self._state.ledger.headers().get("name")
        return ((header, revision.guests.get(position, "")),) if header else ()

    def _marks(self, old: Booking | None, new: Booking) -> dict[str, Any]:
        if old is None or not self._places.has(old.lane):  # undo may have taken its lane away
            return {"new": True}
        source = None if new.lane is None else self._places.of(old)
        return {"source": source, "retimed": old[1:3] != new[1:3]}
