"""Which row is the header, and which column plays which role."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import TypeAlias

from ..._base.messages import listed
from ...errors import InputError
from ..cells import Cell, folded, is_blank, letters, name_of, quoted, text_of
from ..settings import column_setting, either
from ..table import Table
from ..times.notation import looks_like_clock
from .vocabulary import LENGTHS, ROLES, role_of

# Rates a row as a header: first whether it has the columns needed, then anything that breaks ties.
Judge: TypeAlias = Callable[[Sequence[Cell]], tuple[int, ...]]

_VALUE = re.compile(r"[\d\W]*\d[\dTZ\W]*")


def judge_bookings(chosen: Mapping[str, str]) -> Judge:
    roles_by_name = {folded(name): role for role, name in chosen.items() if name}

    def judge(row: Sequence[Cell]) -> tuple[int, ...]:
        names = [name_of(cell) for cell in row[:1000] if not is_blank(cell)]
        roles = {found[0] for found in map(role_of, names) if found}
        roles.update(roles_by_name[name] for name in map(folded, names) if name in roles_by_name)
        complete = bool(roles & {"start", "date"}) and bool(roles & {"end", *LENGTHS})
        # "From, 2027-07-01, To, 2027-07-31" above the table has the names, but also values.
        only_names = bool(roles) and not any(map(_VALUE.fullmatch, names))
        return complete, only_names, len(roles), len(names) > 1

    return judge


def judge_lanes(row: Sequence[Cell]) -> tuple[int, ...]:
    roles = {found[0] for cell in row[:1000] if (found := role_of(name_of(cell)))}
    return bool(roles & {"lane", "name", "id"}), "pool" in roles


def best_header(rows: Sequence[Sequence[Cell]], judge: Judge) -> tuple[tuple[int, ...], int]:
    """The best rating among the rows, and the first row that has it."""
    ratings = [(*judge(row), not all(map(is_blank, row))) for row in rows] or [(0,)]
    return max(ratings), ratings.index(max(ratings))


class ColumnFinder:
    """Gives each role the column that the user chose, or else the one whose name fits best."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self._table = table
        self._settled = set(chosen)
        self.found = {role: self._named(role, name) for role, name in chosen.items() if name}
        for role in self._settled.difference(ROLES):
            raise InputError(f'there is no role "{role}": the roles are {listed(ROLES, 99)}')
        self._suggested: dict[str, list[tuple[int, int]]] = {}
        for column, name in enumerate(table.header):
            if column not in self.found.values() and (suggestion := role_of(name)):
                self._suggested.setdefault(suggestion[0], []).append((suggestion[1], column))

    def take(self, role: str, candidates: list[tuple[int, int]] | None = None) -> bool:
        """Settle one role, and tell whether it has a column."""
        if role not in self._settled:
            best = self._best(self._suggested.get(role, []) if candidates is None else candidates)
            if role != "lane":  # an empty lane column is the one to fill in
                best = [column for column in best if self._sample(column)] or best[:1]
            if len(best) > 1 and role != "name":
                raise self._two_candidates(role, best)
            if best:
                self.found[role] = best[0]
                self._settled.add(role)
        return role in self.found

    def take_times(self) -> None:
        """The start and the end or length, each perhaps as a date and a time of day."""
        clocks = {role: self._take_edge(role) for role in ("start", "end")}
        # An end column may be all empty, as when it holds formulas that were never computed.
        has_ends = "end" in self.found and self._sample(self.found["end"])
        if not has_ends and (self.found.keys() & LENGTHS or any(map(self.take, LENGTHS))):
            self.found.pop("end", None)
        if "start" not in self.found and self.take("date"):
            self.found["start"] = self.found.pop("date")
            self._settled.add("date")
        if "start" not in self.found:
            raise self.missing("start")
        if not any(role in self.found for role in ("end", *LENGTHS)):
            raise self.missing("end")
        start = self.found["start"]
        if self._holds_clocks(start) or self._mostly(start, _could_be_hour):
            self.take("date")
        # An expected hour of arrival with none of departure leaves a stay counted in nights.
        timed_end = bool(clocks["end"]) or any(
            role in self.found for role in ("end_time", "hours", "minutes", "duration")
        )
        if timed_end or ("end" in self.found and self._holds_times(self.found["end"])):
            self.take("start_time", clocks["start"])
        if "start_time" in self.found or self._holds_times(self.found["start"]):
            self.take("end_time", clocks["end"])

    def missing(self, role: str) -> InputError:
        names = [quoted(name) for name in self._table.header if name.strip()]
        if names and any(map(_VALUE.fullmatch, self._table.header)):
            advice = "The table needs a header row, such as id,start,end"
        else:
            advice = "Name it with " + column_setting(role, "NAME")
        among = f" among {listed(names, 30)}" if names else ""
        return self._table.doubt(f" has no {role} column{among}. " + advice)

    def _take_edge(self, role: str) -> list[tuple[int, int]]:
        """Take a start or an end, and return the columns that could hold its time of day."""
        candidates = self._suggested.get(role, [])
        # "From" may hold places, and an "Arrival time" may never have been filled in.
        candidates = [c for c in candidates if c[0] == 0 or self._holds_digits(c[1])] or candidates
        clocks = [c for c in candidates if self._holds_clocks(c[1])]
        others = [c for c in candidates if c not in clocks]
        if len(others) > 1 and not clocks:  # hours written as 930 or 9.30
            clocks = [c for c in others if letters(self._table.header[c[1]]).endswith("time")]
            clocks = [c for c in clocks if not self._holds_times(c[1])]
            others = [c for c in others if c not in clocks]
        if not self.take(role, others or clocks) or self._holds_times(self.found[role]):
            return []
        return [c for c in clocks if c[1] != self.found[role]]

    def _named(self, role: str, name: str) -> int:
        header = self._table.header
        for same in (str.strip, folded):
            matches = [column for column, other in enumerate(header) if same(other) == same(name)]
            if len(matches) > 1:
                raise self._two_candidates(role, matches)
            if matches:
                return matches[0]
        if re.fullmatch(r"#[0-9]{1,9}", name) and 1 <= (number := int(name[1:])) <= len(header):
            if _VALUE.fullmatch(header[number - 1]):
                raise self.missing(role)
            return number - 1
        names = listed((quoted(name) for name in header if name.strip()), 30)
        raise self._table.doubt(f' has no column "{name}" for {role}: it has {names}')

    def _two_candidates(self, role: str, columns: list[int]) -> InputError:
        names = [self._table.header[column].strip() for column in columns]
        choices = names if len(set(names)) == len(names) else [f"#{c + 1}" for c in columns]
        return self._table.doubt(
            f": the {role} could be in column {listed(map(quoted, names), joint='or')}. Give "
            + either(*(column_setting(role, choice) for choice in choices[:8])),
            columns[0],
        )

    @staticmethod
    def _best(candidates: list[tuple[int, int]]) -> list[int]:
        return [column for rank, column in candidates if rank == min(candidates)[0]]

    def _sample(self, column: int) -> list[Cell]:
        return list(islice((c for c in self._table.columns[column] if not is_blank(c)), 25))

    def _mostly(self, column: int, test: Callable[[Cell], object]) -> bool:
        sample = self._sample(column)
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)

    def _holds_digits(self, column: int) -> bool:
        return any(re.search(r"\d", text_of(cell)) for cell in self._sample(column))

    def _holds_clocks(self, column: int) -> bool:
        return self._mostly(column, looks_like_clock)

    def _holds_times(self, column: int) -> bool:
        """Whether the cells have a time of day, with or without a date."""
        timed = re.compile(r"\d:\d\d(?<!00:00)")
        return self._holds_clocks(column) or self._mostly(
            column, lambda cell: timed.search(text_of(cell))
        )


def _could_be_hour(cell: Cell) -> bool:
    """Beside a date, 9, 930 and 9.30 are times of day."""
    return bool(re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d|[.,]\d+)?", name_of(cell)))


def find_columns(
    table: Table, chosen: Mapping[str, str], *, log: bool, value: bool = False
) -> dict[str, int]:
    """The column of each role that the table has. A ``log`` also has the times of booking."""
    finder = ColumnFinder(table, chosen)
    finder.take_times()
    for role in ("id", "name", "lane", "pool", "pinned", "allowed", "cost", "cancelled", "status"):
        finder.take(role)
    for role in ("needs", "prefers", "buffer"):
        finder.take(role)
    if value and not finder.take("value"):
        raise finder.missing("value")
    if log:
        finder.take("booked")
    return dict(sorted(finder.found.items(), key=lambda item: item[1]))
