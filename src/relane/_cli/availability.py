"""``relane availability``."""

from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer

from .. import availability, read
from . import shared
from .terminal import print_json, say


@shared.command
def run(
    file: shared.FileArgument,
    settings: dict[str, Any],
    start: Annotated[str, typer.Option("--from", metavar="TIME", help="The first start.")],
    end: Annotated[
        str, typer.Option("--to", metavar="TIME", help="The last start is before this.")
    ],
    lanes: shared.LanesOption = None,
    length: Annotated[
        str | None,
        typer.Option("--length", metavar="LENGTH", help="Of each stay. Without it: one step."),
    ] = None,
    step: shared.StepOption = None,
    pool: Annotated[
        str | None, typer.Option("--pool", metavar="NAME", help="Count for this pool alone.")
    ] = None,
    needs: Annotated[
        str | None,
        typer.Option("--needs", metavar="NEEDS", help="Of each stay, as in 'balcony; beds>=2'."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="Write the rows here (.csv, .tsv, .xlsx, .json)."
        ),
    ] = None,
    now: shared.NowOption = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    upgrade_cost: shared.UpgradeCostOption = None,
    time_limit: shared.TimeLimitOption = 10.0,
    deadline: shared.DeadlineOption = None,
    csv: Annotated[bool, typer.Option("--csv", help="Give the rows as CSV.")] = False,
    json: shared.JsonOption = False,
) -> int:
    """Count how many more bookings fit, by day and pool, with what moves would free."""
    began = monotonic()
    if csv and (json or output):
        raise ValueError("--csv prints to standard output, so it goes with neither --json nor -o")
    result = availability(
        read(file, lanes, **settings),
        start=start,
        end=end,
        length=length,
        step=step,
        pool=pool,
        needs=needs,
        now=now,
        buffer=buffer,
        upgrades=shared.upgrades_in(upgrade),
        upgrade_cost=upgrade_cost,
        time_limit=time_limit,
        deadline=shared.seconds_left(deadline, began),
    )
    if csv or output:
        result.write(output or "-")
    if json:
        print_json(result.to_dict(), err=output == Path("-"))
    else:
        say(result.notes(), err=True)
        say([] if csv or output else result.report())
    return int(bool(result.unplaced))
