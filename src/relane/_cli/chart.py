"""``relane chart``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .. import chart, read
from .shared import (
    BufferOption,
    FileArgument,
    LanesOption,
    NowOption,
    PeriodOption,
    UpgradeOption,
    command,
    upgrades_in,
)
from .terminal import say


@command
def run(
    file: FileArgument,
    settings: dict[str, Any],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.html", help="Write the page here.")
    ],
    lanes: LanesOption = None,
    now: NowOption = None,
    buffer: BufferOption = None,
    upgrade: UpgradeOption = None,
    period: PeriodOption = None,
) -> int:
    """Draw the bookings where they stand, as one page that works offline."""
    reading = read(file, lanes, repeating=period is not None, **settings)
    drawn = chart(reading, now=now, buffer=buffer, upgrades=upgrades_in(upgrade), period=period)
    drawn.write(output)
    say(drawn.report(), err=True)
    return 0
