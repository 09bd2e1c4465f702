"""The lanes and pools that cells refer to, however they are spelt."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..model import LaneName
from .cells import Cell, folded, letters, means_nothing, name_of


class Names:
    """A set of lanes or pools, each found by any of its spellings."""

    def __init__(self, names: Iterable[LaneName] = ()) -> None:
        self.all: list[LaneName] = []
        self._exact: dict[str, LaneName] = {}
        self._loose: dict[str, list[LaneName]] = {}
        for name in names:
            if name_of(name) not in self._exact:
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
