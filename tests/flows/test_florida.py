"""Florida's statewide, ambulance and air deployments, on the pure flows."""

import shutil
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.directory.reading import read_directory
from bot.drill.stage import sample_for
from bot.flows.commands import read, understand
from bot.flows.model import inputs
from bot.flows.model.indexes import claims, unit_key
from bot.flows.model.rungs import Transfer
from bot.language.utterances import Request
from tests.flows import tabletop
from tests.flows.tabletop import Tabletop, region

CHIEF, SEMINOLE_CHIEF, REGION_5, REGION_4 = "+14075550100", "+14075550101", "+14075550150", "+18135550154"
STATE, DESK, MANAGER, ESF_8 = "+18505550160", "+18505550161", "+18505550162", "+18505550164"
DETAILS = "at 17R MM 60 30; staging Heritage Park; officer BC Doe radio B4; mission as assigned; GO"


def start(asked, incident="tornado damage", chief=CHIEF):
    return Tabletop(chief, f"{asked}; {incident} {DETAILS}")


def heard(table, phone):
    return "\n".join(said.text for said in table.said if said.message.to.to == phone)


def asks(table, purpose):
    return [ask for ask in table.mission.open_asks if ask.purpose == purpose]


def answer(table, ask, text):
    phone = ask.party.people[0].mobile
    table.do(inputs.Respond(ask.id, understand(text, table.plan)), table.person(phone))
    return phone


def direct(table, phone, text):
    table.do(understand(text, table.plan), table.person(phone))
    return heard(table, phone)


def approved(table):
    while table.mission.status == "pending":
        answer(table, asks(table, "gate")[0], "APPROVE 100; rally point Polk City")
    return table


def under_orders(table):
    while pages := asks(table, "position"):
        answer(table, pages[0], "YES 100")
    direct(table, MANAGER, "WAIVE lives at risk")
    direct(table, STATE, "OVERRIDE ALL: no signal")
    assert all(slot.rung.ordered for slot in table.mission.held)
    return table


def asking(table):
    return [position.asking and position.asking.party.id for position in table.mission.positions]


def wait(table, **span):
    table.now += timedelta(**span)
    table.do(inputs.Tick())


@pytest.mark.parametrize(
    ("asked", "kind", "mode", "leave_within"),
    [
        ("NEED 2 ambulances", "regional", "", 10 / 60),
        ("STATEWIDE NEED 2 engines", "statewide", "standard", 3),
        ("statewide rapid need 2 engines", "statewide", "rapid", 1),
        ("STATEWIDE BOX 5-002", "statewide", "standard", 3),
        ("STATEWIDE NEED 2 ALS ambulances", "ambulance", "standard", 3),
        ("rapid NEED 1 BLS strike team", "ambulance", "rapid", 1),
        ("NEED 1 medevac", "air", "", 0.5),
        ("STATEWIDE NEED 1 USAR team; search type: collapse", "search", "standard", 3),
    ],
)
def test_what_is_asked_for_decides_the_rules(asked, kind, mode, leave_within):
    mission = start(asked).mission
    assert (mission.kind, mission.rules.mode) == (kind, mode)
    assert mission.rules.waits.en_route == timedelta(hours=leave_within)
    assert mission.status == ("filling" if kind == "regional" else "pending")


@pytest.mark.parametrize(
    ("needs", "ambulances"),
    [
        ("1 ALS ambulance strike team", {"ALS Ambulance": 5}),
        ("an ambulance strike team", {"ALS Ambulance": 5}),
        ("BLS strike team of 3", {"BLS Ambulance": 3}),
        ("an ambulance strike team with 4 ALS ambulances", {"ALS Ambulance": 4}),
        ("ambulance strike team, 3 BLS", {"BLS Ambulance": 3}),
        ("ambulance task force", {"Ambulance": 5}),
        ("1 ambulance task force (3 ALS, 2 BLS)", {"ALS Ambulance": 3, "BLS Ambulance": 2}),
        ("EMS task force of 2 ALS and 1 BLS", {"ALS Ambulance": 2, "BLS Ambulance": 1}),
        ("ALS strike team of 3, 1 BLS ambulance", None),
    ],
)
def test_an_ambulance_team_has_two_leaders_and_what_was_asked_for(needs, ambulances):
    mission = start(f"NEED {needs}").mission
    expected = {"Ambulance Team Leader": 2, **ambulances} if ambulances else {}
    assert Counter(position.title for position in mission.positions) == expected


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        ("NEED ambulance strike team of 3 ALS and 2 BLS", "It cannot mix them"),
        ("NEED ALS strike team of 4 BLS", "It cannot mix them"),
        ("NEED ambulance strike team of 2 ALS", "has 3 to 5"),
        ("NEED ambulance task force of 4 ALS and 2 BLS", "has 3 to 5"),
        ("STATEWIDE NEED 2 ambulances, 1 engine", "Ask for Engine in a request of its own"),
        ("STATEWIDE NEED 1 dive team", "Needed first: kind of search"),
        (
            "STATEWIDE NEED 1 dive team; kind of search: cave",
            "urban, wilderness, standing water, swift water",
        ),
        ("STATEWIDE scheduled NEED 1 engine", "Needed first: report time"),
        ("STATEWIDE NEED 1 engine; state mission 12", "only from the ESF 4/9 desk"),
        ("STATEWIDE NEED team EST-999", "no card has"),
    ],
)
def test_a_request_against_the_rules_is_held_with_the_reason_and_its_details(asked, reason):
    table = start(asked)
    assert table.mission.is_draft
    assert reason in heard(table, CHIEF)
    assert table.mission.fields["staging"] == "Heritage Park"


def test_fire_units_come_from_the_affected_region_first_and_ambulances_from_outside_it():
    plan, directory = region("florida")

    def regions(asked):
        table = approved(start(asked))
        return [plan.area_at("region", directory.agencies[each].area) for each in asking(table)]

    assert regions("STATEWIDE NEED 5 tankers") == ["5", "5", "5", "4", "4"]
    assert regions("STATEWIDE NEED 5 ALS ambulances") == ["4", "4", "4", "4", "5"]


def test_a_position_takes_only_its_own_grade():
    assert asking(approved(start("STATEWIDE NEED 1 ALS ambulance, 3 BLS ambulances"))) == [
        "PCFR",
        *["TFR"] * 3,
    ]
    plan = region("florida")[0]
    assert plan.can_fill("Ambulance, Type II", "ALS Ambulance")
    assert not plan.can_fill("Ambulance", "ALS Ambulance")


def test_a_team_asked_for_by_name_has_its_own_agencies_asked():
    table = approved(start("STATEWIDE NEED team s501est", chief=SEMINOLE_CHIEF))
    assert asking(table) == ["OCFR", "OCFR", "OCFR", "OFD", "OFD", "WPFD"]
    assert table.mission.requester.id == "SCFD"


def test_a_regions_coordinator_hears_once_when_it_is_first_asked():
    table = approved(start("STATEWIDE NEED 3 tankers"))
    assert not heard(table, REGION_4)
    answer(table, asks(table, "position")[0], "NO 100")
    assert "Asking Polk County" in heard(table, REGION_4)
    assert not heard(table, REGION_5)
    answer(table, asks(table, "position")[-1], "NO 100")
    assert "HCFR" in asking(table)
    assert not heard(table, REGION_4)


@pytest.mark.parametrize(
    ("incident", "needs", "stated", "unstated"),
    [
        ("brush fire", "1 engine", "S-130", "S-330"),
        ("wildfire", "1 leader", "S-330", "ICS-200"),
        ("tornado damage", "1 engine; crew minimum: 4 per engine", "4 per engine", "S-130"),
    ],
)
def test_the_page_states_the_minimums_and_keeps_the_mission(incident, needs, stated, unstated):
    table = approved(start(f"STATEWIDE NEED {needs}", incident))
    pages = [said.text for said in table.said if "MUTUAL AID" in said.text]
    assert pages
    assert all(stated in page and "as assigned" in page and unstated not in page for page in pages)


def test_what_is_added_is_verified_too_and_cannot_bring_in_another_deployments_units():
    table = approved(start("STATEWIDE NEED 1 engine"))
    for needs in ("1 ambulance", "1 air ambulance", "1 dive team"):
        assert "in a request of its own" in direct(table, CHIEF, f"ADD {needs}")
    direct(table, CHIEF, "ADD 1 tanker")
    assert asking(table)[1:] == [None]
    assert answer(table, asks(table, "gate")[0], "APPROVE 100") == DESK
    assert all(asking(table))
    assert table.mission.fields["state_mission"] == "FL-26-0001"


def test_every_marc_unit_needs_its_own_approval():
    table = approved(start("NEED 1 MARC unit"))
    direct(table, CHIEF, "ADD 1 MARC unit")
    assert asking(table) == ["WPFD", None]
    assert "MARC" in heard(table, STATE)


def test_a_pre_staged_ambulance_is_replaced_through_the_desk_and_still_waits_for_the_mission_order():
    table = under_orders(approved(start("STATEWIDE pre-staged NEED 1 ALS ambulance")))
    direct(table, CHIEF, "REPLACE 1: no brakes")
    assert asking(table) == [None]
    assert answer(table, asks(table, "gate")[0], "APPROVE 100") == ESF_8
    under_orders(table)
    assert any("STAY at staging" in said.text for said in table.said)


def test_a_leader_who_names_another_unit_does_not_give_back_their_own():
    table = under_orders(approved(start("NEED 1 ambulance team leader")))
    phone = answer(table, table.mission.ask_of(table.mission.held[0].rung), "UNABLE M7")
    assert table.mission.held
    assert "text REPLACE M7" in heard(table, phone)


def test_a_report_is_asked_for_a_day_after_the_last_and_not_once_the_leaders_are_released():
    table = under_orders(approved(start("NEED ALS strike team of 3")))
    leader = table.mission.ask_of(table.mission.held[0].rung).party.people[0].mobile
    direct(table, leader, "TEAM STAGED")
    wait(table, hours=20)
    direct(table, leader, "SITREP nine transports, all well")
    assert [e.facts["what"] for e in table.events if e.kind == "activity"] == ["sitrep"]
    assert "nine transports" in heard(table, ESF_8)
    wait(table, hours=23)
    assert "situation report" not in heard(table, leader)
    wait(table, hours=1)
    assert "situation report is due" in heard(table, leader)
    direct(table, ESF_8, "RELEASE ALL VIA I-4 ETA 3 hours")
    wait(table, hours=3)
    assert not heard(table, ESF_8)


def test_only_a_unit_at_staging_needs_a_route_home():
    table = under_orders(approved(start("STATEWIDE NEED 2 ALS ambulances")))
    direct(table, CHIEF, "#1 STAGED")
    assert "RELEASE 1 VIA SR 60 ETA" in direct(table, CHIEF, "RELEASE 1 VIA SR 60")
    direct(table, CHIEF, "RELEASE 2")
    assert [slot.rung.stage for slot in table.mission.held] == ["staged", "released"]


@pytest.mark.parametrize(
    "text",
    [
        "BOX 5-001 brush fire, rapid spread, at 14 Oak St",
        "BOX 5-001 building fire at Statewide Insurance",
        "BOX 5-001 tank fire at 14 Oak St. Standard Oil depot",
        "BOX 5-001 brush fire at 14 Oak St; scheduled burn got away",
        "BOX 5-001 house fire at 14 Oak St; mission search and rescue",
        "rally point is the Walmart on US 27",
        "SITREP nine transports; rally point moved; standard",
    ],
)
def test_the_plans_words_leave_ordinary_texts_alone(text):
    said = understand(text, region("florida")[0])
    assert (replace(said, hints=()) if isinstance(said, Request) else said) == read(text)


TENDER = Transfer("regional", "26-0009", 1, "APK", "Water Tender", "T1")


def reassigning(phone=REGION_5, needs="1 tanker"):
    table = approved(start(f"STATEWIDE NEED {needs}"))
    table.do(inputs.AskForTransfer(TENDER), table.person(phone))
    return table


def test_a_reassignment_takes_effect_with_the_orders_and_not_with_the_yes():
    table = reassigning()
    answer(table, asks(table, "position")[-1], "YES 100")
    assert table.mission.held[0].rung.unit == "T1"
    assert unit_key("APK", "T1") not in claims(table.mission)
    assert "reassigned" not in [event.kind for event in table.events]
    under_orders(table)
    assert [(e.facts["source"], e.facts["units"]) for e in table.events if e.kind == "reassigned"] == [
        ("26-0009", ["T1"])
    ]
    assert unit_key("APK", "T1") in claims(table.mission)


def test_an_agency_that_sends_another_unit_leaves_the_first_where_it_is():
    table = reassigning()
    answer(table, asks(table, "position")[-1], "YES 100 T2")
    under_orders(table)
    assert "reassigned" not in [event.kind for event in table.events]


def test_a_reassignment_needs_a_coordinator_and_a_position():
    assert "dispatchers and coordinators" in heard(reassigning(CHIEF), CHIEF)
    assert "has no open position" in heard(reassigning(needs="1 engine"), REGION_5)


def test_the_old_mission_releases_the_unit_and_asks_nobody_in_its_place():
    table = start("NEED 2 engines")
    while pages := asks(table, "position"):
        answer(table, pages[0], "YES 100")
    agency = table.mission.held[0].rung.party.id
    table.do(inputs.Reassigned(Transfer("m", "26-0001", 1, agency, "Engine", ""), "26-0002"))
    assert "reassigned to mission 26-0002" in heard(table, CHIEF)
    assert [slot.rung.is_working for slot in table.mission.held] == [False, True]
    assert asking(table) == [None, None]


def test_an_air_ambulance_on_a_card_passes_its_own_approvals_and_holds_up_no_other_unit(
    monkeypatch, tmp_path
):
    shutil.copytree(sample_for("florida"), tmp_path, dirs_exist_ok=True)
    with (tmp_path / "cards.csv").open("a") as cards:
        cards.write("5-002,,,,,,Air Ambulance,East Coast Air Medical,,,,1\n")
    plan = region("florida")[0]
    monkeypatch.setattr(tabletop, "region", lambda _: (plan, read_directory([tmp_path], plan)))
    table, approvers = start("BOX 5-002"), []
    while asking(table) == ["APK", None]:
        approvers.append(asks(table, "gate")[0].party.people[0].name)
        answer(table, asks(table, "gate")[0], "APPROVE 100")
    assert approvers == ["Osceola Emergency Manager", "ESF 8 Desk", "Aeromedical Coordinator"]
    assert table.mission.gate_on("orders", table.mission.positions[1]) == "the FEMA authorization number"


def test_an_approver_cannot_give_a_request_a_mode_that_has_approvals_of_its_own():
    table = start("STATEWIDE NEED 1 tanker")
    phone = answer(table, asks(table, "gate")[0], "APPROVE 100; pre-staged")
    assert "cannot make this request pre-staged" in heard(table, phone)
    assert (table.mission.rules.mode, table.mission.passed) == ("standard", [])
