"""Who is let in. Every server here is on the loopback address, whatever the headers say."""

import socket

import pytest

import relane
from relane._service import app
from tests.service.tools import EXAMPLES, serving


@pytest.fixture(scope="module")
def browser():
    with serving(EXAMPLES / "july.csv") as server, server.client() as client:
        yield client


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "127.0.0.1:9000"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        (
            {
                "Host": "localhost:8",
                "Origin": "http://localhost:8",
                "Sec-Fetch-Site": "same-origin",
            },
            200,
        ),
        ({"Host": "other.example:8000"}, 403),
        ({"Host": "localhost.other.example"}, 403),
        ({"Host": ""}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Host": "localhost:8", "Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "script"}, 403),
    ],
)
def test_only_this_machine_and_the_desks_own_page(browser, headers, status):
    ask = {"version": browser.get("/desk/status").json()["version"]}
    replies = [browser.get(path, headers=headers) for path in ("/", "/desk/view")]
    replies.append(browser.post("/desk/copy", json=ask, headers=headers))
    for reply in replies:
        assert (reply.status_code, "Greta" in reply.text) == (status, status == 200)
        assert "access-control-allow-origin" not in reply.headers
        assert reply.headers["content-security-policy"] == "frame-ancestors 'none'"


def test_a_link_from_another_site_opens_the_page_alone(browser):
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert [browser.get(p, headers=link).status_code for p in ("/", "/desk/view")] == [200, 403]


@pytest.fixture
def guarded():
    with serving(EXAMPLES / "july.csv", "--token", "s3cret") as server, server.client() as client:
        yield client
        assert server.log() == ""


def test_a_token_is_needed_everywhere_once_there_is_one(guarded):
    browser, host = guarded, {"Host": "desk.example"}
    for path in ("/", "/?token=wrong", "/desk/view?token=s3cret", "/openapi.json"):
        assert browser.get(path).status_code == 401
    assert browser.post("/v1/check", headers={"Authorization": "Bearer s3cre"}).status_code == 401
    bearer = {"Authorization": "Bearer s3cret"}
    assert browser.get("/openapi.json", headers=bearer | host).json()["security"] == [{"token": []}]
    assert browser.get("/", headers=bearer | {"Origin": "http://other.example"}).status_code == 403

    page = browser.get("/?token=s3cret", follow_redirects=True)
    assert (page.status_code, page.url.query) == (200, b"")
    assert "s3cret" not in page.history[0].headers["set-cookie"]
    assert browser.get("/desk/view").status_code == 200


def test_the_desk_takes_no_path_and_no_unknown_number(browser):
    ask = {"version": browser.get("/desk/status").json()["version"]}
    for call, body in [
        ("save", {"path": "other.csv"}),
        ("accept", {"proposal": 7}),
        ("preview", {"kind": "pin", "booking": 99}),
        ("undo", {}),
    ]:
        assert browser.post(f"/desk/{call}", json=ask | body).status_code == 422
    assert browser.post("/desk/save", json={"version": "old"}).json() == {"stale": True}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"host": "0.0.0.0"}, "needs a secret: give token"),
        ({"host": ""}, "needs a secret"),
        ({"host": "desk.example"}, "needs a secret"),
        ({"host": "0.0.0.0", "token": ""}, "not empty"),
        ({"port": 70_000}, "at most 65535"),
        ({"deadline": 0}, "above 0"),
        ({"lanes": "3"}, "lanes is for the desk"),
        ({"path": "-"}, "a file that it can save"),
    ],
)
def test_a_bad_start_stops_before_anything_listens(monkeypatch, arguments, words):
    monkeypatch.setattr(app, "listening", lambda *_: pytest.fail("it went on to listen"))
    with pytest.raises(relane.InputError, match=words):
        relane.serve(**arguments)


def test_a_port_in_use_is_named():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(relane.InputError, match=r"in use\. Give another port"),
    ):
        relane.serve(port=taken.getsockname()[1])
