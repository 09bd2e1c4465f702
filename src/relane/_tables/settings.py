"""What the user can say about a table where it cannot be worked out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta, tzinfo
from zoneinfo import ZoneInfo

from .._base.messages import Message, setting
from ..errors import InputError


@dataclass(frozen=True)
class Settings:
    columns: Mapping[str, str] = field(default_factory=dict)  # role to header; "" takes none
    day_first: bool | None = None
    decimal_comma: bool | None = None
    timezone: tzinfo | None = None
    end_inclusive: bool = False
    encoding: str | None = None
    sheet: str | None = None
    until: date | None = None
    open_ends: bool | None = None  # whether an empty end means that a stay has no end yet
    duration: str | timedelta | float | None = None  # of a booking that has no end
    year: int | None = None  # of dates that have none
    statuses: Mapping[str, str] = field(default_factory=dict)  # each is "live" or "cancelled"
    skip_bad_rows: bool = False

    def __post_init__(self) -> None:
        for status, meaning in self.statuses.items():
            if meaning not in ("live", "cancelled"):
                raise InputError(
                    setting("statuses", {status: meaning}) + " is neither live nor cancelled"
                )
        if self.year is not None and self.year not in range(1000, 10_000):
            raise InputError(setting("year", self.year) + " is not a year of four digits")


def column_setting(role: str, header: str | None) -> Message:
    """The setting that gives a role to a column, or to none."""
    return setting("columns", {role: header})


def either(*choices: str) -> Message:
    """As in ``a, b or c``, keeping the settings in them."""
    parts = [part for choice in choices for part in (", ", choice)][1:]
    if len(choices) > 1:
        parts[-2] = " or "
    return Message(*parts)


def yes_or_no_setting(name: str) -> Message:
    return either(setting(name, True), setting(name, False))


def zone_named(name: str) -> tzinfo:
    try:
        return ZoneInfo(name.strip())
    except (LookupError, ValueError, OSError):
        raise InputError(
            f'there is no time zone "{name}": give a name such as Europe/Lisbon or UTC'
        ) from None
