"""``relane.assign``: the ``assign`` command for a pandas or Polars frame."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, Generic, TypeVar

import narwhals as nw

from .._base.times import Duration, Time
from ..errors import NoRoomError, UndecidedError
from ..model import LaneName, Move
from .assignment import Outcome, assign_ledger, read_rules
from .cells import Cell, text_of
from .lanes import Offer, offer_from_table, offer_from_value
from .ledger import ledger_of
from .settings import Settings, zone_named
from .table import Table

Frame = TypeVar("Frame")

_COLUMN_FLAG = r'--column (?:"(\w+)=([^"]*)"|(\w+)=(NAME)?)'
_FLAGS = {
    "--day-first or --month-first": "day_first=True or day_first=False",
    "--decimal-comma or --decimal-point": "the times as numbers",
    "--end-inclusive": "end_inclusive=True",
    "--period 24h": 'period="24h"',
    "A lanes file": "A frame of lanes",
    "a lanes file": "a frame of lanes",
}


@dataclass(frozen=True)
class Assignment(Generic[Frame]):
    """What ``assign`` did. Without an id column, a booking's id is its position in the frame."""

    frame: Frame
    moves: tuple[Move, ...]  # in an order that never double-books
    refusals: dict[Hashable, NoRoomError]
    undecided: dict[Hashable, UndecidedError]
    cost: int
    lower_bound: int
    columns: dict[str, str]  # the column taken for each role
    _steps: tuple[tuple[Move, ...], ...]

    @property
    def minimal(self) -> bool:
        """True only when it is proved that no moves cost less."""
        return self.cost == self.lower_bound

    def steps(self) -> tuple[tuple[Move, ...], ...]:
        """The moves, with those that must happen together as one step."""
        return self._steps


def assign(
    frame: Frame,
    lanes: int | Iterable[LaneName] | Mapping[Any, int | Iterable[LaneName]] | Any = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    now: Time | None = None,
    buffer: Duration | None = None,
    max_moves: int | None = None,
    period: Duration | None = None,
    prove: bool = False,
    time_limit: float = 10.0,
    day_first: bool | None = None,
    timezone: str | tzinfo | None = None,
    end_inclusive: bool = False,
) -> Assignment[Frame]:
    """Give every row of a frame a lane, moving as few as possible of those that have one.

    ``lanes`` is a count, names, either of those by pool, or a frame with the columns ``lane`` and
    ``pool``. ``columns`` maps a role to its column, as in ``{"start": "Arrival"}``, or to None.
    The other arguments are the flags of ``relane assign``. The frame given is left unchanged; the
    result holds one of the same kind, in which a refused or cancelled row has no lane.

    >>> import polars as pl
    >>> stays = pl.DataFrame({"start": [1, 2, 5], "end": [5, 6, 9]})
    >>> assign(stays, ["Oak", "Elm"]).frame["lane"].to_list()
    ['Oak', 'Elm', 'Oak']
    """
    source = _eager(frame)
    if source is None:
        raise TypeError(f"give a pandas or Polars frame, not {type(frame).__name__}")
    settings = Settings(
        {role: "" if name is None else str(name) for role, name in (columns or {}).items()},
        day_first=day_first,
        timezone=zone_named(timezone) if isinstance(timezone, str) else timezone,
        end_inclusive=end_inclusive,
    )
    try:
        offer = _offer(lanes, settings)
        ledger = ledger_of(
            _table(source, "the frame"), settings, offer, repeating=period is not None
        )
        rules = read_rules(
            ledger, now, buffer, period, max_moves=max_moves, prove=prove, time_limit=time_limit
        )
        outcome = assign_ledger(ledger, rules)
    except ValueError as error:
        error.args = (_in_keywords(str(error)),)
        raise
    for warning in ledger.warnings:
        warnings.warn(_in_keywords(warning), stacklevel=2)
    filled = _with_lanes(source, outcome)
    lazy = isinstance(nw.from_native(frame, pass_through=True), nw.LazyFrame)
    return Assignment(
        (filled.lazy() if lazy else filled).to_native(),
        tuple(moved.move for moved in outcome.moves()),
        _errors(outcome, NoRoomError),
        _errors(outcome, UndecidedError),
        outcome.cost,
        outcome.lower_bound,
        {role: ledger.table.header[column] for role, column in ledger.columns.items()},
        tuple(step for settlement in outcome.settlements for step in settlement.steps),
    )


def _eager(frame: Any) -> nw.DataFrame[Any] | None:
    wrapped = nw.from_native(frame, pass_through=True)
    wrapped = wrapped.collect() if isinstance(wrapped, nw.LazyFrame) else wrapped
    return wrapped if isinstance(wrapped, nw.DataFrame) else None


def _offer(lanes: Any, settings: Settings) -> Offer:
    if (frame := _eager(lanes)) is not None:
        return offer_from_table(_table(frame, "the frame of lanes"), settings.columns)
    return offer_from_value(lanes)


def _table(frame: nw.DataFrame[Any], name: str) -> Table:
    columns = [_cells(column) for column in frame.iter_columns()]
    return Table(name, list(map(str, frame.columns)), columns, first_number=0, is_frame=True)


def _cells(column: nw.Series[Any]) -> list[Cell]:
    cells, missing = column.to_list(), column.is_null()
    if column.dtype.is_float():  # Polars tells NaN from null
        missing |= column.is_nan().fill_null(False)
    if not missing.any():
        return cells
    return ["" if gap else cell for cell, gap in zip(cells, missing.to_list(), strict=True)]


def _with_lanes(frame: nw.DataFrame[Any], outcome: Outcome) -> nw.DataFrame[Any]:
    """The lane column keeps its type if the lanes fit it."""
    table, column = outcome.ledger.table, outcome.ledger.lane_column
    is_new = column == len(table.header)
    name = "lane" if is_new else frame.columns[column]
    before = [""] * len(table) if is_new else table.as_written(column)
    cells = (
        old if edit is None else edit for old, edit in zip(before, outcome.edits(), strict=True)
    )
    lanes = [None if cell == "" else cell for cell in cells]
    kinds = set(map(type, lanes)) - {type(None)}
    was = None if is_new or not any(cell != "" for cell in before) else frame[name].dtype
    dtype: Any
    if (
        all(issubclass(kind, float) or hasattr(kind, "__index__") for kind in kinds)
        and was != nw.String
    ):
        fractional = any(issubclass(kind, float) for kind in kinds) or (was and was.is_float())
        dtype = nw.Float64 if fractional else nw.Int64
        lanes = [
            None if lane is None else float(lane) if fractional else int(lane) for lane in lanes
        ]
    else:
        dtype, lanes = nw.String, [None if lane is None else text_of(lane) for lane in lanes]
    if not frame.implementation.is_pandas_like():
        series = nw.new_series(name, lanes, dtype, backend=frame.implementation)
        if was is not None:
            with suppress(Exception):  # each library has its own for a value that does not fit
                if series.cast(was).cast(dtype).to_list() == lanes:
                    series = series.cast(was)
        return frame.with_columns(series)
    # Plain integers cannot be missing in pandas, and its column names need not be text.
    pandas, native = nw.get_native_namespace(frame), frame.to_native().copy()
    own = None if was is None else native[name].dtype
    native[name] = pandas.array(lanes, "Int64") if dtype == nw.Int64 and None in lanes else lanes
    filled = native[name]
    if isinstance(own, pandas.CategoricalDtype):
        names = dict.fromkeys([*own.categories, *filled.dropna()])
        native[name] = filled.astype(pandas.CategoricalDtype(list(names), own.ordered))
    elif own is not None:
        with suppress(ValueError, TypeError, OverflowError):
            if filled.astype(own).astype(filled.dtype).equals(filled):
                native[name] = filled.astype(own)
    result: nw.DataFrame[Any] = nw.from_native(native, eager_only=True)
    return result


def _errors(outcome: Outcome, kind: type[Exception]) -> dict[Hashable, Any]:
    return {one.booking.id: one.error for one in outcome.unplaced(kind)}


def _in_keywords(message: str) -> str:
    """A message of the command line, with the arguments of ``assign`` for its flags."""

    def choices(flags: re.Match[str]) -> str:
        pairs = re.findall(_COLUMN_FLAG, flags[0])
        chosen = {
            one or other: name or placeholder or None for one, name, other, placeholder in pairs
        }
        return f"columns={chosen}"

    message = re.sub(f"{_COLUMN_FLAG}(?: {_COLUMN_FLAG})?", choices, message)
    for flag, keyword in _FLAGS.items():
        message = message.replace(flag, keyword)
    return re.sub(
        r"--(now|buffer|period|timezone|max-moves|time-limit)\b",
        lambda m: m[1].replace("-", "_"),
        message,
    )
