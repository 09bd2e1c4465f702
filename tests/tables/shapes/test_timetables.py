"""Timetables as registrars and schools export them."""

import pytest

import relane
from tests.tables.shapes.test_evidence import answers, question, taken
from tests.tables.tools import bookings, read, report, run, write

HOUR, DAY = 3600, 86_400


def meetings(content, **settings):
    """Each as its weekday, from 0, and its hours."""
    found = bookings(content, **settings)
    return [(b.start // DAY, b.start % DAY / HOUR, b.end % DAY / HOUR) for b in found]


ACROSS = """\
Materia,Salón,Lunes,Martes,Miércoles,Jueves,Viernes,pinned
Álgebra,A,07:00-09:00,,10:00-11:30,,,
Tesis,,,,,,,
Física,A,,,11:00-12:00,,,yes
Latín,B,07:00-08:00,,,,,yes
"""


def test_a_column_of_hours_for_each_weekday():
    assert meetings(ACROSS) == [(0, 7, 9), (2, 10, 11.5), (2, 11, 12), (0, 7, 8)]
    placed = run("assign", write(ACROSS)).stdout
    assert placed == ACROSS.replace("Álgebra,A", "Álgebra,Mon: A; Wed: B")
    assert [b.lane for b in bookings(placed)] == ["A", "B", "A", "B"]


def test_a_bad_meeting_is_a_fault_of_its_own_row():
    content = ACROSS.replace("11:00-12:00", "mañana")
    assert question(content).row == 4
    assert meetings(content, skip_bad_rows=True) == [(0, 7, 9), (2, 10, 11.5), (0, 7, 8)]


def test_several_patterns_in_a_cell():
    content = "Course,Meets,Room\nBotany,MW 9-10am; F 1-3pm,A\nLogic,F 2-3pm,A\n"
    assert meetings(content) == [(0, 9, 10), (2, 9, 10), (4, 13, 15), (4, 14, 15)]


def test_two_meetings_on_one_day_keep_their_own_lanes():
    content = "Course,Meets,Room,pinned\nBotany,M 9-10am; M 1-3pm,A,\nLogic,M 2-3pm,A,yes\n"
    placed = run("assign", write(content), "--lanes", "A,B").stdout
    assert [b.lane for b in bookings(placed)] == ["A", "B", "A"]


def test_patterns_with_their_dates_and_rooms():
    halves = ("2027-01-04 - 2027-02-12", "2027-02-22 - 2027-04-09")
    cell = "\n\n".join(f"{half} | Tue Thu | 11:00 a.m. - 12:30 p.m. | Hall 1" for half in halves)
    content = f'Section,Meeting Patterns,Start Date,End Date\nx,"{cell}",2027-01-04,2027-04-09\n'
    assert meetings(content) == [(1, 11, 12.5), (3, 11, 12.5)]
    assert {b.lane for b in bookings(content)} == {"Hall 1"}
    assert cell in run("assign", write(content)).stdout


@pytest.mark.parametrize(
    ("mask", "days"),
    [("--T-R--", [1, 3]), ("-M-W---", [0, 2]), ("M.W.F..", [0, 2, 4]), ("Mon-Wed", [0, 1, 2])],
)
def test_a_dash_in_a_mask_of_days_is_no_range(mask, days):
    assert meetings(f"Days,Start,End\n{mask},9:00,10:00\n") == [(day, 9, 10) for day in days]


@pytest.mark.parametrize(
    "cells",
    [
        ",00:00,00:00",
        ",12:00 AM,12:00 AM",
        ",Online,Online",
        "-------,0,0",
        "MW,ARR,ARR",
        ",TBA-TBA,TBA-TBA",
    ],
)
def test_a_course_with_no_hours_passes_through(cells):
    content = f"Days,Start,End\nTue,09:00,10:00\nTue,10:00,11:00\n{cells}\n"
    assert len(bookings(content)) == 2
    assert "row 4" in read(content).warnings[0]


def test_a_course_with_hours_and_no_days_is_a_fault():
    assert question("Days,Start,End\nTue,09:00,10:00\n,10:00,11:00\n").row == 3


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        ("9:00-10:00 11:30-1:30 6:00-7:30", [(9, 10), (11.5, 13.5), (18, 19.5)]),
        ("9:00-10:00 1:00-2:00", [(9, 10), (1, 2)]),
    ],
)
def test_afternoons_where_a_row_runs_over_noon(hours, expected):
    content = "Day,Time\n" + "".join(f"Mon,{its}\n" for its in hours.split())
    assert meetings(content) == [(0, *its) for its in expected]


def test_no_afternoons_on_the_24_hour_clock_or_in_a_rota():
    with pytest.raises(relane.InputError, match="reversed"):
        read("start,end\n11:30,1:30\n14:00,15:00\n")
    (night,) = bookings("start,end\n10:00,2:00\n", repeating=True)
    assert night.end - night.start == 16 * HOUR


@pytest.mark.parametrize("cell", ["09:30/12:30", "2 9:30 - 12:30"])
def test_more_ranges(cell):
    assert meetings(f"Day,Time\nMon,{cell}\n") == [(0, 9.5, 12.5)]


def test_hours_in_digits_under_long_names():
    content = "classBeginningTime,classEndingTime,classMeetingDays\n930,1100,T\n1315,1430,W\n"
    assert meetings(content) == [(1, 9.5, 11), (2, 13.25, 14.5)]


@pytest.mark.parametrize(
    ("header", "cells"), [("Kdy,Blub", "Mon Wed,09:00-10:00"), ("Kdy,Uno,Dos", "MW,09:00,10:00")]
)
def test_hours_under_any_name_within_a_term(header, cells):
    content = f"Start date,End date,{header}\n2027-01-04,2027-04-09,{cells}\n"
    assert meetings(content) == [(0, 9, 10), (2, 9, 10)]


def test_dates_that_fall_on_the_weekdays_keep_the_weeks_apart():
    days = ["Mon,2027-07-05", "Mon,2027-07-12", "Tue,2027-07-13"]
    content = "Day,Kdy,Start,End\n" + "".join(f"{day},09:00,10:00\n" for day in days)
    assert report("check", content)["peak_load"] == 1
    assert taken(content.replace("-07-", "-06-"))["date"] == "Day"
    assert {"date": "Day"} in answers(content.replace(",09:00,", " 09:03,09:00,"))


def test_ranges_of_dates_under_any_name_are_terms():
    terms = ["24-AUG 09-DEC", "15-DEC 15-DEC"]
    content = "Day,Time,Room,Kdy\n" + "".join(f"Thu,9:00-10:00,A,{term}\n" for term in terms)
    assert report("check", content)["clash_count"] == 0


def test_numbered_days_and_periods_in_german():
    assert report("check", "Raum,Tag,Stunde\nA,1,1\nA,2,1\nA,2,1\n")["clash_count"] == 1


def test_marks_under_long_names_of_days():
    days = ",".join(f"MEET_{day}_DAY" for day in ("MON", "TUE", "WED", "THU", "FRI"))
    assert meetings(f"start,end,{days}\n9:00,10:00,M,,,,F\n") == [(0, 9, 10), (4, 9, 10)]
    assert meetings(f"start,end,{days}\n9:00,10:00,T,F,F,F,F\n") == [(0, 9, 10)]


def test_weeks_beside_numbered_days_are_not_passed_over_in_silence():
    content = "Day,Time,Room,Blub\n2,9:00-10:00,A,1-6\n2,9:00-10:00,A,7-12\n"
    assert "Blub" in read(content).warnings[0]


def test_a_group_of_columns_for_each_meeting():
    content = (
        "Course,Day,Start,End,Room,Day 2,Start 2,End 2,Room 2\n"
        "Botany,Mon,09:00,10:00,A,Wed,11:00,12:00,B\nLogic,Wed,11:00,13:00,B,,,,\n"
    )
    assert meetings(content) == [(0, 9, 10), (2, 11, 12), (2, 11, 13)]
    assert report("check", content)["clash_count"] == 1
    placed = run("assign", write(content)).stdout
    assert report("check", placed)["clash_count"] == 0
    assert [line.rpartition(",")[0] for line in placed.splitlines()] == content.splitlines()


def test_a_room_that_is_merged_down_holds_for_the_meetings_under_it():
    days = "".join(f"<th>{day}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri"))
    rows = "<tr><td rowspan=2>A<td>9:00-10:00<td>9:00-10:00<tr><td>9:30-11:00"
    assert report("check", f"<table><tr><th>Room{days}{rows}</table>")["clash_count"] == 1
