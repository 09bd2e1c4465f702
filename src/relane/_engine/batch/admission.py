"""Who gets a lane where not all fit: each entry in its turn, if it fits with all before it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..entry import NOWHERE, Entry
from ..limits import Limits
from ..outcome import Refusal
from .goal import MOVES, Cap
from .job import Job
from .seating import GRACE
from .together import MoveCap

_REPORT_EVERY = 50  # entries


class Admission:
    """Decides on the entries of one job, or of all that share a cap on moves."""

    def __init__(self, jobs: Sequence[Job], limits: Limits, rank: Callable[[Entry], Any]) -> None:
        self.jobs, self.limits, self._rank = jobs, limits, rank
        capped = limits.max_moves is not None
        self.cap = MoveCap([job.draft for job in jobs], limits) if capped else None

    @property
    def within_cap(self) -> bool:
        return self.cap is None or self.cap.spare >= 0

    @property
    def caps(self) -> list[Cap]:
        return [] if self.cap is None else [Cap(MOVES, self.cap.most)]

    def ranked(self, entries: Sequence[Entry]) -> list[Entry]:
        return sorted(entries, key=self._rank)

    def admit(self, asked: Mapping[Job, Sequence[Entry]]) -> None:
        """Decide on these ranked entries, for which ``seat_all`` has made a first plan.

        If one plan takes all that the load admits, there is nothing more to decide. Otherwise a
        refusal for another reason makes room for later entries, and they must go in turn.
        """
        for job in asked:
            job.bring_in()
        hard = [entry for job, ranked in asked.items() for entry in ranked if entry in job.waiting]
        if not self.within_cap and (hard or self.enforce_cap()):
            self.decide_in_turn(asked)
        elif hard and self.limits.past_deadline():
            for job, ranked in asked.items():
                job.give_up(ranked)
        elif hard:
            first = min(map(self._rank, hard))
            self.decide_in_turn(
                {job: [e for e in each if self._rank(e) >= first] for job, each in asked.items()}
            )

    def decide_in_turn(self, asked: Mapping[Job, Sequence[Entry]]) -> None:
        """Take these entries back, and decide on each in its turn."""
        for job, entries in asked.items():
            job.take_back(entries)
        if self.cap:
            self.cap.forget_bounds()
        queue = [(job, entry) for job, entries in asked.items() for entry in entries]
        queue.sort(key=lambda pair: self._rank(pair[1]))
        for count, (job, entry) in enumerate(queue):
            if self.limits.past_deadline():
                self._hurry(queue[count:])
                return
            self._decide(job, entry)
            if not count % _REPORT_EVERY:
                job.report()

    def enforce_cap(self) -> Refusal | None:
        """Bring the drafts, with whatever entries they now have, within the cap."""
        if self.cap is None or self.within_cap:
            return None
        for job in self.jobs:
            job.improved = False
        self.cap.forget_bounds()
        return self.cap.enforce()

    def cheapen(self) -> None:
        """The least cost for the entries that are in, within the cap."""
        for job in self.jobs:
            mark = job.draft.mark() if self.cap else 0
            job.improve()
            if not self.within_cap:
                job.draft.undo(mark)
        if self.cap is not None and self.bound < self.cost:
            self.bound = max(self.bound, self.cap.cheapen())

    @property
    def cost(self) -> int:
        return sum(job.draft.cost for job in self.jobs)

    @property
    def bound(self) -> int:
        return sum(job.bound for job in self.jobs)

    @bound.setter
    def bound(self, total: int) -> None:
        """Only the sum is a bound where jobs share a cap, so any split of it will do."""
        for job in self.jobs:
            job.bound = min(total, job.draft.cost)
            total -= job.bound

    def _decide(self, job: Job, entry: Entry) -> None:
        draft, moves = job.draft, job.draft.moves
        mark = draft.mark() if self.cap else 0
        refusal = job.fit(entry)
        if self.cap and not refusal and draft.moves > moves and not self.within_cap:
            for other in self.jobs:
                other.improved = False
            if refusal := self.cap.enforce(draft):
                draft.undo(mark)
        if refusal:
            job.refuse(entry, refusal)
        else:
            del job.waiting[entry]

    def _hurry(self, queue: Sequence[tuple[Job, Entry]]) -> None:
        """Past the deadline, entries keep their lanes if they can, and free lanes are given out."""
        for job, entry in queue:
            if entry.lane != NOWHERE and job.draft.free_lanes(entry) >> entry.lane & 1:
                job.draft.assign({entry: entry.lane})
                del job.waiting[entry]
        for job, entry in queue:
            if entry not in job.waiting:
                continue
            barred = entry.lane != NOWHERE and self.cap is not None and not self.cap.spare
            hint = job.hints[entry]
            if barred or self.limits.past_deadline(GRACE):
                job.refuse(entry, self.limits.undecided())
            elif job.draft.seat(entry, hint):
                del job.waiting[entry]
            else:  # for an entry with a lane, those who fill an instant may rank below it
                full = job.draft.full(entry) if entry.lane == NOWHERE else None
                job.refuse(entry, full or self.limits.undecided())
