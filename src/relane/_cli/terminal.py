"""Printing the library's messages, with each setting in them spelt as its flag."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterable
from typing import Any, TextIO

from .. import Message

_SWITCHES = {
    "day_first": ("--month-first", "--day-first"),
    "decimal_comma": ("--decimal-point", "--decimal-comma"),
}
_FLAGS = {"output": "-o", "columns": "--column", "statuses": "--status", "upgrades": "--upgrade"}
_FLAGS |= {"start": "--from", "end": "--to"}


def flag(name: str, value: Any = ...) -> str:
    """A keyword of the library as it is typed here.

    >>> flag("day_first", False), flag("columns", {"start": "Check in", "pool": None})
    ('--month-first', '--column "start=Check in" --column pool=')
    """
    spelt = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if value is ...:
        return spelt
    if isinstance(value, bool):
        return _SWITCHES.get(name, (f"--no-{spelt[2:]}", spelt))[value]
    words = (
        [f"{k}={v or ''}" for k, v in value.items()] if isinstance(value, dict) else [str(value)]
    )
    return " ".join(
        f"{spelt} {w}" if re.fullmatch(r"[\w=/:.,+-]+", w) else f'{spelt} "{w}"' for w in words
    )


def say(lines: Iterable[str], err: bool = False) -> None:
    _write("".join(f"{Message(_spelt(line)).printable()}\n" for line in lines), err)


def print_json(report: object, err: bool = False) -> None:
    _write(json.dumps(_spelt(report), indent=2) + "\n", err)


def _spelt(value: Any) -> Any:
    if isinstance(value, Message):
        return value.spelled(flag)
    if isinstance(value, dict):
        return {key: item if key == "assignment" else _spelt(item) for key, item in value.items()}
    return list(map(_spelt, value)) if isinstance(value, list) else value


def _write(text: str, err: bool) -> None:
    stream: TextIO | None = sys.stderr if err else sys.stdout
    if stream is not None:
        encoding = stream.encoding or "utf-8"
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
