"""The JSON document, in the library and through the commands."""

import json
import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from uuid import uuid4
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import relane
from relane import Booking, InputError, Lane, Schedule
from tests.house_rules import random_house
from tests.referee import Referee
from tests.tables.conftest import in_own_folder  # noqa: F401
from tests.tables.tools import run, write
from tests.test_schedule_stateful import play

BERLIN = ZoneInfo("Europe/Berlin")
TIGHT = [
    {"id": 1, "start": "2027-07-03", "end": "2027-07-10", "lane": 1},
    {"id": 2, "start": "2027-07-14", "end": "2027-07-20", "lane": 2},
    {"id": 3, "start": "2027-07-08", "end": "2027-07-16"},
]


def whole(schedule):
    state = schedule.__getstate__()
    return {key: value for key, value in state.items() if key not in ("stamp", "sample")}


def assert_comes_back(schedule):
    again = Schedule.from_json(schedule.to_json())
    assert (again, whole(again)) == (schedule, whole(schedule))
    return again


@pytest.mark.parametrize("seed", range(8))
def test_random_houses_come_back_whole(seed):
    rng = random.Random(seed)
    referee = Referee(random_house(rng), buffer=seed % 2)
    play(rng, referee, 15, restricted=True)
    assert_comes_back(referee.schedule.inner)


@pytest.mark.parametrize(
    ("start", "end", "buffer"),
    [
        (0.1, 0.3, 0.25),
        (Decimal("0.1"), Decimal("1E+3"), Decimal("0.2")),
        (Fraction(1, 3), 10**30, Fraction(1, 7)),
        (date(2027, 7, 1), None, timedelta(hours=30)),
        (datetime(2027, 7, 1, 9, 0, 0, 5), datetime(2027, 7, 2), timedelta(0, 61, 7)),
        (datetime(2027, 7, 1, tzinfo=UTC), datetime(2027, 7, 2, tzinfo=BERLIN), timedelta(0)),
        (
            datetime(2027, 10, 31, 2, 30, tzinfo=BERLIN),
            datetime(2027, 10, 31, 2, 15, tzinfo=BERLIN, fold=1),
            timedelta(days=7),
        ),
    ],
)
def test_every_kind_of_time_comes_back(start, end, buffer):
    schedule = Schedule(2, [Booking(("a", 1), start, end, buffer=buffer)], buffer=buffer)
    schedule.freeze(start)
    assert_comes_back(schedule)


def test_numbers_as_names_and_lanes_that_open_come_back():
    lanes = [Lane(1, 10), Lane(2, 20)]
    wishful = Booking(1.5, 1, 2, pool=10, prefers={2: 1})
    assert_comes_back(Schedule(lanes, [wishful], upgrades={10: [20]}, upgrade_cost=3))
    opening = Schedule(None, [Booking("a", 1, 3, "Oak"), Booking("b", 1, 3)])
    opening.remove("a")
    assert_comes_back(Schedule())
    assert [assert_comes_back(opening).add(id, 1, 2).lane for id in "c"] == ["Oak"]
    with pytest.raises(TypeError, match="would not come back"):
        Schedule(1, [Booking(uuid4(), 1, 2)]).to_json()


def one(**fields):
    return json.dumps({"bookings": [{"id": "a", "start": 1, "end": 2} | fields]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"bookings": [}', "line 1, character 15: not valid JSON"),
        ('{"version": 2, "bookings": []}', "reads version 1, not 2"),
        ('{"bookings": null}', '"bookings": expected a list, not null'),
        ('{"lanes": 2}', '"bookings" is missing'),
        ('{"bookings": [], "bookings": []}', '"bookings" twice'),
        ('{"bookings": [], "bufer": 1}', 'unknown key "bufer"'),
        ('{"bookings": [], "lanes": 0}', "at least 1"),
        ('{"bookings": [], "lanes": 1000000000000}', "limit"),
        ('{"bookings": [], "lanes": "abc"}', "expected a list"),
        ('{"bookings": [], "lanes": [{"name": 1, "hours": "x"}]}', "lane 1: .* cannot be read"),
        ('{"bookings": [], "buffer": -1}', '"buffer": .* negative'),
        ('{"bookings": [{"id": 1, "start": 1}]}', 'booking 1: the key "end" is missing'),
        (json.dumps({"bookings": TIGHT[:1] * 2}), 'booking 2, "id": the id 1 is repeated'),
        (one(pined=True), 'booking 1: unknown key "pined"'),
        (one(start="03/07/2027"), 'booking 1, "start": .* ISO 8601'),
        (one(end="2027-07-03"), '"end": .* cannot be mixed'),
        (one(end=float("nan")), "finite"),
        (one(end=0), "reversed"),
        (one(start=None), "not a time"),
        (one(start="2027-07-03T10:00", end=None, buffer=30), "needs a unit"),
        (one(allowed="Oak"), "expected a list"),
        (one(cost="2"), "cost must be a whole number"),
        (one(pinned="no"), '"pinned": expected true or false'),
        (one(pinned=[]), "expected true or false"),
        (one(cost=[1]), "cost must be a whole number"),
        (one(needs={"beds": [2]}), "beds must be True, False, a number or a text"),
        (one(lane=True), "a name must be"),
        ('{"bookings": [], "lanes": [{"name": 1, "closed": [1, 2]}]}', "pairs, not 1"),
        (one(needs={"beds": 2}), "unknown feature"),
        pytest.param('{"bookings": ' + "[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_a_bad_document_is_named(text, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Schedule.from_json(text)
    for command in ("assign", "check"):
        with pytest.raises(InputError, match=message):
            getattr(relane, command)(relane.read(write(text, "in.json")))


def test_a_request_can_be_piped_through_assign():
    result = run(
        "assign", "-", "--json", stdin=json.dumps({"lanes": 2, "bookings": TIGHT}).encode()
    )
    facts, placed = json.loads(result.stderr), Schedule.from_json(result.stdout)
    assert facts["assignment"] == [{"id": id, "lane": b.lane} for id, b in placed.items()]
    assert (result.exit_code, len(facts["moves"]), list(placed)) == (0, 1, [1, 2, 3])


def test_the_documents_rules_hold_unless_a_flag_overrules_them():
    name = write(
        json.dumps({"lanes": 2, "bookings": TIGHT, "frozen_before": "2027-07-15"}), "in.json"
    )
    assert run("assign", name).exit_code == 1
    assert run("assign", name, "--now", "2027-07-01").exit_code == 0
    assert "combined with frozen" in run("assign", name, "--period", "30d").stderr
    assert run("assign", name, "--lanes", 3, "-o", "out.csv").exit_code == 0
    assert Path("out.csv").read_text().splitlines()[-1] == "3,2027-07-08,2027-07-16,3"


@pytest.mark.parametrize("form", ["document", "list", "lines"])
@pytest.mark.parametrize("command", ["assign", "check", "replay", "chart -o page.html"])
def test_every_command_reads_json(form, command):
    lines = "\n".join(map(json.dumps, TIGHT))
    text = {"document": json.dumps({"bookings": TIGHT}), "list": json.dumps(TIGHT), "lines": lines}
    result = run(*command.split(), write(text[form], "in"))
    assert result.exit_code == 0
    assert any(f"3 {word}" in result.stdout + result.stderr for word in ("bookings", "requests"))


def test_json_lines_come_back_with_their_own_keys():
    stays = [{"check_in": 1, "check_out": 3, "note": {"x": [1]}}, {"check_in": 2, "check_out": 4}]
    result = run("assign", write("\n\n".join(map(json.dumps, stays))), "--lanes", 1)
    assert [*map(json.loads, result.stdout.splitlines())] == [
        stays[0] | {"lane": 1},
        stays[1] | {"lane": None},
    ]
    assert "line 2" in run("check", write('{"start": 1, "end": 2}\n{"start": }')).stderr


def test_a_table_can_be_written_as_a_document():
    table = write("id,start,end,room\nada,2027-07-03,2027-07-10,Oak\n")
    assert run("assign", table, "-o", "out.json", "--buffer", "1d").exit_code == 0
    rooms = Schedule.from_json(Path("out.json").read_text())
    assert rooms.earliest(timedelta(1), date(2027, 7, 3)) == date(2027, 7, 11)


def test_empty_objects_flags_and_numbers_are_read_as_php_writes_them():
    lane = {"name": "a", "features": [], "closed": [], "priority": 1.0}
    booking = {"id": 1, "start": 1, "end": 2, "needs": [], "prefers": [], "pinned": 1, "cost": 2.0}
    text = json.dumps({"lanes": [lane], "upgrades": [], "bookings": [booking]})
    assert Schedule.from_json(text)[1] == Booking(1, 1, 2, "a", pinned=True, cost=2)


def test_measures_of_any_type_compare_and_come_back():
    lane = Lane("a", features={"length": 9.1, "shade": np.True_, "width": np.float32(2.5)})
    site = Schedule([lane])
    site.add("van", 1, 2, needs={"length": Decimal("9.1"), "shade": np.True_})
    assert_comes_back(site)
    with pytest.raises(TypeError, match="inf would not come back"):
        Schedule([Lane("a", features={"length": float("inf")})]).to_json()


def test_a_flag_for_reading_tables_is_heeded_or_refused():
    hall = {"name": "hall", "hours": "08:00-18:00"}
    talk = {"id": 1, "start": "2027-07-05T06:30Z", "end": "2027-07-05T07:30Z"}
    name = write(json.dumps({"lanes": [hall], "bookings": [talk]}), "in.json")
    assert run("assign", name).exit_code == 1
    assert run("assign", name, "--timezone", "Europe/Berlin", "-o", "out.json").exit_code == 0
    assert run("assign", "out.json", "--now", "2027-07-01T12:00").exit_code == 0
    stopped = run("assign", name, "--end-inclusive")
    assert (stopped.exit_code, "--end-inclusive does not apply" in stopped.stderr) == (2, True)
