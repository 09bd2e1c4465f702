"""``relane check``."""

from typing import Any

from .. import check, read
from .shared import (
    BufferOption,
    FileArgument,
    JsonOption,
    LanesOption,
    LongestOption,
    NowOption,
    PeriodOption,
    StepOption,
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
    buffer: BufferOption = None,
    upgrade: UpgradeOption = None,
    period: PeriodOption = None,
    now: NowOption = None,
    longest: LongestOption = None,
    step: StepOption = None,
    json: JsonOption = False,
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
        upgrades=upgrades_in(upgrade),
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
