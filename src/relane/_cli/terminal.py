"""Printing, such that nothing in a user's file can command the terminal."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterable
from typing import TextIO

from .._tables.formats.text import Encoding

# Controls, line separators, marks that reorder text, and bytes that were not text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def say(lines: Iterable[str], err: bool = False) -> None:
    _write("".join(f"{_UNSAFE.sub(_escape, line)}\n" for line in lines), err)


def print_json(report: object, err: bool = False) -> None:
    _write(json.dumps(report, indent=2) + "\n", err)


def print_table(text: str, encoding: Encoding) -> None:
    """To a file or a pipe, the exact bytes. To a terminal, harmless text."""
    if sys.stdout is None:
        raise ValueError("standard output is closed")
    if sys.stdout.isatty():
        text = text.replace("\r\n", "\n").removesuffix("\n") + "\n"
        _write(_UNSAFE.sub(lambda c: c[0] if c[0] in "\t\n" else _escape(c), text), err=False)
        return
    data = memoryview(encoding.encode(text))
    while data:  # an unbuffered stream may take only a part
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()


def _escape(character: re.Match[str]) -> str:
    return character[0].encode("unicode_escape").decode()


def _write(text: str, err: bool) -> None:
    stream: TextIO | None = sys.stderr if err else sys.stdout
    if stream is not None:
        encoding = stream.encoding or "utf-8"
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
