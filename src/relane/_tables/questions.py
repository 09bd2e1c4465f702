"""Questions about selling, which may come as text, in a ledger's own times and spelling."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._base.checks import about
from .._base.messages import setting
from .._base.times import Duration, clock_for
from .._house.selling.boards import in_own_zone
from .._house.selling.scale import Scale, no_step
from ..model import Booking, LaneName
from .features import Vocabulary
from .ledger import Ledger
from .names import Names, names_in


def scale_of(ledger: Ledger, longest: Any, step: Any) -> Scale:
    if step is None and ledger.time_style.clock_times:  # these are seconds, and so whole numbers
        raise no_step("times of day")
    return Scale(length_of(ledger, longest, "longest"), length_of(ledger, step, "step"))


def length_of(ledger: Ledger, given: Any, name: str) -> Duration | None:
    return None if given is None else ledger.time_style.duration(given, setting(name))


def timed_by(ledger: Ledger, start: Any) -> Ledger:
    """Where there is no booking yet, the question settles the kind of time."""
    style = ledger.time_style
    if style.clock is not None:
        return ledger
    with about(setting("start") + ": "):
        clock = clock_for(style.notation.time(start))
    return replace(ledger, time_style=replace(style, clock=clock))


def stay_of(
    ledger: Ledger,
    start: Any,
    end: Any,
    pool: Any = None,
    needs: Any = None,
    prefers: Any = None,
    allowed: Iterable[LaneName] | None = None,
) -> Booking:
    """A booking with no id. Needs, wishes and allowed lanes may be written as in a cell."""
    style, lanes = ledger.time_style, ledger.stock.lanes
    zone = style.zone or getattr(start, "tzinfo", None)  # whole days go by its wall clock
    start = in_own_zone(style.moment(start, setting("start")), zone)
    end = None if end is None else in_own_zone(style.moment(end, setting("end")), zone)
    if pool is not None and pool not in ledger.stock.pools:
        known = Names(name for name in ledger.stock.pools if name is not None).find(pool)
        pool = pool if known is None else known
    with about(setting("needs") + ": "):
        needs = Vocabulary(lanes).needs(needs) if isinstance(needs, str) else needs
    with about(setting("prefers") + ": "):
        prefers = Vocabulary(lanes).prefers(prefers) if isinstance(prefers, str) else prefers
    if allowed is not None:
        names = Names(lane.name for lane in lanes)
        spelt = [(names.find(name), name) for name in names_in(allowed, names)]
        allowed = [name if known is None else known for known, name in spelt] or None
    return Booking(None, start, end, allowed=allowed, pool=pool, needs=needs, prefers=prefers)
