"""Days of the week as timetables write them: MWF, TuTh, Mo-Fr, lun/mer, 月水金."""

# ruff: noqa: RUF001

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache, partial

from ..cells import Cell, letters, name_of

NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# Monday first. Any beginning that fits one day of a language will do, and so will what follows a
# slash. A whole column is read in one language, as "So" is Sunday in German and Saturday in Czech.
_LANGUAGES = (
    "monday tuesday/t wednesday/weds thursday/r/h friday saturday/s sunday/u/x",
    "montag dienstag mittwoch donnerstag freitag samstag/sonnabend sonntag/so",
    "lunes martes/m miércoles/x/i/w jueves viernes sábado domingo",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "segunda/2a terça/3a quarta/4a quinta/5a sexta/6a sábado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "måndag tisdag onsdag torsdag fredag lördag söndag",
    "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "poniedziałek/pn wtorek środa czwartek piątek/pt sobota/sb niedziela/nd/ndz",
    "pondělí úterý středa čtvrtek pátek sobota neděle",
    "hétfő kedd szerda csütörtök péntek szombat vasárnap",
    "dilluns/dl dimarts/dt dimecres/dc dijous/dj divendres/dv dissabte/ds diumenge/dg",
    "ponedjeljak/ponedeljak utorak srijeda/sreda četvrtak petak subota nedjelja/nedelja",
    "luni marți miercuri joi vineri sâmbătă duminică",
    "pazartesi/pzt salı çarşamba perşembe cuma cumartesi/cmt pazar",
    "thứhai/thứ2/t2 thứba/thứ3/t3 thứtư/thứ4/t4 thứnăm/thứ5/t5 thứsáu/thứ6/t6 thứbảy/thứ7/t7 cn",
    "senin selasa rabu kamis jumat sabtu minggu",
    "понедельник/пн вторник среда четверг/чт пятница/пт суббота/сб воскресенье/вс",
    "понеділок/пн вівторок/вт середа/ср четвер/чт пятниця/пт субота/сб неділя/нд",
    "δευτέρα τρίτη τετάρτη πέμπτη παρασκευή σάββατο κυριακή",
    "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日/日",
    "周一/星期一 周二/星期二 周三/星期三 周四/星期四 周五/星期五 周六/星期六 周日/星期日/星期天",
    "월요일 화요일 수요일 목요일 금요일 토요일 일요일",
)
_GROUPS = {"daily": range(7), "everyday": range(7), "taglich": range(7), "weekdays": range(5)}
_GROUPS |= {"werktags": range(5), "weekend": range(5, 7), "weekends": range(5, 7)}
_THROUGH = r"\s*[-–]\s*|\s+(?:to|through|thru|bis|a|à|au|al|t/m)\s+"
_AND = r"[,;/&+|·・、]|\s(?:and|und|et|y|e|en)\s"

Reader = Callable[[Cell], tuple[int, ...] | None]


def weekday_reader(cells: Iterable[Cell]) -> Reader | None:
    """What gives the days of a cell, Monday being 0, in the language that fits most of these.

    >>> read = weekday_reader(["MWF", "TuTh", "Mon-Wed"])
    >>> read("MWF"), read("TuTh"), read("Mon-Wed"), read("soon")
    ((0, 2, 4), (1, 3), (0, 1, 2), None)
    """
    texts = [name_of(cell) for cell in cells]
    distinct = set(texts)

    def fit(language: str) -> int:
        read = {text for text in distinct if _days_in(language, text)}
        return sum(text in read for text in texts)

    language = max(_LANGUAGES, key=fit)
    return partial(_days_in, language) if 2 * fit(language) > len(texts) else None


def are_weekdays(cells: Iterable[Cell]) -> bool:
    return weekday_reader(cells) is not None


def _days_in(language: str, cell: Cell) -> tuple[int, ...] | None:
    if days_of_mask := _days_of_mask(language, name_of(cell)):
        return days_of_mask
    text = re.sub(r"(?i)[- ]feira|[.']", "", name_of(cell)).strip("[]{}()_- ").replace('"', "")
    if not text or len(text) > 100:
        return None
    if (
        letters(text).startswith("thu")
        and (day := _spellings(language).get(letters(text))) is not None
    ):
        return (day,)  # Vietnamese has a space within the name of a day
    if letters(text) in _GROUPS:
        return tuple(_GROUPS[letters(text)])
    days: list[int] = []
    for part in filter(str.strip, re.split(_AND, text)):
        ends = [_spellings(language).get(letters(end)) for end in re.split(_THROUGH, part.strip())]
        if len(ends) == 2 and ends[0] is not None and ends[1] is not None:
            days += [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
            continue
        for word in re.findall(r"[^\W_]+", part):
            if (run := _run_of_days(language, letters(word))) is None:
                return None
            days += run
    return tuple(sorted(set(days))) or None


def _days_of_mask(language: str, text: str) -> tuple[int, ...] | None:
    """A place for each day, as in ``-M-W---``, where a dash is a free day and no range."""
    marked = {at: letters(mark) for at, mark in enumerate(text[:8]) if mark not in "-._"}
    if len(text) != 7 or len(marked) == 7 or re.fullmatch(r"\w{3}-\w{3}", text):
        return None
    names = [list(map(letters, day.split("/"))) for day in language.split()]
    for first in (0, 6):  # the week starts on Monday or Sunday
        days = {(first + at) % 7: mark for at, mark in marked.items()}
        if all(mark in {name[0] for name in names[day]} for day, mark in days.items()):
            return tuple(sorted(days))
    return None


def _run_of_days(language: str, word: str, after: int = -1) -> list[int] | None:
    """The days of a word such as ``mwf``. They must come in order, but for a Sunday in front."""
    if not word:
        return []
    for length in range(len(word), 0, -1):
        day = _spellings(language).get(word[:length])
        if day is not None and day > after:
            leading_sunday = day == 6 and after == -1
            rest = _run_of_days(language, word[length:], -2 if leading_sunday else day)
            if rest is not None:
                return [day, *rest]
    return None


@cache
def _spellings(language: str) -> dict[str, int]:
    days = [list(map(letters, day.split("/"))) for day in language.split()]
    owners: dict[str, set[int]] = {}
    for day, (name, *_) in enumerate(days):
        for length in range(1, len(name) + 1):
            owners.setdefault(name[:length], set()).add(day)
        owners.setdefault(f"{name}s", {day})
    beginnings = {beginning: min(its) for beginning, its in owners.items() if len(its) == 1}
    return beginnings | {name: day for day, names in enumerate(days) for name in names}
