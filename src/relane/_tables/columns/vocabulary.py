"""The roles that the name of a column suggests. Its cells decide whether it gets one.

Names are compared by their letters and digits alone, without case or accents.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from ..cells import letters
from . import words

# How well a name fits a role; the lowest wins. A loose name only has a fitting word in it.
EXACT, USUAL, VAGUE, LOOSE = range(4)

LENGTHS = ("nights", "days", "hours", "minutes", "duration")
ROLES = (
    *("start", "end", "start_time", "end_time", "date", "weekdays", "term", *LENGTHS, "id", "name"),
    *("lane", "building", "pool", "quantity", "pinned", "allowed", "cost", "needs", "prefers"),
    *("buffer", "value", "booked", "cancelled", "status"),
)

_NOUNS = "room site space pitch gate table berth bay dock desk court bed cabin listing car vehicle"
_LONGEST_NAME = 80


@cache
def known(names: str) -> frozenset[str]:
    """A list of words, in the form in which they are compared."""
    return frozenset(map(letters, names.split()))


def _any(*names: str) -> str:
    return f"(?:{'|'.join(sorted(known(' '.join(names))))})"


def _time(stem: str, alone: str) -> str:
    return f"{_any(words.BEFORE_TIME)}*{_any(stem)}{_any(words.AFTER_TIME)}{{0,3}}|{_any(alone)}"


def _units(names: str, short: str) -> str:
    count = _any(words.HOW_MANY, "duration length")
    return f"{count}?{_any(names)}(?:count)?|{_any(_DURATION)}(?:in|en)?{_any(names, short)}"


def _numbered(stem: str) -> str:
    """As in room, room no. and número de sala."""
    after = _any(words.NUMBER, "name nickname s-nickname title assigned")
    return f"(?:assigned|allocated)?{stem}{after}?|{_any(words.NUMBER_OF, 'nom-de nombre')}{stem}"


_DURATION = "duration length dauer durée duración durata duração duur"
_NIGHTS = """nights nächte naechte übernachtungen nuits nuitées noches notti noites nachten nätter
    netter noce noclegi nocí éjszaka ночей ночи"""


def _usual_names() -> dict[str, str]:
    place, booking = _any(words.ROOM, words.VEHICLE), _any(words.BOOKING)
    typed = _any(words.ROOM, words.VEHICLE, words.TYPED)
    return {
        "start": _time(words.START, "time-in date-in in-date in-time du dal dalle van från fra od"),
        "end": _time(
            words.END,
            """to to-date to-time date-to time-to time-out date-out out-date out-time au al alle tot
            til até""",
        ),
        "date": _any(words.DAY, "event-date"),
        "nights": _units(f"{_NIGHTS} room-nights length-of-stay los", "night"),
        "days": _units("days tage jours días giorni dagen dagar dni", "d"),
        "hours": _units("hours hrs stunden heures horas ore uren timmar", "h hr"),
        "minutes": _units("minutes mins minuten minutos minuti minuter", "m min"),
        "duration": _any(_DURATION),
        "id": f"{booking}{_any(words.NUMBER)}|{_any(words.NUMBER_OF)}{booking}|"
        + _any("uid uuid localizador"),
        "name": _any("""name guest guest-name guest-names full-name customer customer-name client
            booked-by subject summary title event event-name gast gastname kunde nom nombre cliente
            huésped nome ospite naam namn гость job task trip flight course betreff
            objet asunto"""),
        "lane": _numbered(place),
        "building": _numbered(_any(words.BUILDING)),
        "pool": f"(?:reserved|booked)?{typed}{_any(words.KIND)}(?:name|reserved|booked)?|"
        f"{_any(words.KIND_OF)}{typed}",
        "quantity": f"{_any(words.QUANTITY, words.ROOMS)}(?:booked|reserved)?|"
        f"{_any('numberof noof num nof anzahl nombrede nb numerode cantidadde aantal liczba')}"
        f"{_any(words.ROOMS, 'units zimmer pokoi')}|{place}s?{_any('count qty quantity anzahl')}",
        "pinned": _any(
            "pin is-pinned locked do-not-move no-move fixiert épinglé verrouillé fijado"
        ),
        "allowed": f"(?:allowed|permitted|eligible){place}s|{_any('erlaubt autorisé permitido')}",
        "cost": _any("move-cost moving-cost cost-of-move cost-to-move"),
        "needs": _any("needed-features required-features"),
        "prefers": _any("preferred-features"),
        "buffer": _any("buffer-after"),
        "value": _any("""booking-value revenue price total-price amount total-amount total wert
            preis umsatz betrag prix montant precio importe prezzo importo preço valor prijs"""),
        "booked": _any("""booked-on booked-at booked-date booking-date date-booked created
            created-at created-on buchungsdatum gebucht gebucht-am date-de-réservation
            fecha-de-reserva data-prenotazione boekingsdatum"""),
        "cancelled": "(?:is|date)?cancell?ed(?:on|at|date)?|cancel(?:l?ation)?date|"
        + _any("""storniert storniert-am storno stornodatum annulé annulée date-d-annulation
            cancelado cancelada annullato annullata geannuleerd avbokad"""),
        "status": f"{booking}?status|{_any('statut estado stato')}",
    }


def _vague_names() -> dict[str, str]:
    return {
        "start": _any("time in when de da ab uhrzeit zeit heure hora ora tijd tid godzina"),
        "end": _any("out a do due due-date returned last-night last-day through thru t-m"),
        "id": _any("""booking reservation confirmation ref reference reference-code reference-number
            buchung reservierung reserva prenotazione boeking reservering"""),
        "name": _any("""patient patient-name course-name course-title class-name client-name
            nom-du-voyageur nom-client nome-completo nombre-del-cliente gebucht-von"""),
        "lane": _numbered(_any(words.OTHER_LANE)) + f"|{_any(words.ROOMS)}|roomnumbers|blockid",
        "quantity": _any("""units unit-s unités unidades unità einheiten accommodations hébergements
            unterkünfte alloggi alojamientos acomodações accommodaties"""),
        "cancelled": _any("no-show is-no-show deleted is-deleted deleted-at"),
    }


@cache
def _patterns() -> list[tuple[str, int, re.Pattern[str]]]:
    ranked = ((USUAL, _usual_names()), (VAGUE, _vague_names()))
    return [(role, rank, re.compile(name)) for rank, by in ranked for role, name in by.items()]


@lru_cache(4096)
def words_in(header: str) -> tuple[str, ...]:
    """The words of a header, such as ``trip``, ``start`` and ``time`` of ``Trip_startTime``."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:_LONGEST_NAME])
    return tuple(map(letters, re.findall(r"[^\W_]+", spaced)))


def mentions(header: str, names: str) -> bool:
    """Whether one of these is a word of the header, or two words of it in a row."""
    parts = words_in(header)
    return not known(names).isdisjoint([*parts, *map(str.__add__, parts, parts[1:])])


@lru_cache(4096)
def roles_of(header: str) -> Mapping[str, int]:
    """The roles that a column's name suggests, each with how well it fits."""
    if len(header) > _LONGEST_NAME:
        return {}
    fits: dict[str, int] = {}
    if (plain := header.strip().casefold()) in ROLES and not plain.endswith("_time"):
        fits[plain] = EXACT
    for text in (header, re.sub(r"[(\[].*?[)\]]", "", header)):
        name = letters(text)
        named = [(r, rank) for r, rank, p in _patterns() if name == r or p.fullmatch(name)]
        if named:
            return {**dict(reversed(named)), **fits}
    return fits or dict.fromkeys(_loose_roles(header), LOOSE)


def _loose_roles(header: str) -> list[str]:
    name, parts = letters(header), words_in(header)
    roles = [role for role, some in words.UNSPACED.items() if any(w in name for w in known(some))]
    if not mentions(header, words.ASIDE):
        edges = {"start": f"{words.START} od", "end": f"{words.END} do"}
        roles += [role for role, some in edges.items() if mentions(header, some)]
        if "start" not in roles and "end" not in roles:
            roles += ["date"] * mentions(header, words.DAY)
            roles += ["start"] * mentions(header, "time hora heure ora uhrzeit")
    if not mentions(header, f"{words.MONEY} lead wait waiting"):
        roles += ["nights"] * mentions(header, _NIGHTS)
        if mentions(header, _DURATION):
            roles += ["minutes" if mentions(header, "min mins minutes") else "duration"]
    typed = f"{words.ROOM} {words.TYPED}"
    if mentions(header, f"{words.KIND} tipo tipologia rodzaj") and mentions(header, typed):
        roles += ["pool"] * (
            not mentions(header, f"{words.MONEY} bed site space assigned requested")
        )
    if mentions(header, words.STATUS) and not mentions(header, words.NOT_ITS_OWN_STATUS):
        roles.append("status")
    if len(parts) <= 3 and known(f"{words.NOT_ITS_OWN_LANE} {words.ASIDE}").isdisjoint(parts):
        nouns = [part for part in parts if part not in known(f"{words.NUMBER} name")]
        places = known(
            f"{words.ROOM} {words.VEHICLE} classroom facility resource venue calendar item"
        )
        if nouns and (nouns[-1] in places or nouns[-1].endswith(("raum", "saal", "zimmer"))):
            roles.append("lane")
    return [role for role in roles if role != "lane" or not {"pool", "quantity"} & {*roles}]


def lane_noun(header: str) -> str:
    """What the report calls a lane: ``room`` under the header ``Room no.``."""
    name = letters(header)
    return next((noun for noun in _NOUNS.split() if name.startswith(noun)), "lane")
