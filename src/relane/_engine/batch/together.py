"""Questions about several drafts at once, which share a cap on moves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..entry import Entry
from ..limits import Limits
from ..outcome import Refusal, TooManyMoves
from .draft import Draft
from .goal import COST, MOVES, Cap, Goal, for_verdict

_SMALL = 30_000  # cells, which HiGHS may try unasked


class MoveCap:
    """Keeps the moves of all the drafts within ``limits.max_moves``."""

    def __init__(self, drafts: Sequence[Draft], limits: Limits) -> None:
        assert limits.max_moves is not None
        self.most = limits.max_moves
        self._limits = limits
        self._stumped = 0  # questions that were left open
        self._least: dict[Draft, float] = dict.fromkeys(drafts, 0)  # a bound on its moves

    @property
    def spare(self) -> int:
        return self.most - sum(draft.moves for draft in self._least)

    def forget_bounds(self) -> None:
        """Once entries have been taken out, the rest may need fewer moves."""
        self._least = dict.fromkeys(self._least, 0)

    def enforce(self, newest: Draft | None = None) -> Refusal | None:
        """Find a plan within the cap for all that the drafts have, or say why not.

        Moves that were made early on may be needless by now, so all are planned afresh. If this
        fails, the caller takes an entry out of the ``newest`` draft again, or out of any.
        """
        least, limits = dict(self._least), self._limits.renewed()
        for draft in sorted(least, key=lambda draft: draft is newest):
            if self.spare < 0 and least[draft] < draft.moves and sum(least.values()) <= self.most:
                for bound in draft.improve(MOVES, (), limits, for_verdict(self._stumped)):
                    least[draft] = max(least[draft], bound)
                    if newest not in (None, draft):
                        self._least[draft] = least[draft]
                    if self.spare >= 0 or sum(least.values()) > self.most:
                        break
        if self.spare >= 0:
            return None
        if sum(least.values()) > self.most:
            return TooManyMoves(self.most)
        self._stumped += 1
        return limits.unanswered()

    def cheapen(self) -> int:
        """Lower the drafts' cost within the cap, if HiGHS can, and give a bound on it."""
        cost, caps = sum(draft.cost for draft in self._least), [Cap(MOVES, self.most)]
        return solve_together(dict.fromkeys(self._least, ()), COST, caps, cost, self._limits, {})


def solve_together(
    drafts: Mapping[Draft, Sequence[Entry]],
    goal: Goal,
    caps: Sequence[Cap],
    total: int,
    limits: Limits,
    losses: Mapping[Entry, int],
) -> int:
    """Better a ``total`` of charges within the caps, if HiGHS can, and give a bound on it.

    Each draft comes with its entries that are left out. Any with a loss may be.
    """
    import numpy as np

    from .exact import solve_grids
    from .grid import Grid

    owners: dict[Grid, Draft] = {}
    for draft, absent in drafts.items():
        grids = None if limits.past_deadline() else draft.whole_grids(Goal("cost", losses), absent)
        if grids is None:
            return 0
        owners |= dict.fromkeys(grids, draft)
    cells = [(grid, np.isfinite(grid.charges)) for grid in owners]
    if not limits.prove and sum(marked.sum() for _, marked in cells) > _SMALL:
        return 0
    limits = limits.renewed()
    answer = solve_grids(cells, goal, limits, caps=caps, below=total, patient=limits.prove)
    choices = dict(zip(owners, answer.choices or (), strict=False))
    if sum(grid.total(choice, goal) for grid, choice in choices.items()) < total:
        for grid, choice in choices.items():
            owners[grid].adopt(grid.lanes(choice))
    return int(answer.bound)
