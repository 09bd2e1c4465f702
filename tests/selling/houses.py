"""Small random houses, and what brute force says that each can sell. Times are days."""

from dataclasses import dataclass
from math import inf
from random import Random

from relane import Booking, Lane, Schedule
from tests.house_rules import (
    HouseRules,
    as_date,
    as_day,
    as_length,
    dated,
    dated_lanes,
    in_days,
    random_details,
    random_house,
)
from tests.oracle import Stay, least_cost

DAYS = 16


@dataclass
class Sample:
    rules: HouseRules
    bookings: list
    buffer: int
    frozen: float

    @property
    def pools(self):
        return list(dict.fromkeys(lane.pool for lane in self.rules.lanes.values()))

    def schedule(self, **options):
        rules = {"upgrades": self.rules.upgrades, "upgrade_cost": self.rules.upgrade_cost}
        lanes, bookings = dated_lanes(self.rules), map(dated, self.bookings)
        schedule = Schedule(lanes, bookings, buffer=as_length(self.buffer), **rules, **options)
        if self.frozen > -inf:
            schedule.freeze(as_date(self.frozen))
        return schedule

    def like(self, schedule):
        return Sample(self.rules, list(map(in_days, schedule.values())), self.buffer, self.frozen)

    def held_until(self, booking):
        gap = self.buffer if booking.buffer is None else booking.buffer
        return inf if booking.end is None else booking.end + gap

    def is_fixed(self, booking):
        return booking.pinned or booking.start < self.frozen

    def free_lanes(self, wanted):
        end = self.held_until(wanted)
        taken = {
            b.lane for b in self.bookings if b.start < end and wanted.start < self.held_until(b)
        }
        return [n for n in self.rules.usable(wanted, self.rules.lanes, None) if n not in taken]

    def fits(self, wanted, copies=1, max_moves=None):
        if len(self.free_lanes(wanted)) >= copies:
            return True
        stays = []
        for each in [*self.bookings, *[wanted] * copies]:
            names = [each.lane] if each.lane and self.is_fixed(each) else self.rules.lanes
            usable = self.rules.usable(each, names, each.lane)
            stays.append(Stay(each.start, self.held_until(each), usable, each.lane))
        return least_cost(stays, max_moves=max_moves) is not None

    def on_sale(self, longest):
        starts = range(max(self.frozen, -longest - 3), DAYS + 12)
        return [
            Booking(None, start, start + length, pool=pool)
            for pool in self.pools
            for start in starts
            for length in range(1, longest + 1)
        ]

    def hidden(self, longest):
        unsold = [stay for stay in self.on_sale(longest) if not self.free_lanes(stay)]
        return [(stay.pool, stay.start, stay.end) for stay in unsold if self.fits(stay)]

    def sellable(self, longest):
        return sum(bool(self.free_lanes(stay)) for stay in self.on_sale(longest))


def listed(hidden):
    return [(pool, as_day(s), as_day(e)) for pool, stays in hidden.items() for s, e in stays]


def sample(seed, kind=None, open_ends=True):
    """Each booking stands in a random lane that is free, which hides plenty."""
    rng = Random(seed)
    kind = kind or ["alike", "pinned", "house", "house"][seed % 4]
    alike = HouseRules({name: Lane(name) for name in "abcd"[: rng.randint(2, 4)]})
    rules = random_house(rng) if kind == "house" else alike
    found = Sample(rules, [], rng.choice([0, 0, 0, 1, 2]), rng.choice([-inf, 0, 3]))
    for id in range(rng.randint(2, 7) * len(rules.lanes)):
        wanted = request(rng, found, kind, open_ends)._replace(id=id, cost=rng.choice([1, 1, 1, 3]))
        by_right = kind == "house" and rng.random() < 0.05
        if free := found.free_lanes(wanted._replace(pool=None) if by_right else wanted):
            pinned = kind != "alike" and rng.random() < 0.2
            found.bookings.append(wanted._replace(lane=rng.choice(free), pinned=pinned))
    return found


def request(rng, found, kind="house", open_ends=True, longest=5):
    start = rng.randrange(DAYS)
    endless = open_ends and start > 11 and rng.random() < 0.1
    details = random_details(rng, found.rules) if found.pools != [None] else {}
    if kind != "alike" and rng.random() < 0.1:
        details["allowed"] = rng.sample(list(found.rules.lanes), 2)
    return Booking(None, start, None if endless else start + rng.randint(1, longest), **details)


def keywords(wanted):
    """The arguments with which a schedule is asked about this stay."""
    wanted = dated(wanted)
    names = "start", "end", "allowed", "pool", "needs", "prefers", "buffer"
    return {name: getattr(wanted, name) for name in names}
