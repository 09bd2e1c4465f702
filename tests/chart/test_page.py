"""The chart as a user meets it. Every test also fails on a console message or a request."""

import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

from relane import Booking, Lane
from relane._chart import Row, notebook_html, render
from tests.chart.browser import Chart

HOSTILE = """</script><script>document.title='run'</script><!--<img src=x> "'&amp; {{ 7*7 }} =1+1"""
ROOMS = {None: ["Oak", "Elm", "Ash"]}


def july(day):
    return date(2027, 7, 1) + timedelta(day - 1)


def stay(id, start, end, lane=None, pinned=False, **about):
    return Row(Booking(id, july(start), july(end), lane, pinned), **about)


HOUSE = [
    stay("ada", 1, 7, "Oak"),
    stay("bo", 13, 19, "Oak", source=Lane("Elm")),
    stay("cy", 8, 16, "Elm", new=True, details=(("Guest", "Cyrus Young"), ("Note", ""))),
    stay("di", 5, 11, "Ash", pinned=True),
    stay("ed", 12, 16, "Ash"),
    stay("flo", 15, 20, "Ash"),
    stay("gus", 13, 15, refusal="all 3 lanes are taken on 13 July"),
    stay("hal", 17, 20),
    stay("io", 8, 12, "Oak"),
]


@pytest.fixture
def house(show):
    return show(HOUSE, ROOMS, frozen_before=july(3))


def test_the_watch_on_every_page_notices_faults(open_html, tmp_path):
    (tmp_path / "other.js").write_text("console.error('logged'); throw new Error('thrown')")
    open_html('<script src="other.js"></script>')
    heard = " ".join(open_html.complaints)
    assert all(word in heard for word in [(tmp_path / "other.js").as_uri(), "logged", "thrown"])
    open_html.complaints.clear()


def test_hover_gives_details_and_each_state_has_its_look(house):
    assert house.text("#legend").startswith(
        "Booked 1 New 1 Moved 1 Pinned 1 Frozen 1 Clashing 2 Refused 1 No lane 1"
    )
    assert house.hover("cy") == {
        "id": "cy",
        "note": "New",
        "Lane": "Elm",
        "Start": "Thu 8 Jul 2027",
        "End": "Fri 16 Jul 2027",
        "Length": "8 days",
        "Guest": "Cyrus Young",
    }
    assert house.hover("bo")["Moved from"] == "Elm"
    assert house.hover("ed")["Clashes with"] == "flo"
    assert house.hover("flo")["Clashes with"] == "ed"
    assert house.hover("gus")["Reason"] == "all 3 lanes are taken on 13 July"
    house.page.mouse.move(5, 5)
    assert house.card() is None

    # With colour taken away, the dark strokes of the signs still differ.
    signs = set()
    for id in ["ada", "bo", "cy", "di", "ed", "gus", "hal"]:
        box = house.box(id)
        lines = house.colours(box["x"] + 4, box["y"] + 4, 12, box["height"] - 8)
        signs.add(tuple(int(pixel[1:3], 16) < 110 for line in lines for pixel in line))
    assert len(signs) == 7
    assert all(any(sign) for sign in signs)


def test_a_move_is_drawn_between_its_lanes_and_listed(house):
    box, old = house.box("bo"), house.box("cy")
    for y in (box["y"] + 12, old["y"] + 10):
        [line] = house.colours(box["x"], y, box["width"], 1)
        assert house.colour_named("arrow") in line
    assert house.text("#moves button").startswith("bo from Elm to Oak")
    house.page.click("#moves button")
    assert house.card()["id"] == "bo"
    house.page.click("#refusals button")
    assert house.card()["id"] == "gus"
    house.page.keyboard.press("Escape")
    assert house.card() is None


def test_the_load_strip_counts_and_flags_too_few_lanes(house):
    strip = house.box("ada")["y"] - 10
    box = house.box("flo")
    house.page.mouse.move(box["x"] + 10, strip)
    assert house.card() == {"id": "Load 4", "note": "1 too many", "At": "15 Jul 2027", "Lanes": "3"}
    assert house.colours(box["x"] + 10, strip, 1, 1) == [[house.colour_named("clashing-edge")]]
    house.page.mouse.move(house.box("ada")["x"] + 10, strip)
    assert house.card()["note"] == "2 free"


def test_zoom_and_pan(house):
    page = house.page
    width = house.box("cy")["width"]
    page.click("#zoom-in")
    assert house.box("cy")["width"] == pytest.approx(1.6 * width, abs=3)

    x, y = house.box("cy")["x"], house.middle("cy")[1]
    page.mouse.move(x, y)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    assert house.box("cy")["width"] > 1.8 * width
    assert house.box("cy")["x"] == pytest.approx(x, abs=1)  # what is under the mouse stays there

    page.mouse.down()
    page.mouse.move(x - 60, y, steps=2)
    page.mouse.up()
    assert house.box("cy")["x"] == pytest.approx(x - 60, abs=1)

    page.keyboard.press("0")
    assert house.box("cy")["width"] == width
    assert house.text("#range") == "1 Jul 2027 \N{EN DASH} 20 Jul 2027"


def test_find_takes_the_exact_id_first_then_parts_and_details(show):
    rows = [stay("112", 1, 3, "Oak"), stay("12", 4, 6, "Oak"), *HOUSE[2:3]]
    chart = show(rows, ROOMS)
    chart.page.fill("#find", "12")
    assert (chart.text("#found"), chart.card()["id"]) == ("1 of 2", "12")
    chart.page.press("#find", "Enter")
    assert (chart.text("#found"), chart.card()["id"]) == ("2 of 2", "112")
    chart.page.fill("#find", "YOUNG")
    assert chart.card()["id"] == "cy"
    chart.page.fill("#find", "nobody")
    assert (chart.text("#found"), chart.card()) == ("No match", None)


def test_users_text_stays_text(open_html):
    rows = [
        Row(
            Booking(HOSTILE, 0, 5, HOSTILE),
            HOSTILE,
            Lane("__proto__", HOSTILE),
            details=((HOSTILE, HOSTILE),),
        ),
        Row(Booking("x\u2028\ud800", 0, 5), HOSTILE, refusal=HOSTILE),
    ]
    chart = Chart(open_html(render(rows, {HOSTILE: [HOSTILE]}, title=HOSTILE + "\udcff")))
    card = chart.hover(HOSTILE)
    assert card["id"] == card["Lane"] == card["Pool"] == card[HOSTILE] == HOSTILE
    assert chart.page.title() == chart.text("h1") == HOSTILE + "?"
    assert HOSTILE in chart.text("#moves")
    assert HOSTILE in chart.text("#refusals")
    assert chart.page.locator("script, img").count() == 2


def test_a_notebook_frame_draws_and_keeps_to_itself(open_html):
    html = notebook_html([stay(HOSTILE, 1, 4, "Oak", source=Lane("Elm"))], ROOMS)
    page = open_html(f"<!DOCTYPE html><meta charset=utf-8><title>Notebook</title>{html}{html}")
    assert len(page.frames) == 3
    for frame in page.frames[1:]:
        assert frame.text_content("#moves b") == HOSTILE
        assert frame.evaluate("scroller.scrollHeight <= scroller.clientHeight")
    assert page.title() == "Notebook"
    assert page.locator("script, style").count() == 0


BERLIN = ZoneInfo("Europe/Berlin")
AUTUMN = datetime(2027, 10, 30, 23, tzinfo=UTC)


@pytest.mark.parametrize(
    ("start", "end", "options", "fine", "coarse", "length"),
    [
        (-5, 10, {}, "-5|-4|-3|-2|-1|0|1", "", "15"),
        (Decimal("0.1"), Fraction(8, 5), {}, "0.1|0.2|0.3", "", "1.5"),
        (10**18 + 1, 10**18 + 16, {}, "0|1|2", "", "15"),
        (july(30), july(40), {}, "Fri 30|Sat 31|Sun 1", "August 2027", "10 days"),
        (july(1), july(400), {}, "Nov|Dec|Jan", "2028", "399 days"),
        (date.min, date.max, {}, "1000|1500|2000", "", "3652058 days"),
        (
            datetime(2027, 7, 1, 20),
            datetime(2027, 7, 2, 8, 30),
            {},
            "23:00|00:00|01:00",
            "Fri 2 Jul 2027",
            "12 h 30 min",
        ),
        (
            AUTUMN.astimezone(BERLIN),
            (AUTUMN + timedelta(hours=12)).astimezone(BERLIN),
            {},
            "01:00|02:00|02:00|03:00",
            "",
            "12 h",
        ),
        (64_800, 108_000, {"clock_times": True}, "23:00|24:00|25:00", "", "12 h"),
    ],
)
def test_every_kind_of_time_has_its_axis(show, start, end, options, fine, coarse, length):
    chart = show([Row(Booking("a", start, end, 1))], {None: [1]}, **options)
    assert fine in "|".join(chart.axis("fine"))
    assert "|".join(chart.axis("coarse")) == coarse
    assert chart.hover("a")["Length"] == length


def test_the_axis_has_marks_at_every_zoom(show):
    start = datetime(2027, 3, 28, 1, 59, tzinfo=BERLIN)
    rows = [
        Row(Booking("blink", start, start + timedelta(seconds=1), 1)),
        Row(Booking("age", start.replace(year=2000), start.replace(year=2050), 2)),
    ]
    chart = show(rows, {None: [1, 2]})
    counts = chart.page.evaluate(
        """() => Array.from({ length: 50 }, () => {
            zoom(1.6);
            paint();
            return ticks(view.from, view.from + view.span, view.scale).fine.length;
        })"""
    )
    assert min(counts) >= 4
    assert max(counts) <= 70


def test_a_repeating_timetable_wraps(show):
    rows = [Row(Booking("owl", 79_200, 93_600, 1)), Row(Booking("lark", 3_600, 14_400, 1))]
    chart = show(rows, {None: [1]}, clock_times=True, period=86_400)
    assert chart.text("#range") == "00:00 \N{EN DASH} 24:00"
    for piece in (0, 1):
        card = chart.hover("owl", piece)
        assert (card["End"], card["Clashes with"]) == ("26:00", "lark")


@pytest.mark.parametrize(("lanes", "summary"), [({}, "0 lanes"), (ROOMS, "3 lanes")])
def test_an_empty_chart(show, lanes, summary):
    chart = show([], lanes, frozen_before=july(1), buffer=timedelta(1))
    for button in ("#zoom-in", "#fit", "#compact"):
        chart.page.click(button)
    assert chart.text("#summary") == f"0 bookings · {summary}"


def test_a_dark_phone(open_html):
    html = render(HOUSE, ROOMS, title="July")
    size = {"width": 380, "height": 700}
    chart = Chart(open_html(html, viewport=size, has_touch=True, color_scheme="dark"))
    chart.page.touchscreen.tap(*chart.middle("cy"))
    assert chart.card()["id"] == "cy"
    assert chart.page.evaluate("document.body.scrollWidth") == 380


def test_a_log_the_size_of_a_resorts(show):
    chance = random.Random(1)
    sizes = dict(zip("ACDEFGH", [100, 10, 52, 31, 9, 8, 3], strict=True))
    lanes = {pool: [f"{pool}{n}" for n in range(size)] for pool, size in sizes.items()}
    places = [(pool, lane) for pool in lanes for lane in lanes[pool]]
    free = dict.fromkeys(places, 1)
    rows = []
    for id in range(39_667):
        pool, lane = place = places[id % 213]
        start = free[place] + chance.randrange(2)
        free[place] = start + chance.randint(1, 7)
        source = Lane(chance.choice(lanes[pool]), pool) if id % 40 == 0 else None
        rows.append(stay(f"b{id}", start, free[place], lane, pool=pool, source=source))
    chart = show(rows, lanes)
    page = chart.page
    assert chart.text("#summary") == "39,667 bookings · 213 lanes · 7 pools"
    assert page.locator("*").count() < 1_000  # bars are not elements, and lists come in pages

    page.fill("#find", "b39617")
    assert chart.hover("b39617")["Lane"] == "H2"
    page.mouse.move(5, 5)
    page.click("#moves .more")
    entry = page.locator("#moves button").nth(150)
    entry.click()
    id = entry.locator("b").text_content()
    assert chart.hover(id)["note"] == "Moved"

    before = chart.text("#range")
    page.click("#overview", position={"x": 2, "y": 10})
    assert chart.text("#range") != before
    assert chart.text("#range").startswith("1 Jul 2027")
    page.click("#fit")
    page.click("#compact")
    page.evaluate("scroller.scrollTop = 0")
    assert chart.hover("b20022")["Lane"] == "A0"


def test_a_week_has_its_days(show):
    rows = [Row(Booking("a", 86_400 + 32_400, 86_400 + 61_200, 1))]
    chart = show(rows, {None: [1]}, clock_times=True, weekdays=True, period=7 * 86_400)
    assert "Mon|Tue|Wed|Thu|Fri|Sat|Sun" in "|".join(chart.axis("coarse"))
    assert set(chart.axis("fine")) == {"00:00", "12:00"}
    assert chart.hover("a")["End"] == "Tue 17:00"
