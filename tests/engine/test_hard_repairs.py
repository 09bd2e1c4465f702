"""Repairs too large for brute force, against a model of the whole case written for this test."""

import copy
import random

import highspy
import pytest

from relane import Booking, NoRoomError, Schedule
from relane._engine import ladder
from relane._engine.search import fewest
from relane._engine.search.deepening import Search
from tests.oracle import assert_proper, peak


def optimum(bookings, request, k):
    model = highspy.Highs()
    model.silent()
    everyone = [*bookings, request]
    lanes = range(1, k + 1)
    uses = {(b.id, lane): model.addBinary() for b in everyone for lane in lanes}
    for b in everyone:
        usable = [b.lane] if b.pinned else b.allowed or lanes
        model.addConstr(sum(uses[b.id, lane] for lane in usable) == 1)
        present = [other.id for other in everyone if other.start <= b.start < other.end]
        for lane in lanes:
            model.addConstr(sum(uses[id, lane] for id in present) <= 1)
        model.addConstr(sum(uses[b.id, lane] for lane in lanes) == 1)
    model.maximize(sum(b.cost * uses[b.id, b.lane] for b in bookings))
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    return sum(b.cost for b in bookings) - round(model.getObjectiveValue())


def hard_cases(seed, k, restricted):
    """States of a saturated stream in which a request needs several moves, or is refused."""
    rng, schedule = random.Random(seed), Schedule(k)
    for id in range(20 * k):
        start = rng.randrange(800)
        request = Booking(id, start, start + rng.randint(80, 100))
        if restricted:
            allowed = rng.sample(range(1, k + 1), k - 2) if rng.random() < 0.3 else None
            request = Booking(*request[:3], allowed=allowed, cost=rng.choice([1, 2, 5]))
        before = copy.copy(schedule)
        try:
            hard = len(schedule.add_all([request]).moves) > 3
            if restricted and rng.random() < 0.15:
                schedule.pin(id)
        except NoRoomError as refusal:
            hard = refusal.reason == "restricted"
        if hard:
            yield list(before.values()), request, id in schedule


@pytest.mark.parametrize("restricted", [False, True])
def test_each_way_to_a_proof_finds_the_optimum(monkeypatch, restricted):
    k = 8
    cases = [case for seed in range(8) for case in hard_cases(seed, k, restricted)]
    plans = [case for case in cases if case[2]][:6]
    refusals = [case for case in cases if not case[2]][:2]
    assert (len(plans), len(refusals)) == (6, 2 if restricted else 0)
    proved_by_prices = 0
    for bookings, request, _ in plans + refusals:
        best = optimum(bookings, request, k)
        for way in ("all", "prices", "solver"):
            with monkeypatch.context() as patch:
                if way != "all":
                    patch.setattr(Search, "run", lambda self, work: None)
                if way == "solver":
                    patch.setattr(fewest, "close_in", lambda *_: None)
                schedule = Schedule(k, bookings, prove=way == "solver", time_limit=300)
                if best is None:
                    with pytest.raises(NoRoomError):
                        schedule.add_all([request])
                    continue
                plan = schedule.add_all([request])
                assert_proper(schedule.values())
                assert plan.lower_bound <= best <= plan.cost
                assert plan.minimal or way == "prices"  # the linear bound can fall short
                proved_by_prices += plan.minimal and way == "prices"
    assert proved_by_prices > len(plans) // 2


def test_a_chain_too_long_to_search_is_still_repaired_from_its_shorter_side():
    left = [Booking(-n, -6 * n - 2, -6 * n + 8, 1 + n % 2) for n in range(1, 2001)]
    right = [Booking(n, 6 * n + 2, 6 * n + 12, 2 - n % 2) for n in range(1, 1501)]
    schedule = Schedule(2, left + right)
    plan = schedule.add("join", 0, 10)
    assert (plan.cost, plan.minimal) == (1500, False)
    assert 0 < plan.lower_bound < 1500
    assert [len(step) for step in plan.steps()] == [1500]
    assert_proper(schedule.values())


def test_a_hard_repair_among_many_lanes_is_found_on_a_shortlist(monkeypatch):
    bookings, request, _ = next(hard_cases(0, 8, restricted=False))
    best = optimum(bookings, request, 8)
    closed = [Booking(("closed", lane), -100, 1000, lane, cost=50) for lane in range(9, 71)]
    widths = []

    def first_only(board, bracket, work, close_in=fewest.close_in):
        widths.append(board.all_lanes.bit_count())
        if len(widths) == 1:
            close_in(board, bracket, work)

    monkeypatch.setattr(ladder, "glance", lambda *_: None)
    monkeypatch.setattr(ladder, "sure_repair", lambda *_: None)
    monkeypatch.setattr(fewest, "close_in", first_only)
    schedule = Schedule(70, bookings + closed, time_limit=0)
    plan = schedule.add_all([request])
    assert plan.lower_bound <= plan.cost == best
    assert widths[0] <= 32
    assert_proper(schedule.values())


@pytest.mark.parametrize("seed", range(4))
def test_closing_a_lane_for_long_costs_the_optimum(seed):
    rng, bookings = random.Random(seed), []
    for lane in range(1, 8):
        day = rng.randrange(4)
        while day < 70:
            nights = rng.randint(1, 5)
            stay = Booking(len(bookings), day, day + nights, lane)
            if lane < 7 or peak([*bookings, stay]) < 7:
                bookings.append(stay)
            day += nights + rng.choice([1, 2, 3, 5])
    for lane in (None, 1):
        closure = Booking("works", 0, 70, allowed=None if lane is None else [lane])
        schedule = Schedule(7, bookings)
        plan = schedule.add("works", 0, 70, lane=lane, pinned=True)
        assert plan.cost == plan.lower_bound == optimum(bookings, closure, 7)
        assert_proper(schedule.values())
