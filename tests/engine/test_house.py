"""The ladder in houses with pools, penalties and restrictions, against brute force."""

import os
import random
from collections import Counter

import pytest

from relane._engine import ladder
from relane._engine.classes import choice
from relane._engine.entry import NOWHERE, Entry, LaneGroups
from relane._engine.full import last_full
from relane._engine.index.board import Board
from relane._engine.ladder import place
from relane._engine.limits import Limits, SolverTime
from relane._engine.outcome import Full, Repair, Restricted, TooManyMoves
from relane._engine.placement import free_lane
from relane._engine.search import fewest
from relane._engine.search.deepening import Search
from tests.engine.houses import House, charge, check_plan, least_cost, mask, standing

SEEDS = int(os.environ.get("RELANE_SEEDS", "60"))


def limits(max_moves=None, prove=False):
    return Limits(SolverTime(60), max_moves, prove)


def check_full(board, request, refusal):
    assert all(entry.start <= refusal.at < entry.end for entry in [request, *refusal.blockers])
    lanes = mask(entry.lane for entry in refusal.blockers)
    assert all(pool & lanes in (0, pool) for pool in board.groups.pools or [board.all_lanes])
    for at in (refusal.at, last_full(board, request)):
        assert least_cost(board, [Entry(None, at, at + 0.5, allowed=request.allowed)]) is None


def check_request(board, request, max_moves, prove, exact):
    before = [(entry, entry.lane) for entry in standing(board)]
    best = least_cost(board, [request], max_moves)
    outcome = place(board, request, limits(max_moves, prove))
    assert [(entry, entry.lane) for entry in standing(board)] == before
    if request.lane == NOWHERE and (lane := free_lane(board, request)) != NOWHERE:
        assert charge(request, lane) == best
    if best is not None:
        check_plan(board, [request], outcome, max_moves)
        assert outcome.lower_bound <= best <= outcome.cost
        assert outcome.lower_bound == outcome.cost or not exact
    elif isinstance(outcome, Full):
        check_full(board, request, outcome)
    else:
        fits = least_cost(board, [request]) is not None
        assert isinstance(outcome, TooManyMoves if fits else Restricted)
    return outcome


def play(seed, prove, exact):
    rng = random.Random(seed)
    house = House(rng)
    board = house.board
    for step in range(30):
        request = house.request()
        if house.has("freezing") and step > 15:
            board.frozen_before = max(board.frozen_before, rng.randrange(5))
        if house.has("removals") and board.size:
            old = rng.choice(standing(board))
            board.lift(old)
            if request.allowed >> old.lane & 1:
                request.lane = old.lane  # as when a booking is given new times
        max_moves = rng.choice([None, None, None, 0, 1, 2])
        outcome = check_request(board, request, max_moves, prove, exact)
        if isinstance(outcome, Repair):
            yield "rise" if outcome.cost >= 100 else "plan", min(len(outcome.lanes) - 1, 2)
            board.rearrange(outcome.lanes)
        else:
            yield type(outcome), 0


@pytest.mark.parametrize("way", ["all", "short of work", "prices", "solver"])
def test_each_way_agrees_with_brute_force(monkeypatch, way):
    if way == "short of work":
        run = Search.run
        monkeypatch.setattr(Search, "run", lambda self, work: run(self, 12))
    elif way != "all":
        monkeypatch.setattr(Search, "run", lambda self, work: None)
    if way != "all":
        monkeypatch.setattr(ladder, "try_one_move", lambda *_: None)
    if way in ("short of work", "solver"):
        monkeypatch.setattr(fewest, "close_in", lambda *_: None)
        monkeypatch.setattr(choice, "_WORK", 10)
    if way == "prices":
        monkeypatch.setattr(ladder, "persist", lambda *given: fewest.persist(*given[:2], 3000))
    seeds = range(SEEDS if way == "all" else SEEDS // 3)
    exact = way in ("all", "solver")
    seen = Counter(kind for seed in seeds for kind in play(seed, way == "solver", exact))
    assert len(seen) == 9, seen


def two_pools(*entries, priorities=()):
    """Lanes 0 and 1 are standard, and lanes 2 and 3 are suites."""
    return Board(4, entries, groups=LaneGroups((0b0011, 0b1100), priorities))


def standard(start, end, lane=NOWHERE, **fields):
    return Entry(None, start, end, lane, penalties=((100, 0b1100),), **fields)


def suite(start, end, lane=NOWHERE):
    return Entry(None, start, end, lane, allowed=0b1100)


def test_a_move_is_cheaper_than_an_upgrade_to_a_free_lane():
    board, request = two_pools(standard(0, 4, 0), standard(6, 9, 1)), standard(2, 8)
    assert free_lane(board, request) == NOWHERE
    assert place(board, request, limits())[1:] == (1, 1)
    assert place(board, request, limits(max_moves=0)) == Repair({request: 2}, 100, 100)


def test_a_full_pool_is_refused_as_full_unless_a_guest_can_leave_it():
    guests = [suite(0, 5, 2), suite(3, 9, 3)]
    request = suite(1, 8)
    assert place(two_pools(*guests), request, limits()) == Full(request, 3, guests)
    upgraded = standard(3, 9, 3)
    assert place(two_pools(guests[0], upgraded), request, limits())[1:] == (1, 1)
    below = [standard(4, 5, 0), standard(4, 5, 1)]
    refusal = place(two_pools(*below, guests[0], upgraded), request, limits())
    assert refusal == Full(request, 4, [*below, guests[0], upgraded])


def test_the_least_penalty_comes_before_priority_and_priority_before_gaps():
    board = two_pools(standard(0, 4, 0), priorities=(0b0100, 0b0010, 0b1001))
    assert free_lane(board, standard(4, 8)) == 1


@pytest.mark.parametrize("high", range(1, 12))
def test_a_guest_who_must_move_goes_to_the_highest_priority(high):
    guest = Entry(None, 0, 5, 0)
    board = Board(12, [guest], groups=LaneGroups((), (1 << high, 0xFFF ^ 1 << high)))
    assert place(board, Entry(None, 0, 5, allowed=1), limits()).lanes[guest] == high
