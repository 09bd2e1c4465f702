"""Running a contender over a workload, and measuring time and memory."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from math import ceil, inf
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import TypeVar

from relane import UndecidedError
from relane._replay import events

from .referee import Referee
from .workloads import Workload

T = TypeVar("T")


@dataclass
class Score:
    accepted: int = 0
    missed: int = 0  # refused although the load left room
    undecided: int = 0
    sold: int = 0  # the length of the bookings that stand at the end
    repairs: list[int] = field(default_factory=list)  # the moves of each request that had some
    proved: int = 0
    times: list[float] = field(default_factory=list)  # of each request
    seconds: float = 0.0  # in all calls, cancellations and freezing included
    memory: int = 0
    finished: bool = True

    @property
    def moves(self) -> int:
        return sum(self.repairs)


def play(contender: type, workload: Workload, patience: float = inf) -> Score:
    """Replay under the referee, whose work is not timed. Gives up after ``patience`` seconds."""
    score = Score()
    deadline = perf_counter() + patience
    for pool in workload.pools:
        house, referee = contender(pool.lanes), Referee(pool.lanes)
        for action, index, now in events(pool):
            booking = pool.bookings[index]
            began = perf_counter()
            if began > deadline:
                score.finished = False
                return score
            if action == "add":
                _request(house, referee, booking, score)
            elif action == "freeze":
                house.freeze(now)
                score.seconds += perf_counter() - began
                referee.frozen_before = now
            elif booking.id in referee.bookings:
                house.remove(booking.id)
                score.seconds += perf_counter() - began
                referee.remove(booking.id)
        score.sold += sum(booking.end - booking.start for booking in referee.bookings.values())
        score.memory += held_memory(house)
    return score


def _request(house, referee: Referee, booking, score: Score) -> None:
    undecided = False
    began = perf_counter()
    try:
        answer = house.add(booking)
    except UndecidedError:
        answer, undecided = None, True
    score.times.append(perf_counter() - began)
    score.seconds += score.times[-1]
    if answer is None:
        score.undecided += undecided
        score.missed += not undecided and referee.has_room(booking)
        return
    referee.accept(booking, answer.lane, answer.moves)
    score.accepted += 1
    if answer.moves:
        score.repairs.append(len(answer.moves))
        score.proved += answer.minimal


def race(contender: type, workload: Workload) -> float:
    """The seconds for a whole replay, with no referee and no clock between the calls."""
    scripts = [
        (pool.lanes, [(action, pool.bookings[index], now) for action, index, now in events(pool)])
        for pool in workload.pools
    ]
    gc.collect()
    began = perf_counter()
    for lanes, script in scripts:
        house, accepted = contender(lanes), set()
        for action, booking, now in script:
            if action == "add":
                if house.add(booking) is not None:
                    accepted.add(booking.id)
            elif action == "freeze":
                house.freeze(now)
            elif booking.id in accepted:
                house.remove(booking.id)
    return perf_counter() - began


def percentile(values: Sequence[float], share: float) -> float:
    """The least value that at least this share of the values do not exceed."""
    return sorted(values)[ceil(share * len(values)) - 1]


def held_memory(root: object) -> int:
    """The bytes of all the data that an object can reach."""
    code = (type, ModuleType, FunctionType, BuiltinFunctionType)
    seen, waiting, size = {id(root)}, [root], 0
    while waiting:
        item = waiting.pop()
        size += sys.getsizeof(item)
        for child in gc.get_referents(item):
            if id(child) not in seen and not isinstance(child, code):
                seen.add(id(child))
                waiting.append(child)
    return size


def peak_memory(*, children: bool = False) -> int | None:
    """The most bytes ever resident in this process, or in a child that has ended."""
    status = Path("/proc/self/status")
    if not children and status.exists():  # Linux's getrusage would count the parent's peak too
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024
    if sys.platform == "win32":
        return None
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN if children else resource.RUSAGE_SELF)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def isolated(function: Callable[..., T], *arguments: object) -> T:
    """Call it in a new interpreter, so that no library, garbage or peak of another run counts."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
