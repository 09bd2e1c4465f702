"""Which class each entry gets, as a program for HiGHS.

Entries fit in a class of alike lanes exactly when their load never exceeds its size. So there is no
variable for a lane, and entries with the same instants and costs share their variables.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple

from ..solver.highs import Program, solve


class Demand(NamedTuple):
    instants: range  # those that the entry covers, by number
    costs: tuple[tuple[int, int], ...]  # pairs of a class that it may use, and the cost there


class Sharing(NamedTuple):
    classes: list[int] | None = None  # the best found: a class for each demand
    lower_bound: int = 0
    impossible: bool = False  # proved


def share_out(
    demands: Sequence[Demand], room: Sequence[Sequence[int]], until: float, **options: Any
) -> Sharing:
    """The cheapest classes for the demands, where ``room[class][instant]`` of them fit at once.

    Of equal demands, earlier ones get the classes that come earlier in ``costs``. ``until`` and
    ``options`` are those of ``highs.solve``.

    >>> either = Demand(range(0, 2), costs=((0, 0), (1, 100)))
    >>> share_out([either, Demand(range(1, 3), ((0, 0),))], [[1, 1, 1], [1, 1, 1]], float("inf"))
    Sharing(classes=[1, 0], lower_bound=100, impossible=False)
    """
    alike: dict[Demand, list[int]] = {}
    for index, demand in enumerate(demands):
        alike.setdefault(demand, []).append(index)
    unit = gcd(*(cost for demand in alike for _, cost in demand.costs)) or 1
    program = Program()
    users: dict[tuple[int, int], list[int]] = {}  # the columns, by class and instant
    for demand, members in alike.items():
        columns = [program.column(cost // unit, len(members)) for _, cost in demand.costs]
        program.row(columns, len(members), len(members))
        for column, (number, _) in zip(columns, demand.costs, strict=True):
            for instant in demand.instants:
                users.setdefault((number, instant), []).append(column)
    for (number, instant), columns in users.items():
        program.row(columns, most=room[number][instant])

    solution = solve(program, until, **options)
    bound = max(solution.whole_bound(), 0) * unit
    if solution.values is None:
        return Sharing(None, bound, solution.infeasible)
    classes, counts = [0] * len(demands), map(round, solution.values)
    for demand, members in alike.items():
        given = [number for number, _ in demand.costs for _ in range(next(counts))]
        for index, number in zip(members, given, strict=True):
            classes[index] = number
    return Sharing(classes, bound)
