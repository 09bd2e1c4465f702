"""Passing over the rows that cannot be read, or saying that they could be passed over."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from itertools import islice
from typing import TypeVar

from .._base.messages import setting
from ..errors import InputError
from .table import RowError, Table

T = TypeVar("T")

_MOST_SHOWN = 5


def around_bad_rows(
    read_without: Callable[[Collection[int]], T], table: Table, skip: bool
) -> tuple[T, dict[int, str]]:
    """The result of reading without the bad rows, and what is wrong with each, in their order."""
    faults: dict[int, str] = {}
    while True:  # each round finds all the rows with one kind of fault
        try:
            return read_without(faults), dict(sorted(faults.items()))
        except RowError as error:
            if not _would_help(error, table, faults):
                raise _plain(error) from None
            if not skip:
                rows = (
                    f"the {len(error.faults):,} such rows" if len(error.faults) > 1 else "this row"
                )
                advice = f". To pass over {rows}, give " + setting("skip_bad_rows", True)
                raise _plain(error, advice) from None
            faults |= error.faults


def _would_help(error: RowError, table: Table, known: Collection[int]) -> bool:
    """Where no row would be left, the file is misunderstood and not faulty."""
    bad = {*known, *error.faults}
    others = (row for row in range(len(table)) if row not in bad and not table.is_empty_row(row))
    is_ours = error.file == table.name  # and not of a table of lanes
    return is_ours and len(bad) > len(known) and next(others, None) is not None


def _plain(error: RowError, advice: str = "") -> InputError:
    return InputError(error.message + advice, error.file, error.row, error.column, error.samples)


def about_bad_rows(table: Table, faults: dict[int, str]) -> list[str]:
    """Warnings: which rows, and the first sentence about each of the first few."""
    if not faults:
        return []
    shown = islice(faults.values(), _MOST_SHOWN)
    reasons = [
        re.split(r'\. (?=[A-Z][^"]* )', why.removeprefix(f"{table.name}, "))[0] for why in shown
    ]
    return [f"{table.naming(list(faults))}: could not be read, so passed over", *reasons]
