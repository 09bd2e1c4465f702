"""What ``relane check`` finds in a ledger: clashes, load, and the lanes needed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count, islice, repeat
from operator import sub
from typing import NamedTuple

from .._base.times import Time
from ..model import LaneName
from .assignment import Rules
from .circle import keyed_spans, period_length, pieces
from .ledger import Ledger
from .pools import Pool

# Clashes are all counted, but n rows in one lane can make n(n-1)/2 of them.
LISTED_CLASHES = 1000


class Stretches(NamedTuple):
    """Side by side: each stretch, and the position of its booking."""

    starts: list[Time]
    ends: list[Time]
    owners: Sequence[int]


@dataclass
class PoolSurvey:
    """Bookings go by their position in the pool."""

    pool: Pool
    peak_load: int
    peak_at: Time | None
    lanes_needed: int
    lower_bound: int  # on the lanes needed; less than that only for some repeating timetables
    clash_count: int
    clashes: list[tuple[int, int]]
    not_allowed: list[int]  # in a lane outside its allowed ones
    unplaced: int

    @property
    def overbooked(self) -> bool:
        return self.pool.lanes is not None and self.lower_bound > len(self.pool.lanes)


def survey_pool(ledger: Ledger, pool: Pool, rules: Rules) -> PoolSurvey:
    bookings = pool.bookings
    bare = _stretches(ledger, pool, Rules(period=rules.period))
    padded = _stretches(ledger, pool, rules) if rules.buffer else bare
    load, at = _peak(bare)
    needed = bound = _peak(padded)[0] if rules.buffer else load
    if rules.period and bookings:
        from ..cyclic import assign_cyclic

        spans = keyed_spans(ledger, pool, rules.buffer)
        best = assign_cyclic(spans, period_length(ledger, pool, spans, rules.period))
        needed, bound = best.count, best.lower_bound
    by_lane: dict[LaneName, list[int]] = {}
    for index, owner in enumerate(padded.owners):
        if bookings[owner].lane is not None:
            by_lane.setdefault(bookings[owner].lane, []).append(index)
    for indexes in by_lane.values():
        indexes.sort(key=padded.starts.__getitem__)
    pairs = (pair for indexes in by_lane.values() for pair in _overlaps(padded, indexes))
    if rules.period:  # two bookings can meet on both sides of the period's end
        clashes = list(dict.fromkeys(pairs))
        clash_count = len(clashes)
    else:
        clashes = list(islice(pairs, LISTED_CLASHES))
        clash_count = sum(_count(padded, indexes) for indexes in by_lane.values()) if clashes else 0
    return PoolSurvey(
        pool,
        load,
        bookings[bare.owners[at]].start if load else None,
        needed,
        bound,
        clash_count,
        sorted(clashes[:LISTED_CLASHES]),
        [at for at, b in enumerate(bookings) if b.allowed and b.lane not in {None, *b.allowed}],
        sum(booking.lane is None for booking in bookings),
    )


def peak_of_all(ledger: Ledger, rules: Rules) -> tuple[int, Time | None]:
    """The most bookings that all pools hold at once, and when they first do."""
    bookings = [booking for pool in ledger.pools for booking in pool.bookings]
    rows = [row for pool in ledger.pools for row in pool.rows]
    stretches = _stretches(ledger, Pool(None, None, bookings, rows), Rules(period=rules.period))
    load, at = _peak(stretches)
    return load, bookings[stretches.owners[at]].start if load else None


def _stretches(ledger: Ledger, pool: Pool, rules: Rules) -> Stretches:
    bookings = pool.bookings
    if not rules.buffer and not rules.period:
        return Stretches(
            [b.start for b in bookings], [b.end for b in bookings], range(len(bookings))
        )
    spans = keyed_spans(ledger, pool, rules.buffer)
    owners: Sequence[int] = range(len(spans))
    if rules.period and spans:
        length = period_length(ledger, pool, spans, rules.period)
        cut = [(piece, at) for at, span in enumerate(spans) for piece in pieces(span, length)]
        spans, owners = [piece for piece, _ in cut], [at for _, at in cut]
    return Stretches([start for start, _ in spans], [end for _, end in spans], owners)


def _peak(stretches: Stretches) -> tuple[int, int]:
    """The greatest load, and a stretch at whose booking's start it is reached."""
    if not stretches.starts:
        return 0, 0
    starts, ends, owners = sorted(stretches.starts), sorted(stretches.ends), stretches.owners
    loads = list(map(sub, count(1), map(bisect_right, repeat(ends), starts)))
    load = max(loads)
    # The second piece of a booking that wraps round the period starts at 0, and no booking does.
    real = range(len(owners))
    if not isinstance(owners, range):
        first_pieces = {
            stretches.starts[at]: at for at in real if not at or owners[at - 1] != owners[at]
        }
        peaks = (s for s, here in zip(starts, loads, strict=True) if here == load)
        return load, next((first_pieces[s] for s in peaks if s in first_pieces), 0)
    return load, stretches.starts.index(starts[loads.index(load)])


def _overlaps(stretches: Stretches, by_start: list[int]) -> Iterator[tuple[int, int]]:
    present: list[tuple[Time, int]] = []
    for index in by_start:
        while present and present[0][0] <= stretches.starts[index]:
            heappop(present)
        owner = stretches.owners[index]
        for _, other in present:
            yield min(other, owner), max(other, owner)
        heappush(present, (stretches.ends[index], owner))


def _count(stretches: Stretches, by_start: list[int]) -> int:
    ends = sorted(stretches.ends[index] for index in by_start)
    return sum(n - bisect_right(ends, stretches.starts[index]) for n, index in enumerate(by_start))
