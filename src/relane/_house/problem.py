"""A batch of bookings with its lanes and rules, and the wings into which it falls."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import tzinfo
from math import inf
from operator import attrgetter
from typing import NamedTuple

from .._base.checks import about
from .._base.messages import setting
from .._base.times import FOREVER, Duration, Key, Time
from ..errors import InputError
from ..model import Booking, Lane, LaneName, PoolName, details_of
from .house import House
from .lanes import (
    UPGRADE_COST,
    Lanes,
    Upgrades,
    checked_upgrades,
    features_of,
    quoted,
    unknown_pool,
)
from .stock import Stock
from .voice import Voice


class Problem(NamedTuple):
    bookings: Sequence[Booking]
    stock: Stock
    voice: Voice
    frozen_before: Time = None
    buffer: Duration | None = None
    upgrades: Upgrades | None = None
    upgrade_cost: int = UPGRADE_COST
    period: Duration | None = None
    zone: tzinfo | None = None  # of opening hours


class Wing(NamedTuple):
    """Pools between which bookings can move, with their bookings. Wings are planned apart."""

    house: House
    positions: Sequence[int]  # in the problem's bookings
    bookings: Sequence[Booking]

    def frozen_key(self, problem: Problem) -> Key:
        known = problem.frozen_before is not None and self.house.clock is not None
        return self.house.key(problem.frozen_before) if known else -inf


def wings(problem: Problem) -> list[Wing]:
    """In the order of their pools. The lanes of one wing all have different names."""
    bookings, stock = problem.bookings, problem.stock
    upgrades = checked_upgrades(problem.upgrades, stock.pools)
    if len(stock.pools) == 1:
        house = _house(problem, stock.pools, stock.lanes, upgrades)
        return [Wing(house, range(len(bookings)), bookings)]
    pools = list(details_of(bookings, "pool"))
    groups = _linked_pools(problem, pools, upgrades)
    numbers = {pool: number for number, group in enumerate(groups) for pool in group}
    positions: list[list[int]] = [[] for _ in groups]
    for position, pool in enumerate(pools):
        positions[numbers.get(pool, 0)].append(position)  # one with no pool has linked them all
    lanes: list[list[Lane]] = [[] for _ in groups]
    for lane in stock.lanes:
        lanes[numbers[lane.pool]].append(lane)
    names, features = {lane.name for lane in stock.lanes}, features_of(stock.lanes)
    found = []
    for group, its_lanes, its_positions in zip(groups, lanes, positions, strict=True):
        house = _house(problem, group, its_lanes, upgrades)
        house.lanes.known_names, house.lanes.known_features = names, features
        found.append(Wing(house, its_positions, [bookings[at] for at in its_positions]))
    return found


def period_key(problem: Problem, wing: Wing, starts: Sequence[Key], ends: Sequence[Key]) -> Key:
    """The period in keys. No booking may be longer, or it would run into its own next turn."""
    assert wing.house.clock is not None
    with about(setting("period") + ": "):
        length = wing.house.clock.length(problem.period)
    for position, start, end in zip(wing.positions, starts, ends, strict=True):
        if end == FOREVER or end - start > length:
            id = problem.bookings[position].id
            fault = ValueError(f"booking {id!r}, with any buffer, outlasts the period")
            raise problem.voice.bad_booking(position, None, fault)
    return length


def _linked_pools(
    problem: Problem, pools: Sequence[PoolName], upgrades: Upgrades
) -> list[list[PoolName]]:
    """The groups of pools that upgrades join, or bookings that stand in another pool's lane."""
    stock = problem.stock
    homes: dict[LaneName, list[PoolName]] = {}
    for lane in stock.lanes:
        homes.setdefault(lane.name, []).append(lane.pool)
    linked = {pool: {pool} for pool in stock.pools}
    links = [[pool, *better] for pool, better in upgrades.items()]
    uses = list(zip(pools, map(attrgetter("lane"), problem.bookings), strict=True))
    for pool, name in dict.fromkeys(uses):
        owners = homes.get(name, [pool])
        if pool is None and pool not in linked:
            links.append(list(linked))
        elif pool not in linked:
            fault = ValueError(unknown_pool(pool, stock.pools))
            raise problem.voice.bad_booking(uses.index((pool, name)), "pool", fault)
        elif pool not in owners:
            links.append([pool, *owners])
    for link in links:
        joined = set[PoolName]().union(*map(linked.__getitem__, link))
        linked.update(dict.fromkeys(joined, joined))
    groups: dict[int, list[PoolName]] = {}
    for pool, group in linked.items():
        groups.setdefault(id(group), []).append(pool)
    return list(groups.values())


def _house(
    problem: Problem, pools: Sequence[PoolName], members: Sequence[Lane], upgrades: Upgrades
) -> House:
    lanes = Lanes(members, pools, opens=not problem.stock.opening.isdisjoint(pools))
    if pools[1:] and (lanes.opens or len(lanes.numbers) < len(lanes)):
        raise InputError(
            f"bookings can move between the pools {quoted(pools)}, so each of their lanes needs a "
            "name of its own. List them, with their pools, in " + setting("lanes")
        )
    own = {pool: upgrades[pool] for pool in pools if pool in upgrades}
    house = House(lanes, problem.buffer, own, problem.upgrade_cost, problem.zone)
    first = next(iter(problem.bookings), None)
    return house if first is None else house.timed(first.start, first.id)
