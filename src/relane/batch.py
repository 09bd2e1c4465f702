"""``assign``: lanes for a whole list, file or frame at once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from datetime import tzinfo
from functools import cached_property
from typing import Any, Generic, TypeVar

from ._base.checks import seconds, whole_number
from ._base.messages import Message, setting
from ._base.times import Duration, Time
from ._engine.limits import Limits, Progress
from ._house.lanes import Upgrades
from ._house.placing import place_problem
from ._reports.assignment import AssignmentReport
from ._tables.problems import values_to_maximize
from .errors import InputError, NoRoomError, UndecidedError
from .model import Booking, LaneName, Move, Offer, in_lane
from .reading import PathName, Reading, paths, prepared

Given = TypeVar("Given")

# What an Assignment is once the input is out of reach, as after pickling.
_FACTS = (
    "bookings",
    "lanes",
    "moves",
    "_steps",
    "cost",
    "lower_bound",
    "clock_reached",
    "value",
    "value_bound",
    "columns",
)


class Assignment(Generic[Given]):
    """What ``assign`` did. A pickled one keeps its attributes, but cannot report or write."""

    def __init__(self, reading: Reading, report: AssignmentReport, frame: Any) -> None:
        placing = report.placing
        self._source = reading, report
        self._steps = tuple(tuple(moved.move for moved in step) for step in placing.steps)
        self.frame: Given = frame
        self.lanes: tuple[LaneName, ...] = tuple(lane.name for lane in placing.lanes)
        self.moves: tuple[Move, ...] = tuple(move for step in self._steps for move in step)
        self.cost: int = placing.cost
        self.lower_bound: int = placing.lower_bound
        self.clock_reached: bool = report.limits.clock_reached
        self.value, self.value_bound = report.value
        self.columns: dict[str, str] = reading.columns

    @cached_property
    def bookings(self) -> tuple[Booking, ...]:
        """In the order given, each in its lane. The lane is None where refused or undecided."""
        report = self._report
        return tuple(map(in_lane, report.ledger.bookings, report.placing.assigned))

    @cached_property
    def refusals(self) -> dict[Hashable, NoRoomError]:
        """By id. Each is proved."""
        return self._errors(NoRoomError)

    @cached_property
    def undecided(self) -> dict[Hashable, UndecidedError]:
        """By id, the bookings that have no lane but may yet fit."""
        return self._errors(UndecidedError)

    @cached_property
    def offers(self) -> dict[Hashable, tuple[Offer, ...]]:
        """By id, for each booking without a lane, if ``offers`` were asked for."""
        report = self._report
        return {report.ledger.bookings[at].id: each.offers for at, each in report.offers.items()}

    @property
    def minimal(self) -> bool:
        """True only when it is proved that no plan costs less."""
        return self.cost == self.lower_bound

    def steps(self) -> tuple[tuple[Move, ...], ...]:
        """The moves in a safe order, with those that must happen together as one step."""
        return self._steps

    def report(self) -> list[Message]:
        """The lines that ``relane assign`` prints."""
        return list(map(Message, self._report.lines()))

    def to_dict(self) -> dict[str, Any]:
        """What ``relane assign --json`` prints."""
        return self._report.json()

    def write(
        self,
        output: PathName | None = None,
        *,
        moves: PathName | None = None,
        chart: PathName | None = None,
        refused: PathName | None = None,
    ) -> None:
        """Write the table with its lanes (``-`` for standard output), the moves, and the chart.

        ``refused`` lists the bookings that got no lane. Each file is replaced whole or not at all.
        """
        from ._reports.outputs import write_outputs

        report = self._report
        self._source[0].check_outputs(output, moves=moves, chart=chart, refused=refused)
        write_outputs(report, *paths(output, moves, chart, refused))

    @property
    def _report(self) -> AssignmentReport:
        if not hasattr(self, "_source"):
            raise ValueError("this Assignment was pickled, and has left its input behind")
        return self._source[1]

    def _errors(self, kind: type[Exception]) -> dict[Hashable, Any]:
        bookings, causes = self._report.ledger.bookings, self._report.placing.causes
        errors = ((bookings[at].id, causes[at]) for at in sorted(causes))
        undecided = kind is UndecidedError
        return {id: c.error(repr(id)) for id, c in errors if (c.reason is None) == undecided}

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: getattr(self, name)
            for name in (*_FACTS, "frame", "refusals", "undecided", "offers")
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Assignment):
            return NotImplemented
        same = all(getattr(self, name) == getattr(other, name) for name in _FACTS)
        return same and self.refusals.keys() == other.refusals.keys()

    def __repr__(self) -> str:
        placed = sum(booking.lane is not None for booking in self.bookings)
        counts = f"{placed} of {len(self.bookings)} bookings placed, moves={len(self.moves)}"
        return f"<Assignment: {counts}, cost={self.cost}, minimal={self.minimal}>"


def assign(
    bookings: Given = None,  # type: ignore[assignment]
    lanes: Any = None,
    *,
    now: Time | None = None,
    buffer: Duration | None = None,
    upgrades: Upgrades | None = None,
    upgrade_cost: int | None = None,
    max_moves: int | None = None,
    maximize: str | Mapping[Hashable, Any] | None = None,
    offers: bool = False,
    period: Duration | None = None,
    prove: bool = False,
    time_limit: float = 10.0,
    deadline: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    columns: Mapping[str, str | None] | None = None,
    day_first: bool | None = None,
    timezone: str | tzinfo | None = None,
    end_inclusive: bool = False,
    frame: Given | None = None,
    **settings: Any,
) -> Assignment[Given]:
    """Give every booking a lane at the least cost. What was given is left unchanged.

    ``bookings`` are ``Booking``s, a ``Schedule``, what ``read`` returns, or a pandas or Polars
    frame, which may also be given as ``frame``. ``lanes`` is a count, names or ``Lane``s, either of
    those by pool, or a frame of lanes. None takes those that the bookings name or, if they name
    none, as few as will do. Where not all fit, frozen bookings win, then pinned ones, then those
    with a lane, and then earlier ones or those that ``maximize`` favours. A frame takes the
    settings of ``read``. With ``offers``, each booking that gets no lane has its alternatives.

    >>> from relane import Booking
    >>> result = assign([Booking("ada", 1, 5), Booking("bo", 2, 6), Booking("cy", 3, 4)], 2)
    >>> [booking.lane for booking in result.bookings], result.refusals["cy"].reason
    ([1, 2, None], 'full')
    """
    if (bookings is None) == (frame is None):
        raise TypeError("assign takes the bookings once: as its first argument")
    given = frame if bookings is None else bookings
    limits = Limits.for_call(
        seconds(setting("time_limit"), time_limit),
        None if max_moves is None else whole_number(setting("max_moves"), max_moves, least=0),
        bool(prove),
        None if deadline is None else seconds(setting("deadline"), deadline),
    )
    if period is not None and (offers or max_moves is not None):
        other = setting("offers" if offers else "max_moves")
        raise InputError(setting("period") + " cannot be combined with " + other)
    settings |= {"columns": columns, "day_first": day_first, "timezone": timezone}
    rules = {"now": now, "buffer": buffer, "upgrades": upgrades, "upgrade_cost": upgrade_cost}
    reading, problem = prepared(
        given, lanes, settings | {"end_inclusive": end_inclusive}, period=period, **rules
    )
    ledger = reading._ledger
    values = None if maximize is None else values_to_maximize(ledger, maximize)
    placing = place_problem(problem, limits, values, progress)
    goal = maximize if isinstance(maximize, str) else None
    report = AssignmentReport(ledger, problem, placing, limits, goal, values)
    if offers:
        report.find_offers()
    return Assignment(reading, report, report.filled(given))
