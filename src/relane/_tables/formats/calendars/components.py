"""The text of an iCalendar file as components and their properties (RFC 5545, 3.1).

A property is split up only when it is asked for, so a fault in one that has no bearing on bookings
stops nothing.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

_NAME = re.compile(r"\s*([\w-]+)\s*(.*)", re.DOTALL)
_COMPONENT = re.compile(r":\s*(V[A-Z]+|STANDARD|DAYLIGHT|AVAILABLE|PARTICIPANT|X-[\w-]+)")
_PARAMETERS_AND_VALUE = re.compile(r'((?:;(?:"[^"]*+"|[^:"])*+)?):(.*)', re.DOTALL)
_PARAMETER = re.compile(r';\s*([\w-]+)\s*=\s*(?:"([^"]*)"?|([^;]*))')
_TIMES = ("DTSTART", "DTEND", "RECURRENCE-ID", "EXDATE", "RDATE")


class Property(NamedTuple):
    name: str
    parameters: dict[str, str]
    value: str


@dataclass
class Component:
    kind: str
    line: int
    lines: dict[str, list[str]] = field(default_factory=dict)  # what follows each property's name
    parts: list[Component] = field(default_factory=list)

    def all(self, name: str) -> list[Property]:
        return [_property(name, rest) for rest in self.lines.get(name, ())]

    def one(self, name: str) -> Property | None:
        found = self.all(name)
        if any(other != found[0] for other in found):
            raise ValueError(f"it has {name} twice")
        return found[0] if found else None

    def text(self, name: str) -> str:
        if name not in self.lines:
            return ""
        return ", ".join(dict.fromkeys(unescaped(found.value) for found in self.all(name)))

    def parts_called(self, *kinds: str) -> list[Component]:
        return [part for part in self.parts if part.kind in kinds]


def calendars_in(text: str) -> list[Component]:
    """Each VCALENDAR. Text before, between and after them is passed over."""
    calendars: list[Component] = []
    opened: list[Component] = []
    for number, line in _unfolded(text):
        if not (named := _NAME.match(line.lstrip("\ufeff"))):
            continue
        name, rest = named[1].upper(), named[2]
        edge = _COMPONENT.fullmatch(rest.upper()) if name in ("BEGIN", "END") else None
        if not edge:
            if opened:
                opened[-1].lines.setdefault(name, []).append(rest)
        elif name == "END":
            _close(opened, edge[1], number)
        elif edge[1] == "VCALENDAR":
            if opened:
                break
            calendars.append(Component(edge[1], number))
            opened.append(calendars[-1])
        elif opened:
            if edge[1] == "VEVENT":  # events do not nest: the last one has lost its END
                del opened[1:]
            opened[-1].parts.append(Component(edge[1], number))
            opened.append(opened[-1].parts[-1])
        elif edge[1] == "VEVENT":
            raise ValueError(f"the event on line {number} lies outside every VCALENDAR")
    if opened or not calendars:
        raise ValueError("it stops before END:VCALENDAR, so it may have been cut short")
    return calendars


def unescaped(text: str) -> str:
    return re.sub(r"\\([\\,;:nN])", lambda mark: "\n" if mark[1] in "nN" else mark[1], text)


def _close(opened: list[Component], kind: str, number: int) -> None:
    if kind.startswith("VCALENDAR"):
        opened.clear()
    elif kind == "VEVENT":
        if len(opened) < 2 or opened[1].kind != kind:
            raise ValueError(f"the event that ends on line {number} has no BEGIN:VEVENT")
        del opened[1:]
    elif len(opened) > 1 and opened[-1].kind != "VEVENT":
        opened.pop()


def _unfolded(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number. One that starts with a space or a tab continues the last."""
    first, pieces = 1, [""]
    for number, line in enumerate(re.split(r"\r*\n|\r", re.sub(r"\r{3,}", "\r", text)), 1):
        if line.startswith((" ", "\t")):
            pieces.append(line[1:])
        elif line:
            yield first, "".join(pieces).rstrip()
            first, pieces = number, [line]
    yield first, "".join(pieces).rstrip()


def _property(name: str, rest: str) -> Property:
    parameters, colon, value = rest.rpartition(":")
    if name in _TIMES and colon and re.match(r"\s*\d{8}", value):
        # Outlook leaves the colon in a zone's name unquoted, or closes the quote after the time.
        value = value.removesuffix('"')
    elif parts := _PARAMETERS_AND_VALUE.fullmatch(rest):
        parameters, value = parts.groups()
    elif colon and rest.startswith(";"):  # a quote in a parameter is never closed
        parameters, _, value = rest.partition(":")
    elif name in ("SUMMARY", "DESCRIPTION"):
        value = rest
    else:
        raise ValueError(f"its {name} cannot be read: it has no colon before its value")
    found = _PARAMETER.findall(parameters)
    return Property(name, {key.upper(): quoted or bare for key, quoted, bare in found}, value)
