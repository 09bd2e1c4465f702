from datetime import date

import pytest

from relane._tables import limits
from relane.errors import InputError
from tests.tables.formats.calendar_tools import BERLIN, BERLIN_RULES, calendar, times, utc
from tests.tables.formats.tools import column, table_of
from tests.tables.tools import bookings, read, rows, run, spans, write


def starts(content, **settings):
    return [start for start, _ in spans(content, **settings)]


def test_all_day_events_are_dates():
    feed = calendar(
        "UID:a DTSTART;VALUE=DATE:20270703 DTEND;VALUE=DATE:20270705 LOCATION:Oak",
        "UID:b DTSTART;VALUE=DATE:20270705 LOCATION:https://example.org/call",
        "UID:c DTSTART;VALUE=DATE:20270706 DURATION:P2D",
    )
    days = [date(2027, 7, day) for day in (3, 5, 6, 8)]
    expected = [("a", *days[:2], "Oak"), ("b", *days[1:3], None), ("c", *days[2:], None)]
    assert [booking[:4] for booking in bookings(feed)] == expected


def test_a_series_keeps_its_hour_across_a_clock_change_and_heeds_its_exceptions():
    other = "UID:a RECURRENCE-ID;TZID=Europe/Berlin:2027{}T090000 DTSTART:{}Z DURATION:PT1H"
    feed = calendar(
        f"UID:a {BERLIN} RRULE:FREQ=WEEKLY;COUNT=5 EXDATE;TZID=Europe/Berlin:20270405T090000",
        other.format("0412", "20270413T150000"),
        other.format("0419", "20270419T070000") + " STATUS:CANCELLED",
    )
    assert starts(feed) == [utc(3, 22, 8), utc(3, 29, 7), utc(4, 13, 15)]
    assert bookings(feed)[2].id == "a 2027-04-12T09:00"
    assert len(read(feed).cancelled) == 1


def test_an_endless_series_stops_at_a_stated_horizon_and_a_finite_one_does_not():
    feed = calendar(f"UID:a {BERLIN} RRULE:FREQ=DAILY")
    assert len(starts(feed)) == 366
    assert "2028-03-22" in read(feed).table.notes[0]
    assert len(starts(feed, until=date(2027, 3, 25))) == 3
    assert len(starts(calendar(f"UID:a {BERLIN} RRULE:FREQ=YEARLY;UNTIL=20310101T000000Z"))) == 4


def test_a_series_that_ends_on_a_bare_date_includes_it():
    assert starts(calendar(f"UID:a {BERLIN} RRULE:FREQ=WEEKLY;UNTIL=20270405"))[-1] == utc(4, 5, 7)


def test_a_whole_day_among_timed_events_is_a_day_in_their_zone():
    feed = calendar(f"UID:a {BERLIN}", "UID:b DTSTART;VALUE=DATE:20270328")
    assert spans(feed)[1] == (utc(3, 27, 23), utc(3, 28, 22))


def test_one_uid_is_two_events_unless_one_replaces_the_other():
    first, second = (f"UID:a DTSTART;VALUE=DATE:2027070{day}" for day in (1, 2))
    assert len(starts(calendar(first, second, second))) == 2
    assert starts(calendar(first, f"{second} SEQUENCE:1")) == [date(2027, 7, 2)]


def test_an_event_that_takes_no_time_is_passed_over_with_a_warning():
    ledger = read(calendar(f"UID:a {BERLIN}", "UID:b DTSTART:20270101T090000Z"))
    assert (len(ledger.bookings), len(ledger.warnings)) == (1, 1)


def test_a_fold_may_cut_through_a_letter():
    feed = calendar(f"UID:Zoë {BERLIN}").encode().replace(b"\xc3", b"\xc3\r\n ")
    assert bookings(feed)[0].id == "Zoë"


def test_a_calendar_is_written_as_csv_that_reads_back():
    feed = calendar(f"UID:=a SUMMARY:@x {BERLIN} RRULE:FREQ=WEEKLY;COUNT=2")
    text = run("assign", write(feed, "in.ics")).stdout
    assert (
        "\n'=a 2027-03-29T09:00,2027-03-29 09:00:00+02:00,2027-03-29 10:00:00+02:00,'@x,1" in text
    )
    assert [b[:3] for b in bookings(text)] == [b[:3] for b in bookings(feed)]


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ("DTSTART:20270703T090000Z DTEND:20270703T080000Z", "reversed"),
        ("DTSTART:20270703T090000Z DTEND:soon", "DTEND cannot be read"),
        ("DTSTART:20270703T090000Z DURATION:-PT1H", "reversed"),
        ("DTSTART:20270703T090000Z DURATION:1h", "DURATION cannot be read"),
        ("DTSTART:99991231 DURATION:P9D", "outside years 1 to 9999"),
        (f"{BERLIN} DTEND:20270704", "DTEND twice"),
        (f"{BERLIN} EXDATE~20270704", "EXDATE cannot be read"),
        (f"{BERLIN} RRULE:FREQ=DAILY;UNTL=20270704", '"UNTL" is not a part'),
        (f"{BERLIN} RRULE:FREQ=MONTHLY;BYDAY=9MO", '"9MO" is not a day'),
        (f"{BERLIN} RRULE:FREQ=MONTHLY;BYMONTHDAY=0", "BYMONTHDAY cannot be"),
        (f"{BERLIN} RRULE:FREQ=MINUTELY;BYYEARDAY=366;BYHOUR=23", "not one that bookings"),
        (f"{BERLIN} RRULE:FREQ=DAILY;BYSETPOS={','.join(map(str, range(2, 99)))}", "not one that"),
        (f"{BERLIN} RRULE:COUNT=3", "needs a FREQ"),
        (f"{BERLIN} END:VEVENT {BERLIN}", "has no BEGIN:VEVENT"),
        (f"{BERLIN} END:VEVENT END:VCALENDAR BEGIN:VEVENT", "outside every VCALENDAR"),
        ("SUMMARY:x", "no DTSTART"),
        (f"{BERLIN} RRULE:FREQ=MINUTELY", "limit of 500 occurrences"),
        (f"{BERLIN} RRULE:FREQ=DAILY;INTERVAL=0", "not one that bookings can follow"),
        (f"{BERLIN} RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "never occurs"),
    ],
)
def test_a_faulty_event_is_an_error(event, message, monkeypatch):
    monkeypatch.setattr(limits, "OCCURRENCES", 500)
    with pytest.raises(InputError, match=message):
        read(calendar(f"UID:a {event}"))


def test_a_download_that_was_cut_short_is_an_error():
    with pytest.raises(ValueError, match="cut short"):
        read(calendar(f"UID:a {BERLIN}")[:-15])


def test_an_excluded_time_takes_no_neighbour_with_it_and_an_excluded_date_the_whole_day():
    series = f"UID:a {BERLIN} RRULE:FREQ=HOURLY;COUNT=4"
    for excluded in (
        ";TZID=Europe/Berlin:20270322T110000",
        ":20270322T100000Z",
        ":20270322T110000",
    ):
        assert starts(calendar(f"{series} EXDATE{excluded}")) == [utc(3, 22, h) for h in (8, 9, 11)]
    assert starts(calendar(f"{series} EXDATE;VALUE=DATE:20270322")) == []


@pytest.mark.parametrize(
    ("until", "head", "last", "is_guess"),
    [
        ("20270719T220000Z", BERLIN_RULES.format("Own"), 20, False),
        ("20270719T215959Z", BERLIN_RULES.format("Own"), 19, False),
        ("20270719T235959Z", BERLIN_RULES.format("Own"), 19, False),
        ("20270719T200000Z", BERLIN_RULES.format("Own"), 19, False),
        ("20270720T000000Z", "X-WR-TIMEZONE:America/Denver", 20, False),
        ("20270720T055959Z", "X-WR-TIMEZONE:America/Denver", 19, False),
        ("20270719T120000Z", "X-WR-TIMEZONE:Pacific/Auckland", 20, False),
        ("20270720T060000Z", "VERSION:2.0", 20, False),
        ("20270719T220000Z", "VERSION:2.0", 20, True),
    ],
)
def test_the_last_of_a_series_of_whole_days_given_in_utc(until, head, last, is_guess):
    feed = calendar(f"DTSTART;VALUE=DATE:20270717 RRULE:FREQ=DAILY;UNTIL={until}", head=head)
    assert starts(feed)[-1] == date(2027, 7, last)
    assert bool(table_of(feed).warnings) == is_guess


def test_across_a_clock_change_days_go_by_the_wall_and_hours_by_the_time_that_passes():
    events = (f"DTSTART;TZID=Europe/Berlin:20271030T120000 DURATION:{d}" for d in ("PT48H", "P2D"))
    assert [end for _, end in spans(calendar(*events))] == [utc(11, 1, 10), utc(11, 1, 11)]


@pytest.mark.parametrize("first", [27, 28])
def test_an_hour_that_the_clocks_skip_falls_after_the_gap_and_keeps_its_length(first):
    at = f";TZID=Europe/Berlin:202703{first}T"
    feed = calendar(f"DTSTART{at}020000 DTEND{at}030000 RRULE:FREQ=DAILY;UNTIL=20270329")
    assert spans(feed)[-2:] == [(utc(3, 28, 1), utc(3, 28, 2)), (utc(3, 29, 0), utc(3, 29, 1))]


def test_a_change_to_all_future_events_moves_them_but_for_those_changed_by_themselves():
    feed = calendar(
        f"UID:a {BERLIN} RRULE:FREQ=WEEKLY;COUNT=4 LOCATION:Oak",
        "UID:a RECURRENCE-ID;RANGE=THISANDFUTURE:20270329T070000Z LOCATION:Elm "
        "DTSTART;TZID=Europe/Berlin:20270330T100000 DURATION:PT2H",
        "UID:a RECURRENCE-ID:20270405T070000Z DTSTART:20270405T120000Z DURATION:PT1H LOCATION:Ash",
    )
    assert [booking[1:4] for booking in bookings(feed)] == [
        (utc(3, 22, 8), utc(3, 22, 9), "Oak"),
        (utc(3, 30, 8), utc(3, 30, 10), "Elm"),
        (utc(4, 5, 12), utc(4, 5, 13), "Ash"),
        (utc(4, 13, 8), utc(4, 13, 10), "Elm"),
    ]


def test_added_dates_and_periods():
    added = "RDATE;VALUE=PERIOD:20270401T060000Z/PT3H,20270402T060000Z/20270402T063000Z"
    assert spans(calendar(f"{BERLIN} {added} RDATE;VALUE=DATE:20270403"))[1:] == [
        (utc(4, 1, 6), utc(4, 1, 9)),
        (utc(4, 2, 6), utc(4, 2, 6, 30)),
        (utc(4, 3, 7), utc(4, 3, 8)),
    ]


def test_a_change_without_its_series_counts_unless_the_series_has_outdated_it():
    change = "UID:a RECURRENCE-ID:20270401 DTSTART:20270402"
    assert starts(calendar(change)) == [date(2027, 4, 2)]
    series = "UID:a DTSTART:20270301 RRULE:FREQ=DAILY;COUNT=1 SEQUENCE:2"
    assert len(starts(calendar(series, change))) == 2
    assert len(starts(calendar(series, f"{change} RRULE:FREQ=DAILY;COUNT=50"))) == 1


def test_an_event_that_takes_no_time_keeps_its_times_in_the_output():
    feed = calendar("UID:a DTSTART:20270101T090000Z DTEND:20270101T090000Z", f"UID:b {BERLIN}")
    first = rows(run("assign", write(feed)).stdout)[0]
    assert [first[name] for name in ("start", "end", "lane")] == [
        *["2027-01-01 09:00:00+00:00"] * 2,
        "",
    ]


def test_the_name_of_a_calendar_and_the_descriptions_are_kept():
    event = "UID:a DTSTART:20270703 DESCRIPTION:Code~7\\,~door\\nC:\\\\new"
    heron, wren = (calendar(event, head=head) for head in ("X-WR-CALNAME:Heron", "NAME:Wren"))
    assert table_of(heron).title == "Heron"
    assert column(table_of(heron), "description") == ["Code 7, door\nC:\\new"]
    both = table_of(heron + wren)
    assert (both.title, column(both, "calendar")) == (None, ["Heron", "Wren"])


@pytest.mark.parametrize(
    "line",
    [
        'X-APPLE-STRUCTURED-LOCATION;X-TITLE=Joe"s:geo:52.5,13.4',
        "DESCRIPTION:a~line that~was~never~folded End:~5pm",
        "BEGIN:VALARM DURATION:PT5M LOCATION:Elm END:VALARM",
        "DTSTAMP:yesterday SEQUENCE:x RRULE:",
    ],
)
def test_what_has_no_bearing_on_the_booking_stops_nothing(line):
    feed = calendar(f'UID:a {line} {BERLIN} LOCATION;ALTREP="http://a.example/b;c":Oak')
    assert bookings(feed)[0][:4] == ("a", utc(3, 22, 8), utc(3, 22, 9), "Oak")


def test_an_event_that_has_lost_its_end_line_does_not_swallow_the_next():
    assert len(times(calendar(f"UID:a {BERLIN} BEGIN:VEVENT UID:b {BERLIN}"))) == 2


def test_a_withdrawn_invitation_is_cancelled():
    assert column(table_of(calendar(BERLIN, head="METHOD:CANCEL")), "cancelled") == ["yes"]


def test_what_is_left_out_is_pointed_out():
    feed = calendar(f"{BERLIN} RRULE:FREQ=DAILY;UNTIL=20270101", head="BEGIN:VTODO END:VTODO")
    tasks, series = table_of(feed).warnings
    assert ("VTODO" in tasks, "stops before its first start" in series) == (True, True)


def test_a_start_that_does_not_fit_its_rule_is_not_counted_against_it():
    rule = "RRULE:FREQ=YEARLY;COUNT=1;BYMONTH=11;BYDAY=4SU"
    assert starts(calendar(f"DTSTART:20271031 {rule} EXDATE:20271031")) == [date(2027, 11, 28)]


def test_among_timed_events_a_date_may_name_its_zone():
    assert starts(calendar(BERLIN, "DTSTART;TZID=Asia/Tokyo:20270703"))[1] == utc(7, 2, 15)


def test_an_event_without_a_calendar_is_not_taken_for_csv():
    with pytest.raises(InputError, match="outside every VCALENDAR"):
        read("BEGIN:VEVENT\r\nDTSTART:20270703\r\nEND:VEVENT\r\n")


def test_a_zone_that_only_an_end_has_serves_for_all():
    feed = calendar("DTSTART:20270703 DTEND;TZID=Asia/Tokyo:20270704T120000", "DTSTART:20270709")
    assert starts(feed) == [utc(7, 2, 15), utc(7, 8, 15)]
