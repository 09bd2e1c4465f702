"""A real server on a free port of the loopback address, and the desk in a real browser."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile

import httpx

from tests.chart.browser import Chart

EXAMPLES = Path(__file__).parents[2] / "examples"


class Server:
    def __init__(self, process, errors):
        self.process = process
        self._errors = errors
        line = process.stdout.readline()
        found = re.search(r"http://\S+", line)
        assert found, line + self.log()
        self.url = found[0]

    def log(self):
        self._errors.seek(0)
        return self._errors.read().decode()

    def client(self):
        return httpx.Client(base_url=self.url, timeout=60, trust_env=False)

    def stop(self):
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)


@contextmanager
def serving(*arguments, before=""):
    """``before`` is code for the server's process to run first."""
    code = f"{before}\nfrom relane._cli import main; main()"
    command = [sys.executable, "-c", code, "serve", "--port", "0", *map(str, arguments)]
    with (
        TemporaryFile("a+b") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            server = Server(process, errors)
            yield server
            server.stop()
        finally:
            process.kill()


class DeskPage(Chart):
    """Each action returns once the page has its answer and has drawn it."""

    patient = True  # it waits for the second look at a hard plan too

    def settle(self):
        self.page.evaluate(
            """async (patient) => {
                do await new Promise(requestAnimationFrame);
                while (planning || busy);
                if (patient) await refining;
                await new Promise(requestAnimationFrame);
            }""",
            self.patient,
        )

    def spot(self, lane, day):
        """The middle of a day, given as ISO text, in a lane."""
        self.settle()
        return self.page.evaluate(
            """([name, day]) => {
                const { top } = tracks.find(({ lane }) => lane.name === name);
                const y = tape.getBoundingClientRect().top + view.y(top) + view.trackHeight / 2;
                return [view.x(ofIso(day.length > 10 ? day : `${day}T12:00`)), y];
            }""",
            [lane, day],
        )

    def drag(self, start, end, release=True):
        mouse = self.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=3)
        if release:
            mouse.up()
        self.settle()

    def click(self, selector):
        self.page.click(selector)
        self.settle()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def steps(self, within="#preview"):
        self.settle()
        actions = self.page.locator(f"{within} .steps :is(button, .action)").all_inner_texts()
        return [action.split("\n")[0].strip() for action in actions]

    def lanes(self):
        self.settle()
        return dict(self.page.evaluate("bookings.map(({ id, lane }) => [id, lane.name])"))
