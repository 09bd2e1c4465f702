"""Unused columns that may matter, on too little evidence to take them or to ask."""

from __future__ import annotations

from ..._base.messages import listed
from ..cells import quoted
from ..columns import words
from ..columns.names import known
from ..columns.profile import Kind
from ..columns.vocabulary import words_in
from ..settings import column_setting
from .worktable import Worktable

_SORTS = f"{words.KIND} size tipo categoria catégorie kategoria kategori"
_MOST_TYPES = 20


def hint_at_lanes(work: Worktable) -> None:
    """With neither lanes nor pools, any row may follow any other, which the user should know."""
    finder = work.finder
    if not finder.is_open("lane") or work.offered is not None:
        return
    columns = work.could_be_places()
    _hint(work, "lane", "the lanes", [column for column in columns if _never_clashes(work, column)])
    if finder.is_open("pool"):
        _hint(work, "pool", "types of lane", [c for c in columns if _holds_types(work, c)])


def _never_clashes(work: Worktable, column: int) -> bool:
    real, by_chance = work.clashes_and_chance(column, [()] * len(work.stays))
    return real == 0 and by_chance >= 1


def _holds_types(work: Worktable, column: int) -> bool:
    """A few words under "Category" or "Unit size", but not under "Payment type"."""
    cells, parts = work.finder.profile(column), words_in(work.table.header[column])
    others = [part for part in parts if part not in known(_SORTS)]
    places = known(f"{words.ROOM} {words.VEHICLE} {words.OTHER_LANE} de di")
    is_named = len(others) < len(parts) and places.issuperset(others)
    return is_named and cells.holds(Kind.TEXT) and 2 <= len(cells.values) <= _MOST_TYPES


def _hint(work: Worktable, role: str, what: str, columns: list[int]) -> None:
    if names := [work.finder.name(column) for column in columns]:
        either = listed(map(quoted, names), joint="or")
        work.table.warnings.append(
            f"{either} may hold {what}, but is not used. To use it, give "
            + column_setting(role, names[0] if len(names) == 1 else "NAME")
        )
