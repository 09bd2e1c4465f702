"""Make one choice out of two, as good as either in every place where they differ."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from .grid import Array, Cover, Grid


def without_clashes(grid: Grid, choice: Array, clashing: Array) -> Array:
    """The choice with enough of these rows left out that no spot overflows."""
    choice = choice.copy()
    cover = Cover(grid, np.arange(len(choice)), choice)
    taken = np.ones(len(choice))
    taken[clashing] = 0
    room = cover.capacity - cover.loads(taken)
    spots = defaultdict(list)
    for spot, rows in enumerate(cover.cells_by_spot()):
        for row in rows[taken[rows] == 0].tolist():
            spots[row].append(spot)
    for row in sorted(spots, key=lambda row: -grid.charges[row, grid.out]):
        if room[spots[row]].all():
            room[spots[row]] -= 1
        else:
            choice[row] = grid.out
    return choice


def best_of_both(grid: Grid, old: Array, new: Array) -> Array:
    """Rows that differ fall into groups that meet in no column, and each takes its better side."""
    best = old.copy()
    missing = grid.missing(new).astype(int) - grid.missing(old)
    for rows in _groups(grid, old, new):
        dearer = sum(grid.charge(row, new[row]) - grid.charge(row, old[row]) for row in rows)
        if (missing[rows].sum(), dearer) < (0, 0):
            best[rows] = new[rows]
    return best


def _groups(grid: Grid, old: Array, new: Array) -> list[list[int]]:
    leaders = {row: row for row in np.flatnonzero(old != new).tolist()}

    def leader(row: int) -> int:
        while leaders[row] != row:
            leaders[row] = leaders[leaders[row]]
            row = leaders[row]
        return row

    stays = []
    for row in leaders:
        first, last = int(grid.first[row]), int(grid.last[row])
        spans = [(first, grid.instants), (0, last)] if grid.wraps[row] else [(first, last)]
        for column in {int(old[row]), int(new[row])} - {grid.out}:
            stays += [((column, first), (column, last), row) for first, last in spans]
    reach, previous = (-1, 0), 0
    for start, end, row in sorted(stays):
        if start < reach:
            leaders[leader(row)] = leader(previous)
        reach, previous = max(reach, end), row
    groups = defaultdict(list)
    for row in leaders:
        groups[leader(row)].append(row)
    return list(groups.values())
