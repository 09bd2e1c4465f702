"""Makes calls on a Schedule and checks each against brute force."""

import copy
import pickle
import sys
from itertools import count
from math import inf

import pytest

from relane import Booking, Move, NoRoomError, Schedule, StalePlanError
from tests.house_rules import DatedSchedule, HouseRules, as_length, dated_lanes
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
    """The index must describe exactly the bookings."""
    schedule = getattr(schedule, "inner", schedule)
    planner = schedule._planner
    if planner is None:
        return
    spans = map(schedule._house.span, schedule.values())
    held = sorted(
        (*span, schedule.lanes.index(b.lane))
        for span, b in zip(spans, schedule.values(), strict=True)
    )
    board = planner.board
    assert board.width == len(schedule.lanes)
    assert sorted((e.start, e.end, e.lane) for e in planner.entries.values()) == held
    assert sorted((e.start, e.end, e.lane) for e in board.overlapping(-inf, inf)) == held
    times, busy, opens = board.occupancy.stretches(-inf, inf)
    assert times[1:] == sorted({time for start, end, _ in held for time in (start, end)})
    assert busy == [sum(1 << lane for s, e, lane in held if s <= time < e) for time in times]
    assert opens == [sum(1 << lane for s, _, lane in held if s == time) for time in times]


class Referee:
    """``lanes`` is as for a Schedule, or the HouseRules of lanes that differ."""

    ties_matter = True

    def __init__(self, lanes, buffer=0, exact=True, **options):
        self.house = lanes if isinstance(lanes, HouseRules) else HouseRules()
        if self.house.lanes:
            rules = {"upgrades": lanes.upgrades, "upgrade_cost": lanes.upgrade_cost}
            inner = Schedule(dated_lanes(lanes), buffer=as_length(buffer), **rules, **options)
            self.schedule = DatedSchedule(inner)
        else:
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

    def held(self, booking):
        """The booking, ending when its lane is free again."""
        gap = self.buffer if booking.buffer is None else booking.buffer
        return booking._replace(end=inf if booking.end is None else booking.end + gap)

    def stay(self, booking, lanes, named, old=None, pays=True, counts=True):
        """It must have the lane ``named``, if any, and stands in ``old``."""
        usable = self.house.usable(booking, lanes if named is None else [named], named or old)
        rises = {lane: self.house.rise(booking, old, lane) for lane in lanes}
        end = self.held(booking).end
        return Stay(booking.start, end, usable, old if pays else None, booking.cost, counts, rises)

    def problem(self, requests):
        """The other bookings, their stays, and the lanes once the load has opened its own."""
        others = [b for b in self.schedule.values() if b.id not in {r.id for r in requests}]
        lanes = list(self.schedule.lanes)
        if self.opens_lanes:
            load = peak(list(map(self.held, [*others, *requests])))
            lanes = list(range(1, max(len(lanes), load) + 1))
        stays = [self.stay(b, lanes, b.lane if self.fixed(b) else None, b.lane) for b in others]
        return others, stays, lanes

    def add(self, start, end, how, **fields):
        id = next(self.ids)
        request = Booking(id, start, end, **fields)
        self.place([request], lambda **kw: self.schedule.add(id, start, end, **fields, **kw), **how)

    def add_all(self, group, how):
        requests = [Booking(next(self.ids), start, end, **fields) for start, end, fields in group]
        self.place(requests, lambda **kw: self.schedule.add_all(requests, **kw), alone=False, **how)

    def reschedule(self, id, start, end, how, lane=None):
        old = self.schedule[id]
        request = old._replace(
            start=start, end=end, lane=lane or (old.lane if self.fixed(old) else None)
        )
        call = lambda **kw: self.schedule.reschedule(id, start, end, lane=lane, **kw)  # noqa: E731
        self.place([request], call, **how)

    def move(self, id, lane, how, force=False):
        call = lambda **kw: self.schedule.move(id, lane, force=force, **kw)  # noqa: E731
        self.place([self.schedule[id]._replace(lane=lane)], call, force=force, pays=False, **how)

    def swap(self, a, b, how, force=False):
        one, other = self.schedule[a], self.schedule[b]
        requests = [one._replace(lane=other.lane), other._replace(lane=one.lane)]
        call = lambda **kw: self.schedule.swap(a, b, force=force, **kw)  # noqa: E731
        self.place(requests, call, force=force, alone=False, listed=True, **how)

    def is_bad_input(self, request, force):
        old = self.schedule.get(request.id)
        if request.lane is None:
            return False
        stuck = old and old.lane != request.lane and self.fixed(old) and not force
        return stuck or not self.house.meets(request, request.lane)

    def place(
        self,
        requests,
        call,
        max_moves=None,
        dry_run=False,
        stop=None,
        alone=True,
        force=False,
        pays=True,
        listed=False,
    ):
        """A request's own change of lane may cost as a move (pays), and count as one (listed)."""
        before = self.state()
        if any(self.is_bad_input(request, force) for request in requests):
            with pytest.raises(ValueError, match=r"frozen|pinned|allowed|needs"):
                call()
            assert self.state() == before
            return
        if stop is not None:
            spare = copy.copy(self.schedule)
            if interrupted(lambda: call(max_moves=max_moves, dry_run=dry_run), stop):
                self.seen.add("interrupted")
                assert self.state() == before
            else:
                self.schedule = spare
        others, stays, lanes = self.problem(requests)
        homes = [self.schedule[r.id].lane if r.id in self.schedule else None for r in requests]
        asked = [
            self.stay(r, lanes, r.lane, home, pays, listed)
            for r, home in zip(requests, homes, strict=True)
        ]
        stays += asked
        best = least_cost(stays, 0, max_moves)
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
        taken = [
            (stay, self.schedule[b.id].lane)
            for b, stay in zip([*others, *requests], stays, strict=True)
        ]
        assert all(lane in stay.lanes for stay, lane in taken)
        rises = sum(stay.extra[lane] for stay, lane in taken)
        assert plan.cost == rises + sum(s.cost for s, lane in taken if s.home not in (None, lane))
        self.seen.update(["rise"] if rises else [])
        self.check_moves(plan, dict(before[0]), requests, listed)
        free_to_stay = alone and requests[0].lane is None and homes[0] in asked[0].lanes
        if self.exact and self.ties_matter and free_to_stay and plan.lane != homes[0]:
            asked[0].lanes = homes
            assert least_cost(stays, 0, max_moves) != best, "it must stay on a tie"

    def check_moves(self, plan, before, requests, listed):
        after, ids = self.schedule, {request.id for request in requests}
        for request in requests:
            assert after[request.id] == request._replace(lane=after[request.id].lane)
        changed = {id: old for id, old in before.items() if old.lane != after[id].lane}
        moves = {Move(id, old.lane, after[id].lane) for id, old in changed.items()}
        assert sorted(plan.moves) == sorted(move for move in moves if listed or move.id not in ids)
        assert set(after) == set(before) | ids
        assert all(
            after[id]._replace(lane=b.lane) == b for id, b in before.items() if id not in ids
        )
        self.seen.add(f"{min(len(plan.moves), 3)} moves")

        # A booking that keeps its lane while its times change is written last.
        rows = {id: old for id, old in before.items() if id in changed or id not in ids}
        for step in plan.steps():
            rows.update({move.id: after[move.id] for move in step})
            assert_proper(map(self.held, rows.values()))
        assert sorted(move for step in plan.steps() for move in step) == sorted(moves)

    def check_refusal(self, error, requests, others, stays, lanes):
        self.seen.add(error.reason)
        assert str(error).startswith("no room for")
        if error.reason == "max_moves":
            assert least_cost(stays) is not None or len(requests) == 2  # a swap may be the cause
            return
        assert least_cost(stays) is None
        if not self.house.lanes:
            assert (error.reason == "full") == (peak(stays) > len(lanes))
        blamed = {b.id for b in error.blockers}
        if error.reason == "full":
            present = lambda b: b.start <= error.at < self.held(b).end  # noqa: E731
            assert all(map(present, error.blockers))
            assert len(blamed) == len(lanes) or (self.house.lanes and blamed)
            assert any(present(r) for r in requests if r.id not in blamed)
        elif not self.house.lanes:
            assert blamed
            if len(requests) == 1:
                blamed.add(requests[0].id)
            for booking, stay in zip([*others, *requests], stays, strict=True):
                if booking.id not in blamed:
                    stay.lanes = lanes
            assert least_cost(stays) is None, "the blockers alone must refuse it"

    def can_fit(self, start, end, fields):
        request = Booking(None, start, end, **fields)
        _, stays, lanes = self.problem([request])
        asked = self.stay(request, lanes, None)
        return bool(asked.lanes) and least_cost([*stays, asked]) is not None

    def ask(self, start, length, **fields):
        before = self.state()
        end = start + length
        assert self.schedule.fits(start, end, **fields) == self.can_fit(start, end, fields)
        starts = range(start, 70)  # more than a week past the last booking and closure
        first = next((at for at in starts if self.can_fit(at, at + length, fields)), None)
        assert self.schedule.earliest(length, start, **fields) == first
        self.seen.update(["never"] if first is None else [])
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
        assert_proper(map(self.held, self.schedule.values()))
        check_index(self.schedule)
