"""Running a command: its flags from the line and from a file, questions, and errors."""

import gc
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any

import typer

from .. import InputError
from . import saved
from .asking import ask, can_ask
from .reading_options import columns_in, keywords_of_read, remembering, statuses_in
from .terminal import flag, say

_READING = inspect.signature(keywords_of_read).parameters
_REMEMBERING = inspect.signature(remembering).parameters
_TABLES = {"columns": columns_in, "statuses": statuses_in}
# What is read and where results go belong to one run: a file of settings must overwrite nothing.
_OF_ONE_RUN = {"file", "settings", "output", "moves", "refused", "chart", "json", "host", "port"}
_OF_ONE_RUN |= {"start", "end", "csv", "token"}
# The type of each option that a file may keep. All commands add theirs, so that they can share one.
_savable = {name: dict if name in _TABLES else saved.type_of(p) for name, p in _READING.items()}


def command(function: Callable[..., int | None]) -> Callable[..., None]:
    """Make a command of a function that returns its exit status.

    Its parameter ``settings`` becomes the options for reading, and errors become messages.
    """
    own = inspect.signature(function, eval_str=True).parameters
    _savable.update({n: saved.type_of(p) for n, p in own.items() if n not in _OF_ONE_RUN})
    context = inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context)
    parameters = [
        p for name, p in {**own, **_READING, **_REMEMBERING}.items() if name != "settings"
    ]

    @wraps(function)
    def run(
        context: typer.Context,
        settings_file: Path | None,
        save_settings: Path | None,
        no_ask: bool,
        **options: Any,
    ) -> None:
        with _errors_as_messages(), _rare_garbage_collection():
            if save_settings:
                saved.check_target(save_settings)
            kept = saved.load(settings_file, _savable) if settings_file else {}
            given = _typed(context, options, {n: v for n, v in kept.items() if n in options})
            files = options.get("file") or []
            asks = not no_ask and can_ask([str(files)] if isinstance(files, str | Path) else files)
            status, answers = _answered(function, options | given, given, asks)
            if save_settings:
                saved.save(save_settings, kept | given)
            elif answers:
                flags = " ".join(answers)
                say([f"Next time, give {flags} or keep that with --save-settings."], err=True)
        raise typer.Exit(status or 0)

    keywords = [
        parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (context, *parameters)
    ]
    run.__dict__["__signature__"] = inspect.Signature(keywords)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in keywords}
    return run


def _typed(
    context: typer.Context, options: dict[str, Any], given: dict[str, Any]
) -> dict[str, Any]:
    """``given``, overruled by what stands on the command line."""
    for name in (name for name in options if name in _savable):
        source = context.get_parameter_source(name)
        if source is not None and source.name == "COMMANDLINE":
            _set(given, name, _TABLES[name](options[name]) if name in _TABLES else options[name])
    return given


def _set(values: dict[str, Any], name: str, value: Any) -> None:
    values[name] = (values.get(name) or {}) | value if name in _TABLES else value


def _answered(
    function: Callable[..., int | None], options: dict[str, Any], given: dict[str, Any], asks: bool
) -> tuple[int | None, list[str]]:
    """Run until no question is left. Each answer joins ``given``, and is returned as its flag."""
    answers: list[str] = []
    while True:
        own = {name: value for name, value in (options | given).items() if name not in _READING}
        reading = {name: given[name] for name in _READING if name in given}
        try:
            return function(settings=keywords_of_read(**reading), **own), answers
        except InputError as error:
            known = [*_READING, *options.keys() & {"period"}]
            if not asks or not any(name in known for name, _ in error.settings):
                raise
            if (answer := ask(error, known)) is None:
                raise typer.Exit(2) from None
        name, value = answer
        if name == "columns":
            value = {role: header or "" for role, header in value.items()}
        _set(given, name, int(value) if name == "year" and value.isdecimal() else value)
        answers.append(flag(name, value))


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
