"""The resort log under first fit, tidied weekly; and a year of availability."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from math import inf
from pathlib import Path
from random import Random
from time import process_time

import relane
from relane import Booking, Lane, Schedule
from relane._replay import Log, events

from ..report import Report, duration, table
from ..settings import Settings

WEEK = 7
LONGEST = 14
SHORTER = (3, 7)
CAP = 5
NONE, CAPPED, SWEEP = "None", f"`tidy(max_moves={CAP})`", "Sweep, taking the lane freed last"


class Pool:
    """First fit among lanes 1 to k. It counts what is hidden with no code of relane's."""

    def __init__(self, lanes: int) -> None:
        self.lanes = range(1, lanes + 1)
        self.bookings: dict[object, Booking] = {}
        self.taken: dict[int, set[int]] = {}  # the lanes, by night

    def put(self, booking: Booking) -> None:
        for night in range(booking.start, booking.end):
            assert booking.lane not in self.taken.setdefault(night, set())
            self.taken[night].add(booking.lane)
        self.bookings[booking.id] = booking

    def lift(self, id: object) -> Booking:
        booking = self.bookings.pop(id)
        for night in range(booking.start, booking.end):
            self.taken[night].remove(booking.lane)
        return booking

    def add(self, booking: Booking) -> bool:
        taken = set().union(*(self.taken.get(n, ()) for n in range(booking.start, booking.end)))
        lane = next((lane for lane in self.lanes if lane not in taken), None)
        if lane is not None:
            self.put(booking._replace(lane=lane))
        return lane is not None

    def move(self, lanes: dict[object, int]) -> None:
        for booking in list(map(self.lift, lanes)):
            self.put(booking._replace(lane=lanes[booking.id]))

    def hidden(self, today: int) -> int:
        count = 0
        for start in range(today, max(self.taken, default=0)):
            taken: set[int] = set()
            for night in range(start, start + LONGEST):
                if len(tonight := self.taken.get(night, ())) == len(self.lanes):
                    break
                taken.update(tonight)
                count += len(taken) == len(self.lanes)
        return count


# Given the count of lanes, the bookings that have not ended, and the day: the lanes that change.
Tidier = Callable[[int, list[Booking], int], dict[object, int]]


def tidy(lanes: int, bookings: list[Booking], today: int, **options: int) -> dict[object, int]:
    schedule = Schedule(lanes, bookings)
    schedule.freeze(today)
    return {move.id: move.target for move in schedule.tidy(**options).moves}


def sweep(lanes: int, bookings: list[Booking], today: int) -> dict[object, int]:
    """Each day's arrivals take the lanes freed last, and keep their own where that is one."""
    free_from = dict.fromkeys(range(1, lanes + 1), -inf)
    free_from |= {booking.lane: booking.end for booking in bookings if booking.start < today}
    coming = sorted((booking for booking in bookings if booking.start >= today), key=_start)
    moves = {}
    for day, group in groupby(coming, key=_start):
        arrivals = {booking.lane: booking for booking in group}
        free = [lane for lane in free_from if free_from[lane] <= day]
        free.sort(key=lambda lane: (-free_from[lane], lane not in arrivals))
        best = free[: len(arrivals)]
        spare = (lane for lane in best if lane not in arrivals)
        for lane, booking in arrivals.items():
            if lane not in best:
                moves[booking.id] = lane = next(spare)
            free_from[lane] = booking.end
    return moves


def _start(booking: Booking) -> int:
    return booking.start


@dataclass
class Score:
    accepted: int = 0
    nights: int = 0
    moves: int = 0
    hidden: int = 0  # after each tidying, summed
    seconds: Counter[int] = field(default_factory=Counter)  # for all pools, by week

    @property
    def slowest(self) -> str:
        return duration(max(self.seconds.values()))


def play(logs: list[Log], tidier: Tidier) -> Score:
    score = Score()
    for log in logs:
        pool, due = Pool(log.lanes), -inf
        for action, index, today in events(log):
            booking = log.bookings[index]
            if action == "add":
                score.accepted += pool.add(booking)
            elif action == "remove" and booking.id in pool.bookings:
                pool.lift(booking.id)
            elif action == "freeze" and today >= due:
                due, began = today + WEEK, process_time()
                moves = tidier(
                    log.lanes, [b for b in pool.bookings.values() if b.end > today], today
                )
                score.seconds[today // WEEK] += process_time() - began
                assert all(pool.bookings[id].start >= today for id in moves)
                pool.move(moves)
                score.moves += len(moves)
                score.hidden += pool.hidden(today)
        score.nights += sum(booking.end - booking.start for booking in pool.bookings.values())
    return score


def tidying(settings: Settings) -> Report:
    if not settings.hotel:
        return Report()
    tidiers: dict[str, Tidier] = {NONE: lambda *_: {}}
    tidiers |= {f"`tidy({nights})`": partial(tidy, longest=nights) for nights in SHORTER}
    tidiers |= {"`tidy()`": tidy, CAPPED: partial(tidy, max_moves=CAP), SWEEP: sweep}
    scores = {name: play(settings.logs()[0].pools, tidier) for name, tidier in tidiers.items()}
    if settings.pictures:
        draw(scores, settings.pictures / "tidying.png")
    rows = [
        [name, s.accepted, s.nights, s.moves, s.hidden, s.slowest if "tidy" in name else ""]
        for name, s in scores.items()
    ]
    header = ["Tidying", "Accepted", "Nights sold", "Moves", "Hidden", "Slowest week"]
    return Report([table(header, rows)])


def draw(scores: dict[str, Score], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes, base = figure.subplots(), scores[NONE].accepted
    points = {name.strip("`"): (s.moves, s.accepted - base) for name, s in scores.items()}
    most_moves, most_won = points.pop(SWEEP)
    capped = CAPPED.strip("`")
    line = [point for name, point in points.items() if name != capped]
    axes.plot(*zip(*line, strict=True), "o-", color="tab:blue")
    axes.plot(*points[capped], "s", color="tab:orange")
    for name, point in points.items():
        offset, side = ((8, -12), "left") if name == NONE else ((-6, 6), "right")
        label = "no tidying" if name == NONE else name
        axes.annotate(label, point, offset, textcoords="offset points", ha=side)
    axes.axhline(most_won, color="grey", linestyle=":")
    axes.annotate(
        f"the sweep, with {most_moves:,} moves", (0, most_won), (0, 4), textcoords="offset points"
    )
    axes.set(
        xlabel="moves", ylabel="bookings won", title="The resort under first fit, tidied weekly"
    )
    axes.set(xlim=(-100, 1.15 * max(x for x, _ in points.values())), ylim=(-40, 1.1 * most_won))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.spines[["top", "right"]].set_visible(False)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=110, metadata={"Software": None})


def availability(settings: Settings) -> Report:
    rooms, days = settings.size((200, 365), (20, 60))
    pools = (
        ["standard"] * (rooms // 2) + ["superior"] * (3 * rooms // 10) + ["suite"] * (rooms // 5)
    )
    lanes = [Lane(number, pool) for number, pool in enumerate(pools)]
    bookings, chance = _year(lanes, days, Random(settings.seed)), Random(settings.seed)
    pinned = [booking._replace(pinned=chance.random() < 0.1) for booking in bookings]
    upgrades = {"standard": ["superior", "suite"], "superior": ["suite"]}
    houses = {"No rules": (bookings, None), "Upgrades": (bookings, upgrades)}
    rows = []
    for name, (booked, rules) in (houses | {"10% pinned": (pinned, None)}).items():
        row: list[object] = [name]
        for length in (1, 7):
            began = process_time()
            found = relane.availability(
                booked, lanes, start=0, end=days, length=length, upgrades=rules
            )
            unproved = sum(not each.proved for each in found.rows)
            row += [duration(process_time() - began), unproved]
        rows.append(row)
    header = [f"{rooms} rooms, {len(bookings):,} bookings", "One night", "Not proved"]
    return Report([table([*header, "Seven nights", "Not proved"], rows)])


def _year(lanes: list[Lane], days: int, chance: Random) -> list[Booking]:
    """Each lane has stays of 1 to 10 nights with gaps between, for a load of about 80%."""
    bookings = []
    for lane in lanes:
        day = chance.randrange(4)
        while day < days:
            end = day + chance.randint(1, 10)
            bookings.append(Booking(len(bookings), day, end, lane.name, pool=lane.pool))
            day = end + chance.choice([0, 0, 1, 2, 4])
    return bookings
