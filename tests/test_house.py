"""Lanes that differ, in a Schedule. test_schedule_stateful.py holds them to brute force."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from relane import Booking, ClashError, Lane, Move, NoRoomError, Schedule

HOTEL = [
    Lane("101", "standard"),
    Lane("102", "standard", {"balcony": True, "beds": 3, "view": "sea"}),
    Lane("201", "suite"),
]
UP = {"standard": ["suite"]}


def hotel(*bookings):
    return Schedule(HOTEL, bookings, upgrades=UP)


def standard(id, start, end, lane):
    return Booking(id, start, end, lane, pool="standard")


def at(day, hour, minute=0, zone=None):
    """5 July 2027 is a Monday."""
    return datetime(2027, 7, day, hour, minute, tzinfo=zone)


def refusal(call, *given, **named):
    with pytest.raises(NoRoomError) as caught:
        call(*given, **named)
    return caught.value


def test_nobody_gets_the_suite_while_a_standard_room_is_free():
    house = hotel()
    plans = [house.add(n, 2 * n, 2 * n + 3, pool="standard") for n in range(6)]
    assert ({plan.lane for plan in plans}, {plan.cost for plan in plans}) == ({"101", "102"}, {0})


def test_a_move_beats_an_upgrade_and_an_upgrade_beats_a_refusal():
    house = hotel(standard("ada", 3, 10, "101"), standard("bo", 14, 20, "102"))
    plan = house.add("cy", 8, 16, pool="standard")
    assert (len(plan.moves), plan.cost, plan.minimal) == (1, 1, True)
    plan = house.add("dee", 8, 9, pool="standard")
    assert (plan.lane, plan.cost, plan.minimal) == ("201", 100, True)
    assert refusal(house.add, "eli", 8, 9, pool="standard").reason == "full"


def test_a_request_never_moves_someone_just_to_better_their_lane():
    house = hotel(standard("ada", 1, 5, "201"))
    assert house.add("bo", 1, 5, pool="standard").moves == ()
    assert house.add("cy", 1, 5, pool="suite").cost == 1


def test_a_full_pool_is_named():
    error = refusal(hotel(Booking("ada", 1, 5, "201", pool="suite")).add, "bo", 2, 3, pool="suite")
    assert (error.reason, error.at) == ("full", 2)
    assert str(error).endswith("the only lane of 'suite' is taken at 2")


def test_needs_wishes_and_priority_choose_the_lane():
    assert hotel().add("ada", 1, 2, pool="standard", needs={"beds": 2}).lane == "102"
    assert hotel().add("ada", 1, 2, pool="standard", needs={"balcony": False}).lane == "101"
    assert hotel().add("ada", 1, 2, needs=["balcony"]).lane == "102"
    held = standard("bo", 1, 2, "102")
    assert hotel(held).add("ada", 1, 2, pool="standard", prefers={"balcony": 5}).cost == 1
    plan = hotel(held._replace(pinned=True)).add("ada", 1, 2, pool="standard", prefers={"102": 5})
    assert (plan.lane, plan.cost) == ("101", 5)
    rooms = Schedule([Lane("a", priority=-1), "b", Lane("c", priority=2)])
    assert [rooms.add(id, 1, 2).lane for id in range(3)] == ["c", "b", "a"]


def test_a_need_of_false_is_not_taken_for_at_least_0():
    house = Schedule([Lane("a", features={"steps": 2}), Lane("b", features={"steps": 0})])
    assert house.add(1, 1, 2, needs={"steps": False}).lane == "b"
    assert house.add(2, 1, 2, needs={"steps": 0}).lane == "a"


def test_a_refusal_names_the_need():
    sites = Schedule([Lane(1, features={"length": 6}), Lane(2, features={"length": 9.5})])
    sites.add("ada", date(2027, 8, 3), date(2027, 8, 9), needs={"length": 7})
    week = date(2027, 8, 1), date(2027, 8, 8)
    error = refusal(sites.add, "bo", *week, needs={"length": 9})
    assert str(error).endswith("no lane with length 9 or more is free at 2027-08-03")
    assert (error.at, error.blockers) == (date(2027, 8, 3), (sites["ada"],))
    assert "there is no lane with length 12" in str(
        refusal(sites.add, "bo", *week, needs={"length": 12})
    )
    assert sites.earliest(timedelta(1), week[0], needs={"length": 12}) is None


def test_two_guests_change_places_and_leave_a_third_room_free():
    for lanes in (2, 3):
        rooms = Schedule(lanes, [Booking("ada", 1, 5, 1), Booking("bo", 2, 6, 2)])
        plan = rooms.swap("ada", "bo")
        assert plan.steps() == (plan.moves,) == ((Move("ada", 1, 2), Move("bo", 2, 1)),)
        assert refusal(rooms.swap, "ada", "bo", max_moves=1).reason == "max_moves"


def test_a_buffer_may_fall_in_closed_time():
    room = Schedule([Lane("hall", hours="17:00-22:00")], buffer=timedelta(minutes=30))
    assert room.add("ada", at(5, 17), at(5, 18)).lane == room.add("bo", at(5, 21), at(5, 22)).lane
    assert "'hall' is closed" in str(refusal(room.add, "cy", at(5, 16), at(5, 17)))
    assert room.earliest(timedelta(hours=3), at(5, 9)) == at(6, 17)
    assert room.earliest(timedelta(hours=6), at(5, 9)) is None


def test_closures_may_overlap_each_other_and_the_hours():
    closed = [(at(6, 0), at(9, 0)), (at(7, 0), at(8, 0)), (at(9, 0), at(9, 12))]
    room = Schedule([Lane("hall", closed=closed, hours="Mo-Fr 08:00-18:00")])
    assert room.earliest(timedelta(hours=2), at(5, 17)) == at(9, 12)
    assert room.earliest(timedelta(hours=7), at(5, 17)) == at(12, 8)


def test_hours_go_by_the_wall_clock_and_by_whole_days():
    lisbon = ZoneInfo("Europe/Lisbon")
    room = Schedule([Lane("hall", hours="08:00-18:00")])
    assert room.fits(at(5, 8, 0, lisbon), at(5, 18, 0, lisbon))
    assert not room.fits(at(5, 17, 0, lisbon), at(5, 18, 1, lisbon))
    site = Schedule([Lane("a", hours="Nov-Mar off")])
    assert site.fits(date(2027, 10, 1), date(2027, 11, 1))
    assert site.earliest(timedelta(3), date(2027, 10, 30)) == date(2028, 4, 1)
    assert not site.fits(date(2027, 7, 1), None)
    assert Schedule([Lane("a", hours="2027 Jan off")]).fits(date(2027, 7, 1), None)


@pytest.mark.parametrize("day", [datetime(2027, 3, 28), datetime(2027, 10, 31)])
@pytest.mark.parametrize(("opens", "closes"), [(0, 150), (150, 360), (135, 165), (480, 600)])
def test_hours_follow_the_wall_clock_through_a_change_of_the_clocks(day, opens, closes):
    hours = "-".join(f"{minutes // 60:02}:{minutes % 60:02}" for minutes in (opens, closes))
    room, quarter = Schedule([Lane("hall", hours=hours)]), timedelta(minutes=15)
    berlin, first = ZoneInfo("Europe/Berlin"), day.replace(tzinfo=UTC) - timedelta(hours=2)
    times = [(first + n * quarter).astimezone(berlin) for n in range(28)]
    is_open = [opens <= time.hour * 60 + time.minute < closes for time in times]
    for start in range(20):
        for end in range(start + 1, start + 8):
            assert room.fits(times[start], times[end]) == all(is_open[start:end])
        if True in is_open[start:]:
            found = room.earliest(quarter, times[start])
            assert found.timestamp() == times[is_open.index(True, start)].timestamp()


@pytest.mark.parametrize(
    ("hours", "open_days"),
    [
        ("Sa, Su off", [5, 6]),
        ("Jul 06, Jul 10 off", [5]),
        ("Mo\u2013Tu\u00a008:00-12:00, 13:00-17:00;", [5, 6]),
        ("Mo 08:00-12:00,Tu off", [5]),
        ("Jul 06 off, Jul 11 off", [5, 10]),
        ("Mo 08:00-12:00, Tu off", [5]),
    ],
)
def test_hours_are_read_as_people_mean_them(hours, open_days):
    site = Schedule([Lane("a", hours=hours)])
    days = [day for day in (5, 6, 10) if site.fits(date(2027, 7, day), date(2027, 7, day + 1))]
    assert days == open_days


def test_a_far_end_is_checked_as_far_as_the_hours_can_differ():
    assert Schedule([Lane("a", hours="08:00-18:00")]).fits(date(2027, 7, 1), date.max)
    later = Schedule([Lane("a", hours="2090 Jan off")])
    assert later.fits(date(2027, 7, 1), date(2090, 1, 1))
    assert not later.fits(date(2027, 7, 1), date.max)


def test_an_overdue_loan_moves_the_next_one_or_is_refused():
    held = [Booking("ada", at(1, 9), at(5, 9), 1), Booking("bo", at(12, 9), at(14, 9), 1)]
    items = Schedule(2, held)
    items.freeze(at(6, 9))
    assert items.reschedule("ada", at(1, 9), None).moves == (Move("bo", 1, 2),)
    assert items["ada"].end is None
    assert items.earliest(timedelta(1), at(6, 9), allowed=[1]) is None
    assert refusal(Schedule(1, held).reschedule, "ada", at(1, 9), None).at == at(12, 9)
    assert Schedule(1, [Booking("ada", 0.5, None, 1)], buffer=0.1).earliest(1, 0.0) is None


def test_staff_can_force_a_frozen_or_pinned_booking_to_move():
    rooms = Schedule(2, [Booking("ada", 1, 5, 1, pinned=True), Booking("bo", 4, 6, 2)])
    rooms.freeze(3)
    with pytest.raises(ValueError, match="frozen"):
        rooms.move("ada", 2)
    assert rooms.move("ada", 2, force=True).moves == (Move("bo", 2, 1),)
    assert rooms["ada"] == Booking("ada", 1, 5, 2, pinned=True)


def test_a_bookings_own_buffer_replaces_the_schedules():
    room = Schedule(
        1, [Booking("ada", 0, 2, 1, buffer=0), Booking("bo", 2, 4, 1, buffer=3)], buffer=1
    )
    assert room.earliest(1, 0) == 7
    with pytest.raises(ClashError, match="less than 3 apart"):
        Schedule(1, [room["bo"], Booking("cy", 6, 7, 1)])


def test_a_set_of_lanes_is_ordered_as_people_would():
    assert Schedule({"r10", "r2", 7}).lanes == (7, "r2", "r10")


@pytest.mark.parametrize(
    ("fields", "error", "message"),
    [
        ({"pool": "attic"}, ValueError, "'cy': unknown pool 'attic'; the pools are 'standard'"),
        ({"needs": {"sauna": True}}, ValueError, "unknown feature 'sauna'; .*'balcony'"),
        ({"needs": {"beds": "two"}}, ValueError, "beds is always True or a number"),
        ({"needs": {"view": 2}}, ValueError, "view is always a text"),
        ({"needs": {"beds": [2]}}, TypeError, "beds must be True, False, a number or a text"),
        ({"needs": "balcony"}, TypeError, "must map features"),
        ({"needs": {"beds": 2}, "lane": "101"}, ValueError, "does not meet its needs: beds 2 or"),
        ({"prefers": {"sauna": 1}}, ValueError, "prefers 'sauna'"),
        ({"prefers": {"balcony": -1}}, ValueError, "negative"),
        ({"prefers": {"balcony": 0.5}}, TypeError, "whole number"),
        ({"prefers": ["balcony"]}, TypeError, "map each wish"),
        ({"buffer": -1}, ValueError, "'cy': buffer must not be negative"),
        ({"buffer": timedelta(1)}, TypeError, "must be a number"),
    ],
)
def test_a_bad_booking_is_named_and_changes_nothing(fields, error, message):
    house = hotel(standard("ada", 1, 5, "101"))
    before = house.to_json()
    with pytest.raises(error, match=message):
        house.add("cy", 1, 2, **fields)
    assert house.to_json() == before


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: Schedule(HOTEL, upgrades=UP | {"suite": ["standard"]}), ValueError, "cycle"),
        (lambda: Schedule(HOTEL, upgrades={"suite": ["suite"]}), ValueError, "cycle"),
        (
            lambda: Schedule(HOTEL, upgrades={"suite": ["villa"]}),
            ValueError,
            "unknown pool 'villa'",
        ),
        (lambda: Schedule(HOTEL, upgrades={"standard": "suite"}), TypeError, "must be a list"),
        (lambda: Schedule(HOTEL, upgrades={"standard": ["suite"] * 2}), ValueError, "twice"),
        (lambda: Schedule(HOTEL, upgrade_cost=-1), ValueError, "upgrade_cost"),
        (lambda: Schedule([Lane(1, "a"), Lane(1, "b")]), ValueError, "twice, in the pools"),
        (lambda: Schedule([Lane(1, float("nan"))]), ValueError, "nan cannot be the name of a pool"),
        (
            lambda: Schedule([Lane(1, hours="24/7")]).fits(date(1850, 1, 1), None),
            ValueError,
            "from 1900 on",
        ),
        (lambda: Lane(1)._replace(features={"a": 1}).features.clear(), TypeError, "be changed"),
        (lambda: Schedule(2).add(1, 1, 2, pool="a"), ValueError, "no lane has a pool"),
        (lambda: Schedule([Lane("a", hours="soon")]), ValueError, "lane 'a': .* cannot be read"),
        (lambda: Schedule([Lane("a", hours="Mo-Fr; PH off")]), ValueError, "depends on the place"),
        (lambda: Schedule([Lane("a", hours=8)]), TypeError, "hours must be a text"),
        (lambda: Schedule([Lane("a", hours="24/7")]).add(1, 1, 2), ValueError, "are numbers"),
        (lambda: Schedule([Lane("a", closed=[(5, 1)])]), ValueError, "'a', closed: .* reversed"),
        (lambda: Schedule([Lane("a", closed=(1, 5))]), TypeError, "pairs"),
        (lambda: Schedule([Lane("a", closed=[(1, 5)])]).add(1, at(5, 1), None), TypeError, "mixed"),
        (
            lambda: Schedule([Lane("a", closed=[(1, 5)])], [Booking(1, 4, 6, "a")]),
            ClashError,
            "closed",
        ),
        (lambda: Schedule([Lane("a", priority=0.5)]), TypeError, "priority"),
        (lambda: Schedule([Lane("a", features={"x": [1]})]), TypeError, "lane 'a': x must be"),
        (lambda: HOTEL[1].features.update(beds=4), TypeError, "cannot be changed"),
        (lambda: hotel(standard("ada", 1, 2, "101")).swap("ada", "ada"), ValueError, "itself"),
    ],
)
def test_a_bad_house_is_named(make, error, message):
    with pytest.raises(error, match=message):
        make()


def test_each_step_of_an_upgrade_costs_more_and_a_fall_costs_nothing():
    house = Schedule([Lane(pool, pool) for pool in "abc"], upgrades={"a": ["b", "c"]})
    assert [house.add(id, 1, 2, pool="a").cost for id in range(3)] == [0, 100, 200]
    house.remove(1)
    assert [house.move(2, lane).cost for lane in "bc"] == [0, 100]


def test_a_closure_within_another_does_not_end_it():
    assert Schedule([Lane("a", closed=[(1, 9), (2, 3)])]).earliest(1, after=1) == 9


def test_the_moves_of_a_swap_count_towards_the_cap():
    held = [Booking("ada", 1, 9, 1), Booking("bo", 1, 3, 2), Booking("cy", 5, 7, 2)]
    house = Schedule(2, held)
    assert refusal(house.swap, "ada", "bo", max_moves=2).reason == "max_moves"
    assert len(house.swap("ada", "bo", max_moves=3).moves) == 3
