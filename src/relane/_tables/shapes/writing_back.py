"""From the lanes of plain rows back to the cells of the file."""

from __future__ import annotations

from collections.abc import Sequence

from ...model import LaneName
from ..cells import Cell, name_of, text_of
from .lane_cells import Listed, days_of, is_online, written
from .plain import PlainRows


def source_edits(
    plain: PlainRows, lanes: Sequence[LaneName], edits: list[LaneName]
) -> list[LaneName]:
    """Edits for the rows of the file, from the lane of each plain row and its edit.

    Either is "" for no lane. A row that is no booking has None, as has a cell that stays.
    """
    table, source, read_from = plain.table, plain.source, plain.columns.get("lane")
    if table.source is None and read_from in (None, plain.lane_column):
        return edits
    in_place = read_from is not None and table.first_part(read_from) == plain.lane_column
    if read_from is not None and not in_place:  # left empty, a video call would next get a lane
        both = zip(lanes, table.columns[read_from], strict=True)
        lanes = [cell if lane is None and is_online(cell) else lane for lane, cell in both]
    parts: dict[int, list[int]] = {}
    for row in (row for row, lane in enumerate(lanes) if lane is not None):
        parts.setdefault(table.source_row(row), []).append(row)
    old = source.as_written(plain.lane_column) if in_place else [""] * len(source)
    has_numbers = any(not isinstance(cell, str) for cell in old)
    merged: list[LaneName] = [None] * len(source)
    for source_row, rows in parts.items():
        if not in_place or any(edits[row] is not None for row in rows):
            names = [_without_building(plain, row, lanes[row], has_numbers) for row in rows]
            merged[source_row] = _cell(plain, rows, names, old[source_row])
    return merged


def _cell(plain: PlainRows, rows: list[int], names: list[LaneName], old: Cell) -> LaneName:
    """A meeting keeps its video call. One lane keeps its type, which may be a number."""
    calls = [part.strip() for part in text_of(old).split(";") if is_online(part)]
    calls = calls if ";" in text_of(old) else []
    days = days_of(plain.table, plain.columns, rows)
    text = "; ".join(filter(None, [*calls, written(list(map(Listed, days, map(text_of, names))))]))
    return names[0] if text == text_of(names[0]) else text


def _without_building(plain: PlainRows, row: int, lane: LaneName, as_number: bool) -> LaneName:
    """A lane in another building than the row's own keeps its whole name."""
    if not plain.in_buildings or not isinstance(lane, str):
        return lane
    prefix = f"{name_of(plain.table.columns[plain.columns['building']][row])} "
    if not lane.casefold().startswith(prefix.casefold()):
        return lane
    room = lane[len(prefix) :]
    return (
        int(room) if as_number and room.isdecimal() and room[0] != "0" and len(room) < 16 else room
    )
