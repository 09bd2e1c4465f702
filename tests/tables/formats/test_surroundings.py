"""Tables with more around them than a header, or with less."""

import json

import pytest

from tests.tables.formats.calendar_tools import calendar
from tests.tables.shapes.test_evidence import answers
from tests.tables.tools import bookings, read, run, write

BARE = "Ada;12;2027-07-01;2027-07-05\nBo;;2027-07-05;2027-07-08\n"
PLACES = ["--column", "start=#3", "--column", "end=#4"]


def test_a_file_with_no_header_is_read_by_places_and_gets_none():
    (places,) = answers(BARE)
    assert places == {"start": "#3", "end": "#4"}
    assert [read(BARE, columns=places).number(at) for at in (0, 1)] == [1, 2]
    filled = run("assign", write(BARE), *PLACES, "--column", "lane=#2")
    assert filled.stdout == BARE.replace(";;", ";12;")
    assert run("assign", write(BARE), *PLACES).stdout == BARE.replace("\n", ";1\n")


def test_places_do_not_make_a_row_of_a_header():
    assert len(bookings("a;b;c;d\n" + BARE, columns={"start": "#3", "end": "#4"})) == 2


@pytest.mark.parametrize("around", [{}, {"from": 0, "to": 9, "tags": ["a"]}])
def test_a_wrapped_list_is_written_back_in_its_wrapper(around):
    stays = [{"start": 1, "end": 3}, {"start": 3, "end": 4}]
    placed = run("assign", write(json.dumps({"data": stays, **around}), "in.json")).stdout
    assert json.loads(placed) == {"data": [stay | {"lane": 1} for stay in stays], **around}


def test_one_booking_that_lists_its_guests_is_no_wrapper():
    content = '{"start": 1, "end": 3, "guests": [{"name": "Ada"}, {"name": "Bo"}]}'
    assert len(bookings(content, name="in.jsonl")) == 1


def test_a_markdown_fence_is_no_row():
    lanes = write("```csv\nlane\nOak\nElm\n```\n", "lanes.csv")
    assert [lane.name for lane in read("start,end\n1,2\n", lanes).stock.lanes] == ["Oak", "Elm"]
    assert run("assign", write("start,end\n1,2\n```\n")).stdout == "start,end,lane\n1,2,1\n```\n"


def test_an_event_at_several_web_addresses_is_a_booking_without_a_lane():
    event = "UID:a DTSTART;VALUE=DATE:20270705 LOCATION:http://a.example/~&~http://b.example/"
    assert [booking.lane for booking in bookings(calendar(event))] == [None]
