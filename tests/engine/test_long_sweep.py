"""The sweep of a long file takes another way, to the same lanes."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from relane._engine import load


@pytest.mark.parametrize("scale", [1, 2**70, Fraction(1, 3)])
def test_a_long_sweep_gives_the_lanes_of_a_short_one(scale, monkeypatch):
    random = Random(0)
    starts = [random.randrange(-20, 20) * scale for _ in range(200)]
    ends = [start + random.randint(1, 6) * scale for start in starts]
    short = load.sweep(starts, ends)
    monkeypatch.setattr(load, "_LONG", 0)
    lanes = load.sweep(starts, ends)
    assert lanes == short
    for a, b in combinations(range(200), 2):
        assert lanes[a] != lanes[b] or ends[a] <= starts[b] or ends[b] <= starts[a]
