"""One lane's side of the Lagrangian bound: the trade that pays it best at given prices.

Entries are known by their index in a list that is in order of their ends. A lane's best trade is
the most valuable set of disjoint entries, which one pass over that order finds.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import sub


class Wares:
    """The entries that the lanes of one class may take, and what each is charged there.

    ``before`` says of each entry in the market how many are over when it starts.
    """

    def __init__(self, before: Sequence[int], charges: dict[int, int]) -> None:
        self.indexes = list(charges)
        self.positions = {index: at for at, index in enumerate(self.indexes)}
        self.before = [bisect_left(self.indexes, before[index]) for index in self.indexes]
        self._whole = len(charges) == len(before)
        self._charges = list(charges.values()) if any(charges.values()) else None

    def values(self, prices: list[int]) -> list[int]:
        values = prices[:] if self._whole else [prices[index] for index in self.indexes]
        return list(map(sub, values, self._charges)) if self._charges else values


class Trader:
    """A lane, which holds the entries ``own``.

    An entry is worth its price less any charge. One that would pay to leave this lane is worth that
    much more here, which is its ``bonus``.
    """

    def __init__(self, lane: int, wares: Wares, own: list[int], bonus: dict[int, int]) -> None:
        self.lane = lane
        self.wares = wares
        self.resting = 0  # sweeps left to sit out
        self.quiet = 0  # how often in a row it has shown no profit
        self._own = [wares.positions[index] for index in own]
        self._bonus = [(wares.positions[i], bonus[i]) for i in bonus if i in wares.positions]
        self._values: list[int] = []
        self._best: list[int] = []  # the most that it can hold of the first 0, 1, 2... entries

    def profit(self, prices: list[int]) -> int:
        values = self.wares.values(prices)
        for at, bonus in self._bonus:
            values[at] += bonus
        most, best = 0, [0]
        for value, before in zip(values, self.wares.before, strict=True):
            if value and (total := value + best[before]) > most:
                most = total
            best.append(most)
        self._values, self._best = values, best
        return most - sum([values[at] for at in self._own])

    def trades(self) -> list[tuple[list[int], list[int], int]]:
        """What makes the last profit, in parts that do not overlap in time.

        Each part has the entries gained, the entries lost and its own profit.
        """
        values, best, own = self._values, self._best, self._own
        before, indexes = self.wares.before, self.wares.indexes
        chosen, most = set(), best[-1]
        while most:
            at = bisect_left(best, most) - 1
            chosen.add(at)
            most = best[before[at]]
        parts = []
        gained: list[int] = []
        lost: list[int] = []
        profit, earliest = 0, len(best)
        for at in sorted(chosen.symmetric_difference(own), reverse=True):
            if at < earliest and (gained or lost):
                parts.append((gained, lost, profit))
                gained, lost, profit = [], [], 0
            if at in chosen:
                gained.append(indexes[at])
                profit += values[at]
            else:
                lost.append(indexes[at])
                profit -= values[at]
            earliest = min(earliest, before[at])
        return [*parts, (gained, lost, profit)]
