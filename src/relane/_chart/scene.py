"""Rows of a table as the plain data that the page draws."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._base.times import Duration, Time, exact
from .._engine.entry import is_frozen
from ..model import Booking, LaneName
from . import geometry
from .axis import axis_for
from .geometry import Piece

# A booking's states are bits, in this order.
STATES = ("refused", "clashing", "moved", "new", "pinned", "frozen", "unplaced")


class Row(NamedTuple):
    """A booking, and what the chart should say of it."""

    booking: Booking  # its lane is where it stands now; None when refused or unplaced
    pool: str | None = None
    source: LaneName | None = None  # the lane that it left, when moved
    new: bool = False  # placed by this run
    refusal: str | None = None  # why it was refused
    details: tuple[tuple[str, str], ...] = ()  # other cells, shown on hover


class Scene:
    """Lays rows out. All that must be exact happens here; the page only draws floats."""

    def __init__(
        self,
        rows: Sequence[Row],
        lanes: Mapping[str | None, Sequence[LaneName]],
        *,
        frozen_before: Time = None,
        buffer: Duration = None,
        clock_times: bool = False,
        weekdays: bool = False,
        period: Duration = None,
    ) -> None:
        self._rows = rows
        self._lanes = lanes
        self._axis = axis = axis_for([row.booking.start for row in rows], clock_times, weekdays)
        spans = (axis.clock.span(*row.booking[:3]) for row in rows)
        self._spans = [Piece(exact(start), exact(end), i) for i, (start, end) in enumerate(spans)]
        if not rows:  # there is no kind of time to hold these to
            frozen_before = buffer = period = None
        self._frozen_before = frozen_before
        self._frozen = None if frozen_before is None else axis.key(frozen_before)
        self._gap = 0 if buffer is None else axis.gap(buffer)
        self._period = None if period is None else axis.length(period)
        if self._gap < 0:
            raise ValueError(f"buffer must not be negative, but is {buffer}")
        if self._period is not None and self._period <= 0:
            raise ValueError(f"period must be positive, but is {period}")
        self._first = min((span.start for span in self._spans), default=0)
        self._last = max((span.end + self._gap for span in self._spans), default=1)
        axis.anchor(self._first)
        if self._period is not None:
            self._first, self._last = axis.origin, axis.origin + self._period
        self._texts: dict[str, int] = {}
        self._clashes: list[tuple[int, int]] = []
        self._moves: list[tuple[int, int]] = []

    def data(self) -> dict[str, Any]:
        """The whole picture. Text that rows share is given once, in ``texts``, and by index."""
        axis = self._axis
        members: dict[str | None, list[int]] = {pool: [] for pool in self._lanes}
        for index, row in enumerate(self._rows):
            members.setdefault(row.pool, []).append(index)
        self._clashes, self._moves = [], []
        pools = [self._pool(name, indexes) for name, indexes in members.items()]
        clashing = {index for pair in self._clashes for index in pair}
        bookings = [self._booking(index, index in clashing) for index in range(len(self._rows))]
        frozen = self._frozen
        return {
            "axis": axis.describe(self._first, self._last),
            "extent": [axis.place(self._first), axis.place(self._last)],
            "repeats": "" if self._period is None else axis.name_length(self._period),
            "buffer": [axis.width(self._gap), axis.name_length(self._gap)] if self._gap else None,
            "frozen": None
            if frozen is None
            else [axis.place(frozen), axis.name(self._frozen_before)],
            "states": STATES,
            "pools": pools,
            "bookings": bookings,
            "moves": self._moves,
            "clashes": self._clashes,
            "refusals": [
                (index, row.refusal)
                for index, row in enumerate(self._rows)
                if row.refusal is not None
            ],
            "texts": list(self._texts),
        }

    def _pool(self, name: str | None, indexes: list[int]) -> dict[str, Any]:
        # A lane that only the rows name is drawn too, so that no booking goes missing.
        lanes: dict[LaneName, list[int]] = {lane: [] for lane in self._lanes.get(name, ())}
        laneless = defaultdict(list)
        for index in indexes:
            row = self._rows[index]
            if row.source is not None:
                lanes.setdefault(row.source, [])
            if row.booking.lane is not None:
                lanes.setdefault(row.booking.lane, []).append(index)
            else:
                laneless["No lane" if row.refusal is None else "Refused"].append(index)
        numbers = {lane: number for number, lane in enumerate(lanes)}
        self._moves += [
            (index, numbers[self._rows[index].source])
            for index in indexes
            if _moved(self._rows[index])
        ]
        for held in lanes.values():
            self._clashes += geometry.clashes(self._pieces(held, buffered=True))
        wanted = (index for index in indexes if self._rows[index].refusal is None)
        steps = geometry.load(self._pieces(wanted, buffered=True))
        return {
            "name": None if name is None else str(name),
            "capacity": len(lanes),
            "lanes": [self._lane(str(lane), held) for lane, held in lanes.items()]
            + [self._lane(label, held) for label, held in sorted(laneless.items())],
            "loadAt": [self._axis.place(key) for key, _ in steps],
            "load": [level for _, level in steps],
        }

    def _lane(self, name: str, indexes: list[int]) -> dict[str, Any]:
        place = self._axis.place
        tracks = geometry.stack(self._pieces(indexes, buffered=False)) or [[]]
        return {
            "name": name,
            "tracks": [
                [(place(piece.start), place(piece.end), piece.row) for piece in track]
                for track in tracks
            ],
        }

    def _pieces(self, indexes: Iterable[int], *, buffered: bool) -> Iterable[Piece]:
        for index in indexes:
            span = self._spans[index]
            if buffered and self._gap:
                span = span._replace(end=span.end + self._gap)
            yield from geometry.wrap(span, self._axis.origin, self._period)

    def _booking(self, index: int, clashing: bool) -> list[Any]:
        """The id, the states, then texts: start, end, length, and names and values in turn."""
        row, span, axis = self._rows[index], self._spans[index], self._axis
        booking = row.booking
        placed = booking.lane is not None
        states = {
            "refused": row.refusal is not None,
            "clashing": clashing,
            "moved": _moved(row),
            "new": row.new and placed,
            "pinned": booking.pinned,
            "frozen": placed and self._frozen is not None and is_frozen(span.start, self._frozen),
            "unplaced": not placed and row.refusal is None,
        }
        texts = [
            axis.name(booking.start),
            axis.name(booking.end),
            axis.name_length(span.end - span.start),
        ]
        if booking.allowed is not None:
            names = sorted(map(str, booking.allowed), key=lambda name: (len(name), name))
            texts += ["Allowed", ", ".join(names)]
        if booking.cost != 1:
            texts += ["Cost to move", str(booking.cost)]
        texts += [str(text) for detail in row.details if detail[1] != "" for text in detail]
        return [
            str(booking.id),
            sum(1 << bit for bit, state in enumerate(STATES) if states[state]),
            *(self._texts.setdefault(text, len(self._texts)) for text in texts),
        ]


def _moved(row: Row) -> bool:
    return row.source is not None and row.booking.lane not in (None, row.source)
