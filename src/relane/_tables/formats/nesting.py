"""JSON objects within a booking, whose members are columns such as ``start.dateTime``."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any

from ..columns.vocabulary import roles_of
from ..settings import zone_named

_WHOLE = {"needs", "prefers", "cancelled"}  # in these roles, an object is one cell


def flattened(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """
    >>> flattened([{"id": 1, "room": {"name": "Oak"}}, {"id": 2, "room": None}])
    [{'id': 1, 'room.name': 'Oak'}, {'id': 2}]
    """
    keys = {key for record in records for key, value in record.items() if type(value) is dict}
    keys = {key for key in keys if _WHOLE.isdisjoint(roles_of(key))}
    if not keys:
        return records
    flat = [dict(_members(record, keys)) for record in records]
    zones = {str(record.get(f"{key}.timeZone")) for record in flat for key in keys} - {"None"}
    return [_in_own_zones(record, keys) for record in flat] if len(zones) > 1 else flat


def _members(record: dict[str, Any], nested: set[str]) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if key in nested and isinstance(value, dict):
            yield from ((f"{key}.{inner}", its) for inner, its in value.items())
        elif key not in nested or value is not None:
            yield key, value


def _in_own_zones(record: dict[str, Any], keys: set[str]) -> dict[str, Any]:
    """Calendar services give the zone beside the time. An unknown one shows in the time's error."""
    for key in keys:
        time, zone = record.get(f"{key}.dateTime"), record.get(f"{key}.timeZone")
        if isinstance(time, str) and zone and not re.search(r"Z$|T.*[+-]", time):
            record[f"{key}.dateTime"] = f"{time} in {zone}"
            with suppress(ValueError):
                zoned = datetime.fromisoformat(time).replace(tzinfo=zone_named(str(zone)))
                record[f"{key}.dateTime"] = zoned.isoformat()
    return record


def with_member(record: dict[str, Any], key: str, value: Any, nested: bool) -> dict[str, Any]:
    """A copy with this value. A key with a dot is a path if the file has it ``nested``."""
    outer, _, inner = key.partition(".")
    if not nested or not inner:
        return record | {key: value}
    within = record[outer] if isinstance(record.get(outer), dict) else {}
    return record | {outer: within | {inner: value}}
