"""Which columns say that a row is cancelled."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import compress, count, takewhile

from ...cells import (
    Cell,
    is_blank,
    is_cancellation,
    is_flag,
    letters,
    name_of,
    quoted,
    text_of,
)
from ...columns import words
from ...columns.evidence import MOST_STATUSES
from ...columns.finder import ColumnFinder
from ...columns.names import known
from ...columns.profile import Kind, Profile
from ...columns.statuses import is_called_off, meaning_of
from ...columns.vocabulary import mentions, words_in
from ...settings import column_setting, either
from ...table import Rows
from ..worktable import Worktable

_NOT_THIS_STAY = """previous prior past history ever free policy insurance protection allowed can
    fee penalty refundable sent email sms risk predicted prediction"""
_AROUND_A_FLAG = (
    f"is was has been marked as flag ind wurde ist fue {words.BOOKING} appointment appt"
)
_ACTIVE = "active isactive activo activa ativo ativa attivo attiva aktiv actif actief"
_SEARCHED_ROWS = 5000


def take_cancellations(finder: ColumnFinder) -> None:
    """By its name, or else the first column of yes and no whose name says that it cancels."""
    if finder.take("cancelled") or not finder.is_open("cancelled"):
        return
    if flags := _flags_that_cancel(finder):
        finder.found["cancelled"] = flags[0]


def _flags_that_cancel(finder: ColumnFinder) -> list[int]:
    named = (column for column in finder.unused() if _names_a_flag(finder.table.header[column]))
    return [column for column in named if all(map(is_flag, finder.profile(column).sample))]


def _names_a_flag(header: str) -> bool:
    """As "was_cancelled" and "Cancelled by guest" do, but not "Cancellation waiver"."""
    parts = takewhile("by".__ne__, words_in(header))
    core = "".join(part for part in parts if part not in known(_AROUND_A_FLAG))
    return core == "cancel" or is_called_off(core)


def cancelled_by_flags(finder: ColumnFinder, rows: Rows) -> set[int]:
    """The positions that a further column cancels, such as "No-show" beside "Cancelled at"."""
    columns = [] if "cancelled" in finder.chosen else _flags_that_cancel(finder)
    return _cancelled_by(rows, columns, is_cancellation)


def _cancelled_by(rows: Rows, columns: list[int], cancels: Callable[[Cell], bool]) -> set[int]:
    gone: set[int] = set()
    for column in columns:
        marked = list(compress(count(), rows.convert(column, cancels)))
        rows.warn(marked, f"taken as cancelled, going by {quoted(rows.table.header[column])}")
        gone.update(marked)
    return gone


def take_status(finder: ColumnFinder) -> None:
    """By its name or else, in any language, by its cells."""
    if finder.take("status") or not finder.is_open("status"):
        return
    for column in finder.unused():
        cells = finder.profile(column)
        is_switch = letters(finder.table.header[column]) in known(_ACTIVE)
        if is_switch and len(cells.values) == 2 and all(map(is_flag, cells.sample)):
            finder.found["status"] = column  # whether "no" is over or called off is a question
            return
        if _could_be_statuses(cells) and _are_statuses(finder, column):
            finder.found["status"] = column
            finder.warn_of_guess("status", column)
            return


def _are_statuses(finder: ColumnFinder, column: int) -> bool:
    """Nearly every row has one, and some are cancelled. A licence too may be valid or expired."""
    cells, header = finder.profile(column), finder.table.header[column]
    is_aside = mentions(header, f"{words.NOT_ITS_OWN_STATUS} {_NOT_THIS_STAY} {words.PERSON}")
    if is_aside or not any(map(_leads_with_called_off, cells.values)):
        return False
    top = finder.table.columns[column][:_SEARCHED_ROWS]
    return 4 * sum(map(is_blank, top)) <= len(top) and not mentions(header, words.REMARKS)


def _could_be_statuses(cells: Profile) -> bool:
    is_prose = cells.matches(r"(\s\S+){4}")
    return len(cells.values) <= MOST_STATUSES and cells.holds(Kind.TEXT) and not is_prose


def cancelled_by_remarks(finder: ColumnFinder, rows: Rows) -> set[int]:
    """A sheet kept by hand has no status, and says "cancelled" among its notes."""
    unused = finder.unused() if finder.is_open("status") else []
    remarks = [column for column in unused if mentions(finder.table.header[column], words.REMARKS)]
    return _cancelled_by(rows, remarks, lambda cell: is_called_off(text_of(cell)))


def _leads_with_called_off(text: str) -> bool:
    """As "Cancelled by guest" does. "Taxi cancelled" is about something else."""
    return len(text.split()) <= 4 and any(map(is_called_off, [text, *text.split()[:1]]))


def question_cancellations(work: Worktable) -> None:
    """Rows that are taken as live, although a cell of theirs says otherwise."""
    finder = work.finder
    if "status" in finder.chosen:
        return
    others = f"{words.PERSON} {words.MONEY} {_NOT_THIS_STAY}"
    for column in finder.unused():
        name = finder.name(column)
        if mentions(name, others) or not _could_be_statuses(finder.profile(column)):
            continue
        said = Counter(map(name_of, Rows(work.table, work.live[:_SEARCHED_ROWS]).cells(column)))
        sure = next(filter(_leads_with_called_off, said), None)
        word = sure or next(filter(_says_cancelled, said), None)
        if word is None:
            continue
        doubt = f"rows with {quoted(word)} in {quoted(name)} may be cancelled"
        is_aside = mentions(name, f"{words.NOT_ITS_OWN_STATUS} {words.REMARKS}")
        if is_aside or not sure or work.found.keys() & {"status", "cancelled"}:
            work.table.warnings.append(f"{doubt}, but are taken as live")
        else:
            choices = column_setting("status", name), column_setting("status", None)
            raise work.table.doubt(f": {doubt}. Give " + either(*choices), column)


def _says_cancelled(text: str) -> bool:
    """In a word or two, or in its first. "Flexible cancellation" is the name of a rate."""
    leads = len(text.split()) <= 4 and meaning_of(text.split()[0] if text else "") == "cancelled"
    is_brief = (leads or len(text.split()) <= 2) and not mentions(text, "cancellation cancelation")
    return is_brief and meaning_of(text) == "cancelled"


def cancelled_by_name(rows: Rows, columns: dict[str, int]) -> set[int]:
    """Outlook keeps a cancelled meeting, with a word in front of its subject."""
    if "name" not in columns:
        return set()
    cells = rows.cells(columns["name"])
    names = cells if rows.table.textual else list(map(text_of, cells))
    if ": " not in "".join(names):
        return set()
    prefixes = [found[1] if (found := re.match(r"(\w+) ?: ", name)) else "" for name in names]
    past = r"(?i)cancell?ed|abgesagt|annulée?|cancelad[oa]|annullat[oa]|geannuleerd"
    gone = [position for position, prefix in enumerate(prefixes) if re.fullmatch(past, prefix)]
    rows.warn(gone, "taken as cancelled, since the name says so")
    return set(gone)
