"""``relane assign``."""

from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer

from .. import assign, read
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
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    upgrade_cost: shared.UpgradeCostOption = None,
    max_moves: Annotated[
        int | None,
        typer.Option("--max-moves", metavar="N", help="Refuse what would take more moves in all."),
    ] = None,
    maximize: shared.MaximizeOption = None,
    offers: shared.OffersOption = False,
    period: shared.PeriodOption = None,
    prove: shared.ProveOption = False,
    time_limit: shared.TimeLimitOption = 10.0,
    deadline: shared.DeadlineOption = None,
    json: shared.ReportJsonOption = False,
) -> int:
    """Give every booking a lane, moving as few as possible of those that have one.

    The table goes to standard output or -o, and the report to standard error.
    """
    began, output, repeating = monotonic(), output or Path("-"), period is not None
    exact = repeating or offers or buffer is not None or maximize == "time"
    reading = read(file, lanes, exact=exact, repeating=repeating, **settings)
    files = {"moves": moves, "chart": chart, "refused": refused}
    reading.check_outputs(output, **files)
    with progress_bar("Assigning") as progress:
        result = assign(
            reading,
            now=now,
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
