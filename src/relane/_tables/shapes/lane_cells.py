"""A cell that lists several lanes or types, as it is read and as it is written.

``101; 102`` is two lanes, ``101; none`` one of two, and ``Mon: A1; Wed: B2`` a lane for each day.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..cells import Cell, folded, means_nothing, name_of, text_of
from ..table import Table
from ..times.weekdays import NAMES, weekday_reader

_ONLINE = re.compile(
    r"""(?:(?:microsoft|ms|google|cisco|via|on|réunion|reunión\ de|riunione\ di|reunião\ do)\ )*
    (?:teams|zoom|meet|hangouts?|webex|skype|gotomeeting|jitsi|discord|facetime|online|on-line
      |virtual|virtuell|remote|webinar|video|visio|visioconférence|videokonferenz|en\ l[ií]nea
      |digitalt?|distans|オンライン|web会議|线上|온라인|онлайн
      |zdalnie|en\ ligne|conference\ call|phone\ call)
    (?:[ -](?:meeting|call|link|only|class|conference|besprechung|vergadering|möte|møde))*
    (?:\ ?[(:-]?\ ?https?://\S+)?
    |https?://\S+|(?:[\w-]+\.)*(?:zoom\.us|meet\.google\.com|teams\.microsoft\.com)/\S*""",
    re.VERBOSE,
)
_DAY_LABEL = re.compile(
    r"((?:[^\W\d]{2,12}|[A-Z][a-z]{2} in [^:]+|\d{4}-\d\d-\d\d)(?: at \d\d\.\d\d)?): ?(.+)",
    re.DOTALL,
)
_NONE = "none"  # a dash in front would make a formula of the cell
_NUMBERED = re.compile(r"([^\W\d]*[ -]?)\d{1,4}[a-z]?")
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+\d+")  # what a spreadsheet makes of room 1E02
_TIMES = re.compile(r"(\d\d?) ?[x×] +(.+)|(.+?) +\(?[x×] ?(\d\d?)\)?")  # noqa: RUF001


class Listed(NamedTuple):
    day: str  # as ``days_of`` has it; "" for every day
    name: str  # "" for a unit that has no lane


def is_online(cell: Cell) -> bool:
    """Whether this is a video call, which any number of meetings can be in at once."""
    return isinstance(cell, str) and len(cell) < 2000 and bool(_ONLINE.fullmatch(folded(cell)))


def days_of(table: Table, columns: dict[str, int], rows: Sequence[int]) -> list[str]:
    """The day of each plain row, with its hour if its row in the file meets twice that day."""
    if "date" not in columns:
        return [""] * len(rows)
    days = [text_of(table.columns[columns["date"]][row]) for row in rows]
    if table.source is None:
        return days
    hours = [text_of(table.columns[columns["start"]][row]).replace(":", ".") for row in rows]
    keys = list(zip(map(table.source_row, rows), days, strict=True))
    times = Counter(key for key, _ in set(zip(keys, hours, strict=True)))
    return [f"{k[1]} at {h}" if times[k] > 1 else k[1] for k, h in zip(keys, hours, strict=True)]


def lanes_in(text: str, alone: Collection[str], units: int) -> list[Listed]:
    """``alone`` are the folded names that are known to be of one lane. ``units`` is their count."""
    items = []
    for name in names_in(text, alone, units, numbered=True):
        labelled = _DAY_LABEL.fullmatch(name)
        day = _day(labelled[1]) if labelled and folded(name) not in alone else None
        name = labelled[2] if labelled and day else name
        items.append(Listed(day or "", "" if means_nothing(name) else name))
    return items if items[1:] else [Listed("", name_of(text))]


def types_in(text: str, alone: Collection[str], units: int) -> list[str]:
    """As in ``Double, Twin`` and ``2 x Double``."""
    types: list[str] = []
    for name in names_in(text, alone, units, numbered=False):
        times = None if folded(name) in alone else _TIMES.fullmatch(name)
        types += [times[2] or times[3]] * int(times[1] or times[4]) if times else [name]
    return types or [name_of(text)]


def names_in(text: str, alone: Collection[str], units: int, numbered: bool) -> list[str]:
    """Any mark may also occur within a name, so it parts several only on evidence."""
    text = name_of(text)
    if folded(text) in alone or _EXPONENT.fullmatch(text):
        return [text]

    def is_known(name: str) -> bool:
        counted = not numbered and _TIMES.fullmatch(name)
        return bool(folded(name) in alone or is_online(name) or counted)

    for marks in (r";", r"[\n|]", r",", r",|\+|&| and ", r"/"):
        names = [name.strip() for name in re.split(marks, text) if name.strip()]
        if len(names) < 2:
            continue
        likely = len(names) == units or (numbered and _are_numbered_alike(names))
        if (all(map(is_known, names)) and not _has_suffix(text)) or (likely and marks != "/"):
            return names
        if numbered and marks == ";" and _are_like_lanes(names):
            return names
    return [text]


def _has_suffix(text: str) -> bool:
    """The letter in ``T360+A`` or ``12/B`` belongs to the number, even if a lane is called so."""
    return bool(re.search(r"\d[+&/][^\W\d]$", text))


def _are_like_lanes(parts: list[str]) -> bool:
    """As relane and Outlook list them. An address or the title of a listing is free text."""
    labels = (found[1] for found in map(_DAY_LABEL.fullmatch, parts) if found)
    if any(map(_day, labels)) or any(is_online(part) or part == _NONE for part in parts):
        return True
    words = [part.split() for part in parts]
    return all(len(its) == 1 for its in words) or any(
        len({its[at] for its in words}) == 1 for at in (0, -1)
    )


def has_marks(text: str) -> bool:
    return bool(re.search(r"[;\n|,+&/]| and |\d ?[x×] | \(?[x×] ?\d", text))  # noqa: RUF001


def written(lanes: Sequence[Listed]) -> str:
    """The days are left out if all have the same lanes."""
    by_day: dict[str, list[str]] = {}
    for day, name in lanes:
        by_day.setdefault(day, []).append(name or _NONE)
    if not any(name for _, name in lanes):
        return ""
    first, *others = by_day.values()
    if all(sorted(names) == sorted(first) for names in others):
        return "; ".join(first)
    return "; ".join(f"{day}: {name or _NONE}" for day, name in lanes)


def _are_numbered_alike(names: list[str]) -> bool:
    """As in ``101, 102`` and ``A1 + B2``, but not ``Hall 2, Floor 3``."""
    found = [_NUMBERED.fullmatch(name.casefold()) for name in names]
    words = {one[1] if len(one[1]) > 2 else len(one[1]) for one in found if one}
    shapes = {re.sub(r"\d+", "0", name) for name in names}
    return (all(found) and len(words) == 1) or (len(shapes) == 1 and "0" in shapes.pop())


def _day(label: str) -> str | None:
    if label[0].isdecimal() or " in " in label or " at " in label:
        return label
    days = read(label) if (read := weekday_reader([label])) else None
    return NAMES[days[0]][:3] if days and len(days) == 1 else None
