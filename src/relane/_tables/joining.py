"""Several files as one table. Each is read by itself, with its own columns and order of dates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from .._base.messages import listed
from .cells import Cell, folded, is_blank, name_of, quoted
from .columns.vocabulary import ROLES
from .ledger import Ledger
from .settings import Settings
from .table import Table
from .times.style import TimeStyle

_AS_THEY_ARE = ("name", "pinned", "allowed", "cost", "needs", "prefers", "buffer")
_OWN = ("id", "start", "end", "lane", "pool", *_AS_THEY_ARE, "booked", "cancelled")

_Row = dict[str, Cell]


def joined_ledger(
    tables: Sequence[Table], settings: Settings, read: Callable[[Table, Settings], Ledger]
) -> Ledger:
    """The table of the result has a row for each booking, under the names of the roles."""
    notes = _make_feeds_lanes(tables, settings)
    ledgers = [read(table, _for_one(table, tables, settings)) for table in tables]
    rows, numbers = [], []
    for ledger in ledgers:
        for row, cells in sorted(_rows_of(ledger).items()):
            rows.append(cells)
            numbers.append(ledger.table.number(row))
    _tell_ids_apart(rows, {x.table.name for x in ledgers if "id" not in x.columns})
    used = {name for cells in rows for name, cell in cells.items() if name in _OWN and cell != ""}
    used |= {"id", "start", "end"} | {"lane" for ledger in ledgers if "lane" in ledger.columns}
    others = dict.fromkeys(name for cells in rows for name in cells if name not in _OWN)
    header = [*(name for name in _OWN if name in used), *others]
    table = Table(
        listed(table.name for table in tables),
        header,
        [[cells.get(name, "") for cells in rows] for name in header],
        zone=next((table.zone for table in tables if table.zone), None),
        numbers=numbers,
        files=[cells["file"] for cells in rows],
    )
    chosen = {role: role if role in used else "" for role in ROLES if role != "value"}
    chosen |= {role: name for role, name in settings.columns.items() if role == "value"}
    whole = read(table, Settings(chosen, timezone=settings.timezone, open_ends=True))
    whole.table.notes[:] = [*notes, *(_about(x, note) for x in ledgers for note in _notes(x))]
    whole.table.warnings[:] = [
        *(_about(ledger, warning) for ledger in ledgers for warning in ledger.table.warnings),
        *(warning for warning in whole.table.warnings if "no end" not in warning),
    ]
    whole.skipped = [fault for ledger in ledgers for fault in ledger.skipped]
    whole.time_style = _style(whole, ledgers)
    return whole


def _make_feeds_lanes(tables: Sequence[Table], settings: Settings) -> list[str]:
    """Channels give a calendar for each flat. Its events do not say which flat that is."""
    feeds = [table for table in tables if table.is_calendar]
    if "lane" in settings.columns or not feeds or any(map(_names_places, feeds)):
        return []
    names = [feed.title or "" for feed in feeds]
    for spell in (lambda path: Path(path).name.partition(".")[0], str):
        if "" in names or len(set(map(folded, names))) < len(names):
            names = [spell(feed.name) for feed in feeds]
    for feed, name in zip(feeds, names, strict=True):
        feed.header.append("lane")
        feed.columns.append([name] * len(feed))
    return [f"Each calendar is a lane: {listed(map(quoted, names), 20)}."]


def _names_places(feed: Table) -> bool:
    cells = feed.columns[feed.header.index("location")] if "location" in feed.header else []
    return len({folded(cell) for cell in cells if not is_blank(cell)}) > 1


def _for_one(table: Table, tables: Sequence[Table], settings: Settings) -> Settings:
    """A column that the user named need be in only one of the files."""

    def has(one: Table, name: str) -> bool:
        return folded(name) in map(folded, one.header)

    columns = {
        role: name
        for role, name in settings.columns.items()
        if not name or has(table, name) or not any(has(other, name) for other in tables)
    }
    return replace(settings, columns=columns)


def _rows_of(ledger: Ledger) -> dict[int, _Row]:
    """The bookings as they were understood, and the cancelled rows as they were written."""
    table, columns, style = ledger.table, ledger.columns, ledger.time_style
    spent = {part for role, at in columns.items() if role != "status" for part in table.made_of(at)}
    kept = {role: table.columns[columns[role]] for role in _AS_THEY_ARE if role in columns}
    for at, name in enumerate(ledger.source.header):
        if at not in spent and name.strip():
            taken = name in kept or folded(name) in (*_OWN, "file")
            kept[f"{name} ({Path(table.name).name})" if taken else name] = table.as_written(at)

    def cell(role: str, row: int) -> Cell:
        return table.columns[columns[role]][row] if role in columns else ""

    def time(value: Cell) -> Cell:
        return "" if value is None else style.iso(value) if style.clock_times else value

    rows = {
        row: {role: cell(role, row) for role in ("id", "start", "end", "lane", "pool")}
        | {"cancelled": "yes"}
        for row in ledger.cancelled
    }
    for position, (row, booking) in enumerate(zip(ledger.rows, ledger.bookings, strict=True)):
        rows[row] = {
            "id": booking.id,
            "start": time(booking.start),
            "end": time(booking.end),
            "lane": "" if booking.lane is None else booking.lane,
            "pool": "" if booking.pool is None or "pool" not in columns else booking.pool,
            "booked": time(ledger.booked_at[position]) if ledger.booked_at else "",
            "cancelled": time(ledger.cancelled_at[position]) if ledger.cancelled_at else "",
        }
    for row, cells in rows.items():
        cells |= {name: column[row] for name, column in kept.items()} | {"file": table.name}
    return rows


def _tell_ids_apart(rows: list[_Row], without_ids: set[str]) -> None:
    """Two exports may both have a booking. Any other id that they share is a coincidence."""
    live = [cells for cells in rows if cells["cancelled"] != "yes"]
    keys = {True: ("id", "file"), False: ("id", "start", "end", "lane", "pool")}
    kinds = {tuple(name_of(c[key]) for key in keys[c["file"] in without_ids]) for c in live}
    uses = Counter(id for id, *_ in kinds)
    for cells in live:
        if uses[name_of(cells["id"])] > 1:
            cells["id"] = f"{cells['id']} ({cells['file']})"


def _notes(ledger: Ledger) -> list[str]:
    return [f"{ledger.columns_taken()}.", *ledger.table.notes]


def _about(ledger: Ledger, sentence: str) -> str:
    return f"{ledger.table.name}: " + sentence


def _style(whole: Ledger, ledgers: list[Ledger]) -> TimeStyle:
    """Times of day keep their weekdays in the report. Days with mere names cannot be joined."""
    for ledger in ledgers:
        if ledger.time_style.notation.day_names:
            raise ledger.table.doubt(" has days that are not dates, so it must be read by itself")
        whole.time_style.notation.saw_weekdays |= ledger.time_style.notation.saw_weekdays
    return whole.time_style
