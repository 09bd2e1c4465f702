"""The largest input that is read. Past these, a file is damaged or hostile rather than real."""

from collections.abc import Iterable

from ..errors import InputError

BYTES = 2**30  # of one file, after unpacking
ROWS = 10_000_000
CELLS = 100_000_000
CELL_CHARACTERS = 1_000_000
LANES = 100_000  # in one pool
OCCURRENCES = 250_000  # of all the recurring events in a calendar
TITLE_ROWS = 100  # above the header


def enforce(count: int, limit: int, what: str, where: str, file: str | None = None) -> None:
    if count > limit:
        raise InputError(f"{where} is past the limit of {limit:,} {what}", file)


def enforce_size(rows: int, columns: int, file: str) -> None:
    enforce(rows, ROWS, "rows", file, file)
    enforce(rows * columns, CELLS, "cells", file, file)


def enforce_cell_lengths(columns: Iterable[Iterable[object]], file: str) -> None:
    longest = max((len(c) for column in columns for c in column if type(c) is str), default=0)
    enforce(longest, CELL_CHARACTERS, "characters", f"a cell of {file}", file)
