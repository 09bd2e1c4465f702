"""The bookings of a repeating timetable as stretches of one period."""

from __future__ import annotations

from .._base.times import DATES, Duration, Key, exact
from .ledger import Ledger
from .pools import Pool

Span = tuple[Key, Key]


def keyed_spans(ledger: Ledger, pool: Pool, buffer: Duration | None) -> list[Span]:
    """Exact keys, with the buffer added to each end."""
    clock = ledger.time_style.clock
    if clock is None:
        return []
    gap = clock.gap(buffer) if buffer else 0
    return [(exact(clock.key(b.start)), exact(clock.key(b.end)) + gap) for b in pool.bookings]


def period_length(ledger: Ledger, pool: Pool, spans: list[Span], period: Duration) -> Key:
    """The period in keys. No booking may be longer, or it would run into its own next turn."""
    clock = ledger.time_style.clock or DATES
    try:
        length = clock.length(period)
    except ValueError as error:
        raise ValueError(f"--period: {error}") from None
    for row, (start, end) in zip(pool.rows, spans, strict=True):
        if end - start > length:
            raise ledger.table.error(row, None, "the booking, with any buffer, outlasts the period")
    return length


def pieces(span: Span, period: Key) -> list[Span]:
    """The one or two stretches between 0 and the period that a span covers."""
    start = span[0] % period
    end = start + span[1] - span[0]
    return [(start, end)] if end <= period else [(start, period), (0, end - period)]
