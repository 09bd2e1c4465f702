"""The errors that callers catch by name. Other bad input is a ValueError, TypeError or KeyError."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from ._base.messages import Message, Setting

if TYPE_CHECKING:
    from .model import Booking

Reason = Literal["full", "restricted", "max_moves"]


class NoRoomError(Exception):
    """A proved refusal: no arrangement of the bookings takes the request.

    ``reason`` is one of:

    - ``"full"``: at the time ``at``, the bookings in ``blockers`` fill every lane.
    - ``"restricted"``: the pins, freezing or allowed lanes of ``blockers`` stand in the way.
    - ``"max_moves"``: it would take more moves than the caller allows.
    """

    def __init__(
        self,
        message: str,
        reason: Reason = "full",
        at: Any = None,
        blockers: tuple[Booking, ...] = (),
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.at = at
        self.blockers = blockers


class UndecidedError(Exception):
    """``time_limit`` ran out with neither a plan nor a proof that none exists."""


class ClashError(ValueError):
    """Two loaded bookings, ``bookings``, overlap in one lane."""

    def __init__(self, message: str, bookings: tuple[Booking, ...] = ()) -> None:
        super().__init__(message)
        self.bookings = bookings


class StalePlanError(ValueError):
    """The plan was not made for the schedule as it stands now."""


class InputError(ValueError):
    """A file, a frame or a setting that cannot be read as it stands.

    ``row`` counts as a spreadsheet does, and ``column`` is a header. ``settings`` holds each
    ``(name, value)`` that the message offers as a cure, and ``samples`` the cells in doubt.
    """

    def __init__(
        self,
        message: str,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
        samples: tuple[str, ...] = (),
    ) -> None:
        self.message = Message(message)
        super().__init__(self.message)
        self.file = file
        self.row = row
        self.column = column
        self.samples = samples

    @property
    def settings(self) -> tuple[Setting, ...]:
        return self.message.settings

    @property
    def setting(self) -> str | None:
        """The keyword that would mend it, if there is one."""
        return self.settings[0].name if self.settings else None
