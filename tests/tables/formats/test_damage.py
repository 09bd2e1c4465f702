"""The fuzz targets, on seeded damage to their examples."""

import random

import pytest

from fuzz.seeds import words_in
from fuzz.targets import LIMITS, TARGETS
from relane._tables import limits

PIECES = [b"0", b"9", b"99999", b"-1", b'"', b",", b";", b"\n", b"\r", b"<", b"\0", b"\xff", b" "]


def damaged(example, words, rng):
    data = bytearray(example)
    for _ in range(rng.randint(1, 3)):
        at, source = rng.randrange(len(data) + 1), rng.randrange(len(example))
        pieces = [b"", rng.choice(PIECES), rng.choice(words), example[source : source + 30]]
        data[at : at + rng.choice([0, 1, 1, 8])] = rng.choice(pieces)
    return bytes(data)


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_read_or_refused(name, monkeypatch):
    for limit, value in LIMITS.items():
        monkeypatch.setattr(limits, limit, value)
    target, examples = TARGETS[name]
    rng, words = random.Random(name), words_in(examples)
    for _ in range(100):
        target(damaged(rng.choice(examples), words, rng))
