"""A card says what is true now, and so do STATUS, Slack and the desk. Box 5-002 asks Apopka first."""

from datetime import timedelta

import pytest

from bot.board import attention
from bot.board.pages import FOLDER, Pages
from bot.engine.wording import catalog
from bot.flows.model import indexes
from tests.board.looking import words
from tests.flows.everyone import Everyone
from tests.flows.tabletop import region
from tests.scenarios.region import CHIEF, DETAILS

APOPKA, SLACK = "Apopka Shift", "C0REGION5"
PAGES = Pages(catalog(), "/board", lambda: "America/New_York")
DESK = Pages(catalog(), "/board", lambda: "America/New_York", FOLDER.parent / "console")


def sent(request=f"BOX 5-002 {DETAILS}", *texts):
    world = Everyone(*region("florida"))
    world.text(CHIEF, f"{request}; GO")
    for who, text in texts:
        world.text(who, text)
    return world


def tile(world):
    mission = world.opened[0]
    return words(PAGES.render("tile", mission=mission, needs=list(attention.needs(mission))))


def desk(world):
    missions = [(mission, list(attention.needs(mission))) for mission in world.opened]
    shared = {"console": "/console", "in_trouble": attention.in_trouble}
    return words(DESK.blocks("missions", missions=missions, **shared)["missions"])


def reasons(world):
    return [need["kind"] for need in attention.needs(world.opened[0])]


def test_release_ends_the_time_limit_what_was_to_follow_and_the_count():
    world = sent("BOX 5-002 barn fire at 14 Oak St", (APOPKA, "YES {code} T11"), (APOPKA, "STAGED"))
    world.wait(timedelta(hours=13))
    assert {"limit", "missing"} <= set(reasons(world))

    world.text(CHIEF, "RELEASE")
    assert reasons(world) == []
    assert "released 0 of 1 home" in tile(world) and "released 0 of 1 home" in desk(world)
    slack, status = world.to(SLACK), world.text(CHIEF, "STATUS")
    assert "Box 5-002 · RELEASED, 0 of 1 home · Osceola" in slack
    assert "All released, 0 of 1 home.\nApopka Fire Dept: Water Tender (T11), released" in status
    assert [w for w in ("committed", "To follow", "past its", "Past its") if w in slack + status] == []


def test_a_released_unit_counts_on_neither_side_and_its_release_ends_at_home():
    world = sent(f"BOX 5-001 {DETAILS}", ("Orlando Shift", "YES {code} E1 E2"), (CHIEF, "RELEASE E1"))
    assert "FILLING 1 of 5, 1 released" in world.to(SLACK)
    assert "1 of 5 committed, 1 released." in world.text(CHIEF, "STATUS")
    assert "filling 1 of 5" in tile(world) and "to acknowledge the release" in tile(world)
    world.text("Orlando Shift", "HOME E1")
    assert reasons(world) == []


@pytest.mark.parametrize("home", ["HOME", "HOME T11", "26-0001 HOME", "back in quarters"])
@pytest.mark.parametrize("ending", ["DISREGARD", "RELEASE"])
def test_home_answers_a_stand_down(ending, home):
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, "YES {code} T11"), (APOPKA, "ENROUTE"), (CHIEF, ending))
    assert reasons(world) == ["question"]
    world.text(APOPKA, home)
    assert reasons(world) == []


@pytest.mark.parametrize("word", ["stuck behind a train", "LOG fueling", "ok", "ENROUTE", "YES {code} ETA 5"])
def test_any_word_from_a_unit_ends_no_word_until_it_is_late_again(word):
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, "YES {code} T11"))
    world.wait(world.opened[0].rules.waits.en_route)
    world.text(CHIEF, "watch the wires")
    assert "No word from Apopka Fire Dept" in tile(world)
    world.text(APOPKA, word)
    assert "overdue" not in reasons(world)
    world.wait(timedelta(hours=3))
    assert "overdue" in reasons(world)


@pytest.mark.parametrize("word", ["ENROUTE E1", "E1 is stuck behind a train"])
def test_word_of_one_unit_is_none_of_another(word):
    world = sent(f"BOX 5-001 {DETAILS}", ("Orlando Shift", "YES {code} E1 E2"))
    world.wait(world.opened[0].rules.waits.en_route)
    world.text("Orlando Shift", word)
    assert [slot.rung.unit for slot in world.opened[0].held if slot.rung.chased] == ["E2"]


def test_a_unit_that_drops_out_did_not_say_no():
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, "YES {code} T11"), (APOPKA, "UNABLE"))
    assert "Apopka Fire Dept gave it back" in world.to(SLACK)
    world.text("Ocoee Shift", "NO {code}")
    assert "Apopka ✕ gave it back Ocoee ✕ said no" in tile(world)
    assert "Apopka Fire Dept gave it back · Ocoee Fire Dept said no" in world.to(SLACK)


def test_unfilled_positions_are_counted():
    world = sent(f"BOX 5-001 {DETAILS}")
    world.wait(timedelta(minutes=20))
    assert "Nobody is left to ask for Strike Team Leader, 5 x Engine" in tile(world)
    assert "Nobody is left to ask for Strike Team Leader, 5 x Engine" in desk(world)


@pytest.mark.parametrize(
    ("offer", "unit"),
    [("Tender's in the shop, but I can send an engine", ""), ("YES {code} E11", " (E11)")],
)
def test_an_accepted_substitute_reads_as_what_is_coming(offer, unit):
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, offer), (CHIEF, "APPROVE {code}"))
    coming = f"Engine{unit}, in place of Water Tender"
    assert f"Apopka Fire Dept committed {coming}" in world.to(SLACK)
    assert "1) Engine, in place of Water Tender: Apopka Fire Dept" in world.to(SLACK)
    assert "Respond with Engine" in world.to(APOPKA)
    assert f"Apopka Fire Dept: {coming}" in world.text(CHIEF, "STATUS")
    assert "1 Engine in place of Water Tender Apopka ✓" in tile(world)
    assert ", in place of Water Tender: Apopka" in desk(world)
    held = [key for key in indexes.links(world.opened[0], world.plan) if key.startswith("holds:")]
    assert held == ["holds:APK:Engine"]

    world.text(APOPKA, "UNABLE")
    assert "1 Water Tender Apopka ✕ gave it back" in tile(world)


def test_a_condition_is_no_substitute():
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, "YES {code} T11 ETA 120"), (CHIEF, "APPROVE {code}"))
    assert "Apopka Fire Dept: Water Tender (T11), ETA 16:00" in world.text(CHIEF, "STATUS")
    assert "in place of" not in tile(world) + world.ever_to(SLACK)


def test_a_unit_held_for_its_papers_needs_a_person():
    world = sent(
        "STATEWIDE RAPID NEED 1 tanker; hospital without water at 17R MM 6012 3045; staging Heritage Park; "
        "officer BC Doe; mission water supply; duration 3 days",
        ("Osceola Emergency Manager", "APPROVE {code}"),
        ("ESF 4/9 Desk", "APPROVE {code}; state mission 1234"),
        ("State Coordinator", "APPROVE {code}"),
        ("Ocoee Shift", "YES {code} T39"),
    )
    for shown in (tile(world), desk(world)):
        assert "awaits papers 1 of 1" in shown
        assert "No orders for Ocoee Fire Dept (T39): waiting for cost estimate (RTAR), crew roster" in shown
    world.text(CHIEF, "RELEASE")
    assert reasons(world) == []


@pytest.mark.parametrize("call", ["we wrecked, Doe has a broken leg", "T11 rolled over, two hurt"])
def test_a_page_for_another_mission_does_not_hide_a_call_for_help(call):
    other = ("Seminole Fire Chief", "BOX 5-003 brush fire at 9 Elm St; GO")
    world = sent(f"BOX 5-002 {DETAILS}", (APOPKA, "YES {code} T11"), other, (APOPKA, call))
    assert [attention.calls_for_help(mission) for mission in world.opened] == [["Apopka Fire Dept"], []]
    assert "OFFER" not in world.to("Seminole Fire Chief")
