"""From a class for each entry to a lane for each, by plain repairs within the classes."""

from __future__ import annotations

from collections.abc import Mapping

from ..costs import costed
from ..entry import NOWHERE, Entry
from ..exchange import sure_repair
from ..index.board import Board
from ..limits import Limits
from ..outcome import Repair
from ..placement import any_free_lane
from ..search.bracket import Bracket
from ..search.fewest import glance


def plan_within(board: Board, classes: Mapping[Entry, int], limits: Limits) -> Repair | None:
    """A plan that gives each entry a lane of its class. Only restrictions can make this fail."""
    lanes: dict[Entry, int] = {}
    originals: dict[Entry, Entry] = {}
    with board.trial():
        for entry in filter(board.holds, classes):
            board.lift(entry)
        for entry, alike in classes.items():
            newcomer = Entry(entry.id, entry.start, entry.end, allowed=entry.allowed & alike)
            originals[newcomer] = entry
            step = _one_repair(board.view(alike), newcomer, limits._replace(max_moves=None))
            if step is None:
                return None
            board.rearrange(step)
            lanes |= step
    lanes = {originals.get(entry, entry): lane for entry, lane in lanes.items()}
    return costed({e: lane for e, lane in lanes.items() if lane != e.lane or not board.holds(e)})


def _one_repair(board: Board, entry: Entry, limits: Limits) -> dict[Entry, int] | None:
    if (lane := any_free_lane(board, entry)) != NOWHERE:
        return {entry: lane}
    bracket = Bracket(board, [entry], limits)
    bracket.floor = bracket.least_lift
    glance(board, bracket)
    if not bracket.settled:
        bracket.offer(sure_repair(board, entry, limits))
    return bracket.best.lanes if bracket.best else None
