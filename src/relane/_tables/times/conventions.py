"""What is decided once for a whole file: the order of day and month, and the decimal mark."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError
from ..cells import Cell, is_blank, quoted, text_of
from ..settings import Settings, yes_or_no_setting
from ..table import Table
from .notation import NUMERIC_DATE, Notation, is_compact_date, is_number, plain


class _Witness(NamedTuple):
    column: int
    cell: Cell


class Conventions:
    """Looks for evidence in the time columns of all rows, the cancelled ones too."""

    def __init__(self, table: Table, time_columns: list[int], settings: Settings) -> None:
        self._table = table
        self._columns = time_columns
        self._settings = settings

    def notation(self) -> Notation:
        conventions = self._day_first, self._decimal_comma, self._compact_dates
        return Notation(*conventions, self._settings.timezone, self._settings.year)

    def _day_first(self) -> bool:
        day_first = self._settings.day_first
        if day_first is None:
            day_first = self._infer_day_first()
        note = f"Dates are read with the {'day' if day_first else 'month'} first."
        if note not in self._table.notes:
            self._table.notes.append(note)
        return day_first

    def _infer_day_first(self) -> bool:
        others = sorted(set(range(len(self._table.columns))).difference(self._columns))
        dates = self._numeric_dates(self._columns)
        dates = dates or self._numeric_dates(others, whole_columns=True)
        if not dates:
            raise ValueError(
                "no date in the table shows the order of day and month. Put the year first, as "
                "in 2027-07-31, or give " + yes_or_no_setting("day_first")
            )
        self._rule_out_year_first(dates)
        proofs = _proofs_of_order(dates)
        if len(proofs) == 2:
            raise self._contradiction(
                proofs[True], "the day first", proofs[False], "the month first"
            )
        if not proofs:
            proofs = _proofs_of_order(self._numeric_dates(others, whole_columns=True))
        if len(proofs) == 1:
            return next(iter(proofs))
        if self._table.day_first_likely is not None:
            return self._table.day_first_likely
        if all(mark == "." for _, mark, _, _ in dates):  # nobody puts the month first with dots
            return True
        doubt = next(
            (dates[d] for d in dates if int(d[0]) != int(d[2])), next(iter(dates.values()))
        )
        raise self._error(
            doubt,
            f"day and month cannot be told apart in {quoted(doubt.cell)} or in any other date. "
            "Give " + yes_or_no_setting("day_first"),
        )

    def _numeric_dates(
        self, columns: Iterable[int], whole_columns: bool = False
    ) -> dict[tuple[str, ...], _Witness]:
        """Each distinct date that does not start with its year, in parts, with its first cell."""
        dates: dict[tuple[str, ...], _Witness] = {}
        for column in columns:
            days: dict[str, str] = {}  # without their times of day, few cells are distinct
            cells = self._table.columns[column]
            for cell in dict.fromkeys(cells) if self._table.textual else cells:
                if isinstance(cell, str) and cell.strip():
                    days.setdefault(cell.partition(":")[0][:-2] if ":" in cell else cell, cell)
            found = [
                (NUMERIC_DATE.search(self._with_year(plain(cell))), cell) for cell in days.values()
            ]
            if whole_columns and not all(p and len(p[4]) == 4 and not p.start() for p, _ in found):
                continue  # some other kind of text, such as telephone numbers
            for parts, cell in found:
                if parts and len(parts[1]) <= 2:
                    dates.setdefault(parts.groups(), _Witness(column, cell))
        return dates

    def _with_year(self, text: str) -> str:
        year = self._settings.year
        return re.sub(r"^(\d\d?([./])\d\d?)\.?(?= |$)", rf"\1\g<2>{year}", text) if year else text

    def _rule_out_year_first(self, dates: dict[tuple[str, ...], _Witness]) -> None:
        """Years vary less than days, so 27-07-03 beside 27-07-19 may well start with the year."""
        if any(len(last) > 2 or int(last) > 31 or int(mid) > 12 for _, _, mid, last in dates):
            return
        firsts, lasts = ([int(parts[at]) for parts in dates] for at in (0, 3))
        if max(lasts) - min(lasts) > max(firsts) - min(firsts):
            doubt = next(iter(dates.values()))
            raise self._error(
                doubt,
                f"{quoted(doubt.cell)} could start or end with its year. Write years with four "
                "digits or, if the year is last, give " + yes_or_no_setting("day_first"),
            )

    def _decimal_comma(self) -> bool:
        if self._settings.decimal_comma is not None:
            return self._settings.decimal_comma
        proofs: dict[bool, _Witness] = {}
        doubts = []
        for text, witness in self._texts(self._columns):
            if is_number(text) and (marks := re.findall("[.,]", text)):
                if len(marks) == 1 and re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", text):
                    if marks == [","] or self._table.decimal_comma_likely:
                        doubts.append(witness)
                else:
                    repeated = marks.count(marks[-1]) > 1  # and so the mark of thousands
                    proofs.setdefault((marks[-1] == ",") != repeated, witness)
        if len(proofs) == 2:
            raise self._contradiction(proofs[True], "a decimal comma", proofs[False], "a point")
        if doubts and not proofs:
            raise self._error(
                doubts[0],
                f"the mark in {quoted(doubts[0].cell)} could set off decimals or thousands. "
                "Give " + yes_or_no_setting("decimal_comma"),
            )
        return True in proofs

    def _compact_dates(self) -> bool:
        """Whether the digits in the first time column are all dates, such as 20270703."""
        texts = (plain(text_of(cell)) for cell in self._table.columns[self._columns[0]])
        return all(is_compact_date(text) for text in texts if text.isdigit())

    def _texts(self, columns: Iterable[int]) -> Iterator[tuple[str, _Witness]]:
        for column in columns:
            cells = (cell for cell in self._table.columns[column] if isinstance(cell, str))
            for cell in dict.fromkeys(cells):
                if not is_blank(cell):
                    yield plain(cell), _Witness(column, cell)

    def _row(self, witness: _Witness) -> int:
        cells = self._table.columns[witness.column]
        return next(row for row, cell in enumerate(cells) if cell is witness.cell)

    def _error(self, witness: _Witness, message: str) -> InputError:
        return self._table.question(self._row(witness), witness.column, message)

    def _contradiction(self, one: _Witness, has: str, other: _Witness, but: str) -> InputError:
        if self._row(one) < self._row(other):
            one, has, other, but = other, but, one, has
        return self._error(
            one,
            f"{quoted(one.cell)} has {has}, but {quoted(other.cell)} in row "
            f"{self._table.number(self._row(other))} has {but}. One file must keep to one format",
        )


def _proofs_of_order(dates: dict[tuple[str, ...], _Witness]) -> dict[bool, _Witness]:
    """A date that can only be read day first (True), and one only month first (False)."""
    proofs: dict[bool, _Witness] = {}
    for (first, _, second, _), witness in dates.items():
        if min(int(first), int(second)) <= 12 < max(int(first), int(second)) <= 31:
            proofs.setdefault(int(first) > 12, witness)
    return proofs
