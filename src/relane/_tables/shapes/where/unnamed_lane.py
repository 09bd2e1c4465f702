"""The column of lanes where no header names it, by its cells or by how its bookings behave."""

from __future__ import annotations

import re
from datetime import datetime

from ...._base.times import Time
from ...cells import Cell, folded, quoted, text_of
from ...columns import words
from ...columns.vocabulary import LOOSE, mentions, roles_of
from ...settings import column_setting, either
from ..lane_cells import is_online
from ..worktable import Worktable

_CLASHING_LANE = 1 / 3  # of the clashes that chance would give, which an overbooked lane may have


def suggest_numbered_rooms(work: Worktable) -> None:
    """Cells such as "Room 101" say what they are, and so does "Sala Norte" among video calls."""
    for column in work.could_be_places():
        is_aside = mentions(work.table.header[column], words.NOT_ITS_OWN_LANE)
        cells = work.finder.profile(column)
        calls = cells.share(is_online)
        rooms = cells.share(_has_room_in_it if calls else names_a_room)
        if not is_aside and rooms and rooms + calls > 0.5:
            work.finder.suggest("lane", column, LOOSE)


def names_a_room(cell: Cell) -> bool:
    text = text_of(cell).strip()
    found = re.fullmatch(r"(\D{3,20}?)[ #-]*(?:[A-Z]?\d+[A-Za-z]?|\b[A-Z])", text)
    found = found or re.fullmatch(r"\d+F?([^\x00-\u2e7f]{2,5})", text)  # as in 202教室
    return found is not None and "lane" in roles_of(found[1])


def _has_room_in_it(cell: Cell) -> bool:
    return names_a_room(cell) or mentions(text_of(cell), words.ROOM_ITSELF)


def _has_place_in_name(work: Worktable, column: int) -> bool:
    name, places = work.finder.name(column), f"{words.ROOM} {words.VEHICLE} {words.OTHER_LANE}"
    return mentions(name, places) and not mentions(name, words.NOT_ITS_OWN_LANE)


def _changes_guests(work: Worktable, column: int) -> bool:
    """A person's stays never overlap either, but only in a flat do many start as another ends."""
    if not work.is_overnight or not work.keeps_apart(column, [()] * len(work.stays)):
        return False
    stays = [pair for pair in zip(work.keys(column), work.stays, strict=True) if pair[0]]
    ends = {(key, _day_of(stay.end)) for key, stay in stays}
    return sum((key, _day_of(stay.start)) in ends for key, stay in stays) >= len(stays) / 5


def _day_of(time: Time) -> Time:
    return time.date() if isinstance(time, datetime) else time


def seek_unnamed_lane(work: Worktable) -> None:
    """A column that names the offered lanes is the lane. So is one that behaves like it
    and has a place in its name or changes guests. One that only behaves so is a question.
    """
    offered = work.offered
    for column in sorted(work.could_be_places(), key=lambda c: not _has_place_in_name(work, c)):
        cells, name = work.finder.profile(column), work.finder.name(column)
        if offered is None and work.keeps_apart(column, [()] * len(work.stays), _CLASHING_LANE):
            if _has_place_in_name(work, column) or _changes_guests(work, column):
                work.found["lane"], work.is_lane_certain = column, False
                work.finder.warn_of_guess("lane", column)
                return
            raise work.table.doubt(
                f": rows with the same {quoted(name)} seldom overlap, so it may be the lane. Give "
                + either(column_setting("lane", name), column_setting("lane", None)),
                column,
            )
        are_counts = cells.matches(r"^\d\d?$")  # any small count would fit lanes 1 to 20
        if offered and cells.mostly(lambda cell: folded(cell) in offered) and not are_counts:
            work.found["lane"], work.is_lane_certain = column, False
            return


def ask_without_header(work: Worktable) -> None:
    """With no name to rule it out, any column whose values come again may be the lane."""
    cells = work.finder.profile
    columns = [c for c in work.could_be_places() if 1 < len(cells(c).values) < len(cells(c).sample)]
    if columns := [column for column in columns if not work.is_crowded(work.keys(column))]:
        raise work.finder.undecided("lane", columns, column_setting("lane", None))
