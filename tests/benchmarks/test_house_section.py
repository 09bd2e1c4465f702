import pytest

from benchmarks import house_keepers as keepers
from benchmarks.referee import FoulError
from benchmarks.sections.house import as_house, play
from benchmarks.workloads import Workload
from relane import Booking
from relane._replay import Log


def small_house():
    """The suite is wanted on the night that the third standard guest would first be put in it."""
    suites = Log([Booking(4, 16, 17)], 1, [4], [None])
    guests = [Booking(1, 10, 12), Booking(2, 10, 20), Booking(3, 11, 17)]
    return as_house(Workload("", [suites, Log(guests, 2, [1, 2, 3], [None] * 3)]))


@pytest.mark.parametrize(
    ("keeper", "accepted", "nights", "upgraded"),
    [
        (keepers.NoUpgrades, 3, 13, 0),
        (keepers.FirstFitGoesUp, 3, 18, 1),
        (keepers.NewcomerGoesUp, 3, 18, 1),
        (keepers.AllowedOnly, 4, 19, 1),
        (keepers.WholeHouse, 4, 19, 1),
    ],
)
def test_each_keeper_sells_what_it_can(keeper, accepted, nights, upgraded):
    score = play(keeper, small_house(), patience=60)
    assert (score.accepted, score.nights, score.upgraded) == (accepted, nights, upgraded)


def test_a_guest_in_a_lower_type_is_a_foul():
    class Downgrades(keepers.FirstFitGoesUp):
        def add(self, booking, own):
            return keepers.Answer(1) if own else None

    with pytest.raises(FoulError, match="may not use"):
        play(Downgrades, small_house(), patience=60)
