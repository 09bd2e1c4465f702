"""``relane replay``."""

from typing import Annotated, Any

import typer

from .. import read, replay
from .progress import progress_bar
from .shared import (
    BufferOption,
    FileArgument,
    JsonOption,
    LanesOption,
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
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="relane, recolor, first-fit, kierstead-trotter, two-k or k-plus-one. "
            "Repeat it for several. Without it: all.",
        ),
    ] = None,
    buffer: BufferOption = None,
    upgrade: UpgradeOption = None,
    upgrade_cost: UpgradeCostOption = None,
    json: JsonOption = False,
) -> int:
    """Run a log of bookings through each algorithm, and compare what they accept and move."""
    log = read(file, lanes, log=True, **settings)
    with progress_bar("Replaying") as progress:
        result = replay(
            log,
            algorithms=algorithm,
            buffer=buffer,
            upgrades=upgrades_in(upgrade),
            upgrade_cost=upgrade_cost,
            progress=progress,
        )
    if json:
        print_json(result.to_dict())
    else:
        say(result.report())
    return 0
