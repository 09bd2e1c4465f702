"""How many more bookings fit: for one stay, or for each day and pool."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Any

from ..._base.messages import setting
from ..._base.times import Duration, Time, exact
from ..._engine.entry import ANY_LANE
from ..._engine.limits import Limits
from ..._engine.selling.room import Capacity
from ...errors import InputError
from ...model import Booking, PoolName, Vacancy
from ..house import House
from ..lanes import unknown_pool
from ..placing import Placing
from ..problem import Problem, Wing
from .boards import board_of
from .scale import checked_step, positive_length, refuse_too_fine, shifted, size_of


def refuse_endless(house: House, allowed: int = ANY_LANE) -> None:
    if house.lanes.opens and allowed == ANY_LANE:
        raise InputError("lanes open on demand, so any number would fit. Give " + setting("lanes"))


def vacancies(
    problem: Problem,
    placing: Placing,
    wanted: Booking,
    length: Duration | None,
    step: Duration | None,
    limits: Limits,
) -> list[Vacancy]:
    """For stays like ``wanted`` that start at each step of its times, by start and then by pool."""
    columns = []
    for wing in wings_of_pool(problem, placing.wings, wanted.pool):
        house = wing.house.timed(wanted.start)
        refuse_endless(house)
        stays = _stays(house, wanted, length, step, len(problem.stock.pools))
        board = board_of(problem, wing._replace(house=house), placing.assigned, penalties=False)
        capacity = Capacity(board, limits)
        for pool in house.lanes.pools if wanted.pool is None else [wanted.pool]:
            columns.append(list(_column(house, capacity, wanted._replace(pool=pool), stays)))
    order = {pool: rank for rank, pool in enumerate(problem.stock.pools)}
    columns.sort(key=lambda column: order.get(column[0].pool, 0))
    return [vacancy for row in zip(*columns, strict=True) for vacancy in row]


def wings_of_pool(problem: Problem, wings: Sequence[Wing], pool: PoolName) -> Sequence[Wing]:
    """All of them if ``pool`` is None."""
    found = [wing for wing in wings if pool is None or pool in wing.house.lanes.pools]
    if not found:
        raise InputError(unknown_pool(pool, problem.stock.pools))
    return found


def _stays(
    house: House, wanted: Booking, length: Duration | None, step: Duration | None, pools: int
) -> list[tuple[Time, Time]]:
    first, last = house.key(wanted.start), house.key(wanted.end)
    if first >= last:
        fault = f"the range is {'empty' if first == last else 'reversed'}: "
        ends = setting("end") + f" {wanted.end} must come after " + setting("start")
        raise InputError(fault + ends + f" {wanted.start}")
    step = checked_step(house, step, [first, last])
    length = step if length is None else positive_length(house, setting("length"), length)
    count = ceil((exact(last) - exact(first)) / size_of(house, step))
    refuse_too_fine(count, count * pools)
    try:
        starts = (shifted(house, wanted.start, step, number) for number in range(count + 1))
        return [(s, shifted(house, s, length, 1)) for s in starts if house.key(s) < last]
    except OverflowError:
        raise InputError(f"the stays up to {wanted.end} run past the end of the calendar") from None


def _column(
    house: House, capacity: Capacity, wanted: Booking, stays: Sequence[tuple[Any, Any]]
) -> Iterator[Vacancy]:
    own = house.lanes.pools[wanted.pool] if wanted.pool is None else ANY_LANE
    for start, end in stays:
        request = house.entry(wanted._replace(start=start, end=end))
        request.allowed &= own  # lanes with no pool are a column too
        yield Vacancy(start, end, wanted.pool, *capacity.room(request))
