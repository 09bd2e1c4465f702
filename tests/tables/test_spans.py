from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tests.tables.tools import read, report, spans

BERLIN = ZoneInfo("Europe/Berlin")
HOUR = 3600


def july(*parts):
    return datetime(2027, 7, *parts) if parts[1:] else date(2027, 7, *parts)


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d. %m. %Y"),
        *("%d-%m-%y", "%m/%d/%y", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%A, %B %dth, %Y"),
        *("%a %d/%m/%Y", "%d. Juli %Y", "mar. %d juil. %Y", "%d de julio de %Y", "%Y年%m月%d日"),
    ],
)
@pytest.mark.parametrize(
    "clock",
    ["", " %H:%M", "T%H:%M:%S", ", %I:%M %p", " %I:%M:%S%p", " %H.%M", " %Hh%M", " %H:%M Uhr"],
)
def test_dates_and_times_read_back_as_they_were_formatted(form, clock):
    times = [july(3, 0, 5), july(4, 12, 30), july(12, 9, 0), july(25, 23, 59)]
    cells = [f'"{time.strftime(form + clock)}"' for time in times]
    expected = times if clock else [time.date() for time in times]
    content = "start,end\n{},{}\n{},{}\n".format(*cells)
    assert [time for span in spans(content) for time in span] == expected


def test_day_and_month_are_decided_by_the_whole_file():
    doubtful = "start,end,cancelled,paid\n03/07/2027,04/07/2027,,01/01/2027\n"
    with pytest.raises(
        ValueError, match=r'row 2, column "start".*day_first=True or day_first=False'
    ):
        read(doubtful)
    by_day, by_month = (july(3), july(4)), (date(2027, 3, 7), date(2027, 4, 7))
    assert spans(doubtful, day_first=True) == [by_day]
    assert spans(doubtful, day_first=False) == [by_month]
    assert spans(doubtful + "13/07/2027,14/07/2027,yes,\n") == [by_day]
    assert spans(doubtful.replace("01/01", "01/31")) == [by_month]
    assert spans(doubtful.replace("/", ".")) == [by_day]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Arrival,Nights\n2027-07-03,2.0", (july(3), july(5))),
        ("Date,Duration\n2027-07-03,2", (july(3), july(5))),
        ("start,Duration (min)\n2027-07-03 09:00,90", (july(3, 9), july(3, 10, 30))),
        ("start;Hours\n2027-07-03 09:00;1,5", (july(3, 9), july(3, 10, 30))),
        ("start,duration\n2027-07-03 09:00,1h30", (july(3, 9), july(3, 10, 30))),
        ("Date,Time,Duration\n2027-07-03,9am,1:30", (july(3, 9), july(3, 10, 30))),
        ("start,duration\n0.1,0.2", (Decimal("0.1"), Decimal("0.3"))),
        ("Date,From,To\n2027-07-03,9:00,noon", (july(3, 9), july(3, 12))),
        ("Date,start,end\n2027-07-03,9.30,1015", (july(3, 9, 30), july(3, 10, 15))),
        ("Date,start,end\n2027-07-03,22:00,02:00", (july(3, 22), july(4, 2))),
        ("Start date,Start time,End time\n2027-07-03,8:00,0:00", (july(3, 8), july(4, 0))),
        (
            "start,end,Start date,End date\n9:00,8:00,2027-07-03,2027-07-05",
            (july(3, 9), july(5, 8)),
        ),
        ("Start date,Start time,End time\n46571,8:00,9:00", (july(3, 8), july(3, 9))),
        ("start,end\n2027-07-03 09:00,2027-07-03 24:00", (july(3, 9), july(4, 0))),
        ("start,end\n12:00 AM,12:30 p.m.", (0, 12.5 * HOUR)),
        ("start,end\n23:30:00,25:00:00", (23.5 * HOUR, 25 * HOUR)),
        ("Day,start,end\nTue,9:00,10:00", (33 * HOUR, 34 * HOUR)),
        ("start,end\nSun 22:00,Mon 06:00", (166 * HOUR, 174 * HOUR)),
        ("start,end\nTue 09:00,10:00", (33 * HOUR, 34 * HOUR)),
        ("start;end\n0,1;1.234,5", (Decimal("0.1"), Decimal("1234.5"))),
        ('start,end\n\u22121,"1,234.5"', (-1, Decimal("1234.5"))),
        ("start,end\n1.250,2e3", (Decimal("1.25"), 2000)),
    ],
)
def test_forms_of_a_span(content, expected):
    assert spans(content) == [expected]


def test_a_row_without_times_of_day_takes_whole_days():
    content = "Start Date,Start Time,End Date,End Time\n2027-07-03,9:00,2027-07-03,10:00\n"
    assert spans(content + "2027-07-04,,2027-07-04,\n")[1] == (july(4, 0), july(5, 0))
    with pytest.raises(ValueError, match='row 3, column "End Time": the cell is empty'):
        read(content + "2027-07-04,9:00,2027-07-04,\n")


def test_among_times_of_day_an_instant_is_passed_over_with_a_warning():
    ledger = read("start,end\n9:00,10:00\n12:00,12:00 PM\n")
    assert len(ledger.bookings) == 1
    assert ledger.warnings[0].startswith("row 3: ends at the time of day that it starts")


def test_an_end_can_be_the_last_day():
    assert spans("start,end\n2027-07-03,2027-07-03\n", end_inclusive=True) == [(july(3), july(4))]
    assert spans("start,end\n1,3\n", end_inclusive=True) == [(1, 4)]
    with pytest.raises(ValueError, match="end_inclusive=True is for dates"):
        read("start,end\n9:00,10:00\n", end_inclusive=True)


def test_zones_count_instants_but_nights_go_by_the_wall_clock():
    [(start, end)] = spans("start,end\n2027-03-28 01:00,2027-03-28T02:00Z\n", timezone=BERLIN)
    assert (start, end - start) == (datetime(2027, 3, 28, tzinfo=UTC), timedelta(hours=2))
    for length, hours in (("nights\n{},1", 23), ("hours\n{},24", 24)):
        [(start, end)] = spans("start," + length.format("2027-03-27 15:00"), timezone=BERLIN)
        assert end - start == timedelta(hours=hours)
    assert spans("start,end\n2027-10-31T02:45+02:00,2027-10-31T02:15+01:00\n", timezone=BERLIN)
    assert "twice" in read("start,hours\n2027-10-31 02:30,1\n", timezone=BERLIN).warnings[0]
    with pytest.raises(ValueError, match=r"row 2.*does not exist"):
        read("start,hours\n2027-03-28 02:30,1\n", timezone=BERLIN)


def test_decimals_are_never_rounded():
    touching = "start,end,lane\n0,0.1,a\n0.3,1,a\n"
    assert report("check", touching, "--buffer", "0.2")["clash_count"] == 0
    assert report("check", touching.replace("0.1", "0.30000000000000000001"))["clash_count"] == 1


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1,2\n5,3", 'row 3, column "end": the booking is reversed: its end 3 .* start 5'),
        ("2027-07-03,2027-07-03", "is empty.*end_inclusive"),
        ("10:00,10:00", "is empty"),
        ("11:00,10:00", "is reversed.*period="),
        ("2,1\n4,3", "'start': 'end', 'end': 'start'"),
        ("1,2\nnan,3", 'row 3, column "start": "nan" is not'),
        ("1.5,inf", '"inf" is not'),
        ("1,", 'column "end": the cell is empty'),
        ("2027-02-30,2027-03-01", "no such day"),
        ("9999-12-31 23:00,1:00", 'row 2, column "end": .*out of range'),
        ("3 July,5 July", "no year"),
        ("9:00,9:75", "no such time"),
        ("1,2\n2027-07-03,2027-07-04", 'row 3, column "start".*is a date.*row 2 is a number'),
        ("2027-07-03,2027-07-04 11:00", 'column "end".*cannot be mixed'),
        ("2027-07-03T09:00Z,2027-07-04T11:00", "give timezone"),
        ("13/07/2027,14/07/2027\n07/15/2027,07/16/2027", "row 3.*month first.*row 2.*day first"),
        ("27-07-03,27-07-19", "could start or end with its year"),
        ('"1,250","2,500"', "decimal_comma=True or decimal_comma=False"),
        ('"1,5",2.5', "one format"),
    ],
)
def test_a_bad_time_is_an_error_with_its_place(cells, message):
    with pytest.raises(ValueError, match=message):
        read(f"start,end\n{cells}\n")


def test_a_duration_needs_a_unit():
    with pytest.raises(ValueError, match="'minutes': 'Duration'"):
        read("start,Duration\n2027-07-03 09:00,90\n")


@pytest.mark.parametrize("text", ["90m", "1h30m", "1.5 h", "1:30", "PT1H30M", "1 hour, 30 mins"])
def test_lengths_in_options(text):
    time_style = read("start,end\n2027-07-03 09:00,2027-07-03 10:00\n").time_style
    assert time_style.duration(text, "--buffer") == timedelta(minutes=90)
