"""Place several entries together: all of them or none, at the least total cost."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from ..entry import NOWHERE, Entry, lanes_in
from ..index.board import Board
from ..ladder import place, repair
from ..limits import Limits
from ..load import clusters, hull, turned_away
from ..outcome import Outcome, Refusal, Repair, Restricted, Undecided
from ..search.bracket import Bracket
from ..search.fewest import THOROUGH, glance
from .board_draft import BoardDraft
from .goal import COST, MOVES, Cap, Effort
from .job import seating_order, worth_a_search
from .together import MoveCap, solve_together

_FEW = 8  # members, which the search for single requests can take together
_MANY_HITS = 5


def place_all(board: Board, members: Sequence[Entry], limits: Limits) -> Outcome:
    """Find room for entries that are not on the board, and leave the board as it was.

    Only a member that comes alone may have a lane, which it then pays to leave.
    """
    if not members:
        return Repair({}, 0)
    if len(members) == 1 and not _hits_many(board, members[0]):
        return place(board, members[0], limits)
    if barred := [entry for entry in members if not entry.allowed & board.all_lanes]:
        return Restricted(barred[:1])
    if crowded := next(turned_away(with_neighbours(board, members), board.width), None):
        return crowded
    bracket = Bracket(board, members, limits) if 1 < len(members) <= _FEW else None
    if bracket and not all(map(board.free_lanes, members)):
        glance(board, bracket)
        if bracket.best and bracket.settled:
            return bracket.best._replace(lower_bound=bracket.lower_bound)
    with board.trial():
        outcome = _Group(BoardDraft(board), members, limits).place()
    if bracket and limits.max_moves is not None and not _is_final(outcome):
        # That search and its solver count the moves as they go, however large the board.
        known = outcome if isinstance(outcome, Repair) else None
        return _better(outcome, repair(board, members, limits, known, THOROUGH))
    return outcome


def with_neighbours(board: Board, members: Sequence[Entry]) -> list[Entry]:
    """The placed entries that overlap any of the members, and then the members."""
    spans = [hull(cluster) for cluster in clusters(members)] if board.size else []
    met = dict.fromkeys(entry for span in spans for entry in board.overlapping(*span))
    return [*met, *members]


class _Group:
    def __init__(self, draft: BoardDraft, members: Sequence[Entry], limits: Limits) -> None:
        self._draft, self._members, self._limits = draft, members, limits
        self._bound = 0
        self._improved = False

    def place(self) -> Outcome:
        draft, limits = self._draft, self._limits
        if refusal := self._seat_all():
            return refusal
        cap = None if limits.max_moves is None else MoveCap([draft], limits)
        if cap and cap.spare < 0:
            self._improved = False
            if refusal := cap.enforce():
                return refusal
        mark = draft.mark()
        if not self._improved:
            self._improve([])
        if cap and cap.spare < 0:
            draft.undo(mark)
        if cap and self._bound < draft.cost:
            caps = [Cap(MOVES, cap.most)]
            found = solve_together({draft: ()}, COST, caps, draft.cost, limits, {})
            self._bound = max(self._bound, found)
        draft.reseat(limits)
        return Repair(dict(draft.changes), draft.cost, self._bound)

    def _seat_all(self) -> Refusal | None:
        draft, limits = self._draft, self._limits
        order = seating_order(draft, self._members)
        waiting = [
            entry for entry in order if not (draft.seat(entry) or draft.make_room(entry, limits))
        ]
        if waiting and worth_a_search(draft, waiting, limits):
            self._improve(waiting)
        for entry in waiting:
            if draft.lane_of(entry) == NOWHERE:
                self._improved = False
                # Each step may move all that came before it, so one refusal refuses the whole.
                if refusal := draft.fit(entry, limits, Effort(verdict=True)):
                    return refusal
        return None

    def _improve(self, absent: Sequence[Entry]) -> None:
        for bound in self._draft.improve(COST, absent, self._limits, Effort()):
            if bound < inf:
                self._bound = max(self._bound, int(bound))
        self._improved = True


def _hits_many(board: Board, entry: Entry) -> bool:
    """Whether a new request, such as a closure, displaces a whole group from any lane."""
    lanes = board.all_lanes & entry.allowed
    hits = (board.tracks[lane].overlapping(entry.start, entry.end) for lane in lanes_in(lanes))
    return entry.lane == NOWHERE and all(len(each) >= _MANY_HITS for each in hits)


def _is_final(outcome: Outcome) -> bool:
    if isinstance(outcome, Repair):
        return outcome.cost == outcome.lower_bound
    return not isinstance(outcome, Undecided)


def _better(first: Outcome, second: Outcome) -> Outcome:
    if isinstance(first, Repair) and isinstance(second, Repair):
        return second._replace(lower_bound=max(first.lower_bound, second.lower_bound))
    return second
