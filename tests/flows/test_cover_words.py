"""Which words ask for cover, in the county's sample."""

import pytest

from tests.flows.test_cover import CHIEF, county, covered, positions


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("COVER Station 54 with 1 engine", "Engine to cover Station 54"),
        ("need an engine to sit at 54", "Engine to cover Station 54"),
        ("NEED 1 engine change of quarters to Station 42", "Engine to cover Station 42"),
        ("Can I get a ladder to backfill sta 3?", "Ladder to cover Station 3"),
        ("move an engine up to station seventy two", "Engine to cover Station 72"),
        ("need a fill in at Sta. 3", "Engine to cover Station 3"),
        ("need an engine to stand by at our firehouse", "Engine to cover the station"),
        ("Cover assignment. 2 engines to Station 53. All mine committed.", "2 x Engine to cover Station 53"),
        ("2 ENG COVER STA 9 AND STA 12", "Engine to cover Station 9, Engine to cover Station 12"),
        (
            "cover 4 with an engine and 5 with a ladder",
            "Engine to cover Station 4, Ladder to cover Station 5",
        ),
        ("I need 54 covered with a ladder", "Ladder to cover Station 54"),
        ("We're stripped, send a pumper to our hall", "Engine to cover the station"),
        ("COVER Kenansville with 1 engine", "Engine to cover Kenansville"),
        ("station 54 is uncovered, need a ladder there", "Ladder to cover Station 54"),
        ("get my station covered with a ladder", "Ladder to cover the station"),
        ("1 eng. Sta 53. Move up.", "Engine to cover Station 53"),
        ("Station 54 is empty, need a tanker to cover it", "Tanker to cover Station 54"),
        ("One engine to cover station 53 at 410 Pine Rd", "Engine to cover Station 53 at 410 Pine Rd"),
        (
            "box 101 barn fire 14 Oak St, also a move up to 54",
            "Engine, Tanker, and Engine to cover Station 54",
        ),
        ("need 2 tankers at 14 Oak St and an engine to cover 54", "2 x Tanker, Engine to cover Station 54"),
    ],
)
def test_cover_in_a_chiefs_own_words_is_read_back_and_pages_nobody(typed, wanted):
    everyone = county()
    assert f": {wanted} for Millbrook" in everyone.text(CHIEF, typed)
    assert not everyone.opened


@pytest.mark.parametrize(
    "typed",
    [
        "cover the rear exposure",
        "need an engine to cover the rear exposure",
        "have E3 cover side 3",
        "cover 3 with a handline",
        "cover exposure B with 1 engine",
        "send E8 to 9 Elm St",
        "keep the cover, release the rest",
        "have the tanker move up to the hydrant",
        "tankers fill at station 54",
        "everyone stand by at station 54",
        "need a tanker to fill in for T11",
        "no need to cover station 54",
        "might need an engine to cover 54 later",
        "we'll cover our own station",
        "who can cover 54?",
        "don't release the cover",
        "release the cover when E1 gets back",
        "should we move the cover engine to the fire?",
        "send an engine to the fire",
    ],
)
def test_other_senses_and_maybes_ask_for_no_cover_and_move_none(typed):
    everyone = covered()
    before = positions(everyone.opened[0])
    everyone.text(CHIEF, typed)
    assert not any(mission.covers for mission in everyone.missions.values())
    assert positions(everyone.opened[0]) == before


@pytest.mark.parametrize(
    "why",
    [
        "back-fill at 14 Ridge Rd",
        "incident: station back-fill; location: Station 1",
        "backfill; location Station 1",
    ],
)
def test_a_back_fill_that_is_the_incident_of_a_whole_request_adds_no_engine(why):
    everyone = county()
    everyone.text(CHIEF, f"NEED 1 engine; {why}; staging Grange Hall; GO")
    assert [p.label for mission in everyone.missions.values() for p in mission.positions] == ["Engine"]
