"""Which column holds the lanes. It is the one that is overwritten, so it needs the most proof."""

from __future__ import annotations

import re
from datetime import datetime

from ..._base.times import Time
from ..cells import Cell, folded, letters, quoted, text_of
from ..columns import words
from ..columns.finder import Candidate
from ..columns.profile import Kind
from ..columns.vocabulary import EXACT, LOOSE, USUAL, mentions, roles_of, words_in
from ..settings import column_setting, either
from .counts import take_as_count
from .days import refuse_grid
from .lane_cells import is_online
from .pools import names_a_type
from .worktable import Worktable

# A unit may be what a course is worth, a ward or a department, and a site a branch.
_OFTEN_ELSE = "unit site space platform stand camera plaats platz номер"
_MANY_ROWS = 20
_CLASHING_LANE = 1 / 3  # of the clashes that chance would give, which an overbooked lane may have
_ROOM = "room zimmer raum chambre habitación camera quarto kamer sala"
# Of two names in different lists, the later is a part of the earlier.
_NESTING = ("site campsite", _ROOM, "unit bed seat desk table pitch platz tisch mesa")


def take_lane(work: Worktable) -> None:
    finder = work.finder
    if finder.is_open("lane") and not finder.candidates("lane"):
        _suggest_numbered_rooms(work)
    candidates = finder.candidates("lane") if finder.is_open("lane") else []
    while candidates and "lane" not in work.found:  # the best names first
        equals = [one for one in candidates if one.rank == candidates[0].rank]
        candidates = candidates[len(equals) :]
        _choose(work, [one for one in equals if _is_lane(work, one, len(equals) > 1)])
    if finder.is_open("lane"):
        _seek_unnamed_lane(work)
    if finder.is_open("lane") and not work.table.has_header:
        _ask_without_header(work)
    if finder.is_open("lane") and "start_time" not in work.found:
        refuse_grid(finder, "lane", lambda header: mentions(header, f"{words.ROOM} hall stage"))
    for column in finder.unused() if "lane" in work.found else ():
        take_as_count(work, column, has_rival=True)


def _suggest_numbered_rooms(work: Worktable) -> None:
    """Cells such as "Room 101", "Hall B" and "Sala Norte" say what they are, under any header."""
    for column in work.could_be_places():
        is_aside = mentions(work.table.header[column], words.NOT_ITS_OWN_LANE)
        cells = work.finder.profile(column)
        rooms, calls = cells.share(_names_a_room), cells.share(is_online)
        if not is_aside and rooms and rooms + calls > 0.5:
            work.finder.suggest("lane", column, LOOSE)


def _names_a_room(cell: Cell) -> bool:
    text = text_of(cell).strip()
    found = re.fullmatch(r"(\D{3,20}?)[ #-]*(?:[A-Z]?\d+[A-Za-z]?|\b[A-Z])", text)
    found = found or re.fullmatch(r"\d+F?([^\x00-\u2e7f]{2,5})", text)  # as in 202教室
    if found is None:
        return len(words_in(text)) == 2 and mentions(text, _ROOM) and not names_a_type(text)
    return "lane" in roles_of(found[1])


def _is_lane(work: Worktable, candidate: Candidate, has_rival: bool) -> bool:
    """Whether the column behaves as its name says. It may get another role here instead."""
    rank, column = candidate
    cells = work.finder.profile(column)
    is_offered = not (work.offered or frozenset()).isdisjoint(cells.values)
    if rank == EXACT or not cells or (is_offered and not cells.holds(Kind.WHOLE)):
        return True
    if letters(work.table.header[column]) == "platform" and not cells.matches(r"\d|^ *\w\w? *$"):
        return False  # not that of a station
    if take_as_count(work, column, has_rival):
        return False
    all_differ = len(cells.values) == len(cells.sample)
    is_nearly_empty = all_differ and 4 * len(cells.sample) <= min(len(work.live), _MANY_ROWS * 4)
    are_few_rooms = len(cells.sample) < _MANY_ROWS and (
        mentions(work.table.header[column], _ROOM) or cells.mostly(_names_a_room)
    )
    if rank == LOOSE and (work.offered or (all_differ and not (is_nearly_empty or are_few_rooms))):
        return is_offered
    if all_differ and len(cells.sample) >= 8 and _is_a_guests_car(work, column):
        return False
    is_numbered = mentions(work.table.header[column], words.NUMBER)
    is_telling = len(cells.sample) >= _MANY_ROWS or (has_rival and cells.matches(r"\S{20}"))
    if rank > USUAL and is_numbered and all_differ and is_telling:
        return is_offered  # a "Rental ID" that never comes again is that of the row
    typed = cells.mostly(names_a_type) and not cells.matches(r"\d\d|\d *$")
    if rank == USUAL and not (typed and work.finder.is_open("pool")):
        return not mentions(work.table.header[column], _OFTEN_ELSE) or _holds_one_at_a_time(
            work, candidate, typed
        )
    return _holds_one_at_a_time(work, candidate, typed)


def _is_a_guests_car(work: Worktable, column: int) -> bool:
    """In a car park, the cars never come again, and the spaces do."""
    others = (work.finder.profile(c) for _, c in work.finder.candidates("lane") if c != column)
    return mentions(work.table.header[column], words.VEHICLE) and any(
        1 < len(cells.values) < len(cells.sample) for cells in others
    )


def _holds_one_at_a_time(work: Worktable, candidate: Candidate, typed: bool) -> bool:
    """A "Property" in which most stays overlap is a hotel, and a "Room" a type of room."""
    finder, (rank, column) = work.finder, candidate
    others = (*finder.candidates("building"), *finder.candidates("lane"))
    around = [c for _, c in others if c != column and _inner_of(work, column, c)]
    keys = work.once_each(work.keys(*around[:1], column))
    clashing, crowded = work.clashing(keys), work.is_crowded(keys)
    name = finder.name(column)
    if clashing and finder.rank("building", column) is not None and _has_rooms(work, column):
        work.table.notes.append(f"One {quoted(name)} has several lanes, so it is no lane itself.")
        return False
    if not crowded and not (typed and 10 * clashing > len(keys)):
        return True
    has_rivals = any(
        other.rank >= rank for other in finder.candidates("lane") if other != candidate
    )
    is_only_room = mentions(name, _ROOM) and not has_rivals  # too likely a lane to drop unasked
    is_else = has_rivals or finder.rank("building", column) is not None
    if (rank == LOOSE and not is_only_room) or (is_else and not typed):
        work.table.notes.append(f"Many stays overlap in one {quoted(name)}, so it is no lane.")
        return False
    is_never_free = clashing >= max(_MANY_ROWS, 0.9 * len(keys)) and not is_only_room
    if is_never_free and len(finder.profile(column).values) == 1:
        work.table.notes.append(f"All rows have the same {quoted(name)}, so it is no lane.")
        return False
    if (is_never_free or (typed and crowded)) and finder.is_open("pool"):
        work.found["pool"] = column
        work.table.warnings.append(f"{quoted(name)} is taken for types, as many stays share each")
        return False
    pool = [column_setting("pool", name)] if finder.is_open("pool") else []
    raise work.table.doubt(
        f": stays overlap in one {quoted(name)}, so it may not be the lane. Give "
        + either(column_setting("lane", name), *pool, column_setting("lane", None)),
        column,
    )


def _has_rooms(work: Worktable, column: int) -> bool:
    """Whether the rows count the rooms that they take of it, or name several types in one."""
    if "pool" in work.found:
        types = {key for key in work.keys(column, work.found["pool"]) if key}
        if len(types) > len({key for key in work.keys(column) if key}):
            return True
    return "quantity" in work.found


def _choose(work: Worktable, equals: list[Candidate]) -> None:
    """Take one of the columns whose names fit alike, or ask."""
    finder, header = work.finder, work.table.header
    if len(equals) > 1 and all(finder.profile(one.column) for one in equals):
        places = [one for one in equals if not mentions(header[one.column], words.VEHICLE)]
        equals = places or equals  # the car that stands on a site is not the lane
        finest = max(equals, key=lambda one: len(finder.profile(one.column).values))
        if len(equals) > 1 and all(_says_the_same(work, finest.column, c) for _, c in equals):
            equals, work.is_lane_certain = [finest], False  # to change one would belie the others
        elif finest.rank == LOOSE and (least := _clashing_least(work, equals)):
            equals = least
        elif len(equals) == 2:
            equals = _inner(work, *equals) or _inner(work, *equals[::-1]) or equals
    if equals and finder.take("lane", equals) and equals[0].rank == LOOSE:
        work.is_lane_certain = False


def _clashing_least(work: Worktable, equals: list[Candidate]) -> list[Candidate]:
    """The one with far fewer clashes than all others, if there is one."""
    counts = sorted((work.clashing(work.keys(one.column)), one) for one in equals)
    return [counts[0][1]] if counts[1:] and counts[1][0] >= 2 * counts[0][0] + 4 else []


def _says_the_same(work: Worktable, finest: int, other: int) -> bool:
    """Whether ``other`` follows from ``finest``, as the name of a room does from its id."""
    pairs = set(zip(work.keys(finest), work.keys(other), strict=True))
    fine, coarse = (len({pair[side] for pair in pairs}) for side in (0, 1))
    nouns = [words_in(work.table.header[column])[0] for column in (finest, other)]
    one_to_one = 1 < coarse == fine < len(work.stays)
    return fine == len(pairs) > 0 and (nouns[0] == nouns[1] or one_to_one)


def _inner(work: Worktable, inner: Candidate, outer: Candidate) -> list[Candidate]:
    """The first alone, if it is a part of the second, which then stands for its building."""
    if not _inner_of(work, inner.column, outer.column):
        return []
    work.finder.suggest("building", outer.column, USUAL)
    return [inner]


def _inner_of(work: Worktable, inner: int, outer: int) -> bool:
    headers = (work.table.header[column] for column in (inner, outer))
    within, around = ([at for at, its in enumerate(_NESTING) if mentions(h, its)] for h in headers)
    is_building = work.finder.rank("building", outer) is not None
    return within > around if within and around else is_building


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


def _seek_unnamed_lane(work: Worktable) -> None:
    """A column that names the offered lanes is the lane. So is one that behaves like it
    and has a place in its name or changes guests. One that only behaves so is a question.
    """
    offered = work.offered
    for column in sorted(work.could_be_places(), key=lambda c: not _has_place_in_name(work, c)):
        cells, name = work.finder.profile(column), work.finder.name(column)
        if offered is None and work.keeps_apart(column, [()] * len(work.stays), _CLASHING_LANE):
            if _has_place_in_name(work, column) or _changes_guests(work, column):
                work.found["lane"], work.is_lane_certain = column, False
                work.table.warnings.append(
                    f"{quoted(name)} is taken as the lane, going by its cells"
                )
                return
            raise work.table.doubt(
                f": rows with the same {quoted(name)} seldom overlap, so it may be the lane. Give "
                + either(column_setting("lane", name), column_setting("lane", None)),
                column,
            )
        names_them = offered and 2 * sum(folded(c) in offered for c in cells.sample) > len(
            cells.sample
        )
        if names_them and not cells.matches(r"^\d\d?$"):  # any small count would fit lanes 1 to 20
            work.found["lane"], work.is_lane_certain = column, False
            return


def _ask_without_header(work: Worktable) -> None:
    """With no name to rule it out, any column whose values come again may be the lane."""
    cells = work.finder.profile
    columns = [c for c in work.could_be_places() if 1 < len(cells(c).values) < len(cells(c).sample)]
    if columns := [column for column in columns if not work.is_crowded(work.keys(column))]:
        raise work.finder.undecided("lane", columns, column_setting("lane", None))
