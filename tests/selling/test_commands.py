import csv
import io
import json
import pickle
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import relane
from relane._reports import hidden
from tests.tables.tools import run, write

SITES = """id,start,end,site,pinned
Ada,2027-08-01,2027-08-04,1,
Bo,2027-08-05,2027-08-08,1,
Cy,2027-08-02,2027-08-05,2,
Di,2027-08-06,2027-08-09,2,
"""
HOURS = "id,start,end,room\na,01:00,04:00,1\nb,05:00,08:00,1\nc,02:00,05:00,2\nd,06:00,09:00,2\n"
POOLS = "id,start,end,room,pool\na,1,3,s1,Standard\nb,2,4,s2,Standard\nc,3,4,u,Suite\n"
AUGUST = "--from", "2027-08-03", "--to", "2027-08-06"


def data(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def test_tidy_says_what_the_moves_buy_and_its_output_is_at_rest():
    result = run("tidy", write(SITES), "-o", "out.csv", "--moves", "m.csv", "--chart", "c.html")
    assert result.exit_code == 0
    assert result.stderr.splitlines()[-2:] == [
        "2 moves make 1 more stay sellable: 2 nights from 4 August 2027.",
        "No stay is hidden.",
    ]
    assert len(Path("m.csv").read_text().splitlines()) == 3
    assert re.findall(r'"count": ?(\d+)', Path("c.html").read_text()) == ["1", "0"]
    assert (data("check", "in.csv")["hidden"], data("check", "out.csv")["hidden"]) == (1, 0)
    again = run("tidy", "out.csv")
    assert again.stdout_bytes == Path("out.csv").read_bytes()
    assert "There is nothing to gain by tidying." in again.stderr


def test_tidy_names_the_pins_in_the_way():
    content = "id,start,end,room,pinned\nx,0,2,1,yes\ny,4,6,2,yes\nz,2,4,1,\n"
    *_, left, pins = run("tidy", write(content), "--now", "0", "--longest", "4").stderr.splitlines()
    assert left == "4 stays remain hidden, among them 0 to 4."
    assert pins == "x is in the way: if free to move, 5 more stays could be sold."


def test_tidy_says_when_the_cap_is_the_cause():
    found = run("tidy", write(SITES), "--max-moves", "1").stderr
    assert (
        "1 stay remains hidden: 2 nights from 4 August 2027. More moves than --max-moves" in found
    )


def test_tidy_first_mends_clashes_and_places_rows_and_counts_net_moves():
    more = (
        "Eve,2027-08-20,2027-08-22,,\nFay,2027-08-02,2027-08-03,,\nGus,2027-08-08,2027-08-09,2,\n"
    )
    assert run("tidy", write(SITES + more)).exit_code == 1
    found = data("tidy", "in.csv", "-o", "out.csv", "--offers")
    assert [(row["id"], bool(row["offers"])) for row in found["refused"]] == [("Fay", True)]
    before = {b.id: b.lane for b in relane.read("in.csv").bookings}
    after = {b.id: b.lane for b in relane.read("out.csv").bookings}
    moved = {id for id, lane in before.items() if lane not in (None, after[id])}
    assert sorted(move["id"] for move in found["moves"]) == sorted(moved)
    assert (found["hidden_after"], data("check", "out.csv")["clash_count"]) == (0, 0)
    assert len(data("tidy", "in.csv", "-o", "out.csv", "--max-moves", "1")["moves"]) == 1


def test_tidy_reports_an_upgrade_that_it_takes_back():
    lanes = write("lane,pool\ns,Standard\nu,Suite\n", "lanes.csv")
    flags = "--lanes", lanes, "--upgrade", "standard:suite"
    result = run("tidy", write("id,start,end,room,pool\na,1,3,u,Standard\n"), *flags)
    assert result.stdout.splitlines()[1] == "a,1,3,s,Standard"
    assert "takes back the upgrade or missed wish of 1 booking" in result.stderr


def test_tidy_fills_a_frame():
    frame = pd.read_csv(io.StringIO(SITES))
    assert (relane.tidy(frame).frame["site"] != frame["site"]).sum() == 2


def test_check_counts_or_says_why_not(monkeypatch):
    def last_line(*arguments):
        result = run("check", *arguments)
        assert result.exit_code == 0
        return result.stdout.splitlines()[-1]

    assert last_line(write(SITES)).startswith("1 stay would fit with moves, but no site is free")
    assert last_line("in.csv", "--now", "2027-08-05") == "No stay is hidden."
    assert "not counted: the times are times of day, so give --step" in last_line(write(HOURS))
    assert "throughout: 2 hours from 04:00" in last_line("in.csv", "--step", "1h")
    assert "not counted: the grid is too fine" in last_line(write("start,end,room\n0,9999999,a\n"))
    assert data("check", write(SITES + "Eve,2027-08-20,2027-08-22,,\n"))["hidden"] is None
    monkeypatch.setattr(hidden, "_MOST_BOOKINGS", 3)
    assert "not counted: for more than 3 bookings" in last_line(write(SITES))


def test_availability_as_text_csv_json_and_files():
    text = run("availability", write(SITES), *AUGUST, "--length", "2d")
    assert text.stdout.splitlines() == [
        "start       end         available",
        "2027-08-03  2027-08-05          0",
        "2027-08-04  2027-08-06          1",
        "2027-08-05  2027-08-07          0",
    ]
    rows = data("availability", "in.csv", *AUGUST)["availability"]
    night = {"start": "2027-08-04", "end": "2027-08-05"}
    assert rows[1] == night | {"pool": None, "available": 1, "proved": True}
    table = list(
        csv.DictReader(io.StringIO(run("availability", "in.csv", *AUGUST, "--csv").stdout))
    )
    assert table[1] == night | {"pool": "", "available": "1", "proved": "yes"}
    for name in ("out.json", "out.xlsx"):
        assert run("availability", "in.csv", *AUGUST, "-o", name).stdout == ""
    assert json.loads(Path("out.json").read_text())["availability"] == rows
    assert [cell.value for cell in openpyxl.load_workbook("out.xlsx").active["D"]][1:] == [0, 1, 1]


def test_availability_by_pool_with_upgrades_and_needs():
    def counts(*flags):
        rows = data("availability", write(POOLS), "--from", "2", "--to", "4", *flags)[
            "availability"
        ]
        return [(row["pool"], row["available"]) for row in rows]

    assert counts() == [("Standard", 0), ("Suite", 1), ("Standard", 1), ("Suite", 0)]
    assert counts("--pool", "standard", "--upgrade", "Standard:Suite") == [("Standard", 1)] * 2
    lanes = write("lane,pool,balcony\ns1,Standard,no\ns2,Standard,yes\nu,Suite,no\n", "lanes.csv")
    assert [count for _, count in counts("--lanes", lanes, "--needs", "balcony")] == [0, 0, 1, 0]


def test_availability_keeps_the_hour_when_the_clocks_change():
    write("id,start,end,room\na,2027-10-30 15:00,2027-10-31 11:00,1\n")
    flags = "--from", "2027-10-30 15:00", "--to", "2027-11-01 15:00", "--timezone", "Europe/Lisbon"
    rows = data("availability", "in.csv", *flags, "--step", "1d")["availability"]
    assert [(row["start"], row["available"]) for row in rows] == [
        ("2027-10-30T15:00:00+01:00", 0),
        ("2027-10-31T15:00:00+00:00", 1),
    ]


def test_availability_warns_of_rows_that_do_not_fit():
    result = run("availability", write(SITES + "Fay,2027-08-02,2027-08-03,,\n"), *AUGUST)
    assert (result.exit_code, "no site was found for 1 booking" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        (SITES, "availability --from 2027-08-06 --to 2027-08-03", "reversed: --to 2027-08-03 must"),
        (SITES, "availability --from 3 --to 6", "--from: "),
        (SITES, "availability --from 2027-08-03 --to 2027-08-06 --length 0", "--length must be"),
        (SITES, "availability --from 2027-08-03 --to 9999-01-01", "too fine"),
        (SITES, "availability --from 2027-08-03 --to 2027-08-06 -o in.csv", "would overwrite"),
        (POOLS, "availability --from 1 --to 2 --pool tent", "unknown pool 'tent'"),
        (POOLS, "availability --from 1 --to 2 --needs sauna", "--needs: no lane has the feature"),
        (HOURS, "availability --from 01:00 --to 03:00", "so give --step"),
        ("start,end\n1,2\n", "availability --from 1 --to 2", "Give --lanes"),
        (SITES, "tidy --step 5h", "--step: 5:00:00 is not a whole number of days"),
        (SITES, "check --step 5h", "--step: 5:00:00 is not a whole number of days"),
        (POOLS, "tidy --step 1d", "--step: the times are plain numbers"),
        (HOURS, "tidy --step 1h --period 24h", "drop --period"),
        (HOURS, "assign --offers --period 24h", "cannot be combined with --offers"),
        (SITES, "replay --tidy-every 7d", "says when each was booked"),
        (SITES, "replay --longest 7d", "--longest is for tidying"),
        ("booked,start,end\n0,1,2\n", "replay --tidy-every 7", "give --lanes"),
        ("booked,start,end\n0,1,2\n", "replay --tidy-every 0 --lanes 1", "longer than nothing"),
    ],
)
def test_bad_input(content, arguments, message):
    command, *flags = arguments.split()
    result = run(command, write(content), *flags)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_assign_lists_offers_that_can_be_booked():
    result = run("assign", write(SITES + "Fay,2027-08-03,2027-08-06,,\n"), "--offers")
    assert result.stderr.splitlines()[2:-1] == [
        "Offers for Fay:",
        "  earlier: 30 July to 2 August 2027 in 2",
        "  later: 8 to 11 August 2027 in 1",
        "  shorter: 4 to 6 August 2027 in 1",
    ]
    found = relane.assign(relane.read("in.csv"), offers=True)
    for offer in pickle.loads(pickle.dumps(found)).offers["Fay"]:
        ((start, end, lane),) = offer.parts
        accepted = relane.Booking("Fay", start, end, lane, pinned=True)
        assert not relane.assign([*found.bookings[:4], accepted]).refusals


def test_alternatives_for_a_file_take_text():
    reading = relane.read(write(POOLS))
    found = relane.alternatives(reading, start="2", end="4", pool="standard", allowed="s1; s2")
    assert found.to_dict()["offers"][-1] == {
        "kind": "shorter",
        "parts": [{"start": 3, "end": 4, "lane": "s1"}],
    }
    assert relane.alternatives(reading, start=0, end=3, pool="Suite").report() == [
        "There is room for 0 to 3 as asked."
    ]
    with pytest.raises(relane.InputError, match="give the pool of the stay"):
        relane.alternatives(reading, start=2, end=4)


@pytest.mark.parametrize(
    ("flags", "tidied"),
    [("7", (5, 1, 16)), ("8", (4, 0, 11)), ("7 --max-moves 0", (4, 0, 11))],
)
def test_a_replay_tidies_when_it_is_due(flags, tidied):
    log = "id,booked,start,end\na,0,10,14\nb,0,13,16\nc,0,17,20\nd,0,20,21\ne,7,14,19\n"
    found = data("replay", write(log), "--lanes", "2", "--tidy-every", *flags.split())
    rows = {r["algorithm"]: (r["accepted"], r["moves"], r["sold"]) for r in found["algorithms"]}
    assert list(rows) == ["untidied", "tidied", "relane"]
    assert rows["untidied"] == (4, 0, 11)
    assert rows["tidied"][::2] == tidied[::2]
    assert bool(rows["tidied"][1]) == bool(tidied[1])


def test_first_fit_in_a_replay_keeps_the_rules_of_the_house():
    lanes = write("lane,pool,priority\nu,suite,9\ns1,standard,0\ns2,standard,1\n", "lanes.csv")
    rows = ["a,0,1,5,,", "b,0,1,5,s2,yes", "c,0,1,5,,", "d,0,1,5,,", "e,0,1,5,,"]
    log = "id,booked,start,end,room,pinned,pool\n" + "".join(f"{row},standard\n" for row in rows)
    flags = "--lanes", lanes, "--upgrade", "standard:suite", "--tidy-every", "7"
    untidied = data("replay", write(log), *flags)["algorithms"][0]
    assert (untidied["accepted"], untidied["refused"], untidied["upgraded"]) == (3, 2, 1)
