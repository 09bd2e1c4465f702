"""With equal lengths, no insertion moves more than Recolor would from the same colouring."""

import random
from types import SimpleNamespace

import pytest

from relane import Booking, NoRoomError, Schedule
from relane._engine import ladder
from relane._engine.search import fewest
from relane._engine.search.deepening import Search
from relane.theory.recolor import recolor_window
from tests.oracle import assert_proper

LENGTH = 100


@pytest.fixture
def only_recolor(monkeypatch):
    monkeypatch.setattr(Search, "run", lambda self, work: None)
    monkeypatch.setattr(ladder, "try_one_move", lambda *_: None)
    monkeypatch.setattr(fewest, "close_in", lambda *_: None)


def recolor_moves(schedule, start, k):
    held = sorted(schedule.values(), key=lambda booking: (booking.start, -booking.lane))
    held = [SimpleNamespace(start=b.start, end=b.end, lane=b.lane - 1) for b in held]
    before = [each for each in reversed(held) if each.start <= start]
    after = sorted((each for each in held if each.start > start), key=lambda e: (e.start, e.lane))
    return len(recolor_window(start, start + LENGTH, k, before, after)[1])


@pytest.mark.usefixtures("only_recolor")
@pytest.mark.parametrize("k", [2, 3, 5])
@pytest.mark.parametrize("sure_repair", [True, False])
def test_recolor_caps_the_moves_when_the_search_proves_nothing(monkeypatch, k, sure_repair):
    if not sure_repair:
        monkeypatch.setattr(ladder, "sure_repair", lambda *_: None)
    rng, schedule, repairs = random.Random(k), Schedule(k, time_limit=0), 0
    # Long chains of overlaps. Each tenth link is left out, for a later request to join two chains.
    starts = [n * 95 for n in range(150) if n % 10]
    starts += [rng.randrange(150 * 95) for _ in range(150 * k)]
    for id, start in enumerate(starts):
        try:
            plan = schedule.add(id, start, start + LENGTH, dry_run=True)
        except NoRoomError:
            continue
        if plan.moves:
            repairs += 1
            assert len(plan.moves) <= recolor_moves(schedule, start, k)
        schedule.apply(plan)
    assert_proper(schedule.values())
    assert repairs >= 3


@pytest.mark.usefixtures("only_recolor")
def test_recolor_is_not_taken_where_it_would_move_the_past():
    path = [Booking(n, 15 + 6 * n, 25 + 6 * n, 2 - n % 2) for n in range(8)]
    schedule = Schedule(2, [Booking("past", 0, 10, 1), *path])
    assert len(schedule.add("new", 8, 18, dry_run=True).moves) == 1
    schedule.freeze(5)
    assert len(schedule.add("new", 8, 18).moves) == 8
