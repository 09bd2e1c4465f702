"""With a step, offers keep the hours of the stay that was asked for."""

import random
from datetime import datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

import pytest

import relane
from relane import Booking, Lane, Schedule

DAY = timedelta(days=1)
LISBON = ZoneInfo("Europe/Lisbon")  # whose clocks go forward on 28 March 2027


def times(offers):
    return {kind: parts[0][:2] for kind, parts in offers if kind != "split"}


def hotel_stay(first, last, zone=LISBON):
    return datetime(2027, 3, first, 15, tzinfo=zone), datetime(2027, 3, last, 11, tzinfo=zone)


def by_trial(stays, lanes, start, end, step, frozen):
    def fits(first, last):
        moments = [first, *(begin for begin, _ in stays if first < begin < last)]
        return all(sum(a <= moment < b for a, b in stays) < lanes for moment in moments)

    counts = range(1, 60)
    parts = [(start + i * step, end - j * step) for i in range(12) for j in range(12)]
    candidates = {
        "earlier": [(start - n * step, end - n * step) for n in counts],
        "later": [(start + n * step, end + n * step) for n in counts],
        "shorter": sorted(parts, key=lambda part: (part[0] - part[1], part[0])),
    }
    fitting = {
        kind: [(a, b) for a, b in spans if frozen <= a < b and fits(a, b)]
        for kind, spans in candidates.items()
    }
    return {} if fits(start, end) else {kind: some[0] for kind, some in fitting.items() if some}


@pytest.mark.parametrize("seed", range(60))
def test_the_nearest_and_longest_by_whole_steps(seed):
    rng = random.Random(seed)
    bookings = []
    for lane in (1, 2):
        time = 0
        while time < 40:
            start = time + rng.randrange(7)
            time = start + rng.randint(1, 9)
            bookings.append(Booking(len(bookings), start, time, lane))
    house, frozen = Schedule(2, bookings), rng.choice([-99, 0])
    house.freeze(frozen)
    for _ in range(5):
        start, step = rng.randrange(40), rng.randint(1, 4)
        end = start + rng.randint(1, 11)
        expected = by_trial([b[1:3] for b in bookings], 2, start, end, step, frozen)
        assert times(house.alternatives(start, end, step=step)) == expected


@pytest.mark.parametrize("zone", [None, LISBON])
def test_a_hotel_keeps_its_hours(zone):
    stay = partial(hotel_stay, zone=zone)
    held = [Booking("ada", *stay(24, 27), 1)]
    expected = {"earlier": stay(20, 24), "later": stay(27, 31), "shorter": stay(27, 29)}
    assert times(Schedule(1, held).alternatives(*stay(25, 29), step=DAY)) == expected
    start, end = stay(25, 29)
    assert times(relane.alternatives(held, 1, start=start, end=end, step="1d").offers) == expected


def test_the_short_day_of_spring_is_a_whole_day():
    def day(number):
        return datetime(2027, 3, number, tzinfo=LISBON)

    house = Schedule(1, [Booking("a", day(20), day(28), 1), Booking("b", day(29), day(31), 1)])
    assert times(house.alternatives(day(25), day(26), step=DAY))["later"] == (day(28), day(29))


def test_a_stay_with_no_end():
    house = Schedule(1, [Booking("ada", 5, 8, 1)])
    assert times(house.alternatives(0, None, step=3)) == {"later": (9, None), "shorter": (0, 3)}


def test_an_hour_at_which_it_is_never_open_gets_no_offer():
    house = Schedule([Lane("hall", hours="08:00-18:00")])
    evening = datetime(2027, 3, 1, 19), datetime(2027, 3, 1, 20)
    assert house.alternatives(*evening, step=DAY) == ()


def test_a_step_must_suit_the_times():
    with pytest.raises(TypeError, match="step"):
        Schedule(1, [Booking("ada", 5, 8, 1)]).alternatives(5, 6, step=DAY)


def test_availability_follows_the_wall_clock_of_the_start():
    def afternoon(day):
        return datetime(2027, 3, day, 15, tzinfo=LISBON)

    held = [Booking("ada", afternoon(29), afternoon(30), 1)]
    found = relane.availability(held, 1, start=afternoon(27), end=afternoon(31), step=DAY)
    expected = [(afternoon(day), int(day != 29)) for day in range(27, 31)]
    assert [(row.start, row.available) for row in found.rows] == expected


def test_a_file_of_nights_gets_offers_of_nights(tmp_path):
    path = tmp_path / "nights.csv"
    rows = "ada,2027-03-24 15:00,2027-03-27 11:00\nbo,2027-03-25 15:00,2027-03-29 11:00\n"
    path.write_text("id,start,end\n" + rows)
    offers = relane.assign(relane.read(path, timezone=LISBON), 1, offers=True).offers["bo"]
    assert times(offers) == {
        "earlier": hotel_stay(20, 24),
        "later": hotel_stay(27, 31),
        "shorter": hotel_stay(27, 29),
    }


def test_meetings_are_offered_any_hour_unless_a_tidying_has_a_step():
    def hours(first, last):
        return datetime(2027, 3, 1, first), datetime(2027, 3, 1, last)

    meetings = [Booking("a", *hours(9, 10)), Booking("b", *hours(9, 10))]
    assert times(relane.assign(meetings, 1, offers=True).offers["b"])["later"] == hours(10, 11)
    tidied = relane.tidy(meetings, 1, offers=True, step="3h")
    assert times(tidied.offers["b"])["later"] == hours(12, 13)
