"""``relane assign``."""

from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer

from .. import assign, read
from .progress import progress_bar
from .shared import (
    BufferOption,
    FileArgument,
    LanesOption,
    NowOption,
    PeriodOption,
    UpgradeCostOption,
    UpgradeOption,
    command,
    upgrades_in,
)
from .terminal import print_json, say


@command
def run(
    file: FileArgument,
    settings: dict[str, Any],
    lanes: LanesOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Write the table here (.csv, .tsv, .xlsx, .json, .gz). It may be FILE.",
        ),
    ] = None,
    moves: Annotated[
        Path | None,
        typer.Option("--moves", metavar="MOVES.csv", help="Write the moves here, in a safe order."),
    ] = None,
    refused: Annotated[
        Path | None,
        typer.Option("--refused", metavar="OUT.csv", help="List here those that got no lane."),
    ] = None,
    chart: Annotated[
        Path | None, typer.Option("--chart", metavar="OUT.html", help="Draw the result here.")
    ] = None,
    now: NowOption = None,
    buffer: BufferOption = None,
    upgrade: UpgradeOption = None,
    upgrade_cost: UpgradeCostOption = None,
    max_moves: Annotated[
        int | None,
        typer.Option("--max-moves", metavar="N", help="Refuse what would take more moves in all."),
    ] = None,
    maximize: Annotated[
        str | None,
        typer.Option(
            "--maximize",
            metavar="bookings|time|value",
            help="Where not all fit, place the most of this, and not the earlier rows.",
        ),
    ] = None,
    period: PeriodOption = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Let the solver prove the moves fewest, if it can.")
    ] = False,
    time_limit: Annotated[
        float,
        typer.Option("--time-limit", metavar="SECONDS", help="For each question to the solver."),
    ] = 10.0,
    deadline: Annotated[
        float | None,
        typer.Option(
            "--deadline",
            metavar="SECONDS",
            help="End the whole run by then, with the best plan so far.",
        ),
    ] = None,
    json: Annotated[
        bool, typer.Option("--json", help="Give the report as JSON; with -o, on standard output.")
    ] = False,
) -> int:
    """Give every booking a lane, moving as few as possible of those that have one.

    The table goes to standard output or -o, and the report to standard error.
    """
    began, output, repeating = monotonic(), output or Path("-"), period is not None
    exact = repeating or buffer is not None or maximize == "time"
    reading = read(file, lanes, exact=exact, repeating=repeating, **settings)
    reading.check_outputs(output, moves=moves, chart=chart, refused=refused)
    if deadline is not None and deadline > 0:
        deadline = max(deadline - (monotonic() - began), 0)
    with progress_bar("Assigning") as progress:
        result = assign(
            reading,
            now=now,
            buffer=buffer,
            upgrades=upgrades_in(upgrade),
            upgrade_cost=upgrade_cost,
            max_moves=max_moves,
            maximize=maximize,
            period=period,
            prove=prove,
            time_limit=time_limit,
            deadline=deadline,
            progress=progress,
        )
    result.write(output, moves=moves, chart=chart, refused=refused)
    if json:
        print_json(result.to_dict(), err=output == Path("-"))
    else:
        say(result.report(), err=True)
    return int(bool(result.refusals or result.undecided))
