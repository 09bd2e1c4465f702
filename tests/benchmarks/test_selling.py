from random import Random

from benchmarks.sections import selling
from relane import Booking, _replay
from relane._house.selling.first_fit import Routine


def test_the_benchmark_and_the_replay_agree_and_tidying_leaves_nothing_hidden():
    chance = Random(0)
    booked = sorted(chance.randrange(40) for _ in range(120))
    starts = [day + chance.randrange(25) for day in booked]
    stays = [Booking(n, start, start + chance.randint(1, 6)) for n, start in enumerate(starts)]
    cancelled = [day + 3 if chance.random() < 0.2 else None for day in booked]
    logs = [_replay.Log(stays, 6, booked, cancelled)]
    plain, tidied = selling.play(logs, lambda *_: {}), selling.play(logs, selling.tidy)
    for name, score in {"untidied": plain, "tidied": tidied}.items():
        tally = _replay.replay(logs, name, routine=Routine(7))
        assert (tally.accepted, tally.sold) == (score.accepted, score.nights)
        assert tally.moves == score.moves
    assert plain.hidden > tidied.hidden == selling.play(logs, selling.sweep).hidden == 0
