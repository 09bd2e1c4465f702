"""Keeping an output from overwriting an input or another output by mistake."""

from __future__ import annotations

import errno
import os
from collections.abc import Mapping
from pathlib import Path

from .._tables.formats import SUFFIXES

_NO_PAGES = (*SUFFIXES, ".png", ".jpg", ".jpeg", ".svg", ".pdf")


def same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return os.path.samefile(one, other) and os.path.isfile(one)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def check_page(path: Path) -> None:
    if path.suffix.lower() in _NO_PAGES:
        raise ValueError(f"{path}: a chart is written as .html, not as {path.suffix}")


def check_outputs(
    file: str, lanes: str | None, outputs: Mapping[str, Path | None], may_replace: str | None = None
) -> None:
    """Fail before the work, and not after it. Only the flag ``may_replace`` may name the input."""
    taken: dict[str, str | Path] = {"the input": file}
    if lanes is not None and os.path.isfile(lanes):
        taken["--lanes"] = lanes
    for flag, path in outputs.items():
        if path is None:
            continue
        if path == Path("-"):
            raise ValueError(f"{flag} needs the name of a file")
        if path.is_dir() or not path.parent.is_dir():
            code = errno.EISDIR if path.is_dir() else errno.ENOENT
            raise OSError(code, os.strerror(code), str(path if path.is_dir() else path.parent))
        for use, other in taken.items():
            if same_file(path, other) and (flag, use) != (may_replace, "the input"):
                raise ValueError(f"{flag} would overwrite {path}, which is also {use}")
        taken[flag] = path
