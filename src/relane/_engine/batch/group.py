"""Place several entries together: all of them or none, at the least total cost."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from ..._base.times import Key, exact
from ..costs import costed
from ..entry import NOWHERE, Entry, by_start, lanes_in
from ..full import full
from ..index.board import Board
from ..ladder import place, repair
from ..limits import Limits
from ..load import clusters, hull, turned_away
from ..outcome import Outcome, Repair, TooManyMoves
from ..search.bracket import Bracket
from ..search.fewest import THOROUGH, glance, persist
from .seating import Seating

MOST_TOGETHER = 60  # the joint search gets nowhere with more
_MANY_HITS = 5
_LANES_TO_CLEAR = 3


def place_all(board: Board, members: Sequence[Entry], limits: Limits) -> Outcome:
    """Find room for entries that have no lane, and leave the board as it was."""
    if len(members) == 1:
        return _place_one(board, members[0], limits)
    if crowded := next(turned_away(with_neighbours(board, members), board.width), None):
        return crowded
    order = seating_order(board, members)
    with board.trial():
        seating = Seating(board, limits._replace(max_moves=None))
        refusal = next(filter(None, map(seating.seat, order)), None)
        lanes = seating.finish()
    # Each step may move all that came before it, so one that is refused refuses the whole.
    return refusal or improve(board, members, costed(lanes), limits)


def with_neighbours(board: Board, members: Sequence[Entry]) -> list[Entry]:
    """The placed entries that overlap any of the members, and then the members."""
    spans = [hull(cluster) for cluster in clusters(members)] if board.size else []
    met = dict.fromkeys(entry for span in spans for entry in board.overlapping(*span))
    return [*met, *members]


def seating_order(board: Board, members: Sequence[Entry]) -> list[Entry]:
    """Those that force moves go first, while there is most room. By start, the rest pack well."""
    ordered = sorted(members, key=by_start)
    return sorted(ordered, key=lambda entry: not _forces_moves(board, entry))


def improve(board: Board, members: Sequence[Entry], known: Repair, limits: Limits) -> Outcome:
    """Prove that a plan for all the members is the cheapest, or look for a cheaper one."""
    permitted = limits.permit(known.lanes, members)
    bound = known.lower_bound
    if known.cost > bound:
        bound = max(bound, _bound_by_zones(board, members, limits))
    small = len(members) <= MOST_TOGETHER
    if permitted and (known.cost == bound or not (small or limits.prove)):
        return known._replace(lower_bound=bound)
    if limits.max_moves == 0 and bound:
        return TooManyMoves(0)
    return _at_least(bound, repair(board, members, limits, known, THOROUGH if small else 0))


def _place_one(board: Board, entry: Entry, limits: Limits) -> Outcome:
    """A request that hits many entries in each lane, such as a closure, is a group in disguise."""
    tolls = []
    for lane in lanes_in(board.all_lanes & entry.allowed):
        hits = board.tracks[lane].overlapping(entry.start, entry.end)
        if entry.lane != NOWHERE or len(hits) < _MANY_HITS:
            return place(board, entry, limits)
        if not any(map(board.is_fixed, hits)):
            tolls.append((sum(hit.cost for hit in hits), lane))
    if refusal := full(board, entry):
        return refusal
    bracket, bounds = Bracket(board, [entry], limits), []
    for rank, (toll, lane) in enumerate(sorted(tolls)):
        worth_trying = rank < _LANES_TO_CLEAR and toll < bracket.ceiling
        plan = _rehouse(board, entry, lane, limits) if worth_trying else None
        bracket.offer(plan)
        bounds.append(plan.lower_bound if plan else toll)
    bound = min(bounds, default=0)
    if bracket.best and bracket.best.cost == bound:
        return bracket.best._replace(lower_bound=bound)
    return _at_least(bound, repair(board, [entry], limits, bracket.best, THOROUGH // 2))


def _rehouse(board: Board, entry: Entry, lane: int, limits: Limits) -> Repair | None:
    """Give the entry this lane, and place all that it hits as a group."""
    hits = board.tracks[lane].overlapping(entry.start, entry.end)
    guests = {Entry(hit.id, hit.start, hit.end, allowed=hit.allowed): hit for hit in hits}
    with board.trial():
        for hit in hits:
            board.lift(hit)
        board.put(Entry(entry.id, entry.start, entry.end, pinned=True), lane)
        outcome = place_all(board, list(guests), Limits(limits.time))
    if not isinstance(outcome, Repair):
        return None
    toll = sum(hit.cost for hit in hits)
    lanes = {entry: lane} | {guests.get(each, each): to for each, to in outcome.lanes.items()}
    return Repair(lanes, toll + outcome.cost, toll + outcome.lower_bound)


def _at_least(bound: int, outcome: Outcome) -> Outcome:
    if isinstance(outcome, Repair) and bound > outcome.lower_bound:
        return outcome._replace(lower_bound=bound)
    return outcome


def _forces_moves(board: Board, entry: Entry) -> bool:
    return entry.lane != NOWHERE or not board.free_lanes(entry)


def _bound_by_zones(board: Board, members: Sequence[Entry], limits: Limits) -> int:
    """Each cluster of hard members is solved alone, among movable entries that no other one sees.

    Leaving entries out never makes a repair dearer, and no move is counted twice.
    """
    groups = clusters(entry for entry in members if _forces_moves(board, entry))
    spans = [(exact(start), exact(end)) for start, end in map(hull, groups)]
    bound = 0
    border: Key = -inf
    for number, (group, (start, end)) in enumerate(zip(groups, spans, strict=True)):
        margin = 4 * (end - start)
        limit = end + margin
        if number + 1 < len(spans):
            limit = min(limit, end + (spans[number + 1][0] - end) // 2)
        nearby = board.overlapping(start - margin, limit)
        zone = [entry for entry in nearby if entry.start >= border or board.is_fixed(entry)]
        border = limit
        alone = Board(board.width, zone, board.frozen_before)
        bracket = Bracket(alone, group[:MOST_TOGETHER], limits._replace(max_moves=None))
        glance(alone, bracket)
        persist(alone, bracket, THOROUGH // len(groups))
        bound += bracket.lower_bound
    return bound
