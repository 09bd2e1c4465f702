"""Seeded synthetic streams, shaped unlike the hotel and the flights."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import pi, sin
from random import Random

from relane import Booking
from relane._replay import Log

from .workloads import Workload

DAY = 1440  # minutes


def saturated(lanes: int, depth: int, seeds: range) -> Workload:
    """Equal lengths in random order, twice as many as lanes that are ``depth`` long could hold."""
    length = 1000
    pools = []
    for seed in seeds:
        chance = Random(f"saturated {lanes} {seed}")
        starts = [chance.randrange((depth - 1) * length + 1) for _ in range(2 * lanes * depth)]
        pools.append(Log([Booking(id, at, at + length) for id, at in enumerate(starts)], lanes))
    return Workload("Saturated", pools, ("Places", length))


def random_stays(count: int, lanes: int, demand: float, seed: int) -> Iterator[tuple[int, int]]:
    """Stays of 1 to 14 days in random order, which ask for ``demand`` times what there is."""
    chance = Random(f"stays {seed}")
    days = max(1, round(count * 7.5 / lanes / demand))
    for _ in range(count):
        start = chance.randrange(days)
        yield start, start + chance.randint(1, 14)


def varied(count: int, seeds: range) -> list[Workload]:
    """One workload for each trade, with a pool of ``count`` requests for each seed."""
    trades = {
        "Camp site": (_camp_site, 40, 60, 0.1),
        "Car hire": (_car_hire, 25, 10 * DAY, 0.2),
        "Meeting rooms": (_meeting_rooms, 12, 5 * DAY, 0.15),
        "Restaurant": (_restaurant, 16, 2 * DAY, 0.1),
        "Machine jobs": (_machine_jobs, 8, None, 0),
        "Shifts": (_shifts, 15, None, 0),
    }
    return [
        Workload(name, [_pool(Random(f"{name} {seed}"), count, *trade) for seed in seeds])
        for name, trade in trades.items()
    ]


def _pool(
    chance: Random,
    count: int,
    draw: Callable[[Random, int], tuple[int, int]],
    lanes: int,
    notice: int | None,
    cancelling: float,
) -> Log:
    """``notice`` is how long ahead people book, on average. Without it the order is random."""
    draws = (draw(chance, count) for _ in range(count))
    bookings = [Booking(id, start, start + length) for id, (start, length) in enumerate(draws)]
    if notice is None:
        return Log(bookings, lanes)
    booked = [booking.start - round(chance.expovariate(1 / notice)) for booking in bookings]
    cancelled = [
        chance.randint(made, booking.start) if chance.random() < cancelling else None
        for booking, made in zip(bookings, booked, strict=True)
    ]
    return Log(bookings, lanes, booked, cancelled)


# Each draws a start and a length, over a time that grows with the number of requests.


def _camp_site(chance: Random, count: int) -> tuple[int, int]:
    while True:
        day = chance.randrange(count // 6)
        if chance.random() < 0.7 + 0.3 * sin(2 * pi * day / 90):
            break
    if chance.random() < 0.3:
        return day - day % 7, chance.choice([7, 7, 14, 21])  # whole weeks share a changeover day
    return day, chance.choice([1, 2, 2, 3, 3, 4, 5, 10])


def _car_hire(chance: Random, count: int) -> tuple[int, int]:
    return chance.randrange(count * 150), 60 + round(chance.lognormvariate(7.8, 0.9))


def _meeting_rooms(chance: Random, count: int) -> tuple[int, int]:
    start = chance.randrange(count // 90 + 1) * DAY + 15 * chance.randint(32, 68)
    return start, chance.choice([30, 30, 45, 60, 60, 60, 90, 120, 240])


def _restaurant(chance: Random, count: int) -> tuple[int, int]:
    start = chance.randrange(count // 45 + 1) * DAY + 15 * round(chance.triangular(68, 88, 78))
    return start, chance.choice([75, 90, 90, 120, 150])


def _machine_jobs(chance: Random, count: int) -> tuple[int, int]:
    return chance.randrange(count * 70), chance.randint(1, 1000)


def _shifts(chance: Random, count: int) -> tuple[int, int]:
    return chance.randrange(count * 6 // 10), 8
