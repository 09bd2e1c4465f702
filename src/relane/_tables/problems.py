"""A ledger and the options of a call as a problem, with messages in the ledger's own words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from .._base.checks import about
from .._base.messages import listed, setting
from .._base.times import FOREVER, NUMBERS, Duration, Key, Time, exact
from .._house.lanes import Upgrades
from .._house.problem import Problem
from .._house.voice import Voice
from ..errors import InputError
from ..model import LaneName
from .cells import Cell, is_blank, quoted, text_of
from .columns.finder import ColumnFinder
from .document import Document
from .lanes import GivenLanes
from .ledger import Ledger
from .names import Names
from .table import Rows
from .times.conventions import Conventions
from .times.notation import NUMBER


class TableVoice(Voice):
    """Speaks to whoever keeps the table: rooms for lanes, dates in words, and rows by number."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.noun = ledger.noun

    def name(self, value: object) -> str:
        return text_of(value)

    def lane(self, name: LaneName) -> str:
        return text_of(name)

    def when(self, time: Time) -> str:
        return self._ledger.time_style.when(time)

    def stay(self, start: Time, end: Time) -> str:
        style = self._ledger.time_style
        return f"from {style.show(start)}, no end yet" if end is None else style.stay(start, end)

    def place(self, positions: Sequence[int]) -> str:
        return f"{self._ledger.table.name}, rows {listed(map(self._ledger.number, positions))}: "

    def bad_booking(self, position: int, field: str | None, error: Exception) -> Exception:
        ledger = self._ledger
        return ledger.table.error(
            ledger.rows[position], ledger.columns.get(field or ""), str(error)
        )


def problem_of(
    ledger: Ledger,
    offered: GivenLanes = None,
    *,
    now: Any = None,
    buffer: Any = None,
    period: Any = None,
    upgrades: Upgrades | None = None,
    upgrade_cost: int | None = None,
) -> tuple[Ledger, Problem]:
    """Times and lengths may be given as text. What is given overrules the ledger's document."""
    style, own = ledger.time_style, ledger.document or Document(())
    if upgrades and isinstance(upgrades, Mapping) and ledger.document is None:
        upgrades = _in_own_spelling(upgrades, ledger)
    if offered is not None or (upgrades and not ledger.lanes_given):
        ledger = ledger.with_lanes(offered, upgrades if isinstance(upgrades, Mapping) else {})
    problem = Problem(
        ledger.bookings,
        ledger.stock,
        TableVoice(ledger) if ledger.table.header else Voice(),
        own.frozen_before if now is None else style.moment(now, setting("now")),
        own.buffer if buffer is None else style.duration(buffer, setting("buffer")) or None,
        own.upgrades if upgrades is None else upgrades,
        own.upgrade_cost if upgrade_cost is None else upgrade_cost,
        None if period is None else _period(ledger, period),
        style.zone,
    )
    if period is not None and now is not None:
        raise InputError(setting("period") + " cannot be combined with " + setting("now"))
    if period is not None and problem.frozen_before is not None:
        raise InputError(setting("period") + " cannot be combined with frozen bookings")
    return ledger, problem


def values_to_maximize(ledger: Ledger, maximize: str | Mapping[Hashable, Any]) -> list[Key]:
    """What each booking is worth. Time counts in the ledger's keys."""
    bookings, clock = ledger.bookings, ledger.time_style.clock or NUMBERS
    if isinstance(maximize, Mapping):
        values = []
        for booking in bookings:
            with about(setting("maximize") + f", booking {booking.id!r}: "):
                if booking.id not in maximize:
                    raise ValueError("it has no value")
                values.append(_worth(maximize[booking.id]))
        return values
    if maximize == "bookings":
        return [1] * len(bookings)
    if maximize == "time":
        spans = [clock.span(*booking[:3]) for booking in bookings]
        for position in (at for at, (_, end) in enumerate(spans) if end == FOREVER):
            message = "a stay with no end has no length for " + setting("maximize", "time")
            raise InputError(f"booking {bookings[position].id!r}: " + message)
        return [exact(end) - exact(start) for start, end in spans]
    if maximize != "value":
        choices = " must be bookings, time or value, not "
        raise InputError(setting("maximize") + choices + quoted(maximize))
    return _value_column(ledger)


def _value_column(ledger: Ledger) -> list[Key]:
    table = ledger.table
    if ledger.document is None:
        finder = ColumnFinder(ledger.source.working_copy(), ledger.settings.columns)
        if not finder.take("value"):
            raise finder.missing("value")
        column = ledger.columns["value"] = finder.found["value"]
    elif (column := ledger.columns.get("value", -1)) < 0 and ledger.bookings:
        raise InputError(
            "the bookings have no value: give each one in the document, or give "
            + setting("maximize")
            + " a mapping from id to value"
        )
    notation = Conventions(table, [column], ledger.settings).notation()

    def worth(cell: Cell) -> Key:
        if not isinstance(cell, str):
            return _worth(cell)
        amount = re.sub(
            r"^[^\d.,+(-]{1,4}|\s*[^\d.,)-]{1,4}$", "", cell.strip()
        ).strip()  # no currency
        if is_blank(cell) or not NUMBER.fullmatch(amount):
            raise ValueError(f"the value of a booking must be a number, not {quoted(cell)}")
        return _worth(notation.number(amount))

    values = Rows(table, ledger.rows).convert(column, worth) if ledger.bookings else []
    if not table.labels:
        return values
    rows = list(map(table.source_row, ledger.rows))  # the bookings of one row share its value
    shares = Counter(rows)
    return [exact(Fraction(value) / shares[row]) for value, row in zip(values, rows, strict=True)]


def _worth(value: Any) -> Key:
    try:
        # The float 0.1 stands for the decimal that was typed, and sums of it must stay small.
        worth = (
            exact(Fraction(repr(float(value))))
            if isinstance(value, float)
            else NUMBERS.length(value)
        )
    except (TypeError, ValueError):
        raise ValueError(f"the value of a booking must be a number, not {value!r}") from None
    if worth < 0:
        raise ValueError(f"the value of a booking must not be negative, but is {value}")
    return worth


def _period(ledger: Ledger, given: Any) -> Duration | None:
    period = ledger.time_style.duration(given, setting("period"))
    if period is not None and not period:
        raise InputError(setting("period") + " must be longer than nothing")
    return period


def _in_own_spelling(upgrades: Upgrades, ledger: Ledger) -> Upgrades:
    pools = Names(pool for pool in ledger.stock.pools if pool is not None)

    def spelt(pool: Any) -> Any:
        return pool if pool is None or (found := pools.find(pool)) is None else found

    return {
        spelt(pool): [*map(spelt, better)] if isinstance(better, list | tuple) else better
        for pool, better in upgrades.items()
    }
