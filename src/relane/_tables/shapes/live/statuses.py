"""Which words in the column of statuses cancel a row, and what to do about the unknown ones."""

from __future__ import annotations

from collections import Counter
from itertools import compress, count

from ...._base.messages import listed, setting
from ....errors import InputError
from ...cells import folded, means_nothing, name_of, quoted
from ...columns.statuses import meaning_of
from ...settings import Settings, column_setting, either
from ...table import Rows
from ..worktable import Worktable

_ENOUGH_ROWS = 20  # to show how the rows of a status behave


class Statuses:
    def __init__(self, rows: Rows, column: int, settings: Settings) -> None:
        self._rows, self._column = rows, column
        self._cells = rows.cells(column) if rows.table.textual else rows.convert(column, name_of)
        self._tally = Counter(self._cells)
        told = {folded(status): meaning for status, meaning in settings.statuses.items()}
        self._meanings = {
            status: told.get(folded(status)) or meaning_of(status)
            for status, _ in self._tally.most_common()
            if not means_nothing(status)
        }
        self._unknown = self._in_doubt()

    def cancelled(self) -> set[int]:
        """The positions of the rows that are cancelled."""
        if self._unknown and len(self._rows) < _ENOUGH_ROWS:
            raise self._question(self._unknown)
        gone = {status for status, meaning in self._meanings.items() if meaning == "cancelled"}
        if live := dict.fromkeys(quoted(s) for s in self._meanings if s not in gone):
            self._rows.table.notes.append(f"Statuses taken as live: {listed(live, 20)}.")
        return set(compress(count(), map(gone.__contains__, self._cells))) if gone else set()

    def question_unknown(self, work: Worktable) -> None:
        """Stop at a word that is not known, unless its rows behave as live ones do."""
        if doubts := [status for status in self._unknown if not self._seems_live(work, status)]:
            raise self._question(doubts)
        if self._unknown:
            names = listed(map(quoted, self._unknown))
            cure = setting("statuses", {name_of(self._unknown[0]): "cancelled"})
            work.table.warnings.append(
                f"statuses that are not known are taken as live: {names}. To cancel one, give "
                + cure
            )

    def _in_doubt(self) -> list[str]:
        """The unknown words. But a lone one is live: no list is of cancellations alone."""
        unknown = [status for status, meaning in self._meanings.items() if meaning is None]
        blanks = sum(times for status, times in self._tally.items() if status not in self._meanings)
        alone = len(set(map(folded, unknown))) == 1 and "live" not in self._meanings.values()
        return [] if alone and sum(self._tally[status] for status in unknown) > blanks else unknown

    def _seems_live(self, work: Worktable, status: str) -> bool:
        """Another word cancels, and this one is in most rows or in rows that hold lanes alone."""
        if "cancelled" not in self._meanings.values():
            return False
        if 2 * self._tally[status] > len(self._rows):
            return True
        if "lane" not in work.found:
            return False
        columns = [work.found[role] for role in ("building", "lane") if role in work.found]
        lanes = work.keys(*columns)
        own = [key == (folded(status),) for key in work.keys(self._column)]
        others = [None if is_own else lane for is_own, lane in zip(own, lanes, strict=True)]
        housed = [lane is not None for lane in compress(lanes, own)]
        clashes = work.clashing(lanes) - work.clashing(others)
        return 2 * sum(housed) > len(housed) and 20 * clashes <= len(housed)

    def _question(self, statuses: list[str]) -> InputError:
        first, *others = unknown = list(dict.fromkeys(map(name_of, statuses)))
        choices = [setting("statuses", {first: meaning}) for meaning in ("live", "cancelled")]
        if 1 < len(unknown) <= 8:
            choices.append(setting("statuses", dict.fromkeys(unknown, "live")))
        more = f" (nor {listed(map(quoted, others))})" if others else ""
        return self._rows.table.question(
            self._rows.indexes[self._cells.index(statuses[0])],
            self._column,
            f"the status {quoted(first)} is not known to be live or cancelled{more}. Give "
            + either(*choices, "to ignore the column, " + column_setting("status", None)),
        )
