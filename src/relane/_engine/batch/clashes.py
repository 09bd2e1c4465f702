"""Which entries of a lane must leave it so that the rest no longer clash."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from ..entry import Entry, by_end
from ..load import clusters


def must_leave(entries: Iterable[Entry], fixed: set[Entry]) -> list[Entry]:
    """The cheapest set to take out, lane by lane; its cost is a bound for any mending.

    ``fixed`` entries do not clash with each other, and stay. On a tie, earlier entries stay.
    """
    by_lane: dict[int, list[Entry]] = {}
    rank = {}
    for entry in entries:
        by_lane.setdefault(entry.lane, []).append(entry)
    leaving = []
    for lane in by_lane.values():
        tangles = [cluster for cluster in clusters(lane) if len(cluster) > 1]
        if tangles:
            rank = {entry: len(lane) - number for number, entry in enumerate(lane)}
        for tangle in tangles:
            leaving += _lightest(tangle, fixed, rank)
    return leaving


def _lightest(tangle: Sequence[Entry], fixed: set[Entry], rank: dict[Entry, int]) -> list[Entry]:
    """Weighted interval scheduling: all but the heaviest set of disjoint entries."""
    ordered = sorted(tangle, key=by_end)
    ends = [entry.end for entry in ordered]
    best = [(0, 0, 0)]
    for entry in ordered:
        held, cost, earliness = best[bisect_right(ends, entry.start)]
        taking = held + (entry in fixed), cost + entry.cost, earliness + rank[entry]
        best.append(max(best[-1], taking))
    staying = set()
    count = len(ordered)
    while count:
        if best[count] == best[count - 1]:
            count -= 1
        else:
            staying.add(ordered[count - 1])
            count = bisect_right(ends, ordered[count - 1].start)
    return [entry for entry in tangle if entry not in staying]
