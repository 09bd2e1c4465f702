"""A window as a mixed-integer program for HiGHS, and what HiGHS's answers prove."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import ceil, gcd, inf, isfinite
from time import monotonic
from typing import Any, NamedTuple

from ..entry import NOWHERE, Entry, lanes_in
from ..limits import Limits, SolverTime
from ..outcome import Repair
from .window import Window, maximal_cliques

_MOST_NONZEROS = 20_000_000  # a larger model would not be built within any usual limit
_EXACT_COSTS = 10**8  # above this total, HiGHS's tolerances could hide a cheaper plan


class Answer(NamedTuple):
    lanes: dict[Entry, int] | None = None
    lower_bound: int = 0
    impossible: bool = False


class Model:
    """One binary for each entry and lane, and at most one entry a lane in each maximal clique.

    Only the restrictions of the ``kept`` entries apply. ``border`` entries stay where they are.
    """

    def __init__(self, window: Window, kept: Iterable[int], border: Sequence[Entry] = ()) -> None:
        self.window = window
        domains = [window.all_lanes] * len(window.entries)
        still = set(range(len(domains), len(domains) + len(border)))
        for index in kept:
            domains[index] = window.domain(index)
            if window.fixed[index]:
                still.add(index)
        domains += [1 << entry.lane for entry in border]
        self.cliques = []
        for clique in maximal_cliques([*window.entries, *border]):
            taken = sum(domains[index] for index in clique if index in still)
            self.cliques.append([index for index in clique if index not in still])
            for index in self.cliques[-1]:
                domains[index] &= ~taken
        self.domains = {i: domain for i, domain in enumerate(domains) if i not in still}

    def impossible(self, deadline: float) -> bool:
        """Whether it is proved that no assignment exists."""
        return self.cheapest(Limits(SolverTime(0)), None, deadline).impossible

    def cheapest(self, limits: Limits, known: Repair | None, deadline: float) -> Answer:
        if not all(self.domains.values()):
            return Answer(impossible=True)
        nonzeros = sum(self.domains[i].bit_count() for clique in self.cliques for i in clique)
        if nonzeros > _MOST_NONZEROS or monotonic() >= deadline:
            return Answer()
        entries = self.window.entries
        columns = [(i, lane) for i, domain in self.domains.items() for lane in lanes_in(domain)]
        prices = [
            0 if entries[i].lane in (lane, NOWHERE) else entries[i].cost for i, lane in columns
        ]
        unit = gcd(*prices) or 1
        solver = self._load(columns, [price // unit for price in prices], limits, deadline)
        if solver is None:
            return Answer()
        if known is not None:
            _hint(solver, [known.lanes.get(entries[i], entries[i].lane) == to for i, to in columns])
        impossible, values, bound = _run(solver, deadline)
        if impossible or values is None:
            return Answer(None, bound * unit, impossible)
        lanes = {
            entries[index]: lane
            for (index, lane), value in zip(columns, values, strict=True)
            if value > 0.5 and (index < self.window.pending or lane != entries[index].lane)
        }
        return Answer(lanes, bound * unit)

    def _load(
        self, columns: list[tuple[int, int]], prices: list[int], limits: Limits, deadline: float
    ) -> Any:
        import highspy

        choices: dict[int, dict[int, int]] = {index: {} for index in self.domains}
        for column, (index, lane) in enumerate(columns):
            choices[index][lane] = column
        rows = [list(by_lane.values()) for by_lane in choices.values()]
        for clique in self.cliques:
            if monotonic() >= deadline:
                return None
            sharing: dict[int, list[int]] = {}
            for index in clique:
                for lane, column in choices[index].items():
                    sharing.setdefault(lane, []).append(column)
            rows += [row for row in sharing.values() if len(row) > 1]
        most = [1] * len(rows)
        if limits.max_moves is not None:
            first = 0 if limits.own_move_counts else self.window.pending
            rows.append([c for c, (i, _) in enumerate(columns) if prices[c] and i >= first])
            most.append(min(limits.max_moves, len(columns)))

        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = len(columns), len(rows)
        program.col_cost_ = [float(min(price, _EXACT_COSTS**2)) for price in prices]
        program.col_lower_, program.col_upper_ = [0.0] * len(columns), [1.0] * len(columns)
        program.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
        program.row_lower_ = [1.0] * len(choices) + [-inf] * (len(rows) - len(choices))
        program.row_upper_ = [float(limit) for limit in most]
        matrix = program.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = list(accumulate(map(len, rows), initial=0))
        matrix.index_ = list(chain.from_iterable(rows))
        matrix.value_ = [1.0] * sum(map(len, rows))
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("mip_rel_gap", 0.0)  # by default "optimal" means within 0.01%
        solver.setOptionValue("presolve", "off")  # it gains little here, and ignores the clock
        # Python sees Ctrl-C only while it runs code of its own.
        solver.cbMipInterrupt.subscribe(lambda _: None)
        solver.passModel(program)
        return solver


def _hint(solver: Any, chosen: list[bool]) -> None:
    import highspy

    solution = highspy.HighsSolution()
    solution.col_value = [float(value) for value in chosen]
    solver.setSolution(solution)


def _run(solver: Any, deadline: float) -> tuple[bool, list[float] | None, int]:
    """Whether infeasibility is proved, the best solution if any, and the proved bound."""
    import highspy

    solver.setOptionValue("time_limit", max(deadline - monotonic(), 0.0))
    solver.run()
    status, info, statuses = solver.getModelStatus(), solver.getInfo(), highspy.HighsModelStatus
    # Binaries cannot be unbounded, so both of these mean infeasible.
    if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
        return True, None, 0
    # Any other status is a fault or a limit of HiGHS's own, and proves nothing.
    if status not in (statuses.kOptimal, statuses.kTimeLimit):
        return False, None, 0
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bound = info.mip_dual_bound if isfinite(info.mip_dual_bound) else 0.0
    tolerance = 1e-4 if bound < _EXACT_COSTS else bound * 1e-6
    values = list(solver.getSolution().col_value) if feasible else None
    return False, values, max(ceil(bound - tolerance), 0)
