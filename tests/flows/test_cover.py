"""Cover, in the county's sample. Box 102 has Pine Ridge cover Station 2, and moves it up on the 2nd alarm."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.directory.destinations import STAGING
from bot.directory.model import Directory
from tests.flows.everyone import Everyone
from tests.flows.tabletop import region

CHIEF, COVER = "Millbrook Fire Chief", "Pine Ridge Duty"
BOX = "BOX 102 barn fire at 14 Oak St; staging Grange Hall"


def county(**changed):
    plan, directory = region("county")
    tables = directory.tables()
    return Everyone(
        plan, Directory(**tables | {name: change(tables[name]) for name, change in changed.items()})
    )


def covered(everyone=None):
    everyone = everyone or county()
    everyone.text(CHIEF, f"{BOX}; GO")
    everyone.text(COVER, "YES {code} E8")
    return everyone


def positions(mission):
    """Those that are wanted or worked, each with its agency."""
    rungs = ((p, p.holder or p.asking) for p in mission.positions)
    return [(p.label, rung.party.id) for p, rung in rungs if rung and rung.stage not in ("released", "home")]


def test_cover_needs_no_incident_fills_from_the_card_and_is_not_paged_twice():
    everyone = county()
    everyone.text(CHIEF, "COVER Station 2 with 1 engine; GO")
    assert "Already sent" in everyone.text(CHIEF, "COVER Station 2 with 1 engine")
    everyone.text(COVER, "NO {code}")
    (mission,) = everyone.opened
    assert (mission.missing, positions(mission)) == ([], [("Engine to cover Station 2", "LAK")])


@pytest.mark.parametrize(
    "texts",
    [
        ["COVER Station 5 with 1 ladder"],
        ["ADD 1 ladder to cover station 5"],
        ["need a truck to sit at 5", "GO"],
        [f"{BOX}; backfill 5 with a ladder; GO"],
    ],
)
def test_cover_is_added_to_the_open_mission(texts):
    everyone = covered()
    for typed in texts:
        everyone.text(CHIEF, typed)
    (mission,) = everyone.opened
    assert positions(mission)[3:] == [("Ladder to cover Station 5", "EAS")]
    assert not everyone.to(COVER)


@pytest.mark.parametrize(
    "typed",
    [
        "Box is struck out, return the COQ units only",
        "Box 102 has been struck out. Release the C of Q engine",
        "Release the change of quarters companies, holding everyone at the scene",
        "release the cover but keep everyone else",
    ],
)
def test_cover_is_released_beside_other_words_and_nobody_is_asked_to_act(typed):
    everyone = covered()
    before = positions(everyone.opened[0])
    everyone.text(CHIEF, typed)
    assert positions(everyone.opened[0]) == [each for each in before if "cover" not in each[0]]
    heard = str(dict(everyone.last))
    assert "EMERGENCY" not in heard and "could not act" not in heard


@pytest.mark.parametrize(
    "typed", ["firefighter struck out on the highway", "our box was struck by a car", "E8 was struck"]
)
def test_whoever_is_struck_is_still_an_emergency(typed):
    assert "EMERGENCY" in covered().text(CHIEF, typed)


@pytest.mark.parametrize(
    ("more", "is_left_over"),
    [
        ("and get me another one to cover", False),
        ("and backfill it", False),
        ("then send another engine to cover our station", False),
        ("and get me another ladder to cover", True),
    ],
)
def test_a_move_asks_for_its_cover_again_once(more, is_left_over):
    everyone = covered()
    everyone.text(CHIEF, f"Send the change of quarters engine to the fire {more}")
    (mission,) = everyone.missions.values()
    assert ("Engine", "PIN") in positions(mission)
    assert [agency for label, agency in positions(mission) if "cover" in label] == ["LAK"]
    assert ("could not act" in str(dict(everyone.last))) == is_left_over


def test_a_cover_unit_never_hears_of_the_staging():
    everyone = county()
    everyone.text(CHIEF, f"{BOX}; park behind the Grange Hall; GO")
    everyone.text(COVER, "YES {code} E8")
    for typed in (
        "staging: the school",
        "stage at the church, wires down",
        "TELL staging is full",
        "ASSEMBLY the church",
    ):
        everyone.text(CHIEF, typed)
    everyone.text(COVER, "ENROUTE ETA 1")
    everyone.wait(timedelta(minutes=12))
    heard = everyone.ever_to(COVER).lower()
    assert "should be at station 2" in heard
    assert not [word for word in ("stag", "grange", "school", "church") if word in heard]


def test_an_agency_with_a_unit_for_each_gets_orders_for_each_and_reports_them_apart():
    everyone = county()
    everyone.text(
        CHIEF,
        "NEED 1 brush truck; grass fire at 14 Oak St; staging the school; cover Station 2 with 1 engine; GO",
    )
    everyone.text(COVER, "YES {code} E8 B8")
    fire, cover = everyone.last[everyone.phone(COVER)]
    assert "B8" in fire and "the school" in fire and "E8" not in fire
    assert "E8" in cover and "Station 2" in cover and "the school" not in cover
    assert "B8 at staging." in everyone.text(COVER, "STAGED")
    assert "E8 in quarters." in everyone.text(COVER, "in quarters")


@pytest.mark.parametrize(
    ("typed", "stage"),
    [
        ("in quarters", "staged"),
        ("E8 in your quarters", "staged"),
        ("we're at station 2", "staged"),
        ("Engine 8 standing by at 2", "staged"),
        ("E8 covering Sta 2", "staged"),
        ("IN QUARTERS #3", "staged"),
        ("E8 at Millbrook Station 2", "staged"),
        ("crew is in quarters, leaving soon", "committed"),
        ("at the station getting the truck", "committed"),
        ("heading to station 2", "enroute"),
        ("E8 en route to cover 2, 10 min", "enroute"),
        ("not in quarters yet", "committed"),
        ("will be in quarters in 5", "committed"),
    ],
)
def test_a_cover_unit_reports(typed, stage):
    everyone = covered()
    everyone.text(COVER, typed)
    assert everyone.opened[0].held[0].rung.stage == stage


def test_in_quarters_is_home_only_after_a_release():
    everyone = covered()
    everyone.text(COVER, "in quarters")
    assert "Nothing changed: E8 is in quarters" in everyone.text(COVER, "in quarters")
    everyone.text(CHIEF, "RELEASE")
    assert "E8 home" in everyone.text(COVER, "in quarters")


@pytest.mark.parametrize(
    "typed",
    [
        "RELEASE COVER",
        "RELEASE E8",
        "release Station 2",
        "the cover engine can go home",
        "We're back in quarters. Cancel the move-up",
        "send the backfill home, thanks",
        "no longer need the cover at 2",
        "Pine Ridge can return",
    ],
)
def test_the_chief_releases_the_cover_alone(typed):
    everyone = covered()
    everyone.text(CHIEF, typed)
    assert "RELEASED" in everyone.to(COVER)
    assert positions(everyone.opened[0]) == [("Engine to the scene", "EAS"), ("Tanker", "STO")]


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ("UPGRADE", "Engine"),
        ("MOVE E8 TO THE FIRE", "Engine"),
        ("E8 come to Grange Hall", "Engine"),
        ("MOVE 3", "Engine"),
        ("send the engine at 2 to staging", "Engine"),
        ("bring the cover engine in", "Engine"),
        ("have Pine Ridge respond to the scene", "Engine to the scene"),
        ("I need the move-up engine at the scene now", "Engine to the scene"),
        ("E8 to the scene", "Engine to the scene"),
    ],
)
def test_a_unit_moves_up_holds_one_position_and_its_cover_is_asked_for_again(typed, label):
    everyone = covered()
    everyone.text(COVER, "in quarters")
    everyone.text(CHIEF, typed)
    assert "LEAVES COVER" in everyone.to(COVER) and "ACK" in everyone.to(COVER)
    assert positions(everyone.opened[0])[2:] == [(label, "PIN"), ("Engine to cover Station 2", "LAK")]
    assert "E8 en route" in everyone.text(COVER, "E8 enroute")


def test_a_move_that_is_not_acknowledged_goes_to_dispatch_and_the_old_code_gives_back_the_new_position():
    everyone = covered()
    code = everyone.ever_to(COVER).partition("YES ")[2][:3]
    everyone.text(CHIEF, "UPGRADE")
    everyone.wait(timedelta(minutes=4))
    assert "RADIO Pine Ridge Fire Dept now" in everyone.ever_to("C0COUNTY")
    everyone.text(COVER, f"UNABLE {code}")
    assert not everyone.opened[0].held


@pytest.mark.parametrize(
    "texts", [[f"{BOX}; GO", "UPGRADE"], ["BOX 102 2nd alarm, barn fire at 14 Oak St; GO"]]
)
def test_an_agency_that_is_wanted_at_the_fire_before_its_yes_is_not_also_asked_to_cover(texts):
    everyone = county()
    for typed in texts:
        everyone.text(CHIEF, typed)
    assert positions(everyone.opened[0])[2:] == [("Engine", "PIN"), ("Engine to cover Station 2", "LAK")]


@pytest.mark.parametrize(("available", "is_moved"), [(1, True), (2, False)])
def test_a_card_that_does_not_mark_the_unit_means_it_unless_the_agency_has_another(available, is_moved):
    def unmarked(cards):
        return [
            replace(c, rows=tuple(replace(r, destination=STAGING) if r.level > 1 else r for r in c.rows))
            for c in cards
        ]

    everyone = covered(
        county(cards=unmarked, inventory=lambda all: [replace(s, available=available) for s in all])
    )
    everyone.text(CHIEF, "UPGRADE")
    assert ("LEAVES COVER" in everyone.to(COVER), "MUTUAL AID" in everyone.to(COVER)) == (
        is_moved,
        not is_moved,
    )


def test_a_unit_that_covers_on_a_mission_of_its_own_is_paged_for_a_later_fire():
    everyone = county()
    everyone.text(CHIEF, "COVER Station 2 with 1 engine; GO")
    everyone.text(COVER, "YES {code} E8")
    assert "What should be sent" in everyone.text(CHIEF, "barn fire at 14 Oak St")
    everyone.text(CHIEF, "NEED 1 tanker; GO")
    everyone.text(CHIEF, "send the cover engine to the fire")
    assert "EMERGENCY" not in everyone.to(CHIEF) and ("Engine to cover Station 2", "PIN") in positions(
        everyone.opened[0]
    )
    everyone.text(COVER, "YES {code}")
    cover, fire = everyone.opened
    assert (positions(cover), positions(fire)[1]) == (
        [("Engine to cover Station 2", "LAK")],
        ("Engine to the scene", "PIN"),
    )


def test_with_no_incident_open_a_move_must_say_where():
    everyone = county()
    everyone.text(CHIEF, "COVER Station 2 with 1 engine; GO")
    everyone.text(COVER, "YES {code} E8")
    assert "has no incident" in everyone.text(CHIEF, "move E8 to the fire")
    everyone.text(CHIEF, "move E8 to Station 3")
    assert "is to COVER Station 3 instead" in everyone.to(COVER)
    everyone.text(CHIEF, "move E8 to the fire at 14 Oak St")
    assert "LEAVES COVER and responds to incident at 14 Oak St" in everyone.to(COVER)
