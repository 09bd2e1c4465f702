"""What every format says when the header lies too far down to be found."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...errors import InputError
from .. import limits
from ..cells import Cell, is_blank
from ..columns.finder import Judge

SEARCHED_ROWS = 5000  # for a header past the limit, only to name it as the cause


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
