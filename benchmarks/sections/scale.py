"""How time and memory grow with the number of bookings and of lanes."""

from __future__ import annotations

from array import array
from time import perf_counter

from relane import NoRoomError, Schedule

from ..measure import isolated, peak_memory, percentile
from ..report import Report, duration, mebibytes, share, table
from ..settings import Settings
from ..streams import random_stays


def run(settings: Settings) -> Report:
    count = settings.size(100_000, 3_000)
    sizes = [(adds, 60, 0.8, 4 * settings.patience) for adds in (count, 10 * count)]
    # Repairs grow rare as lanes grow many, unless demand is high too.
    sizes += [(count * 3 // 10, lanes, 1.2, settings.patience / 2) for lanes in (20, 200, 2000)]
    rows = [isolated(_adds, *size, settings.seed) for size in sizes]
    header = ["Adds", "Lanes", "Demand", "Accepted", "Repairs", "Moves", "Proved"]
    header += ["Median", "99th", "Slowest", "Total", "Peak memory"]
    return Report([table(header, rows, words=0)])


def _adds(count: int, lanes: int, demand: float, patience: float, seed: int) -> list[object]:
    schedule = Schedule(lanes)
    times = array("d")
    repairs = moves = proved = 0
    deadline = perf_counter() + patience
    for id, (start, end) in enumerate(random_stays(count, lanes, demand, seed)):
        began = perf_counter()
        if began > deadline:
            break
        try:
            plan = schedule.add(id, start, end)
        except NoRoomError:
            plan = None
        times.append(perf_counter() - began)
        if plan is not None and plan.moves:
            repairs, moves, proved = repairs + 1, moves + len(plan.moves), proved + plan.minimal
    memory = mebibytes(peak_memory())
    finished = len(times) == count
    adds = count if finished else f"stopped at {len(times):,} of {count:,}"
    spread = map(
        duration, [percentile(times, 0.5), percentile(times, 0.99), max(times), sum(times)]
    )
    counts = [len(schedule), repairs, moves, share(proved, repairs)]
    return [adds, lanes, f"{demand:.0%}", *counts, *spread, memory]
