"""Which lanes are scarce, judged by what the entries on the board ask for."""

from __future__ import annotations

_SHARES = 1 << 30  # whole numbers, so that a removal takes back exactly what was added


class Scarcity:
    """Each entry that wants only some lanes spreads one unit of demand over them.

    Lanes that no entry tells apart share one total. Counting only takes a note, and the totals
    catch up when a choice between unlike lanes needs them.

    >>> scarcity = Scarcity(all_lanes=0b111)
    >>> scarcity.count(0b011, +1)
    >>> scarcity.count(0b001, +1)
    >>> bin(scarcity.plainest(0b111)), bin(scarcity.plainest(0b011))
    ('0b100', '0b10')
    """

    __slots__ = ("_all_lanes", "_demand", "_noted", "_tiers")

    def __init__(self, all_lanes: int) -> None:
        self._all_lanes = all_lanes
        self._demand = {all_lanes: 0}  # for each lane of a set; the sets are disjoint
        self._noted: dict[int, int] = {}  # changes in the count of entries, by the lanes they want
        self._tiers: list[int] | None = None

    def count(self, wanted: int, change: int) -> None:
        self._noted[wanted] = self._noted.get(wanted, 0) + change

    def plainest(self, lanes: int) -> int:
        """Those of these lanes that are least in demand."""
        for wanted in self._noted:
            if 0 != lanes & wanted != lanes:
                break
        else:
            for alike in self._demand:
                if lanes & alike == lanes:
                    return lanes
        self._catch_up()
        if self._tiers is None:
            self._tiers = self._rank()
        return next(lanes & tier for tier in self._tiers if lanes & tier)

    def _catch_up(self) -> None:
        demand = self._demand
        for noted, change in self._noted.items():
            if change and (wanted := noted & self._all_lanes):
                share = change * (_SHARES // wanted.bit_count())
                for alike in [alike for alike in demand if alike & wanted]:
                    total = demand.pop(alike)
                    demand[alike & wanted] = total + share
                    if alike & ~wanted:
                        demand[alike & ~wanted] = total
                self._tiers = None
        self._noted.clear()

    def _rank(self) -> list[int]:
        # Lanes of like demand share a tier, or chance differences would overrule the gaps.
        tiers = [0]
        previous = 0
        for demand, lanes in sorted((demand, lanes) for lanes, demand in self._demand.items()):
            if 4 * demand > 5 * previous:
                tiers.append(0)
            tiers[-1] |= lanes
            previous = demand
        return tiers
