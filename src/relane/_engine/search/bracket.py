"""The best plan so far and the best bound so far, which the rungs push towards each other."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, inf

from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..limits import Limits
from ..outcome import Repair

_STAND_INS_A_MOVE = 4


class Bracket:
    """No plan's price is below ``floor``, and only plans below ``ceiling`` are still wanted.

    A plan's price is its cost, unless the board holds stand-ins. Those are free to move, but a
    search needs each step to count for something; its bound then says nothing about the cost.
    """

    def __init__(self, board: Board, pending: Sequence[Entry], limits: Limits) -> None:
        self.pending = pending
        self.limits = limits
        self.best: Repair | None = None
        self.floor: float = 0
        self.ceiling: float = inf
        costs = board.costs()
        own = [entry.cost for entry in pending if entry.lane != NOWHERE]
        self.prices_are_costs = 0 not in costs
        self._scale = 1 if self.prices_are_costs else _STAND_INS_A_MOVE
        self.least_lift = min(costs) or 1
        self.dearest_lift = max(costs) * self._scale or 1
        self.step = gcd(*costs, *own) if self.prices_are_costs else 1  # divides every price
        if limits.max_moves is not None and self.prices_are_costs:
            self.want_at_most(limits.max_moves * self.dearest_lift + sum(own))

    @property
    def settled(self) -> bool:
        """Whether ``best`` is proved cheapest or, if it is None, that no plan keeps the limits."""
        return self.floor >= self.ceiling

    @property
    def lower_bound(self) -> int:
        bound = min(self.floor, self.ceiling)
        return int(bound) if self.prices_are_costs and bound < inf else 0

    def price(self, entry: Entry) -> int:
        return entry.cost * self._scale or 1

    def want_at_most(self, cost: int) -> None:
        self.ceiling = min(self.ceiling, cost * self._scale + self.step)

    def offer(self, repair: Repair | None) -> None:
        """Keep this plan if it is within the limits and beats the best."""
        if repair is None or not self.limits.permit(repair.lanes, self.pending):
            return
        price = repair.cost
        if not self.prices_are_costs:
            lanes = repair.lanes
            price = sum(self.price(e) for e, lane in lanes.items() if NOWHERE != e.lane != lane)
        if price < self.ceiling:
            self.best, self.ceiling = repair, price
