"""The scene, its script and its style as one HTML page."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import Any

from .._base.times import Duration, Time
from ..model import LaneName
from .scene import Row, Scene

# Each may use those before it.
_SCRIPTS = ("data.js", "ticks.js", "view.js", "bars.js", "paint.js", "panels.js", "controls.js")


def render(
    rows: Sequence[Row],
    lanes: Mapping[str | None, Sequence[LaneName]],
    *,
    title: str,
    frozen_before: Time = None,
    buffer: Duration = None,
    clock_times: bool = False,
    weekdays: bool = False,
    period: Duration = None,
) -> str:
    """A whole HTML page, to be saved as UTF-8, that shows the rows in the lanes of each pool.

    Clashes are found here, counting ``buffer``. With ``clock_times``, times are seconds after
    midnight, which is Monday's with ``weekdays``. ``period`` wraps a repeating timetable. Takes
    O(n log n) time.
    """
    scene = Scene(
        rows,
        lanes,
        frozen_before=frozen_before,
        buffer=buffer,
        clock_times=clock_times,
        weekdays=weekdays,
        period=period,
    )
    return _page(scene.data(), title)


def notebook_html(
    rows: Sequence[Row],
    lanes: Mapping[str | None, Sequence[LaneName]],
    *,
    frozen_before: Time = None,
    buffer: Duration = None,
) -> str:
    """The page in a frame, which keeps its script and style apart from the notebook's."""
    data = Scene(rows, lanes, frozen_before=frozen_before, buffer=buffer).data()
    pools = data["pools"]
    tracks = sum(len(lane["tracks"]) for pool in pools for lane in pool["lanes"])
    height = min(640, 230 + 52 * len(pools) + 28 * tracks)
    return (
        f'<iframe title="Tape chart" sandbox="allow-scripts" '
        f'style="width:100%;height:{height}px;border:1px solid #8884;border-radius:6px" '
        f'srcdoc="{escape(_page(data, "Schedule"))}"></iframe>'
    )


def _page(data: dict[str, Any], title: str) -> str:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    script = "\n".join(['"use strict";', *map(_asset, _SCRIPTS)])
    return environment.from_string(_asset("page.html")).render(
        title=title.encode(errors="replace").decode(),  # a file's name may hold lone surrogates
        data=data,
        style=_asset("chart.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath("assets").joinpath(name).read_text(encoding="utf-8")
