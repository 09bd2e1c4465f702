"""The commonest repair, found without setting up a search: one entry goes to a free lane."""

from __future__ import annotations

from ..costs import costed, first_tier, rises
from ..entry import Entry, lanes_in
from ..index.board import Board
from ..placement import drawback, free_lane
from .bracket import Bracket

_MOST_TIES = 6


def try_one_move(board: Board, bracket: Bracket, request: Entry) -> None:
    """For a new entry, look for a plan with its least penalty, the lightest lift and no more.

    No other plan that lifts anything weighs so little, so either way the bracket closes in.
    """
    least, lanes = first_tier(rises(request), board.all_lanes)
    _, busy, opens = board.occupancy.stretches(request.start, request.end)
    once, twice = busy[0], 0
    for opening in opens[1:]:
        twice |= once & opening
        once |= opening

    plans = []
    for lane in lanes_in(lanes & once & ~twice):
        hit = board.tracks[lane].first_after(request.start)
        free = board.free_lanes(hit)
        if free and bracket.move_weight(hit) == bracket.least_lift and not board.is_fixed(hit):
            rise, free = first_tier(rises(hit), free)
            if not rise:
                plans.append({request: lane, hit: free_lane(board, hit, free)})
                if len(plans) >= _MOST_TIES and not board.groups.priorities:
                    break
    if len(plans) > 1:
        plans.sort(key=lambda plan: drawback(board, plan))
    if plans:
        bracket.offer(costed(plans[0]))
    else:
        bracket.raise_floor(least * bracket.scale + bracket.least_lift + bracket.step)
