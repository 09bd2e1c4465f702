"""What the words in a column of statuses mean."""

from __future__ import annotations

import re
from functools import cache
from typing import Literal, TypeAlias

from ..cells import Cell, letters, name_of
from .names import known
from .vocabulary import words_in

Meaning: TypeAlias = Literal["live", "cancelled"]

# Each is the beginning of a word, or of several in a row. One that ends in a full stop is whole.
_CANCELLED = """cancel cxl. cxld. canx. no-show noshow storn abgesagt annul anul disdett geannuleerd
    avbok avbest afbest aflyst kanseller inställd peruu peruttu odwołan rezygn zrušen lemond otkaz
    iptal batal. dibatalkan hủy đã-hủy отмен скасован ακυρ canc. nosh. did-not-attend did-not-arrive
    did-not-turn did-not-show dna. called-off missed. declin reject denied refused expired void
    deleted removed withdrawn abandoned. not-possible absage abgelehnt abgelaufen nicht-erschienen
    nicht-angereist gelöscht entfällt ausgefallen refusé expiré. expirée. supprimé non-présent
    absent. absente. rechazad caducad expirad vencid no-presentad no-asist no-se-present rifiutat
    scadut mancata recusad rejeitad não-compare afgewezen geweigerd vervallen falta. faltou desmarc
    verlopen odrzucon törölve отклон незаезд"""
_LIVE = """ok. okay. confirm book reserv active. accept approv schedul plan tentative provisional
    option hold. on-hold. held. pending unconfirmed not-confirmed waitlist wait-list waiting await
    new. open. closed. full. modif changed. amended updated paid. prepaid unpaid partial deposit
    guarantee definite check in-house inhouse arriv depart due. stay current past. upcoming future
    complet finish done. ended. fulfil success valid. live. occupied assigned allocated started
    in-progress ongoing running en-route on-time delayed landed boarding picked-up returned out.
    rented on-rent overdue late. attend show. showed seen. seated admitted discharged transferred
    block owner maintenance busy. published review-guest trip-in overbook request solicit demande
    richiest normal. regular. ckin. ckot. zu-gast ankunft abreise bewert llega evalú estancia départ
    évalu recens soggiorn avali chega bestätig gebucht reserviert angereist abgereist eingecheckt
    ausgecheckt anwesend bezahlt offen aktiv abgeschlossen geplant fest. früherer ehemalig aktuell
    validé payé terminé en-cours en-attente ancien séjour réalisé pagad pendiente activa activo
    finaliz realizad programad agendad hospedad alojad en-curso anterior antiguo aprobad atendid
    conferm prenotat pagat in-attesa in-corso conclu attiv precedente pago. paga. pendente ativ
    aprovad bevestig geboekt gereserveerd betaald ingecheckt uitgecheckt afgerond definitief bekräft
    bokad bekreft bekræft vahvist potwierdz przyjęt zakończ opłacon zarezerw potvrz potvrd rezerv
    visszaigaz onay подтвержд забронир оплач заселен выселен заверш підтвердж επιβεβαι
    in-behandeling ausstehend angefragt vorläufig erledigt beendet laufend provisoire effectué
    achevé clôturé arrivé en-proceso en-espera cerrad abiert ocupad entregad devuelt em-andamento
    aguardando encerrad devolvid terminat arrivat in-afwachting voltooid betald betalt incheckad
    utcheckad avslut väntar venter maksettu oczekuj zrealizow zameldow wymeldow dokončen zaplacen
    čeká fizetve teljesít függő tamamlan ödendi bekle selesai lunas menunggu dikonfirmasi ожида
    новая processing processed submitted registered verified settled invoiced billed posted
    delivered collected extended expected handed-off definitiv prerreserv eerdere verblijft
    poprzedni w-toku trwa. kesin выехал проживает going-ahead comp. sch. firm. here. left-message
    vu. à-venir parti. partie. nieuw renting borrowed lent. loaned in-use ready. present. stayed
    finalis unassigned"""
# Whole words that are said of bookings, and not of licences or cards too.
_CALLED_OFF = """cancelled canceled cxl cxld no-show did-not-arrive did-not-attend storniert storno
    abgesagt annulé annulée cancelado cancelada anulado anulada annullato annullata cancellato
    cancellata disdetta geannuleerd avbokad avbestilt aflyst annulleret kansellert peruttu
    peruutettu anulowana anulowano anulowany odwołana odwołane rezygnacja zrušeno zrušená zrušena
    lemondva otkazano iptal dibatalkan đã-hủy отмена отменено отменена отменен скасовано ακύρωση
    ακυρώθηκε キャンセル 取消 已取消 취소"""
_UNSPACED = {
    "cancelled": "キャンセル 取消 中止 취소 노쇼",
    "live": """過去 ホスティング中 宿泊済 已接单 已离店 이전 確定 予約済 完了 確保
        确认 確認 已预订 已入住 已退房 已完成 확정 완료 승인 대기""",
}
# "Not cancelled" and "cancellation requested" are no cancellations.
_NEGATION = "not. non. no. nicht. nao. niet. un."
_UNSETTLED = "partial request pending await policy fee. angefragt beantragt demand solicit richiest"
# "Refund pending" and "booking failed" have a live word in them, and may not be live.
_SETBACKS = "refund fail error reembols rembours rimbors erstatt"
_TERMS = "cancellable cancelable free-cancel stornierbar annulable"


@cache
def _beginnings(stems: str) -> re.Pattern[str]:
    def pattern(stem: str) -> str:
        return " ?".join(map(letters, stem.split("-"))) + (r"\b" if stem.endswith(".") else "")

    return re.compile(rf"\b(?:{'|'.join(map(pattern, stems.split()))})")


def meaning_of(status: Cell) -> Meaning | None:
    """None for words that are not known, or that could go either way.

    >>> [meaning_of(words) for words in ("Vom Gast storniert", "no_show", "In-house", "Quote")]
    ['cancelled', 'cancelled', 'live', None]
    """
    text = " ".join(words_in(name_of(status)))
    if _beginnings(_TERMS).search(text):
        return "live"
    if cancelled := _beginnings(_CANCELLED).search(text):
        if _beginnings(_NEGATION).search(text[: cancelled.start()]):
            return "live"
        settled = re.search(r"ed$|^(?:expir|declin|den)", text[cancelled.start() :].split()[0])
        doubt = _beginnings(_UNSETTLED).search(text)
        return None if doubt and not settled else "cancelled"
    if any(letters(word) in text for word in _UNSPACED["cancelled"].split()):
        return "cancelled"
    if any(letters(word) in text for word in _UNSPACED["live"].split()):
        return "live"
    if (live := _beginnings(_LIVE).search(text)) and not _beginnings(_SETBACKS).search(text):
        return None if _beginnings(_NEGATION).search(text[: live.start()]) else "live"
    return None


def is_called_off(text: str) -> bool:
    """Whether this is one such word and no more. Outside a status, "Batalha" is only a town."""
    return len(text) < 30 and "?" not in text and letters(text) in known(_CALLED_OFF)
