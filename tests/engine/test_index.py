"""The index against plain lists."""

import random
from math import inf

import pytest

from relane._base.times import FOREVER
from relane._engine.entry import Entry, LaneGroups
from relane._engine.index import occupancy, track
from relane._engine.index.board import Board
from relane._engine.reach import within_reach
from tests.engine.houses import House, mask, penalty_of, standing


@pytest.fixture(autouse=True)
def tiny_pages(monkeypatch):
    monkeypatch.setattr(occupancy, "_PAGE", 2)
    monkeypatch.setattr(track, "_BLOCK", 1)


def churn(seed):
    """A house's board after each of many puts and lifts, and the entries that it should hold."""
    rng = random.Random(seed)
    house, held = House(rng, days=40), []
    for _ in range(90):
        entry = house.request()
        busy = {e.lane for e in held if e.start < entry.end and entry.start < e.end}
        free = [n for n in range(house.width) if entry.allowed >> n & 1 and n not in busy]
        if held and rng.random() < 0.3:
            house.board.lift(held.pop(rng.randrange(len(held))))
        elif free:
            house.board.put(entry, rng.choice(free))
            held.append(entry)
        yield house, held


@pytest.mark.parametrize("seed", range(12))
def test_every_look_up_agrees_with_a_list(seed):
    for house, held in churn(seed):
        board, start = house.board, house.rng.randrange(-2, 44)
        end = start + house.rng.choice([1, 2, 7, 30])
        met = [e for e in held if e.start < end and start < e.end]

        def busy_at(time, held=held):
            return mask(e.lane for e in held if e.start <= time < e.end)

        busy = mask({e.lane for e in met})
        assert board.size == len(held)
        assert board.overlapping(start, end) == sorted(met, key=lambda e: (e.lane, e.start))
        assert board.occupancy.around(start, end) == (busy, busy_at(start - 1), busy_at(end))
        assert board.occupancy.busy(start, end) == busy
        assert board.occupancy.busy_at(start) == busy_at(start)
        assert board.occupancy.changes_at(end) == any(end in (e.start, e.end) for e in held)
        assert board.occupancy.peak(start, end) == max(
            busy_at(time).bit_count() for time in range(start, end)
        )
        before, after = board.tracks[0].neighbours(start)
        ends = [e.end for e in held if e.lane == 0]
        assert before.end == max((end for end in ends if end <= start), default=-inf)
        assert after.end == min((end for end in ends if end > start), default=inf)


def summary(board):
    lanes = range(board.width)
    return (
        board.occupancy.stretches(-9, 99),
        [(e, e.lane) for e in standing(board)],
        [(board.usual_length(lane), board.lengths[lane].spread()) for lane in lanes],
        [board.kinds.scarcity.plainest(lanes) for lanes in range(1, 1 << board.width)],
        (board.kinds.sets(), board.kinds.rises(), sorted(board.move_costs())),
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_index_depends_on_its_entries_and_not_on_its_history(seed):
    for house, held in churn(seed):
        board = house.board
        with board.trial():
            for entry in held[::2]:
                board.lift(entry)
            board.put(Entry(None, -5, -1, allowed=1), 0)
        assert summary(board) == summary(Board(board.width, held, groups=board.groups))


@pytest.mark.parametrize("seed", range(12))
def test_no_entry_can_leave_the_lanes_within_reach(seed):
    for house, held in churn(seed):
        request, most = house.request(), house.rng.choice([0, 1, 100, inf])
        lanes = within_reach(house.board, [request], most).all_lanes
        for entry in [request, *(e for e in held if lanes >> e.lane & 1)]:
            for lane in range(house.width):
                rise = penalty_of(entry, lane) - penalty_of(entry, entry.lane)
                assert lanes >> lane & 1 or rise > most or not entry.allowed >> lane & 1


def test_only_pools_that_a_guest_can_afford_are_within_reach():
    def guest(lane):
        return Entry(None, 0, 5, lane, allowed=0b011, penalties=((100, 0b010),))

    groups = LaneGroups((0b001, 0b010, 0b100))
    board, suite = Board(3, [guest(1)], groups=groups), Entry(None, 0, 5, allowed=0b010)
    assert within_reach(board, [guest(-1)], 99).all_lanes == 0b001
    assert within_reach(board, [guest(-1)], 100).all_lanes == 0b011
    assert within_reach(board, [suite], 0).all_lanes == 0b011


def test_each_pool_has_its_own_usual_length_and_a_stay_with_no_end_has_none():
    entries = [
        Entry(1, 0, 2, 0),
        Entry(2, 2, 10, 0),
        Entry(3, 10.5, FOREVER, 0),
        Entry(4, 0, 32, 1),
    ]
    board = Board(2, entries, groups=LaneGroups((0b01, 0b10)))
    assert (board.usual_length(0), board.usual_length(1)) == (4, 32)


def test_scarcity_follows_the_lanes_that_are_opened_later():
    board = Board(2, [Entry(None, 0, 5, 1, penalties=((5, 0b001),))])
    assert board.kinds.scarcity.plainest(0b11) == 0b001
    board.resize(3)
    assert board.kinds.scarcity.plainest(0b110) == 0b110
