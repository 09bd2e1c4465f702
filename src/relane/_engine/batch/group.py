"""Place several entries together: all of them or none, at the least total cost."""

from __future__ import annotations

from collections.abc import Sequence

from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..ladder import place, repair
from ..limits import Limits
from ..load import clusters, hull, turned_away
from ..outcome import Outcome, Refusal, Repair, Restricted, Undecided
from ..search.bracket import Bracket
from ..search.fewest import THOROUGH, glance
from .board_draft import BoardDraft, hits_many
from .goal import COST, Effort
from .seating import Seating
from .together import MoveCap

_FEW = 8  # members, which the search for single requests can take together


def place_all(board: Board, members: Sequence[Entry], limits: Limits) -> Outcome:
    """Find room for entries that are not on the board, and leave the board as it was.

    Only a member that comes alone may have a lane, which it then pays to leave.
    """
    if not members:
        return Repair({}, 0)
    if len(members) == 1 and (members[0].lane != NOWHERE or not hits_many(board, members[0])):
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
            self._bound = int(max([self._bound, *draft.improve(COST, (), limits, Effort())]))
        if cap and cap.spare < 0:
            draft.undo(mark)
        if cap and self._bound < draft.cost:
            self._bound = max(self._bound, cap.cheapen())
        draft.reseat(limits)
        return Repair(dict(draft.changes), draft.cost, self._bound)

    def _seat_all(self) -> Refusal | None:
        draft, limits = self._draft, self._limits
        seating = Seating(draft, self._members, limits)
        seating.seat_all()
        if seating.waiting:
            bound = seating.bring_in()
            self._bound, self._improved = bound or 0, bound is not None
        for entry in seating.waiting:
            # Each step may move all that came before it, so one refusal refuses the whole.
            if refusal := draft.fit(entry, limits, Effort(verdict=True)):
                return refusal
        return None


def _is_final(outcome: Outcome) -> bool:
    if isinstance(outcome, Repair):
        return outcome.cost == outcome.lower_bound
    return not isinstance(outcome, Undecided)


def _better(first: Outcome, second: Outcome) -> Outcome:
    if isinstance(first, Repair) and isinstance(second, Repair):
        return second._replace(lower_bound=max(first.lower_bound, second.lower_bound))
    return second
