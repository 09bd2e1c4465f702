"""Rows together with the columns that hold their times, so that each fault finds its cell."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..._base.times import Time
from ..cells import Cell
from ..columns.vocabulary import LENGTHS
from ..settings import Settings
from ..table import RowError, Rows, failures, has_place
from .notation import Notation


@dataclass(frozen=True)
class TimedRows:
    rows: Rows
    columns: dict[str, int]
    settings: Settings
    notation: Notation

    @property
    def end_role(self) -> str:
        """What gives the end: its own column, a length or, with one length for all, the start."""
        return next(role for role in ("end", *LENGTHS, "start") if role in self.columns)

    def cells(self, role: str) -> list[Cell]:
        return self.rows.cells(self.columns[role])

    def header(self, role: str) -> str:
        return self.rows.table.header[self.columns[role]].strip()

    def convert(self, role: str, read: Callable[[Cell], Time]) -> list[Time]:
        return self.rows.convert(self.columns[role], read)

    def each(self, role: str, work: Callable[..., Time], *columns: Sequence[Time]) -> list[Time]:
        """The work done on each row's values. Its errors are laid to the cell of ``role``."""
        try:
            return list(map(work, *columns))
        except (ValueError, OverflowError) as error:
            if has_place(error):
                raise
        raise self.rows.faults(failures(work, *columns), self.columns[role])

    def fault(self, positions: Iterable[int], role: str, message: str) -> RowError:
        return self.rows.fault(positions, self.columns[role], message)
