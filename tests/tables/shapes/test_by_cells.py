"""What the cells settle where the headers cannot, and what they leave as a question."""

from datetime import date, datetime, timedelta

import pytest

from tests.tables.shapes.test_evidence import answers, question, stays, taken
from tests.tables.shapes.test_unnamed import warnings
from tests.tables.tools import bookings, read, report, spans


def table(header, row, count=12):
    return "\n".join([header, *map(row, range(count))])


def day(n):
    return date(2027, 1, 1) + timedelta(n)


@pytest.mark.parametrize(("nights", "is_taken"), [(3, True), (60, False)])
def test_two_dates_a_few_days_apart_are_a_stay(nights, is_taken):
    content = table("Uno,Dos", lambda n: f"{day(n)},{day(n + nights)}")
    found = taken(content) if is_taken else answers(content)[0]
    assert found == {"start": "Uno", "end": "Dos"}


def test_two_columns_that_are_both_called_a_time():
    content = "hora A,hora B\n09:00,10:00\n"
    assert taken(content) == {"start": "hora A", "end": "hora B"}


def test_of_two_pairs_of_times_the_outer_holds_the_lane():
    header = "Start Time,End Time,Wheels In,Wheels Out"
    content = table(header, lambda n: f"{n + 8}:10,{n + 8}:40,{n + 8}:00,{n + 8}:50")
    assert taken(content) == {"start": "Wheels In", "end": "Wheels Out"}
    assert {"start": "Wheels In"} in answers(content.replace(":50", ":30", 4))


def test_the_time_of_booking_gives_way():
    header = "Booking_Date,Booking_Time,Visit_Date,Visit_Time"
    content = f"{header}\n2027-01-01,09:00,2027-02-02,10:00\n"
    assert spans(content, duration="1h")[0][0] == datetime(2027, 2, 2, 10)


@pytest.mark.parametrize(
    ("cells", "minutes"), [("2 1.5", 120), ("2 1", 120), ("45 " * 11 + "52", 45), ("17 3", None)]
)
def test_the_unit_of_a_duration(cells, minutes):
    numbers = cells.split() * 12
    content = table("Date,Time,Duration", lambda n: f"{day(n)},09:00,{numbers[n]}")
    if minutes is None:
        assert {"hours": "Duration"} in answers(content)
    else:
        start, end = spans(content)[0]
        assert (end - start, "taken to be" in warnings(content)) == (
            minutes * timedelta(0, 60),
            True,
        )


def test_whole_numbers_beside_datetimes_may_be_nights():
    assert {"days": "Duration"} in answers(table("Start,Duration", lambda n: f"{day(n)} 15:00,2"))


@pytest.mark.parametrize(
    ("end", "guests_for_the_day", "is_passed_over"),
    [("Check-out", 1, True), ("Check-out", 3, False), ("End date", 1, False)],
)
def test_a_few_guests_for_the_day_pass_through(end, guests_for_the_day, is_passed_over):
    content = table(f"Start,{end}", lambda n: f"{day(n)},{day(n + (n >= guests_for_the_day))}")
    if is_passed_over:
        assert len(bookings(content)) == 11
        assert "row 2: ends as it starts" in warnings(content)
    else:
        assert ("end_inclusive", True) in question(content).settings


def test_a_second_row_of_headers_passes_through():
    content = stays("Guest,Room", lambda n: "Ada,1", count=3, at_once=1).split("\n")
    assert len(bookings("\n".join([content[0], "Anreise,Abreise,Gast,Zimmer", *content[1:]]))) == 3
    assert question("\n".join([content[0], "soon,later,Bo,1", *content[1:]])).row == 2


@pytest.mark.parametrize(
    ("cell", "settings", "time"),
    [
        ("2027-07-13 09:00:00.1234567", {}, datetime(2027, 7, 13, 9, 0, 0, 123456)),
        ("Di 13.07.27 - 09:00", {}, datetime(2027, 7, 13, 9)),
        ("7/13 09:00", {"year": 2027}, datetime(2027, 7, 13, 9)),
        ("13.7. 09:00", {"year": 2027}, datetime(2027, 7, 13, 9)),
    ],
)
def test_more_notations(cell, settings, time):
    assert spans(f"start,hours\n{cell},1\n", **settings)[0][0] == time


def test_a_column_whose_stays_follow_on_is_the_lane():
    content = table("start,end,Blub", lambda n: f"{day(n // 3)},{day(n // 3 + 1)},x{n % 3}", 36)
    assert taken(content)["lane"] == "Blub"
    assert "Blub" in warnings(content)


def test_a_column_that_is_never_free_holds_types():
    content = stays("Accommodation", lambda n: "xy"[n % 2], count=40, at_once=40)
    assert taken(content)["pool"] == "Accommodation"


def test_a_usual_name_is_the_lane_however_crowded_but_with_a_warning():
    content = stays("car", lambda n: "Ford")
    assert "--column pool=car" in warnings(content)
    assert not warnings(content, "--column", "lane=car")


def test_in_a_car_park_the_cars_are_no_lanes():
    content = stays("Vehicle number,Parking ID", lambda n: f"AB{n},P{n % 3}")
    assert taken(content)["lane"] == "Parking ID"


def test_of_two_weak_names_the_one_with_fewer_clashes():
    content = stays("Calendar,Loc", lambda n: f"{'xyz'[(n + (n % 9 == 0)) % 3]},L{n % 3}", 72)
    assert taken(content)["lane"] == "Loc"


def test_what_is_not_heeded_is_named():
    content = stays("cafe_id,Guest city,Adults", lambda n: f"{n // 9},c{n // 9},{n // 9}")
    (note,) = read(content).table.notes
    assert 'whatever their "cafe_id".' in note
    assert not read(content, columns={"pool": None}).table.notes


def test_a_doctor_may_be_the_lane():
    assert "--column lane=doctor_id" in warnings("doctor_id,start,end\n1,9:00,9:30\n1,9:00,9:20\n")


@pytest.mark.parametrize(
    ("header", "cells", "count"),
    [
        ("Room", ["Oak", "Elm", "Oak, Elm", "Elm,Oak", "Oak, Old Barn"], 8),
        ("Room", ["Oak", "Elm", "Oak, Old Barn"], 3),
        ("Rooms", ["Oak, Old Barn"], 2),
    ],
)
def test_commas_part_lanes_throughout_a_column_that_shows_it(header, cells, count):
    content = table(f"start,end,{header}", lambda n: f'{n},{n + 1},"{cells[n]}"', len(cells))
    assert report("check", content)["bookings"] == count
