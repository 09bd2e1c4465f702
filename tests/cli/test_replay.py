import json

import pytest
from typer.testing import CliRunner

from relane._cli.app import app
from relane._replay import ALGORITHMS

# Equal lengths. First fit needs a third lane for d, and e finds both lanes taken on the 4th.
LOG = """\
id,booked,start,end,cancelled
a,2027-05-01,2027-07-01,2027-07-05,
b,2027-05-02,2027-07-10,2027-07-14,
c,2027-05-03,2027-07-07,2027-07-11,
d,2027-05-04,2027-07-04,2027-07-08,
e,2027-05-05,2027-07-02,2027-07-06,
"""


@pytest.fixture
def run(tmp_path):
    def run(text, *options):
        path = tmp_path / "log.csv"
        path.write_text(text, encoding="utf-8")
        return CliRunner().invoke(app, ["replay", str(path), *options])

    return run


def tallies(result):
    assert result.exit_code == 0, result.output
    return {entry["algorithm"]: entry for entry in json.loads(result.stdout)["algorithms"]}


def test_all_algorithms_stand_side_by_side(run):
    result = run(LOG, "--lanes", "2")
    lines = result.stdout.splitlines()
    assert result.exit_code == 0
    assert lines[1] == "5 requests, in the order booked, for 2 lanes."
    assert " ".join(lines[3].split()) == "algorithm accepted refused lanes used moves worst seconds"
    assert [line.split()[:3] for line in lines[4:10]] == [[name, "4", "1"] for name in ALGORITHMS]
    assert len({len(line) for line in lines[3:10]}) == 1
    assert "first-fit used 1 lane more than there are." in lines


def test_json_has_the_named_algorithms_in_order_and_once(run):
    names = ["--algorithm", "First_Fit", "--algorithm", "relane", "--algorithm", "relane"]
    found = tallies(run(LOG, "--lanes", "Oak,Elm", "--json", *names))
    assert list(found) == ["first-fit", "relane"]
    assert found["relane"]["lanes_used"] == 2
    assert found["first-fit"].pop("seconds") > 0
    assert found["first-fit"] == {
        "algorithm": "first-fit",
        "accepted": 4,
        "refused": 1,
        "undecided": 0,
        "sold": 16,
        "lanes_used": 3,
        "moves": 0,
        "worst_moves": 0,
        "frozen_moves": 0,
        "upgraded": 0,
        "skipped": None,
    }


def test_a_cancellation_frees_its_lane_and_rules_out_some_algorithms(run):
    log = LOG.replace("2027-07-05,\n", "2027-07-05,2027-05-05\n")
    found = tallies(run(log, "--lanes", "2", "--json"))
    assert found["relane"]["accepted"] == 5
    assert found["two-k"]["accepted"] is None
    assert found["two-k"]["skipped"] == "takes no cancellations, but booking a is cancelled"
    assert found["two-k"].keys() == found["relane"].keys()
    assert "two-k takes no cancellations, but booking a is cancelled." in run(log).stdout


def test_pools_and_buffer(run, tmp_path):
    lanes = tmp_path / "lanes.csv"
    lanes.write_text("lane,pool\nN1,north\nS1,south\nW1,west\n")
    log = "pool,start,end\nnorth,08:00,09:00\nsouth,08:00,09:00\nnorth,09:10,10:10\n"
    for buffer, accepted in [("10m", 3), ("11m", 2)]:
        found = tallies(run(log, "--lanes", str(lanes), "--buffer", buffer, "--json"))
        assert {entry["accepted"] for entry in found.values()} == {accepted}


def test_cancelled_rows_with_no_booking_time_are_left_out_with_a_warning(run):
    report = json.loads(run("start,end,cancelled\n5,9,3\n5,9,\n", "--lanes", "1", "--json").stdout)
    assert (report["requests"], report["algorithms"][0]["accepted"]) == (1, 1)
    assert report["warnings"] == ["1 cancelled row left out: no column says when each was booked"]


def test_moves_of_the_past_get_a_column_when_there_are_any(run):
    starts = [37 * row % 101 for row in range(60)]
    late = "booked,start,end\n" + "".join(f"200,{start},{start + 5}\n" for start in starts)
    assert "frozen moved" in run(late, "--lanes", "3").stdout
    assert "frozen moved" not in run(late, "--lanes", "3", "--algorithm", "relane").stdout


def test_an_id_cannot_command_the_terminal(run):
    output = run('id,start,end\n"\x1b[2Jx",0,9\nb,0,1\n').stdout
    assert "booking \\x1b[2Jx is longer" in output
    assert "\x1b" not in output


def test_help_names_every_algorithm():
    output = CliRunner().invoke(app, ["replay", "--help"], env={"COLUMNS": "200"}).stdout
    assert all(name in output for name in ALGORITHMS)


@pytest.mark.parametrize(
    ("log", "options", "message"),
    [
        (LOG, ["--algorithm", "best"], "no algorithm is named 'best'; choose from relane"),
        ("start,end\n0,1\n0,2\n", ["--algorithm", "recolor"], "recolor needs equal lengths"),
        (
            LOG.replace("07-05,\n", "07-05,2027-04-01\n"),
            [],
            "'a' was cancelled (2027-04-01) before",
        ),
        (LOG.replace("2027-05-03", "soon"), [], "row 4"),
        (LOG.replace("2027-05-03", ""), [], "row 4"),
    ],
)
def test_bad_input_is_a_message_and_status_2(run, log, options, message):
    result = run(log, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
