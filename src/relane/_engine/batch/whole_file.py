"""Settle a whole list at once: keep lanes, mend clashes, place the rest, refuse what cannot fit."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

from ..._base.times import Key
from ..costs import costed, movers
from ..entry import ALIKE, NOWHERE, Entry, LaneGroups, is_frozen
from ..index.board import Board
from ..index.track import Track
from ..limits import Limits, Progress
from ..load import turned_away
from ..outcome import Refusal, Repair, Restricted
from .clashes import must_leave
from .group import MOST_TOGETHER, improve, seating_order
from .seating import Seating

_PROGRESS_EVERY = 1000


class Part(NamedTuple):
    """Lanes and entries that share nothing with the other parts of a file."""

    entries: Sequence[Entry]  # in file order; an id is the row's position in the whole file
    width: int | None  # None only with a period: as few lanes as will do
    groups: LaneGroups = ALIKE


class Placed(NamedTuple):
    repair: Repair  # the entries that get or change a lane; all others but the refused stay
    refusals: dict[Entry, Refusal]
    width: int
    least_width: int  # where the part left its width open, a lower bound on it
    value_bound: Key | None  # with values, what no choice of the part's entries can beat


def place_file(
    parts: Sequence[Part],
    frozen_before: Key,
    limits: Limits,
    *,
    period: Key | None = None,
    values: Mapping[Hashable, Key] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> list[Placed]:
    """Where not all fit, frozen entries win, then pinned, then those with a lane, then earlier."""
    total, done, placed = sum(len(part.entries) for part in parts), 0, []
    reserves = _moves_to_mend(parts, frozen_before, limits)
    moves_left = None if limits.max_moves is None else limits.max_moves - sum(reserves)
    for part, reserve in zip(parts, reserves, strict=True):
        entries, width, bound = part.entries, part.width, None
        if values is not None:
            entries = sorted(entries, key=lambda e: -values[e.id] * (e.lane == NOWHERE))
            bound = sum(values[entry.id] for entry in entries)
        if period is not None:
            from ..cyclic.timetable import place_timetable

            placed.append(Placed(*place_timetable(entries, width, period), bound))
        else:
            assert width is not None
            if moves_left is not None:
                moves_left += reserve
            own = limits.renewed()._replace(max_moves=moves_left)
            repair, refusals = settle(entries, width, frozen_before, own, _ignore, part.groups)
            if moves_left is not None:
                moves_left -= len(movers(repair.lanes))
            placed.append(Placed(repair, refusals, width, width, bound))
        done += len(entries)
        if progress is not None:
            cost = sum(each.repair.cost for each in placed) if done == total else None
            progress(Progress(done, total, cost, sum(each.repair.lower_bound for each in placed)))
    return placed


def _moves_to_mend(parts: Sequence[Part], frozen_before: Key, limits: Limits) -> list[int]:
    """Each part's share of ``max_moves`` for its entries that have a lane.

    Without it, one part's new entries could use up the moves that a later part's clashes need.
    """
    reserves = [0] * len(parts)
    if limits.max_moves and any(e.lane == NOWHERE for part in parts[:-1] for e in part.entries):
        for index, part in enumerate(parts):
            laned = [entry for entry in part.entries if entry.lane != NOWHERE]
            free = limits.renewed()._replace(max_moves=None, prove=False)
            mended = settle(laned, part.width or 0, frozen_before, free, _ignore, part.groups)
            moves = len(movers(mended.repair.lanes))
            reserves[index] = min(moves, limits.max_moves - sum(reserves))
    return reserves


def _ignore(count: int) -> None:
    pass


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
    groups: LaneGroups = ALIKE,
) -> Settled:
    """Where not all fit, fixed entries win, then those with a lane, then earlier ones."""
    barred = {entry: Restricted([]) for entry in entries if not entry.allowed}
    entries = [entry for entry in entries if entry.allowed]
    laned = [entry for entry in entries if entry.lane != NOWHERE]
    fixed, refusals = _fixed(laned, frozen_before)
    refusals |= barred
    held = set(fixed)
    ranked = fixed + [entry for entry in laned if entry not in held and entry not in refusals]
    ranked += [entry for entry in entries if entry.lane == NOWHERE]
    job = _Job(width, frozen_before, limits._replace(own_move_counts=True), held, progress)
    job.groups = groups

    full = {refusal.entry: refusal for refusal in turned_away(ranked, width)}
    repair = job.all_at_once([entry for entry in ranked if entry not in full] if full else ranked)
    if repair is not None:
        return Settled(repair, refusals | full)
    # A refusal for another reason than the load makes room for later entries, so order matters.
    repair, refused = job.one_by_one(ranked)
    return Settled(repair, refusals | refused)


def _fixed(laned: Sequence[Entry], frozen_before: Key) -> tuple[list[Entry], dict[Entry, Refusal]]:
    """The pinned and frozen entries, less those that clash with a frozen or an earlier one."""
    fixed = []
    refusals: dict[Entry, Refusal] = {}
    tracks: dict[int, Track] = {}
    for entry in sorted(laned, key=lambda entry: not is_frozen(entry.start, frozen_before)):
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
        self.groups = ALIKE

    def all_at_once(self, entries: Sequence[Entry]) -> Repair | None:
        """A plan for all of these entries, which the load admits; None if one is refused."""
        staying, members, bound = self._split(entries)
        if not members:
            return Repair({}, 0)
        board = self._board(staying)
        seating = Seating(board, self.limits._replace(max_moves=None))
        for count, entry in enumerate(seating_order(board, members), 1):
            if self.limits.past_deadline() or seating.seat(entry):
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
                seating.renew(self.limits.renewed().time)
                late = self.limits.past_deadline()
                if refusal := self.limits.undecided() if late else seating.seat(entry):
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
        return Board(self.width, entries, self.frozen_before, self.groups)

    def _improved(
        self, staying: Sequence[Entry], members: Sequence[Entry], known: Repair, bound: int
    ) -> Repair | None:
        known = known._replace(lower_bound=bound)
        if self.limits.permit(known.lanes, members):
            if known.cost == bound:
                return known
        elif len(members) > MOST_TOGETHER and not self.limits.prove:
            return None  # a model of the whole file would only use up the solver's time
        limits = self.limits.renewed()
        outcome = improve(self._board(staying), members, known, limits)
        return outcome if isinstance(outcome, Repair) else None
