"""Calendars written in a line. Spaces part the lines of the file, and ~ stands for a space."""

from datetime import UTC, datetime

from tests.tables.formats.tools import column, table_of

BERLIN = "DTSTART;TZID=Europe/Berlin:20270322T090000 DTEND;TZID=Europe/Berlin:20270322T100000"
BERLIN_RULES = (
    "BEGIN:VTIMEZONE TZID:{} BEGIN:STANDARD DTSTART:19961027T030000 TZOFFSETFROM:+0200 "
    "TZOFFSETTO:+0100 RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10 END:STANDARD BEGIN:DAYLIGHT "
    "DTSTART:19960331T020000 TZOFFSETFROM:+0100 TZOFFSETTO:+0200 "
    "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3 END:DAYLIGHT END:VTIMEZONE"
)


def calendar(*events, head="VERSION:2.0"):
    lines = "".join(f"BEGIN:VEVENT {event} END:VEVENT " for event in events)
    return f"BEGIN:VCALENDAR {head} {lines}END:VCALENDAR ".replace(" ", "\r\n").replace("~", " ")


def utc(*parts):
    return datetime(2027, *parts, tzinfo=UTC)


def times(content, **settings):
    table = table_of(content, **settings)
    return list(zip(column(table, "start"), column(table, "end"), strict=True))
