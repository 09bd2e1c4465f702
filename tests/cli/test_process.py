"""What only a real process shows: signals, pipes, terminals and a full disk."""

import os
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.tables.tools import run, write

RELANE = [sys.executable, "-m", "relane"]
LONG = "start,end\n" + "".join(f"{n},{n + 1}\n" for n in range(20_000))
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and files")


def test_version():
    printed = subprocess.run([*RELANE, "--version"], capture_output=True, text=True, check=True)
    assert printed.stdout == f"relane {version('relane')}\n"


@posix
def test_a_closed_pipe_ends_the_command_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*RELANE, "assign", write(LONG)], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix
def test_ctrl_c_ends_the_command_quietly():
    os.mkfifo("pipe")
    command = [*RELANE, "assign", "pipe", "-o", "out.csv"]

    def heed_ctrl_c():  # a shell's background jobs inherit it as ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c) as process:
        with open("pipe", "w"):
            process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert not Path("out.csv").exists()


@posix
def test_a_full_disk_leaves_the_old_files_whole():
    import resource

    def shrink_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    command = [*RELANE, "assign", write(LONG), "-o", "in.csv", "--moves", write("old", "m.csv")]
    result = subprocess.run(command, capture_output=True, text=True, preexec_fn=shrink_disk)
    assert (result.returncode, result.stderr) == (2, "relane: error: in.csv: File too large\n")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "in.csv": LONG,
        "m.csv": "old",
    }


@posix
def test_an_output_keeps_its_link_and_its_mode():
    Path(write("start,end\n1,2\n")).chmod(0o640)
    Path("link.csv").symlink_to("in.csv")
    assert run("assign", "link.csv", "-o", "link.csv").exit_code == 0
    assert Path("in.csv").read_text() == "start,end,lane\n1,2,1\n"
    assert (Path("link.csv").is_symlink(), Path("in.csv").stat().st_mode & 0o777) == (True, 0o640)


@posix
def test_a_terminal_gets_a_progress_bar_and_harmless_text():
    import pty

    slowly = (
        "import time, relane._cli, relane._cli.progress as bar, relane.batch as work\n"
        "bar._PATIENCE, place = 0, work.place_problem\n"
        "work.place_problem = lambda *given: time.sleep(0.3) or place(*given)\n"
        "relane._cli.main()"
    )
    command = [sys.executable, "-c", slowly, "assign", write("id,start,end\n\x1b]0;x,1,2\n")]
    assert b"Assigning" not in subprocess.run(command, capture_output=True, check=True).stderr
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        while b"Placed" not in shown:
            chunk = os.read(ours, 4096)
            assert chunk
            shown += chunk
    os.close(ours)
    assert b"Assigning" in shown
    assert b"\\x1b]0;x,1,2,1" in shown
