"""Which entries must leave their lanes, and the bound that follows with no search at all."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..._base.times import exact
from ..costs import first_tier
from ..entry import NOWHERE, Entry, by_end, lanes_in
from ..load import clusters
from .goal import Goal


def must_leave(entries: Iterable[Entry], goal: Goal) -> list[Entry]:
    """The cheapest entries to take out so that the rest do not clash. On a tie, the later ones."""
    by_lane: dict[int, list[Entry]] = {}
    for entry in entries:
        by_lane.setdefault(entry.lane, []).append(entry)
    leaving = []
    for lane in by_lane.values():
        if clashes := [cluster for cluster in clusters(lane) if len(cluster) > 1]:
            worth = {e: (goal.leaving(e), len(lane) - number) for number, e in enumerate(lane)}
            for clash in clashes:
                leaving += _lightest(clash, worth)
    return leaving


def plain_bound(entries: Sequence[Entry], usable: Sequence[int], goal: Goal) -> int:
    """What any plan for all of these entries is charged, if each may use only these lanes."""
    forced, at_home, new = 0, [], {}
    for entry, lanes in zip(entries, usable, strict=True):
        if entry.lane != NOWHERE and lanes >> entry.lane & 1:
            at_home.append(entry)
        else:
            forced += goal.leaving(entry) + first_tier(goal.rises(entry), lanes)[0]
            new[entry] = lanes
    clashes = sum(map(goal.leaving, must_leave(at_home, goal)))
    if not (new and at_home):
        return forced + clashes
    # Whichever lane the longest of the others gets, those who stand there must leave.
    longest = max(new, key=lambda entry: exact(entry.end) - exact(entry.start))
    tolls = Counter[int]()
    for entry in at_home:
        if entry.start < longest.end and longest.start < entry.end:
            tolls[entry.lane] += goal.leaving(entry)
    return forced + max(clashes, min(map(tolls.__getitem__, lanes_in(new[longest])), default=0))


def _lightest(clash: Sequence[Entry], worth: Mapping[Entry, tuple[int, int]]) -> list[Entry]:
    """Weighted interval scheduling: all but the disjoint entries that are worth most."""
    ordered = sorted(clash, key=by_end)
    ends = [entry.end for entry in ordered]
    best = [(0, 0)]
    for entry in ordered:
        before = best[bisect_right(ends, entry.start)]
        best.append(max(best[-1], (before[0] + worth[entry][0], before[1] + worth[entry][1])))
    staying = set()
    count = len(ordered)
    while count:
        if best[count] == best[count - 1]:
            count -= 1
        else:
            staying.add(ordered[count - 1])
            count = bisect_right(ends, ordered[count - 1].start)
    return [entry for entry in clash if entry not in staying]
