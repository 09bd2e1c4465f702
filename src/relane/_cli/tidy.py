"""``relane tidy``."""

from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer

from .. import read, tidy
from . import shared
from .progress import progress_bar


@shared.command
def run(
    file: shared.FileArgument,
    settings: dict[str, Any],
    lanes: shared.LanesOption = None,
    output: shared.OutputOption = None,
    moves: shared.MovesOption = None,
    refused: shared.RefusedOption = None,
    chart: shared.ChartOption = None,
    now: shared.NowOption = None,
    longest: shared.LongestOption = None,
    step: shared.StepOption = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    upgrade_cost: shared.UpgradeCostOption = None,
    max_moves: Annotated[
        int | None,
        typer.Option("--max-moves", metavar="N", help="Make only the N moves that gain most."),
    ] = None,
    maximize: shared.MaximizeOption = None,
    offers: shared.OffersOption = False,
    period: Annotated[str | None, typer.Option("--period", hidden=True)] = None,
    prove: shared.ProveOption = False,
    time_limit: shared.TimeLimitOption = 10.0,
    deadline: shared.DeadlineOption = None,
    json: shared.ReportJsonOption = False,
) -> int:
    """Find a few moves that let a system which never moves anyone sell more stays.

    The table goes to standard output or -o, and the report to standard error.
    """
    began, output = monotonic(), output or Path("-")
    reading = read(file, lanes, **settings)
    files = {"moves": moves, "chart": chart, "refused": refused}
    reading.check_outputs(output, **files)
    with progress_bar("Assigning") as progress:
        result = tidy(
            reading,
            now=now,
            longest=longest,
            step=step,
            buffer=buffer,
            upgrades=shared.upgrades_in(upgrade),
            upgrade_cost=upgrade_cost,
            max_moves=max_moves,
            maximize=maximize,
            offers=offers,
            period=period,
            prove=prove,
            time_limit=time_limit,
            deadline=shared.seconds_left(deadline, began),
            progress=progress,
        )
    return shared.deliver(result, output, files, json)
