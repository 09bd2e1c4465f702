"""The entries of a file that the load alone turns away, from all lanes or from some pools."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import cache

from ..entry import Entry
from ..index.board import Board
from ..load import overloaded_instants
from ..outcome import Full

_MOST_TALLIES = 32  # any that are left out only leave more for the search to find


class _Tally:
    """Who has been admitted at each instant at which a set of lanes has too many takers."""

    def __init__(self, width: int, takers: Sequence[Entry]) -> None:
        starts, ends = [entry.start for entry in takers], [entry.end for entry in takers]
        self.width = width
        self.instants = overloaded_instants(starts, ends, width)
        self.present: list[list[Entry]] = [[] for _ in self.instants]

    def met_by(self, entry: Entry) -> range:
        return range(bisect_left(self.instants, entry.start), bisect_left(self.instants, entry.end))


def overloads(board: Board, ranked: Sequence[Entry]) -> dict[Entry, Full]:
    """Admit entries in order. Each counts against every set of pools that it cannot leave."""

    @cache
    def pools_of(lanes: int) -> int:
        return board.whole_pools(lanes) & board.all_lanes

    confined = [pools_of(1 << e.lane if board.is_fixed(e) else e.allowed) for e in ranked]
    common = [lanes for lanes, _ in Counter(confined).most_common(_MOST_TALLIES)]
    tallies = {}
    for lanes in sorted({board.all_lanes, *common}, key=lambda lanes: (lanes.bit_count(), lanes)):
        takers = [entry for entry, own in zip(ranked, confined, strict=True) if not own & ~lanes]
        if (tally := _Tally(lanes.bit_count(), takers)).instants:
            tallies[lanes] = tally
    around = {own: [t for lanes, t in tallies.items() if not own & ~lanes] for own in set(confined)}
    refusals = {}
    for entry, own in zip(ranked, confined, strict=True) if tallies else ():
        met = [(tally, at) for tally in around[own] for at in tally.met_by(entry)]
        for tally, at in met:
            if len(tally.present[at]) == tally.width:
                refusals[entry] = Full(entry, tally.instants[at], tally.present[at])
                break
        else:
            for tally, at in met:
                tally.present[at].append(entry)
    return refusals
