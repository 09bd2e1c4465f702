"""Set up relane in ./.venv, and run its example, its desk or its tests.

    python3 run.py demo
    python3 run.py serve [FILE] [relane serve's flags]
    python3 run.py test [pytest's arguments]

This needs only Python 3.11 or later, and installs nothing outside this folder.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: object) -> bool:
    return subprocess.run([str(word) for word in command], capture_output=True).returncode == 0


def find_pip() -> "list[str]":
    """The command that installs into the environment, which is made if need be."""
    own = [str(PYTHON), "-m", "pip"]
    if PYTHON.exists() and succeeds(*own, "--version"):
        return own
    if succeeds(sys.executable, "-m", "venv", VENV):
        return own
    # Debian's Python comes without ensurepip, but its pip may fill an environment from outside.
    outer = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    if succeeds(sys.executable, "-m", "venv", "--without-pip", VENV) and succeeds(*outer, "list"):
        return outer
    sys.exit(
        "This Python has neither ensurepip nor pip, so it cannot install anything.\n"
        "On Debian or Ubuntu, run: sudo apt install python3-venv"
    )


def install(target: str) -> None:
    project = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + target.encode()
    receipt = VENV / f"installed-{hashlib.sha256(project).hexdigest()[:16]}"
    if receipt.exists() and PYTHON.exists():
        return
    print(f"Installing relane in {VENV} ...", file=sys.stderr)
    command = [*find_pip(), "install", "--quiet", "--disable-pip-version-check", "-e", target]
    if subprocess.run(command, cwd=ROOT).returncode:
        sys.exit("The installation failed: see pip's message above.")
    receipt.touch()


def serve(arguments: "list[str]") -> int:
    """Unless it is given a file, the desk opens the example."""
    has_file = arguments and (arguments[0][:1] != "-" or any(map(os.path.isfile, arguments)))
    example = [] if has_file else [str(ROOT / "examples/july.csv")]
    command = [str(PYTHON), "-m", "relane", "serve", *example, *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that a signal for this process reaches the server
    try:
        return subprocess.run(command).returncode
    except KeyboardInterrupt:
        return 130


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"relane needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments == ["demo"]:
        install(".")
        print("examples/bookings.csv has no room that is free for the whole of Cy's stay:\n")
        print((ROOT / "examples/bookings.csv").read_text(encoding="utf-8"))
        print("$ relane assign examples/bookings.csv", flush=True)
        command = ["relane", "assign", "examples/bookings.csv"]
    elif arguments[:1] == ["serve"]:
        install(".")
        return serve(arguments[1:])
    elif arguments[:1] == ["test"]:
        install(".[test]")
        command = ["pytest", *arguments[1:]]
    else:
        sys.exit(__doc__)
    return subprocess.run([str(PYTHON), "-m", *command], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
