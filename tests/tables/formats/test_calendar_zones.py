import pickle
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from relane.errors import InputError
from tests.tables.formats.calendar_tools import BERLIN, BERLIN_RULES, calendar, times, utc
from tests.tables.formats.tools import table_of

HOUR = timedelta(hours=1)


def at_nine_in(zone):
    return f"DTSTART;TZID={zone.replace(' ', '~')}:20270703T090000 DURATION:PT1H"


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("W. Europe Standard Time", 2),
        ("europe/lisbon", 1),
        ("/mozilla.org/20050126_1/America/Argentina/Salta", -3),
        ('"(UTC+09:00) Osaka, Sapporo, Tokyo"', 9),
        ('"(UTC-06:00) Central Time (US & Canada)"', -5),
        ('"(UTC-07:00) Arizona"', -7),
        ("(GMT+01.00) Amsterdam / Berlin / Bern", 2),
        ("(UTC+05:30) Chennai\\, Kolkata", 5.5),
        ('"(UTC) Dublin, Edinburgh, Lisbon, London"', 1),
        ('"(UTC) Coordinated Universal Time"', 0),
        ('"(UTC-03:00) Cordoba, Madrid"', -3),
        ('"Brussels, Copenhagen, Madrid, Paris"', 2),
        ("GMT+0200", 2),
    ],
)
def test_the_names_that_programs_give_to_zones(name, hours):
    feed = calendar(at_nine_in(name))
    assert times(feed)[0][0] == utc(7, 3, 9) - hours * HOUR
    assert not table_of(feed).warnings


def test_a_quote_that_is_closed_only_after_the_time():
    event = 'DTSTART;TZID="W.~Europe~Standard~Time:20270703T090000" DURATION:PT1H'
    assert times(calendar(event))[0][0] == utc(7, 3, 7)


def test_an_offset_with_unknown_places_is_taken_with_a_warning_or_settled_by_the_setting():
    feed = calendar(at_nine_in('"(UTC+01:00) Mitteleuropa"'))
    assert times(feed)[0][0] == utc(7, 3, 8)
    assert table_of(feed).warnings[0].settings == (("timezone", ...),)
    assert times(feed, timezone=ZoneInfo("Europe/Rome"))[0][0] == utc(7, 3, 7)
    assert times(feed, timezone=ZoneInfo("Asia/Tokyo"))[0][0] == utc(7, 3, 8)


@pytest.mark.parametrize("name", ["Atlantis", "Eastern", "Europe", '"Tokyo, Paris"', "../UTC"])
def test_an_unknown_zone_needs_the_setting(name):
    feed = calendar(f"UID:a {at_nine_in(name)}")
    with pytest.raises(InputError, match=r'line 3, event "a": its time zone') as caught:
        table_of(feed)
    assert (caught.value.file, caught.value.setting) == ("in", "timezone")
    assert times(feed, timezone=ZoneInfo("Europe/Lisbon"))[0][0] == utc(7, 3, 8)


def test_one_setting_for_two_unknown_zones_is_pointed_out():
    table = table_of(calendar(at_nine_in("Here"), at_nine_in("There")), timezone=UTC)
    assert '"Here" and "There"' in table.warnings[0]


def test_each_calendar_means_its_own_zone_by_a_name():
    berlin = BERLIN_RULES.format("Custom")
    first = calendar(at_nine_in("Custom"), head=berlin)
    second = calendar(at_nine_in("Custom"), head=berlin.replace("+0200", "+0500"))
    assert [start for start, _ in times(first + second)] == [utc(7, 3, 7), utc(7, 3, 4)]
    assert times(second)[0][0] == utc(7, 3, 4)
    with pytest.raises(InputError, match="not known"):  # nothing is remembered between files
        times(calendar(at_nine_in("Custom")))


def test_a_zone_that_a_calendar_defines_agrees_with_the_database():
    table = table_of(calendar(at_nine_in("Own"), head=BERLIN_RULES.format("Own")))
    own, known = pickle.loads(pickle.dumps(table.zone)), ZoneInfo("Europe/Berlin")
    for day in (datetime(2027, 3, 28), datetime(2027, 10, 31), datetime(2001, 10, 28)):
        for moment in (day + n * HOUR / 2 for n in range(-4, 10)):
            ours, theirs = (moment.replace(tzinfo=UTC).astimezone(zone) for zone in (own, known))
            assert (ours.isoformat(), ours.fold) == (theirs.isoformat(), theirs.fold)
            for local in (moment, moment.replace(fold=1)):
                assert own.utcoffset(local) == known.utcoffset(local)


def test_the_rules_of_a_zone_may_end_and_its_changes_may_be_listed():
    rules = BERLIN_RULES.format("Own").replace("BYMONTH=3", "BYMONTH=3;UNTIL=20260329T010000Z")
    assert times(calendar(at_nine_in("Own"), head=rules))[0][0] == utc(7, 3, 8)
    rules = rules.replace("END:DAYLIGHT", "RDATE:20270601T020000 END:DAYLIGHT")
    assert times(calendar(at_nine_in("Own"), head=rules))[0][0] == utc(7, 3, 7)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("BEGIN:DAYLIGHT", "TZID:Other BEGIN:DAYLIGHT", "two TZIDs"),
        ("TZOFFSETTO:+0100", "TZOFFSETTO:one", "needs a TZOFFSETTO"),
        ("YEARLY", "HOURLY", "change too often"),
    ],
)
def test_a_faulty_zone_stops_only_the_events_in_it(old, new, message):
    head = BERLIN_RULES.format("Own").replace(old, new).replace("HOURLY;BYDAY=-1SU", "HOURLY")
    assert times(calendar(BERLIN, head=head))[0][0] == utc(3, 22, 8)
    with pytest.raises(InputError, match=f'zone "Own" is faulty: .*{message}'):
        times(calendar(at_nine_in("Own"), head=head))


@pytest.mark.parametrize("home", ["Europe/Berlin", "W.~Europe~Standard~Time"])
def test_a_series_in_utc_follows_the_clocks_of_the_calendars_home(home):
    event = "DTSTART:20270322T080000Z DURATION:PT1H RRULE:FREQ=WEEKLY;COUNT=2"
    assert times(calendar(event, head=f"X-WR-TIMEZONE:{home}"))[1][0] == utc(3, 29, 7)
    assert times(calendar(event))[1][0] == utc(3, 29, 8)


def test_floating_times_are_at_the_home_of_their_own_calendar():
    event = "DTSTART:20270703T090000 DURATION:PT1H"
    feed = calendar(event, BERLIN, head="X-WR-TIMEZONE:Europe/Berlin")
    feed += calendar(event, head="X-WR-TIMEZONE:Asia/Tokyo")
    assert [start for start, _ in times(feed)] == [utc(7, 3, 7), utc(3, 22, 8), utc(7, 3, 0)]
