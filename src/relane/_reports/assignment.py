"""What ``assign`` did: for the front desk, for programs, and as a table of moves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from .._base.messages import counted, listed, setting
from .._base.times import DATES, NUMBERS, Duration, Key
from .._engine.limits import Limits
from .._house.placing import Moved, Placing
from .._house.problem import Problem
from .._house.standing import Standing, standings
from .._tables.cells import Cell, text_of
from .._tables.edits import lane_edits
from .._tables.ledger import Ledger
from .common import (
    describe,
    identify,
    label,
    lanes_in_pools,
    plain_number,
    preamble,
    preamble_json,
    standings_json,
    standings_tally,
    time_amount,
)
from .offers import offers_by_booking, offers_json
from .unplaced import MOST_LISTED, lines_by_cause, unplaced_lines

if TYPE_CHECKING:
    from .._house.selling.hidden import Stays
    from .._house.selling.offers import Offers


class AssignmentReport:
    """``goal`` is what was maximized, and ``values`` what each booking is worth towards it."""

    def __init__(
        self,
        ledger: Ledger,
        problem: Problem,
        placing: Placing,
        limits: Limits,
        goal: str | None = None,
        values: Sequence[Key] | None = None,
    ) -> None:
        self.ledger = ledger
        self.problem = problem
        self.placing = placing
        self.limits = limits
        self.offers: Mapping[int, Offers] = {}  # by position, if they were asked for
        self.hidden: tuple[Stays, Stays] | None = None  # before and after a tidying
        self._goal = goal
        self._values = values
        causes = sorted(placing.causes.items())
        self._refused = {position: cause for position, cause in causes if cause.reason}
        self._undecided = {position: cause for position, cause in causes if not cause.reason}

    @cached_property
    def standings(self) -> list[Standing]:
        return standings(self.placing.wings, self.placing.assigned)

    @cached_property
    def value(self) -> tuple[Any, Any]:
        """What the placed bookings are worth, and what no choice of bookings can beat."""
        if self._values is None:
            return None, None
        pairs = zip(self._values, self.placing.assigned, strict=True)
        value = sum(value for value, lane in pairs if lane is not None)
        shown = partial(time_amount, self.ledger) if self._goal == "time" else plain_number
        return shown(value), shown(self.placing.value_bound)

    def find_offers(self, step: Duration | None = None) -> None:
        from .._house.selling.batch_offers import offers_to_unplaced

        self.offers = offers_to_unplaced(self.problem, self.placing, self.limits, step)

    def filled(self, given: Any) -> Any:
        """The frame that was given, with its lanes. None for other input."""
        ledger = self.ledger
        if not ledger.table.is_frame:
            return None
        from .._tables.frames import filled_frame

        edits = lane_edits(ledger, self.placing.assigned)
        return filled_frame(given, ledger.source, ledger.lane_column, edits)

    def lines(self) -> list[str]:
        """The summary comes last, where it stays in sight after a long list."""
        ledger, causes = self.ledger, self.placing.causes
        are_many = len(causes) > MOST_LISTED
        return [
            *preamble(ledger),
            *([] if are_many else unplaced_lines(ledger, causes)),
            *self._changes(),
            *self._moves(),
            *(lines_by_cause(ledger, causes) if are_many else []),
            *offers_by_booking(ledger, self.offers),
            self._summary(),
        ]

    def json(self) -> dict[str, Any]:
        ledger, placing = self.ledger, self.placing
        names = {lane: label(ledger, lane) for lane in set(placing.assigned)}
        lanes = map(names.__getitem__, placing.assigned)
        value, value_bound = self.value
        return {
            **preamble_json(ledger),
            "placed": len(ledger.bookings) - len(placing.causes),
            "lanes": len(placing.lanes),
            "moves": [
                {
                    **identify(ledger, position),
                    "source": label(ledger, move.source),
                    "target": label(ledger, move.target),
                    "step": step,
                }
                for step, (position, move) in self._numbered_moves()
            ],
            "cost": placing.cost,
            "lower_bound": placing.lower_bound,
            "minimal": placing.cost == placing.lower_bound,
            "clock_reached": self.limits.clock_reached,
            **({} if value is None else {"value": value, "value_bound": value_bound}),
            "refused": list(map(self._unplaced_json, self._refused)),
            "undecided": list(map(self._unplaced_json, self._undecided)),
            **standings_json(ledger, self.standings),
            "assignment": [
                {"id": booking.id, "lane": lane}
                for booking, lane in zip(ledger.bookings, lanes, strict=True)
            ],
        }

    def moves_table(self) -> list[list[Cell]]:
        ledger, iso = self.ledger, self.ledger.time_style.iso
        rows: list[list[Cell]] = [["id", "source", "target", "step", "start", "end", "pool", "row"]]
        for step, (position, move) in self._numbered_moves():
            booking = ledger.bookings[position]
            times = iso(booking.start), "" if booking.end is None else iso(booking.end)
            pool = "" if booking.pool is None else booking.pool
            rows.append([*move, step, *times, pool, ledger.number(position)])
        return rows

    def _numbered_moves(self) -> Iterator[tuple[int, Moved]]:
        return ((n, moved) for n, step in enumerate(self.placing.steps, 1) for moved in step)

    def _changes(self) -> Iterator[str]:
        """The upgrades and missed wishes that are new."""
        for position, lane, upgraded, missed in self.standings:
            booking, name = self.ledger.bookings[position], text_of(lane.name)
            if booking.lane != lane.name:
                details = describe(self.ledger, position)
                if upgraded:
                    yield f"{booking.id} upgraded to {text_of(lane.pool)}: {name} ({details})"
                if missed:
                    wishes = listed(map(text_of, missed))
                    yield f"{booking.id} misses {wishes} in {name} ({details})"

    def _moves(self) -> Iterator[str]:
        if self.placing.steps[1:]:
            yield "Make the moves in this order:"
        for step in self.placing.steps:
            if step[1:]:
                yield "together:"
            for position, move in step:
                id, source, target = map(text_of, move)
                details = describe(self.ledger, position)
                yield f"{'  ' if step[1:] else ''}move {id} from {source} to {target} ({details})"

    def _summary(self) -> str:
        ledger, placing, total = self.ledger, self.placing, len(self.ledger.bookings)
        placed = f"{total - len(placing.causes):,} of {counted(total, 'booking')}"
        lanes = lanes_in_pools(ledger, len(placing.lanes)) + self._about_lanes()
        summary = f"Placed {placed} in {lanes} with " + self._about_moves() + "."
        others = {
            "refused": self._refused,
            "undecided": self._undecided,
            "cancelled": ledger.cancelled,
        }
        counts = [f"{len(some):,} {word}" for word, some in others.items() if some]
        if counts := standings_tally(self.standings) + counts:
            summary += f" {', '.join(counts)}."
        if self._values is not None:
            summary += f" {self._about_value()}."
        if self.limits.clock_reached:
            summary += " A limit on time was reached, so another run may give another result."
        return summary

    def _about_lanes(self) -> str:
        if self.problem.period is None or self.ledger.stock.lanes or not self.ledger.bookings:
            return ""
        fewest = self.placing.least_lanes
        proved = fewest == len(self.placing.lanes)
        return " (proved fewest)" if proved else f" (at least {fewest:,} are needed)"

    def _about_moves(self) -> str:
        cost, bound = self.placing.cost, self.placing.lower_bound
        count = self.placing.move_count
        moves, best = counted(count, "move") if count else "no moves", "fewest"
        if not cost:
            return moves
        if cost != count:
            moves, best = f"{moves} at a cost of {cost:,}", "cheapest"
        if cost == bound:
            return f"{moves}, proved {best}"
        hopeless = self.limits.prove or self.problem.period
        advice = "" if hopeless else "; " + setting("prove", True) + " searches further"
        return f"{moves}, not proved {best} (the lower bound is {bound:,}" + advice + ")"

    def _about_value(self) -> str:
        value, bound = self.value
        what = {"bookings": "Bookings", "time": "Time"}.get(self._goal or "", "Value")
        verdict = "proved most" if value == bound else f"and {self._amount(bound)} at the most"
        return f"{what} placed: {self._amount(value)}, {verdict}"

    def _amount(self, value: Any) -> str:
        style = self.ledger.time_style
        if self._goal != "time" or (style.clock is NUMBERS and not style.clock_times):
            return f"{value:,}"
        return counted(value, "day") if style.clock is DATES else text_of(timedelta(seconds=value))

    def _unplaced_json(self, position: int) -> dict[str, Any]:
        cause, iso = self.placing.causes[position], self.ledger.time_style.iso
        entry = identify(self.ledger, position) | {"message": cause.text}
        if cause.reason:
            entry["reason"] = cause.reason
            entry["at"] = None if cause.at is None else iso(cause.at)
            entry["blockers"] = [blocker.id for blocker in cause.blockers]
        if position in self.offers:
            entry["offers"] = offers_json(self.ledger, self.offers[position])
        return entry
