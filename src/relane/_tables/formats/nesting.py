"""JSON objects within a booking, whose members are columns such as ``start.dateTime``."""

from __future__ import annotations

from typing import Any

_WHOLE = ("needs", "prefers")  # these objects are one cell


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    """
    >>> flattened({"id": 1, "room": {"name": "Oak"}})
    {'id': 1, 'room.name': 'Oak'}
    """
    if dict not in map(type, record.values()):
        return record
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and key.casefold() not in _WHOLE:
            flat |= {f"{key}.{inner}": its for inner, its in value.items()}
        else:
            flat[key] = value
    return flat


def with_member(record: dict[str, Any], key: str, value: Any, nested: bool) -> dict[str, Any]:
    """A copy with this value. A key with a dot is a path if the file has it ``nested``."""
    outer, _, inner = key.partition(".")
    if not nested or not inner:
        return record | {key: value}
    within = record[outer] if isinstance(record.get(outer), dict) else {}
    return record | {outer: within | {inner: value}}
