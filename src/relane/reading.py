"""``read``, and the one way by which every input reaches the batch calls."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import fields
from datetime import date, tzinfo
from pathlib import Path
from typing import Any, TypeAlias

from ._base.messages import Message, setting
from ._base.order import in_order
from ._house.house import checked_bookings
from ._house.problem import Problem
from ._tables.columns.finder import judge_bookings
from ._tables.document import Document, document_of
from ._tables.formats import read_table
from ._tables.formats.records import Records
from ._tables.joining import joined_ledger
from ._tables.lanes import GivenLanes, lanes_from_text, lanes_from_value
from ._tables.ledger import Ledger, ledger_of, ledger_of_document
from ._tables.packed import pack
from ._tables.problems import problem_of
from ._tables.settings import Settings, zone_named
from ._tables.table import Table
from .errors import InputError
from .model import Booking, Lane
from .schedule import Schedule

PathName: TypeAlias = str | os.PathLike[str]


class Reading:
    """A file's bookings, and how they were read. Every batch call takes one."""

    def __init__(self, ledger: Ledger, inputs: Mapping[str, str]) -> None:
        self._ledger = ledger
        self._inputs = inputs  # the files that were read, which no output may replace by mistake

    @property
    def bookings(self) -> tuple[Booking, ...]:
        """In the order of the file, without the cancelled."""
        return tuple(self._ledger.bookings)

    @property
    def lanes(self) -> Any:
        """Those that were given or that the file names, as ``assign`` takes them.

        That is None if there are none, and a mapping by pool if only some pools have any.
        """
        lanes, pools, opening = self._ledger.stock
        if opening and lanes and pools[1:]:
            by_pool = {pool: tuple(lane for lane in lanes if lane.pool == pool) for pool in pools}
            return by_pool | dict.fromkeys(opening)
        return tuple(lane.name if lane == Lane(lane.name) else lane for lane in lanes) or None

    @property
    def rows(self) -> dict[Hashable, int]:
        """The row of each id, counted as a spreadsheet does."""
        return {booking.id: self._ledger.number(at) for at, booking in enumerate(self.bookings)}

    @property
    def columns(self) -> dict[str, str]:
        """The header that was taken for each role."""
        return self._ledger.headers()

    @property
    def notes(self) -> tuple[Message, ...]:
        return tuple(map(Message, self._ledger.table.notes))

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(map(Message, self._ledger.warnings))

    @property
    def cancelled(self) -> int:
        """How many rows were left out as cancelled."""
        return len(self._ledger.cancelled)

    @property
    def skipped(self) -> tuple[InputError, ...]:
        """What is wrong with each row that ``skip_bad_rows`` passed over."""
        return tuple(self._ledger.skipped)

    def check_outputs(
        self,
        output: PathName | None = None,
        *,
        moves: PathName | None = None,
        chart: PathName | None = None,
        refused: PathName | None = None,
    ) -> None:
        """Raise now what ``Assignment.write`` would raise about these names after all the work."""
        from ._reports.outputs import check_outputs

        check_outputs(self._inputs, *paths(output, moves, chart, refused))

    def __repr__(self) -> str:
        return f"<Reading of {len(self._ledger.bookings)} bookings from {self._ledger.table.name}>"


def read(
    path: PathName | Sequence[PathName],
    lanes: Any = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
    timezone: str | tzinfo | None = None,
    end_inclusive: bool = False,
    open_ends: bool | None = None,
    duration: Any = None,
    year: int | None = None,
    statuses: Mapping[str, str] | None = None,
    skip_bad_rows: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    until: date | None = None,
    repeating: bool = False,
    log: bool = False,
    exact: bool = True,
) -> Reading:
    """The bookings of a file, or of a list of files. Bad input raises ``InputError``.

    ``-`` is standard input. Where several calendars name no places, each is a lane.

    ``lanes`` is as for ``assign``, or the path of a table of lanes. In a ``repeating`` timetable,
    an end before its start is on the next day. A ``log`` keeps its cancelled rows, for ``replay``.
    Without ``exact``, decimal times may be floats, which are faster but do not add exactly. The
    other keywords settle what a file leaves in doubt.
    """
    settings = _settings(
        columns,
        timezone,
        day_first=day_first,
        decimal_comma=decimal_comma,
        end_inclusive=end_inclusive,
        open_ends=open_ends,
        duration=duration,
        year=year,
        statuses=statuses,
        skip_bad_rows=skip_bad_rows,
        encoding=encoding,
        sheet=sheet,
        until=until,
    )
    offered = _given_lanes(lanes, settings, text_allowed=True)
    names = _distinct([path] if isinstance(path, str | bytes | os.PathLike) else path)
    tables = [read_table(name, settings, judge_bookings(settings.columns)) for name in names]

    def ledger_from(table: Table, settings: Settings) -> Ledger:
        return ledger_of(table, settings, offered, log=log, exact=exact, repeating=repeating)

    if tables[1:]:
        for table in filter(_is_document, tables):
            raise table.doubt(" is a whole document, and cannot be joined with other files")
        ledger = joined_ledger(tables, settings, ledger_from)
    elif _is_document(tables[0]):
        ledger = _document_ledger(tables[0], offered, settings)
    else:
        ledger = ledger_from(tables[0], settings)
        for role in ledger.columns.keys() & {"start", "end"}:
            pack(ledger.table, ledger.source, ledger.columns[role])
    # The table may replace its one input, but none of several.
    inputs = {f"input {at}" if names[1:] else "the input": n for at, n in enumerate(names, 1)}
    if isinstance(offered, Table):
        inputs[setting("lanes")] = offered.name
    return Reading(ledger, inputs)


def prepared(
    given: Any, lanes: Any, frame_settings: Mapping[str, Any], **rules: Any
) -> tuple[Reading, Problem]:
    """A ``Reading``, a ``Schedule``, ``Booking``s or a frame, with the rules of one call."""
    offered, inputs = None, dict[str, str]()
    for name in frame_settings.keys() - {field.name for field in fields(Settings)}:
        raise TypeError(f"unexpected keyword argument {name!r}")
    if not isinstance(given, Reading) and _is_frame(given):
        from ._tables.frames import eager, table_of

        settings, frame = _settings(**frame_settings), eager(given)
        if frame is None:
            raise _wrong_type(given)
        table, repeating = table_of(frame, "the frame"), rules.get("period") is not None
        ledger = ledger_of(table, settings, _given_lanes(lanes, settings), repeating=repeating)
    else:
        for name in (name for name, value in frame_settings.items() if _is_set(name, value)):
            raise TypeError(f"{name} is for frames; for a file, give it to read")
        if isinstance(given, Reading):
            ledger, inputs = given._ledger, dict(given._inputs)
        else:
            ledger = ledger_of_document(_document(given))
        offered = _given_lanes(lanes, ledger.settings, text_allowed=isinstance(given, Reading))
    ledger, problem = problem_of(ledger, offered, **rules)
    for warning in ledger.warnings if ledger.table.is_frame else ():
        warnings.warn(warning, stacklevel=3)
    return Reading(ledger, inputs), problem


def paths(*names: PathName | None) -> list[Path | None]:
    return [None if name is None else Path(name) for name in names]


def _distinct(files: Iterable[PathName]) -> list[str]:
    names = [os.fspath(file) for file in files]
    if not names:
        raise InputError("there is no file to read")
    real = [os.path.realpath(name) for name in names]
    for name in (name for at, name in enumerate(names) if real[at] in real[:at]):
        raise InputError(f"{name} is given twice", name)
    return names


def _is_document(table: Table) -> bool:
    return isinstance(table.origin, Records) and table.origin.form == "document"


def _document_ledger(table: Table, offered: GivenLanes, settings: Settings) -> Ledger:
    from ._tables.document.reading import read_document

    for name in ("columns", "end_inclusive", "duration"):
        if getattr(settings, name):
            raise table.doubt(" is a document, to which " + setting(name) + " does not apply")
    document = read_document(table.origin.whole, table.name, settings.timezone)
    ledger = ledger_of_document(document, table)
    return ledger if offered is None else ledger.with_lanes(offered, document.upgrades or {})


def _document(given: Any) -> Document:
    if isinstance(given, Schedule):
        return document_of(given._house, list(given.values()), given._frozen)
    if isinstance(given, str | bytes | os.PathLike) or not isinstance(given, Iterable):
        raise _wrong_type(given)
    bookings = in_order(given.values() if isinstance(given, Mapping) else given)
    if bookings and not isinstance(bookings[0], Booking):
        raise _wrong_type(given)
    return Document(checked_bookings(bookings))


def _wrong_type(given: object) -> TypeError:
    return TypeError(
        "give Bookings, a Schedule, what read returns, or a pandas or Polars frame, "
        f"not this {type(given).__name__}"
    )


def _is_set(name: str, value: Any) -> bool:
    return value is not None and value is not getattr(Settings(), name)


def _is_frame(given: object) -> bool:
    return hasattr(type(given), "columns")


def _given_lanes(lanes: Any, settings: Settings, text_allowed: bool = False) -> GivenLanes:
    if isinstance(lanes, os.PathLike) or (text_allowed and isinstance(lanes, str)):
        return lanes_from_text(lanes, settings)
    if _is_frame(lanes):
        from ._tables.frames import eager, table_of

        if (frame := eager(lanes)) is not None:
            return table_of(frame, "the frame of lanes")
    return lanes_from_value(lanes)


def _settings(
    columns: Mapping[str, str | None] | None = None,
    timezone: str | tzinfo | None = None,
    statuses: Mapping[str, str] | None = None,
    **others: Any,
) -> Settings:
    chosen = {role: "" if name is None else str(name) for role, name in (columns or {}).items()}
    zone = zone_named(timezone) if isinstance(timezone, str) else timezone
    return Settings(chosen, timezone=zone, statuses=statuses or {}, **others)
