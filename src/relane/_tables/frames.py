"""A pandas or Polars frame as a table, and back."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import narwhals as nw

from ..model import LaneName
from .cells import Cell, text_of
from .table import Table


def eager(frame: Any) -> nw.DataFrame[Any] | None:
    wrapped = nw.from_native(frame, pass_through=True)
    wrapped = wrapped.collect() if isinstance(wrapped, nw.LazyFrame) else wrapped
    return wrapped if isinstance(wrapped, nw.DataFrame) else None


def table_of(frame: nw.DataFrame[Any], name: str) -> Table:
    columns = [_cells(column) for column in frame.iter_columns()]
    return Table(
        name, list(map(str, frame.columns)), columns, first_number=0, origin=frame, is_frame=True
    )


def _cells(column: nw.Series[Any]) -> list[Cell]:
    cells, missing = column.to_list(), column.is_null()
    if column.dtype.is_float():  # Polars tells NaN from null
        missing |= column.is_nan().fill_null(False)
    if not missing.any():
        return cells
    return ["" if gap else cell for cell, gap in zip(cells, missing.to_list(), strict=True)]


def filled_frame(given: Any, table: Table, column: int, edits: Sequence[LaneName]) -> Any:
    """A frame of the kind that was given, with the lanes filled in."""
    filled = _with_lanes(table.origin, table, column, edits)
    lazy = isinstance(nw.from_native(given, pass_through=True), nw.LazyFrame)
    return (filled.lazy() if lazy else filled).to_native()


def _with_lanes(
    frame: nw.DataFrame[Any], table: Table, column: int, edits: Sequence[LaneName]
) -> nw.DataFrame[Any]:
    """The lane column keeps its type if the lanes fit it."""
    is_new = column == len(table.header)
    name = "lane" if is_new else frame.columns[column]
    before = [""] * len(table) if is_new else table.as_written(column)
    cells = (old if edit is None else edit for old, edit in zip(before, edits, strict=True))
    lanes = [None if cell == "" else cell for cell in cells]
    kinds = set(map(type, lanes)) - {type(None)}
    was = None if is_new else frame[name].dtype
    # The type of an empty column is an accident, unless somebody has chosen its categories.
    if was not in (nw.Enum, nw.Categorical) and not any(cell != "" for cell in before):
        was = None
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
