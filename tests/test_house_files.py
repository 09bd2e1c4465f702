"""Lanes that differ, through read, assign and check."""

import json
import pickle
import random
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import relane
from relane import Booking, InputError, Lane, Schedule
from tests.house_rules import as_date, dated, dated_lanes, random_details, random_house
from tests.oracle import Stay, least_cost
from tests.tables.conftest import in_own_folder  # noqa: F401
from tests.tables.tools import report, rows, run, write

ROOMS = """Room,Type,Beds,Balcony,View,Length,Closed,Hours,Priority
101,standard,2,no,Yard,"6,5 m",,,
102,standard,3,yes,Sea,9 m,2027-07-10..2027-07-12; 2027-12-25,,2.0
201,suite,4,x,,12,2028-01-01..,Nov-Mar off,
"""


def lanes_of(result):
    return [booking.lane for booking in result.bookings]


@pytest.mark.parametrize("seed", range(60))
def test_random_houses_agree_with_brute_force(seed):
    rng = random.Random(seed)
    house, stays = random_house(rng), {}
    names, now = list(house.lanes), rng.randrange(4)
    bookings = []
    for id in range(10):
        start, lane = rng.randrange(14), rng.choice([None, None, rng.choice(names)])
        bookings.append(
            Booking(id, start, start + rng.randint(1, 5), lane, **random_details(rng, house))
        )
    for b in sorted(bookings, key=lambda b: (b.lane is None, b.lane is None or b.start >= now)):
        usable = [b.lane] if b.lane and b.start < now else house.usable(b, names, b.lane)
        rises = {lane: house.rise(b, b.lane, lane) for lane in names}
        more = stays | {b.id: Stay(b.start, b.end + (b.buffer or 0), usable, b.lane, extra=rises)}
        stays = stays if least_cost(more.values()) is None else more
    rules = {"upgrades": house.upgrades, "upgrade_cost": house.upgrade_cost}
    frozen_before = as_date(now)
    result = relane.assign(map(dated, bookings), dated_lanes(house), now=frozen_before, **rules)
    assert (
        {b.id for b in result.bookings if b.lane}
        == set(stays)
        == set(range(10)) - set(result.refusals)
    )
    assert all(result.bookings[id].lane in stay.lanes for id, stay in stays.items())
    assert result.cost == result.lower_bound == least_cost(stays.values())
    assert relane.check(result.bookings, dated_lanes(house)).clash_count == 0


def test_a_table_of_lanes_gives_pools_features_closures_hours_and_priority():
    reading = relane.read(
        write("start,end,type\n2027-07-01,2027-07-02,suite\n"),
        write(ROOMS, "rooms.csv"),
        columns={"pool": "type"},
    )
    closed = (date(2027, 7, 10), date(2027, 7, 12)), (date(2027, 12, 25), date(2027, 12, 26))
    features = {"Beds": 3, "Balcony": True, "View": "Sea", "Length": 9}
    assert reading.lanes[1] == Lane("102", "standard", features, closed, None, 2)
    assert reading.lanes[0].features == {"Beds": 2, "Balcony": False, "View": "Yard", "Length": 6.5}
    assert (reading.lanes[2].closed, reading.lanes[2].hours) == (
        ((date(2028, 1, 1), None),),
        "Nov-Mar off",
    )
    assert Schedule(reading.lanes, reading.bookings)["row 2"].lane == "201"


def test_needs_wishes_and_buffers_are_read_in_any_spelling():
    content = "start,end,pool,needs,prefers,buffer\n"
    content += "2027-07-01,2027-07-02,standard,balcony; beds>=2; view=sea,balcony=5; 101,2d\n"
    content += '2027-07-01,2027-07-02,standard,"balcony=no, length ≥ 6.5",,\n'
    first, second = relane.read(write(content), write(ROOMS, "rooms.csv")).bookings
    assert first.needs == {"Balcony": True, "Beds": 2, "View": "Sea"}
    assert (first.prefers, first.buffer) == ({"Balcony": 5, "101": 1}, timedelta(2))
    assert (second.needs, second.prefers, second.buffer) == (
        {"Balcony": False, "Length": 6.5},
        None,
        None,
    )


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("needs", "sauna", 'no lane has the feature "sauna": the features are Beds'),
        ("needs", "beds<3", "cannot be read"),
        ("needs", "beds=many", "cannot be compared"),
        ("needs", "view>=2", "cannot be compared"),
        ("needs", "length>=30 ft", "number alone"),
        ("prefers", "balcony=high", "whole penalties"),
        ("prefers", "999=1", "neither a feature nor a lane"),
        ("buffer", "-1", "negative"),
    ],
)
def test_a_bad_cell_is_named_with_its_row_column_and_cure(column, cell, message):
    content = f"start,end,pool,{column}\n2027-07-01,2027-07-02,suite,{cell}\n"
    with pytest.raises(InputError, match=message) as caught:
        relane.read(write(content), write(ROOMS, "rooms.csv"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.row, error.column, error.setting) == ("in.csv", 2, column, "columns")


@pytest.mark.parametrize(
    ("rooms", "flags", "message"),
    [
        ("lane,hours\na,always", "", 'row 2, column "hours": the hours'),
        ("lane,hours\na,24/7", "", "the times are numbers"),
        ("lane,closed\na,5..1", "", 'row 2, column "closed": the interval is reversed'),
        ("lane,closed\na,5", "", "must give ranges"),
        ("lane,closed\na,2027-07-01", "", "each start is a number"),
        ("lane,priority\na,high", "", "whole number"),
        ("lane,pool\na,x\nb,y", "--upgrade x:y --upgrade y:x", "cycle"),
        ("lane,pool\na,x\nb,y", "--upgrade x:z", "unknown pool 'z'"),
        ("lane,pool\na,x\nb,y", "--upgrade x", "POOL:A,B"),
        ("lane,pool\n1,x\n1,y", "--upgrade x:y", "needs a name of its own"),
    ],
)
def test_a_bad_house_stops_the_command(rooms, flags, message):
    arguments = write("start,end,pool\n1,2,x\n"), "--lanes", write(rooms, "rooms.csv")
    result = run("assign", *arguments, "-o", "out.csv", *flags.split())
    assert (result.exit_code, Path("out.csv").exists()) == (2, False)
    assert message in result.stderr


BY_HAND = (
    "id,start,end,room type,room\na,1,5,twin,11\nb,1,5,twin,21\nc,10,12,suite,21\nd,2,4,suite,\n"
)


def test_a_room_is_one_room_whatever_type_was_booked():
    facts = report("assign", BY_HAND)
    assert ([one["id"] for one in facts["refused"]], facts["moves"]) == (["d"], [])
    assert facts["upgraded"] == [
        {"id": "b", "row": 3, "pool": "twin", "lane": "21", "lane_pool": "suite"}
    ]
    found = relane.check(relane.read(write(BY_HAND.replace("suite,\n", "suite,21\n"))))
    assert [(clash.ids, clash.lane) for clash in found.clashes] == [(["b", "d"], "21")]


@pytest.mark.parametrize(
    ("uses", "upgrades", "pools"),
    [
        ("twin:11 twin:21 twin:21 suite:21", None, {"11": "twin", "21": "suite"}),
        (
            "twin:11 twin:21 twin:21 suite:21 suite:22",
            None,
            {"11": "twin", "21": "twin", "22": "suite"},
        ),
        (
            "twin:11 twin:21 twin:21 suite:21 suite:22",
            {"twin": ["suite"]},
            {"11": "twin", "21": "suite", "22": "suite"},
        ),
        ("twin:1 twin:2 twin:3 suite:3", None, {"1": "twin", "2": "twin", "3": "suite"}),
    ],
)
def test_the_pool_of_a_lane_that_several_pools_name(uses, upgrades, pools):
    pairs = [use.split(":") for use in uses.split()]
    bookings = [Booking(n, n, n + 1, lane, pool=pool) for n, (pool, lane) in enumerate(pairs)]
    upgraded = [one.id for one in relane.check(bookings, upgrades=upgrades).upgraded]
    assert upgraded == [n for n, (pool, lane) in enumerate(pairs) if pools[lane] != pool]


def test_upgrades_missed_wishes_and_closures_are_reported_and_read_back():
    stay = "2027-07-09,2027-07-11,Standard"
    content = (
        f"id,start,end,pool,room,prefers\nada,{stay},102,\nbo,{stay},,balcony=5\ncy,{stay},,\n"
    )
    flags = "--lanes", write(ROOMS, "rooms.csv"), "--upgrade", "STANDARD:suite"
    assert "102 is closed for some of its stay" in run("check", write(content), *flags).stdout
    result = run("assign", "in.csv", *flags)
    assert [row["room"] for row in rows(result.stdout)] == ["101", "201", ""]
    assert "bo upgraded to suite: 201" in result.stderr
    assert (
        "cy refused: no room of pool standard or suite is free on 9 July 2027; 102 is closed"
        in result.stderr
    )
    assert run("assign", write(result.stdout), *flags).stdout == result.stdout
    alone = f"id,start,end,pool,prefers\nbo,{stay},balcony=5\n"
    assert report("assign", alone, *flags)["missed"][0]["wishes"] == ["Balcony"]


def test_a_replay_takes_the_whole_house():
    log = write("start,end,pool\n" + "2027-07-01,2027-07-02,standard\n" * 4)
    result = run(
        "replay", log, "--lanes", write(ROOMS, "rooms.csv"), "--upgrade", "standard:suite", "--json"
    )
    ours, *others = json.loads(result.stdout)["algorithms"]
    assert (ours["accepted"], ours["refused"], ours["upgraded"]) == (3, 1, 1)
    assert all("alike" in other["skipped"] for other in others)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_frames_take_a_frame_of_lanes_or_lanes_themselves(make):
    start, end = datetime(2027, 7, 1), datetime(2027, 7, 2)
    stays = make(
        {"start": [start] * 2, "end": [end] * 2, "pool": ["x", "x"], "needs": [None, "beds>=2"]}
    )
    closed = "2027-07-01..2027-07-05"
    table = make(
        {"lane": [*"abc"], "pool": [*"xxy"], "beds": [2, 2, 1], "closed": [closed, None, None]}
    )
    lanes = [
        Lane("a", "x", {"beds": 2}, [(date(2027, 7, 1), date(2027, 7, 5))]),
        Lane("b", "x", {"beds": 2}),
        Lane("c", "y"),
    ]
    for given in (table, lanes):
        assert list(relane.assign(stays, given, upgrades={"x": ["y"]}).frame["lane"]) == ["c", "b"]


def test_an_empty_lane_column_keeps_its_categories():
    for kind in (pl.Enum(["z", "a"]), pl.Categorical):
        frame = pl.DataFrame({"start": [1], "end": [2], "lane": pl.Series([None], dtype=kind)})
        assert relane.assign(frame, ["a"]).frame["lane"].dtype == kind
    kind = pd.CategoricalDtype(["z", "a"], ordered=True)
    frame = pd.DataFrame({"start": [1], "end": [2], "lane": pd.Series([None], dtype=kind)})
    assert relane.assign(frame, ["a"]).frame["lane"].dtype == kind


def test_the_guest_in_the_room_wins_against_a_pin():
    content = "id,start,end,lane,pinned\npromised,6,9,A,yes\nhere,1,8,A,\n"
    assert lanes_of(relane.assign(relane.read(write(content)), now=5)) == [None, "A"]


def test_every_kind_of_input_takes_the_same_path():
    bookings = [Booking(id, 1, 3) for id in "abc"]
    reading = relane.read(write("id,start,end\na,1,3\nb,1,3\nc,1,3\n"))
    frame = pl.DataFrame({"id": [*"abc"], "start": [1] * 3, "end": [3] * 3})
    for given in (bookings, iter(bookings), reading, reading.bookings, frame):
        result = relane.assign(given, {"r10", "r2"})
        assert result.bookings == (Booking("a", 1, 3, "r2"), Booking("b", 1, 3, "r10"), bookings[2])
        assert result.to_dict()["refused"][0]["blockers"] == ["a", "b"]
    assert relane.assign(Schedule(3, bookings)).bookings == relane.assign(bookings, 3).bookings
    found = relane.check(bookings, 2)
    assert (found.ok, found.lanes_needed, found.pools[0].peak_at) == (False, 3, 1)
    assert all(getattr(found, key) == value for key, value in found.to_dict().items())


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"bookings": "in.csv"}, TypeError, "what read returns"),
        ({"bookings": [Booking(1, 1, 2), (2, 1, 2)]}, TypeError, "not a Booking"),
        ({"bookings": [Booking(1, 1, 2)] * 2}, ValueError, "repeated"),
        ({"bookings": [Booking(1, 2, 1)]}, ValueError, "reversed"),
        ({"bookings": [Booking(1, 1, 2, cost=0)]}, ValueError, "cost"),
        ({"bookings": [Booking(1, 1, 2, pool="x")], "lanes": ["a"]}, ValueError, "unknown pool"),
        ({"bookings": [Booking(1, 1, 2, "b")], "lanes": ["a"]}, ValueError, "unknown lane"),
        ({"bookings": [], "day_first": True}, TypeError, "give it to read"),
        ({"bookings": [], "maximize": "guests"}, InputError, "bookings, time or value"),
        ({"bookings": [Booking(1, 1, None)], "maximize": "time"}, InputError, "no end"),
        ({"bookings": [Booking(1, 1, 2)], "maximize": "value"}, InputError, "no value"),
        ({"bookings": [Booking(1, 1, 2)], "maximize": {1: -1}}, ValueError, "negative"),
        ({"bookings": [], "deadline": -1}, ValueError, "deadline"),
    ],
)
def test_bad_arguments_of_assign(arguments, error, message):
    with pytest.raises(error, match=message):
        relane.assign(**arguments)


def test_maximize_takes_time_or_a_column_of_values():
    content = 'id,start,end,value\na,4,6,"€1,200.50"\nb,0,5,100 EUR\nc,5,11,90\n'
    for goal, placed, value in (("time", ["b", "c"], 11), ("value", ["a"], 1200.5)):
        facts = report("assign", content, "--lanes", 1, "--maximize", goal)
        assert [one["id"] for one in facts["assignment"] if one["lane"]] == placed
        assert value == facts["value"] == facts["value_bound"]


def test_hours_in_a_file_follow_its_zone_through_a_change_of_the_clocks():
    night = write("id,start,end\nada,2027-10-30 22:00,2027-10-31 06:00\n")
    reading = relane.read(night, [Lane("bed", hours="22:00-06:00")], timezone="Europe/Berlin")
    assert lanes_of(relane.assign(reading)) == ["bed"]
    relane.assign(reading).write("out.json")
    assert Schedule.from_json(Path("out.json").read_text())["ada"].lane == "bed"


def test_among_dates_a_day_that_is_closed_at_all_is_closed():
    works = Lane("a", closed=[(datetime(2027, 7, 3, 9), datetime(2027, 7, 4, 10))])
    nights = [Booking(day, date(2027, 7, day), date(2027, 7, day + 1)) for day in (2, 3, 4, 5)]
    assert lanes_of(relane.assign(nights, [works])) == ["a", None, None, "a"]


def test_a_need_of_0_means_none_and_two_values_are_no_choice():
    rooms = write("room,smoking,view\nA,1,sea\nB,0,yard\n", "rooms.csv")
    reading = relane.read(write("start,end,needs\n1,2,smoking=0\n3,4,smoking>=0\n"), rooms)
    assert [b.needs["smoking"] is False for b in reading.bookings] == [True, False]
    assert lanes_of(relane.assign(reading))[0] == "B"
    with pytest.raises(InputError, match="asks for view twice"):
        relane.read(write("start,end,needs\n1,2,view=sea; view=yard\n"), rooms)


def test_a_closure_ends_as_the_bookings_do():
    rooms = write("room,closed\nA,2027-07-01..2027-07-03\n", "rooms.csv")
    stays = write("start,end\n2027-07-03,2027-07-04\n")
    results = [relane.assign(relane.read(stays, rooms, end_inclusive=x)) for x in (False, True)]
    assert list(map(lanes_of, results)) == [["A"], [None]]


def test_priority_and_own_buffers_count_where_no_booking_has_a_lane():
    assert lanes_of(relane.assign([Booking(1, 1, 2)], ["a", Lane("b", priority=1)])) == ["b"]
    assert lanes_of(relane.assign([Booking(1, 1, 2, buffer=2), Booking(2, 3, 5)], 1)) == [1, None]


def test_a_booking_with_no_pool_may_take_a_lane_of_any():
    lanes = [Lane("a", "std"), Lane("b", "suite")]
    result = relane.assign([Booking(1, 1, 2, pool="std"), Booking(2, 1, 2)], lanes)
    assert lanes_of(result) == ["a", "b"]


def test_check_finds_closed_time_and_a_pool_that_upgrades_cannot_help():
    closed = relane.check([Booking(1, 1, 3, "a")], [Lane("a", closed=[(2, 5)])])
    assert (closed.ok, len(closed.not_allowed)) == (False, 1)
    lanes = [Lane("a", "std"), Lane("b", "suite")]
    for pool, fits in [("std", True), ("suite", False)]:
        pair = [Booking(id, 1, 2, pool=pool) for id in (1, 2)]
        assert relane.check(pair, lanes, upgrades={"std": ["suite"]}).ok == fits


def test_numbered_lanes_stay_apart_where_a_number_is_unused():
    stays = [Booking((pool, n), 1, 2, n, pool=pool) for pool in "xy" for n in (1, 3)]
    assert relane.check(stays).clash_count == 0


def test_in_a_closed_lane_a_booking_moves_unless_it_is_frozen():
    lanes, stay = [Lane("a", closed=[(2, 5)]), "b"], [Booking(1, 1, 3, "a")]
    assert [lanes_of(relane.assign(stay, lanes, now=now)) for now in (1, 2)] == [["b"], ["a"]]


@pytest.mark.parametrize("cells", ["priority\nA,high\nB,low", "hours\nA,40\nB,1250"])
def test_a_column_of_the_lanes_that_never_fits_its_name_is_a_feature(cells):
    reading = relane.read(write("start,end\n1,2\n"), write(f"room,{cells}\n", "rooms.csv"))
    assert list(reading.lanes[0].features) == [cells.split()[0]]
    assert "rooms.csv" in reading.warnings[0]


@pytest.mark.parametrize("header", ["needs", "prefers"])
def test_remarks_are_not_heeded_where_no_lane_has_features(header):
    content = write(f"start,end,{header}\n1,2,late arrival\n1,2,cot\n")
    assert "taken for remarks" in relane.read(content, 2).warnings[0]
    with pytest.raises(InputError, match="late arrival"):
        relane.read(content, write("room,cot\nA,yes\n", "rooms.csv"))


def test_a_buffer_without_lengths_is_something_else():
    assert "buffer" not in relane.read(write("start,end,buffer\n1,2,PBS\n1,2,Tris\n")).columns


@pytest.mark.parametrize("cells", ["priority\nA,high", "closed\nA,yes", "hours\nA,40"])
def test_a_column_of_the_lanes_that_means_something_else_has_a_cure(cells):
    with pytest.raises(InputError, match=r"row 2, .*something else, rename it"):
        relane.read(write("start,end\n1,2\n"), write(f"room,{cells}\n", "rooms.csv"))
