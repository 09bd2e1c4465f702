"""A table of cells, whatever it came from, and views of some of its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from itertools import compress, islice
from typing import Any, TypeVar

from .._base.messages import Message, counted, listed
from ..errors import InputError
from .cells import NO_TIME, Cell, is_blank, quoted, text_of

T = TypeVar("T")


def has_place(error: Exception) -> bool:
    """Reading one cell can raise a question about another, and that error keeps its own place."""
    return isinstance(error, InputError) and error.file is not None


def failures(work: Callable[..., object], *columns: Iterable[Any]) -> dict[int, str]:
    """Why the work fails, at each position where it does."""
    messages = {}
    for position, values in enumerate(zip(*columns, strict=True)):
        try:
            work(*values)
        except (ValueError, OverflowError) as error:
            if has_place(error):
                raise
            messages[position] = str(error)
    return messages


class RowError(InputError):
    """A fault of single rows, without which the rest of the table could be read."""

    faults: dict[int, str]  # what is wrong with each, by row of the file's table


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
    day_first_likely: bool | None = None  # by other columns, where no date settles it
    gaps: str | None = None  # why a cell that looks filled may be empty
    is_frame: bool = False
    has_header: bool = True  # else the columns are named by their places
    overfull: dict[int, str] = field(default_factory=dict)  # rows with too many cells, to the fault
    numbers: Sequence[int] | None = None  # of each row, where they do not count up
    title: str | None = None  # what a calendar calls itself
    is_calendar: bool = False
    files: Sequence[str] = ()  # of each row, where several were joined
    error_rows: dict[int, list[int]] = field(default_factory=dict)  # with an ErrorValue, by column
    packed: bool = False  # with gzip
    borrowed: dict[tuple[int, int], Cell] = field(default_factory=dict)  # what those cells held
    # These four are for a working copy, in which columns are made and rows repeated.
    parts: dict[int, Sequence[int]] = field(default_factory=dict)  # of each column that was made
    source: Table | None = None  # where the rows are not those of the file
    source_rows: Sequence[int] = ()
    labels: Sequence[str] = ()  # what tells a row from the others of its source row

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def number(self, row: int) -> int:
        if self.source is not None:
            return self.source.number(self.source_rows[row])
        return self.numbers[row] if self.numbers else row + self.first_number

    def file(self, row: int) -> str:
        return self.files[self.source_row(row)] if self.files else self.name

    def source_row(self, row: int) -> int:
        return row if self.source is None else self.source_rows[row]

    def first_part(self, column: int) -> int:
        """The column of the file behind one that may have been made."""
        return self.made_of(column)[0]

    def made_of(self, column: int) -> list[int]:
        """All the columns of the file behind one."""
        parts = self.parts.get(column)
        return [column] if parts is None else [c for part in parts for c in self.made_of(part)]

    def working_copy(self) -> Table:
        """It shares the cells, but can gain columns, notes and warnings of its own."""
        header, columns = self.header.copy(), self.columns.copy()
        notes, warnings = self.notes.copy(), self.warnings.copy()
        return replace(
            self, header=header, columns=columns, notes=notes, warnings=warnings, parts={}
        )

    def add_column(self, header: str, cells: list[Cell], parts: Sequence[int]) -> None:
        self.parts[len(self.header)] = parts
        self.header.append(header)
        self.columns.append(cells)

    def repeated(self, copies: Sequence[tuple[int, str]]) -> Table:
        """A table of these rows, each with a label if it comes more than once."""
        rows = [row for row, _ in copies]
        old = self.labels or [""] * len(self)
        return replace(
            self,
            columns=[list(map(cells.__getitem__, rows)) for cells in self.columns],
            merged={},
            error_rows={},
            borrowed={},
            source=self if self.source is None else self.source,
            source_rows=list(map(self.source_row, rows)),
            labels=[", ".join(filter(None, (old[row], label))) for row, label in copies],
        )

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

    def error(self, row: int, column: int | None, message: str) -> RowError:
        fault = self.question(row, column, message)
        error = RowError(fault.message, fault.file, fault.row, fault.column, fault.samples)
        error.faults = {self.source_row(row): fault.message}
        return error

    def question(self, row: int, column: int | None, message: str) -> InputError:
        """An error that shows in one row, but that is about the whole table."""
        header = None if column is None else self.header[column]
        samples = () if column is None else self.samples(column, first=row)
        placed = self.placed(row, column, message)
        return InputError(placed, self.file(row), self.number(row), header, samples)

    def placed(self, row: int, column: int | None, message: str) -> str:
        where = "" if column is None else f", column {quoted(self.header[column])}"
        if column is not None and self.gaps and is_blank(self.columns[column][row]):
            message += f". {self.gaps}"
        return f"{self.file(row)}, row {self.number(row)}{where}: " + message

    def doubt(self, message: str, column: int | None = None) -> InputError:
        """An error about the whole table or a whole column. The message follows the name."""
        if column is None:
            return InputError(Message(self.name, message), self.name)
        header, samples = self.header[column], self.samples(column)
        return InputError(Message(self.name, message), self.name, None, header, samples)

    def choice(self, message: str, columns: Sequence[int]) -> InputError:
        """An error that asks for one of these columns. Each sample shows one, after its header."""
        error = self.doubt(message)
        shown = (f"{self.header[c]}: {' | '.join(self.samples(c)[:3])}" for c in columns[:30])
        error.samples = tuple(shown)
        return error

    def samples(self, column: int, first: int | None = None) -> tuple[str, ...]:
        """A few different cells of a column to show to the user, led by that of one row."""
        cells = self.columns[column]
        texts = (text_of(cell).strip()[:100] for cell in islice(cells, 1000) if not is_blank(cell))
        lead = [] if first is None else [text_of(cells[first]).strip()[:100]]
        return tuple(islice(dict.fromkeys([*lead, *texts]), 5))

    def naming(self, rows: Sequence[int]) -> str:
        """As in ``row 4`` and ``3 rows (4, 9 and 12)``."""
        places = (f"{self.number(row)} of {self.file(row)}" for row in rows)
        numbers = list(dict.fromkeys(places if self.files else map(self.number, rows)))
        if len(numbers) == 1:
            return f"row {numbers[0]}"
        return f"{counted(len(numbers), 'row')} ({listed(numbers, 6)})"


@dataclass(frozen=True)
class Rows:
    """Some rows of a table, in order. A position counts within these rows."""

    table: Table
    indexes: Sequence[int]

    def __len__(self) -> int:
        return len(self.indexes)

    def cells(self, column: int) -> list[Cell]:
        cells = self.table.columns[column]
        return cells if len(cells) == len(self) else list(map(cells.__getitem__, self.indexes))

    def cell(self, position: int, column: int) -> Cell:
        return self.table.columns[column][self.indexes[position]]

    def number(self, position: int) -> int:
        return self.table.number(self.indexes[position])

    def only(self, positions: Iterable[int]) -> Rows:
        return Rows(self.table, list(map(self.indexes.__getitem__, positions)))

    def without(self, positions: Iterable[int]) -> Rows:
        if not (gone := list(positions)):
            return self
        kept = [True] * len(self)
        for position in gone:
            kept[position] = False
        return Rows(self.table, list(compress(self.indexes, kept)))

    def blanks(self, column: int) -> list[int]:
        cells = self.cells(column)
        if self.table.textual and all(map(str.strip, cells)):
            return []
        return [position for position, cell in enumerate(cells) if is_blank(cell)]

    def without_time(self, column: int, marks: frozenset[str] = NO_TIME) -> set[int]:
        """The positions where the cell is empty, or holds what an export writes for no value."""
        found, cells = set(self.blanks(column)), self.cells(column)
        if not self.table.textual or not marks.isdisjoint(cells):
            found.update(at for at, c in enumerate(cells) if isinstance(c, str) and c in marks)
        return found

    def convert(self, column: int, read: Callable[[Cell], T]) -> list[T]:
        """Each cell as ``read`` gives it. Its errors gain the row and the column."""
        cells = self.cells(column)
        try:
            # Typed cells are not shared: 1 equals True, and a wall-clock hour can come twice.
            if self.table.textual or set(map(type, cells)) == {str}:
                known = {text: read(text) for text in dict.fromkeys(cells)}
                return list(map(known.__getitem__, cells))
            return list(map(read, cells))
        except (ValueError, OverflowError) as error:
            if has_place(error):
                raise
        raise self.faults(failures(read, cells), column)

    def error(self, position: int, column: int | None, message: str) -> RowError:
        return self.table.error(self.indexes[position], column, message)

    def faults(self, messages: Mapping[int, str], column: int | None) -> RowError:
        """The error of the first of these positions, which knows of all the others."""
        table, first = self.table, min(messages)
        error = self.error(first, column, messages[first])
        for position, message in messages.items():
            row = self.indexes[position]
            error.faults.setdefault(table.source_row(row), table.placed(row, column, message))
        return error

    def fault(self, positions: Iterable[int], column: int | None, message: str) -> RowError:
        return self.faults(dict.fromkeys(positions, message), column)

    def refuse_overfull(self) -> None:
        """Such a row's cells may be in any of the columns."""
        overfull = self.table.overfull
        rows = enumerate(self.indexes if overfull else ())
        if messages := {position: overfull[row] for position, row in rows if row in overfull}:
            raise self.faults(messages, None)

    def refuse_error_values(self, columns: Iterable[int]) -> None:
        """An error in a cell hides a value that would have counted."""
        for column in sorted(self.table.error_rows.keys() & columns):
            cells = enumerate(self.cells(column))
            if codes := {at: cell for at, cell in cells if isinstance(cell, ErrorValue)}:
                messages = {at: f"the cell shows the error {c}: mend it" for at, c in codes.items()}
                raise self.faults(messages, column)

    def warn(self, positions: Sequence[int], message: str) -> None:
        if positions:
            rows = self.table.naming([self.indexes[position] for position in positions])
            self.table.warnings.append(f"{rows}: " + message)
