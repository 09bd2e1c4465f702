"""The tape chart: one HTML page that needs no network, with lanes down and time across."""

from .page import notebook_html, render
from .scene import Row

__all__ = ["Row", "notebook_html", "render"]
