from datetime import date

import pytest

from tests.tables.tools import bookings, read, write


def lanes_by_pool(content, lanes=None, **settings):
    lanes, pools, _ = read(content, lanes, **settings).stock
    return {pool: tuple(x.name for x in lanes if x.pool == pool) or None for pool in pools}


@pytest.mark.parametrize("cell", ["", "no", "FALSE", "0", "0.0", " N ", "nein", "-", "NULL"])
def test_what_is_no_cancellation(cell):
    assert len(read(f"start,end,cancelled\n1,2,{cell}\n").bookings) == 1


@pytest.mark.parametrize("cell", ["yes", "TRUE", "1", "x", "2027-01-05", "by phone", "❌"])
def test_what_is_a_cancellation(cell):
    assert read(f"start,end,cancelled\n1,1,{cell}\n").cancelled == [0]


def test_a_status_can_cancel():
    content = "start,end,Status\n1,2,ok\n1,2,cancelled_by_guest\n1,2,Storniert\n1,2,Cancellable\n"
    assert read(content).cancelled == [1, 2]


def test_a_log_tells_when_each_booking_was_made_and_cancelled():
    content = "booked,start,end,cancelled\n2027-01-02 09:00,2027-07-03,2027-07-05,2027-02-01\n"
    log = read(content + "2027-01-03,2027-07-03,2027-07-05,no\n", log=True)
    assert log.booked_at == [date(2027, 1, 2), date(2027, 1, 3)]
    assert log.cancelled_at == [date(2027, 2, 1), None]
    assert len(read("start,end,cancelled\n1,2,1\n1,2,0\n", log=True).bookings) == 1


def test_rows_that_are_no_booking_of_their_own_get_a_warning():
    ledger = read("id,start,end,lane\na,1,2,\nnote,,,\n,,,\na,1,2,Oak\n")
    assert [booking[:4] for booking in ledger.bookings] == [("a", 1, 2, "Oak")]
    assert [warning[:6] for warning in ledger.warnings] == ["row 3:", "row 5:"]


def test_a_guest_called_total_is_a_guest():
    assert len(read("id,start,end\na,1,2\nTotal,5,6\n").bookings) == 2


def test_spellings_of_a_lane_are_one_lane_unless_the_list_has_both():
    content = "start,end,lane\n1,2,Oak\n1,2, oak.\n1,2,10\n1,2,10.0\n1,2,9\n1,2,TBD\n1,2,9+10\n"
    assert lanes_by_pool(content) == {None: ("9", "10", "Oak")}
    assert len(read(content).warnings) == 3
    assert [b.lane for b in bookings("start,end,lane\n1,2,a\n1,2,A\n1,2,na\n", "A,a,NA")] == [
        "a",
        "A",
        "NA",
    ]


@pytest.mark.parametrize("cell", ["A;Big B", "a|big b", '"A, Big B"', "\"['A', 'Big B']\""])
def test_lists_of_allowed_lanes(cell):
    assert bookings(f"start,end,allowed\n1,2,{cell}\n", "A,Big B,C")[0].allowed == {"A", "Big B"}


def test_pins_costs_and_counted_lanes():
    content = "start,end,lane,pinned,cost,allowed\n1,2,2,Yes,5,1 2\n1,2,,,,\n"
    assert [b[3:] for b in bookings(content, "3")] == [(2, True, {1, 2}, 5), (None, False, None, 1)]


def test_lanes_by_pool():
    content = "start,end,pool,lane\n1,2,Twin,\n1,2,double,D1\n"
    assert lanes_by_pool(content) == {"double": ("D1",), "Twin": None}
    assert lanes_by_pool(content, "2", columns={"lane": ""}) == {"double": (1, 2), "Twin": (1, 2)}
    write("Room;Type\nD1;Double\nT1;Twin\n\nS1;Suite\n", "rooms.csv")
    assert lanes_by_pool(content, "rooms.csv") == {
        "Double": ("D1",),
        "Twin": ("T1",),
        "Suite": ("S1",),
    }
    assert lanes_by_pool(content, "rooms.csv", columns={"pool": ""}) == {None: ("D1", "T1", "S1")}
    assert bookings("start,end,lane\n1,2,T1\n", "rooms.csv")[0].pool == "Twin"


def test_a_room_in_two_pools_gets_a_warning():
    assert '"101"' in read("start,end,pool,room\n1,2,a,101\n1,2,b,101\n").warnings[0]
    assert not read("start,end,pool,room\n1,2,a,1\n1,2,b,1\n").warnings


@pytest.mark.parametrize(
    ("content", "lanes", "message"),
    [
        ("id,start,end\na,1,2\na,3,4", None, 'row 3, column "id": the id "a" is repeated: row 2'),
        ("id,start,end,lane\na,1,2,X\na,1,2,Y", None, 'with "X" and not "Y"'),
        ("start,end,lane\n1,2,Oak", "2", 'row 2, column "lane": unknown lane "Oak"'),
        ("start,end,allowed\n1,2,A;Z", "A,B", 'column "allowed": unknown lane "Z"'),
        ("start,end,allowed\n1,2,[]", "A,B", 'column "allowed": the list .* is empty'),
        ("start,end,pinned\n1,2,maybe", None, 'column "pinned": "maybe" is neither'),
        ("start,end,pinned\n1,2,?", None, "neither yes nor no"),
        ("start,end,cost\n1,2,0", None, 'column "cost".*positive whole number'),
        ("start,end,cost\n1,2,-1", None, "positive whole number"),
        ("start,end,cost\n1,2,1.000", None, "could be 1 or 1000"),
        ("start,end,pool\n1,2,c", "rooms.csv", 'column "pool": the pool "c" has no lanes'),
        ("start,end\n1,2", "rooms.csv", "row 2: .*names none"),
        ("start,end,pool\n1,2,a\n1,2,b", "A,B", "not given by pool"),
        ("start,end\n1,2", "0", "at least one lane"),
        ("start,end\n1,2", "999999999999", "limit of 100,000 lanes"),
        ("start,end\n1,2", "A,B,A", "more than once"),
        ("start,end\n1,2", "101-120", "neither a count nor a list"),
        ("start,end\n1,2", "2.5", "neither a count nor a list"),
        ("start,end\n1,2", "twice.csv", 'row 3, column "lane": "A" is listed twice'),
        ("start,end\n1,2", "bare.csv", 'header "lane"'),
    ],
)
def test_contradictions_are_errors(content, lanes, message):
    write("lane,pool\nA,a\nB,b\n", "rooms.csv")
    write("lane\nA\nA\n", "twice.csv")
    write("Oak\nElm\n", "bare.csv")
    with pytest.raises(ValueError, match=message):
        read(content, lanes)


@pytest.mark.parametrize(
    ("lines", "cancelled"),
    [
        ("0,5,9,0\n0,5,9,\n", [0, None]),
        ("0,5,9,1\n0,5,9,\n", [1, None]),
        ("0,5,9,0\n2,5,9,3\n0,5,9,\n", [0, 3, None]),
        ("2,5,9,0\n2,5,9,3\n2,5,9,\n", [None, 3, None]),  # 0 comes before the booking, so is a no
        ("0,5,9,0\n0,5,9,1\n", [None]),  # no cell is empty, so these are no and yes
    ],
)
def test_among_numbers_a_log_can_cancel_at_0_and_1(lines, cancelled):
    assert read(f"booked,start,end,cancelled\n{lines}", log=True).cancelled_at == cancelled


def test_0_cancels_only_where_it_is_a_time():
    assert read("start,end,cancelled\n5,9,0\n5,9,3\n5,9,\n").cancelled == [0, 1]
    assert read("start,end,cancelled\n5,9,0\n5,9,1\n5,9,\n").cancelled == [1]
    assert read("start,end,cancelled\n5,9,0\n5,9,1814400000\n5,9,\n").cancelled == [1]


def test_the_dates_of_booking_can_have_a_format_of_their_own():
    ledger = read("booked,start,end\n25/06/2027,2027-07-01,2027-07-02\n", log=True)
    assert ledger.booked_at == [date(2027, 6, 25)]


def test_what_exports_write_for_no_time_is_no_time():
    ledger = read("id,start,end\na,1,2\nb,NULL,NULL\nc,-,\nd,N/A,N/A\n")
    assert len(ledger.bookings) == 1
    assert ledger.warnings == ["3 rows (3, 4 and 5): neither start nor end, so passed over"]


def test_nights_stand_in_for_an_end_column_that_is_all_empty():
    assert bookings("start,end,nights\n2027-07-01,,3\n")[0].end == date(2027, 7, 4)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("start,end,lane,pool\n1,2,101,x\n1,2,,y\n", 'no row names a lane in the pool "y"'),
        ("start,end,allowed\n1,2,A\n1,2,\n", "only the allowed column names"),
        ("start,end,lane,pool\n1,2,1,x\n1,2,7,x\n1,2,7,y\n", "more than one pool"),
    ],
)
def test_lanes_that_are_guessed_get_a_warning(content, warning):
    assert warning in read(content).warnings[0]
