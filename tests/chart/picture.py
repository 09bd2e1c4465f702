"""Draws docs/img/chart.png from a real run: ``python -m tests.chart.picture``."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.chart.browser import Chart, chromium

ROOT = Path(__file__).parents[2]
RELANE = [sys.executable, "-c", "from relane._cli import main; main()"]


def main():
    with TemporaryDirectory() as folder, chromium() as browser:
        html = Path(folder, "chart.html")
        arguments = [ROOT / "examples/july.csv", "--now", "2027-07-04", "--chart", html]
        subprocess.run([*RELANE, "assign", *arguments], stdout=subprocess.DEVNULL)
        page = browser.new_page(viewport={"width": 1000, "height": 380}, device_scale_factor=1.5)
        page.goto(html.as_uri())
        Chart(page).settle()
        page.screenshot(path=ROOT / "docs/img/chart.png")


if __name__ == "__main__":
    main()
