"""Known bookings, written in a random shape among decoys, read back as they were."""

import csv
import io
from datetime import date, datetime, timedelta
from itertools import combinations
from random import Random

import pytest

import relane
from tests.tables.tools import bookings, rows, run, write

WORDS = [  # start, end, nights, count, type, room, status, live, cancelled
    "Check-in|Check-out|Nights|Rooms|Unit type|Room no.|Status|ok|cancelled_by_guest",
    "Anreise|Abreise|Nächte|Anzahl Zimmer|Zimmertyp|Raum|Status|bestätigt|Vom Gast storniert",
    "Date d'arrivée|Date de départ|Nuits|Quantité|Type de chambre|Chambre|Statut|Confirmée|Refusée",
    "Data przyjazdu|Data wyjazdu|Noce|Liczba pokoi|Typ pokoju|Pokój|Status|Przyjęta|Anulowana",
    "チェックイン日|チェックアウト日|nights|室数|部屋タイプ|lane|ステータス|確定|キャンセル",
]
DECOYS = {
    "Platform": lambda random: random.choice(["Airbnb", "Direct", "Expedia"]),
    "Fines": lambda random: f"${random.randrange(50)}.00",
    "Cost": lambda random: f"{random.randrange(50, 500)}.50",
    "Created": lambda random: f"2026-0{random.randint(1, 9)}-15",
    "Payment status": lambda random: random.choice(["paid", "failed", "cancelled"]),
    "Adults": lambda random: random.randint(1, 4),
}


def as_csv(records, random):
    names = list(records[0])
    random.shuffle(names)
    text = io.StringIO()
    writer = csv.DictWriter(text, names, lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


def hotel_export(random):
    """The text, the header of its rooms, and the start, end and types of each live row."""
    start, end, nights, count, kind, room, status, live, gone = random.choice(WORDS).split("|")
    times = random.choice(
        [
            lambda a, b: {start: a, end: b},
            lambda a, b: {start: f"{a:%d %b %Y}", nights: (b - a).days},
            lambda a, b: {"Stay": f"{a:%d.%m.%Y} - {b:%d.%m.%Y}"},
            lambda a, b: {"Year": a.year, "Month": a.month, "Day": a.day, nights: (b - a).days},
        ]
    )
    decoys = random.sample(sorted(DECOYS), 3)
    records, truth = [], []
    for number in range(random.randint(3, 25)):
        first = date(2027, 12, 20) + timedelta(random.randrange(20))
        last = first + timedelta(random.randint(1, 6))
        types = random.choices(["Double", "Twin"], k=random.choice([1, 2, 3]) if number % 2 else 1)
        is_live = number == 0 or random.random() < 0.8
        record = {"id": f"b{number}", **times(first, last), count: len(types), room: ""}
        record[kind] = ", ".join(types if len(set(types)) > 1 else types[:1])
        record[status] = live if is_live else gone
        records.append(record | {name: DECOYS[name](random) for name in decoys})
        truth.append((first, last, types) if is_live else None)
    return as_csv(records, random), room, truth


def assert_no_clash(held):
    for (lane, start, end), (other, other_start, other_end) in combinations(held, 2):
        assert lane != other or end <= other_start or other_end <= start


def assigned_twice(content, column, *flags):
    """The lane cells. Nothing else has changed, and nothing changes the second time."""
    output = run("assign", write(content), *flags).stdout
    assert [row | {column: ""} for row in rows(output)] == [r | {column: ""} for r in rows(content)]
    assert run("assign", write(output), *flags).stdout == output
    return [row[column] for row in rows(output)]


@pytest.mark.parametrize("seed", range(60))
def test_hotel_exports(seed):
    content, room, truth = hotel_export(Random(seed))
    units = [(start, end, kind) for start, end, types in filter(None, truth) for kind in types]
    assert [(b.start, b.end, b.pool) for b in bookings(content)] == units
    held = []
    for cell, stay in zip(assigned_twice(content, room), truth, strict=True):
        if stay is None:
            assert cell == ""
        else:
            held += [(lane, *stay[:2]) for lane in zip(stay[2], cell.split("; "), strict=True)]
    assert_no_clash(held)


@pytest.mark.parametrize("seed", range(40))
def test_timetables(seed):
    random = Random(seed)
    names, joint = random.choice(
        [
            ("M T W R F", ""),
            ("Mo Di Mi Do Fr", "/"),
            ("lunes martes miércoles jueves viernes", ", "),
        ]
    )
    clock = random.choice(["%H:%M", "%I:%M %p"])
    in_one_cell, records, truth = random.random() < 0.5, [], []
    for number in range(random.randint(2, 15)):
        days, hour = sorted(random.sample(range(5), random.randint(1, 3))), random.randint(8, 15)
        first, last = (f"{datetime(2027, 1, 1, at):{clock}}" for at in (hour, hour + 2))
        times = {"Time": f"{first} - {last}"} if in_one_cell else {"From": first, "Until": last}
        pattern = joint.join(names.split()[day] for day in days)
        records.append(
            {"Course": f"c{number}", "Days": pattern, "Room": random.choice("ABC")} | times
        )
        truth.append({day: (24 * day + hour, 24 * day + hour + 2) for day in days})
    content = as_csv(records, random)
    hours = [(booking.start / 3600, booking.end / 3600) for booking in bookings(content)]
    assert hours == [span for meetings in truth for span in meetings.values()]
    held = []
    for cell, meetings in zip(
        assigned_twice(content, "Room", "--lanes", "A,B,C"), truth, strict=True
    ):
        lanes = [part[5:] for part in cell.split("; ")] if ":" in cell else [cell] * len(meetings)
        pairs = zip(lanes, meetings.values(), strict=True)
        held += [(lane, *span) for lane, span in pairs if lane not in ("", "none")]
    assert_no_clash(held)


HEADERS = """start end Arrival Departure Date Day Days Time Year Month Nights Duration Room Rooms
Zimmer Building Location Status Weeks Term id Guest quantity Room_type Start_time End_time x
Last_night"""
CELLS = [
    ["2027-07-03", "2027-07-05", "2027-09-30"],
    ["9:00", "10:30", "2027-07-03 09:00", "2027-07-03T11:00Z"],
    ["9:00-10:00", "MW 9-11", "3-5 July 2027"],
    ["MWF", "Tue", "Day 1"],
    ["1", "2", "0", "2027", "1-6"],
    ["A", "A; B", "Zoom", "Mon: A; Tue: B", "2 x A", ";"],
    ["ok", "cancelled", "-"],
]


def nonsense(random):
    header = random.sample(HEADERS.split(), random.randint(2, 8))
    kinds = [random.choice(CELLS) for _ in header]
    odd = ["", *(cell for cells in CELLS for cell in cells)]
    body = (
        [random.choice(odd if random.random() < 0.1 else cells) for cells in kinds]
        for _ in range(random.randint(0, 6))
    )
    return "\n".join(map(",".join, [header, *body]))


@pytest.mark.parametrize("seed", range(10))
def test_nonsense_is_read_or_refused_with_its_file(seed):
    random = Random(seed)
    for _ in range(60):
        settings = {"skip_bad_rows": random.random() < 0.7, "duration": random.choice([None, "1d"])}
        try:
            reading = relane.read(write(nonsense(random)), **settings)
        except relane.InputError as error:
            assert error.file == "in.csv" or error.setting == "duration"
        else:
            assert all(b.end is None or b.start < b.end for b in reading.bookings)
            assert len({booking.id for booking in reading.bookings}) == len(reading.bookings)
            relane.assign(reading).write("out.csv")
