"""Every call and restriction, against brute force."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relane import Schedule
from relane._engine import ladder
from relane._engine.batch import board_draft
from relane._engine.index import occupancy, track
from relane._engine.search import fewest
from relane._engine.search.deepening import Search
from tests.house_rules import random_details, random_house
from tests.referee import Referee, check_index

EVERYTHING = {"full", "restricted", "max_moves", "interrupted", "0 moves", "1 moves", "3 moves"}


@pytest.fixture(autouse=True)
def tiny_pages(monkeypatch):
    """Small schedules then cross the index's page and block borders all the time."""
    monkeypatch.setattr(occupancy, "_PAGE", 2)
    monkeypatch.setattr(track, "_BLOCK", 1)


def play(rng, referee, calls, restricted):
    """Random calls on a crowded schedule."""

    def sometimes(chance):
        return restricted and rng.random() < chance

    def span():
        start = rng.randrange(30)
        open_ended = referee.house.lanes and rng.random() < 0.02
        return start, None if open_ended else start + rng.choice([1, 2, 3, 3, 4, 5, 7, 9])

    def details():
        return random_details(rng, referee.house) if referee.house.lanes else {}

    def some_lanes():
        lanes = referee.schedule.lanes
        return rng.sample(lanes, rng.randint(1, len(lanes))) if lanes and sometimes(0.15) else None

    def fields():
        allowed = some_lanes()
        usable = allowed or referee.schedule.lanes
        lane = rng.choice(usable) if usable and sometimes(0.15) else None
        cost = rng.choice([2, 3, 10]) if sometimes(0.3) else 1
        return {
            "lane": lane,
            "pinned": sometimes(0.08),
            "allowed": allowed,
            "cost": cost,
        } | details()

    def stop():
        return int(2 ** (rng.random() * 11)) if rng.random() < 0.1 else None

    def how():
        max_moves = rng.randrange(4) if sometimes(0.15) else None
        return {"max_moves": max_moves, "dry_run": rng.random() < 0.2, "stop": stop()}

    for _ in range(calls):
        ids, roll = list(referee.schedule), rng.random()
        if len(ids) > 22 or (ids and roll < 0.1):
            referee.plain("remove", rng.choice(ids), stop())
        elif roll < 0.55 or not ids:
            referee.add(*span(), how(), **fields())
        elif roll < 0.65:
            referee.add_all([(*span(), fields()) for _ in range(rng.randint(1, 4))], how())
        elif roll < 0.78:
            booking = referee.schedule[rng.choice(ids)]
            nearby = (
                max(booking.start - rng.randrange(3), 0),
                (booking.end or 40) + rng.randrange(4),
            )
            lane = rng.choice(referee.schedule.lanes) if sometimes(0.25) else None
            referee.reschedule(booking.id, *rng.choice([span(), nearby]), how(), lane)
        elif roll < 0.85 or (roll < 0.88 and not ids[1:]):
            referee.move(rng.choice(ids), rng.choice(referee.schedule.lanes), how(), sometimes(0.5))
        elif roll < 0.88:
            referee.swap(*rng.sample(ids, 2), how(), sometimes(0.5))
        elif roll < 0.92:
            referee.ask(rng.randrange(30), rng.randint(1, 8), allowed=some_lanes(), **details())
        elif roll < 0.94:
            referee.pickle()
        elif roll < 0.95:
            referee.plain("freeze", rng.randrange(12) if restricted else 0, stop())
        elif restricted:
            referee.plain(rng.choice(["pin", "unpin", "unpin"]), rng.choice(ids), stop())
        referee.check()


def play_many(seeds, calls=70, restricted=True, differing=False, **options):
    seen = set()
    for seed in seeds:
        rng = random.Random(seed)
        lanes = rng.choice([1, 2, 3, 3, 4, 4, ["Oak", "Elm", "Ash"], None])
        lanes = random_house(rng) if differing else lanes
        referee = Referee(lanes, rng.choice([0, 0, 1]), **options)
        play(rng, referee, calls if lanes else 12, restricted)
        seen |= referee.seen
    return seen


def test_without_restrictions():
    assert play_many(range(25), restricted=False) == EVERYTHING - {"restricted", "max_moves"} | {
        "2 moves"
    }


def test_with_every_restriction():
    assert play_many(range(100, 170)) >= EVERYTHING


def test_with_lanes_that_differ():
    assert play_many(range(500, 550), calls=50, differing=True) >= EVERYTHING | {"rise", "never"}


def test_every_request_rehoused_as_a_group(monkeypatch):
    monkeypatch.setattr(board_draft, "_MANY_HITS", 1)
    assert play_many(range(400, 430)) >= EVERYTHING


def test_prices_alone_never_claim_too_much(monkeypatch):
    monkeypatch.setattr(Search, "run", lambda self, work: None)
    close_in = fewest.close_in
    monkeypatch.setattr(
        fewest, "close_in", lambda board, bracket, _: close_in(board, bracket, 1500)
    )
    assert play_many(range(200, 215), exact=False) >= EVERYTHING


@pytest.mark.parametrize("prove", [False, True])
def test_the_solver_alone_agrees(monkeypatch, prove):
    monkeypatch.setattr(Search, "run", lambda self, work: None)
    monkeypatch.setattr(fewest, "close_in", lambda *_: None)
    monkeypatch.setattr(ladder, "_staying", lambda board, entry, rules, leaving, effort: leaving)
    monkeypatch.setattr(Referee, "ties_matter", False)
    assert play_many(range(300, 312), exact=prove, prove=prove) >= EVERYTHING


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.randoms(note_method_calls=True), st.integers(1, 4), st.integers(0, 2))
def test_calls_drawn_by_hypothesis(rng, lanes, buffer):
    play(rng, Referee(lanes, buffer), calls=25, restricted=True)


def test_the_index_check_fires():
    schedule = Schedule(2)
    schedule.add("ada", 0, 5)
    check_index(schedule)
    schedule._planner.board.occupancy.flip(1, 2, 2)
    with pytest.raises(AssertionError):
        check_index(schedule)
