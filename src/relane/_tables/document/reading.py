"""JSON text as a document, with errors that name the booking and the key."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, timedelta, tzinfo
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..._base.checks import length_of_time, whole_number
from ..._base.messages import listed
from ..._base.times import Duration, Time, clock_for
from ..._house.closures import check_hours
from ..._house.house import bad_id
from ..._house.lanes import UPGRADE_COST, Upgrades, check_feature, checked_lanes
from ...errors import InputError
from ...model import DETAILS, Booking, Lane, LaneName
from .. import limits
from ..settings import zone_named
from ..times.durations import duration_of
from ..times.style import in_zone
from . import VERSION, Document
from .writing import as_key

KEYS = (
    "version",
    "lanes",
    "opens_lanes",
    "bookings",
    "frozen_before",
    "buffer",
    "timezone",
    "upgrades",
    "upgrade_cost",
)
BOOKING_KEYS = (*Booking._fields, *DETAILS, "value")

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DATETIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d{1,6}0*)?)?(Z|[+-][\d:]{2,8})?")
_EXACT_NUMBER = re.compile(r"-?\d{1,1000}(\.\d{1,1000}|/[1-9]\d{0,999})")


def parse_json(text: str | bytes, name: str = "the document", line: int = 0) -> Any:
    """``line`` is the number of lines that come before the text."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            keys = [key for key, _ in pairs]
            raise ValueError(f'an object has the key "{max(keys, key=keys.count)}" twice')
        return found

    try:
        whole = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(whole, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"{name}, line {line + error.lineno}, character {error.colno}"
        raise InputError(
            f"{place}: not valid JSON: {error.msg}", name, line + error.lineno
        ) from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be read", name) from None
    except ValueError as error:
        raise InputError(f"{name}: {error}", name) from None


def read_document(data: Any, name: str = "the document", zone: tzinfo | None = None) -> Document:
    """From parsed JSON. ``zone`` overrules the document's own.

    A key that is not known is an error, since it may be a mistyped rule.
    """
    return _Reader(name, zone).document(data)


class _Reader:
    def __init__(self, name: str, zone: tzinfo | None) -> None:
        self._name = name
        self._zone = zone
        self._sample: Time = None  # the first time read
        self._aliases: dict[Any, LaneName] = {}

    def document(self, data: Any) -> Document:
        with self._at("the top level"):
            version = data.get("version", VERSION) if isinstance(data, dict) else VERSION
            if version != VERSION or isinstance(version, bool):
                raise ValueError(f"this release reads version {VERSION}, not {json.dumps(version)}")
            _check_keys(data, KEYS, ["bookings"])

        def read(key: str, convert: Callable[[Any], Any], default: Any = None) -> Any:
            with self._at(f'"{key}"'):
                return default if data.get(key) is None else convert(data[key])

        self._zone = self._zone or read("timezone", lambda name: zone_named(str(name)))
        lanes = read("lanes", self._lanes)
        names = range(1, lanes + 1) if isinstance(lanes, int) else [x.name for x in lanes or ()]
        self._aliases = _aliases(names)
        with self._at('"bookings"'):
            items = enumerate(_list(data["bookings"]), 1)
        bookings = [self._booking(item, number, names) for number, item in items]
        seen: dict[Any, int] = {}
        for number, booking in enumerate(bookings, 1):
            if booking.id is None or seen.setdefault(booking.id, number) != number:
                with self._at(f'booking {number}, "id"', number, "id"):
                    raise bad_id(booking.id)
        pools = [lane.pool for lane in lanes] if isinstance(lanes, list) else []
        pools = pools or [booking.pool for booking in bookings]
        return Document(
            bookings,
            lanes,
            read("opens_lanes", _flag, False),
            read("frozen_before", self._time),
            read("buffer", self._buffer),
            read("upgrades", lambda given: _upgrades(given, pools)),
            read("upgrade_cost", lambda cost: _whole("it", cost, least=0), UPGRADE_COST),
            self._zone,
        )

    @contextmanager
    def _at(self, place: str, row: int | None = None, key: str | None = None) -> Iterator[None]:
        try:
            yield
        except (TypeError, ValueError, OverflowError) as error:
            if isinstance(error, InputError) and error.file:
                raise
            raise InputError(f"{self._name}, {place}: {error}", self._name, row, key) from None

    def _lanes(self, given: Any) -> int | list[Lane]:
        count = given if type(given) is int else len(_list(given))
        limits.enforce(count, limits.LANES, "lanes", f"{count:,}")
        lanes = given if type(given) is int else [*map(self._lane, given, range(1, count + 1))]
        checked_lanes(lanes, shared=True)
        return lanes

    def _lane(self, given: Any, number: int) -> Lane:
        with self._at(f"lane {number}"):
            if not isinstance(given, dict):
                return Lane(_name(given))
            _check_keys(given, Lane._fields, ["name"])
            fields = {key: value for key, value in given.items() if value is not None}
            fields["closed"] = list(map(self._closure, _list(fields.get("closed", []))))
            if "priority" in fields:
                fields["priority"] = _whole("priority", fields["priority"], least=None)
            if "hours" in fields:
                check_hours(fields["hours"])
            return Lane(**fields | {key: _name(given.get(key)) for key in ("name", "pool")})

    def _closure(self, given: Any) -> list[Time]:
        if not isinstance(given, list) or len(given) != 2:
            raise TypeError(f'"closed" must hold [start, end] pairs, not {json.dumps(given)[:60]}')
        return list(map(self._time, given))

    def _booking(self, given: Any, number: int, lanes: Sequence[LaneName]) -> Booking:
        key = None
        try:
            _check_keys(given, BOOKING_KEYS, ["id", "start", "end"])
            fields = {"id": None, "start": None, "end": None}
            for key, value in given.items():
                if value is not None and key != "value":
                    fields[key] = self._field(key, value, lanes)
            key = None
            booking = Booking(**fields)  # type: ignore[arg-type]
            clock_for(self._sample).span(booking.id, booking.start, booking.end)
        except (TypeError, ValueError, OverflowError):
            with self._at(f"booking {number}" + (f', "{key}"' if key else ""), number, key):
                raise
        return booking

    def _field(self, key: str, value: Any, lanes: Sequence[LaneName]) -> Any:
        if key in ("start", "end"):
            return self._time(value)
        if key in ("id", "pool"):
            return _name(value)
        if key == "lane":
            return self._aliases.get(name := _name(value), name)
        if key == "allowed":
            return [self._aliases.get(name, name) for name in map(_name, _list(value))]
        if key == "prefers":
            wishes = _object(value, '{"balcony": 5}').items()
            return {_as_key_of(wish, lanes): _whole("a penalty", n, least=0) for wish, n in wishes}
        if key == "needs":
            return _needs(value)
        if key == "cost":
            return _whole("cost", value, least=1)
        return self._buffer(value) if key == "buffer" else _flag(value)

    def _time(self, given: Any) -> Time:
        if given is None:
            return None
        time = given
        if isinstance(given, str):
            if _DATE.fullmatch(given):
                time = date.fromisoformat(given)
            elif _DATETIME.fullmatch(given):
                time = datetime.fromisoformat(given)
                if self._zone:
                    time = time.astimezone(self._zone) if time.tzinfo else _local(time, self._zone)
            elif (time := _exact_number(given)) is None:
                raise ValueError(
                    f"{json.dumps(given)} is not a time: give a number, or ISO 8601 text such as "
                    '"2027-07-03" or "2027-07-03T14:30"'
                )
        self._sample = time if self._sample is None else self._sample
        clock, own = clock_for(self._sample), clock_for(time)
        if own is not clock:
            raise ValueError(
                f"{json.dumps(given)} is {own.kind}, but the document's first time, "
                f"{self._sample}, is {clock.kind}: kinds of time cannot be mixed"
            )
        clock.key(time)
        return time

    def _buffer(self, given: Any) -> Duration:
        buffer = length_of_time("it", self._duration(given))
        if buffer and self._sample is not None:
            clock_for(self._sample).gap(buffer)
        return buffer

    def _duration(self, given: Any) -> Duration:
        if isinstance(given, str):
            number = _exact_number(given)
            return duration_of(given) if number is None else number
        if type(given) in (int, float) and isinstance(self._sample, date):
            if given and isinstance(self._sample, datetime):
                raise ValueError(f'{given} needs a unit, as in "PT{given}M" for minutes')
            return timedelta(days=given)
        return given


def _check_keys(given: Any, known: Sequence[str], needed: Sequence[str]) -> None:
    if not isinstance(given, dict):
        raise TypeError(f"expected an object, not {json.dumps(given)[:60]}")
    for key in given:
        if key not in known:
            raise ValueError(f'unknown key "{key}": the keys are {listed(known, 99)}')
    for key in needed:
        if key not in given:
            raise ValueError(f'the key "{key}" is missing')


def _list(given: Any) -> list[Any]:
    if not isinstance(given, list):
        raise TypeError(f"expected a list, not {json.dumps(given)[:60]}")
    return given


def _object(given: Any, example: str) -> dict[str, Any]:
    if given == []:  # PHP and Lua write an empty object so
        return {}
    if not isinstance(given, dict):
        raise TypeError(f"expected an object, as in {example}, not {json.dumps(given)[:60]}")
    return given


def _flag(given: Any) -> bool:
    if given not in (True, False):  # databases give 1 and 0
        raise TypeError(f"expected true or false, not {json.dumps(given)[:60]}")
    return bool(given)


def _whole(name: str, given: Any, least: int | None) -> int:
    """JSON has one kind of number, so 2.0 is 2."""
    is_whole = isinstance(given, float) and given.is_integer()
    return whole_number(name, int(given) if is_whole else given, least)


def _needs(given: Any) -> dict[str, Any]:
    if isinstance(given, list) and all(isinstance(name, str) for name in given):
        return dict.fromkeys(given, True)
    needs = {name: x for name, x in _object(given, '{"beds": 2}').items() if x is not None}
    for need in needs.items():
        check_feature(*need)
    return needs


def _name(given: Any) -> Any:
    if isinstance(given, dict | bool):
        shown = json.dumps(given)[:60]
        raise TypeError(f"a name must be a text, a number or a list of those, not {shown}")
    return tuple(map(_name, given)) if isinstance(given, list) else given


def _aliases(lanes: Sequence[LaneName]) -> dict[Any, LaneName]:
    """Forms and databases give 101 as "101", so either finds the other unless both are lanes."""
    found: dict[Any, LaneName] = {str(name): name for name in lanes if type(name) is int}
    texts = (name for name in lanes if isinstance(name, str))
    found |= {int(name): name for name in texts if re.fullmatch(r"0|[1-9][0-9]{0,14}", name)}
    return {alias: found[alias] for alias in found.keys() - lanes}


def _local(time: datetime, zone: tzinfo) -> datetime:
    return in_zone(time, zone).astimezone(zone)


def _upgrades(given: Any, pools: Sequence[Any]) -> Upgrades:
    steps = _object(given, '{"standard": ["suite"]}').items()
    return {_as_key_of(pool, pools): [*map(_name, _list(better))] for pool, better in steps}


def _as_key_of(key: str, names: Sequence[Any]) -> Any:
    """The keys of an object are always text, though the name that one stands for may not be."""
    if isinstance(names, range):
        return int(key) if key.isascii() and key.isdecimal() and len(key) < 9 else key
    return key if key in names else next((name for name in names if as_key(name) == key), key)


def _exact_number(text: str) -> Decimal | Fraction | None:
    if not _EXACT_NUMBER.fullmatch(text):
        return None
    return Fraction(text) if "/" in text else Decimal(text)
