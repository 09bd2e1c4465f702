import copy
import os
import pickle
import subprocess
import sys
from datetime import date, datetime, timedelta
from functools import partial

import pytest

import relane
from relane import (
    Booking,
    ClashError,
    Move,
    NoRoomError,
    Schedule,
    StalePlanError,
    UndecidedError,
)
from relane._engine.search import fewest
from relane._engine.search.deepening import Search
from tests.referee import interrupted

NAN = float("nan")
PICKLE = """
800495df000000000000008c0f72656c616e652e7363686564756c65948c085363686564756c659493942981947d9428
8c0776657273696f6e944b018c056c616e6573948c034f616b948c03456c6d9486948c0b6f70656e735f6c616e657394
898c08626f6f6b696e6773945d94288c03616461944b034b0a68078828680791944b027494618c06627566666572944b
018c0673616d706c65944b038c0666726f7a656e944b028c0570726f766594898c0a74696d655f6c696d697494474024
0000000000008c057374616d70948c086275696c74696e73948c066f626a65637494939429819475622e
"""


def house(**options):
    bookings = [Booking("ada", 3, 10, "Oak"), Booking("bo", 14, 20, "Elm")]
    return Schedule(["Oak", "Elm"], bookings, **options)


class TestCasesThatUsersReport:
    def test_three_rooms_with_a_gap_in_each(self):
        held = [Booking("a", 36, 56, 1), Booking("b", 3, 26, 2), Booking("c", 8, 26, 3)]
        plan = Schedule(3, held).add("d", 24, 38)
        assert (len(plan.moves), plan.minimal) == (1, True)

    def test_back_to_back(self):
        ten, eleven, noon = (datetime(2027, 5, 1, hour) for hour in (10, 11, 12))
        assert Schedule(1, [Booking("a", ten, eleven, 1)]).add("b", eleven, noon).lane == 1

    def test_two_guests_change_places_with_no_spare_room(self):
        plan = Schedule(2, [Booking("a", 0, 7, 1), Booking("b", 0, 7, 2)]).move("a", 2)
        assert plan.steps() == ((Move("a", 1, 2), Move("b", 2, 1)),)
        assert plan.moves == (Move("b", 2, 1),)

    def test_an_extension_moves_the_next_guest(self):
        rooms = Schedule(2, [Booking("a", 0, 5, 1), Booking("b", 5, 9, 1)])
        assert rooms.reschedule("a", 0, 7).moves == (Move("b", 1, 2),)
        assert rooms["a"] == Booking("a", 0, 7, 1)

    def test_a_refused_extension_leaves_the_stay(self):
        rooms = Schedule(1, [Booking("a", 0, 5, 1), Booking("b", 5, 9, 1)])
        with pytest.raises(NoRoomError):
            rooms.reschedule("a", 0, 7)
        assert rooms["a"] == Booking("a", 0, 5, 1)

    def test_the_long_camper_gets_the_long_site(self):
        sites = Schedule(["short", "long"], [Booking("small", 0, 7, "long")])
        plan = sites.add("big", 2, 9, allowed=["long"])
        assert (plan.lane, plan.moves) == ("long", (Move("small", "long", "short"),))

    def test_buffer(self):
        two, half_hour = datetime(2027, 5, 1, 2), timedelta(minutes=30)
        table = Schedule(1, [Booking("a", two, two + half_hour, 1)], buffer=timedelta(minutes=45))
        assert table.earliest(half_hour, two) == datetime(2027, 5, 1, 3, 15)

    def test_five_bikes_when_four_are_left(self):
        bikes = Schedule(30, [Booking(n, 9, 17, n) for n in range(1, 27)])
        with pytest.raises(NoRoomError, match="all 30 lanes are taken at 10") as refusal:
            bikes.add_all(Booking(f"tour {n}", 10, 12) for n in range(5))
        assert (refusal.value.reason, len(bikes)) == ("full", 26)


BAD_CALLS = [
    (lambda s: s.add("cy", 5, 5), ValueError, "'cy' is empty: its end 5"),
    (lambda s: s.add("cy", 6, 5), ValueError, "'cy' is reversed: its end 5 .* start 6"),
    (lambda s: s.add("cy", NAN, 5), ValueError, "'cy': nan is not a finite"),
    (lambda s: s.add("cy", 1, float("inf")), ValueError, "inf is not a finite"),
    (lambda s: s.add("cy", "1", "5"), TypeError, "'1' is not a time"),
    (lambda s: s.add("cy", None, 5), TypeError, "None is not a time"),
    (lambda s: s.add("cy", False, True), TypeError, "False is not a time"),
    (lambda s: s.add("cy", 1, date(2027, 1, 1)), TypeError, "is a date.*cannot be mixed"),
    (lambda s: s.add("ada", 30, 31), ValueError, "'ada' is repeated"),
    (lambda s: s.add(None, 30, 31), ValueError, "cannot be None"),
    (lambda s: s.add("cy", 1, 2, lane="Fir"), ValueError, "unknown lane 'Fir'; .* 'Oak', 'Elm'"),
    (lambda s: s.add("cy", 1, 2, allowed=[]), ValueError, "allowed is empty"),
    (lambda s: s.add("cy", 1, 2, allowed=["Oak", "Fir"]), ValueError, "unknown lane 'Fir'"),
    (lambda s: s.add("cy", 1, 2, allowed="Oak"), TypeError, r"such as \['Oak'\]"),
    (lambda s: s.add("cy", 1, 2, lane="Oak", allowed=["Elm"]), ValueError, "not among its allowed"),
    (lambda s: s.add("cy", 1, 2, cost=0), ValueError, "cost must be at least 1"),
    (lambda s: s.add("cy", 1, 2, cost=1.0), TypeError, "cost must be a whole number"),
    (lambda s: s.add("cy", 1, 2, cost=True), TypeError, "cost must be a whole number"),
    (lambda s: s.add("cy", 1, 2, pinned="no"), TypeError, "pinned must be True or False"),
    (lambda s: s.add("cy", 1, 2, max_moves=-1), ValueError, "max_moves must be at least 0"),
    (lambda s: s.add_all([Booking("x", 1, 2), Booking("x", 2, 3)]), ValueError, "'x' is repeated"),
    (lambda s: s.add_all([Booking("x", 1, 2), Booking("y", 3, 2)]), ValueError, "'y' is reversed"),
    (lambda s: s.add_all([("x", 1, 2)]), TypeError, "is not a Booking"),
    (lambda s: s.remove("zed"), KeyError, "no booking has the id 'zed'"),
    (lambda s: s.pin("zed"), KeyError, "'zed'"),
    (lambda s: s.unpin("zed"), KeyError, "'zed'"),
    (lambda s: s.move("zed", "Oak"), KeyError, "'zed'"),
    (lambda s: s.move("bo", "Fir"), ValueError, "unknown lane 'Fir'"),
    (lambda s: s.move("bo", None), ValueError, "unknown lane None"),
    (lambda s: s.move("ada", "Elm"), ValueError, "'ada' is frozen: it starts before 4"),
    (lambda s: s.reschedule("zed", 1, 2), KeyError, "'zed'"),
    (lambda s: s.reschedule("bo", 2, 1), ValueError, "'bo' is reversed"),
    (lambda s: s.freeze(date(2027, 1, 1)), TypeError, "cannot be mixed"),
    (lambda s: s.freeze(NAN), ValueError, "nan"),
    (lambda s: s.fits(2, 2), ValueError, "the interval is empty"),
    (lambda s: s.earliest(0, 1), ValueError, "duration must be positive"),
    (lambda s: s.earliest(timedelta(1), 1), TypeError, "must be a number"),
    (lambda s: s.apply(None), TypeError, "Plan of a dry run"),
    (lambda s: s.apply(house().add("cy", 1, 2, dry_run=True)), StalePlanError, "stale"),
]


@pytest.mark.parametrize(("call", "error", "message"), BAD_CALLS)
def test_bad_input_is_named_and_changes_nothing(call, error, message):
    rooms = house()
    rooms.freeze(4)
    plan = rooms.add("late", 40, 41, dry_run=True)
    with pytest.raises(error, match=message):
        call(rooms)
    assert rooms == house()
    rooms.apply(plan)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"lanes": 0}, ValueError, "at least 1"),
        ({"lanes": True}, TypeError, "whole number"),
        ({"lanes": 2.5}, TypeError, "a count, a collection"),
        ({"lanes": "ABC"}, TypeError, "a count, a collection"),
        ({"lanes": []}, ValueError, "lanes is empty"),
        ({"lanes": ["A", "A"]}, ValueError, "'A' is named twice"),
        ({"lanes": ["A", None]}, ValueError, "None cannot be"),
        ({"bookings": [Booking("a", 1, 2, NAN)]}, ValueError, "nan cannot be the name"),
        ({"buffer": -1}, ValueError, "not be negative"),
        ({"buffer": NAN}, ValueError, "finite number"),
        ({"buffer": "30m"}, TypeError, "number or a timedelta"),
        ({"buffer": timedelta(1), "bookings": [Booking("a", 1, 2)]}, TypeError, "the buffer"),
        ({"time_limit": -1}, ValueError, "0 seconds or more"),
        ({"time_limit": NAN}, ValueError, "0 seconds or more"),
        ({"time_limit": "10"}, TypeError, "number of seconds"),
        ({"lanes": 1, "bookings": [Booking("a", 1, 2, 2)]}, ValueError, "'a': unknown lane 2"),
    ],
)
def test_bad_settings(arguments, error, message):
    with pytest.raises(error, match=message):
        Schedule(**arguments)


def test_a_clash_on_loading_names_both():
    pins = Booking("a", 0, 5, 1, pinned=True), Booking("b", 4, 6, 1, pinned=True)
    with pytest.raises(ClashError, match=r"'a' \(0 to 5\) and 'b' .* lane 1, and both") as clash:
        Schedule(2, pins)
    assert clash.value.bookings == pins
    with pytest.raises(ClashError, match="less than 2 apart"):
        Schedule(1, [Booking("a", 0, 5, 1), Booking("b", 6, 7, 1)], buffer=2)


def test_loading_places_those_without_a_lane_but_moves_none():
    assert Schedule(2, [Booking("a", 0, 5), Booking("b", 0, 5, 1)])["a"].lane == 2
    with pytest.raises(ValueError, match=r"would move .* add_all"):
        Schedule(house().lanes, [*house().values(), Booking("cy", 8, 16)])


def test_a_refusal_blames_only_what_is_in_the_way():
    rooms = house()
    rooms.add("decoy", 17, 19, lane="Oak", pinned=True, max_moves=0)
    rooms.add("far", 40, 50, allowed=["Oak"])
    rooms.freeze(5)
    with pytest.raises(NoRoomError) as refusal:
        rooms.add("cy", 8, 16)
    assert str(refusal.value) == (
        "no room for 'cy' from 8 to 16: 'ada' is frozen in lane 'Oak'; "
        "'decoy' is pinned in lane 'Oak'"
    )
    again = pickle.loads(pickle.dumps(refusal.value))
    assert (again.reason, again.blockers) == ("restricted", (rooms["ada"], rooms["decoy"]))


def test_closing_a_lane_rehouses_through_a_chain():
    rooms = Schedule(3, [Booking("a", 2, 8, 1), Booking("b", 0, 4, 2), Booking("c", 6, 9, 3)])
    plan = rooms.add("works", 0, 30, lane=1, pinned=True)
    assert (plan.cost, plan.minimal) == (2, True)
    assert [len(step) for step in plan.steps()] == [1, 1]
    assert plan.steps()[1][0].id == "a"


def test_two_cheap_moves_beat_a_dear_one_unless_moves_are_capped():
    held = [Booking("vip", 6, 20, 2, cost=5), Booking("a", 0, 2, 1), Booking("b", 2, 4, 1)]
    assert Schedule(2, held).add("c", 1, 8).cost == 2
    assert Schedule(2, held).add("c", 1, 8, max_moves=1).moves == (Move("vip", 2, 1),)


def test_placement_spares_a_scarce_lane():
    sites = Schedule(["long", "short"], [Booking("big", 0, 5, "long", allowed=["long"])])
    assert sites.add("small", 5, 9).lane == "short"
    sites.remove("big")
    sites.add("tent", 20, 22, lane="long")
    assert sites.add("van", 22, 24).lane == "long"


def test_lanes_open_only_when_the_load_forces_it():
    rooms = Schedule(None, [Booking("ada", 3, 10, "Oak"), Booking("bo", 14, 20, 1)])
    assert len(rooms.add("cy", 8, 16).moves) == 1
    plan = rooms.add("dee", 9, 10, dry_run=True)
    assert rooms.lanes == ("Oak", 1)
    rooms.apply(plan)
    rooms.add("eli", 0, 1, lane="Annex")
    assert rooms.lanes == ("Oak", 1, 2, "Annex")


def test_the_first_call_fixes_no_kind_of_time_unless_it_succeeds():
    rooms = Schedule(1)
    rooms.add("a", 1, 2, dry_run=True)
    assert rooms.fits(1, 2)
    with pytest.raises(ValueError, match="reversed"):
        rooms.add("a", 2, 1)
    assert rooms.add("a", date(2027, 1, 1), date(2027, 1, 2)).lane == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda s: s.add("dee", 30, 31),
        lambda s: s.remove("ada"),
        lambda s: s.pin("bo"),
        lambda s: s.freeze(15),
        lambda s: s.reschedule("ada", 3, 9),
    ],
)
def test_any_change_makes_a_plan_stale(change):
    rooms = house()
    plan = rooms.add("cy", 8, 16, dry_run=True)
    change(rooms)
    with pytest.raises(StalePlanError):
        rooms.apply(plan)
    assert "cy" not in rooms


def test_a_call_that_changes_nothing_leaves_a_plan_fresh():
    rooms = house()
    plan = rooms.add("cy", 8, 16, dry_run=True)
    rooms.move("ada", "Oak")
    rooms.reschedule("bo", 14, 20)
    rooms.add_all([])
    assert rooms.apply(plan).lane == rooms["cy"].lane


def test_an_interrupt_at_any_line_of_a_look_up_leaves_the_index_true():
    for line in range(80):
        rooms = Schedule(2, [Booking(n, 2 * n, 2 * n + 1, 1) for n in range(400)])
        rooms.add("long", 0, 800)
        interrupted(partial(rooms.add, "x", 401, 402), line)
        assert not rooms.fits(400, 403)


def test_an_empty_group_is_accepted():
    assert house().add_all([]).moves == ()


def test_running_out_of_time_is_never_a_refusal(monkeypatch):
    monkeypatch.setattr("relane._engine.ladder._Climb._choose_classes", lambda *_: None)
    monkeypatch.setattr(Search, "run", lambda self, work: None)
    monkeypatch.setattr(fewest, "close_in", lambda *_: None)
    held = [Booking("a", 0, 4, 1, allowed=[1, 2]), Booking("b", 0, 4, 2, allowed=[2, 3])]
    rooms = Schedule(3, held, time_limit=0)
    for call in (
        lambda: rooms.add("c", 0, 4, allowed=[1]),
        lambda: rooms.fits(0, 4, allowed=[1]),
        lambda: rooms.earliest(4, 0, allowed=[1]),
    ):
        with pytest.raises(UndecidedError, match="time limit of 0 s"):
            call()
    assert list(rooms.values()) == held
    assert Schedule(3, held).add("c", 0, 4, allowed=[1]).cost == 2


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_is_whole_and_independent(duplicate):
    rooms = house(buffer=1)
    rooms.freeze(4)
    twin = duplicate(rooms)
    assert twin.add("cy", 8, 16) == rooms.add("cy", 8, 16, dry_run=True)
    assert not twin.fits(10, 12)
    assert rooms == house()


def test_a_pickle_of_the_first_release_opens():
    rooms = pickle.loads(bytes.fromhex(PICKLE))
    assert rooms.lanes == ("Oak", "Elm")
    assert rooms["ada"] == Booking("ada", 3, 10, "Oak", True, ["Oak"], 2)
    assert rooms.earliest(1, 3, allowed=["Oak"]) == 11


def test_it_is_a_read_only_mapping():
    rooms = house()
    assert (list(rooms), rooms.get("zed"), "bo" in rooms) == (["ada", "bo"], None, True)
    assert Schedule(rooms.lanes, rooms) == rooms
    with pytest.raises(TypeError):
        rooms["cy"] = Booking("cy", 1, 2)
    with pytest.raises(AttributeError):
        rooms["ada"].lane = "Elm"
    assert "ada" in rooms._repr_html_()


def run_python(code, hash_seed="0"):
    environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_the_hash_seed_changes_nothing():
    code = """if True:
        import random, relane
        rng, rooms = random.Random(1), relane.Schedule({"a", "b", "c", "d", "e"})
        for n in range(400):
            start, allowed = rng.randrange(300), set(rng.sample("abcde", 4)) if n % 5 == 0 else None
            try:
                print(rooms.add(str(n), start, start + rng.randint(1, 9), allowed=allowed).steps())
            except relane.NoRoomError as error:
                print(error)"""
    first, second = run_python(code, "1").stdout, run_python(code, "2").stdout
    assert first == second
    assert "Move" in first


def test_plain_use_loads_no_heavy_library_and_the_solver_is_silent():
    code = """if True:
        import sys
        from relane import Booking, Schedule
        from relane._engine.search import fewest
        held = [Booking("a", 3, 10, 1, cost=3), Booking("b", 14, 20, 2, cost=3)]
        held.append(Booking("far", 30, 31, 1))
        Schedule(2, held, prove=True).add("c", 8, 16)
        assert not {"highspy", "numpy", "typer", "rich", "jinja2", "narwhals"} & set(sys.modules)
        fewest.Search.run = fewest.close_in = lambda *_: None
        assert Schedule(2, held, prove=True).add("c", 8, 16).minimal
        assert "highspy" in sys.modules"""
    done = run_python(code)
    assert done.stdout + done.stderr == ""


def test_the_public_names():
    assert dir(relane) == sorted(relane.__all__)
    assert all(getattr(relane, name) for name in relane.__all__)
    assert not hasattr(relane, "Terms")
