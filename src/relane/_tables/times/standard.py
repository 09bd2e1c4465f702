"""Whole columns of times at the speed of Python's own parsers, where those read them rightly.

Anything else, faults included, is left to ``notation``, which reads a cell at a time.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from math import isfinite
from operator import attrgetter, itemgetter

from ..._base.times import Time
from ..cells import Cell, text_of
from .notation import is_compact_date


def standard_times(
    cells: list[Cell], textual: bool, points: bool, exact: bool
) -> list[Time] | None:
    """``points`` says that a point can only be a decimal mark, and ``exact`` rules floats out."""
    types = {str} if textual else set(map(type, cells))
    if is_compact_date(text_of(cells[0]).strip()):
        return None
    if types in ({date}, {int}):
        return cells
    parsers: list[Callable[[list[str]], list[Time] | None]] = [_dates, _datetimes, _integers]
    parsers += [partial(_decimals, exact=exact)] if points else []
    for parse in parsers if types == {str} else ():
        with suppress(ValueError, IndexError):
            if values := parse(cells):
                return values
    return None


def _dates(texts: list[str]) -> list[date] | None:
    values = list(map(date.fromisoformat, texts))
    return values if set(map(len, texts)) == {10} else None


def _datetimes(texts: list[str]) -> list[datetime] | None:
    # Without the colon, Python takes 14.30 for a fraction of a second after 14:00.
    if texts[0][13] != ":" or set(map(itemgetter(13), texts)) != {":"}:
        return None
    values = list(map(datetime.fromisoformat, texts))
    naive = list(map(attrgetter("tzinfo"), values)).count(None)
    return values if naive in (0, len(values)) else None


def _integers(texts: list[str]) -> list[int] | None:
    values = list(map(int, texts))
    return None if "_" in "".join(texts) else values  # Python would read 3_7_2027 as 372027


def _decimals(texts: list[str], exact: bool) -> list[float] | list[Decimal] | None:
    values = list(map(float, texts))
    joined = " ".join(texts).lower()
    if (
        "_" in joined
        or not isfinite(sum(values))
        or ("e" in joined and re.search(r"e.?\d{4}", joined))
    ):
        return None
    # Rounding keeps the order, so floats will do unless two times round to one. Up to 15 digits,
    # none do.
    short = max(map(len, texts)) <= 15 and "e" not in joined
    if not exact and (short or len(set(values)) == len(set(texts))):
        return values
    return list(map(Decimal, texts))
