"""Parquet, by pyarrow. It goes back with every type kept, and only the lanes changed."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import pyarrow as pa
from pyarrow import parquet, types

from ...errors import InputError
from ...model import LaneName
from .. import limits
from ..cells import Cell, is_blank, name_of, text_of
from ..table import Table

_FAULTS = (pa.ArrowException, OSError, ValueError, OverflowError, TypeError, LookupError)
_ENUM_VALUES = b"_PL_ENUM_VALUES2"  # where Polars lists the values that an Enum may take


class Arrow(NamedTuple):
    table: Any
    columns: list[int]  # where each column of ours is in it


def read_parquet(data: bytes, name: str) -> Table:
    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        groups = [file.metadata.row_group(at) for at in range(file.num_row_groups)]
        limits.enforce_size(sum(g.num_rows for g in groups), file.metadata.num_columns, name)
        size = sum(group.total_byte_size for group in groups)
        limits.enforce(size, limits.BYTES, "bytes", f"{name}, unpacked,", name)
        whole = file.read(use_threads=False)
        whole.validate(full=True)
        own = [at for at, title in enumerate(whole.column_names) if "__index_level_" not in title]
        header = [name_of(whole.column_names[at]) for at in own]
        columns = [_cells(whole.column(at)) for at in own]
    except InputError:
        raise
    except _FAULTS as error:
        raise InputError(f"{name} is not a Parquet file that can be read: {error}", name) from None
    if not header:
        raise InputError(f"{name} is empty", name)
    limits.enforce_cell_lengths(columns, name)
    return Table(name, header, columns, first_number=1, origin=Arrow(whole, own))


def _cells(column: Any, null: Cell = "") -> list[Cell]:
    kind = column.type
    if getattr(kind, "unit", None) == "ns":  # Python counts no finer than microseconds
        coarser = pa.duration("us") if types.is_duration(kind) else pa.time64("us")
        coarser = pa.timestamp("us", kind.tz) if types.is_timestamp(kind) else coarser
        column = column.cast(coarser, safe=False)
    if types.is_binary(kind) or types.is_large_binary(kind):  # old writers do not mark text
        with suppress(pa.ArrowInvalid):
            column = column.cast(pa.large_string())
    try:
        cells: list[Cell] = column.to_pylist()
    except OverflowError:  # a time past the year 9999 matters only if its column is used
        cells = column.cast(pa.string()).to_pylist()
    if column.null_count or types.is_floating(kind):
        return [null if cell is None or cell != cell else cell for cell in cells]
    return cells


def filled_parquet(
    table: Table, column: int, edits: Sequence[LaneName], rows: Iterable[Sequence[Cell]]
) -> bytes:
    """``rows`` are the header and the filled rows, for a table that came in another format."""
    if isinstance(table.origin, Arrow):
        return _patched(table, column, edits)
    return new_parquet(list(rows))


def _patched(table: Table, column: int, edits: Sequence[LaneName]) -> bytes:
    """The table's own file with these values in one column, or a new one. None keeps a cell."""
    whole, places = table.origin
    if column == len(table.header):
        lanes = _array(edits)
        return _bytes(whole.append_column(pa.field("lane", lanes.type), lanes))
    old = whole.field(places[column])
    before = whole.column(places[column])
    kept = _cells(before, null=None)
    cells = [c if e is None else None if e == "" else e for c, e in zip(kept, edits, strict=True)]
    lanes = _like(before, cells)
    if lanes is None:
        lanes = _array(cells)
        field = pa.field(old.name, lanes.type)
        whole = whole.replace_schema_metadata(_without_type_of(old.name, whole.schema.metadata))
    else:
        field = _admitting(old, lanes)
    return _bytes(whole.set_column(places[column], field, lanes))


def new_parquet(rows: Sequence[Sequence[Cell]]) -> bytes:
    """A table of any origin, the header first. A column of mixed kinds becomes text."""
    columns = [_array(cells[1:]) for cells in zip(*rows, strict=True)]
    return _bytes(pa.Table.from_arrays(columns, _distinct(rows[0])))


def _distinct(header: Sequence[Cell]) -> list[str]:
    """Readers refuse a file in which two columns have one name."""
    names: dict[str, None] = {}
    for number, name in enumerate(map(name_of, header), 1):
        while name in names:
            name += f" #{number}"
        names[name] = None
    return list(names)


def _array(cells: Sequence[Cell]) -> Any:
    values = [None if is_blank(cell) else cell for cell in cells]
    kinds = {(type(v), getattr(v, "tzinfo", None) is None) for v in values if v is not None}
    if len(kinds) == 1 or {kind for kind, _ in kinds} == {int, float}:
        with suppress(*_FAULTS):
            return pa.array(values)
    return pa.array([None if value is None else _text(value) for value in values], pa.string())


def _text(cell: Cell) -> str:
    return text_of(cell).encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _like(old: Any, cells: Sequence[Cell]) -> Any:
    """The cells in the type of a column, or None if some lane would not come back as it is."""
    kind = old.type.value_type if types.is_dictionary(old.type) else old.type
    texts = [None if cell is None else text_of(cell) for cell in cells]
    try:
        values = pa.array(texts, pa.string()).cast(kind)
        pairs = set(zip(texts, _cells(values), strict=True))
        if any(text is not None and _number(text) != _number(text_of(v)) for text, v in pairs):
            return None
        if not types.is_dictionary(old.type):
            return values
        known = [value for chunk in old.chunks for value in chunk.dictionary.to_pylist()]
        places = dict.fromkeys([*known, *values.drop_null().to_pylist()])
        numbers = {value: number for number, value in enumerate(places)}
        wide = len(places) > 2 ** (old.type.index_type.bit_width - 1)
        index = pa.int32() if wide else old.type.index_type
        indexes = pa.array(map(numbers.get, values.to_pylist()), index)
        return pa.DictionaryArray.from_arrays(
            indexes, pa.array(list(places), kind), ordered=old.type.ordered
        )
    except _FAULTS:
        return None


def _number(text: str) -> str:
    """A column of decimals gives lane 7 back as 7.00."""
    return text.rstrip("0").rstrip(".") if "." in text else text


def _admitting(old: Any, lanes: Any) -> Any:
    """The field of a column, which may now hold nulls, or values that its Enum lacked."""
    field = old.with_type(lanes.type).with_nullable(old.nullable or bool(lanes.null_count))
    notes = dict(old.metadata or {})
    if _ENUM_VALUES not in notes or not types.is_dictionary(lanes.type):
        return field
    values, rest = [], notes[_ENUM_VALUES]
    while (length := rest.partition(b";")[0]).isdigit():  # each is its length, ";" and itself
        values.append(rest[len(length) + 1 :][: int(length)])
        rest = rest[len(length) + 1 + int(length) :]
    values += (text_of(value).encode() for value in lanes.dictionary.to_pylist())
    notes[_ENUM_VALUES] = b"".join(b"%d;%s" % (len(v), v) for v in dict.fromkeys(values))
    return field.with_metadata(notes)


def _without_type_of(name: str, notes: dict[bytes, bytes] | None) -> dict[bytes, bytes]:
    """pandas notes the type of each column, and would force the old one on the new values."""
    notes = dict(notes or {})
    with suppress(*_FAULTS):
        about = json.loads(notes[b"pandas"])
        for column in about["columns"]:
            if column["field_name"] == name:
                column.update(pandas_type="object", numpy_type="object", metadata=None)
        notes[b"pandas"] = json.dumps(about).encode()
    return notes


def _bytes(whole: Any) -> bytes:
    sink = pa.BufferOutputStream()
    parquet.write_table(whole, sink)
    return bytes(sink.getvalue())
