"""A progress bar that appears only in a terminal, and only once the work proves long."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer
from typing import Any

_PATIENCE = 0.7  # seconds


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[Any], None] | None]:
    """Yields a function for the ``progress`` of a public call, or None."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(label, total=None)

    def show(now: Any) -> None:
        best = "" if now.cost is None else f": best cost {now.cost:,}, bound {now.lower_bound:,}"
        bar.update(task, completed=now.done, total=now.total, description=label + best)

    timer = Timer(_PATIENCE, bar.start)
    timer.daemon = True
    timer.start()
    try:
        yield show
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
