"""``relane serve`` on the loopback address: what HTTP adds, a minute of load, and the desk."""

from __future__ import annotations

import csv
import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from urllib.parse import urlsplit

import relane
from relane import Booking

from .. import datasets
from ..measure import percentile
from ..referee import FoulError
from ..report import Report, duration, mebibytes, ratio, table
from ..settings import Settings
from ..streams import random_stays

BOOKINGS, LANES, CLIENTS = 2_000, 40, 16
FIRST_DAY = date(2027, 1, 1)
# From the release of the mouse to the frame after the plan that can be accepted.
STOPWATCH = """() => document.addEventListener("pointerup", ({ timeStamp }) => {
    window.elapsed = (async () => {
        do await new Promise(requestAnimationFrame); while (planning);
        await new Promise(requestAnimationFrame);
        return (performance.now() - timeStamp) / 1000;
    })();
})"""


def run(settings: Settings) -> Report:
    from tests.service.tools import serving

    houses = [
        _house(seed) for seed in range(settings.seed * CLIENTS, (settings.seed + 1) * CLIENTS)
    ]
    with serving() as server:
        port = urlsplit(server.url).port
        blocks = [_latency(port, houses, settings.size(8, 1))]
        blocks.append(_load(port, server.process.pid, houses, settings.size(60, 6)))
    if settings.hotel:
        blocks.append(_desk(settings))
    return Report(blocks)


def _house(seed: int) -> list[Booking]:
    """A pool that is placed but for its last booking, which is a stay of two weeks."""
    stays = enumerate(random_stays(BOOKINGS + 200, LANES, 0.8, seed))
    asked = [Booking(f"b{id}", _day(start), _day(end)) for id, (start, end) in stays]
    placed = [b for b in relane.assign(asked, LANES).bookings if b.lane][: BOOKINGS - 1]
    start = Random(seed).randrange(400)
    return [*placed, Booking("new", _day(start), _day(start + 14))]


def _day(number: int) -> date:
    return FIRST_DAY + timedelta(number)


def _request(house: list[Booking]) -> bytes:
    bookings = [dict(zip(("id", "start", "end", "lane"), b, strict=False)) for b in house]
    return json.dumps({"lanes": LANES, "bookings": bookings}, default=str).encode()


def _in_process(body: bytes) -> bytes:
    """What a Python program would do with the same request, checking nothing."""
    day = date.fromisoformat
    rows = json.loads(body)["bookings"]
    house = [Booking(b["id"], day(b["start"]), day(b["end"]), b["lane"]) for b in rows]
    return json.dumps(relane.assign(house, LANES).to_dict()).encode()


def _ask(line: HTTPConnection, body: bytes) -> bytes:
    line.request("POST", "/v1/assign", body, {"Content-Type": "application/json"})
    return line.getresponse().read()


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    began = perf_counter()
    work(*arguments)
    return perf_counter() - began


def _latency(port: int, houses: list[list[Booking]], rounds: int) -> str:
    line, bodies = HTTPConnection("127.0.0.1", port), list(map(_request, houses))
    ways = {
        "`assign(bookings).to_dict()`": lambda at: relane.assign(houses[at], LANES).to_dict(),
        "The same, from JSON text to JSON text": lambda at: _in_process(bodies[at]),
        "`POST /v1/assign`": lambda at: _ask(line, bodies[at]),
    }
    turns = [at for _ in range(rounds + 1) for at in range(len(houses))]
    times = [[_seconds(way, at) for way in ways.values()] for at in turns][len(houses) :]
    medians = [median(column) for column in zip(*times, strict=True)]
    rows = zip(ways, medians, strict=True)
    return table(
        [f"{BOOKINGS:,} bookings in {LANES} lanes", "Median", "Against the first"],
        [[name, duration(time), ratio(time, medians[0])] for name, time in rows],
    )


def _load(port: int, pid: int, houses: list[list[Booking]], seconds: int) -> str:
    bodies, until = list(map(_request, houses)), perf_counter() + seconds
    right = [json.loads(_in_process(body))["assignment"] for body in bodies]

    def client(first: int) -> list[float]:
        line, times = HTTPConnection("127.0.0.1", port), list[float]()
        while (began := perf_counter()) < until:
            at = (first + len(times)) % len(bodies)
            answer = _ask(line, bodies[at])
            times.append(perf_counter() - began)
            if json.loads(answer).get("assignment") != right[at]:
                raise FoulError(f"the server gave a wrong answer: {answer[:200]!r}")
        return times

    with ThreadPoolExecutor(CLIENTS) as threads:
        clients, memory = threads.map(client, range(CLIENTS)), []
        for share in (1 / 3, 2 / 3, 0.99):
            sleep(max(until - (1 - share) * seconds - perf_counter(), 0))
            memory.append(mebibytes(_memory(pid)))
        times = [time for each in clients for time in each]
    header = [f"{CLIENTS} clients for {seconds} s", "Answers, all right", "Median", "Slowest 1%"]
    row = ["`POST /v1/assign`", len(times), *(duration(percentile(times, s)) for s in (0.5, 0.99))]
    return table([*header, "Memory after each third"], [[*row, ", ".join(memory)]])


def _memory(pid: int) -> int | None:
    """Resident in the server and its workers."""
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    pids = [pid, *(child for task in tasks for child in task.read_text().split())]
    if not pids[1:]:
        return None
    statuses = (Path(f"/proc/{each}/status").read_text() for each in pids)
    return sum(int(status.split("VmRSS:")[1].split()[0]) * 1024 for status in statuses)


def _desk(settings: Settings) -> str:
    from tests.chart.browser import chromium
    from tests.service.tools import DeskPage, serving

    chance, previews, accepts = Random(settings.seed), [], []
    with TemporaryDirectory() as folder, chromium() as browser:
        stays, rooms = _write_resort(settings, Path(folder))
        with serving(stays, "--lanes", rooms) as server:
            page = browser.new_page(viewport={"width": 1400, "height": 800})
            page.goto(server.url)
            desk = DeskPage(page)
            page.evaluate(STOPWATCH)
            ids = page.evaluate("bookings.filter(({ lane }) => lane.real).map(({ id }) => id)")
            for turn in range(settings.size(100, 5)):
                id = chance.choice(ids)
                page.evaluate("(id) => goTo(bookings.find((booking) => booking.id === id))", id)
                x, y = desk.middle(id)
                way = chance.choice([-2, -1, 0, 0, 1, 2]), chance.choice([-3, -2, -1, 1, 2, 3])
                desk.drag((x, y), (x + 27 * way[0], y + 28 * way[1]))
                previews.append(page.evaluate("elapsed"))
                if turn % 5 == 0 and page.is_enabled("#accept"):
                    accepts.append(_seconds(desk.press, "Enter"))
                desk.press("Escape")
            saving = _seconds(desk.click, "#save")
        if not relane.check(relane.read(stays, rooms)).clash_count == 0:
            raise FoulError("the desk saved a clash")
        rows = len(stays.read_text().splitlines()) - 1
    times = {"Preview after a drag": previews, "Accept": accepts, "Save": [saving]}
    return table(
        [f"The desk in Chromium, {rows:,} rows", "Times", "Median", "Slowest 5%", "Slowest"],
        [
            [name, len(some), *(duration(percentile(some, share)) for share in (0.5, 0.95, 1))]
            for name, some in times.items()
        ],
    )


def _write_resort(settings: Settings, folder: Path) -> tuple[Path, Path]:
    """The log as an export, with its cancelled rows, and placed by ``assign``."""
    log = datasets.hotel(settings.hotel)
    pools = (log.head(1500) if settings.quick else log).pools
    first = min(booking.start for pool in pools for booking in pool.bookings)
    stays, rooms = folder / "stays.csv", folder / "rooms.csv"
    lanes = (f"{n}-{at + 1},{n}\n" for n, pool in enumerate(pools, 1) for at in range(pool.lanes))
    rooms.write_text("room,pool\n" + "".join(lanes))
    with stays.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "pool", "start", "end", "cancelled"])
        for number, pool in enumerate(pools, 1):
            for booking, gone in zip(pool.bookings, pool.cancelled, strict=True):
                days = (_day(time - first) for time in booking[1:3])
                writer.writerow(
                    [f"{number}/{booking.id}", number, *days, "no" if gone is None else "yes"]
                )
    relane.assign(relane.read(stays, rooms)).write(stays)
    return stays, rooms
