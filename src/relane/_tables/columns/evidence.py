"""Whether the cells of a column bear out the role that its name suggests."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..cells import Cell, count_in, is_flag, letters, text_of
from ..times.durations import is_duration
from ..times.weekdays import are_weekdays
from .names import known
from .profile import DATED, NUMERIC, Kind, Profile
from .statuses import meaning_of
from .vocabulary import EXACT, LENGTHS, LOOSE, USUAL, VAGUE

_CHANNELS = """airbnb booking booking-com vrbo homeaway expedia agoda hotels-com tripadvisor abritel
    fewo-direkt hostelworld trip-com traveloka turo getaround direct direkt directo direto diretta
    rvshare outdoorsy campspot hipcamp pitchup own-website website web online phone email walk-in
    ota ios android app mobile desktop"""
MOST_STATUSES = 12  # different cells in a column of them


def bears_out(role: str, rank: int, cells: Profile) -> bool:
    """The vaguer the name, the more the cells must show. An empty column shows nothing."""
    if not cells:
        return rank != LOOSE
    return _TESTS.get(role, _any_cells)(rank, cells)


def are_channels(cells: Profile) -> bool:
    """Whether the cells say where a booking came from."""
    return cells.mostly(lambda cell: letters(cell) in known(_CHANNELS))


def _any_cells(rank: int, cells: Profile) -> bool:
    return rank != LOOSE or cells.holds(Kind.TEXT)


def _times(rank: int, cells: Profile) -> bool:
    if rank == LOOSE:
        return cells.holds(*DATED, Kind.CLOCK) or cells.holds_clock_digits
    # A time that cannot be read keeps its role, so that the error is about that cell.
    digits = any(re.search(r"\d", text_of(cell)) for cell in cells.sample)
    return rank == EXACT or ((digits or cells.holds(Kind.CLOCK)) and not cells.holds(Kind.MONEY))


def _days(rank: int, cells: Profile) -> bool:
    return rank != LOOSE or cells.holds(*DATED) or are_weekdays(cells.sample)


def _lengths(rank: int, cells: Profile) -> bool:
    if rank == LOOSE:
        return cells.holds(*NUMERIC) or cells.mostly(is_duration)
    return cells.matches(r"\d") and not cells.holds(Kind.MONEY, *DATED)


def _lanes(rank: int, cells: Profile) -> bool:
    if rank == EXACT:
        return True
    if are_channels(cells) or cells.holds(Kind.MONEY, Kind.MOMENT, Kind.CLOCK):
        return False
    yes_or_no = cells.mostly(lambda cell: is_flag(cell) and len(letters(cell)) > 1)
    return not yes_or_no and (rank == USUAL or not cells.holds(Kind.DATE, Kind.FRACTION))


def _counts(rank: int, cells: Profile) -> bool:
    """One bad cell must not hide a count, and is an error of its own row."""
    share = cells.share(lambda cell: count_in(cell) is not None)
    return share > 0.5 or (rank <= USUAL and (share > 0 or cells.holds(Kind.WHOLE)))


def _ids(rank: int, cells: Profile) -> bool:
    if rank != EXACT and cells.is_occasional:  # an "Event ID" that a few rows refer to
        return False
    return rank != VAGUE or (2 * len(cells.values) >= len(cells.sample) and not are_channels(cells))


def _flags(rank: int, cells: Profile) -> bool:
    """A column "PIN" may hold the code of the door."""
    return rank == EXACT or not cells.matches(r"^\s*\d{3,}\s*$")


def _cancellations(rank: int, cells: Profile) -> bool:
    return rank < VAGUE or cells.mostly(is_flag) or cells.holds(*DATED)


def _costs(rank: int, cells: Profile) -> bool:
    """A column "Cost" may hold the price of the stay."""

    def has_cents(cell: Cell) -> bool:
        if isinstance(cell, str):
            return bool(re.search(r"\d[.,]\d\d\s*$|\d\d[.,][1-9]\s*$", cell))
        return bool(re.fullmatch(r"\d{2,}\.\d*[1-9]\d*", text_of(cell)))

    return rank == USUAL or not (cells.holds(Kind.MONEY) or any(map(has_cents, cells.sample)))


def _buffers(rank: int, cells: Profile) -> bool:
    """A column "Buffer" may say yes and no, or name a solution in a laboratory."""
    return len(cells.sample) == 1 or any(re.search(r"\d", text_of(c)) for c in cells.sample)


def _statuses(rank: int, cells: Profile) -> bool:
    """A column "State" may be a part of an address."""
    is_likely = rank == EXACT or (rank < LOOSE and len(cells.values) <= MOST_STATUSES)
    return is_likely or any(meaning_of(cell) for cell in cells.sample)


_TESTS: dict[str, Callable[[int, Profile], bool]] = {
    **dict.fromkeys(("start", "end"), _times),
    **dict.fromkeys(LENGTHS, _lengths),
    **dict.fromkeys(("lane", "building"), _lanes),
    "date": _days,
    "quantity": _counts,
    "id": _ids,
    "pinned": _flags,
    "cancelled": _cancellations,
    "cost": _costs,
    "buffer": _buffers,
    "status": _statuses,
}
