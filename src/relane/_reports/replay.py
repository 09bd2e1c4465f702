"""What each algorithm made of a log, in words and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from .._base.messages import counted
from .._base.times import DATES, NUMBERS
from .._replay import TIDIED, UNTIDIED, Tally
from .._tables.ledger import Ledger
from .common import lanes_in_pools, preamble, preamble_json, time_amount

_HEADINGS = {
    "accepted": "accepted",
    "refused": "refused",
    "undecided": "undecided",
    "lanes_used": "lanes used",
    "moves": "moves",
    "worst_moves": "worst",
    "frozen_moves": "frozen moved",
    "upgraded": "upgraded",
}
_ONLY_IF_ANY = ("undecided", "frozen_moves", "upgraded")


def replay_lines(ledger: Ledger, requests: int, results: dict[str, Tally | str]) -> list[str]:
    """A result that is text says why the algorithm cannot take the log."""
    lines = [*preamble(ledger), _heading(ledger, requests), "", *_table(results)]
    remarks = [*_remarks(results, _lane_count(ledger)), *_earnings(ledger, results)]
    return [*lines, "", *remarks] if remarks else lines


def replay_json(ledger: Ledger, requests: int, results: dict[str, Tally | str]) -> dict[str, Any]:
    blank = dict.fromkeys(asdict(Tally()))
    entries = [
        {"algorithm": name, **blank, "skipped": result}
        if isinstance(result, str)
        else {
            "algorithm": name,
            **asdict(result),
            "sold": time_amount(ledger, result.sold),
            "skipped": None,
        }
        for name, result in results.items()
    ]
    totals = {"requests": requests, "lanes": _lane_count(ledger)}
    return {**preamble_json(ledger), **totals, "algorithms": entries}


def _earnings(ledger: Ledger, results: dict[str, Tally | str]) -> Iterator[str]:
    plain, tidied, style = results.get(UNTIDIED), results.get(TIDIED), ledger.time_style
    if isinstance(plain, Tally) and isinstance(tidied, Tally):
        bookings, sold = (
            tidied.accepted - plain.accepted,
            time_amount(ledger, tidied.sold - plain.sold),
        )
        if style.clock is DATES:
            time = "nights sold"
        elif style.clock is NUMBERS and not style.clock_times:
            time = "time sold"
        else:
            time, sold = "hours sold", round(sold / 3600, 1)
        yield (
            f"Against first fit with no moves, tidying makes {counted(tidied.moves, 'move')}. "
            f"Bookings: {bookings:+,}; {time}: {sold:+,}."
        )


def _lane_count(ledger: Ledger) -> int | None:
    """None where a pool opens lanes as it needs them."""
    return None if ledger.stock.opening else len(ledger.stock.lanes)


def _heading(ledger: Ledger, requests: int) -> str:
    count = _lane_count(ledger)
    lanes = "as many lanes as they need" if count is None else lanes_in_pools(ledger, count)
    order = "in the order booked" if "booked" in ledger.columns else "in the order of the file"
    return f"{counted(requests, 'request')}, {order}, for {lanes}."


def _table(results: dict[str, Tally | str]) -> Iterator[str]:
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


def _remarks(results: dict[str, Tally | str], lanes: int | None) -> Iterator[str]:
    for name, result in results.items():
        if isinstance(result, str):
            yield f"{name} {result}."
        elif lanes is not None and result.lanes_used > lanes:
            yield f"{name} used {counted(result.lanes_used - lanes, 'lane')} more than there are."
