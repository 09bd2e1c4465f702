"""JSON as a table: the bookings of a document, a list of objects, or one object to a line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, Literal, NamedTuple

from ...errors import InputError
from ...model import LaneName
from .. import limits
from ..cells import Cell, text_of
from ..columns.finder import judge_bookings
from ..table import Table
from .nesting import flattened, with_member

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")


class Records(NamedTuple):
    form: Literal["document", "list", "lines"]
    objects: list[Any]  # None for an empty line
    whole: Any = None  # the document
    wrapper: Any = None  # the object that a list came in


def is_json(data: bytes) -> bool:
    start = data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(re.match(rb'\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*$', start))


def read_records(data: bytes, name: str) -> Table:
    records = _records(data, name)
    objects: list[Any] = [
        {} if each is None and records.form == "lines" else each for each in records.objects
    ]
    for number, each in enumerate(objects, 1):
        if not isinstance(each, dict):
            message = f"{name}, row {number}: expected an object, not {json.dumps(each)[:60]}"
            raise InputError(message, name, number)
    if records.form != "document":
        objects = flattened(objects)
    header = list(dict.fromkeys(key for each in objects for key in each)) or ["id", "start", "end"]
    limits.enforce_size(len(objects), len(header), name)
    columns = [[_cell(each.get(key)) for each in objects] for key in header]
    return Table(name, header, columns, first_number=1, origin=records)


def filled_records(table: Table, column: int, edits: Sequence[LaneName], suffix: str) -> str:
    """The same objects with their lanes filled in, one to a line unless they came as a list."""
    records: Records = table.origin
    key = table.header[column] if column < len(table.header) else "lane"
    lanes = {
        row: None if edit == "" else edit for row, edit in enumerate(edits) if edit is not None
    }
    objects = with_values(records.objects, key, lanes)
    lines = [json.dumps(each) for each in objects if each is not None]
    if suffix == ".json" or (records.form == "list" and not suffix):
        return _wrapped("[\n" + ",\n".join(f"  {line}" for line in lines) + "\n]", records) + "\n"
    return "".join(f"{line}\n" for line in lines)


def with_values(objects: list[Any], key: str, values: Mapping[int, Any]) -> list[Any]:
    """A copy of the objects, with new values in one column for some of them."""
    nested = not any(key in each for each in objects if each)
    return [
        with_member(each, key, values[row], nested) if row in values else each
        for row, each in enumerate(objects)
    ]


def _wrapped(listing: str, records: Records) -> str:
    if records.wrapper is None:
        return listing
    members = (
        f"{json.dumps(key)}: {listing if _is_list_of_objects(value) else json.dumps(value)}"
        for key, value in records.wrapper.items()
    )
    return "{" + ", ".join(members) + "}"


def as_json_lines(rows: Iterator[Sequence[Cell]]) -> str:
    """Any other table, given with its header first."""
    header = next(rows)
    if len(set(header)) < len(header):
        raise ValueError("a table with two columns of one name cannot be written as JSON Lines")
    objects = (dict(zip(header, map(_value, row), strict=True)) for row in rows)
    return "".join(f"{json.dumps(each)}\n" for each in objects)


def _records(data: bytes, name: str) -> Records:
    from ..document.reading import parse_json

    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not valid JSON: {error}", name) from None
    if not re.match(r"\s*\{[^\n]*\}\s*\n\s*\{", text):
        whole = parse_json(text, name)
        if isinstance(whole, list):
            return Records("list", whole)
        if "bookings" in whole or whole.keys() & {"version", "lanes"} or not whole:
            bookings = whole.get("bookings")
            return Records("document", bookings if isinstance(bookings, list) else [], whole)
        lists = list(filter(_is_list_of_objects, whole.values()))
        # One booking may list its guests, and a wrapper may give the dates that it covers.
        if len(lists) == 1 and (_has_times(lists[0][0]) or not _has_times(whole)):
            return Records("list", lists[0], wrapper=whole)
        return Records("lines", [whole])
    lines = enumerate(text.removesuffix("\n").split("\n"))
    return Records("lines", [parse_json(x, name, at) if x.strip() else None for at, x in lines])


def _has_times(record: dict[str, Any]) -> bool:
    return bool(judge_bookings({})(list(flattened([record])[0]))[0])


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(x, dict) for x in value)


def _cell(value: Any) -> Cell:
    return "" if value is None else value


def _value(cell: Cell) -> Any:
    if isinstance(cell, date):
        return cell.isoformat()
    if isinstance(cell, int | float | list | dict):
        return cell
    return text_of(cell) or None
