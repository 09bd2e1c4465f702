"""Rows of several lanes, rooms in buildings, and meetings that need no room."""

import pandas as pd
import polars as pl
import pytest

import relane
from tests.tables.tools import bookings, read, report, rows, run, write


def placed(content, *flags, column="lane"):
    return [row[column] for row in rows(run("assign", write(content), *flags).stdout)]


def test_a_count_is_a_booking_for_each_unit():
    content = "id,start,end,quantity\na,1,5,3\nb,2,4,2\nc,5,6,\nd,1,9,0\n"
    assert report("check", content)["peak_load"] == 5
    assert [cell.count(";") for cell in placed(content)] == [2, 1, 0, 0]
    assert placed(content, "--lanes", "4")[:2] == ["1; 2; 3", "4; none"]
    refused = report("assign", content, "--lanes", "4")["refused"]
    assert [(each["id"], each["row"]) for each in refused] == [("b (2 of 2)", 3)]


@pytest.mark.parametrize(
    ("count", "types", "expected"),
    [
        (2, "Double, Twin", "Double Twin"),
        (3, "2 x Double, 1 x Twin", "Double Double Twin"),
        (2, "Double", "Double Double"),
        (1, "Double,Seaview", "Double,Seaview"),
    ],
)
def test_a_type_for_each_unit(count, types, expected):
    content = f'start,end,Rooms,Room type\n1,2,{count},"{types}"\n1,2,1,Single\n'
    assert [booking.pool for booking in bookings(content)][:-1] == expected.split()


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ('2,"Double, Twin, Twin",', "type of each of 2"),
        ("30,Double,Hall", "takes 30, but"),
        ('1,Double,"1; 2"', "takes 1, but"),
        ("two,Double,", "not a count"),
    ],
)
def test_a_count_that_does_not_fit_its_row(cells, message):
    good = "1,2,1,Double,\n1,2,1,Twin,\n"
    with pytest.raises(relane.InputError, match=f"row 4.*{message}"):
        read(f"start,end,Quantity,Room type,Room\n{good}1,2,{cells}\n")


def test_a_row_with_too_few_lanes_in_our_own_column_gets_the_rest():
    assert placed("start,end,quantity,lane\n1,2,2,1\n", "--lanes", "2") == ["1; 2"]


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        *[("101, 102", 2), ("A1 + B2", 2), ("Oak & Elm", 2), ("Ash; Fir", 2), ("Q(3), Q(4)", 2)],
        *[("Room A; Room B", 2), ("Hauptstraße 1; 4041 Linz", 1), ("The Gallery; Oak", 1)],
        *[("Hall 2, Floor 3", 1), ("1/12", 1), ("Salt & Pepper", 1), ("Big house; sea view", 1)],
    ],
)
def test_a_cell_lists_lanes_only_on_evidence(cell, count):
    assert len(bookings(f'start,end,room\n1,2,Oak\n1,2,Elm\n3,4,"{cell}"\n')) == 2 + count


def test_a_cancelled_row_gives_up_all_its_lanes():
    content = 'start,end,room,status\n1,2,"101, 102",cancelled\n1,2,,ok\n'
    assert placed(content, column="room") == ["", "101"]


def test_the_units_of_a_row_share_its_value():
    content = "id,start,end,quantity,value\na,1,2,2,10\nb,1,2,1,6\nc,1,2,1,6\n"
    assert placed(content, "--lanes", "2", "--maximize", "value") == ["", "1", "2"]


HALLS = "start,end,Building,Room\n1,3,North,101\n1,3,South,101\n5,6,South,102\n5,6,North,103\n"


def test_rooms_of_one_name_in_two_buildings_are_two_lanes():
    assert report("check", HALLS)["clash_count"] == 0
    assert placed(HALLS + "2,4,South,101\n", column="Room").count("102") == 2
    assert report("assign", HALLS + "1,3,North,\n1,3,North,\n")["placed"] == 5


def test_a_table_of_lanes_can_have_buildings_too():
    write("Building,Room\nNorth,101\nSouth,101\nSouth,102\nNorth,103\n", "rooms.csv")
    crowded = HALLS + "1,3,North,\n1,3,North,\n"
    output = run("assign", write(crowded), "--lanes", "rooms.csv").stdout
    assert sorted(row["Room"] for row in rows(output)[4:]) == ["103", "South 102"]
    assert report("check", output, "--lanes", "rooms.csv")["clash_count"] == 0


@pytest.mark.parametrize(
    "call",
    ["Microsoft Teams Meeting", "Zoom", "online", "https://meet.example.org/a", "Webex call"],
)
def test_a_video_call_is_no_lane(call):
    content = f"start,end,Location\n1,2,{call}\n1,2,{call}\n3,4,Zoom Room\n3,4,Zoom Room\n"
    assert placed(content, column="Location") == [call, call, "Zoom Room", ""]


def test_a_meeting_that_moves_keeps_its_call():
    content = "start,end,Location,pinned\n1,2,Zoom; Oak,\n1,2,Oak,x\n3,4,Elm,\n"
    assert placed(content, column="Location")[0] == "Zoom; Elm"
    assert len(bookings("start,end,lane\n1,2,Zoom\n", "Zoom,Teams")) == 1


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_frames_have_the_same_shapes(frame):
    counted = frame({"start": [1, 2], "end": [5, 4], "rooms": [2, 1], "Cost": [129.5, 88.0]})
    assert list(relane.assign(counted).frame["lane"]) == ["1; 2", "3"]
    assert relane.check(relane.assign(counted).frame).peak_load == 3
    halls = {"start": [1, 1, 1, 5], "end": [3, 3, 3, 6], "building": list("NSSS")}
    moved = relane.assign(frame(halls | {"room": [101, 101, 101, 102]}))
    assert sorted(moved.frame["room"]) == [101, 101, 102, 102]
    parts = frame({"year": [2027] * 2, "month": [7, 7], "day": [3, 4], "status": ["ok", "odd"]})
    assert relane.check(parts, duration="2d", statuses={"odd": "live"}).peak_load == 2
    meetings = frame({"subject": ["Canceled: Budget", "Design"], "start": [1, 1], "end": [2, 2]})
    assert relane.check(meetings).cancelled == 1
    with pytest.raises(TypeError, match="durration"):
        relane.check(parts, durration="2d")


def test_more_rooms_than_types_are_of_the_first_type():
    ledger = read('start,end,Rooms,Room type\n1,2,1,Double\n1,2,1,Twin\n1,2,3,"Twin, Double"\n')
    assert [booking.pool for booking in ledger.bookings[2:]] == ["Twin", "Double", "Twin"]
    assert ledger.warnings[0].startswith("row 4: more lanes than types")
