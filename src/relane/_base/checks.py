"""Checks of plain arguments, each written once for every call that takes it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from numbers import Integral

from .times import NUMBERS, Duration


def whole_number(name: str, value: object, least: int | None = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(name + f" must be a whole number, not {value!r}")
    if least is not None and int(value) < least:
        fault = f"and {value} is negative" if least == 0 else f"not {value}"
        raise ValueError(name + f" must be at least {least}, {fault}")
    return int(value)


def seconds(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(name + f" must be a number of seconds, not {value!r}")
    if not value >= 0:
        raise ValueError(name + f" must be 0 seconds or more, not {value!r}")
    return float(value)


def length_of_time(name: str, value: Duration) -> Duration:
    """A number or a timedelta that is not negative."""
    try:
        length = value.total_seconds() if isinstance(value, timedelta) else NUMBERS.length(value)
    except (TypeError, ValueError) as error:
        raise type(error)(
            name + f" must be a finite number or a timedelta, not {value!r}"
        ) from None
    if length < 0:
        raise ValueError(name + f" must not be negative: {value!r}")
    return value


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Put the subject, such as ``lane 'Oak': ``, before the message of any bad input within."""
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(subject + str(error)) from None
