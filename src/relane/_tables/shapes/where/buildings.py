"""Room 101 of North Hall is the lane "North Hall 101", and its bookings stay in that hall."""

from __future__ import annotations

from ...cells import Cell, folded, means_nothing, name_of, quoted
from ...columns import words
from ...columns.vocabulary import mentions
from ...settings import column_setting, either
from ..worktable import Worktable

_CONTAINERS = f"""{words.BUILDING} location venue site facility floor branch centre center house
    hall wing terminal area standort sede"""


def take_building(work: Worktable) -> None:
    finder = work.finder
    if not finder.is_open("building"):
        return
    for _, column in finder.candidates("building"):
        if len(finder.profile(column).values) > 1 and _divides_lanes(work, column):
            work.found["building"] = column
            return
    if "lane" in work.found:
        _seek_unnamed_building(work)


def _divides_lanes(work: Worktable, column: int) -> bool:
    """Whether one name stands for lanes in several buildings, or rows must stay in their own."""
    buildings = work.rows.convert(column, _key)
    keeps_rows = work.offered is None and "" not in buildings
    if "lane" not in work.found:
        return keeps_rows
    if mentions(work.table.header[work.found["lane"]], words.VEHICLE):
        return False
    rooms = work.rows.convert(work.found["lane"], _key)
    pairs = {pair for pair in zip(buildings, rooms, strict=True) if all(pair)}
    if len({room for _, room in pairs}) < len(pairs):
        return True
    if work.offered:
        return any(f"{building} {room}" in work.offered for building, room in pairs)
    return keeps_rows and len({building for building, _ in pairs}) < len(pairs)


def _key(cell: Cell) -> str:
    return "" if means_nothing(cell) else folded(cell)


def _seek_unnamed_building(work: Worktable) -> None:
    """Many clashes that all vanish where another column is heeded are no clashes."""
    columns = work.could_be_places()
    lanes = work.keys(work.found["lane"]) if columns else []
    if not columns or 10 * work.clashing(lanes) < len(lanes):
        return
    for column in columns:
        name, parts_them = work.finder.name(column), work.keeps_apart(column, lanes)
        if mentions(name, _CONTAINERS) and (parts_them or _ends_most_clashes(work, column)):
            work.found["building"] = column
            return
        if not parts_them:
            continue
        roles = ["building", "status", *["date"] * work.is_one_day, *["term"] * work.is_weekly]
        choices = (column_setting(role, name) for role in filter(work.finder.is_open, roles))
        raise work.table.doubt(
            f": nearly all rows that clash differ in {quoted(name)}. Say what it is with "
            + either(*choices)
            + ". If they do clash, give "
            + column_setting("building", None),
            column,
        )


def _ends_most_clashes(work: Worktable, column: int) -> bool:
    """Among few rows, that is no proof, but with a fitting name it will do."""
    lane, cells = work.found["lane"], work.finder.profile(column)
    before, after = (work.clashing(work.keys(*its)) for its in ((lane,), (column, lane)))
    return before >= max(2, 5 * after) and len(cells.values) <= len(cells.sample) / 2


def put_lanes_in_buildings(work: Worktable) -> bool:
    """Make each building a pool. Tell whether the lanes got their buildings into their names."""
    found, finder = work.found, work.finder
    cells = {role: work.table.columns[column] for role, column in found.items()}
    buildings = ["" if means_nothing(cell) else name_of(cell) for cell in cells["building"]]
    if work.offered is None and finder.chosen.get("pool") != "":
        types = map(name_of, cells.get("pool", [""] * len(buildings)))
        pools = [" / ".join(filter(None, pair)) for pair in zip(buildings, types, strict=True)]
        found["pool"] = finder.make(pools, [found[r] for r in ("building", "pool") if r in found])
    if "lane" not in found:
        return False
    offered = work.offered or frozenset()
    names = whole_names(buildings, cells["lane"])
    pairs = {
        (_key(room), folded(name))
        for room, name in set(zip(map(name_of, cells["lane"]), map(name_of, names), strict=True))
    }
    pairs = {(room, name) for room, name in pairs if room != name and room}
    if len({room for room, _ in pairs}) == len(pairs) and offered.isdisjoint(
        name for _, name in pairs
    ):
        return False
    found["lane"] = finder.make(names, [found["lane"]])
    return True


def whole_names(buildings: list[str], rooms: list[Cell]) -> list[Cell]:
    """A room that starts with the name of a building is whole already."""
    prefixes = tuple(f"{building.casefold()} " for building in set(buildings) if building)

    def whole(building: str, room: Cell) -> Cell:
        if not building or means_nothing(room) or name_of(room).casefold().startswith(prefixes):
            return room
        return f"{building} {name_of(room)}"

    return list(map(whole, buildings, rooms))
