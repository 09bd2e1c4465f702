"""Run HiGHS on any linear or mixed-integer program, and say what its answer proves.

HiGHS keeps a task scheduler for each thread that calls it. A forked process inherits that scheduler
without its workers and hangs, and a host program may have set it up for every core. So each run
gets a new thread, which also leaves the caller's thread free to see Ctrl-C. On a large program
HiGHS can go a minute without looking at the clock, so that gets a process, which can be killed.
"""

from __future__ import annotations

import os
import sys
from array import array
from collections.abc import Iterable, Sequence
from math import ceil, inf, isfinite
from time import monotonic, sleep
from typing import Any, NamedTuple

_LARGE = 300_000  # nonzeros, from which starting a process is a small part of the time
_EXACT_COSTS = 10**8  # above this total, HiGHS's tolerances could hide a cheaper plan
_DEAREST = 10**16  # HiGHS takes costs not far above this for infinite


class Program:
    """Minimise the columns' total cost. Each column lies between 0 and its ``most``."""

    def __init__(self) -> None:
        self.costs = array("d")
        self.column_most = array("d")
        self.whole = array("i")
        self.row_least = array("d")
        self.row_most = array("d")
        self.row_starts = array("i", [0])
        self.columns = array("i")
        self.weights = array("d")

    def column(self, cost: float = 0, most: float = 1, whole: bool = True) -> int:
        """Add a variable, and give its number."""
        self.costs.append(min(cost, _DEAREST))
        self.column_most.append(most)
        self.whole.append(whole)
        return len(self.costs) - 1

    def row(
        self,
        columns: Iterable[int],
        least: float = -inf,
        most: float = inf,
        weights: Iterable[float] | None = None,
    ) -> int:
        """Bound a sum of columns, each of weight 1 unless given, and give the row's number."""
        self.columns.extend(columns)
        if weights is None:
            weights = array("d", [1.0]) * (len(self.columns) - len(self.weights))
        self.weights.extend(weights)
        self.row_starts.append(len(self.columns))
        self.row_least.append(least)
        self.row_most.append(most)
        return len(self.row_most) - 1


class Solution(NamedTuple):
    values: Sequence[float] | None = None  # the best found, by column
    bound: float = -inf  # no solution costs less
    infeasible: bool = False  # proved
    duals: Sequence[float] | None = None  # by row, for a linear program solved to the end

    def whole_bound(self) -> int:
        """The bound where all costs are whole numbers, with room for HiGHS's tolerances."""
        if not isfinite(self.bound):
            return -_DEAREST
        size = abs(self.bound)
        return ceil(self.bound - (1e-4 if size < _EXACT_COSTS else size * 1e-6))


def solve(
    program: Program, until: float, *, start: Sequence[float] | None = None, **options: Any
) -> Solution:
    """Stop at ``until`` on the monotonic clock. ``start`` is a solution to begin from.

    ``options`` are HiGHS's own, such as ``presolve="on"``, ``solve_relaxation=True`` or
    ``mip_max_nodes=100``.
    """
    if not program.costs:
        rows = zip(program.row_least, program.row_most, strict=True)
        met = all(least <= 0 <= most for least, most in rows)
        return Solution([], 0, False, [0.0] * len(program.row_most)) if met else _INFEASIBLE
    if monotonic() >= until:
        return Solution()
    from . import highs_runner as runner

    settings = {
        "output_flag": False,
        "threads": _threads(),
        "mip_rel_gap": 0.0,  # by default "optimal" means within 0.01%
        "presolve": "off",  # it gains little on our programs, and ignores the clock
        "mip_heuristic_run_feasibility_jump": False,  # it ignores the clock too
    }
    task = runner.Task(vars(program), array("d", start or ()), settings | options)
    apart = len(program.columns) > _LARGE and sys.executable and not hasattr(sys, "frozen")
    answer = runner.in_process(task, until) if apart else runner.in_thread(task, until)
    if answer.pop("timed_out", False):
        # HiGHS has a clock of its own, and callers tell a time-out by ours.
        sleep(min(max(until - monotonic(), 0), 0.1))
    return Solution(**answer)


_INFEASIBLE = Solution(infeasible=True)


def _threads() -> int:
    text = os.environ.get("RELANE_SOLVER_THREADS", "").strip() or "1"
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= 1024):
        raise ValueError(f"RELANE_SOLVER_THREADS must be a number from 1 to 1024, not {text!r}")
    return int(text)
