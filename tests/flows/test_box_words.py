"""Alarms, offers and relayed requests in people's own words, on the sample division's grid cards."""

import pytest

from bot.language.boxes import find_boxes
from tests.flows.everyone import Everyone
from tests.flows.tabletop import region
from tests.flows.test_cover import positions

CHIEF, DESK = "Lakeside Fire Chief", "Division Coordinator"


def division():
    return Everyone(*region("division"))


def struck(*answers):
    everyone = division()
    everyone.text(CHIEF, "BOX 410 house fire at 12 Elm St; staging the school; GO")
    for name, typed in answers:
        everyone.text(f"{name} Duty", typed)
    return everyone


@pytest.mark.parametrize(
    ("typed", "level", "passed_on"),
    [
        ("we're losing it, give me the next alarm", 2, "we're losing it"),
        ("heavy smoke 2nd floor. Strike a third alarm", 3, "heavy smoke 2nd floor"),
        ("no water on Elm I need a second alarm", 2, "no water on Elm"),
        ("go ahead and strike the second, it's in the attic", 2, "it's in the attic"),
        ("second alarm please. staging is now the church", 2, "Staging: the church"),
        ("Command to dispatch, upgrade this to a 2nd alarm", 2, ""),
        ("fill out the 3rd", 3, ""),
        ("if it gets upstairs, give me a second alarm", 1, "if it gets upstairs"),
        ("don't give me a second alarm", 1, "don't give"),
        ("they want to give me a second alarm", 1, "they want"),
        ("strike a second alarm, no wait", 1, ""),
        ("strike a second alarm, engines only", 1, ""),
        ("Ashby has a job too, second alarm", 1, ""),
        ("barn fire at 9 River Rd, give me a second alarm", 1, ""),
        ("hang on, give me a second", 1, ""),
    ],
)
def test_an_upgrade_may_be_one_clause_of_a_text(typed, level, passed_on):
    everyone = struck(("Hilltop", "YES E21"))
    everyone.text(CHIEF, typed)
    assert everyone.opened[0].level == level
    assert passed_on in everyone.to("Hilltop Duty")


@pytest.mark.parametrize(
    ("typed", "paged", "verdict"),
    [
        ("ok page them", "OAK", "yes"),
        ("yeah go with Oak Hollow", "OAK", "yes"),
        ("next due", "OAK", "yes"),
        ("pull the pumper off the 2nd alarm", "OAK", "yes"),
        ("take one from the 3rd", "WES", "yes"),
        ("just get me whoever's closest", "HIL", "yes"),
        ("no, try Ashby instead", "ASH", "moot"),
        ("skip it, we have enough", None, "no"),
        ("we're fine, it's knocked down", None, "no"),
        ("take the engine from the 4th alarm", None, ""),
        ("send cover", None, ""),
        ("take the hydrant", None, ""),
        ("no, the other driveway", None, ""),
        ("page them if Hilltop says no", None, ""),
        ("don't call Ashby", None, ""),
        ("who is closest?", None, ""),
    ],
)
def test_after_a_no_the_chief_chooses_in_words(typed, paged, verdict):
    everyone = struck(("Fernwood", "NO"))
    assert everyone.text(CHIEF, typed)
    (mission,) = everyone.opened
    asking = mission.positions[1].asking
    (offer,) = (each for each in mission.ladders if each.purpose == "stand_in")
    assert (asking and asking.party.id, offer.verdict, mission.level) == (paged, verdict, 1)


@pytest.mark.parametrize(
    ("typed", "read_back"),
    [
        ("FOR Lakeside; cover station 1 with 1 engine", "Engine to cover Station 1 for Lakeside"),
        ("Hilltop is requesting an engine to cover their station 2", "to cover Station 2 for Hilltop"),
        ("need an engine to cover Oak Hollow station 3", "to cover Station 3 for Oak Hollow"),
        ("need 2 engines for Ashby, house fire at 12 Elm St", "2 x Engine for Ashby"),
        ("box 420 2nd alarm 12 Elm St", "READ-BACK Box 420"),
        ("need 2 engines, house fire at 12 Ashby Rd", "Say whose request it is"),
    ],
)
def test_a_dispatcher_names_the_department_in_passing(typed, read_back):
    everyone = division()
    assert read_back in everyone.text(DESK, typed)
    assert not everyone.opened


def test_a_relayed_request_names_its_chief_and_other_talk_starts_none():
    everyone = division()
    for typed in ("Hilltop needs directions", "Hilltop wants to send an engine"):
        assert "READ-BACK" not in everyone.text(DESK, typed)
    everyone.text(DESK, "Chief Doe from Lakeside wants box 410 for a house fire at 12 Elm St")
    assert "PAGING Box 410" in everyone.text(DESK, "GO")
    everyone.text(DESK, "Lakeside command wants box 410 upgraded to the 2nd")
    assert (everyone.opened[0].level, everyone.opened[0].remarks) == (2, "")


def test_a_dispatcher_relays_an_order_on_the_departments_open_box():
    everyone = struck(("Brook", "YES E61"))
    everyone.text(DESK, "Lakeside wants Brook moved to the scene")
    assert "LEAVES COVER" in everyone.to("Brook Duty")
    everyone.text(DESK, "Hilltop wants a second alarm")
    assert everyone.opened[0].level == 1
    everyone.text(DESK, "Lakeside wants a second alarm")
    assert everyone.opened[0].level == 2


@pytest.mark.parametrize("typed", ["yes both", "send Oak Hollow"])
def test_of_two_offers_the_words_must_say_which(typed):
    everyone = struck(("Fernwood", "NO"), ("Milltown", "NO"))
    assert "for Truck, to APPROVE" in everyone.text(CHIEF, "yes")
    everyone.text(CHIEF, typed)
    assert {("Engine", "OAK"), ("Truck", "OAK")} <= set(positions(everyone.opened[0]))


def test_a_card_is_named_by_its_type_only_where_one_fits():
    assert "READ-BACK Box 430" in division().text(
        CHIEF, "life safety box 2nd alarm, bus rollover at 9 Elm St"
    )
    assert "What should be sent?" in division().text(CHIEF, "strike the structure fire box at 9 Elm St")


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ("I need E61 out of my station and over here now", "Engine"),
        ("have the change of quarters company respond in and backfill them", "Engine"),
        ("Brook to the scene and get someone else for the station", "Engine to the scene"),
        ("pull Brook out of our station and send them to the fire", "Engine"),
        ("take E61 off cover and bring it over here", "Engine"),
        ("pull Brook out and send them to station 2", "Engine to cover Station 2"),
        ("switch Brook over to station 2", "Engine to cover Station 2"),
        ("Brook is released from cover", None),
        ("get E61 out of here", "Engine to cover Station 1"),
        ("need cover here", "Engine to cover Station 1"),
    ],
)
def test_more_words_that_move_a_unit_on_cover(typed, label):
    everyone = struck(("Brook", "YES E61"))
    everyone.text(CHIEF, typed)
    assert {agency: each for each, agency in positions(everyone.opened[0])}.get("BRO") == label


def test_a_cover_unit_that_heads_for_the_fire_is_told_its_orders_and_the_chief_may_ask_who_covers():
    everyone = struck(("Brook", "YES E61"))
    assert "orders are to COVER Station 1" in everyone.text("Brook Duty", "en route to the scene")
    assert "en route to the scene" in everyone.to(CHIEF)
    assert "Brook" in everyone.text(CHIEF, "who's covering my station?")
    assert not everyone.to("Brook Duty")
    everyone.text(CHIEF, "MOVE E61 TO THE FIRE")
    assert "E61 en route" in everyone.text("Brook Duty", "en route to the scene")


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("2 more engines to the scene and one to cover station 2", ["Engine", "Engine", "Engine to cover"]),
        ("send me 3 engines, 2 to the fire and 1 to cover 2", ["Engine", "Engine", "Engine to cover"]),
        ("need 2 ambulances, one of them to cover station 2", ["Ambulance", "Ambulance to cover"]),
        ("one more tanker here and another to backfill 2", ["Tanker", "Tanker to cover"]),
        ("a tanker to staging, also somebody to cover 2", ["Tanker", "Engine to cover"]),
        ("need 2 more tankers, and cover for station 2", ["Tanker", "Tanker", "Engine to cover"]),
    ],
)
def test_units_for_the_fire_are_not_taken_for_the_cover_beside_them(typed, wanted):
    everyone = struck()
    if "READ-BACK" in everyone.text(CHIEF, typed):
        everyone.text(CHIEF, "SAME")
    (mission,) = everyone.opened
    assert [each.label.removesuffix(" Station 2") for each in mission.positions[4:]] == wanted
    assert not mission.remarks


@pytest.mark.parametrize(
    ("said", "rings"),
    [
        ("fire's in the attic", False),
        ("fire\u2019s up in the attic now", False),
        ("fire's in the attic, two went in and I can't see them", True),
        ("fire's in the attic, firefighter down", True),
    ],
)
def test_where_the_fire_is_explains_an_upgrade_and_rings_nobody(said, rings):
    for everyone in (struck(("Hilltop", "YES E21")), struck()):
        everyone.text(CHIEF, f"{said}, give me a 2nd alarm")
        (mission,) = everyone.opened
        assert mission.level == 2
        if mission.under_orders or not rings:
            raised = [each.purpose for each in mission.ladders if each.purpose in ("emergency", "unread")]
            assert raised == ["emergency"] * rings


@pytest.mark.parametrize(
    ("typed", "box"),
    [("box 300 south at 9 Mill Rd", "300-S"), ("box 300 south main st", "300"), ("box 300 east", "300")],
)
def test_a_box_may_have_its_letter_spelled_out(typed, box):
    assert [each.box for each in find_boxes(typed, typed, ("300-N", "300-S"))] == [box]
