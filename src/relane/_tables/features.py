"""The cells that say how lanes differ, and what bookings want of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from .._base.messages import listed
from .._base.times import Time, clock_for
from ..model import FrozenDict, Lane
from .cells import Cell, folded, is_blank, means_nothing, name_of, quoted, yes_or_no
from .names import Names
from .times.style import TimeStyle

# A comma before three digits could as well set off thousands.
_MEASURE = re.compile(r"(-?\d{1,15}(?:\.\d{1,15}|,(?:\d\d?|\d{4,15}))?) ?([^\W\d]{1,4}[2²]?)?")
_NEED = re.compile(r"(?P<feature>[^=<>≥:]+?)\s*(?:(?P<sign>>=|≥|=|:)\s*(?P<value>[^=<>]+))?")
_RANGE = re.compile(
    r"\s*(?:\.\.|[\u2013\u2014]|\s(?:to|until|-)\s|(?<=[-:]\d\d)/(?=\d{4}))\s*",
)


def feature_values(cells: Sequence[Cell]) -> list[Any]:
    """A column of a table of lanes: numbers if all are, else yes and no if all are, else texts."""
    filled = [cell for cell in cells if not means_nothing(cell)]
    measures = [_measure(cell) for cell in filled]
    if all(measures) and len({unit for _, unit in filter(None, measures) if unit}) <= 1:
        numbers = (number for number, _ in filter(None, measures))
        return [None if means_nothing(cell) else next(numbers) for cell in cells]
    answers = [_answer(cell) for cell in cells]
    if None not in answers:
        return answers
    pairs = zip(cells, answers, strict=True)
    return [None if answer is False and len(name_of(c)) != 1 else name_of(c) for c, answer in pairs]


def priority_of(cell: Cell) -> int:
    if means_nothing(cell):
        return 0
    found = re.fullmatch(r"([+-]?[0-9]{1,15})([.,]00?)?", name_of(cell))
    if not found:
        raise ValueError(f"a priority must be a whole number, not {quoted(cell)}")
    return int(found[1])


def closures_in(cell: Cell, style: TimeStyle, end_inclusive: bool) -> list[tuple[Time, Time]]:
    """As in ``2027-07-01..2027-07-05; 2027-12-25; 2028-03-01..``. A lone date is that whole day."""
    if means_nothing(cell) or _answer(cell) is False:
        return []
    if isinstance(cell, str):
        pairs = [_RANGE.split(part.strip()) for part in re.split(r"[;|\n]", cell) if part.strip()]
    else:
        pairs = [list(pair) for pair in cell] if isinstance(cell, Iterable) else [[cell]]
    spans = []
    for pair in pairs:
        times: list[Time] = [
            None if t is None or is_blank(t) else style.notation.time(t) for t in pair
        ]
        whole_day = type(times[-1]) is date and (len(times) == 1 or end_inclusive)
        if times[0] is None or len(times) > 2 or (len(times) == 1 and not whole_day):
            raise ValueError(f"{quoted(cell)} must give ranges, as in 2027-07-01..2027-07-05")
        start, end = times[0], times[-1] + timedelta(days=1) if whole_day else times[-1]
        if end_inclusive and type(end) is int:
            end += 1
        if style.clock is not None:
            start, end = closure_in_style(start, end, style)
        elif isinstance(start, datetime) != isinstance(end, datetime):
            continue  # with no bookings, there is no kind of time to bring them to
        clock_for(start).span(None, start, end)
        spans.append((start, end))
    return spans


def closure_in_style(start: Time, end: Time, style: TimeStyle) -> tuple[Time, Time]:
    """In the bookings' kind of time. Among dates, a day that is closed at all is closed."""
    return style.cell(start), None if end is None else style.moment(end, "its end")


class Vocabulary:
    """Reads needs and wishes, each in the spelling of the lanes that could grant it."""

    def __init__(self, lanes: Sequence[Lane]) -> None:
        self._values: dict[str, list[Any]] = {}
        for lane in lanes:
            for feature, value in (lane.features or {}).items():
                self._values.setdefault(feature, []).extend([] if value is None else [value])
        self._features = Names(self._values)
        self._lanes = Names(lane.name for lane in lanes)

    def is_remark(self, cell: Cell) -> bool:
        """Whether this is free text, such as "late arrival", where no lane has any feature."""
        if self._values or not isinstance(cell, str) or self._lanes.find(cell) is not None:
            return False
        return bool(re.search(r"[^\W\d] [^\W\d]", cell)) and not re.search("[=≥]", cell)

    def needs(self, cell: Cell) -> FrozenDict | None:
        """As in ``balcony; beds>=2; view=sea; smoking=no``."""
        needs: dict[str, Any] = {}
        for name, sign, value in _terms(cell, "balcony; beds>=2; view=sea"):
            feature = self._features.find(name)
            if feature is None:
                raise ValueError(f"no lane has the feature {quoted(name)}{self._known()}")
            wanted = True if value is None else self._wanted(feature, sign, value)
            if needs.setdefault(feature, wanted) != wanted:
                raise ValueError(f"{quoted(cell)} asks for {feature} twice: give one value")
        return FrozenDict(needs) or None

    def prefers(self, cell: Cell) -> FrozenDict | None:
        """As in ``balcony=5; 101=2``. Without a number, the penalty is 1."""
        wishes = {}
        for name, sign, value in _terms(cell, "balcony=5"):
            wish = self._features.find(name) or self._lanes.find(name)
            if wish is None:
                raise ValueError(f"{quoted(name)} is neither a feature nor a lane{self._known()}")
            penalty = "1" if value is None else name_of(value)
            if sign in (">=", "≥") or not re.fullmatch("[0-9]{1,15}", penalty):
                raise ValueError(f"{quoted(cell)} must give whole penalties, as in balcony=5")
            wishes[wish] = int(penalty)
        return FrozenDict(wishes) or None

    def _wanted(self, feature: str, sign: str | None, value: Cell) -> Any:
        values = self._values[feature]
        texts = {folded(each): each for each in values if isinstance(each, str)}
        if folded(value) in texts and sign not in (">=", "≥"):
            return texts[folded(value)]
        measure, answer = _measure(value), _answer(value)
        if measure and not texts:
            if measure[1]:
                raise ValueError(f"give {feature} as a number alone, in the unit of the lanes")
            if value == "0" and sign not in (">=", "≥"):  # as in smoking=0, among ones and zeros
                return False
            return bool(measure[0]) if all(isinstance(v, bool) for v in values) else measure[0]
        if sign in (">=", "≥") or (not texts and answer is None):
            kind = f"texts such as {quoted(next(iter(texts.values())))}" if texts else "no text"
            raise ValueError(f"{quoted(value)} cannot be compared with {feature}, which has {kind}")
        return name_of(value) if answer is None or measure else answer

    def _known(self) -> str:
        if not self._values:
            return ". Features are the further columns of a table of lanes"
        return f": the features are {listed(self._features.all)}"


def _terms(cell: Cell, example: str) -> list[tuple[Cell, str | None, Cell]]:
    """Each name, with its sign and value if it has those."""
    if isinstance(cell, Mapping):
        return [(name, "=", value) for name, value in cell.items() if value is not None]
    if isinstance(cell, Iterable) and not isinstance(cell, str):
        return [term for part in cell for term in _terms(part, example)]
    parts = [] if means_nothing(cell) else re.split(r"[;|\n]|,(?!\d)", name_of(cell))
    matches = [_NEED.fullmatch(part.strip()) for part in parts if part.strip()]
    if not all(matches):
        raise ValueError(f"{quoted(cell)} cannot be read: write it as in {example}")
    return [(each["feature"], each["sign"], each["value"]) for each in filter(None, matches)]


def _measure(cell: Cell) -> tuple[int | float, str | None] | None:
    """A number and its unit, as in ``9,5 m``."""
    found = _MEASURE.fullmatch(name_of(cell))
    if not found:
        return None
    number = Decimal(found[1].replace(",", "."))
    return int(number) if number == int(number) else float(number), found[2]


def _answer(cell: Cell) -> bool | None:
    try:
        return yes_or_no(cell)
    except ValueError:
        return False if means_nothing(cell) else None
