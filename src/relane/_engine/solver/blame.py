"""Cut the reasons for a refusal down to a set that a person can act on."""

from __future__ import annotations

from collections.abc import Callable

from ..._base.times import Key, exact
from ..entry import Entry
from ..index.board import Board
from ..limits import Limits
from ..outcome import Restricted
from ..reach import within_reach
from .refute import refute
from .window import Window

_EFFORT = 4_000  # entries refuted, over all attempts to shorten one cheap proof


def refuted(window: Window, limits: Limits) -> Restricted | None:
    """The refusal that the refuter can prove in this window, if any."""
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
    return refuted(window, limits) or Restricted([window.entries[i] for i in window.restricted()])


def narrowed(
    window: Window, culprits: list[int], still_refused: Callable[[list[int]], bool]
) -> Restricted:
    """Drop restrictions, in ever smaller batches, for as long as the refusal stands."""
    # The request's own restrictions are not in its way, and the farthest others go first.
    own = [index for index in culprits if index < window.pending == 1]
    request = window.entries[0]

    def distance(index: int) -> Key:
        entry = window.entries[index]
        return max(exact(entry.start) - exact(request.end), exact(request.start) - exact(entry.end))

    others = sorted(set(culprits) - set(own), key=lambda index: (distance(index), index))
    size = len(others)
    while size > 1:
        size = 1 if len(others) <= 4 else (size + 1) // 2
        for last in range(len(others), 0, -size):
            fewer = others[: max(last - size, 0)] + others[last:]
            if fewer and still_refused(own + fewer):
                others = fewer
    return Restricted([window.entries[index] for index in sorted(own + others)])
