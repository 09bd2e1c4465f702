"""``check`` and ``chart``: bookings as they stand, in figures and as a picture."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ._base.messages import Message, counted
from ._base.times import Duration, Time
from ._house.lanes import Upgrades
from ._house.survey import Survey, survey
from ._reports.common import preamble
from ._reports.hidden import HiddenCount, hidden_count, hidden_lines
from ._reports.survey import survey_data, survey_lines
from .reading import PathName, Reading, prepared


class _Record(dict[str, Any]):
    """An object of the JSON, whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Check:
    """What ``check`` found. Its attributes are the keys of ``to_dict``, with times as times."""

    columns: dict[str, str]
    notes: list[str]
    warnings: list[str]
    bookings: int
    cancelled: int
    skipped: list[Any]
    unplaced: int
    lanes: int
    lanes_needed: int
    clash_count: int
    clashes_checked: bool
    peak_load: int
    peak_at: Time
    clashes: list[Any]
    not_allowed: list[Any]
    upgraded: list[Any]
    missed: list[Any]
    pools: list[Any]
    hidden: int | None
    hidden_note: str | None

    def __init__(self, reading: Reading, found: Survey, hidden: HiddenCount) -> None:
        ledger = reading._ledger
        for key, value in survey_data(ledger, found).items():
            is_table = isinstance(value, list) and all(isinstance(item, dict) for item in value)
            setattr(self, key, list(map(_Record, value)) if is_table else value)
        self._iso = [
            ledger.time_style.iso(p.at) if p.load else None
            for p in (found.peak, *(pool.peak for pool in found.pools))
        ]
        self.hidden, self.hidden_note, _ = hidden
        self._lines = survey_lines(ledger, found) + hidden_lines(ledger, hidden)
        # Bookings need not name every lane that there is, so only given lanes can be too few.
        self._too_few = ledger.lanes_given and bool(found.too_few)

    @property
    def ok(self) -> bool:
        """False for a clash, a booking in a lane that it may not use, or too few lanes."""
        return not (self.clash_count or self.not_allowed or self._too_few)

    def report(self) -> list[Message]:
        """The lines that ``relane check`` prints."""
        return list(map(Message, self._lines))

    def to_dict(self) -> dict[str, Any]:
        """What ``relane check --json`` prints."""
        data = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        pools = [pool | {"peak_at": at} for pool, at in zip(self.pools, self._iso[1:], strict=True)]
        return data | {"peak_at": self._iso[0], "pools": pools}

    def __repr__(self) -> str:
        return f"<Check: {self.bookings} bookings, clash_count={self.clash_count}, ok={self.ok}>"


class Chart:
    """A tape chart: one page, ``html``, that works offline."""

    def __init__(self, reading: Reading, html: str) -> None:
        self._reading = reading
        self.html = html

    def write(self, output: PathName) -> None:
        """Save the page, whole or not at all. ``-`` is standard output."""
        from ._reports.outputs import write_page

        write_page(self.html, Path(output), self._reading._inputs)

    def report(self) -> list[Message]:
        """The lines that ``relane chart`` prints."""
        ledger = self._reading._ledger
        summary = f"Drew {counted(len(ledger.bookings), 'booking')}."
        if waiting := sum(booking.lane is None for booking in ledger.bookings):
            summary += f" No {ledger.noun} yet for {waiting:,}: assign can place and draw them."
        return list(map(Message, [*preamble(ledger), summary]))


def check(
    bookings: Any,
    lanes: Any = None,
    *,
    buffer: Duration | None = None,
    upgrades: Upgrades | None = None,
    period: Duration | None = None,
    now: Time | None = None,
    longest: Duration | None = None,
    step: Duration | None = None,
    **settings: Any,
) -> Check:
    """Find clashes, the peak load, the lanes needed and hidden stays. See ``tidy`` for arguments.

    >>> from relane import Booking
    >>> found = check([Booking("ada", 1, 5, "Oak"), Booking("bo", 4, 6, "Oak")])
    >>> found.ok, found.clashes[0].ids, found.peak_load, found.peak_at
    (False, ['ada', 'bo'], 2, 4)
    """
    reading, problem = prepared(
        bookings, lanes, settings, now=now, buffer=buffer, upgrades=upgrades, period=period
    )
    found = survey(problem)
    return Check(reading, found, hidden_count(reading._ledger, problem, found, longest, step))


def chart(
    bookings: Any,
    lanes: Any = None,
    *,
    now: Time | None = None,
    buffer: Duration | None = None,
    upgrades: Upgrades | None = None,
    period: Duration | None = None,
) -> Chart:
    """Draw the bookings where they stand, clashes too. The arguments are those of ``assign``."""
    from ._reports.picture import page

    reading, problem = prepared(
        bookings, lanes, {}, now=now, buffer=buffer, upgrades=upgrades, period=period
    )
    return Chart(reading, page(reading._ledger, problem))
