import random
from itertools import combinations

import pytest

from tests.tables.tools import report, run, write


def test_the_report_names_each_clash():
    content = "id,start,end,room\na,2027-07-01,2027-07-05,1\nb,2027-07-04,2027-08-06,1\n"
    result = run("check", write(content))
    assert result.exit_code == 1
    assert result.stdout.splitlines()[1:] == [
        "clash in 1: a (1 to 5 July 2027) and b (4 July to 6 August 2027)",
        "2 bookings, 1 room, 1 clash.",
        "Peak load 2 on 4 July 2027; 2 rooms needed, 1 too few at hand.",
    ]


@pytest.mark.parametrize(
    ("content", "flags", "status"),
    [
        ("start,end\n", "", 0),
        ("start,end\n1,3\n2,4\n", "", 0),
        ("start,end\n1,3\n2,4\n", "--lanes 1", 1),
        ("start,end,lane\n10:00,11:00,a\n11:00,12:00,a\n", "", 0),
        ("start,end,lane\n10:00,11:00,a\n11:00,12:00,a\n", "--buffer 1m", 1),
        ("start,end,lane,allowed\n1,2,A,B\n", "--lanes A,B", 1),
        ("start,end,lane\n2027-01-01,9999-12-31,a\n", "--buffer 1d", 0),
        ("start,end,lane\n1,3,a\n2,4,\n", "", 0),
        ("start,end\n2,1\n", "", 2),
    ],
)
def test_exit_status(content, flags, status):
    assert run("check", write(content), *flags.split()).exit_code == status


@pytest.mark.parametrize("period", [None, 9])
@pytest.mark.parametrize("seed", range(30))
def test_counts_agree_with_counting_hour_by_hour(seed, period):
    rng = random.Random(seed)
    stays = [(rng.randrange(15), rng.randint(1, 7), *rng.choices("ab", k=2)) for _ in range(9)]
    lines = (
        f"{start},{start + length},{pool},{pool}{lane}\n" for start, length, pool, lane in stays
    )
    flags = ["--period", period] if period else []
    facts = report("check", "start,end,pool,lane\n" + "".join(lines), *flags)
    held = [{hour % (period or 99) for hour in range(s, s + length)} for s, length, *_ in stays]
    pairs = combinations(range(len(stays)), 2)
    clashes = [
        [a + 2, b + 2] for a, b in pairs if stays[a][2:] == stays[b][2:] and held[a] & held[b]
    ]
    assert sorted(clash["rows"] for clash in facts["clashes"]) == clashes
    assert facts["clash_count"] == len(clashes)
    loads = [sum(hour in hours for hours in held) for hour in range(30)]
    assert facts["peak_load"] == max(loads) == loads[facts["peak_at"] % (period or 99)]
    assert facts["lanes_needed"] >= sum(pool["peak_load"] for pool in facts["pools"]) >= max(loads)


def test_clashes_are_all_counted_but_not_all_listed():
    facts = report("check", "start,end,lane\n" + "1,2,a\n" * 3000)
    assert (facts["clash_count"], len(facts["clashes"])) == (3000 * 2999 // 2, 1000)
