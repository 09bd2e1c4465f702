"""Groups of any size on a house's board, against brute force."""

import random
from collections import Counter

import pytest

from relane._engine.batch import group
from relane._engine.batch.group import place_all
from relane._engine.entry import ANY_LANE, NOWHERE, lanes_in
from relane._engine.limits import Limits
from relane._engine.outcome import Repair, TooManyMoves, Undecided
from tests.engine.houses import House, check_plan, least_cost, standing
from tests.oracle import peak


def house_and_group(rng):
    house = House(rng, rng.choice([[3], [4], [2, 2], [2, 1]]), days=rng.choice([16, 40]))
    board = house.board
    for _ in range(house.days // 2):
        entry = house.request()
        if entry.end < 100 and (free := list(lanes_in(board.free_lanes(entry)))):
            board.put(entry, rng.choice(free))
    board.frozen_before = 3 if house.has("freezing") else -1
    members = [house.request()]
    for _ in range(house.days // 2):
        entry = house.request()
        if peak([*standing(board), *members, entry]) <= board.width - (entry.allowed != ANY_LANE):
            members.append(entry)
    return board, members


@pytest.mark.parametrize("way", ["all", "grids", "rents"])
def test_verdict_and_cost(way, monkeypatch):
    if way != "all":
        monkeypatch.setattr(group, "_FEW", 0)
    seen = Counter()
    for seed in range(80):
        rng = random.Random(seed)
        board, members = house_and_group(rng)
        most, before = rng.choice([None, None, 0, 1]), [(e, e.lane) for e in standing(board)]
        outcome = place_all(board, members, Limits.for_call(0 if way == "rents" else 60, most))
        assert [(entry, entry.lane) for entry in standing(board)] == before
        assert all(entry.lane == NOWHERE for entry in members)
        best = least_cost(board, members, most)
        if isinstance(outcome, Repair):
            check_plan(board, members, outcome, most)
            assert outcome.lower_bound <= best <= outcome.cost, seed
            assert outcome.lower_bound == outcome.cost or way == "rents", seed
            seen["moved"] += len(outcome.lanes) > len(members)
        elif isinstance(outcome, Undecided):
            assert way == "rents", seed
        else:
            assert best is None, seed
            fits = least_cost(board, members) is not None
            assert isinstance(outcome, TooManyMoves) == fits, seed
        seen[type(outcome).__name__] += 1
    assert min(seen[kind] for kind in ("moved", "Full", "TooManyMoves")) > 2
