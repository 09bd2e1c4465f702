"""Grids of cells, such as the sheets of a workbook: which to read, and its table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from ..._base.messages import listed, setting
from ...errors import InputError
from .. import limits
from ..cells import Cell, folded, is_blank, name_of, quoted
from ..columns.finder import Judge, best_header
from ..table import ErrorValue, Table
from .headers import SEARCHED_ROWS, header_of_places, refuse_late_header, starts_with_bookings


class Area(NamedTuple):
    """A rectangle of cells. It counts from 0, and includes its last row and column."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    rows: Callable[[int | None], Sequence[Sequence[Cell]]]  # the first so many, or all
    merges: Sequence[Area] = ()
    errors: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    numbers: Sequence[int] | None = None  # of the rows, where empty ones were cut out
    origin: Any = None
    warnings: Sequence[str] = ()

    def number(self, row: int) -> int:
        return self.numbers[row] if self.numbers else row + 1


class Page(NamedTuple):
    """A grid that is loaded only if it comes into question."""

    title: str
    load: Callable[[], Grid]
    hidden: bool = False


class _Candidate(NamedTuple):
    rating: tuple[int, ...]
    top: int
    title: str
    grid: Grid


def grid_of(rows: Sequence[Sequence[Cell]], **details: Any) -> Grid:
    return Grid(lambda count: rows[:count], **details)


def read_pages(
    pages: Sequence[Page], name: str, wanted: str | None, judge: Judge, noun: str = "sheet"
) -> Table:
    """The table of the first page that has the columns, or else of the likeliest."""
    if not pages:
        raise InputError(f"{name} has no {noun} in it", name)
    best, also_fitting, faults = None, [], []
    for page in _in_question(pages, name, wanted, noun):
        try:
            grid = page.load()
        except InputError as fault:
            faults.append(fault)
            continue
        rating, top = best_header(grid.rows(limits.TITLE_ROWS + 1), judge)
        if best and best.rating[0]:
            also_fitting += [quoted(page.title)] if rating[0] else []
        elif best is None or rating > best.rating:
            best = _Candidate(rating, top, page.title, grid)
    if best is None or (faults and not best.rating[0]):
        raise faults[0]
    table = _table(best.grid, best.top, name, judge)
    if len(pages) > 1:
        table.notes.append(f"The {noun} is {quoted(best.title)}.")
    if also_fitting:
        others = listed(also_fitting)
        table.warnings.append(f"not read, but with like columns: {others}. See " + setting("sheet"))
    table.warnings += ("not read: " + fault.message for fault in faults)
    return table


def _in_question(pages: Sequence[Page], name: str, wanted: str | None, noun: str) -> Sequence[Page]:
    if wanted is None:
        return [page for page in pages if not page.hidden] or pages
    for same in (str, folded):
        if matches := [page for page in pages if same(page.title) == same(wanted)]:
            return matches[:1]
    titles = [page.title for page in pages]
    message = f'{name} has no {noun} "{wanted}": it has {listed(map(quoted, titles), 30)}'
    raise InputError(f"{message}. Give one as " + setting("sheet"), name, samples=(*titles[:30],))


def _table(grid: Grid, top: int, name: str, judge: Judge) -> Table:
    rows = grid.rows(None)
    if not any(rows):
        raise InputError(f"{name} is empty", name)
    if grid.numbers and len(rows) > len(grid.numbers):
        raise without_addresses(name)
    limits.enforce_size(len(rows), max(map(len, rows)), name)
    later = islice(enumerate(rows), limits.TITLE_ROWS + 1, SEARCHED_ROWS)
    refuse_late_header(rows[top], ((grid.number(at), row) for at, row in later), judge, name)
    has_header = not starts_with_bookings(rows, judge, rows[top])
    first = top + 1 if has_header else 0
    columns = list(map(list, zip_longest(*rows[top if has_header else 0 :], fillvalue="")))
    header = [its.pop(0) for its in columns] if has_header else header_of_places(len(columns))
    limits.enforce_cell_lengths([header, *columns], name)
    for area in grid.merges if has_header else ():  # a name may be merged down from the row above
        if area.top < top <= area.bottom and area.left < min(len(header), len(rows[area.top])):
            header[area.left] = rows[area.top][area.left]
    number = grid.number(top) + 1 if has_header else grid.number(0)
    table = Table(name, list(map(name_of, header)), columns, number, has_header=has_header)
    table.origin, table.warnings = grid.origin, list(grid.warnings)
    table.numbers = grid.numbers and grid.numbers[first:]
    _mark_errors(table, grid.errors, first)
    _mark_merges(table, grid.merges, first)
    return table


def without_addresses(name: str) -> InputError:
    return InputError(f"{name} is damaged: some of its cells have no proper address", name)


def _mark_errors(table: Table, errors: Mapping[tuple[int, int], str], first: int) -> None:
    for (row, column), code in errors.items():
        if 0 <= row - first < len(table) and column < len(table.header):
            table.columns[column][row - first] = ErrorValue(code)
            table.error_rows.setdefault(column, []).append(row - first)


def _mark_merges(table: Table, merges: Iterable[Area], first: int) -> None:
    covered = 0
    for area in merges:
        top, column = area.top - first, area.left
        if not (0 <= top < len(table) and column < len(table.header)):
            continue
        below = range(top + 1, min(area.bottom - first + 1, len(table)))
        covered += len(below)
        if covered > len(table) * len(table.header):
            raise InputError(f"{table.name} is damaged: its merged cells overlap", table.name)
        table.merged.update(((row, column), top) for row in below)
        if isinstance(table.columns[column][top], ErrorValue):
            table.error_rows[column] += (r for r in below if is_blank(table.columns[column][r]))
