"""When in its day a row is, where only the column of days has a known name."""

from __future__ import annotations

from ...cells import letters, name_of, quoted
from ...columns import words
from ...columns.finder import ColumnFinder
from ...columns.names import known
from ...columns.profile import Kind
from ...columns.vocabulary import LENGTHS, mentions
from ...settings import Settings

_SLOTS = "period timeslot lesson stunde periodo lesuur"


def take_time_of_day(finder: ColumnFinder, settings: Settings) -> bool:
    """Make the one column of hours, or of numbered periods, the start. Tell if there is one."""
    found, header = finder.found, finder.table.header
    if found.keys() & {"end", "nights", "days"} or finder.profile(found["date"]).has_hours:
        return False
    others = [column for column in finder.unused() if not mentions(header[column], words.ASIDE)]
    clocks = [column for column in others if finder.profile(column).holds(Kind.CLOCK)]
    if len(clocks) == 1:
        found["start"] = clocks[0]
        finder.warn_of_guess("start", clocks[0])
        return True
    slots = [column for column in others if _holds_slots(finder, column)]
    if len(slots) != 1 or settings.duration is not None or found.keys() & LENGTHS:
        return False
    numbers = list(map(name_of, finder.table.columns[slots[0]]))
    for role, later in (("start", 0), ("end", 1)):
        hours = [f"{int(n) + later}:00" if _is_slot(n) else n for n in numbers]
        found[role] = finder.make(list(hours), slots)
    finder.table.notes.append(f"Each {quoted(header[slots[0]])} is shown as that hour of its day.")
    return True


def _holds_slots(finder: ColumnFinder, column: int) -> bool:
    is_named = letters(finder.table.header[column]).removesuffix("no") in known(_SLOTS)
    return is_named and finder.profile(column).mostly(lambda cell: _is_slot(name_of(cell)))


def _is_slot(text: str) -> bool:
    return text.isdecimal() and len(text) <= 2 and int(text) < 24
