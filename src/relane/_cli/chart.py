"""``relane chart``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .. import chart, read
from . import shared
from .terminal import say


@shared.command
def run(
    file: shared.FileArgument,
    settings: dict[str, Any],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.html", help="Write the page here.")
    ],
    lanes: shared.LanesOption = None,
    now: shared.NowOption = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    period: shared.PeriodOption = None,
) -> int:
    """Draw the bookings where they stand, as one page that works offline."""
    reading = read(file, lanes, repeating=period is not None, **settings)
    drawn = chart(
        reading, now=now, buffer=buffer, upgrades=shared.upgrades_in(upgrade), period=period
    )
    drawn.write(output)
    say(drawn.report(), err=True)
    return 0
