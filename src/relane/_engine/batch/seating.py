"""A first plan for many entries: free lanes, quick repairs, and a search for what those leave."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

from ..entry import NOWHERE, Entry, by_start
from ..limits import Limits
from .draft import Draft
from .goal import COST, Effort

GRACE = 1.0  # seconds past the deadline in which free lanes are still given out
_REPORT_EVERY = 1000  # entries
_FEW_REPAIRS = 6  # on a small board, before the rest is left to a search
_QUICK_GRID = 200_000  # cells, which take a fraction of a second
_PATIENCE = 1, 4  # the stages of a first and a second search for any plan
_FEW_LEFT = 3  # entries, which are sooner decided one by one
_REFUTATIONS = 5  # tried before a search for all the entries at once


class Seating:
    def __init__(
        self,
        draft: Draft,
        members: Sequence[Entry],
        limits: Limits,
        report: Callable[[], None] = lambda: None,
    ) -> None:
        self.members = members
        self._draft, self._limits, self._report = draft, limits, report
        self._repaired = True  # whether each that waits has been offered a repair

    @property
    def waiting(self) -> list[Entry]:
        return [entry for entry in self.members if self._draft.lane_of(entry) == NOWHERE]

    def seat_all(self) -> None:
        """Those that force moves go first, while there is most room. By start, the rest pack well.

        On a small board, one search for all is quicker than more than a few repairs.
        """
        draft, limits = self._draft, self._limits
        ordered = sorted(self.members, key=by_start)
        ordered.sort(key=lambda entry: entry.lane == NOWHERE and bool(draft.free_lanes(entry)))
        small = (draft.size + len(ordered)) * draft.width <= _QUICK_GRID
        repairs = _FEW_REPAIRS if small else inf
        for count, entry in enumerate(ordered, 1):
            if limits.past_deadline(GRACE):
                break
            if not draft.seat(entry):
                self._repaired, repairs = repairs > 0, repairs - 1
                if self._repaired:
                    self._repair(entry)
            if not count % _REPORT_EVERY:
                self._report()

    def bring_in(self) -> int | None:
        """Look for a plan with those that wait. Gives its bound, if the search has seen it out."""
        for patience in _PATIENCE:
            if not self._worth_a_search():
                break
            if (bound := self._search(Effort(patience=patience, partial=True))) is not None:
                return bound
            for entry in self.waiting:
                if not self._draft.seat(entry):
                    self._repair(entry)
            self._repaired = True
            if len(self.waiting) <= _FEW_LEFT:
                break
        return None

    def _repair(self, entry: Entry) -> None:
        if not self._limits.past_deadline():
            self._draft.make_room(entry, self._limits)

    def _worth_a_search(self) -> bool:
        """Not if one of those that wait plainly cannot join the others."""
        draft, waiting = self._draft, self.waiting
        if not waiting or self._limits.past_deadline() or any(map(draft.full, waiting)):
            return False
        verdict = self._limits._replace(verdict_only=True)
        suspects = waiting[:_REFUTATIONS] if self._repaired else []
        return not any(draft.refute(entry, verdict) for entry in suspects)

    def _search(self, effort: Effort) -> int | None:
        bound: float = 0
        for found in self._draft.improve(COST, self.waiting, self._limits.renewed(), effort):
            bound = found
            self._report()
        return None if self.waiting else int(bound)
