"""All the lanes of a batch, by pool: those that were given, or those that the bookings name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from operator import attrgetter
from typing import Any, NamedTuple

from .._base.order import natural_order
from ..model import Booking, Lane, LaneName, PoolName
from .lanes import Upgrades, checked_lanes

# How many bookings of each pool stand in each lane. 0 where they only mention it.
Uses = Counter[tuple[PoolName, LaneName]]


class Stock(NamedTuple):
    """Unlike in a schedule, pools may use the same names, as when each numbers its own from 1."""

    lanes: tuple[Lane, ...]
    pools: tuple[PoolName, ...]  # in order, those without lanes included
    opening: frozenset[PoolName] = frozenset()  # these get as many more lanes as their load needs


def pools_of(bookings: Iterable[Booking]) -> list[PoolName]:
    pools = {details[0] for details in set(map(attrgetter("_details"), bookings))}
    return sorted(pools, key=_pool_order) or [None]


def given_stock(lanes: Any, pools: Sequence[PoolName]) -> Stock:
    """A count for each of the pools, names or ``Lane``s, or a mapping from pool to any of those."""
    if isinstance(lanes, Integral):
        lanes = dict.fromkeys(pools, lanes)
    if not isinstance(lanes, Mapping):
        checked = checked_lanes(lanes, shared=True)
        return Stock(checked, tuple(dict.fromkeys(lane.pool for lane in checked)))
    found = [
        lane._replace(pool=pool)
        for pool, its_lanes in lanes.items()
        if its_lanes is not None
        for lane in checked_lanes(its_lanes)
    ]
    return Stock(tuple(found), tuple(lanes), frozenset(p for p in lanes if lanes[p] is None))


def uses_in(bookings: Sequence[Booking]) -> Uses:
    uses = Uses((booking.pool, booking.lane) for booking in bookings if booking.lane is not None)
    for pool, allowed in {(b.pool, b.allowed) for b in bookings if b.allowed}:
        uses.update({(pool, name): 0 for name in allowed})
    return uses


def named_stock(uses: Uses, pools: Sequence[PoolName], upgrades: Upgrades) -> Stock:
    """The lanes that bookings name. A pool that names none opens as few as will do.

    A name is one lane, whatever pools use it, unless each pool numbers its own lanes from 1.
    """
    named: dict[PoolName, list[LaneName]] = {pool: [] for pool in pools}
    users: dict[LaneName, list[PoolName]] = {}
    for pool, name in sorted(uses, key=lambda use: (natural_order(use[1]), _pool_order(use[0]))):
        if pool in named:
            named[pool].append(name)
            users.setdefault(name, []).append(pool)
    counting = {pool for pool, names in named.items() if _counts_from_one(names)}
    homes = {
        name: sharing if counting.issuperset(sharing) else [_home(name, sharing, uses, upgrades)]
        for name, sharing in users.items()
    }
    sizes = Counter(pool for owners in homes.values() for pool in owners)
    for pool, names in named.items():
        spare = [name for name in names if sizes[homes[name][0]] > 1]
        if spare and not sizes[pool] and pool is not None:  # each type has some lane of its own
            name = max(spare, key=lambda name: uses[pool, name])
            sizes.subtract(homes[name])
            homes[name], sizes[pool] = [pool], 1
    lanes = [Lane(name, p) for p, names in named.items() for name in names if p in homes[name]]
    return Stock(tuple(lanes), tuple(pools), frozenset(pool for pool in pools if not named[pool]))


def _counts_from_one(names: Sequence[LaneName]) -> bool:
    """Refusals and cancellations can leave a few of the numbers unused."""
    texts = list(map(str, names))
    if "1" not in texts or not all(text.isdecimal() and len(text) < 7 for text in texts):
        return False
    return max(map(int, texts)) <= 2 * len(texts)


def _home(name: LaneName, sharing: Sequence[PoolName], uses: Uses, upgrades: Upgrades) -> PoolName:
    """Guests only go up, so a lane is of the best pool that uses it, or else of the commonest."""
    typed = [pool for pool in sharing if pool is not None] or sharing
    best = [pool for pool in typed if not set(upgrades.get(pool, ())).intersection(typed)] or typed
    return max(best, key=lambda pool: uses[pool, name])


def _pool_order(pool: PoolName) -> tuple[Any, ...]:
    return pool is not None, natural_order(pool)
