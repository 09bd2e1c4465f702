"""Put a plan together from the trades that the lanes have asked for.

A set of trades is a plan if each entry that is pending or given up is taken in just once. An entry
that is only given up, or only taken in, is a loose end. The search ties up one loose end at a time,
and tries first the trades that have moved the prices most, which is their weight.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from ..entry import Entry, bits_in

# How much a partial plan is marked down for each loose end, and for passing over a heavier trade.
_LOOSE_END = 30
_SECOND_BEST = 30


class Trade(NamedTuple):
    """A lane takes in some entries, and gives up all that they hit."""

    lane: int
    gained: tuple[Entry, ...]
    lost: tuple[Entry, ...]


class _Option(NamedTuple):
    weight: int
    gained: int  # sets of entries, as bit masks
    lost: int
    trade: Trade


class Assembly:
    def __init__(self, pending: Sequence[Entry], weights: Mapping[Trade, int]) -> None:
        numbers: dict[Entry, int] = {}

        def mask(entries: Iterable[Entry]) -> int:
            return sum([1 << numbers.setdefault(entry, len(numbers)) for entry in entries])

        self._pending = mask(pending)
        options = [
            _Option(weight, mask(trade.gained), mask(trade.lost), trade)
            for trade, weight in sorted(weights.items(), key=lambda item: -item[1])
        ]
        self.work = len(options)
        self._taking: list[list[_Option]] = [[] for _ in numbers]
        self._giving: list[list[_Option]] = [[] for _ in numbers]
        for option in self._supported(options):
            for number in bits_in(option.gained):
                self._taking[number].append(option)
            for number in bits_in(option.lost):
                self._giving[number].append(option)

    def plans(self, work: int) -> Iterator[dict[Entry, int]]:
        """Plans, those of the heaviest trades first, until the work is spent."""
        budget = self.work + work
        newest = count(0, -1)
        # Rank, tie-break, marks for passing over heavier trades, gained, lost, and the trades.
        waiting: list[tuple[int, int, int, int, int, tuple[Trade, ...]]]
        waiting = [(0, next(newest), 0, 0, self._pending, ())]
        while waiting and self.work < budget:
            _, _, doubt, gained, lost, trades = heappop(waiting)
            if gained == lost:
                if _disjoint(trades):
                    yield {entry: trade.lane for trade in trades for entry in trade.gained}
                continue
            options = min(self._options(gained, lost), key=len)
            for option in reversed(options):
                more = doubt
                if option is not options[0]:
                    more += _SECOND_BEST + min(100 * options[0].weight // option.weight - 100, 200)
                now_gained, now_lost = gained | option.gained, lost | option.lost
                rank = more + _LOOSE_END * (now_gained ^ now_lost).bit_count()
                state = now_gained, now_lost, (*trades, option.trade)
                heappush(waiting, (rank, next(newest), more, *state))

    def _options(self, gained: int, lost: int) -> Iterator[list[_Option]]:
        """For each loose end, the trades that would tie it up."""
        for number in bits_in(gained ^ lost):
            options = (self._taking if lost >> number & 1 else self._giving)[number]
            self.work += 1 + len(options) // 16
            yield [each for each in options if not (each.gained & gained or each.lost & lost)]

    def _supported(self, options: list[_Option]) -> list[_Option]:
        """Drop each trade that makes a loose end which no other trade can tie up."""
        while True:
            gained, lost = 0, self._pending
            for option in options:
                gained, lost = gained | option.gained, lost | option.lost
            lonely = gained ^ lost
            kept = [option for option in options if not (option.gained | option.lost) & lonely]
            self.work += len(options) // 16
            if len(kept) == len(options):
                return kept
            options = kept


def _disjoint(trades: Sequence[Trade]) -> bool:
    taken = sorted((t.lane, entry.start, entry.end) for t in trades for entry in t.gained)
    return all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(taken))
