"""Divide lanes into classes that no entry tells apart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf

from ..costs import first_tier, rises
from ..entry import Entry, Penalties


def lane_classes(lanes: int, sets: Iterable[int], most: float = inf) -> list[int]:
    """The coarsest classes of these lanes that each of the sets holds whole or not at all.

    A set that would make more than ``most`` classes is passed over. A model on such classes asks
    less than the real question, so its bounds and refusals hold, but its plans may not.

    >>> [bin(lanes) for lanes in lane_classes(0b11111, [0b00111, 0b00001])]
    ['0b1', '0b110', '0b11000']
    """
    classes = [lanes]
    for cut in dict.fromkeys(sets):
        finer = [part for whole in classes for part in (whole & cut, whole & ~cut) if part]
        if len(finer) <= most:
            classes = finer
    return classes


def sets_of(entries: Iterable[Entry]) -> Iterator[int]:
    """The sets of lanes that these entries tell apart, by what they may use and at what rise."""
    for entry in entries:
        for _, lanes in rises(entry):
            yield lanes


def class_rises(ranked: Penalties, classes: Sequence[int]) -> dict[int, int]:
    """For an entry's ``rises``: the least rise in each class that it may use, by class number."""
    found = ((number, first_tier(ranked, lanes)) for number, lanes in enumerate(classes))
    return {number: rise for number, (rise, lanes) in found if lanes}
