"""Rents to begin from, where a full pool forces upgrades or losses that dwarf a move.

The rents of a full pool must all rise to the cost of an upgrade, and steps that suit the cost of a
move would take thousands of rounds to get there. With each pool as one column the linear program
is small, so HiGHS gives those rents at once.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..classes.partition import lane_classes
from ..limits import Limits
from ..solver.highs import Program, solve
from .grid import Array, Grid

_MOST_POOLS = 24
_DWARFING = 5  # times a usual charge


def pool_rents(grid: Grid, usual_charge: float, limits: Limits) -> Array | None:
    """A rent for each column and instant, or None where there is no call for any."""
    kinds = Counter(map(grid.goal.rises, grid.entries)).most_common()
    tiers = [tier for ranked, _ in kinds if len(ranked) > 1 for tier in ranked]
    dearest = max([0, *grid.goal.losses.values(), *(rise for rise, _ in tiers)])
    pools = lane_classes(sum(grid.classes), [lanes for _, lanes in tiers], _MOST_POOLS)
    if (
        dearest // grid.unit < _DWARFING * usual_charge
        or len(pools) == grid.out
        or grid.wraps.any()
    ):
        return None
    members = [[c for c, lanes in enumerate(grid.classes) if lanes & pool] for pool in pools]
    charges = np.stack([grid.charges[:, each].min(1) for each in [*members, [grid.out]]], 1)
    is_open = _open_spots(grid)
    room = [(is_open[:, each] * grid.capacity[each]).sum(1) for each in members]
    if not limits.time.affords(int(np.isfinite(charges).sum(1) @ (grid.last - grid.first))):
        return None
    with limits.time.running() as until:
        program, spots = _program(grid, charges, room)
        duals = solve(program, until, solve_relaxation=True).duals
    if duals is None:
        return None
    rents = np.zeros(is_open.shape)
    for (pool, instant), row in spots.items():
        rents[instant, members[pool]] = max(-duals[row], 0)
    by_spot: Array = (rents * is_open).T.ravel()
    return by_spot


def _open_spots(grid: Grid) -> Array:
    """For each instant and column, whether any entry could take it up."""
    usable = np.isfinite(grid.charges).astype(np.int32)
    changes = np.zeros((grid.instants + 1, len(grid.capacity)), np.int32)
    for row, (first, last) in enumerate(zip(grid.first.tolist(), grid.last.tolist(), strict=True)):
        changes[first] += usable[row]
        changes[last] -= usable[row]
    return changes.cumsum(0) > 0


def _program(
    grid: Grid, charges: Array, room: list[Array]
) -> tuple[Program, dict[tuple[int, int], int]]:
    """The program, and its row for each pool and instant. Equal entries share their variables."""
    program = Program()
    takers: dict[tuple[int, int], list[int]] = {}
    rows = map(tuple, charges.tolist())
    alike = Counter(zip(grid.first.tolist(), grid.last.tolist(), rows, strict=True))
    for (first, last, by_pool), count in alike.items():
        usable = {pool: charge for pool, charge in enumerate(by_pool) if charge < np.inf}
        columns = [program.column(charge, np.inf, whole=False) for charge in usable.values()]
        program.row(columns, count, count)
        for pool, column in zip(usable, columns, strict=True):
            for instant in range(first, last) if pool < len(room) else ():
                takers.setdefault((pool, instant), []).append(column)
    spots = {(p, at): program.row(each, most=room[p][at]) for (p, at), each in takers.items()}
    return program, spots
