"""A copy of a board that is being tidied: proposals for it, and what each would gain."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import inf
from typing import NamedTuple

from ..costs import lanes_within, penalty, tiers
from ..entry import NOWHERE, Entry, lanes_in
from ..full import full
from ..index.board import Board
from ..limits import Limits
from .catalogue import Catalogue, Pool, Stay, idle_after, idle_lanes, spare_lanes
from .shortfalls import short_stays, shortfalls, suspect_slots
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


class Untidy(NamedTuple):
    """What there is to tidy in one part of a house."""

    board: Board
    catalogue: Catalogue
    pools: Sequence[Pool]
    homes: Mapping[Hashable, int]  # by id, the lane before the call, if that is another or NOWHERE
    held: Collection[Hashable] = ()  # the ids of entries that must stay, though they are not pinned


class Gain(NamedTuple):
    sellable: int  # more stays with a free lane
    sales: float  # more that can be expected
    fall: int  # in penalties
    cost: int  # more in moves, of which a booking's second is free and its return earns one back
    moves: int
    packing: float  # how far bookings go towards the lanes that fill first


class Sketch:
    """Nobody's penalty may rise, so its entries are allowed only in lanes that are as good."""

    def __init__(self, untidy: Untidy, limits: Limits) -> None:
        board, self._catalogue, self._pools, homes, held = untidy
        self._limits = Limits(limits.time)
        self._originals: dict[Entry, Entry] = {}
        for original in board.overlapping(board.frozen_before, inf):
            entry = original.copy()
            entry.pinned = original.pinned or original.id in held
            entry.allowed, entry.penalties = as_good(original, original.lane), ()
            self._originals[entry] = original
        self._homes = {entry: homes.get(entry.id, entry.lane) for entry in self._originals}
        self.board = Board(board.width, self._originals, board.frozen_before, board.groups)
        self._movable = [entry for entry in self._originals if not self.board.is_fixed(entry)]
        self._moved = dict.fromkeys(e for e in self._movable if self._homes[e] != e.lane)
        self._idle = idle_lanes(self.board, self._catalogue)
        self._demand = Demand(self._catalogue, self._pools, self._originals)
        self._linked = self._linked_lanes()
        self._places = _places(board, self._pools)
        slots = range(len(self._idle))
        self._spare = {pool: [self._room(pool, slot) for slot in slots] for pool in self._pools}
        self._stale = {pool: set[int]() for pool in self._pools}  # slots whose stays have changed
        self._unconfirmed = dict.fromkeys(self._pools)  # changed since it was last searched whole
        self._searched: list[Pool] = []  # in the last search of everything

    def lanes(self) -> Moves:
        """The new lanes of the entries of the board that it is a copy of."""
        return {old: new.lane for new, old in self._originals.items() if new.lane != old.lane}

    def proposals_everywhere(self) -> Iterator[Moves]:
        """All proposals in the pools that have changed since this was last asked."""
        self._searched, self._unconfirmed = list(self._unconfirmed), {}
        lanes = sum(pool.own for pool in self._searched)
        yield from self._takebacks(entry for entry in self._movable if lanes >> entry.lane & 1)
        for pool in self._searched:
            yield from self._proposals(pool, self._suspects(pool))
        yield from self._returns()

    def proposals_nearby(self) -> Iterator[Moves]:
        """The proposals for the stays that have changed since this was last asked."""
        for pool, slots in self._stale.items():
            if slots:
                self._stale[pool] = set()
                yield from self._proposals(pool, sorted(slots))
                yield from self._returns(pool.own)

    def sweeps(self) -> Iterator[Moves]:
        """Longer proposals, for the pools in which a search of everything found nothing to do."""
        for pool in self._searched:
            if pool not in self._unconfirmed:
                previous = None
                for first in self._suspects(pool):
                    if self._hidden_from(pool, first):
                        if first - 1 != previous and (moves := self._swept(pool, first)):
                            yield moves
                        previous = first

    def gain(self, moves: Moves) -> Gain:
        changes = idle_after(self.board, self._catalogue, self._idle, moves)
        fall = cost = count = 0
        for entry, lane in moves.items():
            if (original := self._originals[entry]).penalties:
                fall += penalty(original, entry.lane) - penalty(original, lane)
            if (home := self._homes[entry]) != NOWHERE:
                more = (lane != home) - (entry.lane != home)
                cost, count = cost + more * entry.cost, count + more
        return Gain(
            *self._demand.gain(self._idle, changes), fall, cost, count, self._packing(moves)
        )

    def take(self, moves: Moves) -> None:
        touched = sum({1 << lane for entry, to in moves.items() for lane in (entry.lane, to)})
        firsts = self._firsts_over(self._rearrange(moves))
        for entry in moves:
            self._moved[entry] = None
            if (allowed := as_good(self._originals[entry], entry.lane)) != entry.allowed:
                self.board.lift(entry)
                entry.allowed = allowed
                self.board.put(entry, entry.lane)
        for pool in self._pools:
            if pool.own & touched:
                self._stale[pool] |= firsts
            if pool.own & (touched | self._linked if touched & self._linked else touched):
                self._unconfirmed[pool] = None
                for entry in moves if pool.own & self._linked else ():
                    for slot in self._catalogue.slots(entry.start, entry.end):
                        self._spare[pool][slot] = self._room(pool, slot)

    def _packing(self, moves: Moves) -> float:
        """Most systems take the first free lane, so a long gap is safest in a late one."""
        catalogue, places = self._catalogue, self._places
        return sum(
            (places[entry.lane] - places[lane])
            * min(len(catalogue.slots(entry.start, entry.end)), catalogue.longest)
            for entry, lane in moves.items()
        )

    def _proposals(self, pool: Pool, firsts: Iterable[int]) -> Iterator[Moves]:
        board, catalogue = self.board, self._catalogue
        for short in shortfalls(self._idle, self._spare[pool], pool, self._demand, firsts):
            most = int(2 * short.sales / MOVE_WORTH) if short.free else None  # that could pay
            if most is None or most > 1:
                shortest = catalogue.request(short.shortest, pool.own)
                yield from exchanges(board, shortest)
                yield one_more_lane(board, shortest, self._limits, most) or {}
            if most is None and short.longest != short.shortest:
                longest = catalogue.request(short.longest, pool.own)
                yield one_more_lane(board, longest, self._limits, most) or {}

    def _returns(self, lanes: int = -1) -> Iterator[Moves]:
        """Later moves can make an earlier one needless."""
        for entry in self._moved:
            if NOWHERE != (home := self._homes[entry]) != entry.lane and lanes >> home & 1:
                yield exchange(self.board, entry, home, LONGEST_EXCHANGE) or {}

    def _takebacks(self, entries: Iterable[Entry]) -> Iterator[Moves]:
        for entry in entries:
            original = self._originals[entry]
            for amount, lanes in tiers(original.allowed, original.penalties):
                if amount >= penalty(original, entry.lane):
                    break
                lanes &= self.board.all_lanes
                if moves := into_lanes(self.board, entry, lanes, self._limits):
                    yield moves
                    if self.gain(moves).sellable < 0:
                        yield self._mended(moves)

    def _mended(self, opening: Moves) -> Moves:
        """These moves, and then those that uncover most until no fewer stays are sellable."""
        net, sellable = dict(opening), self.gain(opening).sellable
        with self._trial():
            firsts = self._firsts_over(self._rearrange(opening))
            for entry in opening:  # so that no later move undoes them
                self.board.lift(entry)
                self.board.put(Entry(None, entry.start, entry.end, pinned=True), entry.lane)
            while sellable < 0:
                found = (m for pool in self._pools for m in self._proposals(pool, sorted(firsts)))
                gains = [(self.gain(moves).sellable, moves) for moves in found if moves]
                more, best = max(gains, key=lambda each: each[0] / len(each[1]), default=(0, {}))
                if more <= 0:
                    break
                sellable, net = sellable + more, net | best
                firsts |= self._firsts_over(self._rearrange(best))
        return {entry: lane for entry, lane in net.items() if lane != entry.lane}

    def _swept(self, pool: Pool, first: int) -> Moves:
        """Uncover the hidden stays from left to right, until that has paid.

        Each exchange hides only stays that start later, so where lanes are alike it always pays.
        """
        net, sellable, blocked, last = Moves(), 0, 0, first
        with self._trial():
            while first <= last and sellable <= 0 and blocked < _MOST_BLOCKED:
                stay = self._hidden_from(pool, first)
                if stay and (
                    moves := lengthening(self.board, self._catalogue.request(stay, pool.own))
                ):
                    sellable, net = sellable + self.gain(moves).sellable, net | moves
                    last = max([last, *self._rearrange(moves)])
                else:
                    first, blocked = first + 1, blocked + bool(stay)
        return {entry: lane for entry, lane in net.items() if lane != entry.lane}

    @contextmanager
    def _trial(self) -> Iterator[None]:
        idle, self._idle = self._idle, list(self._idle)
        with self.board.trial():
            yield
        self._idle = idle

    def _firsts_over(self, slots: Iterable[int]) -> set[int]:
        """The first slots of the stays that hold any of these."""
        longest = self._catalogue.longest
        return {first for slot in slots for first in range(max(slot - longest + 1, 0), slot + 1)}

    def _rearrange(self, moves: Moves) -> Collection[int]:
        """Gives the slots that have changed."""
        changes = idle_after(self.board, self._catalogue, self._idle, moves)
        for slot, mask in changes.items():
            self._idle[slot] = mask
        self.board.rearrange(moves)
        return changes.keys()

    def _suspects(self, pool: Pool) -> list[int]:
        return suspect_slots(self._idle, self._spare[pool], pool.own, self._catalogue.longest)

    def _hidden_from(self, pool: Pool, first: int) -> Stay | None:
        stays = short_stays(self._idle, self._spare[pool], pool.own, first, self._catalogue.longest)
        return next(((first, last) for last, free in stays if not free), None)

    def _room(self, pool: Pool, slot: int) -> int:
        """What the load leaves of a pool. A full one has room if someone might leave it."""
        catalogue, board = self._catalogue, self.board
        lanes = pool.own & ~catalogue.closed[slot]
        if spare := spare_lanes(board, lanes, catalogue.starts[slot], catalogue.ends[slot]):
            return spare
        if not lanes & self._linked:
            return 0
        return int(not full(board, catalogue.request((slot, slot + 1), lanes)))

    def _linked_lanes(self) -> int:
        """The pools that stand in for another, or between which an entry can move."""
        board, linked = self.board, 0
        for lanes in {pool.usable for pool in self._pools} | {e.allowed for e in self._movable}:
            pools = [pool.own for pool in self._pools if pool.own & lanes & board.all_lanes]
            linked |= sum(pools) if pools[1:] else 0
        return linked


def _places(board: Board, pools: Sequence[Pool]) -> dict[int, float]:
    """From 0 to 1: where each lane comes in its pool, by priority and then by number."""
    places: dict[int, float] = {}
    for own, _ in pools:
        lanes = [lane for rank in board.groups.priorities or [-1] for lane in lanes_in(rank & own)]
        places |= {lane: place / len(lanes) for place, lane in enumerate(lanes)}
    return places


def as_good(entry: Entry, lane: int) -> int:
    """Its allowed lanes that have no more penalty than this one."""
    if not entry.penalties:
        return entry.allowed
    return lanes_within(tiers(entry.allowed, entry.penalties), penalty(entry, lane))
