"""The tape chart: one HTML page that needs no network, with lanes down and time across."""

from .page import notebook_html, render
from .rows import Row, lanes_of, rows_of
from .scene import Hidden

__all__ = ["Hidden", "Row", "lanes_of", "notebook_html", "render", "rows_of"]
