"""The best plan so far and the best bound so far, which the rungs push towards each other."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, inf

from ..costs import first_tier, move_cost, rise_in, rises
from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..limits import Limits
from ..outcome import Repair

_STAND_INS_A_MOVE = 4


class Bracket:
    """Only plans that weigh less than ``ceiling`` are still wanted, and none is below ``floor``.

    A plan's weight is its cost, unless the board holds stand-ins. They cost nothing to move, and a
    search that deepens by cost would never finish a pass. So each weighs 1, real costs weigh
    ``scale`` times as much, and the floor is then no bound on the cost.
    """

    def __init__(self, board: Board, pending: Sequence[Entry], limits: Limits) -> None:
        self.pending = pending
        self.limits = limits
        self.best: Repair | None = None
        self.ceiling: float = inf
        self.weighs_cost = not board.stand_ins
        self.scale = 1 if self.weighs_cost else _STAND_INS_A_MOVE

        costs, own = board.move_costs(), list(map(move_cost, pending))
        self.least_lift = min(costs) or 1
        self.dearest_lift = max(costs) * self.scale or 1
        amounts, least = board.kinds.rises(), 0
        for entry in pending:
            if entry.penalties:
                amounts = amounts | {rise for rise, _ in rises(entry) if rise}
                least += first_tier(rises(entry), board.all_lanes)[0]
        self.rises = sorted(amounts)  # every amount by which one entry's penalty could rise
        self.forced_rise = least * self.scale  # the rises of any plan weigh at least this
        self.floor: float = self.forced_rise
        self.step = gcd(*costs, *own, *amounts) if self.weighs_cost else 1  # divides every weight
        if limits.max_moves is not None and self.weighs_cost:
            most_rise = (limits.max_moves + len(pending)) * max(amounts, default=0)
            self.want_at_most(limits.max_moves * self.dearest_lift + sum(own) + most_rise)

    @property
    def settled(self) -> bool:
        """Whether ``best`` is proved cheapest or, if it is None, that no plan keeps the limits."""
        return self.floor >= self.ceiling

    @property
    def lower_bound(self) -> int:
        bound = min(self.floor, self.ceiling)
        return int(bound) if self.weighs_cost and bound < inf else 0

    @property
    def most_rise(self) -> float:
        """The most that one entry's penalty can rise in a plan that is still wanted."""
        return inf if self.ceiling == inf else (self.ceiling - 1) // self.scale

    def move_weight(self, entry: Entry) -> int:
        return 1 if entry.stands_in else move_cost(entry) * self.scale

    def weight(self, plan: Repair) -> int:
        if self.weighs_cost:
            return plan.cost
        return sum(
            self.scale * rise_in(entry, lane) + self.move_weight(entry) * (entry.lane != NOWHERE)
            for entry, lane in plan.lanes.items()
            if lane != entry.lane
        )

    def force_rise(self, rise: int) -> None:
        """Take in a proof that the rises of any plan add up to at least this."""
        self.forced_rise = max(self.forced_rise, rise * self.scale)
        self.floor = max(self.floor, self.forced_rise)

    def raise_floor(self, weight: float) -> None:
        """Take in a proof that no plan that is still wanted weighs less than this."""
        self.floor = max(self.floor, min(weight, self.ceiling))

    def want_at_most(self, cost: int) -> None:
        self.ceiling = min(self.ceiling, cost * self.scale + self.step)

    def offer(self, plan: Repair | None) -> None:
        """Keep this plan if it is within the limits and beats the best."""
        if plan is not None and self.limits.permit(plan.lanes, self.pending):
            weight = self.weight(plan)
            if weight < self.ceiling:
                self.best, self.ceiling = plan, weight
