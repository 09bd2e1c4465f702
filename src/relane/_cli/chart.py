"""``relane chart``, and the page for ``assign --chart``."""

from collections.abc import Mapping, Sequence
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .._base.messages import counted
from .._base.times import AWARE
from .._tables.assignment import Outcome, Rules, read_rules
from .._tables.cells import name_of
from .._tables.formats.atomic import write_all
from .._tables.formats.text import Encoding
from .._tables.ledger import Ledger, read_ledger
from .._tables.settings import Settings
from ..errors import UndecidedError
from ..model import Booking, LaneName
from .assign_report import why
from .paths import check_outputs, check_page
from .report import preamble, text_or_null
from .shared import BufferOption, FileArgument, LanesOption, NowOption, PeriodOption, command
from .terminal import print_table, say

if TYPE_CHECKING:
    from .._chart import Row

_DRAWN = ("id", "start", "end", "start_time", "end_time", "date", "lane", "pool", "pinned")


@command
def chart(
    file: FileArgument,
    settings: Settings,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.html", help="Write the page here.")
    ],
    lanes: LanesOption = None,
    now: NowOption = None,
    buffer: BufferOption = None,
    period: PeriodOption = None,
) -> int:
    """Draw the bookings where they stand, as one page that works offline."""
    from .._chart import Row

    to_file = output != Path("-")
    check_outputs(file, lanes, {"-o": output if to_file else None})
    check_page(output)
    ledger = read_ledger(file, settings, lanes, repeating=period is not None)
    rows = [
        Row(booking, text_or_null(pool.name), details=_details(ledger, row))
        for pool in ledger.pools
        for row, booking in zip(pool.rows, pool.bookings, strict=True)
    ]
    by_pool = {text_or_null(pool.name): pool.lanes or () for pool in ledger.pools}
    page = _page(ledger, rows, by_pool, read_rules(ledger, now, buffer, period))
    if to_file:
        write_all({output: page})
    else:
        print_table(page.decode(), Encoding())
    summary = f"Drew {counted(len(rows), 'booking')}."
    if waiting := sum(row.booking.lane is None for row in rows):
        summary += f" No {ledger.noun} yet for {waiting:,}: assign --chart places and draws them."
    say([*preamble(ledger), summary], err=True)
    return 0


def page_of_outcome(outcome: Outcome) -> bytes:
    from .._chart import Row

    ledger = outcome.ledger
    reasons = {
        one.row: ("undecided: " if isinstance(one.error, UndecidedError) else "")
        + why(outcome, one)
        for one in outcome.unplaced(Exception)
    }
    rows = [
        Row(
            booking._replace(lane=lane),
            text_or_null(pool.name),
            source=None if lane in (None, booking.lane) else booking.lane,
            new=booking.lane is None and lane is not None,
            refusal=reasons.get(row),
            details=_details(ledger, row),
        )
        for pool, settlement in outcome.pools()
        for row, booking, lane in zip(pool.rows, pool.bookings, settlement.assigned, strict=True)
    ]
    by_pool = {text_or_null(pool.name): settlement.lanes for pool, settlement in outcome.pools()}
    return _page(ledger, rows, by_pool, outcome.rules)


def _page(
    ledger: Ledger, rows: "list[Row]", lanes: Mapping[str | None, Sequence[LaneName]], rules: Rules
) -> bytes:
    from .._chart import render

    if ledger.time_style.clock is AWARE and (zone := ledger.time_style.zone):
        # A ledger's times have fixed offsets, from which the axis could not learn the zone.
        rows = [row._replace(booking=_in_zone(row.booking, zone)) for row in rows]
    return render(
        rows,
        lanes,
        title=Path(ledger.table.name).name,
        frozen_before=rules.now,
        buffer=rules.buffer,
        clock_times=ledger.time_style.clock_times,
        weekdays=ledger.time_style.notation.saw_weekdays,
        period=rules.period,
    ).encode(errors="replace")


def _in_zone(booking: Booking, zone: tzinfo) -> Booking:
    return booking._replace(start=booking.start.astimezone(zone), end=booking.end.astimezone(zone))


def _details(ledger: Ledger, row: int) -> tuple[tuple[str, str], ...]:
    """The filled cells that the picture does not already show."""
    drawn = [ledger.columns.get(role) for role in _DRAWN]
    cells = enumerate(zip(ledger.table.header, map(name_of, ledger.table.row(row)), strict=True))
    return tuple((name, text) for column, (name, text) in cells if text and column not in drawn)
