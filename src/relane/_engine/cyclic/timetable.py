"""Lanes for a repeating timetable, keeping those that its entries have."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..._base.times import Key, exact
from ..costs import cost_in, costed
from ..entry import NOWHERE, Entry, lanes_in
from ..outcome import CannotRepeat, Refusal, Repair, Restricted, Undecided
from .colouring import Colouring, colour
from .ring import Ring

# Fitting is NP-complete here. This many entries may be recoloured in all, so that the result does
# not depend on the speed of the machine.
_RECOLOURING = 200_000


def place_timetable(
    entries: Sequence[Entry], width: int | None, period: Key
) -> tuple[Repair, dict[Entry, Refusal], int, int]:
    """The plan, the refusals, the width, and a lower bound on the width that would take all."""
    period = exact(period)
    best = _colour(entries, period)
    ring = Ring(best.width if width is None else width, period)
    waiting = []
    for entry in sorted(entries, key=lambda entry: (entry.lane == NOWHERE, not entry.pinned)):
        if entry.lane != NOWHERE and ring.free_lanes(entry) >> entry.lane & 1:
            ring.put(entry, entry.lane)
        else:
            waiting.append(entry)
    forced = any(entry.lane != NOWHERE or not ring.free_lanes(entry) for entry in waiting)
    refusals: dict[Entry, Refusal] = {}
    easy = width is not None and all(_make_room(ring, entry) for entry in waiting)
    if not easy and not _adopt(ring, entries, best):
        refusals = _fill(ring, [entry for entry in waiting if entry not in ring.lanes])
    repair = costed({entry: lane for entry, lane in ring.lanes.items() if lane != entry.lane})
    bound = min(entry.cost for entry in entries) if forced and not refusals else 0
    width = ring.all_lanes.bit_length()
    return repair._replace(lower_bound=bound), refusals, width, best.least_width


def _colour(entries: Sequence[Entry], period: Key) -> Colouring:
    length = exact(period)
    spans = [(exact(entry.start), exact(entry.end)) for entry in entries]
    return colour([(start % length, start % length + end - start) for start, end in spans], length)


def _put_anywhere(ring: Ring, entry: Entry) -> bool:
    if free := ring.free_lanes(entry):
        ring.put(entry, min(lanes_in(free), key=lambda lane: cost_in(entry, lane)))
    return bool(free)


def _make_room(ring: Ring, entry: Entry) -> bool:
    """Put it in a free lane, or in one whose entries can all step aside into free lanes."""
    if entry.pinned and entry.lane != NOWHERE:
        return False
    if _put_anywhere(ring, entry):
        return True
    blocked = {
        lane: ring.blockers(entry, lane) for lane in lanes_in(ring.all_lanes & entry.allowed)
    }
    tolls = {lane: sum(e.cost for e in hits if e.lane == lane) for lane, hits in blocked.items()}
    for lane in sorted(blocked, key=tolls.__getitem__):
        if any(other.pinned and other.lane == lane for other in blocked[lane]):
            continue
        ring.lift(blocked[lane])
        ring.put(entry, lane)
        if all(_put_anywhere(ring, other) for other in blocked[lane]):
            return True
        ring.lift([other for other in (entry, *blocked[lane]) if other in ring.lanes])
        for other in blocked[lane]:
            ring.put(other, lane)
    return False


def _adopt(ring: Ring, entries: Sequence[Entry], colouring: Colouring) -> bool:
    """Start again from a colouring, giving each colour the lane that most of it came with."""
    unused = dict.fromkeys(lanes_in(ring.all_lanes))
    if colouring.width > len(unused):
        return False
    votes = Counter[tuple[int, int]]()
    for entry, shade in zip(entries, colouring.lanes, strict=True):
        votes[shade, entry.lane] += entry.cost
    lane_of: dict[int, int] = {}
    for (shade, lane), _ in votes.most_common():
        if shade not in lane_of and lane in unused:
            lane_of[shade] = lane
            del unused[lane]
    lane_of.update(zip(sorted(set(colouring.lanes) - set(lane_of)), unused, strict=False))
    lanes = {entry: lane_of[shade] for entry, shade in zip(entries, colouring.lanes, strict=True)}
    for entry, lane in lanes.items():
        if not entry.allowed >> lane & 1 or (entry.pinned and NOWHERE != entry.lane != lane):
            return False
    ring.lift(list(ring.lanes))
    for entry, lane in lanes.items():
        ring.put(entry, lane)
    return True


def _fill(ring: Ring, waiting: Sequence[Entry]) -> dict[Entry, Refusal]:
    """Take the entries in turn, where there are too few lanes for all."""
    refusals: dict[Entry, Refusal] = {}
    work = 0
    for entry in waiting:
        if not entry.allowed:
            refusals[entry] = Restricted([])
        elif entry.pinned and entry.lane != NOWHERE:
            refusals[entry] = Restricted(ring.blockers(entry, entry.lane))
        elif full := ring.full(entry):
            refusals[entry] = full
        elif not _make_room(ring, entry):
            refusals[entry] = Undecided(0, None)
            if work < _RECOLOURING:
                members = [*ring.lanes, entry]
                work += len(members)
                trial = _colour(members, ring.period)
                if _adopt(ring, members, trial):
                    del refusals[entry]
                elif trial.least_width > ring.all_lanes.bit_length():
                    refusals[entry] = CannotRepeat(trial.least_width)
                else:
                    work += _RECOLOURING // 4  # an open question has used the whole search
    return refusals
