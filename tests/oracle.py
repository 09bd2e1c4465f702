"""Brute force, sharing no code with the product."""

from dataclasses import dataclass, field


@dataclass
class Stay:
    start: object
    end: object
    lanes: list  # those that it may use
    home: object = None  # it pays to be anywhere else
    cost: int = 1
    counts: bool = True  # towards max_moves
    extra: dict = field(default_factory=dict)  # what it pays on top in each lane


def overlap(one, other, buffer=0):
    return one.start < other.end + buffer and other.start < one.end + buffer


def peak(stays, buffer=0):
    loads = (sum(s.start <= at.start < s.end + buffer for s in stays) for at in stays)
    return max(loads, default=0)


def least_cost(stays, buffer=0, max_moves=None):
    """The cost of the cheapest proper assignment, or None if there is none."""
    states = {((), 0): 0}  # (lane and end of each stay under way, moves) -> cost
    for stay in sorted(stays, key=lambda stay: stay.start):
        following = {}
        for (held, moves), cost in states.items():
            held = [(lane, end) for lane, end in held if end > stay.start]
            for lane in set(stay.lanes) - {lane for lane, _ in held}:
                moved = stay.home is not None and lane != stay.home
                count = 0 if max_moves is None else moves + (moved and stay.counts)
                if max_moves is None or count <= max_moves:
                    state = frozenset([*held, (lane, stay.end + buffer)]), count
                    total = cost + moved * stay.cost + stay.extra.get(lane, 0)
                    following[state] = min(total, following.get(state, total))
        states = following
    return min(states.values(), default=None)


def assert_proper(bookings, buffer=0):
    ordered = sorted(bookings, key=lambda booking: booking.start)
    last = {}
    for booking in ordered:
        assert booking.lane is not None
        assert booking.allowed is None or booking.lane in booking.allowed
        if booking.lane in last:
            assert not overlap(last[booking.lane], booking, buffer), booking
        last[booking.lane] = booking
