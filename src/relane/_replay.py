"""A booking log, run again as it happened through one algorithm, with a tally of the result."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Literal, NamedTuple, TypeAlias

from ._base.times import FOREVER, Duration, Key, Time, clock_for, exact
from ._engine.entry import is_frozen
from ._house.house import House
from ._house.lanes import Lanes, checked_lanes
from ._house.selling.first_fit import FirstFit, Routine
from .errors import NoRoomError, UndecidedError
from .model import Booking, LaneName, Plan
from .schedule import Schedule
from .theory import _colorers

OWN = "relane"
ALGORITHMS = (OWN, *_colorers.ALGORITHMS)
# First fit among the lanes that there are, as most booking systems work.
UNTIDIED, TIDIED = "untidied", "tidied"

# An action, the index of the booking that it concerns or that prompts it, and its moment.
Event: TypeAlias = tuple[Literal["freeze", "add", "remove"], int, Time]


class Log(NamedTuple):
    """One wing's requests in file order, with when each was made and cancelled."""

    bookings: Sequence[Booking]
    lanes: int | Sequence[LaneName] | House | None = None  # None opens as many as the load needs
    booked: Sequence[Time] | None = None
    cancelled: Sequence[Time | None] | None = None


@dataclass
class Tally:
    accepted: int = 0  # those cancelled later included
    refused: int = 0
    undecided: int = 0
    lanes_used: int = 0  # lanes that ever held a booking
    moves: int = 0
    worst_moves: int = 0  # for one request or tidying
    frozen_moves: int = 0  # of bookings that had begun, which the published algorithms allow
    upgraded: int = 0  # stays that were not cancelled, and end in another pool than their own
    sold: Key = 0  # the time of the stays that were accepted and not cancelled, in keys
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
    routine: Routine | None = None,
) -> Tally:
    """Run each log through its own copy of the algorithm, and add up the results.

    A published algorithm takes the number of lanes as its greatest load, and may use more lanes
    than that. If it cannot take the logs, ``UnsuitedError`` comes before any work is done.
    ``progress(n)`` is called with the number of further requests done. ``routine`` is for
    ``TIDIED``.

    >>> stays = [Booking("a", 0, 4), Booking("b", 7, 9), Booking("c", 5, 8), Booking("d", 3, 6)]
    >>> replay([Log(stays, 2)], "first-fit").lanes_used, replay([Log(stays, 2)]).lanes_used
    (3, 2)
    """
    runs = []
    for log in logs:
        if history := events(log):
            system = _system(algorithm, log, history, _house(log, buffer), routine)
            runs.append((system, log, history))
    tally = Tally()
    for system, log, history in runs:
        _run(system, log, history, tally, progress)
    return tally


def _system(
    name: str, log: Log, history: list[Event], house: House, routine: Routine | None
) -> _Own | _Published | FirstFit:
    if name in (UNTIDIED, TIDIED):
        return FirstFit(house.timed(log.bookings[0].start), routine if name == TIDIED else None)
    name = algorithm_named(name)
    return _Own(house) if name == OWN else _Published(name, log, history, house)


def _house(log: Log, buffer: Duration) -> House:
    if isinstance(log.lanes, House):
        return log.lanes
    return House(
        Lanes((), opens=True) if log.lanes is None else Lanes(checked_lanes(log.lanes)), buffer
    )


class _Own:
    def __init__(self, house: House) -> None:
        self._schedule = Schedule._in(house)
        self.house = house
        self.bookings: Mapping[Hashable, Booking] = self._schedule
        self.freeze: Callable[[Time], Plan | None] = self._schedule.freeze
        self.remove: Callable[[Hashable], object] = self._schedule.remove

    def add(self, booking: Booking) -> Plan:
        id, start, end, lane, pinned, allowed, cost = booking
        pool, needs, prefers, buffer = booking._details
        # A lane in a log is where the booking ended up, which binds only if it was promised.
        lane = lane if pinned else None
        return self._schedule.add(
            id,
            start,
            end,
            lane=lane,
            pinned=pinned,
            allowed=allowed,
            cost=cost,
            pool=pool,
            needs=needs,
            prefers=prefers,
            buffer=buffer,
        )


class _Published:
    def __init__(self, name: str, log: Log, history: list[Event], house: House) -> None:
        self._colorer = _colorers.colorer(name, None if house.lanes.opens else len(house.lanes))
        self.remove: Callable[[Hashable], object] = self._colorer.remove
        if not house.is_plain:
            raise UnsuitedError("takes only lanes that are alike, with no upgrades or closures")
        self.house = house = house.timed(log.bookings[0].start)
        self.bookings: Mapping[Hashable, Booking] = {}  # none can be upgraded
        requests = [log.bookings[index] for action, index, _ in history if action == "add"]
        self._spans = {b.id: tuple(map(exact, house.span(b))) for b in requests}
        removed = [log.bookings[index] for action, index, _ in history if action == "remove"]
        self._check(requests, removed)

    def _check(self, requests: list[Booking], removed: list[Booking]) -> None:
        for booking in requests:
            rules = {
                "is pinned": booking.pinned,
                "has allowed lanes": booking.allowed,
                "has needs": booking.needs,
            }
            for rule in filter(rules.get, rules):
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

    def freeze(self, before: Time) -> Plan | None:
        """The published algorithms have no past."""
        return None

    def add(self, booking: Booking) -> Plan:
        return self._colorer.add(booking.id, *self._spans[booking.id])


def _run(
    system: _Own | _Published | FirstFit,
    log: Log,
    history: list[Event],
    tally: Tally,
    progress: Callable[[int], None] | None,
) -> None:
    clock = clock_for(log.bookings[0].start)
    held: dict[Hashable, tuple[Key, Key]] = {}  # the times of those accepted and not cancelled
    lanes = set()
    for action, index, now in history:
        booking = log.bookings[index]
        plan = None
        began = perf_counter()
        try:
            if action == "add":
                plan = system.add(booking)
            elif action == "freeze":
                plan = system.freeze(now)
            elif held.pop(booking.id, None):
                system.remove(booking.id)
        except NoRoomError:
            tally.refused += 1
        except UndecidedError:
            tally.undecided += 1
        tally.seconds += perf_counter() - began
        if plan is not None and action == "add":
            held[booking.id] = clock.span(*booking[:3])
            lanes.add(plan.lane)
            tally.accepted += 1
        if plan is not None and (moves := plan.moves):
            lanes.update(move.target for move in moves)
            tally.moves += len(moves)
            tally.worst_moves = max(tally.worst_moves, len(moves))
            if now is not None:
                tally.frozen_moves += sum(is_frozen(held[m.id][0], clock.key(now)) for m in moves)
        if progress and action == "add":
            progress(1)
    tally.lanes_used += len(lanes)
    tally.upgraded += _upgraded(system.house, system.bookings)
    tally.sold += sum(exact(end) - exact(start) for start, end in held.values() if end != FOREVER)


def _upgraded(house: House, bookings: Mapping[Hashable, Booking]) -> int:
    pools = {lane.name: lane.pool for lane in house.lanes.all}
    typed = (booking for booking in bookings.values() if booking.pool is not None)
    return sum(pools.get(booking.lane, booking.pool) != booking.pool for booking in typed)
