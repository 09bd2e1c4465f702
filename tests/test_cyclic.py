import re
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from relane import assign_cyclic
from relane._engine.cyclic import colouring
from tests.theory.oracles import arc_load, arcs_are_proper, fewest_arc_lanes, random_arcs


def checked(arcs, period):
    result = assign_cyclic(arcs, period)
    assert arcs_are_proper(arcs, period, result.lanes)
    assert list(dict.fromkeys(result.lanes)) == list(range(1, result.count + 1))
    assert result.minimal == (result.lower_bound == result.count)
    return result


def small_cases(spread):
    random = Random(spread)
    for _ in range(600):
        period = random.randint(1, 18)
        shortest = random.randint(1, random.choice([period, (period + 1) // 2]))
        lengths = range(shortest, min(period, shortest + spread) + 1)
        yield random_arcs(random, random.randint(1, 11), period, lengths), period


@pytest.mark.parametrize("spread", [0, 2, 20], ids=["equal", "similar", "mixed"])
def test_small_cases_agree_with_brute_force(spread, monkeypatch):
    monkeypatch.setattr(colouring, "_GLANCE", 1000)
    above_load = 0
    for arcs, period in small_cases(spread):
        result = checked(arcs, period)
        assert result.count == result.lower_bound == fewest_arc_lanes(arcs, period)
        above_load += result.count > arc_load(arcs, period)
    assert above_load >= 10


def test_with_no_work_to_spend_the_answer_stays_honest(monkeypatch):
    for budget in "_GLANCE", "_EFFORT", "_PROOF":
        monkeypatch.setattr(colouring, budget, 1)
    monkeypatch.setattr(colouring.proper, "_SHARES", 1)
    unproved = 0
    for arcs, period in [*small_cases(3), *small_cases(8)]:
        result = checked(arcs, period)
        assert result.lower_bound <= fewest_arc_lanes(arcs, period) <= result.count
        unproved += not result.minimal
    assert unproved


@pytest.mark.parametrize(("count", "length"), [(5, 2), (101, 10), (101, 34), (101, 51), (997, 60)])
def test_evenly_spaced_arcs_need_what_counting_says(count, length):
    result = checked([(start, start + length) for start in range(count)], count)
    most_in_a_lane = count // length
    assert result.count == result.lower_bound == -(-count // most_in_a_lane)


@pytest.mark.parametrize(("lanes", "cuts", "period"), [(10, 5, 24), (30, 8, 96), (60, 12, 1440)])
def test_lanes_that_are_never_idle_are_found_again(lanes, cuts, period):
    random, arcs = Random(lanes), []
    for _ in range(lanes):
        times = sorted(random.sample(range(period), cuts))
        arcs += pairwise([*times, times[0] + period])
    random.shuffle(arcs)
    result = checked(arcs, period)
    assert (result.count, result.minimal) == (lanes, True)
    assert assign_cyclic(iter(arcs), period) == result


@pytest.mark.parametrize(
    ("origin", "hour"),
    [
        (-7.5, 0.25),
        (Decimal("0.1"), Decimal("0.1")),
        (0, Fraction(1, 3)),
        (date(2027, 3, 1), timedelta(days=1)),
        (datetime(2027, 3, 1, 5), timedelta(hours=1)),
        (datetime(2027, 3, 1, tzinfo=timezone(timedelta(hours=-5))), timedelta(hours=1)),
    ],
)
def test_every_kind_of_time(origin, hour):
    arcs = [(6, 15), (38, 47), (22, 31), (8, 9)]
    result = assign_cyclic([(origin + a * hour, origin + b * hour) for a, b in arcs], 24 * hour)
    assert arcs_are_proper(arcs, 24, result.lanes)
    assert (result.count, result.minimal) == (3, True)


@pytest.mark.parametrize("period", [24, timedelta(days=1)])
def test_nothing_takes_no_lanes(period):
    result = assign_cyclic([], period)
    assert (result.lanes, result.count, result.minimal) == ((), 0, True)


@pytest.mark.parametrize(
    ("arcs", "period", "kind", "message"),
    [
        ([(0, 1), (3, 28)], 24, ValueError, "intervals[1] (3 to 28) is longer than the period 24"),
        ([(22, 6)], 24, ValueError, "intervals[0]: the interval is reversed"),
        ([(6, 6)], 24, ValueError, "intervals[0]: the interval is empty"),
        ([(0, float("nan"))], 24, ValueError, "intervals[0]: nan is not a finite number"),
        ([(0, 1)], 0, ValueError, "period must be positive"),
        ([], -1, ValueError, "period must be positive"),
        ([(0, 1)], float("inf"), ValueError, "period: inf is not a finite number"),
        ([(0, 1)], timedelta(1), TypeError, "period: datetime.timedelta(days=1) must be a number"),
        ([(date(2027, 1, 1), date(2027, 1, 2))], 7, TypeError, "period: 7 must be a timedelta"),
        (
            [(date(2027, 1, 1), date(2027, 1, 2))],
            timedelta(1.5),
            ValueError,
            "whole number of days",
        ),
        ([(0, 1), (date(2027, 1, 1), 3)], 7, TypeError, "intervals[1]: datetime.date"),
        ([("06:00", "07:00")], 24, TypeError, "intervals[0]: '06:00' is not a time"),
        ([(0, 1, 2)], 24, TypeError, "not a (start, end) pair"),
    ],
)
def test_bad_input(arcs, period, kind, message):
    with pytest.raises(kind, match=re.escape(message)):
        assign_cyclic(arcs, period)
