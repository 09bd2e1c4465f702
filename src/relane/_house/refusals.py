"""The engine's refusals as errors, in the callers' own terms."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from .._base.times import Key, Time
from .._engine.outcome import CannotRepeat, Full, Refusal, Restricted, TooManyMoves, Undecided
from ..errors import ClashError, NoRoomError, UndecidedError
from ..model import Booking
from .terms import Terms

_CULPRITS_SHOWN = 6


def error_for(
    refusal: Refusal,
    subject: str,
    booking_of: Callable[[Hashable], Booking],
    terms: Terms,
    frozen_before: Key,
) -> NoRoomError | UndecidedError:
    """``subject`` names what was asked for; ``booking_of`` gives the booking with an id."""
    if isinstance(refusal, Full):
        # A full instant is always someone's start, so the caller gets back a value of their own.
        starter = next(e for e in (refusal.entry, *refusal.blockers) if e.start == refusal.at)
        blockers = tuple([booking_of(entry.id) for entry in refusal.blockers])
        return full_error(subject, booking_of(starter.id).start, blockers, terms)
    if isinstance(refusal, Restricted):
        blockers = tuple(booking_of(entry.id) for entry in refusal.blockers)
        causes = [_restriction(each, terms, frozen_before) for each in blockers[:_CULPRITS_SHOWN]]
        if len(blockers) > len(causes):
            causes.append(f"and {len(blockers) - len(causes)} more")
        message = f"no room for {subject}: {'; '.join(causes)}"
        return NoRoomError(message, "restricted", None, blockers)
    if isinstance(refusal, TooManyMoves):
        most = refusal.max_moves
        limit = f"with at most {most} move{'s' * (most != 1)}" if most else "without a move"
        return NoRoomError(f"no room for {subject} {limit}", "max_moves")
    if isinstance(refusal, CannotRepeat):
        cause = f"with it, the timetable needs {refusal.lanes_needed} lanes to repeat"
        return NoRoomError(f"no room for {subject}: {cause}", "restricted")
    return undecided_error(refusal, subject)


def undecided_error(refusal: Undecided, subject: str) -> UndecidedError:
    return UndecidedError(
        f"undecided whether there is room for {subject}: "
        f"the solver's time limit of {refusal.seconds:g} s ran out"
    )


def clash_error(first: Booking, second: Booking, terms: Terms) -> ClashError:
    fault = f"overlap or are less than {terms.buffer} apart" if terms.buffer else "overlap"
    pins = ", and both are pinned" if first.pinned and second.pinned else ""
    return ClashError(
        f"bookings {first.id!r} ({first.start} to {first.end}) and {second.id!r} "
        f"({second.start} to {second.end}) {fault} in lane {first.lane!r}{pins}",
        (first, second),
    )


def full_error(subject: str, at: Time, blockers: tuple[Booking, ...], terms: Terms) -> NoRoomError:
    lanes = "the only lane is" if len(blockers) == 1 else f"all {len(blockers)} lanes are"
    buffer = ", counting the buffer" if terms.buffer else ""
    return NoRoomError(
        f"no room for {subject}: {lanes} taken at {at}{buffer}", "full", at, blockers
    )


def _restriction(booking: Booking, terms: Terms, frozen_before: Key) -> str:
    if booking.lane is None:
        return f"{booking.id!r} may use only {terms.listed(booking.allowed or ())}"
    if terms.key(booking.start) < frozen_before:
        return f"{booking.id!r} is frozen in lane {booking.lane!r}"
    if booking.pinned:
        return f"{booking.id!r} is pinned in lane {booking.lane!r}"
    if booking.allowed is None:
        return f"{booking.id!r} must have lane {booking.lane!r}"
    return f"{booking.id!r} may use only {terms.listed(booking.allowed)}"
