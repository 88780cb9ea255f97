"""A place with no box proposes a card. In the sample, Osceola's 5-001 is the west and 5-002 the east."""

from dataclasses import replace

import pytest

from bot.directory.model import Directory
from bot.language.incident_kinds import is_of_type
from tests.flows.phone import OSCEOLA, Phone
from tests.flows.test_dispatch_pages import pages, phone_in
from tests.scenarios.region import sample

WEST, EAST, SEAM, LAKE = "28.29, -81.50", "28.20, -81.25", "28.27, -81.3663", "28.29, -81.275"


@pytest.mark.parametrize(
    ("text", "box"),
    [
        (EAST, "5-002"),
        (f"barn fire at {EAST}; GO", "5-002"),
        ("brush fire at 17R MM 5500 3000", "5-001"),
        ("house fire https://maps.google.com/?q=28.29,-81.50", "5-001"),
    ],
)
def test_a_place_proposes_its_card_and_only_a_later_go_sends_it(text, box):
    chief = Phone()
    read_back = chief.texts(text)
    assert read_back.startswith(f"READ-BACK Box {box}")
    assert ("is in this box's area" in read_back, chief.opened) == (True, [])
    chief.texts("GO")
    assert [mission.box for mission in chief.opened] == [box]


def test_a_proposal_follows_the_place_and_yields_to_the_chief():
    chief = Phone()
    assert "Box 5-001" in chief.texts(f"barn fire at {EAST}", f"location: {WEST}; GO")
    assert "What should be sent?" in chief.texts("location: 14 Oak St")
    chief.texts(f"location: {EAST}", "NEED 2 engines; GO")
    assert [(mission.box, mission.needs) for mission in chief.opened] == [("", ["Engine"] * 2)]


@pytest.mark.parametrize("place", [SEAM, "17R MM 64 27"])
def test_near_an_edge_it_offers_both(place):
    chief = Phone()
    asked = chief.texts(f"barn fire at {place}; GO")
    assert "near the edge of box" in asked
    second = asked.partition("2) Box ")[2][:5]
    chief.texts("2", "GO")
    assert [mission.box for mission in chief.opened] == [second]


@pytest.mark.parametrize("place", [LAKE, "28.72, -81.25"])
def test_a_hole_and_a_neighbors_box_propose_nothing(place):
    asked = Phone().texts(f"boat fire at {place}")
    assert "in no box area of Osceola" in asked
    assert "What should be sent?" in asked


def test_a_named_box_that_does_not_hold_the_place_is_warned_of_once_and_sent():
    warning = "outside the area of box 5-002. It is in box 5-001."
    hurried, careful = Phone(), Phone()
    assert warning in hurried.texts(f"BOX 5-002 barn fire at {WEST}; GO")
    assert warning in careful.texts(f"BOX 5-002 barn fire at {WEST}")
    assert warning not in careful.texts("GO")
    assert len(pages(hurried)) == len(pages(careful)) == 1
    assert "outside" not in Phone().texts(f"BOX 5-002 barn fire at {SEAM}")


@pytest.mark.parametrize(
    ("incident", "said"),
    [
        ("barn fire", "READ-BACK Box 5-002"),
        ("grass fire", "READ-BACK Box 5-012"),
        ("fire", "is in the area of box 5-002 or 5-012"),
        ("plane down", "is in the area of box 5-002 or 5-012"),
    ],
)
def test_of_one_areas_cards_the_incident_picks_one(incident, said):
    tables = sample().tables()
    tender = replace(sample().cards_of("OSC")[1], covers="East", incident="Structure Fire")
    cards = [tender, replace(tender, box="5-012", incident="Brush Fire")]
    chief = phone_in(Directory(**tables | {"cards": cards}), OSCEOLA)
    assert said in chief.texts(f"{incident} at {EAST}")


def test_an_incident_is_of_a_cards_type_by_its_kind_or_its_words():
    assert is_of_type("3 car MVA", "Life Safety")
    assert is_of_type("grain bin entrapment", "Grain Bin")
    assert not is_of_type("house fire, need water", "Brush Fire")
