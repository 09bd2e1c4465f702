"""Which lanes suit a booking's pool and needs, and the penalty of each for upgrades and wishes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from .._base.checks import whole_number
from .._engine.entry import ANY_LANE, Penalties
from ..model import Booking, Lane, PoolName
from .lanes import Lanes, Upgrades, check_feature, quoted, unknown_pool

_MOST_REMEMBERED = 10_000


class Suited(NamedTuple):
    in_pools: int  # the lanes of its pool, and of those that may stand in
    meeting_needs: int
    penalties: Penalties


class Suitability:
    """Answers are kept, since a house has many bookings but few kinds of them."""

    def __init__(self, lanes: Lanes, upgrades: Upgrades, upgrade_cost: int) -> None:
        self._lanes = lanes
        self._upgrades = upgrades
        self._upgrade_cost = upgrade_cost
        self._known: dict[Hashable, Suited] = {}

    def of(self, booking: Booking) -> Suited:
        pool, needs, prefers, _ = booking._details
        # The types tell a need of False from one of at least 0, which Python takes for equal.
        values = [*(needs or {}).values(), *(prefers or {}).values()] if needs or prefers else ()
        kind = pool, needs, prefers, *map(type, values)
        try:
            return self._known[kind]
        except (KeyError, TypeError):  # a value that cannot be hashed gets its error below
            pass
        suited = Suited(self._in_pools(pool), self._meeting(needs), self._penalties(pool, prefers))
        if len(self._known) >= _MOST_REMEMBERED:
            self._known.clear()
        self._known[kind] = suited
        return suited

    def missed(self, booking: Booking, lane: Lane) -> list[Any]:
        """The wishes of the booking that this lane does not grant."""
        return [wish for wish in booking.prefers or () if not self._grants(lane, wish)]

    def _in_pools(self, pool: PoolName) -> int:
        pools = self._lanes.pools
        if pool not in pools:
            if pool is None:
                return ANY_LANE
            raise ValueError(unknown_pool(pool, pools))
        if len(pools) == 1 and (self._lanes.opens or pools[pool]):
            return ANY_LANE
        return sum([pools[name] for name in (pool, *self._upgrades.get(pool, ()))])

    def _meeting(self, needs: Mapping[str, Any] | None) -> int:
        if not needs:
            return ANY_LANE
        for feature, wanted in needs.items():
            check_feature(feature, wanted)
            kinds = self._lanes.known_features.get(feature)
            if kinds is None:
                raise ValueError(f"unknown feature {feature!r}; {self._features()}")
            if kinds and not isinstance(wanted, bool) and isinstance(wanted, str) not in kinds:
                kind = "a text" if True in kinds else "True or a number"
                raise ValueError(f"it needs {feature} {wanted!r}, but {feature} is always {kind}")
        return sum(
            1 << number
            for number, lane in enumerate(self._lanes.all)
            if all(_meets(lane, *need) for need in needs.items())
        )

    def _penalties(self, pool: PoolName, prefers: Mapping[Any, int] | None) -> Penalties:
        better = self._upgrades.get(pool, ())
        if not better and not prefers:
            return ()
        lanes, wishes = self._lanes, {}
        for wish, amount in (prefers or {}).items():
            wishes[wish] = whole_number(f"the penalty for missing {wish!r}", amount, least=0)
            if wish not in lanes.known_features and wish not in lanes.known_names:
                raise ValueError(
                    f"it prefers {wish!r}, an unknown feature or lane; {self._features()}"
                )
        by_pool = {name: rank * self._upgrade_cost for rank, name in enumerate(better, 1)}
        tiers: dict[int, int] = {}
        for number, lane in enumerate(lanes.all):
            amount = by_pool.get(lane.pool, 0)
            amount += sum([cost for wish, cost in wishes.items() if not self._grants(lane, wish)])
            if amount:
                tiers[amount] = tiers.get(amount, 0) | 1 << number
        return tuple(sorted(tiers.items()))

    def _grants(self, lane: Lane, wish: Any) -> bool:
        return _meets(lane, wish, True) if wish in self._lanes.known_features else lane.name == wish

    def _features(self) -> str:
        known = self._lanes.known_features
        return f"the features are {quoted(known)}" if known else "no lane has a feature"


def _meets(lane: Lane, feature: str, wanted: Any) -> bool:
    value = (lane.features or {}).get(feature)
    if isinstance(wanted, bool):
        return bool(value) == wanted
    if isinstance(wanted, str) or isinstance(value, str | None):
        return bool(value == wanted)
    return bool(value >= wanted)
