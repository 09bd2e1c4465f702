"""Which column holds the lanes, which a count of them, and which the building that they are in."""

from __future__ import annotations

from collections.abc import Hashable

from ..._base.messages import setting
from ...errors import InputError
from ..cells import folded, letters, means_nothing, quoted
from ..columns import words
from ..columns.evidence import are_channels
from ..columns.finder import Candidate
from ..columns.profile import Kind
from ..columns.vocabulary import EXACT, LOOSE, USUAL, known, mentions
from ..settings import column_setting, either
from .draft import Draft

_MOST_UNITS = 20  # in a usual row; a column of larger numbers counts or names something else
_SAME_IN_PLURAL = "zimmer rum rom"
_TYPES = """single double twin triple quad quadruple standard deluxe superior economy dorm dormitory
    einzelzimmer doppelzimmer dreibettzimmer doble individual doppia singola matrimoniale duplo"""
# Of two names in different lists, the later is a part of the earlier.
_NESTING = (
    "site campsite",
    "room zimmer raum chambre habitación camera quarto kamer sala",
    "unit bed seat desk table pitch platz tisch mesa",
)
_CONTAINERS = (
    "location venue site facility floor branch centre center house hall wing standort sede"
)


def take_places(draft: Draft) -> None:
    finder = draft.finder
    _take_quantity(draft)
    candidates = finder.candidates("lane") if finder.is_open("lane") else []
    while candidates and "lane" not in draft.found:  # the best names first
        equals = [one for one in candidates if one.rank == candidates[0].rank]
        candidates = candidates[len(equals) :]
        _choose_lane(draft, [one for one in equals if _is_lane(draft, one, len(equals) > 1)])
    if finder.is_open("lane"):
        _seek_unnamed_lane(draft)
    for column in finder.unused() if finder.chosen.get("lane") != "" else ():
        if _is_same_in_plural(draft, column) and _counts_rooms(draft, column, has_rival=True):
            draft.found["quantity"] = column
    _take_building(draft)


def _take_quantity(draft: Draft) -> None:
    finder = draft.finder
    for rank, column in finder.candidates("quantity") if finder.is_open("quantity") else ():
        cells, may_be_lane = finder.profile(column), finder.rank("lane", column) is not None
        small = cells.mostly(lambda cell: _is_count(folded(cell)))
        ones = cells.values["1"] == max(cells.values.values(), default=0)
        if not cells or (may_be_lane and not small) or (rank > USUAL and not ones):
            continue  # rooms 101 and 102, or the units that a course is worth
        if rank > USUAL and finder.profile(draft.found["start"]).holds(Kind.CLOCK):
            continue
        if not small or (may_be_lane and not ones):
            raise _count_or_not(draft, column, may_be_lane)
        draft.found["quantity"] = column
        return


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


def _is_lane(draft: Draft, candidate: Candidate, has_rival: bool) -> bool:
    """Whether the column behaves as its name says. It may get another role here instead."""
    rank, column = candidate
    header, cells = draft.table.header[column], draft.finder.profile(column)
    if (
        rank == EXACT
        or not cells
        or (
            draft.offered
            and not draft.offered.isdisjoint(cells.values)
            and not cells.holds(Kind.WHOLE)
        )
    ):
        return True
    if letters(header) == "platform" and not cells.matches(r"\d|^\s*\w{1,2}\s*$"):
        return False
    if _is_same_in_plural(draft, column) and _counts_rooms(draft, column, has_rival):
        draft.found["quantity"] = column
        return False
    if draft.offered and rank == LOOSE:
        return not draft.offered.isdisjoint(cells.values)
    typed = cells.mostly(lambda cell: mentions(str(cell), _TYPES)) and not cells.matches(r"\d")
    if rank == USUAL and not (typed and draft.finder.is_open("pool")):
        return True
    return _holds_one_at_a_time(draft, candidate, typed)


def _is_same_in_plural(draft: Draft, column: int) -> bool:
    return letters(draft.table.header[column]) in known(_SAME_IN_PLURAL)


def _counts_rooms(draft: Draft, column: int, has_rival: bool) -> bool:
    """A count is in every row, and is 1 in most. If it is a room, those rows do not overlap."""
    cells = draft.finder.profile(column)
    if not draft.finder.is_open("quantity") or not all(map(_is_count, cells.values)):
        return False
    if 2 * cells.values["1"] < len(cells.sample) or draft.rows.blanks(column):
        return False
    clashing = draft.clashing(draft.keys(column))
    if has_rival or (clashing >= 3 and 4 * cells.values["1"] >= 3 * len(cells.sample)):
        return True
    if clashing or (len(cells.values) > 1 and "pool" in draft.found):
        raise _count_or_not(draft, column, may_be_lane=True)
    return False


def _holds_one_at_a_time(draft: Draft, candidate: Candidate, typed: bool) -> bool:
    """A "Property" in which most stays overlap is a hotel, and a "Room" a type of room."""
    finder, (rank, column) = draft.finder, candidate
    around = [one.column for one in finder.candidates("building") if one.column != column]
    keys = draft.keys(*around[:1], column)
    clashing = draft.clashing(keys)
    crowded = clashing >= 4 and 5 * clashing >= 2 * sum(key is not None for key in keys)
    if not crowded and not (typed and clashing):
        return True
    if rank == LOOSE or (finder.rank("building", column) is not None and not typed):
        return False
    name = finder.name(column)
    if typed and crowded and finder.is_open("pool"):
        draft.found["pool"] = column
        draft.table.warnings.append(
            f"{quoted(name)} is taken to hold types, as many stays share each"
        )
        return False
    pool = [column_setting("pool", name)] if finder.is_open("pool") else []
    raise draft.table.doubt(
        f": many stays overlap in one {quoted(name)}, so it may not be the lane. Give "
        + either(column_setting("lane", name), *pool, column_setting("lane", None)),
        column,
    )


def _choose_lane(draft: Draft, equals: list[Candidate]) -> None:
    finder, header = draft.finder, draft.table.header
    if len(equals) > 1 and all(finder.profile(one.column) for one in equals):
        equals = [
            one for one in equals if not mentions(header[one.column], words.VEHICLE)
        ] or equals
    if len(equals) == 2 and all(finder.profile(one.column) for one in equals):
        outer, inner = sorted(equals, key=lambda one: _depth(header[one.column]) or 0)
        if _are_synonyms(draft, outer.column, inner.column):
            equals, draft.is_lane_certain = [inner], False  # to change one would belie the other
        elif _is_within(draft, inner.column, outer.column):
            finder.suggest("building", outer.column, USUAL)
            equals = [inner]
    if equals and finder.take("lane", equals) and equals[0].rank == LOOSE:
        draft.is_lane_certain = False


def _depth(header: str) -> int | None:
    return next((at for at, names in enumerate(_NESTING) if mentions(header, names)), None)


def _is_within(draft: Draft, inner: int, outer: int) -> bool:
    within, around = (_depth(draft.table.header[column]) for column in (inner, outer))
    if within is not None and around is not None:
        return within > around
    return draft.finder.rank("building", outer) is not None


def _are_synonyms(draft: Draft, one: int, other: int) -> bool:
    pairs = set(zip(draft.keys(one), draft.keys(other), strict=True))
    return (
        1
        < len(pairs)
        == len({a for a, _ in pairs})
        == len({b for _, b in pairs})
        < len(draft.stays)
    )


def _seek_unnamed_lane(draft: Draft) -> None:
    """A column that names the offered lanes is the lane. One that only behaves so is a question."""
    finder = draft.finder
    for column in _could_be_places(draft):
        cells, name = finder.profile(column), finder.name(column)
        if draft.offered is not None:
            if cells.mostly(
                lambda cell: folded(cell) in (draft.offered or ())
            ) and not cells.matches(r"^\d\d?$"):
                draft.found["lane"], draft.is_lane_certain = column, False
                return
        elif draft.keeps_apart(column, [()] * len(draft.stays)):
            raise draft.table.doubt(
                f": rows with the same {quoted(name)} do not overlap, so it may be the lane. Give "
                + either(column_setting("lane", name), column_setting("lane", None)),
                column,
            )


def _could_be_places(draft: Draft) -> list[int]:
    """People and sales channels keep their bookings apart too."""
    finder, others = draft.finder, f"{words.PERSON} {words.MONEY}"
    return [
        column
        for column in finder.unused()
        if finder.profile(column).holds(Kind.TEXT, Kind.WHOLE)
        and not are_channels(finder.profile(column))
        and not mentions(draft.table.header[column], others)
    ]


def _take_building(draft: Draft) -> None:
    finder = draft.finder
    if not finder.is_open("building"):
        return
    for _, column in finder.candidates("building"):
        if len(finder.profile(column).values) > 1 and _divides_lanes(draft, column):
            draft.found["building"] = column
            return
    if "lane" in draft.found:
        _seek_unnamed_building(draft)


def _divides_lanes(draft: Draft, column: int) -> bool:
    """Whether one name stands for lanes in several buildings, or rows must stay in their own."""
    buildings = draft.rows.convert(column, lambda c: None if means_nothing(c) else folded(c))
    keeps_rows = draft.offered is None and None not in buildings
    if "lane" not in draft.found:
        return keeps_rows
    if mentions(draft.table.header[draft.found["lane"]], words.VEHICLE):
        return False
    lanes = draft.rows.convert(
        draft.found["lane"], lambda c: None if means_nothing(c) else folded(c)
    )
    pairs = {pair for pair in zip(buildings, lanes, strict=True) if None not in pair}
    if len({lane for _, lane in pairs}) < len(pairs):
        return True
    return keeps_rows and len({building for building, _ in pairs}) < len(pairs)


def _seek_unnamed_building(draft: Draft) -> None:
    """Many clashes that all vanish where another column is heeded are no clashes."""
    finder, header = draft.finder, draft.table.header
    columns = _could_be_places(draft)
    lanes: list[Hashable] = draft.keys(draft.found["lane"]) if columns else []
    if not columns or 10 * draft.clashing(lanes) < len(lanes):
        return
    for column in columns:
        if not draft.keeps_apart(column, lanes):
            continue
        if mentions(header[column], _CONTAINERS):
            draft.found["building"] = column
            return
        name = finder.name(column)
        status = [column_setting("status", name)] if finder.is_open("status") else []
        raise draft.table.doubt(
            f": nearly all rows that clash differ in {quoted(name)}. If it tells apart lanes of "
            "one name or says which rows count, give "
            + either(column_setting("building", name), *status)
            + ". If not, give "
            + setting("columns", {"building": None}),
            column,
        )
