"""What the planner asks for, as a proposal or a refusal. Nothing here changes the desk."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from ..._base.messages import counted, listed
from ..._base.times import Time
from ..._chart import Hidden
from ..._engine.entry import is_frozen
from ..._engine.limits import Limits
from ..._house.placing import Placing, place_problem
from ..._house.planner import Request, request_for
from ..._tables.cells import text_of
from ..._tables.revisions import Revision
from ...errors import NoRoomError
from ...model import Booking, Lane, Plan, PoolName, in_lane
from .floor import Block, Floor
from .state import State

_GLANCE_SECONDS = 0.1
_EDIT_SECONDS = 3
_WHOLE_FILE_SECONDS = 30


class Wish(NamedTuple):
    """A booking as it should be. With no lane, any will do. A split stay has further parts."""

    parts: Sequence[Booking]
    position: int | None = None  # of the booking that it replaces
    guest: str = ""


class Proposal(NamedTuple):
    revision: Revision
    verdict: str = ""
    notes: Sequence[str] = ()
    asked: Sequence[int] = ()  # the positions that the planner chose, and the engine did not
    causes: Mapping[int, str] = {}  # why these have no lane
    hidden: Mapping[PoolName, Hidden] | None = None
    gain: str = ""  # what a tidying buys


class Refusal(NamedTuple):
    message: str
    at: Time = None
    blockers: Sequence[Hashable] = ()  # ids
    is_proved: bool = True


def placed(state: State, wish: Wish, limits: Limits) -> Proposal | Refusal:
    revision, first = state.revision, wish.parts[0]
    old = None if wish.position is None else revision.bookings[wish.position]
    floor = state.floor_of(first.pool)
    if not floor.house.lanes:
        return Refusal(f"there is no {state.voice.noun} yet. Place all opens as many as are needed")
    leaving = [old] if old and state.floor_of(old.pool) is floor else []
    fixed = old and _why_fixed(floor, old)
    if first.lane is None and old and leaving and not fixed:  # on a tie, it stays where it is
        request = Request({floor.house.entry(in_lane(first, old.lane)): first})
    else:
        request = request_for(floor.house, wish.parts, {}, moves_cost=False)
    with floor.without(leaving):
        plan = _plan(floor, request._replace(alone=len(wish.parts) == 1), limits)
    if isinstance(plan, Refusal):
        return plan
    further = range(len(revision.bookings), len(revision.bookings) + len(wish.parts))
    asked = [*([] if wish.position is None else [wish.position]), *further][: len(wish.parts)]
    positions = {part.id: at for part, at in zip(wish.parts, asked, strict=True)}
    changes = _changes(state, plan, positions)
    guests = {**revision.guests, **{at: wish.guest for at in asked if at in further}}
    notes = []
    if old and fixed and changes[asked[0]].lane != old.lane:
        notes.append(f"{old.id} is {fixed}, and would move all the same.")
    verdict = _verdict(len(plan.moves), "other move", plan.cost, plan.lower_bound)
    return Proposal(revision.changed(changes)._replace(guests=guests), verdict, notes, asked)


def closed(state: State, lane: Lane, start: Time, end: Time, limits: Limits) -> Proposal | Refusal:
    floor = state.floor_of(lane.pool)
    displaced = floor.meeting(lane.name, start, end)
    if fixed := [(b.id, why) for b in displaced if (why := _why_fixed(floor, b))]:
        causes = listed(f"{id} is {why}" for id, why in fixed)
        message = f"{text_of(lane.name)} cannot be cleared: {causes}. Move such a booking by hand"
        return Refusal(message, None, [id for id, _ in fixed])
    revision = _reclosed(state.revision, lane, (*lane.closed, (start, end)))
    if not displaced:
        return Proposal(revision, _verdict(0, "move", 0, 0))
    house = next(house for house in state.houses(revision) if lane.pool in house.lanes.pools)
    request = Request({house.entry(b): in_lane(b, None) for b in displaced}, alone=False)
    with floor.without(displaced, house):
        plan = _plan(floor, request._replace(alone=len(displaced) == 1), limits)
    if isinstance(plan, Refusal):
        return plan._replace(blockers=[*plan.blockers, *(booking.id for booking in displaced)])
    changes = _changes(state, plan, {})
    verdict = _verdict(len(changes), "move", plan.cost, plan.lower_bound)
    return Proposal(revision.changed(changes), verdict)


def reopened(state: State, lane: Lane, time: Time) -> Proposal | Refusal:
    house = state.floor_of(lane.pool).house
    assert house.clock is not None
    spans = ((span, house.clock.span(None, *span)) for span in lane.closed)
    kept = tuple(span for span, (first, last) in spans if not first <= house.key(time) < last)
    if kept == lane.closed:
        return Refusal(f"{text_of(lane.name)} is closed then by its opening hours, or not at all")
    return Proposal(_reclosed(state.revision, lane, kept))


def all_placed(state: State) -> Proposal:
    positions, problem = state.problem(state.revision)
    return of_placing(state, positions, place_problem(problem, whole_file_limits()))


def whole_file_limits(max_moves: int | None = None) -> Limits:
    return Limits.for_call(10, max_moves, deadline=_WHOLE_FILE_SECONDS)


def of_placing(state: State, positions: Sequence[int], placing: Placing) -> Proposal:
    revision = state.revision
    changes = {
        position: in_lane(booking, lane)
        for position, lane in zip(positions, placing.assigned, strict=True)
        if (booking := revision.bookings[position]) and booking.lane != lane
    }
    known = {(lane.pool, lane.name) for lane in revision.lanes}
    opened = tuple(lane for lane in placing.lanes if (lane.pool, lane.name) not in known)
    causes = {positions[at]: cause.text for at, cause in placing.causes.items()}
    verdict = _verdict(placing.move_count, "move", placing.cost, placing.lower_bound)
    notes = [f"No room was found for {counted(len(causes), 'booking')}."] if causes else []
    revision = revision.changed(changes)._replace(lanes=revision.lanes + opened)
    return Proposal(revision, verdict, notes, causes=causes)


def edit_limits(glance: bool) -> Limits:
    return Limits.for_call(_EDIT_SECONDS, deadline=_GLANCE_SECONDS if glance else _EDIT_SECONDS)


def _plan(floor: Floor, request: Request, limits: Limits) -> Plan | Refusal:
    plan = floor.planner.plan(floor.house, request, limits, None)
    if isinstance(plan, NoRoomError):
        ids = (booking.id for booking in plan.blockers)
        blockers = [each for id in ids for each in (id.ids if isinstance(id, Block) else [id])]
        return Refusal(str(plan), plan.at, blockers)
    if isinstance(plan, Exception):
        return Refusal("no plan was found in time, though there may be one", is_proved=False)
    return plan


def _changes(state: State, plan: Plan, positions: Mapping[Hashable, int]) -> dict[int, Booking]:
    _, _, changed = plan._change
    return {positions[b.id] if b.id in positions else state.positions[b.id]: b for b in changed}


def _reclosed(revision: Revision, lane: Lane, spans: Sequence[tuple[Time, Time]]) -> Revision:
    changed = lane._replace(closed=tuple(spans))
    return revision._replace(lanes=tuple(changed if x == lane else x for x in revision.lanes))


def _why_fixed(floor: Floor, booking: Booking) -> str | None:
    if booking.lane is None:
        return None
    if is_frozen(floor.house.key(booking.start), floor.frozen_key):
        return "frozen"
    return "pinned" if booking.pinned else None


def _verdict(moves: int, noun: str, cost: int, lower_bound: int) -> str:
    if not moves:
        return "Nobody else moves" if noun.startswith("other") else "Nobody moves"
    best = "fewest" if cost == moves else "cheapest"
    return f"{counted(moves, noun)}, {'' if cost == lower_bound else 'not '}proved {best}"
