"""The lanes of a house, checked and numbered, and their pools."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from copy import copy
from decimal import Decimal
from itertools import count, filterfalse, islice
from numbers import Integral, Real
from typing import TypeAlias

from .._base.checks import whole_number
from .._base.messages import listed
from .._base.order import in_order
from .._engine.entry import LaneGroups, lanes_in
from ..model import Lane, LaneName, PoolName

# For each pool, the pools that may stand in for it, best first.
Upgrades: TypeAlias = Mapping[PoolName, Sequence[PoolName]]

UPGRADE_COST = 100


class Lanes:
    """Lanes by number. A set of them is a bit mask, as in the engine. Never changed once made.

    ``pools`` may name pools that have no lane. If ``opens`` is true, there is one pool, to which
    lanes may be added.
    """

    def __init__(
        self, lanes: Sequence[Lane], pools: Iterable[PoolName] = (), opens: bool = False
    ) -> None:
        self.all = tuple(lanes)
        self.opens = opens
        self.names = tuple([lane.name for lane in lanes])
        self.numbers = dict(zip(self.names, count()))
        self.everywhere = (1 << len(lanes)) - 1
        self.pools = dict.fromkeys(pools, 0) | _masks([lane.pool for lane in lanes]) or {None: 0}
        priorities = _masks([lane.priority for lane in lanes])
        by_priority = [priorities[priority] for priority in sorted(priorities, reverse=True)]
        filled = list(filter(None, self.pools.values()))
        self.groups = LaneGroups(*(tuple(g) if g[1:] else () for g in (filled, by_priority)))
        # What bookings may mention. In one part of a house, these cover the other parts too.
        self.known_names: Collection[LaneName] = self.numbers
        self.known_features = features_of(lanes)

    def __len__(self) -> int:
        return len(self.all)

    def naming(self, names: Iterable[LaneName]) -> Lanes:
        """These lanes and, if lanes open on demand, those named too."""
        if not self.opens:
            return self
        fresh = [n for n in dict.fromkeys(names) if n is not None and n not in self.numbers]
        if not fresh:
            return self
        (pool,) = self.pools
        lanes = copy(self)
        lanes.all += checked_lanes([Lane(name, pool) for name in fresh])
        lanes.names += tuple(fresh)
        lanes.numbers = self.numbers | dict(zip(fresh, count(len(self))))
        lanes.known_names = {*self.known_names, *fresh}
        lanes.everywhere = (1 << len(lanes)) - 1
        lanes.pools = {pool: lanes.everywhere}
        return lanes

    def widened(self, width: int) -> Lanes:
        """At least so many lanes, if lanes open on demand. New ones are numbered."""
        unused = filterfalse(self.numbers.__contains__, count(1))
        return self.naming(islice(unused, max(width - len(self), 0)))

    def number(self, name: LaneName) -> int:
        number = self.numbers.get(name)
        if number is None:
            known = f"the lanes are {quoted(self.names)}" if self.names else "no lane is open yet"
            raise ValueError(f"unknown lane {name!r}; {known}")
        return number

    def mask(self, allowed: frozenset[LaneName]) -> int:
        if not allowed:
            raise ValueError("allowed is empty; give None to allow every lane")
        numbers = self.numbers
        if not allowed <= numbers.keys():
            for name in sorted(allowed.difference(self.known_names), key=repr):
                self.number(name)
        return sum([1 << numbers[name] for name in allowed if name in numbers])

    def named(self, mask: int) -> list[LaneName]:
        return [self.names[number] for number in lanes_in(mask & self.everywhere)]


def checked_lanes(lanes: int | Iterable[Lane | LaneName], shared: bool = False) -> tuple[Lane, ...]:
    """A count or names as ``Lane``s. With ``shared``, each pool may use the same names."""
    if isinstance(lanes, Integral):
        return tuple(map(Lane, range(1, whole_number("the count of lanes", lanes) + 1)))
    if isinstance(lanes, str | bytes | Lane) or not isinstance(lanes, Iterable):
        raise TypeError(f"lanes must be a count, a collection of names or None, not {lanes!r}")
    checked = [_checked(each) for each in in_order(lanes)]
    if not checked:
        raise ValueError("lanes is empty; give None to open lanes on demand")
    seen: dict[Hashable, Lane] = {}
    for lane in checked:
        key = (lane.pool, lane.name) if shared else lane.name
        if key in seen:
            pools = dict.fromkeys([seen[key].pool, lane.pool])
            where = f", in the pools {quoted(pools)}, which cannot share names here"
            raise ValueError(f"lane {lane.name!r} is named twice" + where * (len(pools) > 1))
        seen[key] = lane
    return tuple(checked)


def checked_upgrades(upgrades: Upgrades | None, pools: Collection[PoolName]) -> Upgrades:
    if not isinstance(upgrades, Mapping | None):
        raise TypeError(f"upgrades must map each pool to a list of pools, not {upgrades!r}")
    checked = {}
    for pool, better in (upgrades or {}).items():
        if isinstance(better, str | bytes | set | frozenset) or not isinstance(better, Iterable):
            raise TypeError(f"the upgrades of {pool!r} must be a list, best first, not {better!r}")
        checked[pool] = better = tuple(better)
        for name in (pool, *better):
            if name not in pools:
                raise ValueError(f"upgrades: {unknown_pool(name, pools)}")
        if len(set(better)) < len(better):
            raise ValueError(f"the upgrades of {pool!r} name a pool twice: {quoted(better)}")
    if checked:
        from graphlib import CycleError, TopologicalSorter

        try:
            TopologicalSorter(checked).prepare()
        except CycleError as error:
            cycle = " to ".join(map(repr, reversed(error.args[1])))
            raise ValueError(f"the upgrades form a cycle: {cycle}") from None
    return checked


def unknown_pool(pool: PoolName, pools: Collection[PoolName]) -> str:
    named = [name for name in pools if name is not None]
    known = f"the pools are {quoted(named)}" if named else "no lane has a pool"
    return f"unknown pool {pool!r}; {known}"


def features_of(lanes: Iterable[Lane]) -> dict[str, set[bool]]:
    """Each feature that any lane names, and whether its values are texts, numbers or both."""
    found: dict[str, set[bool]] = {}
    for lane in lanes:
        for feature, value in (lane.features or {}).items():
            kinds = found.setdefault(feature, set())
            if value is not None and value is not False:
                kinds.add(isinstance(value, str))
    return found


def check_feature(feature: object, value: object) -> None:
    if not isinstance(feature, str):
        raise TypeError(f"the name of a feature must be a text, not {feature!r}")
    if not isinstance(value, str | Real | Decimal) or value != value:
        raise TypeError(f"{feature} must be True, False, a number or a text, not {value!r}")


def quoted(names: Iterable[object]) -> str:
    texts = list(map(repr, names))
    return ", ".join(texts) if len(texts) < 10 else listed(texts, 9)


def _checked(given: Lane | LaneName) -> Lane:
    lane = Lane(*given) if isinstance(given, Lane) else Lane(given)
    if lane.name is None or lane.name != lane.name:
        raise ValueError(f"{lane.name!r} cannot be the name of a lane")
    if not isinstance(lane.pool, Hashable) or lane.pool != lane.pool:
        raise ValueError(f"lane {lane.name!r}: {lane.pool!r} cannot be the name of a pool")
    whole_number(f"lane {lane.name!r}: priority", lane.priority, least=None)
    for feature, value in (lane.features or {}).items():
        try:
            check_feature(feature, False if value is None else value)
        except TypeError as error:
            raise TypeError(f"lane {lane.name!r}: {error}") from None
    return lane


def _masks(values: Sequence[Hashable]) -> dict[PoolName, int]:
    """The set of lanes that have each value."""
    masks = dict.fromkeys(values, 0)
    if len(masks) == 1:
        return dict.fromkeys(masks, (1 << len(values)) - 1)
    for number, value in enumerate(values):
        masks[value] |= 1 << number
    return masks
