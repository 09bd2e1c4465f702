"""The roles that the name of a column suggests. Its cells decide whether it gets one.

Names are compared by their letters and digits alone, without case or accents.
"""

# ruff: noqa: RUF001

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from ..cells import letters
from . import words
from .names import known, roles_named, usual_names, vague_names

# How well a name fits a role; the lowest wins. A loose name only has a fitting word in it.
EXACT, USUAL, VAGUE, LOOSE = range(4)

LENGTHS = ("nights", "days", "hours", "minutes", "duration")
ROLES = (
    *("start", "end", "start_time", "end_time", "date", "weekdays", "term", *LENGTHS, "id", "name"),
    *("lane", "building", "pool", "quantity", "pinned", "allowed", "cost", "needs", "prefers"),
    *("buffer", "value", "booked", "cancelled", "status"),
)

_NOUNS = "room site space pitch gate table berth bay dock desk court bed cabin listing car vehicle"
_LEADING_PLACES = "sala salle aula salón habitación chambre quarto mesa"
_OF = "de da do del della di du des der van"  # "Lotação da sala" is something about a room
_LONGEST_NAME = 80


@lru_cache(4096)
def words_in(header: str) -> tuple[str, ...]:
    """The words of a header, such as ``trip``, ``start`` and ``time`` of ``Trip_startTime``."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:_LONGEST_NAME])
    return tuple(map(letters, re.findall(r"[^\W_]+", spaced)))


def mentions(header: str, names: str) -> bool:
    """Whether one of these is a word of the header, or two words of it in a row."""
    parts = words_in(header)
    return not known(names).isdisjoint([*parts, *map(str.__add__, parts, parts[1:])])


def hides(header: str, names: str) -> bool:
    """Whether one of these begins or ends a longer word, as in "Mietbeginn" and "apptdate"."""
    stems = _stems(names)
    return any(word.startswith(stems) or word.endswith(stems) for word in words_in(header))


@cache
def _stems(names: str) -> tuple[str, ...]:
    """A shorter word would be part of many others by chance."""
    return tuple(name for name in known(names) if len(name) >= 4)


@lru_cache(4096)
def roles_of(header: str) -> Mapping[str, int]:
    """The roles that a column's name suggests, each with how well it fits."""
    if len(header) > _LONGEST_NAME:
        return {}
    fits: dict[str, int] = {}
    if (plain := header.strip().casefold()) in ROLES and not plain.endswith("_time"):
        fits[plain] = EXACT
    for text in (header, re.sub(r"[(\[].*?[)\]]", "", header)):
        usual, vague = (roles_named(letters(text), how) for how in (usual_names, vague_names))
        if usual or vague:
            return dict.fromkeys(usual, USUAL) | {r: VAGUE for r in vague if r not in usual} | fits
    return fits or dict.fromkeys(_loose_roles(header) or _hidden_roles(header), LOOSE)


def _loose_roles(header: str) -> list[str]:
    name, parts = letters(header), words_in(header)
    roles = [role for role, some in words.UNSPACED.items() if any(w in name for w in known(some))]
    if not mentions(header, words.ASIDE):
        edges = {
            "start": f"{words.START} {words.STARTED} od",
            "end": f"{words.END} {words.ENDED} do" + " to" * (parts[-1:] == ("to",)),
        }
        roles += [role for role, some in edges.items() if mentions(header, some)]
        if "start" not in roles and "end" not in roles:
            roles += ["date"] * mentions(header, words.DAY)
            roles += ["start"] * mentions(header, "time datetime scheduled hora heure ora uhrzeit")
    if not mentions(header, f"{words.MONEY} lead wait waiting"):
        roles += ["nights"] * mentions(header, words.NIGHTS)
        if mentions(header, words.DURATION):
            roles += ["minutes" if mentions(header, "min mins minutes") else "duration"]
    typed = f"{words.ROOM} {words.TYPED}"
    if mentions(header, f"{words.KIND} tipo tipologia rodzaj") and mentions(header, typed):
        roles += ["pool"] * (
            not mentions(header, f"{words.MONEY} bed site space assigned requested")
        )
    if mentions(header, words.STATUS) and not mentions(header, words.NOT_ITS_OWN_STATUS):
        roles.append("status")
    roles += ["quantity"] * _is_count_of_lanes(header)
    roles += ["lane"] * _is_about_a_place(parts)
    return [role for role in roles if role != "lane" or not {"pool", "quantity"} & {*roles}]


def _hidden_roles(header: str) -> list[str]:
    others = f"{words.ASIDE} {words.MONEY} {words.NOT_ITS_OWN_STATUS}"
    if hides(header, words.KIND) and hides(header, f"{words.ROOM} {words.TYPED}"):
        return ["pool"] * (len(words_in(header)) == 1)
    if mentions(header, others) or hides(header, others):
        return []
    # An edge comes last, or just before its time, as in "apptstarttime". "Department" is no end.
    parts = [re.sub("(?:time|date|datum|zeit)$", "", part) for part in words_in(header)]
    for role, names in (("start", words.START), ("end", words.END)):
        if any(part.endswith(_stems(names)) for part in parts):
            return [role]
    within = {"nights": words.NIGHTS, "duration": words.DURATION, "date": "date datum"}
    for role, names in (*within.items(), ("status", "status")):
        if hides(header, names):
            return [role]
    return []


def _is_count_of_lanes(header: str) -> bool:
    """As "Huoneiden määrä", whatever the ending of its noun, but not "Room number"."""
    counts = "count anzahl aantal antal liczba počet määrä sayısı száma jumlah количество"
    nouns = f"{words.ROOM} {words.ROOMS} {words.TYPED} pokoj номер"
    is_of_lanes = any(word.startswith(_stems(nouns)) for word in words_in(header))
    is_of_lanes |= mentions(header, "rum rom oda")
    return len(words_in(header)) == 2 and mentions(header, counts) and is_of_lanes


def _is_about_a_place(parts: tuple[str, ...]) -> bool:
    """Its main noun comes last, as in "Meeting room", or first, as in "Sala atribuída à aula"."""
    if not known(f"{words.NOT_ITS_OWN_LANE} {words.ASIDE} from to").isdisjoint(parts):
        return False
    nouns = [part for part in parts if part not in known(f"{words.NUMBER} name nombre")]
    if not nouns or nouns[0] in known(_LEADING_PLACES):
        return bool(nouns) and len(parts) <= 5
    places = known(f"{words.ROOM} {words.VEHICLE} {words.LOOSE_LANE}")
    is_compound = nouns[-1].endswith(("raum", "saal", "zimmer"))
    is_place = is_compound or nouns[-1] in places or "".join(nouns) in places
    return is_place and len(parts) <= 3 and (len(nouns) < 3 or nouns[1] not in known(_OF))


def lane_noun(header: str) -> str:
    """What the report calls a lane: ``room`` under the header ``Room no.``."""
    name = letters(header)
    return next((noun for noun in _NOUNS.split() if name.startswith(noun)), "lane")
