"""iCalendar as a table, with a row for each occurrence of each event."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import islice, takewhile
from typing import Any, NamedTuple

import recurring_ical_events
from dateutil.rrule import rrulestr
from icalendar import Calendar
from icalendar.timezone import tzp

from ..._base.messages import counted, setting
from ...errors import InputError
from .. import limits
from ..cells import Cell, quoted
from ..settings import Settings
from ..table import Table
from ..times.style import DAY, in_zone, midnight
from .text import decodings

Event = Any

_HORIZON = timedelta(days=366)  # after the latest event of the file, for rules that never end
_FAR = date(9998, 1, 1)
_TIMES = ("DTSTART", "DTEND", "RECURRENCE-ID", "EXDATE", "RDATE")


class _Occurrence(NamedTuple):
    id: str
    start: Any  # these two are "" for an event that takes no time
    end: Any
    event: Event


def read_calendar(data: bytes, name: str, settings: Settings) -> Table:
    encoding = decodings(data, name, settings.encoding)[0]
    if not encoding.codec.startswith(("utf-16", "utf-32")):
        data = re.sub(rb"(?:\r\n?|\n)[ \t]", b"", data)  # a fold may cut through a letter
        encoding = decodings(data, name, settings.encoding)[0]
    table = Table(name, [], [], warnings=[encoding.doubt] if encoding.doubt else [])
    with _blaming(name), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        calendars = Calendar.from_ical(_mended(encoding.decode(data, name)), multiple=True)
    events = [event for calendar in calendars for event in calendar.walk("VEVENT")]
    limits.enforce(len(events), limits.ROWS, "rows", name)
    home = next((str(c["X-WR-TIMEZONE"]) for c in calendars if "X-WR-TIMEZONE" in c), None)
    home_zone = tzp.timezone(home) if home else None
    for event in events:
        with _blaming(name, event):
            _check(event, settings)
            _include_last_day(event)
    occurrences = list(_Expansion(table, events, settings, home).occurrences())
    zones = (o.start.tzinfo for o in occurrences if getattr(o.start, "tzinfo", None))
    table.zone = settings.timezone or home_zone or next(zones, None)
    _fill(table, occurrences)
    return table


def _mended(text: str) -> str:
    text = re.sub(r"\n[ \t]", "", re.sub(r"\r\n?", "\n", text))
    whole = re.search(r"BEGIN:VCALENDAR.*END:VCALENDAR", text, re.DOTALL | re.IGNORECASE)
    if not whole or re.search("BEGIN:VCALENDAR", text[whole.end() :], re.IGNORECASE):
        raise ValueError("it stops before END:VCALENDAR, so it may have been cut short")
    text = "\n".join(filter(None, map(str.rstrip, whole[0].split("\n"))))
    # Exchange has been seen to close the quote around a zone's name only after the time.
    return re.sub(r'TZID="([^"\n]*):(\d{8}T\d{6})"$', r'TZID="\1":\2', text, flags=re.MULTILINE)


@contextmanager
def _blaming(name: str, event: Event = None) -> Iterator[None]:
    """The libraries raise errors of many kinds on a malformed calendar."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        label = (
            "" if event is None else f", event {quoted(event.get('UID', _text(event, 'SUMMARY')))}"
        )
        raise InputError(f"{name}{label}: " + str(error), name) from None


def _check(event: Event, settings: Settings) -> None:
    """The libraries pass over these faults, or put them right without a word."""
    for key, fault in event.errors:
        if re.search("|".join((*_TIMES, "DURATION", "RRULE", "STATUS", "LOCATION")), key or fault):
            raise ValueError(f"its {key or 'text'} cannot be read: {fault}")
    if "DTSTART" not in event:
        raise ValueError("it has no DTSTART")
    for key in ("DTSTART", "DTEND", "DURATION", "UID"):
        if isinstance(event.get(key), list):
            raise ValueError(f"it has {key} twice")
    if "EXRULE" in event:
        raise ValueError("it uses EXRULE, which iCalendar has withdrawn")
    for value in (value for key in _TIMES for value in _all(event, key)):
        moments = [item.dt for item in getattr(value, "dts", [value])]
        floating = any(isinstance(m, datetime) and m.tzinfo is None for m in moments)
        if floating and "TZID" in value.params and settings.timezone is None:
            zone = quoted(value.params["TZID"])
            raise ValueError(f"its time zone {zone} is not known: give " + setting("timezone"))
    start, end = _span(event)
    first, last = midnight(start), midnight(end)
    if (first.tzinfo is None) != (last.tzinfo is None):
        first, last = first.replace(tzinfo=None), last.replace(tzinfo=None)
    if last < first:
        raise ValueError(f"it is reversed: its end {end} must come after its start {start}")


def _include_last_day(event: Event) -> None:
    """A timed event that recurs until a bare date still occurs on that date."""
    start = event["DTSTART"].dt
    for rule in _all(event, "RRULE") if isinstance(start, datetime) else ():
        if days := [day for day in rule.get("UNTIL", ()) if type(day) is date and day.year < 9999]:
            last = datetime.combine(days[0], time(23, 59, 59), start.tzinfo)
            rule["UNTIL"] = [last.astimezone(UTC) if last.tzinfo else last]


def _all(event: Event, key: str) -> list[Any]:
    values = event.get(key, [])
    return values if isinstance(values, list) else [values]


def _text(event: Event, key: str) -> str:
    return ", ".join(map(str, _all(event, key)))


def _span(event: Event) -> tuple[Any, Any]:
    start = event["DTSTART"].dt
    if "DTEND" in event:
        return start, event["DTEND"].dt
    if "DURATION" not in event:
        return start, start
    length = event["DURATION"].dt
    end = start + length.days * DAY  # days go by the wall clock, hours do not
    return start, in_zone(midnight(end), None) + length % DAY if length % DAY else end


class _Expansion:
    def __init__(
        self, table: Table, events: list[Event], settings: Settings, home: str | None
    ) -> None:
        self._table = table
        self._events = events
        self._home = home
        self._until = settings.until
        self._budget = limits.OCCURRENCES

    def occurrences(self) -> Iterator[_Occurrence]:
        groups: dict[object, list[Event]] = {}
        for event in self._events:
            groups.setdefault(_text(event, "UID") or id(event), []).append(event)
        horizon = self._horizon()
        stops = {}
        for key, events in groups.items():
            is_cut = self._until or any(map(_is_endless, events))
            stops[key] = midnight(horizon if is_cut else _FAR)
            for event in events:
                with _blaming(self._table.name, event):
                    self._spend(event, stops[key])
        for key, events in groups.items():
            with _blaming(self._table.name, events[0]):
                if any(k in event for event in events for k in ("RRULE", "RDATE", "RECURRENCE-ID")):
                    yield from self._series(events, stops[key])
                else:
                    yield from _single(events)

    def _horizon(self) -> date:
        if self._until and any("RRULE" in event for event in self._events):
            self._table.notes.append(f"Recurring events stop before {self._until}.")
        if self._until or not any(map(_is_endless, self._events)):
            return self._until or _FAR
        latest = max(_wall(event["DTSTART"].dt) for event in self._events).date()
        horizon = min(latest, _FAR - _HORIZON) + _HORIZON
        self._table.notes.append(
            f"Events that recur without end stop before {horizon} (" + setting("until") + ")."
        )
        return horizon

    def _spend(self, event: Event, stop: datetime) -> None:
        """Count an event's occurrences cheaply, before the library builds them all."""
        start = _wall(event["DTSTART"].dt)
        for rule in _all(event, "RRULE"):
            text = re.sub(r";?UNTIL=[^;]*", "", rule.to_ical().decode()).lstrip(";")
            if re.search(r"SECONDLY|INTERVAL=(0|-)|(MINUTE|HOUR)LY.*BYSETPOS", text):
                raise ValueError(f"its rule {text} is not one that bookings can follow")
            # The calendar repeats every 400 years. In its last round, a rule such as "every 30
            # February" runs out soon, instead of being searched for through 8,000 years.
            late = start.replace(year=start.year + (9899 - start.year) // 400 * 400)
            if "BY" in text and next(iter(rrulestr(text, dtstart=late)), None) is None:
                raise ValueError(f"its rule {text} never occurs")
            untils = [
                _wall(until) + DAY for until in rule.get("UNTIL", ()) if until.year < _FAR.year
            ]
            starts = takewhile(min([stop, *untils]).__gt__, rrulestr(text, dtstart=start))
            self._budget -= sum(1 for _ in islice(starts, self._budget + 1))
            if self._budget < 0:
                raise InputError(
                    f"{self._table.name} is past the limit of {limits.OCCURRENCES:,} "
                    "occurrences of recurring events. Give an earlier " + setting("until"),
                    self._table.name,
                )

    def _series(self, events: list[Event], stop: datetime) -> Iterator[_Occurrence]:
        masters = [event for event in events if "RECURRENCE-ID" not in event]
        if len(_current(masters)) > 1:
            raise ValueError("two recurring events have this UID")
        calendar = Calendar()
        if self._home and tzp.timezone(self._home):
            calendar["X-WR-TIMEZONE"] = self._home
        for event in events:
            calendar.add_component(event)
        first = min(_wall(event["DTSTART"].dt) for event in events).year
        found = recurring_ical_events.of(calendar).between(
            datetime(min(first - 1, 1900), 1, 1), stop
        )
        called_off = any(_is_cancelled(event) for event in _current(masters))
        for event in sorted(found, key=lambda event: _wall(event["DTSTART"].dt)):
            if called_off:
                event["STATUS"] = "CANCELLED"
            original = event.get("RECURRENCE-ID", event["DTSTART"]).dt
            yield _occurrence(f"{_name(event)} {_stamp(original)}".strip(), event)


def _single(events: list[Event]) -> Iterator[_Occurrence]:
    """Some feeds give unrelated events one UID. Only a higher SEQUENCE replaces an event."""
    events = _current(events)
    for event in events:
        suffix = f" {_stamp(event['DTSTART'].dt)}" if len(events) > 1 else ""
        yield _occurrence(_text(event, "UID") + suffix, event)


def _current(events: list[Event]) -> list[Event]:
    newest = max((int(event.get("SEQUENCE", 0)) for event in events), default=0)
    current = (event for event in events if int(event.get("SEQUENCE", 0)) == newest)
    return list({(*_span(e), _text(e, "LOCATION")): e for e in current}.values())


def _occurrence(id: str, event: Event) -> _Occurrence:
    start, end = _span(event)
    if start == end and getattr(start, "fold", 0) == getattr(end, "fold", 0):
        start, end = ("", "") if isinstance(start, datetime) else (start, start + DAY)
    return _Occurrence(id, start, end, event)


def _place(event: Event) -> str:
    """The address of a video call is no lane."""
    return re.sub(r"^\s*https?://\S+\s*$", "", _text(event, "LOCATION"))


def _name(event: Event) -> str:
    return _text(event, "UID") or _text(event, "SUMMARY")


def _stamp(moment: date) -> str:
    return (
        _wall(moment).isoformat(timespec="minutes") if isinstance(moment, datetime) else str(moment)
    )


def _wall(moment: date) -> datetime:
    return midnight(moment).replace(tzinfo=None)


def _is_endless(event: Event) -> bool:
    return any(not rule.keys() & {"UNTIL", "COUNT"} for rule in _all(event, "RRULE"))


def _is_cancelled(event: Event) -> bool:
    return _text(event, "STATUS").strip().upper() == "CANCELLED"


def _fill(table: Table, occurrences: list[_Occurrence]) -> None:
    times = [value for occurrence in occurrences for value in occurrence[1:3] if value]
    timed = any(isinstance(value, datetime) for value in times)
    zone: tzinfo | None = table.zone if any(getattr(t, "tzinfo", None) for t in times) else None
    loose = sum(bool(o.start) and not getattr(o.start, "tzinfo", None) for o in occurrences)
    if zone and loose:
        table.notes.append(f"{counted(loose, 'event')} with no time zone: taken to be in {zone}.")

    def cell(value: Any) -> Cell:
        if not value or not timed:
            return value
        moment = midnight(value)
        # By way of UTC, an hour that the clocks skip lands after the gap, as the standard asks.
        moment = moment.replace(tzinfo=moment.tzinfo or zone)
        return in_zone(moment.astimezone(UTC), moment.tzinfo) if moment.tzinfo else moment

    ids = Counter(occurrence.id for occurrence in occurrences)
    columns = {
        "id": [
            o.id if ids[o.id] == 1 or not o.id else f"{o.id} #{at}"
            for at, o in enumerate(occurrences, 2)
        ],
        "start": [cell(occurrence.start) for occurrence in occurrences],
        "end": [cell(occurrence.end) for occurrence in occurrences],
        "summary": [_text(occurrence.event, "SUMMARY") for occurrence in occurrences],
        "location": [_place(occurrence.event) for occurrence in occurrences],
        "cancelled": ["yes" if _is_cancelled(o.event) else "" for o in occurrences],
    }
    longest = max(
        (len(c) for cells in columns.values() for c in cells if isinstance(c, str)), default=0
    )
    limits.enforce(longest, limits.CELL_CHARACTERS, "characters", f"a value in {table.name}")
    for name, cells in columns.items():
        if any(cells) or name in ("id", "start", "end"):
            table.header.append(name)
            table.columns.append(cells)
