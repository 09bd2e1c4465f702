"""Times in several columns, in one cell, on several days, or with no end."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import relane
from relane._tables.times.weekdays import weekday_reader
from tests.tables.tools import bookings, read, report, rows, run, spans, write


def july(*parts):
    return datetime(2027, 7, *parts) if parts[1:] else date(2027, 7, *parts)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Year,Month,Day,Nights\n2027,7,3,2", (july(3), july(5))),
        ("arrival_year,arrival_month,arrival_date,nights\n2027,July,3,2", (july(3), july(5))),
        ("Arrival,Weekend nights,Week nights\n2027-07-03,2,3", (july(3), july(8))),
        (
            "date,start_hour,start_minute,end_hour,end_minute\n2027-07-03,9,5,10,0",
            (july(3, 9, 5), july(3, 10)),
        ),
        ("First night,Last night\n2027-07-03,2027-07-04", (july(3), july(5))),
        ("Kun,start,end\n2027-07-03,9:00,10:00", (july(3, 9), july(3, 10))),
        ("Time,Talk,Room\n3 July 2027,,\n9:00-10:00,A,B", (july(3, 9), july(3, 10))),
        ("start,end\n3 июля 2027,5 lipca 2027", (july(3), july(5))),
        ("start,end\nSat Jul 3 09:00:00 2027,10:00 3.7.2027", (july(3, 9), july(3, 10))),
        ("start,end\n2027/7/3 上午 9:00,2027/7/3 下午 1:00", (july(3, 9), july(3, 13))),
    ],
)
def test_forms_of_a_span(content, expected):
    assert spans(content) == [expected]


def test_the_user_can_join_columns():
    chosen = {"start": "a + b + c", "nights": "d+e"}
    assert spans("a,b,c,d,e\n3,7,2027,1,1\n", columns=chosen) == [(july(3), july(5))]


@pytest.mark.parametrize(
    ("cell", "first", "last"),
    [
        ("09:00-10:30", (9, 0), (10, 30)),
        ("9:00 AM \u2013 1:15 PM", (9, 0), (13, 15)),
        ("11-1pm", (11, 0), (13, 0)),
        ("1-2:15 p.m.", (13, 0), (14, 15)),
        ("11am to 1", (11, 0), (13, 0)),
        ("0900-1030", (9, 0), (10, 30)),
        ("de 9h à 10h30", (9, 0), (10, 30)),
        ("9.00 bis 10.30 Uhr", (9, 0), (10, 30)),
    ],
)
def test_a_range_of_hours(cell, first, last):
    assert spans(f"Date,Time\n2027-07-03,{cell}\n") == [(july(3, *first), july(3, *last))]


@pytest.mark.parametrize(
    "cell",
    [
        *("2027-07-03 - 2027-07-13", "2027-07-03/2027-07-13", "3.7.2027 bis 13.7.2027"),
        *("3-13 July 2027", "Jul 3 - Jul 13, 2027", "July 3-13, 2027", "03.07. - 13.07.2027"),
    ],
)
def test_a_range_of_dates(cell):
    assert spans(f'Guest,Stay\nAda,"{cell}"\n') == [(july(3), july(13))]


def test_what_only_looks_like_a_range():
    with pytest.raises(relane.InputError, match="no end column"):
        read("start\n2027-07-03T04:00-05:00\n")
    with pytest.raises(relane.InputError, match="no end column"):
        read("Date,Ages\n2027-07-03,9-11\n")
    window = "Arrival,Departure,Arrival time\n2027-07-03,2027-07-05,14:00-15:00\n"
    assert spans(window) == [(july(3), july(5))]


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *[
            ("MWF", "024"),
            ("TR", "13"),
            ("TTh", "13"),
            ("TuTh", "13"),
            ("M W", "02"),
            ("SaSu", "56"),
        ],
        *[("SuTu", "16"), ("Mon, Wed & Fri", "024"), ("Mo-Fr", "01234"), ("Fri-Mon", "0456")],
        *[("Di/Do", "13"), ("lunes y jueves", "03"), ("Terça-feira", "1"), ("月水", "02")],
        *[("Daily", "0123456"), ("Thứ 3", "1"), ("M-W-F", "024")],
    ],
)
def test_days_of_the_week(cell, days):
    assert weekday_reader([cell])(cell) == tuple(map(int, days))


@pytest.mark.parametrize("word", ["TBA", "Smith", "Math", "Staff", "Maths", "Online"])
def test_words_that_are_no_days(word):
    assert weekday_reader([word]) is None


@pytest.mark.parametrize(
    "content",
    [
        "Days,start,end\nMW,9:00,10:00\nW,9:30,11:00",
        "Meets,start,end\nMon/Wed,9:00,10:00\nWed,9:30,11:00",
        "When\nMW 9-10am\nW 9:30-11am",
        "Mon,Tue,Wed,Thu,Fri,start,end\nx,,x,,,9:00,10:00\n,,x,,,9:30,11:00",
        "M,T,W,R,F,start,end\n1,0,1,0,0,9:00,10:00\n0,0,1,0,0,9:30,11:00",
        "From date,To date,Days,Start time,End time\n"
        "2027-01-04,2027-03-31,MW,9:00,10:00\n2027-02-01,2027-05-31,W,9:30,11:00",
    ],
)
def test_a_row_is_a_booking_on_each_of_its_days(content):
    assert [(start / 3600, end / 3600) for start, end in spans(content)] == [
        (9, 10),
        (57, 58),
        (57.5, 59),
    ]


def test_courses_in_different_weeks_meet_on_their_own_dates():
    content = "Start date,End date,Days,Start time,End time\n"
    content += "2027-07-05,2027-07-12,MW,9:00,10:00\n2027-07-13,2027-07-19,M,9:00,10:00\n"
    assert [start.day for start, _ in spans(content)] == [5, 7, 12, 19]


def test_the_weekday_of_a_long_stay_is_no_pattern():
    content = "Day,Start date,Start time,End date,End time\nSat,2027-07-03,9:00,2027-07-10,17:00\n"
    assert spans(content) == [(july(3, 9), july(10, 17))]


@pytest.mark.parametrize(
    ("header", "cells", "clashes"),
    [
        ("Weeks", ("1-6", "7-12"), 0),
        ("Weeks", ("1-6", "6-12"), 1),
        ("Weeks", ("odd", "even"), 0),
        ("Week", ("A", "B"), 0),
        ("Term", ("Fall 2027", "Spring 2028"), 0),
        ("Dates", ("08/26-10/13", "10/14-12/13"), 0),
        ("Dates", ("08/26-12/13", "10/14-12/13"), 1),
    ],
)
def test_rows_of_different_weeks_do_not_clash(header, cells, clashes):
    content = "Day,start,end,room,{}\nMon,9:00,10:00,a,{}\nMon,9:00,10:00,a,{}\n"
    assert report("check", content.format(header, *cells))["clash_count"] == clashes


def test_a_semester_may_be_that_of_the_students():
    content = "Day,start,end,room,Semester\nMon,9:00,10:00,a,1\nMon,9:00,10:00,a,3\n"
    with pytest.raises(relane.InputError, match="'term': 'Semester'"):
        read(content)
    assert report("check", content, "--column", "term=Semester")["clash_count"] == 0
    assert report("check", content, "--column", "term=")["clash_count"] == 1


def test_days_that_differ_in_their_lanes_are_written_each_with_its_own():
    content = "id,Days,start,end,room,pinned\na,MW,9:00,10:00,A,\nb,W,9:00,10:00,A,x\n"
    placed = run("assign", write(content), "--lanes", "A,B").stdout
    assert rows(placed)[0]["room"] == "Mon: A; Wed: B"
    assert [(b.id, b.lane) for b in bookings(placed)][:2] == [("a (Mon)", "A"), ("a (Wed)", "B")]


@pytest.mark.parametrize("days", [("1", "2"), ("Day 1", "Day 2"), ("3 July", "4 July")])
def test_days_that_are_no_dates_are_still_told_apart(days):
    content = "Day,start,end\n{0},9:00,10:00\n{1},9:00,10:00\n{1},9:30,10:00\n".format(*days)
    assert f"{days[1]} 09:30; 2 lanes" in run("check", write(content)).stdout


def test_a_day_that_is_written_once_stands_for_the_rows_under_it():
    content = "Date,start,end\n2027-07-03,9:00,10:00\n,11:00,12:00\n2027-07-04,9:00,10:00\n"
    assert [start.day for start, _ in spans(content)] == [3, 3, 4]
    with pytest.raises(relane.InputError, match=r"row 3.*empty"):
        read(content + "2027-07-04,11:00,12:00\n")


def test_one_length_for_all():
    content = "Date,Time\n2027-07-03,19:00\n"
    with pytest.raises(relane.InputError, match="duration='90m'"):
        read(content)
    assert spans(content, duration="90m") == [(july(3, 19), july(3, 20, 30))]
    assert spans("Date\n2027-07-03\n", duration=timedelta(2)) == [(july(3), july(5))]
    assert spans("start,end\n1,\n1,2\n", duration="0.5") == [(1, 1.5), (1, 2)]
    assert spans("start,minutes\n9:00,\n9:00,5\n", duration="1m") == [
        (32400, 32460),
        (32400, 32700),
    ]
    for wrong in ("0", "90", "soon"):
        with pytest.raises(relane.InputError, match="duration"):
            read(content, duration=wrong)
    with pytest.raises(relane.InputError, match="whole days"):
        read("Date\n2027-07-03\n", duration="90m")


def test_round_durations_are_minutes():
    content = "start,Duration\n9:00,30\n10:00,45\n11:00,90\n"
    assert [(end - start) / 60 for start, end in spans(content)] == [30, 45, 90]
    with pytest.raises(relane.InputError, match="no unit"):
        read(content.replace("45", "2"))


def test_a_stay_has_no_end_yet_only_if_it_can_still_be_on():
    content = "bed,start,end\na,1,3\nb,2,\na,4,6\n"
    assert spans(content)[1] == (2, None)
    assert read(content).warnings == ["row 3: no end, so taken as a stay that has not ended yet"]
    assert spans("start,end\n1,9\n5,NULL\n8,9\n")[1] == (5, None)
    for doubtful in (content + "b,5,7\n", "start,end\n1,2\n1,\n8,9\n"):
        with pytest.raises(relane.InputError, match=r"row 3.*open_ends=True"):
            read(doubtful)
        assert spans(doubtful, open_ends=True)[1][1] is None
    with pytest.raises(relane.InputError, match=r"row 3.*empty"):
        read(content, open_ends=False)


def test_guests_for_the_day_are_passed_over_if_the_nights_say_so():
    content = "Arrival,Departure,Nights\n2027-07-03,2027-07-05,2\n2027-07-03,2027-07-03,0\n"
    assert spans(content) == [(july(3), july(5))]
    with pytest.raises(relane.InputError, match="end_inclusive"):
        read(content.replace("Nights", "Pets"))
    assert spans(content.replace(",2\n", ",3\n").replace(",0\n", ",1\n"))[1] == (july(3), july(4))


def test_hours_that_only_some_guests_gave_do_not_count():
    content = "Arrival,Departure,Arrival time,Departure time\n"
    content += "2027-07-03,2027-07-05,15:00,10:00\n2027-07-05,2027-07-06,,\n"
    assert spans(content) == [(july(3), july(5)), (july(5), july(6))]


def test_settings_supply_a_year_and_the_zone_behind_some_letters():
    assert spans("start,end\nJul 3,5 July\n", year=2027) == [(july(3), july(5))]
    content, zone = "start,end\n2027-11-07 1:30 AM EDT,2027-11-07 1:10 AM EST\n", "America/New_York"
    [(start, end)] = spans(content, timezone=ZoneInfo(zone))
    assert end - start == timedelta(minutes=40)
    with pytest.raises(relane.InputError, match="not on EDT"):
        read(content, timezone="Europe/Paris")
