"""The requests and answers, for the OpenAPI description.

Only the options are checked by these models. The document has one reader, in ``_tables.document``.
"""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from .. import limits

Name: TypeAlias = str | int | float
Time: TypeAlias = Annotated[
    str | int | float,
    Field(description="ISO 8601 text or a number.", examples=["2027-07-03", "2027-07-03T14:30"]),
]
Length: TypeAlias = Annotated[
    str | int | float,
    Field(description="Text with a unit. A bare number counts days.", examples=["PT30M", "7d"]),
]
Features: TypeAlias = dict[str, bool | int | float | str]
Seconds: TypeAlias = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Count: TypeAlias = Annotated[int, Field(ge=0)]


def _about(description: str, default: Any = None) -> Any:
    return Field(default, description=description)


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Lane(_Strict):
    name: Name
    pool: Name | None = _about("Its type.")
    features: Features | None = None
    closed: list[tuple[Time, Time | None]] | None = _about("Pairs of start and end.")
    hours: str | None = _about("Opening hours in OpenStreetMap's syntax.")
    priority: int | None = _about("Between equally cheap plans, the higher fills first.")


class Booking(_Strict):
    id: Name
    start: Time
    end: Time | None = Field(description="Not included. Null for a stay with no end yet.")
    lane: Name | None = _about("Where it stands now.")
    pinned: bool | None = _about("It never moves.")
    allowed: list[Name] | None = _about("The only lanes that it may use.")
    cost: Annotated[int, Field(ge=1)] | None = _about("What moving it costs. Without it: 1.")
    pool: Name | None = _about("The type of lane that was booked.")
    needs: Features | None = _about("For each feature: true, a least number or a text.")
    prefers: dict[str, Count] | None = _about("For each feature or lane, the penalty for a miss.")
    buffer: Length | None = _about("The gap after it, in place of the document's.")
    value: int | float | None = _about("What it is worth, for maximize.")


class Document(_Strict):
    version: Literal[1] = 1
    lanes: Annotated[int, Field(ge=1, le=limits.LANES)] | list[Name | Lane] | None = _about(
        "A count for each pool, or the lanes. Without it: those that the bookings name."
    )
    opens_lanes: bool | None = _about("More lanes open where the load forces it.")
    bookings: list[Booking]
    frozen_before: Time | None = _about("Bookings that start before this time never move.")
    buffer: Length | None = _about("The least gap in a lane.")
    timezone: str | None = _about("The zone of times without one, such as Europe/Lisbon.")
    upgrades: dict[str, list[Name]] | None = _about("For each pool, those that may stand in.")
    upgrade_cost: Count | None = _about("The penalty for each step up. Without it: 100.")


class _Now(_Strict):
    now: Time | None = _about("In place of frozen_before.")


class _Period(_Strict):
    period: Length | None = _about("The timetable repeats, as every 24h or 7d.")


class _Hidden(_Strict):
    longest: Length | None = _about("The longest stay that counts. Without it: 14 steps.")
    step: Length | None = _about("Stays start and end at its multiples. Without it: a day, or 1.")


class _Search(_Now):
    time_limit: Seconds | None = _about("Seconds for each question to the solver.")
    deadline: Seconds | None = _about("Seconds in all. The server's own is the most.")


class _Moves(_Search):
    max_moves: Count | None = _about("The most moves in all.")
    maximize: Literal["bookings", "time", "value"] | None = _about(
        "Where not all fit, place the most of this, and not the earlier bookings."
    )
    prove: bool | None = _about("Let the solver prove the moves fewest, if it can.")
    offers: bool | None = _about("Say what each refused booking could be offered.")


class AssignOptions(_Moves, _Period):
    pass


class CheckOptions(_Now, _Period, _Hidden):
    pass


class TidyOptions(_Moves, _Hidden):
    dry_run: bool | None = Field(None, exclude=True, description="Every request is one.")


class _Stay(_Search):
    start: Time
    pool: Name | None = None
    needs: Features | None = None
    allowed: list[Name] | None = _about("The only lanes that the stay may use.")


class AvailabilityOptions(_Stay):
    end: Time = Field(description="The last stay starts before this.")
    length: Length | None = _about("Of each stay. Without it: one step.")
    step: Length | None = _about("Between the starts. Without it: a day, or 1.")


class AlternativesOptions(_Stay):
    end: Time | None
    prefers: dict[str, Count] | None = None
    step: Length | None = _about("Offers shift by whole steps. A day keeps the hours of a stay.")
    max_moves: Count | None = _about("The most moves that an offer may take.")


class _Answer(BaseModel):
    model_config = ConfigDict(extra="allow")


class Problem(_Answer):
    error: str = Field(description="The cause and its place, in words.")
    row: int | None = _about("The booking at fault, counted from 1.")
    key: str | None = _about("The key at fault.")


class Move(_Answer):
    id: Any
    source: Any
    target: Any
    step: int = Field(description="Moves with one step happen together. The order is safe.")


class Unplaced(_Answer):
    id: Any
    message: str
    reason: Literal["full", "restricted", "max_moves"] | None = None
    blockers: list[Any] = []


class Placed(_Answer):
    id: Any
    lane: Any = Field(description="Null where refused or undecided.")


class Assigned(_Answer):
    """What `relane assign --json` prints."""

    placed: int
    moves: list[Move]
    cost: int
    lower_bound: int
    minimal: bool = Field(description="True only when it is proved that no plan costs less.")
    clock_reached: bool = Field(description="A limit on time cut the search short.")
    refused: list[Unplaced]
    undecided: list[Unplaced]
    assignment: list[Placed]


class Checked(_Answer):
    """What `relane check --json` prints."""

    bookings: int
    unplaced: int
    lanes: int
    lanes_needed: int
    peak_load: int
    clash_count: int
    clashes: list[dict[str, Any]]
    not_allowed: list[dict[str, Any]]


class Stay(_Answer):
    start: Time
    end: Time | None


class Tidied(Assigned):
    """What `relane tidy --json` prints."""

    hidden_before: int
    hidden_after: int
    uncovered: int = Field(description="How many more stays have a lane that is free throughout.")
    still_hidden: list[Stay]
    capped: bool = Field(description="More moves would gain more.")


class Vacancy(Stay):
    pool: Any
    available: int
    proved: bool = Field(description="False if more may fit.")


class Available(_Answer):
    """What `relane availability --json` prints."""

    availability: list[Vacancy]
    unplaced: list[Any] = Field(description="The ids of bookings that hold no time.")


class Part(Stay):
    lane: Any


class Offer(_Answer):
    kind: Literal["split", "earlier", "later", "shorter"]
    parts: list[Part]


class Offered(_Answer):
    """The offers are as `relane assign --offers --json` gives them for a refused booking."""

    fits: bool = Field(description="The stay fits as asked, so there is nothing to offer.")
    offers: list[Offer]
    proved: bool = Field(description="False if a limit on time may have hidden an offer.")
