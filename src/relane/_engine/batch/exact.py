"""Grids as one mixed-integer program for HiGHS."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ..limits import Limits
from ..solver.highs import Program, solve
from .goal import Cap, Goal, unit_of
from .grid import Array, Cover, Grid

_HEAVIEST = 10**9  # above this, HiGHS's tolerances could hide a step over a cap
_NODES = 300  # of branch and bound, where nobody waits for a verdict or a proof


class Answer(NamedTuple):
    choices: list[Array] | None = None  # one for each grid
    bound: float = 0  # infinite if there is no plan


def solve_grids(
    grids: Sequence[tuple[Grid, Array]],
    goal: Goal,
    limits: Limits,
    *,
    caps: Sequence[Cap] = (),
    below: float = inf,
    patient: bool = False,
) -> Answer:
    """The best plan that uses only the marked cells of each grid, if its total is ``below``.

    The grids' classes must tell apart all lanes that the goal and the caps do.
    """
    cells = [np.nonzero(marked) for _, marked in grids]
    covers = [Cover(grid, *each) for (grid, _), each in zip(grids, cells, strict=True)]
    nonzeros = sum(int(cover.crowds.sum()) for cover in covers) + sum(len(r) for r, _ in cells)
    if not limits.time.affords(nonzeros):
        return Answer()

    def charges(by: Goal) -> tuple[list[int], int]:
        amounts: list[int] = []
        for (grid, _), (rows, columns) in zip(grids, cells, strict=True):
            amounts += map(grid.charge, rows.tolist(), columns.tolist(), repeat(by))
        unit = unit_of(amounts)
        return [amount // unit for amount in amounts], unit

    with limits.time.running() as until:
        program = Program()
        costs, unit = charges(goal)
        for cost in costs:
            program.column(cost)
        firsts = np.cumsum([0, *(len(rows) for rows, _ in cells)])
        for (grid, _), (rows, _), cover, first in zip(grids, cells, covers, firsts, strict=False):
            _add_rows(program, len(grid.entries), rows, cover, first)
        for cap in caps:
            weights, step = charges(cap.goal)
            if max(weights, default=0) > _HEAVIEST:
                return Answer()
            counted = [column for column, weight in enumerate(weights) if weight]
            program.row(counted, -inf, min(cap.most // step, sum(weights)), filter(None, weights))
        options: dict[str, Any] = {} if patient else {"mip_max_nodes": _NODES}
        entries = sum(len(grid.entries) for grid, _ in grids)
        if 2 * entries > len(costs):  # many have a single cell, which presolving takes out
            options["presolve"] = "on"
        if below < _HEAVIEST * unit:
            options["objective_bound"] = (below - 1) // unit + 0.5
        solution = solve(program, until, **options)
    bound = min(below, inf if solution.infeasible else max(solution.whole_bound(), 0) * unit)
    if solution.values is None:
        return Answer(None, bound)
    taken = np.split(np.array(solution.values) > 0.5, firsts[1:-1])
    choices = [columns[each] for (_, columns), each in zip(cells, taken, strict=True)]
    kept = all(
        sum(g.total(choice, cap.goal) for (g, _), choice in zip(grids, choices, strict=True))
        <= cap.most
        for cap in caps
    )
    return Answer(choices if kept else None, bound)


def _add_rows(program: Program, count: int, rows: Array, cover: Cover, first: int) -> None:
    """Each entry takes one cell, and no spot overflows."""
    edges = (first + rows.searchsorted(np.arange(count + 1))).tolist()
    for row in range(count):
        program.row(range(edges[row], edges[row + 1]), least=1, most=1)
    for cells, capacity in zip(cover.cells_by_spot(), cover.capacity, strict=True):
        program.row((first + cells).tolist(), most=capacity)
