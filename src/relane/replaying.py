"""``replay``: a log of requests, run again through relane and the published algorithms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from . import _replay
from ._base.checks import whole_number
from ._base.messages import Message, counted, setting
from ._base.times import Duration
from ._engine.limits import Progress
from ._house.lanes import Upgrades
from ._house.problem import wings
from ._house.selling.first_fit import Routine
from ._reports.replay import replay_json, replay_lines
from ._tables.ledger import Ledger
from ._tables.questions import length_of, scale_of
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
    tidy_every: Duration | None = None,
    longest: Duration | None = None,
    step: Duration | None = None,
    max_moves: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Replay:
    """Take the requests one by one, as they came, with each of ``algorithms`` (None: all).

    ``log`` is what ``read(path, log=True)`` returns. Plain ``Booking``s come in the order given.
    ``tidy_every`` adds first fit as it is and as tidied so often, each time with ``longest``,
    ``step`` and ``max_moves``. Then the only other algorithm by default is relane.
    """
    usual = _replay.ALGORITHMS if tidy_every is None else [_replay.OWN]
    names = list(dict.fromkeys(map(_replay.algorithm_named, algorithms or usual)))
    rules = {"buffer": buffer, "upgrades": upgrades, "upgrade_cost": upgrade_cost}
    reading, problem = prepared(log, lanes, {}, **rules)
    ledger = reading._ledger
    if routine := _routine(ledger, tidy_every, longest, step, max_moves):
        names[:0] = _replay.UNTIDIED, _replay.TIDIED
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
            results[name] = _replay.replay(
                logs, name, progress=progress and advance, routine=routine
            )
        except _replay.UnsuitedError as error:
            results[name] = str(error)
            advance(requests)
    if all(isinstance(result, str) for result in results.values()):
        raise InputError("; ".join(f"{name} {why}" for name, why in results.items()))
    return Replay(ledger, requests, results)


def _routine(
    ledger: Ledger, every: Duration, longest: Duration, step: Duration, max_moves: int | None
) -> Routine | None:
    if every is None:
        given = {"longest": longest, "step": step, "max_moves": max_moves}
        for name in (name for name, value in given.items() if value is not None):
            raise InputError(setting(name) + " is for tidying, so give " + setting("tidy_every"))
        return None
    if ledger.booked_at is None:
        advice = " needs a log with a column that says when each was booked"
        raise InputError(setting("tidy_every") + advice)
    if ledger.stock.opening:
        raise InputError(
            setting("tidy_every") + " needs to know the lanes: give " + setting("lanes")
        )
    if max_moves is not None:
        max_moves = whole_number(setting("max_moves"), max_moves, least=0)
    scale = scale_of(ledger, longest, step)
    return Routine(length_of(ledger, every, "tidy_every"), scale, max_moves)


def _at(times: Sequence[Any] | None, positions: Sequence[int]) -> list[Any] | None:
    return None if times is None else [times[position] for position in positions]
