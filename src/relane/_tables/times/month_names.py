"""The words in a written date: months, weekdays, and the small words between them."""

# ruff: noqa: RUF001

from __future__ import annotations

from functools import cache

from ..cells import letters, words
from .weekdays import are_weekdays

_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty",
    "march marz maerz mrz mars marzo marco maart mrt marts marca marzec",
    "april avril abril aprile kwietnia kwiecien",
    "may mai mayo maggio maio mei maj maja",
    "june juni juin junio giugno junho czerwca czerwiec",
    "july juli juillet julio luglio julho lipca lipiec",
    "august aout agosto augustus augusti sierpnia sierpien",
    "september septembre septiembre settembre setembro wrzesnia wrzesien",
    "october oktober octobre octubre ottobre outubro pazdziernika pazdziernik",
    "november novembre noviembre novembro listopada listopad",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien",
)
# These count only for a word that fits none of the above.
_MORE_MONTHS = (
    "января январь січня ledna tammikuuta ianuarie ocak ιανουαρίου",
    "февраля февраль лютого února helmikuuta februarie şubat φεβρουαρίου",
    "марта березня března maaliskuuta martie maret március μαρτίου",
    "апреля апрель квітня dubna huhtikuuta aprilie április nisan απριλίου",
    "мая май травня května toukokuuta mayıs május μαΐου",
    "июня июнь червня června kesäkuuta iunie június haziran ιουνίου",
    "июля июль липня července heinäkuuta iulie július temmuz ιουλίου",
    "августа серпня srpna elokuuta ağustos augusztus agustus αυγούστου",
    "сентября сентябрь вересня září syyskuuta septembrie szeptember eylül σεπτεμβρίου",
    "октября октябрь жовтня října lokakuuta octombrie ekim οκτωβρίου",
    "ноября ноябрь листопада listopadu marraskuuta noiembrie kasım νοεμβρίου",
    "декабря декабрь грудня prosince joulukuuta decembrie aralık δεκεμβρίου",
)
_WEEKDAYS = (
    "monday montag lundi lunes lunedi segunda maandag",
    "tuesday dienstag mardi martes martedi terca dinsdag",
    "wednesday weds mittwoch mercredi miercoles mercoledi quarta woensdag",
    "thursday donnerstag jeudi jueves giovedi quinta donderdag",
    "friday freitag vendredi viernes venerdi sexta vrijdag",
    "saturday samstag samedi sabado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
)
_SHORT_WEEKDAYS = {"di": 1, "do": 3}  # German and Dutch, and no other language's usual form
FILLERS = words("de del of the den der le el er st nd rd th o r feira at um a as alle om kl г")


def month_named(word: str) -> int | None:
    """January is 1."""
    found = _begun_by(_MONTHS, word) or _begun_by(_MORE_MONTHS, word)
    return found[0] + 1 if len(found) == 1 and len(word) >= 3 else None


def weekday_named(word: str) -> int | None:
    """Monday is 0."""
    found = _begun_by(_WEEKDAYS, word)
    return _SHORT_WEEKDAYS.get(word, found[0] if len(found) == 1 and len(word) >= 2 else None)


def could_be_weekday(word: str) -> bool:
    return bool(_begun_by(_WEEKDAYS, word)) or are_weekdays([word])


def _begun_by(entries: tuple[str, ...], word: str) -> list[int]:
    return [
        at for at, names in enumerate(entries) if any(n.startswith(word) for n in _plain(names))
    ]


@cache
def _plain(names: str) -> list[str]:
    return list(map(letters, names.split()))
