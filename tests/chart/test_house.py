"""A house whose lanes differ, drawn from a file, a document and a notebook."""

from datetime import date, datetime, timedelta

import pytest

import relane
from relane import Booking, Lane, Schedule
from relane._chart import Hidden, Row
from tests.chart.browser import Chart

ROOMS = """room,pool,balcony,beds,closed
101,standard,no,2,
102,standard,yes,3,2027-07-10..2027-07-13
201,suite,yes,4,
"""
STAYS = """id,start,end,pool,room,needs,prefers,buffer,pinned
ada,2027-07-01,2027-07-05,standard,101,,balcony=5,2d,yes
bo,2027-07-01,2027-07-08,standard,102,beds>=3,,,
cy,2027-07-09,2027-07-14,standard,102,,,,
di,2027-07-08,2027-07-15,standard,101,,,,
ed,2027-07-16,,suite,201,,,,
"""


def july(day):
    return date(2027, 7, day)


@pytest.fixture
def reading(tmp_path):
    (tmp_path / "rooms.csv").write_text(ROOMS)
    (tmp_path / "stays.csv").write_text(STAYS)
    return relane.read(tmp_path / "stays.csv", tmp_path / "rooms.csv")


@pytest.fixture(params=["file", "document"])
def placed(request, reading, open_html, tmp_path):
    if request.param == "document":
        path = tmp_path / "house.json"
        stays = [b._replace(lane=None) if b.id == "cy" else b for b in reading.bookings]
        text = Schedule(reading.lanes, [b for b in stays if b.lane]).to_json()
        cy = '{"id": "cy", "start": "2027-07-09", "end": "2027-07-14", "pool": "standard", '
        path.write_text(text.replace('"bookings": [', f'"bookings": [{cy}"lane": "102"}},'))
        reading = relane.read(path)
    relane.assign(reading, upgrades={"standard": ["suite"]}).write(chart=tmp_path / "out.html")
    return Chart(open_html((tmp_path / "out.html").read_text()))


def test_an_upgrade_moves_between_pools_with_its_arrow(placed):
    card = placed.hover("cy")
    assert card["note"] == "Moved, Upgraded"
    assert (card["Pool"], card["Booked as"]) == ("suite", "standard")
    assert card["Moved from"] == "102 (standard)"
    assert placed.text("#moves button").startswith("cy from 102 (standard) to 201")
    box = placed.box("cy")
    [over_the_strip] = placed.colours(box["x"], box["y"] - 25, box["width"], 1)
    assert placed.colour_named("arrow") in over_the_strip


def test_wishes_needs_and_own_buffers(placed):
    ada = placed.hover("ada")
    assert (ada["note"], ada["Misses"], ada["Buffer"]) == (
        "Pinned, Wish missed",
        "balcony",
        "2 days",
    )
    assert placed.hover("bo")["Needs"] == "beds 3 or more"
    for id, has_tail in (("ada", True), ("bo", False)):
        box = placed.box(id)
        column = placed.colours(box["x"] + box["width"] + 20, box["y"], 1, box["height"])
        edges = {placed.colour_named(f"{state}-edge") for state in ("pinned", "booked")}
        assert any(pixel in edges for [pixel] in column) == has_tail


def test_lanes_tell_their_features_and_closed_time(placed):
    y = placed.middle("bo")[1]
    placed.page.mouse.move(20, y)
    card = placed.card()
    assert (card["id"], card["balcony"], card["beds"]) == ("102", "yes", "3")
    x = placed.middle("cy")[0]
    placed.page.mouse.move(x, y)
    closed = {"id": "102", "note": "Closed", "From": "10 Jul 2027", "Until": "13 Jul 2027"}
    assert placed.card() == closed
    assert placed.colour_named("closed") in placed.colours(x, y, 10, 1)[0]
    placed.page.mouse.move(placed.middle("ed")[0] - 100, y)
    assert placed.card() is None


def test_a_stay_with_no_end_runs_off_the_page(placed):
    box = placed.box("ed")
    assert box["x"] < placed.page.evaluate("view.width") - 100 < box["x"] + box["width"] - 100
    placed.page.mouse.move(box["x"] + 30, box["y"] + 10)
    card = placed.card()
    assert (card["note"], card["End"], "Length" in card) == ("No end yet", "no end yet", False)


def test_a_booking_in_a_closed_lane_is_marked(reading, open_html):
    chart = Chart(open_html(relane.chart(reading).html))
    assert chart.hover("cy")["note"] == "Unfit lane"
    assert chart.text("#faults button") == "cy standard · 102 is closed for some of its stay"


def test_a_notebook_shows_the_time_outside_opening_hours(open_html):
    monday = datetime(2027, 7, 5, 9)
    rooms = Schedule([Lane("Hall", hours="Mo-Fr 08:00-18:00"), "Loft"])
    for day in (0, 2):
        rooms.add(day, monday + timedelta(day), monday + timedelta(day, hours=2), lane="Hall")
    frame = open_html(f"<!DOCTYPE html><meta charset=utf-8>{rooms._repr_html_()}").frames[1]
    frame.wait_for_selector("#legend .closed")
    hours = frame.evaluate("tracks.map(({ lane }) => lane.closed.flat(2).map((at) => at / 3600))")
    assert hours == [[18, 32, 42, 56], []]


def test_hidden_time_before_and_after(show):
    rows = [Row(Booking("a", july(1), july(9), 1))]
    before = [(july(2), july(4)), (july(3), july(5)), (july(6), july(8))]
    chart = show(rows, {None: [1]}, hidden={None: Hidden(before, before[2:])})
    box, hidden = chart.box("a"), chart.colour_named("hidden")

    def days(y):
        [line] = chart.colours(box["x"], y, box["width"], 1)
        return [day for day in range(1, 9) if line[len(line) * (2 * day - 1) // 16] == hidden]

    assert days(box["y"] - 27) == [2, 3, 4, 6, 7]
    assert days(box["y"] - 12) == [6, 7]
