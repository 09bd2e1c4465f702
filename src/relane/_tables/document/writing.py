"""A document as JSON text."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Integral
from typing import Any

from ..._base.order import in_order
from ..._base.times import Duration, Time
from ..._house.lanes import UPGRADE_COST
from ...model import Booking, Lane
from . import VERSION, Document


def write_document(document: Document, values: Sequence[Any] | None = None) -> str:
    """One lane or booking to a line. ``values`` has the bookings' values, or "" for none."""
    lines, plain = [], _plain_document(document)
    for booking, worth in zip(plain["bookings"], values or (), strict=False):
        booking.update({} if worth == "" else {"value": worth})
    for key, value in plain.items():
        text = json.dumps(value)
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            text = "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def as_key(name: Any) -> str:
    return name if isinstance(name, str) else json.dumps(_plain_name(name))


def _plain_document(document: Document) -> dict[str, Any]:
    lanes, bookings = document.lanes, document.bookings
    zones = {getattr(time, "tzinfo", None) for b in bookings for time in b[1:3] if time is not None}
    if document.zone and zones - {None}:
        zones = {document.zone}
    upgrades = (document.upgrades or {}).items()
    optional = {
        "lanes": [*map(_plain_lane, lanes)] if isinstance(lanes, Sequence) else lanes,
        "opens_lanes": True if document.opens_lanes and lanes else None,
        "upgrades": {as_key(pool): [*map(_plain_name, up)] for pool, up in upgrades} or None,
        "upgrade_cost": None if document.upgrade_cost == UPGRADE_COST else document.upgrade_cost,
        "buffer": _plain_duration(document.buffer),
        "timezone": getattr(zones.pop(), "key", None) if len(zones) == 1 else None,
        "frozen_before": _plain_time(document.frozen_before),
    }
    given = {key: value for key, value in optional.items() if value is not None}
    return {"version": VERSION, **given, "bookings": [*map(_plain_booking, bookings)]}


def _plain_lane(lane: Lane) -> Any:
    fields = {
        "name": _plain_name(lane.name),
        "pool": _plain_name(lane.pool),
        "features": _plain_values(lane.features),
        "closed": [[*map(_plain_time, span)] for span in lane.closed] or None,
        "hours": lane.hours,
        "priority": int(lane.priority) or None,
    }
    given = {key: value for key, value in fields.items() if value is not None}
    return given if len(given) > 1 else given["name"]


def _plain_booking(booking: Booking) -> dict[str, Any]:
    allowed = booking.allowed
    optional = {
        "pinned": bool(booking.pinned) or None,
        "allowed": None if allowed is None else [*map(_plain_name, in_order(allowed))],
        "cost": None if booking.cost == 1 else int(booking.cost),
        "pool": _plain_name(booking.pool),
        "needs": _plain_values(booking.needs),
        "prefers": _plain_values(booking.prefers),
        "buffer": _plain_duration(booking.buffer),
    }
    return {
        "id": _plain_name(booking.id),
        "start": _plain_time(booking.start),
        "end": _plain_time(booking.end),
        "lane": _plain_name(booking.lane),
    } | {key: value for key, value in optional.items() if value is not None}


def _plain_values(values: Mapping[Any, Any] | None) -> dict[str, Any] | None:
    if values is None:
        return None
    return {as_key(key): _plain_name(value) for key, value in values.items()}


def _plain_name(name: Any) -> Any:
    if isinstance(name, tuple):
        return [*map(_plain_name, name)]
    if isinstance(name, str | bool | None) or (isinstance(name, float) and isfinite(name)):
        return name
    if isinstance(name, Integral):
        return int(name)
    raise TypeError(
        f"{name!r} would not come back from JSON: use a text, a finite number or a tuple"
    )


def _plain_time(time: Time) -> Any:
    if isinstance(time, date):
        if getattr(time, "nanosecond", 0):
            raise ValueError(
                f"{time} is finer than a microsecond, so would not come back from JSON"
            )
        return time.isoformat()
    if time is None or isinstance(time, float):
        return time
    exact = (
        Fraction(int(time)) if isinstance(time, Integral) else Fraction(*time.as_integer_ratio())
    )
    if exact.denominator == 1:
        return exact.numerator
    if abs(exact) < 2**53 and float(exact) == exact:
        return float(exact)
    return f"{time:f}" if isinstance(time, Decimal) else str(exact)  # a JSON number would round


def _plain_duration(length: Duration | None) -> Any:
    if not isinstance(length, timedelta):
        return _plain_time(length)
    minutes, seconds = divmod(length.seconds, 60)
    fraction = f".{length.microseconds:06}" if length.microseconds else ""
    parts = [f"{minutes // 60}H", f"{minutes % 60}M", f"{seconds}{fraction}S"]
    clock = "".join(part for part in parts if part[:-1] != "0")
    return (f"P{length.days}D" if length.days or not clock else "P") + (clock and f"T{clock}")
