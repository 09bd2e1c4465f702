"""Rung 4: iterative deepening for the cheapest repair.

Put a pending entry in a lane and lift what it hits into the pending set; each entry moves at most
once. The board is only read. All limits are in work done, so no machine gets another answer.
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf

from ..costs import costed, first_tier, rises
from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..load import hull
from ..outcome import Repair
from ..placement import drawback
from ..reach import within_reach
from .bracket import Bracket
from .instants import Instants

_DEEPEST = 150  # placements, each a level of recursion
_MOST_TIES = 6
_TIE_WORK = 60


class _StopError(Exception):
    pass


class _Item:
    """An entry that the search has met, and what it has learnt of it."""

    __slots__ = ("bit", "counts", "covers", "crowded", "entry", "hits", "home", "rises", "weight")

    def __init__(self, entry: Entry, bit: int, weight: int, covers: tuple[int, int]) -> None:
        self.entry = entry
        self.bit = bit  # its own, in a set of items
        self.weight = weight
        self.rises = rises(entry) if entry.penalties else ()
        self.covers = covers  # a range of the instants
        self.counts = not entry.stands_in  # towards max_moves
        self.home = NOWHERE  # the lane that it pays to leave, if it was pending from the start
        self.crowded: tuple[int, ...] = ()  # the lanes where it hits more than 0, 1 and 2 entries
        self.hits: dict[int, list[_Item]] = {}  # by lane


class Search:
    def __init__(self, board: Board, bracket: Bracket) -> None:
        self._house = board
        self._most_rise = self._affordable(bracket, bracket.floor)
        self._board = board = within_reach(board, bracket.pending, self._most_rise)
        self._bracket = bracket
        self._span = self._sampled = hull(bracket.pending)
        self._instants = Instants(board, bracket.pending, *self._span, self._most_rise)
        self._items: dict[Entry, _Item] = {}
        self._fixed = 0  # the set of items that cannot be lifted
        self._roots = tuple(map(self._item, bracket.pending))
        for root in self._roots:
            root.home, root.counts = root.entry.lane, bracket.limits.own_move_counts
        self._most_moves = inf if bracket.limits.max_moves is None else bracket.limits.max_moves
        self._placed: list[tuple[Entry, int]] = []
        self._work_left = 0
        self._limit = self._next_limit = self._ceiling = 0.0
        self._ties: list[Repair] = []

    def run(self, work: int) -> None:
        """Raise the floor until it meets a plan, or until the work is spent."""
        bracket, unit = self._bracket, self._bracket.least_lift
        self._work_left, self._ceiling, self._ties = work, bracket.ceiling, []
        stride, last_pass = 0, inf
        try:
            while not bracket.settled and not bracket.limits.past_deadline():
                began = self._work_left
                depth = bracket.floor - bracket.forced_rise
                self._limit, self._next_limit, self._placed = bracket.floor + stride, inf, []
                if bracket.rises and self._house.groups.pools:
                    self._extend_reach()
                if depth > unit and self._span != self._sampled:
                    self._sample()
                prepaid = bracket.forced_rise
                self._visit(self._roots, self._instants.idle, 0, 0, prepaid, prepaid, 0)
                bracket.floor = self._next_limit
                # Where a deeper pass costs little more than the last, take longer strides.
                depth = bracket.floor - bracket.forced_rise
                slow = depth > 6 * unit and began - self._work_left < 2 * last_pass
                stride = 2 * stride + unit if slow else stride // 2
                last_pass = began - self._work_left
        except _StopError:
            pass
        if len(self._ties) > 1:
            bracket.best = min(self._ties, key=lambda plan: drawback(self._board, plan.lanes))

    @staticmethod
    def _affordable(bracket: Bracket, limit: float) -> int:
        """The largest single rise that a plan of this weight could hold."""
        count = bisect_right(bracket.rises, limit // bracket.scale)
        return bracket.rises[count - 1] if count else 0

    def _extend_reach(self) -> None:
        """Take in the pools that a higher limit opens, and note the limit that opens more."""
        bracket = self._bracket
        most = self._affordable(bracket, self._limit)
        if most > self._most_rise:
            self._most_rise = most
            self._board = within_reach(self._house, bracket.pending, most)
            self._sample()
        if dearer := bracket.rises[bisect_right(bracket.rises, self._most_rise) :]:
            self._next_limit = dearer[0] * bracket.scale

    def _found(self, plan: Repair) -> None:
        """Once a plan is proved cheapest, look briefly for others that leave better gaps."""
        bracket = self._bracket
        bracket.offer(plan)
        self._ceiling = bracket.ceiling
        if bracket.settled:
            if not self._ties:
                self._work_left = _TIE_WORK
            self._ties.append(plan)
            self._ceiling += 1
            if len(self._ties) == _MOST_TIES or not bracket.weighs_cost:
                raise _StopError

    def _visit(
        self,
        pending: tuple[_Item, ...],
        idle: list[int],
        lifted: int,
        touched: int,
        spent: float,
        prepaid: int,
        moves: int,
    ) -> None:
        """``lifted`` is a set of items, and ``touched`` the lanes that have received one."""
        placed = self._placed
        if not pending:
            self._found(costed(dict(placed)))
            return
        item, choices = self._branch(pending, idle, touched, spent, prepaid, moves)
        if not choices:
            return
        rest = tuple([other for other in pending if other is not item])
        easy = touched | ~item.crowded[0]
        hard = item.crowded[1] & ~touched if len(item.crowded) > 1 else 0
        groups = [choices & easy, choices & ~easy & ~hard, choices & hard]
        if priorities := self._board.groups.priorities:
            groups = [
                group & lanes for lanes in (*priorities, ~sum(priorities)) for group in groups
            ]
        for group in groups:
            while group:
                bit = group & -group
                group ^= bit
                lane = bit.bit_length() - 1
                hits = item.hits.get(lane)
                if hits is None:
                    hits = self._hits(item, lane)
                if bit & touched:
                    hits = [hit for hit in hits if not hit.bit & lifted]
                weight, count, now_lifted, edges = spent, moves, lifted, [*item.covers]
                if NOWHERE != item.home != lane:
                    weight, count = weight + item.weight, count + item.counts
                unspent = prepaid
                if item.rises:
                    unspent -= first_tier(item.rises, bit)[0] * self._bracket.scale
                    if unspent < 0:
                        weight, unspent = weight - unspent, 0
                for hit in hits:
                    weight, count = weight + hit.weight, count + hit.counts
                    now_lifted |= hit.bit
                    edges += hit.covers
                if now_lifted & self._fixed or weight >= self._ceiling or count > self._most_moves:
                    continue
                if weight > self._limit:
                    self._next_limit = min(self._next_limit, weight)
                    continue
                after = idle[:]
                edges.sort()
                for edge in range(0, len(edges), 2):
                    for at in range(edges[edge], edges[edge + 1]):
                        after[at] ^= bit
                placed.append((item.entry, lane))
                self._visit(
                    (*rest, *hits), after, now_lifted, touched | bit, weight, unspent, count
                )
                placed.pop()

    def _branch(
        self,
        pending: tuple[_Item, ...],
        idle: list[int],
        touched: int,
        spent: float,
        prepaid: int,
        moves: int,
    ) -> tuple[_Item, int]:
        """The pending item with the fewest lanes worth trying, and those lanes."""
        bracket, placed = self._bracket, self._placed
        item = pending[0]
        first, last = item.covers
        for other in pending[1:]:
            first, last = min(first, other.covers[0]), max(last, other.covers[1])
        self._work_left -= 1 + (last - first >> 5)
        if self._work_left < 0 or len(placed) >= _DEEPEST:
            raise _StopError

        # How many more lifts are affordable, and the limit at which one more would be.
        left = int(min(self._limit, self._ceiling - 1) - spent)
        lifts = left // bracket.least_lift
        beyond = spent + (lifts + 1) * bracket.least_lift
        if self._most_moves - moves <= lifts and bracket.weighs_cost:
            lifts, beyond = int(self._most_moves - moves), inf
        receiving, placements = self._instants.placements(idle, first, last)
        leeway = lifts + len(pending) - placements

        choices, possible = 0, -1
        if leeway >= 0 and lifts >= 0:
            self._work_left -= len(pending) * (8 + len(placed)) >> 3
            fewest = inf
            for candidate in pending:
                entry, crowded = candidate.entry, candidate.crowded
                if len(crowded) < (3 if lifts else 1):
                    crowded = self._survey(candidate, lifts)
                start, end, lanes = entry.start, entry.end, entry.allowed & self._board.all_lanes
                for rise, tier in candidate.rises:
                    if (short := rise * bracket.scale - prepaid) > left and lanes & tier:
                        lanes &= ~tier
                        self._next_limit = min(self._next_limit, spent + short)
                for other_entry, lane in placed:
                    if other_entry.start < end and start < other_entry.end:
                        lanes &= ~(1 << lane)
                worth = lanes if leeway else lanes & receiving
                if lifts < 3:
                    worth &= touched | ~crowded[lifts]
                if worth.bit_count() < fewest:
                    fewest, item, choices, possible = worth.bit_count(), candidate, worth, lanes
                    if not worth:
                        break
        if choices != possible and beyond < self._next_limit:
            self._next_limit = beyond
        return item, choices

    def _sample(self) -> None:
        """Extend the instants to all that the search has had pending."""
        self._sampled = self._span
        self._instants = instants = Instants(
            self._board, self._bracket.pending, *self._span, self._most_rise
        )
        for item in self._items.values():
            item.covers = instants.covered(item.entry)
        self._work_left -= instants.work + len(self._items) // 8

    def _item(self, entry: Entry) -> _Item:
        item = self._items.get(entry)
        if item is None:
            bit, weight = 1 << len(self._items), self._bracket.move_weight(entry)
            item = self._items[entry] = _Item(entry, bit, weight, self._instants.covered(entry))
            if self._board.is_fixed(entry):
                self._fixed |= bit
        return item

    def _hits(self, item: _Item, lane: int) -> list[_Item]:
        entries = self._board.tracks[lane].overlapping(item.entry.start, item.entry.end)
        self._work_left -= len(entries)
        hits = item.hits[lane] = [self._item(entry) for entry in entries]
        return hits

    def _survey(self, item: _Item, lifts: int) -> tuple[int, ...]:
        """Count the item's hits in all lanes at once. With no lifts left, it needs a free lane."""
        start, end, occupancy = item.entry.start, item.entry.end, self._board.occupancy
        if not lifts:
            self._work_left -= 1 + (self._board.all_lanes.bit_count() >> 6)
            item.crowded = (occupancy.busy(start, end),)
            return item.crowded
        _, busy, opens = occupancy.stretches(start, end)
        one, two, three = busy[0], 0, 0
        for lanes in opens[1:]:
            if lanes:
                three |= two & lanes
                two |= one & lanes
                one |= lanes
        self._work_left -= 1 + (len(opens) >> 4)
        self._span = min(self._span[0], start), max(self._span[1], end)
        item.crowded = one, two, three
        return item.crowded
