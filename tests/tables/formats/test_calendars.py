from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.tables.tools import bookings, read, run, spans, write

BERLIN = "DTSTART;TZID=Europe/Berlin:20270322T090000 DTEND;TZID=Europe/Berlin:20270322T100000"


def calendar(*events):
    """Spaces part the lines of an event, and ~ stands for a space."""
    lines = "".join(f"BEGIN:VEVENT {event} END:VEVENT " for event in events)
    text = f"BEGIN:VCALENDAR VERSION:2.0 {lines}END:VCALENDAR "
    return text.replace(" ", "\r\n").replace("~", " ")


def utc(*parts):
    return datetime(2027, *parts, tzinfo=UTC)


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


@pytest.mark.parametrize(
    "start",
    ["W.~Europe~Standard~Time:20270703T090000", '"W.~Europe~Standard~Time:20270703T090000"'],
)
def test_windows_names_of_zones(start):
    assert starts(calendar(f"UID:a DTSTART;TZID={start} DURATION:PT1H")) == [utc(7, 3, 7)]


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
    assert (ledger.count, len(ledger.warnings)) == (1, 1)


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


def test_an_unknown_zone_needs_the_flag():
    feed = calendar("UID:a DTSTART;TZID=Atlantis:20270703T090000 DURATION:PT1H")
    with pytest.raises(ValueError, match=r'event "a".*"Atlantis".*give timezone'):
        read(feed)
    assert starts(feed, timezone=ZoneInfo("Europe/Lisbon")) == [utc(7, 3, 8)]


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ("DTSTART:20270703T090000Z DTEND:20270703T080000Z", "reversed"),
        ("DTSTART:20270703T090000Z DTEND:soon", "DTEND cannot be read"),
        ("SUMMARY:x", "no DTSTART"),
        (f"{BERLIN} RRULE:FREQ=MINUTELY", "limit of 250,000 occurrences"),
        (f"{BERLIN} RRULE:FREQ=DAILY;INTERVAL=0", "not one that bookings can follow"),
        (f"{BERLIN} RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "never occurs"),
    ],
)
def test_a_faulty_event_is_an_error(event, message):
    with pytest.raises(ValueError, match=message):
        read(calendar(f"UID:a {event}"))


def test_a_download_that_was_cut_short_is_an_error():
    with pytest.raises(ValueError, match="cut short"):
        read(calendar(f"UID:a {BERLIN}")[:-15])
