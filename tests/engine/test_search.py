"""Each way to a bound or a plan, called directly and held against brute force."""

import random
from math import inf

import pytest

from relane._engine.classes import choice
from relane._engine.classes.choice import choose_classes
from relane._engine.classes.plan import plan_within
from relane._engine.entry import NOWHERE, Entry
from relane._engine.index.board import Board
from relane._engine.ladder import place
from relane._engine.limits import Limits
from relane._engine.outcome import Repair, Restricted, Undecided
from relane._engine.search.bracket import Bracket
from relane._engine.search.deepening import Search
from relane._engine.search.instants import Instants
from relane._engine.search.lagrangian import close_in
from tests.engine.houses import House, charge, check_plan, least_cost, penalty_of, standing


def limits(**options):
    return Limits.for_call(time_limit=60, **options)


def rise(entry, lane):
    return max(penalty_of(entry, lane) - penalty_of(entry, entry.lane), 0)


@pytest.fixture(scope="module")
def cases():
    """Boards filled at random, each with a request that has no free lane of its least penalty."""
    found = []
    for seed in range(260):
        house = House(random.Random(seed))
        for _ in range(22):
            request = house.request()
            lanes = [n for n in range(house.width) if house.board.free_lanes(request) >> n & 1]
            if lanes:
                house.board.put(request, house.rng.choice(lanes))
        request = next(r for r in iter(house.request, None) if r.allowed)
        free = house.board.free_lanes(request)
        if all(charge(request, n) for n in range(house.width) if free >> n & 1):
            found.append((house.board, request, least_cost(house.board, [request])))
    assert sum(best is not None and best % 100 > 1 for *_, best in found) > 10
    return found


def check_bracket(board, request, bracket, best):
    if bracket.best:
        check_plan(board, [request], bracket.best)
    assert bracket.floor <= (inf if best is None else best) or bracket.ceiling == best


def test_deepening_finds_the_optimum_and_never_claims_too_much_when_cut_short(cases):
    for board, request, best in cases:
        bracket = Bracket(board, [request], limits())
        for work in (3, 20, 100):
            Search(board, bracket).run(work)
            check_bracket(board, request, bracket, best)
        if best is not None:
            bracket.force_rise(least_cost(board, [request], charge=rise))
            Search(board, bracket).run(10**6)
            assert bracket.lower_bound == bracket.best.cost == best


@pytest.mark.parametrize("knows_the_rise", [False, True])
def test_the_lagrangian_bound_is_true_and_mostly_tight(cases, knows_the_rise):
    tight = []
    for board, request, best in cases:
        if best is not None:
            bracket = Bracket(board, [request], limits())
            if knows_the_rise:
                bracket.force_rise(least_cost(board, [request], charge=rise))
                bracket.want_at_most(best + 3)
            close_in(board, bracket, 2000)
            check_bracket(board, request, bracket, best)
            tight.append(bracket.lower_bound == best)
    assert sum(tight) > 0.7 * len(tight)


def test_the_instants_count_each_idle_lane_once():
    entries = [Entry(1, 0, 2, 1), Entry(2, 0, 5, 2), Entry(3, 3, 9, 0), Entry(4, 6, 9, 1)]
    request = Entry(None, 0, 9)
    instants = Instants(Board(3, entries), [request], 0, 9)
    assert (instants.times, instants.idle) == ([0, 3, 6], [0b001, 0b010, 0b100])
    assert instants.placements(instants.idle, 0, 3) == (0b111, 3)
    assert instants.placements([0b001, 0b010, 0b001], 0, 3) == (0b011, 2)


@pytest.mark.parametrize("by_solver", [False, True])
def test_the_classes_give_the_least_rise_and_a_plan_that_has_it(cases, monkeypatch, by_solver):
    if by_solver:
        monkeypatch.setattr(choice, "_WORK", -1)
    for board, request, best in cases:
        least = inf if best is None else least_cost(board, [request], charge=rise)
        chosen = choose_classes(board, request, limits(), inf)
        assert chosen.rise <= least
        if not any(entry.pinned for entry in standing(board)):
            assert chosen.rise == least
            if least < inf:
                plan = plan_within(board, chosen.lanes, limits())
                check_plan(board, [request], plan)
                assert sum(rise(entry, lane) for entry, lane in plan.lanes.items()) == least


def test_loads_refuse_what_no_one_instant_does():
    """Three long stays need the two lanes that are left, one in each half of the house."""
    low, high = (1 << 20) - 1, (1 << 40) - (1 << 20)
    entries = [Entry(lane, 0, 2, lane, allowed=low) for lane in range(19)]
    entries += [Entry(lane, 8, 10, lane, allowed=high) for lane in range(20, 39)]
    entries += [Entry(40 + n, 0, 2, n, allowed=high) for n in range(20, 38)]
    entries += [Entry(80 + n, 8, 10, n, allowed=low) for n in range(18)]
    entries += [Entry("x", 0, 10, 19), Entry("y", 0, 10, 39)]
    outcome = place(Board(40, entries), Entry(None, 0, 10), Limits.for_call(time_limit=0))
    assert isinstance(outcome, Restricted)
    assert {"x", "y"}.isdisjoint(entry.id for entry in outcome.blockers)


def test_past_the_deadline_nothing_is_searched_and_nothing_refused():
    entries = [Entry("a", 1, 4, 0), Entry("b", 7, 9, 0), Entry("c", 0, 2, 1), Entry("d", 5, 8, 1)]
    board, request = Board(2, entries), Entry("r", 2, 7, NOWHERE)
    assert isinstance(place(board, request, limits(deadline=0)), Undecided)
    assert isinstance(place(board, request, limits(deadline=60)), Repair)
    for search in (close_in, lambda board, bracket, work: Search(board, bracket).run(work)):
        bracket = Bracket(board, [request], limits(deadline=0))
        search(board, bracket, 10**6)
        assert (bracket.floor, bracket.best) == (0, None)
