import random
from fractions import Fraction
from math import inf

import pytest

from relane._engine.batch import grid_search, region
from relane._engine.batch.whole_file import Part, place_file
from relane._engine.entry import Entry, LaneGroups
from relane._engine.limits import Limits, SolverTime
from relane._engine.outcome import CannotRepeat, Restricted, TooManyMoves, Undecided
from tests.engine.batch.files import File, check_plan, desk, optimum


def test_frozen_beats_pinned():
    pin, guest = Entry(0, 6, 9, 0, pinned=True), Entry(1, 1, 8, 0)
    (placed,) = place_file([Part([pin, guest], 1)], 5, Limits.for_call(10))
    assert placed.refusals == {pin: Restricted([guest])}


def test_no_lane_meets_the_needs():
    entries = [Entry(0, 0, 1, allowed=0), Entry(1, 0, 1, 0, allowed=0), Entry(2, 0, 1)]
    (placed,) = place_file([Part(entries, 1)], -inf, Limits.for_call(10))
    assert placed.refusals == dict.fromkeys(entries[:2], Restricted([]))
    assert placed.repair.lanes == {entries[2]: 0}


def test_past_the_deadline_lanes_are_kept_and_free_ones_given_out():
    ada, bo, cy, di = Entry(0, 3, 10, 0), Entry(1, 14, 20, 1), Entry(2, 8, 16), Entry(3, 20, 22)
    limits = Limits.for_call(10, deadline=0)
    (placed,) = place_file([Part([ada, bo, cy, di], 2)], -inf, limits)
    assert placed.refusals == {cy: Undecided(0, "deadline")}
    assert list(placed.repair.lanes) == [di]
    assert limits.clock_reached


def test_period():
    shifts = [Entry(0, 6, 15), Entry(1, 14, 23), Entry(2, 22, 31)]
    free, two = place_file(
        [Part(shifts, None), Part(shifts, 2)], -inf, Limits.for_call(10), period=24
    )
    assert (free.width, free.least_width, free.refusals) == (3, 3, {})
    assert two.refusals == {shifts[2]: CannotRepeat(3)}


def test_an_early_move_is_not_spent_for_good():
    """Whichever lane the first new row takes, a later one may need the move made elsewhere."""
    capped = 0
    for seed in range(6):
        file = File([desk(random.Random(seed), 6, 60)])
        best = optimum(file.parts[0])
        (placed,) = place_file(file.parts, -inf, Limits.for_call(60, best))
        assert (placed.refusals, placed.repair.cost) == ({}, best)
        if best:
            (placed,) = place_file(file.parts, -inf, Limits.for_call(60, best - 1))
            assert set(placed.refusals.values()) == {TooManyMoves(best - 1)}
            check_plan(file._replace(max_moves=best - 1), [placed])
            capped += 1
    assert capped > 3


def test_a_clash_in_a_later_part_gets_the_move_before_a_new_row():
    first = [Entry(0, 3, 10, 0), Entry(1, 14, 20, 1), Entry(2, 8, 16)]
    second = [Entry(3, 0, 5, 0), Entry(4, 4, 9, 0)]
    one, other = place_file([Part(first, 2), Part(second, 2)], -inf, Limits.for_call(10, 1))
    assert (one.refusals, other.repair.lanes) == ({first[2]: TooManyMoves(1)}, {second[1]: 1})


@pytest.mark.parametrize("seed", range(3))
def test_a_front_desks_file_gets_the_optimum_with_no_solver(seed):
    part = desk(random.Random(seed), 10, 170)
    runs = [place_file([part], -inf, Limits.for_call(0)) for _ in range(2)]
    check_plan(File([part]), runs[0])
    assert runs[0] == runs[1]
    assert runs[0][0].repair.cost == runs[0][0].repair.lower_bound == optimum(part) > 3


def test_forced_upgrades_do_not_stall_the_search(monkeypatch):
    monkeypatch.setattr(grid_search, "_TINY", 0)
    monkeypatch.setattr(grid_search, "_SMALL", 0)
    monkeypatch.setattr(grid_search, "_STAGES", grid_search._STAGES[:2])
    part, suites = desk(random.Random(0), 10, 170), 0b11 << 8
    for entry in part.entries:
        entry.penalties = ((1000, suites),)
    (placed,) = place_file([part], -inf, Limits.for_call(60))
    assert placed.repair.cost == placed.repair.lower_bound == optimum(part) > 1000


def test_a_file_cut_into_pieces_keeps_a_true_bound(monkeypatch):
    monkeypatch.setattr(region, "MOST_CELLS", 500)
    part = desk(random.Random(0), 10, 170)
    (placed,) = place_file([part], -inf, Limits.for_call(60))
    check_plan(File([part]), [placed])
    assert 0 < placed.repair.lower_bound <= optimum(part) <= placed.repair.cost


def test_tight_shifts_all_find_a_qualified_worker():
    rng, spans = random.Random(0), []
    for worker in range(12):
        time = 0
        while time < 1000:
            others = sum(1 << other for other in range(12) if rng.random() < 0.4)
            spans.append((time, end := time + rng.randint(40, 260), 1 << worker | others))
            time = end + rng.randrange(30)
    rng.shuffle(spans)
    jobs = [Entry(id, start, end, allowed=lanes) for id, (start, end, lanes) in enumerate(spans)]
    answers = place_file([Part(jobs, 12)], -inf, Limits.for_call(0))
    assert check_plan(File([Part(jobs, 12)]), answers) == set(jobs)


def test_a_long_booking_clears_the_cheapest_lane():
    stays = [(day, lane) for day in range(0, 400, 4) for lane in range(3) if day + lane != 2]
    entries = [Entry(id, day + at, day + at + 1, at) for id, (day, at) in enumerate(stays)]
    entries.append(long := Entry(len(entries), 0, 400))
    (placed,) = place_file([Part(entries, 3)], -inf, Limits.for_call(0))
    assert (placed.repair.lanes[long], *placed.repair[1:]) == (2, 99, 99)


def test_higher_priorities_fill_first_after_a_search():
    part = desk(random.Random(0), 10, 170)
    part = part._replace(groups=LaneGroups((), (1 << 9, (1 << 9) - 1)))
    (placed,) = place_file([part], -inf, Limits.for_call(0))
    lanes = placed.repair.lanes
    best = [entry for entry in part.entries if lanes.get(entry, entry.lane) == 9]
    assert all(any(File([]).clash(entry, other) for other in best) for entry in lanes)


def test_progress_ends_at_the_result():
    part, seen = desk(random.Random(0), 10, 170), []
    (placed,) = place_file([part], -inf, Limits.for_call(0), progress=seen.append)
    count = len(part.entries)
    assert seen[-1] == (count, count, *placed.repair[1:])
    assert [each.done for each in seen] == sorted(each.done for each in seen)
    assert all(each.lower_bound <= placed.repair.cost <= (each.cost or inf) for each in seen)
    assert len(seen) > 1


def test_a_deadline_at_any_moment_leaves_a_sound_plan(monkeypatch):
    part = desk(random.Random(1), 6, 60)
    best, outcomes = optimum(part), set()
    for looks in (0, 10, 20, 30, 40, 60, 90, 10**9):
        limits, left = Limits.for_call(0), iter(range(looks))
        monkeypatch.setattr(
            limits.time.deadline, "passed", lambda _=0, left=left: next(left, None) is None
        )
        (placed,) = place_file([part], -inf, limits)
        check_plan(File([part]), [placed])
        assert all(isinstance(each, Undecided) for each in placed.refusals.values())
        assert all(entry.lane == -1 for entry in placed.refusals)
        assert placed.repair.lower_bound <= min(best, placed.repair.cost)
        outcomes.add(bool(placed.refusals))
    assert outcomes == {True, False}


def test_no_model_is_built_that_cannot_fit():
    assert not SolverTime(inf).affords(10**8)
    limits = Limits.for_call(1)
    assert (limits.time.affords(1000), limits.clock_reached) == (True, False)
    assert (limits.time.affords(10**6), limits.clock_reached) == (False, True)


def test_values_with_many_digits_still_tell_choices_apart():
    rng = random.Random(0)
    entries = [Entry(id, id // 2, id // 2 + rng.randint(1, 4)) for id in range(30)]
    file = File([Part(entries, 2)], values={id: Fraction(rng.random()) for id in range(30)})
    (placed,) = place_file(file.parts, -inf, Limits.for_call(60), values=file.values)
    least = file.best((), entries)[1]
    assert sum(file.values[entry.id] for entry in placed.refusals) == least
    assert 0 <= placed.value_bound - (sum(file.values.values()) - least) < 1e-3


def test_a_cap_that_the_search_fails_to_keep_is_no_refusal(monkeypatch):
    monkeypatch.setattr(grid_search, "_STAGES", [])
    part = desk(random.Random(0), 10, 170)
    best = optimum(part)
    (placed,) = place_file([part], -inf, Limits.for_call(0, best))
    check_plan(File([part], max_moves=best), [placed])
    assert {type(refusal) for refusal in placed.refusals.values()} == {Undecided}


def test_the_moves_of_a_dropped_entry_no_longer_count_against_the_cap():
    """The first part takes both moves, until value has them spent on the second."""
    dropped = Entry(0, 0, 4, 0, allowed=0b01)
    first = [dropped, Entry(1, 0, 2, 0), Entry(2, 2, 4, 0)]
    clash = [Entry(3, 100, 200, 0), Entry(4, 150, 250, 0)]
    in_the_way = [Entry(5, 8, 14, 0, cost=9), Entry(6, 15, 17, 1), Entry(7, 18, 22, 1)]
    worthless = Entry(8, 10, 20)  # it takes one dear move, or two cheap ones
    parts = [Part(first, 2), Part([*clash, *in_the_way, worthless], 2)]
    values = dict.fromkeys(range(8), 60) | {dropped.id: 50, worthless.id: 0}
    answers = place_file(parts, -inf, Limits.for_call(60, 2), values=values)
    file = File(parts, max_moves=2)
    assert check_plan(file, answers) == set(file.entries) - {dropped}


def test_a_deadline_under_a_cap_keeps_the_bound_on_value_true(monkeypatch):
    """Both the clash and the new entry want the only move, so the first plan is taken back."""
    clash = [Entry(0, 0, 4, 0), Entry(1, 2, 6, 0)]
    entries = [*clash, Entry(2, 13, 20, 0), Entry(3, 24, 30, 1), Entry(4, 18, 26)]
    file = File([Part(entries, 2)], max_moves=1, values=dict(enumerate([5, 5, 5, 5, 1])))
    for looks in range(40):
        limits, left = Limits.for_call(0, 1), iter(range(looks))
        monkeypatch.setattr(
            limits.time.deadline, "passed", lambda _=0, left=left: next(left, None) is None
        )
        answers = place_file(file.parts, -inf, limits, values=file.values)
        placed = check_plan(file, answers)
        assert answers[0].value_bound >= 20
    assert placed == set(entries[:4])
