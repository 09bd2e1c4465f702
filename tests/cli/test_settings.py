"""Questions in a terminal, settings in a file, bad rows, and reports of many refusals."""

import json
import tomllib
from pathlib import Path
from unittest.mock import patch

import pytest

import relane
from tests.tables.tools import report, rows, run, write

DOUBTFUL = "Date,Time,Status\n1/2/2027,19:00,ok\n1/2/2027,19:30,Quote\n"


def answering(answers, *arguments):
    with patch("relane._cli.running.can_ask", return_value=True):
        return run(*arguments, stdin=answers.encode())


def test_answers_are_kept_and_spare_the_questions_next_time():
    flags = "--lanes", "1", "--save-settings", "kept.toml"
    first = answering("2\n2h\nwhat\n2\n1\n", "assign", write(DOUBTFUL), *flags)
    assert first.exit_code == 0
    assert "Status: Quote | ok" in first.stderr
    assert "  2  --status Quote=cancelled" in first.stderr
    assert tomllib.loads(Path("kept.toml").read_text()) == {
        "lanes": "1",
        "duration": "2h",
        "statuses": {"Quote": "cancelled"},
        "day_first": True,
    }
    assert run("assign", "in.csv", "--settings", "kept.toml").stdout == first.stdout
    overruled = report("check", DOUBTFUL, "--settings", "kept.toml", "--status", "Quote=live")
    assert (overruled["peak_load"], overruled["peak_at"]) == (2, "2027-02-01T19:30:00")


def test_a_column_can_be_typed_and_the_flag_is_shown_for_next_time():
    result = answering("1\nleave\n", "check", write("start,leave\n1,2\n"))
    assert "  leave: 2" in result.stderr
    assert "Next time, give --column end=leave" in result.stderr


@pytest.mark.parametrize(("answers", "flags"), [("\n", ()), ("", ()), ("2\n\n", ("--no-ask",))])
def test_without_an_answer_nothing_is_written(answers, flags):
    outputs = "-o", "out.csv", "--save-settings", "kept.toml"
    assert answering(answers, "assign", write(DOUBTFUL), *outputs, *flags).exit_code == 2
    assert [path.name for path in Path().iterdir()] == ["in.csv"]


def test_nobody_is_asked_through_a_pipe():
    result = run("check", write(DOUBTFUL), stdin=b"2\n\n")
    assert (result.exit_code, result.stderr[:14]) == (2, "relane: error:")


def test_saved_lanes_are_found_from_anywhere_and_outputs_are_not_saved(monkeypatch):
    Path("jobs").mkdir()
    flags = "--lanes", write("lane\nOak\n", "rooms.csv"), "--max-moves", "0", "-o", "out.csv"
    run("assign", write("start,end\n1,2\n"), *flags, "--save-settings", "jobs/night.toml")
    monkeypatch.chdir("jobs")
    assert tomllib.loads(Path("night.toml").read_text()) == {
        "lanes": "../rooms.csv",
        "max_moves": 0,
    }
    monkeypatch.chdir("..")
    assert report("check", "start,end\n1,2\n", "--settings", "jobs/night.toml")["lanes"] == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("day_first = ", "not valid TOML"),
        ('output = "in.csv"', 'no use for "output"'),
        ('day_first = "no"', "must be true or false"),
        ('columns = "start"', "must be a table"),
        ('[statuses]\nQuote = "maybe"', "neither live nor cancelled"),
    ],
)
def test_a_bad_file_of_settings(text, message):
    result = run("assign", write("start,end\n1,2\n"), "--settings", write(text, "bad.toml"))
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_settings_are_not_saved_over_a_table():
    assert run("check", write("start,end\n1,2\n"), "--save-settings", "in.csv").exit_code == 2
    assert Path("in.csv").read_text() == "start,end\n1,2\n"


BAD = "id,start,end,room,pinned\na,x,2,A,\nb,1,2,,\nc,5,3,A,\nd,1,2,A,perhaps\nb,7,8,A,\ne,3,4,A,\n"


def test_bad_rows_pass_through_and_are_listed():
    assert "--skip-bad-rows" in run("assign", write(BAD)).stderr
    result = run("assign", "in.csv", "--skip-bad-rows", "--json")
    assert result.stdout == BAD.replace("b,1,2,,", "b,1,2,A,")
    assert [each["row"] for each in json.loads(result.stderr)["skipped"]] == [2, 4, 5, 6]
    assert "reversed" in str(relane.read("in.csv", skip_bad_rows=True).skipped[1])


@pytest.mark.parametrize("rest", ["x,y\nz,w", "1/2/2027,3/2/2027\n2027-07-03,2027-07-04"])
def test_a_file_that_is_misunderstood_is_not_skipped(rest):
    assert run("check", write(f"start,end\n{rest}\n"), "--skip-bad-rows").exit_code == 2


def test_many_refusals_are_given_by_cause_and_listed_in_a_file():
    lines = (f"g{n},{n % 2},{n % 2 + 1},{'AB'[n >= 500]}\n" for n in range(704))
    flags = "--lanes", "1", "-o", "out.csv", "--refused", "no.csv"
    said = run("assign", write("id,start,end,pool\n" + "".join(lines)), *flags).stderr.splitlines()
    assert said[1:3] == [
        "498 refused in pool A: the only lane is taken, at 0 (249) and at 1 (249): "
        "g2, g3, g4 and 495 more",
        "202 refused in pool B: the only lane is taken, at 0 (101) and at 1 (101): "
        "g502, g503, g504 and 199 more",
    ]
    assert len(said) == 5
    listed = rows(Path("no.csv").read_text())
    assert (len(listed), listed[0]["row"], listed[0]["reason"]) == (700, "4", "full")
