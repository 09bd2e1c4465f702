"""Offers, in words and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from .._base.messages import counted
from .._tables.cells import text_of
from .._tables.ledger import Ledger
from .._tables.problems import TableVoice
from ..model import Offer
from .common import A_LIMIT_RAN_OUT, label

if TYPE_CHECKING:
    from .._house.selling.offers import Offers


def offers_by_booking(ledger: Ledger, offers: Mapping[int, Offers]) -> Iterator[str]:
    for position, found in sorted(offers.items()):
        yield from offers_lines(ledger, f"{ledger.bookings[position].id}", found)


def offers_lines(ledger: Ledger, subject: str, found: Offers) -> Iterator[str]:
    if found.fits:
        yield f"There is room for {subject} as asked."
    else:
        yield f"Offers for {subject}:" + ("" if found.offers else " none.")
    for offer in found.offers:
        yield f"  {_in_words(ledger, offer)}"
    if not found.proved:
        yield "  There may be more: " + A_LIMIT_RAN_OUT


def offers_json(ledger: Ledger, found: Offers) -> list[dict[str, Any]]:
    iso = ledger.time_style.iso
    return [
        {
            "kind": kind,
            "parts": [
                {
                    "start": iso(start),
                    "end": None if end is None else iso(end),
                    "lane": label(ledger, lane),
                }
                for start, end, lane in parts
            ],
        }
        for kind, parts in found.offers
    ]


def _in_words(ledger: Ledger, offer: Offer) -> str:
    stay = TableVoice(ledger).stay
    parts = [f"{stay(start, end)} in {text_of(lane)}" for start, end, lane in offer.parts]
    changes = f", {counted(len(parts) - 1, 'change')}" if parts[1:] else ""
    return f"{offer.kind}{changes}: {', then '.join(parts)}"
