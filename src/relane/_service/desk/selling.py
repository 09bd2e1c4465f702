"""Selling more at the desk: offers after a refusal, and tidying."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from ..._base.messages import counted, setting
from ..._chart import Hidden
from ..._engine.limits import Limits
from ..._house.placing import place_problem
from ..._house.selling.hidden import count_of
from ..._house.selling.nights import nightly_step, on_wall_clock
from ..._house.selling.offers import offers_for
from ..._house.selling.tidying import Tidied, tidy_placing
from ..._tables.cells import text_of
from ..._tables.questions import scale_of
from ...model import Booking, in_lane
from .edits import Edit
from .planning import Proposal, Wish, of_placing, whole_file_limits
from .state import State

_TITLES = {"earlier": "Earlier", "later": "Later", "shorter": "A shorter stay"}


class Choice(NamedTuple):
    title: str
    note: str
    wish: Wish


def offers(
    state: State, wish: Wish, ids: Callable[[str], Iterator[str]], limits: Limits
) -> list[Choice]:
    """``ids`` gives unused ids like a name, for the further parts of a split stay."""
    wanted, stay = wish.parts[0], state.voice.stay
    floor = state.floor_of(wanted.pool)
    old = None if wish.position is None else state.revision.bookings[wish.position]
    zone, free = state.rules.zone, wanted._replace(id=None, lane=None, pinned=False)
    step = nightly_step(state.ledger.bookings, zone)
    free = free if step is None else on_wall_clock(free, zone)
    with floor.without([old] if old and state.floor_of(old.pool) is floor else []):
        planner = floor.planner
        found = offers_for(planner.board, planner.bookings, floor.house, free, limits, step)
    if found.fits:
        elsewhere = wish._replace(parts=[in_lane(wanted, None)])
        return [Choice(f"Another {state.voice.noun}", stay(*wanted[1:3]), elsewhere)]
    choices = []
    for kind, parts in found.offers:
        if kind == "split":
            further = (id for id in ids(text_of(wanted.id)) if id != wanted.id)
            names = [wanted.id, *(next(further) for _ in parts[1:])]
            stays = [_part(wanted, id, *part) for id, part in zip(names, parts, strict=True)]
            title = f"A split stay, with {counted(len(parts) - 1, 'change')}"
            note = ", then ".join(f"{stay(a, b)} in {text_of(lane)}" for a, b, lane in parts)
        else:
            stays = [_part(wanted, wanted.id, *parts[0][:2], None)]
            title, note = _TITLES[kind], stay(*parts[0][:2])
        choices.append(Choice(title, note, wish._replace(parts=stays)))
    return choices


def tidied(state: State, edit: Edit) -> Proposal:
    """As ``relane tidy`` does, it first places all."""
    ledger, limits = state.ledger, whole_file_limits(edit.max_moves)
    scale = scale_of(ledger, edit.longest.strip() or None, edit.step.strip() or None)
    positions, problem = state.problem(state.revision)
    placing = place_problem(problem, limits)
    forced = placing.move_count
    done = tidy_placing(problem, placing, scale, limits, ledger.time_style.zone)
    proposal = of_placing(state, positions, done.placing)
    notes = list(proposal.notes)
    if forced:
        notes.append(f"Tidying first places all and mends clashes, with {counted(forced, 'move')}")
    if limits.clock_reached:
        notes.append("Time ran out, so another tidying may gain more")
    if problem.frozen_before is None and any(map(_has_begun, problem.bookings)):
        advice = "Stays that have begun may move too. To keep them still, start the desk with "
        notes.append(advice + setting("now", "today"))
    moves = done.placing.move_count
    return proposal._replace(
        verdict=counted(moves, "move") if moves else "Nobody moves",
        notes=notes,
        gain=_gain(done),
        hidden={
            pool: Hidden(done.before.get(pool, ()), done.after.get(pool, ()))
            for pool in problem.stock.pools
        },
    )


def _part(wanted: Booking, id: object, start: object, end: object, lane: object) -> Booking:
    return wanted._replace(id=id, start=start, end=end, lane=lane)


def _has_begun(booking: Booking) -> bool:
    start = booking.start
    return isinstance(start, date) and start.toordinal() < date.today().toordinal()


def _gain(done: Tidied) -> str:
    before, after = count_of(done.before), count_of(done.after)
    gains = [f"{counted(before - after, 'more stay')} can be sold."] * (before > after)
    if done.bettered:
        gains.append(
            f"The upgrade or missed wish of {counted(len(done.bettered), 'booking')} goes."
        )
    if after:
        cause = " More moves would gain more." if done.capped else ""
        gains.append(f"Still hidden: {counted(after, 'stay')}.{cause}")
    if done.pins:
        gains.append(f"Pins are in the way of {done.behind_pins:,}.")
    return " ".join(gains if after else [*gains, "No stay is hidden."])
