"""Which row is the header, and which column plays which role."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..._base.messages import listed, setting
from ...errors import InputError
from ..cells import Cell, folded, is_blank, name_of, quoted
from ..settings import column_setting, either
from ..table import Table
from . import words
from .evidence import bears_out
from .profile import Profile
from .vocabulary import LENGTHS, LOOSE, ROLES, mentions, roles_of

# Rates a row as a header: first whether it has the columns needed, then anything that breaks ties.
Judge: TypeAlias = Callable[[Sequence[Cell]], tuple[int, ...]]

_VALUE = re.compile(r"[\d\W]*\d[\dTZ\W]*(?:[AaPp][Mm])?|\d\d?\W\w{3,9}\W+\d{2,4}")
_MANY_DIGITS = 7
_WIDEST = 200  # columns whose cells are looked at although their names suggest nothing


def judge_bookings(chosen: Mapping[str, str]) -> Judge:
    roles_by_name = {folded(name): role for role, name in chosen.items() if name}

    def judge(row: Sequence[Cell]) -> tuple[int, ...]:
        names = [name_of(cell) for cell in row[:1000] if not is_blank(cell)]
        # "From, 2027-07-01, To, 2027-07-31" above the table has the names, but also values.
        values = sum(bool(_VALUE.fullmatch(name[:100])) for name in names)
        unsplit = any(len(re.findall("[;|\t]", name[:1000])) > 1 for name in names)
        # It is slow to look for words in values, and in whole lines that this separator leaves.
        worded = [name for name in names if len(re.findall(r"\d", name[:100])) < _MANY_DIGITS]
        roles = _roles_among(worded)
        roles.update(roles_by_name[name] for name in map(folded, names) if name in roles_by_name)
        complete = bool(roles & {"start", "date"}) and bool(roles & {"end", *LENGTHS})
        # And in a row of bookings, "FRA" and "Check-Out" may pass for a start and an end.
        complete &= 4 * values < len(names) or len(roles) > 2 or {"start", "end"} <= set(names)
        suggestive = sum(map(bool, map(roles_of, worded)))
        only_names = not values and (complete or (not unsplit and (len(names) > 1 or bool(roles))))
        # In a language that is not known, the header is the first of the widest rows of names.
        likely = complete or only_names
        return complete, only_names, likely * (3 * len(roles) + len(names)), likely * suggestive

    return judge


def is_row_of_times(row: Sequence[Cell], chosen: Mapping[str, str]) -> bool:
    """Whether the user gave a time by its place, as ``#2``, and this row has a value there."""
    places = (chosen.get(role) or "" for role in ("start", "end", "date"))
    numbers = map(int, re.findall(r"#([0-9]{1,9})\b", " ".join(places)))
    return any(0 < n <= len(row) and _VALUE.fullmatch(name_of(row[n - 1])[:100]) for n in numbers)


def judge_lanes(row: Sequence[Cell]) -> tuple[int, ...]:
    roles = _roles_among(map(name_of, row[:1000]))
    return bool(roles & {"lane", "name", "id"}), "pool" in roles


def _roles_among(names: Iterable[str]) -> set[str]:
    """The one role that fits each name best, so that "Days" is not both a start and a length."""
    fits = filter(None, map(roles_of, names))
    best = (min(fit.items(), key=lambda item: (item[1], item[0] not in LENGTHS)) for fit in fits)
    return {role for role, rank in best if rank != LOOSE or role in ("start", "end", "nights")}


def best_header(rows: Sequence[Sequence[Cell]], judge: Judge) -> tuple[tuple[int, ...], int]:
    """The best rating among the rows, and the first row that has it."""
    ratings = [(*judge(row), not all(map(is_blank, row))) for row in rows] or [(0,)]
    return max(ratings), ratings.index(max(ratings))


class Candidate(NamedTuple):
    rank: int  # how well its name fits
    column: int


class ColumnFinder:
    """Gives each role the column that the user chose, or else the best that its cells bear out.

    Where several columns make one value, or one holds two, columns are made and added to the
    table, which must then be a working copy.
    """

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.table = table
        self.chosen = chosen
        self.found: dict[str, int] = {}
        self.sums: dict[str, list[int]] = {}  # roles that the user gave to "A + B"
        self.guessed: set[int] = set()  # the columns that were taken on their cells alone
        self._spent: set[int] = set()  # the columns that others were made of
        self._profiles: dict[int, Profile] = {}
        self._fits = [dict(roles_of(name)) for name in table.header]
        for role, name in chosen.items():
            if role not in ROLES:
                raise InputError(f'there is no role "{role}": the roles are {listed(ROLES, 99)}')
            if name:
                self._choose(role, name)

    def profile(self, column: int) -> Profile:
        if column not in self._profiles:
            self._profiles[column] = Profile(self.table.columns[column])
        return self._profiles[column]

    def is_open(self, role: str) -> bool:
        """Whether the role has no column, and the user has said nothing about it."""
        return role not in self.found and role not in self.chosen

    def unused(self) -> list[int]:
        """The columns that have cells but no role."""
        columns = filter(self._is_free, range(min(len(self.table.header), _WIDEST)))
        return [column for column in columns if self.profile(column)]

    def rank(self, role: str, column: int) -> int | None:
        return self._fits[column].get(role)

    def candidates(self, role: str) -> list[Candidate]:
        """The free columns whose names suggest the role and whose cells bear it out, best first."""
        return sorted(
            Candidate(fits[role], column)
            for column, fits in enumerate(self._fits)
            if role in fits
            and self._is_free(column)
            and bears_out(role, fits[role], self.profile(column))
        )

    def take(self, role: str, candidates: list[Candidate] | None = None) -> bool:
        """Settle one role, and tell whether it has a column."""
        if self.is_open(role):
            best = self.best(self.candidates(role) if candidates is None else candidates)
            if role != "lane":  # an empty lane column is the one to fill in
                best = [column for column in best if self.profile(column)] or best[:1]
            if role in ("start", "date"):  # "Booking time" beside "Appointment time"
                best = [c for c in best if not self._may_be_when_booked(role, c)] or best
            if role == "id":  # a booking's own number, rather than that of its group
                best = sorted(best, key=lambda column: -len(self.profile(column).values))[:1]
            if len(best) > 1 and role != "name" and not self._are_copies(best):
                raise self.undecided(role, best)
            if best:
                self.found[role] = best[0]
        return role in self.found

    @staticmethod
    def best(candidates: list[Candidate]) -> list[int]:
        return [column for rank, column in candidates if rank == min(candidates).rank]

    def likeliest(self, role: str) -> list[int]:
        """The role's column or, while it has none, its best candidates."""
        return [self.found[role]] if role in self.found else self.best(self.candidates(role))

    def suggest(self, role: str, column: int, rank: int) -> None:
        """Make a column a candidate on the strength of its cells."""
        self._fits[column][role] = rank

    def warn_of_guess(self, role: str, column: int) -> None:
        """Say that a column has its role on its cells alone."""
        self.guessed.add(column)
        header, role = quoted(self.table.header[column]), role.replace("_", " ")
        self.table.warnings.append(f"{header} is taken as the {role}, going by its cells")

    def retire(self, role: str, column: int) -> None:
        self._fits[column].pop(role, None)

    def make(
        self, cells: list[Cell], parts: Sequence[int], header: str = "", spend: bool = True
    ) -> int:
        """Add a column, which takes the place of its ``parts`` if they are to be spent."""
        self.table.add_column(header or self.joined_names(parts), cells, parts)
        self._fits.append({})
        self._spent.update(parts if spend else ())
        return len(self._fits) - 1

    def joined_names(self, columns: Sequence[int]) -> str:
        return " + ".join(self.table.header[column].strip() for column in columns)

    def name(self, column: int) -> str:
        """What a setting must call the column: its header or, if that will not do, its place."""
        names = [name.strip() for name in self.table.header]
        name = names[column]
        is_name = self.table.has_header and name and not _VALUE.fullmatch(name[:100])
        will_do = is_name and names.count(name) == 1
        return name if will_do else f"#{column + 1}"

    def has_values_for_names(self) -> bool:
        return any(_VALUE.fullmatch(name[:100]) for name in self.table.header)

    def missing(self, role: str, choices: Sequence[str] = ()) -> InputError:
        """``choices`` are the likely settings, if there are any."""
        names = [quoted(name) for name in self.table.header if name.strip()]
        if names and self.has_values_for_names():
            advice = "The table needs a header row, such as id,start,end"
            if self.table.textual:
                places = choices or [setting("columns", {"start": "#N", "end": "#N"})]
                advice += ". To read it without one, give " + either(*places)
        elif choices:
            advice = "Give " + either(*choices)
        else:
            advice = "Name it with " + column_setting(role, "NAME")
        if not self.table.has_header:
            fault = f" has no header row, and its cells do not show which column is the {role}. "
            return self.table.choice(fault + advice, self.unused())
        among = f" among {listed(names, 30)}" if names else ""
        return self.table.choice(f" has no {role} column{among}. " + advice, self.unused())

    def undecided(self, role: str, columns: list[int], *more: str) -> InputError:
        """The error for several columns that fit alike. ``more`` are further settings to offer."""
        names = listed((quoted(self.table.header[column]) for column in columns), joint="or")
        choices = [column_setting(role, self.name(column)) for column in columns[:8]]
        message = f": the {role} could be in column {names}. Give " + either(*choices, *more)
        return self.table.choice(message, columns)

    def _may_be_when_booked(self, role: str, column: int) -> bool:
        header = self.table.header[column]
        is_vague = self.rank(role, column) == LOOSE and not mentions(header, words.START)
        return is_vague and mentions(header, words.RESERVATION)

    def _are_copies(self, columns: list[int]) -> bool:
        first, *others = (self.table.columns[column] for column in columns)
        return len(first) > 1 and all(other == first for other in others)

    def _is_free(self, column: int) -> bool:
        return column not in self._spent and column not in self.found.values()

    def _choose(self, role: str, name: str) -> None:
        if (column := self._named(role, name)) is not None:
            self.found[role] = column
            return
        parts = [self._named(role, part) for part in name.split("+")]
        if None in parts or role not in ("start", "end", "date", *LENGTHS):
            names = listed((quoted(name) for name in self.table.header if name.strip()), 30)
            raise self.table.doubt(f' has no column "{name}" for {role}: it has {names}')
        self.sums[role] = [part for part in parts if part is not None]

    def _named(self, role: str, name: str) -> int | None:
        header = self.table.header
        for same in (str.strip, folded):
            matches = [column for column, other in enumerate(header) if same(other) == same(name)]
            if len(matches) > 1:
                raise self.undecided(role, matches)
            if matches:
                return matches[0]
        if re.fullmatch(r"#[0-9]{1,9}", name) and 1 <= (number := int(name[1:])) <= len(header):
            if _VALUE.fullmatch(header[number - 1][:100]):
                raise self.missing(role)
            return number - 1
        return None
