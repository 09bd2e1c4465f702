"""The cells to write into one table."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..cells import Cell
from ..table import Table


@dataclass
class Edits:
    """Rows and columns past the table's own are new. The new rows go in under ``last_row``."""

    table: Table
    last_row: int = -1
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)  # by row and column
    titles: list[str] = field(default_factory=list)  # of the new columns
    new_rows: int = 0
    lane_column: int | None = None
    optional: set[tuple[int, int]] = field(default_factory=set)  # a formula here may stay as it is

    def add_row(self) -> int:
        self.new_rows += 1
        return len(self.table) + self.new_rows - 1

    def added_column(self, title: str) -> int:
        if title not in self.titles:
            self.titles.append(title)
        return len(self.table.header) + self.titles.index(title)

    def old(self, row: int, column: int) -> Cell:
        within = row < len(self.table) and column < len(self.table.header)
        return self.table.columns[column][row] if within else ""

    def by_row(self) -> dict[int, dict[int, Cell]]:
        rows: dict[int, dict[int, Cell]] = {}
        for (row, column), cell in self.cells.items():
            rows.setdefault(row, {})[column] = cell
        return rows
