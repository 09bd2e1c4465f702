"""What the cells settle where the headers cannot, and what they leave as a question."""

from datetime import date, datetime, timedelta

import pytest

from tests.tables.shapes.test_evidence import answers, question, stays, taken
from tests.tables.shapes.test_unnamed import warnings
from tests.tables.tools import bookings, read, report, run, spans, write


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


@pytest.mark.parametrize(
    ("header", "cells", "role"),
    [
        ("Huoneiden määrä", "1 1 3", "quantity"),
        ("N.º de quartos", "1 1 3", "quantity"),
        ("Aantal accommodaties", "1 1 3", "quantity"),
        ("No_of_room", "1 1 3", "quantity"),
        ("Huonetyyppi", "a b a", "pool"),
        ("Huisje", "a b a", "lane"),
        ("Blub", "Zoom Sala_Norte Sala_Norte", "lane"),
        ("Birim tipi", "Double_Room Twin_Room Double_Room", "pool"),
    ],
)
def test_long_words_and_telling_cells(header, cells, role):
    assert taken(stays(header, cells.split().__getitem__, count=3, at_once=1))[role] == header


def test_a_start_and_an_end_within_longer_words():
    found = taken("Mietbeginn,Mietende,Endreinigung\n2027-07-01,2027-07-03,40\n")
    assert found == {"start": "Mietbeginn", "end": "Mietende"}


def test_a_category_that_follows_from_the_lane_is_the_pool():
    assert taken(stays("Room,Category", lambda n: f"{n % 3},{'aab'[n % 3]}"))["pool"] == "Category"
    assert "pool" not in taken(stays("Room,Category", lambda n: f"{n % 3},{'ab'[n % 2]}"))
    assert "pool" not in taken(stays("Room,Category", lambda n: f"{n % 3},{'aab'[n % 3]}"), "0,1,2")


def test_a_building_among_few_rows():
    content = stays("Leisure centre,Court", lambda n: f"{'ab'[n % 2]},1", count=4, at_once=2)
    assert taken(content)["building"] == "Leisure centre"


def test_a_telephone_number_is_no_range_of_hours():
    assert taken("Date,Time,Phone\n2027-07-01,09:00-10:00,555-0130\n")["start"] == "Time"


def test_a_time_that_few_rows_have_gives_way_to_the_planned_one():
    content = table(
        "Date,Appt time,Check-in time,Minutes", lambda n: f"{day(n)},09:00,{'08:50' * (n < 3)},30"
    )
    assert taken(content)["start"] == "Appt time"
    assert "Check-in time" in read(content).table.notes[0]


def test_a_stay_that_has_not_ended_is_not_given_the_end_that_was_hoped_for():
    def row(n):
        return f"{day(n)} 09:00,{f'{day(n + 9)} 11:00' * (n < 6)},{day(n + 2)} 11:00"

    assert spans(table("Admitted,Discharged,Hoped end", row))[-1][1] is None


def test_a_datetime_says_more_than_its_date():
    header = "visit_start_date,visit_start_datetime,hours"
    assert taken(f"{header}\n2027-07-01,2027-07-01 09:00,1\n")["start"] == "visit_start_datetime"


def test_nights_count_before_a_date_that_only_sounds_like_an_end():
    content = "Arrival,Nights,Return flight\n2027-07-01,2,2027-07-09\n"
    assert spans(content) == [(date(2027, 7, 1), date(2027, 7, 3))]


@pytest.mark.parametrize(
    ("content", "start"),
    [
        ("Arrival,Departure,Nights\n01/07/2027,03/07/2027,2", date(2027, 7, 1)),
        ("Arrival,Departure,Nights\n01/07/2027,03/07/2027,59", date(2027, 1, 7)),
        ("Date,Day,Nights\n02/07/2027,Fri,1\n03/07/2027,Sat,1", date(2027, 7, 2)),
    ],
)
def test_nights_or_weekdays_show_the_order_of_day_and_month(content, start):
    assert spans(content)[0][0] == start


def test_nights_that_fit_neither_order_show_nothing():
    content = "Arrival,Departure,Nights\n01/07/2027,03/07/2027,5"
    assert ("day_first", True) in question(content).settings


def test_a_stay_that_is_said_to_be_still_on():
    assert spans("start,end\n2027-07-01,2027-07-05\n2027-07-02,ongoing\n")[1][1] is None


def test_one_number_may_cover_several_rooms_unless_it_is_called_id():
    content = "ID,start,end,room\n7,1,2,a\n7,1,2,b\n"
    assert len(bookings(content)) == 2
    assert question(content.replace("ID", "id")).row == 3


def test_rooms_in_two_columns_without_names():
    assert "lane" in taken(stays(",", lambda n: f"Room {n % 3},Hall {n % 3}"))


def test_patchy_hours_give_way_to_the_dates_despite_a_guest_for_the_day():
    header = "Arrival,Departure,Arrival time,Departure time"
    content = table(header, lambda n: f"{day(n)},{day(n + bool(n))},15:00,{'10:00' * (n > 5)}")
    assert spans(content)[0] == (day(1), day(2))


def test_dates_go_with_dates_where_only_the_arrival_has_its_hour_too():
    content = (
        "Arrival date,Departure date,Arrival datetime\n2027-07-01,2027-07-03,2027-07-01 15:10\n"
    )
    assert spans(content) == [(date(2027, 7, 1), date(2027, 7, 3))]


def test_a_video_call_stays_one_in_a_new_column_of_lanes():
    placed = run("assign", write("start,end,Meeting room\n1,2,Oak\n2,3,Oak\n1,2,Zoom\n")).stdout
    assert placed.endswith("1,2,Zoom,Zoom\n")
    assert len(bookings(placed)) == 2
