"""The routes, on a real server."""

import inspect
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import httpx
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import checks

import relane
from relane._cli.terminal import flag
from relane._service import limits
from relane._service.api import calls, schema
from relane._tables.document.reading import BOOKING_KEYS, KEYS, read_document
from tests.service.tools import EXAMPLES, serving

HOUSE = {
    "lanes": [
        {"name": "101", "pool": "standard", "features": {"balcony": True}},
        {"name": "102", "pool": "standard", "closed": [["2027-07-24", "2027-07-26"]]},
        {"name": "201", "pool": "suite", "hours": "24/7", "priority": 1},
    ],
    "upgrades": {"standard": ["suite"]},
    "bookings": [
        {"id": id, "start": f"2027-07-{start:02}", "end": f"2027-07-{end:02}", **more}
        for id, start, end, more in [
            ("ada", 1, 4, {"lane": "101", "pool": "standard", "prefers": {"balcony": 1}}),
            ("bo", 5, 8, {"lane": "101", "pool": "standard"}),
            ("cy", 2, 5, {"lane": "102", "pool": "standard"}),
            ("di", 6, 9, {"lane": "102", "pool": "standard"}),
            ("ed", 1, 20, {"lane": "201", "pool": "suite", "pinned": True}),
            ("flo", 3, 7, {"pool": "standard"}),
        ]
    ],
}
# In the server's workers, the booking with this id takes as many seconds as its end says.
SLOW = """
import relane._service.api.workers as pool
pool._START = pool._START.replace("main()", '''
import relane, time
check = relane.check
def slow(reading):
    for booking in reading.bookings:
        time.sleep(booking.end if booking.id == "slow" else 0)
        assert booking.id != "Secret Guest", booking.id
    return check(reading)
relane.check = slow
main()''')
"""


def stay(id, end=1):
    return {"bookings": [{"id": id, "start": 0, "end": end}]}


def workers_of(server):
    tasks = Path(f"/proc/{server.process.pid}/task").glob("*/children")
    return [int(pid) for task in tasks for pid in task.read_text().split()]


@pytest.fixture(scope="module")
def server():
    with serving("--workers", 2) as server:
        yield server
        assert server.log() == ""


@pytest.fixture(scope="module")
def client(server):
    with server.client() as client:
        yield client


def printed(tmp_path, command, document, flags):
    (tmp_path / "house.json").write_text(json.dumps(document))
    writes = ["-o", "out.json"] if command in ("assign", "tidy") else []
    words = [sys.executable, "-m", "relane", command, "house.json", "--json", *writes, *flags]
    return json.loads(subprocess.run(words, cwd=tmp_path, capture_output=True).stdout)


@pytest.mark.parametrize(
    ("route", "options", "telling"),
    [
        ("assign", {"maximize": "time", "offers": True, "now": "2027-07-02"}, "refused"),
        ("check", {"longest": 3, "step": 1, "now": "2027-07-02"}, "lanes_needed"),
        ("tidy", {"max_moves": 2, "longest": "3d"}, "moves"),
        ("availability", {"start": "2027-07-01", "end": "2027-07-27", "length": 2}, "availability"),
    ],
)
def test_a_route_answers_as_its_command_does(client, tmp_path, route, options, telling):
    names = {"start": "from", "end": "to"}
    flags = [word for k, v in options.items() for word in flag(names.get(k, k), v).split()]
    answer = client.post(f"/v1/{route}", json=HOUSE | options).json()
    assert answer == printed(tmp_path, route, HOUSE, flags)
    assert answer[telling]
    calls.ROUTES[route].answer.model_validate(answer)


@pytest.mark.parametrize(("lanes", "spelt", "other"), [(2, str, 2), (["1", "2"], int, "2")])
def test_a_number_and_its_text_name_the_same_lane(client, lanes, spelt, other):
    bookings = [
        {"id": "a", "start": 1, "end": 4, "lane": spelt(1)},
        {"id": "b", "start": 1, "end": 4, "allowed": [spelt(1), spelt(2)]},
    ]
    answer = client.post("/v1/assign", json={"lanes": lanes, "bookings": bookings}).json()
    assert (answer["moves"], answer["assignment"][1]["lane"]) == ([], other)


def test_a_number_and_its_text_stay_apart_where_both_are_lanes(client):
    bookings = [{"id": n, "start": 1, "end": 4, "lane": lane} for n, lane in enumerate([1, "1"])]
    answer = client.post("/v1/assign", json={"lanes": [1, "1"], "bookings": bookings}).json()
    assert [each["lane"] for each in answer["assignment"]] == [1, "1"]


@pytest.mark.parametrize("names", ["abc", "aba"])
def test_availability_in_the_allowed_lanes(client, names):
    lanes = [{"name": name, "pool": pool} for name, pool in zip(names, "ssx", strict=True)]
    request = {"lanes": lanes, "bookings": [], "start": 0, "end": 1, "allowed": ["b"]}
    rows = client.post("/v1/availability", json=request).json()["availability"]
    assert {row["pool"]: row["available"] for row in rows} == {"s": 1, "x": 0}


def test_alternatives_by_whole_steps(client):
    held = {"id": "a", "start": "2027-07-01T15:00", "end": "2027-07-04T11:00", "lane": 1}
    stay = {"start": "2027-07-03T15:00", "end": "2027-07-05T11:00", "step": "P1D"}
    answer = client.post("/v1/alternatives", json={"lanes": 1, "bookings": [held]} | stay).json()
    later = {"start": "2027-07-04T15:00:00", "end": "2027-07-06T11:00:00", "lane": 1}
    assert answer["offers"][0]["parts"] == [later]


def test_alternatives_are_the_offers_of_assign(client, tmp_path):
    *others, flo = HOUSE["bookings"]
    stay = {key: flo[key] for key in ("start", "end", "pool")}
    answer = client.post("/v1/alternatives", json=HOUSE | {"bookings": others} | stay).json()
    [refused] = printed(tmp_path, "assign", HOUSE, ["--offers"])["refused"]
    assert answer["offers"] == refused["offers"] != []
    schema.Offered.model_validate(answer)


@pytest.mark.parametrize("route", calls.ROUTES)
def test_a_route_takes_every_keyword_of_its_call(route):
    keywords = inspect.signature(getattr(relane, route)).parameters.values()
    named = {keyword.name for keyword in keywords if keyword.kind is keyword.KEYWORD_ONLY}
    not_for_documents = {"progress", "frame", "columns", "day_first", "end_inclusive"}
    assert named - not_for_documents <= {*KEYS, *calls.ROUTES[route].options.model_fields}


def test_the_flags_and_the_schedules_spelling_of_options_are_taken_too(client):
    start, end = "2027-07-01", "2027-07-03"
    for route, usual, other in [
        ("availability", {"start": start, "end": end}, {"from": start, "to": end}),
        ("tidy", {}, {"dry_run": True}),
    ]:
        one, two = (client.post(f"/v1/{route}", json=HOUSE | keys) for keys in (usual, other))
        assert (two.status_code, two.json()) == (200, one.json())


def test_the_description_has_the_readers_keys_and_no_others():
    assert set(schema.Document.model_fields) == set(KEYS)
    assert set(schema.Booking.model_fields) == set(BOOKING_KEYS)
    assert tuple(schema.Lane.model_fields) == relane.Lane._fields
    schema.Document.model_validate_json(json.dumps(HOUSE))
    for model, whole, item in [
        (schema.Booking, lambda x: {"bookings": [x]}, {"id": 1, "start": 0, "end": 1, "lane": 1}),
        (schema.Lane, lambda x: {"lanes": [x], "bookings": []}, {"name": 1, "pool": 1}),
    ]:
        for key in item:
            without = whole({name: value for name, value in item.items() if name != key})
            if model.model_fields[key].is_required():
                with pytest.raises(relane.InputError, match=key):
                    read_document(without)
            else:
                read_document(without)


@pytest.mark.parametrize(
    ("body", "words", "place"),
    [
        (b"", "must be a JSON object", {}),
        (b"[]", "must be a JSON object", {}),
        (b'{"bookings": [', "line 1, character 15", {}),
        ({"lane": 2}, '"bookings"', {"key": "bookings"}),
        (stay("a", end=0), "booking 1: booking 'a' is empty", {"row": 1}),
        (stay("a") | {"max_move": 1}, 'unknown key "max_move"', {"key": "max_move"}),
        (stay("a") | {"max_moves": -1}, "greater than or equal to 0", {"key": "max_moves"}),
        (stay("a") | {"period": 5, "max_moves": 1}, '"period" cannot be combined with "max', {}),
        (stay("a") | {"lanes": str(EXAMPLES / "july.csv")}, "expected a list", {}),
    ],
)
def test_bad_input_is_422_and_names_its_place(client, body, words, place):
    reply = client.post("/v1/assign", content=json.dumps(body) if type(body) is dict else body)
    assert reply.status_code == 422
    assert words in reply.json()["error"]
    assert place.items() <= reply.json().items()


def test_a_refusal_is_an_answer_and_spells_its_setting_as_a_key(client):
    stays = [("a", 0, 2, 1), ("b", 3, 5, 2), ("c", 1, 4, None)]
    bookings = [dict(zip(("id", "start", "end", "lane"), each, strict=True)) for each in stays]
    reply = client.post("/v1/assign", json={"bookings": bookings, "max_moves": 0})
    assert reply.status_code == 200
    assert '"max_moves": 0' in reply.json()["refused"][0]["message"]


def test_too_much_is_413(client, server):
    pools = [{"id": n, "start": 0, "end": 1, "pool": n} for n in range(3)]
    for body in ({"lanes": 10**12, "bookings": []}, {"lanes": 5000, "bookings": pools}):
        reply = client.post("/v1/check", json=body)
        assert (reply.status_code, "10,000 lanes" in reply.text) == (413, True)
    chunks = (b" " * 2**20 for _ in range(limits.BYTES // 2**20 + 1))
    assert client.post("/v1/check", content=chunks).status_code == 413
    with socket.create_connection(("127.0.0.1", httpx.URL(server.url).port), 30) as line:
        head = f"POST /v1/check HTTP/1.1\r\nHost: localhost\r\nContent-Length: {2**30}\r\n\r\n"
        line.sendall(head.encode())
        assert line.recv(100).startswith(b"HTTP/1.1 413")  # before any of the body is sent


needs_proc = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="it reads /proc")


@needs_proc
def test_a_hard_request_stalls_no_other_and_workers_are_replaced():
    code = SLOW + "import relane._service.limits as limits; limits.WAITING = 0"
    with (
        serving("--workers", 2, "--deadline", 100, before=code) as server,
        server.client() as client,
        ThreadPoolExecutor() as threads,
    ):

        def status(body):
            return client.post("/v1/check", json=body).status_code

        first = threads.submit(status, stay("slow", 90))
        while len(workers_of(server)) < 2:  # the second starts once the first is taken
            time.sleep(0.02)
        assert status(stay("quick")) == 200
        assert not first.done()
        rivals = [threads.submit(status, stay("slow", 90)) for _ in range(2)]
        while not any(rival.done() for rival in rivals):
            time.sleep(0.02)
        while not all(each.done() for each in (first, *rivals)):
            for pid in workers_of(server):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            wait([first, *rivals], timeout=2)
        assert sorted(each.result() for each in (first, *rivals)) == [429, 503, 503]
        assert status(stay("quick")) == 200

        assert status(stay("Secret Guest")) == 500
        assert "AssertionError" in server.log()
        assert "Secret Guest" not in server.log()
        left = workers_of(server)
        assert server.stop() == 130
        assert not any(Path(f"/proc/{pid}").exists() for pid in left)


def test_work_past_the_deadline_is_stopped():
    with (
        serving("--workers", 1, "--deadline", 1, before=SLOW) as server,
        server.client() as client,
    ):
        reply = client.post("/v1/check", json=stay("slow", 600))
        assert (reply.status_code, "limit of 1 s" in reply.text) == (413, True)
        assert client.post("/v1/check", json=stay("quick")).status_code == 200


def test_a_search_gets_the_servers_deadline_at_most(monkeypatch):
    seen = []
    monkeypatch.setattr(
        relane, "assign", lambda _, deadline: seen.append(deadline) or relane.check([])
    )
    for options in ({}, {"deadline": 2}, {"deadline": 99}):
        calls.answer("assign", json.dumps(stay("a") | options).encode(), 5)
    assert seen == [5, 2, 5]


EXAMPLES_EACH = int(os.environ.get("RELANE_FUZZ_EXAMPLES", 12))


@pytest.mark.parametrize("route", calls.ROUTES)
def test_schemathesis_finds_no_server_error(client, server, route):
    description = client.get("/openapi.json").json()
    operation = schemathesis.openapi.from_dict(description)[f"/v1/{route}"]["POST"]
    body = description["paths"][f"/v1/{route}"]["post"]["requestBody"]
    example = body["content"]["application/json"]["example"]
    assert client.post(f"/v1/{route}", json=example).status_code == 200
    wanted = [checks.not_a_server_error, checks.status_code_conformance]
    wanted += [checks.content_type_conformance, checks.response_schema_conformance]

    @given(st.one_of([operation.as_strategy(mode) for mode in schemathesis.GenerationMode]))
    @settings(
        max_examples=EXAMPLES_EACH,
        deadline=None,
        derandomize=True,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def ask(case):
        case.call_and_validate(base_url=server.url, checks=wanted)

    ask()


ODD_VALUES = [None, True, -1, 0, 1.5, 1e308, 10**30, "", "x", "\ud800", "0001-01-01", "9999-12-31"]
ODD_VALUES += ["P999999D", "2027-07-03T00:00+01:00", [], [None], [[1]], {}, {"x": []}, float("nan")]


def places_in(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value)
    for key, item in items:
        yield (*path, key)
        yield from places_in(item, (*path, key)) if isinstance(item, dict | list) else ()


@pytest.mark.parametrize("route", calls.ROUTES)
def test_one_odd_value_in_a_sound_request_is_no_server_error(route):
    """Requests drawn from the description seldom get past the reader. These do."""
    fields = calls.ROUTES[route].options.model_fields
    times = {"start": "2027-07-02", "end": "2027-07-06"} if "start" in fields else {}
    first = dict.fromkeys(BOOKING_KEYS) | HOUSE["bookings"][0]
    sound = dict.fromkeys([*KEYS[1:], *fields]) | HOUSE | times | {"bookings": [first]}
    statuses = set()
    for *path, last in places_in(sound):
        for odd in ODD_VALUES:
            part = request = json.loads(json.dumps(sound))
            for key in path:
                part = part[key]
            part[last] = odd
            statuses.add(calls.answer(route, json.dumps(request).encode(), 0.5).status)
    assert statuses == {200, 413, 422}


@pytest.mark.parametrize(("language", "program"), [("sh", "curl"), ("js", "node")])
def test_the_examples_in_the_manual(server, tmp_path, language, program):
    if not shutil.which(program):
        pytest.skip(f"this example needs {program}")
    page = (EXAMPLES.parent / "docs/api.md").read_text(encoding="utf-8")
    pairs = re.findall(
        rf"```{language}\n([^`]*?127.0.0.1:8000[^`]*)```\s*```text\n(.*?)```", page, re.S
    )
    assert pairs
    for code, expected in pairs:
        code = code.replace("http://127.0.0.1:8000", server.url)
        command = (
            ["sh", "-c", code] if language == "sh" else ["node", "--input-type=module", "-e", code]
        )
        environment = os.environ | {"no_proxy": "127.0.0.1"}
        output = subprocess.run(command, capture_output=True, text=True, env=environment).stdout
        pattern = ".*".join(map(re.escape, "".join(expected.split()).split("...")))
        assert re.fullmatch(pattern, "".join(output.split())), output
