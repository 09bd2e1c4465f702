"""iCalendar as a table, with a row for each occurrence of each event.

``components`` splits the text, ``events`` reads each event's times, and ``series`` expands those
that recur.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta, tzinfo

from ...._base.messages import counted, setting
from ....errors import InputError
from ... import limits
from ...cells import Cell
from ...settings import Settings
from ...table import Table
from ...times.style import in_zone
from ..text import decodings
from .components import Component, calendars_in
from .events import Event, blaming
from .series import Occurrence, Series, single_events
from .values import instant, wall, zone_of
from .zones import Zones, definitions

_HORIZON = timedelta(days=366)  # after the latest event of the file, for rules that never end
_FAR = date(9998, 1, 1)
_NOT_READ = {"VTODO": "task", "VFREEBUSY": "list of busy times"}


def read_calendar(data: bytes, name: str, settings: Settings) -> Table:
    encoding = decodings(data, name, settings.encoding)[0]
    if not encoding.codec.startswith(("utf-16", "utf-32")):
        # A fold may cut through a letter. It is moved behind the letter.
        data = re.sub(rb"((?:\r\n?|\n)[ \t])([\x80-\xbf]+)", rb"\2\1", data)
        encoding = decodings(data, name, settings.encoding)[0]
    table = Table(
        name, [], [], is_calendar=True, warnings=[encoding.doubt] if encoding.doubt else []
    )
    with blaming(name):
        events = list(_events(calendars_in(encoding.decode(data, name)), table, settings))
        limits.enforce(len(events), limits.ROWS, "rows", name, name)
        occurrences = list(_occurrences(events, table, settings.until))
        table.zone = settings.timezone or next(filter(None, _zones(events, occurrences)), None)
        _fill(table, occurrences, settings)
    return table


def _events(calendars: list[Component], table: Table, settings: Settings) -> Iterator[Event]:
    titles = [(c.text("X-WR-CALNAME") or c.text("NAME")).strip() for c in calendars]
    table.title = titles[0] or None if len(set(titles)) == 1 else None
    elsewhere = {name: zone for c in calendars for name, zone in definitions(c).items()}
    for calendar, title in zip(calendars, titles, strict=True):
        zones = Zones(calendar, elsewhere, settings.timezone, table.warnings)
        withdrawn = calendar.text("METHOD").strip().upper() == "CANCEL"
        for component in calendar.parts_called("VEVENT"):
            with blaming(table.name, component):
                event = Event(component, zones, title)
            event.cancelled |= withdrawn
            yield event
    kinds = {part.kind for calendar in calendars for part in calendar.parts}
    for kind in sorted(kinds & _NOT_READ.keys()):
        table.warnings.append(f"only events are read, and not a {_NOT_READ[kind]} ({kind})")


def _occurrences(events: list[Event], table: Table, until: date | None) -> Iterator[Occurrence]:
    groups: dict[object, list[Event]] = {}
    for event in events:
        groups.setdefault((event.calendar, event.uid or id(event)), []).append(event)
    horizon = _horizon(events, table, until)
    spent = 0

    def spend(work: int) -> None:
        nonlocal spent
        spent += work
        if spent > limits.OCCURRENCES:
            raise InputError(
                f"{table.name} is past the limit of {limits.OCCURRENCES:,} occurrences of "
                "recurring events. Give an earlier " + setting("until"),
                table.name,
            )

    for group in groups.values():
        with blaming(table.name, group[0].component):
            if any(event.recurs for event in group):
                stop = horizon if until or _is_endless(group) else _FAR
                yield from Series(group, wall(stop), spend).occurrences()
            else:
                yield from single_events(group)


def _zones(events: list[Event], occurrences: list[Occurrence]) -> Iterator[tzinfo | None]:
    """The likeliest to be the file's own comes first."""
    yield from (event.zones.home for event in events)
    yield from (zone_of(occurrence.start) for occurrence in occurrences)
    yield from (zone_of(occurrence.end) for occurrence in occurrences)


def _horizon(events: list[Event], table: Table, until: date | None) -> date:
    if until and any(event.rules for event in events):
        table.notes.append(f"Recurring events stop before {until}.")
    if until or not _is_endless(events):
        return until or _FAR
    latest = max(wall(event.start) for event in events).date()
    horizon = min(latest, _FAR - _HORIZON) + _HORIZON
    note = f"Events that recur without end stop before {horizon} (" + setting("until") + ")."
    table.notes.append(note)
    return horizon


def _is_endless(events: list[Event]) -> bool:
    return any(rule.is_endless for event in events for rule in event.rules)


def _fill(table: Table, occurrences: list[Occurrence], settings: Settings) -> None:
    ids = Counter(occurrence.id for occurrence in occurrences)
    events = [occurrence.event for occurrence in occurrences]
    several = len({event.calendar for event in events}) > 1
    starts, ends = _times(table, occurrences, settings)
    columns: dict[str, list[Cell]] = {
        "id": [
            o.id if ids[o.id] == 1 or not o.id else f"{o.id} #{table.number(row)}"
            for row, o in enumerate(occurrences)
        ],
        "start": starts,
        "end": ends,
        "summary": [event.summary for event in events],
        "location": ["" if _is_web_address(event.location) else event.location for event in events],
        "description": [event.description for event in events],
        "calendar": [event.calendar for event in events if several],
        "cancelled": ["yes" if occurrence.cancelled else "" for occurrence in occurrences],
    }
    for name, cells in columns.items():
        if any(cells) or name in ("id", "start", "end"):
            table.header.append(name)
            table.columns.append(cells)
    limits.enforce_cell_lengths(table.columns, table.name)
    for row, occurrence in enumerate(occurrences):
        if _takes_no_time(occurrence):
            for name in ("start", "end"):
                table.borrow(row, table.header.index(name), "")


def _times(
    table: Table, occurrences: list[Occurrence], settings: Settings
) -> tuple[list[Cell], list[Cell]]:
    """The starts and the ends, all of one kind: dates, or times that have a zone or have none."""
    times = [time for o in occurrences if not _takes_no_time(o) for time in (o.start, o.end)]
    timed = any(isinstance(time, datetime) for time in times)
    zoned = any(map(zone_of, times))
    loose = Counter[str]()

    def cell(moment: date, event: Event, counts: bool) -> Cell:
        if not timed:
            return moment
        zone = zone_of(moment)
        if zoned and not zone:
            zone = event.zone or settings.timezone or event.zones.home or table.zone
            loose[str(zone)] += counts
        moment = moment if isinstance(moment, datetime) else wall(moment)
        return in_zone(moment.replace(tzinfo=zone).astimezone(UTC), zone) if zone else moment

    starts = [cell(occurrence.start, occurrence.event, True) for occurrence in occurrences]
    ends = [cell(occurrence.end, occurrence.event, False) for occurrence in occurrences]
    for zone, count in (+loose).items():
        table.notes.append(f"{counted(count, 'event')} with no time zone: taken to be in {zone}.")
    return starts, ends


def _takes_no_time(occurrence: Occurrence) -> bool:
    return instant(occurrence.start) == instant(occurrence.end)


def _is_web_address(location: str) -> bool:
    """The address of a video call is no lane, and nor is a list of addresses."""
    parts = re.split(r"[\s&,;|]+(?=https?://)", location.strip()[:2000])
    return all(re.fullmatch(r"https?://\S+", part) for part in parts)
