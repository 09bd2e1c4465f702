"""A list of payments has the dates of a stay on its "Reservation", and on each "Adjustment" too."""

from __future__ import annotations

from ...cells import Cell, folded, letters, means_nothing, name_of, quoted
from ...columns import words
from ...columns.names import known
from ...columns.statuses import meaning_of
from ...columns.vocabulary import mentions
from ...settings import column_setting, either
from ..worktable import Worktable

_A_PAYMENT = f"""{words.MONEY} payout payment adjustment resolution refund credit pass-through
    auszahlung anpassung gebühr steuer versement ajustement frais ajuste pago cobro tarifa impuesto
    pagamento recebimento taxa compenso rettifica uitbetaling"""


def pass_over_payments(work: Worktable) -> None:
    """A row of another kind is a payment if it says so, or has the number of a reservation."""
    column = _column_of_kinds(work)
    if column is None:
        return
    rows, name = work.rows, work.finder.name(column)
    kinds = rows.convert(column, name_of)
    others = {kind for kind in set(kinds) if letters(kind) and not _is_stay(kind)}
    ids = rows.convert(work.found["id"], folded) if "id" in work.found else [""] * len(rows)
    reserved = {id for id, kind in zip(ids, kinds, strict=True) if id and kind not in others}
    positions = [position for position, kind in enumerate(kinds) if kind in others]
    for position in positions:
        if ids[position] not in reserved and not mentions(kinds[position], _A_PAYMENT):
            raise work.table.doubt(
                f": rows with {quoted(kinds[position])} in {quoted(name)} may be no bookings. Give "
                + either(column_setting("status", name), column_setting("status", None)),
                column,
            )
    rows.warn(positions, f"no stay, going by {quoted(name)}, so passed over")
    work.live = rows.without(positions).indexes


def _column_of_kinds(work: Worktable) -> int | None:
    if "status" in work.finder.chosen or "status" in work.found:
        return None
    for column in work.finder.unused():
        if any(map(_is_booking_word, work.finder.profile(column).values)):
            cells = work.rows.cells(column)[:1000]
            if 3 * sum(map(_is_booking_word, cells)) > len(cells):
                return column
    return None


def _is_booking_word(cell: Cell) -> bool:
    """But "Booking" is also a channel."""
    return letters(cell) in known(words.RESERVATION) - {"booking"}


def _is_stay(kind: str) -> bool:
    """A cancellation is left for the question about statuses."""
    is_status = meaning_of(kind) is not None and not mentions(kind, _A_PAYMENT)
    return _is_booking_word(kind) or means_nothing(kind) or is_status
