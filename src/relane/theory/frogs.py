"""The Frogs game (section 4 of the paper), which pays for Recolor's moves.

A row starts as n ranks of ``delta`` each. A jump at position j, counted from 1, adds ranks j and
j + 1 together. It costs the sum of the ``kappa`` ranks that end at j or of the ``kappa`` that start
at j + 1, whichever is less. Ranks beyond either end count as ``delta``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import fsum, log2

from .._base.checks import whole_number

__all__ = ["frogs_bound", "frogs_cost", "play", "potential"]


def frogs_cost(n: int, kappa: int, delta: int, jumps: Iterable[int]) -> int:
    """The total cost of a whole game, which has n - 1 jumps.

    >>> frogs_cost(4, 1, 1, [1, 2, 1])
    4
    """
    costs = [cost for cost, _ in _turns(*_rules(n, kappa, delta), jumps)]
    if len(costs) < n - 1:
        raise ValueError(f"a game with n = {n} has {n - 1} jumps, not {len(costs)}")
    return sum(costs)


def frogs_bound(n: int, kappa: int, delta: int) -> float:
    """The paper's bound on the cost of any game: the whole rise of the potential.

    >>> frogs_bound(4, 1, 1)
    8.0
    """
    n, kappa, delta = _rules(n, kappa, delta)
    width, padded = 2 * kappa - 1, n + 2 * kappa - 2
    return delta * width * padded * log2(padded / width)


def play(
    n: int, kappa: int, delta: int, jumps: Iterable[int]
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """The cost of each jump and the ranks after it. The game may be left unfinished.

    >>> list(play(4, 1, 1, [1, 2]))
    [(1, (2, 1, 1)), (1, (2, 2))]
    """
    return ((cost, tuple(ranks)) for cost, ranks in _turns(*_rules(n, kappa, delta), jumps))


def potential(ranks: Iterable[int], kappa: int, delta: int) -> float:
    """The sum of x log2 x over the totals x of all runs of 2 kappa - 1 ranks that meet the row.

    Every jump raises it by at least the jump's cost.

    >>> potential([4], 1, 1) - potential([2, 2], 1, 1)
    4.0
    """
    row = [whole_number(f"ranks[{index}]", rank, least=0) for index, rank in enumerate(ranks)]
    _, kappa, delta = _rules(len(row), kappa, delta)
    width = 2 * kappa - 1
    beyond = [delta] * (width - 1)
    row = beyond + row + beyond
    totals = (sum(row[first : first + width]) for first in range(len(row) - width + 1))
    return fsum(total * log2(total) for total in totals if total)


def _rules(n: int, kappa: int, delta: int) -> tuple[int, int, int]:
    return whole_number("n", n), whole_number("kappa", kappa), whole_number("delta", delta, least=0)


def _turns(n: int, kappa: int, delta: int, jumps: Iterable[int]) -> Iterator[tuple[int, list[int]]]:
    ranks = [delta] * n
    for turn, given in enumerate(jumps):
        if len(ranks) == 1:
            raise ValueError(f"a game with n = {n} has only {n - 1} jumps")
        jump = whole_number(f"jumps[{turn}]", given)
        if jump >= len(ranks):
            raise ValueError(
                f"jumps[{turn}] is {jump}, but with {len(ranks)} ranks left "
                f"it must be from 1 to {len(ranks) - 1}"
            )
        sides = ranks[max(0, jump - kappa) : jump], ranks[jump : jump + kappa]
        cost = min(sum(side) + delta * (kappa - len(side)) for side in sides)
        ranks[jump - 1 : jump + 1] = [ranks[jump - 1] + ranks[jump]]
        yield cost, ranks
