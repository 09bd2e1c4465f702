"""What the server says: a status and JSON."""

from __future__ import annotations

import json
import logging
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from .._base.messages import Message

Speller: TypeAlias = Callable[[str, Any], str]

_WITHOUT_MESSAGES = ("assignment", "availability", "scene")  # keys whose values are long

log = logging.getLogger("relane.serve")


class Reply(NamedTuple):
    status: int
    body: bytes


def refusal(status: int, message: str, **place: Any) -> Reply:
    return Reply(status, json.dumps({"error": message, **place}).encode())


def unexpected(error: BaseException) -> Reply:
    """The error is logged without its message, which may quote a guest's details."""
    kind, frames = type(error).__name__, traceback.format_tb(error.__traceback__)
    log.error("unexpected %s at:\n%s", kind, "".join(frames).rstrip())
    return refusal(500, f"unexpected {kind}: this is a fault of relane, and its log has the place")


def spelt(value: Any, spell: Speller) -> Any:
    """The value, with each setting that its messages name as ``spell`` writes it."""
    if isinstance(value, Message):
        return value.spelled(spell)
    if isinstance(value, dict):
        return {k: v if k in _WITHOUT_MESSAGES else spelt(v, spell) for k, v in value.items()}
    return [spelt(item, spell) for item in value] if isinstance(value, list) else value
