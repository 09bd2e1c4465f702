import json
import random
from itertools import combinations, product
from pathlib import Path

import pytest

from tests.tables.tools import report, rows, run, write

EXAMPLE = Path(__file__).parents[2] / "examples" / "bookings.csv"
TIGHT = "id,start,end,room,pinned\nada,3,10,Oak,\nbo,14,20,Elm,\ncy,8,16,,\n"


def lanes(result, name="lane"):
    return [row[name] for row in rows(result.stdout)]


def test_the_example_takes_one_move():
    result = run("assign", EXAMPLE)
    assert result.exit_code == 0
    assert result.stderr.splitlines() == [
        'Columns: id, start, end, lane="room"',
        "move Bo from Elm to Oak (14 to 20 July 2027)",
        "Placed 5 of 5 bookings in 3 rooms with 1 move, proved fewest.",
    ]


def test_a_refusal_says_when_the_house_is_full():
    stays = "".join(f"{id},2027-08-0{day},2027-08-09,\n" for day, id in enumerate("abc", 1))
    content = f"id,start,end,room\n{stays}Y,2027-07-30,2027-08-05,tbd\n"
    result = run("assign", write(content), "--lanes", 3)
    assert (result.exit_code, lanes(result, "room")[3]) == (1, "")
    assert "Y refused: all 3 rooms are taken on 3 August 2027" in result.stderr
    [refusal] = report("assign", content, "--lanes", 3)["refused"]
    assert (refusal["row"], refusal["reason"], refusal["at"]) == (5, "full", "2027-08-03")
    assert sorted(refusal["blockers"]) == ["a", "b", "c"]


def test_a_refusal_names_what_stands_in_the_way():
    pinned = TIGHT.replace("Oak,", "Oak,yes").replace("Elm,", "Elm,yes")
    assert "ada is pinned in Oak" in run("assign", write(pinned)).stderr
    assert "bo is frozen in Elm" in run("assign", write(TIGHT), "--now", 15).stderr
    assert "--max-moves 0" in run("assign", write(TIGHT), "--max-moves", 0).stderr


def test_an_undecided_request_is_never_called_refused():
    result = run("assign", write(TIGHT), "--deadline", 0)
    assert (result.exit_code, "refused" in result.stderr) == (1, False)
    assert "cy undecided: it may yet fit, but --deadline was reached" in result.stderr
    facts = report("assign", TIGHT, "--deadline", 0)
    assert (facts["refused"], facts["undecided"][-1]["id"]) == ([], "cy")
    assert facts["clock_reached"]


def test_max_moves_counts_over_all_pools():
    header, *stays = (
        TIGHT.replace("pinned", "pool").replace("Oak", "1").replace("Elm", "2").splitlines()
    )
    content = "\n".join([header, *(f"{pool}{stay}{pool}" for pool in "xy" for stay in stays)])
    facts = report("assign", content, "--max-moves", 1)
    assert (len(facts["moves"]), [one["id"] for one in facts["refused"]]) == (1, ["ycy"])


def test_two_guests_who_change_places_do_so_together():
    content = "id,start,end,lane,allowed\n=a,1,5,A,B\nb,1,5,B,A\n"
    result = run("assign", write(content), "--moves", "moves.csv")
    assert "together:\n  move =a from A to B (1 to 5)\n  move b from B to A" in result.stderr
    assert rows(result.stdout)[0]["id"] == "=a"
    assert Path("moves.csv").read_text().splitlines() == [
        "id,source,target,step,start,end,pool,row",
        "'=a,A,B,1,1,5,,2",
        "b,B,A,1,1,5,,3",
    ]


def test_cancelled_rows_lose_their_lane_and_repeated_rows_share_theirs():
    content = "id,start,end,lane,cancelled\na,1,5,A,yes\nb,1,5,,no\nb,1,5,,\nc,6,7,,\nc,6,7,A,\n"
    assert lanes(run("assign", write(content))) == ["", "A", "A", "A", "A"]


def test_ignoring_the_lane_column_starts_afresh():
    result = run("assign", write("start,end,lane\n1,2,X\n2,3,Y\n"), "--column", "lane=")
    assert result.stdout == "start,end,lane\n1,2,1\n2,3,1\n"


def test_a_stay_that_began_today_is_frozen():
    def moves(now):
        return len(report("assign", EXAMPLE.read_text(), "--now", now)["moves"])

    assert [moves(now) for now in ("2027-07-14", "14 July 2027 09:00")] == [1, 0]


def test_json_goes_where_the_table_does_not():
    to_file = run("assign", EXAMPLE, "--json", "-o", "out.csv")
    to_pipe = run("assign", EXAMPLE, "--json")
    assert (to_file.stderr, to_file.stdout) == ("", to_pipe.stderr)
    assert to_pipe.stdout == Path("out.csv").read_text()
    assert json.loads(to_file.stdout) == {
        "columns": {"id": "id", "start": "start", "end": "end", "lane": "room"},
        **{key: [] for key in ("notes", "warnings", "refused", "undecided", "upgraded", "missed")},
        "clock_reached": False,
        "assignment": [{"id": row["id"], "lane": row["room"]} for row in rows(to_pipe.stdout)],
        "bookings": 5,
        "cancelled": 0,
        "skipped": [],
        "placed": 5,
        "lanes": 3,
        "cost": 1,
        "lower_bound": 1,
        "minimal": True,
        "moves": [
            {"id": "Bo", "row": 3, "pool": None, "source": "Elm", "target": "Oak", "step": 1}
        ],
    }


def test_text_cannot_command_the_terminal():
    result = run("assign", write("id,start,end\na,1,2\n[red]\x1b[2J\u202e,1,2\n"), "--lanes", 1)
    assert "[red]\\x1b[2J\\u202e refused" in result.stderr
    assert "\\x1b" in run("check", write("start,end\n\x1b[2J,2\n")).stderr


def test_charts_are_drawn_by_both_commands():
    write(TIGHT.replace("ada", "</script>ada"))
    assert run("chart", "in.csv", "-o", "before.html", "--now", 4).exit_code == 0
    assert run("assign", "in.csv", "--chart", "after.html", "--buffer", 1).exit_code == 0
    before, after = (Path(name).read_text() for name in ("before.html", "after.html"))
    assert before != after
    assert all("ada" in page and "</script>ada" not in page for page in (before, after))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--buffer 30m", "plain numbers"),
        ("--buffer -1", "negative"),
        ("--now 2027-07-03", "--now"),
        ("--max-moves -1", "negative"),
        ("--time-limit nan", "--time-limit"),
        ("--period 0", "--period"),
        ("--period 5", ", with any buffer, outlasts the period"),
        ("--period 50 --now 1", "cannot be combined"),
        ("--timezone Mars/Base", "no time zone"),
        ("--encoding rot13", "no encoding"),
        ("--until soon", "--until"),
        ("--column start", "ROLE=NAME"),
        ("--lanes nowhere.csv", "nowhere.csv: No such file"),
        ("--lanes 2", "unknown lane"),
        ("--moves in.csv", "also the input"),
        ("--chart out.csv", "also -o"),
        ("--moves no/moves.csv", "No such file"),
        ("--moves moves.ics", "not as .ics"),
    ],
)
def test_an_error_leaves_every_file_alone(flags, message):
    write("old", "out.csv")
    result = run("assign", write(TIGHT), "-o", "out.csv", *flags.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "in.csv": TIGHT,
        "out.csv": "old",
    }


def test_pins_that_clash_are_an_error_with_their_rows():
    result = run("assign", write("start,end,lane,pinned\n1,5,A,yes\n7,8,B,\n2,6,A,yes\n"))
    assert (result.exit_code, "rows 2 and 4" in result.stderr) == (2, True)


def hours(start, end, period):
    return {hour % period if period else hour for hour in range(start, end)}


def colourable(held, count):
    pairs = [(a, b) for a, b in combinations(range(len(held)), 2) if held[a] & held[b]]
    choices = product(range(count), repeat=len(held))
    return any(all(lane[a] != lane[b] for a, b in pairs) for lane in choices)


@pytest.mark.parametrize("period", [None, 12])
@pytest.mark.parametrize("seed", range(60))
def test_random_files_agree_with_brute_force_and_read_back_unchanged(seed, period):
    rng = random.Random(seed)
    count, buffer = rng.randint(2, 3), rng.randint(0, 1)
    stays = [(start, start + rng.randint(1, 6)) for start in rng.choices(range(14), k=7)]
    before = [rng.choice(["", "", *"123"[:count]]) for _ in stays]
    lines = (
        f"{n},{s},{e},{lane}\n" for n, ((s, e), lane) in enumerate(zip(stays, before, strict=True))
    )
    flags = ["--lanes", count, "--buffer", buffer, *(["--period", period] if period else [])]
    result = run("assign", write("id,start,end,lane\n" + "".join(lines)), "--json", *flags)
    after, facts = lanes(result), json.loads(result.stderr)
    held = [hours(start, end + buffer, period) for start, end in stays]
    for a, b in combinations(range(len(stays)), 2):
        assert not (after[a] and after[a] == after[b] and held[a] & held[b])
    placed = [held[n] for n in range(len(stays)) if after[n]]
    refused = [int(one["id"]) for one in facts["refused"]]
    assert refused == [n for n, lane in enumerate(after) if not lane]
    assert not any(colourable([*placed, held[n]], count) for n in refused)
    assert result.exit_code == bool(refused)
    changes = {(str(n), *pair) for n, pair in enumerate(zip(before, after, strict=True))}
    moves = {(move["id"], move["source"], move["target"]) for move in facts["moves"]}
    assert moves == {(id, old, new) for id, old, new in changes if old and new and old != new}
    assert facts["lower_bound"] <= facts["cost"] == len(moves)
    assert run("assign", write(result.stdout), *flags).stdout == result.stdout


def test_a_repeating_timetable_can_need_more_lanes_than_its_load():
    shifts = write("start,end\n06:00,15:00\n14:00,23:00\n22:00,07:00\n")
    assert "3 lanes (proved fewest)" in run("assign", shifts, "--period", "24h").stderr
    assert "needs 3 lanes" in run("assign", shifts, "--period", "24h", "--lanes", 2).stderr


def test_a_later_pools_clash_gets_its_move_before_an_earlier_pools_new_row():
    content = "id,start,end,lane,pool\na,3,10,1,x\nb,14,20,2,x\nnew,8,16,,x\nc,1,5,1,y\nd,2,6,1,y\n"
    result = report("assign", content, "--lanes", "2", "--max-moves", "1")
    assert [move["pool"] for move in result["moves"]] == ["y"]
    assert [(one["id"], one["reason"]) for one in result["refused"]] == [("new", "max_moves")]
    assert report("assign", content, "--lanes", "2", "--max-moves", "2")["refused"] == []


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("start,end,lane,pinned,allowed\n1,2,A,yes,B\n", [], 'row 2, column "allowed"'),
        ("start,end,pinned\n1,2,4821\n", [], "--column pinned="),
        ("start,end\n3_7_2027,4_7_2027\n", [], 'row 2, column "start"'),
        ("start,end\n1_0.5,20.5\n", [], 'row 2, column "start"'),
        ("start,end\n9:00,1:00 PM\n1:00,2:00 PM\n", [], 'row 3, column "start": "1:00" could be'),
        ("start,end\n2027-07-01 10:00 CET,2027-07-01 11:00 CET\n", [], "timezone"),
        ("date,start,end\n2027-07-01,18:00,08:00\n", [], "as in 32:00"),
        ("start,end\nN/A,5\n", [], 'row 2, column "start"'),
        ("start,end\n2027-07-01,2027-07-02\n", ["--now", "25/06/2027"], "Put the year first"),
        ("start,end\n1,2\n", ["--lanes", "./rooms"], "No such file"),
        ("start,end\n1,2\n", ["--chart", "chart.png"], "written as .html"),
    ],
)
def test_doubtful_input_is_an_error_that_says_where_or_what_to_do(content, flags, message):
    result = run("assign", write(content), *flags)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_chart_follows_the_zone_and_the_weekdays_of_the_file():
    stay = write("start,end\n2027-10-30 12:00,2027-10-31 12:00\n")
    page = run("chart", stay, "-o", "-", "--timezone", "Europe/Berlin").stdout
    assert '"note":"Europe/Berlin"' in page
    assert "Sun 31 Oct 2027 12:00 CET" in page
    assert '"Tue 09:00"' in run("chart", write("day,start,end\nTue,9:00,11:00\n"), "-o", "-").stdout
