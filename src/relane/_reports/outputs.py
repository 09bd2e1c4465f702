"""The files that ``assign`` writes. All are checked and composed before any is touched."""

from __future__ import annotations

import errno
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._base.messages import setting
from .._base.terminal import print_text
from .._tables.document import Document
from .._tables.edits import lane_edits
from .._tables.formats import SUFFIXES
from .._tables.formats.atomic import write_all
from .._tables.formats.output import (
    check_writable,
    filled_file,
    filled_text,
    new_file,
    packed_as_asked,
    suffix_of,
)
from .._tables.formats.records import Records
from .._tables.ledger import Ledger
from ..errors import InputError
from ..model import in_lane
from .assignment import AssignmentReport
from .unplaced import unplaced_table

STANDARD_OUTPUT = Path("-")
_NO_PAGES = (*SUFFIXES, ".png", ".jpg", ".jpeg", ".svg", ".pdf")


def check_outputs(
    inputs: Mapping[str, str],
    output: Path | None,
    moves: Path | None,
    chart: Path | None,
    refused: Path | None = None,
) -> None:
    """``inputs`` has the files that were read, by what they are. Only the table may replace one."""
    taken: dict[str, str | Path] = dict(inputs)
    outputs = {"output": output, "moves": moves, "chart": chart, "refused": refused}
    for name, path in outputs.items():
        if path is None or (path == STANDARD_OUTPUT and name == "output"):
            continue
        _check_path(name, path, taken, may_replace_input=name == "output")
        if name == "chart":
            check_page(path)
        else:
            check_writable(path, as_json=name == "output")
        taken[setting(name)] = path


def check_page(path: Path) -> None:
    if path.suffix.lower() in _NO_PAGES:
        raise InputError(f"{path}: a chart is written as .html, not as {path.suffix}")


def write_outputs(
    report: AssignmentReport,
    output: Path | None,
    moves: Path | None,
    chart: Path | None,
    refused: Path | None = None,
) -> None:
    ledger, files = report.ledger, {}
    if moves:
        files[moves] = new_file(report.moves_table(), moves)
    if refused:
        files[refused] = new_file(unplaced_table(ledger, report.placing.causes), refused)
    if chart:
        from .._chart import Hidden
        from .picture import page

        before, after = report.hidden or ({}, {})
        hidden = {p: Hidden(before.get(p, ()), after.get(p, ())) for p in before | after} or None
        files[chart] = page(ledger, report.problem, report.placing, hidden).encode(errors="replace")
    if output and _wants_document(ledger, output):
        text = _document(report)
        if output == STANDARD_OUTPUT:
            print_text(text)
        else:
            files[output] = packed_as_asked(text.encode(), output)
    elif output:
        edits = lane_edits(ledger, report.placing.assigned)
        if output == STANDARD_OUTPUT:
            text, encoding = filled_text(ledger, edits)
            print_text(text, encoding.encode)
        else:
            files[output] = filled_file(
                ledger, edits, output, _same_file(ledger.table.name, output)
            )
    write_all(files)


def write_page(html: str, path: Path, inputs: Mapping[str, str]) -> None:
    if path == STANDARD_OUTPUT:
        print_text(html, lambda text: text.encode(errors="replace"))
        return
    _check_path("output", path, inputs, may_replace_input=False)
    check_page(path)
    write_all({path: html.encode(errors="replace")})


def write_table(rows: list[list[Any]], as_json: str, path: Path, inputs: Mapping[str, str]) -> None:
    """A table of our own, which may replace no input."""
    if path == STANDARD_OUTPUT:
        print_text(new_file(rows, Path("-.csv")).decode("utf-8-sig"))
        return
    _check_path("output", path, inputs, may_replace_input=False)
    if suffix_of(path) == ".json":
        write_all({path: packed_as_asked(as_json.encode(), path)})
    else:
        check_writable(path, as_json=False)
        write_all({path: new_file(rows, path)})


def _wants_document(ledger: Ledger, output: Path) -> bool:
    """A list of objects stays one, with all its keys. Anything else becomes a document as .json."""
    suffix = suffix_of(output)
    if ledger.document is None:
        return suffix == ".json" and not isinstance(ledger.table.origin, Records)
    if suffix not in ("", ".json") and not ledger.table.header:
        raise InputError(f"{output}: bookings that came in no table are written as .json")
    return suffix in ("", ".json")


def _document(report: AssignmentReport) -> str:
    from .._tables.document.writing import write_document

    ledger, problem, placing = report.ledger, report.problem, report.placing
    bookings = list(map(in_lane, ledger.bookings, placing.assigned))
    rules = problem.frozen_before, problem.buffer, problem.upgrades, problem.upgrade_cost
    opens = bool(ledger.stock.opening) and len(ledger.stock.pools) == 1
    values = ledger.columns.get("value") if ledger.document else None
    worth = None if values is None else ledger.table.columns[values]
    document = Document(bookings, placing.lanes or None, opens, *rules, problem.zone)
    return write_document(document, worth)


def _check_path(
    name: str, path: Path, taken: Mapping[str, str | Path], may_replace_input: bool
) -> None:
    if path == STANDARD_OUTPUT:
        raise InputError(setting(name) + " needs the name of a file")
    if path.is_dir() or not path.parent.is_dir():
        code = errno.EISDIR if path.is_dir() else errno.ENOENT
        raise OSError(code, os.strerror(code), str(path if path.is_dir() else path.parent))
    for use, other in taken.items():
        if _same_file(path, other) and not (may_replace_input and use == "the input"):
            raise InputError(setting(name) + f" would overwrite {path}, which is also " + use)


def _same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return os.path.samefile(one, other) and os.path.isfile(one)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
