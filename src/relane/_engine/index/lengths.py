"""How long the entries of a pool usually are."""

from __future__ import annotations

from math import exp2, log, log2

from ..._base.times import FOREVER, exact
from ..entry import Entry

_PARTS = 64  # of a doubling


class Lengths:
    """Sums of the lengths' logarithms, which one very long closure cannot skew.

    They are whole numbers, so that they depend on the entries and not on their history. An entry
    with no end is left out.
    """

    __slots__ = ("_count", "_squares", "_sum")

    def __init__(self) -> None:
        self._count = self._sum = self._squares = 0

    def count(self, entry: Entry, change: int) -> None:
        if entry.end >= FOREVER:
            return
        try:
            size = int(_PARTS * log2(entry.end - entry.start))
        except (OverflowError, ValueError):  # the difference overflowed, or rounded to nothing
            length = exact(entry.end) - exact(entry.start)
            size = _PARTS * (length.numerator.bit_length() - length.denominator.bit_length())
        self._count += change
        self._sum += change * size
        self._squares += change * size * size

    def usual(self) -> float:
        """The geometric mean."""
        power = self._sum / (_PARTS * self._count) if self._count else 0.0
        return exp2(power) if -1000 < power < 1000 else 1.0

    def spread(self) -> float:
        """The variance of the natural logarithms: 0 for equal lengths, 0.5 for a hotel's stays."""
        scatter = self._count * self._squares - self._sum**2
        return scatter * (log(2) / (_PARTS * self._count)) ** 2 if self._count else 0.0
