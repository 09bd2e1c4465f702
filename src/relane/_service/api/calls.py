"""Each route as one public call: the bytes of a request in, those of its answer out."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

import relane

from ..._base.messages import listed
from ..._tables.document.reading import KEYS, read_document
from ..._tables.formats.records import read_records
from ..._tables.ledger import ledger_of_document
from ...errors import InputError
from ...reading import Reading
from .. import limits
from ..replies import Reply, refusal, spelt
from . import schema

_NAME = "the request"
_FLAGS = {"from": "start", "to": "end"}  # as the command line spells these


class Route(NamedTuple):
    summary: str
    options: type[BaseModel]
    answer: type[BaseModel]


# Each is named as its public function is.
ROUTES = {
    "assign": Route(
        "Give every booking a lane, moving as few as possible",
        schema.AssignOptions,
        schema.Assigned,
    ),
    "check": Route(
        "Find clashes, the peak load and the lanes needed", schema.CheckOptions, schema.Checked
    ),
    "tidy": Route(
        "Find a few moves that make more stays sellable", schema.TidyOptions, schema.Tidied
    ),
    "availability": Route(
        "Count how many more bookings fit, by day and pool",
        schema.AvailabilityOptions,
        schema.Available,
    ),
    "alternatives": Route(
        "Find what to offer for a stay that does not fit",
        schema.AlternativesOptions,
        schema.Offered,
    ),
}


class _TooMuchError(Exception):
    pass


def answer(route: str, body: bytes, deadline: float) -> Reply:
    try:
        reading, options = _read(body, ROUTES[route].options)
        if "deadline" in ROUTES[route].options.model_fields:
            options["deadline"] = min(options.get("deadline", deadline), deadline)
        result = getattr(relane, route)(reading, **options).to_dict()
        text = json.dumps(spelt(result, _json_key), separators=(",", ":"), allow_nan=False)
    except _TooMuchError as error:
        return refusal(413, str(error))
    except MemoryError:
        return refusal(413, f"{_NAME} needs more memory than there is")
    except InputError as error:
        key = error.column or error.setting
        return refusal(422, spelt(error.message, _json_key), row=error.row, key=key)
    except (TypeError, ValueError) as error:
        return refusal(422, spelt(str(error), _json_key))
    return Reply(200, text.encode())


def _json_key(name: str, value: Any) -> str:
    return f'"{name}"' if value is ... else f'"{name}": {json.dumps(value, default=str)}'


def _read(body: bytes, model: type[BaseModel]) -> tuple[Reading, dict[str, Any]]:
    if not body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        raise ValueError(f'{_NAME} must be a JSON object, as in {{"bookings": []}}')
    table = read_records(body, _NAME)
    whole = table.origin.whole
    if whole is None:
        raise InputError(f'{_NAME} must be one object with the key "bookings"', column="bookings")
    options = _options({key: whole.pop(key) for key in list(whole) if key not in KEYS}, model)
    lanes = whole.get("lanes")
    _enforce_lanes(len(lanes) if isinstance(lanes, list) else lanes if type(lanes) is int else 0)
    document = read_document(whole, _NAME)
    if isinstance(lanes, int):
        _enforce_lanes(lanes * len({booking.pool for booking in document.bookings}))
    ledger = ledger_of_document(document, table)
    _enforce_lanes(len(ledger.stock.lanes))
    return Reading(ledger, {}), options


def _options(given: dict[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    for flag, key in _FLAGS.items():
        if flag in given and key not in given and key in model.model_fields:
            given[key] = given.pop(flag)
    for key in given.keys() - model.model_fields.keys():
        known = listed([*KEYS, *model.model_fields], 99)
        raise InputError(f'{_NAME}: unknown key "{key}": the keys are {known}', column=key)
    try:
        checked = model.model_validate(given).model_dump()
    except ValidationError as error:
        faults = error.errors()
        key = str(faults[0]["loc"][0])
        reasons = dict.fromkeys(f["msg"].lower() for f in faults if f["loc"][0] == key)
        raise InputError(f'{_NAME}, "{key}": {", or ".join(reasons)}', column=key) from None
    fields = model.model_fields
    return {key: v for key, v in checked.items() if v is not None or fields[key].is_required()}


def _enforce_lanes(count: int) -> None:
    if count > limits.LANES:
        raise _TooMuchError(f"{_NAME} is past the limit of {limits.LANES:,} lanes")
