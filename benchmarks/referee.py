"""Checks every answer on a board of its own, so that no figure rests on a contender's word."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable
from math import inf

from relane import Booking, Move


class FoulError(Exception):
    """A contender gave an answer that cannot be carried out."""


class Referee:
    def __init__(self, lanes: int, bookings: Iterable[Booking] = ()) -> None:
        self.lanes = lanes
        self.frozen_before = -inf
        self.bookings: dict[int, Booking] = {}
        self._spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for booking in bookings:
            self._put(booking, booking.lane)

    def accept(self, request: Booking, lane: int, moves: tuple[Move, ...]) -> None:
        lifted = [self.remove(move.id) for move in moves]
        for booking, move in zip(lifted, moves, strict=True):
            if booking.pinned or booking.start < self.frozen_before:
                raise FoulError(f"{booking} is pinned or frozen, but was moved")
            if move.source != booking.lane or move.target == booking.lane:
                raise FoulError(f"{move} is not a move of {booking}")
            self._put(booking, move.target)
        self._put(request, lane)

    def remove(self, id: int) -> Booking:
        booking = self.bookings.pop(id)
        spans = self._spans[booking.lane]
        del spans[bisect_left(spans, (booking.start, booking.end))]
        return booking

    def has_room(self, request: Booking) -> bool:
        """Whether the load stays below the number of lanes all along the request."""
        changes = []
        for spans in self._spans.values():
            at = bisect_left(spans, (request.end,))
            while at and spans[at - 1][1] > request.start:
                at -= 1
                changes += [(spans[at][0], 1), (spans[at][1], -1)]
        load = 0
        for _, change in sorted(changes):
            load += change
            if load == self.lanes:
                return False
        return True

    def is_free(self, booking: Booking, lane: int) -> bool:
        spans = self._spans[lane]
        at = bisect_left(spans, (booking.end,))
        return not at or spans[at - 1][1] <= booking.start

    def _put(self, booking: Booking, lane: int) -> None:
        if lane not in (booking.allowed or range(1, self.lanes + 1)):
            raise FoulError(f"{booking} may not use lane {lane}")
        if not self.is_free(booking, lane):
            raise FoulError(f"{booking} overlaps another in lane {lane}")
        insort(self._spans[lane], (booking.start, booking.end))
        self.bookings[booking.id] = booking._replace(lane=lane)
