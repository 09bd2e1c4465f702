"""What the desk proposes, against brute force, in houses whose files have clashes."""

import json
import random

import pytest

from relane import Booking, Lane
from tests.house_rules import HouseRules
from tests.oracle import Stay, least_cost, overlap
from tests.service.clerk import Clerk, told

NAMES = ["Ash", "Elm", "Oak", "Yew"]


def random_document(chance):
    def closed():
        return [[at, at + 2] for at in chance.sample(range(14), chance.choice([0, 0, 1]))]

    bookings = [
        {"id": f"b{n}", "start": (at := chance.randrange(14)), "end": at + chance.randint(1, 4)}
        | {"lane": chance.choice([*NAMES, *NAMES, None]), "pinned": chance.random() < 0.1}
        for n in range(chance.randint(6, 12))
    ]
    lanes = [{"name": name, "closed": closed()} for name in NAMES]
    return {"lanes": lanes, "bookings": bookings, "buffer": chance.choice([0, 0, 1])}


def troubled(bookings, rules, buffer):
    """The ids of those that clash, or stand in a closed lane."""
    placed = [b for b in bookings if b.lane]
    return {
        b.id
        for b in placed
        if not rules.is_open(b, b.lane)
        or any(o.id != b.id and o.lane == b.lane and overlap(o, b, buffer) for o in placed)
    }


def fewest_moves(others, asked, rules, buffer):
    """``asked`` holds stays. Troubled bookings stay where they are, and others keep clear."""
    stuck = troubled(others, rules, buffer)
    held = [b for b in others if b.id in stuck]

    def clear(stay, lane):
        return rules.is_open(stay, lane) and not any(
            b.lane == lane and overlap(b, stay, buffer) for b in held
        )

    stays = [
        Stay(b.start, b.end, [b.lane] if b.pinned else NAMES, b.lane)
        for b in others
        if b.lane and b.id not in stuck
    ]
    for stay in (*stays, *asked):
        stay.lanes = [lane for lane in stay.lanes if clear(stay, lane)]
    return least_cost([*stays, *asked], buffer)


def rules_of(clerk):
    return HouseRules({lane.name: lane for lane in clerk.desk._work.state.revision.lanes})


def random_edit(chance, clerk, buffer):
    """Its preview, and the fewest moves of others by brute force."""
    bookings, rules = list(clerk.bookings.values()), rules_of(clerk)
    start, lane = chance.randrange(14), chance.choice(NAMES)
    end, kind = start + chance.randint(1, 4), chance.choice(["add", "change", "change", "close"])
    if kind == "close":
        closure = Booking(None, start, end)
        displaced = [b for b in bookings if b.lane == lane and overlap(b, closure)]
        rules.lanes[lane] = Lane(lane, closed=[*rules.lanes[lane].closed, (start, end)])
        others = [b for b in bookings if b not in displaced]
        asked = [Stay(b.start, b.end, [] if b.pinned else NAMES, lane) for b in displaced]
        id = None
    else:
        id = chance.choice(bookings).id if kind == "change" else None
        lane = None if kind == "add" and chance.random() < 0.5 else lane
        others = [b for b in bookings if b.id != id]
        asked = [Stay(start, end, [lane] if lane else NAMES)]
    plan = clerk.preview(kind, id, lane, start, end)
    return plan, id, fewest_moves(others, asked, rules, buffer)


@pytest.mark.parametrize("seed", range(4))
def test_each_plan_has_the_fewest_moves_and_makes_no_new_clash(tmp_path, seed):
    chance, seen = random.Random(seed), set()
    for _ in range(8):
        document = random_document(chance)
        (path := tmp_path / "house.json").write_text(json.dumps(document))
        clerk, buffer = Clerk(path), document["buffer"]
        history = [(clerk.bookings, rules_of(clerk))]
        for _ in range(14):
            if history[1:] and chance.random() < 0.2:
                clerk.call("undo")
                history.pop()
                assert (clerk.bookings, rules_of(clerk)) == history[-1]
                continue
            before, rules = history[-1]
            plan, id, fewest = random_edit(chance, clerk, buffer)
            assert ("refusal" in plan) == (fewest is None), plan
            seen.add(fewest)
            if plan.get("proposal") is not None:
                clerk.accept(plan)
                after = clerk.bookings
                assert sum(after[k].lane != b.lane for k, b in before.items() if k != id) == fewest
                assert "not proved" not in plan["verdict"]
                left = troubled(after.values(), rules_of(clerk), buffer)
                assert left <= troubled(before.values(), rules, buffer) - {id}
                history.append((after, rules_of(clerk)))
        clerk.call("save")
        again = Clerk(path)
        assert (again.bookings, rules_of(again)) == history[-1]
    assert seen >= {None, 0, 1}


@pytest.fixture
def desk(tmp_path):
    def desk(text, *lanes, **rules):
        (tmp_path / "stays.csv").write_text(text)
        return Clerk(tmp_path / "stays.csv", *lanes, rules=rules)

    return desk


def test_two_guests_change_places_in_one_step(desk):
    plan = desk("id,start,end,room\na,1,5,Oak\nb,1,5,Elm\n").preview("change", "a", "Elm")
    assert told(plan["steps"]) == ["Move a from Oak to Elm + Move b from Elm to Oak"]


def test_staff_may_move_the_frozen_but_the_desk_never_does(desk):
    clerk = desk("id,start,end,room\na,1,5,Oak\nb,3,6,Elm\nc,9,10,Ash\n", now=2)
    assert "a is frozen in Oak" in clerk.preview("change", "b", "Oak")["refusal"]
    assert clerk.preview("change", "a", "Ash")["notes"][0].startswith("a is frozen, and would move")


def test_a_refusal_names_a_clash_that_is_in_the_way_and_offers_another_lane(desk):
    clerk = desk("id,start,end,room\na,1,5,Oak\nb,4,8,Oak\nc,6,7,Elm\n")
    plan = clerk.preview("change", "c", "Oak", 5, 7)
    assert plan["refusal"].endswith("the clash of a and b blocks Oak until it is put right.")
    assert plan["blockers"] == [0, 1]
    [offer] = plan["offers"]
    assert told(clerk.do("offer", offer=offer["offer"])["steps"]) == ["Change c to 5 to 7"]
    assert told(clerk.do("assign")["steps"]) == ["Move a from Oak to Elm"]


def test_every_offer_can_be_accepted_and_saved(desk, tmp_path):
    text = "id,name,start,end,room,pinned,cost\n1,A,1,5,Oak,yes,\n2,B,5,9,Elm,yes,\n3,C,3,8,,,4\n"
    titles = [offer["title"] for offer in desk(text).preview("change", "3")["offers"]]
    assert titles == ["A split stay, with 1 change", "Later", "Earlier", "A shorter stay"]
    for number in reversed(range(4)):
        clerk = desk(text)
        clerk.do("offer", offer=clerk.preview("change", "3")["offers"][number]["offer"])
        clerk.call("save")
    assert (tmp_path / "stays.csv").read_text().endswith("3,C,3,5,Elm,,4\n3 2,C,5,8,Oak,,4\n")


def test_tidy_says_which_moves_only_mend_clashes(desk):
    plan = desk("id,start,end,room\na,1,5,Oak\nb,4,8,Oak\nc,9,10,Elm\n").preview("tidy")
    assert plan["notes"] == ["Tidying first places all and mends clashes, with 1 move."]


def test_a_file_without_lanes_points_to_place_all(desk):
    plan = desk("id,start,end\na,1,5\n").preview("change", "a", None, 1, 6)
    assert "Place all" in plan["refusal"]


def test_tidy_keeps_to_its_cap(desk):
    clerk = desk("id,start,end,site\na,1,4,1\nb,5,8,1\nc,2,5,2\nd,6,9,2\n")
    capped = clerk.preview("tidy", max_moves=1)
    assert (capped["actions"], "Still hidden: 1 stay" in capped["gain"]) == (0, True)
    plan = clerk.do("tidy")
    assert (plan["actions"], plan["gain"]) == (2, "1 more stay can be sold. No stay is hidden.")
    assert [band["count"] for band in plan["scene"]["pools"][0]["hidden"]] == [1, 0]


@pytest.mark.parametrize(
    ("edit", "more", "words"),
    [
        (("change", "a", "Oak", 5, 5), {}, "must come after"),
        (("add", None, "Oak", 7, 8), {"name": "gone"}, 'a booking "gone" already'),
        (("pin", "b"), {}, "needs a room"),
        (("change", "a", "Elm"), {}, "not among its allowed"),
        (("tidy",), {"longest": "soon"}, "longest"),
    ],
)
def test_what_cannot_be_asked_is_refused_in_words(desk, edit, more, words):
    rows = "a,1,5,Oak,Oak,\nb,1,2,,,\ngone,1,2,Elm,,yes\n"
    clerk = desk(f"id,start,end,room,allowed,cancelled\n{rows}")
    assert words in clerk.preview(*edit, **more)["refusal"]
    assert clerk.do("change", "b", "Elm")["actions"] == 1


def test_offers_keep_the_hours_of_a_hotel(desk):
    rows = "a,2027-03-24 15:00,2027-03-27 11:00,Oak\nb,2027-03-25 15:00,2027-03-27 11:00,\n"
    offers = desk("id,start,end,room\n" + rows).preview("change", "b")["offers"]
    assert [("15:00" in each["note"], "11:00" in each["note"]) for each in offers] == [
        (True, True)
    ] * 2
