"""``relane replay``."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from .._base.messages import counted
from .._tables.assignment import read_rules
from .._tables.ledger import Ledger, read_ledger
from .._tables.settings import Settings
from .progress import progress_bar
from .report import lanes_in_pools, preamble, preamble_json
from .shared import BufferOption, FileArgument, JsonOption, LanesOption, command
from .terminal import print_json, say

if TYPE_CHECKING:
    from ..replay import Tally

_HEADINGS = {
    "accepted": "accepted",
    "refused": "refused",
    "undecided": "undecided",
    "lanes_used": "lanes used",
    "moves": "moves",
    "worst_moves": "worst",
    "frozen_moves": "frozen moved",
}
_ONLY_IF_ANY = ("undecided", "frozen_moves")


@command
def replay(
    file: FileArgument,
    settings: Settings,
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
    json: JsonOption = False,
) -> int:
    """Run a log of bookings through each algorithm, and compare what they accept and move."""
    from .. import replay as replays

    names = [replays.algorithm_named(name) for name in algorithm or replays.ALGORITHMS]
    ledger = read_ledger(file, settings, lanes, log=True)
    gap = read_rules(ledger, buffer=buffer).buffer
    logs = [replays.Log(p.bookings, p.lanes, p.booked, p.cancelled) for p in ledger.pools]
    requests = sum(action == "add" for log in logs for action, _, _ in replays.events(log))
    if requests < ledger.count:
        left_out = counted(ledger.count - requests, "cancelled row")
        ledger.warnings.append(f"{left_out} left out: no column says when each was booked")

    results: dict[str, Tally | str] = {}
    for name in dict.fromkeys(names):
        try:
            with progress_bar(requests, name) as progress:
                results[name] = replays.replay(logs, name, buffer=gap, progress=progress)
        except replays.UnsuitedError as error:
            results[name] = str(error)
    if all(isinstance(result, str) for result in results.values()):
        raise ValueError("; ".join(f"{name} {why}" for name, why in results.items()))

    if json:
        blank = dict.fromkeys(asdict(replays.Tally()))
        entries = [
            {"algorithm": name, **blank, "skipped": result}
            if isinstance(result, str)
            else {"algorithm": name, **asdict(result), "skipped": None}
            for name, result in results.items()
        ]
        totals = {"requests": requests, "lanes": _lane_count(ledger)}
        print_json({**preamble_json(ledger), **totals, "algorithms": entries})
    else:
        say([*preamble(ledger), _heading(ledger, requests), "", *_table(results)])
        if remarks := list(_remarks(results, _lane_count(ledger))):
            say(["", *remarks])
    return 0


def _lane_count(ledger: Ledger) -> int | None:
    """None where a pool opens lanes as it needs them."""
    if any(pool.lanes is None for pool in ledger.pools):
        return None
    return sum(len(pool.lanes or ()) for pool in ledger.pools)


def _heading(ledger: Ledger, requests: int) -> str:
    count = _lane_count(ledger)
    lanes = "as many lanes as they need" if count is None else lanes_in_pools(ledger, count)
    order = "in the order booked" if "booked" in ledger.columns else "in the order of the file"
    return f"{counted(requests, 'request')}, {order}, for {lanes}."


def _table(results: "dict[str, Tally | str]") -> Iterator[str]:
    tallies = {name: asdict(r) for name, r in results.items() if not isinstance(r, str)}
    columns = [
        [heading, *(f"{tally[key]:,}" for tally in tallies.values())]
        for key, heading in _HEADINGS.items()
        if key not in _ONLY_IF_ANY or any(tally[key] for tally in tallies.values())
    ]
    columns.append(["seconds", *(f"{tally['seconds']:.3f}" for tally in tallies.values())])
    names = ["algorithm", *tallies]
    for line, name in enumerate(names):
        cells = (column[line].rjust(max(map(len, column))) for column in columns)
        yield "  ".join([name.ljust(max(map(len, names))), *cells])


def _remarks(results: "dict[str, Tally | str]", lanes: int | None) -> Iterator[str]:
    for name, result in results.items():
        if isinstance(result, str):
            yield f"{name} {result}."
        elif lanes is not None and result.lanes_used > lanes:
            yield f"{name} used {counted(result.lanes_used - lanes, 'lane')} more than there are."
