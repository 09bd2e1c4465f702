"""Repair cases caught from a replay, for those who have no file of them."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import median

from relane._replay import Log, events

from .contenders import BestFitRepaired
from .exact import highs
from .workloads import Case, Workload

REACH = 8  # how far a case extends to each side of its request, in median lengths
SOLVER_SECONDS = 30


def capture(workloads: list[Workload], per_pool: int, seed: int) -> list[Case]:
    """A random sample from each pool, every other one also with restrictions.

    HiGHS gives the optimum. A case that it cannot settle is left out.
    """
    chance = Random(seed)
    cases = []
    for workload in workloads:
        for number, pool in enumerate(workload.pools, 1):
            found = list(_stuck_states(f"{workload.name}-{number}", pool))
            sample = chance.sample(found, min(per_pool, len(found)))
            cases += sample + [_restrict(case, chance) for case in sample[::2]]
    settled = []
    for case in cases:
        verdict = highs(case, SOLVER_SECONDS)
        if verdict.answer is None and verdict.decided:
            settled.append(case)
        elif verdict.answer and verdict.answer.minimal:
            settled.append(case._replace(optimum=len(verdict.answer.moves)))
    return settled


def _stuck_states(name: str, pool: Log) -> Iterator[Case]:
    house = BestFitRepaired(pool.lanes)
    reach = REACH * median(booking.end - booking.start for booking in pool.bookings)
    for action, index, now in events(pool):
        request = pool.bookings[index]
        id, start, end = request[:3]
        if action == "freeze":
            house.freeze(now)
        elif action == "remove":
            if id in house.places:
                house.remove(id)
        else:
            if house.choose(start, end) is None and not house.full(start, end):
                near = [
                    house.schedule[other]
                    for lane in house.lanes
                    for other in house.between(lane, start - reach, end + reach)
                ]
                yield Case(f"{name}-{id}", pool.lanes, near, request, now, None)
            house.add(request)


def _restrict(case: Case, chance: Random) -> Case:
    """Pins 15% of the bookings, and keeps 20% to their own lane and about half of the others."""
    bookings = []
    for booking in case.bookings:
        draw = chance.random()
        if draw < 0.15:
            booking = booking._replace(pinned=True)
        elif draw < 0.35:
            lanes = chance.sample(range(1, case.lanes + 1), case.lanes // 2)
            booking = booking._replace(allowed=frozenset([booking.lane, *lanes]))
        bookings.append(booking)
    return case._replace(name=f"{case.name}-restricted", bookings=bookings)
