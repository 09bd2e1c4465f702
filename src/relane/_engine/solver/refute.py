"""Cheap proofs that restrictions leave no room, with the restrictions that each proof used.

Entries that share an instant need different lanes. If n of them can use only n lanes between them,
no other entry of that instant can have one of those; if they can use fewer, nothing fits. Striking
lanes by this rule until nothing changes settles nearly every refusal without the solver.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from ..entry import bits_in, lanes_in, lowest_lane
from .window import Window, maximal_cliques


def refute(window: Window, kept: Iterable[int]) -> list[int] | None:
    """Those of the ``kept`` entries whose restrictions prove that nothing fits, or None."""
    reason = _Refuter(window, kept).run()
    return None if reason is None else list(bits_in(reason))


class _Refuter:
    """A reason is a set of restricted entries, held as a bit mask."""

    def __init__(self, window: Window, kept: Iterable[int]) -> None:
        self.window = window
        self.domains = [window.all_lanes] * len(window.entries)
        self.struck: list[list[tuple[int, int]]] = [[] for _ in window.entries]  # lanes, reason
        self.cliques = maximal_cliques(window.entries)
        self.cliques_of: list[list[int]] = [[] for _ in window.entries]
        for number, clique in enumerate(self.cliques):
            for index in clique:
                self.cliques_of[index].append(number)
        self.changed: set[int] = set()
        for index in kept:
            self.strike(index, ~window.domain(index), 1 << index)

    def run(self) -> int | None:
        for clique in self.cliques:
            self.strike_taken(clique)
        waiting = deque(sorted(range(len(self.cliques)), key=lambda n: -len(self.cliques[n])))
        queued = set(waiting)
        while waiting:
            number = waiting.popleft()
            self.changed.clear()
            reason = self.filter(self.cliques[number])
            if reason is not None:
                return reason
            touched = {other for index in self.changed for other in self.cliques_of[index]}
            waiting += sorted(touched - queued)
            queued |= touched
            queued.remove(number)
        return None

    def strike(self, index: int, lanes: int, reason: int) -> None:
        if lanes := lanes & self.domains[index]:
            self.domains[index] ^= lanes
            self.struck[index].append((lanes, reason))
            self.changed.add(index)

    def why_confined(self, members: Iterable[int], lanes: int) -> int:
        """The reason that these entries can use no lane but these."""
        reason = 0
        for index in members:
            for struck, because in self.struck[index]:
                if struck & ~lanes:
                    reason |= because
        return reason

    def strike_taken(self, clique: list[int]) -> None:
        """The commonest case, with the shortest reasons: an entry that has just one lane."""
        domains = self.domains
        owners = {domains[index]: index for index in clique if domains[index].bit_count() == 1}
        taken = sum(owners)
        reasons: dict[int, int] = {}
        for index in clique:
            lost = domains[index] & taken
            if lost and owners.get(domains[index]) != index:
                for lane in lanes_in(lost):
                    bit = 1 << lane
                    if bit not in reasons:
                        reasons[bit] = self.why_confined([owners[bit]], bit)
                    self.strike(index, bit, reasons[bit])

    def filter(self, clique: list[int]) -> int | None:
        """Strike each lane that no matching of the clique uses; with no matching, say why."""
        owners: dict[int, int] = {}
        unmatched = []
        for index in clique:
            lane = self.window.entries[index].lane
            if lane >= 0 and lane not in owners and self.domains[index] >> lane & 1:
                owners[lane] = index
            else:
                unmatched.append(index)
        for index in unmatched:
            reached = self.augment(index, owners)
            if reached is not None:
                crowd = [index, *(owners[lane] for lane in lanes_in(reached))]
                return self.why_confined(crowd, reached)
        self.strike_closed_sets(owners)
        return None

    def augment(self, index: int, owners: dict[int, int]) -> int | None:
        """Match an entry by shifting others along; failing that, give the lanes within reach."""
        idle = self.window.all_lanes & ~sum(1 << lane for lane in owners)
        reached = 0
        came_from: dict[int, int] = {}
        frontier = deque([(index, -1)])
        while frontier:
            member, lane = frontier.popleft()
            fresh = self.domains[member] & ~reached
            if fresh & idle:
                target = lowest_lane(fresh & idle)
                while lane >= 0:
                    owners[target] = owners[lane]
                    target, lane = lane, came_from[lane]
                owners[target] = index
                return None
            reached |= fresh
            for target in lanes_in(fresh):
                came_from[target] = lane
                frontier.append((owners[target], target))
        return reached

    def strike_closed_sets(self, owners: dict[int, int]) -> None:
        """Where a set of lanes has owners that can go nowhere else, no other entry may have one.

        ``owners`` is a matching: for each lane that it uses, the entry that has it.
        """
        domains = self.domains
        left = dict(owners)
        # Lanes from which an owner can be pushed towards an idle lane are open to all.
        seeds = self.window.all_lanes & ~sum(1 << lane for lane in owners)
        while left:
            group = self.reaching(seeds or 1 << min(left), left)
            members = [left.pop(lane) for lane in lanes_in(group) if lane in left]
            # The other owners cannot enter the group, so they need all of their own lanes.
            beyond = sum(1 << lane for lane in left)
            reasons: dict[int, tuple[int, int]] = {}
            for index in members:
                for lane in lanes_in(domains[index] & beyond):
                    if lane not in reasons:
                        closed = self.closure(lane, owners)
                        crowd = [owners[each] for each in lanes_in(closed)]
                        reasons[lane] = closed, self.why_confined(crowd, closed)
                    self.strike(index, *reasons[lane])
            seeds = 0

    def reaching(self, lanes: int, owners: dict[int, int]) -> int:
        """These lanes, and all whose owners can be pushed along into them."""
        before = 0
        while lanes != before:
            before = lanes
            for lane, index in owners.items():
                if self.domains[index] & lanes:
                    lanes |= 1 << lane
        return lanes

    def closure(self, lane: int, owners: dict[int, int]) -> int:
        """The lanes that this lane's owner could be pushed into, and theirs in turn."""
        closed, fresh = 0, 1 << lane
        while fresh:
            closed |= fresh
            for each in lanes_in(fresh):
                fresh |= self.domains[owners[each]]
            fresh &= ~closed
        return closed
