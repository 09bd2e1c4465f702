"""A start and an end in one cell, as in 9:00-10:30, MWF 1-2:15pm and 3 to 10 July 2027."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from ..._base.times import Time
from .notation import plain
from .weekdays import are_weekdays

_BETWEEN = re.compile(
    r" ?(?:->|--?|~|〜|→|\.\.|/(?=\d{4}-)|(?<=:\d\d)/(?=\d\d?:\d\d$)) ?"
    r"| (?:to|until|till|bis|au|à|a|al|às|tot|t/m|do|до) "
)
_FROM = re.compile(r"^(?:from|von|vom|de|du|del|dal|dalle|das|van|od) (?=\d)")
_PERIOD = re.compile(r"^\d\d?[.)]? (?=\d\d?:\d\d)")  # the number of a lesson, before its hours
_HOUR = re.compile(r"(\d\d?)(?:[.:h]?(\d\d))?(?::00)? ?(?:([ap])\.?(?: ?m\.?)?|h|uhr)?")


class Range(NamedTuple):
    start: str
    end: str
    days: str = ""  # what stood before two times of day


def split_range(cell: str, read: Callable[[str], Time | None]) -> Range | None:
    """``read`` gives the time in a text, or None. What the two halves share is given to both."""
    text = _PERIOD.sub("", _FROM.sub("", plain(cell)))
    text = re.sub(r" [cs]\.t\.$", "", text)  # whether a German lecture starts a quarter late
    if len(text) > 100:
        return None
    for gap in _BETWEEN.finditer(text):
        first, last = text[: gap.start()], text[gap.end() :]
        if found := _of_hours(first, last, read) or _of_dates(first, last, read):
            return found
    return None


def _of_hours(first: str, last: str, read: Callable[[str], Time | None]) -> Range | None:
    first, last = (half.replace("noon", "12pm") for half in (first, last))
    start = re.search(rf"(?:^|(?<=[ t,]))(?:{_HOUR.pattern})$", first)
    if not start or not (end := _HOUR.fullmatch(last)):
        return None
    before = (
        first[: start.start()].strip(" t,:")
        if re.search(r"\dt$", first[: start.start()])
        else first[: start.start()].strip(" ,:")
    )
    dated = isinstance(read(before), date)
    if before and not dated and not are_weekdays([before]):
        return None
    clocks = _clocks(start, end)
    if clocks is None:
        return None
    return Range(f"{before} {clocks[0]}", clocks[1]) if dated else Range(*clocks, days=before)


def _clocks(start: re.Match[str], end: re.Match[str]) -> tuple[str, str] | None:
    """Both on the 24-hour clock. In 11-1pm, the start is the latest that comes before the end."""
    if any(int(m[1]) > (12 if m[3] else 24) or int(m[2] or 0) > 59 for m in (start, end)):
        return None

    def minutes(written: re.Match[str], half: str | None) -> int:
        hour = int(written[1]) % 12 + 12 * (half == "p") if half else int(written[1])
        return hour * 60 + int(written[2] or 0)

    first, last = minutes(start, start[3]), minutes(end, end[3])
    if end[3] and not start[3] and int(start[1]) <= 12:
        first = min((minutes(start, half) for half in "ap"), key=lambda at: (last - at - 1) % 1440)
    elif start[3] and not end[3] and int(end[1]) <= 12:
        last = min((minutes(end, half) for half in "ap"), key=lambda at: (at - first - 1) % 1440)
    return f"{first // 60:02}:{first % 60:02}", f"{last // 60:02}:{last % 60:02}"


def _of_dates(first: str, last: str, read: Callable[[str], Time | None]) -> Range | None:
    if re.fullmatch(r"\d\d?,? \d{4}", last) and (month := re.match(r"[^\W\d]+\.? ", first)):
        last = month[0] + last  # July 3-10, 2027
    end = read(last)
    if isinstance(end, timedelta) and isinstance(read(first), date | timedelta):
        return Range(first, last)
    if not isinstance(end, date):
        return None
    if isinstance(read(first), date):
        return Range(first, last)
    if re.fullmatch(r"\d\d?\.?", first) and not re.match(r"\d{4}|\d\d?/", last):
        whole = first.rstrip(".") + last.lstrip("0123456789")  # 3-10 July 2027
        return Range(whole, last) if isinstance(read(whole), date) else None
    mark = found[0] if (found := re.search(r"(?<=\d)[./](?=\d)", first)) else " "
    for year in (end.year, end.year - 1):  # 28 December to 3 January 2028
        whole = f"{first.rstrip('.,')}{mark}{year}"
        start: Time = read(whole)
        if type(start) is type(end) is date and (start <= end or mark != " "):
            return Range(whole, last)
    return None
