"""Where a request goes when it has a choice, and the moves that this saves later."""

import random

import pytest

from relane._base.times import FOREVER
from relane._engine import gaps, placement
from relane._engine.entry import Entry
from relane._engine.index.board import Board
from relane._engine.ladder import place
from relane._engine.limits import Limits
from relane._engine.outcome import Repair
from relane._engine.placement import free_lane
from tests.engine.houses import House, standing

LENGTHS = {
    "nights": lambda rng: rng.choice([1, 2, 2, 3, 3, 4, 7, 7]),
    "shifts": lambda rng: 8,
    "hires": lambda rng: 30 + round(rng.lognormvariate(7, 1)),
}


def moves(trade, lanes=14, count=2500):
    """The moves over a seeded stream that asks for nine tenths of what there is."""
    rng, board, total = random.Random(trade), Board(lanes), 0
    lengths = [LENGTHS[trade](rng) for _ in range(count)]
    horizon = sum(lengths) * 10 // (9 * lanes)
    for length in lengths:
        start = rng.randrange(horizon)
        outcome = place(board, Entry(None, start, start + length), Limits.for_call(0))
        if isinstance(outcome, Repair):
            board.rearrange(outcome.lanes)
            total += outcome.cost
    return total


@pytest.mark.parametrize(("trade", "most"), [("nights", 76), ("shifts", 310), ("hires", 195)])
def test_placement_keeps_the_moves_down_and_would_not_without_the_harm(monkeypatch, trade, most):
    assert moves(trade) <= most
    for module in (gaps, placement):
        monkeypatch.setattr(module, "harm", lambda *_: 0.0)
    monkeypatch.setattr(placement, "looseness", lambda *_: 0.0)
    assert moves(trade) > most


def test_a_sliver_beats_a_long_gap_and_a_long_gap_beats_one_of_the_usual_length():
    entries = [Entry(0, 800, 900, 0), Entry(1, 0, 100, 1), Entry(2, 898, 998, 2)]
    request = Entry(None, 1000, 1100)
    assert free_lane(Board(3, entries), request) == 2
    assert free_lane(Board(2, entries[:2]), request) == 1


def test_the_tightest_fit_wins_where_lengths_vary_widely_and_times_are_fine():
    def lane(*others, first_start=-901):
        entries = [Entry(0, first_start, -800, 0), Entry(1, 860, 960, 1), *others]
        return free_lane(Board(3, entries), Entry(None, 1000, 1100, allowed=0b011))

    varied = [Entry(2, 2000, 2010, 2), Entry(3, 3000, 4000, 2)]
    assert (lane(), lane(*varied), lane(*varied, Entry(4, 900, 1000, 2))) == (0, 1, 0)
    assert lane(*varied, first_start=-900) == 0  # whole hundreds are a coarse grid


@pytest.mark.parametrize("unit", [1, 0.5])
def test_a_stay_with_no_end_is_placed_by_the_gap_before_it(unit):
    entries = [Entry(0, 800 * unit, 900 * unit, 0), Entry(1, 898 * unit, 998 * unit, 1)]
    assert free_lane(Board(2, entries), Entry(None, 1000 * unit, FOREVER)) == 1


def test_the_added_harm_of_a_plan_is_the_change_in_the_whole_boards():
    def total(board, per_length):
        return sum(
            gaps.harm(*board.tracks[lane].neighbours(time), per_length[lane])
            for lane in range(board.width)
            for time in [-1, *(e.end for e in standing(board) if e.lane == lane)]
        )

    repairs = 0
    for seed in range(25):
        house = House(random.Random(seed))
        board = house.board
        for _ in range(25):
            outcome = place(board, house.request(), Limits.for_call(0))
            if isinstance(outcome, Repair):
                per_length = [1 / board.usual_length(lane) for lane in range(board.width)]
                expected = total(board, per_length) + gaps.added_harm(board, outcome.lanes)
                board.rearrange(outcome.lanes)
                assert total(board, per_length) == pytest.approx(expected)
                repairs += len(outcome.lanes) > 2
    assert repairs > 10
