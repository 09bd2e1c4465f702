"""What the name of a time zone in a calendar stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from ...._base.messages import setting
from ...cells import letters, quoted
from .components import Component, unescaped
from .defined_zone import DefinedZone

_OFFSET = re.compile(r"\(?(?:UTC|GMT) ?(?:([+-])(\d\d?)(?:[:.]?([0-5]\d))?)?(?:\)|$)", re.ASCII)


class Zones:
    """The zones of one calendar. Two calendars may each mean their own by the same name."""

    def __init__(
        self,
        calendar: Component,
        elsewhere: dict[str, Component],
        given: tzinfo | None,
        warnings: list[str],
    ) -> None:
        self._own = definitions(calendar)
        self._elsewhere = elsewhere
        self._given = given
        self._warnings = warnings
        self._found: dict[str, tzinfo | None] = {}
        self._unknown: list[str] = []
        home = calendar.text("X-WR-TIMEZONE").strip()
        self.home = self.find(home) if home else None

    def named(self, name: str) -> tzinfo:
        if zone := self.find(name):
            return zone
        if self._given is None:
            raise ValueError(
                f"its time zone {quoted(name)} is not known: give " + setting("timezone")
            )
        if name not in self._unknown and len(self._unknown) < 2:
            self._unknown.append(name)
            if len(self._unknown) == 2:
                both = " and ".join(map(quoted, self._unknown))
                self.warn(f"the zones {both} are not known, and both are taken for {self._given}")
        return self._given

    def likely(self) -> list[tzinfo]:
        """Where the calendar's author may live."""
        zones = (self.home, *map(self.find, list(self._own)[:10]), self._given)
        return [zone for zone in zones if zone]

    def warn(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def find(self, name: str) -> tzinfo | None:
        name = _trimmed(name)
        if name not in self._found:
            self._found[name] = (
                _in_database(name)
                or _defined(name, self._own)
                or _by_other_name(name)
                or _defined(name, self._elsewhere)
                or self._by_offset(name)
            )
        return self._found[name]

    def _by_offset(self, name: str) -> tzinfo | None:
        offset, places = _label(name)
        if offset is None:
            return None
        if self._given and _winter_offset(self._given) == offset:
            return self._given
        if places or name.startswith("("):
            self.warn(
                f"the zone {quoted(name)} is not known, and is taken to have no summer time. "
                "If it has, give " + setting("timezone")
            )
        return timezone(offset)


def definitions(calendar: Component) -> dict[str, Component]:
    """The VTIMEZONEs by name. One with nothing in it defines nothing."""
    return {
        _trimmed(rest.partition(":")[2]): zone
        for zone in calendar.parts_called("VTIMEZONE")
        if zone.parts_called("STANDARD", "DAYLIGHT")
        for rest in zone.lines.get("TZID", ())
    }


def _trimmed(name: str) -> str:
    return unescaped(name).strip('"/ ')


def _defined(name: str, zones: dict[str, Component]) -> tzinfo | None:
    return DefinedZone(name, zones[name]) if name in zones else None


def _in_database(name: str) -> tzinfo | None:
    """The database knows the history of a zone, which a VTIMEZONE often leaves out."""
    if re.fullmatch(r"(?:[A-Z][\w+-]{0,30}/?){1,3}+", name, re.ASCII):
        with suppress(LookupError, ValueError, OSError):
            return ZoneInfo(name)
    return None


def _by_other_name(name: str) -> tzinfo | None:
    """Windows names, other spellings, a vendor's prefix, and the labels of Outlook's menu."""
    steps = name.casefold().replace(" ", "_").split("/")
    for key in ("/".join(steps[-length:]) for length in (3, 2)):
        if key in _spellings():
            return _in_database(_spellings()[key])
    offset, places = _label(name)
    zones = list(_zones_of(places))
    if offset is None:  # one place alone may have a namesake
        agreed = len(places) > 1 and len(zones) > 1 and len(set(map(_winter_offset, zones))) == 1
        return zones[0] if agreed else None
    return next((zone for zone in zones if _winter_offset(zone) == offset), None)


def _label(name: str) -> tuple[timedelta | None, list[str]]:
    """The offset and the places in ``(UTC+09:00) Osaka, Sapporo, Tokyo``."""
    found = _OFFSET.match(name)
    places = re.split(r"[,/]", name[found.end() if found else 0 :][:200].partition("(")[0])
    places = list(filter(None, map(letters, places)))
    if not found or int(found[2] or 0) > 14:
        return None, places
    offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return -offset if found[1] == "-" else offset, places


def _zones_of(places: list[str]) -> Iterator[tzinfo]:
    for place in places:
        if place == "coordinateduniversaltime":
            yield UTC
        region = place.removesuffix("time")  # "Central Time" is "Central Standard Time"
        windows = _spellings().get(f"{region}_standard_time")
        yield from filter(None, map(_in_database, _cities().get(place, [windows or ""])))


def _winter_offset(zone: tzinfo) -> timedelta:
    year = datetime.now().year
    return min(zone.utcoffset(datetime(year, month, 1)) or timedelta(0) for month in (1, 7))


@cache
def _spellings() -> dict[str, str]:
    from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

    names = {name: name for name in available_timezones()} | WINDOWS_TO_OLSON
    return {name.casefold().replace(" ", "_"): zone for name, zone in names.items()}


@cache
def _cities() -> dict[str, list[str]]:
    cities: dict[str, list[str]] = {}
    for name in sorted(set(_spellings().values())):
        cities.setdefault(letters(name.rpartition("/")[2]), []).append(name)
    return cities
