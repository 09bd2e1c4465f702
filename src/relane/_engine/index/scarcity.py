"""Which lanes are scarce, judged by the allowed sets of the entries on the board."""

from __future__ import annotations

from ..entry import lanes_in

_SHARES = 1 << 30  # whole numbers, so that a removal takes back exactly what was added


class Scarcity:
    """Each restricted entry spreads one unit of demand over the lanes that it may use."""

    __slots__ = ("_tiers", "demand")

    def __init__(self) -> None:
        self.demand: dict[int, int] = {}
        self._tiers: list[int] | None = None

    def count(self, allowed: int, change: int) -> None:
        demand = self.demand
        share = change * (_SHARES // allowed.bit_count())
        for lane in lanes_in(allowed):
            if total := demand.get(lane, 0) + share:
                demand[lane] = total
            else:
                del demand[lane]
        self._tiers = None

    def plainest(self, lanes: int) -> int:
        """Those of these lanes that are least in demand."""
        if self._tiers is None:
            self._tiers = self._rank()
        return next(lanes & tier for tier in self._tiers if lanes & tier)

    def _rank(self) -> list[int]:
        # Lanes of like demand share a tier, or chance differences would overrule the gaps.
        tiers = [0]
        previous = 0
        for demand, lane in sorted((demand, lane) for lane, demand in self.demand.items()):
            if 4 * demand > 5 * previous:
                tiers.append(0)
            tiers[-1] |= 1 << lane
            previous = demand
        tiers[0] = ~sum(tiers)
        return tiers
