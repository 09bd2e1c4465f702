"""Which column holds the lanes. It is the one that is overwritten, so it needs the most proof."""

from __future__ import annotations

from collections.abc import Hashable

from ...cells import letters, quoted
from ...columns import words
from ...columns.finder import Candidate
from ...columns.profile import Kind, Profile
from ...columns.vocabulary import EXACT, LOOSE, USUAL, mentions, words_in
from ...settings import column_setting, either
from ..when.days import refuse_grid
from ..worktable import Worktable
from .counts import take_as_count
from .pools import names_a_type
from .unnamed_lane import (
    ask_without_header,
    names_a_room,
    seek_unnamed_lane,
    suggest_numbered_rooms,
)

# A unit may be what a course is worth, a ward or a department, and a site a branch.
_OFTEN_ELSE = "unit site space platform stand camera plaats platz номер"
_MANY_ROWS = 20
# Of two names in different lists, the later is a part of the earlier.
_NESTING = ("site campsite", words.ROOM_ITSELF, "unit bed seat desk table pitch platz tisch mesa")


def take_lane(work: Worktable) -> None:
    finder = work.finder
    if finder.is_open("lane") and not finder.candidates("lane"):
        suggest_numbered_rooms(work)
    candidates = finder.candidates("lane") if finder.is_open("lane") else []
    while candidates and "lane" not in work.found:  # the best names first
        equals = [one for one in candidates if one.rank == candidates[0].rank]
        candidates = candidates[len(equals) :]
        _choose(work, [one for one in equals if _is_lane(work, one, len(equals) > 1)])
    if finder.is_open("lane"):
        seek_unnamed_lane(work)
    if finder.is_open("lane") and not work.table.has_header and work.offered is None:
        ask_without_header(work)
    if finder.is_open("lane") and "start_time" not in work.found:
        refuse_grid(finder, "lane", lambda header: mentions(header, f"{words.ROOM} hall stage"))
    for column in finder.unused() if "lane" in work.found else ():
        take_as_count(work, column, has_rival=True)


def _is_lane(work: Worktable, candidate: Candidate, has_rival: bool) -> bool:
    """Whether the column behaves as its name says. It may get another role here instead."""
    rank, column = candidate
    cells, header = work.finder.profile(column), work.table.header[column]
    is_offered = not (work.offered or frozenset()).isdisjoint(cells.values)
    if rank == EXACT or not cells or (is_offered and not cells.holds(Kind.WHOLE)):
        return True
    if letters(header) == "platform" and not cells.matches(r"\d|^ *\w\w? *$"):
        return False  # not that of a station
    if take_as_count(work, column, has_rival):
        return False
    is_weak = rank == LOOSE or mentions(header, words.BELONGINGS)
    if (is_weak and work.offered) or _names_its_row(work, candidate, has_rival):
        return is_offered
    may_be_types = _holds_types(cells) and work.finder.is_open("pool")
    if rank == USUAL and not may_be_types and not mentions(header, _OFTEN_ELSE):
        return True
    return _holds_one_at_a_time(work, candidate)


def _holds_types(cells: Profile) -> bool:
    """With a number, as in "Deluxe 2" and "Twin 204", each is one room."""
    return cells.mostly(names_a_type) and not cells.matches(r"\d\d|\d *$")


def _names_its_row(work: Worktable, candidate: Candidate, has_rival: bool) -> bool:
    """A "Rental ID" that never comes again is no lane, and nor are the cars in a car park."""
    finder, (rank, column) = work.finder, candidate
    cells, header = finder.profile(column), work.table.header[column]
    filled = len(cells.sample)
    if len(cells.values) < filled:
        return False
    if mentions(header, words.VEHICLE) and filled >= 8:
        others = (finder.profile(c) for _, c in finder.candidates("lane") if c != column)
        if any(1 < len(other.values) < len(other.sample) for other in others):
            return True
    if mentions(header, words.BELONGINGS) and mentions(
        work.table.header[work.found["start"]], "checkin arrival"
    ):
        return True
    if rank == LOOSE and 4 * filled > min(len(work.live), 4 * _MANY_ROWS):  # not just begun
        are_rooms = mentions(header, words.ROOM_ITSELF) or cells.mostly(names_a_room)
        if filled >= _MANY_ROWS or not are_rooms:
            return True
    is_telling = filled >= _MANY_ROWS or (has_rival and cells.matches(r"\S{20}"))
    return rank > USUAL and mentions(header, f"{words.NUMBER} {words.BELONGINGS}") and is_telling


def _holds_one_at_a_time(work: Worktable, candidate: Candidate) -> bool:
    """A "Property" in which most stays overlap is a hotel, and a "Room" a type of room."""
    finder, column = work.finder, candidate.column
    others = (*finder.candidates("building"), *finder.candidates("lane"))
    around = [c for _, c in others if c != column and _inner_of(work, column, c)]
    keys = work.once_each(work.keys(*around[:1], column))
    clashing = work.clashing(keys)
    if clashing and finder.rank("building", column) is not None and _has_rooms(work, column):
        name = quoted(finder.name(column))
        work.table.notes.append(f"One {name} has several lanes, so it is no lane itself.")
        return False
    if work.is_crowded(keys) or (
        _holds_types(finder.profile(column)) and 10 * clashing > len(keys)
    ):
        _settle_shared(work, candidate, keys)
        return False
    return True


def _settle_shared(work: Worktable, candidate: Candidate, keys: list[Hashable]) -> None:
    """A column whose values many stays share is passed over, is the pool, or is a question."""
    finder, (rank, column) = work.finder, candidate
    name, cells = finder.name(column), finder.profile(column)
    has_rivals = any(one.rank >= rank for one in finder.candidates("lane") if one != candidate)
    # The only column named like a room is too likely the lane to be dropped unasked.
    is_only_room = mentions(name, words.ROOM_ITSELF) and not has_rivals
    is_never_free = work.clashing(keys) >= max(_MANY_ROWS, 0.9 * len(keys)) and not is_only_room
    is_else = has_rivals or finder.rank("building", column) is not None
    if (
        (rank == LOOSE and not is_only_room)
        or (is_else and not _holds_types(cells))
        or (is_never_free and len(cells.values) == 1)
    ):
        work.table.notes.append(f"Many stays overlap in one {quoted(name)}, so it is no lane.")
    elif finder.is_open("pool") and (
        is_never_free or (_holds_types(cells) and work.is_crowded(keys))
    ):
        work.found["pool"] = column
        work.table.warnings.append(f"{quoted(name)} is taken for types, as many stays share each")
    else:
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
    if equals and finder.take("lane", equals):
        is_belonging = mentions(header[work.found["lane"]], words.BELONGINGS)
        work.is_lane_certain &= equals[0].rank != LOOSE and not is_belonging


def _clashing_least(work: Worktable, equals: list[Candidate]) -> list[Candidate]:
    """The one with far fewer clashes than all others, if there is one."""
    counts = sorted((work.clashing(work.keys(one.column)), one) for one in equals)
    return [counts[0][1]] if counts[1:] and counts[1][0] >= 2 * counts[0][0] + 4 else []


def _says_the_same(work: Worktable, finest: int, other: int) -> bool:
    """Whether ``other`` follows from ``finest``, as the name of a room does from its id."""
    pairs = set(zip(work.keys(finest), work.keys(other), strict=True))
    fine, coarse = (len({pair[side] for pair in pairs}) for side in (0, 1))
    nouns = [words_in(work.table.header[column])[:1] for column in (finest, other)]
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
