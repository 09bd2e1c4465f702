"""What the cells of a column look like, judged once on a sample of bounded size."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import islice

from ..._base.times import Time
from ..cells import NO_TIME, Cell, folded, is_blank, text_of
from ..table import ErrorValue
from ..times.notation import Notation, looks_like_clock
from ..times.ranges import Range, split_range
from ..times.weekdays import weekday_reader

_SAMPLE = 60  # cells from the top of a column, and as many again from all over it
_CODES = "USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|BRL|MXN|PLN|CZK|HUF|SEK|NOK|DKK|ZAR|THB|IDR"
_MONEY = re.compile(
    rf"[-+(]? ?(?:(?:[A-Z]{{0,2}}[$€£¥₹₩₽]|{_CODES}) ?-?\d[\d.,' ]*"
    rf"|\d[\d.,'\s]*(?:[$€£¥₹₩₽%]|{_CODES}|kr\.?|zł|Kč))\)?"
)


class Kind(Enum):
    DATE = auto()
    MOMENT = auto()  # a date or a weekday, with a time of day
    CLOCK = auto()  # a time of day alone
    WHOLE = auto()
    FRACTION = auto()
    MONEY = auto()
    TEXT = auto()


DATED = (Kind.DATE, Kind.MOMENT)
NUMERIC = (Kind.WHOLE, Kind.FRACTION)


def trial_notation(day_first: bool) -> Notation:
    """For a first look at cells, before the conventions of their file are known."""
    return Notation(lambda: day_first, lambda: False, lambda: True)


def trial_time(cell: Cell, *notations: Notation) -> Time | None:
    """The cell as the first of these notations that can read it does."""
    for notation in notations or (trial_notation(True), trial_notation(False)):
        try:
            return notation.time(cell)
        except (ValueError, OverflowError):
            continue
    return None


@lru_cache(4096)
def range_in(text: str) -> Range | None:
    notations = trial_notation(True), trial_notation(False)
    return split_range(text, lambda half: trial_time(half, *notations))


def kind_of_cell(cell: Cell, *notations: Notation) -> Kind:
    if looks_like_clock(cell):
        return Kind.CLOCK
    if isinstance(cell, str):
        if _MONEY.fullmatch(cell.strip()[:100]):
            return Kind.MONEY
        if re.fullmatch(r"\s*-?\d+,\d+\s*", cell):
            return Kind.FRACTION
        if not re.search(r"\d", cell):
            return Kind.TEXT
    value = trial_time(cell, *notations)
    if value is None:
        return Kind.TEXT
    if isinstance(value, timedelta) or (isinstance(value, datetime) and value.time() != time()):
        return Kind.MOMENT
    if isinstance(value, date):
        return Kind.DATE
    return Kind.WHOLE if value == int(value) else Kind.FRACTION


class Profile:
    """Empty cells, and those that stand for no value, are no part of the sample."""

    def __init__(self, cells: list[Cell]) -> None:
        filled = filter(_is_value, cells if len(cells) < 10_000 else filter("".__ne__, cells))
        self._top = cells[:1000]
        self.sample = list(islice(filled, _SAMPLE))
        if len(self.sample) == _SAMPLE:
            self.sample += filter(_is_value, cells[_SAMPLE :: len(cells) // _SAMPLE])

    def __bool__(self) -> bool:
        return bool(self.sample)

    @cached_property
    def kinds(self) -> Counter[Kind]:
        notations = trial_notation(True), trial_notation(False)
        return Counter(kind_of_cell(cell, *notations) for cell in self.sample)

    @cached_property
    def values(self) -> Counter[str]:
        """How often each value comes, whatever its spelling."""
        return Counter(map(folded, self.sample))

    @cached_property
    def has_hours(self) -> bool:
        """Whether the cells have a time of day, with or without a date."""
        if self.kinds.keys() == {Kind.DATE}:  # all at midnight
            return False
        return self.holds(Kind.CLOCK) or self.matches(r"\d:\d\d(?<!00:00)")

    @cached_property
    def holds_weekdays(self) -> bool:
        """Single letters are no evidence: M and F may be sexes."""
        read = weekday_reader(self.sample) if self.holds(Kind.TEXT) else None
        return read is not None and self.share(read) > 0.75 and max(map(len, self.values)) > 1

    @cached_property
    def holds_clock_digits(self) -> bool:
        """As 930 and 1415, which are round more often than other numbers."""
        texts = list(map(folded, self.sample))
        return (
            all(re.fullmatch(r"0|(?:1?\d|2[0-4])[0-5]\d", text) for text in texts)
            and 2 * sum(text.endswith(("00", "15", "30", "45", "50")) for text in texts)
            > len(texts)
            and any(len(text) == 4 for text in texts)
        )

    @cached_property
    def is_occasional(self) -> bool:
        """Whether few of many rows have a value, and some of those the same."""
        filled = list(map(text_of, filter(_is_value, self._top)))
        return len(self._top) >= 100 and len(set(filled)) < len(filled) < len(self._top) / 4

    def holds(self, *kinds: Kind) -> bool:
        """Whether most cells are of these kinds."""
        return 2 * sum(self.kinds[kind] for kind in kinds) > len(self.sample)

    def share(self, test: Callable[[Cell], object]) -> float:
        return sum(bool(test(cell)) for cell in self.sample) / max(len(self.sample), 1)

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        return self.share(test) > 0.5

    def matches(self, pattern: str) -> bool:
        """Whether the text of most cells has this pattern in it."""
        return self.mostly(lambda cell: re.search(pattern, text_of(cell)[:200]))


def _is_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return not is_blank(cell) and cell not in NO_TIME
    return not isinstance(cell, ErrorValue)
