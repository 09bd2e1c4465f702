"""Random houses. RELANE_MORE_SEEDS=10 tries ten times as many."""

import os
from datetime import timedelta
from itertools import combinations, product
from math import inf
from random import Random

import pytest

import relane
from relane import Booking
from tests.house_rules import as_date, as_day, dated
from tests.referee import check_index
from tests.selling.houses import DAYS, keywords, listed, request, sample

LONGEST = 5
MORE = int(os.environ.get("RELANE_MORE_SEEDS", "1"))


def seeds(count):
    return pytest.mark.parametrize("seed", range(count * MORE))


@seeds(24)
def test_hidden_is_exact(seed):
    found = sample(seed)
    schedule = found.schedule()
    hidden = listed(schedule.hidden(timedelta(LONGEST)))
    # A stay with no end hides stays without end, and the list stops after the last booking.
    last = min([inf, *(b.start for b in found.bookings if b.end is None)])
    assert [s for s in hidden if s[1] <= last] == [s for s in found.hidden(LONGEST) if s[1] <= last]
    assert all(schedule.hidden(timedelta(LONGEST)).values())
    check_index(schedule)


@seeds(40)
def test_available_is_exact(seed):
    found, rng = sample(seed), Random(seed)
    schedule = found.schedule()
    for wanted in (request(rng, found) for _ in range(8)):
        count = schedule.available(**keywords(wanted))
        assert count.proved
        assert found.fits(wanted, count) and not found.fits(wanted, count + 1), wanted
    assert found.like(schedule) == found
    check_index(schedule)


@seeds(8)
def test_the_table_of_availability_is_exact(seed):
    found = sample(seed)
    times = {"start": as_date(1), "end": as_date(DAYS), "length": timedelta(1 + seed % 5)}
    rows = relane.availability(found.schedule(), **times).rows
    assert [(as_day(row.start), row.pool) for row in rows] == [
        *product(range(1, DAYS), found.pools)
    ]
    for start, end, pool, count, proved in rows:
        wanted = Booking(None, as_day(start), as_day(end), pool=pool)
        assert proved and found.fits(wanted, count) and not found.fits(wanted, count + 1)


def fewest_parts(found, wanted):
    """By trying every set of days on which to change, and every lane for each part."""

    def can_book(parts):
        if not parts:
            return True
        for lane in found.free_lanes(parts[0]):
            found.bookings.append(parts[0]._replace(lane=lane))
            bookable = can_book(parts[1:])
            found.bookings.pop()
            if bookable:
                return True
        return False

    for count in range(wanted.end - wanted.start):
        for days in combinations(range(wanted.start + 1, wanted.end), count):
            edges = zip((wanted.start, *days), (*days, wanted.end), strict=True)
            if can_book([wanted._replace(start=start, end=end) for start, end in edges]):
                return count + 1
    return None


def expected_offers(found, wanted, max_moves):
    start, end, length = wanted.start, wanted.end, wanted.end - wanted.start

    def first(stays):
        stays = (wanted._replace(start=start, end=end) for start, end in stays)
        return next((stay[1:3] for stay in stays if found.fits(stay, 1, max_moves)), None)

    parts = sorted(combinations(range(start, end + 1), 2), key=lambda part: part[0] - part[1])
    offers = {
        "split": fewest_parts(found, wanted),
        "earlier": first((s, s + length) for s in range(start - 1, max(found.frozen - 1, -25), -1)),
        "later": first((s, s + length) for s in range(max(start + 1, found.frozen), 50)),
        "shorter": first(parts),
    }
    return {kind: offer for kind, offer in offers.items() if offer}


@seeds(40)
def test_offers_are_the_best_of_their_kinds_and_can_be_booked(seed):
    found, rng = sample(seed), Random(seed)
    schedule = found.schedule()
    for wanted in (request(rng, found, longest=6) for _ in range(4)):
        max_moves = rng.choice([None, None, 0, 1])
        if any(lane.hours == "Mo-Fr 08:00-18:00" for lane in found.rules.lanes.values()):
            wanted = wanted._replace(end=min(wanted.end or 99, wanted.start + 5))
        offers = schedule.alternatives(**keywords(wanted), max_moves=max_moves)
        if found.fits(wanted, 1, max_moves):
            assert offers == ()
            continue
        for offer in offers:
            trial = found.schedule()
            for number, (start, end, lane) in enumerate(offer.parts):
                asked = keywords(wanted) | {"start": start, "end": end, "lane": lane}
                cap = 0 if offer.kind == "split" else max_moves
                trial.add(f"part {number}", **asked, max_moves=cap)
            if offer.kind == "split":
                starts, ends, _ = zip(*offer.parts, strict=True)
                assert (*starts, as_date(wanted.end)) == (as_date(wanted.start), *ends)
        if wanted.end is not None:
            assert {
                kind: len(parts) if kind == "split" else tuple(map(as_day, parts[0][:2]))
                for kind, parts in offers
            } == expected_offers(found, wanted, max_moves), wanted
    check_index(schedule)


def assert_keeps_the_rules(before, after):
    for old, new in zip(before.bookings, after.bookings, strict=True):
        assert new._replace(lane=old.lane) == old
        if new.lane != old.lane:
            assert not before.is_fixed(old)
            assert old.lane in before.rules.usable(old, [old.lane], None)  # not there by right
            assert new.lane in before.rules.usable(old, [new.lane], None)
            assert not before.rules.rise(old, old.lane, new.lane)
    for one, other in combinations(after.bookings, 2):
        meet = one.start < after.held_until(other) and other.start < after.held_until(one)
        assert one.lane != other.lane or not meet


@seeds(80)
def test_tidy_keeps_every_rule_loses_nothing_and_comes_to_rest(seed):
    before = sample(seed)
    schedule, longest = before.schedule(), timedelta(LONGEST)
    cap = Random(seed).choice([None, None, None, 0, 1, 2, 3])
    preview = schedule.tidy(longest, max_moves=cap, dry_run=True)
    assert before.like(schedule) == before
    plan = schedule.tidy(longest, max_moves=cap)
    after = before.like(schedule)
    assert plan == preview
    assert_keeps_the_rules(before, after)
    pairs = zip(before.bookings, after.bookings, strict=True)
    moved = [(old, new) for old, new in pairs if old != new]
    assert sorted(plan.moves) == sorted((old.id, old.lane, new.lane) for old, new in moved)
    assert plan.cost == sum(old.cost for old, _ in moved)
    assert after.sellable(LONGEST) >= before.sellable(LONGEST)
    if cap is None:
        assert schedule.tidy(longest).moves == ()
    else:
        assert len(plan.moves) <= cap
    check_index(schedule)


@seeds(30)
def test_among_alike_lanes_nothing_stays_hidden(seed):
    found = sample(seed, "alike")
    schedule = found.schedule()
    schedule.tidy(timedelta(LONGEST))
    assert found.like(schedule).hidden(LONGEST) == []


@seeds(20)
def test_bookings_need_not_keep_to_the_steps(seed):
    found, step = sample(seed, "alike", open_ends=False), 2 + seed % 2
    found.frozen = seed % 3
    schedule = found.schedule()
    scale = {"longest": timedelta(2 * step), "step": timedelta(step)}

    def on_the_steps(stays):
        return [s for s in stays if (s[1] - found.frozen) % step == (s[2] - s[1]) % step == 0]

    assert listed(schedule.hidden(**scale)) == on_the_steps(found.hidden(2 * step))
    schedule.tidy(**scale)
    assert_keeps_the_rules(found, found.like(schedule))
    assert on_the_steps(found.like(schedule).hidden(2 * step)) == []


@seeds(40)
def test_a_single_move_is_the_one_that_uncovers_most(seed):
    found = sample(seed, "alike", open_ends=False)
    found.bookings = [booking._replace(cost=1) for booking in found.bookings]
    counts = [found.sellable(LONGEST)]
    for at, booking in enumerate(found.bookings):
        for lane in [] if found.is_fixed(booking) else found.free_lanes(booking):
            found.bookings[at] = booking._replace(lane=lane)
            counts.append(found.sellable(LONGEST))
            found.bookings[at] = booking
    schedule = found.schedule()
    schedule.tidy(timedelta(LONGEST), max_moves=1)
    assert found.like(schedule).sellable(LONGEST) == max(counts)


@seeds(12)
def test_a_batch_is_tidied_as_its_schedule_is(seed):
    found = sample(seed, open_ends=False)
    result = relane.tidy(found.schedule(), longest=timedelta(LONGEST))
    after = found.like({booking.id: booking for booking in result.bookings})
    assert_keeps_the_rules(found, after)
    assert sorted(listed(result.hidden_before)) == sorted(found.hidden(LONGEST))
    assert sorted(listed(result.hidden_after)) == sorted(after.hidden(LONGEST))
    assert result.uncovered == after.sellable(LONGEST) - found.sellable(LONGEST)
    assert relane.check(found.schedule(), longest=LONGEST).hidden == len(found.hidden(LONGEST))
    lanes = {booking.id: booking.lane for booking in found.bookings}
    for step in result.steps():
        lanes |= {move.id: move.target for move in step}
        between = {b.id: dated(b._replace(lane=lanes[b.id])) for b in found.bookings}
        assert_keeps_the_rules(found, found.like(between))
    assert lanes == {booking.id: booking.lane for booking in after.bookings}
