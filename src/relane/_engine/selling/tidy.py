"""Tidying: take the proposal that gains most for its moves, until none is worth taking.

None that is taken leaves fewer stays sellable or anyone worse off, and each improves on something,
so the search ends. It ends only after a search of everything has found nothing, and what that finds
depends on the board alone. So a second tidying moves nobody.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..entry import NOWHERE
from ..limits import Limits
from .sketch import Gain, Sketch, Untidy
from .ways import Moves
from .worth import MOVE_WORTH

_NOISE = 1e-9


class Tidied(NamedTuple):
    lanes: list[Moves]  # for each part
    capped: bool  # whether max_moves ruled out a proposal that was worth taking


def tidy(parts: Sequence[Untidy], limits: Limits) -> Tidied:
    """The boards are left as they were. ``max_moves`` counts those that ``homes`` shows too."""
    best = _Search(parts, limits, per_move=True)
    best.run()
    if best.capped and best.largest > best.gained[0]:  # a long proposal beats the short ones
        other = _Search(parts, limits, per_move=False)
        other.run()
        best = max(best, other, key=lambda search: search.gained)
    return Tidied([sketch.lanes() for sketch in best.sketches], best.capped)


def is_worth_taking(gain: Gain) -> bool:
    """A hidden stay is uncovered at any cost. Penalties count in moves, as everywhere."""
    if gain.sellable:
        return gain.sellable > 0
    if gain.fall:
        return gain.fall >= gain.cost
    return gain.sales > MOVE_WORTH * gain.cost + _NOISE


class _Search:
    def __init__(self, parts: Sequence[Untidy], limits: Limits, per_move: bool) -> None:
        self.sketches = [Sketch(part, limits) for part in parts]
        self.capped = False
        self.gained = (0, 0.0)  # for certain, and in likely sales
        self.largest = 0  # the certain gain of any one proposal within max_moves
        self._limits = limits
        self._per_move = per_move
        self._moves = sum(home != NOWHERE for part in parts for home in part.homes.values())
        self._queue: list[tuple[float, int, Sketch, Moves]] = []
        self._order = count()

    def run(self) -> None:
        while not self._must_stop():
            self._collect(Sketch.proposals_everywhere)
            progress = self._work_off()
            self._collect(Sketch.sweeps)
            if not (self._work_off() or progress):
                return

    def _must_stop(self) -> bool:
        is_spent = self.capped and self._moves == self._limits.max_moves
        return is_spent or self._limits.past_deadline()

    def _work_off(self) -> bool:
        """Take the queue's proposals, and those that they lead to. Tells whether any was taken."""
        progress = False
        while self._queue and not self._must_stop():
            rank, _, sketch, moves = heappop(self._queue)
            is_possible = all(e.lane != lane for e, lane in moves.items())
            if is_possible and sketch.board.accepts(moves):
                gain = sketch.gain(moves)
                if self._rank(gain) < -rank - _NOISE or not self._admits(gain):
                    self._offer(sketch, moves, gain)
                else:
                    self._take(sketch, moves, gain)
                    progress = True
            if not self._queue or self._limits.max_moves is not None:
                self._collect(Sketch.proposals_nearby)
        return progress

    def _take(self, sketch: Sketch, moves: Moves, gain: Gain) -> None:
        sketch.take(moves)
        self._moves += gain.moves
        self.gained = self.gained[0] + gain.sellable + gain.fall, self.gained[1] + gain.sales

    def _collect(self, proposals_of: Callable[[Sketch], Iterable[Moves]]) -> None:
        for sketch in self.sketches:
            seen = set[object]()
            for moves in () if self._must_stop() else proposals_of(sketch):
                if self._must_stop():
                    return
                if moves and (key := frozenset(moves.items())) not in seen:
                    seen.add(key)
                    self._offer(sketch, moves, sketch.gain(moves))

    def _offer(self, sketch: Sketch, moves: Moves, gain: Gain) -> None:
        if self._admits(gain):
            self.largest = max(self.largest, gain.sellable + gain.fall)
            rank = self._rank(gain)
            heappush(self._queue, (-rank, next(self._order), sketch, moves))

    def _admits(self, gain: Gain) -> bool:
        if not is_worth_taking(gain):
            return False
        most = self._limits.max_moves
        if most is not None and self._moves + gain.moves > most:
            self.capped = True
            return False
        return True

    def _rank(self, gain: Gain) -> float:
        certain, likely = gain.sellable + gain.fall, gain.sales / MOVE_WORTH + gain.packing
        return (
            (certain + likely) / max(gain.cost, 0.5) if self._per_move else certain + likely / 1e6
        )
