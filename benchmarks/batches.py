"""Whole files made from streams and logs, and a referee for the lanes that a file is given."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from random import Random

from relane import Booking, Lane, assign

from . import streams
from .referee import FoulError, Referee
from .workloads import Batch, Workload

UPGRADE_ORDER = "ADECFGH"  # the resort's room types, by their mean daily rate


def trades(count: int, seed: int) -> list[Batch]:
    """For each trade, four fifths of a stream placed by first fit, and the rest as new rows.

    Every other file also has pins and allowed lanes. Rows that find no room are left out.
    """
    batches = []
    for number, workload in enumerate(streams.varied(count, range(seed, seed + 1))):
        (pool,), chance = workload.pools, Random(f"{workload.name} file {seed}")
        lanes, split = range(1, pool.lanes + 1), count * 4 // 5
        rows = _first_fit(pool.bookings[:split], pool.lanes)
        for at, row in enumerate(rows if number % 2 else ()):
            if chance.random() < 0.1:
                rows[at] = row._replace(pinned=True)
            elif chance.random() < 0.1:
                allowed = {row.lane, *chance.sample(lanes, pool.lanes // 2)}
                rows[at] = row._replace(allowed=frozenset(allowed))
        rows += pool.bookings[split:]
        fitting = assign(rows, pool.lanes).bookings
        rows = [row for row, placed in zip(rows, fitting, strict=True) if placed.lane]
        batches.append(Batch(workload.name + ", with rules" * (number % 2), pool.lanes, rows))
    return batches


def _first_fit(bookings: list[Booking], lanes: int) -> list[Booking]:
    referee = Referee(lanes)
    for booking in bookings:
        if free := [lane for lane in range(1, lanes + 1) if referee.is_free(booking, lane)]:
            referee.accept(booking, free[0], ())
    return list(referee.bookings.values())


def house(resort: Workload) -> Batch:
    """All stays that were not cancelled, as new rows that may be upgraded to any dearer type."""
    pools = dict(zip(sorted(UPGRADE_ORDER), resort.pools, strict=True))
    lanes = [Lane(f"{name}{n}", name) for name, pool in pools.items() for n in range(pool.lanes)]
    rows = [
        (booked, Booking(*booking[:3], pool=name))
        for name, pool in pools.items()
        for booking, booked, cancelled in zip(
            pool.bookings, pool.booked, pool.cancelled, strict=True
        )
        if cancelled is None
    ]
    rows.sort(key=lambda row: row[0])
    upgrades = {name: list(UPGRADE_ORDER[at + 1 :]) for at, name in enumerate(UPGRADE_ORDER)}
    return Batch("The resort as new rows", lanes, [row for _, row in rows], upgrades=upgrades)


def shuffled(batch: Batch, placed: list[Booking], seed: int) -> Batch:
    """The placed rows, with a third of them put in a random lane of the same pool."""
    chance, pool_of = Random(seed), {lane.name: lane.pool for lane in batch.lanes}
    alike = {pool: [n for n in pool_of if pool_of[n] == pool] for pool in set(pool_of.values())}
    rows = [
        row._replace(lane=chance.choice(alike[pool_of[row.lane]]))
        if chance.random() < 1 / 3
        else row
        for row in placed
        if row.lane is not None
    ]
    return batch._replace(name="The same, a third in random rooms", bookings=rows)


def long_booking(count: int, seed: int, lanes: int = 200) -> Batch:
    """Stays of 1 to 7 days with gaps of 0 to 3, and one new booking that spans them all."""
    chance, ends, rows = Random(f"long {seed}"), [0] * lanes, []
    for id in range(count):
        start = ends[id % lanes] + chance.randint(0, 3)
        ends[id % lanes] = start + chance.randint(1, 7)
        rows.append(Booking(id, start, ends[id % lanes], id % lanes + 1))
    rows.append(Booking(count, min(row.start for row in rows), max(ends)))
    return Batch("One booking as long as the file", lanes, rows)


def checked(batch: Batch, lanes: list[object]) -> Counter[str]:
    """How many rows these lanes place and move, once it is certain that they keep every rule."""
    counts, spans = Counter[str](), {}
    for row, lane in zip(batch.bookings, lanes, strict=True):
        fixed = row.pinned or (batch.now is not None and row.start < batch.now)
        if fixed and row.lane not in (None, lane):
            raise FoulError(f"{row} is pinned or frozen, but lost its lane")
        if lane is not None:
            if row.allowed and lane not in row.allowed and not (fixed and lane == row.lane):
                raise FoulError(f"{row} may not use lane {lane}")
            counts.update(placed=1, moves=int(row.lane not in (None, lane)))
            spans.setdefault(lane, []).append((row.start, row.end))
    if any(a[1] > b[0] for each in spans.values() for a, b in pairwise(sorted(each))):
        raise FoulError(f"a lane of {batch.name} is booked twice")
    return counts
