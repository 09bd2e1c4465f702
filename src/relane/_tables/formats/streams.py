"""Outputs that are no files to replace: devices, pipes, and streams that are open already."""

from __future__ import annotations

import locale
import os
import re
import sys
from pathlib import Path

from ..._base.terminal import harmless_lines
from .text import decodings

_STANDARD = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40  # as in Linux


def is_stream(path: Path) -> bool:
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def write_stream(path: Path, data: bytes) -> None:
    """To open /dev/stdout anew would empty the file that the shell appends it to."""
    descriptor = _descriptor(path)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    with open(path if descriptor is None else os.dup(descriptor), "wb") as file:
        file.write(_for_terminal(data) if file.isatty() else data)


def _descriptor(path: Path) -> int | None:
    """Links are followed one at a time, since the last leads past the stream to its file."""
    for _ in range(_MOST_LINKS):
        name = os.path.join(os.path.realpath(path.parent), path.name)
        own = re.fullmatch(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})", name)
        if own or name in _STANDARD or not path.is_symlink():
            return int(own[1]) if own else _STANDARD.get(name)
        path = path.parent / path.readlink()
    return None


def _for_terminal(data: bytes) -> bytes:
    encoding = decodings(data, "", None)[0]
    text = data[len(encoding.mark) :].decode(encoding.codec, "backslashreplace")
    return harmless_lines(text).encode(locale.getpreferredencoding(False), "backslashreplace")
