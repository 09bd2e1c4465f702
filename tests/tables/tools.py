"""Running the command line in process, and reading a table given as text."""

import csv
import io
import json
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from typer.main import get_command

import relane
from relane._cli.app import app

COMMAND = get_command(app)  # once: building it takes far longer than most runs


def run(*arguments, stdin=b""):
    given, out, err = (io.TextIOWrapper(io.BytesIO(data), "utf-8") for data in (stdin, b"", b""))
    with patch.multiple(sys, stdin=given, stdout=out, stderr=err), pytest.raises(SystemExit) as end:
        COMMAND(list(map(str, arguments)))
    printed, reported = (stream.detach().getvalue() for stream in (out, err))
    return SimpleNamespace(
        exit_code=end.value.code,
        stdout_bytes=printed,
        stdout=printed.decode(errors="replace"),
        stderr=reported.decode(),
    )


def write(content, name="in.csv"):
    """A file in the test's own folder, which is the current one."""
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def read(content, lanes=None, *, name="in.csv", log=False, repeating=False, **settings):
    return relane.read(
        write(content, name), lanes, log=log, repeating=repeating, **settings
    )._ledger


def bookings(content, *arguments, **keywords):
    return list(read(content, *arguments, **keywords).bookings)


def spans(content, **keywords):
    return [(booking.start, booking.end) for booking in bookings(content, **keywords)]


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def report(command, content, *flags):
    result = run(command, write(content), "--json", *flags)
    assert result.exit_code in (0, 1), result.stderr
    return json.loads(result.stdout if command == "check" else result.stderr)
