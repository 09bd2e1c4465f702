"""Arithmetic on half-open spans of keys."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from .times import Key, exact

Span: TypeAlias = tuple[Key, Key]
K = TypeVar("K", Key, int | Fraction)  # exact keys stay exact


def merged(spans: Iterable[tuple[K, K]]) -> list[tuple[K, K]]:
    """The time that the spans cover, as spans in order that neither touch nor overlap.

    >>> merged([(7, 9), (1, 4), (4, 5), (2, 3)])
    [(1, 5), (7, 9)]
    """
    found: list[tuple[K, K]] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def clashing_lanes(
    starts: Sequence[Key], ends: Sequence[Key], lanes: Sequence[Hashable]
) -> set[Hashable]:
    """The lanes in which two spans overlap.

    >>> clashing_lanes([3, 1, 1, 4], [5, 4, 4, 6], ["Oak", "Oak", "Elm", "Elm"])
    {'Oak'}
    """
    clashing = set()
    free_from: dict[Hashable, Key] = {}
    for index in sorted(range(len(starts)), key=starts.__getitem__):
        start, lane = starts[index], lanes[index]
        if start < free_from.get(lane, start):
            clashing.add(lane)
        free_from[lane] = ends[index]
    return clashing


def arc(start: Key, end: Key, period: int | Fraction) -> tuple[int | Fraction, int | Fraction]:
    """The span, shifted by whole periods so that it starts within the first.

    >>> arc(46, 55, 24)
    (22, 31)
    """
    start = exact(start)
    first = start % period
    return first, first + exact(end) - start


def arc_pieces(start: Key, end: Key, period: int | Fraction) -> list[Span]:
    """The one or two spans between 0 and the period that its arc covers.

    >>> arc_pieces(46, 55, 24)
    [(22, 24), (0, 7)]
    """
    first, last = arc(start, end, period)
    return [(first, last)] if last <= period else [(first, period), (0, last - period)]
