"""A column of text that is seldom needed again, kept in a fifth of the memory."""

from __future__ import annotations

from collections import UserList
from functools import cached_property

from .table import Table

_WORTH_PACKING = 100_000  # rows


class _Packed(UserList[str]):
    """One long string until a cell is asked for."""

    def __init__(self, cells: list[str]) -> None:
        self._text, self._count = "\n".join(cells), len(cells)

    @cached_property
    def data(self) -> list[str]:  # type: ignore[override]
        return self._text.split("\n")

    def __len__(self) -> int:
        return self._count

    def copy(self) -> list[str]:  # type: ignore[override]
        return self.data.copy()


def pack(table: Table, source: Table, column: int) -> None:
    """``table`` is a working copy of ``source``, and both let go of the cells."""
    if table.textual and len(table) >= _WORTH_PACKING:
        packed = _Packed(table.columns[column])
        if packed._text.count("\n") == len(table) - 1:
            shared = table.source is None and column < len(source.columns)
            for owner in (table, source) if shared else (table,):
                owner.columns[column] = packed  # type: ignore[call-overload]
