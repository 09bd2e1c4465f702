"""Records what the first release offered and stored. The files beside this one are its output.

With that release (commit 6d3d22d) installed, `python record.py` in this folder writes them again.
"""

import importlib
import inspect
import json
import pickle
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import relane
from relane import Booking, Schedule

HERE = Path(__file__).parent
THEORY = ["", ".adversaries", ".arcs", ".chains", ".completion", ".frogs", ".recolor"]
STAYS = """id,start,end,room type,room,allowed
ada,2027-07-03,2027-07-10,twin,1,
bo,2027-07-14,2027-07-20,twin,2,
cy,2027-07-08,2027-07-16,twin,,
dee,2027-07-09,2027-07-10,twin,,
eli,2027-07-03,2027-07-10,suite,1,2
flo,2027-07-05,2027-07-06,suite,1,
"""


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # a plain exception has none of its own
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def signatures():
    """Each public name, and each public member of a class, with its parameters if it has any."""
    found = {}
    for name in ["relane", *(f"relane.theory{module}" for module in THEORY)]:
        module = importlib.import_module(name)
        for key in getattr(module, "__all__", None) or vars(module):
            value = getattr(module, key)
            if key[0] == "_" or not callable(value):
                continue
            if not hasattr(module, "__all__") and value.__module__ != name:
                continue
            found[f"{name}:{key}"] = parameters(value)
            for member in dir(value) if inspect.isclass(value) else ():
                if member[0] != "_":
                    inner = getattr(value, member)
                    found[f"{name}:{key}.{member}"] = (
                        parameters(inner) if inspect.isfunction(inner) else []
                    )
    return found


def flags(app):
    from typer.main import get_command

    commands = get_command(app).commands
    return {
        name: sorted(
            flag for p in each.params for flag in p.opts + p.secondary_opts if flag[0] == "-"
        )
        for name, each in commands.items()
    }


def json_keys():
    """Each key that a command's JSON has, with the type of its value."""

    def paths(value, path):
        if isinstance(value, dict):
            return [each for key, item in value.items() for each in paths(item, f"{path}.{key}")]
        if isinstance(value, list):
            return [f"{path}: list", *(each for item in value for each in paths(item, f"{path}[]"))]
        return [f"{path}: {type(value).__name__}"]

    found = set()
    for command in ("assign", "check", "replay"):
        done = run(command, "-", "--lanes", "2", "--json")
        found.update(
            paths(json.loads(done.stderr if command == "assign" else done.stdout), command)
        )
    return sorted(found)


def run(*arguments):
    command = [sys.executable, "-m", "relane", *arguments]
    return subprocess.run(command, input=STAYS, capture_output=True, text=True)


def july(day):
    return date(2027, 7, day)


def stored():
    held = [
        Booking("ada", july(3), july(10), "Oak", pinned=True),
        Booking(("bo", 2), july(14), july(20), "Elm", allowed=["Oak", "Elm"], cost=3),
    ]
    rooms = Schedule(["Oak", "Elm"], held, buffer=timedelta(1), prove=True, time_limit=5)
    rooms.freeze(july(2))
    values = {"schedule": rooms, "plan": rooms.add("cy", july(8), july(16), dry_run=True)}
    values["open"] = Schedule(None, [Booking(1, 0.5, 2.5), Booking(2, 1, 3)])
    failing = {
        "refusal": lambda: rooms.add("dee", july(4), july(5), lane="Oak"),
        "clash": lambda: Schedule(1, [Booking("a", 0, 2, 1), Booking("b", 1, 3, 1)]),
        "stale": lambda: Schedule(1).apply(values["plan"]),
    }
    for name, call in failing.items():
        try:
            call()
        except Exception as error:
            values[name] = error.with_traceback(None)  # once imported, Dask pickles those too
    return values | {"undecided": relane.UndecidedError("out of time")}


if __name__ == "__main__":
    from relane.cli.app import app

    interface = {"signatures": signatures(), "flags": flags(app), "json": json_keys()}
    lines = (
        f'"{part}": '
        + (
            json.dumps(value, indent=1)
            if part == "json"
            else "{\n" + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in value.items()) + "\n}"
        )
        for part, value in interface.items()
    )
    (HERE / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    (HERE / "stored.pickle").write_bytes(pickle.dumps(stored()))
    (HERE / "numbered.csv").write_text(run("assign", "-", "--lanes", "2").stdout)
