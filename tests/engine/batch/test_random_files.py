"""Every refusal, bound and claim of a minimum, against brute force."""

import os
import random
from collections import Counter

import pytest

from relane._engine.batch import board_draft, grid_search, region, regions
from relane._engine.batch.whole_file import place_file
from relane._engine.limits import Limits
from relane._engine.outcome import CannotRepeat, Full, Restricted, TooManyMoves, Undecided
from tests.engine.batch.files import check_plan, random_file

FILES = int(os.environ.get("RELANE_TEST_FILES", "20"))  # of each kind
KINDS = {
    "plain": {},
    "long": {"rows": 30, "days": 45},
    "capped": {"capped": True},
    "valued": {"valued": True},
    "capped and valued": {"capped": True, "valued": True},
    "repeating": {"repeating": True, "rows": 7},
    "repeating and valued": {"repeating": True, "valued": True, "rows": 7},
}


def check_refusal(file, entry, refusal, winners):
    if isinstance(refusal, Undecided):
        return
    together = {*winners, entry}
    assert file.best(together) is None
    if isinstance(refusal, Full):
        assert set(refusal.blockers) <= winners
        assert all(file.covers(each, refusal.at) for each in [entry, *refusal.blockers])
        assert not file.plans({entry, *refusal.blockers})
    elif isinstance(refusal, Restricted):
        assert not file.plans(together, restricted={entry, *refusal.blockers})
    elif isinstance(refusal, CannotRepeat):
        assert not file.plans(together, restricted=set())
    else:
        assert refusal == TooManyMoves(file.max_moves)


def check(file, limits, complete):
    """``complete`` says that the budgets are enough to decide and prove everything."""
    answers = place_file(
        file.parts, file.frozen_before, limits, period=file.period, values=file.values
    )
    placed = check_plan(file, answers)
    refusals = {e: refusal for answer in answers for e, refusal in answer.refusals.items()}
    for entry, refusal in refusals.items():
        by_value = file.values is not None and not file.is_fixed(entry)
        winners = {e for e in placed if by_value or file.rank(e) < file.rank(entry)}
        check_refusal(file, entry, refusal, winners)
    cost = sum(answer.repair.cost for answer in answers)
    bound = sum(answer.repair.lower_bound for answer in answers)
    assert bound <= file.best(placed)[2] <= cost
    seen = {type(refusal).__name__ for refusal in refusals.values()}
    if file.values is not None:
        complete &= check_value(file, answers, placed, bound, complete)
    assert not complete or (bound == cost and "Undecided" not in seen)
    return seen | {"unproved" if bound < cost else "proved" if cost else "free"}


def check_value(file, answers, placed, bound, complete):
    """Gives False where a worthless entry may have been let in at a cost."""
    movable = [entry for entry in file.entries if not file.is_fixed(entry)]
    fixed = placed.difference(movable)
    *least, cost = file.best(fixed, movable)
    lost = [sum(file.loss(e)[tier] for e in movable if e not in placed) for tier in (0, 1)]
    most = round(sum(file.values[entry.id] for entry in [*fixed, *movable]) - sum(least), 2)
    value_bound = sum(answer.value_bound for answer in answers)
    assert value_bound >= max(most, sum(file.values[entry.id] for entry in placed))
    assert not complete or (lost == least and value_bound == most)
    worthless = not all(file.values[entry.id] for entry in movable)
    assert lost != least or worthless or bound <= cost
    return not worthless


def play(kind, first_seed, time_limit, complete):
    seen = Counter()
    for seed in range(first_seed, first_seed + FILES):
        file = random_file(random.Random(f"{kind} {seed}"), **KINDS[kind])
        try:
            seen.update(check(file, Limits.for_call(time_limit, file.max_moves), complete))
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
    return seen


@pytest.mark.parametrize("kind", KINDS)
def test_all_is_decided_and_proved(kind):
    seen = play(kind, 0, 60, complete=True)
    assert seen.keys() >= {"Full", "Restricted", "proved"}
    assert ("TooManyMoves" in seen) == ("capped" in kind)


@pytest.mark.parametrize("kind", KINDS)
def test_the_solver_finishes_what_rough_rents_leave(kind, monkeypatch):
    monkeypatch.setattr(grid_search, "_TINY", 0)
    monkeypatch.setattr(grid_search, "_STAGES", [[5, 5, 5]])
    monkeypatch.setattr(grid_search, "_ROUNDINGS", 0)
    assert play(kind, 30_000, 60, complete=True)["proved"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_rents_alone_prove_most(kind, monkeypatch):
    monkeypatch.setattr(grid_search, "_STAGES", grid_search._STAGES[:1])
    monkeypatch.setattr(grid_search, "_ROUNDINGS", 16)
    seen = play(kind, 10_000, 0, complete=False)
    assert seen["proved"] > seen["unproved"]


@pytest.mark.parametrize("kind", KINDS)
def test_cut_budgets_never_claim_too_much(kind, monkeypatch):
    monkeypatch.setattr(grid_search, "_STAGES", [[2, 2]])
    monkeypatch.setattr(grid_search, "_ROUNDINGS", 1)
    monkeypatch.setattr(regions, "_MARGIN", 0)
    monkeypatch.setattr(region, "MOST_CELLS", 16)
    monkeypatch.setattr(board_draft, "GLANCE", 0)
    monkeypatch.setattr(board_draft, "refuted", lambda *_: None)
    seen = play(kind, 20_000, 0, complete=False)
    assert seen["unproved"]


def test_narrow_regions_are_widened_for_a_proof(monkeypatch):
    monkeypatch.setattr(regions, "_MARGIN", 1)
    monkeypatch.setattr(board_draft, "sure_repair", lambda *_: None)
    monkeypatch.setattr(board_draft, "GLANCE", 0)
    monkeypatch.setattr(board_draft, "refuted", lambda *_: None)
    for seed in range(FILES):
        file = random_file(random.Random(seed), rows=40, days=70)
        check(file, Limits.for_call(60, prove=True), complete=True)
