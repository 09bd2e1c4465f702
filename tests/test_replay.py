import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from relane import Booking, Schedule, UndecidedError
from relane._replay import ALGORITHMS, Log, UnsuitedError, events, replay

# Taken in this order, the last finds both lanes in use somewhere along it.
PATH = [Booking("a", 0, 4), Booking("b", 9, 13), Booking("c", 6, 10), Booking("d", 3, 7)]


def random_log(chance, lengths, cancelling):
    starts = [chance.randrange(40) for _ in range(45)]
    bookings = [Booking(id, at, at + chance.choice(lengths)) for id, at in enumerate(starts)]
    booked = [at - chance.randrange(15) for at in starts]
    cancelled = [
        chance.randint(day, at + 2) if chance.random() < cancelling else None
        for day, at in zip(booked, starts, strict=True)
    ]
    return Log(bookings, chance.randint(1, 4), booked, cancelled)


def accepted_by_counting(log, buffer):
    """Goes through every day, and counts the guests of every night."""
    held, accepted = {}, 0
    rows = list(zip(log.bookings, log.booked, log.cancelled, strict=True))
    for today in range(-20, 50):
        for booking, booked, cancelled in rows:
            if booked < today == cancelled:
                held.pop(booking.id, None)
        for booking, booked, _ in rows:
            nights = range(booking.start, booking.end + buffer)
            loads = (sum(night in stay for stay in held.values()) for night in nights)
            if booked == today and max(loads) < log.lanes:
                held[booking.id] = nights
                accepted += 1
        for booking, booked, cancelled in rows:
            if booked == today == cancelled:
                held.pop(booking.id, None)
    return accepted


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("buffer", [0, 2])
def test_every_algorithm_accepts_just_what_the_load_allows(algorithm, buffer):
    chance = random.Random(3)
    lengths = [4] if algorithm in ("recolor", "k-plus-one") else [1, 2, 4, 9]
    cancelling = 0 if algorithm in ("kierstead-trotter", "two-k") else 0.3
    for _ in range(15):
        logs = [random_log(chance, lengths, cancelling) for _ in range(2)]
        done = []
        tally = replay(logs, algorithm, buffer=buffer, progress=done.append)
        assert tally.accepted == sum(accepted_by_counting(log, buffer) for log in logs)
        assert tally.accepted + tally.refused == sum(done) == 90
        assert tally.seconds > 0
        if algorithm == "relane":
            assert tally.frozen_moves == 0
        if algorithm in ("relane", "recolor"):
            assert tally.lanes_used <= sum(log.lanes for log in logs)


def test_the_order_within_a_day():
    bookings = [Booking(id, 5, 9) for id in "wxyz"]
    log = Log(bookings, 1, booked=[2, 2, 1, 3], cancelled=[2, None, 2, None])
    assert [(what, when if what == "freeze" else "wxyz"[at]) for what, at, when in events(log)] == [
        ("freeze", 1),
        ("add", "y"),
        ("freeze", 2),
        ("remove", "y"),
        ("add", "w"),
        ("add", "x"),
        ("remove", "w"),
        ("freeze", 3),
        ("add", "z"),
    ]


def test_moments_with_a_zone_are_ordered_as_instants():
    first = datetime(2027, 10, 31, 2, 45, tzinfo=ZoneInfo("Europe/Berlin"))
    second = first.replace(minute=15, fold=1)
    start = datetime(2027, 12, 1, tzinfo=UTC)
    bookings = [Booking(id, start, start + timedelta(1)) for id in "ab"]
    order = events(Log(bookings, 1, booked=[second, first]))
    assert [index for action, index, _ in order if action == "add"] == [1, 0]


def test_without_booked_the_file_decides_and_cancelled_rows_are_left_out():
    log = Log(PATH, 2, cancelled=[None, 1, None, None])
    assert events(log) == [("add", 0, None), ("add", 2, None), ("add", 3, None)]


def test_moves_are_counted_over_pools_and_the_worst_for_one_request():
    # Whichever lanes a and b take, one of the two closures sends each of them away.
    stays = [Booking("a", 0, 4), Booking("b", 4, 8)]
    closures = [Booking("closed", 0, 8, lane, pinned=True) for lane in (1, 2)]
    tallies = [replay([Log([*stays, closure], 2)] * 3) for closure in closures]
    assert sum(tally.moves for tally in tallies) == 3 * 2
    assert [tally.worst_moves for tally in tallies] == [tally.moves // 3 for tally in tallies]
    assert [tally.lanes_used for tally in tallies] == [6, 6]


def test_a_spare_lane_buys_freedom_from_moves():
    first_fit, recolor = (replay([Log(PATH, 2)], name) for name in ("first-fit", "recolor"))
    assert (first_fit.lanes_used, first_fit.moves) == (3, 0)
    assert recolor.lanes_used == 2
    assert replay([Log(PATH)]).lanes_used == 2


def test_what_has_begun_stays_put_under_relane():
    stays = [Booking("guest", 0, 9), Booking("one", 5, 7, allowed=[1])]
    assert replay([Log(stays, 2, booked=[0, 0])]).moves == 1
    assert replay([Log(stays, 2, booked=[0, 1])]).refused == 1


def test_a_published_algorithms_moves_of_the_past_are_counted():
    chance = random.Random(1)
    logs = [random_log(chance, [4], 0) for _ in range(5)]
    late = [log._replace(booked=[100] * 45) for log in logs]
    early = [log._replace(booked=[-1] * 45) for log in logs]
    tally = replay(late, "recolor")
    assert tally.frozen_moves == tally.moves > 0
    assert replay(early, "recolor").frozen_moves == 0


def test_a_lane_binds_only_with_a_pin():
    stays = [Booking("a", 0, 5, "Oak"), Booking("b", 0, 5, "Oak")]
    tally = replay([Log(stays, ["Oak", "Elm"])])
    assert (tally.accepted, tally.moves) == (2, 0)
    pinned = [stay._replace(pinned=True) for stay in stays]
    assert replay([Log(pinned, ["Oak", "Elm"])]).refused == 1


def test_undecided_is_no_refusal(monkeypatch):
    def give_up(*arguments, **options):
        raise UndecidedError

    monkeypatch.setattr(Schedule, "add", give_up)
    tally = replay([Log(PATH, 2)])
    assert (tally.accepted, tally.refused, tally.undecided) == (0, 0, 4)


@pytest.mark.parametrize(
    ("algorithm", "log", "why"),
    [
        ("recolor", Log([*PATH, Booking("e", 0, 9)], 2), "equal lengths, but booking e is longer"),
        ("k-plus-one", Log([*PATH, Booking("e", 0, 1)], 2), "longer than booking e"),
        ("two-k", Log(PATH, 2, [0] * 4, [None, 1, None, None]), "booking b is cancelled"),
        ("first-fit", Log([Booking("e", 0, 1, pinned=True)], 2), "booking e is pinned"),
        ("first-fit", Log([Booking("e", 0, 1, allowed=[1])], 2), "booking e has allowed lanes"),
    ],
)
def test_an_algorithm_that_cannot_take_the_log_says_why_before_any_work(algorithm, log, why):
    done = []
    with pytest.raises(UnsuitedError, match=why):
        replay([Log(PATH, 2), log], algorithm, progress=done.append)
    assert done == []


def test_lengths_may_differ_between_pools():
    assert replay([Log(PATH, 2), Log([Booking("e", 0, 9)], 1), Log([], 3)], "recolor").accepted == 5


@pytest.mark.parametrize(
    ("log", "options", "error", "message"),
    [
        (Log(PATH), {"algorithm": "best"}, ValueError, "choose from relane, recolor"),
        (Log(PATH[:1], 1, [3], [2]), {}, ValueError, r"'a' was cancelled \(2\) before"),
        (Log(PATH[:1], 1, [None]), {}, ValueError, "'a' does not say when"),
        (Log(PATH[:1], 1, [date(2027, 1, 1)]), {}, TypeError, "cannot be mixed"),
        (Log(PATH), {"algorithm": "two-k", "buffer": -1}, ValueError, "negative"),
    ],
)
def test_bad_input(log, options, error, message):
    with pytest.raises(error, match=message):
        replay([log], **options)
