"""Public data as workloads. The sources have no rooms or gates: the docs say what is assumed."""

from __future__ import annotations

import csv
import gzip
import io
import json
import tarfile
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import date, datetime
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, TypeVar

from relane import Booking
from relane._replay import Log

from .workloads import Batch, Case, Workload

# What --data looks for. The published forms come first.
USUAL_NAMES = {
    "hotel": ["resort_source.csv*", "H1.csv*", "hotels.csv*", "hotel_bookings.csv*"],
    "flights": ["nycflights13-*.tar.gz", "flights.csv*", "gates.csv*"],
    "repairs": ["repairs.jsonl*"],
    "batches": ["batches.jsonl*"],
    "shifts": ["shifts"],
    "contest": ["contest_gates.csv"],
    "overbooked": ["overbooked.csv"],
}
SMALLEST_POOL = 500
GATE_MINUTES = 45
OVERBOOKED_LANES, OVERBOOKED_NOW = 52, 851
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]

T = TypeVar("T")


class _Request(NamedTuple):
    pool: str
    booking: Booking
    booked: int | None = None
    cancelled: int | None = None


def hotel(path: Path, smallest_pool: int = SMALLEST_POOL) -> Workload:
    """The resort hotel of Antonio, de Almeida and Nunes, in days."""
    requests = _read(path, _stay, lambda row: row.get("hotel", "Resort Hotel") == "Resort Hotel")
    return Workload("Resort", _pools(path, requests, smallest_pool), ("Nights", 1))


def flights(path: Path) -> Workload:
    """Departures from JFK on 1 to 14 January 2013, in minutes.

    The file is nycflights13's table of flights, or a log of ``id,pool,start,end`` made from it.
    """
    return Workload("Gates", _pools(path, _read(path, _departure), 1), ("Hours", 60))


def repairs(path: Path) -> list[Case]:
    return _json_lines(path, _case, "repair case")


def batches(path: Path) -> list[Batch]:
    return _json_lines(path, _batch, "whole file")


def shifts(path: Path) -> list[Batch]:
    """A folder of jobs with qualified workers. Each name ends in their number, as tight_20.csv."""
    files = sorted(path.glob("*_*.csv"))
    if not files:
        raise ValueError(f"{path} holds no file with a name like tight_20.csv")
    return [Batch(file.stem, int(file.stem.rpartition("_")[2]), _rows(file)) for file in files]


def contest(path: Path) -> Batch:
    """Aircraft turns for unlike gates, with the contest's gap after each."""
    gates = _text(path.with_name(f"{path.stem}_lanes.csv")).split()[1:]
    rows = _rows(path, lambda name: gates.index(name) + 1)
    rows = [row._replace(end=row.end + GATE_MINUTES) for row in rows]
    return Batch(path.stem, len(gates), rows, maximize="bookings")


def overbooked(path: Path) -> Batch:
    return Batch("Overbooked", OVERBOOKED_LANES, _rows(path), OVERBOOKED_NOW)


def _json_lines(path: Path, convert: Callable[[dict], T], what: str) -> list[T]:
    found = []
    for number, line in enumerate(_text(path).splitlines(), 1):
        try:
            if line.strip():
                found.append(convert(json.loads(line)))
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"{path}, line {number}: not a {what} ({error!r})") from None
    if not found:
        raise ValueError(f"{path} holds no {what}s")
    return found


def _batch(fields: dict) -> Batch:
    rows = [Booking(id, **row) for id, row in enumerate(fields["rows"])]
    optimum = fields["best"] if fields["best"] == fields["bound"] else None
    return Batch(fields["name"].removeprefix("resort-"), fields["lanes"], rows, 0, optimum)


def _rows(path: Path, lane_number: Callable[[str], int] = int) -> list[Booking]:
    def booking(id: int, row: dict[str, str]) -> Booking:
        lane = lane_number(row["lane"]) if row.get("lane") else None
        allowed = map(lane_number, row["allowed"].split(";")) if row["allowed"] else None
        return Booking(
            id, int(row["start"]), int(row["end"]), lane, bool(row.get("pinned")), allowed
        )

    return _read(path, booking)


def _case(fields: dict) -> Case:
    pinned, allowed = set(fields.get("pinned", ())), fields.get("allowed", {})
    bookings = [
        Booking(id, start, end, lane, id in pinned, allowed.get(str(id)))
        for id, (start, end, lane) in enumerate(fields["bookings"])
    ]
    request = Booking(len(bookings), *fields["request"])
    return Case(
        fields["name"],
        fields["lanes"],
        bookings,
        request,
        fields["frozen_before"],
        fields["optimum"],
    )


def _stay(number: int, row: dict[str, str]) -> _Request | None:
    month = MONTHS.index(row["arrivaldatemonth"][:3].lower()) + 1
    start = date(int(row["arrivaldateyear"]), month, int(row["arrivaldatedayofmonth"])).toordinal()
    nights = int(row["staysinweekendnights"]) + int(row["staysinweeknights"])
    if not nights:
        return None
    cancelled = None
    if row["reservationstatus"] != "Check-Out":
        cancelled = date.fromisoformat(row["reservationstatusdate"]).toordinal()
    booking = Booking(number, start, start + nights)
    return _Request(row["reservedroomtype"], booking, start - int(row["leadtime"]), cancelled)


def _departure(number: int, row: dict[str, str]) -> _Request | None:
    if "start" in row:
        start, end = (_minutes(datetime.fromisoformat(row[name])) for name in ("start", "end"))
        return _Request(row["pool"], Booking(int(row["id"]), start, end))
    if row["origin"] != "JFK" or int(row["month"]) != 1 or int(row["day"]) > 14:
        return None
    hour, minute = divmod(int(row["scheddeptime"]), 100)
    end = _minutes(datetime(int(row["year"]), 1, int(row["day"]), hour, minute))
    return _Request("JFK", Booking(number, end - GATE_MINUTES, end))


def _minutes(moment: datetime) -> int:
    return (moment.toordinal() * 24 + moment.hour) * 60 + moment.minute


def _pools(path: Path, requests: list[_Request], smallest: int) -> list[Log]:
    def arrival(request: _Request) -> tuple[int, bytes]:
        return request.booked or 0, sha256(str(request.booking.id).encode()).digest()

    members = defaultdict(list)
    for request in sorted(requests, key=arrival):
        members[request.pool].append(request)
    pools = []
    for _, requests in sorted(members.items()):
        if len(requests) >= smallest:
            _, bookings, booked, cancelled = map(list, zip(*requests, strict=True))
            history = (booked, cancelled) if booked[0] is not None else ()
            pools.append(Log(bookings, _lanes(requests), *history))
    if not pools:
        raise ValueError(f"{path} has no pool with at least {smallest} usable rows")
    return pools


def _lanes(requests: list[_Request]) -> int:
    """The 90th percentile of the load over the time in use, cancelled bookings aside."""
    kept = (request.booking for request in requests if request.cancelled is None)
    loads = sorted(Counter(time for b in kept for time in range(b.start, b.end)).values())
    return loads[len(loads) * 9 // 10] if loads else 1


def _read(
    path: Path,
    convert: Callable[[int, dict[str, str]], T | None],
    counts: Callable[[dict[str, str]], bool] = lambda row: True,
) -> list[T]:
    """Converts each row that counts, with its number among those."""
    reader = csv.reader(io.StringIO(_text(path)))
    # Copies of the data spell the same column as lead_time or as LeadTime.
    header = [name.strip().lower().replace("_", "") for name in next(reader, [])]
    rows = (dict(zip(header, map(str.strip, cells), strict=True)) for cells in reader if cells)
    try:
        requests = [convert(number, row) for number, row in enumerate(filter(counts, rows), 1)]
    except KeyError as error:
        raise ValueError(f"{path} has no column {error}") from None
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
    return [request for request in requests if request]


def _text(path: Path) -> str:
    """The file's text, out of gzip, a zip of one table, or the nycflights13 source package."""
    try:
        if path.name.endswith(".tar.gz"):
            with tarfile.open(path) as package:
                [member] = [each for each in package if each.name.endswith("/flights.csv.zip")]
                content = package.extractfile(member).read()
        else:
            content = path.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        elif content.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                content = archive.read(archive.namelist()[0])
        return content.decode("utf-8-sig")
    except (ValueError, EOFError, tarfile.TarError, zipfile.BadZipFile) as error:
        raise ValueError(f"{path} cannot be unpacked as UTF-8 text: {error}") from None
