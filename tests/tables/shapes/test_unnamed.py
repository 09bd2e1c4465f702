"""Columns that change the answer, although their names are not the usual ones."""

import pytest

from tests.tables.shapes.test_evidence import answers, stays, taken
from tests.tables.tools import bookings, read, report


def warnings(content, *flags):
    return " ".join(report("check", content, *flags)["warnings"])


@pytest.mark.parametrize(
    ("header", "cells", "left"),
    [
        ("was_cancelled", "1 0", 1),
        ("Is Cancel", "yes no", 1),
        ("cancelled_by_guest", "true false", 1),
        ("wurde storniert", "ja nein", 1),
        ("Free cancellation", "yes no", 2),
        ("Cancellation insurance", "yes no", 2),
        ("previous_cancellations", "1 0", 2),
        ("Cancellation reason", "illness weather", 2),
        ("hospital_expire_flag", "1 0", 2),
    ],
)
def test_yes_and_no_under_a_word_of_cancelling(header, cells, left):
    assert len(bookings(stays(header, cells.split().__getitem__, count=2))) == left


def test_a_setback_beside_a_live_word_is_a_question():
    content = stays("status", ["confirmed", "refund pending"].__getitem__, count=2)
    assert {"refund pending": "cancelled"} in answers(content)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Property,Rooms", ["Alder,1"] * 2), ("Property,Room type", ["Alder,Twin", "Alder,Suite"])],
)
def test_a_property_with_several_rooms_is_no_lane(header, cells):
    assert "lane" not in taken(stays(header, cells.__getitem__, count=2))


def test_a_property_of_one_type_keeps_its_clash():
    content = stays("Property,Room type", lambda n: "Alder,Twin", count=2)
    assert report("check", content)["clash_count"] == 1


def test_a_number_that_never_comes_again_is_no_lane():
    content = stays("rental_id,parking_spot_id", lambda n: f"{900 + n},{n % 3}")
    assert taken(content)["lane"] == "parking_spot_id"
    assert taken(stays("rental_id", lambda n: 900 + n % 3))["lane"] == "rental_id"


def test_a_number_that_few_rows_have_is_no_id():
    assert len(bookings(stays("event_id", lambda n: "7" if n < 3 else "", count=120))) == 120


@pytest.mark.parametrize(
    ("header", "cell", "is_lane"),
    [
        ("Kde", "Room {}", True),
        ("Kde", "Sala {}", True),
        ("Kde", "20{}教室", True),
        ("Kde", "Level {}", False),
        ("Pickup", "Gate {}", False),
    ],
)
def test_cells_that_name_rooms(header, cell, is_lane):
    content = stays(header, lambda n: cell.format(n % 2), count=4, at_once=1)
    assert ("lane" in taken(content)) is is_lane


def test_a_few_rows_that_never_clash_give_a_hint():
    content = stays("Kde", lambda n: "xyz"[n % 3], count=6)
    assert "--column lane=Kde" in warnings(content)
    assert not warnings(content, "--column", "lane=")
    assert not warnings(stays("Kde", lambda n: "xy"[n % 2], count=6))


@pytest.mark.parametrize(
    ("header", "is_hinted"), [("category", True), ("unit_size", True), ("payment_type", False)]
)
def test_types_that_are_not_used_give_a_hint(header, is_hinted):
    content = stays(header, lambda n: ["small", "large"][n % 2], count=6)
    assert (f"--column pool={header}" in warnings(content)) is is_hinted


def test_lists_of_weeks_under_any_name_are_a_question():
    rows = ["Mon,09:00,10:00,A,1-6", "Mon,09:00,10:00,A,7-12", "Mon,09:00,10:00,A,7-12"]
    content = "\n".join(["day,start,end,room,Viikot", *rows])
    assert {"term": "Viikot"} in answers(content)
    assert report("check", content, "--column", "term=Viikot")["clash_count"] == 1


@pytest.mark.parametrize(
    ("dummy", "days", "peak"),
    [
        ("2027-05-30", "MW TTh", 1),
        ("1900-01-01", "2027-07-01 2027-07-02", 1),
        ("2027-05-30", "2027-04-01 2027-04-02", 2),
        ("2027-05-30", "Sunday Sunday", 2),
    ],
)
def test_a_date_that_all_times_share_gives_way_to_the_days(dummy, days, peak):
    rows = (f"{day},{dummy} 09:00,{dummy} 10:00" for day in days.split())
    assert report("check", "\n".join(["Day,Start,End", *rows]))["peak_load"] == peak


PLANNED = "Start actual,Start agreed,End actual,End agreed\n09:05,09:00,10:10,10:00\n"


def test_of_two_pairs_of_times_the_one_that_all_rows_have():
    found = taken(PLANNED + ",11:00,,12:00\n")
    assert (found["start"], found["end"]) == ("Start agreed", "End agreed")


def test_one_answer_settles_a_pair_of_times():
    assert answers(PLANNED) == [{"start": "Start actual"}, {"start": "Start agreed"}]
    assert taken(PLANNED, columns={"start": "Start actual"})["end"] == "End actual"


def test_headings_between_stays_pass_through():
    content = "Arrival,Departure,Guest\nJuly,,\n2027-07-01,2027-07-03,Ada\nAugust 2027,,\n"
    assert len(read(content).bookings) == 1
    assert "a heading" in warnings(content)
    with pytest.raises(ValueError, match="soon"):
        read(content + "soon,,Bo\n")


def test_hotels_beside_an_empty_lane_column_give_a_hint():
    content = stays("Hotel slug,Room", lambda n: ["alder,", "birch,"][n % 2], count=6)
    assert '--column "building=Hotel slug"' in warnings(content)


@pytest.mark.parametrize("header", ["nro_habitacion", "vehicle_plate", "sala_nombre"])
def test_more_forms_of_a_name(header):
    assert taken(stays(header, lambda n: f"A{n}", count=2))["lane"] == header


def test_hours_under_any_name_beside_a_date():
    content = "Date,Kdy,Room\n2027-07-01,09:00,A\n2027-07-01,09:30,A\n2027-07-01,11:00,A\n"
    assert report("check", content, "--duration", "1h")["clash_count"] == 1


def test_numbered_periods():
    content = "Day,Period,Room\nMonday,1,A\nMonday,2,A\nMonday,2,A\nTuesday,2,A\n"
    result = report("check", content)
    assert (result["bookings"], result["clash_count"]) == (4, 1)
