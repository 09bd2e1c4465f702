"""How the work on one grid is shared: rents for a bound, roundings for a plan, and last HiGHS."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

import numpy as np

from ..limits import Limits
from .crossover import best_of_both, without_clashes
from .draft import Draft
from .exact import solve_grids
from .goal import Effort
from .grid import Array, Grid
from .relaxation import Relaxation

# The steps of each round. The short list changes fast at first, so the first rounds are short.
_STAGES = ([10] * 12 + [20] * 10, [40] * 6, [60] * 6, *[[80] * 6] * 5)
_ROUNDINGS = 150  # rounds in one attempt at a plan
_PATIENCE = 50  # of those, since the clashes were fewest
_WORK = 300_000_000  # after which no new stage begins; a few seconds
_TINY = 600  # cells, which HiGHS settles sooner than the rents do
_SMALL = 4_000  # cells, which HiGHS may try unasked


class GridSearch:
    """Holds the best choice so far, and a bound on all choices that leave no entry missing."""

    def __init__(self, grid: Grid, choice: Array, limits: Limits, effort: Effort) -> None:
        self.grid = grid
        self.bound: float = 0  # infinite if there is no such choice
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
        grid, effort = self.grid, self._effort
        cells = np.isfinite(grid.charges)
        if effort.solver and cells.sum() <= _TINY:
            yield self._solve(cells)
        relaxation = Relaxation(grid, self.choice)
        for number, stage in enumerate(_STAGES[: effort.stages]):
            if relaxation.work > _WORK * effort.share:
                break
            for steps in stage:
                relaxation.advance(steps)
                self.bound = max(self.bound, relaxation.whole_bound())
                if self.total == inf and relaxation.proves_no_plan():
                    self.bound = inf
                yield True
            if effort.plans:
                yield from self._round(relaxation, number)
        if self.total < inf:
            cells = relaxation.cells_within(int(self.total) - 1)
        if effort.solver and (self._patient or cells.sum() <= _SMALL):
            yield self._solve(cells)

    @property
    def _patient(self) -> bool:
        return self._limits.prove or self._effort.verdict

    def _round(self, relaxation: Relaxation, seed: int) -> Iterator[bool]:
        fewest, best, since = inf, None, 0
        for count, (choice, clashing) in enumerate(relaxation.roundings(seed)):
            if len(clashing) < fewest:
                fewest, best, since = len(clashing), (choice, clashing), count
            late = self._limits.past_deadline()
            if not fewest or late or count in (_ROUNDINGS, since + _PATIENCE):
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


def improve_draft(draft: Draft, grid: Grid, limits: Limits, effort: Effort) -> Iterator[float]:
    """Search a grid of some of the draft's entries. Yields the bound after each gain."""
    choice = grid.choice(map(draft.lane_of, grid.entries))
    search = GridSearch(grid, choice, limits, effort)
    for _ in search.improvements():
        # A choice with some entries missing may lack one that the draft has promised a lane.
        if effort.plans and search.choice is not choice and search.total < inf:
            choice = search.choice
            draft.adopt(grid.lanes(choice))
        yield search.bound
    yield search.bound
