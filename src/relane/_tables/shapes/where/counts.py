"""Which column says how many lanes a row takes."""

from __future__ import annotations

from statistics import median, multimode

from ....errors import InputError
from ...cells import count_in, letters, quoted
from ...columns.names import known
from ...columns.profile import Kind
from ...columns.vocabulary import LOOSE, USUAL, mentions, words_in
from ...settings import column_setting, either
from ..worktable import Worktable

_MOST_UNITS = 20  # in a usual row; a column of larger numbers counts or names something else
_SAME_IN_PLURAL = "zimmer rum rom oda szoba kamar"
_OFTEN_EXTRAS = "bed table vehicle car bike boat van"
_GOODS = "item product equipment article sku model item-name product-name artikel produkt producto"


def take_quantity(work: Worktable) -> None:
    finder = work.finder
    for rank, column in finder.candidates("quantity") if finder.is_open("quantity") else ():
        if _counts_something_else(work, column):
            finder.retire("lane", column)
            cure = column_setting("quantity", name := finder.name(column))
            work.table.notes.append(
                f"If {quoted(name)} counts the lanes of a row, give " + cure + "."
            )
        elif finder.profile(column) and _is_quantity(work, rank, column):
            work.found["quantity"] = column
            break
    if "quantity" in work.found and finder.is_open("pool"):
        # Two kayaks and three paddles are not five of anything.
        for column in finder.unused():
            if letters(work.table.header[column]) in known(_GOODS):
                work.found.setdefault("pool", column)


def _counts_something_else(work: Worktable, column: int) -> bool:
    """Cars and beds are what is booked at a car hire and a hostel, but not beside a "Room"."""
    finder, header = work.finder, work.table.header
    nouns = [word.removesuffix("s") for word in words_in(header[column])]
    nouns = [noun for noun in nouns if noun in known(_OFTEN_EXTRAS)]
    cells = finder.profile(column)
    if not nouns or not cells or not all(map(_is_count, cells.values)):
        return False
    others = {c for rank, c in finder.candidates("lane") if rank != LOOSE and c != column}
    others |= {work.found[role] for role in ("lane", "pool") if role in work.found}
    if "pool" in work.found and finder.profile(work.found["pool"]).matches("(?i)dorm"):
        return nouns[0] != "bed"
    if others:
        return not any(nouns[0] in letters(header[other]) for other in others)
    are_guests = mentions(header[work.found["start"]], "checkin arrival arrive")
    return "0" in cells.values or (are_guests and nouns[0] not in ("bed", "table"))


def _is_quantity(work: Worktable, rank: int, column: int) -> bool:
    finder, sample = work.finder, work.finder.profile(column).sample
    counts = [count for count in map(count_in, sample) if count is not None]
    is_small = bool(counts) and median(counts) <= _MOST_UNITS
    may_be_lane = finder.rank("lane", column) is not None
    if may_be_lane and not (is_small and 2 * len(counts) >= len(sample)):
        return False  # rooms 101 and 102
    in_timetable = work.is_weekly or finder.profile(work.found["start"]).holds(Kind.CLOCK)
    if rank > USUAL and (in_timetable or not is_small):
        return False  # the units that a course is worth, or that a job makes
    name_is_clear = rank <= USUAL and not may_be_lane
    if is_small and (name_is_clear or 1 in multimode(counts) or "pool" in work.found):
        return True
    raise _count_or_not(work, column, may_be_lane)


def take_as_count(work: Worktable, column: int, has_rival: bool) -> bool:
    """Whether "Zimmer" means "rooms" here, and not "room". With a rival for the lane, it does.

    A count is in every row, and is 1 in most. If that were a room, those rows would not overlap.
    """
    if letters(work.table.header[column]) not in known(_SAME_IN_PLURAL):
        return False
    cells = work.finder.profile(column)
    if not work.finder.is_open("quantity") or not all(map(_is_count, cells.values)):
        return False
    ones = cells.values["1"] / len(cells.sample)
    if ones < 0.5 or work.rows.blanks(column):
        return False
    clashing = work.clashing(work.keys(column))
    if has_rival or (clashing >= 3 and ones >= 0.75):
        work.found["quantity"] = column
        return True
    if clashing or (ones < 1 and "pool" in work.found):
        raise _count_or_not(work, column, may_be_lane=True)
    return False


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < 5 and int(text) <= _MOST_UNITS


def _count_or_not(work: Worktable, column: int, may_be_lane: bool) -> InputError:
    name = work.finder.name(column)
    other = column_setting("lane", name) if may_be_lane else column_setting("quantity", None)
    return work.table.doubt(
        f": column {quoted(name)} may or may not say how many lanes a row takes. Give "
        + either(column_setting("quantity", name), other),
        column,
    )
