"""What ``relane assign`` did: for the front desk, for programs, and as a table of moves."""

from __future__ import annotations

from itertools import groupby
from operator import attrgetter
from typing import Any

from .._base.messages import counted, listed
from .._tables.assignment import Moved, Outcome, Unplaced
from .._tables.cells import Cell, text_of
from ..errors import NoRoomError, UndecidedError
from ..model import Booking
from .report import describe, identify, lanes_in_pools, preamble, preamble_json


def report_lines(outcome: Outcome) -> list[str]:
    """The summary comes last, where it stays in sight after a long list."""
    ledger, moves = outcome.ledger, outcome.moves()
    refused, undecided = outcome.unplaced(NoRoomError), outcome.unplaced(UndecidedError)
    lines = preamble(ledger)
    for word, bookings in (("refused", refused), ("undecided", undecided)):
        for one in bookings:
            held = one.booking.lane
            note = "" if held is None else f", was in {text_of(held)}"
            details = describe(ledger, one.booking, one.row, one.pool)
            lines.append(f"{one.booking.id} {word}: {why(outcome, one)} ({details}{note})")
    if moves and moves[-1].step > 1:
        lines.append("Make the moves in this order:")
    for _, group in groupby(moves, attrgetter("step")):
        together = [_move_line(outcome, moved) for moved in group]
        lines += ["together:", *(f"  {line}" for line in together)] if together[1:] else together
    tally = [
        f"Placed {ledger.count - len(refused) - len(undecided):,} of "
        f"{counted(ledger.count, 'booking')} in {lanes_in_pools(ledger, outcome.lanes)}"
        f"{_about_lanes(outcome)} with {_about_moves(outcome, len(moves))}."
    ]
    others = {
        "refused": len(refused),
        "undecided": len(undecided),
        "cancelled": len(ledger.cancelled),
    }
    if counts := [f"{count:,} {word}" for word, count in others.items() if count]:
        tally.append(f"{', '.join(counts)}.")
    return [*lines, " ".join(tally)]


def why(outcome: Outcome, unplaced: Unplaced) -> str:
    """Why a booking has no lane, in the table's own words and times."""
    error, noun, rules = unplaced.error, outcome.ledger.noun, outcome.rules
    if isinstance(error, UndecidedError):
        if rules.period:
            return f"it may yet fit: {error}"
        return (
            f"it may yet fit, but the search ran out of its --time-limit of {rules.time_limit:g} s"
        )
    if error.reason == "full":
        lanes = {1: f"the only {noun} is", 2: f"both {counted(2, noun)[2:]} are"}.get(
            unplaced.lanes, f"all {counted(unplaced.lanes, noun)} are"
        )
        padding = ", counting the buffer" if rules.buffer else ""
        return f"{lanes} taken {outcome.ledger.time_style.when(error.at)}{padding}"
    if error.reason == "max_moves":
        return f"it would take more moves than --max-moves {rules.max_moves} leaves"
    if rules.period:
        return str(error)
    own = unplaced.booking
    others = sorted(_restriction(outcome, other) for other in error.blockers if other.id != own.id)
    limit = _limit(outcome, own)
    cause = f"no {noun} can be cleared" + (f" because of {listed(others, 12)}" if others else "")
    return f"it is {limit}, and {cause}" if limit else cause


def _restriction(outcome: Outcome, booking: Booking) -> str:
    limit = _limit(outcome, booking)
    return f"{booking.id} ({limit})" if limit else str(booking.id)


def _limit(outcome: Outcome, booking: Booking) -> str | None:
    now = outcome.rules.now
    if booking.lane is not None and booking.pinned:
        return f"pinned in {text_of(booking.lane)}"
    if booking.lane is not None and now is not None and booking.start < now:
        return f"frozen in {text_of(booking.lane)}"
    if booking.allowed:
        return f"allowed only in {listed(sorted(map(text_of, booking.allowed)), joint='or')}"
    return None


def _move_line(outcome: Outcome, moved: Moved) -> str:
    id, source, target = map(text_of, moved.move)
    details = describe(outcome.ledger, moved.booking, moved.row, moved.pool)
    return f"move {id} from {source} to {target} ({details})"


def _about_lanes(outcome: Outcome) -> str:
    fewest = outcome.fewest_lanes
    if fewest is None or any(pool.lanes for pool in outcome.ledger.pools):
        return ""
    return " (proved fewest)" if fewest == outcome.lanes else f" (at least {fewest:,} are needed)"


def _about_moves(outcome: Outcome, count: int) -> str:
    if not count:
        return "no moves"
    cost, bound = outcome.cost, outcome.lower_bound
    moves, best = counted(count, "move"), "fewest"
    if cost != count:
        moves, best = f"{moves} costing {cost:,}", "cheapest"
    if cost == bound:
        return f"{moves}, proved {best}"
    advice = "" if outcome.rules.prove or outcome.rules.period else "; --prove searches further"
    return f"{moves}, not proved {best} (the lower bound is {bound:,}{advice})"


def report_json(outcome: Outcome) -> dict[str, Any]:
    ledger = outcome.ledger
    refused, undecided = outcome.unplaced(NoRoomError), outcome.unplaced(UndecidedError)
    return {
        **preamble_json(ledger),
        "placed": ledger.count - len(refused) - len(undecided),
        "lanes": outcome.lanes,
        "moves": [
            {
                **identify(ledger, moved.booking, moved.row, moved.pool),
                "source": text_of(moved.move.source),
                "target": text_of(moved.move.target),
                "step": moved.step,
            }
            for moved in outcome.moves()
        ],
        "cost": outcome.cost,
        "lower_bound": outcome.lower_bound,
        "minimal": outcome.cost == outcome.lower_bound,
        "refused": [_unplaced_json(outcome, one) for one in refused],
        "undecided": [_unplaced_json(outcome, one) for one in undecided],
    }


def _unplaced_json(outcome: Outcome, one: Unplaced) -> dict[str, Any]:
    ledger, error = outcome.ledger, one.error
    entry = {**identify(ledger, one.booking, one.row, one.pool), "message": why(outcome, one)}
    if isinstance(error, NoRoomError):
        entry["reason"] = error.reason
        entry["at"] = None if error.at is None else ledger.time_style.iso(error.at)
        entry["blockers"] = [blocker.id for blocker in error.blockers]
    return entry


def moves_table(outcome: Outcome) -> list[list[Cell]]:
    ledger = outcome.ledger
    rows: list[list[Cell]] = [["id", "source", "target", "step", "start", "end", "pool", "row"]]
    for step, move, booking, row, pool in outcome.moves():
        times = map(ledger.time_style.iso, (booking.start, booking.end))
        name = "" if pool.name is None else pool.name
        rows.append([*move, step, *times, name, ledger.table.number(row)])
    return rows
