"""Checks of what callers pass to the constructions, and their times as exact keys."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import timedelta
from fractions import Fraction
from typing import TypeAlias

from .._base.checks import whole_number
from .._base.spans import arc
from .._base.times import NAIVE, NUMBERS, Clock, Duration, Time, clock_for, exact

Exact: TypeAlias = int | Fraction
Pair: TypeAlias = tuple[Time, Time]


def exact_spans(pairs: Sequence[Pair]) -> tuple[Clock | None, list[tuple[Exact, Exact]]]:
    """The pairs' clock, None if there are no pairs, and their keys."""
    clock = None
    spans = []
    for index, pair in enumerate(pairs):
        try:
            start, end = pair
        except (TypeError, ValueError):
            raise TypeError(f"intervals[{index}] is {pair!r}, not a (start, end) pair") from None
        try:
            clock = clock or clock_for(start)
            first, last = clock.span(None, start, end)
        except (TypeError, ValueError) as error:
            cause = str(error).removeprefix("the interval: ")
            raise type(error)(f"intervals[{index}]: {cause}") from None
        spans.append((exact(first), exact(last)))
    return clock, spans


def unequal_lengths(name: str, pair: Pair, other_name: str, other: Pair) -> ValueError:
    message = (
        f"lengths must be equal, but {name} ({pair[0]} to {pair[1]}) differs in length from "
        f"{other_name} ({other[0]} to {other[1]})"
    )
    if any(isinstance(time, float) for time in (*pair, *other)):
        message += "; floats are compared exactly, so prefer int, Fraction or Decimal"
    return ValueError(message)


def common_length(pairs: Sequence[Pair], spans: Sequence[tuple[Exact, Exact]]) -> Exact:
    unit = spans[0][1] - spans[0][0] if spans else 1
    for index, (start, end) in enumerate(spans):
        if end - start != unit:
            raise unequal_lengths(f"intervals[{index}]", pairs[index], "intervals[0]", pairs[0])
    return unit


def unit_starts(intervals: Iterable[Pair], k: int) -> tuple[list[Exact], Exact]:
    """The starts and the length of sorted equal-length intervals whose load is at most k."""
    pairs = list(intervals)
    _, spans = exact_spans(pairs)
    unit = common_length(pairs, spans)
    starts = [start for start, _ in spans]
    for index in range(1, len(starts)):
        if starts[index] < starts[index - 1]:
            raise ValueError(
                f"the intervals must be sorted, but intervals[{index}] starts at "
                f"{pairs[index][0]}, before intervals[{index - 1}] at {pairs[index - 1][0]}"
            )
    for index in range(k, len(starts)):
        if starts[index] - starts[index - k] < unit:
            raise ValueError(
                f"the load is above k = {k}: intervals[{index - k}] to intervals[{index}] "
                f"all overlap at {pairs[index][0]}"
            )
    return starts, unit


def proper_colors(
    name: str, colors: Iterable[int], starts: Sequence[Exact], unit: Exact, k: int
) -> list[int]:
    """The colours as a list, if they colour the first few of these intervals properly."""
    checked = [whole_number(f"{name}[{index}]", color) for index, color in enumerate(colors)]
    if len(checked) > len(starts):
        raise ValueError(f"{name} has {len(checked)} colours for {len(starts)} intervals")
    last_use: dict[int, int] = {}
    for index, color in enumerate(checked):
        if color > k:
            raise ValueError(f"{name}[{index}] is {color}, but the colours are 1 to {k}")
        if color in last_use and starts[index] - starts[last_use[color]] < unit:
            raise ValueError(
                f"{name}[{last_use[color]}] and {name}[{index}] give colour {color} "
                "to intervals that overlap"
            )
        last_use[color] = index
    return checked


def exact_arcs(pairs: Sequence[Pair], period: Duration) -> tuple[list[tuple[Exact, Exact]], Exact]:
    """The arcs' keys, each shifted to start within the first period, and the period's length."""
    clock, spans = exact_spans(pairs)
    try:
        length = (clock or (NAIVE if isinstance(period, timedelta) else NUMBERS)).length(period)
    except (TypeError, ValueError) as error:
        raise type(error)(f"period: {error}") from None
    if length <= 0:
        raise ValueError(f"period must be positive, not {period}")
    for index, (start, end) in enumerate(spans):
        if end - start > length:
            raise ValueError(
                f"intervals[{index}] ({pairs[index][0]} to {pairs[index][1]}) is longer than the "
                f"period {period}, so it would overlap its own next repeat"
            )
    return [arc(start, end, length) for start, end in spans], length
