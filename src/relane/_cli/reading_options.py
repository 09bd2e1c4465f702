"""The options that say how to read a file, which every command has."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer


def _option(flags: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(
        flags, help=help, metavar=metavar, rich_help_panel="Reading the file", show_default=False
    )


def keywords_of_read(
    columns: Annotated[
        list[str] | None,
        _option(
            "--column", "Take a column, as in start=Arrival, or none, as in pool=.", "ROLE=NAME"
        ),
    ] = None,
    statuses: Annotated[
        list[str] | None,
        _option("--status", "What a status means, as in Quote=cancelled.", "WORD=live|cancelled"),
    ] = None,
    day_first: Annotated[
        bool | None, _option("--day-first/--month-first", "How to read 01/02/2027.")
    ] = None,
    decimal_comma: Annotated[
        bool | None, _option("--decimal-comma/--decimal-point", "How to read 1,250.")
    ] = None,
    end_inclusive: Annotated[
        bool, _option("--end-inclusive", "An end is the last day that is held.")
    ] = False,
    open_ends: Annotated[
        bool | None, _option("--open-ends/--no-open-ends", "An empty end means: no end yet.")
    ] = None,
    duration: Annotated[
        str | None, _option("--duration", "Of each booking without an end, as 90m.", "LENGTH")
    ] = None,
    year: Annotated[int | None, _option("--year", "Of dates such as 3 July.", "YYYY")] = None,
    timezone: Annotated[
        str | None,
        _option("--timezone", "The zone of times without one, as Europe/Lisbon.", "ZONE"),
    ] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "A code page, such as cp1250.", "NAME")
    ] = None,
    sheet: Annotated[str | None, _option("--sheet", "The sheet of a workbook.", "NAME")] = None,
    until: Annotated[
        str | None, _option("--until", "Recurring events stop before this day.", "YYYY-MM-DD")
    ] = None,
    skip_bad_rows: Annotated[
        bool, _option("--skip-bad-rows", "Pass over rows that cannot be read, and list them.")
    ] = False,
) -> dict[str, Any]:
    keywords = dict(locals())
    try:
        keywords["until"] = None if until is None else date.fromisoformat(until)
    except ValueError:
        raise ValueError(f'--until takes a date such as 2027-12-31, not "{until}"') from None
    return keywords


def remembering(
    settings_file: Annotated[
        Path | None, _option("--settings", "Take the flags that this file keeps.", "FILE.toml")
    ] = None,
    save_settings: Annotated[
        Path | None, _option("--save-settings", "Keep the flags and answers here.", "FILE.toml")
    ] = None,
    no_ask: Annotated[
        bool, _option("--no-ask", "In a terminal too, stop where the file is in doubt.")
    ] = False,
) -> None:
    """Only its parameters count: they are the options about the other options."""


def columns_in(choices: Iterable[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for choice in choices:
        role, equals, name = (part.strip() for part in choice.partition("="))
        role = role.lower().replace("-", "_")
        if not equals:
            raise ValueError(f'--column takes ROLE=NAME, such as start=Arrival, not "{choice}"')
        if columns.setdefault(role, name) != name:
            raise ValueError(f"--column gives {role} twice")
    return columns


def statuses_in(choices: Iterable[str]) -> dict[str, str]:
    statuses = {}
    for choice in choices:
        status, equals, meaning = (part.strip() for part in choice.rpartition("="))
        if not equals:
            raise ValueError(f'--status takes WORD=live or WORD=cancelled, not "{choice}"')
        statuses[status] = meaning.lower().replace("canceled", "cancelled")
    return statuses
