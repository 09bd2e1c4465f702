"""The lanes that the user offers: as a value, as text, or as a table of lanes."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

from .._base.checks import about
from .._base.messages import listed, setting
from .._house.closures import check_hours
from .._house.stock import Stock, given_stock
from ..errors import InputError
from ..model import Lane, name_of_lane
from . import limits
from .cells import Cell, folded, is_blank, letters, name_of, quoted
from .columns.finder import ColumnFinder, judge_lanes
from .columns.profile import NUMERIC, Kind, Profile
from .features import closure_in_style, closures_in, feature_values, priority_of
from .formats import SUFFIXES, read_table
from .names import Names, value_of
from .settings import Settings
from .shapes.where.buildings import whole_names
from .table import Rows, Table, has_place
from .times.style import TimeStyle

# A count for every pool, the lanes themselves, or a table of them. None leaves it to the bookings.
GivenLanes: TypeAlias = int | Stock | Table | None

_PATH = re.compile(r"(?:\.{0,2}|~|[A-Za-z]:)[/\\][^,]*$")  # a mistyped one must not become a lane
_OWN_COLUMNS = {
    "hours": "hours",
    "openinghours": "hours",
    "priority": "priority",
    "closed": "closed",
}


def lanes_from_text(given: str | os.PathLike[str], settings: Settings) -> GivenLanes:
    """A count, names between commas, or a file."""
    text, is_path = os.fspath(given), not isinstance(given, str)
    if not is_path and re.fullmatch(r"\s*[+-]?[0-9]+\s*", text):
        return lanes_from_value(int(text[:30]))
    if is_path or text.lower().endswith(SUFFIXES) or _PATH.match(text) or _is_file(text):
        return read_table(text, replace(settings, sheet=None), judge_lanes)
    if "," not in text and re.fullmatch(r"\s*[0-9]+\s*(-|\.\.?)\s*[0-9]+\s*", text):
        raise InputError(
            setting("lanes", text)
            + " is neither a count nor a list. For one lane of that name, add a comma"
        )
    return lanes_from_value([name_of(name) for name in text.split(",") if name.strip()])


def lanes_from_value(lanes: Any) -> GivenLanes:
    if lanes is None:
        return None
    if isinstance(lanes, Mapping):
        return given_stock({p: None if x is None else _checked(x) for p, x in lanes.items()}, ())
    lanes = _checked(lanes)
    return lanes if isinstance(lanes, int) else given_stock(lanes, ())


def offered_names(offered: GivenLanes, settings: Settings) -> Collection[Cell] | None:
    """They help to tell which column of the bookings holds their lanes."""
    if isinstance(offered, Table):
        return _lane_names(offered, _lane_columns(offered, settings.columns))
    if isinstance(offered, Stock):
        return [lane.name for lane in offered.lanes]
    return None if offered is None else range(1, offered + 1)


def resolved(offered: GivenLanes, style: TimeStyle, settings: Settings) -> int | Stock | None:
    """The lanes with their closed times in the bookings' kind of time."""
    if isinstance(offered, Table):
        return _stock_in(offered, style, settings)
    if not isinstance(offered, Stock) or style.clock is None:
        return offered

    def in_style(lane: Lane) -> Lane:
        with about(f"lane {quoted(lane.name)}, closed: "):
            spans = tuple(closure_in_style(*span, style) for span in lane.closed)
        return lane._replace(closed=spans) if spans else lane

    return offered._replace(lanes=tuple(map(in_style, offered.lanes)))


def warnings_about(offered: GivenLanes, settings: Settings) -> list[str]:
    if not isinstance(offered, Table):
        return []
    roles = _lane_columns(offered, settings.columns)
    features = [
        f"{quoted(name)} is taken as a feature, going by its cells"
        for name in offered.header
        if _OWN_COLUMNS.get(letters(name), "lane") not in roles
    ]
    return [f"{offered.name}: " + warning for warning in (*offered.warnings, *features)]


def _stock_in(table: Table, style: TimeStyle, settings: Settings) -> Stock:
    """Columns other than the lane's name, pool, hours, priority and closed times are features."""
    roles = _lane_columns(table, settings.columns)
    rows = Rows(table, [row for row in range(len(table)) if not table.is_empty_row(row)])
    if not len(rows):
        raise table.doubt(" lists no lanes")
    known = Names()

    def column(role: str, read: Any, default: Any) -> list[Any]:
        if role not in roles:
            return [default] * len(rows)
        return rows.convert(roles[role], partial(_with_cure, read))

    pools = column("pool", lambda cell: None if is_blank(cell) else known.find_or_add(cell), None)
    if settings.columns.get("pool") == "":
        pools = [None] * len(rows)
    closed = column("closed", lambda cell: closures_in(cell, style, settings.end_inclusive), ())
    hours, priorities = column("hours", _hours, None), column("priority", priority_of, 0)
    features = {
        name_of(header): feature_values(rows.cells(at))
        for at, header in enumerate(table.header)
        if at not in roles.values() and not is_blank(header)
    }
    lanes: dict[tuple[Any, str], Lane] = {}
    for at, cell in enumerate(map(_lane_names(table, roles).__getitem__, rows.indexes)):
        if is_blank(cell) or (pools[at], name_of(cell)) in lanes:
            fault = "the cell is empty" if is_blank(cell) else f"{quoted(cell)} is listed twice"
            raise rows.error(at, roles["lane"], fault)
        own = {feature: values[at] for feature, values in features.items()}
        lane = Lane(value_of(cell), pools[at], own, closed[at], hours[at], priorities[at])
        lanes[pools[at], name_of(cell)] = lane
    limits.enforce(max(Counter(pools).values()), limits.LANES, "lanes in a pool", table.name)
    return Stock(tuple(lanes.values()), tuple(dict.fromkeys(pools)))


def _with_cure(read: Callable[[Cell], Any], cell: Cell) -> Any:
    try:
        return read(cell)
    except ValueError as error:
        if has_place(error):
            raise
        raise ValueError(str(error) + ". If this column is something else, rename it") from None


def _lane_names(table: Table, roles: dict[str, int]) -> list[Cell]:
    """Rooms of one name in several buildings are told apart as they are among the bookings."""
    rooms = table.columns[roles["lane"]]
    if "building" not in roles:
        return rooms
    return whole_names(list(map(name_of, table.columns[roles["building"]])), rooms)


def _lane_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, int]:
    """Under the usual names, or those that the user gave for the bookings' columns."""
    Rows(table, range(len(table))).refuse_overfull()
    header = {folded(name): at for at, name in reversed(list(enumerate(table.header)))}
    ours = {r: n for r, n in chosen.items() if r in ("lane", "pool") and n and folded(n) in header}
    finder = ColumnFinder(table, ours)
    role = next((role for role in ("lane", "name", "id") if finder.take(role)), None)
    if role is None:
        raise table.doubt(' must list the lanes under a header "lane"')
    roles = {"lane": finder.found[role]}
    names = [folded(cell) for cell in table.columns[roles["lane"]] if not is_blank(cell)]
    if len(set(names)) < len(names) and finder.take("building"):
        roles["building"] = finder.found["building"]
    if finder.take("pool"):
        roles["pool"] = finder.found["pool"]
    elif vague := [header[name] for name in ("type", "category") if name in header]:
        roles["pool"] = vague[0]
    for at, name in enumerate(table.header):
        own = _OWN_COLUMNS.get(letters(name))
        if own and not _is_mere_feature(own, finder.profile(at)):
            roles.setdefault(own, at)
    return roles


def _is_mere_feature(role: str, cells: Profile) -> bool:
    """The hours that a machine has run, or a priority in words. One odd cell may be a slip."""
    unfit = {"hours": NUMERIC, "priority": (Kind.TEXT,)}.get(role, ())
    return len(cells.sample) > 1 and cells.kinds.keys() <= set(unfit)


def _hours(cell: Cell) -> str | None:
    if is_blank(cell):
        return None
    check_hours(name_of(cell))
    return name_of(cell)


def _checked(lanes: Any) -> Any:
    """Beyond what any schedule asks: a table tells lanes apart by their text alone."""
    if isinstance(lanes, str | bytes | bool) or not isinstance(lanes, Iterable | Integral):
        raise TypeError(f"lanes must be a count or a collection of names, not {lanes!r}")
    if isinstance(lanes, Iterable) and not isinstance(lanes, set | frozenset):
        lanes = list(lanes)
    count = int(lanes) if isinstance(lanes, Integral) else len(lanes)
    if count < 1:
        raise InputError(f"there must be at least one lane, not {count}")
    limits.enforce(count, limits.LANES, "lanes in a pool", f"{count:,}")
    if isinstance(lanes, Integral):
        return count
    texts = Counter((getattr(x, "pool", None), name_of(name_of_lane(x))) for x in lanes)
    if twice := [name for (_, name), times in texts.items() if times > 1]:
        raise InputError(f"the lanes name {listed(map(quoted, twice))} more than once")
    if any(not name for _, name in texts):
        raise InputError("a lane needs a name")
    return lanes


def _is_file(text: str) -> bool:
    try:
        return Path(text).exists() and not Path(text).is_dir()
    except OSError:  # a long list of names is too long for a path
        return False
