"""Single cells: their text, and the small values other than times that they hold."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

# Text, or a value of a workbook or frame. An empty cell is always "".
Cell: TypeAlias = Any

_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-]?\d+(?:[.,]\d+)?|-")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:[.,]0+)?")


def words(text: str) -> frozenset[str]:
    """A vocabulary written as one string."""
    return frozenset(text.split())


NO_TIME = words("- -- \u2013 \u2014 ? NA N/A n/a #N/A NULL null None \\N TBD tbd TBA TBC NaT")
_NOTHING = words("na nan nat null none nil") | {""}
_NO_LANE = _NOTHING | words("""tbd tba tbc arr arranged unassigned notassigned unallocated noroom
    tobeassigned tobeannounced nichtzugewiesen nonattribue nonattribuee sinasignar noasignada
    noasignado nonassegnata nonassegnato naoatribuido niettoegewezen""")
_NO = _NOTHING | words("no n false f 0 off nein falsch non faux falso nee onwaar nao nej nie ne")
_YES = words("""yes y true t 1 on x pinned locked fixed ja j wahr oui vrai si sim verdadero vero
    verdadeiro waar tak ano""")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def text_of(cell: Cell) -> str:
    """The cell as a spreadsheet would show it in a plain format."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta) and cell >= timedelta(0):
        minutes, seconds = divmod(cell.days * 86_400 + cell.seconds, 60)
        fraction = f".{cell.microseconds:06}" if cell.microseconds else ""
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}{fraction}"
    return str(cell)


def name_of(cell: Cell) -> str:
    """The cell as an id or a name: trimmed, and without the mark that ``guarded`` adds."""
    text = text_of(cell).strip().rstrip("\0 ")  # fixed-width exports pad with either
    if not text.isascii():
        text = _STRAY_BYTE.sub(_western_letter, text).strip("\ufeff\u200b\u200e\u200f ")
        text = unicodedata.normalize("NFC", text)
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def guarded(text: str) -> str:
    """The text with a leading apostrophe if a spreadsheet would run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def folded(cell: Cell) -> str:
    """A name without what may vary: case, spacing, a full stop, or 7 against 07 and 7.0."""
    text = " ".join(unicodedata.normalize("NFKC", name_of(cell)).casefold().split())
    text = text.removesuffix(".").replace("\u2019", "'").replace("\u2013", "-")
    whole = _WHOLE_NUMBER.fullmatch(text)
    return whole[1] if whole else text


def letters(cell: Cell) -> str:
    """Only the letters and digits, without case or accents, for looking a word up."""
    if isinstance(cell, str) and cell.isascii() and cell.isalpha():
        return cell.lower()
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", folded(cell))))


def quoted(cell: Cell) -> str:
    """The cell for a message."""
    text = text_of(cell).strip()
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def means_nothing(cell: Cell) -> bool:
    """Whether this is what people and programs put in a cell that has no value."""
    word = letters(cell)
    return word in _NO_LANE if word else not name_of(cell).strip("-\u2013\u2014?._/ ")


def yes_or_no(cell: Cell) -> bool:
    word = letters(cell)
    if word in _YES or name_of(cell) in ("✓", "✔", "✅", "☑", "*", "+"):
        return True
    if word in _NO and (word or name_of(cell) in ("", "-", "\u2013", "\u2014", "☐")):
        return False
    raise ValueError(f"{quoted(cell)} is neither yes nor no")


def is_flag(cell: Cell) -> bool:
    try:
        yes_or_no(cell)
    except ValueError:
        return False
    return True


def is_cancellation(cell: Cell) -> bool:
    """Whether a cell of a ``cancelled`` column cancels its row: any value does but a no."""
    try:
        return yes_or_no(cell)
    except ValueError:
        return not re.fullmatch(r"0+|not?cancell?ed|active|confirmed", letters(cell))


def count_in(cell: Cell) -> int | None:
    """The number in ``2``, ``2x`` or ``2 rooms``."""
    found = re.fullmatch(r"([0-9]{1,6})(?: ?x| [^\W\d]{4,}(?:\(s\))?)?", folded(cell))
    return int(found[1]) if found else None


def cost_of(cell: Cell) -> int:
    if is_blank(cell):
        return 1
    text = folded(int(cell) if isinstance(cell, Decimal) and cell % 1 == 0 else cell)
    if not (text.isdecimal() and len(text) < 19 and int(text)):
        raise ValueError(f"the cost of a move must be a positive whole number, not {quoted(cell)}")
    if re.search(r"[.,]000$", name_of(cell)):
        raise ValueError(f"{quoted(cell)} could be {text} or {text}000: leave out the mark")
    return int(text)


def _western_letter(byte: re.Match[str]) -> str:
    return bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace")
