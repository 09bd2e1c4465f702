"""Times a step apart, as the engine's catalogue of stays."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from ..._base.checks import about, length_of_time
from ..._base.messages import setting
from ..._base.times import AWARE, DATES, FOREVER, NAIVE, NUMBERS, Duration, Key, Time, exact
from ..._engine.entry import Entry
from ..._engine.index.board import Board
from ..._engine.selling.catalogue import Catalogue, Stay
from ...errors import InputError
from ..house import House, padded

USUAL_LONGEST = 14  # steps
MOST_STEPS = 200_000
MOST_STAYS = 5_000_000
_DAY = timedelta(days=1)
_HOUR = Fraction(3_600_000_000)  # in keys


class Scale(NamedTuple):
    """Which stays are on sale: those of whole steps, up to the longest. None is the default."""

    longest: Duration | None = None
    step: Duration | None = None
    most_steps: int = MOST_STEPS


class Ruler(NamedTuple):
    """A catalogue, and the times that its slots stand for."""

    catalogue: Catalogue
    times: Sequence[Time]  # at which each slot starts, and the last one ends

    def stays(self, stays: Sequence[Stay]) -> tuple[tuple[Time, Time], ...]:
        return tuple([(self.times[first], self.times[last]) for first, last in stays])


def checked_step(house: House, step: Duration | None, keys: Sequence[Key]) -> Duration:
    """A day for dates, and 1 where the ``keys`` are whole numbers. Other times have no default."""
    if step is not None:
        return positive_length(house, setting("step"), step)
    if house.clock is DATES:
        return _DAY
    if house.clock is NUMBERS and all(key == int(key) for key in keys):
        return 1
    raise no_step("not whole numbers" if house.clock is NUMBERS else "finer than days")


def no_step(times: str) -> InputError:
    advice = " for the unit in which stays are sold"
    return InputError(f"the times are {times}, so give " + setting("step") + advice)


def positive_length(house: House, name: str, length: Duration) -> Duration:
    if not length_of_time(name, length):
        raise InputError(name + " must be longer than nothing")
    if house.clock is not None:
        with about(name + ": "):
            house.clock.length(length)
    return length


def shifted(house: House, time: Time, step: Duration, count: int) -> Time:
    """So many steps on. Whole days go by the wall clock, and floats add as the decimals typed."""
    clock = house.clock
    assert clock is not None
    if clock is NUMBERS and (isinstance(time, float) or isinstance(step, float)):
        return float(_as_typed(time) + count * _as_typed(step))
    if clock is NUMBERS and not type(time) is type(step) is int:
        return clock.time(
            clock.length(time) + count * clock.length(step), step if type(time) is int else time
        )
    if clock is AWARE and step % _DAY:
        return clock.time(clock.key(time) + count * clock.length(step), time)
    return time + count * step


def refuse_too_fine(steps: int, stays: int, most_steps: int = MOST_STEPS) -> None:
    if steps > most_steps or stays > MOST_STAYS:
        raise InputError(
            f"the grid is too fine: {steps:,} steps and {stays:,} stays, where the most are "
            f"{most_steps:,} and {MOST_STAYS:,}. Give a longer " + setting("step")
        )


def ruler_over(house: House, board: Board, scale: Scale, like: Time) -> Ruler | None:
    """All stays from the freeze on that meet a movable entry, or None if nothing can move.

    The times have the type and zone of ``like``.
    """
    clock, frozen = house.clock, board.frozen_before
    entries = board.overlapping(frozen, inf)
    edges = [key for entry in entries for key in (entry.start, entry.end) if key != FOREVER]
    if clock is None or not (edges or scale.step):
        return None
    step = checked_step(house, scale.step, edges if frozen == -inf else [frozen, *edges])
    size, longest = size_of(house, step), _longest(house, scale.longest, step)
    movable = [entry for entry in entries if not board.is_fixed(entry)]
    if not movable:
        return None
    origin = _origin(house, entries, frozen, size)
    start, end = min(entry.start for entry in movable), max(entry.end for entry in movable)
    end = max(edges) if end == FOREVER else end
    # One step more on either side allows for days that are longer or shorter than the others.
    first = floor((exact(start) - house.gap - origin) / size) - longest - 1
    last = ceil((exact(end) - origin) / size) + longest + 1
    present = first if frozen == -inf else floor((exact(frozen) - origin) / size)
    first = max(first, present)
    refuse_too_fine(last - first, (last - first) * longest, scale.most_steps)
    times = _times(house, clock.time(origin, like), step, range(first, last + 1))
    times = [time for time in times[:2] if clock.key(time) >= frozen] + times[2:]
    return Ruler(_catalogue(house, times, longest, first - present), times) if times[1:] else None


def size_of(house: House, length: Duration) -> Fraction:
    assert house.clock is not None
    return _as_typed(length) if isinstance(length, float) else Fraction(house.clock.length(length))


def _as_typed(number: Time) -> Fraction:
    return Fraction(repr(float(number)) if isinstance(number, float) else NUMBERS.length(number))


def _longest(house: House, longest: Duration | None, step: Duration) -> int:
    if longest is None:
        return USUAL_LONGEST
    if house.clock is DATES and type(longest) is int:
        longest *= _DAY
    longest = positive_length(house, setting("longest"), longest)
    count = size_of(house, longest) // size_of(house, step)
    if not count:
        raise InputError(setting("longest") + " must be at least one " + setting("step"))
    return count


def _origin(house: House, entries: Sequence[Entry], frozen: Key, size: Fraction) -> int | Fraction:
    """Steps count from the freeze, or else from the first start.

    The present moment is seldom on the hour, so datetimes keep to steps that all starts share.
    """
    starts = [exact(entry.start) for entry in entries if entry.start >= frozen]
    if frozen == -inf:
        return min(starts)
    if house.clock in (NAIVE, AWARE):
        # A change of the clocks shifts the starts of a daily grid by an hour.
        slack = min(size, _HOUR) if house.clock is AWARE else size
        if len({start % slack for start in starts}) == 1:
            return min(starts)
    return exact(frozen)


def _times(house: House, origin: Time, step: Duration, counts: range) -> list[Time]:
    times = []
    for count in counts:
        try:
            times.append(shifted(house, origin, step, count))
        except (OverflowError, ValueError):  # before the calendar begins, or after it ends
            continue
    return times


def _catalogue(house: House, times: Sequence[Time], longest: int, lead: int) -> Catalogue:
    keys = list(map(house.key, times))
    bare = Catalogue(keys[:-1], keys[1:], (), longest)
    closed = [0] * len(bare.starts)
    for lanes, closes, opens in house.closures.each(times[0], times[-1]) if house.closures else ():
        for slot in bare.slots(closes, opens):
            closed[slot] |= lanes
    return Catalogue(
        bare.starts, [padded(end, house.gap) for end in bare.ends], closed, longest, lead
    )
