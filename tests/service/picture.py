"""Draws docs/img/desk.png from a real desk: ``python -m tests.service.picture``."""

from tests.chart.browser import chromium
from tests.service.tools import EXAMPLES, DeskPage, serving


def main():
    with serving(EXAMPLES / "july.csv") as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1100, "height": 470}, device_scale_factor=1.5)
        page.goto(server.url)
        desk = DeskPage(page)
        desk.drag(desk.middle("Noor"), desk.spot("Cedar", "2027-07-11"))
        page.screenshot(path=EXAMPLES.parent / "docs/img/desk.png")


if __name__ == "__main__":
    main()
