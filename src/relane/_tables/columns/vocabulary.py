"""The usual names of columns, in English and the main European languages.

Names are compared by their letters and digits alone, without case or accents.
"""

from __future__ import annotations

import re
from functools import cache

from ..cells import letters

# How well a name fits a role; the lowest wins.
EXACT, USUAL, VAGUE = range(3)


def _any(names: str) -> str:
    return f"(?:{'|'.join(map(letters, names.split()))})"


_BEFORE_TIME = _any("""date dateof datede dated datedu time timeof datetime day fecha fechade data
    datadi datade datadel datum heure heurede heured hora horade ora oradi orario dt planned
    scheduled expected booking reservation event stay rental shift trip session local
    godzina дата время""")
_AFTER_TIME = _any("""date time datetime dateandtime timestamp ts dt at on day utc local s datum
    zeit uhrzeit zeitpunkt tag tijd tid dato am""")
_START = _any("""start starting begin beginning checkin arrival arrive arriving from pickup movein
    firstnight firstday dtstart anreise ankunft beginn anfang von abholung arrivée début inicio
    llegada entrada desde comienzo arrivo inizio chegada aankomst vanaf incheck ankomst
    incheckning przyjazd przyjazdu początek rozpoczęcia příjezd začátek заезд заезда начало начала
    άφιξη""")
_END = _any("""end ending finish stop checkout departure depart departing until till dropoff return
    moveout dtend abreise ende bis rückgabe fin salida hasta final partenza fine saída partida fim
    término vertrek eind einde uitcheck avresa afrejse avreise utcheckning slut slutt wyjazd
    wyjazdu koniec zakończenia odjezd konec выезд выезда конец окончание окончания αναχώρηση""")
_PLACE = _any("""lane room site campsite space pitch gate table berth bay dock stand slip desk seat
    court bed cabin unit apartment listing spot platform vehicle car bike boat zimmer raum saal
    stellplatz platz tisch wohnung fahrzeug gleis chambre salle emplacement habitación sala aula
    parcela mesa camera stanza piazzola tavolo quarto kamer zaal plaats tafel rum værelse rom
    pokój pokoju pokoj номер комната δωμάτιο""")
_NUMBER = _any("id no nr num number code ref reference nummer numero")
_NUMBER_OF = _any("id no n nr num numero numéro-de n-de no-de codigo codigo-de codice")
_BOOKING = _any("""booking book reservation res confirmation conf order event trip job task request
    buchung buchungs reservierung reservierungs reserva prenotazione boeking boekings reservering
    reserverings bokning boknings rezerwacji""")
_KIND = _any("type category class typ art kategorie soort")
_KIND_OF = _any("type-de type-d catégorie-de tipo tipo-de tipo-di tipologia typ categoria")
_NUMBER_OF_UNITS = f"{_any('n no num number numberof noof total anzahl nombrede duration length')}?"
_IN_UNITS = _any("duration length dauer durée duración durata duração duur")


def _time(stem: str, alone: str) -> str:
    return f"{_BEFORE_TIME}*{stem}{_AFTER_TIME}{{0,3}}|{_any(alone)}"


def _units(names: str, short: str) -> str:
    return f"{_NUMBER_OF_UNITS}{_any(names)}|{_IN_UNITS}(?:in)?{_any(f'{names} {short}')}"


_USUAL = {
    "start": _time(_START, "time-in date-in in-date in-time du dal dalle van från fra od"),
    "end": _time(
        _END,
        "to to-date to-time date-to time-to time-out date-out out-date out-time au al "
        "alle tot til até",
    ),
    "date": _any("""date day weekday day-of-week event-date datum tag wochentag jour fecha día data
        giorno dag dato дата"""),
    "nights": _units(
        "nights nächte naechte übernachtungen nuits nuitées noches notti noites nachten nätter "
        "noce ночей room-nights length-of-stay los",
        "night",
    ),
    "days": _units("days tage jours días giorni dagen dagar dni", "d"),
    "hours": _units("hours hrs stunden heures horas ore uren timmar", "h hr"),
    "minutes": _units("minutes mins minuten minutos minuti minuter", "m min"),
    "duration": _IN_UNITS,
    "id": f"{_BOOKING}{_NUMBER}|{_NUMBER_OF}{_BOOKING}|{_any('uid uuid localizador')}",
    "name": _any("""name guest guest-name guest-names full-name customer customer-name client
        booked-by subject summary title event event-name gast gastname kunde nom nombre cliente
        huésped nome ospite naam namn гость job task trip flight course"""),
    "lane": f"(?:assigned|allocated)?{_PLACE}(?:{_NUMBER}|name|assigned)?|{_NUMBER_OF}{_PLACE}",
    "pool": f"(?:reserved|booked)?(?:{_PLACE}|accommodation|resource){_KIND}|{_KIND_OF}{_PLACE}",
    "pinned": _any("pin is-pinned locked do-not-move no-move fixiert épinglé verrouillé fijado"),
    "allowed": f"(?:allowed|permitted|eligible){_PLACE}s|{_any('erlaubt autorisé permitido')}",
    "cost": _any("move-cost moving-cost cost-of-move cost-to-move"),
    "needs": _any("needed-features required-features"),
    "prefers": _any("preferred-features"),
    "buffer": _any("buffer-after"),
    "value": _any("""booking-value revenue price total-price amount total-amount total wert preis
        umsatz betrag prix montant precio importe prezzo importo preço valor prijs bedrag"""),
    "booked": _any("""booked-on booked-at booked-date booking-date date-booked created created-at
        created-on buchungsdatum gebucht gebucht-am date-de-réservation fecha-de-reserva
        data-prenotazione boekingsdatum"""),
    "cancelled": "(?:is|date)?cancell?ed(?:on|at|date)?|cancel(?:l?ation)?date|"
    + _any("""storniert storniert-am storno stornodatum annulé annulée date-d-annulation cancelado
        cancelada annullato annullata geannuleerd avbokad"""),
    "status": f"{_BOOKING}?status|{_any('statut estado stato')}",
}
_VAGUE = {
    "start": _any("time in when de da ab uhrzeit heure hora ora"),
    "end": _any("out a do"),
    "id": _any("""booking reservation confirmation ref reference reference-code reference-number
        buchung reservierung reserva prenotazione boeking reservering"""),
    "lane": _any("location resource venue accommodation ort unterkunft lieu lugar luogo locatie"),
}

# The time of day beside a date is told by its cells, so those two roles have no names here.
ROLES = (*_USUAL, "start_time", "end_time")
LENGTHS = ("nights", "days", "hours", "minutes", "duration")

_NOUNS = "room site space pitch gate table berth bay dock desk court bed cabin listing car vehicle"


@cache
def _patterns() -> list[tuple[str, int, re.Pattern[str]]]:
    ranked = ((USUAL, _USUAL), (VAGUE, _VAGUE))
    return [(role, rank, re.compile(name)) for rank, by in ranked for role, name in by.items()]


def role_of(header: str) -> tuple[str, int] | None:
    """The role that a column's name suggests, and how well it fits."""
    if len(header) > 80:
        return None
    if (plain := header.strip().casefold()) in _USUAL:
        return plain, EXACT
    for text in (header, re.sub(r"[(\[].*?[)\]]", "", header)):
        name = letters(text)
        for role, rank, pattern in _patterns():
            if name == role or pattern.fullmatch(name):
                return role, rank
    return None


def lane_noun(header: str) -> str:
    """What the report calls a lane: ``room`` under the header ``Room no.``."""
    name = letters(header)
    return next((noun for noun in _NOUNS.split() if name.startswith(noun)), "lane")
