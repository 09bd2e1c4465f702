"""What ``check`` finds: clashes, bookings in unfit lanes, the load and the lanes needed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import compress, count, islice, repeat
from operator import attrgetter, sub
from typing import NamedTuple

from .._base.spans import arc, arc_pieces, clashing_lanes
from .._base.times import Key, Time, exact
from ..model import Booking, LaneName, PoolName
from .entries import specimens
from .problem import Problem, Wing, period_key, wings
from .refusals import unfit

# Clashes are all counted, but n rows in one lane can make n(n-1)/2 of them.
LISTED_CLASHES = 1000


class Peak(NamedTuple):
    load: int
    at: Time | None


@dataclass
class PoolSurvey:
    """A booking counts for the pool of its lane if it has one. It goes by its position."""

    pool: PoolName
    lanes: int
    bookings: int
    unplaced: int
    peak: Peak
    lanes_needed: int
    lower_bound: int  # on the lanes needed; less than that only for some repeating timetables
    clash_count: int
    clashes: list[tuple[int, int]]
    unfit: dict[int, str]  # why each may not be in its lane


class Survey(NamedTuple):
    wings: list[Wing]
    pools: list[PoolSurvey]
    peak: Peak
    too_few: int  # lanes that are proved to be missing


class _Stretches(NamedTuple):
    """Side by side: each stretch, and the index of its booking in a wing."""

    starts: list[Key]
    ends: list[Key]
    owners: Sequence[int]


def survey(problem: Problem) -> Survey:
    found, pools, too_few = wings(problem), [], 0
    for wing in found:
        kinds = [booking for booking, _ in specimens(problem, wing).values()]
        own = [_pool(problem, pool, part, kinds) for pool, part in _by_pool(problem, wing).items()]
        pools += own
        if not wing.house.lanes.opens:
            too_few += _shortage(problem, wing, own)
    if len(pools) == 1:
        return Survey(found, pools, pools[0].peak, too_few)
    everyone = Wing(found[0].house, range(len(problem.bookings)), problem.bookings)
    return Survey(found, pools, _peak_of(problem, everyone), too_few)


def _by_pool(problem: Problem, wing: Wing) -> dict[PoolName, Wing]:
    lanes = wing.house.lanes
    if len(lanes.pools) == 1:
        return dict.fromkeys(lanes.pools, wing)
    members: dict[PoolName, list[int]] = {pool: [] for pool in lanes.pools}
    for position, booking in zip(wing.positions, wing.bookings, strict=True):
        pool = booking.pool if booking.lane is None else lanes.all[lanes.number(booking.lane)].pool
        members.setdefault(pool, []).append(position)
    return {pool: _some(problem, wing, positions) for pool, positions in members.items()}


def _some(problem: Problem, wing: Wing, positions: list[int]) -> Wing:
    return Wing(wing.house, positions, [problem.bookings[position] for position in positions])


def _pool(problem: Problem, pool: PoolName, wing: Wing, kinds: Sequence[Booking]) -> PoolSurvey:
    """``kinds`` has one booking of each kind, which tells what need not be looked for."""
    house, positions, bookings = wing
    held = _stretches(problem, wing, gaps=True)
    has_gaps = house.gap or any(map(attrgetter("buffer"), kinds))
    peak = _peak_of(problem, wing, None if has_gaps else held)
    needed = bound = _peak(held)[0] if has_gaps else peak.load
    if problem.period is not None:
        needed, bound = _lanes_needed(problem, wing)
    lanes = list(map(attrgetter("lane"), bookings))
    by_lane = _in_clashing_lanes(held, lanes, house.lanes.names)
    pairs = (pair for indexes in by_lane.values() for pair in _overlaps(held, indexes))
    if problem.period is not None:  # two bookings can meet on both sides of the period's end
        clashes = list(dict.fromkeys(pairs))
        clash_count = len(clashes)
    else:
        clashes = list(islice(pairs, LISTED_CLASHES))
        clash_count = sum(_count(held, indexes) for indexes in by_lane.values()) if clashes else 0
    restricted = house.closures or any(booking.allowed or booking.needs for booking in kinds)
    faults = {
        position: fault
        for position, booking in (zip(positions, bookings, strict=True) if restricted else ())
        if booking.lane is not None and (fault := unfit(house, booking, problem.voice))
    }
    return PoolSurvey(
        pool,
        house.lanes.pools.get(pool, 0).bit_count(),
        len(bookings),
        lanes.count(None),
        peak,
        needed,
        bound,
        clash_count,
        sorted((positions[one], positions[other]) for one, other in clashes[:LISTED_CLASHES]),
        faults,
    )


def _shortage(problem: Problem, wing: Wing, pools: Sequence[PoolSurvey]) -> int:
    """Counts the wing as a whole, and each pool that has no upgrades by itself."""
    house = wing.house
    if len(pools) == 1:
        return max(pools[0].lower_bound - pools[0].lanes, 0)
    by_itself = 0
    for pool, mask in house.lanes.pools.items():
        if not house.upgrades.get(pool):
            confined = [
                position
                for position, b in zip(wing.positions, wing.bookings, strict=True)
                if b.pool == pool and (b.lane is None or mask >> house.lanes.number(b.lane) & 1)
            ]
            needed = _lanes_needed(problem, _some(problem, wing, confined))[1]
            by_itself += max(needed - mask.bit_count(), 0)
    return max(by_itself, _lanes_needed(problem, wing)[1] - len(house.lanes))


def _lanes_needed(problem: Problem, wing: Wing) -> tuple[int, int]:
    """The fewest lanes found to do, and a lower bound."""
    if problem.period is None or not wing.bookings:
        load = _peak(_stretches(problem, wing, gaps=True))[0]
        return load, load
    from .._engine.cyclic.colouring import colour

    starts, ends = wing.house.spans(wing.bookings)
    period = exact(period_key(problem, wing, starts, ends))
    best = colour(list(map(arc, starts, ends, repeat(period))), period)
    return best.width, best.least_width


def _stretches(problem: Problem, wing: Wing, gaps: bool) -> _Stretches:
    starts, ends = wing.house.spans(wing.bookings, gaps)
    if problem.period is None or not starts:
        return _Stretches(starts, ends, range(len(starts)))
    period = exact(period_key(problem, wing, starts, ends))
    pieces = map(arc_pieces, starts, ends, repeat(period))
    cut = [(*piece, owner) for owner, its_pieces in enumerate(pieces) for piece in its_pieces]
    return _Stretches(*map(list, zip(*cut, strict=True)))


def _peak_of(problem: Problem, wing: Wing, known: _Stretches | None = None) -> Peak:
    stretches = known or _stretches(problem, wing, gaps=False)
    load, index = _peak(stretches)
    return Peak(load, wing.bookings[stretches.owners[index]].start if load else None)


def _peak(stretches: _Stretches) -> tuple[int, int]:
    """The greatest load, and a stretch at whose booking's start it is reached."""
    if not stretches.starts:
        return 0, 0
    starts, ends, owners = sorted(stretches.starts), sorted(stretches.ends), stretches.owners
    loads = list(map(sub, count(1), map(bisect_right, repeat(ends), starts)))
    load = max(loads)
    if isinstance(owners, range):
        return load, stretches.starts.index(starts[loads.index(load)])
    # The second piece of a booking that wraps round the period starts at 0, and no booking does.
    firsts = (at for at in range(len(owners)) if not at or owners[at - 1] != owners[at])
    first_pieces = {stretches.starts[at]: at for at in firsts}
    peaks = (start for start, here in zip(starts, loads, strict=True) if here == load)
    return load, next((first_pieces[start] for start in peaks if start in first_pieces), 0)


def _in_clashing_lanes(
    stretches: _Stretches, lanes: Sequence[LaneName], names: Sequence[LaneName]
) -> dict[LaneName, list[int]]:
    """For each of these names that has a clash, its stretches in order of start."""
    starts, ends, owners = stretches
    lane_of = list(map(lanes.__getitem__, owners))
    clashing = clashing_lanes(starts, ends, lane_of)
    by_lane: dict[LaneName, list[int]] = {name: [] for name in names if name in clashing}
    involved = compress(count(), map(by_lane.__contains__, lane_of)) if by_lane else ()
    for index in sorted(involved, key=starts.__getitem__):
        by_lane[lane_of[index]].append(index)
    return by_lane


def _overlaps(stretches: _Stretches, by_start: list[int]) -> Iterator[tuple[int, int]]:
    present: list[tuple[Key, int]] = []
    for index in by_start:
        while present and present[0][0] <= stretches.starts[index]:
            heappop(present)
        owner = stretches.owners[index]
        for _, other in present:
            yield min(other, owner), max(other, owner)
        heappush(present, (stretches.ends[index], owner))


def _count(stretches: _Stretches, by_start: list[int]) -> int:
    ends = sorted(stretches.ends[index] for index in by_start)
    return sum(n - bisect_right(ends, stretches.starts[index]) for n, index in enumerate(by_start))
