"""The options that several commands have."""

from typing import Annotated

import typer

from .running import command as command

FileArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE...",
        help="CSV, TSV, a workbook, iCalendar or JSON; - for standard input. Several are joined.",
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
