"""The least rise in penalties that a request forces, and the classes that achieve it."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from ..._base.times import Key
from ..entry import Entry, lanes_in
from ..index.board import Board
from ..limits import Limits
from ..load import hull
from ..reach import within_reach
from .loads import Loads
from .model import Demand, share_out
from .partition import lane_classes, sets_of
from .shifts import Shifts, least_shifts

_MOST_CLASSES = 16  # beyond the pools
_WORK = 4_000
_MOST_NONZEROS = 200_000
_MOST_NODES = 200


class Choice(NamedTuple):
    """No plan's rises add up to less than ``rise``, which is infinite if nothing fits.

    The entries of ``span`` prove that. ``lanes`` has the lanes of a class for the request and for
    each entry that changes class, such that no class is overloaded; it is empty if none was found.
    """

    rise: float
    span: tuple[Key, Key]
    lanes: dict[Entry, int]


def choose_classes(board: Board, request: Entry, limits: Limits, most_rise: float) -> Choice:
    """Plans whose rises add up to more than ``most_rise`` are of no interest."""
    board = within_reach(board, [request], most_rise)
    pools = board.groups.pools
    sets = [*pools, *sets_of([request]), *board.kinds.sets()]
    classes = lane_classes(board.all_lanes, sets, len(pools) + _MOST_CLASSES)
    span, rise, searching = (request.start, request.end), 0.0, True
    while True:
        loads = Loads(board, request, classes, *span)
        if searching:
            shifts = least_shifts(loads, _WORK, most_rise)
            rise = max(rise, shifts.rise)
            searching = shifts.classes is not None or rise == inf or rise > most_rise
        if not searching:
            shifts = _by_solver(loads, limits)
            rise = max(rise, shifts.rise)
        lanes = {entry: classes[number] for entry, number in (shifts.classes or {}).items()}
        if not lanes or _has_room(board, lanes):
            return Choice(rise, span, lanes)
        start, end = hull(lanes)
        span = min(span[0], start), max(span[1], end)


def _has_room(board: Board, lanes: dict[Entry, int]) -> bool:
    """Whether no class is overloaded at any time, also outside the span that was looked at."""
    request, *others = lanes
    for entry, alike in lanes.items():
        coming = [other for other in lanes if lanes[other] == alike]
        going = [other for other in others if alike >> other.lane & 1]
        times, busy, _ = board.occupancy.stretches(entry.start, entry.end)
        taken = dict(zip([entry.start, *times[1:]], busy, strict=True))
        if entry.start < request.start < entry.end:
            taken[request.start] = board.occupancy.busy_at(request.start)
        for time, mask in taken.items():
            load = sum([each.start <= time < each.end for each in coming])
            load -= sum([each.start <= time < each.end for each in going])
            if load > (alike & ~mask).bit_count():
                return False
    return True


def _by_solver(loads: Loads, limits: Limits) -> Shifts:
    """The least rise by HiGHS, and then the fewest changes."""
    board, request = loads.board, loads.request
    leavers, homes = [request], [-1]
    room = [row[:] for row in loads.room]
    for number, lanes in enumerate(loads.classes):
        for lane in lanes_in(lanes):
            for entry in board.tracks[lane].overlapping(loads.start, loads.end):
                if entry.allowed & board.all_lanes & ~lanes and not board.is_fixed(entry):
                    leavers.append(loads.leaver(entry))
                    homes.append(number)
                    for instant in leavers[-1].instants:
                        room[number][instant] += 1
    nonzeros = sum(len(each.instants) * len(each.rises) for each in leavers)
    if nonzeros > _MOST_NONZEROS or not limits.time.affords(nonzeros):
        return Shifts(0)
    scale = len(leavers) + 1  # so that all changes together weigh less than any rise
    demands = [
        Demand(
            each.instants, tuple([(to, r * scale + (to != home)) for to, r in each.rises.items()])
        )
        for each, home in zip(leavers, homes, strict=True)
    ]
    with limits.time.running() as until:
        sharing = share_out(demands, room, until, mip_max_nodes=_MOST_NODES)
    rise = inf if sharing.impossible else sharing.lower_bound // scale
    if sharing.classes is None:
        return Shifts(rise)
    given = zip(leavers, homes, sharing.classes, strict=True)
    return Shifts(rise, {each.entry: to for each, home, to in given if to != home})
