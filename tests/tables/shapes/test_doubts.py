"""A real doubt about a status or a lane is raised, and a harmless word stops nothing."""

import openpyxl
import pytest

import relane
from tests.tables.shapes.test_evidence import answers, question, stays, taken
from tests.tables.shapes.test_unnamed import warnings
from tests.tables.tools import bookings

BOTH_KINDS = "start,end,Status\n1,2,Booked\n1,2,Cancelled\n1,2,{}\n"


@pytest.mark.parametrize("status", ["Ausstehend", "em andamento", "Betald", "Invoiced"])
def test_common_live_words_stop_nothing(status):
    assert len(bookings(f"start,end,Status\n1,2,Booked\n1,2,{status}\n")) == 2


@pytest.mark.parametrize("status", ["Inquiry", "Binned", "Cancled", "NS", "Refund", "保留"])
def test_an_unknown_word_is_a_question_even_beside_a_known_cancellation(status):
    assert question(BOTH_KINDS.format(status)).row == 4
    assert len(bookings(BOTH_KINDS.format(status), statuses={status: "live"})) == 2


def test_a_cancellation_under_any_header_is_not_passed_over():
    content = "start,end,{}\n1,2,\n1,2,CANCELLED\n"
    assert answers(content.format("Blub")) == [{"status": "Blub"}, {"status": None}]
    assert len(bookings(content.format("Blub"), columns={"status": "Blub"})) == 1
    assert len(bookings(content.format("Blub"), columns={"status": None})) == 2
    assert "may be cancelled" in warnings(content.format("Payment"))
    assert not warnings("start,end,Plan\n1,2,Flexible cancellation\n")


@pytest.mark.parametrize(
    ("note", "left"), [("storniert", 1), ("taxi cancelled", 2), ("expired", 2)]
)
def test_a_note_that_says_only_cancelled_cancels(note, left):
    content = f"start,end,Notes\n1,2,cot\n1,2,{note}\n"
    assert len(bookings(content)) == left
    assert "cancelled" in warnings(content)


def test_words_that_are_also_said_of_licences_make_no_status():
    assert "but are taken as live" in warnings("start,end,Blub\n1,2,Valid\n1,2,Expired\n")
    assert len(bookings("start,end,Blub\n1,2,Valid\n1,2,Cancelled\n")) == 1


def test_each_column_that_cancels_counts():
    content = "start,end,Cancelled at,Did not arrive\n1,2,x,no\n1,2,,yes\n1,2,,no\n"
    assert len(bookings(content)) == 1
    assert len(bookings(content, columns={"cancelled": "Cancelled at"})) == 2


@pytest.mark.parametrize(
    ("last_three", "room", "is_live"),
    [
        ("Booked Blub Cancelled", lambda n: n % 3, True),
        ("Booked Blub Cancelled", lambda n: 0 if n % 3 < 2 else 2, False),
        ("Booked Blub Cancelled", lambda n: "" if n % 3 == 1 else n % 3, False),
        ("Booked Blub Booked", lambda n: n % 3, False),
    ],
)
def test_an_unknown_status_is_live_if_its_rows_have_lanes_to_themselves(last_three, room, is_live):
    words = ["Booked"] * 33 + last_three.split()
    content = stays("Status,lane", lambda n: f"{words[n]},{room(n) if n > 32 else n % 3}")
    if is_live:
        assert len(bookings(content)) == 35
        assert "--status Blub=cancelled" in warnings(content)
    else:
        assert {"Blub": "live"} in answers(content)


def test_an_unknown_status_is_live_if_most_rows_have_it():
    words = ["Booked", "Cancelled"]
    assert len(bookings(stays("Status", lambda n: words[n] if n < 2 else "Blub"))) == 35
    assert question(stays("Status", lambda n: words[n % 2] if n < 30 else "Blub")).row == 32


def test_what_inactive_means_is_a_question():
    content = "start,end,is_active\n1,2,1\n1,2,0\n"
    assert question(content).column == "is_active"
    assert len(bookings(content, statuses={"1": "live", "0": "cancelled"})) == 1


def test_an_overbooked_lane_under_an_unknown_header_is_a_question():
    content = stays("Blub", lambda n: "uvwxyz"[0 if n % 18 == 1 else n % 6], 216, at_once=6)
    assert answers(content) == [{"lane": "Blub"}, {"lane": None}]


def test_labels_that_clash_freely_or_are_few_get_a_warning():
    assert "may be the lane" in warnings(stays("Blub", lambda n: f"B{n // 6}"))
    assert "may be the lane" in warnings(stays("Blub", lambda n: "204" * (n == 5)))
    assert not warnings(stays("Blub", lambda n: f"B{n}"))


def test_a_nearly_empty_column_with_a_place_in_its_name_is_the_lane():
    assert "lane" in taken(stays("Given room", lambda n: f"x{n}" * (n < 2)))
    assert "lane" not in taken(stays("Given room", lambda n: f"x{n}"))


@pytest.mark.parametrize(("cell", "count"), [("T360+A", 3), ("T360 + A", 4), ('"1,00E+02"', 3)])
def test_a_mark_within_a_room_number_parts_nothing(cell, count):
    assert len(bookings(f"start,end,room\n1,2,T360\n1,2,A\n3,4,{cell}\n")) == count


def test_something_about_a_room_is_not_the_room():
    content = stays("Blub,Sala de la clase", lambda n: f"{30 + n % 3},x{n % 3}")
    assert taken(content)["lane"] == "Sala de la clase"
    assert "lane" not in taken(stays("Capacidad de sala", lambda n: 30 + n % 3, count=3))


def test_a_long_serial_number_gives_way_to_another_lane_in_few_rows():
    content = f"rental_id,vehicle_license_plate,start,end\n{'a1' * 16},AB12,1,2\n"
    assert taken(content)["lane"] == "vehicle_license_plate"


def test_a_row_for_each_guest_is_a_question_and_then_a_warning():
    content = stays("txt_room,share", lambda n: f"x{n // 3 % 2},s{n // 3}")
    assert {"lane": "txt_room"} in answers(content)
    assert "--column id=share" in warnings(content, "--column", "lane=txt_room")
    assert len(bookings(content, columns={"lane": "txt_room", "id": "share"})) == 12


def test_other_kinds_of_row_among_reservations_are_payments_or_a_question():
    content = "start,end,Kind,Booking ID\n1,2,Reservation,a\n2,3,Reservation,b\n1,2,Fee,a\n3,4,{}\n"
    assert answers(content.format("Sundry,c")) == [{"status": "Kind"}, {"status": None}]
    for row, count in (("Extension,b", 3), ("Cancellation fee,c", 2), ("Owner stay,c", 3)):
        assert len(bookings(content.format(row))) == count


def test_instalments_of_one_stay_do_not_crowd_its_flat():
    assert "lane" in taken(stays("Booking ID,Flat", lambda n: f"b{n // 3},Heron"))


def test_an_error_value_in_a_guests_name_stops_nothing():
    book = openpyxl.Workbook()
    for row in (["id", "guest", "start", "end"], ["a", "#NAME?", 1, 2]):
        book.active.append(row)
    book.save("in.xlsx")
    assert len(relane.read("in.xlsx").bookings) == 1


def test_a_state_with_many_unknown_values_is_no_status():
    assert "status" not in taken(stays("Estado", lambda n: f"x{n}"))


def test_booking_among_channels_is_no_kind_of_row():
    assert len(bookings("start,end,Blub\n1,2,Booking\n1,2,Booking\n1,2,Direct\n")) == 3
