"""Unused columns that may matter, on too little evidence to take them or to ask."""

from __future__ import annotations

from ...._base.messages import listed, setting
from ...cells import is_flag, quoted
from ...columns import words
from ...columns.profile import Kind
from ...columns.vocabulary import mentions, words_in
from ...settings import column_setting, either
from ..worktable import Worktable
from .pools import MOST_TYPES, may_hold_types

_HOUSES = "hotel resort hospital building campus branch"
_IDS = (("id",), ("code",), ("no",))


def hint_at_lanes(work: Worktable) -> None:
    """With neither lanes nor pools, any row may follow any other, which the user should know."""
    finder = work.finder
    columns = work.could_be_places() if work.offered is None else []
    if work.offered is None and finder.is_open("lane"):
        columns += [c for c in finder.unused() if _holds_staff(work, c)]
    if not columns or _most_have_lanes(work):
        return
    hinted = set()
    tests = {"lane": _holds_lanes, "pool": may_hold_types, "building": _holds_houses}
    for role in filter(finder.is_open, tests):
        if names := [finder.name(column) for column in columns if tests[role](work, column)]:
            hinted.update(names)
            work.table.warnings.append(
                f"{listed(map(quoted, names), joint='or')} may be the {role}, but is not used. "
                "To use it, give " + column_setting(role, names[0] if len(names) == 1 else "NAME")
            )
    if all(map(finder.is_open, tests)):
        _note_groups(work, [column for column in columns if finder.name(column) not in hinted])


def _note_groups(work: Worktable, columns: list[int]) -> None:
    """Nothing in the cells can show that "cafe_id" binds its rows and "country" does not."""
    if names := [quoted(work.finder.name(c)) for c in columns if _holds_groups(work, c)]:
        roles = (column_setting(role, "NAME") for role in ("lane", "pool"))
        work.table.notes.append(
            f"All rows share their lanes, whatever their {listed(names, 6, joint='or')}. To heed "
            "a column, give " + either(*roles) + "."
        )


def _holds_groups(work: Worktable, column: int) -> bool:
    """A few labels, or the ids of something that several rows have in common."""
    cells = work.finder.profile(column)
    if words_in(work.table.header[column])[-1:] in _IDS:
        return 1 < len(cells.values) < len(cells.sample)
    are_few = 1 < len(cells.values) <= min(len(cells.sample) / 2, MOST_TYPES)
    is_label = cells.holds(Kind.TEXT) and not (cells.mostly(is_flag) or cells.holds_weekdays)
    return are_few and is_label


def hint_at_crowding(work: Worktable) -> None:
    """A column with a usual name is the lane, however it behaves."""
    if "lane" not in work.found or "lane" in work.finder.chosen or work.offered is not None:
        return
    columns = [work.found[role] for role in ("building", "pool", "lane") if role in work.found]
    name = work.finder.name(work.found["lane"])
    if name != "lane" and work.is_crowded(work.once_each(work.keys(*columns))):
        work.table.warnings.append(
            f"very many rows overlap in one {quoted(name)}. If it is a type or a place with "
            "several lanes, give " + setting("columns", {"pool": name, "lane": None})
        )


def hint_at_sharers(work: Worktable) -> None:
    """An export with a row for each guest has clashes that are one stay, under some number."""
    if "lane" not in work.found or "id" in work.finder.chosen or not work.could_be_places():
        return
    lanes = work.keys(work.found["lane"])
    stays = [(lane, stay[:2]) for lane, stay in zip(lanes, work.stays, strict=True)]
    housed = [stay for stay in stays if stay[0] is not None]
    if len(housed) - len(set(housed)) < max(4, len(housed) / 4):
        return
    for column in work.could_be_places():
        pairs = {pair for pair in zip(work.keys(column), stays, strict=True) if pair[1][0]}
        if len({key for key, _ in pairs}) == len(pairs) < 0.75 * len(housed):
            work.table.warnings.append(
                "many rows have the lane and times of another, and may be guests of one booking. "
                "To count them once, give " + column_setting("id", work.finder.name(column))
            )
            return


def _most_have_lanes(work: Worktable) -> bool:
    if "lane" not in work.found:
        return False
    lanes = work.keys(work.found["lane"])
    return 2 * lanes.count(None) <= len(lanes)


def _holds_lanes(work: Worktable, column: int) -> bool:
    """Labels such as ``B12`` that come again, or that few rows have, may clash and yet be lanes."""
    if _holds_staff(work, column):
        return True
    if mentions(work.table.header[column], f"{words.KIND} source"):
        return False
    cells = work.finder.profile(column)
    is_shared = len(cells.values) <= len(cells.sample) / 2
    is_sparse = 4 * len(cells.sample) <= min(len(work.live), 100)
    are_labels = cells.matches(r"^ *(?:[A-Z]{1,3}-?\d{1,3}|\d{1,3}[A-Z]|[1-9][01]\d) *$")
    return (are_labels and (is_shared or is_sparse)) or _seldom_clashes(work, column)


def _holds_staff(work: Worktable, column: int) -> bool:
    """A doctor sees one patient at a time, but a patient cannot be moved to any doctor."""
    cells = work.finder.profile(column)
    is_named = mentions(work.table.header[column], words.STAFF)
    return is_named and len(cells.values) < len(cells.sample) and not work.is_overnight


def _seldom_clashes(work: Worktable, column: int) -> bool:
    """Counts of guests and the like are many, so numbers need more to show."""
    real, by_chance = work.clashes_and_chance(column, [()] * len(work.stays))
    enough = 3 if work.finder.profile(column).holds(Kind.WHOLE) else 1
    return by_chance >= enough + 3 * real


def _holds_houses(work: Worktable, column: int) -> bool:
    cells = work.finder.profile(column)
    is_named = mentions(work.table.header[column], _HOUSES)
    return is_named and cells.holds(Kind.TEXT) and 1 < len(cells.values) < len(cells.sample)
