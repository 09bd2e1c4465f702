"""The figures mean something only if the contenders and their referee are right."""

import random
from itertools import combinations, product

import pytest

from benchmarks import contenders, exact, streams
from benchmarks.capture import capture
from benchmarks.contenders import Answer
from benchmarks.exact import Verdict
from benchmarks.measure import percentile, play
from benchmarks.referee import FoulError, Referee
from benchmarks.sections.repairs import contradicts, trial, with_relane
from benchmarks.workloads import Case, Workload
from relane import Booking, Move
from relane._replay import Log, replay

STREAMS = [*streams.varied(200, range(1)), streams.saturated(4, 12, range(2))]


@pytest.mark.parametrize(
    "contender",
    [
        contenders.Relane,
        contenders.Sweep,
        contenders.Networkx,
        contenders.Recolor,
        contenders.BestFitRepaired,
        contenders.SmallestGapRepaired,
    ],
)
def test_those_that_move_accept_all_that_has_room(contender):
    if contender is contenders.Networkx:
        pytest.importorskip("networkx", reason="networkx is needed for the benchmarks only")
    moves = 0
    for workload in STREAMS:
        if contender is contenders.Recolor and not workload.equal_lengths:
            continue
        score = play(contender, workload)
        assert (score.missed, score.accepted) == (0, replay(workload.pools).accepted)
        moves += score.moves
    assert moves > 0


@pytest.mark.parametrize("contender", [contenders.FirstFit, contenders.BestFit])
def test_those_that_never_move_miss_a_request_that_has_room(contender):
    stays = [Booking(*stay) for stay in [(0, 0, 4), (1, 7, 9), (2, 5, 8), (3, 3, 6), (4, 7, 8)]]
    score = play(contender, Workload("path", [Log(stays, 2)]))
    assert (score.accepted, score.missed, score.moves, score.sold) == (3, 1, 0, 9)


@pytest.mark.parametrize(
    ("contender", "lane"),
    [(contenders.FirstFit, 1), (contenders.BestFit, 2), (contenders.SmallestGapRepaired, 3)],
)
def test_each_rule_picks_its_own_lane(contender, lane):
    house = contender(3)
    for id, stay in enumerate([(0, 8, 2), (22, 30, 2), (0, 10, 3), (40, 50, 3)]):
        house.put(id, *stay)
    assert house.choose(10, 20) == lane


def test_a_contender_out_of_time_is_marked():
    assert not play(contenders.BestFit, STREAMS[0], patience=-1).finished


@pytest.mark.parametrize(
    ("lane", "moves", "foul"),
    [
        (1, (), "overlaps"),
        (5, (), "may not use"),
        (1, (Move("past", 1, 4),), "frozen"),
        (2, (Move("pinned", 2, 4),), "pinned"),
        (3, (Move("picky", 3, 4),), "may not use"),
        (3, (Move("picky", 3, 2),), "overlaps"),
        (4, (Move("picky", 3, 3),), "not a move"),
    ],
)
def test_the_referee_calls_each_foul(lane, moves, foul):
    bookings = [
        Booking("past", 0, 9, 1),
        Booking("pinned", 5, 9, 2, pinned=True),
        Booking("picky", 5, 9, 3, allowed=[2, 3]),
    ]
    referee = Referee(4, bookings)
    referee.frozen_before = 1
    with pytest.raises(FoulError, match=foul):
        referee.accept(Booking("new", 6, 7), lane, moves)


def clash(bookings, lanes):
    pairs = combinations(zip(bookings, lanes, strict=True), 2)
    return any(x == y and a.start < b.end and b.start < a.end for (a, x), (b, y) in pairs)


def tiny_cases():
    """Cases with no free lane, and their optimum by trying every assignment."""
    chance = random.Random(2)
    while True:
        bookings = []
        for id in range(7):
            start, lane = chance.randrange(8), chance.randint(1, 3)
            allowed = [lane, chance.randint(1, 3)] if chance.random() < 0.2 else None
            new = Booking(id, start, start + chance.randint(1, 3), lane, id == 0, allowed)
            if not clash([*bookings, new], [b.lane for b in [*bookings, new]]):
                bookings.append(new)
        request = Booking("new", 2, 7)
        choices = [
            [b.lane] if b.pinned or b.start < 2 else b.allowed or [1, 2, 3] for b in bookings
        ]
        costs = [
            sum(b.lane != lane for b, lane in zip(bookings, lanes[:-1], strict=True))
            for lanes in product(*choices, [1, 2, 3])
            if not clash([*bookings, request], lanes)
        ]
        if 0 not in costs:
            yield Case("tiny", 3, bookings, request._replace(id=9), 2, min(costs, default=None))


@pytest.mark.parametrize("solver", ["highs", "cp_sat", "relane"])
def test_exact_models_agree_with_brute_force(solver):
    if solver == "cp_sat":
        pytest.importorskip("ortools", reason="OR-Tools is needed for the benchmarks only")

    def solve(case):
        return with_relane(case, True) if solver == "relane" else getattr(exact, solver)(case, 10)

    cases = [case for _, case in zip(range(30), tiny_cases(), strict=False)]
    assert {None, 1, 2} <= {case.optimum for case in cases}
    result = trial(solver, solve, cases)
    assert (result.right, result.proved, result.contradictions) == (30, 30, 0)


@pytest.mark.parametrize(
    ("optimum", "moves", "minimal", "bound", "wrong"),
    [
        (2, 2, True, 2, False),
        (2, 3, False, 2, False),
        (2, 3, True, 0, True),
        (2, 4, False, 3, True),
        (2, 1, False, 0, True),
        (None, 1, False, 0, True),
        (2, None, False, 0, True),
        (None, None, False, 0, False),
    ],
)
def test_a_false_claim_is_a_contradiction(optimum, moves, minimal, bound, wrong):
    answer = moves and Answer(1, (Move(0, 1, 2),) * moves, minimal)
    assert contradicts(optimum, Verdict(answer, True, 0, 0, bound)) == wrong


def test_caught_cases_need_a_move():
    cases = capture([streams.saturated(5, 30, range(2))], per_pool=2, seed=0)
    assert [case.restricted for case in cases] == [False, False, True] * 2
    assert all(case.optimum >= 1 for case in cases if not case.restricted)


def test_percentile():
    assert [percentile(range(200, 0, -1), share) for share in (0.5, 0.99, 1)] == [100, 198, 200]
