import json
import random

import pytest

from benchmarks import batches, datasets, exact
from benchmarks.referee import FoulError
from benchmarks.sections import files
from benchmarks.workloads import Batch
from relane import Booking
from tests.oracle import Stay, least_cost


def test_relane_and_the_whole_model_agree_with_brute_force():
    moved = 0
    for seed in range(25):
        rng = random.Random(seed)
        starts = [rng.randrange(14) for _ in range(9)]
        rows = [
            Booking(id, start, start + rng.randint(1, 4), rng.choice([None, 1, 2, 3]))
            for id, start in enumerate(starts)
        ]
        best = least_cost(Stay(row.start, row.end, [1, 2, 3], row.lane) for row in rows)
        batch = Batch("random", 3, rows)
        if best is not None:
            assert files.with_relane(batch)[:3] == (9, best, True)
            assert files.with_solver(exact.run_highs, 60, batch)[:3] == (9, best, True)
            moved += best
    assert moved > 10


def test_the_most_bookings():
    rows = [Booking(0, 0, 9), Booking(1, 0, 4), Booking(2, 4, 9)]
    batch = Batch("one lane", 1, rows, maximize="bookings")
    assert files.with_relane(batch)[:3] == (2, 0, True)
    assert files.with_solver(exact.run_highs, 60, batch)[:3] == (2, 0, True)


@pytest.mark.parametrize(
    ("lanes", "foul"), [([2, 1], "pinned"), ([1, 3], "may not use"), ([1, 1], "booked twice")]
)
def test_the_referee_stops_a_foul(lanes, foul):
    batch = Batch("two", 3, [Booking(0, 0, 5, 1, True), Booking(1, 4, 8, 1, allowed=[1, 2])])
    assert batches.checked(batch, [1, 2]) == {"placed": 2, "moves": 1}
    with pytest.raises(FoulError, match=foul):
        batches.checked(batch, lanes)


def test_a_false_proof_stops_the_run():
    results = {"relane": [files.Result(0, 3, True, 1)], "solver": [files.Result(0, 2, False, 1)]}
    with pytest.raises(FoulError, match="there is a better"):
        files._summary([Batch("empty", 1, [])], results)


def test_files_are_read(tmp_path):
    rows = [{"start": -1, "end": 2, "lane": 1}]
    fields = {"name": "one", "lanes": 2, "best": 3, "bound": 2, "rows": rows}
    (tmp_path / "batches.jsonl").write_text(json.dumps(fields))
    assert datasets.batches(tmp_path / "batches.jsonl") == [
        Batch("one", 2, [Booking(0, -1, 2, 1)], now=0, optimum=None)
    ]
    (tmp_path / "tight_7.csv").write_text("id,start,end,allowed\nj,0,5,2;7\n")
    assert datasets.shifts(tmp_path) == [Batch("tight_7", 7, [Booking(1, 0, 5, allowed=[2, 7])])]
