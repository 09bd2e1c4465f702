"""What the page may ask for. It names bookings and lanes by number, and times by their place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Number = Annotated[int, Field(ge=0)]
Text = Annotated[str, Field(max_length=200)]
T = TypeVar("T")


class UnknownError(Exception):
    """The request names something that the page was never shown."""


def named(known: Sequence[T] | Mapping[int, T], number: int) -> T:
    try:
        return known[number]
    except LookupError:
        raise UnknownError from None


class Ask(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    version: str  # of the plan that the page shows


class Edit(Ask):
    kind: Literal["change", "add", "close", "reopen", "pin", "cancel", "offer", "assign", "tidy"]
    booking: Number | None = None
    pool: Number = 0
    lane: Number | None = None  # None for whichever is best
    start: float | None = None  # None to keep it
    end: float | None = None
    endless: bool = False
    dragging: bool = False  # the hand is still moving, so the plan is only to be looked at
    glance: bool = False  # the best plan that is found at once will do for now
    name: Text = ""
    guest: Text = ""
    offer: Number = 0
    max_moves: Number | None = None
    longest: Text = ""
    step: Text = ""


class Acceptance(Ask):
    proposal: Number


class Answer(Ask):
    choice: Number
    text: Text = ""
