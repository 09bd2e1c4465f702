"""Everyday columns that sound as if they mattered, and must change nothing."""

import json

import pytest

from tests.tables.shapes.test_evidence import question, taken
from tests.tables.shapes.test_unnamed import warnings
from tests.tables.tools import bookings, report, run, write

STAYS = [
    "Guest,Check-in,Check-out,Room",
    "Ada,2027-07-01,2027-07-05,101",
    "Bo,2027-07-02,2027-07-05,102",
    "Cy,2027-07-06,2027-07-08,101",
]
UNPLACED = [line.rpartition(",")[0] for line in STAYS]
HOURS = ["id,start,end,Room", "a,09:00,10:00,1", "b,09:30,10:30,1", "c,11:00,12:00,2"]

BESIDE_STAYS = [
    "Cancellation waiver|yes|no|no",
    "Stornoversicherung|ja|nein|nein",
    "Card declined|yes|no|no",
    "No-shows|1|0|0",
    "Airport transfer|Cancelled|Booked|Booked",
    "Card status|Expired|Valid|Valid",
    "Deposit status|Cancelled|Paid|Paid",
    "Country|CAN|USA|USA",
    "City|Batalha|Porto|Porto",
    "Notes|Huy||",
    "Notes|不可取消|Cancel?|",
    "Notes|Tue 10-11am; Thu 10-11am||",
    "Reception|Mon-Fri 9:00-17:00; Sat 9:00-12:00|Mon 9:00-17:00|Tue 9:00-17:00",
    "Number of cars|1|0|1",
    "Vehicles|2|1|1",
    "Bedroom count|2|1|2",
    "Release date|2027-06-01|2027-06-02|2027-06-03",
    "Arrived at|2027-07-01 15:10|2027-07-02 16:10|2027-07-06 14:00",
    "Made via|Reservation|Reservation|Walk-in",
    "Type|Reservation|Reservation|Corporate rate",
    "Guest type|Single adult|Double act|Single adult",
    "Board|Room only|Room only|Breakfast",
    "Plate|K1234||K919",
]
BESIDE_HOURS = [
    "Member since|2021-03-04|2024-05-17|2020-01-01",
    "Start of contract|2021-03-04|2024-05-17|2020-01-01",
    "Valid to|2028-03-04|2028-05-17|2028-01-01",
    "Actual end|2027-07-01 10:02|2027-07-01 10:31|2027-07-01 12:00",
    "Office hours|Tue 1-2pm; Thu 1-2pm|Tue 1-2pm; Fri 1-2pm|",
]


@pytest.mark.parametrize(
    ("lines", "column"),
    [
        *((lines, column) for lines in (STAYS, UNPLACED) for column in BESIDE_STAYS),
        *((HOURS, column) for column in BESIDE_HOURS),
    ],
)
def test_the_bookings_are_those_without_the_column(lines, column):
    widened = "\n".join(map(",".join, zip(lines, column.split("|"), strict=True)))
    assert bookings(widened) == bookings("\n".join(lines))
    assert taken(widened) == taken("\n".join(lines))


def test_what_is_taken_on_its_cells_alone_is_said():
    assert "taken as the date" in warnings("start,end,Blub\n09:00,10:00,2027-07-01\n")
    assert "taken as the status" in warnings("start,end,Blub\n1,2,Booked\n1,2,Cancelled\n")


def test_beds_and_bikes_count_where_they_are_what_is_booked():
    assert len(bookings("Check-in,Check-out,Number of beds\n1,2,3\n")) == 3
    assert len(bookings("From,Until,Bike type,Number of bikes\n1,2,Tandem,3\n")) == 3


def test_a_plate_is_a_lane_that_is_never_overwritten():
    placed = run("assign", write("start,end,Plate\n1,2,K1\n2,3,K1\n3,4,\n")).stdout
    assert placed == "start,end,Plate,lane\n1,2,K1,K1\n2,3,K1,K1\n3,4,,K1\n"


def test_hours_that_may_be_mornings_or_evenings_are_not_guessed():
    assert question("start,end\n6:00,7:30\n7:00,8:00\n12:15,1:00\n").row == 4


def test_a_course_that_changes_its_room_in_mid_term():
    def meets(months, hall):
        return f"2027-0{months[0]}-01 - 2027-0{months[1]}-28 | Tue | 11:00-12:30 | Hall {hall}"

    moving = f'Course,Meetings\nA,"{meets("12", 1)}\n{meets("34", 2)}"\n'
    clashes = [
        report("check", f"{moving}B,{meets(its, 1)}\n")["clash_count"] for its in ("12", "34")
    ]
    assert clashes == [1, 0]
    staying = moving.replace("Hall 2", "Hall 1")
    assert report("check", f"{staying}B,{meets('12', 1)}\n")["clash_count"] == 1


def test_a_comma_before_a_description_parts_no_rooms():
    assert len(bookings('start,end,Rooms\n1,2,"Garden, first floor"\n')) == 1


def test_types_of_room_stay_pools_when_the_output_is_read():
    placed = run("assign", write("start,end,Category\n1,2,Double Room\n1,2,Single Room\n")).stdout
    assert report("check", placed)["clash_count"] == 0


def records(*extras):
    return json.dumps([{"start": 1, "end": 2, **extra} for extra in extras])


def test_an_object_beside_a_null_is_kept():
    placed = run(
        "assign", write(records({"room": {"label": "A"}}, {"room": None})), "--lanes", "A,B"
    )
    assert [row["room"] for row in json.loads(placed.stdout)] == [{"label": "A"}, {"label": "B"}]


def test_an_object_cancels_only_under_that_name():
    assert len(bookings(records({"cancelled": {"by": "guest"}}, {"cancelled": None}))) == 1
    assert len(bookings(records({"payment": {"declined": True}}))) == 1


def test_each_nested_time_is_in_its_own_zone():
    def event(hour, zone):
        at = (f"2027-07-01T{hour + later:02}:00:00" for later in (0, 1))
        return {
            k: {"dateTime": t, "timeZone": zone} for k, t in zip(("start", "end"), at, strict=True)
        }

    assert (
        report("check", records(event(9, "America/New_York"), event(13, "UTC")))["peak_load"] == 2
    )
    assert question(records(event(9, "UTC"), event(9, "Nowhere"))).row == 2


def test_a_count_that_is_passed_over_is_named():
    content = "Check-in,Check-out,Room type,Beds\n1,2,{},3\n"
    assert "--column quantity=Beds" in report("check", content.format("Family"))["notes"][0]
    assert len(bookings(content.format("Mixed dorm"))) == 3
