"""Which column says how many lanes a row takes."""

from __future__ import annotations

from statistics import median, multimode

from ...errors import InputError
from ..cells import count_in, letters, quoted
from ..columns.names import known
from ..columns.profile import Kind
from ..columns.vocabulary import USUAL
from ..settings import column_setting, either
from .draft import Draft

_MOST_UNITS = 20  # in a usual row; a column of larger numbers counts or names something else
_SAME_IN_PLURAL = "zimmer rum rom"
_GOODS = "item product equipment article sku model item-name product-name artikel produkt producto"


def take_quantity(draft: Draft) -> None:
    finder = draft.finder
    for rank, column in finder.candidates("quantity") if finder.is_open("quantity") else ():
        cells, may_be_lane = finder.profile(column), finder.rank("lane", column) is not None
        counts = [count for count in map(count_in, cells.sample) if count is not None]
        small = bool(counts) and median(counts) <= _MOST_UNITS
        small &= not may_be_lane or 2 * len(counts) >= len(cells.sample)
        ones = 1 in multimode(counts)
        in_timetable = finder.profile(draft.found["start"]).holds(Kind.CLOCK) or draft.is_weekly
        if (
            not cells
            or (may_be_lane and not small)
            or (rank > USUAL and (in_timetable or not ones))
        ):
            continue  # rooms 101 and 102, or the units that a course is worth
        if not small or (may_be_lane and not ones):
            raise _count_or_not(draft, column, may_be_lane)
        draft.found["quantity"] = column
        break
    if "quantity" in draft.found and finder.is_open("pool"):
        # Two kayaks and three paddles are not five of anything.
        for column in finder.unused():
            if letters(draft.table.header[column]) in known(_GOODS):
                draft.found.setdefault("pool", column)


def take_as_count(draft: Draft, column: int, has_rival: bool) -> bool:
    """Whether "Zimmer" means "rooms" here, and not "room". With a rival for the lane, it does.

    A count is in every row, and is 1 in most. If that were a room, those rows would not overlap.
    """
    if letters(draft.table.header[column]) not in known(_SAME_IN_PLURAL):
        return False
    cells = draft.finder.profile(column)
    if not draft.finder.is_open("quantity") or not all(map(_is_count, cells.values)):
        return False
    ones = cells.values["1"] / len(cells.sample)
    if ones < 0.5 or draft.rows.blanks(column):
        return False
    clashing = draft.clashing(draft.keys(column))
    if has_rival or (clashing >= 3 and ones >= 0.75):
        draft.found["quantity"] = column
        return True
    if clashing or (ones < 1 and "pool" in draft.found):
        raise _count_or_not(draft, column, may_be_lane=True)
    return False


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < 5 and int(text) <= _MOST_UNITS


def _count_or_not(draft: Draft, column: int, may_be_lane: bool) -> InputError:
    name = draft.finder.name(column)
    other = column_setting("lane", name) if may_be_lane else column_setting("quantity", None)
    return draft.table.doubt(
        f": column {quoted(name)} may or may not say how many lanes a row takes. Give "
        + either(column_setting("quantity", name), other),
        column,
    )
