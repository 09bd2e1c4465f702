"""A whole file at once: keep lanes, mend clashes, place the rest, and refuse what cannot fit."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..._base.times import Key, exact
from ..entry import ALIKE, NOWHERE, Entry, LaneGroups
from ..index.board import Board
from ..limits import Limits, Progress
from ..outcome import Refusal, Repair, Restricted
from .admission import Admission
from .board_draft import BoardDraft
from .draft import Draft
from .job import Job
from .most_value import MostValue


class Part(NamedTuple):
    """Lanes and entries that share nothing with the other parts of a file."""

    entries: Sequence[Entry]  # in file order; an id is the row's position in the whole file
    width: int | None  # None only with a period and no lanes: as few as will do
    groups: LaneGroups = ALIKE


class Placed(NamedTuple):
    """The bounds hold for the sum over all parts, since those may share a cap on moves."""

    repair: Repair  # the entries that get or change a lane; all others but the refused stay
    refusals: dict[Entry, Refusal]
    width: int
    least_width: int  # where the part left its width open, a lower bound on it
    value_bound: Key | None  # with values, what no choice of entries can beat


def place_file(
    parts: Sequence[Part],
    frozen_before: Key,
    limits: Limits,
    *,
    period: Key | None = None,
    values: Mapping[Hashable, Key] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> list[Placed]:
    """Where not all fit, frozen entries win, then pinned ones, and then those with a lane.

    Among the latter, and among the new ones, earlier entries win or, with ``values`` by id, those
    that add up to most.
    """
    reporter = _Reporter(sum(len(part.entries) for part in parts), limits, progress)
    jobs = {}
    for number, part in enumerate(parts):
        if part.width is not None:
            draft = _draft(part.width, part.groups, frozen_before, period)
            jobs[number] = Job(draft, part.entries, frozen_before, limits, reporter.report)
    reporter.jobs = [*jobs.values()]
    teams = [[job] for job in jobs.values()] if limits.max_moves is None else [reporter.jobs]
    value_bounds: Mapping[Job, Key] = {}
    if values is None:
        _place_in_order([Admission(team, limits, _by_position) for team in teams])
    else:
        rank = _by_value_for_time(values)
        value_bounds = _place_by_value([Admission(team, limits, rank) for team in teams], values)
    placed = {number: _placed(job, value_bounds.get(job)) for number, job in jobs.items()}
    for number, part in enumerate(parts):
        if part.width is None:
            assert period is not None
            placed[number] = _in_fewest_lanes(part.entries, period, limits, values)
    reporter.report(finished=True)
    return [placed[number] for number in range(len(parts))]


def _draft(width: int, groups: LaneGroups, frozen_before: Key, period: Key | None) -> Draft:
    if period is None:
        return BoardDraft(Board(width, (), frozen_before, groups))
    from ..cyclic.ring_draft import RingDraft

    return RingDraft(width, period, groups)


def _place_in_order(admissions: Sequence[Admission]) -> None:
    """Every part gets a plan before any is improved, in case the deadline comes."""
    asked = [{job: [*job.laned, *job.new] for job in each.jobs} for each in admissions]
    for entries in asked:
        for job, ranked in entries.items():
            job.seat_all(ranked)
    for admission, entries in zip(admissions, asked, strict=True):
        admission.admit(entries)
    for admission in admissions:
        admission.cheapen()


def _place_by_value(
    admissions: Sequence[Admission], values: Mapping[Hashable, Key]
) -> dict[Job, Key]:
    searches = []
    for admission in admissions:
        laned = {job: admission.ranked(job.laned) for job in admission.jobs}
        for job, ranked in laned.items():
            job.seat_all(ranked)
        admission.admit(laned)
        if admission.jobs:
            searches.append(MostValue(admission, values))
        for job in admission.jobs:
            job.seat_all(admission.ranked(job.new))
    return {job: bound for search in searches for job, bound in search.choose().items()}


def _by_position(entry: Entry) -> Any:
    return entry.lane == NOWHERE, entry.id


def _by_value_for_time(values: Mapping[Hashable, Key]) -> Callable[[Entry], Any]:
    """The order for a first plan, which the search for the most value then improves."""

    def rank(entry: Entry) -> Any:
        length = exact(entry.end) - exact(entry.start)
        return entry.lane == NOWHERE, -Fraction(values[entry.id]) / length, entry.id

    return rank


def _placed(job: Job, value_bound: Key | None) -> Placed:
    draft = job.draft
    draft.reseat(job.limits)
    repair = Repair(draft.changes, draft.cost, job.bound)
    return Placed(repair, job.refusals, draft.width, draft.width, value_bound)


def _in_fewest_lanes(
    entries: Sequence[Entry], period: Key, limits: Limits, values: Mapping[Hashable, Key] | None
) -> Placed:
    from ..cyclic.ring_draft import colour_entries

    refusals: dict[Entry, Refusal] = {e: Restricted([]) for e in entries if not e.allowed}
    entries = [entry for entry in entries if entry.allowed]
    lanes, width, least_width = colour_entries(entries, period, limits)
    value = None if values is None else sum(values[entry.id] for entry in entries)
    repair = Repair(dict(zip(entries, lanes, strict=True)), 0)
    return Placed(repair, refusals, width, least_width, value)


class _Reporter:
    def __init__(
        self, total: int, limits: Limits, progress: Callable[[Progress], None] | None
    ) -> None:
        self.jobs: Sequence[Job] = ()
        self._most_moves, self._progress = limits.max_moves, progress
        self._last = Progress(0, total, None, 0)

    def report(self, finished: bool = False) -> None:
        """The count never falls, although entries may be taken back."""
        if self._progress is None:
            return
        jobs, total = self.jobs, self._last.total
        done = total if finished else sum(job.size - len(job.waiting) for job in jobs)
        most = self._most_moves
        if done == total and (most is None or sum(job.draft.moves for job in jobs) <= most):
            cost, bound = sum(job.draft.cost for job in jobs), sum(job.bound for job in jobs)
            state = Progress(total, total, cost, bound)
        else:
            state = self._last._replace(done=max(self._last.done, min(done, total - 1)))
        if state != self._last:
            self._last = state
            self._progress(state)
