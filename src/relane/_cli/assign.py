"""``relane assign``."""

from pathlib import Path
from typing import Annotated

import typer

from .._tables.assignment import assign_ledger, read_rules
from .._tables.formats.atomic import write_all
from .._tables.formats.output import (
    check_writable,
    filled_file,
    filled_text,
    new_file,
    release_times,
)
from .._tables.ledger import read_ledger
from .._tables.settings import Settings
from .assign_report import moves_table, report_json, report_lines
from .chart import page_of_outcome
from .paths import check_outputs, check_page, same_file
from .progress import progress_bar
from .shared import (
    BufferOption,
    FileArgument,
    LanesOption,
    NowOption,
    PeriodOption,
    command,
)
from .terminal import print_json, print_table, say


@command
def assign(
    file: FileArgument,
    settings: Settings,
    lanes: LanesOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Write the table here (.csv, .tsv, .xlsx, .gz). It may be FILE.",
        ),
    ] = None,
    moves: Annotated[
        Path | None,
        typer.Option("--moves", metavar="MOVES.csv", help="Write the moves here, in a safe order."),
    ] = None,
    chart: Annotated[
        Path | None, typer.Option("--chart", metavar="OUT.html", help="Draw the result here.")
    ] = None,
    now: NowOption = None,
    buffer: BufferOption = None,
    max_moves: Annotated[
        int | None,
        typer.Option("--max-moves", metavar="N", help="Refuse what would take more moves in all."),
    ] = None,
    period: PeriodOption = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Let the solver prove the moves fewest, if it can.")
    ] = False,
    time_limit: Annotated[
        float,
        typer.Option("--time-limit", metavar="SECONDS", help="For each question to the solver."),
    ] = 10.0,
    json: Annotated[
        bool, typer.Option("--json", help="Give the report as JSON; with -o, on standard output.")
    ] = False,
) -> int:
    """Give every booking a lane, moving as few as possible of those that have one.

    The table goes to standard output or -o, and the report to standard error.
    """
    output = None if output == Path("-") else output
    check_outputs(file, lanes, {"-o": output, "--moves": moves, "--chart": chart}, may_replace="-o")
    for path in filter(None, (output, moves)):
        check_writable(path)
    if chart:
        check_page(chart)
    exact = buffer is not None or period is not None
    ledger = read_ledger(file, settings, lanes, exact=exact, repeating=period is not None)
    rules = read_rules(
        ledger, now, buffer, period, max_moves=max_moves, prove=prove, time_limit=time_limit
    )
    release_times(ledger, output)
    with progress_bar(ledger.count, "Assigning") as progress:
        outcome = assign_ledger(ledger, rules, progress)

    files = {}
    if moves:
        files[moves] = new_file(moves_table(outcome), moves)
    if chart:
        files[chart] = page_of_outcome(outcome)
    if output:
        files[output] = filled_file(ledger, outcome.edits(), output, same_file(file, output))
    report = report_json(outcome) if json else report_lines(outcome)
    if not output:
        print_table(*filled_text(ledger, outcome.edits()))
    write_all(files)
    if isinstance(report, dict):
        print_json(report, err=not output)
    else:
        say(report, err=True)
    return int(any(settlement.refusals for settlement in outcome.settlements))
