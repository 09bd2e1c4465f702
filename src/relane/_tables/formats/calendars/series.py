"""The occurrences of the events that share a UID (RFC 5545, 3.8.4.4 and 3.8.5).

The starts of a series are its DTSTART, those of its rules and its RDATEs, less its EXDATEs. An
event with a RECURRENCE-ID then stands in for the occurrence that would have started at that time.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from .events import Event
from .rules import Rule
from .values import Length, instant, wall, zone_of

_DAY, _SECOND = timedelta(days=1), timedelta(seconds=1)


class Occurrence(NamedTuple):
    id: str
    start: date
    end: date
    event: Event
    cancelled: bool


def single_events(events: list[Event]) -> Iterator[Occurrence]:
    """Some feeds give unrelated events one UID. Only a higher SEQUENCE replaces an event."""
    events = _current(events)
    for event in events:
        id = f"{event.uid} {_stamp(event.start)}" if len(events) > 1 else event.uid
        yield Occurrence(id, event.start, event.end, event, event.cancelled)


class Series:
    """``spend`` is told of the work for each occurrence, and raises when it grows too much."""

    def __init__(self, events: list[Event], stop: datetime, spend: Callable[[int], None]) -> None:
        masters = _current([event for event in events if event.replaces is None])
        if len(masters) > 1:
            raise ValueError("two recurring events have this UID")
        self._master = masters[0] if masters else None
        self._zones = events[0].zones
        self._stop = stop
        self._spend = spend
        self._first = self._at_home(masters[0].start if masters else events[0].replaces or stop)
        self._zone = zone_of(self._first)
        self._changes = {
            self._key(event.replaces): event
            for event in sorted(events, key=lambda event: event.version)
            if event.replaces
        }

    def occurrences(self) -> list[Occurrence]:
        found = []
        unused = dict(self._changes)
        master = self._master
        excluded = set(map(self._key, master.excluded if master else ()))
        onward = sorted(
            ((instant(key), event) for key, event in unused.items() if event.and_future),
            key=lambda change: wall(change[0]),
        )
        since = [wall(key) for key, _ in onward]
        earlier = [self._shift(event) for _, event in onward]
        for start, length in self._starts(-min([timedelta(0), *earlier])):
            keys = (self._key(start), wall(start).date())
            change = unused.pop(keys[0], None) or unused.pop(keys[1], None)
            if not excluded.isdisjoint(keys):
                continue
            if change:
                found.append(self._changed(change))
            elif passed := bisect_right(since, wall(keys[0])):
                found.append(self._carried(start, onward[passed - 1][1]))
            elif master:
                found.append(self._occurrence(start, start, length or master.length, master))
        found += (
            self._changed(event)
            for key, event in unused.items()
            if key not in excluded and not self._is_outdated(event)
        )
        return sorted((o for o in found if wall(o.start) < self._stop), key=lambda o: wall(o.start))

    def _starts(self, further: timedelta) -> Iterator[tuple[date, Length | None]]:
        """Each start once, with its length if it has one of its own."""
        if self._master is None:
            return
        starts: dict[date, tuple[date, Length | None]] = {}
        for rule in {rule.text: rule for rule in self._master.rules}.values():
            for start in self._by_rule(rule, further):
                starts.setdefault(self._key(start), (start, None))
        if not self._master.rules:
            starts[self._key(self._first)] = self._first, None
        elif not starts and wall(self._first) < self._stop:
            self._zones.warn("a series that stops before its first start is left out")
        for moment, length in self._master.added:
            start = self._at_home(moment) if length else self._like_first(moment)
            if not isinstance(start, datetime) and isinstance(self._first, datetime):
                start = datetime.combine(start, self._first.timetz())
            starts[self._key(start)] = start, length
        yield from starts.values()

    def _by_rule(self, rule: Rule, further: timedelta) -> Iterator[date]:
        timed = isinstance(self._first, datetime)
        last = self._last_start(rule)
        previous = wall(self._first)
        for moment in rule.starts(previous, whole_days=not timed):
            # A daily rule that seldom fits takes long to follow, as each day is tried.
            self._spend(1 + ((moment - previous).days // 31 if rule.is_daily_or_finer else 0))
            previous = moment
            start = moment.replace(tzinfo=self._zone) if timed else moment.date()
            if moment - self._stop >= further or (last and wall(moment) - wall(last) > _DAY):
                return
            # An hour that the clocks skip can put one start after the next, so go on looking.
            if last is None or instant(start) <= instant(last):
                yield start

    def _last_start(self, rule: Rule) -> date | None:
        last = rule.until and self._like_first(rule.until)
        if last and not isinstance(last, datetime) and isinstance(self._first, datetime):
            return datetime.combine(last, time.max, self._zone)
        return last

    def _changed(self, event: Event) -> Occurrence:
        original = self._at_home(event.replaces or event.start)
        return self._occurrence(original, self._at_home(event.start), event.length, event)

    def _carried(self, original: date, change: Event) -> Occurrence:
        """An occurrence after a change to "this and all future events" moves as that one did."""
        start = wall(original) + self._shift(change)
        if not isinstance(change.start, datetime):
            return self._occurrence(original, start.date(), change.length, change)
        zone = self._zone or zone_of(change.start)
        return self._occurrence(original, start.replace(tzinfo=zone), change.length, change)

    def _shift(self, change: Event) -> timedelta:
        start = self._like_first(change.start) if self._zone else change.start
        return wall(start) - wall(self._like_first(change.replaces or start))

    def _occurrence(self, original: date, start: date, length: Length, event: Event) -> Occurrence:
        id = f"{event.uid or event.summary} {_stamp(original)}".strip()
        cancelled = event.cancelled or bool(self._master and self._master.cancelled)
        return Occurrence(id, start, length.after(start), event, cancelled)

    def _is_outdated(self, change: Event) -> bool:
        """Some servers keep a change, with a copy of the old rule, after the rule has changed."""
        return bool(self._master and change.rules and change.version < self._master.version)

    def _key(self, moment: date) -> date:
        """What tells a start from the others. A date in a timed series stands for a whole day."""
        moment = self._like_first(moment)
        return instant(moment) if isinstance(moment, datetime) else moment

    def _like_first(self, moment: date) -> date:
        """The standard wants all the times of a series of one kind, but programs mix them."""
        if not isinstance(moment, datetime):
            return moment
        if not isinstance(self._first, datetime):
            return self._day_meant(moment)
        if self._zone and moment.tzinfo:
            return moment.astimezone(self._zone)
        return moment.replace(tzinfo=self._zone)

    def _day_meant(self, moment: datetime) -> date:
        """For a whole day, programs write its first or last second in their own zone, as UTC."""
        if moment.tzinfo is not UTC:
            return moment.date()
        is_last = moment.second == 59
        midnight = moment + _SECOND if is_last else moment
        if midnight.second or midnight.minute % 15 or midnight.time() == time():
            return moment.date()
        zones = self._zones.likely()
        for zone in zones:
            if midnight.astimezone(zone).time() == time():
                return moment.astimezone(zone).date()
        day = (midnight + _DAY / 2 - _SECOND).date() - is_last * _DAY
        if zones or day == moment.date():
            return moment.date()
        self._zones.warn(f"in a series of whole days, {wall(moment)} UTC is taken to mean {day}")
        return day

    def _at_home(self, moment: date) -> date:
        """With X-WR-TIMEZONE, a series in UTC or with no zone follows the clocks of that zone."""
        home = self._zones.home
        if home and isinstance(moment, datetime) and moment.tzinfo in (UTC, None):
            return moment.astimezone(home) if moment.tzinfo else moment.replace(tzinfo=home)
        return moment


def _current(events: list[Event]) -> list[Event]:
    newest = max((event.version for event in events), default=0)
    current = (event for event in events if event.version == newest)
    return list({(instant(e.start), instant(e.end), e.location): e for e in current}.values())


def _stamp(moment: date) -> str:
    timed = isinstance(moment, datetime)
    return wall(moment).isoformat(timespec="minutes") if timed else str(moment)
