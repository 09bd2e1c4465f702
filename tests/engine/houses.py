"""Small random houses in the engine's terms, and brute force that shares no code with it."""

from math import inf

from relane._base.times import FOREVER
from relane._engine.entry import ANY_LANE, NOWHERE, Entry, LaneGroups
from relane._engine.index.board import Board


def mask(lanes):
    return sum(1 << lane for lane in lanes)


def penalty_of(entry, lane):
    return sum(amount for amount, lanes in entry.penalties if lane >= 0 and lanes >> lane & 1)


def charge(entry, lane):
    if lane == entry.lane:
        return 0
    rise = max(penalty_of(entry, lane) - penalty_of(entry, entry.lane), 0)
    return rise + (entry.cost if entry.lane != NOWHERE else 0)


def usable(board, entry, pending):
    if entry not in pending and (entry.pinned or entry.start < board.frozen_before):
        return [entry.lane]
    return [lane for lane in range(board.width) if entry.allowed >> lane & 1]


def standing(board):
    return [entry for track in board.tracks for entry in track.onwards(-inf)]


def least_cost(board, pending, max_moves=None, charge=charge):
    """By dynamic programming over the entries in order of start. None if nothing fits."""
    states = {(frozenset(), 0): 0}  # (lane and end of each entry under way, moves) -> cost
    for entry in sorted([*standing(board), *pending], key=lambda entry: entry.start):
        following = {}
        for (held, moves), cost in states.items():
            held = [(lane, end) for lane, end in held if end > entry.start]
            for lane in set(usable(board, entry, pending)) - {lane for lane, _ in held}:
                moved = entry not in pending and lane != entry.lane
                count = 0 if max_moves is None else moves + moved
                if max_moves is None or count <= max_moves:
                    state = frozenset([*held, (lane, entry.end)]), count
                    following[state] = min(cost + charge(entry, lane), following.get(state, inf))
        states = following
    return min(states.values(), default=None)


def check_plan(board, pending, plan, max_moves=None):
    assert set(pending) <= set(plan.lanes)
    last = {}
    for entry in sorted([*standing(board), *pending], key=lambda entry: entry.start):
        lane = plan.lanes.get(entry, entry.lane)
        assert lane in usable(board, entry, pending)
        assert last.get(lane, -inf) <= entry.start
        last[lane] = entry.end
    assert plan.cost == sum(charge(entry, lane) for entry, lane in plan.lanes.items())
    assert max_moves is None or len(plan.lanes) - len(pending) <= max_moves


class House:
    """Pools in a row, each of which may upgrade to those after it. Quirks differ by house."""

    def __init__(self, rng, sizes=None, days=14):
        self.rng, self.days = rng, days
        sizes = sizes or rng.choice(
            [[2, 2], [3, 2], [2, 1, 1], [2, 2, 1], [1, 2, 2], [4], [3, 1, 1]]
        )
        self.width = sum(sizes)
        order = rng.sample(range(self.width), self.width)
        self.pools = [[order.pop() for _ in range(size)] for size in sizes]
        self.upgrade_cost = rng.choice([0, 1, 3, 100, 100, 100])
        self.upgrades = rng.choice([0, 1, 2, 2])
        self.quirks = {quirk: rng.choice([0, 0, 0.25]) for quirk in QUIRKS}
        high = mask(rng.sample(range(self.width), 2))
        groups = LaneGroups(
            tuple(map(mask, self.pools)) if len(sizes) > 1 else (),
            rng.choice([(), (high, mask(range(self.width)) ^ high)]),
        )
        self.board = Board(self.width, groups=groups)

    def has(self, quirk):
        return self.rng.random() < self.quirks[quirk]

    def request(self):
        rng = self.rng
        own = min(rng.randrange(len(self.pools)), rng.randrange(len(self.pools)))
        pools = self.pools[own : own + 1 + self.upgrades]
        amounts = {lane: n * self.upgrade_cost for n, pool in enumerate(pools) for lane in pool}
        if self.has("no pool"):
            amounts = dict.fromkeys(range(self.width), 0)
        if self.has("needs"):
            amounts.pop(rng.choice(list(amounts)))
        if self.has("wishes"):
            wish = rng.choice([1, 2, 5])
            amounts = {lane: amount + wish * rng.randint(0, 1) for lane, amount in amounts.items()}
        penalties = tuple(
            (amount, mask(lane for lane in amounts if amounts[lane] == amount))
            for amount in sorted(set(amounts.values()) - {0})
        )
        start = rng.randrange(self.days)
        end = FOREVER if self.has("no end") and start > 8 else start + rng.randint(1, 5)
        allowed = ANY_LANE if len(amounts) == self.width else mask(amounts)
        cost = rng.choice([2, 7, 150]) if self.has("costs") else 1
        return Entry(None, start, end, NOWHERE, self.has("pins"), allowed, cost, penalties)


QUIRKS = ["no pool", "needs", "wishes", "no end", "costs", "pins", "freezing", "removals"]
