"""``relane replay``."""

from typing import Annotated, Any

import typer

from .. import read, replay
from . import shared
from .progress import progress_bar
from .terminal import print_json, say


@shared.command
def run(
    file: shared.FileArgument,
    settings: dict[str, Any],
    lanes: shared.LanesOption = None,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="relane, recolor, first-fit, kierstead-trotter, two-k or k-plus-one. "
            "Repeat it for several. Without it: all.",
        ),
    ] = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    upgrade_cost: shared.UpgradeCostOption = None,
    tidy_every: Annotated[
        str | None,
        typer.Option(
            "--tidy-every",
            metavar="LENGTH",
            help="Compare first fit with no moves, as it is and when tidied so often, as 7d.",
        ),
    ] = None,
    longest: shared.LongestOption = None,
    step: shared.StepOption = None,
    max_moves: Annotated[
        int | None, typer.Option("--max-moves", metavar="N", help="For each tidying of a pool.")
    ] = None,
    json: shared.JsonOption = False,
) -> int:
    """Run a log of bookings through each algorithm, and compare what they accept and move."""
    log = read(file, lanes, log=True, **settings)
    with progress_bar("Replaying") as progress:
        result = replay(
            log,
            algorithms=algorithm,
            buffer=buffer,
            upgrades=shared.upgrades_in(upgrade),
            upgrade_cost=upgrade_cost,
            tidy_every=tidy_every,
            longest=longest,
            step=step,
            max_moves=max_moves,
            progress=progress,
        )
    if json:
        print_json(result.to_dict())
    else:
        say(result.report())
    return 0
