"""A window as a mixed-integer program for HiGHS, and what HiGHS's answers prove."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from time import monotonic
from typing import NamedTuple

from ..costs import cost_in, is_move
from ..entry import Entry, lanes_in
from ..limits import Limits, SolverTime
from ..outcome import Repair
from .highs import Program, solve
from .window import Window, maximal_cliques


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

    def impossible(self, until: float) -> bool:
        """Whether it is proved that no assignment exists."""
        return self.cheapest(Limits(SolverTime(until - monotonic())), None, until).impossible

    def cheapest(self, limits: Limits, known: Repair | None, until: float) -> Answer:
        if not all(self.domains.values()):
            return Answer(impossible=True)
        nonzeros = sum(self.domains[i].bit_count() for clique in self.cliques for i in clique)
        if monotonic() >= until or not limits.time.affords(nonzeros):
            return Answer()
        entries = self.window.entries
        columns = [(i, lane) for i, domain in self.domains.items() for lane in lanes_in(domain)]
        costs = [cost_in(entries[index], lane) for index, lane in columns]
        unit = gcd(*costs) or 1
        program = self._program(columns, [cost // unit for cost in costs], limits, until)
        if program is None:
            return Answer()
        start = known and [known.lanes.get(entries[i], entries[i].lane) == to for i, to in columns]
        solution = solve(program, until, start=start or None)
        bound = max(solution.whole_bound(), 0) * unit
        if solution.values is None:
            return Answer(None, bound, solution.infeasible)
        lanes = {
            entries[index]: lane
            for (index, lane), value in zip(columns, solution.values, strict=True)
            if value > 0.5 and (index < self.window.pending or lane != entries[index].lane)
        }
        return Answer(lanes, bound)

    def _program(
        self, columns: list[tuple[int, int]], costs: list[int], limits: Limits, until: float
    ) -> Program | None:
        program = Program()
        choices: dict[int, dict[int, int]] = {index: {} for index in self.domains}
        for (index, lane), cost in zip(columns, costs, strict=True):
            choices[index][lane] = program.column(cost)
        for by_lane in choices.values():
            program.row(by_lane.values(), least=1, most=1)
        for clique in self.cliques:
            if monotonic() >= until:
                return None
            sharing: dict[int, list[int]] = {}
            for index in clique:
                for lane, column in choices[index].items():
                    sharing.setdefault(lane, []).append(column)
            for row in sharing.values():
                if len(row) > 1:
                    program.row(row, most=1)
        if limits.max_moves is not None:
            entries = self.window.entries
            first = 0 if limits.own_move_counts else self.window.pending
            moves = [
                column
                for column, (index, lane) in enumerate(columns)
                if index >= first and is_move(entries[index], lane)
            ]
            program.row(moves, most=min(limits.max_moves, len(columns)))
        return program
