"""Whole processes: ``relane assign`` on a large file, and the time to import."""

from __future__ import annotations

import csv
import subprocess
import sys
from collections import defaultdict
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from ..measure import isolated, peak_memory
from ..referee import FoulError
from ..report import Report, duration, mebibytes, table
from ..settings import Settings
from ..streams import random_stays

COPY = """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    csv.writer(target).writerows(csv.reader(source))
"""
RELANE = "import sys; from relane._cli import main; sys.exit(main())"
IMPORTS = ["pass", "from relane import Schedule"]


def run(settings: Settings) -> Report:
    count = settings.size(1_000_000, 10_000)
    report = Report()
    with TemporaryDirectory() as folder:
        source, target = Path(folder, "stays.csv"), Path(folder, "out.csv")
        _write_stays(source, count, settings.seed)
        copy = min(_timed(COPY, source, target)[0] for _ in range(3))
        rows = [["Copy with the `csv` module", "", "", duration(copy), ""]]
        for flags in ([], ["--lanes", "60"]):
            target.unlink()
            seconds, memory = isolated(_timed, RELANE, "assign", source, "-o", target, *flags)
            name = " ".join(["relane assign", *flags])
            rows.append(
                [f"`{name}`", *_checked(target, count), duration(seconds), mebibytes(memory)]
            )
    report.blocks.append(table([f"{count:,} rows", "Placed", "Lanes", "Time", "Peak memory"], rows))

    rounds = [[_timed(code)[0] for code in IMPORTS] for _ in range(settings.size(31, 5))]
    times = [median(column) for column in zip(*rounds, strict=True)]
    names = [f"`{code}`" for code in IMPORTS]
    report.blocks.append(
        table(["`python -c`", "Time"], zip(names, map(duration, times), strict=True))
    )
    return report


def _write_stays(path: Path, count: int, seed: int) -> None:
    first = date(2027, 1, 1)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "start", "end"])
        for id, (start, end) in enumerate(random_stays(count, 60, 0.8, seed)):
            writer.writerow([f"b{id}", first + timedelta(start), first + timedelta(end)])


def _timed(code: str, *arguments: object) -> tuple[float, int | None]:
    began = perf_counter()
    done = subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True)
    seconds = perf_counter() - began
    if (
        done.returncode not in (0, 1) or b"Traceback" in done.stderr
    ):  # 1 means that some are refused
        raise RuntimeError(done.stderr.decode(errors="replace"))
    return seconds, peak_memory(children=True)


def _checked(path: Path, count: int) -> tuple[int, int]:
    """The rows placed and the lanes used, once it is certain that no row is lost or clashes."""
    lanes = defaultdict(list)
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            lanes[row["lane"]].append((row["start"], row["end"]))
    refused = len(lanes.pop("", ()))
    if refused + sum(map(len, lanes.values())) != count:
        raise FoulError("relane assign did not give back every row")
    if any(a[1] > b[0] for stays in lanes.values() for a, b in pairwise(sorted(stays))):
        raise FoulError("relane assign booked a lane twice")
    return count - refused, len(lanes)
