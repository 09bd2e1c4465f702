"""Where not all fit: the entries that are worth most, and then the least cost."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import lcm
from statistics import median_low

from ..._base.times import Key, exact
from ..costs import cost_in
from ..entry import NOWHERE, Entry
from .admission import Admission
from .goal import COST, Cap, Goal
from .job import Job
from .together import solve_together

_USUAL_LOSS = 8  # times the plan's dearest change, so that a loss seldom pays


class MostValue:
    """Continues an admission that has just decided on the entries with a lane.

    The *contenders* may be left out, each at a loss that is a whole number. They are the new
    entries and, unless they all fit, those with a lane. A loss has three digits, each of which
    outweighs all that come after it: the value of an entry with a lane, 1 for one that has a lane
    but no value, and the value of a new entry.
    """

    def __init__(self, admission: Admission, values: Mapping[Hashable, Key]) -> None:
        self._admission, self._jobs, self._values = admission, admission.jobs, values
        self._contenders = {job: job.new for job in self._jobs}
        if any(entry in job.refusals for job in self._jobs for entry in job.laned):
            self._contenders = {job: [*job.laned, *job.new] for job in self._jobs}
        self._first_lanes = {  # a plan that is known to keep within the cap
            job: {entry: job.draft.lane_of(entry) for entry in job.laned}
            for job in (self._jobs if admission.cap else ())
        }
        worth = {e: Fraction(values[e.id]) for each in self._contenders.values() for e in each}
        self._denominator = lcm(*(value.denominator for value in worth.values()))
        self._losses = {entry: int(value * self._denominator) for entry, value in worth.items()}
        self._above_new = 1 + sum(loss for e, loss in self._losses.items() if e.lane == NOWHERE)
        laned = [entry for entry in worth if entry.lane != NOWHERE]
        self._above_worthless = 1 + sum(not worth[entry] for entry in laned)
        for entry in laned:
            value = self._losses[entry]
            self._losses[entry] = self._above_new * (self._above_worthless * value or 1)
        self._loss = Goal("nothing", self._losses)
        self._least_loss = 0

    def choose(self) -> dict[Job, Key]:
        """Go on from the first plan of ``seat_all``, and give the bound on each job's value."""
        admission = self._admission
        if any(map(self._left_out, self._jobs)) or not admission.within_cap:
            self._lose_least()
        admission.cheapen()
        if admission.cost and any(map(self._left_out, self._jobs)):
            self._cheapest_choice()
        # The rest are refused in the light of those chosen. Any that fits after all is a gain.
        bound, cost = admission.bound, admission.cost
        for job in self._jobs:
            job.count_in(self._contenders[job])
        admission.decide_in_turn({job: self._left_out(job) for job in self._jobs})
        if admission.cost > cost:
            admission.cheapen()
        admission.bound = bound
        return dict(zip(self._jobs, self._value_bounds(), strict=True))

    def _value_bounds(self) -> list[Key]:
        """What each job has placed, and with the first, what they might all gain."""
        bounds = [
            sum(
                self._values[e.id]
                for e in (*job.fixed, *job.laned, *job.new)
                if e not in job.refusals
            )
            for job in self._jobs
        ]
        laned, new = divmod(self._lost(), self._above_new)
        least_laned, least_new = divmod(self._least_loss, self._above_new)
        gap = laned // self._above_worthless - least_laned // self._above_worthless
        gap += new - (least_new if laned == least_laned else 0)
        bounds[0] += exact(Fraction(gap, self._denominator))
        return bounds

    def _lose_least(self) -> None:
        admission = self._admission
        for job in self._jobs:
            job.bound, job.improved = 0, False
            self._least_loss += job.search(self._loss, self._left_out(job))
        if admission.enforce_cap():
            self._admit_within_cap()

    def _admit_within_cap(self) -> None:
        """Go back to the plan for the entries with a lane, and let the new ones in by rank."""
        admission = self._admission
        for job, lanes in self._first_lanes.items():
            job.take_back([*job.laned, *job.new])
            job.draft.assign(lanes)
            job.count_in(job.laned)
        admission.decide_in_turn({job: job.new for job in self._jobs})
        if self._least_loss < (lost := self._lost()):
            self._least_loss = max(self._least_loss, self._solve(self._loss, admission.caps, lost))

    def _cheapest_choice(self) -> None:
        """Look for a cheaper choice of entries that loses no more.

        Charge each loss at a fixed rate. If the least that costs and losses come to is B, then no
        choice that loses L or less can cost less than B less the charge for L.
        """
        admission = self._admission
        changes = (change for job in self._jobs for change in job.draft.changes.items())
        worth = _USUAL_LOSS * max(cost_in(entry, lane) for entry, lane in changes)
        usual = median_low([loss for loss in self._losses.values() if loss] or [1])
        weight, rate = max(usual // worth, 1), max(worth // usual, 1)
        goal = Goal("cost", {entry: rate * loss for entry, loss in self._losses.items()}, weight)
        both = 0
        for job in self._jobs:
            mark, before = job.draft.mark(), (self._lost(), job.draft.cost)
            both += job.search(goal, self._left_out(job))
            if (self._lost(), job.draft.cost) > before or not admission.within_cap:
                job.draft.undo(mark)
        bound = max(-((rate * self._lost() - both) // weight), 0)
        if bound < admission.cost:
            caps = [*admission.caps, Cap(self._loss, self._lost())]
            bound = max(bound, self._solve(COST, caps, admission.cost))
        admission.bound = bound

    def _solve(self, goal: Goal, caps: list[Cap], total: int) -> int:
        drafts = {job.draft: self._left_out(job) for job in self._jobs}
        return solve_together(drafts, goal, caps, total, self._admission.limits, self._losses)

    def _left_out(self, job: Job) -> list[Entry]:
        return [entry for entry in self._contenders[job] if job.draft.lane_of(entry) == NOWHERE]

    def _lost(self) -> int:
        return sum(self._losses[entry] for job in self._jobs for entry in self._left_out(job))
