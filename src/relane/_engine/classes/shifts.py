"""The changes of class that make room for a request with the least rise in penalties.

Best-first search. Give the request a class. While some class holds too many at some instant, one of
the entries there must go to another class: try each. The cheapest chain of such changes that ends
in a class with room at that one instant is a bound on the rise still to come.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from ..entry import Entry, bits_in
from .loads import Leaver, Loads

_NO_CLASS = -1


class Shifts(NamedTuple):
    """No plan's rises add up to less than ``rise``, which is infinite if nothing fits.

    ``classes`` reaches it, if it is given: the class of the request, and of each entry that
    changes class.
    """

    rise: float
    classes: dict[Entry, int] | None = None


class _State(NamedTuple):
    rise: int
    changed: dict[Entry, int]
    room: list[list[int]]
    tight: list[int]  # for each class, the set of instants with no room left
    over: list[int]  # and the set of those with too many entries

    def after(self, leaver: Leaver, source: int, target: int) -> _State:
        room, tight, over = self.room[:], self.tight[:], self.over[:]
        for number, change in ((source, 1), (target, -1)):
            if number != _NO_CLASS:
                row = room[number] = room[number][:]
                for instant in leaver.instants:
                    row[instant] += change
                tight[number], over[number] = _at_most(row, 0), _at_most(row, -1)
        changed = {**self.changed, leaver.entry: target}
        return _State(self.rise + leaver.rises[target], changed, room, tight, over)


def least_shifts(loads: Loads, work: int, most_rise: float = inf) -> Shifts:
    """Stops early, with the bound so far, once the work is spent or ``most_rise`` is passed."""
    tight = [_at_most(row, 0) for row in loads.room]
    start = _State(0, {}, loads.room, tight, [0] * len(tight))
    newest = count(0, -1)
    # The bound, a guess at the changes needed, a tie-break, and a change to make to a state.
    waiting = [
        (rise, 0, next(newest), start, loads.request, _NO_CLASS, target)
        for target, rise in loads.request.rises.items()
    ]
    waiting.sort()
    seen = set()
    while waiting:
        bound, guess, _, before, leaver, source, target = heappop(waiting)
        if loads.work > work or bound > most_rise:
            return Shifts(bound)
        state = before.after(leaver, source, target)
        loads.work += 4 + len(loads.times) // 8
        if not any(state.over):
            return Shifts(state.rise, state.changed)
        to_come, number, instant = _worst_overload(loads, state)
        if state.rise + to_come > bound:
            if to_come < inf:
                later = int(state.rise + to_come), guess, next(newest)
                heappush(waiting, (*later, before, leaver, source, target))
        elif (key := frozenset(state.changed.items())) not in seen:
            seen.add(key)
            for least, guess, leaver, target in _ways_out(loads, state, number, instant):
                rank = max(bound, least), guess, next(newest)
                heappush(waiting, (*rank, state, leaver, number, target))
    return Shifts(inf)


def _worst_overload(loads: Loads, state: _State) -> tuple[float, int, int]:
    """The greatest rise that one overload forces, with its class and instant."""
    worst = (-1.0, 0, 0, 0)
    for number, instants in enumerate(state.over):
        for instant in bits_in(instants):
            chain = _cheapest_chain(loads, state, number, instant)
            worst = max(worst, (chain, -len(loads.leavers(number, instant)), number, instant))
    return worst[0], worst[2], worst[3]


def _cheapest_chain(loads: Loads, state: _State, first: int, instant: int) -> float:
    """Dijkstra's search from this class to one with room at this instant."""
    waiting, done = [(0, 0, first)], set()
    while waiting:
        total, _, number = heappop(waiting)
        if state.room[number][instant] > 0:
            return total
        if number not in done:
            done.add(number)
            loads.work += 1
            for target, rise in loads.exits(number, instant).items():
                heappush(waiting, (total + rise, -state.room[target][instant], target))
    return inf


def _ways_out(
    loads: Loads, state: _State, source: int, instant: int
) -> Iterator[tuple[int, int, Leaver, int]]:
    """Each change that eases this overload, after a bound and a guess at the changes."""
    onward = {
        target: chain
        for target in loads.exits(source, instant)
        if (chain := _cheapest_chain(loads, state, target, instant)) < inf
    }
    overloads = len(state.changed) + sum(map(int.bit_count, state.over))
    tried = set()
    for leaver in loads.leavers(source, instant):
        like = leaver.instants, id(leaver.rises)
        if leaver.entry not in state.changed and like not in tried:
            tried.add(like)
            covered = (1 << leaver.instants.stop) - (1 << leaver.instants.start)
            left = overloads - (covered & state.over[source]).bit_count()
            loads.work += 1
            for target, chain in onward.items():
                if target in leaver.rises:
                    least = state.rise + leaver.rises[target] + int(chain)
                    guess = left + (covered & state.tight[target]).bit_count()
                    yield least, guess, leaver, target


def _at_most(row: list[int], most: int) -> int:
    return sum([1 << instant for instant, room in enumerate(row) if room <= most])
