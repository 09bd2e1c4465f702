"""A table of cells, whatever it came from, and views of some of its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import islice
from typing import Any, TypeVar

from .._base.messages import Message, counted, listed
from ..errors import InputError
from .cells import NO_TIME, Cell, is_blank, quoted, text_of

T = TypeVar("T")


def has_place(error: Exception) -> bool:
    """Reading one cell can raise a question about another, and that error keeps its own place."""
    return isinstance(error, InputError) and error.file is not None


@dataclass(frozen=True)
class ErrorValue:
    """A cell in which a spreadsheet shows an error, such as ``#REF!``. It is no text."""

    code: str

    def __str__(self) -> str:
        return self.code


@dataclass
class Table:
    """The rows under a header, a column at a time. Rows are indexed from 0."""

    name: str
    header: list[str]
    columns: list[list[Cell]]
    first_number: int = 2  # what the user calls row 0
    textual: bool = False  # every cell is a str
    origin: Any = None  # what its format needs to write it back
    notes: list[str] = field(default_factory=list)  # how it was read
    warnings: list[str] = field(default_factory=list)
    merged: dict[tuple[int, int], int] = field(default_factory=dict)  # (row, column) to top row
    zone: tzinfo | None = None  # the file's own
    decimal_comma_likely: bool = False
    gaps: str | None = None  # why a cell that looks filled may be empty
    is_frame: bool = False
    title: str | None = None  # what a calendar calls itself
    error_rows: dict[int, list[int]] = field(default_factory=dict)  # with an ErrorValue, by column
    packed: bool = False  # with gzip
    borrowed: dict[tuple[int, int], Cell] = field(default_factory=dict)  # what those cells held

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def number(self, row: int) -> int:
        return row + self.first_number

    def row(self, row: int) -> list[Cell]:
        return [column[row] for column in self.columns]

    def borrow(self, row: int, column: int, cell: Cell) -> None:
        """Read a cell as holding another's value, and yet write it back as it was."""
        self.borrowed.setdefault((row, column), self.columns[column][row])
        self.columns[column][row] = cell

    def as_written(self, column: int) -> list[Cell]:
        cells = self.columns[column].copy()
        for (row, other), cell in self.borrowed.items():
            if other == column:
                cells[row] = cell
        return cells

    def is_empty_row(self, row: int) -> bool:
        return all(is_blank(column[row]) for column in self.columns)

    def error(self, row: int, column: int | None, message: str) -> InputError:
        header = None if column is None else self.header[column]
        where = "" if header is None else f", column {quoted(header)}"
        if column is not None and self.gaps and is_blank(self.columns[column][row]):
            message += f". {self.gaps}"
        number = self.number(row)
        samples = () if column is None else self.samples(column, first=row)
        return InputError(
            f"{self.name}, row {number}{where}: " + message, self.name, number, header, samples
        )

    def doubt(self, message: str, column: int | None = None) -> InputError:
        """An error about the whole table or a whole column. The message follows the name."""
        if column is None:
            return InputError(Message(self.name, message), self.name)
        header, samples = self.header[column], self.samples(column)
        return InputError(Message(self.name, message), self.name, None, header, samples)

    def samples(self, column: int, first: int | None = None) -> tuple[str, ...]:
        """A few different cells of a column to show to the user, led by that of one row."""
        cells = self.columns[column]
        texts = (text_of(cell).strip()[:100] for cell in islice(cells, 1000) if not is_blank(cell))
        lead = [] if first is None else [text_of(cells[first]).strip()[:100]]
        return tuple(islice(dict.fromkeys([*lead, *texts]), 5))

    def naming(self, rows: Sequence[int]) -> str:
        """As in ``row 4`` and ``3 rows (4, 9 and 12)``."""
        if len(rows) == 1:
            return f"row {self.number(rows[0])}"
        return f"{counted(len(rows), 'row')} ({listed(map(self.number, rows), 6)})"


@dataclass(frozen=True)
class Rows:
    """Some rows of a table, in order. A position counts within these rows."""

    table: Table
    indexes: Sequence[int]

    def __len__(self) -> int:
        return len(self.indexes)

    def cells(self, column: int) -> list[Cell]:
        cells = self.table.columns[column]
        return cells if len(cells) == len(self) else [cells[row] for row in self.indexes]

    def cell(self, position: int, column: int) -> Cell:
        return self.table.columns[column][self.indexes[position]]

    def number(self, position: int) -> int:
        return self.table.number(self.indexes[position])

    def only(self, positions: Iterable[int]) -> Rows:
        return Rows(self.table, [self.indexes[position] for position in positions])

    def without(self, positions: Iterable[int]) -> Rows:
        gone = set(positions)
        return self.only(at for at in range(len(self)) if at not in gone) if gone else self

    def blanks(self, column: int) -> list[int]:
        cells = self.cells(column)
        if self.table.textual and all(map(str.strip, cells)):
            return []
        return [position for position, cell in enumerate(cells) if is_blank(cell)]

    def without_time(self, column: int) -> set[int]:
        """The positions where the cell is empty, or holds what an export writes for no value."""
        found, cells = set(self.blanks(column)), self.cells(column)
        if not self.table.textual or not NO_TIME.isdisjoint(cells):
            found.update(at for at, c in enumerate(cells) if isinstance(c, str) and c in NO_TIME)
        return found

    def convert(self, column: int, read: Callable[[Cell], T]) -> list[T]:
        """Each cell as ``read`` gives it. Its errors gain the row and the column."""
        cells = self.cells(column)
        cell = None
        try:
            # Typed cells are not shared: 1 equals True, and a wall-clock hour can come twice.
            if self.table.textual or set(map(type, cells)) == {str}:
                known = {(cell := text): read(text) for text in dict.fromkeys(cells)}
                return list(map(known.__getitem__, cells))
            return [read(cell := value) for value in cells]
        except (ValueError, OverflowError) as error:
            if has_place(error):
                raise
            position = next(at for at, other in enumerate(cells) if other is cell)
            raise self.error(position, column, str(error)) from None

    def error(self, position: int, column: int | None, message: str) -> InputError:
        return self.table.error(self.indexes[position], column, message)

    def refuse_error_values(self, columns: Iterable[int]) -> None:
        """An error in a cell hides a value that would have counted."""
        for column in sorted(self.table.error_rows.keys() & columns):
            for row in sorted(set(self.table.error_rows[column]).intersection(self.indexes)):
                code = self.table.columns[column][row]
                raise self.table.error(row, column, f"the cell shows the error {code}: mend it")

    def warn(self, positions: Sequence[int], message: str) -> None:
        if positions:
            rows = self.table.naming([self.indexes[position] for position in positions])
            self.table.warnings.append(f"{rows}: " + message)
