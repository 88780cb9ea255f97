"""What the chief hears of arrivals, head counts, new times and offers."""

from datetime import timedelta

import pytest

from bot.language.revisions import read_revision
from tests.flows.everyone import Everyone
from tests.flows.tabletop import region

CHIEF, ORANGE, ORLANDO, PARK = (
    "Osceola Fire Chief",
    "Orange County Shift",
    "Orlando Shift",
    "Winter Park Shift",
)
FIRE = "fire at 14 Oak St; staging Heritage Park; officer BC Doe radio B4; crew minimum: 3; GO"
MINUTE = timedelta(minutes=1)


def paged(box="5-001"):
    everyone = Everyone(*region("florida"))
    everyone.text(CHIEF, f"BOX {box} barn {FIRE}")
    return everyone


def rolling():
    everyone = paged()
    everyone.text(ORANGE, "YES {code} BC4, E81 with 4, E83 with 3 ETA 15")
    everyone.text(ORLANDO, "YES {code} E1 E7 ETA 22")
    everyone.text(PARK, "YES {code} E61 crew of 4 ETA 30")
    for each in (ORANGE, ORLANDO, PARK):
        everyone.text(each, "ENROUTE")
    return everyone


def test_each_count_goes_to_its_unit_and_the_roster_keeps_units_apart():
    everyone = rolling()
    assert "NOTE " not in everyone.ever_to(CHIEF) and "4 on E81, 3 on E83" in everyone.ever_to(CHIEF)
    assert "4) Engine E1, 5) Engine E7, Orlando" in everyone.ever_to(ORANGE)


def test_a_unit_is_a_straggler_only_once_it_is_past_its_time():
    everyone = rolling()
    for minutes, who in ((15, ORANGE), (7, ORLANDO)):
        everyone.wait(minutes * MINUTE)
        everyone.text(who, "STAGED")
    everyone.wait(12 * MINUTE)
    assert "at staging" not in everyone.ever_to(CHIEF)
    everyone.wait(2 * MINUTE)
    assert "Not yet at staging: Winter Park Fire Dept (E61)" in everyone.to(CHIEF)


def test_first_arrivals_do_not_wait_for_a_unit_that_is_far_off():
    everyone = rolling()
    everyone.text(PARK, "ETA 180")
    everyone.text(ORANGE, "STAGED")
    everyone.wait(6 * MINUTE)
    assert "at staging" in everyone.to(CHIEF) and "Not yet" not in everyone.to(CHIEF)


def test_a_new_time_or_count_changes_the_unit_and_bad_news_goes_at_once():
    everyone = rolling()
    assert everyone.text(PARK, "ETA 50") == "NOTED Box 5-001: E61, ETA 14:50, crew of 4."
    assert "DELAYED" in everyone.to(CHIEF) and "ETA 14:50" in everyone.to(CHIEF)
    assert "crew of 2" in everyone.text(PARK, "E61 is down to a crew of 2")
    assert "BELOW MINIMUM CREW" in everyone.to(CHIEF) and "crew of 2" in everyone.to(CHIEF)
    assert "E7, ETA 14:40" in everyone.text(ORLANDO, "E7 new ETA 40, heavy traffic")
    assert "heavy traffic" in everyone.to(CHIEF)
    everyone.text(ORLANDO, "we are down to a crew of 2")
    assert "NOTE " in everyone.to(CHIEF) and "BELOW" not in everyone.to(CHIEF)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("E24 down to 2", (2, None)),
        ("crew of 3 now", (3, None)),
        ("we're 20 min out", (None, 20)),
        ("running late, ETA 45", (None, 45)),
        ("T1 only has 2 on board", (2, None)),
        ("M1 has 2 on board", None),
        ("PD is delayed, ETA 10", None),
        ("ETA 10?", None),
        ("PD is coming, ETA 10", None),
        ("ETA 10 for the ambulance", None),
        ("we have 2 people", None),
        ("down to 2 bottles", None),
        ("ETA 50, we broke down", None),
        ("E24 is down", None),
    ],
)
def test_only_a_units_own_time_or_count_is_a_revision(typed, read):
    said = read_revision(typed)
    assert (said and (said.people, said.eta)) == read


def test_an_offer_is_in_status_until_somebody_commits():
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11 crew of 1")
    assert "\nOFFER from Apopka Fire Dept awaits a decision: Water Tender" in everyone.text(CHIEF, "STATUS")
    everyone.text("Ocoee Shift", "YES {code} T39")
    (said,) = everyone.last[everyone.phone(CHIEF)]
    assert said.startswith("FILLED") and "offer from Apopka Fire Dept no longer needs an answer" in said
    assert "OFFER" not in everyone.text(CHIEF, "STATUS")


def test_ask_next_in_plain_words_says_whom_it_asked():
    everyone = paged("5-002")
    assert "ASK NEXT" in everyone.text(CHIEF, "Is it worth trying the next one?")
    said = everyone.text(CHIEF, "can't wait, try the next department too")
    assert said == "ASKED Ocoee Fire Dept too. The first yes wins."
    assert "three at a time" not in everyone.ever_to("C0REGION5")


def test_an_early_no_and_units_that_gave_no_time_cost_the_chief_no_more_texts():
    everyone = paged()
    everyone.text(ORANGE, "YES {code}")
    everyone.text(ORLANDO, "YES {code}")
    everyone.wait(2 * MINUTE)
    everyone.text(PARK, "NO {code}")
    everyone.wait(2 * MINUTE)
    everyone.text("Winter Garden Shift", "YES {code}")
    for report in ("ENROUTE", "STAGED"):
        for who in (ORANGE, ORLANDO, "Winter Garden Shift"):
            everyone.text(who, report)
            everyone.wait(6 * MINUTE)
    assert "Not yet" not in everyone.ever_to(CHIEF) and "of 6 committed" not in everyone.ever_to(CHIEF)
    assert everyone.ever_to(CHIEF).count("all 6 units") == 2


def test_a_breakdown_gives_the_position_back_though_it_is_worded_as_a_no():
    everyone = rolling()
    assert "still committed" in everyone.text(PARK, "no")
    everyone.text(PARK, "we broke down, cannot make it")
    assert "NOT coming" in everyone.to(CHIEF) and "broke down" in everyone.to(CHIEF)


def test_a_lone_driver_is_an_offer_until_the_crew_is_made_up_or_taken():
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11 just me")
    assert "below the minimum crew" in everyone.to(CHIEF)
    everyone.text("Apopka Shift", "YES {code} T11, got 3 now")
    assert "FILLED" in everyone.to(CHIEF) and "crew of 3" in everyone.to(CHIEF)
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11 crew of 1")
    assert everyone.text(CHIEF, "take it").startswith("FILLED")


@pytest.mark.parametrize("is_extending", [False, True])
def test_nobody_hears_of_the_time_limit_once_every_unit_is_released(is_extending):
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11")
    everyone.text("Apopka Shift", "STAGED")
    if is_extending:
        everyone.text(CHIEF, "EXTEND 4h")
    assert "EXTENSION" not in everyone.text(CHIEF, "RELEASE")
    everyone.wait(everyone.opened[0].ends_at - everyone.now + 60 * MINUTE)
    assert everyone.opened[0].expired
    assert not [text for texts in everyone.last.values() for text in texts if "TIME LIMIT" in text]
    everyone.wait(timedelta(days=3))
    assert "STILL OPEN" in everyone.to(CHIEF)


@pytest.mark.parametrize(
    ("typed", "news"),
    [
        ("we broke down, can't make it", "NOT coming"),
        ("UNABLE {code} blown tire", "NOT coming"),
        ("stuck in traffic, ETA 55", "DELAYED"),
    ],
)
def test_bad_news_and_its_reason_are_one_text(typed, news):
    everyone = rolling()
    everyone.text(PARK, typed)
    (said,) = everyone.last[everyone.phone(CHIEF)]
    assert news in said and typed.split("} ")[-1] in said


@pytest.mark.parametrize(
    ("typed", "commits"),
    [
        ("got 3 now", True),
        ("T11 now has 3", True),
        ("yes, we have 4 now, ETA 15", True),
        ("crew of 3 now", True),
        ("got 2 now", False),
        ("we have 3 calls", False),
        ("E5 has 3", False),
        ("will have 3", False),
        ("got 3 now, but the truck won't start", False),
    ],
)
def test_a_short_crew_is_made_up_without_the_code(typed, commits):
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11 crew of 1")
    assert everyone.text("Apopka Shift", typed).startswith("ORDERS") == commits


def test_one_of_two_offers_is_decided_by_its_agencys_name():
    everyone = paged("5-002")
    everyone.text("Apopka Shift", "YES {code} T11 crew of 1")
    everyone.text("Ocoee Shift", "YES {code} T39 crew of 2")
    for typed in ("take Maitland", "call Ocoee", "take Ocoee?", "take Ocoee if nobody else can"):
        assert "FILLED" not in everyone.text(CHIEF, typed)
    assert "is denied" in everyone.text(CHIEF, "deny Apopka's offer")
    assert "Water Tender (T39), crew of 2" in everyone.text(CHIEF, "We'll take Ocoee")


def test_ask_next_takes_an_agency_or_a_kind_of_unit():
    everyone = paged()
    assert "ASKED Winter Garden Fire Dept too" in everyone.text(CHIEF, "ASK NEXT FOR Winter Park")
    assert "ASKED Orlando Fire Dept too" in everyone.text(CHIEF, "ask next for the strike team leader")
    assert "ASK NEXT FOR 2" in everyone.text(CHIEF, "ask next for the engine")


def test_back_to_normal_is_talk_from_one_who_has_set_no_level():
    everyone = rolling()
    everyone.text(PARK, "back to normal")
    assert "back to normal" in everyone.to(CHIEF)


def test_a_grave_reason_still_sounds_the_alarm():
    everyone = rolling()
    everyone.text(PARK, "we broke down, can't make it, driver is unconscious")
    assert "EMERGENCY" in everyone.to(CHIEF)
