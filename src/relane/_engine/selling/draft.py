"""A copy of a board that is being tidied: what could be done to it, and what each step gains."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from ..costs import lanes_within, penalty, tiers
from ..entry import NOWHERE, Entry
from ..full import full
from ..index.board import Board
from ..limits import Limits
from .grid import Grid, Pool, Stay, idle_after, idle_lanes, spare_lanes
from .shortfalls import short_stays, shortfalls, suspect_cells
from .ways import (
    LONGEST_EXCHANGE,
    Moves,
    exchange,
    exchanges,
    into_lanes,
    lengthening,
    one_more_lane,
)
from .worth import MOVE_WORTH, Demand

_MOST_BLOCKED = 3  # stays that a sweep may fail to uncover before it gives up
_FILTER = 0.8
_MOST = 1


class Untidy(NamedTuple):
    """What there is to tidy in one part of a house."""

    board: Board
    grid: Grid
    pools: Sequence[Pool]
    homes: Mapping[Hashable, int]  # by id, the lane before the call, if that is another or NOWHERE
    held: Collection[Hashable] = ()  # the ids of entries that must stay, though they are not pinned


class Gain(NamedTuple):
    sellable: int  # more stays with a free lane
    sales: float  # more that can be expected
    fall: int  # in penalties
    cost: int  # more in moves, of which a booking's second is free and its return earns one back
    moves: int


class Draft:
    """Nobody's penalty may rise, so its entries are allowed only in lanes that are as good."""

    def __init__(self, untidy: Untidy, limits: Limits) -> None:
        board, self._grid, self._pools, homes, held = untidy
        self._limits = Limits(limits.time)
        self._originals: dict[Entry, Entry] = {}
        for original in board.overlapping(board.frozen_before, inf):
            entry = original.copy()
            entry.pinned = original.pinned or original.id in held
            entry.allowed, entry.penalties = _as_good(original, original.lane), ()
            self._originals[entry] = original
        self._homes = {entry: homes.get(entry.id, entry.lane) for entry in self._originals}
        self.board = Board(board.width, self._originals, board.frozen_before, board.groups)
        self._movable = [entry for entry in self._originals if not self.board.is_fixed(entry)]
        self._moved = dict.fromkeys(e for e in self._movable if self._homes[e] != e.lane)
        self._idle = idle_lanes(self.board, self._grid)
        self._demand = Demand(self._grid, self._pools, self._originals)
        self._linked = self._linked_lanes()
        cells = range(len(self._idle))
        self._spare = {pool: [self._room(pool, cell) for cell in cells] for pool in self._pools}
        self._stale = {pool: set[int]() for pool in self._pools}  # cells whose stays have changed
        self._unconfirmed = dict.fromkeys(self._pools)  # changed since it was last searched whole
        self._searched: list[Pool] = []

    def lanes(self) -> Moves:
        """The new lanes of the entries of the board that it is a copy of."""
        return {old: new.lane for new, old in self._originals.items() if new.lane != old.lane}

    def steps_everywhere(self) -> Iterator[Moves]:
        """All steps in the pools that have changed since this was last asked."""
        self._searched, self._unconfirmed = list(self._unconfirmed), {}
        lanes = sum(pool.own for pool in self._searched)
        yield from self._takebacks(entry for entry in self._movable if lanes >> entry.lane & 1)
        for pool in self._searched:
            yield from self._steps(pool, self._suspects(pool))
        yield from self._returns()

    def steps_nearby(self) -> Iterator[Moves]:
        """The steps for the stays that have changed since this was last asked."""
        for pool, cells in self._stale.items():
            if cells:
                self._stale[pool] = set()
                yield from self._steps(pool, sorted(cells))
                yield from self._returns(pool.own)

    def sweeps(self) -> Iterator[Moves]:
        """Longer steps, for the pools in which ``steps_everywhere`` has found nothing to do."""
        for pool in self._searched:
            if pool not in self._unconfirmed:
                previous = None
                for first in self._suspects(pool):
                    if self._hidden_from(pool, first):
                        if first - 1 != previous and (moves := self._swept({}, pool, first)):
                            yield moves
                        previous = first

    def gain(self, moves: Moves) -> Gain:
        changes = idle_after(self.board, self._grid, self._idle, moves)
        fall = cost = count = 0
        for entry, lane in moves.items():
            if (original := self._originals[entry]).penalties:
                fall += penalty(original, entry.lane) - penalty(original, lane)
            if (home := self._homes[entry]) != NOWHERE:
                more = (lane != home) - (entry.lane != home)
                cost, count = cost + more * entry.cost, count + more
        return Gain(*self._demand.gain(self._idle, changes), fall, cost, count)

    def take(self, moves: Moves) -> None:
        touched = sum({1 << lane for entry, to in moves.items() for lane in (entry.lane, to)})
        changed = self._rearrange(moves)
        for entry in moves:
            self._moved[entry] = None
            if (allowed := _as_good(self._originals[entry], entry.lane)) != entry.allowed:
                self.board.lift(entry)
                entry.allowed = allowed
                self.board.put(entry, entry.lane)
        longest = self._grid.longest
        firsts = {first for cell in changed for first in range(cell - longest + 1, cell + 1)}
        for pool in self._pools:
            if pool.own & touched:
                self._stale[pool].update(first for first in firsts if first >= 0)
            if pool.own & (touched | self._linked if touched & self._linked else touched):
                self._unconfirmed[pool] = None
                for entry in moves if pool.own & self._linked else ():
                    for cell in self._grid.cells(entry.start, entry.end):
                        self._spare[pool][cell] = self._room(pool, cell)

    def _steps(self, pool: Pool, firsts: Iterable[int]) -> Iterator[Moves]:
        board, grid = self.board, self._grid
        for short in shortfalls(self._idle, self._spare[pool], pool, self._demand, firsts):
            if short.free and short.sales < MOVE_WORTH * _FILTER:
                continue
            most = int(_MOST * short.sales / MOVE_WORTH) if short.free else None
            yield from exchanges(board, grid.request(short.shortest, pool.own))
            if most is not None and most < 2:
                continue
            for stay in dict.fromkeys([short.shortest, short.longest][: 1 if short.free else 2]):
                if moves := one_more_lane(board, grid.request(stay, pool.own), self._limits, most):
                    yield moves

    def _returns(self, lanes: int = -1) -> Iterator[Moves]:
        """Later steps can make an earlier move needless."""
        for entry in self._moved:
            if NOWHERE != (home := self._homes[entry]) != entry.lane and lanes >> home & 1:
                yield exchange(self.board, entry, home, LONGEST_EXCHANGE) or {}

    def _takebacks(self, entries: Iterable[Entry]) -> Iterator[Moves]:
        for entry in entries:
            original = self._originals[entry]
            for amount, lanes in tiers(original.allowed, original.penalties):
                if amount >= penalty(original, entry.lane):
                    break
                if moves := into_lanes(
                    self.board, entry, lanes & self.board.all_lanes, self._limits
                ):
                    yield moves
                    if self.gain(moves).sellable < 0:
                        pool = next(p for p in self._pools if p.own >> moves[entry] & 1)
                        first = self._grid.cells(min(e.start for e in moves), inf).start
                        yield self._swept(moves, pool, max(first - self._grid.longest + 1, 0))

    def _swept(self, opening: Moves, pool: Pool, first: int) -> Moves:
        """These moves, and then the hidden stays uncovered from left to right until that pays.

        Each exchange hides only stays that start later, so where lanes are alike it always pays.
        """
        board, idle = self.board, self._idle
        before = {entry: entry.lane for entry in opening}
        self._idle = list(idle)
        with board.trial():
            sellable, blocked = self.gain(opening).sellable, 0
            reach = max([first, *self._rearrange(opening)])
            while first <= reach and sellable < (not opening) and blocked < _MOST_BLOCKED:
                stay = self._hidden_from(pool, first)
                moves = stay and lengthening(board, self._grid.request(stay, pool.own))
                if not moves or not opening.keys().isdisjoint(moves):
                    first, blocked = first + 1, blocked + bool(stay and not opening)
                    continue
                before = {entry: entry.lane for entry in moves} | before
                sellable += self.gain(moves).sellable
                reach = max([reach, *self._rearrange(moves)])
            net = {entry: entry.lane for entry, lane in before.items() if entry.lane != lane}
        self._idle = idle
        return net

    def _rearrange(self, moves: Moves) -> Collection[int]:
        """Gives the cells that have changed."""
        changes = idle_after(self.board, self._grid, self._idle, moves)
        for cell, mask in changes.items():
            self._idle[cell] = mask
        self.board.rearrange(moves)
        return changes.keys()

    def _suspects(self, pool: Pool) -> list[int]:
        return suspect_cells(self._idle, self._spare[pool], pool.own, self._grid.longest)

    def _hidden_from(self, pool: Pool, first: int) -> Stay | None:
        stays = short_stays(self._idle, self._spare[pool], pool.own, first, self._grid.longest)
        return next(((first, last) for last, free in stays if not free), None)

    def _room(self, pool: Pool, cell: int) -> int:
        """What the load leaves of a pool. A full one has room if someone might leave it."""
        grid, board = self._grid, self.board
        lanes = pool.own & ~grid.closed[cell]
        if spare := spare_lanes(board, lanes, grid.starts[cell], grid.ends[cell]):
            return spare
        return bool(lanes & self._linked) and not full(board, grid.request((cell, cell + 1), lanes))

    def _linked_lanes(self) -> int:
        """The pools that stand in for another, or between which an entry can move."""
        board, linked = self.board, 0
        for lanes in {pool.usable for pool in self._pools} | {e.allowed for e in self._movable}:
            pools = [pool.own for pool in self._pools if pool.own & lanes & board.all_lanes]
            linked |= sum(pools) if pools[1:] else 0
        return linked


def _as_good(entry: Entry, lane: int) -> int:
    """Its allowed lanes that have no more penalty than this one."""
    if not entry.penalties:
        return entry.allowed
    return lanes_within(tiers(entry.allowed, entry.penalties), penalty(entry, lane))
