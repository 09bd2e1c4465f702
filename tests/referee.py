"""Makes calls on a Schedule and checks each against brute force."""

import copy
import pickle
import sys
from itertools import count

import pytest

from relane import Booking, Move, NoRoomError, Schedule, StalePlanError
from tests.oracle import Stay, assert_proper, least_cost, peak


def interrupted(call, after):
    """Raise KeyboardInterrupt at the product's nth line. False if the call ended before that."""
    lines = count()

    def trace(frame, event, _):
        if not frame.f_globals["__name__"].startswith("relane"):
            return None
        if event == "line" and next(lines) == after:
            raise KeyboardInterrupt
        return trace

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    except NoRoomError:
        pass
    finally:
        sys.settrace(outer)
    return False


def check_index(schedule):
    """The index must describe exactly the bookings. Works for integer times."""
    planner = schedule._planner
    if planner is None:
        return
    buffer = schedule._house.gap
    held = sorted(
        (b.start, b.end + buffer, schedule.lanes.index(b.lane)) for b in schedule.values()
    )
    board = planner.board
    assert board.width == len(schedule.lanes)
    assert sorted((e.start, e.end, e.lane) for e in planner.entries.values()) == held
    assert sorted((e.start, e.end, e.lane) for e in board.overlapping(-1e9, 1e9)) == held
    times, busy, opens = board.occupancy.stretches(-1e9, 1e9)
    assert times[1:] == sorted({time for start, end, _ in held for time in (start, end)})
    assert busy == [sum(1 << lane for s, e, lane in held if s <= time < e) for time in times]
    assert opens == [sum(1 << lane for s, _, lane in held if s == time) for time in times]


class Referee:
    ties_matter = True

    def __init__(self, lanes, buffer=0, exact=True, **options):
        self.schedule = Schedule(lanes, buffer=buffer, **options)
        self.opens_lanes = lanes is None
        self.buffer = buffer
        self.exact = exact  # whether each plan must be the cheapest, and be proved so
        self.frozen = -1
        self.ids = count()
        self.seen = set()

    def state(self):
        return list(self.schedule.items()), self.schedule.lanes

    def fixed(self, booking):
        return booking.pinned or booking.start < self.frozen

    def stay(self, booking, lanes):
        usable = [booking.lane] if self.fixed(booking) else booking.allowed or lanes
        return Stay(booking.start, booking.end, list(usable), booking.lane, booking.cost)

    def problem(self, requests):
        """The other bookings, and the lanes that there are once the load has opened its own."""
        others = [b for b in self.schedule.values() if b.id not in {r.id for r in requests}]
        lanes = list(self.schedule.lanes)
        if self.opens_lanes:
            lanes = list(range(1, max(len(lanes), peak([*others, *requests], self.buffer)) + 1))
        return others, lanes

    def add(self, start, end, how, **fields):
        id = next(self.ids)
        request = Booking(id, start, end, **fields)
        self.place([request], lambda **kw: self.schedule.add(id, start, end, **fields, **kw), **how)

    def add_all(self, group, how):
        requests = [Booking(next(self.ids), start, end, **fields) for start, end, fields in group]
        self.place(requests, lambda **kw: self.schedule.add_all(requests, **kw), alone=False, **how)

    def reschedule(self, id, start, end, how):
        old = self.schedule[id]
        home = None if self.fixed(old) else old.lane
        request = old._replace(start=start, end=end, lane=old.lane if home is None else None)
        call = lambda **kw: self.schedule.reschedule(id, start, end, **kw)  # noqa: E731
        self.place([request], call, home=home, **how)

    def move(self, id, lane, how):
        old, before = self.schedule[id], self.state()
        if lane != old.lane and (self.fixed(old) or lane not in (old.allowed or [lane])):
            with pytest.raises(ValueError, match=r"frozen|pinned|allowed"):
                self.schedule.move(id, lane)
            assert self.state() == before
        else:
            self.place(
                [old._replace(lane=lane)], lambda **kw: self.schedule.move(id, lane, **kw), **how
            )

    def place(
        self, requests, call, max_moves=None, dry_run=False, stop=None, home=None, alone=True
    ):
        before = self.state()
        if stop is not None:
            spare = copy.copy(self.schedule)
            if interrupted(lambda: call(max_moves=max_moves, dry_run=dry_run), stop):
                self.seen.add("interrupted")
                assert self.state() == before
            else:
                self.schedule = spare
        others, lanes = self.problem(requests)
        asked = [
            Stay(
                r.start,
                r.end,
                [r.lane] if r.lane else list(r.allowed or lanes),
                home,
                r.cost,
                False,
            )
            for r in requests
        ]
        stays = [self.stay(booking, lanes) for booking in others] + asked
        best = least_cost(stays, self.buffer, max_moves)
        if best is None:
            with pytest.raises(NoRoomError) as refusal:
                call(max_moves=max_moves, dry_run=dry_run)
            assert self.state() == before
            self.check_refusal(refusal.value, requests, others, stays, lanes)
            return
        plan = call(max_moves=max_moves, dry_run=dry_run)
        if dry_run:
            assert self.state() == before
            self.schedule.apply(plan)
        if self.state() != before:
            with pytest.raises(StalePlanError):
                self.schedule.apply(plan)
        assert plan.lower_bound <= best <= plan.cost
        assert plan.minimal == (plan.lower_bound == plan.cost)
        assert plan.minimal or not self.exact
        assert max_moves is None or len(plan.moves) <= max_moves
        assert self.schedule.lanes == tuple(lanes)
        assert plan.lane == (self.schedule[requests[0].id].lane if alone else None)
        self.check_moves(plan, dict(before[0]), requests, home)
        if self.exact and self.ties_matter and home is not None and plan.lane != home:
            asked[0].lanes = [home]
            assert least_cost(stays, self.buffer, max_moves) != best, "it must stay on a tie"

    def check_moves(self, plan, before, requests, home):
        after, ids = self.schedule, {request.id for request in requests}
        for request in requests:
            assert after[request.id] == request._replace(
                lane=request.lane or after[request.id].lane
            )
        changed = {id: old for id, old in before.items() if old.lane != after[id].lane}
        moves = {Move(id, old.lane, after[id].lane) for id, old in changed.items()}
        assert sorted(plan.moves) == sorted(move for move in moves if move.id not in ids)
        assert not any(self.fixed(old) for old in changed.values())
        assert plan.cost == sum(old.cost for id, old in changed.items() if id not in ids or home)
        assert set(after) == set(before) | ids
        assert all(
            after[id]._replace(lane=b.lane) == b for id, b in before.items() if id not in ids
        )
        self.seen.add(f"{min(len(plan.moves), 3)} moves")

        # A booking that keeps its lane while its times change is written last.
        rows = {id: old for id, old in before.items() if id in changed or id not in ids}
        for step in plan.steps():
            rows.update({move.id: after[move.id] for move in step})
            assert_proper(rows.values(), self.buffer)
        assert sorted(move for step in plan.steps() for move in step) == sorted(moves)

    def check_refusal(self, error, requests, others, stays, lanes):
        self.seen.add(error.reason)
        if peak(stays, self.buffer) > len(lanes):
            assert error.reason == "full"
            present = lambda b: b.start <= error.at < b.end + self.buffer  # noqa: E731
            assert len({b.id for b in error.blockers if present(b)}) == len(lanes)
            blockers = {b.id for b in error.blockers}
            assert any(present(r) for r in requests if r.id not in blockers)
        elif least_cost(stays, self.buffer) is None:
            assert error.reason == "restricted"
            blamed = {b.id for b in error.blockers}
            assert blamed
            if len(requests) == 1:
                blamed.add(requests[0].id)
            for booking, stay in zip([*others, *requests], stays, strict=True):
                if booking.id not in blamed:
                    stay.lanes = lanes
            assert least_cost(stays, self.buffer) is None, "the blockers alone must refuse it"
        else:
            assert error.reason == "max_moves"

    def can_fit(self, start, end, allowed):
        others, lanes = self.problem([Booking(None, start, end)])
        stays = [self.stay(booking, lanes) for booking in others]
        return least_cost([*stays, Stay(start, end, allowed or lanes)], self.buffer) is not None

    def ask(self, start, length, allowed):
        before = self.state()
        end = start + length
        assert self.schedule.fits(start, end, allowed=allowed) == self.can_fit(start, end, allowed)
        first = next(at for at in count(start) if self.can_fit(at, at + length, allowed))
        assert self.schedule.earliest(length, start, allowed=allowed) == first
        assert self.state() == before

    def plain(self, name, argument, stop=None):
        """remove, pin, unpin or freeze."""
        before, spare = self.state(), copy.copy(self.schedule)
        if stop is not None:
            if interrupted(lambda: getattr(self.schedule, name)(argument), stop):
                assert self.state() == before
                assert self.schedule._frozen == spare._frozen
                return
            self.schedule = spare
        getattr(self.schedule, name)(argument)
        expected = dict(before[0])
        if name == "freeze":
            self.frozen = max(self.frozen, argument)
        elif name == "remove":
            del expected[argument]
        else:
            expected[argument] = expected[argument]._replace(pinned=name == "pin")
        assert self.state() == (list(expected.items()), before[1])

    def pickle(self):
        before = self.state()
        self.schedule = pickle.loads(pickle.dumps(self.schedule))
        assert self.state() == before

    def check(self):
        assert_proper(self.schedule.values(), self.buffer)
        check_index(self.schedule)
