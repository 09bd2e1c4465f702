"""What the manual says of lanes that differ, written again with no code of the product."""

import sys
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from math import inf

from relane import Lane, NoRoomError, Schedule

MONDAY = date(2027, 7, 5)
OPEN_DAYS = {
    "Mo-Fr 08:00-18:00": {0, 1, 2, 3, 4},
    "We off": {0, 1, 3, 4, 5, 6},
    "24/7": set(range(7)),
}


@dataclass
class HouseRules:
    """Times are whole days after MONDAY. A lane that is not in ``lanes`` is a plain one."""

    lanes: dict = field(default_factory=dict)
    upgrades: dict = field(default_factory=dict)
    upgrade_cost: int = 100

    def lane(self, name):
        return self.lanes.get(name) or Lane(name)

    def meets(self, booking, name):
        has = self.lane(name).features or {}
        for feature, wanted in (booking.needs or {}).items():
            value = has.get(feature)
            if wanted is True or wanted is False:
                met = bool(value) is wanted
            else:
                met = value == wanted if isinstance(wanted, str) else (value or 0) >= wanted
            if not met:
                return False
        return booking.allowed is None or name in booking.allowed

    def is_open(self, booking, name):
        lane, end = self.lane(name), inf if booking.end is None else booking.end
        if any(
            first < end and booking.start < (inf if last is None else last)
            for first, last in lane.closed
        ):
            return False
        days = range(booking.start, min(end, booking.start + 7))
        return all(day % 7 in OPEN_DAYS[lane.hours or "24/7"] for day in days)

    def usable(self, booking, names, home):
        """``home`` is the lane that it stands in or is told to take, whatever its pool."""
        pools = [booking.pool, *self.upgrades.get(booking.pool, ())]
        return [
            name
            for name in names
            if (booking.pool is None or self.lane(name).pool in pools or name == home)
            and self.meets(booking, name)
            and self.is_open(booking, name)
        ]

    def penalty(self, booking, name):
        if name is None:
            return 0
        lane, better = self.lane(name), self.upgrades.get(booking.pool, [])
        total = self.upgrade_cost * (better.index(lane.pool) + 1) if lane.pool in better else 0
        for wish, amount in (booking.prefers or {}).items():
            if wish != name and not (lane.features or {}).get(wish):
                total += amount
        return total

    def rise(self, booking, old, new):
        return max(self.penalty(booking, new) - self.penalty(booking, old), 0)


def random_house(rng):
    def closed():
        starts = rng.choices(range(30), k=rng.choice([0, 0, 0, 1, 3]))
        return [(at, None if at > 27 else at + rng.randint(1, 5)) for at in starts]

    pools = ["std", "std", "sup", rng.choice(["std", "sup", "suite"]), "suite"][: rng.randint(3, 5)]
    lanes = [
        Lane(
            f"r{number}",
            pool,
            {
                "balcony": rng.random() < 0.5,
                "beds": rng.randint(1, 3),
                "view": rng.choice(["sea", "yard"]),
            },
            closed(),
            rng.choice(list(OPEN_DAYS)) if rng.random() < 0.2 else None,
            rng.choice([0, 0, 0, 1, -2]),
        )
        for number, pool in enumerate(rng.sample(pools, len(pools)))
    ]
    choices = {"std": ["sup", "suite"], "sup": ["suite"]}
    upgrades = {
        pool: [p for p in up if p in pools and rng.random() < 0.8] for pool, up in choices.items()
    }
    return HouseRules({lane.name: lane for lane in lanes}, upgrades, rng.choice([1, 2, 5, 100]))


def random_details(rng, house):
    needs = [{"balcony": True}, {"balcony": False}, {"beds": 2}, {"view": "sea", "beds": 1}]
    wishes = rng.sample(["balcony", *house.lanes], rng.randint(1, 2))
    return {
        "pool": rng.choice([None, "std", *(lane.pool for lane in house.lanes.values())]),
        "needs": rng.choice(needs) if rng.random() < 0.15 else None,
        "prefers": {wish: rng.choice([0, 1, 3, 5]) for wish in wishes}
        if rng.random() < 0.3
        else None,
        "buffer": rng.choice([0, 1, 2]) if rng.random() < 0.15 else None,
    }


def as_date(day):
    return None if day is None else MONDAY + timedelta(day)


def as_day(time):
    return None if time is None else (time - MONDAY).days


def as_length(days):
    return None if days is None else timedelta(days)


def dated_lanes(house):
    return [
        lane._replace(closed=[tuple(map(as_date, span)) for span in lane.closed])
        for lane in house.lanes.values()
    ]


def dated(booking):
    times = {"start": as_date(booking.start), "end": as_date(booking.end)}
    return booking._replace(**times, buffer=as_length(booking.buffer))


def in_days(booking):
    buffer = None if booking.buffer is None else booking.buffer.days
    return booking._replace(start=as_day(booking.start), end=as_day(booking.end), buffer=buffer)


@contextmanager
def untraced():
    """The referee's interrupts are for the call itself, not for reading its result."""
    tracer = sys.gettrace()
    sys.settrace(None)
    yield
    sys.settrace(tracer)


class DatedSchedule(dict):
    """A Schedule of dates, as opening hours need, that is called and read in whole days."""

    def __init__(self, inner):
        self.inner = inner
        super().__init__({id: in_days(booking) for id, booking in inner.items()})

    def __reduce__(self):
        return DatedSchedule, (self.inner,)

    def __copy__(self):
        return DatedSchedule(Schedule.from_json(self.inner.to_json(), prove=self.inner._prove))

    def __getattr__(self, name):
        method = getattr(self.inner, name)
        if not callable(method):
            return method

        def call(*given, **named):
            given = list(given)
            for at in {
                "add": (1, 2),
                "reschedule": (1, 2),
                "fits": (0, 1),
                "freeze": (0,),
                "earliest": (1,),
            }.get(name, ()):
                given[at] = as_date(given[at])
            if name in ("add_all", "earliest"):
                given[0] = list(map(dated, given[0])) if name == "add_all" else as_length(given[0])
            if "buffer" in named:
                named["buffer"] = as_length(named["buffer"])
            try:
                result = method(*given, **named)
            except NoRoomError as error:
                with untraced():
                    error.at, error.blockers = as_day(error.at), tuple(map(in_days, error.blockers))
                raise
            finally:
                with untraced():
                    self.clear()
                    self.__init__(self.inner)
            return as_day(result) if name == "earliest" else result

        return call
