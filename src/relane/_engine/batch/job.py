"""One part of a file on its way to a plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..._base.times import Key
from ..entry import NOWHERE, Entry, is_frozen
from ..limits import Limits
from ..outcome import Full, Refusal, Restricted, Undecided
from .draft import Draft
from .goal import COST, Effort, Goal, for_verdict
from .seating import Seating


class Job:
    """Each entry that can move is ``waiting``, or refused, or stands in the draft."""

    def __init__(
        self,
        draft: Draft,
        entries: Sequence[Entry],
        frozen_before: Key,
        limits: Limits,
        report: Callable[[], None],
    ) -> None:
        self.draft, self.limits, self.report = draft, limits, report
        self.size = len(entries)
        all_lanes = (1 << draft.width) - 1
        self.refusals: dict[Entry, Refusal] = {
            entry: Restricted([]) for entry in entries if not entry.allowed & all_lanes
        }
        entries = [entry for entry in entries if entry not in self.refusals]
        fixed = [entry for entry in entries if entry.is_fixed(frozen_before)]
        fixed.sort(key=lambda entry: not is_frozen(entry.start, frozen_before))
        self.refusals |= draft.hold(fixed)
        self.fixed = [entry for entry in fixed if entry not in self.refusals]
        self.laned = [e for e in entries if e.lane != NOWHERE and not e.is_fixed(frozen_before)]
        self.new = [entry for entry in entries if entry.lane == NOWHERE]
        self.waiting = dict.fromkeys([*self.laned, *self.new])
        self.hints: dict[Entry, int] = {}  # lanes from a plan that was taken back
        self.bound = 0  # on the cost of the entries that the draft has
        self.improved = False  # whether the draft is as cheap as it is going to get
        self._seating = Seating(draft, (), limits)
        self._stumped = 0  # entries that were left undecided

    def seat_all(self, ranked: Sequence[Entry]) -> None:
        """A first plan for all of these that the load admits. Hard ones are left waiting."""
        draft, asked = self.draft, set(ranked)
        placed = [e for e in self.laned if e not in asked and e not in self.refusals]
        for entry, refusal in draft.overloads([*self.fixed, *placed, *ranked]).items():
            self.refuse(entry, refusal)
        admitted = [entry for entry in ranked if entry in self.waiting]
        members = draft.keep_lanes([entry for entry in admitted if entry.lane != NOWHERE])
        members += [entry for entry in admitted if entry.lane == NOWHERE]
        self._seating = Seating(draft, members, self.limits, self.report)
        self._seating.seat_all()
        self.count_in(admitted)
        self.improved = False
        self.report()

    def bring_in(self) -> None:
        """Look for one plan that has the hard ones too."""
        seating = self._seating
        if seating.waiting:
            bound = seating.bring_in()
            self.count_in(seating.members)
            self.waiting |= dict.fromkeys(seating.waiting)
            if bound is not None and not self.waiting:
                self.bound, self.improved = bound, True
            self.report()

    def improve(self) -> None:
        """Lower the cost of the entries that the draft has, and raise its bound."""
        if not self.improved:
            for bound in self.draft.improve(COST, (), self.limits.renewed(), Effort()):
                self.bound = max(self.bound, int(bound))
                self.report()
        self.improved = True

    def search(self, goal: Goal, absent: Sequence[Entry]) -> int:
        """Lower the charges of a goal by which the ``absent`` may stay out, and give its bound."""
        return int(
            max(self.draft.improve(goal, absent, self.limits.renewed(), Effort()), default=0)
        )

    def fit(self, entry: Entry) -> Refusal | None:
        """Place one entry if that can be done at all."""
        self.improved = False
        if self.draft.seat(entry, self.hints.get(entry, NOWHERE)):
            return None
        refusal = self.draft.fit(entry, self.limits, for_verdict(self._stumped))
        self._stumped += isinstance(refusal, Undecided)
        return refusal

    def count_in(self, entries: Sequence[Entry]) -> None:
        """Take note of those of these that a search has placed."""
        for entry in entries:
            if self.draft.lane_of(entry) != NOWHERE:
                self.waiting.pop(entry, None)
                self.refusals.pop(entry, None)

    def refuse(self, entry: Entry, refusal: Refusal) -> None:
        del self.waiting[entry]
        self.refusals[entry] = refusal

    def take_back(self, entries: Sequence[Entry]) -> None:
        """Make these wait again, whether they were placed or refused."""
        self.hints = {entry: self.draft.lane_of(entry) for entry in entries}
        self.draft.assign(dict.fromkeys(entries, NOWHERE))
        for entry in entries:
            self.refusals.pop(entry, None)
            self.waiting[entry] = None
        self.bound, self.improved = 0, False

    def give_up(self, entries: Sequence[Entry]) -> None:
        """Leave undecided each of these that waits, or was refused in favour of one that does."""
        unsure = set(self.waiting)
        for entry in entries:
            refusal = self.refusals.get(entry)
            overloaded = isinstance(refusal, Full) and not unsure.isdisjoint(refusal.blockers)
            if overloaded or entry in unsure:
                self.waiting.pop(entry, None)
                self.refusals[entry] = self.limits.undecided()
