"""Partitioning a growing semi-order into the fewest chains: Recolor in the language of orders."""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction

from .._base.times import NUMBERS, exact
from ..model import Plan
from ._colorers import colorer

__all__ = ["ChainPartition"]


class ChainPartition:
    """Elements with scores, where one is below another if it scores at least ``threshold`` less.

    Elements are incomparable just when the intervals of that length from their scores overlap. So
    colours are chains, and there are never more than ``width``, the size of the largest antichain.
    With ``width=None`` it is the width so far.

    >>> order = ChainPartition(threshold=10)
    >>> for name, score in [("a", 0), ("b", 5), ("c", 12), ("d", 16)]:
    ...     plan = order.add(name, score)
    >>> order.chains()
    {1: ['a', 'c'], 2: ['b', 'd']}
    """

    def __init__(self, width: int | None = None, *, threshold: float | Fraction = 1) -> None:
        self._threshold = NUMBERS.length(threshold)
        if self._threshold <= 0:
            raise ValueError(f"threshold must be positive, not {threshold}")
        self._colors = colorer("recolor", width)

    def add(self, id: Hashable, score: float | Fraction) -> Plan:
        """The new element's chain, and those that change chains; ``NoRoomError`` if too wide."""
        return self._colors.add(id, score, exact(NUMBERS.key(score)) + self._threshold)

    def chains(self) -> dict[int, list[Hashable]]:
        """Each chain by its number, least element first."""
        chains: dict[int, list[Hashable]] = {}
        for element in sorted(self._colors.values(), key=lambda element: element.end):
            chains.setdefault(element.lane, []).append(element.id)
        return dict(sorted(chains.items()))
