"""Iterative deepening for the cheapest repair.

Put a pending entry in a lane, and lift what it hits into the pending set. Each entry moves at most
once, and a plan is complete when nothing is pending. One pass tries every way within a limit on the
cost; if it finds none, the floor rises to the least cost that it passed over. For example::

    time     0 1 2 3 4 5 6 7 8 9
    lane 0     aaaaaa      bbbb
    lane 1   cccc      dddddd
    request      rrrrrrrrrr

With a limit of 1, r lifts a or d, and neither has a free lane. With a limit of 2, r lifts a from
lane 0, a lifts c from lane 1, and c fits in lane 0 now that a has gone.

>>> from relane._engine.limits import Limits
>>> placed = [Entry("a", 1, 4, 0), Entry("b", 7, 9, 0), Entry("c", 0, 2, 1), Entry("d", 5, 8, 1)]
>>> board = Board(2, placed)
>>> bracket = Bracket(board, [Entry("r", 2, 7)], Limits.for_call(time_limit=0))
>>> Search(board, bracket).run(work=100)
>>> bracket.lower_bound, {entry.id: lane for entry, lane in bracket.best.lanes.items()}
(2, {'r': 0, 'a': 1, 'c': 0})

The rise in penalties that every plan has is charged at the start, and later rises draw on that
prepaid amount first. Otherwise an upgrade of 100 would pay for a hundred moves to avoid it. The
board is only read. All limits are in work done, so no machine gets another answer.
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf

from ..costs import costed, first_tier
from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..load import hull
from ..outcome import Repair
from ..placement import drawback
from ..reach import within_reach
from .bracket import Bracket
from .instants import Instants
from .items import Item, Items

_DEEPEST = 150  # placements, each a level of recursion
_MOST_TIES = 12
_TIE_WORK = 120


class _StopError(Exception):
    pass


class Search:
    def __init__(self, board: Board, bracket: Bracket) -> None:
        self._whole_board = board
        self._bracket = bracket
        self._most_rise = self._largest_rise(bracket.floor)
        self._board = within_reach(board, bracket.pending, self._most_rise)
        instants = Instants(self._board, bracket.pending, *hull(bracket.pending), self._most_rise)
        self._items = Items(board, bracket, instants)
        self._roots = tuple(map(self._items.item, bracket.pending))
        for root in self._roots:
            root.home, root.counts = root.entry.lane, bracket.limits.own_move_counts
        self._most_moves = inf if bracket.limits.max_moves is None else bracket.limits.max_moves
        self._placed: list[tuple[Entry, int]] = []  # the steps from the roots to the present node
        self._limit = 0.0  # the most that a plan of this pass may weigh
        self._next_limit = 0.0  # the least weight above that which the pass has come upon
        self._ceiling = 0.0  # the bracket's, or one more while ties are sought
        self._ties: list[Repair] = []

    def run(self, work: int) -> None:
        """Raise the floor until it meets a plan, or until the work is spent."""
        bracket, items, unit = self._bracket, self._items, self._bracket.least_lift
        items.work_left, self._ceiling, self._ties = work, bracket.ceiling, []
        stride, last_pass = 0, inf
        try:
            while not bracket.settled and not bracket.limits.past_deadline():
                began = items.work_left
                self._pass(bracket.floor + stride)
                bracket.floor, this_pass = self._next_limit, began - items.work_left
                # Where a deeper pass costs little more than the last, take longer strides.
                slow = bracket.floor - bracket.forced_rise > 6 * unit and this_pass < 2 * last_pass
                stride = 2 * stride + unit if slow else stride // 2
                last_pass = this_pass
        except _StopError:
            pass
        if len(self._ties) > 1:
            bracket.best = min(self._ties, key=lambda plan: drawback(self._board, plan.lanes))

    def _pass(self, limit: float) -> None:
        bracket, items, prepaid = self._bracket, self._items, self._bracket.forced_rise
        self._limit, self._next_limit, self._placed = limit, inf, []
        stale = bracket.floor - prepaid > bracket.least_lift and items.span != items.instants.span
        if bracket.rises and self._whole_board.groups.pools:
            # A higher limit may open more pools. The next such limit must not be passed over.
            if (most := self._largest_rise(limit)) > self._most_rise:
                self._most_rise, stale = most, True
                self._board = within_reach(self._whole_board, bracket.pending, most)
            if larger := bracket.rises[bisect_right(bracket.rises, self._most_rise) :]:
                self._next_limit = larger[0] * bracket.scale
        if stale:
            items.resample(Instants(self._board, bracket.pending, *items.span, self._most_rise))
        self._visit(self._roots, items.instants.idle, 0, 0, prepaid, prepaid, 0)

    def _largest_rise(self, limit: float) -> int:
        """The largest rise of one entry that a plan of this weight could hold."""
        bracket = self._bracket
        count = bisect_right(bracket.rises, limit // bracket.scale)
        return bracket.rises[count - 1] if count else 0

    def _found(self, plan: Repair) -> None:
        """Once a plan is proved cheapest, look briefly for others that leave better gaps."""
        bracket = self._bracket
        bracket.offer(plan)
        self._ceiling = bracket.ceiling
        if bracket.settled:
            if not self._ties:
                self._items.work_left = _TIE_WORK
            self._ties.append(plan)
            self._ceiling += 1
            if len(self._ties) == _MOST_TIES or not bracket.weighs_cost:
                raise _StopError

    def _visit(
        self,
        pending: tuple[Item, ...],
        idle: list[int],
        lifted: int,
        touched: int,
        spent: int,
        prepaid: int,
        moves: int,
    ) -> None:
        """Try each lane for one of the pending items.

        ``idle`` has the idle lanes of each instant, ``lifted`` is a set of items, and ``touched``
        the lanes that have received one. ``spent`` is the weight so far, ``prepaid`` included.
        """
        placed, items, bracket = self._placed, self._items, self._bracket
        if not pending:
            self._found(costed(dict(placed)))
            return
        item, choices = self._branch(pending, idle, touched, spent, prepaid, moves)
        if not choices:
            return
        rest = tuple([other for other in pending if other is not item])
        two_lifts = spent + 2 * bracket.least_lift
        last_lift = two_lifts > self._limit
        for group in self._in_order(item, choices, touched):
            while group:
                bit = group & -group
                group ^= bit
                lane = bit.bit_length() - 1
                if last_lift and bit & item.crowded[0] & ~touched and self._strands(item, lane):
                    if two_lifts < self._next_limit:
                        self._next_limit = two_lifts
                    continue
                hits = item.hits.get(lane)
                if hits is None:
                    hits = items.hits(item, lane)
                if bit & touched:
                    hits = [hit for hit in hits if not hit.bit & lifted]
                weight, unspent, count, now_lifted = spent, prepaid, moves, lifted
                if NOWHERE != item.home != lane:
                    weight, count = weight + item.weight, count + item.counts
                if item.rises:
                    unspent -= first_tier(item.rises, bit)[0] * bracket.scale
                    if unspent < 0:
                        weight, unspent = weight - unspent, 0
                for hit in hits:
                    weight, count = weight + hit.weight, count + hit.counts
                    now_lifted |= hit.bit
                if now_lifted & items.fixed or weight >= self._ceiling or count > self._most_moves:
                    continue
                if weight > self._limit:
                    self._next_limit = min(self._next_limit, weight)
                    continue
                after = _idle_after(idle, bit, item, hits)
                placed.append((item.entry, lane))
                self._visit(
                    (*rest, *hits), after, now_lifted, touched | bit, weight, unspent, count
                )
                placed.pop()

    def _in_order(self, item: Item, lanes: int, touched: int) -> list[int]:
        """These lanes in sets: higher priorities first, and in each those with the fewest hits."""
        easy = touched | ~item.crowded[0]
        hard = item.crowded[1] & ~touched if len(item.crowded) > 1 else 0
        sets = [lanes & easy, lanes & ~easy & ~hard, lanes & hard]
        if priorities := self._board.groups.priorities:
            return [each & level for level in (*priorities, ~sum(priorities)) for each in sets]
        return sets

    def _strands(self, item: Item, lane: int) -> bool:
        """Whether the first entry that the item hits here could go nowhere without another lift.

        Most of the search is its last lift, and this is far quicker than a visit.
        """
        hit = self._board.tracks[lane].first_after(item.entry.start)
        self._items.work_left -= 1
        lanes = ~self._items.busy(hit)
        clashing = 0
        for entry, other in self._placed:
            lanes |= 1 << other
            if entry.start < hit.end and hit.start < entry.end:
                clashing |= 1 << other
        return not lanes & ~clashing & hit.allowed & self._board.all_lanes

    def _branch(
        self,
        pending: tuple[Item, ...],
        idle: list[int],
        touched: int,
        spent: int,
        prepaid: int,
        moves: int,
    ) -> tuple[Item, int]:
        """The pending item with the fewest lanes worth trying, and those lanes."""
        bracket, items, placed = self._bracket, self._items, self._placed
        item = pending[0]
        first, last = item.covers
        for other in pending[1:]:
            first, last = min(first, other.covers[0]), max(last, other.covers[1])
        items.work_left -= 1 + (last - first >> 5)
        if items.work_left < 0 or len(placed) >= _DEEPEST:
            raise _StopError

        # How many more lifts are affordable, and the limit at which one more would be.
        left = int(min(self._limit, self._ceiling - 1) - spent)
        lifts = left // bracket.least_lift
        beyond: float = spent + (lifts + 1) * bracket.least_lift
        if self._most_moves - moves <= lifts and bracket.weighs_cost:
            lifts, beyond = int(self._most_moves - moves), inf
        # Each item that is pending or yet to be lifted is placed once. With none of those
        # placements to spare, each must go to one of the lanes that the instants need filled.
        receiving, needed = items.instants.placements(idle, first, last)
        to_spare = lifts + len(pending) - needed

        choices, possible = 0, -1
        if to_spare >= 0 and lifts >= 0:
            items.work_left -= len(pending) * (8 + len(placed)) >> 3
            fewest = inf
            for candidate in pending:
                entry, crowded = candidate.entry, candidate.crowded
                if len(crowded) < (3 if lifts else 1):
                    crowded = items.survey(candidate, lifts)
                start, end, lanes = entry.start, entry.end, entry.allowed & self._board.all_lanes
                for rise, tier in candidate.rises:
                    if (extra := rise * bracket.scale - prepaid) > left and lanes & tier:
                        lanes &= ~tier
                        self._next_limit = min(self._next_limit, spent + extra)
                for other_entry, lane in placed:
                    if other_entry.start < end and start < other_entry.end:
                        lanes &= ~(1 << lane)
                worth = lanes if to_spare else lanes & receiving
                if lifts < 3:
                    worth &= touched | ~crowded[lifts]
                if worth.bit_count() < fewest:
                    fewest, item, choices, possible = worth.bit_count(), candidate, worth, lanes
                    if not worth:
                        break
        if choices != possible and beyond < self._next_limit:
            self._next_limit = beyond
        return item, choices


def _idle_after(idle: list[int], bit: int, item: Item, hits: list[Item]) -> list[int]:
    """The lane changes state at each instant that the item covers or a hit does, but not both."""
    edges = [*item.covers]
    for hit in hits:
        edges += hit.covers
    edges.sort()
    after = idle[:]
    for edge in range(0, len(edges), 2):
        for at in range(edges[edge], edges[edge + 1]):
            after[at] ^= bit
    return after
