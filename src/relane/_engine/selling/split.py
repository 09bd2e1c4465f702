"""A stay in several lanes, one after another, with the fewest changes and no move of others."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._base.times import Key, exact
from ..costs import penalty
from ..entry import Entry, lanes_in
from ..index.board import Board


class Opening(NamedTuple):
    """A stretch in which a part of the stay could have the lane."""

    start: Key
    end: Key
    lane: int


class _Route(NamedTuple):
    penalty: int
    parts: tuple[Opening, ...]  # the last one runs to the end of its opening


def openings(
    board: Board, request: Entry, end: Key, gap: Key, closures: Sequence[tuple[int, Key, Key]]
) -> list[Opening]:
    """In order of start. The stay lasts until ``end``, and each part has ``gap`` after it."""
    found = []
    for lane in lanes_in(request.allowed & board.all_lanes):
        entries = board.tracks[lane].overlapping(request.start, request.end)
        obstacles = [(closes, opens) for lanes, closes, opens in closures if lanes >> lane & 1]
        obstacles += [(exact(entry.start) - gap, entry.end) for entry in entries]
        since = request.start
        for begins, ends in [*sorted(obstacles), (end, end)]:
            if since < min(begins, end):
                found.append(Opening(since, min(begins, end), lane))
            since = max(since, ends)
    return sorted(found)


def fewest_parts(
    request: Entry, end: Key, free: Sequence[Opening], gap: Key
) -> tuple[Opening, ...] | None:
    """A breadth-first search over the openings. Among equally few parts, the least penalty wins.

    ``gap`` is how long a lane rests before the guest may come back to it.
    """
    routes = [
        _Route(penalty(request, opening.lane), (opening,))
        for opening in free
        if opening.start == request.start
    ]
    seen = {_state(route, gap) for route in routes}
    while routes:
        if done := [route for route in routes if route.parts[-1].end >= end]:
            return min(done).parts
        following = [new for route in routes for new in _continuations(request, route, free, gap)]
        routes = []
        for route in sorted(following):
            if (state := _state(route, gap)) not in seen:
                seen.add(state)
                routes.append(route)
    return None


def _continuations(
    request: Entry, route: _Route, free: Sequence[Opening], gap: Key
) -> Iterator[_Route]:
    """Each change comes as early as it can, which leaves a lane most time to rest."""
    *earlier, last = route.parts
    first = 0 if gap else bisect_right(free, last.start, key=_start)
    for opening in free[first : bisect_right(free, last.end, key=_start)]:
        if opening.lane != last.lane and (gap or opening.end > last.end):
            rested = (exact(part.end) + gap for part in earlier if part.lane == opening.lane)
            change = max(opening.start, *rested, last.start)
            if last.start < change <= last.end and change < opening.end:
                parts = *earlier, last._replace(end=change), opening._replace(start=change)
                yield _Route(route.penalty + penalty(request, opening.lane), parts)


def _state(route: _Route, gap: Key) -> tuple[object, ...]:
    """All that bears on how a route can go on."""
    *earlier, last = route.parts
    return last, *((part.lane, part.end) for part in earlier if exact(part.end) + gap > last.start)


def _start(opening: Opening) -> Key:
    return opening.start
