"""``--period``: lanes for one pool of a repeating timetable, keeping those that rows have."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Callable

from .._base.times import Duration, Key
from ..batch import Settlement
from ..cyclic import assign_cyclic
from ..errors import NoRoomError, UndecidedError
from ..model import LaneName, Move
from .circle import Span, keyed_spans, period_length, pieces
from .ledger import Ledger
from .pools import Pool

# Fitting is NP-complete here. This many bookings may be recoloured in all, so that the result
# does not depend on the speed of the machine.
_RECOLOURING = 200_000


def settle_repeating(
    ledger: Ledger,
    pool: Pool,
    period: Duration,
    buffer: Duration | None,
    progress: Callable[[int], None] | None,
) -> tuple[Settlement, int]:
    """The settlement, and a lower bound on the lanes that would take every booking."""
    for row, booking in zip(pool.rows, pool.bookings, strict=True):
        if booking.pinned or booking.allowed is not None:
            role = "pinned" if booking.pinned else "allowed"
            message = (
                f"--period takes no pins or allowed lanes. To ignore them, give --column {role}="
            )
            raise ledger.table.error(row, ledger.columns[role], message)
    spans = keyed_spans(ledger, pool, buffer)
    length = period_length(ledger, pool, spans, period)
    best = assign_cyclic(spans, length)
    board = _Board(ledger, pool, spans, length, pool.lanes or tuple(range(1, best.count + 1)))
    waiting = [
        at for at, b in enumerate(pool.bookings) if b.lane is None or not board.put(at, b.lane)
    ]
    forced = any(pool.bookings[at].lane is not None or not board.has_room(at) for at in waiting)
    if best.count <= len(board.lanes):
        if pool.lanes is None or not all(map(board.make_room, waiting)):
            board.adopt(dict(enumerate(best.lanes)))
        refusals = {}
    else:
        refusals = board.fill(sorted(waiting, key=lambda at: pool.bookings[at].lane is None))
    if progress:
        progress(len(spans))
    assigned = [board.placed.get(at) for at in range(len(spans))]
    moved = [
        (booking, lane)
        for booking, lane in zip(pool.bookings, assigned, strict=True)
        if None not in (booking.lane, lane) and booking.lane != lane
    ]
    moves = tuple(Move(booking.id, booking.lane, lane) for booking, lane in moved)
    cost = sum(booking.cost for booking, _ in moved)
    bound = min(booking.cost for booking in pool.bookings) if forced and not refusals else 0
    steps = (moves,) if moves else ()
    return Settlement(board.lanes, assigned, refusals, moves, cost, bound, steps), best.lower_bound


class _Board:
    """The lanes over one period. Bookings go by their position in the pool."""

    def __init__(
        self,
        ledger: Ledger,
        pool: Pool,
        spans: list[Span],
        period: Key,
        lanes: tuple[LaneName, ...],
    ) -> None:
        self.lanes = lanes
        self.placed: dict[int, LaneName] = {}
        self._clock = ledger.time_style.clock
        self._bookings = pool.bookings
        self._spans = spans
        self._period = period
        self._taken: dict[LaneName, list[tuple[Key, Key, int]]] = {lane: [] for lane in lanes}

    def put(self, at: int, lane: LaneName) -> bool:
        if self._blockers(at, lane):
            return False
        for start, end in pieces(self._spans[at], self._period):
            insort(self._taken[lane], (start, end, at))
        self.placed[at] = lane
        return True

    def put_anywhere(self, at: int) -> bool:
        return any(self.put(at, lane) for lane in self.lanes)

    def has_room(self, at: int) -> bool:
        return not all(self._blockers(at, lane) for lane in self.lanes)

    def make_room(self, at: int) -> bool:
        """Put it in a free lane, or in one whose bookings can all step aside into free lanes."""
        if self.put_anywhere(at):
            return True
        blocked = {lane: self._blockers(at, lane) for lane in self.lanes}
        for lane in sorted(blocked, key=lambda lane: sum(map(self._price, blocked[lane]))):
            self._lift(blocked[lane])
            self.put(at, lane)
            if all(map(self.put_anywhere, blocked[lane])):
                return True
            self._lift([at, *blocked[lane]])
            for other in blocked[lane]:
                self.put(other, lane)
        return False

    def adopt(self, colours: dict[int, int]) -> None:
        """Start again from a colouring, giving each colour the lane that most of it came with."""
        votes = Counter[tuple[int, LaneName]]()
        for at, colour in colours.items():
            if self._bookings[at].lane is not None:
                votes[colour, self._bookings[at].lane] += self._bookings[at].cost
        lane_of: dict[int, LaneName] = {}
        unused = dict.fromkeys(self.lanes)
        for (colour, lane), _ in votes.most_common():
            if colour not in lane_of and lane in unused:
                lane_of[colour] = lane
                del unused[lane]
        lane_of.update(zip(sorted(set(colours.values()) - set(lane_of)), unused, strict=False))
        self.placed.clear()
        self._taken = {lane: [] for lane in self.lanes}
        for at, colour in colours.items():
            self.put(at, lane_of[colour])

    def fill(self, waiting: list[int]) -> dict[int, NoRoomError | UndecidedError]:
        """Take the bookings in turn, where there are too few lanes for all."""
        refusals: dict[int, NoRoomError | UndecidedError] = {}
        work = 0
        for at in waiting:
            if self.put_anywhere(at):
                continue
            if full := self._refusal_when_full(at):
                refusals[at] = full
                continue
            if self.make_room(at):
                continue
            refusals[at] = UndecidedError("no way to fit it was found, and none was ruled out")
            if work < _RECOLOURING:
                members = [*self.placed, at]
                work += len(members)
                trial = assign_cyclic([self._spans[member] for member in members], self._period)
                if trial.count <= len(self.lanes):
                    self.adopt(dict(zip(members, trial.lanes, strict=True)))
                    del refusals[at]
                elif trial.lower_bound > len(self.lanes):
                    refusals[at] = NoRoomError(
                        f"with it, the timetable needs {trial.lower_bound} lanes to repeat",
                        "restricted",
                    )
                else:
                    work += _RECOLOURING // 4  # an open question has used the whole search
        return refusals

    def _refusal_when_full(self, at: int) -> NoRoomError | None:
        for piece in pieces(self._spans[at], self._period):
            held = [taken for lane in self.lanes for taken in self._within(lane, piece)]
            ends = sorted(end for _, end, _ in held)
            starts = sorted(max(start, piece[0]) for start, _, _ in held)
            for count, instant in enumerate(starts[len(self.lanes) - 1 :]):
                if ends[count] > instant and self._clock:
                    start, like = self._spans[at][0], self._bookings[at].start
                    time = self._clock.time(start + (instant - start) % self._period, like)
                    blockers = (self._bookings[other] for s, e, other in held if s <= instant < e)
                    return NoRoomError(
                        f"every lane is taken at {time}", "full", time, tuple(blockers)
                    )
        return None

    def _price(self, at: int) -> int:
        booking = self._bookings[at]
        return booking.cost if booking.lane == self.placed[at] else 0

    def _lift(self, positions: list[int]) -> None:
        for at in filter(self.placed.__contains__, positions):
            taken = self._taken[self.placed.pop(at)]
            for start, end in pieces(self._spans[at], self._period):
                del taken[bisect_left(taken, (start, end, at))]

    def _blockers(self, at: int, lane: LaneName) -> list[int]:
        wanted = pieces(self._spans[at], self._period)
        return sorted({other for piece in wanted for _, _, other in self._within(lane, piece)})

    def _within(self, lane: LaneName, piece: Span) -> list[tuple[Key, Key, int]]:
        taken = self._taken[lane]
        first = last = bisect_left(taken, (piece[1],))
        while first and taken[first - 1][1] > piece[0]:
            first -= 1
        return taken[first:last]
