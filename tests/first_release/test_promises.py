"""Programs written against the first release keep working, and what it stored still opens."""

import json
import pickle
import pickletools
from datetime import timedelta

import polars as pl
import pytest

import relane
from relane import Booking, Lane, Move, NoRoomError, Schedule
from relane._cli.app import app
from tests.first_release import record
from tests.first_release.record import HERE, july

THEN = json.loads((HERE / "interface.json").read_text())
# The first argument of assign has a new name, and takes the old one as a keyword.
RENAMED = {("relane:assign", "frame"): "bookings"}


def broken(name, then, now):
    """The parameters that an old call could no longer give, or would now have to give."""
    by_name = {parameter[0]: parameter for parameter in now}
    for position, (old, kind, default) in enumerate(then):
        new = by_name.get(old)
        if kind.startswith("POSITIONAL"):
            same_place = now[position:] and now[position][:2] == [
                RENAMED.get((name, old), old),
                kind,
            ]
            if not same_place:
                yield old
        if new is None or default not in (None, new[2]):
            yield old
    known = {parameter[0] for parameter in then}
    yield from (p[0] for p in now if p[0] not in known and p[2] is None and "VAR" not in p[1])


def test_every_public_call_still_takes_the_same_arguments():
    now = record.signatures()
    assert not THEN["signatures"].keys() - now.keys()
    faults = {name: [*broken(name, then, now[name])] for name, then in THEN["signatures"].items()}
    assert {name: names for name, names in faults.items() if names} == {}


def test_a_changed_signature_is_noticed():
    then = record.parameters(lambda a, b=1, *, c=2: 0)
    changes = [lambda b, a=1, *, c=2: 0, lambda a, b=5, *, c=2: 0, lambda a, b=1: 0]
    for change in [*changes, lambda a, b=1, *, c=2, d: 0]:
        assert list(broken("f", then, record.parameters(change)))


def test_every_flag_and_json_key_is_still_there():
    now = record.flags(app)
    assert all(set(flags) <= set(now[command]) for command, flags in THEN["flags"].items())
    assert set(THEN["json"]) - set(record.json_keys()) == set()


def test_the_result_for_a_frame_has_the_same_attributes_and_still_pickles():
    result = relane.assign(frame=pl.DataFrame({"start": [1, 2], "end": [3, 4]}), lanes=1)
    result = pickle.loads(pickle.dumps(result))
    assert result.frame["lane"].to_list() == [1, None]
    assert (result.moves, result.steps(), result.undecided) == ((), (), {})
    assert (result.cost, result.lower_bound, result.minimal) == (0, 0, True)
    assert (result.refusals[1].reason, result.columns["end"]) == ("full", "end")


def test_a_booking_is_still_a_named_tuple_of_seven():
    booking = Booking("ada", 3, 10, "Oak", pool="twin")
    assert (*booking,) == booking == ("ada", 3, 10, "Oak", False, None, 1)
    assert booking._replace(lane=None).pool == Booking(**booking._asdict()).pool == "twin"
    assert booking != Booking(*booking) == Booking._make(booking)
    with pytest.raises(AttributeError):
        booking.note = "immutable"


@pytest.fixture
def stored():
    return pickle.loads((HERE / "stored.pickle").read_bytes())


def test_a_pickled_schedule_keeps_its_bookings_and_rules(stored):
    rooms = stored["schedule"]
    assert list(rooms.values()) == list(record.stored()["schedule"].values())
    assert (rooms.lanes, rooms._prove, rooms._time_limit) == (("Oak", "Elm"), True, 5)
    assert rooms.earliest(timedelta(2), july(4), allowed=["Oak"]) == july(11)
    rooms.add("early", july(1), july(2), lane="Elm")
    with pytest.raises(ValueError, match="frozen"):
        rooms.move("early", "Oak")
    assert (stored["open"].add(3, 2, 4).lane, stored["open"][1].start) == (3, 0.5)


def test_a_pickled_dry_run_can_still_be_applied(stored):
    rooms, plan = stored["schedule"], stored["plan"]
    assert plan.steps() == ((Move(("bo", 2), "Elm", "Oak"),),)
    assert (plan.cost, plan.minimal, rooms.apply(plan).lane) == (3, True, "Elm")
    assert [booking.lane for booking in rooms.values()] == ["Oak", "Oak", "Elm"]


def test_pickled_errors_keep_their_facts(stored):
    refusal = stored["refusal"]
    assert (type(refusal), refusal.reason) == (NoRoomError, "restricted")
    assert refusal.blockers == (stored["schedule"]["ada"],)
    assert "'ada' is pinned" in str(refusal)
    assert [booking.id for booking in stored["clash"].bookings] == ["a", "b"]
    assert isinstance(stored["stale"], relane.StalePlanError)
    assert isinstance(stored["undecided"], relane.UndecidedError)


def test_lanes_that_were_numbered_in_each_pool_stay_apart():
    reading = relane.read(HERE / "numbered.csv")
    result = relane.assign(reading)
    assert (result.moves, len(result.lanes), list(result.refusals)) == ((), 4, ["dee"])
    assert (result.bookings, reading.warnings) == (reading.bookings, ())


def test_new_pickles_name_no_private_module():
    values = record.stored()
    lanes = [Lane("a", "std", {"beds": 2}, [(8, 9)]), Lane("b", "suite")]
    values["house"] = house = Schedule(lanes, upgrades={"std": ["suite"]})
    house.add("ada", 1, 2, pool="std", needs={"beds": 1}, prefers={"b": 1}, buffer=1)
    values["capped"] = relane.assign(
        [*values["schedule"].values()], max_moves=0, deadline=0
    ).undecided
    values["free"] = house.available(1, 2), relane.availability(house, start=1, end=2).rows
    data = pickle.dumps(values)
    names = {x for _, x, _ in pickletools.genops(data) if str(x).startswith("relane")}
    assert names == {"relane.errors", "relane.model", "relane.schedule"}
    assert pickle.loads(data)["house"].to_json() == house.to_json()


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_pickled_input_error_keeps_its_settings(protocol):
    with pytest.raises(relane.InputError) as caught:
        relane.assign([Booking("ada", 1, 2)], period=7, offers=True)
    error = pickle.loads(pickle.dumps(caught.value, protocol))
    assert (str(error), error.setting) == (str(caught.value), "period")
