import io
import subprocess
import sys
from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyarrow import parquet

from relane._tables import limits
from relane._tables.formats.parquet import filled_parquet
from relane.errors import InputError
from tests.tables.formats.tools import column, grid, table_of
from tests.tables.tools import bookings, write

DAYS = {"start": [date(2027, 7, 1), date(2027, 7, 2)], "end": [date(2027, 7, 5), date(2027, 7, 6)]}


def saved(save):
    data = io.BytesIO()
    save(data)
    return data.getvalue()


def from_arrow(**columns):
    return saved(lambda file: parquet.write_table(pa.table(DAYS | columns), file))


def with_lanes(data, edits, column=2):
    return io.BytesIO(filled_parquet(table_of(data), column, edits, ()))


def test_cells_keep_their_types_and_nulls_are_empty():
    nine = datetime(2027, 7, 1, 9, tzinfo=UTC)
    data = from_arrow(
        room=pa.array([101, None], pa.int16()),
        when=pa.array([int(nine.timestamp()) * 10**9 + 1, None], pa.timestamp("ns", "UTC")),
        rate=[1.5, float("nan")],
        note=[b"old", b""],
        never=pa.array([3_000_000, 0], pa.date32()),
    )
    assert [row[2:6] for row in grid(table_of(data))[1:]] == [[101, nine, 1.5, "old"], [""] * 4]
    assert bookings(data)[0][1:4] == (date(2027, 7, 1), date(2027, 7, 5), 101)


def test_a_pandas_frame_comes_back_equal_but_for_a_new_column():
    frame = pd.DataFrame(DAYS, index=["x", "y"]).assign(
        when=pd.to_datetime(["2027-01-01 10:00:00.000000001", None]).tz_localize("Europe/Berlin"),
        size=pd.Categorical(["S", None], ["S", "L"], ordered=True),
        paid=[Decimal("1.50"), None],
    )
    back = pd.read_parquet(with_lanes(saved(frame.to_parquet), ["Oak", None], column=5))
    pd.testing.assert_frame_equal(back.drop(columns="lane"), frame)
    assert back["lane"].fillna("none").tolist() == ["Oak", "none"]


@pytest.mark.parametrize(
    ("old", "kind", "lane", "new_kind", "new"),
    [
        ([7, None], pa.int8(), "8", pa.int8(), [7, 8]),
        ([7, None], pa.int8(), 300, pa.int64(), [7, 300]),
        ([7, None], pa.int8(), "007", pa.string(), ["7", "007"]),
        ([7, None], pa.float64(), 8, pa.float64(), [7, 8]),
        ([7, None], pa.decimal128(5, 2), 8, pa.decimal128(5, 2), [7, 8]),
        (["7", None], pa.large_string(), 8, pa.large_string(), ["7", "8"]),
        (["7", ""], pa.string(), None, pa.string(), ["7", ""]),
        ([None, None], pa.null(), 8, pa.int64(), [None, 8]),
    ],
)
def test_the_lane_column_keeps_its_type_if_the_lanes_fit_it(old, kind, lane, new_kind, new):
    back = parquet.read_table(with_lanes(from_arrow(room=pa.array(old, kind)), [None, lane]))
    assert (back["room"].type, back["room"].to_pylist()) == (new_kind, new)


@pytest.mark.parametrize("old", [["Oak", None], [None, None]])
@pytest.mark.parametrize(("lane", "names"), [("Elm", []), ("Ash;1", ["Ash;1"])])
def test_an_enum_stays_one_and_gains_the_lanes_that_it_lacks(old, lane, names):
    frame = pl.DataFrame(DAYS).with_columns(room=pl.Series(old, dtype=pl.Enum(["Elm", "Oak"])))
    back = pl.read_parquet(with_lanes(saved(frame.write_parquet), [None, lane]))["room"]
    assert (back.dtype, back.to_list()) == (pl.Enum(["Elm", "Oak", *names]), [old[0], lane])


def test_pandas_does_not_force_the_old_type_on_lanes_that_do_not_fit_it():
    frame = pd.DataFrame(DAYS).assign(room=pd.array([7, None], "Int64"))
    back = pd.read_parquet(with_lanes(saved(frame.to_parquet), [None, "Oak"]))
    assert back["room"].tolist() == ["7", "Oak"]


def test_a_table_of_another_format_becomes_parquet():
    rows = [
        ["start", "x", "x", "n"],
        [date(2027, 7, 1), 1, "", 1],
        [date(2027, 7, 2), "a", "b", 2.5],
    ]
    back = table_of(filled_parquet(table_of("start,end\n"), 2, [], rows))
    assert grid(back)[0] == ["start", "x", "x #3", "n"]
    assert (column(back, "x"), back.row(1)) == (["1", "a"], rows[2])


def test_damaged_and_oversized_files_are_refused(monkeypatch):
    with pytest.raises(InputError, match="not a Parquet file that can be read"):
        table_of(from_arrow()[:-20])
    monkeypatch.setattr(limits, "ROWS", 1)
    with pytest.raises(InputError, match="limit of 1 rows"):
        table_of(from_arrow())


def test_the_libraries_of_other_formats_load_only_when_they_are_used():
    program = (
        "import sys, runpy, atexit; atexit.register(lambda: print(*sys.modules));"
        "runpy.run_module('relane', run_name='__main__')"
    )
    command = [sys.executable, "-c", program, "check", write("start,end\n1,2\n")]
    loaded = set(subprocess.run(command, capture_output=True, text=True).stdout.split())
    assert "csv" in loaded
    assert not loaded & {"pyarrow", "xlrd", "icalendar", "python_calamine", "openpyxl"}
