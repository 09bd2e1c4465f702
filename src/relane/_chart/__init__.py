"""The tape chart: one HTML page that needs no network, with lanes down and time across."""

from .page import notebook_html, render
from .rows import rows_and_lanes
from .scene import Row

__all__ = ["Row", "notebook_html", "render", "rows_and_lanes"]
