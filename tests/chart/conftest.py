import pytest

from relane._chart import render
from tests.chart.browser import Chart, chromium, find_chromium, visit


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright", reason="the browser tests need the playwright package")
    if find_chromium() is None:
        pytest.skip("the browser tests need chromium on PATH")
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_html(browser, tmp_path):
    """Opens pages from files, and fails the test if any logs, throws or asks for another file."""
    pages, complaints = [], []

    def open_html(html, **options):
        path = tmp_path / f"{len(pages)}.html"
        path.write_text(html, encoding="utf-8")
        page = browser.new_page(**{"viewport": {"width": 1200, "height": 600}, **options})
        pages.append(page)
        visit(page, path.as_uri(), complaints)
        return page

    open_html.complaints = complaints
    yield open_html
    for page in pages:
        page.close()
    assert complaints == []


@pytest.fixture
def show(open_html):
    def show(rows, lanes, title="Test", **options):
        return Chart(open_html(render(rows, lanes, title=title, **options)))

    return show
