"""Whole streams of requests through each contender."""

from __future__ import annotations

from datetime import date
from importlib.metadata import version
from importlib.util import find_spec

from relane import Booking

from .. import contenders, streams
from ..contenders import BestFit, BestFitRepaired, Relane, SmallestGapRepaired
from ..measure import Score, percentile, play, race
from ..referee import FoulError
from ..report import Report, duration, mebibytes, share, table
from ..settings import Settings
from ..workloads import Workload

NO_MOVES = [contenders.FirstFit, BestFit]
YARDSTICKS = [BestFitRepaired, SmallestGapRepaired]


def public(settings: Settings) -> Report:
    report = Report()
    for workload in settings.logs():
        scores = _contest(workload, [*YARDSTICKS, *_rivals(workload)], settings)
        report.blocks += _tables(workload, scores)
    if report.blocks:
        found = find_spec("networkx")
        report.blocks += [f"networkx {version('networkx') if found else 'is not installed'}."]
    return report


def speed(settings: Settings) -> Report:
    """The resort log's time: against best fit, with dates for times, and with pins."""
    if not settings.hotel:
        return Report()
    resort = settings.logs()[0]
    pinned = resort.pinned(0.2, settings.seed)
    runs = {
        "Best fit, no moves": (BestFit, resort),
        "relane": (Relane, resort),
        "relane, with `date` objects for times": (Relane, _dated(resort)),
        "relane, 20% pinned on arrival": (Relane, pinned),
    }
    # In turn, so that a slow spell of the machine falls on all alike.
    rounds = [[race(*run) for run in runs.values()] for _ in range(settings.size(3, 1))]
    times = [min(column) for column in zip(*rounds, strict=True)]
    score = play(Relane, pinned)
    return Report(
        [
            table(["Resort log", "Whole replay"], zip(runs, map(duration, times), strict=True)),
            f"With the pins, relane accepted {score.accepted:,} requests with {score.moves:,} "
            f"moves, refused {score.missed:,} for which pins stood in the way, and left "
            f"{score.undecided:,} undecided. "
            f"The slowest request took {duration(max(score.times))}.",
        ],
    )


def varied(settings: Settings) -> Report:
    rows = []
    for workload in streams.varied(settings.size(4000, 400), settings.seeds(3)):
        scores = _contest(workload, [*YARDSTICKS, contenders.Sweep, BestFit], settings)
        own = scores[Relane]
        moves = [scores[each] for each in (contenders.Sweep, *YARDSTICKS, Relane)]
        rows.append(
            [
                workload.name,
                workload.pools[0].lanes,
                workload.requests,
                scores[BestFit].accepted,
                own.accepted if own.finished else "unfinished",
                *(score.moves if score.finished else "unfinished" for score in moves),
                max(own.repairs, default=0),
                share(own.proved, len(own.repairs)),
            ]
        )
    header = ["Stream", "Lanes", "Requests", "Accepted: best fit", "Accepted: relane"]
    header += [f"Moves: {name}" for name in ("sweep", "best fit", "smallest gap", "relane")]
    return Report([table([*header, "Worst", "Proved"], rows)])


def saturated(settings: Settings) -> Report:
    report = Report()
    for lanes, depth in settings.size({10: 50, 30: 50, 100: 15}, {10: 10, 30: 5, 100: 3}).items():
        workload = streams.saturated(lanes, depth, settings.seeds(1))
        scores = _contest(workload, _rivals(workload), settings)
        report.blocks += _tables(workload, scores)
    return report


def _rivals(workload: Workload) -> list[type]:
    rivals: list[type] = [contenders.Sweep]
    if find_spec("networkx"):
        rivals.append(contenders.Networkx)
    if workload.equal_lengths and all(pool.booked is None for pool in workload.pools):
        rivals.append(contenders.Recolor)
    return rivals + NO_MOVES


def _contest(workload: Workload, rivals: list[type], settings: Settings) -> dict[type, Score]:
    scores = {each: play(each, workload, settings.patience) for each in [Relane, *rivals]}
    for contender, score in scores.items():
        if score.missed and contender not in NO_MOVES:
            raise FoulError(f"{contender.name} refused {score.missed} requests that had room")
    return scores


def _tables(workload: Workload, scores: dict[type, Score]) -> list[str]:
    unit, length = workload.unit
    header = ["", "Accepted", "Refused with room", f"{unit} sold", "Moves", "Worst", "Proved"]
    header += ["Median", "99th", "Total", "Memory"]
    rows = []
    for contender, score in scores.items():
        if not score.finished:
            note = f"stopped after {len(score.times):,} requests"
            rows.append([contender.name, note, *[""] * 7, f"over {duration(score.seconds)}", ""])
            continue
        proves = contender in (Relane, *YARDSTICKS)
        rows.append(
            [
                contender.name,
                score.accepted,
                score.missed,
                score.sold // length,
                score.moves,
                max(score.repairs, default=0),
                share(score.proved, len(score.repairs)) if proves else "",
                duration(percentile(score.times, 0.5)),
                duration(percentile(score.times, 0.99)),
                duration(score.seconds),
                mebibytes(score.memory),
            ]
        )
    lanes = sum(pool.lanes for pool in workload.pools)
    caption = f"**{workload.name}**: {workload.requests:,} requests for {lanes} lanes."
    return [caption, table(header, rows)]


def _dated(workload: Workload) -> Workload:
    def days(numbers):
        return [number and date.fromordinal(number) for number in numbers]

    pools = [
        pool._replace(
            bookings=[Booking(b.id, *days([b.start, b.end])) for b in pool.bookings],
            booked=days(pool.booked),
            cancelled=days(pool.cancelled),
        )
        for pool in workload.pools
    ]
    return workload._replace(pools=pools)
