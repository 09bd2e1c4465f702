"""In a terminal, an error that offers settings becomes a question."""

from __future__ import annotations

import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from .. import InputError
from .terminal import flag, say

# For these, a message can only give an example or nothing, and the user types the value.
_TYPED = {
    "duration": "How long is each booking",
    "year": "Which year",
    "period": "After how long does the timetable repeat",
    "timezone": "Which zone (such as Europe/Lisbon)",
    "encoding": "Which encoding (such as cp1250)",
    "sheet": "Which sheet",
    "until": "Until which day (such as 2027-12-31)",
}
_ANY_COLUMN = "NAME"


def can_ask(files: Sequence[str]) -> bool:
    """Someone must be there to answer, and each answer has the files read again."""
    streams = sys.stdin, sys.stderr
    at_terminal = all(stream is not None and stream.isatty() for stream in streams)
    return at_terminal and all(file != "-" and Path(file).is_file() for file in files)


def ask(error: InputError, known: Collection[str]) -> tuple[str, Any] | None:
    """The setting that the user picks among those ``known``, or None to stop."""
    choices = [(name, value) for name, value in error.settings if name in known]
    if not choices:
        return None
    say([error.message, *_samples(error)], err=True)
    say([f"  {at}  {flag(*choice)}" for at, choice in enumerate(choices, 1)], err=True)
    numbers = [str(at) for at in range(1, len(choices) + 1)]
    question = f"Type {'1' if len(choices) == 1 else f'1 to {len(choices)}'}, or Enter to stop"
    while (number := _answer(question)) not in ("", *numbers):
        pass
    return _completed(*choices[int(number) - 1]) if number else None


def _samples(error: InputError) -> list[str]:
    if error.column is None:
        return [f"  {sample}" for sample in error.samples]
    cells = " | ".join(sample or "(empty)" for sample in error.samples)
    return [f"  {error.column}: {cells}"] if cells else []


def _completed(name: str, value: Any) -> tuple[str, Any] | None:
    if name in _TYPED and (value is ... or name != "sheet"):
        example = "" if value is ... else str(value)
        value = _answer(_TYPED[name] + (f" [{example}]" if example else "")) or example
    elif isinstance(value, dict) and _ANY_COLUMN in value.values():
        header = _answer("Which column")
        value = header and dict.fromkeys(value, header)
    return None if value == "" or value is ... else (name, value)


def _answer(question: str) -> str:
    print(f"{question}: ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip()
