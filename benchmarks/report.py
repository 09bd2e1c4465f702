"""Results as Markdown, and their place between the markers of the docs page."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path


@dataclass
class Report:
    blocks: list[str] = field(default_factory=list)  # paragraphs and tables


def table(header: Sequence[str], rows: Iterable[Sequence[object]], words: int = 1) -> str:
    """The first ``words`` columns are text. The others are figures, and align to the right."""
    rule = ["---"] * words + ["--:"] * (len(header) - words)
    return "\n".join(map(table_row, [header, rule, *rows]))


def table_row(cells: Sequence[object]) -> str:
    texts = (f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells)
    return f"| {' | '.join(texts)} |"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.3g}"


def duration(seconds: float) -> str:
    unit, size = ("s", 1) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    return f"{number(seconds / size)} {unit}"


def mebibytes(size: int | None) -> str:
    return "unknown" if size is None else f"{number(size / 2**20)} MiB"


def share(part: int, whole: int) -> str:
    """Rounded down, so that only all is 100%."""
    return f"{1000 * part // whole / 10:g}%" if whole else ""


def ratio(value: float, base: float) -> str:
    return f"{number(value / base)} times"


def machine() -> str:
    processor = platform.processor() or platform.machine()
    if (info := Path("/proc/cpuinfo")).exists():
        found = re.search(r"model name\s*: (.+)", info.read_text())
        processor = found[1] if found else processor
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
        f"{platform.python_implementation()} {platform.python_version()}, "
        f"relane {version('relane')}"
    )


def between_markers(page: str, name: str) -> slice:
    found = re.search(rf"<!-- begin {name} -->\n(.*?)<!-- end {name} -->", page, re.DOTALL)
    if not found:
        raise ValueError(f"the page lacks <!-- begin {name} --> and then <!-- end {name} -->")
    return slice(*found.span(1))


def replace_block(page: str, name: str, text: str) -> str:
    block = between_markers(page, name)
    return f"{page[: block.start]}\n{text}\n\n{page[block.stop :]}"
