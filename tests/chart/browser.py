"""A real headless Chromium, for the tests and for the picture in the docs."""

import shutil
from contextlib import contextmanager


def find_chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=["--disable-gpu", "--disable-quic"]
        )
        try:
            yield browser
        finally:
            browser.close()


def visit(page, url, complaints):
    """Notes whatever the page logs or throws, and any request for something outside ``url``."""
    page.set_default_timeout(15_000)
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.stack))
    page.on("request", lambda it: it.url.startswith(url) or complaints.append(it.url))
    page.goto(url)


class Chart:
    """A chart in a page, worked with the mouse."""

    def __init__(self, page):
        self.page = page
        self.settle()

    def settle(self):
        frames = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
        self.page.evaluate(frames)

    def text(self, selector):
        self.settle()
        return " ".join(self.page.inner_text(selector).split())

    def box(self, id, piece=0):
        """Where a booking's bar lies in the window."""
        self.settle()
        return self.page.evaluate(
            """([id, piece]) => {
                const box = boxOf(bookings.find((booking) => booking.id === id).bars[piece]);
                return { ...box, y: box.y + tape.getBoundingClientRect().top };
            }""",
            [id, piece],
        )

    def middle(self, id, piece=0):
        box = self.box(id, piece)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hover(self, id, piece=0):
        self.page.mouse.move(*self.middle(id, piece))
        return self.card()

    def card(self):
        """The facts on the card by name, with its heading under "id" and "note"."""
        self.settle()
        if not self.page.is_visible("#card"):
            return None
        texts = self.page.locator("#card :is(b, small, dt, dd)").all_text_contents()
        return {
            "id": texts[0],
            "note": texts[1],
            **dict(zip(texts[2::2], texts[3::2], strict=True)),
        }

    def axis(self, tier):
        """The labels of the marks in sight, on the "fine" or the "coarse" tier."""
        self.settle()
        return self.page.evaluate(
            """(tier) => ticks(view.from, view.from + view.span, view.scale)[tier]
                .filter(({ time }) => time >= view.from && time < view.from + view.span)
                .map(({ text }) => text)""",
            tier,
        )

    def colours(self, x, y, width, height):
        """The colours on the canvas in this part of the window, as #rrggbb, a list a line."""
        self.settle()
        return self.page.evaluate(
            """([x, y, width, height]) => {
                const copy = new OffscreenCanvas(width, height).getContext("2d");
                copy.drawImage(tape, -x, tape.getBoundingClientRect().top - y);
                const { data } = copy.getImageData(0, 0, width, height);
                const hex = (at) => "#" + [...data.slice(at, at + 3)]
                    .map((value) => value.toString(16).padStart(2, "0")).join("");
                return Array.from({ length: height }, (_, line) =>
                    Array.from({ length: width }, (_, at) => hex(4 * (line * width + at))));
            }""",
            [round(value) for value in (x, y, width, height)],
        )

    def colour_named(self, name):
        return self.page.evaluate("(name) => colour(name)", name)
