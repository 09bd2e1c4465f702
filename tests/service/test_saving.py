"""Save writes each kind of file in its own form, and changes nothing else in it."""

import gzip
import json
import shutil
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.table import Table

import relane
from relane._service.desk.source import ChangedOnDiskError
from tests.service.clerk import Clerk, told
from tests.service.tools import EXAMPLES


def july(day):
    return date(2027, 7, day)


def at(day, hour, minute=0):
    return datetime(2027, 7, day, hour, minute)


@pytest.fixture
def file(tmp_path):
    def write(content, name="stays.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def test_every_kind_of_edit_in_a_german_export(file):
    text = (EXAMPLES / "export.csv").read_text(encoding="utf-8-sig").replace("\n", "\r\n")
    path = file(text.encode("cp1252"))
    clerk = Clerk(path)
    clerk.do("change", "Cy", "14")
    clerk.do("change", "Ada", "12", july(2), july(12))
    clerk.do("pin", "Eli")
    clerk.do("add", None, "12", july(21), july(23), name="Jörg; Söhne")
    clerk.do("cancel", "Bo")
    saved = clerk.call("save")["saved"]
    assert path.read_bytes().decode("cp1252").split("\r\n") == [
        "Belegung Juli",
        "",
        "Gast;Anreise;Nächte;Zimmer;Status;pinned",
        "Ada;02.07.2027;10;12;bestätigt;",
        "Eli;01.07.2027;5;14;bestätigt;yes",
        "Bo;14.07.2027;6;14;storniert;",
        "Dee;09.07.2027;3;14;storniert;",
        "Cy;08.07.2027;8;14;bestätigt;",
        '"Jörg; Söhne";21.07.2027;2;12;bestätigt;',
        "",
    ]
    assert told(saved["steps"]) == [
        "Cancel Bo in 14",
        "Change Ada to 2 to 12 July 2027",
        "Put Cy in 14",
        "Add Jörg; Söhne in 12",
        "Pin Eli",
    ]
    for _ in range(5):
        clerk.call("undo")
    clerk.call("save")
    assert path.read_bytes() == text.encode("cp1252")


HOUR = 3600
IN_UTC = at(3, 7).replace(tzinfo=UTC), at(3, 8).replace(tzinfo=UTC)
FORMS = [
    ("start,end", "7/13/27,7/15/27", (july(3), july(5)), "7/3/27,7/5/27", {}),
    ("start,end", "13 Jul 2027,15 Jul 2027", (july(3), july(5)), "03 Jul 2027,05 Jul 2027", {}),
    ("start,end", "20270713,20270715", (july(3), july(5)), "20270703,20270705", {}),
    (
        "start,end",
        "13 juillet 2027,15 juillet 2027",
        (july(3), july(15)),
        "2027-07-03,15 juillet 2027",
        {},
    ),
    (
        "start,end,nights",
        "2027-07-13,2027-07-15,2",
        (july(3), july(9)),
        "2027-07-03,2027-07-09,6",
        {},
    ),
    (
        "start,end",
        "2027-07-13,2027-07-15",
        (july(3), july(5)),
        "2027-07-03,2027-07-04",
        {"end_inclusive": True},
    ),
    ("start,end", "2027-07-13,2027-07-15", (july(13), None), "2027-07-13,", {"open_ends": True}),
    (
        "start,end",
        "7/13/2027 9:00 AM,7/13/2027 1:30 PM",
        (at(3, 0, 5), at(3, 12)),
        "7/3/2027 12:05 AM,7/3/2027 12:00 PM",
        {},
    ),
    (
        "start,end",
        "2027-07-13T09:00:00Z,2027-07-13T10:00:00Z",
        IN_UTC,
        "2027-07-03T07:00:00Z,2027-07-03T08:00:00Z",
        {},
    ),
    (
        "start,end",
        "2027-01-13 09:00,2027-01-13 10:00",
        IN_UTC,
        "2027-07-03 09:00,2027-07-03 10:00",
        {"timezone": "Europe/Berlin"},
    ),
    (
        "date,start,end",
        "13.07.2027,09:00,10:00",
        (at(3, 22), at(4, 1)),
        "03.07.2027,22:00,25:00",
        {},
    ),
    (
        "start date,start time,end date,end time",
        "2027-07-13,9:00,2027-07-13,9:30",
        (at(3, 8), at(4, 7, 15)),
        "2027-07-03,8:00,2027-07-04,7:15",
        {},
    ),
    ("start,minutes", "2027-07-13 09:00,45", (at(3, 8), at(3, 9, 30)), "2027-07-03 08:00,90", {}),
    ("start,hours", "2027-07-13 09:00,2", (at(3, 8), at(3, 9, 30)), "2027-07-03 08:00,1.5", {}),
    (
        "start,duration",
        "2027-07-13 09:00,0:45",
        (at(3, 8), at(3, 9, 30)),
        "2027-07-03 08:00,1:30",
        {},
    ),
    ("start,end", "09:00,10:00", (7 * HOUR, 26 * HOUR), "07:00,26:00", {}),
    ("day,start,end", "Mon,09:00,10:00", (55 * HOUR, 56 * HOUR), "Wed,07:00,08:00", {}),
    ("start,end", "Mon 09:00,Mon 10:00", (55 * HOUR, 56 * HOUR), "Wed 07:00,Wed 08:00", {}),
    ("start,end", '"1,5",3', (Decimal("0.1"), Decimal("2.25")), '"0,1","2,25"', {}),
    (
        "date,time",
        "2027-07-13,09:00 - 10:00",
        (at(13, 10), at(13, 11, 30)),
        "2027-07-13,10:00 - 11:30",
        {},
    ),
    ("start,end", "1,3", (-2, 7), "-2,7", {}),
    (
        "start,end",
        "Tue 13 Jul 2027,Thu 15 Jul 2027",
        (july(17), july(19)),
        "Sat 17 Jul 2027,Mon 19 Jul 2027",
        {},
    ),
    *(
        (
            f"start,end,{header}",
            f"09:00,10:00,{old}",
            (7 * HOUR, 9.5 * HOUR),
            f"07:00,09:30,{new}",
            {},
        )
        for header, old, new in [
            ("duration", "1 hour", "2.5 hours"),
            ("duration", "01:00", "02:30"),
            ("minutes", "60", "150"),
        ]
    ),
    (
        "start,end,nights",
        "2027-07-13 15:00,2027-07-15 11:00,2",
        (at(3, 15), at(9, 11)),
        "2027-07-03 15:00,2027-07-09 11:00,6",
        {},
    ),
]


@pytest.mark.parametrize(("header", "old", "times", "new", "settings"), FORMS)
def test_times_are_written_as_their_neighbours_are(file, header, old, times, new, settings):
    path = file(f"id,{header},room\na,{old},Oak\n")
    settled = {"day_first": False} if "7/" in old else {}  # the edit takes the only proof away
    clerk = Clerk(path, "Oak,Elm", **settings, **settled)
    clerk.do("change", "a", "Oak", *times)
    clerk.do("add", None, "Elm", *times, name="b")
    clerk.call("save")
    assert path.read_text() == f"id,{header},room\na,{new},Oak\nb,{new},Elm\n"


@pytest.mark.parametrize(
    ("header", "cells", "marked"),
    [
        ("", "", ",yes"),
        (",cancelled", ",0", ",1"),
        (",cancelled", ",FALSE", ",TRUE"),
        (",status", ",confirmed", ",cancelled"),
    ],
)
def test_a_cancelled_row_is_marked_and_kept(file, header, cells, marked):
    rows = f"a,1,3,Oak{cells}\nb,3,5,Oak{cells}\n"
    path = file(f"id,start,end,room{header}\n{rows}")
    clerk = Clerk(path)
    clerk.do("cancel", "a")
    clerk.call("save")
    assert path.read_text().splitlines()[1] == f"a,1,3,Oak{marked}"
    assert [booking.id for booking in relane.read(path).bookings] == ["b"]


@pytest.mark.parametrize(("first", "second"), [("1", "2"), ("Senin", "Selasa"), ("Mo", "Di")])
def test_a_day_is_spelt_as_in_another_row(file, first, second):
    kept = f"id,weekday,start,end,room\na,{first},08:00,09:00,Oak\nb,{second},08:00,09:00,Oak\n"
    path = file(f"{kept}c,{first},10:00,11:00,Oak\n")
    clerk = Clerk(path)
    eight = clerk.bookings["b"].start
    clerk.do("change", "c", "Oak", eight + HOUR, eight + 2 * HOUR)
    clerk.do("add", None, "Oak", eight + 4 * HOUR, eight + 5 * HOUR, name="d")
    clerk.call("save")
    assert path.read_text() == f"{kept}c,{second},09:00,10:00,Oak\nd,{second},12:00,13:00,Oak\n"


def test_a_length_that_did_not_match_the_times_is_left_alone(file):
    path = file("id,start,end,minutes,room\na,09:00,10:00,50,Oak\n")
    clerk = Clerk(path)
    clerk.do("change", "a", "Oak", 9 * HOUR, 11 * HOUR)
    clerk.call("save")
    assert path.read_text().endswith("a,09:00,11:00,50,Oak\n")


def test_new_rows_go_above_a_total_and_text_stays_text(file):
    path = file('"id","start","end","room"\n"a","1","3","Oak"\n"Total","","",""')
    clerk = Clerk(path)
    clerk.do("add", None, "Oak", 5, 6, name="=1+1")
    clerk.call("save")
    assert path.read_text().splitlines()[2:] == ['"\'=1+1","5","6","Oak"', '"Total","","",""']


def test_a_file_without_lanes_gets_them_and_stays_packed(file):
    path = file(gzip.compress(b"id,start,end\na,1,4\nb,2,5\n"), "stays.csv.gz")
    clerk = Clerk(path)
    clerk.do("assign")
    clerk.do("change", "a", 2)
    clerk.call("save")
    assert gzip.decompress(path.read_bytes()) == b"id,start,end,lane\na,1,4,2\nb,2,5,1\n"
    for call in ("undo", "undo", "save"):
        clerk.call(call)
    assert gzip.decompress(path.read_bytes()) == b"id,start,end\na,1,4\nb,2,5\n"


def test_an_empty_file_takes_dates(file):
    path = file("name,start,end,room\n")
    clerk = Clerk(path, "Oak,Elm")
    clerk.do("add", None, "Elm", july(1), july(3), name="Ada")
    clerk.call("save")
    assert path.read_text().splitlines()[1] == "Ada,2027-07-01,2027-07-03,Elm"


def test_pools_that_number_their_own_lanes(file):
    rows = "a,1,4,tent,1\nb,2,5,tent,2\nc,1,4,hut,1\nd,6,8,hut,2\ne,7,9,tent,1\n"
    path = file(f"id,start,end,pool,lane\n{rows}")
    clerk = Clerk(path)
    plan = clerk.do("change", "a", 1, pool="hut")
    assert told(plan["steps"]) == [
        "Move c from 1 (hut) to 2 (hut)",
        "Move a from 1 (tent) to 1 (hut)",
    ]
    clerk.call("save")
    assert path.read_text().splitlines()[1:4] == ["a,1,4,hut,1", "b,2,5,tent,2", "c,1,4,hut,2"]


def test_an_upgrade_keeps_the_booked_pool_and_a_closure_goes_to_the_lanes(file):
    rooms = file("room,pool,beds\n101,standard,2\n201,suite,4\n", "rooms.csv")
    path = file("id,start,end,room\na,2027-07-01,2027-07-05,101\nb,2027-07-11,2027-07-15,101\n")
    clerk = Clerk(path, rooms, {"upgrades": {"standard": ["suite"]}})
    plan = clerk.do("close", None, "101", july(3), july(6))
    assert told(plan["steps"]) == ["Move a from 101 to 201 (suite)", "Close 101"]
    clerk.call("save")
    assert rooms.read_text().splitlines()[1:] == [
        "101,standard,2,2027-07-03..2027-07-06",
        "201,suite,4,",
    ]
    assert path.read_text().splitlines()[:2] == [
        "id,start,end,room,pool",
        "a,2027-07-01,2027-07-05,201,standard",
    ]
    clerk = Clerk(path, rooms)
    assert "closed" in clerk.preview("change", "a", "101")["refusal"]
    clerk.do("reopen", None, "101", july(4))
    clerk.do("change", "a", "101")
    clerk.call("save")
    assert relane.read(path, rooms).lanes[0].closed == ()


def test_without_a_table_of_lanes_a_closure_is_a_pinned_row(file):
    path = file("id,start,end,room\na,1,5,Oak\nb,7,9,Elm\n")
    clerk = Clerk(path)
    clerk.do("close", None, "Oak", 2, 4)
    clerk.call("save")
    assert path.read_text().splitlines()[1:] == ["a,1,5,Elm,", "b,7,9,Elm,", "Closed,2,4,Oak,yes"]


def test_a_document_and_a_list_of_objects(file):
    stays = [
        {"id": 7, "start": "2027-07-01", "end": "2027-07-05", "lane": 1, "value": 90},
        {"id": 8, "start": "2027-07-06", "end": "2027-07-09", "lane": 2, "value": 80},
    ]
    for whole in ({"lanes": 2, "bookings": stays}, stays):
        path = file(json.dumps(whole), "stays.json")
        clerk = Clerk(path)
        clerk.do("change", 8, 2, end=july(10))
        clerk.do("close", None, 1, july(2), july(3))
        clerk.call("save")
        saved = json.loads(path.read_text())
        rows = saved if whole is stays else saved["bookings"]
        assert rows[:2] == [stays[0] | {"lane": 2}, stays[1] | {"end": "2027-07-10"}]
    assert rows[2]["pinned"] is True
    path = file(json.dumps({"lanes": 2, "bookings": stays}), "stays.json")
    clerk = Clerk(path)
    clerk.do("cancel", 7)
    clerk.do("close", None, 1, july(2), None)
    clerk.call("save")
    saved = json.loads(path.read_text())
    assert saved["lanes"] == [{"name": 1, "closed": [["2027-07-02", None]]}, 2]
    assert saved["bookings"] == stays[1:]


def test_rows_of_one_booking_change_together_and_one_row_of_several_keeps_its_times(file):
    path = file("id,start,end,room\na,1,3,Oak\na,1,3,Oak\nb,5,7,Oak; Elm\nc,1,2,Ash\nd,8,9,Elm\n")
    clerk = Clerk(path)
    clerk.do("change", "a", "Elm", 2, 4)
    clerk.do("change", "b (2 of 2)", "Ash")
    assert "several bookings" in clerk.preview("change", "b (1 of 2)", "Oak", 4, 7)["obstacle"]
    clerk.call("save")
    assert path.read_text().splitlines()[1:4] == ["a,2,4,Elm", "a,2,4,Elm", "b,5,7,Oak; Ash"]


@pytest.mark.parametrize(
    ("text", "edit", "cause"),
    [
        ("id,start,end,room\na,13/07/2027,14/07/2027,Oak", ("Oak", july(1), july(2)), "told apart"),
        (
            "id,start,nights,room\na,2027-07-01,2,Oak",
            ("Oak", july(1), None),
            "no column for the end",
        ),
        ("id,dates,room\na,1-5 July 2027,Oak", ("Oak", july(2), july(4)), "abbreviates"),
    ],
)
def test_what_the_form_cannot_hold_is_refused_in_the_preview(file, text, edit, cause):
    plan = Clerk(file(text)).preview("change", "a", *edit)
    assert cause in plan["obstacle"]
    assert "proposal" not in plan


def test_a_name_outside_the_code_page_and_a_format_that_is_only_read(file):
    clerk = Clerk(file("name,start,end,room\nJörg,1,3,Oak\n".encode("cp1252")))
    assert "cp1252" in clerk.preview("add", None, "Oak", 5, 6, name="Łucja")["obstacle"]
    clerk = Clerk(EXAMPLES.parent / "tests/tables/formats/stays.xls")
    assert "does not write" in clerk.preview("cancel", next(iter(clerk.bookings)))["obstacle"]


def test_a_large_file_is_verified_on_accepting_and_a_larger_on_saving(file, monkeypatch):
    rows = "".join(f"b{n},01/02/{2030 + n},02/02/{2030 + n},Oak\n" for n in range(1300))
    path = file(f"id,start,end,room\na,13/07/2027,14/07/2027,Oak\n{rows}")
    before, clerk = path.read_bytes(), Clerk(path)
    plan = clerk.preview("change", "a", "Oak", july(1), july(2))
    with pytest.raises(relane.InputError, match="cannot hold this"):
        clerk.accept(plan)
    assert clerk.bookings["a"].start == july(13)
    monkeypatch.setattr("relane._service.desk.source._SOON_READ", 0)
    clerk.accept(plan)
    with pytest.raises(relane.InputError, match=r"cannot hold this.*told apart"):
        clerk.call("save")
    assert path.read_bytes() == before


def test_a_lane_that_no_row_names_any_more_is_mentioned(file):
    plan = Clerk(file("id,start,end,room\na,1,3,Oak\nb,4,5,Elm\n")).preview("change", "a", "Elm")
    assert plan["notes"][0].startswith("No row names Oak now")


def test_a_file_changed_on_disk_is_left_alone(file):
    path = file("id,start,end,room\na,1,3,Oak\n")
    clerk = Clerk(path)
    clerk.do("pin", "a")
    assert not clerk.desk.status()["changedOnDisk"]
    path.write_text("id,start,end,room\nz,1,3,Oak\n")
    assert clerk.desk.status()["changedOnDisk"] == "stays.csv"
    with pytest.raises(ChangedOnDiskError):
        clerk.call("save")
    assert path.read_text() == "id,start,end,room\nz,1,3,Oak\n"
    clerk.call("reread")
    assert list(clerk.bookings) == ["z"]


def workbook(path, rows, formats, prepare=lambda book: None, results=None):
    """``results`` are those of formulas, which openpyxl does not work out."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for letter, format in formats.items():
        for cell in book.active[letter][1:]:
            cell.number_format = format
    prepare(book)
    book.save(path)
    with ZipFile(shutil.copy(path, f"{path}.zip")) as old, ZipFile(path, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for formula, result in (results or {}).items():
                for empty in ("<v></v>", "<v />", "<v/>"):
                    text = text.replace(f"{formula}</f>{empty}", f"{formula}</f><v>{result}</v>")
            new.writestr(name, text)
    return path


@pytest.mark.parametrize("from_a_mac", [False, True])
def test_a_workbook_keeps_its_formats_formulas_and_table(tmp_path, from_a_mac):
    def prepare(book):
        book.active.add_table(Table(displayName="Stays", ref="A1:F3"))
        book.create_sheet("Notes")["A1"] = "Keep me"
        if from_a_mac:
            book.epoch = CALENDAR_MAC_1904

    rows = [
        ["id", "Arrival", "Departure", "Room", "Nights", "Price"],
        [1001, july(1), july(5), 101, "=C2-B2", "=E2*90"],
        [1002, july(4), july(9), 102, "=C3-B3", "=E3*90"],
    ]
    formats = {"B": "dd.mm.yyyy", "C": "dd.mm.yyyy"}
    results = {"C2-B2": 4, "C3-B3": 5, "E2*90": 360, "E3*90": 450}
    path = workbook(tmp_path / "stays.xlsx", rows, formats, prepare, results)
    clerk = Clerk(path)
    clerk.do("change", "1001", 102, july(2), july(8))
    clerk.do("add", None, 101, july(20), july(22), name="1003")
    clerk.do("pin", "1003")
    clerk.do("cancel", "1002")
    clerk.call("save")
    book = openpyxl.load_workbook(path)
    assert list(book.active.values) == [
        (*rows[0], "cancelled", "pinned"),
        (1001, at(2, 0), at(8, 0), 102, "=C2-B2", "=E2*90", None, None),
        (1002, at(4, 0), at(9, 0), 102, "=C3-B3", "=E3*90", "yes", None),
        (1003, at(20, 0), at(22, 0), 101, 2, None, None, "yes"),
    ]
    assert {cell.number_format for cell in book.active["B"][1:]} == {"dd.mm.yyyy"}
    assert (book.active.tables["Stays"].ref, book["Notes"]["A1"].value) == ("A1:H4", "Keep me")
    assert openpyxl.load_workbook(path, data_only=True).active["E2"].value == 6


def test_an_end_that_is_a_sum_keeps_its_formula_and_any_other_stops_the_edit(tmp_path):
    rows = [
        ["id", "start", "nights", "end", "room"],
        ["a", july(1), 4, "=B2+C2", "Oak"],
        ["b", july(10), 2, "=WORKDAY(B3,C3)", "Oak"],
    ]
    formats, results = dict.fromkeys("BD", "yyyy-mm-dd"), {"B2+C2": 46573, "C3)": 46580}
    path = workbook(tmp_path / "stays.xlsx", rows, formats, results=results)
    clerk = Clerk(path)
    assert "cell D3" in clerk.preview("change", "b", "Oak", end=july(14))["obstacle"]
    clerk.do("change", "a", "Oak", july(2), july(9))
    clerk.call("save")
    assert list(openpyxl.load_workbook(path).active.values)[1][1:4] == (at(2, 0), 7, "=B2+C2")
    assert relane.read(path).bookings[0][1:3] == (july(2), july(9))


def test_a_workbook_with_days_and_times_of_day(tmp_path):
    rows = [["name", "date", "start", "end", "room"], ["a", july(1), time(9), time(10), "Oak"]]
    path = workbook(tmp_path / "day.xlsx", rows, {"B": "d mmm", "C": "h:mm", "D": "h:mm"})
    clerk = Clerk(path)
    clerk.do("add", None, "Oak", at(2, 9, 10), at(2, 9, 10) + timedelta(minutes=50), name="=b")
    clerk.call("save")
    sheet = openpyxl.load_workbook(path).active
    assert list(sheet.values)[2] == ("=b", at(2, 0), time(9, 10), time(10), "Oak")
    assert sheet["A3"].data_type == "s"


def test_lanes_on_another_sheet_of_the_same_workbook(tmp_path):
    def prepare(book):
        rooms = book.create_sheet("Rooms", 0)
        for row in (["room", "beds"], ["Oak", 2], ["Elm", 3]):
            rooms.append(row)

    rows = [["id", "start", "end", "room"], ["a", 1, 5, "Oak"]]
    path = workbook(tmp_path / "house.xlsx", rows, {}, prepare)
    clerk = Clerk(path, path)
    clerk.do("close", None, "Oak", 2, 3)
    clerk.call("save")
    assert [(b.id, b.lane) for b in relane.read(path).bookings] == [("a", "Elm"), ("Closed", "Oak")]


def test_a_workbook_takes_new_rows_above_its_total_while_there_is_room(tmp_path):
    rows = [["id", "start", "end", "room"], ["a", july(1), july(5), "Oak"], []]
    path = workbook(tmp_path / "stays.xlsx", [*rows, ["Total", None, None, "=COUNTA(D2:D3)"]], {})
    clerk = Clerk(path)
    for name, day in (("b", 6), ("c", 8)):
        clerk.do("add", None, "Oak", july(day), july(day + 1), name=name)
    clerk.call("save")
    sheet = openpyxl.load_workbook(path).active
    assert [cell.value for cell in sheet["A"]] == ["id", "a", "b", "Total", "c"]
    assert sheet["D4"].value == "=COUNTA(D2:D3)"


def test_a_change_that_would_read_back_as_something_else_is_refused(file):
    clerk = Clerk(file("id,start,end,room\na,1,3,Oak\n"), columns={"pinned": None})
    assert clerk.preview("pin", "a")["obstacle"].endswith("read again, a would lose its pin.")

    # With no table of lanes, a room is of the pool that most of its guests have booked.
    rows = "a,1,3,std,101\nb,4,5,std,101\nc,6,7,suite,201\nd,1,3,suite,202\ne,6,7,std,101\n"
    clerk = Clerk(file(f"id,start,end,pool,room\n{rows}"))
    assert (
        "201 would be another room of pool std" in clerk.preview("change", "a", "201")["obstacle"]
    )
