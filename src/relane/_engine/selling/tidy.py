"""Tidying: take the step that gains most for its moves, until none is worth taking.

No step leaves fewer stays sellable or anyone worse off, and each improves on something, so the
search ends. It ends only after a search of everything has found nothing, and what it finds depends
on the board alone. So a second tidying moves nobody.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..entry import NOWHERE
from ..limits import Limits
from .draft import Draft, Gain, Untidy
from .ways import Moves
from .worth import MOVE_WORTH

_NOISE = 1e-9
_HW = 1.0
_LOW = 1.0


class Tidied(NamedTuple):
    lanes: list[Moves]  # for each part
    capped: bool  # whether max_moves ruled out a step that was worth taking


def tidy(parts: Sequence[Untidy], limits: Limits) -> Tidied:
    """The boards are left as they were. ``max_moves`` counts those that ``homes`` shows too."""
    best = _Search(parts, limits, per_move=True)
    best.run()
    if best.capped:  # the last moves may then buy more in one long step than in several short ones
        other = _Search(parts, limits, per_move=False)
        other.run()
        best = max(best, other, key=lambda search: search.gained)
    return Tidied([draft.lanes() for draft in best.drafts], best.capped)


def is_worth_taking(gain: Gain) -> bool:
    """A hidden stay is uncovered at any cost. Penalties count in moves, as everywhere."""
    if gain.sellable:
        return gain.sellable > 0
    if gain.fall:
        return gain.fall >= gain.cost
    return gain.sales > MOVE_WORTH * gain.cost + _NOISE


class _Search:
    def __init__(self, parts: Sequence[Untidy], limits: Limits, per_move: bool) -> None:
        self.drafts = [Draft(part, limits) for part in parts]
        self.capped = False
        self.gained = (0, 0.0)
        self._limits = limits
        self._per_move = per_move
        self._moves = sum(home != NOWHERE for part in parts for home in part.homes.values())
        self._queue: list[tuple[float, int, Draft, Moves]] = []
        self._order = count()

    def run(self) -> None:
        while not self._limits.past_deadline():
            self._collect(Draft.steps_everywhere)
            progress = self._work_off()
            self._collect(Draft.sweeps)
            if not (self._work_off() or progress):
                return

    def _work_off(self) -> bool:
        """Take steps from the queue, and those that they lead to. Tells whether any was taken."""
        progress = False
        while self._queue and not self._limits.past_deadline():
            rank, _, draft, moves = heappop(self._queue)
            is_possible = all(e.lane != lane for e, lane in moves.items())
            if is_possible and draft.board.accepts(moves):
                gain = draft.gain(moves)
                if self._rank(draft, moves, gain) < -rank - _NOISE or not self._admits(gain):
                    self._offer(draft, moves, gain)
                else:
                    self._take(draft, moves, gain)
                    progress = True
            if not self._queue or self._limits.max_moves is not None:
                self._collect(Draft.steps_nearby)
        return progress

    def _take(self, draft: Draft, moves: Moves, gain: Gain) -> None:
        draft.take(moves)
        self._moves += gain.moves
        self.gained = self.gained[0] + gain.sellable + gain.fall, self.gained[1] + gain.sales

    def _collect(self, steps_of: Callable[[Draft], Iterable[Moves]]) -> None:
        for draft in self.drafts:
            seen = set[object]()
            for moves in steps_of(draft):
                if self._limits.past_deadline():
                    return
                if moves and (key := frozenset(moves.items())) not in seen:
                    seen.add(key)
                    self._offer(draft, moves, draft.gain(moves))

    def _offer(self, draft: Draft, moves: Moves, gain: Gain) -> None:
        if self._admits(gain):
            rank = self._rank(draft, moves, gain)
            heappush(self._queue, (-rank, next(self._order), draft, moves))

    def _admits(self, gain: Gain) -> bool:
        if not is_worth_taking(gain):
            return False
        most = self._limits.max_moves
        if most is not None and self._moves + gain.moves > most:
            self.capped = True
            return False
        return True

    def _rank(self, draft: Draft, moves: Moves, gain: Gain) -> float:
        board = draft.board
        low = sum((e.lane - to) * min(e.end - e.start, 14) for e, to in moves.items()) / board.width
        total = _HW * gain.sellable + gain.fall + gain.sales / MOVE_WORTH + _LOW * low
        return total / max(gain.cost, 0.5) if self._per_move else total
