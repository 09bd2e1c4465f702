"""Which column holds the statuses, and which of its words cancel a row."""

from __future__ import annotations

import re
from collections import Counter
from itertools import compress, count

from ..._base.messages import listed, setting
from ...errors import InputError
from ..cells import folded, is_flag, letters, means_nothing, name_of, quoted, text_of
from ..columns import words
from ..columns.evidence import MOST_STATUSES
from ..columns.finder import ColumnFinder
from ..columns.names import known
from ..columns.profile import Kind, Profile
from ..columns.statuses import meaning_of
from ..columns.vocabulary import VAGUE, mentions
from ..settings import Settings, column_setting, either
from ..table import Rows
from .worktable import Worktable

_NOT_THIS_STAY = """previous prior past history ever free policy insurance protection allowed can
    fee refundable sent email sms risk predicted prediction expire"""
_ACTIVE = "active isactive activo activa ativo ativa attivo attiva aktiv actif actief"
_SEARCHED_ROWS = 5000


def take_cancellations(finder: ColumnFinder) -> None:
    """By its name, or else yes and no under any name that would cancel as a status."""
    if finder.take("cancelled") or not finder.is_open("cancelled"):
        return
    for column in finder.unused():
        header = finder.table.header[column]
        about_it = meaning_of(header) == "cancelled" and not mentions(header, _NOT_THIS_STAY)
        if about_it and all(map(is_flag, finder.profile(column).sample)):
            finder.suggest("cancelled", column, VAGUE)
    finder.take("cancelled")


def take_status(finder: ColumnFinder) -> None:
    """By its name or else, in any language, by cells that say both booked and cancelled."""
    if finder.take("status") or not finder.is_open("status"):
        return
    for column in finder.unused():
        cells = finder.profile(column)
        is_switch = letters(finder.table.header[column]) in known(_ACTIVE)
        if is_switch and len(cells.values) == 2 and all(map(is_flag, cells.sample)):
            finder.found["status"] = column  # whether "no" is over or called off is a question
            return
        if not _could_be_statuses(cells):
            continue
        meanings = [meaning_of(value) for value in cells.values]
        if (
            {"live", "cancelled"} <= set(meanings)
            and 2 * meanings.count(None) < len(meanings)
            and not mentions(finder.table.header[column], words.NOT_ITS_OWN_STATUS)
        ):
            finder.found["status"] = column
            return


def _could_be_statuses(cells: Profile) -> bool:
    is_prose = cells.matches(r"(\s\S+){4}")
    return len(cells.values) <= MOST_STATUSES and cells.holds(Kind.TEXT) and not is_prose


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
        word = next(filter(_says_cancelled, said), None)
        if word is None:
            continue
        doubt = f"rows with {quoted(word)} in {quoted(name)} may be cancelled"
        is_aside = mentions(name, words.NOT_ITS_OWN_STATUS)
        if is_aside or work.found.keys() & {"status", "cancelled"}:
            work.table.warnings.append(f"{doubt}, but are taken as live")
        else:
            choices = column_setting("status", name), column_setting("status", None)
            raise work.table.doubt(f": {doubt}. Give " + either(*choices), column)


def _says_cancelled(text: str) -> bool:
    """In a word or two. "Flexible cancellation" is the name of a rate."""
    is_brief = len(text.split()) <= 2 and not mentions(text, "cancellation cancelation")
    return is_brief and meaning_of(text) == "cancelled"


def cancelled_by_status(rows: Rows, columns: dict[str, int], settings: Settings) -> set[int]:
    """The positions of the rows that their status cancels. A word in doubt stops the run."""
    if "status" not in columns:
        return _cancelled_by_name(rows, columns)
    column = columns["status"]
    statuses = rows.cells(column) if rows.table.textual else rows.convert(column, name_of)
    told = {folded(status): meaning for status, meaning in settings.statuses.items()}
    tally = Counter(statuses)
    meanings = {
        status: told.get(folded(status)) or meaning_of(status)
        for status, _ in tally.most_common()
        if not means_nothing(status)
    }
    if unknown := _in_doubt(meanings, sum(tally[s] for s in tally if s not in meanings), tally):
        raise _question(rows, column, unknown, statuses.index(unknown[0]))
    if live := dict.fromkeys(
        quoted(status) for status in meanings if meanings[status] != "cancelled"
    ):
        rows.table.notes.append(f"Statuses taken as live: {listed(live, 20)}.")
    gone = {status for status in meanings if meanings[status] == "cancelled"}
    return set(compress(count(), map(gone.__contains__, statuses))) if gone else set()


def _in_doubt(meanings: dict[str, str | None], blanks: int, tally: Counter[str]) -> list[str]:
    """The unknown words. But a lone one is live: no list is of cancellations alone."""
    unknown = [status for status, meaning in meanings.items() if meaning is None]
    others = {meaning for meaning in meanings.values() if meaning}
    alone = len(set(map(folded, unknown))) == 1 and "live" not in others
    if alone and sum(tally[status] for status in unknown) > blanks:
        return []
    return unknown


def _question(rows: Rows, column: int, unknown: list[str], position: int) -> InputError:
    unknown = list(dict.fromkeys(map(name_of, unknown)))
    choices = [setting("statuses", {unknown[0]: meaning}) for meaning in ("live", "cancelled")]
    if 1 < len(unknown) <= 8:
        choices.append(setting("statuses", dict.fromkeys(unknown, "live")))
    more = f" (nor {listed(map(quoted, unknown[1:]))})" if unknown[1:] else ""
    return rows.table.question(
        rows.indexes[position],
        column,
        f"the status {quoted(unknown[0])} is not known to be live or cancelled{more}. Give "
        + either(*choices, "to ignore the column, " + column_setting("status", None)),
    )


def _cancelled_by_name(rows: Rows, columns: dict[str, int]) -> set[int]:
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
