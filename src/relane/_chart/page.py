"""The scene, its script and its style as one HTML page."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple

from ..model import Lane, LaneName, PoolName
from .rows import Row
from .scene import Scene


class Assets(NamedTuple):
    """Files in the folder ``assets`` of a package. Each script may use those before it."""

    package: str
    template: str
    style: str
    scripts: str  # their names, without .js

    def text(self, name: str) -> str:
        return files(self.package).joinpath("assets").joinpath(name).read_text(encoding="utf-8")


_CHART = Assets(
    __package__,
    "page.html",
    "chart.css",
    "data ticks view bars paint frame card panels controls",
)


def render(
    rows: Sequence[Row],
    lanes: Mapping[PoolName, Sequence[Lane | LaneName]],
    *,
    title: str,
    **options: Any,
) -> str:
    """A whole page, to be saved as UTF-8. The options are ``Scene``'s. Takes O(n log n) time."""
    return page_of(Scene(rows, lanes, **options).data(), title)


def notebook_html(
    rows: Sequence[Row], lanes: Mapping[PoolName, Sequence[Lane | LaneName]], **options: Any
) -> str:
    """The page in a frame, which keeps its script and style apart from the notebook's."""
    data = Scene(rows, lanes, **options).data()
    pools = data["pools"]
    tracks = sum(len(lane["tracks"]) for pool in pools for lane in pool["lanes"])
    height = min(640, 230 + 52 * len(pools) + 28 * tracks)
    return (
        f'<iframe title="Tape chart" sandbox="allow-scripts" '
        f'style="width:100%;height:{height}px;border:1px solid #8884;border-radius:6px" '
        f'srcdoc="{escape(page_of(data, "Schedule"))}"></iframe>'
    )


def page_of(data: dict[str, Any], title: str, more: Assets | None = None) -> str:
    """``more`` builds on the chart: its template extends the page, and its scripts start it."""
    from jinja2 import DictLoader, Environment, StrictUndefined

    layers = [_CHART, more] if more else [_CHART]
    templates = DictLoader({layer.template: layer.text(layer.template) for layer in layers})
    environment = Environment(loader=templates, autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    scripts = [layer.text(f"{name}.js") for layer in layers for name in layer.scripts.split()]
    script = "\n".join(['"use strict";', *scripts, "" if more else "show(given);"])
    return environment.get_template(layers[-1].template).render(
        title=title.encode(errors="replace").decode(),  # a file's name may hold lone surrogates
        data=data,
        style="\n".join(layer.text(layer.style) for layer in layers),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
