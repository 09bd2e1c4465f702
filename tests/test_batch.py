import random

import pytest

from relane import Booking, ClashError, Move, assign
from tests.oracle import Stay, assert_proper, least_cost, overlap, peak


def lanes_of(result):
    return [booking.lane for booking in result.bookings]


def random_rows(rng, lanes, restricted):
    rows = []
    for id in range(rng.randint(1, 14)):
        start = rng.randrange(16)
        lane = rng.choice(lanes) if rng.random() < 0.6 else None
        row = Booking(id, start, start + rng.randint(1, 7), lane)
        if restricted:
            allowed = rng.sample(lanes, rng.randint(1, len(lanes))) if rng.random() < 0.2 else None
            pinned = rng.random() < 0.1 and lane in (allowed or lanes)
            pinned &= not any(r.pinned and r.lane == lane and overlap(r, row) for r in rows)
            row = Booking(*row[:4], pinned, allowed, rng.choice([1, 1, 3]))
        rows.append(row)
    return rows


@pytest.mark.parametrize("restricted", [False, True])
def test_verdicts_and_cost_agree_with_brute_force(restricted):
    moved = refused = 0
    for seed in range(500):
        rng = random.Random(seed)
        lanes = list(range(1, rng.randint(2, 4) + 1))
        rows = random_rows(rng, lanes, restricted)
        now = rng.randrange(6) if restricted else 0

        def fixed(row, now=now):
            return row.lane is not None and (row.pinned or row.start < now)

        stays = {}
        for row in sorted(
            rows,
            key=lambda row: (row.lane is None, row.start >= now if row.lane else 0, not fixed(row)),
        ):
            usable = [row.lane] if fixed(row) else list(row.allowed or lanes)
            more = stays | {row.id: Stay(row.start, row.end, usable, row.lane, row.cost)}
            if least_cost(more.values()) is not None:
                stays = more
        result = assign(rows, lanes, now=now)
        placed = [row._replace(lane=lanes_of(result)[row.id], allowed=None) for row in rows]
        assert {row.id for row in placed if row.lane} == set(stays), seed
        assert set(result.refusals) == set(range(len(rows))) - set(stays)
        assert all(lanes_of(result)[id] in stay.lanes for id, stay in stays.items())
        assert_proper(row for row in placed if row.lane)
        assert result.cost == result.lower_bound == least_cost(stays.values()), seed
        assert sorted(result.moves) == sorted(
            Move(old.id, old.lane, new.lane)
            for old, new in zip(rows, placed, strict=True)
            if old.lane and new.lane and old.lane != new.lane
        )
        moved += len(result.moves)
        refused += len(result.refusals)
    assert moved > 300
    assert refused > 300


@pytest.mark.parametrize("most", [0, 1, 2])
def test_max_moves_caps_the_whole_call(most):
    capped = 0
    for seed in range(200):
        rows = random_rows(random.Random(seed), [1, 2, 3], restricted=False)
        result = assign(rows, 3, max_moves=most)
        assert len(result.moves) <= most
        lanes = zip(rows, lanes_of(result), strict=True)
        assert_proper(row._replace(lane=lane) for row, lane in lanes if lane)
        stays = [Stay(row.start, row.end, [1, 2, 3], row.lane) for row in rows]
        assert bool(result.refusals) == (least_cost(stays, max_moves=most) is None), seed
        capped += any(error.reason == "max_moves" for error in result.refusals.values())
    assert capped > 5


def test_as_few_lanes_as_will_do():
    rng = random.Random(1)
    starts = [rng.randrange(200) for _ in range(300)]
    rows = [Booking(id, start, start + rng.randint(1, 20)) for id, start in enumerate(starts)]
    steps = []
    result = assign(rows, None, buffer=1, progress=steps.append)
    assert result.lanes == tuple(range(1, peak(rows, 1) + 1))
    assert_proper((r._replace(lane=n) for r, n in zip(rows, lanes_of(result), strict=True)), 1)
    assert steps[-1].done == 300


def test_separate_repairs_in_a_long_file_are_proved_together():
    rows = []
    for week in range(0, 8000, 100):
        rows += [
            Booking((week, "ada"), week + 3, week + 10, 1),
            Booking((week, "bo"), week + 14, week + 20, 2),
            Booking((week, "cy"), week + 8, week + 16),
        ]
    result = assign(rows, 2)
    assert (result.cost, result.lower_bound, result.refusals) == (80, 80, {})


def test_two_pins_that_clash_are_an_error_and_two_frozen_rows_a_refusal():
    with pytest.raises(ClashError, match="both are pinned"):
        assign([Booking("a", 0, 5, 1, True), Booking("b", 4, 6, 1, True)], 2)
    result = assign([Booking("a", 0, 5, 1), Booking("b", 4, 6, 1)], 2, now=5)
    assert lanes_of(result) == [1, None]
    assert str(result.refusals["b"]) == "no room for 'b': 'a' is frozen in lane 1"
