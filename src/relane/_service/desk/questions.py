"""A file that cannot be read without an answer, as a question for the page."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import Any

from ..._base.messages import Message, Setting
from ..._tables.cells import text_of
from ..._tables.columns.finder import judge_bookings
from ..._tables.formats import read_table
from ..._tables.settings import Settings
from ...errors import InputError

_ANY_COLUMN = "NAME"
_SWITCHES = {
    "day_first": ("Month first", "Day first"),
    "decimal_comma": ("Decimal point", "Decimal comma"),
    "end_inclusive": ("An end is the first free day", "An end is the last day held"),
    "open_ends": ("Every stay has an end", "An empty end means no end yet"),
    "skip_bad_rows": ("Stop at bad rows", "Pass over bad rows"),
}
# For these a message can give an example at most, and the user types the value.
_TYPED = {
    "duration": "Length of each booking",
    "year": "Year",
    "timezone": "Time zone",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "until": "Last day",
}
_SAMPLE_ROWS = 5


def choices_of(error: InputError) -> list[Setting]:
    """Only what ``read`` takes. The page picks among these, and so can never name a file."""
    known = {field.name for field in fields(Settings)}
    found = (c for c in error.settings if c.name in known and (c.name in _TYPED or c.value != ...))
    return list({repr(choice): choice for choice in found}.values())


def question(error: InputError, path: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    header, rows = _first_rows(path, settings, error.row)
    choices = choices_of(error)
    name, given = Path(path).name, error.message._parts
    parts = (part.replace(path, name) if isinstance(part, str) else part for part in given)
    named = (f"“{_label(*p)}”" if isinstance(p, Setting) and p in choices else p for p in parts)
    return {
        "message": as_sentence(Message(*named)),
        "column": error.column,
        "samples": [] if rows else error.samples,
        "header": header,
        "rows": rows,
        "choices": [
            {"label": _label(*choice), "typed": _typed(choice), "column": _takes_column(choice)}
            for choice in choices
        ],
    }


def answered(settings: Mapping[str, Any], choice: Setting, text: str) -> dict[str, Any]:
    name, value = choice
    if _takes_column(choice):
        value = dict.fromkeys(value, text)
    elif _typed(choice) is not None:
        try:
            value = {"year": int, "until": date.fromisoformat}.get(name, str)(text.strip())  # type: ignore[operator]
        except ValueError:
            example = "2027" if name == "year" else "2027-12-31"
            raise InputError(f"{_TYPED[name]}: write it as in {example}") from None
    merged = (settings.get(name) or {}) | value if isinstance(value, dict) else value
    return {**settings, name: merged}


def as_sentence(message: str) -> str:
    return message + ("" if message.endswith(".") else ".")


def _label(name: str, value: Any) -> str:
    if name in _SWITCHES:
        return _SWITCHES[name][bool(value)]
    if name == "statuses":
        return "; ".join(f"{status} is {meaning}" for status, meaning in value.items())
    if name == "columns":
        return "; ".join(_column_label(role.replace("_", " "), x) for role, x in value.items())
    return f"Sheet {value}" if name == "sheet" and value is not ... else _TYPED.get(name, name)


def _column_label(role: str, header: str | None) -> str:
    if header == _ANY_COLUMN:
        return f"Column for {role}"
    return f"Take {header} as {role}" if header else f"No column for {role}"


def _takes_column(choice: Setting) -> bool:
    return isinstance(choice.value, dict) and _ANY_COLUMN in choice.value.values()


def _typed(choice: Setting) -> str | None:
    """What the field starts with, if the choice has one."""
    name, value = choice
    if name not in _TYPED or (name == "sheet" and value is not ...):
        return None
    return "" if value is ... else str(value)


def _first_rows(
    path: str, settings: Mapping[str, Any], number: int | None
) -> tuple[list[str], list[list[str]]]:
    """The top of the table and the row at fault, each led by its number."""
    with suppress(ValueError, OSError):
        own = Settings(encoding=settings.get("encoding"), sheet=settings.get("sheet"))
        table = read_table(path, own, judge_bookings({}))
        shown = [r for r in range(len(table)) if r < _SAMPLE_ROWS or table.number(r) == number]
        cells = ([table.number(row), *table.row(row)[:50]] for row in shown)
        return table.header[:50], [[text_of(cell)[:100] for cell in row] for row in cells]
    return [], []
