"""``replay``: a log of requests, run again through relane and the published algorithms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from . import _replay
from ._base.messages import Message, counted
from ._base.times import Duration
from ._engine.limits import Progress
from ._house.lanes import Upgrades
from ._house.problem import wings
from ._reports.replay import replay_json, replay_lines
from ._tables.ledger import Ledger
from .errors import InputError
from .reading import prepared


class Replay:
    """What each algorithm accepted and moved."""

    def __init__(self, ledger: Ledger, requests: int, results: dict[str, Any]) -> None:
        self._lines = replay_lines(ledger, requests, results)
        self._data = replay_json(ledger, requests, results)

    def report(self) -> list[Message]:
        """The lines that ``relane replay`` prints."""
        return list(map(Message, self._lines))

    def to_dict(self) -> dict[str, Any]:
        """What ``relane replay --json`` prints."""
        return dict(self._data)


def replay(
    log: Any,
    lanes: Any = None,
    *,
    algorithms: Iterable[str] | None = None,
    buffer: Duration | None = None,
    upgrades: Upgrades | None = None,
    upgrade_cost: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Replay:
    """Take the requests one by one, as they came, with each of ``algorithms`` (None: all).

    ``log`` is what ``read(path, log=True)`` returns. Plain ``Booking``s come in the order given.
    """
    names = dict.fromkeys(map(_replay.algorithm_named, algorithms or _replay.ALGORITHMS))
    rules = {"buffer": buffer, "upgrades": upgrades, "upgrade_cost": upgrade_cost}
    reading, problem = prepared(log, lanes, {}, **rules)
    ledger = reading._ledger
    logs = [
        _replay.Log(bookings, house, _at(ledger.booked_at, at), _at(ledger.cancelled_at, at))
        for house, at, bookings in wings(problem)
    ]
    requests = sum(action == "add" for each in logs for action, _, _ in _replay.events(each))
    if left_out := len(ledger.bookings) - requests:
        warning = (
            f"{counted(left_out, 'cancelled row')} left out: no column says when each was booked"
        )
        ledger = replace(ledger, lane_warnings=[*ledger.lane_warnings, warning])
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        if progress is not None:
            progress(Progress(done, requests * len(names), None, 0))

    results: dict[str, _replay.Tally | str] = {}
    for name in names:
        try:
            results[name] = _replay.replay(logs, name, progress=progress and advance)
        except _replay.UnsuitedError as error:
            results[name] = str(error)
            advance(requests)
    if all(isinstance(result, str) for result in results.values()):
        raise InputError("; ".join(f"{name} {why}" for name, why in results.items()))
    return Replay(ledger, requests, results)


def _at(times: Sequence[Any] | None, positions: Sequence[int]) -> list[Any] | None:
    return None if times is None else [times[position] for position in positions]
