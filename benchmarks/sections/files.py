"""Whole files through ``relane.assign``: beside exact solvers, and too large for them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from statistics import geometric_mean
from time import perf_counter
from typing import NamedTuple

from relane import Booking, assign

from .. import batches, datasets, exact
from ..measure import isolated, peak_memory
from ..referee import FoulError
from ..report import Report, duration, mebibytes, number, table
from ..settings import Settings
from ..workloads import Batch


class Result(NamedTuple):
    placed: int
    moves: int
    proved: bool
    seconds: float


def with_relane(batch: Batch) -> Result:
    began = perf_counter()
    done = assign(batch.bookings, batch.lanes, now=batch.now, maximize=batch.maximize)
    seconds = perf_counter() - began
    counts = batches.checked(batch, [booking.lane for booking in done.bookings])
    proved = done.minimal and not done.undecided and done.value == done.value_bound
    return Result(counts["placed"], counts["moves"], proved, seconds)


def with_solver(solve: Callable[..., exact.Solved], limit: float, batch: Batch) -> Result:
    model = exact.Model(batch.bookings, batch.lanes, batch.now, most=bool(batch.maximize))
    solved = solve(model, limit)
    if solved.values is None:
        return Result(0, 0, False, solved.seconds)
    counts = batches.checked(batch, model.lanes(solved.values))
    return Result(counts["placed"], counts["moves"], solved.proved, solved.seconds)


def trial(solve: Callable[[Batch], Result], files: list[Batch]) -> list[Result]:
    solve(batches.long_booking(300, 0, 20))  # imports are no part of a file's time
    return list(map(solve, files))


def beside_solvers(settings: Settings) -> Report:
    limit = settings.size(10, 0.5)
    contenders = {
        "relane": with_relane,
        f"HiGHS {version('highspy')}": partial(with_solver, exact.run_highs, limit),
    }
    if find_spec("ortools"):
        contenders[f"CP-SAT {version('ortools')}"] = partial(with_solver, exact.run_cp_sat, limit)
    groups = {
        "Front desk": datasets.batches(settings.batches) if settings.batches else [],
        "Other trades": batches.trades(settings.size(900, 150), settings.seed),
        "Shifts and gates": (datasets.shifts(settings.shifts) if settings.shifts else [])
        + ([datasets.contest(settings.contest)] if settings.contest else []),
    }
    report = Report([f"A solver has {limit} s for a file."])
    for title, files in groups.items():
        if files := files[:: settings.size(1, 5)]:
            results = {name: isolated(trial, solve, files) for name, solve in contenders.items()}
            report.blocks += [f"**{title}.** {_summary(files, results)}", _table(files, results)]
    return report


def _summary(files: list[Batch], results: dict[str, list[Result]]) -> str:
    own, *rivals = results.values()
    for batch, *each in zip(files, own, *rivals, strict=True):
        scores = [(-result.placed, result.moves) for result in each]
        scores += [] if batch.optimum is None else [(-len(batch.bookings), batch.optimum)]
        if any(r.proved and (-r.placed, r.moves) != min(scores) for r in each):
            raise FoulError(f"a plan for {batch.name} is called the best, but there is a better")
    fastest = [min(result.seconds for result in each) for each in zip(*rivals, strict=True)]
    ratio = geometric_mean(fastest) / geometric_mean([result.seconds for result in own])
    proved = (f"{name} {sum(r.proved for r in each)}" for name, each in results.items())
    return (
        f"Proved, of {len(files)}: {', '.join(proved)}. The faster solver of each file takes "
        f"{number(ratio)} times as long as relane, by the geometric mean."
    )


def _table(files: list[Batch], results: dict[str, list[Result]]) -> str:
    rows = []
    for batch, *each in zip(files, *results.values(), strict=True):
        cells = [cell for r in each for cell in (_outcome(batch, r), duration(r.seconds))]
        rows.append([batch.name, len(batch.bookings), batch.lanes, *cells])
    return table(
        ["", "Rows", "Lanes", *(cell for name in results for cell in (name, "Time"))], rows
    )


def _outcome(batch: Batch, result: Result) -> str:
    if not batch.maximize and result.placed < len(batch.bookings):
        return "no plan"
    if any(booking.lane for booking in batch.bookings):
        return f"{result.moves:,}{'?' * (not result.proved)}"
    return f"{result.placed:,} placed{'?' * (not result.proved)}"


def large(settings: Settings) -> Report:
    runs = []
    if settings.overbooked:
        overbooked = datasets.overbooked(settings.overbooked)
        choices = [{}, {"deadline": 2}, {"maximize": "bookings"}, {"max_moves": 50}]
        runs += [isolated(_alone, overbooked, keywords) for keywords in choices]
    if settings.hotel and not settings.quick:
        house = batches.house(datasets.hotel(settings.hotel))
        runs.append(isolated(_alone, house, {}))
        runs.append(isolated(_alone, batches.shuffled(house, runs[-1][1], settings.seed), {}))
    runs.append(isolated(_with_long_booking, settings.size(100_000, 1_000), settings.seed))
    header = ["", "Rows", "Refused", "Undecided", "Moves", "Cost", "Bound", "Time", "Peak memory"]
    return Report([table(header, [row for row, _ in runs])])


def _with_long_booking(count: int, seed: int) -> tuple[list[object], list[Booking]]:
    return _alone(batches.long_booking(count, seed), {})[0], []


def _alone(batch: Batch, keywords: dict[str, object]) -> tuple[list[object], list[Booking]]:
    began = perf_counter()
    done = assign(batch.bookings, batch.lanes, now=batch.now, upgrades=batch.upgrades, **keywords)
    spent = duration(perf_counter() - began), mebibytes(peak_memory())
    moves = batches.checked(batch, [booking.lane for booking in done.bookings])["moves"]
    name = ", ".join([batch.name, *(f"`{key}={value!r}`" for key, value in keywords.items())])
    counts = len(batch.bookings), len(done.refusals), len(done.undecided), moves
    return [name, *counts, done.cost, done.lower_bound, *spent], list(done.bookings)
