"""Cut the reasons for a refusal down to a set that a person can act on."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

from ..._base.times import Key
from ..entry import Entry, distance
from ..index.board import Board
from ..limits import Limits
from ..outcome import Restricted
from ..reach import within_reach
from .mip import Model
from .refute import refute
from .window import Window

_EFFORT = 4_000  # entries refuted, over all attempts to shorten one cheap proof
_MOST_ENTRIES = 10_000  # the refuter takes memory by their square
_SOLVER_SECONDS = 1.0
# Entries times lanes, up to which a proof that the loads have given is worth shortening.
_MOST_CELLS_REFUTED = 30_000
_MOST_CELLS_SOLVED = 2_000


def refuted(window: Window, limits: Limits) -> Restricted | None:
    """The refusal that the refuter can prove in this window, if any."""
    if len(window.entries) > _MOST_ENTRIES:
        return None
    culprits = refute(window, window.restricted())
    if culprits is None:
        return None
    attempts = _EFFORT // len(window.entries)
    if limits.verdict_only or len(culprits) > attempts:
        return Restricted([window.entries[index] for index in culprits])
    return narrowed(window, culprits, lambda kept: refute(window, kept) is not None)


def overloaded(board: Board, request: Entry, span: tuple[Key, Key], limits: Limits) -> Restricted:
    """What to blame where the entries of this span are proved not to fit their classes."""
    if limits.verdict_only:
        return Restricted([])
    window = Window(within_reach(board, [request]), [request], *span)
    cells = len(window.entries) * window.all_lanes.bit_count()
    if cells <= _MOST_CELLS_REFUTED and (refusal := refuted(window, limits)):
        return refusal
    if cells > _MOST_CELLS_SOLVED:
        return Restricted([window.entries[index] for index in window.restricted()])
    with limits.time.running() as until:
        return narrowed_by_solver(window, until)


def narrowed_by_solver(window: Window, until: float) -> Restricted:
    """For a window in which nothing fits. ``until`` is a time on the monotonic clock."""
    until = min(until, monotonic() + _SOLVER_SECONDS)

    def still_refused(kept: list[int]) -> bool:
        return monotonic() < until and Model(window, kept).impossible(until)

    return narrowed(window, window.restricted(), still_refused)


def narrowed(
    window: Window, culprits: list[int], still_refused: Callable[[list[int]], bool]
) -> Restricted:
    """Drop restrictions, in ever smaller batches, for as long as the refusal stands."""
    # A lone request's own restrictions always stay. Of the others, the farthest are dropped first.
    own = [0] if window.pending == 1 and 0 in culprits else []
    entries = window.entries
    others = sorted(set(culprits) - set(own), key=lambda i: (distance(entries[i], entries[0]), i))
    size = len(others)
    while size > 1:
        size = 1 if len(others) <= 4 else (size + 1) // 2
        for last in range(len(others), 0, -size):
            fewer = others[: max(last - size, 0)] + others[last:]
            if fewer and still_refused(own + fewer):
                others = fewer
    return Restricted([entries[index] for index in sorted(own + others)])
