"""What the contenders are given: logs, single repairs and whole files. Times are integers."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from relane import Booking, Lane
from relane._replay import Log


class Workload(NamedTuple):
    name: str
    pools: list[Log]  # each with a count of lanes
    unit: tuple[str, int] = ("Time", 1)  # what is sold, and its length

    @property
    def requests(self) -> int:
        return sum(len(pool.bookings) for pool in self.pools)

    @property
    def equal_lengths(self) -> bool:
        return len({b.end - b.start for pool in self.pools for b in pool.bookings}) == 1

    def head(self, count: int) -> Workload:
        """The requests that start first, about ``count`` of them, so that lanes are as busy."""
        starts = sorted(booking.start for pool in self.pools for booking in pool.bookings)
        last = starts[min(count, len(starts)) - 1]
        pools = []
        for pool in self.pools:
            kept = [index for index, booking in enumerate(pool.bookings) if booking.start <= last]
            bookings, booked, cancelled = (
                column and [column[index] for index in kept]
                for column in (pool.bookings, pool.booked, pool.cancelled)
            )
            if kept:
                pools.append(Log(bookings, pool.lanes, booked, cancelled))
        return self._replace(pools=pools)

    def pinned(self, share: float, seed: int) -> Workload:
        """The same, with a random share of the requests pinned in whatever lane they first get."""
        chance = Random(seed)
        pools = [
            pool._replace(
                bookings=[b._replace(pinned=chance.random() < share) for b in pool.bookings]
            )
            for pool in self.pools
        ]
        return self._replace(pools=pools)


class Case(NamedTuple):
    """A state in which no lane is free for the request."""

    name: str
    lanes: int
    bookings: list[Booking]
    request: Booking
    frozen_before: int | None
    optimum: int | None  # the fewest moves; None if the request cannot fit

    @property
    def restricted(self) -> bool:
        return any(booking.pinned or booking.allowed is not None for booking in self.bookings)


class Batch(NamedTuple):
    """A whole file, with the settings that it is placed with."""

    name: str
    lanes: int | list[Lane]
    bookings: list[Booking]
    now: int | None = None
    optimum: int | None = None  # the fewest moves, where known
    maximize: str | None = None
    upgrades: dict[str, list[str]] | None = None
