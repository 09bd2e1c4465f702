"""Telling a stay that has not ended yet from one whose end was left out by mistake."""

from __future__ import annotations

from ..._base.messages import setting
from ..._base.times import Time
from ..cells import folded, means_nothing
from ..table import Rows


def check_open_ends(
    rows: Rows, columns: dict[str, int], starts: list[Time], ends: list[Time | None]
) -> None:
    """Stop at a row without an end, unless the rest of the table shows that it can still be on.

    With a lane, it must be the last to start there. Without one, it must have lasted no longer
    than the longest stay by the time that the last one starts.
    """
    cells = rows.cells(columns["lane"]) if "lane" in columns else [""] * len(rows)
    lanes = {cell: None if means_nothing(cell) else folded(cell) for cell in set(cells)}
    last_starts: dict[str | None, Time] = {}
    for cell, start in zip(cells, starts, strict=True):
        last_starts[lanes[cell]] = max(start, last_starts.get(lanes[cell], start))
    longest = max(end - start for start, end in zip(starts, ends, strict=True) if end is not None)
    latest = max(last_starts.values())

    def is_still_on(position: int) -> bool:
        lane, start = lanes[cells[position]], starts[position]
        return bool(latest - start <= longest if lane is None else start == last_starts[lane])

    endless = (position for position, end in enumerate(ends) if end is None)
    if doubts := [at for at in endless if rows.table.gaps or not is_still_on(at)]:
        advice = "If this stay has no end yet, give " + setting("open_ends", True)
        raise rows.fault(doubts, columns["end"], "the cell is empty. " + advice)
