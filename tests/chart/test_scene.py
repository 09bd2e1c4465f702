import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from relane import Booking, Lane
from relane._chart.scene import STATES, Row, Scene


def states(data, index):
    return {state for bit, state in enumerate(STATES) if data["bookings"][index][1] >> bit & 1}


def texts(data, index):
    return [data["texts"][text] for text in data["bookings"][index][2:]]


@pytest.mark.parametrize("period", [None, 12])
@pytest.mark.parametrize("buffer", [0, 2])
def test_bars_clashes_and_load_agree_with_counting_every_instant(period, buffer):
    chance = random.Random(7)

    def instants(start, end):
        return [time % period if period else time for time in range(start, end)]

    for _ in range(150):
        bookings = []
        for id in range(chance.randint(1, 7)):
            start = chance.randint(-5, 25)
            length = chance.choice([1, 2, 3, 4, 12, 30])
            bookings.append(Booking(id, start, start + length, chance.choice([1, 2, 3, None])))
        rows = [Row(booking) for booking in bookings]
        data = Scene(rows, {None: [1, 2, 3]}, buffer=buffer, period=period).data()
        [pool] = data["pools"]
        held = [(b.lane, time) for b in bookings for time in instants(b.start, b.end + buffer)]

        drawn = set()
        for lane in pool["lanes"]:
            for track in lane["tracks"]:
                cells = [(id, time) for start, end, id in track for time in range(start, end)]
                assert [time for _, time in cells] == sorted({time for _, time in cells})
                drawn |= {(lane["name"], *cell) for cell in cells}
        assert drawn == {
            (str(b.lane or "No lane"), b.id, time)
            for b in bookings
            for time in instants(b.start, b.end)
        }

        for b in bookings:
            shared = any(held.count((b.lane, t)) > 1 for t in instants(b.start, b.end + buffer))
            assert ("clashing" in states(data, b.id)) == (shared and b.lane is not None)

        for time in range(-6, 60):
            steps = zip(pool["loadAt"], pool["load"], strict=True)
            levels = [0, *(level for at, level in steps if at <= time)]
            assert levels[-1] == sum(at == time for _, at in held)


def test_states():
    rows = [
        Row(Booking("early", 0, 5, 1, pinned=True)),
        Row(Booking("on the line", 1, 5, 2), source=Lane(2)),
        Row(Booking("refused", 0, 5), source=Lane(1), new=True, refusal=""),
        Row(Booking("moved", 5, 9, 1, allowed=[10, 1, 2], cost=3), source=Lane(2)),
    ]
    data = Scene(rows, {None: [1, 2]}, frozen_before=1).data()
    assert [states(data, index) for index in range(4)] == [
        {"pinned", "frozen"},
        set(),
        {"refused"},
        {"moved"},
    ]
    assert data["moves"] == [(3, 0, 1)]
    assert max(data["pools"][0]["load"]) == 2  # a refused booking takes no lane
    assert texts(data, 3)[3:] == ["Allowed", "1, 2, 10", "Cost to move", "3"]


def test_pools_keep_apart_and_unlisted_lanes_are_drawn():
    rows = [
        Row(Booking("a", 0, 5, 1), "suite"),
        Row(Booking("b", 0, 5, 1), "tent", source=Lane(0, "tent")),
    ]
    data = Scene(rows, {"hut": [7], "suite": [2, 1]}).data()
    assert [(p["name"], [lane["name"] for lane in p["lanes"]]) for p in data["pools"]] == [
        ("hut", ["7"]),
        ("suite", ["2", "1"]),
        ("tent", ["0", "1"]),
    ]
    assert data["clashes"] == []


def test_clashes_are_exact_where_floats_are_not():
    rows = [Row(Booking("a", 0, 10**20 + 1, 1)), Row(Booking("b", 10**20, 10**400, 1))]
    assert Scene(rows, {}).data()["clashes"] == [(0, 1)]


def test_the_axis_follows_the_commonest_zone_through_its_changes():
    zone = ZoneInfo("America/New_York")
    starts = [datetime(2027, 3, 15, tzinfo=UTC)] + [datetime(2027, 3, 13, 9, tzinfo=zone)] * 2
    data = Scene([Row(Booking(0, start, start + timedelta(2))) for start in starts], {}).data()
    (_, winter), (change, summer) = data["axis"]["shifts"]
    assert data["axis"]["note"] == "America/New_York"
    assert (change, summer - winter) == (26 * 3600, 3600)
    assert texts(data, 1) == [
        "Sat 13 Mar 2027 09:00 EST",
        "Mon 15 Mar 2027 09:00 EDT",
        "1 day 23 h",
    ]


def test_clock_times_keep_their_seconds():
    data = Scene([Row(Booking(0, 390, 90_000.5))], {}, clock_times=True).data()
    assert texts(data, 0)[:2] == ["00:06:30", "25:00:00.5"]


@pytest.mark.parametrize(
    ("start", "end", "options", "error", "message"),
    [
        (5, 2, {}, ValueError, "booking 'a' is reversed"),
        (1, date(2027, 1, 1), {}, TypeError, "cannot be mixed"),
        (1, 2, {"frozen_before": date(2027, 1, 1)}, TypeError, "cannot be mixed"),
        (1, 2, {"period": 0}, ValueError, "period must be positive"),
        (1, 2, {"buffer": -1}, ValueError, "buffer must not be negative"),
        (date(2027, 1, 1), date(2027, 1, 2), {"clock_times": True}, TypeError, "seconds"),
    ],
)
def test_bad_input(start, end, options, error, message):
    with pytest.raises(error, match=message):
        Scene([Row(Booking("a", start, end))], {}, **options)
