"""A Lagrangian bound for hard repairs, which also points to the cheapest plan.

Give each entry a price: a guess at what it would cost to rehouse. Then let each lane trade on its
own. It earns the price of each entry that it takes in, and pays the price and the cost of each that
it gives up. Any plan is one trade for each lane, so whatever the prices are,

    the pending entries' prices - the best profit of every lane <= the cost of any plan.

The best prices give the bound of the solver's linear program, which is nearly always the optimum.
To find them, hold the pending entries' total at a target, and move the prices in each profitable
trade until its profit is gone. Below the optimum, the profits die out and so prove the target.
Above it, the same trades keep coming back, and they are those of the cheapest plan.

For example, with each move costing 1::

    time     0 1 2 3 4 5 6 7 8 9
    lane 0     aaaaaa      bbbb
    lane 1   cccc      dddddd
    request      rrrrrrrrrr

Price r at 2, a and d at 1, and b and c at 0. Lane 0 would earn 2 for r and pay 1 + 1 for a, or earn
1 for d and pay 0 + 1 for b. Lane 1 fares no better. As no lane profits, no plan costs less than 2.

>>> from relane._engine.entry import Entry
>>> from relane._engine.limits import Limits
>>> placed = [Entry("a", 1, 4, 0), Entry("b", 7, 9, 0), Entry("c", 0, 2, 1), Entry("d", 5, 8, 1)]
>>> board = Board(2, placed)
>>> bracket = Bracket(board, [Entry("r", 2, 7)], Limits.for_call(time_limit=0))
>>> close_in(board, bracket, work=10_000)
>>> bracket.floor, bracket.best.cost
(2, 2)
"""

from __future__ import annotations

from math import inf

from ..costs import costed
from ..index.board import Board
from .bracket import Bracket
from .market import GRAIN, Market, sweep_work
from .trades import Assembly

_FEWEST_SWEEPS = 32  # with fewer, the prices get nowhere
# Among many lanes, the trades are only noise while the bound is this many lifts off the floor.
_FAR_OFF = 10
_FEW_LANES = 32


def close_in(board: Board, bracket: Bracket, work: int) -> None:
    """Raise the floor and lower the ceiling until they meet, or until the work is spent."""
    width, lift = board.all_lanes.bit_count(), bracket.least_lift
    if bracket.settled or _FEWEST_SWEEPS * sweep_work(board, bracket) > work:
        return
    market = Market(board, bracket)
    aim, last_bound = 3 * GRAIN, -inf  # how far above the floor the target lies
    while not bracket.settled and market.work < work and not bracket.limits.past_deadline():
        began, floor, step = market.work, int(bracket.floor), bracket.step
        target = floor * GRAIN + aim * max(lift, (floor - bracket.forced_rise) // 16)
        if bracket.ceiling < inf:
            target = min(target, int(bracket.ceiling) * GRAIN - step * GRAIN // 2)
        bound = market.round(target)
        if bound > floor * GRAIN:
            bracket.floor, last_bound = -(-bound // (step * GRAIN)) * step, -inf
            continue
        if bound < last_bound - lift * GRAIN // 3:
            # A far target spreads prices fast, but one far above the optimum makes them swing.
            aim = max(2 * aim // 3, GRAIN // 2)
            market.calm()
        last_bound = bound
        if bound >= (floor - _FAR_OFF * lift) * GRAIN or width <= _FEW_LANES:
            market.work += _assemble(market, bracket, (market.work - began) // 2)


def _assemble(market: Market, bracket: Bracket, work: int) -> int:
    """Offer the plans that the market's trades add up to, and give the work that this took."""
    assembly = Assembly(bracket.pending, market.trades)
    for lanes in assembly.plans(work):
        bracket.offer(costed(lanes))
        if bracket.settled:
            break
    return assembly.work
