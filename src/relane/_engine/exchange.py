"""The sure repair, by exchanging runs of entries between two lanes."""

from __future__ import annotations

from itertools import islice
from math import inf

from .._base.times import Key
from .costs import cost_in, costed, first_tier, rise_in, rises
from .entry import Entry, lanes_in
from .index.board import Board
from .limits import Limits
from .outcome import Repair

_TRIES = 6  # lanes to start from, and partners to weigh for each exchange
_FIRST_CAP = 64


def sure_repair(board: Board, request: Entry, limits: Limits | None = None) -> Repair | None:
    """A plan for a request that is nowhere full. Only restrictions can make this fail."""
    best = None
    for rise, lanes in rises(request):
        if best is None or rise < best.cost:
            plan = _cleared(board, request, lanes & board.all_lanes, limits)
            if plan is not None and (best is None or plan.cost < best.cost):
                best = plan
    return best


def _cleared(board: Board, request: Entry, candidates: int, limits: Limits | None) -> Repair | None:
    """The cheapest of a few attempts to clear one of these lanes, towards the future or the past.

    A run may be as long as the whole schedule, so its length is capped, and the cap grows until
    one attempt gets through.
    """
    _, busy, _ = board.occupancy.stretches(request.start, request.end)
    cap = _FIRST_CAP
    while True:
        plans = []
        capped = False
        for forwards, taken in ((True, busy[0]), (False, busy[-1])):
            for lane in islice(lanes_in(candidates & ~taken), _TRIES):
                attempt = _Clearing(board, request, lane, forwards, cap)
                with board.trial():
                    lanes = attempt.run()
                capped |= attempt.capped
                if lanes is not None:
                    moved = {entry: to for entry, to in lanes.items() if to != entry.lane}
                    plans.append(costed({request: lane, **moved}))
        if plans or not capped or (limits and limits.past_deadline()):
            return min(plans, key=lambda plan: plan.cost, default=None)
        cap *= 4


def _added_cost(run: dict[Entry, int], moved: dict[Entry, int]) -> int:
    """An entry that has moved already pays for no second move."""
    return sum((rise_in if entry in moved else cost_in)(entry, to) for entry, to in run.items())


class _Clearing:
    """Clears one lane for the request, from one of its ends to the other."""

    def __init__(self, board: Board, request: Entry, lane: int, forwards: bool, cap: int):
        self.board = board
        self.request = request
        self.lane = lane
        self.forwards = forwards
        self.cap = cap
        self.capped = False

    def run(self) -> dict[Entry, int] | None:
        board = self.board
        lanes: dict[Entry, int] = {}
        while blocker := self._next_blocker():
            _, busy, _ = board.occupancy.stretches(blocker.start, blocker.end)
            idle = board.all_lanes & ~busy[0 if self.forwards else -1]
            _, idle = first_tier(rises(blocker), idle)
            partners = sorted(lanes_in(idle), key=lambda lane: self._nearness(blocker, lane))
            runs = [run for lane in partners[:_TRIES] if (run := self._run(blocker, lane))]
            if not runs:
                return None
            best = min(runs, key=lambda run: _added_cost(run, lanes))
            board.rearrange(best)
            lanes |= best
        return lanes

    def _next_blocker(self) -> Entry | None:
        track, start, end = self.board.tracks[self.lane], self.request.start, self.request.end
        before, after = track.neighbours(start if self.forwards else end)
        entry = after if self.forwards or after.start < end else before
        return entry if entry.start < end and start < entry.end else None

    def _nearness(self, blocker: Entry, lane: int) -> Key:
        """Least for the lane that stays idle longest in the direction of the clearing."""
        others = self.board.tracks[lane].overlapping(blocker.start, blocker.end)
        if not others:
            return -inf
        return -others[0].start if self.forwards else others[-1].end

    def _run(self, blocker: Entry, partner: int) -> dict[Entry, int] | None:
        """The two lanes' entries from the blocker to their next common boundary, exchanged."""
        board = self.board
        run = {blocker: partner}
        waiting = [blocker]
        while waiting:
            entry = waiting.pop()
            target = run[entry]
            if board.is_fixed(entry) or not entry.allowed >> target & 1:
                return None
            if len(run) > self.cap:
                self.capped = True
                return None
            for other in board.tracks[target].overlapping(entry.start, entry.end):
                if other not in run:
                    run[other] = entry.lane
                    waiting.append(other)
        return run
