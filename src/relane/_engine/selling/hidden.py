"""The stays that fit, though no lane is free throughout.

Part of a stay that fits fits too, and so it is with a free lane. So either set of stays is told by
its *extent*: for each first slot, the end of its longest stay from there.
"""

from __future__ import annotations

from collections.abc import Sequence

from .catalogue import Catalogue, Stay
from .room import Capacity


def free_extent(idle: Sequence[int], lanes: int, longest: int) -> list[int]:
    """The extent of the stays that one of the lanes is free for."""
    extent = []
    for first in range(len(idle)):
        free, last = lanes, first
        for mask in idle[first : first + longest]:
            if not (free := free & mask):
                break
            last += 1
        extent.append(last)
    return extent


def fitting_extent(
    capacity: Capacity, catalogue: Catalogue, lanes: int, free: Sequence[int]
) -> tuple[list[int], bool]:
    """The extent of the stays that are sure to fit, and whether it is proved that no others do.

    Each slot takes two questions at most.
    """
    extent, last, proved = [], 0, True
    for first, free_until in enumerate(free):
        last = max(last, free_until)
        while last < min(first + catalogue.longest, len(free)):
            room = capacity.room(catalogue.request((first, last + 1), lanes), most=1)
            proved &= room.proved
            if not room.copies:
                break
            last += 1
        extent.append(last)
    return extent, proved


def beyond(extent: Sequence[int], other: Sequence[int]) -> list[Stay]:
    """The stays within one extent that the other lacks, in order.

    >>> beyond([2, 4, 4], [2, 2, 4])
    [(1, 3), (1, 4)]
    """
    return [
        (first, last)
        for first, (longer, shorter) in enumerate(zip(extent, other, strict=True))
        for last in range(shorter + 1, longer + 1)
    ]
