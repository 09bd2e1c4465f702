"""Settle a whole list at once: keep lanes, mend clashes, place the rest, refuse what cannot fit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..._base.times import Key
from ..costs import costed
from ..entry import NOWHERE, Entry
from ..index.board import Board
from ..index.track import Track
from ..limits import Limits, SolverTime
from ..load import turned_away
from ..outcome import Refusal, Repair, Restricted
from .clashes import must_leave
from .group import MOST_TOGETHER, improve, seating_order
from .seating import Seating

_PROGRESS_EVERY = 1000


class Settled(NamedTuple):
    """``repair`` has the entries that are to change lane; all others but the refused stay."""

    repair: Repair
    refusals: dict[Entry, Refusal]


def settle(
    entries: Sequence[Entry],
    width: int,
    frozen_before: Key,
    limits: Limits,
    progress: Callable[[int], None],
) -> Settled:
    """Where not all fit, fixed entries win, then those with a lane, then earlier ones."""
    laned = [entry for entry in entries if entry.lane != NOWHERE]
    fixed, refusals = _fixed(laned, frozen_before)
    held = set(fixed)
    ranked = fixed + [entry for entry in laned if entry not in held and entry not in refusals]
    ranked += [entry for entry in entries if entry.lane == NOWHERE]
    job = _Job(width, frozen_before, limits._replace(own_move_counts=True), held, progress)

    full = {refusal.entry: refusal for refusal in turned_away(ranked, width)}
    repair = job.all_at_once([entry for entry in ranked if entry not in full] if full else ranked)
    if repair is not None:
        return Settled(repair, refusals | full)
    # A refusal for another reason than the load makes room for later entries, so order matters.
    repair, refused = job.one_by_one(ranked)
    return Settled(repair, refusals | refused)


def _fixed(laned: Sequence[Entry], frozen_before: Key) -> tuple[list[Entry], dict[Entry, Refusal]]:
    """The pinned and frozen entries, less those that clash with an earlier one."""
    fixed = []
    refusals: dict[Entry, Refusal] = {}
    tracks: dict[int, Track] = {}
    for entry in laned:
        if entry.is_fixed(frozen_before):
            track = tracks.get(entry.lane) or tracks.setdefault(entry.lane, Track())
            if blockers := track.overlapping(entry.start, entry.end):
                refusals[entry] = Restricted(blockers)
            else:
                track.insert(entry)
                fixed.append(entry)
    return fixed, refusals


class _Job:
    def __init__(
        self,
        width: int,
        frozen_before: Key,
        limits: Limits,
        fixed: set[Entry],
        progress: Callable[[int], None],
    ) -> None:
        self.width = width
        self.frozen_before = frozen_before
        self.limits = limits
        self.fixed = fixed
        self.progress = progress

    def all_at_once(self, entries: Sequence[Entry]) -> Repair | None:
        """A plan for all of these entries, which the load admits; None if one is refused."""
        staying, members, bound = self._split(entries)
        if not members:
            return Repair({}, 0)
        board = self._board(staying)
        seating = Seating(board, self.limits._replace(max_moves=None))
        for count, entry in enumerate(seating_order(board, members), 1):
            if seating.seat(entry):
                return None
            if count % _PROGRESS_EVERY == 0:
                self.progress(_PROGRESS_EVERY)
        return self._improved(staying, members, costed(seating.finish()), bound)

    def one_by_one(self, ranked: Sequence[Entry]) -> tuple[Repair, dict[Entry, Refusal]]:
        board = self._board([entry for entry in ranked if entry in self.fixed])
        seating = Seating(board, self.limits)
        refusals = {}
        for entry in ranked:
            if entry not in self.fixed:
                seating.renew(SolverTime(self.limits.time.limit))
                if refusal := seating.seat(entry):
                    refusals[entry] = refusal
        lanes = seating.finish()
        staying, members, bound = self._split([entry for entry in ranked if entry not in refusals])
        asked = set(members)
        known = costed({e: lane for e, lane in lanes.items() if e in asked or lane != e.lane})
        return self._improved(staying, members, known, bound) or known, refusals

    def _split(self, entries: Sequence[Entry]) -> tuple[list[Entry], list[Entry], int]:
        """The entries that can stand as they are, those that need a lane, and a bound."""
        laned = [entry for entry in entries if entry.lane != NOWHERE]
        leaving = [entry for entry in laned if not entry.allowed >> entry.lane & 1]
        leaving += must_leave((e for e in laned if e.allowed >> e.lane & 1), self.fixed)
        gone = set(leaving)
        staying = [entry for entry in laned if entry not in gone]
        members = leaving + [entry for entry in entries if entry.lane == NOWHERE]
        return staying, members, sum(entry.cost for entry in leaving)

    def _board(self, entries: Sequence[Entry]) -> Board:
        return Board(self.width, entries, self.frozen_before)

    def _improved(
        self, staying: Sequence[Entry], members: Sequence[Entry], known: Repair, bound: int
    ) -> Repair | None:
        known = known._replace(lower_bound=bound)
        if self.limits.permit(known.lanes, members):
            if known.cost == bound:
                return known
        elif len(members) > MOST_TOGETHER and not self.limits.prove:
            return None  # a model of the whole file would only use up the solver's time
        limits = self.limits._replace(time=SolverTime(self.limits.time.limit))
        outcome = improve(self._board(staying), members, known, limits)
        return outcome if isinstance(outcome, Repair) else None
