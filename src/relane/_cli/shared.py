"""What several commands have in common: options, and what is done with them."""

from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .running import command as command
from .terminal import print_json, say

if TYPE_CHECKING:
    from .. import Assignment

FileArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE...",
        help="CSV, a workbook, iCalendar, Parquet, HTML or JSON; - for standard input. "
        "Several are joined.",
    ),
]
LanesOption = Annotated[
    str | None,
    typer.Option(
        "--lanes",
        metavar="N|A,B,C|FILE",
        help="A count, names, or a table with lane, pool and features. Without it: the lanes "
        "that FILE names or, if none, as few as will do.",
    ),
]
BufferOption = Annotated[
    str | None,
    typer.Option("--buffer", metavar="LENGTH", help="The least gap in a lane, such as 30m or 1d."),
]
PeriodOption = Annotated[
    str | None,
    typer.Option("--period", metavar="LENGTH", help="The timetable repeats, as every 24h or 7d."),
]
NowOption = Annotated[
    str | None,
    typer.Option("--now", metavar="TIME", help="Bookings that start before this time never move."),
]
UpgradeOption = Annotated[
    list[str] | None,
    typer.Option(
        "--upgrade",
        metavar="POOL:A,B",
        help="The pools that may stand in for a pool, best first. Repeat it for several.",
    ),
]
UpgradeCostOption = Annotated[
    int | None,
    typer.Option(
        "--upgrade-cost",
        metavar="N",
        help="The penalty for each step up, in moves. Without it: 100.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Give the report as JSON.")]
OutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        help="Write the table here (.csv, .tsv, .xlsx, .json, .gz). It may be FILE.",
    ),
]
MovesOption = Annotated[
    Path | None,
    typer.Option("--moves", metavar="MOVES.csv", help="Write the moves here, in a safe order."),
]
RefusedOption = Annotated[
    Path | None,
    typer.Option("--refused", metavar="OUT.csv", help="List here those that got no lane."),
]
ChartOption = Annotated[
    Path | None, typer.Option("--chart", metavar="OUT.html", help="Draw the result here.")
]
MaximizeOption = Annotated[
    str | None,
    typer.Option(
        "--maximize",
        metavar="bookings|time|value",
        help="Where not all fit, place the most of this, and not the earlier rows.",
    ),
]
ProveOption = Annotated[
    bool, typer.Option("--prove", help="Let the solver prove the moves fewest, if it can.")
]
TimeLimitOption = Annotated[
    float,
    typer.Option("--time-limit", metavar="SECONDS", help="For each question to the solver."),
]
DeadlineOption = Annotated[
    float | None,
    typer.Option(
        "--deadline",
        metavar="SECONDS",
        help="End the whole run by then, with the best plan so far.",
    ),
]
ReportJsonOption = Annotated[
    bool, typer.Option("--json", help="Give the report as JSON; with -o, on standard output.")
]
OffersOption = Annotated[
    bool, typer.Option("--offers", help="For each that is refused, list a split or other dates.")
]
StepOption = Annotated[
    str | None,
    typer.Option(
        "--step", metavar="LENGTH", help="The unit that is sold, as 30m. Without it: a day, or 1."
    ),
]
LongestOption = Annotated[
    str | None,
    typer.Option("--longest", metavar="LENGTH", help="The longest stay. Without it: 14 steps."),
]


def seconds_left(deadline: float | None, began: float) -> float | None:
    """What reading has left of the deadline. A bad one is passed on, to be refused."""
    return max(deadline - (monotonic() - began), 0) if deadline and deadline > 0 else deadline


def upgrades_in(flags: list[str] | None) -> dict[str, list[str]] | None:
    upgrades: dict[str, list[str]] = {}
    for flag in flags or ():
        pool, _, better = (part.strip() for part in flag.partition(":"))
        names = [name.strip() for name in better.split(",")]
        if not pool or not all(names):
            raise ValueError(
                f'--upgrade takes POOL:A,B, such as standard:superior,suite, not "{flag}"'
            )
        upgrades.setdefault(pool, []).extend(names)
    return upgrades or None


def deliver(
    result: "Assignment[Any]", output: Path, files: dict[str, Path | None], json: bool
) -> int:
    """Write the table and the other files, print the report, and give the exit status."""
    result.write(output, **files)
    if json:
        print_json(result.to_dict(), err=output == Path("-"))
    else:
        say(result.report(), err=True)
    return int(bool(result.refusals or result.undecided))
