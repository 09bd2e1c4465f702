"""A column gets a role only if its cells bear that out, and one that matters is never ignored."""

from datetime import date, timedelta

import pytest

import relane
from tests.tables.tools import bookings, read, report, rows, run, write


def taken(content, *arguments, **keywords):
    return read(content, *arguments, **keywords).headers()


def question(content, *arguments, **keywords):
    with pytest.raises(relane.InputError) as caught:
        read(content, *arguments, **keywords)
    return caught.value


def answers(content, *arguments, **keywords):
    return [value for _, value in question(content, *arguments, **keywords).settings]


def stays(header, cells, count=36, at_once=3):
    """``at_once`` stays overlap each other, and none overlaps one of another batch."""
    days = (date(2027, 1, 1) + timedelta(3 * (n // at_once)) for n in range(count))
    lines = (f"{day},{day + timedelta(2)},{cells(n)}" for n, day in enumerate(days))
    return "\n".join([f"start,end,{header}", *lines])


@pytest.mark.parametrize(
    ("header", "cells", "role", "is_taken"),
    [
        ("Platform", "Airbnb Vrbo", "lane", False),
        ("Platform", "Spareroom Gumtree", "lane", False),
        ("Platform", "4 11b", "lane", True),
        ("Site", "Booking.com Direct", "lane", False),
        ("Location", "$10.00 $12.00", "lane", False),
        ("Location", "SCI101 ART202", "lane", True),
        ("Bed", "yes no", "lane", False),
        ("Cost", "129.50 88.00", "cost", False),
        ("Cost", "€129 €88", "cost", False),
        ("Cost", "3 1", "cost", True),
        ("PIN", "4821 9930", "pinned", False),
        ("State", "Ohio Texas", "status", False),
        ("State", "confirmed cancelled", "status", True),
        ("Payment status", "paid cancelled", "status", False),
        ("Yanıt", "confirmed cancelled", "status", True),  # noqa: RUF001
        ("Reference", "Airbnb Airbnb", "id", False),
        ("Rooms", "101 102", "lane", True),
        ("Rooms", "1 2", "quantity", True),
        ("Units", "300 400", "quantity", False),
    ],
)
def test_the_cells_decide(header, cells, role, is_taken):
    first, second = cells.split()
    assert (role in taken(f"start,end,{header}\n1,2,{first}\n3,4,{second}\n")) == is_taken


@pytest.mark.parametrize("fines", ["$0.00", "0.00", "12"])
def test_an_amount_is_no_end(fines):
    assert taken(f"Trip start,Trip end,Fines\n2027-07-03,2027-07-05,{fines}\n")["end"] == "Trip end"


def test_a_word_that_is_the_same_in_the_plural_goes_by_what_overlaps():
    assert taken(stays("Zimmer", lambda n: n % 3 + 1))["lane"] == "Zimmer"
    assert taken(stays("Zimmer", lambda n: 1, at_once=1))["lane"] == "Zimmer"
    assert taken(stays("Zimmer", lambda n: 1 + (n == 5)))["quantity"] == "Zimmer"
    assert taken(stays("Zimmer,Zimmernummer", lambda n: "1,", count=2))["quantity"] == "Zimmer"
    few = stays("Zimmer", lambda n: 1 + (n == 2), count=3)
    assert answers(few) == [{"quantity": "Zimmer"}, {"lane": "Zimmer"}]


def test_a_place_that_holds_many_at_once_is_no_lane():
    assert taken(stays("Property", lambda n: "ABC"[n % 3]))["lane"] == "Property"
    assert taken(stays("Property", lambda n: "AB"[n // 18]))["pool"] == "Property"
    assert taken(stays("Room", lambda n: ("Double", "Twin")[n // 18]))["pool"] == "Room"
    assert {"lane": "Venue"} in answers(stays("Venue", lambda n: "AB"[n // 18]))


def test_a_column_that_behaves_like_a_lane_is_a_question():
    content = stays("Wigwam", lambda n: ("Fox", "Owl", "Elk")[n % 3])
    assert answers(content) == [{"lane": "Wigwam"}, {"lane": None}]
    assert question(content).samples == ("Fox", "Owl", "Elk")
    assert "lane" not in taken(content.replace("Wigwam", "Teacher"))
    assert "lane" not in taken(stays("Wigwam", lambda n: "ABC"[n // 12]))
    assert "lane" not in taken(content, 3)
    assert taken(content, "Fox,Owl,Elk")["lane"] == "Wigwam"


def test_a_column_that_explains_the_clashes_away_is_used_or_a_question():
    content = stays("Room,Blub", lambda n: f"101,{'ABC'[n % 3]}")
    assert {"building": "Blub"} in answers(content)
    assert report("check", content, "--column", "building=Blub")["clash_count"] == 0
    assert report("check", content, "--column", "building=")["clash_count"] == 36
    assert report("check", content.replace("Blub", "Floor"))["clash_count"] == 0


@pytest.mark.parametrize("header", ["Meeting room", "Room ID,Room name"])
def test_a_lane_on_weak_evidence_is_not_overwritten(header):
    cells = ["A", "A", "B"] if "," not in header else ["1,A", "1,A", "2,B"]
    content = "start,end,{}\n1,3,{}\n2,4,{}\n5,6,{}\n".format(header, *cells)
    placed = run("assign", write(content)).stdout
    assert [line.rpartition(",")[0] for line in placed.splitlines()] == content.splitlines()
    assert len({row["lane"] for row in rows(placed)[:2]}) == 2


def test_check_says_when_it_had_no_lanes_to_check():
    assert "clashes were not checked" in run("check", write("start,end\n1,3\n2,4\n")).stdout
    assert not report("check", "start,end\n1,3\n")["clashes_checked"]
    assert report("check", "start,end,room\n1,3,a\n")["clashes_checked"]


CANCELLED = """Guest cancellation|Vom Gast storniert|no_show|No-Show|Declined|Expired|Annulée|CXL|
Cancelada por el huésped|Anulowana|Отменено|キャンセル|취소|Peruttu|İptal|request declined"""
LIVE = """ok|Checked out|In-House|Früherer Gast|Review guest - Expires soon|Not cancelled|確定|
Free cancellation|Confermata|Zakończona"""


@pytest.mark.parametrize("status", CANCELLED.replace("\n", "").split("|"))
def test_words_that_cancel(status):
    assert len(bookings(f"start,end,Status\n1,2,Booked\n1,2,{status}\n")) == 1


@pytest.mark.parametrize("status", LIVE.replace("\n", "").split("|"))
def test_words_that_do_not_cancel(status):
    ledger = read(f"start,end,Status\n1,2,Booked\n1,2,{status}\n")
    assert ledger.table.notes == [f'Statuses taken as live: "Booked" and "{status}".']


@pytest.mark.parametrize("status", ["Quote", "Cancellation requested", "Not approved", "7"])
def test_any_other_status_is_a_question(status):
    content = f"start,end,Status\n1,2,Booked\n1,2,{status}\n"
    assert answers(content) == [{status: "live"}, {status: "cancelled"}, {"status": None}]
    assert (question(content).row, question(content).column) == (3, "Status")
    assert len(bookings(content, statuses={status.upper(): "live"})) == 2
    assert len(bookings(content, statuses={status: "cancelled"})) == 1
    assert question(content, skip_bad_rows=True).row == 3


def test_the_one_word_beside_cancellations_is_live():
    assert len(bookings("start,end,Status\n1,2,Blub\n1,2,Blub\n1,2,cancelled\n")) == 2
    assert question("start,end,Status\n1,2,\n1,2,\n1,2,Blub\n").row == 4


def test_a_subject_can_say_that_a_meeting_is_cancelled():
    content = "Subject,start,end\nCanceled: Budget,1,2\nCancellations: a review,1,2\n"
    assert [booking.id for booking in bookings(content)] == ["Cancellations: a review"]


def test_a_booking_number_may_cover_several_rows_but_an_id_may_not():
    content = "Booking no,start,end,room\n7,1,3,a\n7,1,3,b\n7,3,5,a\n7,3,5,a\n"
    assert [booking.id for booking in bookings(content)] == ["7", "7 (row 3)", "7 (row 4)"]
    assert question(content.replace("Booking no", "id")).row == 3
    assert question("Booking no,start,end,room\n7,1,3,a\n7,2,4,a\n").row == 3


def test_unknown_headers_go_by_their_cells_only_with_more_to_go_on():
    content = "Mgeni,Kuja,Kwenda,Usiku\nA,2027-07-03,2027-07-05,2\nB,2027-07-04,2027-07-07,3\n"
    assert taken(content) == {"start": "Kuja", "end": "Kwenda"}
    assert answers(content.replace(",3\n", ",9\n")) == [{"start": "Kuja", "end": "Kwenda"}]
    assert taken("Arrival,Kwenda\n2027-07-03,2027-07-05\n")["end"] == "Kwenda"
    assert "no end" in str(question("Arrival,Paid on\n2027-07-03,2027-07-05\n"))
    timetable = "Siku,Kuanza,Mwisho\nJumatatu,9:00,10:00\nJumanne,9:00,10:00\n"
    assert answers(timetable) == [{"date": "Siku"}, {"date": None}]
    assert report("check", timetable, "--column", "date=Siku")["peak_load"] == 1


def test_a_unit_that_many_share_gives_way_to_a_real_lane():
    content = stays("Unit,Lecture hall", lambda n: f"{2 + n // 18},{'ABC'[n % 3]}")
    assert taken(content)["lane"] == "Lecture hall"
    assert taken(stays("ruang_kelas_id", lambda n: n % 3))["lane"] == "ruang_kelas_id"


@pytest.mark.parametrize(
    ("header", "role"), [("Monday,Tuesday,Wednesday", "date"), ("Room A,Room B,Main hall", "lane")]
)
def test_a_wall_chart_is_no_list_of_bookings(header, role):
    content = f"Time,{header}\n9:00-10:00,Logic,Latin,Optics\n10:00-11:00,,Botany,\n"
    assert answers(content) == [{role: None}]


def test_a_row_of_bookings_is_no_header():
    content = "arrival_year,arrival_month,arrival_day,week_nights,country,state,note\n"
    assert len(bookings(content + "2027,May,16,2,FRA,Check-Out,late\n")) == 1


def test_one_bad_cell_does_not_hide_a_count():
    assert question("start,end,Quantity\n1,2,3\n1,2,lots\n").row == 3
    assert len(bookings("start,end,Rooms\n1,2,1 room\n1,2,2 rooms\n")) == 3


def test_days_of_the_week_between_two_dates_need_their_hours():
    assert answers("From,To,Days\n2027-01-04,2027-03-31,MW\n") == [{"weekdays": None}]


def test_a_trip_starts_with_its_departure():
    content = "Arrival,Departure\n7:00,6:00\n9:00,8:00\n11:00,10:00\n"
    assert taken(content) == {"end": "Arrival", "start": "Departure"}
