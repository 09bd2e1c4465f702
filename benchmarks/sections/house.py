"""The resort log as one house, in which a guest may be given any higher type of room."""

from __future__ import annotations

from dataclasses import dataclass, field
from hashlib import sha256
from itertools import accumulate, pairwise
from time import process_time
from typing import NamedTuple

from relane import Booking, UndecidedError
from relane._replay import Log, events

from .. import house_keepers as keepers
from ..referee import Referee
from ..report import Report, duration, number, share, table
from ..settings import Settings
from ..workloads import Workload

KEEPERS = [
    keepers.NoUpgrades,
    keepers.FirstFitGoesUp,
    keepers.NewcomerGoesUp,
    keepers.AllowedOnly,
    keepers.WholeHouse,
]


class House(NamedTuple):
    types: list[range]  # the lanes of each, lowest type first
    log: Log
    booked_as: dict[int, int]  # each booking's type, by id


@dataclass
class Score:
    accepted: int = 0
    undecided: int = 0
    nights: int = 0
    upgraded: int = 0
    moves: int = 0
    proofs: list[bool] = field(default_factory=list)
    seconds: float = 0.0
    finished: bool = False


def run(settings: Settings) -> Report:
    if not settings.hotel:
        return Report()
    house = as_house(settings.logs()[0])
    scores = {keeper.name: play(keeper, house, settings.patience) for keeper in KEEPERS}
    plain = scores[keepers.NoUpgrades.name].seconds
    rows = []
    for name, score in scores.items():
        counts = [score.accepted, score.undecided, score.nights, score.upgraded, score.moves]
        proved = share(sum(score.proofs), len(score.proofs))
        times = [duration(score.seconds), number(score.seconds / plain)]
        stopped = [f"stopped after {duration(score.seconds)}", *[""] * 7]
        rows.append([name, *([*counts, proved, *times] if score.finished else stopped)])
    header = ["", "Accepted", "Undecided", "Nights sold", "Upgraded", "Moves", "Proved"]
    return Report([table([*header, "CPU time", "Against the first row"], rows)])


def as_house(workload: Workload) -> House:
    """The fewer rooms a type has, the higher it ranks. Requests keep their order of arrival."""
    pools = sorted(workload.pools, key=lambda pool: -pool.lanes)
    firsts = accumulate((pool.lanes for pool in pools), initial=1)
    rows = [
        row
        for pool in pools
        for row in zip(pool.bookings, pool.booked, pool.cancelled, strict=True)
    ]
    rows.sort(key=lambda row: (row[1], sha256(str(row[0].id).encode()).digest()))
    bookings, booked, cancelled = zip(*rows, strict=True)
    return House(
        [range(*bounds) for bounds in pairwise(firsts)],
        Log(bookings, None, booked, cancelled),
        {booking.id: own for own, pool in enumerate(pools) for booking in pool.bookings},
    )


def play(contender: type, house: House, patience: float) -> Score:
    """Replay under the referee, whose work is not timed. Gives up after ``patience`` seconds."""
    keeper, score, last = contender(house.types), Score(), house.types[-1].stop
    referee = Referee(last - 1)
    allowed = [frozenset(range(lanes.start, last)) for lanes in house.types]
    for action, index, now in events(house.log):
        if score.seconds > patience:
            return score
        booking, answer = house.log.bookings[index], None
        own, began = house.booked_as[booking.id], process_time()
        try:
            if action == "add":
                answer = keeper.add(booking, own)
            elif action == "freeze":
                keeper.freeze(now)
            elif booking.id in referee.bookings:
                keeper.remove(booking.id)
        except UndecidedError:
            score.undecided += 1
        score.seconds += process_time() - began
        if answer:
            referee.accept(Booking(*booking[:3], allowed=allowed[own]), answer.lane, answer.moves)
            score.accepted += 1
            score.moves += len(answer.moves)
            score.proofs += [] if answer.proved is None else [answer.proved]
        elif action == "freeze":
            referee.frozen_before = now
        elif action == "remove" and booking.id in referee.bookings:
            referee.remove(booking.id)
    for id, stay in referee.bookings.items():
        score.nights += stay.end - stay.start
        score.upgraded += stay.lane not in house.types[house.booked_as[id]]
    score.finished = True
    return score
