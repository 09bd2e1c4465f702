"""The lanes that the user offers, and the lanes and pools that cells refer to."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from .._base.messages import listed
from ..model import LaneName
from . import limits
from .cells import Cell, folded, is_blank, letters, means_nothing, name_of, quoted
from .columns.finder import ColumnFinder, judge_lanes
from .formats import SUFFIXES, read_table
from .settings import Settings
from .table import Rows, Table

# A count for every pool, the lanes of a single pool, or either by pool. None leaves it open.
Offer: TypeAlias = int | tuple[LaneName, ...] | dict[Hashable, tuple[LaneName, ...]] | None

_PATH = re.compile(r"(?:\.{0,2}|~|[A-Za-z]:)[/\\][^,]*$")  # a mistyped one must not become a lane


class Names:
    """A set of lanes or pools, each found by any of its spellings."""

    def __init__(self, names: Iterable[LaneName] = ()) -> None:
        self.all: list[LaneName] = []
        self._exact: dict[str, LaneName] = {}
        self._loose: dict[str, list[LaneName]] = {}
        for name in names:
            self.add(name)

    def add(self, name: LaneName) -> LaneName:
        self.all.append(name)
        self._exact[name_of(name)] = name
        self._loose.setdefault(folded(name), []).append(name)
        return name

    def find(self, cell: Cell) -> LaneName:
        exact = self._exact.get(name_of(cell))
        if exact is not None:
            return exact
        alike = self._loose.get(folded(cell), [])
        return alike[0] if len(alike) == 1 else None

    def find_or_add(self, cell: Cell) -> LaneName:
        found = self.find(cell)
        return self.add(value_of(cell)) if found is None else found


def value_of(cell: Cell) -> LaneName:
    """A name in the type that it came in, so that numbers are written back as numbers."""
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return name_of(cell) if isinstance(cell, str) else cell


def natural_order(name: LaneName) -> list[Any]:
    """Sorts 2 before 10."""
    parts = re.split(r"([0-9]{1,18})", name_of(name).casefold())
    return [int(part) if at % 2 else part for at, part in enumerate(parts)]


def names_in(cell: Cell, known: Names) -> list[Cell]:
    """The lanes that a cell of the ``allowed`` column lists; none where it allows any."""
    if not isinstance(cell, str):
        return _some(list(cell)) if isinstance(cell, Iterable) else [cell]
    if known.find(cell) is not None:
        return [cell]
    if means_nothing(cell) or letters(cell) in ("any", "all"):
        return []
    text = name_of(cell)
    if re.fullmatch(r"[\[{].*[\]}]", text):  # a list as Python or JSON prints it
        text = re.sub(r"""["']""", "", text[1:-1])
    names: list[str] = []
    for part in re.split(r"[;|\n]" if re.search(r"[;|\n]", text) else ",", text):
        pieces = part.split()
        spaced = known.find(part) is None and (
            all(known.find(piece) is not None for piece in pieces) or "".join(pieces).isdigit()
        )
        names += pieces if spaced else [part]
    return _some([name for name in names if name.strip()])


def _some(names: list[Cell]) -> list[Cell]:
    if not names:
        raise ValueError("the list of allowed lanes is empty. To allow any, leave the cell empty")
    return names


def offer_from_text(text: str | None, settings: Settings) -> Offer:
    """The value of ``--lanes``: a count, names between commas, or a file."""
    if text is None:
        return None
    if re.fullmatch(r"\s*[+-]?[0-9]+\s*", text):
        return offer_from_value(int(text[:30]))
    if text.lower().endswith(SUFFIXES) or _PATH.match(text) or _is_file(text):
        table = read_table(text, replace(settings, sheet=None), judge_lanes)
        return offer_from_table(table, settings.columns)
    if "," not in text and re.fullmatch(r"\s*[0-9]+\s*(-|\.\.?)\s*[0-9]+\s*", text):
        raise ValueError(
            f"--lanes {text} is neither a count nor a list. For one lane of that name, add a comma"
        )
    return offer_from_value([name_of(name) for name in text.split(",") if name.strip()])


def offer_from_value(lanes: Any) -> Offer:
    if lanes is None:
        return None
    if isinstance(lanes, Mapping):
        return {pool: _lanes(its_lanes) for pool, its_lanes in lanes.items()}
    return len(_lanes(lanes)) if not isinstance(lanes, Iterable) else _lanes(lanes)


def offer_from_table(table: Table, chosen: Mapping[str, str]) -> Offer:
    """A list of lanes, perhaps with their pools, under the usual names or the user's."""
    header = {folded(name): name for name in reversed(table.header)}
    ours = {r: n for r, n in chosen.items() if r in ("lane", "pool") and n and folded(n) in header}
    finder = ColumnFinder(table, ours)
    role = next((role for role in ("lane", "name", "id") if finder.take(role)), None)
    if role is None:
        raise ValueError(f'{table.name} must list the lanes under a header "lane"')
    column = finder.found[role]
    pool_column = finder.found["pool"] if finder.take("pool") else None
    for name in ("type", "category"):
        if pool_column is None and name in header:
            pool_column = table.header.index(header[name])
    if chosen.get("pool") == "":
        pool_column = None
    rows = Rows(table, [row for row in range(len(table)) if not table.is_empty_row(row)])
    pools, found = Names(), dict[Hashable, dict[str, LaneName]]()
    for position, cell in enumerate(rows.cells(column)):
        pool = "" if pool_column is None else rows.cell(position, pool_column)
        lanes = found.setdefault(None if is_blank(pool) else pools.find_or_add(pool), {})
        if is_blank(cell) or name_of(cell) in lanes:
            fault = "the cell is empty" if is_blank(cell) else f"{quoted(cell)} is listed twice"
            raise rows.error(position, column, fault)
        lanes[name_of(cell)] = value_of(cell)
        limits.enforce(len(lanes), limits.LANES, "lanes in a pool", table.name)
    if not found:
        raise ValueError(f"{table.name} lists no lanes")
    offer = {pool: tuple(lanes.values()) for pool, lanes in found.items()}
    return offer[None] if list(offer) == [None] else offer


def _lanes(lanes: Any) -> tuple[LaneName, ...]:
    if isinstance(lanes, str | bytes | bool) or not (
        isinstance(lanes, Iterable) or hasattr(lanes, "__index__")
    ):
        raise TypeError(f"lanes must be a count or a collection of names, not {lanes!r}")
    names = list(lanes) if isinstance(lanes, Iterable) else None
    count = int(lanes) if names is None else len(names)
    if count < 1:
        raise ValueError(f"there must be at least one lane, not {count}")
    limits.enforce(count, limits.LANES, "lanes in a pool", f"{count:,}")
    if names is None:
        return tuple(range(1, count + 1))
    if twice := [name for name, times in Counter(map(name_of, names)).items() if times > 1]:
        raise ValueError(f"the lanes name {listed(map(quoted, twice))} more than once")
    if any(name is None or is_blank(name) for name in names):
        raise ValueError("a lane needs a name")
    return tuple(sorted(names, key=natural_order) if isinstance(lanes, set | frozenset) else names)


def _is_file(text: str) -> bool:
    try:
        return Path(text).exists() and not Path(text).is_dir()
    except OSError:  # a long list of names is too long for a path
        return False
