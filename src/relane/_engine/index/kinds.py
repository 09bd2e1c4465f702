"""The entries on the board, counted by kind: those with the same allowed lanes and penalties."""

from __future__ import annotations

from ..costs import first_tier, lanes_within, tiers
from ..entry import ANY_LANE, Entry, Penalties
from .scarcity import Scarcity


class _Kind:
    __slots__ = ("allowed", "counts", "lanes", "penalties", "tiers", "wanted")

    def __init__(self, allowed: int, penalties: Penalties) -> None:
        self.allowed = allowed
        self.penalties = penalties
        self.tiers = tiers(allowed, penalties)
        self.wanted = first_tier(self.tiers, ANY_LANE)[1]
        self.counts: dict[int, int] = {}  # by lane
        self.lanes = 0  # in which some stand


class Kinds:
    """A house has far fewer kinds than entries, so these answers need no walk over the board."""

    __slots__ = ("_exits", "_kinds", "_rises", "scarcity")

    def __init__(self, all_lanes: int) -> None:
        self.scarcity = Scarcity(all_lanes)
        self._kinds: dict[tuple[int, Penalties], _Kind] = {}
        self._rises: set[int] | None = None  # these two are answers kept until the next change
        self._exits: dict[tuple[int, float, int], tuple[int, int]] = {}

    def count(self, entry: Entry, change: int) -> None:
        key, lane = (entry.allowed, entry.penalties), entry.lane
        kind = self._kinds.get(key)
        if kind is None:
            kind = self._kinds[key] = _Kind(*key)
            self._rises = None
        before = kind.counts.get(lane, 0)
        kind.counts[lane] = before + change
        if not before or not before + change:
            kind.lanes ^= 1 << lane
            self._exits.clear()
            if not kind.lanes:
                del self._kinds[key]
                self._rises = None
        if kind.wanted != ANY_LANE:
            self.scarcity.count(kind.wanted, change)

    def resize(self, all_lanes: int) -> None:
        self.scarcity = Scarcity(all_lanes)
        for kind in self._kinds.values():
            if kind.wanted != ANY_LANE:
                self.scarcity.count(kind.wanted, sum(kind.counts.values()))

    def sets(self) -> list[int]:
        """The sets of lanes that entries tell apart, in an order that history does not change."""
        return sorted({lanes for kind in self._kinds.values() for _, lanes in kind.tiers})

    def rises(self) -> set[int]:
        """Every amount above 0 by which a move could raise an entry's penalty."""
        if self._rises is None:
            scales = {tuple([amount for amount, _ in kind.tiers]) for kind in self._kinds.values()}
            self._rises = {b - a for scale in scales for a in scale for b in scale if b > a}
        return self._rises

    def exits(self, lanes: int, most_rise: float, among: int = ANY_LANE) -> tuple[int, int]:
        """The other lanes that entries of these could move to, and the lanes that they are in."""
        if known := self._exits.get((lanes, most_rise, among)):
            return known
        targets = sources = 0
        for kind in self._kinds.values():
            if kind.lanes & lanes and kind.allowed & ~lanes:
                for borne, tier in kind.tiers:
                    if standing := kind.lanes & lanes & tier:
                        ranked = tiers(kind.allowed, kind.penalties, borne)
                        if others := lanes_within(ranked, most_rise) & among & ~lanes:
                            targets |= others
                            sources |= standing
        self._exits[lanes, most_rise, among] = targets, sources
        return targets, sources
