"""Lengths of time as people write them: 30m, 1h30, 2 nights, 1:30, PT45M."""

from __future__ import annotations

import re
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from ..cells import Cell, letters, quoted, text_of, words
from .notation import plain

UNITS = {
    "seconds": timedelta(seconds=1),
    "minutes": timedelta(minutes=1),
    "hours": timedelta(hours=1),
    "days": timedelta(days=1),
    "nights": timedelta(days=1),
    "weeks": timedelta(weeks=1),
}
_NAMES = {
    "seconds": words("s sec secs second seconds sek sekunden"),
    "minutes": words("m min mins minute minutes minuten minutos minuti мин"),
    "hours": words("h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur ч"),
    "days": words("d day days tag tage jour jours dia dias giorno giorni dag dagen"),
    "nights": words("night nights nacht nachte nachten nuit nuits noche noches notte notti noites"),
    "weeks": words("w wk week weeks woche wochen semaine semaines semana semanas"),
}
_PART = r"(\d{1,12}(?:[.,](?:\d\d?|\d{4,9})|(?<=\b0)[.,]\d{3})?) ?([^\W\d]+)\.?,? ?"


def duration_of(written: str) -> timedelta:
    """The length that a text with units stands for."""
    text = plain(written)
    if clock := re.fullmatch(r"(?:(\d{1,6}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", text):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if iso := re.fullmatch(r"p((?:\d+[wd])*)(?:t((?:[\d.]+[hms])+))?", text):
        text = iso[1] + (iso[2] or "")
    text = re.sub(r"(?<=\dh) ?(\d\d)$", r"\1m", text)
    if len(text) < 100 and re.fullmatch(f"(?:{_PART})+", text):
        parts = [(amount, _unit(name)) for amount, name in re.findall(_PART, text)]
        if all(unit for _, unit in parts):
            lengths = (scaled(unit, Decimal(n.replace(",", "."))) for n, unit in parts if unit)
            return sum(lengths, timedelta(0))
    raise ValueError(f"{quoted(written)} is not a length of time, such as 30m, 1h30m or 2d")


def is_duration(cell: Cell) -> bool:
    try:
        duration_of(text_of(cell))
    except (ValueError, OverflowError):
        return False
    return True


def scaled(unit: timedelta, amount: int | float | Decimal) -> timedelta:
    microseconds = Fraction(amount) * (unit // timedelta.resolution)
    if abs(microseconds) > timedelta(days=365 * 9999) // timedelta.resolution:
        raise ValueError(f"{amount} is too long a time")
    return timedelta(microseconds=round(microseconds))


def _unit(name: str) -> timedelta | None:
    return next((UNITS[unit] for unit, names in _NAMES.items() if letters(name) in names), None)
