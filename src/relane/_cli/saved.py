"""Flags kept in a TOML file, each under the name of its keyword."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from inspect import Parameter
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

_KINDS = {bool: "true or false", int: "a whole number", float: "a number", dict: "a table"}


def load(path: Path, known: Mapping[str, type]) -> dict[str, Any]:
    """A table of lanes is found from the file's own folder, wherever the job runs."""
    try:
        saved = tomllib.loads(path.read_text("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise ValueError(f"{path} is not valid TOML: {error}") from None
    for name in saved.keys() - known:
        raise ValueError(f'{path} has no use for "{name}": it takes {", ".join(sorted(known))}')
    if isinstance(lanes := saved.get("lanes"), list):
        saved["lanes"] = ",".join(map(str, lanes)) + ","
    elif isinstance(lanes, str) and not lanes.isdecimal() and os.path.isfile(path.parent / lanes):
        saved["lanes"] = str(path.parent / lanes)
    return {name: _as(known[name], value, f"{path}: {name}") for name, value in saved.items()}


def type_of(option: Parameter) -> type:
    """As ``int`` for ``Annotated[int | None, ...]``."""
    kind = get_args(option.annotation)[0]
    kind = get_args(kind)[0] if isinstance(kind, UnionType) else kind
    plain: type = get_origin(kind) or kind
    return plain


def _as(kind: type, value: Any, what: str) -> Any:
    """The value as its flag would have given it."""
    if kind is list and not isinstance(value, dict):
        return list(map(str, value if isinstance(value, list) else [value]))
    if kind is dict and isinstance(value, dict):
        return {name: str(item) for name, item in value.items()}
    if kind is str and not isinstance(value, bool | list | dict):
        return str(value)
    if type(value) is kind or (kind is float and type(value) is int):
        return value
    raise ValueError(f"{what} must be {_KINDS.get(kind, 'text')}, not {value!r}")


def check_target(path: Path) -> None:
    if path.suffix.lower() != ".toml":
        raise ValueError(f"{path}: settings are saved as .toml")
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(f"{path}: no file can be written there")


def save(path: Path, values: Mapping[str, Any]) -> None:
    import tomli_w

    values = dict(values)
    lanes = values.get("lanes", "")
    if not lanes.isdecimal() and os.path.isfile(lanes) and not os.path.isabs(lanes):
        values["lanes"] = Path(os.path.relpath(lanes, path.parent)).as_posix()
    path.write_bytes(tomli_w.dumps(values).encode())
