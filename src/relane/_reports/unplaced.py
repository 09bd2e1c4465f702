"""The bookings that got no lane: one by one where they are few, and else by cause."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from .._base.messages import counted, listed, setting
from .._house.refusals import Cause
from .._tables.cells import Cell, text_of
from .._tables.ledger import Ledger
from .common import describe

MOST_LISTED = 20  # lines that a person still reads one by one


def unplaced_lines(ledger: Ledger, causes: Mapping[int, Cause]) -> list[str]:
    """The refused come before the undecided."""
    positions = sorted(causes, key=lambda position: (not causes[position].reason, position))
    return [_line(ledger, position, causes[position]) for position in positions]


def _line(ledger: Ledger, position: int, cause: Cause) -> str:
    booking = ledger.bookings[position]
    was = "" if booking.lane is None else f", was in {text_of(booking.lane)}"
    doubt = "" if cause.reason else "it may yet fit, but "
    details = f" ({describe(ledger, position)}{was})"
    return f"{booking.id} {_verdict(cause)}: {doubt}" + cause.text + details


def lines_by_cause(ledger: Ledger, causes: Mapping[int, Cause]) -> list[str]:
    groups: dict[tuple[str, object, str], list[int]] = {}
    for position, cause in sorted(causes.items()):
        pool = ledger.bookings[position].pool
        groups.setdefault((_verdict(cause), pool, _in_general(ledger, cause)), []).append(position)
    largest = sorted(groups.items(), key=lambda group: -len(group[1]))
    lines = []
    for (verdict, pool, why), positions in largest[:MOST_LISTED]:
        of_pool = "" if pool is None else f" in pool {text_of(pool)}"
        head = f"{len(positions):,} {verdict}{of_pool}: "
        lines.append(head + why + _particulars(ledger, causes, positions))
    if rest := sum(len(positions) for _, positions in largest[MOST_LISTED:]):
        lines.append(f"{rest:,} more, for {counted(len(largest) - MOST_LISTED, 'other cause')}")
    if displaced := sum(ledger.bookings[position].lane is not None for position in causes):
        lines.append(f"{displaced:,} of them had a {ledger.noun}, and must leave it.")
    return [*lines, "To list them all, give " + setting("refused", "refused.csv") + "."]


def _verdict(cause: Cause) -> str:
    return "refused" if cause.reason else "undecided"


def _in_general(ledger: Ledger, cause: Cause) -> str:
    """The cause without the time and the other bookings, which differ from row to row."""
    if cause.reason == "full":
        return cause.text.replace(f" {ledger.time_style.when(cause.at)}", "")
    if cause.blockers or cause.at is not None:
        return f"each {ledger.noun} that suits is closed, or held by a booking that cannot leave it"
    return cause.text


def _particulars(ledger: Ledger, causes: Mapping[int, Cause], positions: list[int]) -> str:
    times = Counter(causes[at].at for at in positions if causes[at].at is not None)
    worst = [f"{ledger.time_style.when(at)} ({count:,})" for at, count in times.most_common(3)]
    when = f", {'most often ' * (len(times) > 3)}{listed(worst)}" if worst else ""
    return f"{when}: {listed((ledger.bookings[at].id for at in positions), 4)}"


def unplaced_table(ledger: Ledger, causes: Mapping[int, Cause]) -> list[list[Cell]]:
    iso = ledger.time_style.iso
    rows: list[list[Cell]] = [
        ["id", "name", "start", "end", "pool", "was_in", "row", "reason", "message"]
    ]
    for position, cause in sorted(causes.items()):
        booking = ledger.bookings[position]
        end = None if booking.end is None else iso(booking.end)
        cells = [booking.id, ledger.guest(position), iso(booking.start), end, booking.pool]
        cells += [booking.lane, ledger.number(position), cause.reason or "undecided", cause.text]
        rows.append(["" if cell is None else cell for cell in cells])
    return rows
