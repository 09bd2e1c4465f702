"""Single repairs with a known optimum: relane and exact solvers, the slower on a sample."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from random import Random
from statistics import geometric_mean, median
from time import perf_counter
from typing import NamedTuple

from relane import NoRoomError, Schedule, UndecidedError

from .. import datasets, exact, streams
from ..capture import capture
from ..contenders import Answer
from ..exact import Verdict
from ..measure import isolated, peak_memory, percentile
from ..referee import Referee
from ..report import Report, duration, mebibytes, table
from ..settings import Settings
from ..workloads import Case


class Trial(NamedTuple):
    """One contender's verdicts on some cases, in a process of its own."""

    name: str
    cases: list[Case]
    verdicts: list[Verdict]
    memory: int | None
    loaded_highs: bool

    @property
    def pairs(self) -> list[tuple[Case, Verdict]]:
        return list(zip(self.cases, self.verdicts, strict=True))

    @property
    def times(self) -> list[float]:
        return [verdict.seconds for verdict in self.verdicts]

    @property
    def right(self) -> int:
        return sum(v.decided and (v.answer is None) == (c.optimum is None) for c, v in self.pairs)

    @property
    def proved(self) -> int:
        """Cases settled for good: the optimum with a proof, or the proof that there is no plan."""
        return sum(
            v.answer.minimal and len(v.answer.moves) == c.optimum
            if v.answer
            else v.decided and c.optimum is None
            for c, v in self.pairs
        )

    @property
    def contradictions(self) -> int:
        return sum(contradicts(case.optimum, verdict) for case, verdict in self.pairs)


def contradicts(optimum: int | None, verdict: Verdict) -> bool:
    if verdict.answer is None or optimum is None:
        return verdict.decided and (verdict.answer is None) != (optimum is None)
    moves = len(verdict.answer.moves)
    return not verdict.lower_bound <= optimum <= moves or (
        verdict.answer.minimal and moves > optimum
    )


def with_relane(case: Case, prove: bool = False) -> Verdict:
    began = perf_counter()
    schedule = Schedule(case.lanes, case.bookings, prove=prove)
    if case.frozen_before is not None:
        schedule.freeze(case.frozen_before)
    loaded = perf_counter()
    try:
        plan = schedule.add(*case.request[:3])
    except (NoRoomError, UndecidedError) as error:
        return Verdict(
            None, isinstance(error, NoRoomError), perf_counter() - loaded, loaded - began
        )
    times = perf_counter() - loaded, loaded - began
    return Verdict(Answer(plan.lane, plan.moves, plan.minimal), True, *times, plan.lower_bound)


def trial(name: str, solve: Callable[[Case], Verdict], cases: list[Case]) -> Trial:
    solve(min(cases, key=lambda case: len(case.bookings)))  # imports are no part of a repair
    gc.freeze()  # nor is walking the list of cases
    verdicts = [solve(case) for case in cases]
    gc.unfreeze()
    for case, verdict in zip(cases, verdicts, strict=True):
        if verdict.answer:
            referee = Referee(case.lanes, case.bookings)
            if case.frozen_before is not None:
                referee.frozen_before = case.frozen_before
            referee.accept(case.request, verdict.answer.lane, verdict.answer.moves)
    return Trial(name, cases, verdicts, peak_memory(), "highspy" in sys.modules)


def run(settings: Settings) -> Report:
    if settings.repairs:
        cases = datasets.repairs(settings.repairs)[:: settings.size(1, 9)]
        report = Report([f"Cases from `{settings.repairs.name}`."])
    else:
        logs = settings.logs() or streams.varied(settings.size(2000, 400), settings.seeds(1))
        cases = capture(logs, settings.size(6, 1), settings.seed)
        report = Report([f"Cases caught from: {', '.join(log.name for log in logs)}."])
    if free := [case for case in cases if not case.restricted]:
        report.blocks += _unrestricted(free, settings)
    if restricted := [case for case in cases if case.restricted]:
        report.blocks += _restricted(restricted)
    return report


def _unrestricted(cases: list[Case], settings: Settings) -> list[str]:
    own = isolated(trial, "relane", with_relane, cases)
    if own.loaded_highs:
        raise RuntimeError("relane loaded its solver, so the search's own share is unknown")
    limit = settings.size(10, 1)
    sample = _sample(cases, settings.size(24, 4), Random(settings.seed))
    name, highs = f"HiGHS {version('highspy')}", partial(exact.highs, time_limit=limit)
    tuned = isolated(trial, f"{name}, no presolve", highs, cases)
    sampled = isolated(trial, "relane, the sample", with_relane, sample)
    usual = isolated(trial, f"{name}, defaults, the sample", partial(highs, presolve=True), sample)
    trials = [own, tuned, sampled, usual]
    if find_spec("ortools"):
        name, cp_sat = f"CP-SAT {version('ortools')}", partial(exact.cp_sat, time_limit=limit)
        trials.append(isolated(trial, f"{name}, the sample", cp_sat, sample))
    missing = "" if find_spec("ortools") else " OR-Tools is not installed."
    return [
        f"**Unrestricted.** A solver has {limit} s for a case.{missing}",
        _table(trials),
    ]


def _restricted(cases: list[Case]) -> list[str]:
    usual = isolated(trial, "relane", with_relane, cases)
    proving = isolated(trial, "relane, `prove=True`", partial(with_relane, prove=True), cases)
    return ["**With pins and allowed lanes.**", _table([usual, proving])]


def _sample(cases: list[Case], count: int, chance: Random) -> list[Case]:
    """One at random from each of ``count`` equal bands of size."""
    cases = sorted(cases, key=lambda case: len(case.bookings) * case.lanes)
    count = min(count, len(cases))
    edges = [len(cases) * band // count for band in range(count + 1)]
    return [chance.choice(cases[edges[band] : edges[band + 1]]) for band in range(count)]


def _table(trials: list[Trial]) -> str:
    header = ["", "Cases", "Right verdict", "Proved", "Moves over optimum", "Contradictions"]
    header += ["Median", "Geometric mean", "99th", "Slowest", "Set-up", "Peak memory"]
    rows = []
    for each in trials:
        times = each.times
        extra = sum(
            len(v.answer.moves) - c.optimum for c, v in each.pairs if v.answer and c.optimum
        )
        set_up = median(verdict.set_up_seconds for verdict in each.verdicts)
        spread = [median(times), geometric_mean(times), percentile(times, 0.99), max(times), set_up]
        counts = [len(each.cases), each.right, each.proved, extra, each.contradictions]
        rows.append([each.name, *counts, *map(duration, spread), mebibytes(each.memory)])
    return table(header, rows)
