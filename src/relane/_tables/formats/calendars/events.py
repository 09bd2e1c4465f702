"""One VEVENT, with its times read (RFC 5545, 3.6.1)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta

from ....errors import InputError
from ...cells import quoted
from .components import Component, Property
from .rules import rule_of
from .values import Length, length_between, length_of, moment_of, zone_of
from .zones import Zones


class Event:
    def __init__(self, component: Component, zones: Zones, calendar: str) -> None:
        if "EXRULE" in component.lines:
            raise ValueError("it uses EXRULE, which iCalendar has withdrawn")
        self.component = component
        self.zones = zones
        self.calendar = calendar  # the name of the one that it is in
        self.uid = component.text("UID") if component.one("UID") else ""
        self.summary = component.text("SUMMARY")
        self.location = component.text("LOCATION")
        self.description = component.text("DESCRIPTION")
        self.cancelled = component.text("STATUS").strip().upper() in ("CANCELLED", "CANCELED")
        version = re.fullmatch(r"\s*(\d{1,18})", component.text("SEQUENCE"))
        self.version = int(version[1]) if version else 0
        self.start, self.end, self.length = self._span()
        # The standard gives a date no zone, but some programs name one.
        named = component.all("DTSTART")[0].parameters.get("TZID")
        self.zone = zones.find(named) if named else None
        self.rules = [rule_of(found.value) for found in component.all("RRULE") if found.value]
        self.added = [period for found in component.all("RDATE") for period in self._list(found)]
        self.excluded = [day for found in component.all("EXDATE") for day, _ in self._list(found)]
        # An event with a RECURRENCE-ID stands in for one occurrence, or for all from that one on.
        original = component.one("RECURRENCE-ID")
        self.replaces = self._moment(original, original.value) if original else None
        self.and_future = bool(
            original and original.parameters.get("RANGE", "").upper() == "THISANDFUTURE"
        )

    @property
    def recurs(self) -> bool:
        return bool(self.rules or self.added or self.replaces)

    def _span(self) -> tuple[date, date, Length]:
        first, last, duration = map(self.component.one, ("DTSTART", "DTEND", "DURATION"))
        if first is None:
            raise ValueError("it has no DTSTART")
        start = end = self._moment(first, first.value)
        length = Length()
        if last:
            end = self._moment(last, last.value)
            length = length_between(start, end)
        elif duration:
            with _reading(duration):
                length = length_of(duration.value)
        if length.days < 0 or length.exact < timedelta(0):
            end = end if last else length.after(start)
            raise ValueError(f"it is reversed: its end {end} must come after its start {start}")
        if length == Length() and not isinstance(start, datetime):
            length = Length(days=1)
        keeps_own_end = last and length.exact and zone_of(end) is not zone_of(start)
        return start, end if keeps_own_end else length.after(start), length

    def _list(self, found: Property) -> Iterator[tuple[date, Length | None]]:
        """The moments of an RDATE or EXDATE, each with its length if it is a period."""
        for text in filter(str.strip, found.value.split(",")):
            first, _, last = text.partition("/")
            start, length = self._moment(found, first), None
            if "P" in last.upper():
                with _reading(found):
                    length = length_of(last)
            elif last:
                length = length_between(start, self._moment(found, last))
            yield start, length

    def _moment(self, found: Property, text: str) -> date:
        with _reading(found):
            moment = moment_of(text)
        zone = found.parameters.get("TZID", "").strip()
        if zone and isinstance(moment, datetime) and moment.tzinfo is None:
            return moment.replace(tzinfo=self.zones.named(zone))
        return moment


@contextmanager
def blaming(file: str, event: Component | None = None) -> Iterator[None]:
    """Give a fault its place."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        place = file
        if event is not None:
            names = event.lines.get("UID") or event.lines.get("SUMMARY") or [""]
            place += f", line {event.line}, event {quoted(names[0].partition(':')[2])}"
        fault = (
            str(error) if isinstance(error, ValueError) else "a time lies outside years 1 to 9999"
        )
        raise InputError(f"{place}: " + fault, file) from None


@contextmanager
def _reading(found: Property) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"its {found.name} cannot be read: {error}") from None
