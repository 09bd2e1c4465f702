"""Tables with more around them than a header, or with less."""

import json

import openpyxl
import pytest

import relane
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


HOURS = [
    ["Ada", "Room 1", "2027-07-01", "09:00", "10:00"],
    ["Bo", "", "2027-07-01", "10:00", "11:00"],
]


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx", "in.html"])
def test_any_format_is_read_without_a_header_where_the_cells_suffice(name):
    if name == "in.xlsx":
        book = openpyxl.Workbook()
        for row in HOURS:
            book.active.append(row)
        book.save(name)
    elif name == "in.html":
        write(
            "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in HOURS) + "</table>", name
        )
    else:
        write("\n".join(map(",".join, HOURS)))
    reading = relane.read(name)
    assert [(b.start.hour, b.lane) for b in reading.bookings] == [(9, "Room 1"), (10, None)]
    assert list(reading.rows.values()) == [1, 2]
    relane.assign(reading).write("out.xlsx")
    *_, first, second = openpyxl.load_workbook("out.xlsx").active.values
    assert (first, second[-1]) == ((*HOURS[0], "Room 1"), "Room 1")


def test_without_a_header_any_column_that_repeats_may_be_the_lane():
    content = "".join(f"{x},2027-07-01,09:00,10:00\n" for x in "xyx")
    assert answers(content) == [{"lane": "#1"}, {"lane": None}]


def test_dates_across_the_top_are_no_booking():
    with pytest.raises(relane.InputError, match="needs a header row"):
        read("Room,2027-07-01,2027-07-02\n1,Ada,Ada\n")


def test_a_row_with_too_many_cells_can_be_passed_over_and_stays_whole():
    content = "id,start,end\nSmith, Jo,1,2\nb,1,2\n"
    assert "--skip-bad-rows" in run("assign", write(content)).stderr
    result = run("assign", "in.csv", "--skip-bad-rows")
    assert result.stdout == "id,start,end,lane\nSmith, Jo,1,,2\nb,1,2,1\n"
    assert "row 2: the row has 4 cells" in result.stderr
    run("assign", "in.csv", "--skip-bad-rows", "-o", "out.xlsx")
    assert list(openpyxl.load_workbook("out.xlsx").active.values)[1][:3] == ("Smith", "Jo", "1,2")
    lanes = write("lane,pool\nA,x,y\n", "lanes.csv")
    assert "lanes.csv, row 2" in run("assign", "in.csv", "--lanes", lanes, "--skip-bad-rows").stderr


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


def test_the_members_of_an_object_are_columns_and_are_written_in_place():
    def event(room):
        times = {"start": {"dateTime": "2027-07-01T09:00"}, "end": {"dateTime": "2027-07-01T10:00"}}
        return times | {"location": {"displayName": room, "floor": 2}}

    placed = run(
        "assign", write(json.dumps([event("Oak"), event(None)]), "in.json"), "--lanes", "Oak,Elm"
    )
    assert json.loads(placed.stdout) == [event("Oak"), event("Elm")]


@pytest.mark.parametrize(
    ("codec", "content", "lane"),
    [
        ("cp932", "開始,終了,部屋", "松"),
        ("gb18030", "开始,结束,房间", "东"),
        ("cp949", "시작,종료,객실", "솔"),
        ("cp1254", "Giriş,Bitiş,Oda", "Göğ"),
        ("cp1250", "start,end,room", "Biały"),
    ],
)
def test_more_code_pages(codec, content, lane):
    data = f"{content}\n2027-07-01,2027-07-02,{lane}\n".encode(codec)
    assert bookings(data)[0].lane == lane
    assert run("assign", write(data)).stdout_bytes == data


def test_a_header_that_runs_past_the_searched_text_is_not_cut_short():
    wide = "start,end" + ("," + "x" * 1023) * 255
    assert len(bookings(f"{wide}\n1,2\n")) == 1
    with pytest.raises(relane.InputError, match="no header row in its first 262,144 characters"):
        read(f"{wide},{'y' * 1023}\n1,2\n")
