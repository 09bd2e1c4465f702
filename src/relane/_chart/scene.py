"""Rows of a table as the plain data that the page draws."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from .._base.spans import merged
from .._base.times import FOREVER, Duration, Time, exact
from .._engine.entry import is_frozen, lanes_in
from .._house.closures import Closures
from ..model import Lane, LaneName, PoolName
from . import geometry
from .axis import Exact, axis_for
from .facts import booking_facts, lane_facts
from .geometry import Piece
from .rows import Row

# A booking's states are bits, in this order.
STATES = (
    *("refused", "clashing", "unfit", "moved", "retimed", "new", "unplaced"),
    *("pinned", "frozen", "upgraded", "missed", "endless"),
)
_BITS = {state: 1 << bit for bit, state in enumerate(STATES)}
_MOST_CLOSED_STRETCHES = 100_000


class Hidden(NamedTuple):
    """The hidden stays of a pool, as ``(start, end)`` pairs, on either side of a tidying."""

    before: Sequence[tuple[Time, Time]]
    after: Sequence[tuple[Time, Time]]


class Scene:
    """Lays rows out. All that must be exact happens here; the page only draws floats.

    Clashes are found here, counting ``buffer``. With ``clock_times``, times are seconds after
    midnight, which is Monday's with ``weekdays``. ``period`` wraps a repeating timetable.
    A ``roomy`` picture has empty time on either side. Without rows, it lies around ``sample``.
    """

    def __init__(
        self,
        rows: Sequence[Row],
        lanes: Mapping[PoolName, Sequence[Lane | LaneName]],
        *,
        frozen_before: Time = None,
        buffer: Duration = None,
        clock_times: bool = False,
        weekdays: bool = False,
        period: Duration = None,
        hidden: Mapping[PoolName, Hidden] | None = None,
        roomy: bool = False,
        sample: Time = None,
    ) -> None:
        self._rows = rows
        self._times = [row.booking.start for row in rows] or [sample] * (sample is not None)
        self.axis = axis = axis_for(self._times, clock_times, weekdays)
        if not self._times:  # there is no kind of time to hold these to
            frozen_before = buffer = period = None
        self._frozen_before = frozen_before
        self._frozen = None if frozen_before is None else axis.key(frozen_before)
        self._gap = 0 if buffer is None else axis.gap(buffer)
        self._period = None if period is None else axis.length(period)
        if self._gap < 0:
            raise ValueError(f"buffer must not be negative, but is {buffer}")
        if self._period is not None and self._period <= 0:
            raise ValueError(f"period must be positive, but is {period}")
        self._hidden = hidden
        self._lanes = _with_those_named(lanes, rows)
        self._measure(roomy)
        self._texts: dict[str, int] = {}
        self._known_times: dict[tuple[Exact, Exact], list[int]] = {}

    def _measure(self, roomy: bool) -> None:
        axis, bookings = self.axis, [row.booking for row in self._rows]
        self._gaps = {
            index: axis.gap(booking.buffer) if booking.buffer else 0
            for index, booking in enumerate(bookings)
            if booking.buffer is not None
        }
        ids, starts, ends = ([booking[field] for booking in bookings] for field in range(3))
        firsts, lasts = (list(map(exact, keys)) for keys in axis.clock.spans(ids, starts, ends))
        self._spans = list(map(Piece, firsts, lasts, range(len(firsts))))
        self._held = [
            Piece(start, end + self._gaps.get(index, self._gap), index)
            if end != FOREVER and (self._gap or self._gaps)
            else self._spans[index]
            for start, end, index, _ in self._spans
        ]
        self._first = min(firsts, default=axis.key(self._times[0]) if self._times else 0)
        edges = (span.start if span.end == FOREVER else span.end for span in self._held)
        self._last = max(edges, default=self._first + (21 * axis.usual_length if roomy else 1))
        axis.anchor(self._first)
        if FOREVER in lasts:  # room for the last one to start to be seen running on
            self._last += max((self._last - self._first) // 6, axis.usual_length)
        if self._period is not None:
            self._first, self._last = axis.origin, axis.origin + self._period
        self._filled = [axis.place(self._first), axis.place(self._last)]
        if roomy:
            self._first, self._last = axis.widened(self._first, self._last)

    def place(self, key: Exact) -> float:
        """A stay with no end runs off the page."""
        return self.axis.place(2 * self._last - self._first if key == FOREVER else key)

    def data(self) -> dict[str, Any]:
        """The whole picture. Text that rows share is given once, in ``texts``, and by index."""
        axis, rows, frozen = self.axis, self._rows, self._frozen
        members: dict[PoolName, list[int]] = {pool: [] for pool in self._lanes}
        for index, row in enumerate(rows):
            members[row.pool].append(index)
        clashes: list[tuple[int, int]] = []
        pools = [self._pool(name, indexes, clashes) for name, indexes in members.items()]
        clashing = {index for pair in clashes for index in pair}
        numbers = self.lane_numbers()
        return {
            "axis": axis.describe(self._first, self._last),
            "extent": [axis.place(self._first), axis.place(self._last)],
            "filled": self._filled,
            "origin": axis.width(axis.origin),
            "repeats": "" if self._period is None else axis.name_length(self._period),
            "buffer": [axis.width(self._gap), axis.name_length(self._gap)] if self._gap else None,
            "gaps": [(index, axis.width(gap)) for index, gap in self._gaps.items()],
            "frozen": None
            if frozen is None
            else [axis.place(frozen), axis.name(self._frozen_before)],
            "states": STATES,
            "closures": self._closures(pools),
            "pools": pools,
            "bookings": [self._booking(index, index in clashing) for index in range(len(rows))],
            "moves": [
                (index, *numbers[row.source.pool, row.source.name])
                for index, row in enumerate(rows)
                if row.source is not None and _moved(row)
            ],
            "clashes": clashes,
            "faults": [(index, row.fault) for index, row in enumerate(rows) if row.fault],
            "refusals": [
                (index, row.refusal) for index, row in enumerate(rows) if row.refusal is not None
            ],
            "texts": list(self._texts),
        }

    def lane_numbers(self) -> dict[tuple[PoolName, LaneName], tuple[int, int]]:
        """How the page knows each lane: by the number of its pool, and its own in that."""
        return {
            (pool, name): (pool_number, number)
            for pool_number, (pool, lanes) in enumerate(self._lanes.items())
            for number, name in enumerate(lanes)
        }

    def _bands(self, hidden: Hidden) -> list[dict[str, Any]]:
        """For each side, how many stays are hidden, and the time that they cover."""
        spans = ([self.axis.clock.span(None, *pair) for pair in side] for side in hidden)
        sides = ([(exact(start), exact(end)) for start, end in side] for side in spans)
        return [
            {"count": len(side), "spans": [[*map(self.place, s)] for s in merged(side)]}
            for side in sides
        ]

    def _pool(
        self, name: PoolName, indexes: list[int], clashes: list[tuple[int, int]]
    ) -> dict[str, Any]:
        lanes = self._lanes[name]
        held: dict[LaneName, list[int]] = {lane: [] for lane in lanes}
        laneless = defaultdict(list)
        for index in indexes:
            row = self._rows[index]
            if row.booking.lane is not None:
                held[row.booking.lane].append(index)
            else:
                laneless["No lane" if row.refusal is None else "Refused"].append(index)
        for its_indexes in held.values():
            clashes += geometry.clashes(self._pieces(self._held, its_indexes))
        wanted = (index for index in indexes if self._rows[index].refusal is None)
        steps = geometry.load(self._pieces(self._held, wanted))
        hidden = None if self._hidden is None else self._hidden.get(name, Hidden((), ()))
        return {
            "name": None if name is None else str(name),
            "capacity": len(lanes),
            "lanes": [self._lane(lanes[lane], its_indexes) for lane, its_indexes in held.items()]
            + [self._lane(Lane(label), its) for label, its in sorted(laneless.items())],
            "loadAt": [self.place(key) for key, _ in steps],
            "load": [level for _, level in steps],
            "hidden": hidden and self._bands(hidden),
        }

    def _lane(self, lane: Lane, indexes: list[int]) -> dict[str, Any]:
        place = self.place
        tracks = geometry.stack(self._pieces(self._spans, indexes)) or [[]]
        dated = lane if self._times else lane._replace(closed=())
        return {
            "name": str(lane.name),
            "facts": self._interned(lane_facts(dated, self.axis)),
            "closed": [],
            "tracks": [
                [(place(start), place(end), row) for start, end, row, _ in track]
                for track in tracks
            ],
        }

    def _closures(self, pools: list[dict[str, Any]]) -> list[list[tuple[float, float]]]:
        """The closed stretches of each set of lanes. Each lane learns which sets it is in."""
        lanes = [lane for its_lanes in self._lanes.values() for lane in its_lanes.values()]
        if not self._times or self._period or not any(x.closed or x.hours for x in lanes):
            return []
        clock, like = self.axis.clock, self._times[0]
        closed = Closures(lanes, clock).each(
            clock.time(self._first, like), clock.time(self._last, like)
        )
        stretches = defaultdict(list)
        for mask, start, end in islice(closed, _MOST_CLOSED_STRETCHES):
            stretches[mask].append((exact(start), exact(end)))
        drawn = [lane for pool in pools for lane in pool["lanes"][: pool["capacity"]]]
        for number, mask in enumerate(stretches):
            for at in lanes_in(mask):
                drawn[at]["closed"].append(number)
        return [
            [(self.place(start), self.place(end)) for start, end in merged(spans)]
            for spans in stretches.values()
        ]

    def _pieces(self, spans: list[Piece], indexes: Iterable[int]) -> Iterable[Piece]:
        pieces = map(spans.__getitem__, indexes)
        if self._period is None:
            return pieces
        return (cut for p in pieces for cut in geometry.wrap(p, self.axis.origin, self._period))

    def _booking(self, index: int, clashing: bool) -> list[Any]:
        """The id, the states, then texts: start, end, length, and names and values in turn."""
        row, span = self._rows[index], self._spans[index]
        booking = row.booking
        placed, frozen = booking.lane is not None, self._frozen
        states = (
            _BITS["refused"] * (row.refusal is not None)
            + _BITS["clashing"] * clashing
            + _BITS["unfit"] * bool(row.fault)
            + _BITS["moved"] * _moved(row)
            + _BITS["retimed"] * row.retimed
            + _BITS["new"] * (row.new and placed)
            + _BITS["unplaced"] * (not placed and row.refusal is None)
            + _BITS["pinned"] * bool(booking.pinned)
            + _BITS["frozen"] * (placed and frozen is not None and is_frozen(span.start, frozen))
            + _BITS["upgraded"] * row.upgraded
            + _BITS["missed"] * bool(row.missed)
            + _BITS["endless"] * (booking.end is None)
        )
        facts = self._interned(booking_facts(row, self.axis))
        return [str(booking.id), states, *self._times_of(row, span), *facts]

    def _times_of(self, row: Row, span: Piece) -> list[int]:
        """Many bookings share their dates. One instant has many names where there are zones."""
        axis, (start, end) = self.axis, row.booking[1:3]
        if axis.kind == "date" and (known := self._known_times.get(span[:2])):
            return known
        ending = ["no end yet", ""]
        if end is not None:
            ending = [axis.name(end), axis.name_length(span.end - span.start)]
        self._known_times[span[:2]] = known = self._interned([axis.name(start), *ending])
        return known

    def _interned(self, texts: Iterable[str]) -> list[int]:
        known = self._texts
        return [known.setdefault(text, len(known)) for text in texts]


def _with_those_named(
    lanes: Mapping[PoolName, Sequence[Lane | LaneName]], rows: Sequence[Row]
) -> dict[PoolName, dict[LaneName, Lane]]:
    """A lane that only the rows name is drawn too, so that no booking goes missing."""
    pools = {}
    for pool, given in lanes.items():
        whole = (lane if isinstance(lane, Lane) else Lane(lane) for lane in given)
        pools[pool] = {lane.name: lane for lane in whole}
    places = [(row.source.pool, row.source.name) for row in rows if row.source is not None]
    for pool, name in dict.fromkeys([*places, *((row.pool, row.booking.lane) for row in rows)]):
        its_lanes = pools.setdefault(pool, {})
        if name is not None and name not in its_lanes:
            its_lanes[name] = Lane(name)
    return pools


def _moved(row: Row) -> bool:
    source, lane = row.source, row.booking.lane
    return source is not None and lane is not None and source[:2] != (lane, row.pool)
