"""An order for moves in which no lane is ever double-booked."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from .times import Key


class Shift(NamedTuple):
    """A booking gives up one stretch of a lane and takes another."""

    source: Hashable
    old_start: Key
    old_end: Key
    target: Hashable
    start: Key
    end: Key


def safe_order(shifts: Sequence[Shift]) -> list[list[int]]:
    """Indexes of the shifts, in steps that are as small as they can be.

    A shift waits for those that leave the stretch that it takes, so the steps are the strongly
    connected components of that relation, with the ones waited for first.
    """
    return _components(_waits_for(shifts))


def _waits_for(shifts: Sequence[Shift]) -> list[list[int]]:
    leaving: dict[Hashable, list[int]] = {}
    for index in sorted(range(len(shifts)), key=lambda index: shifts[index].old_start):
        leaving.setdefault(shifts[index].source, []).append(index)
    waits = []
    for shift in shifts:
        others = leaving.get(shift.target, [])
        first = last = bisect_left(others, shift.end, key=lambda index: shifts[index].old_start)
        while first and shifts[others[first - 1]].old_end > shift.start:
            first -= 1
        waits.append(others[first:last])
    return waits


def _components(edges: list[list[int]]) -> list[list[int]]:
    """The path-based algorithm, without recursion: a chain of moves can be very long."""
    done = len(edges)
    position = [-1] * len(edges)  # on the stack; -1 if unseen, and `done` once in a component
    stack: list[int] = []
    roots: list[int] = []
    components = []
    work = [(-1, iter(range(len(edges))))]
    while work:
        node, successors = work[-1]
        for successor in successors:
            if position[successor] < 0:
                position[successor] = len(stack)
                roots.append(len(stack))
                stack.append(successor)
                work.append((successor, iter(edges[successor])))
                break
            while roots and position[successor] < roots[-1]:
                roots.pop()
        else:
            work.pop()
            if node >= 0 and roots[-1] == position[node]:
                first = roots.pop()
                components.append(sorted(stack[first:]))
                for member in stack[first:]:
                    position[member] = done
                del stack[first:]
    return components
