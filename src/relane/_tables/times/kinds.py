"""One table has one kind of time: numbers, dates, or datetimes with or without a zone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from datetime import date, datetime, timedelta, tzinfo
from itertools import chain

from ..._base.messages import setting
from ..._base.times import DATES, NUMBERS, Time
from ..cells import quoted
from .style import DAY, in_zone, kind_of, midnight
from .timed_rows import TimedRows


def of_one_kind(
    timed: TimedRows, starts: list[Time], ends: list[Time]
) -> tuple[list[Time], list[Time]]:
    table, zone = timed.rows.table, timed.settings.timezone
    roles, edges = ("start", timed.end_role), [starts, ends]
    types = {*map(type, starts), *map(type, ends)}
    has_hours = any(issubclass(kind, datetime) for kind in types)
    # A workbook cannot tell a date from its midnight. In text, a bare date may mean any hour.
    if has_hours and date in types and (not table.textual or "start_time" in timed.columns):
        edges = [[midnight(v) if type(v) is date else v for v in values] for values in edges]
    aware = has_hours and any(map(_zone_of, chain(starts, ends)))
    if has_hours and (zone or (aware and not table.textual)):
        if zone:
            _warn_of_repeated_hours(timed, edges, zone)
        edges = [timed.each(r, _zoned(zone), v) for r, v in zip(roles, edges, strict=True)]
    if len(types) > 1 or aware:
        for role, values in zip(roles, edges, strict=True):
            _refuse_mixed(timed, role, values, edges[0])
    return edges[0], edges[1]


def _warn_of_repeated_hours(timed: TimedRows, edges: list[list[Time]], zone: tzinfo) -> None:
    twice = {
        position
        for values in edges
        for position, value in enumerate(values)
        if isinstance(value, datetime)
        and value.tzinfo is None
        and zone.utcoffset(value) != zone.utcoffset(value.replace(fold=1))
    }
    timed.rows.warn(sorted(twice), f"the clocks of {zone} show this time twice; took the first")


def _refuse_mixed(timed: TimedRows, role: str, values: list[Time], starts: list[Time]) -> None:
    """The odd rows are those unlike most starts, so that a slip in the first row is the fault."""
    if len({_family(starts[0]), *map(_family, values)}) == 1:
        return
    families = list(map(_family, starts))
    usual = Counter(families).most_common(1)[0][0]
    model, cells = families.index(usual), timed.cells(role)

    def message(position: int) -> str:
        value = values[position]
        text = (
            f"{quoted(cells[position])} is {kind_of(value)}, but the start in row "
            f"{timed.rows.number(model)} is {kind_of(starts[model])}. Kinds of time cannot be mixed"
        )
        if isinstance(value, datetime) and isinstance(starts[model], datetime):
            return text + ": give " + setting("timezone") + " for the times without a zone"
        return text

    odd = (position for position, value in enumerate(values) if _family(value) != usual)
    raise timed.rows.faults({position: message(position) for position in odd}, timed.columns[role])


def _family(value: Time) -> object:
    if isinstance(value, datetime):
        return value.tzinfo is None
    return DATES if isinstance(value, date) else DAY if isinstance(value, timedelta) else NUMBERS


def _zone_of(value: Time) -> tzinfo | None:
    return getattr(value, "tzinfo", None)


def _zoned(zone: tzinfo | None) -> Callable[[Time], Time]:
    return lambda value: in_zone(value, zone) if isinstance(value, datetime) else value
