"""The whole names that columns go by.

A form is a row of slots, and a name fits it if it is one word of each slot after another:
``roomno`` fits ``(_any("room site"), _maybe("no id"))``.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from ..cells import letters
from . import words

_Slot: TypeAlias = frozenset[str]
_Form: TypeAlias = tuple[_Slot, ...]
_Forms: TypeAlias = dict[str, list[_Form]]  # by role

_UNITS = """units unités unidades unità einheiten accommodations hébergements unterkünfte alloggi
    alojamientos acomodações accommodaties"""


@cache
def known(names: str) -> frozenset[str]:
    """A list of words, in the form in which they are compared."""
    return frozenset(map(letters, names.split()))


def roles_named(name: str, forms: Callable[[], _Forms]) -> list[str]:
    """The roles with a form that the name, as letters and digits alone, fits."""
    heads = {name[:length] for length in range(len(name) + 1)}
    return [
        role
        for role, its in forms().items()
        if name == role or any(not form[0].isdisjoint(heads) and _fits(name, form) for form in its)
    ]


def _fits(name: str, form: _Form) -> bool:
    rests = {name}
    for slot in form:
        rests = {rest[at:] for rest in rests for at in range(len(rest) + 1) if rest[:at] in slot}
    return "" in rests


def _any(*names: str) -> _Slot:
    return frozenset().union(*map(known, names))


def _maybe(*names: str) -> _Slot:
    return _any(*names) | {""}


def _one_of(names: str) -> list[_Form]:
    return [(known(names),)]


def _time(stem: str, alone: str) -> list[_Form]:
    before, after = _maybe(words.BEFORE_TIME), _maybe(words.AFTER_TIME)
    return [(before, before, before, _any(stem), after, after, after), (_any(alone),)]


def _units(names: str, short: str) -> list[_Form]:
    return [
        (_maybe(words.HOW_MANY, "duration length"), _any(names), _maybe("count")),
        (_any(words.DURATION), _maybe("in en"), _any(names, short)),
    ]


def _numbered(stem: _Slot) -> list[_Form]:
    """As in room, room no. and número de sala."""
    after = _maybe(
        words.NUMBER, "name label display-name nombre nome nom nickname s-nickname title assigned"
    )
    before = _any(words.NUMBER_OF, "nom-de nombre")
    return [(_maybe("assigned allocated"), stem, after), (before, stem)]


@cache
def usual_names() -> _Forms:
    place, booking = _any(words.ROOM, words.VEHICLE), _any(words.BOOKING)
    typed, booked = place | _any(words.TYPED), _maybe("reserved booked")
    how_many = _any(
        "numberof noof num nof anzahl nombrede nb numerode node nde cantidadde aantal liczba"
    )
    return {
        "start": _time(words.START, "time-in date-in in-date in-time du dal dalle van från fra od"),
        "end": _time(
            words.END,
            """to to-date to-time date-to time-to time-out date-out out-date out-time au al alle tot
            til até""",
        ),
        "date": _one_of(f"{words.DAY} event-date"),
        "nights": _units(f"{words.NIGHTS} room-nights length-of-stay los", "night"),
        "days": _units("days tage jours días giorni dagen dagar dni", "d"),
        "hours": _units("hours hrs stunden heures horas ore uren timmar", "h hr"),
        "minutes": _units("minutes mins minuten minutos minuti minuter", "m min"),
        "duration": _one_of(words.DURATION),
        "id": [
            (booking, _any(words.NUMBER)),
            (_any(words.NUMBER_OF), booking),
            (_any("uid uuid localizador"),),
        ],
        "name": _one_of("""name guest guest-name guest-names full-name customer customer-name client
            booked-by subject summary title event event-name gast gastname kunde nom nombre cliente
            huésped nome ospite naam namn гость job task trip flight course betreff objet asunto
            """),
        "lane": _numbered(place),
        "building": _numbered(_any(words.BUILDING)),
        "pool": [
            (booked, typed, _any(words.KIND), booked | {"name", "s"}),
            (_any(words.KIND_OF), typed),
        ],
        "quantity": [
            (_any(words.QUANTITY, words.ROOMS), booked),
            (how_many, _any(words.ROOMS, "units zimmer pokoi")),
            (place, _maybe("s"), _any("count qty quantity anzahl")),
        ],
        "pinned": _one_of("""pin is-pinned locked do-not-move no-move fixiert épinglé verrouillé
            fijado"""),
        "allowed": [
            (_any("allowed permitted eligible"), place, _any("s")),
            (_any("erlaubt autorisé permitido"),),
        ],
        "cost": _one_of("move-cost moving-cost cost-of-move cost-to-move"),
        "needs": _one_of("needed-features required-features"),
        "prefers": _one_of("preferred-features"),
        "buffer": _one_of("buffer-after"),
        "value": _one_of("""booking-value revenue price total-price amount total-amount total wert
            preis umsatz betrag prix montant precio importe prezzo importo preço valor prijs"""),
        "booked": _one_of("""booked-on booked-at booked-date booking-date date-booked created
            created-at created-on buchungsdatum gebucht gebucht-am date-de-réservation
            fecha-de-reserva data-prenotazione boekingsdatum"""),
        "cancelled": [
            (_maybe("is date"), _any("canceled cancelled"), _maybe("on at date")),
            (_any("cancel cancelation cancellation"), _any("date")),
            *_one_of("""storniert storniert-am storno stornodatum annulé annulée date-d-annulation
                cancelado cancelada annullato annullata geannuleerd avbokad"""),
        ],
        "status": [
            (booking | {""}, _any("status")),
            (_any("statut estado stato статус ステータス 状态 상태"),),
        ],
    }


@cache
def vague_names() -> _Forms:
    return {
        "start": _one_of("time in when de da ab uhrzeit zeit heure hora ora tijd tid godzina"),
        "end": _one_of("out a do due due-date returned last-night last-day through thru t-m"),
        "id": _one_of("""booking reservation confirmation ref reference reference-code
            reference-number buchung reservierung reserva prenotazione boeking reservering"""),
        "name": _one_of("""patient patient-name course-name course-title class-name client-name
            nom-du-voyageur nom-client nome-completo nombre-del-cliente gebucht-von"""),
        "lane": [
            *_numbered(_any(words.OTHER_LANE)),
            (
                _any(words.VEHICLE),
                _any("plate license-plate registration reg"),
                _maybe(words.NUMBER),
            ),
            (_any(words.ROOMS, "room-numbers block-id"),),
        ],
        "quantity": [
            (_maybe(words.ROOMS, words.HOW_MANY), _any(_UNITS)),
            (_any("number-of no-of num-of"), _any(words.ROOM)),
        ],
        "cancelled": _one_of("no-show is-no-show deleted is-deleted deleted-at"),
    }
