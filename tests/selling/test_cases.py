"""Cases built by hand: what users of other systems report, each kind of time, and bad input."""

import pickle
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

import relane
from relane import Booking, InputError, Lane, Move, Offer, Schedule, StalePlanError, UndecidedError
from relane._engine.outcome import Undecided
from relane._engine.selling import room
from tests.referee import check_index, interrupted

SITES = [("ada", 1, 4, 1), ("bo", 5, 8, 1), ("cy", 2, 5, 2), ("di", 6, 9, 2)]
DAY, HOUR = timedelta(days=1), timedelta(hours=1)
LISBON = ZoneInfo("Europe/Lisbon")
HOTEL = [Lane("s1", "standard"), Lane("s2", "standard"), Lane("u", "suite")]
UP = {"standard": ["suite"]}


def sites(time=lambda day: day, **options):
    return Schedule(2, [Booking(id, time(s), time(e), n) for id, s, e, n in SITES], **options)


def july(day):
    return date(2027, 7, day)


def test_two_moves_uncover_the_days_between_two_sites():
    schedule = sites()
    assert schedule.hidden() == {None: ((4, 6),)}
    plan = schedule.tidy()
    assert (len(plan.moves), plan.cost, plan.lane, len(plan.steps())) == (2, 2, None, 1)
    assert schedule.hidden() == {}
    assert schedule.add("new", 4, 6, max_moves=0).moves == ()


def test_a_year_of_free_units_is_one_call():
    stays = [Booking(n, july(1) + n * DAY, july(11) + n * DAY) for n in range(365)]
    rows = relane.availability(stays, 100, start=july(1), end=july(1) + 365 * DAY).rows
    assert [row.available for row in rows] == [*range(99, 90, -1), *[90] * 356]


def test_a_week_of_promised_rooms_gets_a_split_and_the_nearest_dates():
    promised = [("a", 1, 12, 1), ("b", 14, 19, 2), ("c", 12, 15, 3)]
    schedule = Schedule(3, [Booking(id, july(s), july(e), n, True) for id, s, e, n in promised])
    assert schedule.alternatives(july(10), july(17)) == (
        Offer("split", ((july(10), july(12), 2), (july(12), july(17), 1))),
        Offer("later", ((july(12), july(19), 1),)),
        Offer("earlier", ((july(7), july(14), 2),)),
        Offer("shorter", ((july(12), july(17), 1),)),
    )


@pytest.mark.parametrize(
    ("time", "step"),
    [
        (july, None),
        (float, None),
        (lambda day: day / 10, 0.1),
        (lambda day: Decimal(day) / 10, Decimal("0.1")),
        (lambda day: datetime(2027, 7, 1, day), HOUR),
        (lambda day: datetime(2027, 10, 30, 21, tzinfo=UTC) + day * HOUR, HOUR),
        (lambda day: datetime(2027, 10, 26, 15, tzinfo=LISBON) + day * DAY, DAY),  # clocks go back
    ],
)
def test_each_kind_of_time(time, step):
    schedule = sites(time)
    ((start, end),) = schedule.hidden(step=step)[None]
    assert (start, end, type(start)) == (time(4), time(6), type(time(4)))
    assert schedule.available(start, end) == 1
    later = schedule.alternatives(time(7), time(9))[0]
    assert (later.kind, later.parts[0][0]) == ("later", time(8))
    assert len(schedule.tidy(step=step).moves) == 2


def test_steps_keep_to_the_bookings_when_the_freeze_is_at_an_odd_moment():
    schedule = sites(lambda hour: datetime(2027, 7, 1, hour))
    schedule.freeze(datetime(2027, 7, 1, 3, 17, 5))
    assert schedule.hidden(step=HOUR) == {
        None: ((datetime(2027, 7, 1, 4), datetime(2027, 7, 1, 6)),)
    }


def test_times_between_two_steps_can_hide_a_single_step():
    stays = [("a", 0, 12, 1), ("b", 17, 30, 2)]
    schedule = Schedule(2, [Booking(*stay) for stay in stays])
    assert schedule.hidden(10, step=10) == {None: ((10, 20),)}
    assert len(schedule.tidy(10, step=10).moves) == 1
    assert schedule.hidden(10, step=10) == {}


@pytest.mark.parametrize("call", ["hidden", "tidy"])
@pytest.mark.parametrize(
    ("time", "options", "error", "message"),
    [
        (july, {"step": HOUR}, ValueError, "step: 1:00:00 is not a whole number of days"),
        (july, {"step": 1}, TypeError, "step: 1 must be a timedelta"),
        (int, {"step": DAY}, TypeError, "must be a number where each time is a number"),
        (int, {"step": 0}, ValueError, "step must be longer than nothing"),
        (int, {"step": -1}, ValueError, "step must not be negative"),
        (int, {"longest": 1, "step": 2}, ValueError, "longest must be at least one step"),
        (int, {"step": 1e-6}, InputError, "the grid is too fine"),
        (int, {"longest": 10**9}, InputError, "the grid is too fine"),
        (lambda n: n / 2, {}, InputError, "not whole numbers, so give step"),
        (lambda n: datetime(2027, 7, n), {}, InputError, "finer than days, so give step"),
    ],
)
def test_a_scale_that_does_not_suit_is_an_error(call, time, options, error, message):
    schedule = sites(time)
    with pytest.raises(error, match=message):
        getattr(schedule, call)(**options)
    assert schedule == sites(time)


@pytest.mark.parametrize("call", ["available", "alternatives"])
def test_a_reversed_stay_is_an_error(call):
    with pytest.raises(ValueError, match="is reversed"):
        getattr(sites(), call)(5, 3)


def test_an_empty_schedule():
    empty = Schedule(3)
    assert (empty.hidden(), empty.tidy().moves, empty.alternatives(1, 2)) == ({}, (), ())
    assert empty.available(july(1), july(2)) == 3
    assert relane.availability([], 3, start="2027-07-01", end="2027-07-02").rows[0].available == 3


def test_lanes_that_open_on_demand_have_no_count_and_no_refusal():
    schedule = Schedule(None, sites().values())
    with pytest.raises(InputError, match="any number would fit"):
        schedule.available(2, 4)
    assert (schedule.alternatives(2, 4), schedule.hidden()) == ((), {None: ((4, 6),)})


def test_the_ends_of_the_calendar():
    for first in (date.min, date.max - 8 * DAY):
        schedule = sites(lambda day, first=first: first + (day - 1) * DAY)
        assert len(schedule.hidden()[None]) == 1
        assert len(schedule.alternatives(first + DAY, first + 6 * DAY)) == 2


def test_a_count_follows_each_change():
    schedule = sites()
    assert schedule.available(4, 6) == 1
    for id in ("ada", "bo", "cy"):
        schedule.pin(id)
    assert schedule.available(4, 6) == 0


def test_what_is_not_proved_says_so_and_is_not_too_high(monkeypatch):
    schedule = sites()
    schedule.pin("ada")
    monkeypatch.setattr(room, "any_plan", lambda *_: None)
    monkeypatch.setattr(room, "place", lambda *_: Undecided(10.0))
    count = schedule.available(4, 6)
    assert (count, count.proved, pickle.loads(pickle.dumps(count)).proved) == (0, False, False)
    with pytest.raises(UndecidedError):
        schedule.hidden()


def test_after_the_deadline_a_count_is_only_of_free_lanes():
    stays = [*list(sites().values())[:3], Booking("di", 6, 9, 2, pinned=True)]
    found = relane.availability(stays, start=4, end=5, length=2, deadline=0)
    assert found.rows == ((4, 6, None, 0, False),)
    assert found.report()[1].endswith("0+")
    assert relane.availability(stays, start=4, end=5, length=2).rows == ((4, 6, None, 1, True),)
    assert not relane.alternatives(stays, start=2, end=4, deadline=0).proved
    late = relane.tidy(stays, deadline=0)
    assert (late.moves, late.clock_reached, late.to_dict()["hidden_proved"]) == ((), True, False)


def test_an_upgrade_is_taken_back_even_if_another_guest_must_move():
    stays = [("a", 0, 3, "s1"), ("b", 4, 8, "s2"), ("lucky", 2, 6, "u")]
    hotel = Schedule(HOTEL, [Booking(*stay, pool="standard") for stay in stays], upgrades=UP)
    assert len(hotel.tidy().moves) == 2
    assert hotel["lucky"].lane != "u"


@pytest.mark.parametrize(("pinned", "upgrades"), [(True, UP), (False, None)])
def test_an_upgrade_that_was_promised_or_given_by_hand_stays(pinned, upgrades):
    guest = Booking("lucky", 2, 6, "u", pinned, pool="standard")
    assert Schedule(HOTEL, [guest], upgrades=upgrades).tidy().moves == ()
    assert relane.tidy([guest], HOTEL, upgrades=upgrades).to_dict()["pins_in_the_way"] == [
        {"id": "lucky", "row": 0, "pool": "standard"}
    ]


@pytest.mark.parametrize(("wish", "cost", "moves"), [(1, 1, 1), (5, 5, 1), (4, 5, 0)])
def test_a_wish_is_granted_if_it_is_worth_the_move(wish, cost, moves):
    guest = Booking("a", 0, 3, "plain", cost=cost, prefers={"view": wish})
    assert len(Schedule(["plain", Lane("best", features=["view"])], [guest]).tidy().moves) == moves


def test_a_wish_is_granted_with_the_moves_that_keep_stays_sellable():
    stays = [Booking("a", 0, 3, 1), Booking("b", 3, 6, 1, prefers={2: 5}), Booking("c", 6, 9, 1)]
    schedule = Schedule(2, stays)
    schedule.tidy()
    assert [booking.lane for booking in schedule.values()] == [2, 2, 2]
    stays[0] = stays[0]._replace(pinned=True)
    assert Schedule(2, stays).tidy().moves == ()


def test_nobody_is_upgraded_to_uncover_a_stay():
    stays = [Booking("a", 0, 2, "s1", pool="standard"), Booking("b", 2, 4, "u", pool="suite")]
    hotel = Schedule([HOTEL[0], HOTEL[2]], stays, upgrades=UP)
    assert (1, 3) in hotel.hidden()["standard"]
    assert hotel.tidy().moves == ()


def test_the_cheaper_guest_moves_and_the_higher_priority_fills():
    stays = [Booking("a", 0, 3, 1), Booking("b", 3, 6, 2)]
    assert Schedule([1, Lane(2, priority=1)], stays).tidy().moves == (Move("a", 1, 2),)
    assert Schedule([Lane(1, priority=1), 2], stays).tidy().moves == (Move("b", 2, 1),)
    stays[1] = stays[1]._replace(cost=9)
    assert Schedule(2, stays).tidy().moves == (Move("a", 1, 2),)


def test_a_second_free_lane_is_worth_a_move_in_a_busy_house():
    full = [Booking(lane, 0, 4, lane) for lane in range(4, 41)]
    schedule = Schedule(40, [Booking("a", 0, 2, 1), Booking("b", 2, 4, 2), *full])
    schedule.freeze(0)
    assert schedule.hidden() == {}
    assert len(schedule.tidy().moves) == 1


def test_a_cap_is_shared_by_pools_and_goes_to_the_greater_gain():
    lanes = [Lane(name, name[0]) for name in ("a1", "a2", "b1", "b2")]
    stays = [(0, 2, "a1"), (12, 14, "a2"), (0, 2, "b1"), (2, 4, "b2")]
    bookings = [Booking(lane, start, end, lane, pool=lane[0]) for start, end, lane in stays]
    result = relane.tidy(bookings, lanes, max_moves=1)
    assert (list(result.hidden_after), result.to_dict()["capped"]) == (["a"], True)
    assert pickle.loads(pickle.dumps(result)).uncovered == result.uncovered > 0


def test_a_preview_goes_stale():
    schedule = sites()
    plan = schedule.tidy(dry_run=True)
    schedule.remove("di")
    with pytest.raises(StalePlanError):
        schedule.apply(plan)


@pytest.mark.parametrize("call", [Schedule.tidy, Schedule.hidden, lambda s: s.available(4, 6)])
def test_an_interrupt_changes_nothing(call):
    for after in range(5, 3000, 97):
        schedule = sites()
        schedule.pin("ada")
        before = dict(schedule)
        if interrupted(lambda schedule=schedule: call(schedule), after):
            assert dict(schedule) == before
            check_index(schedule)


def test_a_split_lets_a_lane_rest_before_the_guest_comes_back():
    lanes = [Lane("a", closed=[(5, 6)]), Lane("b", closed=[(0, 3), (7, 20)])]
    (split, *_) = Schedule(lanes, buffer=3).alternatives(0, 10)
    assert split.parts == ((0, 3, "a"), (3, 6, "b"), (6, 10, "a"))
    assert Schedule(lanes, buffer=5).alternatives(0, 10)[0].kind != "split"


def test_a_split_avoids_a_needless_upgrade():
    lanes = [Lane("u", "suite", closed=[(0, 2)]), Lane("s1", "standard", closed=[(3, 9)])]
    lanes.append(Lane("s2", "standard", closed=[(0, 3)]))
    split = Schedule(lanes, upgrades=UP).alternatives(0, 6, pool="standard")[0]
    assert split.parts == ((0, 3, "s1"), (3, 6, "s2"))


def test_offers_for_a_stay_with_no_end():
    assert Schedule(1, [Booking("a", 5, 9, 1)]).alternatives(2, None) == (
        Offer("later", ((9, None, 1),)),
        Offer("shorter", ((2, 5, 1),)),
    )


def test_a_stay_longer_than_any_opening_gets_only_a_shorter_one():
    office = Schedule([Lane("a", hours="Mo-Fr 08:00-18:00")])
    assert office.alternatives(july(5), july(12)) == (
        Offer("shorter", ((july(5), july(10), "a"),)),
    )


def test_an_earlier_offer_finds_a_closed_lane_while_its_upgrade_is_taken():
    lanes = [Lane("s", "standard", closed=[(16, 17)]), Lane("u", "suite")]
    hotel = Schedule(lanes, [Booking("a", 0, 30, "u", pool="suite")], upgrades=UP)
    offers = dict(hotel.alternatives(14, 20, pool="standard"))
    assert offers["earlier"] == ((10, 16, "s"),)
