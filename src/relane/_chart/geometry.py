"""Exact work on intervals for the picture: wrapping, stacking, clashes and load."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from heapq import heappop, heappush
from typing import NamedTuple

from .axis import Exact


class Piece(NamedTuple):
    """A stretch that a row holds, ``laps`` times over if it is longer than a repeating period."""

    start: Exact
    end: Exact
    row: int
    laps: int = 1


def wrap(piece: Piece, origin: Exact, period: Exact | None) -> list[Piece]:
    """The piece cut to lie within the period that begins at ``origin``."""
    if period is None:
        return [piece]
    start = origin + (piece.start - origin) % period
    end, edge = start + piece.end - piece.start, origin + period
    if end <= edge:
        return [Piece(start, end, piece.row)]
    laps, rest = divmod(end - edge, period)
    pieces = [Piece(start, edge, piece.row)]
    if laps:
        pieces.append(Piece(origin, edge, piece.row, laps))
    if rest:
        pieces.append(Piece(origin, origin + rest, piece.row))
    return pieces


def stack(pieces: Iterable[Piece]) -> list[list[Piece]]:
    """The fewest tracks in which no piece hides another, each in order of time."""
    tracks: list[list[Piece]] = []
    busy: list[tuple[Exact, int]] = []
    free: list[int] = []
    for piece in sorted(pieces):
        while busy and busy[0][0] <= piece.start:
            heappush(free, heappop(busy)[1])
        if not free:
            free.append(len(tracks))
            tracks.append([])
        track = heappop(free)
        tracks[track].append(piece)
        heappush(busy, (piece.end, track))
    return tracks


def clashes(pieces: Iterable[Piece]) -> list[tuple[int, int]]:
    """Pairs of rows that overlap. Every row with a clash is in one, but not every pair is given."""
    pairs = {}
    farthest = None
    for piece in sorted(pieces):
        if farthest is not None and piece.start < farthest.end:
            pairs[frozenset((farthest.row, piece.row))] = (farthest.row, piece.row)
        if farthest is None or piece.end > farthest.end:
            farthest = piece
    return list(pairs.values())


def load(pieces: Iterable[Piece]) -> list[tuple[Exact, int]]:
    """Each key at which the number of pieces changes, with the number from there on."""
    changes: Counter[Exact] = Counter()
    for piece in pieces:
        changes[piece.start] += piece.laps
        changes[piece.end] -= piece.laps
    steps = []
    level = 0
    for key in sorted(changes):
        if changes[key]:
            level += changes[key]
            steps.append((key, level))
    return steps
