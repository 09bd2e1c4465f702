"""What every command has: the options for reading a file, and the handling of errors."""

import gc
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import wraps
from typing import Annotated, Any

import typer

from .terminal import say

FileArgument = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="CSV, TSV, xlsx, xls, ods, iCalendar or JSON; - for standard input."
    ),
]
LanesOption = Annotated[
    str | None,
    typer.Option(
        "--lanes",
        metavar="N|A,B,C|FILE",
        help="A count, names, or a table with lane, pool and features. Without it: the lanes "
        "that FILE names or, if none, as few as will do.",
    ),
]
BufferOption = Annotated[
    str | None,
    typer.Option("--buffer", metavar="LENGTH", help="The least gap in a lane, such as 30m or 1d."),
]
PeriodOption = Annotated[
    str | None,
    typer.Option("--period", metavar="LENGTH", help="The timetable repeats, as every 24h or 7d."),
]
NowOption = Annotated[
    str | None,
    typer.Option("--now", metavar="TIME", help="Bookings that start before this time never move."),
]
UpgradeOption = Annotated[
    list[str] | None,
    typer.Option(
        "--upgrade",
        metavar="POOL:A,B",
        help="The pools that may stand in for a pool, best first. Repeat it for several.",
    ),
]
UpgradeCostOption = Annotated[
    int | None,
    typer.Option(
        "--upgrade-cost",
        metavar="N",
        help="The penalty for each step up, in moves. Without it: 100.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Give the report as JSON.")]


def upgrades_in(flags: list[str] | None) -> dict[str, list[str]] | None:
    upgrades: dict[str, list[str]] = {}
    for flag in flags or ():
        pool, _, better = (part.strip() for part in flag.partition(":"))
        names = [name.strip() for name in better.split(",")]
        if not pool or not all(names):
            raise ValueError(
                f'--upgrade takes POOL:A,B, such as standard:superior,suite, not "{flag}"'
            )
        upgrades.setdefault(pool, []).extend(names)
    return upgrades or None


def _about_the_file(flags: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(
        flags, help=help, metavar=metavar, rich_help_panel="Reading the file", show_default=False
    )


def _settings(
    column: Annotated[
        list[str] | None,
        _about_the_file(
            "--column", "Take a column, as in start=Arrival, or none, as in pool=.", "ROLE=NAME"
        ),
    ] = None,
    day_first: Annotated[
        bool | None, _about_the_file("--day-first/--month-first", "How to read 01/02/2027.")
    ] = None,
    decimal_comma: Annotated[
        bool | None, _about_the_file("--decimal-comma/--decimal-point", "How to read 1,250.")
    ] = None,
    end_inclusive: Annotated[
        bool, _about_the_file("--end-inclusive", "An end is the last day that is held.")
    ] = False,
    open_ends: Annotated[
        bool | None,
        _about_the_file("--open-ends/--no-open-ends", "An empty end means: no end yet."),
    ] = None,
    timezone: Annotated[
        str | None,
        _about_the_file("--timezone", "The zone of times without one, as Europe/Lisbon.", "ZONE"),
    ] = None,
    encoding: Annotated[
        str | None, _about_the_file("--encoding", "A code page, such as cp1250.", "NAME")
    ] = None,
    sheet: Annotated[
        str | None, _about_the_file("--sheet", "The sheet of a workbook.", "NAME")
    ] = None,
    until: Annotated[
        str | None,
        _about_the_file("--until", "Recurring events stop before this day.", "YYYY-MM-DD"),
    ] = None,
) -> dict[str, Any]:
    """The keywords of ``read``."""
    columns: dict[str, str] = {}
    for choice in column or ():
        role, equals, name = (part.strip() for part in choice.partition("="))
        role = role.lower().replace("-", "_")
        if not equals:
            raise ValueError(f'--column takes ROLE=NAME, such as start=Arrival, not "{choice}"')
        if columns.setdefault(role, name) != name:
            raise ValueError(f"--column gives {role} twice")
    try:
        horizon = None if until is None else date.fromisoformat(until)
    except ValueError:
        raise ValueError(f'--until takes a date such as 2027-12-31, not "{until}"') from None
    return {
        "columns": columns,
        "day_first": day_first,
        "decimal_comma": decimal_comma,
        "end_inclusive": end_inclusive,
        "open_ends": open_ends,
        "timezone": timezone,
        "encoding": encoding,
        "sheet": sheet,
        "until": horizon,
    }


def command(function: Callable[..., int | None]) -> Callable[..., None]:
    """Make a command of a function that returns its exit status.

    Its parameter ``settings`` becomes the options of ``_settings``, and errors become messages.
    """
    shared = inspect.signature(_settings).parameters
    own = inspect.signature(function, eval_str=True).parameters
    parameters = [p for name, p in (*own.items(), *shared.items()) if name != "settings"]

    @wraps(function)
    def run(**options: Any) -> None:
        with _errors_as_messages(), _rare_garbage_collection():
            settings = _settings(**{name: options.pop(name) for name in shared})
            status = function(settings=settings, **options)
        raise typer.Exit(status or 0)

    keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    run.__dict__["__signature__"] = inspect.Signature(keywords)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


@contextmanager
def _errors_as_messages() -> Iterator[None]:
    try:
        yield
    except (typer.Exit, typer.BadParameter):
        raise
    except BrokenPipeError:
        _abandon_output()
        raise typer.Exit(141) from None  # what a shell reports for a closed pipe
    except KeyboardInterrupt:
        raise typer.Exit(130) from None
    except Exception as error:
        with suppress(OSError):
            say(["relane: error: " + _describe(error)], err=True)
        if isinstance(error, OSError) and error.filename is None:
            _abandon_output()
        raise typer.Exit(2) from None


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, ValueError):
        return str(error)
    return f"unexpected {type(error).__name__}: {error}"


def _abandon_output() -> None:
    """Python flushes the streams once more on its way out, and would complain again."""
    for stream in (sys.stdout, sys.stderr):
        if stream is not None:
            try:
                stream.flush()
            except OSError:
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    """A command makes millions of objects that live to its end; to rescan them is slow."""
    usual = gc.get_threshold()
    gc.set_threshold(10_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
