"""The order of names that were given in none."""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Real
from typing import Any, TypeVar

T = TypeVar("T")


def natural_order(name: object) -> tuple[Any, ...]:
    """A key that puts numbers first, and then texts as people sort them.

    >>> sorted(["r10", "R2", 7], key=natural_order)
    [7, 'R2', 'r10']
    """
    if isinstance(name, Real):
        return 0, name
    parts = re.split(r"([0-9]{1,18})", (name if isinstance(name, str) else repr(name)).casefold())
    return 1, [int(part) if at % 2 else part for at, part in enumerate(parts)], repr(name)


def in_order(values: Iterable[T]) -> list[T]:
    """A set's own order changes with the hash seed, and results must not."""
    return (
        sorted(values, key=natural_order) if isinstance(values, set | frozenset) else list(values)
    )
