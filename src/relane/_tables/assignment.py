"""Lanes for every pool of a ledger."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .._base.messages import listed
from .._base.times import Duration, Time
from ..batch import Settlement, settle
from ..errors import ClashError, NoRoomError, UndecidedError
from ..model import Booking, LaneName, Move
from . import limits
from .cells import is_blank, quoted
from .ledger import Ledger
from .pools import Pool


@dataclass(frozen=True)
class Rules:
    """Times and durations are of the ledger's kind."""

    now: Time | None = None
    buffer: Duration | None = None
    period: Duration | None = None
    max_moves: int | None = None
    prove: bool = False
    time_limit: float = 10.0


def read_rules(
    ledger: Ledger, now: Any = None, buffer: Any = None, period: Any = None, **others: Any
) -> Rules:
    """The rules, from times and durations as the user gave them."""
    time_style = ledger.time_style
    rules = Rules(
        None if now is None else time_style.moment(now, "--now"),
        None if buffer is None else time_style.duration(buffer, "--buffer") or None,
        None if period is None else time_style.duration(period, "--period"),
        **others,
    )
    if rules.period is not None and not rules.period:
        raise ValueError("--period must be longer than nothing")
    if rules.max_moves is not None and rules.max_moves < 0:
        raise ValueError(f"--max-moves cannot be negative, but is {rules.max_moves}")
    if not rules.time_limit >= 0:
        raise ValueError(f"--time-limit must be a number of seconds, not {rules.time_limit}")
    if period is not None and (now is not None or rules.max_moves is not None):
        raise ValueError("--period cannot be combined with --now or --max-moves")
    return rules


class Moved(NamedTuple):
    step: int  # from 1, over all pools
    move: Move
    booking: Booking
    row: int
    pool: Pool


class Unplaced(NamedTuple):
    error: NoRoomError | UndecidedError
    booking: Booking
    row: int
    pool: Pool
    lanes: int


@dataclass
class Outcome:
    ledger: Ledger
    rules: Rules
    settlements: list[Settlement]  # one for each pool
    fewest_lanes: int | None = None  # a lower bound, where lanes were opened for a period

    def pools(self) -> Iterator[tuple[Pool, Settlement]]:
        return zip(self.ledger.pools, self.settlements, strict=True)

    @property
    def cost(self) -> int:
        return sum(settlement.cost for settlement in self.settlements)

    @property
    def lower_bound(self) -> int:
        return sum(settlement.lower_bound for settlement in self.settlements)

    @property
    def lanes(self) -> int:
        return sum(len(settlement.lanes) for settlement in self.settlements)

    def moves(self) -> list[Moved]:
        """In an order that never double-books."""
        moves: list[Moved] = []
        for pool, settlement in self.pools():
            ids = {move.id for move in settlement.moves}
            positions = {
                b.id: at for at, b in enumerate(pool.bookings if ids else ()) if b.id in ids
            }
            for step, together in enumerate(settlement.steps, moves[-1].step + 1 if moves else 1):
                for move in together:
                    at = positions[move.id]
                    moves.append(Moved(step, move, pool.bookings[at], pool.rows[at], pool))
        return moves

    def unplaced(self, kind: type[Exception]) -> list[Unplaced]:
        """The refused bookings or the undecided ones, in the order of the table."""
        found = (
            Unplaced(error, pool.bookings[at], pool.rows[at], pool, len(settlement.lanes))
            for pool, settlement in self.pools()
            for at, error in settlement.refusals.items()
            if isinstance(error, kind)
        )
        return sorted(found, key=lambda unplaced: unplaced.row)

    def edits(self) -> list[LaneName]:
        """For each row of the table: a lane to write, "" to clear the cell, or None to keep it."""
        ledger, table = self.ledger, self.ledger.table
        edits: list[LaneName] = [None] * len(table)
        for pool, settlement in self.pools():
            if len(pool.rows) == len(table):
                edits = list(settlement.assigned)
            else:
                for row, lane in zip(pool.rows, settlement.assigned, strict=True):
                    edits[row] = lane
            for at in settlement.refusals:
                edits[pool.rows[at]] = ""
        for row in ledger.cancelled:
            edits[row] = ""
        for row, first in ledger.repeats.items():
            edits[row] = edits[first]
        if (column := ledger.columns.get("lane")) is not None:
            for pool, settlement in self.pools():
                for row, booking, lane in zip(
                    pool.rows, pool.bookings, settlement.assigned, strict=True
                ):
                    if (
                        lane == booking.lane
                        and lane is not None
                        and (row, column) not in table.borrowed
                    ):
                        edits[row] = None
            for row, cell in enumerate(table.as_written(column)):
                if edits[row] == cell or (edits[row] == "" and is_blank(cell)):
                    edits[row] = None
        return edits


def assign_ledger(
    ledger: Ledger, rules: Rules, progress: Callable[[int], None] | None = None
) -> Outcome:
    outcome = Outcome(ledger, rules, [])
    reserves = _moves_to_mend(ledger, rules)
    moves_left = None if rules.max_moves is None else rules.max_moves - sum(reserves)
    for pool, reserve in zip(ledger.pools, reserves, strict=True):
        if moves_left is not None:
            moves_left += reserve
        if not pool.bookings:
            settlement = Settlement(pool.lanes or (), [], {}, (), 0, 0, ())
        elif rules.period is not None:
            from .repeating import settle_repeating

            settlement, fewest = settle_repeating(
                ledger, pool, rules.period, rules.buffer, progress
            )
            if pool.lanes is None:
                outcome.fewest_lanes = (outcome.fewest_lanes or 0) + fewest
        else:
            settlement = _settle(ledger, pool, rules, moves_left, progress)
        limits.enforce(len(settlement.lanes), limits.LANES, "lanes in a pool", ledger.table.name)
        outcome.settlements.append(settlement)
        if moves_left is not None:
            moves_left -= len(settlement.moves)
    return outcome


def _moves_to_mend(ledger: Ledger, rules: Rules) -> list[int]:
    """Each pool's share of ``max_moves`` for its rows that have a lane.

    Without it, one pool's new rows could use up the moves that a later pool's clashes need.
    """
    reserves = [0] * len(ledger.pools)
    new = (booking.lane is None for pool in ledger.pools[:-1] for booking in pool.bookings)
    if rules.max_moves and any(new):
        for index, pool in enumerate(ledger.pools):
            kept = [at for at, booking in enumerate(pool.bookings) if booking.lane is not None]
            housed = replace(
                pool,
                bookings=[pool.bookings[at] for at in kept],
                rows=[pool.rows[at] for at in kept],
            )
            # Without a cap or a proof, which would only make it slow.
            mended = _settle(ledger, housed, replace(rules, prove=False), None, None)
            reserves[index] = min(len(mended.moves), rules.max_moves - sum(reserves))
    return reserves


def _settle(
    ledger: Ledger,
    pool: Pool,
    rules: Rules,
    max_moves: int | None,
    progress: Callable[[int], None] | None,
) -> Settlement:
    if "allowed" in ledger.columns:
        for row, b in zip(pool.rows, pool.bookings, strict=True):
            if b.pinned and b.allowed and b.lane not in {None, *b.allowed}:
                message = f"the booking is pinned in {quoted(b.lane)}, which is not listed here"
                raise ledger.table.error(row, ledger.columns["allowed"], message)
    try:
        return settle(
            pool.bookings,
            pool.lanes,
            buffer=rules.buffer,
            now=rules.now,
            max_moves=max_moves,
            prove=rules.prove,
            time_limit=rules.time_limit,
            progress=progress,
        )
    except ClashError as error:
        ids = {booking.id for booking in error.bookings}
        rows = [row for row, b in zip(pool.rows, pool.bookings, strict=True) if b.id in ids]
        place = f"rows {listed(map(ledger.table.number, rows))}"
        raise ClashError(f"{ledger.table.name}, {place}: {error}", error.bookings) from None
