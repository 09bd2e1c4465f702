"""Printing, such that nothing in a user's file can command the terminal."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

# Controls, line separators, marks that reorder text, and bytes that were not text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def harmless(text: str, keep: str = "") -> str:
    """The text with each unsafe character, but those to ``keep``, written as its escape."""
    return _UNSAFE.sub(
        lambda c: c[0] if c[0] in keep else c[0].encode("unicode_escape").decode(), text
    )


def harmless_lines(text: str) -> str:
    return harmless(text.replace("\r\n", "\n").removesuffix("\n") + "\n", keep="\t\n")


def print_text(text: str, encode: Callable[[str], bytes] = str.encode) -> None:
    """To a file or a pipe, the exact bytes. To a terminal, harmless text."""
    if sys.stdout is None:
        raise ValueError("standard output is closed")
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        text = harmless_lines(text)
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
    else:
        sys.stdout.flush()
        data = memoryview(encode(text))
        while data:  # an unbuffered stream may take only a part
            data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.flush()
