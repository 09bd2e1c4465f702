"""Which column holds the types of lane, where its name is only "Category" or the like."""

from __future__ import annotations

from ...cells import Cell, quoted, text_of
from ...columns import words
from ...columns.names import known
from ...columns.profile import Kind
from ...columns.vocabulary import mentions, words_in
from ..worktable import Worktable

MOST_TYPES = 50
_NOT_BOOKED = f"{words.MONEY} bed requested preferred assigned previous"


def names_a_type(cell: Cell) -> bool:
    return mentions(text_of(cell), words.TYPES)


def may_hold_types(work: Worktable, column: int) -> bool:
    """A few words under "Category" or "Unit size", but not under "Payment type"."""
    cells, parts = work.finder.profile(column), words_in(work.table.header[column])
    others = [part for part in parts if part not in known(words.SORT)]
    places = known(f"{words.ROOM} {words.VEHICLE} {words.OTHER_LANE} de di")
    is_named = len(others) < len(parts) and places.issuperset(others)
    return is_named and cells.holds(Kind.TEXT) and 2 <= len(cells.values) <= MOST_TYPES


def take_types(work: Worktable) -> None:
    """Its cells must be types of room, or each lane must have just one of them."""
    finder = work.finder
    for column in finder.unused() if finder.is_open("pool") and work.offered is None else ():
        header, cells = work.table.header[column], finder.profile(column)
        is_sort = mentions(header, words.SORT) and not mentions(header, _NOT_BOOKED)
        if (is_sort and cells.mostly(_names_a_type_of_room)) or (
            may_hold_types(work, column) and _follows_from_lane(work, column)
        ):
            work.found["pool"] = column
            work.table.notes.append(f"{quoted(header)} is taken for types, going by its cells.")
            return


def _names_a_type_of_room(cell: Cell) -> bool:
    """A tariff may be "Standard" too."""
    return names_a_type(cell) and mentions(text_of(cell), f"{words.ROOM} {words.OTHER_LANE}")


def _follows_from_lane(work: Worktable, column: int) -> bool:
    """Only among stays: at a conference, the "Type" of a talk follows from its hall too."""
    if "lane" not in work.found or not work.is_overnight:
        return False
    both = zip(work.keys(work.found["lane"]), work.keys(column), strict=True)
    pairs = [pair for pair in both if None not in pair]
    lanes, types = (len({pair[side] for pair in pairs}) for side in (0, 1))
    return 1 < types < lanes and len(pairs) >= lanes + 10 and len(set(pairs)) <= 1.1 * lanes
