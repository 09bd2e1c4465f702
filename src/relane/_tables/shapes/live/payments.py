"""A list of payments has the dates of a stay on its "Reservation", and on each "Adjustment" too."""

from __future__ import annotations

from ...cells import Cell, folded, letters, means_nothing, name_of, quoted
from ...columns import words
from ...columns.names import known
from ...columns.statuses import meaning_of
from ...columns.vocabulary import mentions
from ...settings import column_setting, either
from ..worktable import Worktable

_A_PAYMENT = """payout payment adjustment resolution refund fee tax pass-through auszahlung
    anpassung gebühr steuer versement ajustement frais ajuste pago cobro impuesto pagamento
    recebimento taxa compenso rettifica uitbetaling"""


def pass_over_payments(work: Worktable) -> None:
    """Among payments, a row of an unknown kind is a question, unless a reservation has its id."""
    column = _column_of_kinds(work)
    if column is None:
        return
    rows, name = work.rows, work.finder.name(column)
    kinds = rows.convert(column, name_of)
    payments = [at for at, kind in enumerate(kinds) if mentions(kind, _A_PAYMENT)]
    ids = rows.convert(work.found["id"], folded) if "id" in work.found else [""] * len(rows)
    reserved = {id for id, kind in zip(ids, kinds, strict=True) if id and _is_booking_word(kind)}
    others = {kind for id, kind in zip(ids, kinds, strict=True) if id not in reserved}
    if payments and (unknown := min(filter(_is_unknown, others), default=None)) is not None:
        raise work.table.doubt(
            f": rows with {quoted(unknown)} in {quoted(name)} may be no bookings. Give "
            + either(column_setting("status", name), column_setting("status", None)),
            column,
        )
    rows.warn(payments, f"no stay, going by {quoted(name)}, so passed over")
    work.live = rows.without(payments).indexes


def _column_of_kinds(work: Worktable) -> int | None:
    if not work.finder.is_open("status"):
        return None
    for column in work.finder.unused():
        if mentions(work.table.header[column], f"{words.SORT} kind"):
            cells = work.rows.cells(column)[:1000]
            if 3 * sum(map(_is_booking_word, cells)) > len(cells):
                return column
    return None


def _is_booking_word(cell: Cell) -> bool:
    return letters(cell) in known(words.RESERVATION)


def _is_unknown(kind: str) -> bool:
    is_known = _is_booking_word(kind) or meaning_of(kind) or mentions(kind, _A_PAYMENT)
    return not is_known and not means_nothing(kind)
