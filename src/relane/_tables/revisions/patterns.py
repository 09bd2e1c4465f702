"""Times spelt as the other cells of their column are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from ..._base.times import Time
from ..cells import Cell, text_of
from ..times.style import midnight

_NUMERIC = ("{Y}_{M}_{D}", "{D}_{M}_{Y}", "{M}_{D}_{Y}", "{D}_{M}_{y}", "{M}_{D}_{y}")
_NAMED = ("{D} {b} {Y}", "{D}-{b}-{Y}", "{D}-{b}-{y}", "{b} {D}, {Y}", "{b} {D} {Y}")
_PADDED = [
    *(form.replace("_", mark) for form in _NUMERIC for mark in "-/."),
    *(*_NAMED, *(form.replace("{b}", "{B}") for form in _NAMED)),
]
# Where the examples fit several, the first is taken.
_BARE_DAYS = [
    *(*_PADDED, "{Y}{M}{D}"),
    *(form.replace("{D}", "{d}").replace("{M}", "{m}") for form in _PADDED),
]
_DAYS = [*map("".join, product(("", "{a} ", "{a}, ", "{A} ", "{A}, "), _BARE_DAYS))]
_CLOCKS = [
    *map("".join, product(("{H}", "{h}"), (":{N}", ":{N}:{S}", ":{N}:{S}.000", ".{N}", "h{N}"))),
    *map("".join, product(("{i}", "{I}"), (":{N}", ":{N}:{S}"), (" {P}", "{P}", " {p}", "{p}"))),
    "{H}{N}",
]
_JOINTS = (" ", "T", ", ", " at ")
_ZONES = ("", "{Z}", "{z}", "Z", " {z}", " UTC")
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = """January February March April May June July August September October November
    December"""


class Example(NamedTuple):
    cell: Cell
    value: Time


class Speller:
    """
    >>> speller = Speller([Example("3.7.2027", date(2027, 7, 3))])
    >>> list(speller.spellings(date(2027, 8, 1)))
    ['1.8.2027', '2027-08-01']
    """

    def __init__(self, examples: Sequence[Example]) -> None:
        self._examples = [
            Example(cell.strip(), value) for cell, value in examples if isinstance(cell, str)
        ]

    def spellings(self, value: Time) -> Iterator[str]:
        """The likeliest first, and last the standard one. The caller checks how each is read."""
        yield from (text for text, other in self._examples if _same(value, other))
        if isinstance(value, date | timedelta):
            yield from (pattern.format_map(_fields(value)) for pattern in self._patterns(value))
            yield text_of(value)
            return
        text = text_of(float(value) if isinstance(value, Fraction) else value)
        has_commas = any("," in example.cell for example in self._examples)
        yield from (text.replace(".", ","), text) if has_commas else (text, text.replace(".", ","))

    def _patterns(self, value: Time) -> list[str]:
        if isinstance(value, datetime):
            return self._moment
        return self._day if isinstance(value, date) else self._clock

    @cached_property
    def _day(self) -> list[str]:
        """A day in a column of moments is written as its midnight."""
        days = self._best(date, _DAYS, whole=False)
        return days if any(type(e.value) is date for e in self._examples) else self._moment + days

    @cached_property
    def _moment(self) -> list[str]:
        days = self._best(date, _DAYS, whole=False)
        heads = self._best(datetime, [*map("".join, product(days, _JOINTS, _CLOCKS))], whole=False)
        return self._best(datetime, [*map("".join, product(heads, _ZONES))], whole=True)

    @cached_property
    def _clock(self) -> list[str]:
        of_a_week = [
            *("{A}", "{a}"),
            *(
                f"{day} {clock.replace('{H}', '{K}')}"
                for day in ("{a}", "{A}")
                for clock in _CLOCKS
            ),
        ]
        return self._best(timedelta, [*_CLOCKS, *of_a_week], whole=True)

    def _best(self, kind: type, patterns: Sequence[str], whole: bool) -> list[str]:
        """The patterns that spell the most examples, or their beginnings, and some at least."""
        examples = [(e.cell, _fields(e.value)) for e in self._examples if isinstance(e.value, kind)]

        def score(pattern: str) -> int:
            pairs = ((text, pattern.format_map(fields)) for text, fields in examples)
            return sum(text == own if whole else text.startswith(own) for text, own in pairs)

        scores = list(map(score, patterns))
        best = max(scores, default=0)
        found = [pattern for pattern, s in zip(patterns, scores, strict=True) if s == best > 0]
        return found if whole else sorted(found, key=lambda pattern: -pattern.count("{"))


def _same(one: Time, other: Time) -> bool:
    return type(one) is type(other) and text_of(one) == text_of(other)


def _fields(value: Time) -> dict[str, Any]:
    """Capitals are padded with zeros or, for names, written in full."""
    if isinstance(value, timedelta):
        fields = _fields(datetime.min + abs(value) % timedelta(weeks=1))  # which is a Monday
        hours = value // timedelta(hours=1)
        return fields | {"H": f"{hours:02}", "h": hours}
    moment = midnight(value)
    month, weekday = _MONTHS.split()[moment.month - 1], _WEEKDAYS[moment.weekday()]
    hour, half, offset = moment.hour % 12 or 12, "AP"[moment.hour // 12], moment.strftime("%z")
    return {
        "Y": f"{moment.year:04}", "y": f"{moment.year % 100:02}",
        "M": f"{moment.month:02}", "m": moment.month, "B": month, "b": month[:3],
        "D": f"{moment.day:02}", "d": moment.day, "A": weekday, "a": weekday[:3],
        "H": f"{moment.hour:02}", "h": moment.hour, "N": f"{moment.minute:02}",
        "K": f"{moment.hour:02}", "S": f"{moment.second:02}",  # K stays below 24
        "I": f"{hour:02}", "i": hour, "P": f"{half}M", "p": f"{half.lower()}m",
        "Z": offset and f"{offset[:3]}:{offset[3:]}", "z": offset,
    }  # fmt: skip
