"""Levels by name, notes for dispatch, and the offer after a no, on the sample division's grid cards."""

from dataclasses import replace

import pytest

from bot.directory.levels import Level
from bot.directory.model import CardRow, Directory
from bot.flows.model import inputs
from bot.flows.model.rungs import Purpose
from bot.language.utterances import Answer
from bot.plans import load_plan
from tests.flows.phone import Phone


@pytest.fixture
def chief():
    return Phone("+16305550100", "division")


def with_card(chief, **changes):
    tables = chief.directory.tables()
    tables["cards"] = [replace(card, **changes) for card in tables["cards"] if card.box == "430"]
    chief.world = replace(chief.world, imported=Directory(**tables))


def asked(chief):
    [mission] = chief.opened
    return [f"{p.asking.party.id} {p.title}" for p in mission.positions if p.asking]


def answers(chief, purpose, party, verdict):
    """Returns what the chief is told."""
    [mission] = chief.opened
    ask = [ask for ask in mission.asks if (ask.purpose, ask.party.id) == (purpose, party)][-1]
    phone = ask.party.people[0].mobile
    before, actor = len(chief.sent), Phone(phone, "division").actor
    chief._decide(mission, inputs.Respond(ask.id, Answer(verdict)), actor)
    return [words for to, words in chief.sent[before:] if to == chief.actor.via]


def to_dispatch(chief):
    return [words for to, words in chief.sent if to.to == "C0DIVISION" and "ON THE CARD" in words]


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("BOX 410 at 14 Oak St", 1),
        ("box 410 to the box level, 14 Oak St", 1),
        ("BOX 410 to the 2nd floor fire at 14 Oak St", 1),
        ("Box 410 to the 2nd house fire 14 Oak St", 2),
        ("Box 410 to the 3rd level at 14 Oak St", 3),
        ("Box 410 to the fourth at 14 Oak St", 4),
        ("BOX 410 to the 10th alarm at 14 Oak St", 4),
    ],
)
def test_a_box_pages_every_level_up_to_the_one_named_and_never_its_requester(chief, text, level):
    chief.texts(f"{text}; GO")
    assert chief.opened[0].level == level
    assert ("ASH Ambulance" in asked(chief), "OAK Truck" in asked(chief)) == (level > 1, level > 2)
    assert "HIL Engine" in asked(chief)
    assert not any(each.startswith("LAK") for each in asked(chief))


def test_an_own_or_unknown_level_is_put_to_the_chief_before_anyone_is_paged(chief):
    assert "Full Still is your own" in chief.texts("BOX 410 full still at 14 Oak St; GO")
    assert 'no level "red". It has Box, 2nd' in chief.texts("BOX 410 to the red level; GO")
    assert not chief.opened
    assert "PAGING Box 410, mission 26-0001, Box alarm" in chief.texts("GO")


def test_an_own_level_that_is_asked_for_pages_its_neighbors_and_no_more(chief):
    levels = Level(-1, "Still"), Level(0, "Working Fire"), Level(1, "Box"), Level(2, "2nd")
    own = (("WES", -1), ("LAK", 0), ("FER", 0))
    with_card(
        chief,
        levels=levels,
        own=tuple(CardRow("Engine", (id,), level=level) for id, level in own),
        rows=(CardRow("Engine", ("HIL",)), CardRow("Truck", ("MIL",), level=2)),
    )
    assert "GO pages the Working Fire" in chief.texts("Box 430 working fire level at 14 Oak St; GO")
    assert not chief.opened
    chief.texts("GO")
    assert asked(chief) == ["FER Engine"]
    assert "SAME" in chief.texts("Box 430 at 14 Oak St; GO")
    assert asked(chief) == ["FER Engine"]
    chief.texts("SAME")
    assert asked(chief) == ["FER Engine", "HIL Engine"]
    assert "2nd alarm" in chief.texts("UPGRADE")


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("Take it to the next alarm", 2),
        ("Go ahead and make it a third", 3),
        ("let's go to a second", 2),
        ("bump it up to the 3rd alarm please", 3),
        ("give me another alarm", 2),
        ("give me a second", 1),
        ("take it to the third floor", 1),
        ("don't make it a third", 1),
        ("should we take it to the next alarm?", 1),
    ],
)
def test_an_upgrade_in_the_chiefs_own_words(chief, text, level):
    chief.texts("BOX 410 at 14 Oak St; GO", text)
    assert chief.opened[0].level == level


def test_a_named_level_between_two_alarms_comes_in_its_turn(chief):
    levels = Level(0, "Still"), Level(1, "1st"), Level(2, "Working Fire"), Level(3, "2nd"), Level(4, "3rd")
    rows = tuple(CardRow("Engine", (id,), level=n) for n, id in enumerate(("HIL", "FER", "MIL", "OAK"), 1))
    with_card(chief, levels=levels, rows=rows, own=(CardRow("Engine", ("WES",), level=0),))
    read_back = chief.texts("BOX 430 at 14 Oak St", "UPGRADE")
    assert "To the Working Fire, which adds Engine" in read_back
    assert "NOT paged: Westgate" in read_back
    chief.texts("GO")
    assert asked(chief) == ["HIL Engine", "FER Engine"]
    assert "is at the Working Fire already" in chief.texts("upgrade to working fire")
    assert "26-0001, 2nd alarm" in chief.texts("BOX 430 to the 2nd alarm")
    assert asked(chief)[2:] == ["MIL Engine"]
    assert "own levels: Westgate" in to_dispatch(chief)[0]


def test_dispatch_is_shown_each_note_once_when_its_level_is_struck(chief):
    chief.texts("BOX 410 at 14 Oak St; GO", "strike the 3rd")
    assert "pages nobody" in chief.texts("UPGRADE")
    foot, second, fourth = to_dispatch(chief)
    assert "side door" in foot
    assert "Canteen" not in foot
    assert second.endswith("2nd alarm, SPECIAL EQUIPMENT: Canteen, if the fire will last past a meal")
    assert fourth.endswith("4th alarm, CHIEFS: All Division 99 chiefs")
    assert "no further alarm" in chief.texts("UPGRADE")


def test_boxes_and_the_read_back_give_each_cards_incident_and_area(chief):
    assert "Box 430, Life Safety (Whole district)" in chief.texts("BOXES")
    assert "Card for Life Safety, Whole district" in chief.texts("BOX 430")
    assert "Incident type: Structure Fire" in chief.texts("BOX 420")
    assert "Incident type: barn fire" in chief.texts("barn fire at 14 Oak St", "BOX 410")


def test_a_unit_that_is_called_early_is_not_called_again_at_its_own_level(chief):
    chief.texts("BOX 410 at 14 Oak St; GO")
    [offer] = answers(chief, Purpose.POSITION, "MIL", "no")
    assert "no Truck from Milltown. Due on the 3rd alarm: Oak Hollow" in offer
    assert "OAK Truck" not in asked(chief)
    assert "Asking Oak Hollow: Truck" in chief.texts("yes")
    assert "UNFILLED" in chief.texts("UPGRADE to the 3rd")
    assert asked(chief).count("OAK Truck") == 1


def test_the_plan_may_offer_the_nearest_and_two_offers_never_name_one_unit(chief):
    chief.world = replace(chief.world, plan=load_plan("county"))
    chief.texts("BOX 410 at 14 Oak St; GO")
    assert "Nearest with one free: Hilltop" in answers(chief, Purpose.POSITION, "FER", "no")[0]
    assert "Nearest with one free: Milltown" in answers(chief, Purpose.POSITION, "BRO", "no")[0]
    answers(chief, Purpose.STAND_IN, "requester", "deny")
    assert "MIL Engine" not in asked(chief)
