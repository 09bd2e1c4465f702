"""Small random files, and brute force over every way to place them. It shares no engine code."""

from fractions import Fraction
from math import inf
from typing import NamedTuple

import highspy

from relane._engine.batch.whole_file import Part
from relane._engine.entry import NOWHERE, Entry
from tests.engine.houses import House, charge

SCRAP = Fraction(1, 10**6)  # even a worthless entry with a lane wins over new ones


class File(NamedTuple):
    parts: list
    frozen_before: object = -inf
    max_moves: object = None
    period: object = None
    values: object = None

    @property
    def entries(self):
        return sorted((e for part in self.parts for e in part.entries), key=lambda e: e.id)

    def is_fixed(self, entry):
        return entry.lane != NOWHERE and (entry.pinned or entry.start < self.frozen_before)

    def covers(self, entry, time):
        if self.period is None:
            return entry.start <= time < entry.end
        return (time - entry.start) % self.period < entry.end - entry.start

    def clash(self, one, other):
        return self.covers(one, other.start) or self.covers(other, one.start)

    def usable(self, part, entry):
        if self.is_fixed(entry):
            return [entry.lane]
        return [lane for lane in range(part.width) if entry.allowed >> lane & 1]

    def in_pools(self, part, entry):
        """The lanes that it could use with no restriction but its pools, which are never blamed."""
        pools = [pool for pool in part.groups.pools if pool & entry.allowed]
        return [n for n in range(part.width) if not pools or sum(pools) >> n & 1]

    def loss(self, entry):
        """Entries with a lane come first."""
        value = self.values[entry.id]
        return (0, value) if entry.lane == NOWHERE else (value or SCRAP, 0)

    def rank(self, entry):
        frozen = entry.lane != NOWHERE and entry.start < self.frozen_before
        return not frozen, not self.is_fixed(entry), entry.lane == NOWHERE, entry.id

    def plans(self, placed, optional=(), restricted=None):
        """For each number of moves, the least (loss with a lane, other loss, cost) of any plan."""
        totals = {0: (0, 0, 0)}
        for part in self.parts:
            states = {(frozenset(), moves): total for moves, total in totals.items()}
            asked = [e for e in part.entries if e in placed or e in optional]
            asked.sort(key=lambda e: e.start % self.period if self.period else e.start)
            for at, entry in enumerate(asked):
                free = restricted is not None and entry not in restricted
                lanes = self.in_pools(part, entry) if free else self.usable(part, entry)
                live = {
                    e for e in asked[: at + 1] if any(self.clash(e, x) for x in asked[at + 1 :])
                }
                states = self._step(states, entry, lanes, entry in optional, live)
            totals = {moves: total for (_, moves), total in states.items()}
        return totals

    def _step(self, states, entry, lanes, optional, live):
        following = {}
        for (held, moves), (first, second, cost) in states.items():
            taken = {lane for other, lane in held if self.clash(other, entry)}
            rest = frozenset(pair for pair in held if pair[0] in live)
            steps = []
            if optional:
                loss = self.loss(entry)
                steps.append(((rest, moves), (first + loss[0], second + loss[1], cost)))
            for lane in set(lanes) - taken:
                moved = self.max_moves is not None and NOWHERE != entry.lane != lane
                state = rest | {(entry, lane)} if entry in live else rest, moves + moved
                steps.append((state, (first, second, cost + charge(entry, lane))))
            for state, total in steps:
                following[state] = min(total, following.get(state, total))
        return following

    def best(self, placed, optional=()):
        """The least total within the cap on moves, or None."""
        most = inf if self.max_moves is None else self.max_moves
        totals = self.plans(placed, optional).items()
        return min((total for moves, total in totals if moves <= most), default=None)


def random_file(rng, *, capped=False, valued=False, repeating=False, rows=11, days=9):
    parts, ids = [], rng.sample(range(100), 100)
    count = rng.choice([1, 1, 2])
    for _ in range(count):
        house = House(rng, rng.choice([[2], [3], [3], [2, 1], [1, 2], [2, 2]]), days)
        entries, laned = [], rng.choice([0.3, 0.6, 0.9])
        for _ in range(rng.randint(rows // 2, rows) // count + 1):
            entry = house.request()
            entry.id = ids.pop()
            if repeating:
                entry.end = min(entry.end, entry.start + 5)
            if rng.random() < laned:
                entry.lane = rng.randrange(house.width)
                if entry.pinned or entry.start < 2:
                    entry.allowed |= 1 << entry.lane
            entries.append(entry)
        parts.append(Part(sorted(entries, key=lambda e: e.id), house.width, house.board.groups))
    amounts = rng.choice([[1], [1, 2, 3, 7], [0, 1, 5], [Fraction(999, 10), 250, 31]])
    return File(
        parts,
        rng.choice([-inf, 2]),
        rng.randint(0, 2) if capped else None,
        rng.choice([5, 7]) if repeating else None,
        {id: rng.choice(amounts) for id in range(100)} if valued else None,
    )


def check_plan(file, answers):
    """That the plan can be carried out. Gives the entries that it places."""
    placed, moves = set(), 0
    for part, answer in zip(file.parts, answers, strict=True):
        changes = answer.repair.lanes
        assert not changes.keys() & answer.refusals.keys()
        lanes = {e: changes.get(e, e.lane) for e in part.entries if e not in answer.refusals}
        for entry, lane in lanes.items():
            assert lane in file.usable(part, entry)
            assert [e for e in lanes if lanes[e] == lane and file.clash(e, entry)] == [entry]
        assert answer.repair.cost == sum(charge(*pair) for pair in lanes.items())
        moves += sum(NOWHERE != entry.lane != lane for entry, lane in lanes.items())
        placed |= lanes.keys()
    assert file.max_moves is None or moves <= file.max_moves
    return placed


def desk(rng, width, count):
    """Stays placed by first fit, and then new ones wherever the load lets them in."""
    days, entries = count * 7 // (2 * width), []
    for number in range(count + count // 3):
        start = rng.randrange(days)
        entry = Entry(len(entries), start, start + rng.randint(1, 7))
        met = [e for e in entries if e.start < entry.end and entry.start < e.end]
        loads = (sum(e.start <= day < e.end for e in met) for day in range(start, entry.end))
        if number < count * 2 // 3:
            entry.lane = min(set(range(width + 1)) - {e.lane for e in met})
        if entry.lane < width and max(loads) < width:
            entries.append(entry)
    return Part(entries, width)


def optimum(part):
    """The least cost of a part that is too large for brute force, by a model of its own."""
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    lanes = range(part.width)
    uses = {(e, lane): model.addBinary(obj=charge(e, lane)) for e in part.entries for lane in lanes}
    for entry in part.entries:
        model.addConstr(model.qsum(uses[entry, lane] for lane in lanes) == 1)
    for time in {entry.start for entry in part.entries}:
        present = [entry for entry in part.entries if entry.start <= time < entry.end]
        for lane in lanes:
            model.addConstr(model.qsum(uses[entry, lane] for entry in present) <= 1)
    model.run()
    return round(model.getObjectiveValue())
