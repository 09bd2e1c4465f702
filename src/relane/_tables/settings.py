"""What the user can say about a table where it cannot be worked out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, tzinfo
from zoneinfo import ZoneInfo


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


def zone_named(name: str) -> tzinfo:
    try:
        return ZoneInfo(name.strip())
    except (LookupError, ValueError, OSError):
        raise ValueError(
            f'there is no time zone "{name}": give a name such as Europe/Lisbon or UTC'
        ) from None
