"""The prices of the Lagrangian bound, and the trading that moves them."""

from __future__ import annotations

from bisect import bisect_right
from operator import add

from ..classes.partition import lane_classes
from ..costs import first_tier, lanes_within, rises
from ..entry import NOWHERE, Entry, by_end, lanes_in
from ..index.board import Board
from ..index.occupancy import Occupancy
from ..load import hull
from .bracket import Bracket
from .traders import Trader, Wares
from .trades import Trade

GRAIN = 1 << 10  # prices are whole numbers of 1/GRAIN, so the bound is exact
_SWEEPS_A_ROUND = 6
_LONGEST_REST = 6  # sweeps that a lane with no profit may sit out


def sweep_work(board: Board, bracket: Bracket) -> int:
    """A guess at the work of one sweep, which takes each lane past all entries of the market.

    The market soon spreads as far as most of the entries that the request hits.
    """
    start, end = hull(bracket.pending)
    if near := [entry for entry in board.overlapping(start, end) if not board.is_fixed(entry)]:
        outliers = len(near) // 10
        start = min(start, sorted(entry.start for entry in near)[outliers])
        end = max(end, sorted(entry.end for entry in near)[-1 - outliers])
    _, busy, opens = board.occupancy.stretches(start, end)
    entries = sum([(lanes & board.all_lanes).bit_count() for lanes in (busy[0], *opens[1:])])
    return board.all_lanes.bit_count() * (1 + entries // 50)


class Market:
    """Prices for the entries near the request, by index in order of their ends.

    Ignoring the other entries keeps the bound true.
    """

    def __init__(self, board: Board, bracket: Bracket) -> None:
        self.work = 0
        self._board = board
        self._bracket = bracket
        self._span = hull(bracket.pending)
        self._outlying = set(bracket.pending)  # and all that were traded but stick out of the span
        self._entries: list[Entry] = []
        self._prices: list[int] = []
        self._earlier: list[int] = []  # the prices a sweep ago
        self.trades: dict[Trade, int] = {}  # how far each has moved the prices of late
        # Prices would take long to climb to a rise of 100 beside moves of 1. So a lane charges only
        # a share of each rise, and the rest of the rise that every plan has is added to the bound.
        least = bracket.rises[0] * bracket.scale if bracket.rises else 1
        self._share = int(min(bracket.ceiling - bracket.forced_rise, least)) * GRAIN // least
        self._uncharged = bracket.forced_rise * (GRAIN - self._share)
        self._gather()

    def round(self, target: int) -> int:
        """Adjust the prices, and give the bound of their mean, which is steadier than the last."""
        self.trades = {trade: weight // 3 for trade, weight in self.trades.items() if weight > 2}
        totals = [0] * len(self._entries)
        for _ in range(_SWEEPS_A_ROUND):
            self._sweep(target - self._uncharged)
            totals = list(map(add, totals, self._prices))
        mean = [total // _SWEEPS_A_ROUND for total in totals]
        bound = self._best_bound(mean)
        priced = [entry for entry, price in zip(self._entries, mean, strict=True) if price]
        (start, end), (first, last) = self._span, hull([*self._outlying, *priced])
        if first < start or last > end:
            self._span = min(start, first), max(end, last)
            self._gather()
        return bound

    def _best_bound(self, prices: list[int]) -> int:
        """The bound of these prices, or of lower ones that ask only just more than the floor.

        Lowering all prices alike leaves the costs as they are, which wipes out small profits.
        """
        lift = self._bracket.least_lift * GRAIN
        given = self._uncharged + sum(self._costs[index] for index in self._asked)
        asking = sum(prices[index] for index in self._asked)
        bound, floor = self._bound(prices), int(self._bracket.floor) * GRAIN
        while bound <= floor and 0 < (enough := floor + lift // 5 - given) < asking:
            lowered = self._bound([price * enough // asking for price in prices])
            if lowered <= floor:
                break
            bound, floor = lowered, floor + lift
        return bound

    def _bound(self, prices: list[int]) -> int:
        bound = self._uncharged + sum(prices[index] + self._costs[index] for index in self._asked)
        return bound - sum(self._profit(trader, prices) for trader in self._traders)

    def calm(self) -> None:
        """Take the momentum out of the prices."""
        self._earlier = self._prices

    def _gather(self) -> None:
        """Take in all entries that meet the span, keeping the prices known so far."""
        board, bracket = self._board, self._bracket
        placed = board.overlapping(*self._span)
        fixed = [entry for entry in placed if board.is_fixed(entry)]
        entries = [*bracket.pending, *(entry for entry in placed if not board.is_fixed(entry))]
        entries.sort(key=by_end)
        prices = dict(zip(self._entries, self._prices, strict=True))
        earlier = dict(zip(self._entries, self._earlier, strict=True))
        self._entries = entries
        self._prices = [prices.get(entry, 0) for entry in entries]
        self._earlier = [earlier.get(entry, 0) for entry in entries]
        self._costs = [
            0 if entry.lane == NOWHERE else bracket.move_weight(entry) * GRAIN for entry in entries
        ]
        self._asked = [index for index, entry in enumerate(entries) if entry in bracket.pending]
        ends = [entry.end for entry in entries]
        self._before = [bisect_right(ends, entry.start) for entry in entries]
        self._traders = self._new_traders(fixed)
        self.work += len(placed) // 2

    def _new_traders(self, fixed: list[Entry]) -> list[Trader]:
        entries, bracket = self._entries, self._bracket
        ranked, most_rise = list(map(rises, entries)), bracket.most_rise
        affordable = {each: lanes_within(each, most_rise) for each in ranked}
        usable = [affordable[each] for each in ranked]
        if fixed:
            walls = Occupancy(fixed)
            pairs = zip(entries, usable, strict=True)
            usable = [lanes & ~walls.busy(entry.start, entry.end) for entry, lanes in pairs]
        bonuses: dict[int, dict[int, int]] = {}
        for index, entry in enumerate(entries):
            bonuses.setdefault(entry.lane, {})[index] = self._costs[index]
            if index not in self._asked:
                usable[index] |= 1 << entry.lane  # it may always stay where it is

        traders = []
        sets = [*usable, *(lanes for each in affordable for _, lanes in each)]
        for alike in lane_classes(self._board.all_lanes, sets):
            unit = bracket.scale * self._share
            charge = {each: first_tier(each, alike)[0] * unit for each in affordable}
            charges = {i: charge[ranked[i]] for i, lanes in enumerate(usable) if lanes & alike}
            wares = Wares(self._before, charges)
            self.work += len(entries) // 10
            for lane in lanes_in(alike):
                bonus = bonuses.get(lane, {})
                own = [index for index in bonus if index not in self._asked]
                traders.append(Trader(lane, wares, own, bonus))
        return traders

    def _sweep(self, target: int) -> None:
        # Momentum: without it, prices take five times as long to spread along a chain.
        now, earlier = self._prices, self._earlier
        ahead = [price + (price - old) * 9 // 10 for price, old in zip(now, earlier, strict=True)]
        self._earlier, self._prices = now, [price if price > 0 else 0 for price in ahead]
        for index in self._asked:
            self._prices[index] = ahead[index]
        self._hold(target)
        for trader in self._traders:
            if trader.resting:
                trader.resting -= 1
                continue
            if self._profit(trader, self._prices) > 0:
                trader.quiet = 0
                for gained, lost, profit in trader.trades():
                    self.work += 2
                    self._level(trader.lane, gained, lost, profit)
                self._hold(target)
            else:
                trader.resting = min(trader.quiet, _LONGEST_REST)
                trader.quiet += 1

    def _profit(self, trader: Trader, prices: list[int]) -> int:
        self.work += 1 + len(trader.wares.indexes) // 50
        return trader.profit(prices)

    def _hold(self, target: int) -> None:
        """Bring the pending entries' total back to the target."""
        prices, asked = self._prices, self._asked
        short = (target - sum([prices[i] + self._costs[i] for i in asked])) // len(asked)
        for index in asked:
            prices[index] += short

    def _level(self, lane: int, gained: list[int], lost: list[int], profit: int) -> None:
        """Take away a trade's profit, and a little more, which converges faster."""
        prices, entries, asked = self._prices, self._entries, self._asked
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
        else:
            self._outlying.update(trade.gained)
