"""A length that stands beside a start and an end, restated when they change."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from ..._base.times import Time
from ..cells import Cell, text_of
from ..times.durations import UNITS, duration_of, scaled
from ..times.style import DAY

_MINUTE = UNITS["minutes"]


def restated(cell: Cell, old: tuple[Time, Time], new: tuple[Time, Time]) -> Cell:
    """The new length in the cell's own form. None unless the cell gave the old length.

    >>> hour = timedelta(hours=1)
    >>> [restated(cell, (9 * hour, 10 * hour), (9 * hour, 11.5 * hour)) for cell in ("1 hour", 60)]
    ['2.5 hours', 150]
    """
    text = text_of(cell).strip()
    was, length = old[1] - old[0], new[1] - new[0]
    if not isinstance(was, timedelta):
        return None
    with suppress(ValueError, OverflowError):
        if isinstance(cell, str) and re.fullmatch(r"\d+:\d\d(:00)?", text):
            hours, minutes = divmod(length // _MINUTE, 60)
            spelt = f"{hours:0{text.index(':')}}:{minutes:02}" + ":00" * (text.count(":") - 1)
            return spelt if duration_of(text) == was and not length % _MINUTE else None
        if found := re.fullmatch(r"(\d{1,9}(?:\.\d\d?)?)( ?[^\W\d]*)", text):
            amount = _amount(Decimal(found[1]), found[2], old, new)
            if amount is not None and isinstance(cell, str):
                return f"{amount}{_agreeing(found[2], amount)}"
            return amount
    return None


def _amount(
    amount: Decimal, word: str, old: tuple[Time, Time], new: tuple[Time, Time]
) -> int | float | None:
    for unit in [duration_of(f"1{word}")] if word else [DAY, UNITS["hours"], _MINUTE]:
        if unit == DAY and isinstance(old[0], date) and amount == _nights(*old) > 0:
            return _nights(*new)
        if scaled(unit, amount) == old[1] - old[0]:
            result = round((new[1] - new[0]) / unit, 2)
            return int(result) if result == int(result) else result
    return None


def _nights(start: date, end: date) -> int:
    return end.toordinal() - start.toordinal()


def _agreeing(word: str, amount: float) -> str:
    if re.fullmatch(" ?(minute|hour|day|night|week)s?", word):
        return word.removesuffix("s") + "s" * (amount != 1)
    return word
