"""Messages that name settings, which the library and the command line each spell their own way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Self


class Setting(NamedTuple):
    """A keyword of a public call, and the value to give it. ``...`` names the keyword alone."""

    name: str
    value: Any = ...

    def __str__(self) -> str:
        return self.name if self.value is ... else f"{self.name}={self.value!r}"


class Message(str):
    """Text that remembers the settings in it. Join it with ``+``: an f-string would forget them.

    >>> advice = "Give " + setting("day_first", True)
    >>> advice, advice.spelled(lambda name, value: f"--{name}")
    ('Give day_first=True', 'Give --day_first')
    """

    _parts: tuple[str | Setting, ...]

    def __new__(cls, *parts: str | Setting) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        nested = (part._parts if isinstance(part, Message) else (part,) for part in parts)
        message._parts = tuple(part for group in nested for part in group)
        return message

    @property
    def settings(self) -> tuple[Setting, ...]:
        return tuple(part for part in self._parts if isinstance(part, Setting))

    def spelled(self, spell: Callable[[str, Any], str]) -> str:
        """The text, with each setting as ``spell(name, value)`` writes it."""
        return "".join(spell(*part) if isinstance(part, Setting) else part for part in self._parts)

    def printable(self) -> str:
        """The text with control characters escaped, so that it cannot command a terminal."""
        from .terminal import harmless

        return harmless(self)

    def __add__(self, other: str) -> Message:
        return Message(self, other)

    def __radd__(self, other: str) -> Message:
        return Message(other, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, self._parts

    def __str__(self) -> Self:
        return self  # so that str(error) keeps the settings too


def setting(name: str, value: Any = ...) -> Message:
    return Message(Setting(name, value))


def listed(items: Iterable[object], most: int = 8, joint: str = "and") -> str:
    """As in ``a, b and c``, cut short where they are many."""
    names = list(map(str, items))
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(count: int, noun: str) -> str:
    """As in ``1 room`` and ``2 pitches``."""
    ending = "" if count == 1 else "es" if noun.endswith(("ch", "sh", "s")) else "s"
    return f"{count:,} {noun}{ending}"
