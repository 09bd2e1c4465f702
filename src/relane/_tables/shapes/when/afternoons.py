"""A timetable that runs from 11:30 to 1:30, and nowhere says AM or PM."""

from __future__ import annotations

import re
from functools import cache

from ...cells import Cell, text_of
from ...columns.finder import ColumnFinder

_CLOCK = re.compile(r" *(0?[1-9]|1[0-2]):([0-5]\d)(?::00)? *")
_NOON, _DAWN = 12 * 60, 7 * 60


def read_afternoons(finder: ColumnFinder) -> None:
    """Only if no hour is past 12, and some row runs over noon to an hour that would be night."""
    found = finder.found
    roles = [f"{edge}_time" if f"{edge}_time" in found else edge for edge in ("start", "end")]
    if not found.keys() >= set(roles) or not finder.profile(found[roles[0]]).mostly(_minutes):
        return
    starts, ends = (list(map(text_of, finder.table.columns[found[role]])) for role in roles)
    if any(re.search(r"\d", text) and not _minutes(text) for text in {*starts, *ends}):
        return
    spans = {(_minutes(start), _minutes(end)) for start, end in {*zip(starts, ends, strict=True)}}
    if not any(start and end and end < _DAWN <= start for start, end in spans):
        return
    if _could_be_either({start for start, _ in spans if start}):
        return
    for role, cells in zip(roles, (starts, ends), strict=True):
        found[role] = finder.make(list(map(cache(_by_day), starts, cells)), [found[role]])
    finder.table.warnings.append("no time says AM or PM, so 1:00 to 6:59 are taken to be PM")


def _could_be_either(starts: set[int]) -> bool:
    """Starts at both 6:00 and 7:00 are early mornings, or else evenings."""
    return all(any(at <= start // 60 < to for start in starts) for at, to in ((5, 7), (7, 8)))


def _minutes(cell: Cell) -> int | None:
    written = _CLOCK.fullmatch(text_of(cell))
    return int(written[1]) * 60 + int(written[2]) if written else None


def _by_day(start: str, text: str) -> Cell:
    """What follows a start in the afternoon is in the afternoon too."""
    first, own = _minutes(start), _minutes(text)
    if own is None or first is None or own >= _NOON or min(first, own) >= _DAWN:
        return text
    return f"{own // 60 + 12}:{own % 60:02}"
