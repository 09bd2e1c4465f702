"""What to offer a guest who is refused: a split stay, other dates, or fewer nights."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import timedelta
from math import inf
from typing import NamedTuple

from ..._base.messages import setting
from ..._base.times import AWARE, DATES, FOREVER, NUMBERS, Duration, Key, Time, exact
from ..._engine.entry import ANY_LANE, Entry
from ..._engine.full import full
from ..._engine.index.board import Board
from ..._engine.ladder import place
from ..._engine.limits import Limits
from ..._engine.outcome import Full, Outcome, Repair, Restricted, Undecided
from ..._engine.selling.split import fewest_parts, openings
from ...errors import UndecidedError
from ...model import Booking, Offer, OfferKind
from ..earliest import earliest
from ..house import House
from .scale import positive_length, shifted, size_of

_MOST_STEPS_TRIED = 2_000  # for one offer: opening hours may rule out every step


class Offers(NamedTuple):
    fits: bool  # as it was asked for, so that there is nothing to offer
    offers: tuple[Offer, ...] = ()
    proved: bool = True  # False if a limit ran out, so that an offer may be missing


class _CutShortError(Exception):
    pass


class _Question(NamedTuple):
    board: Board
    bookings: Mapping[Hashable, Booking]
    house: House
    wanted: Booking
    limits: Limits


def offers_for(
    board: Board,
    bookings: Mapping[Hashable, Booking],
    house: House,
    wanted: Booking,
    limits: Limits,
    step: Duration | None = None,
) -> Offers:
    """``bookings`` has the booking of each entry's id. Each offer keeps within ``max_moves``."""
    question = _Question(board, bookings, house, wanted, limits)
    search = _Search(question) if step is None else _SearchBySteps(question, step)
    offers, proved = [], True
    try:
        if search.fits_as_asked():
            return Offers(True)
    except _CutShortError:
        proved = False
    finders: list[Callable[[], Offer | None]]
    finders = [search.split, search.earlier, search.later, search.shorter]
    for find in finders:
        try:
            offers.append(find())
        except _CutShortError:
            proved = False
    return Offers(False, tuple(sorted(filter(None, offers), key=search.rank)), proved)


class _Search:
    """Offers at any time. It is also the ``Judge`` of ``earliest``, and heeds ``max_moves``."""

    def __init__(self, question: _Question) -> None:
        board, bookings, house, wanted, limits = question
        assert house.clock is not None
        self.board, self.bookings = board, bookings
        self._house, self._clock, self._wanted = house, house.clock, wanted
        self._limits = limits._replace(prove=False)
        self._request = house.entry(wanted)
        self._request.allowed = house.suited(wanted)
        start, end = house.clock.span(*wanted[:3])
        self._start: Key = exact(start)
        self._end: Key = exact(end)
        self._gap = exact(house.gap_after(wanted))

    def verdict(self, house: House, entry: Entry, limits: Limits) -> Outcome:
        if not entry.allowed & self.board.all_lanes:
            return Restricted([])
        if limits.past_deadline():
            return limits.undecided()
        return place(self.board, entry, limits._replace(verdict_only=limits.max_moves is None))

    def fits_as_asked(self) -> bool:
        request, board = self._request, self.board
        opens = self._house.lanes.opens and request.allowed == ANY_LANE
        if opens and (not board.width or full(board, request)):
            return True
        return self._fits(self._start, self._end)

    def rank(self, offer: Offer) -> tuple[int, Key]:
        """The same nights come first, then as many on the nearer dates, then fewer."""
        distance = exact(self._house.key(offer.parts[0][0])) - self._start
        return {"split": 0, "shorter": 2}.get(offer.kind, 1), max(distance, -distance)

    def split(self) -> Offer | None:
        closures = self._closures(self._start, self._end)
        free = openings(self.board, self._request, self._end, self._gap, closures)
        # Only after a closure can a guest come back to a lane within the buffer.
        brief = any(opens - closes < self._gap for _, closes, opens in closures if opens < FOREVER)
        parts = fewest_parts(self._request, self._end, free, self._gap if brief else 0)
        if parts is None or len(parts) == 1:
            return None
        names, time = self._house.lanes.names, self._time
        return Offer("split", tuple((time(start), time(end), names[n]) for start, end, n in parts))

    def earlier(self) -> Offer | None:
        """A stay that fits can slide later until it meets a booking or a closure."""
        if self._end == FOREVER or not self._request.allowed & self.board.all_lanes:
            return None
        length, end, closures = self._end - self._start, self._end, self._house.closures
        first_start = min(track.first_after(-inf).start for track in self.board.tracks)
        # Before the first booking only opening hours stand in the way, and they repeat.
        limit = min(first_start, self._start) - length - self._years(28)
        while (end := self._last_edge_before(end, length)) - length >= self.board.frozen_before:
            if end == -inf or (closures and self._clock is not NUMBERS and end < limit):
                break
            try:
                if self._fits(end - length, end):
                    return self._offer("earlier", end - length, end)
            except (OverflowError, ValueError):  # the calendar begins later
                break
        return None

    def later(self) -> Offer | None:
        after = exact(max(self._start, self.board.frozen_before))
        if self._end == FOREVER:
            starts = [start for start in self._edges()[0] if start >= after]
            at = bisect_left(starts, True, key=lambda start: self._fits(start, FOREVER))
            return self._offer("later", starts[at], FOREVER) if at < len(starts) else None
        length = self._end - self._start
        unit = timedelta(days=1) if self._clock is DATES else timedelta(microseconds=1)
        duration = length if self._clock is NUMBERS else int(length) * unit
        wanted = self._wanted._replace(start=self._time(after), end=None)
        found = earliest(self, self._house, wanted, duration, self._limits.renewed())
        if isinstance(found, UndecidedError):
            raise _CutShortError
        if found is None or isinstance(found, Exception):  # the calendar ends first
            return None
        start = exact(self._house.key(found))
        return self._offer("later", start, start + length)

    def shorter(self) -> Offer | None:
        """The first of the longest parts that fit. A stay with no end keeps its start."""
        starts, ends = self._edges()
        best, at = (self._start, self._start), 0
        for start in starts[:1] if self._end == FOREVER else starts:
            while at < len(ends) and ends[at] - start <= best[1] - best[0]:
                at += 1
            while at < len(ends) and ends[at] < FOREVER and self._fits(start, ends[at]):
                best, at = (start, ends[at]), at + 1
        return self._offer("shorter", *best) if best[0] < best[1] else None

    def _edges(self) -> tuple[list[Key], list[Key]]:
        """Where a part of the stay that cannot be lengthened may start, and may end."""
        start, end = self._start, self._end
        entries = self.board.overlapping(start, self._request.end)
        obstacles = [(closes, opens) for _, closes, opens in self._closures(start, end)]
        obstacles += [(exact(entry.start) - self._gap, entry.end) for entry in entries]
        starts = {exact(key) for _, key in obstacles if start < key < end}
        ends = {exact(key) for key, _ in obstacles if start < key < end}
        return sorted({start, *starts}), sorted({end, *ends})

    def _last_edge_before(self, end: Key, length: Key) -> Key:
        """The next end to try, once the stay with this one has been refused."""
        board, entry = self.board, self._entry(end - length, end)
        entry.allowed = self._request.allowed  # a lane that is closed now may be open earlier
        if isinstance(refusal := full(board, entry), Full):
            return exact(max(blocker.start for blocker in refusal.blockers)) - self._gap
        hits = board.overlapping(entry.start, entry.end)
        edges = [exact(hit.start) - self._gap for hit in hits]
        edges += [exact(closes) for _, closes, _ in self._closures(end - length, end)]
        return max(edges, default=-inf)

    def _years(self, count: int) -> int:
        return count * 366 * (1 if self._clock is DATES else 86_400_000_000)

    def _closures(self, start: Key, end: Key) -> list[tuple[int, Key, Key]]:
        closures = self._house.closures
        return list(closures.each(self._time(start), self._time(end))) if closures else []

    def _entry(self, start: Key, end: Key) -> Entry:
        stay = self._wanted._replace(start=self._time(start), end=self._time(end))
        return self._house.entry(stay)

    def _fits(self, start: Key, end: Key) -> bool:
        outcome = self.verdict(self._house, self._entry(start, end), self._limits.renewed())
        if isinstance(outcome, Undecided):
            raise _CutShortError
        return isinstance(outcome, Repair)

    def _offer(self, kind: OfferKind, start: Key, end: Key) -> Offer:
        """In the lane that ``add`` would choose."""
        entry = self._entry(start, end)
        outcome = place(self.board, entry, self._limits.renewed())
        if not isinstance(outcome, Repair):
            raise _CutShortError
        lane = self._house.lanes.names[outcome.lanes[entry]]
        return Offer(kind, ((self._time(start), self._time(end), lane),))

    def _time(self, key: Key) -> Time:
        if key in (self._start, self._end):
            return self._wanted.start if key == self._start else self._wanted.end
        return self._clock.time(key, self._wanted.start)


class _SearchBySteps(_Search):
    """Starts and ends shift by whole steps only, so a stay from 15:00 to 11:00 keeps its hours."""

    def __init__(self, question: _Question, step: Duration) -> None:
        super().__init__(question)
        self._step = positive_length(self._house, setting("step"), step)
        self._size = size_of(self._house, step)

    def earlier(self) -> Offer | None:
        return self._by_steps(super().earlier(), -1)

    def later(self) -> Offer | None:
        return self._by_steps(super().later(), 1)

    def _by_steps(self, nearest: Offer | None, direction: int) -> Offer | None:
        """``nearest`` is the offer at any time, so the steps before it need no trial."""
        if nearest is None:
            return None
        distance = direction * (exact(self._house.key(nearest.parts[0][0])) - self._start)
        # A stay is an hour shorter when the clocks go forward, and so may fit sooner.
        by_wall_clock = self._clock is AWARE and not self._step % timedelta(days=1)
        first = 1 if by_wall_clock else max(1, int(distance // self._size))
        for count in range(first, first + _MOST_STEPS_TRIED):
            try:
                start, end = (self._shifted(time, direction * count) for time in self._wanted[1:3])
            except (OverflowError, ValueError):  # the calendar ends first
                return None
            if start >= self.board.frozen_before:
                if self._fits(start, end):
                    return self._offer(nearest.kind, start, end)
            elif direction < 0:
                return None
        raise _CutShortError

    def _edges(self) -> tuple[list[Key], list[Key]]:
        starts, ends = super()._edges()
        start, end = self._wanted[1:3]
        starts = [*self._steps_around(starts, start)]
        ends = [*self._steps_around(ends[:-1], start if end is None else end)]
        return sorted({self._start, *starts}), sorted({self._end, *ends})

    def _steps_around(self, keys: Iterable[Key], origin: Time) -> Iterator[Key]:
        """Those within the stay. Days differ in length, so one more is taken on either side."""
        counts = {int((key - self._shifted(origin, 0)) // self._size) for key in keys}
        for count in {count + more for count in counts for more in (-1, 0, 1, 2)}:
            with suppress(OverflowError, ValueError):
                if self._start < (key := self._shifted(origin, count)) < self._end:
                    yield key

    def _shifted(self, time: Time, count: int) -> Key:
        if time is None:
            return FOREVER
        return exact(self._house.key(shifted(self._house, time, self._step, count)))
