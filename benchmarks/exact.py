"""A repair or a whole file as an exact model, in HiGHS and in CP-SAT.

Both get the same model: a binary for each booking and each lane that it may take, one lane for each
booking, at most one booking of each maximal clique in a lane, and a cost of 1 for leaving a lane.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate
from time import perf_counter
from typing import NamedTuple

from relane import Booking, Move

from .contenders import Answer
from .workloads import Case


class Verdict(NamedTuple):
    answer: Answer | None
    decided: bool  # False if time ran out with neither a plan nor a proof that there is none
    seconds: float
    set_up_seconds: float  # building the model, or loading the schedule
    lower_bound: int = 0


class Solved(NamedTuple):
    values: list[float] | None
    proved: bool  # that they are the best, or that there are none
    seconds: float


class Model:
    """With ``most``, any booking may be left out, and only those count."""

    def __init__(
        self, everyone: list[Booking], width: int, frozen_before: int | None, most: bool = False
    ) -> None:
        self.choices: list[tuple[Booking, int | None]] = []
        self.exactly_one: list[list[int]] = []
        columns: dict[int, dict[int, int]] = {}
        for booking in everyone:
            frozen = frozen_before is not None and booking.start < frozen_before
            fixed = booking.lane is not None and (booking.pinned or frozen)
            lanes = [booking.lane] if fixed else sorted(booking.allowed or range(1, width + 1))
            lanes += [None] * most
            columns[booking.id] = {lane: len(self.choices) + at for at, lane in enumerate(lanes)}
            self.exactly_one.append(list(columns[booking.id].values()))
            self.choices += [(booking, lane) for lane in lanes]
        self.costs = [
            int(lane is None if most else booking.lane not in (None, lane))
            for booking, lane in self.choices
        ]
        self.at_most_one: list[list[int]] = []
        for clique in _maximal_cliques(everyone):
            rows = defaultdict(list)
            for id in clique:
                for lane, column in columns[id].items():
                    rows[lane].append(column)
            self.at_most_one += [row for lane, row in rows.items() if lane and len(row) > 1]

    def lanes(self, values: list[float]) -> list[int | None]:
        return [lane for (_, lane), value in zip(self.choices, values, strict=True) if value > 0.5]


def _maximal_cliques(bookings: list[Booking]) -> list[list[int]]:
    edges = [(b.end, False, b.id) for b in bookings] + [(b.start, True, b.id) for b in bookings]
    cliques, present, growing = [], set(), False
    for _, starts, id in sorted(edges):
        if growing and not starts:
            cliques.append(sorted(present))
        present ^= {id}
        growing = starts
    return cliques


def highs(case: Case, time_limit: float, presolve: bool = False) -> Verdict:
    return _verdict(case, lambda model: run_highs(model, time_limit, presolve))


def cp_sat(case: Case, time_limit: float) -> Verdict:
    return _verdict(case, lambda model: run_cp_sat(model, time_limit))


def _verdict(case: Case, run: Callable[[Model], Solved]) -> Verdict:
    began = perf_counter()
    model = Model([*case.bookings, case.request], case.lanes, case.frozen_before)
    values, proved, seconds = run(model)
    times = seconds, perf_counter() - began - seconds
    if values is None:
        return Verdict(None, proved, *times)
    *lanes, lane = model.lanes(values)
    pairs = zip(case.bookings, lanes, strict=True)
    moves = tuple(Move(b.id, b.lane, to) for b, to in pairs if b.lane != to)
    return Verdict(Answer(lane, moves, proved), True, *times)


def run_highs(model: Model, time_limit: float, presolve: bool = False) -> Solved:
    import highspy

    rows, count = model.exactly_one + model.at_most_one, len(model.choices)
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = count, len(rows)
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.costs, [0] * count, [1] * count
    lp.integrality_ = [highspy.HighsVarType.kInteger] * count
    lp.row_lower_ = [1] * len(model.exactly_one) + [-highspy.kHighsInf] * len(model.at_most_one)
    lp.row_upper_ = [1] * len(rows)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = list(accumulate(map(len, rows), initial=0))
    lp.a_matrix_.index_ = [column for row in rows for column in row]
    lp.a_matrix_.value_ = [1] * sum(map(len, rows))
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("time_limit", float(time_limit))
    if not presolve:  # faster than the default on the larger cases
        solver.setOptionValue("presolve", "off")
    solver.passModel(lp)
    built = perf_counter()
    solver.run()
    seconds = perf_counter() - built
    status = solver.getModelStatus()
    if solver.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Solved(None, status == highspy.HighsModelStatus.kInfeasible, seconds)
    optimal = status == highspy.HighsModelStatus.kOptimal
    return Solved(solver.getSolution().col_value, optimal, seconds)


def run_cp_sat(model: Model, time_limit: float) -> Solved:
    from ortools.sat.python import cp_model

    problem = cp_model.CpModel()
    variables = [problem.new_bool_var("") for _ in model.choices]
    for row in model.exactly_one:
        problem.add_exactly_one([variables[column] for column in row])
    for row in model.at_most_one:
        problem.add_at_most_one([variables[column] for column in row])
    pairs = list(zip(variables, model.choices, strict=True))
    kept = [x for x, (booking, lane) in pairs if lane and booking.lane == lane]
    left_out = [x for x, (_, lane) in pairs if lane is None]
    problem.maximize(cp_model.LinearExpr.sum(kept) - cp_model.LinearExpr.sum(left_out))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = 1
    # The fastest of four settings tried: the bound has to come from the linear relaxation.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.linearization_level = 2
    built = perf_counter()
    status = solver.solve(problem)
    seconds = perf_counter() - built
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Solved(None, status == cp_model.INFEASIBLE, seconds)
    values = [solver.value(variable) for variable in variables]
    return Solved(values, status == cp_model.OPTIMAL, seconds)
