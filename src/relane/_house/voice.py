"""How messages show names, times and the place of a fault."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.times import Time
from ..model import Booking, LaneName


class Voice:
    """This one speaks to a programmer. A table has its own, with its words and its rows."""

    noun = "lane"

    def name(self, value: object) -> str:
        return repr(value)

    def lane(self, name: LaneName) -> str:
        return f"lane {name!r}"

    def fixed(self, booking: Booking, how: str) -> str:
        """To follow the booking's name. ``how`` is frozen or pinned."""
        return f"is {how} in {self.lane(booking.lane)}"

    def when(self, time: Time) -> str:
        return f"at {time}"

    def stay(self, start: Time, end: Time) -> str:
        return f"{start} on" if end is None else f"{start} to {end}"

    def place(self, positions: Sequence[int]) -> str:
        """Where these bookings of a batch came from, to stand before a message."""
        return ""

    def bad_booking(self, position: int, field: str | None, error: Exception) -> Exception:
        """The error for a fault in one booking of a batch."""
        return error
