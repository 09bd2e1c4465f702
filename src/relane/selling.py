"""``tidy``, ``availability`` and ``alternatives``: selling more from a list, file or frame.

Each first does what ``assign`` does, and takes all its keywords. So clashes are mended, bookings
without a lane get one, and those that cannot fit are left out and named.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from ._base.messages import Message, setting
from ._base.times import Duration, Time
from ._engine.limits import Limits
from ._house.placing import Placing
from ._house.problem import Problem
from ._house.selling.available import vacancies
from ._house.selling.batch_offers import offers_to_newcomer
from ._house.selling.hidden import Stays, count_of
from ._house.selling.offers import Offers
from ._house.selling.tidying import tidy_placing
from ._reports.assignment import AssignmentReport
from ._reports.availability import (
    basis_json,
    basis_lines,
    grid_lines,
    vacancies_json,
    vacancies_table,
)
from ._reports.offers import offers_json, offers_lines
from ._reports.tidying import TidyingReport
from ._tables.ledger import Ledger
from ._tables.problems import TableVoice
from ._tables.questions import length_of, scale_of, stay_of, timed_by
from .batch import Assignment, assign
from .errors import InputError
from .model import Booking, LaneName, Offer, PoolName, Vacancy
from .reading import PathName, Reading

Given = TypeVar("Given")


class Tidying(Assignment[Given]):
    """What ``tidy`` did. The hidden stays before and after are as ``Schedule.hidden`` has them."""

    def __init__(self, reading: Reading, report: TidyingReport, frame: Any) -> None:
        super().__init__(reading, report, frame)
        self.hidden_before: Stays = report.tidied.before
        self.hidden_after: Stays = report.tidied.after

    @property
    def uncovered(self) -> int:
        """How many more stays have a lane that is free throughout."""
        return count_of(self.hidden_before) - count_of(self.hidden_after)

    def __getstate__(self) -> dict[str, Any]:
        hidden = {"hidden_before": self.hidden_before, "hidden_after": self.hidden_after}
        return super().__getstate__() | hidden

    def __repr__(self) -> str:
        left = count_of(self.hidden_after)
        return f"<Tidying: moves={len(self.moves)}, uncovered={self.uncovered}, {left} hidden>"


class _Answer:
    """``unplaced`` has the ids of the bookings that found no lane, and so hold no time."""

    def __init__(self, assigned: Assignment[Any], ledger: Ledger) -> None:
        self._reading, self._assigned = assigned._source
        self._ledger = ledger
        self.unplaced = (*assigned.refusals, *assigned.undecided)

    def notes(self) -> list[Message]:
        """How the bookings were read and placed."""
        return list(map(Message, basis_lines(self._assigned)))


class Availability(_Answer):
    """``rows`` has ``(start, end, pool, available, proved)`` for each stay and pool."""

    def __init__(self, assigned: Assignment[Any], ledger: Ledger, rows: list[Vacancy]) -> None:
        super().__init__(assigned, ledger)
        self.rows = tuple(rows)

    def report(self) -> list[Message]:
        """The table that ``relane availability`` prints."""
        return list(map(Message, grid_lines(self._ledger, self.rows)))

    def to_dict(self) -> dict[str, Any]:
        """What ``relane availability --json`` prints."""
        rows = vacancies_json(self._ledger, self.rows)
        return basis_json(self._assigned) | {"availability": rows}

    def write(self, output: PathName) -> None:
        """Save the rows as CSV, TSV, xlsx or JSON, whole or not at all. ``-`` prints CSV."""
        from ._reports.outputs import write_table

        table = vacancies_table(self._ledger, self.rows)
        as_json = json.dumps(self.to_dict(), indent=2, default=str) + "\n"
        write_table(table, as_json, Path(output), self._reading._inputs)

    def __repr__(self) -> str:
        return f"<Availability: {len(self.rows)} rows>"


class Alternatives(_Answer):
    """``offers`` is empty if the stay ``fits``. Unless ``proved``, an offer may be missing."""

    def __init__(
        self, assigned: Assignment[Any], ledger: Ledger, wanted: Booking, found: Offers
    ) -> None:
        super().__init__(assigned, ledger)
        self._wanted, self._found = wanted, found
        self.fits: bool = found.fits
        self.offers: tuple[Offer, ...] = found.offers
        self.proved: bool = found.proved

    def report(self) -> list[Message]:
        stay = TableVoice(self._ledger).stay(self._wanted.start, self._wanted.end)
        return list(map(Message, offers_lines(self._ledger, stay, self._found)))

    def to_dict(self) -> dict[str, Any]:
        offers = offers_json(self._ledger, self._found)
        found = {"fits": self.fits, "offers": offers, "proved": self.proved}
        return basis_json(self._assigned) | found

    def __repr__(self) -> str:
        return f"<Alternatives: fits={self.fits}, {len(self.offers)} offers>"


def tidy(
    bookings: Given,
    lanes: Any = None,
    *,
    longest: Duration | None = None,
    step: Duration | None = None,
    offers: bool = False,
    **options: Any,
) -> Tidying[Given]:
    """Assign, and then do as ``Schedule.tidy`` does. ``max_moves`` and ``deadline`` cover both.

    >>> stays = [("ada", 1, 4, 1), ("bo", 5, 8, 1), ("cy", 2, 5, 2), ("di", 6, 9, 2)]
    >>> tidy([Booking(*stay) for stay in stays])
    <Tidying: moves=2, uncovered=1, 0 hidden>
    """
    reading, assigned = _assigned(bookings, lanes, options)._source
    ledger, problem, placing, limits = _parts(assigned)
    scale = scale_of(ledger, longest, step)
    tidied = tidy_placing(problem, placing, scale, limits, ledger.time_style.zone)
    report = TidyingReport(assigned, tidied)
    if offers:
        report.find_offers(scale.step)
    return Tidying(reading, report, report.filled(bookings))


def availability(
    bookings: Any,
    lanes: Any = None,
    *,
    start: Time,
    end: Time,
    length: Duration | None = None,
    step: Duration | None = None,
    allowed: Iterable[LaneName] | None = None,
    pool: PoolName = None,
    needs: Any = None,
    **options: Any,
) -> Availability:
    """``Schedule.available`` for each pool, and each step from ``start`` up to ``end``.

    The stays last for ``length``, or else for one step.

    >>> found = availability([Booking("ada", 1, 3), Booking("bo", 2, 5)], 2, start=0, end=4)
    >>> [row.available for row in found.rows]
    [2, 1, 0, 1]
    """
    if start is None or end is None:
        raise InputError("give both " + setting("start") + " and " + setting("end"))
    assigned = _assigned(bookings, lanes, options)
    ledger, problem, placing, limits = _parts(assigned._report)
    ledger = timed_by(ledger, start)
    wanted = stay_of(ledger, start, end, pool, needs, allowed=allowed)
    step = scale_of(ledger, None, step).step
    rows = vacancies(problem, placing, wanted, length_of(ledger, length, "length"), step, limits)
    return Availability(assigned, ledger, rows)


def alternatives(
    bookings: Any,
    lanes: Any = None,
    *,
    start: Time,
    end: Time,
    allowed: Iterable[LaneName] | None = None,
    pool: PoolName = None,
    needs: Any = None,
    prefers: Any = None,
    step: Duration | None = None,
    **options: Any,
) -> Alternatives:
    """``Schedule.alternatives`` for one more stay. ``max_moves`` covers the placing and the offer.

    >>> alternatives([Booking("ada", 3, 10)], 1, start=8, end=12).offers[0]
    Offer(kind='later', parts=((10, 14, 1),))
    """
    assigned = _assigned(bookings, lanes, options)
    ledger, problem, placing, limits = _parts(assigned._report)
    ledger = timed_by(ledger, start)
    wanted = stay_of(ledger, start, end, pool, needs, prefers, allowed)
    found = offers_to_newcomer(problem, placing, wanted, limits, length_of(ledger, step, "step"))
    return Alternatives(assigned, ledger, wanted, found)


def _assigned(bookings: Any, lanes: Any, options: dict[str, Any]) -> Assignment[Any]:
    if options.get("period") is not None:
        raise InputError("a timetable that repeats has no stays to sell: drop " + setting("period"))
    return assign(bookings, lanes, **options)


def _parts(report: AssignmentReport) -> tuple[Ledger, Problem, Placing, Limits]:
    return report.ledger, report.problem, report.placing, report.limits
