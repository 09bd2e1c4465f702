"""A booking log, run again as it happened through one algorithm, with a tally of the result."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Literal, NamedTuple, TypeAlias

from ._base.times import Duration, Key, Time, clock_for, exact
from .errors import NoRoomError, UndecidedError
from .model import Booking, LaneName, Plan
from .schedule import Schedule
from .theory import _colorers

OWN = "relane"
ALGORITHMS = (OWN, *_colorers.ALGORITHMS)

# An action, the index of the booking that it concerns or that prompts it, and its moment.
Event: TypeAlias = tuple[Literal["freeze", "add", "remove"], int, Time]


class Log(NamedTuple):
    """One pool's requests in file order, with when each was made and cancelled."""

    bookings: Sequence[Booking]
    lanes: int | Sequence[LaneName] | None = None  # None opens as many as the load needs
    booked: Sequence[Time] | None = None
    cancelled: Sequence[Time | None] | None = None


@dataclass
class Tally:
    accepted: int = 0  # those cancelled later included
    refused: int = 0
    undecided: int = 0
    lanes_used: int = 0  # lanes that ever held a booking
    moves: int = 0
    worst_moves: int = 0  # for one request
    frozen_moves: int = 0  # of bookings that had begun, which the published algorithms allow
    seconds: float = 0.0  # inside the algorithm's own calls


class UnsuitedError(ValueError):
    """The algorithm cannot take this log. The message says why."""


def algorithm_named(name: str) -> str:
    """The name as ``ALGORITHMS`` spells it."""
    found = name.strip().lower().replace("_", "-")
    if found not in ALGORITHMS:
        raise ValueError(f"no algorithm is named {name!r}; choose from {', '.join(ALGORITHMS)}")
    return found


def events(log: Log) -> list[Event]:
    """What happened, in order, as (action, index of the booking, moment).

    At each moment: freeze what started before it, cancel what was booked earlier, take the new
    requests in file order, then cancel those of them that were cancelled at once. Without
    ``booked`` the order is the file's, nothing freezes, and cancelled rows are left out.

    >>> log = Log([Booking("a", 5, 9), Booking("b", 5, 9)], 1, booked=[1, 2], cancelled=[2, None])
    >>> [(action, index) for action, index, _ in events(log) if action != "freeze"]
    [('add', 0), ('remove', 0), ('add', 1)]
    """
    cancelled = log.cancelled or [None] * len(log.bookings)
    if log.booked is None or not log.bookings:
        return [("add", index, None) for index, when in enumerate(cancelled) if when is None]
    key = clock_for(log.bookings[0].start).key
    timed: list[tuple[Key, int, Event]] = []
    for index, (booking, made, dropped) in enumerate(
        zip(log.bookings, log.booked, cancelled, strict=True)
    ):
        if made is None:
            raise ValueError(f"booking {booking.id!r} does not say when it was booked")
        first = key(made)
        timed.append((first, 1, ("add", index, made)))
        if dropped is not None:
            last = key(dropped)
            if last < first:
                raise ValueError(
                    f"booking {booking.id!r} was cancelled ({dropped}) "
                    f"before it was booked ({made})"
                )
            timed.append((last, 0 if last > first else 2, ("remove", index, dropped)))
    timed.sort(key=lambda item: item[:2])
    ordered: list[Event] = []
    now = None
    for moment, _, event in timed:
        if moment != now:
            now = moment
            ordered.append(("freeze", event[1], event[2]))
        ordered.append(event)
    return ordered


def replay(
    logs: Sequence[Log],
    algorithm: str = OWN,
    *,
    buffer: Duration = None,
    progress: Callable[[int], None] | None = None,
) -> Tally:
    """Run each pool's log through its own copy of the algorithm, and add up the results.

    A published algorithm takes the number of lanes as its greatest load, and may use more lanes
    than that. If it cannot take the logs, ``UnsuitedError`` comes before any work is done.
    ``progress(n)`` is called with the number of further requests done.

    >>> stays = [Booking("a", 0, 4), Booking("b", 7, 9), Booking("c", 5, 8), Booking("d", 3, 6)]
    >>> replay([Log(stays, 2)], "first-fit").lanes_used, replay([Log(stays, 2)]).lanes_used
    (3, 2)
    """
    algorithm = algorithm_named(algorithm)
    runs = []
    for log in logs:
        if history := events(log):
            house = (
                _Own(log, buffer)
                if algorithm == OWN
                else _Published(algorithm, log, history, buffer)
            )
            runs.append((house, log, history))
    tally = Tally()
    for house, log, history in runs:
        _run(house, log, history, tally, progress)
    return tally


class _Own:
    def __init__(self, log: Log, buffer: Duration) -> None:
        self._schedule = Schedule(log.lanes, buffer=buffer)
        self.freeze: Callable[[Time], None] = self._schedule.freeze
        self.remove: Callable[[Hashable], object] = self._schedule.remove

    def add(self, booking: Booking) -> Plan:
        id, start, end, lane, pinned, allowed, cost = booking
        # A lane in a log is where the booking ended up, which binds only if it was promised.
        lane = lane if pinned else None
        return self._schedule.add(
            id, start, end, lane=lane, pinned=pinned, allowed=allowed, cost=cost
        )


class _Published:
    def __init__(self, name: str, log: Log, history: list[Event], buffer: Duration) -> None:
        lanes = log.lanes
        k = lanes if lanes is None or isinstance(lanes, int) else len(lanes)
        self._colorer = _colorers.colorer(name, k)
        self.remove: Callable[[Hashable], object] = self._colorer.remove
        clock = clock_for(log.bookings[0].start)
        gap = 0 if buffer is None else clock.gap(buffer)
        if gap < 0:
            raise ValueError(f"buffer must not be negative, but is {buffer}")
        requests = [log.bookings[index] for action, index, _ in history if action == "add"]
        self._spans = {}
        for booking in requests:
            start, end = clock.span(booking.id, booking.start, booking.end)
            self._spans[booking.id] = exact(start), exact(end) + gap
        removed = [log.bookings[index] for action, index, _ in history if action == "remove"]
        self._check(requests, removed)

    def _check(self, requests: list[Booking], removed: list[Booking]) -> None:
        for booking in requests:
            if booking.pinned or booking.allowed is not None:
                rule = "is pinned" if booking.pinned else "has allowed lanes"
                raise UnsuitedError(f"takes no restrictions, but booking {booking.id} {rule}")
        if self._colorer.equal_lengths:
            lengths = {end - start: id for id, (start, end) in self._spans.items()}
            if len(lengths) > 1:
                raise UnsuitedError(
                    f"needs equal lengths, but booking {lengths[max(lengths)]} is longer than "
                    f"booking {lengths[min(lengths)]}"
                )
        if removed and not self._colorer.removes:
            raise UnsuitedError(f"takes no cancellations, but booking {removed[0].id} is cancelled")

    def freeze(self, before: Time) -> None:
        """The published algorithms have no past."""

    def add(self, booking: Booking) -> Plan:
        return self._colorer.add(booking.id, *self._spans[booking.id])


def _run(
    house: _Own | _Published,
    log: Log,
    history: list[Event],
    tally: Tally,
    progress: Callable[[int], None] | None,
) -> None:
    key = clock_for(log.bookings[0].start).key
    starts: dict[Hashable, Key] = {}  # of the bookings that were accepted
    lanes = set()
    for action, index, now in history:
        booking = log.bookings[index]
        plan = None
        began = perf_counter()
        try:
            if action == "add":
                plan = house.add(booking)
            elif action == "freeze":
                house.freeze(now)
            elif booking.id in starts:
                house.remove(booking.id)
        except NoRoomError:
            tally.refused += 1
        except UndecidedError:
            tally.undecided += 1
        tally.seconds += perf_counter() - began
        if plan is not None:
            starts[booking.id] = key(booking.start)
            lanes.update([plan.lane, *(move.target for move in plan.moves)])
            tally.accepted += 1
            tally.moves += len(plan.moves)
            tally.worst_moves = max(tally.worst_moves, len(plan.moves))
            if now is not None and plan.moves:
                frozen_before = key(now)
                tally.frozen_moves += sum(starts[move.id] < frozen_before for move in plan.moves)
        if progress and action == "add":
            progress(1)
    tally.lanes_used += len(lanes)
