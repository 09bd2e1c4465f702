"""How the work on one grid is shared: rents for a bound, roundings for a plan, and last HiGHS."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from ..entry import NOWHERE
from ..limits import Limits
from .crossover import best_of_both, without_clashes
from .draft import Draft
from .exact import solve_grids
from .goal import ANY_PLAN, Effort
from .grid import Array, Grid
from .pool_rents import pool_rents
from .relaxation import Relaxation

# The steps of each round. The short list changes fast at first, so the first rounds are short.
_STAGES = ([10] * 12 + [20] * 10, [40] * 6, [60] * 6, *[[80] * 6] * 5)
_ROUNDINGS = 150  # rounds in one attempt at a plan; it ends sooner if a third bring no gain
_WORK = 300_000_000  # a few seconds; no stage begins after this, or after a third with no gain
_TINY = 600  # cells, which HiGHS settles sooner than the rents do
_SMALL = 4_000  # cells, which HiGHS may try unasked


class GridSearch:
    """Holds the best choice so far, and a bound on all choices that leave no entry missing."""

    def __init__(
        self, grid: Grid, choice: Array, limits: Limits, effort: Effort, bound: float
    ) -> None:
        self.grid = grid
        self.bound = bound  # infinite if there is no such choice
        self._limits, self._effort = limits, effort
        self._take(choice)
        if np.isinf(grid.charges).all(1).any():
            self.bound = inf

    @property
    def finished(self) -> bool:
        return self.bound >= self.total

    def improvements(self) -> Iterator[None]:
        """Pauses whenever the choice or the bound has got better."""
        state = self.choice, self.bound
        steps = self._steps()
        while not self.finished and not self._limits.past_deadline() and next(steps, False):
            if state[0] is not self.choice or state[1] != self.bound:
                state = self.choice, self.bound
                yield

    def _steps(self) -> Iterator[bool]:
        """Yields True after each piece of work, so that the caller can stop once it is done."""
        grid, effort = self.grid, self._effort
        cells = np.isfinite(grid.charges)
        solver = effort.solver
        if solver and cells.sum() <= _TINY:
            yield self._solve(cells)
        relaxation, last_gain = Relaxation(grid, self.choice), 0
        if solver and (rents := pool_rents(grid, relaxation.scale, self._limits)) is not None:
            relaxation.begin_with(rents)
        if effort.plans and grid.goal == ANY_PLAN:  # a plan is often a few steps from the last one
            yield from self._round(relaxation, 0, _ROUNDINGS // 8)
        for number, stage in enumerate(_STAGES[: effort.stages]):
            if self.total == inf and number == effort.patience:
                return
            before = self.total, self.bound
            yield from self._tighten(relaxation, stage)
            if effort.plans:
                yield from self._round(relaxation, number, _ROUNDINGS)
            if self.total < inf:
                cells = relaxation.cells_within(int(self.total) - 1)
                if solver and number and self._is_small(cells) and not self._patient:
                    solver = False
                    yield self._solve(cells)
            if (self.total, self.bound) != before:
                last_gain = relaxation.work
            if max(relaxation.work, 3 * (relaxation.work - last_gain)) > _WORK * effort.share:
                break
        if solver and (self._patient or self._is_small(cells)):
            yield self._solve(cells)

    def _tighten(self, relaxation: Relaxation, stage: Sequence[int]) -> Iterator[bool]:
        for count, steps in enumerate(stage, 1):
            relaxation.advance(steps)
            self.bound = max(self.bound, relaxation.whole_bound())
            if self.total == inf and not count % 3 and relaxation.proves_no_plan():
                self.bound = inf
            yield True

    def _is_small(self, cells: Array) -> bool:
        """Rows with one cell are as good as fixed, and a class is far easier than its lanes."""
        counts, lanes_a_class = cells.sum(1), self.grid.capacity[:-1].mean()
        return bool(counts[counts > 1].sum() <= _SMALL * min(lanes_a_class, 10))

    @property
    def _patient(self) -> bool:
        return self._limits.prove or self._effort.verdict

    def _round(self, relaxation: Relaxation, attempt: int, most: int) -> Iterator[bool]:
        fewest, best, since = inf, None, 0
        for count, (choice, clashing) in enumerate(relaxation.roundings(attempt)):
            if len(clashing) < fewest:
                fewest, best, since = len(clashing), (choice, clashing), count
            late = self._limits.past_deadline()
            if not fewest or late or count in (most, since + most // 3):
                break
        assert best is not None
        self._offer(without_clashes(self.grid, *best) if fewest else best[0])
        yield True

    def _solve(self, cells: Array) -> bool:
        grid, limits = self.grid, self._limits
        answer = solve_grids(
            [(grid, cells)], grid.goal, limits, below=self.total, patient=self._patient
        )
        self.bound = max(self.bound, answer.bound)
        if answer.choices:
            self._offer(answer.choices[0])
        return True

    def _offer(self, choice: Array) -> None:
        best = best_of_both(self.grid, self.choice, choice)
        if (best != self.choice).any():
            self._take(best)

    def _take(self, choice: Array) -> None:
        self.choice = choice
        self.total: float = inf if self.grid.missing(choice).any() else self.grid.total(choice)


def improve_draft(
    draft: Draft, grid: Grid, limits: Limits, effort: Effort, bound: float = 0
) -> Iterator[float]:
    """Search a grid of some of the draft's entries. Yields the bound after each gain."""
    choice = grid.choice(map(draft.lane_of, grid.entries))
    search = GridSearch(grid, choice, limits, effort, bound)
    for _ in search.improvements():
        if effort.plans and search.choice is not choice:
            dropped = np.flatnonzero(grid.missing(search.choice) & ~grid.missing(choice))
            only_new = all(grid.entries[row].lane == NOWHERE for row in dropped.tolist())
            if search.total < inf or (effort.partial and only_new):
                choice = search.choice
                draft.adopt(grid.lanes(choice))
        yield search.bound
    yield search.bound
