"""When lanes are closed, by their ``closed`` times or outside their ``hours``."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import tzinfo
from itertools import islice
from typing import NamedTuple

from .._base.checks import about
from .._base.spans import merged
from .._base.times import AWARE, FOREVER, NUMBERS, Clock, Key, Time
from ..model import Lane
from . import hours


class _Calendar(NamedTuple):
    """The closed times of some lanes, merged where they touch or overlap."""

    lanes: int
    starts: Sequence[Key]
    ends: Sequence[Key]


class Closures:
    """Lanes that close alike are looked up together.

    Hours go by the wall clock in ``zone`` or, without one, in the zone of each stay's start.
    """

    def __init__(self, lanes: Sequence[Lane], clock: Clock, zone: tzinfo | None = None) -> None:
        self._clock = clock
        self._zone = zone if clock is AWARE else None
        self._hours: dict[str, int] = {}
        alike: dict[tuple[tuple[Key, Key], ...], int] = {}
        for number, lane in enumerate(lanes):
            if lane.hours is not None:
                if clock is NUMBERS:
                    raise ValueError(
                        f"lane {lane.name!r} has hours, which need dates or datetimes, "
                        "but the times are numbers, or times of day with no date"
                    )
                self._hours[lane.hours] = self._hours.get(lane.hours, 0) | 1 << number
            if lane.closed:
                with about(f"lane {lane.name!r}, closed: "):
                    spans = tuple(sorted(clock.span(None, *span) for span in lane.closed))
                alike[spans] = alike.get(spans, 0) | 1 << number
        self._calendars = [_calendar(spans, mask) for spans, mask in alike.items()]

    def during(self, start: Time, end: Time) -> int:
        """The lanes that are closed at some time in ``[start, end)``."""
        closed = 0
        for lanes, _, _ in self.each(start, end, first_only=True):
            closed |= lanes
        return closed

    def each(
        self, start: Time, end: Time, first_only: bool = False
    ) -> Iterator[tuple[int, Key, Key]]:
        """Sets of lanes, each with a stretch that meets ``[start, end)`` in which it is closed."""
        clock = self._clock
        first, last = clock.span(None, start, end)
        for lanes, starts, ends in self._calendars:
            at = bisect_right(ends, first)
            while at < len(starts) and starts[at] < last:
                yield lanes, starts[at], ends[at]
                at = len(starts) if first_only else at + 1
        local = start.astimezone(self._zone) if self._zone and self._hours else start
        for text, lanes in self._hours.items():
            until = end
            if end is None or (first_only and end.year > start.year + 1):
                until = hours.horizon(text, local)
                until = until if clock.key(until) < last else end
            stretches = hours.closures(text, local, until)
            for closes, opens in islice(stretches, 1 if first_only else None):
                yield lanes, clock.key(closes), clock.key(opens)

    def next_opening(self, start: Time, end: Time) -> Key:
        """The soonest that a lane which is closed in ``[start, end)`` might take such a stay."""
        reopens: dict[int, Key] = {}
        for lanes, _, opens in self.each(start, end):
            reopens[lanes] = max(opens, reopens.get(lanes, opens))
        return min(reopens.values(), default=FOREVER)

    def horizon(self, start: Time) -> Key:
        """A key from which on the closures only repeat what has come since ``start``."""
        edges = [edge for each in self._calendars for edge in (each.starts[-1], each.ends[-1])]
        last = max([self._clock.key(start), *(edge for edge in edges if edge < FOREVER)])
        since = self._clock.time(last, start)
        return max([last, *(self._clock.key(hours.horizon(text, since)) for text in self._hours)])


def check_hours(text: object) -> None:
    if not isinstance(text, str):
        raise TypeError(f"hours must be a text such as 'Mo-Fr 08:00-18:00', not {text!r}")
    hours.parsed(text)


def _calendar(spans: Sequence[tuple[Key, Key]], lanes: int) -> _Calendar:
    starts, ends = zip(*merged(spans), strict=True)
    return _Calendar(lanes, starts, ends)
