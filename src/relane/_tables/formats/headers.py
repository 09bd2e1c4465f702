"""What every format does when the header is missing, or too far down to be found."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from ...errors import InputError
from .. import limits
from ..cells import Cell, is_blank
from ..columns.finder import Judge
from ..columns.profile import DATED, Kind, kind_of_cell

SEARCHED_ROWS = 5000  # for a header past the limit, only to name it as the cause


def starts_with_bookings(
    rows: Iterable[Sequence[Cell]], judge: Judge, best: Sequence[Cell]
) -> bool:
    """Whether there is no header, as the first row has times where the second has them too.

    ``best`` is the likeliest header. The dates across the top of a wall chart have none under them.
    """
    if judge(best)[0]:
        return False
    top = [row[:200] for row in islice(filter(_filled, rows), 2)]
    timed = [{at for at, cell in enumerate(row) if _is_time(cell)} for row in top]
    return bool(top) and len(top[0]) > 1 and 2 * len(timed[0] & timed[-1]) > len(timed[0])


def _is_time(cell: Cell) -> bool:
    return not is_blank(cell) and kind_of_cell(cell) in (*DATED, Kind.CLOCK)


def header_of_places(width: int) -> list[str]:
    return [f"column {at + 1}" for at in range(width)]


def refuse_late_header(
    taken: Sequence[Cell], later: Iterable[tuple[int, Sequence[Cell]]], judge: Judge, name: str
) -> None:
    """``taken`` is the best header within the limit, and ``later`` the numbered rows past it."""
    rating, width = judge(taken), _filled(taken)
    if rating[0]:
        return
    for number, row in later:
        if len(row) > width and _filled(row) > width and (its := judge(row))[0] and its > rating:
            raise InputError(
                f"{name}, row {number}: the header is past the limit of "
                f"{limits.TITLE_ROWS:,} rows above it. Delete some of them",
                name,
                number,
            )


def _filled(row: Sequence[Cell]) -> int:
    return len(row) - sum(map(is_blank, row))
