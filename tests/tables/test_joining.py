from datetime import date

import pytest

import relane
from tests.tables.tools import rows, run, write


def feed(name, *events, title="", extra=""):
    body = "".join(
        f"BEGIN:VEVENT\nUID:{uid}\nDTSTART;VALUE=DATE:202707{first:02}\n"
        f"DTEND;VALUE=DATE:202707{last:02}\nDESCRIPTION:about {uid}\n"
        f"{extra.format(uid)}END:VEVENT\n"
        for uid, first, last in events
    )
    named = f"X-WR-CALNAME:{title}\n" if title else ""
    return write(f"BEGIN:VCALENDAR\nVERSION:2.0\n{named}{body}END:VCALENDAR\n", name)


def test_each_feed_is_a_lane():
    files = (
        feed("a.ics", ("x", 1, 5), ("y", 4, 8), title="Heron"),
        feed("b.ics", ("z", 9, 12), title="Wren"),
    )
    [clash] = relane.check(relane.read(files)).clashes
    assert (clash.ids, clash.lane) == (["x", "y"], "Heron")
    placed = rows(run("assign", *files, "-o", "-").stdout)
    assert {row["lane"] for row in placed[:2]} == {"Heron", "Wren"}
    assert [(row["description"], row["file"]) for row in placed][2] == ("about z", "b.ics")


def test_feeds_of_one_title_go_by_their_files_and_may_share_a_uid():
    files = [feed(name, ("x", 1, 5), title="Airbnb") for name in ("loft.ics", "barn.ics")]
    assert [(booking.id, booking.lane) for booking in relane.read(files).bookings] == [
        ("x (loft.ics)", "loft"),
        ("x (barn.ics)", "barn"),
    ]


def test_calendars_that_name_places_keep_them():
    files = (
        feed("a.ics", ("x", 1, 5), ("y", 1, 5), extra="LOCATION:{}\n"),
        feed("b.ics", ("z", 1, 5)),
    )
    assert [booking.lane for booking in relane.read(files).bookings] == ["x", "y", None]


def test_each_table_has_its_own_columns_and_order_of_dates():
    files = [
        write(
            "Guest,From,To,Room,Status\nAda,7/3/2027,7/13/2027,1,ok\nBo,,7/1/2027,2,void\n", "a.csv"
        ),
        write("Gast;Tag;Nächte;Kabuff\nCy;13/7/2027;1;1\nDee;4/7/2027;2;1\n", "b.csv"),
    ]
    reading = relane.read(files, columns={"lane": "Kabuff"})
    assert [booking.start for booking in reading.bookings] == [date(2027, 7, d) for d in (3, 13, 4)]
    assert (reading.cancelled, reading.rows["Dee"]) == (1, 3)
    result = relane.assign(reading)
    assert [(move["file"][1:], move["target"]) for move in result.to_dict()["moves"]] == [
        (".csv", "2")
    ]
    result.write("out.csv")
    assert relane.read("out.csv").bookings == result.bookings
    with pytest.raises(relane.InputError, match="overwrite"):
        result.write("a.csv")


def test_a_booking_in_two_exports_counts_once_but_a_row_number_is_no_id():
    assert len(relane.read([write("id,start,end\nx,1,2\n", n) for n in "ab"]).bookings) == 1
    assert len(relane.read([write("start,end\n1,2\n", n) for n in "ab"]).bookings) == 2


def test_an_error_names_the_file_that_has_it():
    good, dated = (
        write("start,end\n1,2\n3,4\n", "a"),
        write("start,end\n2027-07-03,2027-07-04\n", "b"),
    )
    with pytest.raises(relane.InputError, match="cannot be mixed") as caught:
        relane.read([good, dated])
    assert (caught.value.file, caught.value.row) == ("b", 2)
    with pytest.raises(relane.InputError, match="twice"):
        relane.read([good, "./a"])
