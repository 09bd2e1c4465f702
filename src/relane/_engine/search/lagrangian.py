"""Rung 4 for hard repairs: a Lagrangian bound, which also points to the cheapest plan.

Give each entry a price: what it would cost to rehouse. Then let each lane trade on its own, taking
in any entries for their prices and giving up its own for their prices plus their costs. The
pending entries' prices, less the profit of every lane, bound the cost of any plan, whatever the
prices are. The best prices give the bound of the solver's linear program, and that is nearly
always the optimum.

To find them, hold the pending entries' total at a target, and move the prices in each profitable
trade until its profit is gone. Below the optimum, the profits die out and so prove the target.
Above it, the same trades keep coming back, and they are those of the cheapest plan.
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf
from operator import add

from ..costs import costed, lanes_within, rises
from ..entry import ANY_LANE, NOWHERE, Entry, by_end, lanes_in
from ..index.board import Board
from ..index.occupancy import Occupancy
from ..load import hull
from .bracket import Bracket
from .trades import Assembly, Trade

_GRAIN = 1 << 10  # prices are whole numbers of 1/_GRAIN, so the bound is exact
_SWEEPS_A_ROUND = 6
_FEWEST_SWEEPS = 20
_LONGEST_REST = 6  # sweeps that a lane with no profit may sit out


def close_in(board: Board, bracket: Bracket, work: int) -> None:
    """Raise the floor and lower the ceiling until they meet, or until the work is spent."""
    width = board.all_lanes.bit_count()
    # A sweep takes each lane past all entries, about three to a lane, so it may be too slow.
    if bracket.settled or _FEWEST_SWEEPS * width * (1 + 3 * width // 50) > work:
        return
    market = _Market(board, bracket)
    aim, last_bound = 3 * _GRAIN, -inf
    while not bracket.settled and market.work < work and not bracket.limits.past_deadline():
        began, floor, step = market.work, int(bracket.floor), bracket.step
        target = floor * _GRAIN + aim * max(bracket.least_lift, (floor - bracket.forced_rise) // 16)
        if bracket.ceiling < inf:
            target = min(target, int(bracket.ceiling) * _GRAIN - step * _GRAIN // 2)
        bound = market.round(target)
        if bound > floor * _GRAIN:
            bracket.floor, last_bound = -(-bound // (step * _GRAIN)) * step, -inf
            continue
        if bound < last_bound - bracket.least_lift * _GRAIN // 3:
            # A far target spreads prices fast, but one far above the optimum makes them swing.
            aim = max(2 * aim // 3, _GRAIN // 2)
            market.calm()
        last_bound = bound
        assembly = Assembly(bracket.pending, market.trades)
        for lanes in assembly.plans((market.work - began) // 2):
            bracket.offer(costed(lanes))
            if bracket.settled:
                return
        market.work += assembly.work


class _Market:
    """Prices for the entries near the request, by index in order of their ends.

    Ignoring the other entries keeps the bound true.
    """

    def __init__(self, board: Board, bracket: Bracket) -> None:
        self.work = 0
        self.trades: dict[Trade, int] = {}  # how far each has moved the prices of late
        self._board = board
        self._bracket = bracket
        self._span = hull(bracket.pending)
        # A rise of 100 beside moves of 1 would take the prices long to climb. So only a share of
        # each rise is charged, and the other share of the forced rise is added to the bound.
        least = bracket.rises[0] * bracket.scale if bracket.rises else 1
        self._share = int(min(bracket.ceiling - bracket.forced_rise, least)) * _GRAIN // least
        self._uncharged = bracket.forced_rise * (_GRAIN - self._share)
        self._entries: list[Entry] = []
        self._prices: list[int] = []
        self._earlier: list[int] = []  # the prices a sweep ago
        self._resting = dict.fromkeys(lanes_in(board.all_lanes), 0)  # sweeps left to sit out
        self._quiet = dict(self._resting)  # how often in a row each lane has shown no profit
        self._gather()

    def round(self, target: int) -> int:
        """Adjust the prices, and give the bound of their mean, which is steadier than the last."""
        self.trades = {trade: weight // 3 for trade, weight in self.trades.items() if weight > 2}
        totals = [0] * len(self._entries)
        for _ in range(_SWEEPS_A_ROUND):
            self._sweep(target - self._uncharged)
            totals = list(map(add, totals, self._prices))
        mean = [total // _SWEEPS_A_ROUND for total in totals]
        bound = self._uncharged + sum(mean[index] + self._costs[index] for index in self._asked)
        bound -= sum(self._best_trade(lane, mean)[0] for lane in self._resting)
        priced_entries = [entry for entry, price in zip(self._entries, mean, strict=True) if price]
        (start, end), (first, last) = self._span, hull([*self._bracket.pending, *priced_entries])
        if first < start or last > end:
            self._span = min(start, first), max(end, last)
            self._gather()
        return bound

    def calm(self) -> None:
        self._earlier = self._prices

    def _gather(self) -> None:
        """Take in all entries that meet the span, keeping the prices known so far."""
        board, pending = self._board, self._bracket.pending
        placed = board.overlapping(*self._span)
        fixed = [entry for entry in placed if board.is_fixed(entry)]
        entries = [*pending, *(entry for entry in placed if not board.is_fixed(entry))]
        entries.sort(key=by_end)
        prices = dict(zip(self._entries, self._prices, strict=True))
        earlier = dict(zip(self._entries, self._earlier, strict=True))
        ends = [entry.end for entry in entries]
        self._entries = entries
        self._prices = [prices.get(entry, 0) for entry in entries]
        self._earlier = [earlier.get(entry, 0) for entry in entries]
        self._before = [bisect_right(ends, entry.start) for entry in entries]
        self._costs = [
            0 if entry.lane == NOWHERE else self._bracket.move_weight(entry) * _GRAIN
            for entry in entries
        ]
        self._asked = [index for index, entry in enumerate(entries) if entry in pending]
        self._at_home: list[list[int]] = [[] for _ in board.tracks]
        self._barred: list[list[int]] = [[] for _ in board.tracks]
        self._charges: list[dict[int, int]] = [{} for _ in board.tracks]  # for rises, by index
        closed, most_rise = Occupancy(fixed), self._bracket.most_rise
        for index, entry in enumerate(entries):
            if entry.lane != NOWHERE:
                self._at_home[entry.lane].append(index)
            if fixed or entry.allowed != ANY_LANE or entry.penalties:
                barred = ~lanes_within(rises(entry), most_rise) | closed.busy(
                    entry.start, entry.end
                )
                for rise, lanes in rises(entry):
                    for lane in lanes_in(lanes & ~barred & board.all_lanes if rise else 0):
                        self._charges[lane][index] = rise * self._bracket.scale * self._share
                for lane in lanes_in(barred & board.all_lanes):
                    self._barred[lane].append(index)
        self._own = [[i for i in homed if i not in self._asked] for homed in self._at_home]
        self.work += len(placed) // 2 + sum(map(len, self._barred)) // 16

    def _sweep(self, target: int) -> None:
        # Momentum: without it, prices take five times as long to spread along a chain.
        now, earlier = self._prices, self._earlier
        ahead = [price + (price - old) * 9 // 10 for price, old in zip(now, earlier, strict=True)]
        self._earlier, self._prices = now, [price if price > 0 else 0 for price in ahead]
        for index in self._asked:
            self._prices[index] = ahead[index]
        self._hold(target)
        for lane, resting in self._resting.items():
            if resting:
                self._resting[lane] -= 1
                continue
            profit, best = self._best_trade(lane, self._prices)
            if profit > 0:
                self._quiet[lane] = 0
                for gained, lost in self._separate(lane, best):
                    self._level(lane, gained, lost)
                self._hold(target)
            else:
                self._resting[lane] = min(self._quiet[lane], _LONGEST_REST)
                self._quiet[lane] += 1

    def _hold(self, target: int) -> None:
        prices, asked = self._prices, self._asked
        short = (target - sum([prices[i] + self._costs[i] for i in asked])) // len(asked)
        for index in asked:
            prices[index] += short

    def _best_trade(self, lane: int, prices: list[int]) -> tuple[int, list[int]]:
        """The lane's profit, and the most that it can hold of the first 0, 1, 2... entries."""
        values, costs = prices[:], self._costs
        for index in self._at_home[lane]:
            values[index] += costs[index]
        held = sum([values[index] for index in self._own[lane]])
        for index in self._barred[lane]:
            values[index] = 0
        for index, charge in self._charges[lane].items():
            values[index] -= charge
        most = 0
        best = [0]
        for value, before in zip(values, self._before, strict=True):
            if value and (total := value + best[before]) > most:
                most = total
            best.append(most)
        self.work += 1 + len(values) // 50
        return most - held, best

    def _separate(self, lane: int, best: list[int]) -> list[tuple[list[int], list[int]]]:
        """The lane's best trade, as the entries gained and lost in each separate stretch."""
        chosen = set()
        count = len(best) - 1
        while best[count]:
            index = bisect_right(best, best[count] - 1) - 1
            chosen.add(index)
            count = self._before[index]
        parts: list[tuple[list[int], list[int]]] = []
        reach = len(best)
        for index in sorted(chosen.symmetric_difference(self._own[lane]), reverse=True):
            if index < reach:
                parts.append(([], []))
            gained, lost = parts[-1]
            (gained if index in chosen else lost).append(index)
            reach = min(reach, self._before[index])
        self.work += 2 * len(parts)
        return parts

    def _level(self, lane: int, gained: list[int], lost: list[int]) -> None:
        """Take away a trade's profit, and a little more, which converges faster."""
        prices, costs, entries, asked = self._prices, self._costs, self._entries, self._asked
        profit = sum([prices[i] + costs[i] * (entries[i].lane == lane) for i in gained])
        profit -= sum([prices[i] + costs[i] for i in lost])
        if charges := self._charges[lane]:
            profit -= sum([charges.get(index, 0) for index in gained])
        free_to_change = len(gained) + len(lost) - (len(asked) == 1 and asked[0] in gained)
        step = 11 * profit // (10 * max(free_to_change, 1))
        for index in lost:
            prices[index] += step
        for index in gained:
            prices[index] -= step
            if prices[index] < 0 and index not in asked:
                prices[index] = 0
        trade = Trade(lane, tuple([entries[i] for i in gained]), tuple([entries[i] for i in lost]))
        start, end = self._span
        # An entry that sticks out of the span may hit others that the market has not seen.
        if all(start <= entry.start and entry.end <= end for entry in trade.gained):
            self.trades[trade] = self.trades.get(trade, 0) + max(step, 1)
