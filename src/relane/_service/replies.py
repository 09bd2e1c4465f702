"""What the server says: a status and JSON."""

from __future__ import annotations

import json
import logging
import traceback
from typing import Any, NamedTuple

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
