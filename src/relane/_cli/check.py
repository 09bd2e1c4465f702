"""``relane check``."""

from typing import Any

from .. import check, read
from . import shared
from .terminal import print_json, say


@shared.command
def run(
    file: shared.FileArgument,
    settings: dict[str, Any],
    lanes: shared.LanesOption = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    period: shared.PeriodOption = None,
    now: shared.NowOption = None,
    longest: shared.LongestOption = None,
    step: shared.StepOption = None,
    json: shared.JsonOption = False,
) -> int:
    """Report clashes, the peak load, the lanes needed and hidden stays. Changes nothing."""
    repeating = period is not None
    reading = read(
        file,
        lanes,
        exact=repeating or buffer is not None or step is not None,
        repeating=repeating,
        **settings,
    )
    found = check(
        reading,
        buffer=buffer,
        upgrades=shared.upgrades_in(upgrade),
        period=period,
        now=now,
        longest=longest,
        step=step,
    )
    if json:
        print_json(found.to_dict())
    else:
        say(found.report())
    return int(not found.ok)
