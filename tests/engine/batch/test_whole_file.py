from math import inf

from relane._engine.batch.whole_file import Part, place_file
from relane._engine.entry import Entry
from relane._engine.limits import Limits
from relane._engine.outcome import CannotRepeat, Restricted, Undecided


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
