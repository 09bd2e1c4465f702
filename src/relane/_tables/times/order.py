"""Ends that do not come after their starts: overnight, of no length, or wrong."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from itertools import compress, count
from operator import ge

from ..._base.messages import setting
from ..._base.times import Time
from ..cells import Cell, folded, quoted, text_of
from ..columns import words
from ..columns.vocabulary import mentions, roles_of
from .notation import looks_like_clock, plain
from .style import DAY
from .timed_rows import TimedRows

# An end before its start is the next morning, unless that makes it so long that a slip is likelier.
_LONGEST_NIGHT = timedelta(hours=12)


def place_clock_ends(
    timed: TimedRows, starts: list[Time], ends: list[Time], repeating: bool
) -> list[Time]:
    """An end with no day is on the day of its start, or on the morning after."""
    if {*map(type, ends)} <= {date, datetime}:
        return ends
    weekdays = timed.notation.saw_weekdays
    overnight = []

    def placed(position: int, cell: Cell, start: Time, end: Time) -> Time:
        if end is None:
            raise ValueError("the cell is empty")
        if not isinstance(end, timedelta) or not isinstance(start, datetime | timedelta):
            return end
        if weekdays and re.match(r"\s*[^\W\d]", text_of(cell)):  # it has its own weekday
            return end + 7 * DAY if isinstance(start, timedelta) and end < start else end
        at_midnight = not end
        if isinstance(start, datetime):
            end += start.replace(hour=0, minute=0, second=0, microsecond=0)
        elif weekdays:
            end += start.days * DAY
        if end < start and (repeating or at_midnight):
            return end + DAY
        if end < start < end + DAY <= start + _LONGEST_NIGHT:
            overnight.append(position)
            return end + DAY
        return end

    ends = timed.each("end", placed, range(len(ends)), timed.cells("end"), starts, ends)
    timed.rows.warn(overnight, "the end is before the start, and is taken to be the next day")
    return ends


def check_halves_of_the_day(timed: TimedRows) -> None:
    """People write 1:00 to 2:00 PM, and do not mean thirteen hours."""
    roles = [f"{r}_time" if f"{r}_time" in timed.columns else r for r in ("start", "end")]
    starts, ends = map(timed.cells, roles)
    if not looks_like_clock(starts[0]):
        return
    pairs = list(zip(map(text_of, starts), map(text_of, ends), strict=True))
    read = timed.notation.time_of_day
    doubts = {
        (start, end): f"{quoted(start)} could be AM or PM, as the end is {quoted(end)}: say which"
        for start, end in set(pairs)
        if re.fullmatch(r"(?:[1-9]|1[01])(?::\d\d){1,2}", plain(start))
        and re.fullmatch(r"[\d:. ]+p[m. ]*", plain(end))
        and read(start) + DAY / 2 < read(end)
    }
    if doubts:
        messages = {position: doubts[pair] for position, pair in enumerate(pairs) if pair in doubts}
        raise timed.rows.faults(messages, timed.columns[roles[0]])


def instants_among(
    timed: TimedRows, starts: list[Time], ends: list[Time], repeating: bool
) -> list[int]:
    """The positions of the rows that rightly take no time. Any other such row is an error."""
    faulty = list(compress(count(), map(ge, starts, ends)))
    instants = [position for position in faulty if starts[position] == ends[position]]
    if not instants or len(faulty) == len(starts) or repeating:
        instants = []
    elif _is_like_calendar(timed, starts[0]):
        # A day's room list has entries that take no time, such as deadlines, as a calendar does.
        timed.rows.warn(instants, "ends at the time of day that it starts, so passed over")
    elif type(starts[0]) is date and _have_no_nights(timed, instants):
        timed.rows.warn(instants, "a stay of no nights, so passed over")
    elif 10 * len(instants) <= len(starts) and _ends_are_free(timed, starts[0]):
        timed.rows.warn(instants, "ends as it starts, so passed over")
    else:
        instants = []
    if faulty := sorted(set(faulty).difference(instants)):
        messages = {at: _disorder(timed, at, starts[at], ends[at], len(faulty)) for at in faulty}
        raise timed.rows.faults(messages, timed.columns[timed.end_role])
    return instants


def _is_like_calendar(timed: TimedRows, start: Time) -> bool:
    has_zone = getattr(start, "tzinfo", None) and not timed.rows.table.is_frame
    has_clocks = timed.columns.keys() & {"date", "start_time"}
    return bool(isinstance(start, timedelta) or has_clocks or has_zone)


def _ends_are_free(timed: TimedRows, start: Time) -> bool:
    """Else an end that equals its start may show that every end is the last day held."""
    is_leaving = type(start) is date and mentions(timed.header(timed.end_role), words.LEAVING)
    return is_leaving or isinstance(start, datetime)


def _have_no_nights(timed: TimedRows, positions: list[int]) -> bool:
    """Whether a count of nights says that these are guests for the day, and not slips."""
    table = timed.rows.table
    counts = (at for at, header in enumerate(table.header) if "nights" in roles_of(header))
    its = timed.rows.only(positions)
    return any(set(map(folded, its.cells(column))) == {"0"} for column in counts)


def _disorder(timed: TimedRows, position: int, start: Time, end: Time, how_many: int) -> str:
    if isinstance(start, timedelta) and "date" in timed.columns:
        start, end = start % DAY, end - start.days * DAY
    message = (
        f"the booking is {'empty' if start == end else 'reversed'}: its end {text_of(end)} must "
        f"come after its start {text_of(start)}"
    )
    if how_many > 1:
        message += f" ({how_many:,} rows are empty or reversed)"
    if timed.end_role != "end":
        return message
    if start == end:
        last_day = ". If the end is the last day of a stay, give " + setting("end_inclusive", True)
        return message + last_day if type(start) is date else message
    if isinstance(start, timedelta):
        return (
            message
            + ". Write an end on the next day as in 26:30, or give "
            + setting("period", "24h")
        )
    if looks_like_clock(timed.rows.cell(position, timed.columns["end"])):
        return message + ". Write an end on the next day as in 32:00, for 08:00"
    if how_many == len(timed.rows) > 1:
        swapped = {"start": timed.header("end"), "end": timed.header("start")}
        return message + ". To swap them, give " + setting("columns", swapped)
    return message
