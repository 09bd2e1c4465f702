"""The desk as a planner meets it. Tests also fail on a console message or an outside request."""

import os
import signal
from contextlib import ExitStack
from datetime import date

import httpx
import openpyxl
import pytest

import relane
from tests.chart.browser import visit
from tests.chart.conftest import browser  # noqa: F401
from tests.service.tools import EXAMPLES, DeskPage, serving

JULY = (EXAMPLES / "july.csv").read_text()
HOSTILE = """</script><img src=x onerror=alert(1)>"'&amp;"""


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """One server for most tests, which each put their own text in its file."""
    path = tmp_path_factory.mktemp("desk") / "july.csv"
    path.write_text(JULY)
    with serving(path) as server:
        yield server, path
        assert server.log() == ""


@pytest.fixture
def open_page(browser):  # noqa: F811
    complaints = []
    with ExitStack() as pages:

        def open_page(server, **options):
            page = browser.new_page(**{"viewport": {"width": 1200, "height": 640}, **options})
            pages.callback(page.close)
            visit(page, f"{server.url}/", complaints)
            return DeskPage(page)

        yield open_page
    assert complaints == []


@pytest.fixture
def open_desk(shared, open_page):
    server, path = shared

    def open_desk(text=JULY, **options):
        path.write_text(text)
        with server.client() as client:
            version = client.get("/desk/status").json()["version"]
            client.post("/desk/reread", json={"version": version})
        desk = open_page(server, **options)
        desk.path = path
        return desk

    return open_desk


def drag_preview_accept_undo_save(desk, path):
    desk.drag(desk.middle("Noor"), desk.spot("Cedar", "2027-07-11"), release=False)
    plan = ["Move Emil from Cedar to Ash", "Put Noor in Cedar"]
    assert desk.steps() == plan  # before the drop
    desk.page.mouse.up()
    assert desk.text("#preview .verdict") == "1 other move, proved fewest"
    x, y = desk.spot("Birch", "2027-07-13")
    assert desk.colour_named("arrow") in desk.colours(x, y, 280, 1)[0]
    assert desk.lanes()["Emil"] == "Cedar"
    desk.click("#accept")
    assert desk.lanes()["Emil"] == "Ash"

    desk.drag(desk.middle("Kofi"), desk.spot("Birch", "2027-07-20"))
    desk.click("#accept")
    assert desk.lanes()["Kofi"] == "Birch"
    desk.click("#undo")
    assert desk.lanes()["Kofi"] == "Elm"
    desk.page.reload()
    assert desk.steps("#unsaved") == plan
    desk.click("#save")
    assert desk.steps("#saved") == plan
    lanes = {booking.id: booking.lane for booking in relane.read(path).bookings}
    assert (lanes["Noor"], lanes["Emil"], lanes["Kofi"]) == ("Cedar", "Ash", "Elm")
    assert relane.check(relane.read(path)).ok


def test_drag_preview_accept_undo_and_save_a_csv(open_desk):
    desk = open_desk()
    drag_preview_accept_undo_save(desk, desk.path)
    expected = JULY.replace("19,Cedar", "19,Ash").replace("07-15,,", "07-15,Cedar,")
    assert desk.path.read_text() == expected
    with desk.page.expect_download() as download:
        desk.page.click("#download-steps")
    assert download.value.path().read_text().startswith("1. Move Emil from Cedar to Ash (13 to 19")


def test_the_same_in_a_workbook(open_page, tmp_path):
    book, (header, *rows) = openpyxl.Workbook(), [line.split(",") for line in JULY.split()]
    book.active.append(header)
    for id, start, end, *rest in rows:
        book.active.append([id, date.fromisoformat(start), date.fromisoformat(end), *rest])
    book.save(path := tmp_path / "july.xlsx")
    with serving(path) as server:
        desk = open_page(server)
        drag_preview_accept_undo_save(desk, path)
        desk.page.close()


def test_stretch_draw_pin_cancel_close_and_redo(open_desk):
    desk = open_desk()
    box = desk.box("Farah")
    edge = box["x"] + box["width"] - 2, box["y"] + 10
    desk.drag(edge, (edge[0] + box["width"] / 3, edge[1]))
    assert desk.steps() == ["Change Farah to 1 to 5 July 2027"]
    desk.press("Enter")

    desk.drag(desk.spot("Birch", "2027-07-18"), desk.spot("Birch", "2027-07-20"))
    desk.page.keyboard.type(HOSTILE)
    desk.press("Enter")
    assert desk.hover(HOSTILE)["End"] == "Wed 21 Jul 2027"
    for id, label in (("Ada", "Pin"), ("Otto", "Cancel booking")):
        desk.page.mouse.click(*desk.middle(id))
        desk.click(f"#about >> text={label}")
        desk.click("#accept")

    desk.click("#close")
    desk.drag(desk.spot("Elm", "2027-07-15"), desk.spot("Elm", "2027-07-16"))
    desk.click("#accept")
    desk.press("Control+z", "Control+Shift+z")
    desk.page.reload()
    desk.click("#save")
    assert desk.steps("#saved") == [
        "Cancel Otto",
        "Change Farah to 1 to 5 July 2027",
        f"Add {HOSTILE} in Birch",
        "Add Closed in Elm, pinned",
        "Pin Ada",
    ]
    assert desk.page.locator("script, img").count() == 2
    assert relane.read(desk.path).bookings[-2].id == HOSTILE


def test_a_refusal_shows_its_cause_and_an_offer_can_be_taken(open_desk):
    desk = open_desk()
    desk.click("#assign")
    assert "No room was found for 1 booking" in desk.text("#preview")
    desk.click("#accept")
    desk.drag(desk.middle("Otto"), (desk.middle("Otto")[0], desk.middle("Kofi")[1]))
    assert "all 5 rooms are taken on 13 July 2027" in desk.text("#preview .refusal")
    assert desk.page.is_disabled("#accept")
    for id, blocks in (("Hugo", True), ("Greta", False)):
        box = desk.box(id)
        [line] = desk.colours(box["x"] + 10, box["y"] - 1, 1, 1)
        assert (line == [desk.colour_named("clashing-edge")]) == blocks
    desk.click(".offer >> text=Later")
    desk.click("#accept")
    assert desk.hover("Otto")["Start"] == "Thu 15 Jul 2027"


def test_a_plan_that_a_glance_does_not_find_still_comes(open_page, tmp_path):
    (path := tmp_path / "july.csv").write_text(JULY)
    code = "import relane._service.desk.planning as planning; planning._GLANCE_SECONDS = 0"
    with serving(path, before=code) as server:
        desk = open_page(server)
        desk.drag(desk.middle("Otto"), (desk.middle("Otto")[0], desk.middle("Ada")[1]))
        desk.click("#accept")
        desk.drag(desk.middle("Noor"), desk.spot("Cedar", "2027-07-11"))
        assert "Later" in desk.text("#preview")
        desk.page.close()


def test_tidy_has_a_preview_and_a_cap(open_desk):
    desk = open_desk("id,start,end,site\na,1,4,1\nb,5,8,1\nc,2,5,2\nd,6,9,2\n")
    before = desk.lanes()
    desk.click("#tidy")
    assert "1 more stay can be sold" in desk.text("#preview")
    assert "Hidden time" in desk.text("#legend")
    desk.page.fill("[name=maxMoves]", "1")
    assert (desk.steps(), desk.page.is_disabled("#accept")) == ([], True)
    desk.page.fill("[name=maxMoves]", "2")
    assert len(desk.steps()) == 2
    desk.click("#drop")
    assert desk.lanes() == before
    desk.press("t", "Enter")
    assert len(desk.steps("#unsaved")) == 2


def test_a_lane_is_closed_by_a_drag_and_reopened_by_a_click(open_desk):
    stays = [("a", 1, 5, "Oak"), ("b", 8, 12, "Elm")]
    bookings = [
        relane.Booking(id, date(2027, 7, a), date(2027, 7, b), lane) for id, a, b, lane in stays
    ]
    desk = open_desk(relane.Schedule(["Oak", "Elm"], bookings).to_json())
    desk.click("#close")
    desk.drag(desk.spot("Oak", "2027-07-04"), desk.spot("Oak", "2027-07-07"))
    assert desk.steps() == ["Move a from Oak to Elm", "Close Oak"]
    desk.click("#accept")
    desk.page.mouse.move(*desk.spot("Oak", "2027-07-06"))
    assert desk.card() == {
        "id": "Oak",
        "note": "Closed",
        "From": "4 Jul 2027",
        "Until": "8 Jul 2027",
    }
    desk.page.mouse.click(*desk.spot("Oak", "2027-07-06"))
    assert desk.steps() == ["Reopen Oak"]
    desk.click("#accept")
    assert desk.steps("#unsaved") == ["Move a from Oak to Elm"]


def test_by_keyboard_alone(open_desk):
    desk = open_desk()
    desk.press("Enter", "ArrowDown")
    assert desk.text("#editor-title") == "Farah"
    desk.press("]", "Enter", "/")
    desk.page.keyboard.type("kofi")
    desk.press("Escape", "Shift+ArrowUp", "Shift+ArrowUp", "Shift+ArrowRight", "Enter")
    desk.press("p", "Enter", "n")
    desk.page.keyboard.type("Zoe")
    desk.page.fill("[name=start]", "2027-11-01")
    desk.page.fill("[name=end]", "2027-11-03")
    desk.press("Enter", "Control+s")
    assert desk.steps("#saved")[:2] == [
        "Change Farah to 1 to 5 July 2027",
        "Move Kofi from Elm to Birch",
    ]
    rows = desk.path.read_text().splitlines()
    assert "Kofi,2027-07-19,2027-07-23,Birch,yes" in rows
    assert rows[-1].startswith("Zoe,2027-11-01,2027-11-03,")


def test_by_touch_on_a_phone(open_desk):
    size = {"width": 390, "height": 800}
    desk = open_desk(viewport=size, has_touch=True, is_mobile=True, color_scheme="dark")
    finger = desk.page.context.new_cdp_session(desk.page)

    def swipe(start, end):
        for kind, share in [("Start", 0), *(("Move", n / 5) for n in range(1, 6)), ("End", None)]:
            x, y = (a + (b - a) * (share or 0) for a, b in zip(start, end, strict=True))
            points = [] if share is None else [{"x": x, "y": y}]
            finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        desk.settle()

    swipe(desk.middle("Emil"), desk.spot("Ash", "2027-07-16"))
    assert not desk.page.is_visible("#editor")  # a finger scrolls until it has picked something
    desk.page.touchscreen.tap(*desk.middle("Emil"))
    x, y = desk.middle("Emil")
    swipe((x, y), (x, desk.middle("Ada")[1]))
    assert desk.steps() == ["Move Emil from Cedar to Ash"]
    desk.page.tap("#accept")
    assert desk.lanes()["Emil"] == "Ash"
    assert desk.page.evaluate("document.body.scrollWidth") == 390


def test_times_with_a_zone_are_dragged_and_typed_by_the_wall_clock(open_page, tmp_path):
    path = tmp_path / "loans.csv"
    rows = "a,2027-03-26 15:00,2027-03-27 11:00,Van\nb,2027-05-01 09:00,2027-06-20 09:00,Van\n"
    path.write_text(f"id,start,end,car\n{rows}")
    with serving(path, "--timezone", "Europe/Berlin") as server:
        desk = open_page(server)
        desk.page.fill("#find", "a")
        desk.press("Escape", "0", *["Shift+ArrowRight"] * 3)  # past the change of the clocks
        assert desk.page.input_value("[name=start]") == "2027-03-29T15:00"
        desk.page.fill("[name=end]", "2027-03-30T08:45")
        desk.click("#accept")
        desk.click("#save")
        desk.page.close()
    assert path.read_text().splitlines()[1] == "a,2027-03-29 15:00,2027-03-30 08:45,Van"


def test_a_second_tab_and_a_change_on_disk_overwrite_nothing(open_desk, open_page, shared):
    one = open_desk()
    other = open_page(shared[0])
    other.page.evaluate("Object.defineProperty(document, 'hidden', { value: true })")
    other.drag(other.middle("Kofi"), other.spot("Birch", "2027-07-20"))
    one.drag(one.middle("Mira"), one.spot("Birch", "2027-07-19"))
    one.click("#accept")
    other.click("#accept")
    assert "changed in another tab" in other.text("#notice")
    assert other.steps("#unsaved") == ["Move Mira from Oak to Birch"]

    edited = JULY.replace("Ada", "Adele")
    one.path.write_text(edited)
    other.click("#save")
    assert other.text("#notice").startswith("july.csv has changed on disk")
    assert one.path.read_text() == edited
    with one.page.expect_download() as download:
        one.page.click("text=Download my version")  # this tab has noticed by itself
    assert download.value.path().read_text() == JULY.replace("22,Oak", "22,Birch")
    one.click("text=Read it again and drop 1 change")
    assert "Adele" in one.lanes()
    assert not one.page.is_visible("#notice")


def test_the_page_asks_what_the_file_leaves_in_doubt(open_page, tmp_path):
    path = tmp_path / "stays.csv"
    path.write_text(f"name,start,room\n{HOSTILE.replace(chr(34), '')},01/02/2027,Oak\n")
    with serving(path) as server:
        desk = open_page(server)
        assert "</script><img" in desk.text("#question table")
        desk.page.fill("#question input", "2d")
        desk.press("Enter")
        assert "01/02/2027" in desk.text("#question td.doubt")
        desk.click("button:text('Day first')")
        [id] = desk.lanes()
        assert desk.hover(id)["End"] == "Wed 3 Feb 2027"
        desk.page.close()


# The server is killed at the n-th step of a save that touches the disk in the file's folder.
KILLED = """
import os, signal, sys
steps = [0]
def step():
    steps[0] += 1
    if steps[0] == {n}:
        os.kill(os.getpid(), signal.SIGKILL)
def around(function):
    return lambda *given: (step(), function(*given), step())[1]
os.fsync, os.replace = around(os.fsync), around(os.replace)
"""


@pytest.mark.skipif(os.name != "posix", reason="it needs SIGKILL")
@pytest.mark.parametrize(("n", "is_new"), [(1, False), (3, False), (4, True)])
def test_a_server_killed_during_a_save_leaves_a_whole_file(tmp_path, n, is_new):
    (path := tmp_path / "july.csv").write_text(JULY)
    with serving(path, before=KILLED.format(n=n)) as server, server.client() as client:

        def post(call, **body):
            version = client.get("/desk/status").json()["version"]
            return client.post(f"/desk/{call}", json={"version": version, **body}).json()

        post("accept", proposal=post("preview", kind="pin", booking=0)["proposal"])
        with pytest.raises(httpx.TransportError):
            post("save")
        assert server.process.wait() == -signal.SIGKILL
    assert path.read_text() == (JULY.replace("06,Ash,", "06,Ash,yes") if is_new else JULY)
