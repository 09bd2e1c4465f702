"""What ``tidy`` did: all that ``assign`` reports, and what the moves have bought."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._base.messages import counted, listed, setting
from .._house.selling.hidden import Stays, count_of
from .._house.selling.tidying import Tidied
from .._tables.cells import text_of
from .assignment import AssignmentReport
from .common import describe, identify, label
from .hidden import among_them


class TidyingReport(AssignmentReport):
    def __init__(self, assigned: AssignmentReport, tidied: Tidied) -> None:
        ledger, problem, limits = assigned.ledger, assigned.problem, assigned.limits
        super().__init__(ledger, problem, tidied.placing, limits, assigned._goal, assigned._values)
        self.tidied = tidied
        self.hidden = tidied.before, tidied.after
        self._had_to_move = assigned.placing.move_count

    def lines(self) -> list[str]:
        return [*super().lines(), self._bought(), *self._left()]

    def json(self) -> dict[str, Any]:
        ledger, tidied, iso = self.ledger, self.tidied, self.ledger.time_style.iso
        before, after = count_of(tidied.before), count_of(tidied.after)
        found = {
            "hidden_before": before,
            "hidden_after": after,
            "hidden_proved": tidied.proved,
            "uncovered": before - after,
            "still_hidden": [
                {"pool": label(ledger, pool), "start": iso(start), "end": iso(end)}
                for pool, stays in tidied.after.items()
                for start, end in stays
            ],
            "taken_back": [identify(ledger, position) for position in tidied.bettered],
            "capped": tidied.capped,
            "pins_in_the_way": [identify(ledger, position) for position in tidied.pins],
            "behind_pins": tidied.behind_pins,
        }
        data = super().json()
        return data | found | {"assignment": data.pop("assignment")}

    def _changes(self) -> Iterator[str]:
        yield from super()._changes()
        for position in self.tidied.bettered:
            lane = text_of(self.placing.assigned[position])
            details = describe(self.ledger, position)
            yield f"{self.ledger.bookings[position].id} is better suited by {lane} ({details})"

    def _about_moves(self) -> str:
        """Tidying has no fewest moves to prove."""
        count = self.placing.move_count
        return counted(count, "move") if count else "no moves"

    def _bought(self) -> str:
        """Moves that the file needed anyway are not counted."""
        tidied, moves = self.tidied, self.placing.move_count - self._had_to_move
        gains = " and ".join(self._gains(ending="s" if moves <= 1 else ""))
        if moves > 0:
            subject = counted(moves, "further move" if self._had_to_move else "move")
            spare = f"leave{'s' * (moves == 1)} more {self.ledger.noun}s free for stays with few"
            return f"{subject} {gains or spare}."
        if gains:
            return f"With no further move, tidying {gains}."
        is_done = not (tidied.capped or tidied.after or self.limits.clock_reached)
        return "There is nothing to gain by tidying." if is_done else "Tidying makes no move."

    def _gains(self, ending: str) -> Iterator[str]:
        """What the moves do, each verb with this ending."""
        tidied = self.tidied
        if more := count_of(tidied.before) - count_of(tidied.after):
            example = among_them(self.ledger, _without(tidied.before, tidied.after))
            pause = "," if tidied.bettered else ""
            yield f"make{ending} {counted(more, 'more stay')} sellable{example}{pause}"
        if count := len(tidied.bettered):
            yield f"take{ending} back the upgrade or missed wish of {counted(count, 'booking')}"

    def _left(self) -> Iterator[str]:
        ledger, tidied = self.ledger, self.tidied
        if count := count_of(tidied.after):
            at_least = "" if tidied.proved else "At least "
            verb, example = "remains" if count == 1 else "remain", among_them(ledger, tidied.after)
            yield f"{at_least}{counted(count, 'stay')} {verb} hidden{example}." + self._why()
        else:
            yield "No stay is hidden." if tidied.proved else "No stay is known to be hidden."
        if tidied.pins:
            names = listed(text_of(ledger.bookings[position].id) for position in tidied.pins)
            verb = "is" if len(tidied.pins) == 1 else "are"
            yield (
                f"{names} {verb} in the way: if free to move, "
                f"{counted(tidied.behind_pins, 'more stay')} could be sold."
            )

    def _why(self) -> str:
        if self.tidied.capped:
            return " More moves than " + setting("max_moves") + " allows would gain more."
        if self.tidied.pins or self.limits.clock_reached:
            return ""
        return " No way was found that hides no other stay, and leaves nobody worse off."


def _without(stays: Stays, others: Stays) -> Stays:
    return {pool: tuple({*some} - {*others.get(pool, ())}) for pool, some in stays.items()}
