"""Running cards: whole teams in order, their pool of alternates, and deviations."""

from collections import Counter

import pytest

from bot.flows.model import inputs
from bot.plans import Gate
from tests.flows.mobilization import FIRE, Mobilization
from tests.flows.tabletop import region

CHIEF = "Framingham Fire Chief"
LEADERS = {"Task Force Leader": 1, "Assistant Leader": 1}


def asked(what, mode="immediate", **how):
    return Mobilization(f"{mode}; NEED {what}; {FIRE}; GO", **how)


def short_ambulances():
    """District 4's lacks one ambulance and stands by. District 13's is being asked."""
    table = asked("ambulance task force", "extended")
    table.answer("yes", "Norwood")
    table.answer("yes", "Walpole", letters="A")
    table.answer("no", "Sharon")
    assert table.teams == [("District 4 Ambulance", "short"), ("District 13 Ambulance", "mustering")]
    return table


@pytest.mark.parametrize(
    ("kind", "make_up"),
    [
        ("structural", LEADERS | {"Engine": 6, "Ladder": 2}),
        ("forestry", LEADERS | {"Forestry Unit": 6, "Tender": 2, "Mechanic": 1}),
        ("tanker", LEADERS | {"Tender": 5, "Engine": 2}),
        ("ambulance", {"Task Force Leader": 1, "Ambulance": 5}),
        ("natural disaster", dict.fromkeys(
            ["Task Force Leader", "Engine", "Winch Vehicle", "Service Truck", "Lighting Plant",
             "Heavy Rescue", "Ambulance"], 1)),
    ],
)  # fmt: skip
def test_each_kind_has_the_plan_s_make_up(kind, make_up):
    assert Counter(position.title for position in asked(f"{kind} task force").mission.positions) == make_up


@pytest.mark.parametrize(
    ("chief", "what", "mode", "first"),
    [
        (CHIEF, "structural", "immediate", "District 13 Structural"),
        ("Marlborough Fire Chief", "structural", "immediate", "District 7 Structural"),
        ("Marlborough Fire Chief", "ambulance", "immediate", "District 13 Ambulance"),
        (CHIEF, "ambulance", "extended", "District 4 Ambulance"),
    ],
)
def test_the_card_is_that_of_the_part_and_the_mode(chief, what, mode, first):
    assert asked(f"{what} task force", mode, chief=chief).teams == [(first, "mustering")]


def test_more_than_the_card_holds_is_not_sent():
    table = asked("3 ambulance task forces")
    assert table.mission.is_draft
    assert "the running card has only 2 Ambulance Task Force left" in table.told(CHIEF)


def test_of_two_at_once_only_the_first_due_may_go_short():
    table = asked("2 ambulance task forces")
    table.answer("yes", "Newton", "Norwood")
    assert table.moving == {"Newton"}


def test_the_assistant_can_lead_and_the_mechanic_is_not_needed():
    table = asked("forestry task force", "extended")
    table.answer("yes", "Weston", letters="BCD")
    table.answer("yes", "Wellesley", page=0)
    assert not table.moving
    table.answer("yes", "Needham", letters="ABCD")
    assert table.moving == {"Weston", "Wellesley", "Needham"}
    table.wait(7)
    assert table.mission.status == "filled"
    assert not [event for _, event in table.history if event.kind == "unfilled"]


def test_with_no_leader_a_team_is_not_complete():
    table = asked("disaster task force", "extended")
    table.answer("yes", "Walpole")
    table.answer("yes", "Norwood", letters="BCD")
    assert not table.moving
    assert table.teams[-1] == ("District 7 Disaster", "mustering")


def test_an_alternate_that_is_stood_down_is_free_for_another_position_but_never_takes_two():
    table = asked("ambulance task force")
    table.answer("no", "Needham")
    assert table.asking["Weston"] == ["Ambulance"]
    table.answer("yes", "Needham", letters="A")
    assert table.asking["Weston"] == ["Ambulance"]
    assert "Your other page stands" in table.told("Weston")
    table.answer("yes", "Weston")
    table.answer("unable", "Needham", letters="A")
    table.answer("yes", "Weston", page=0)
    assert "can fill only one" in table.told("Weston")
    assert len(table.mission.holdings()["WES"]) == 1


def test_a_first_due_with_no_unit_is_no_partial_and_the_next_must_be_complete():
    table = asked("ambulance task force")
    table.answer("yes", "Newton", letters="A")
    table.answer("no", "Needham", "Weston")
    assert table.teams == [("District 13 Ambulance", "failed"), ("District 4 Ambulance", "mustering")]
    assert "RELEASED" in table.told("Newton")
    table.answer("yes", "Norwood")
    assert not table.moving


@pytest.mark.parametrize("ending", ["deny", "late yes"])
def test_a_partial_brings_no_other_team_unless_the_commander_wants_one(ending):
    table = asked("ambulance task force")
    table.answer("yes", "Newton")
    table.answer("no", "Needham")
    assert "another task force" not in table.told(CHIEF), "Weston is still being asked"
    table.answer("no", "Weston")
    assert "Not filled: 2 x Ambulance. Do you want another" in table.told(CHIEF)
    assert table.told("Region 3").startswith("UNFILLED")
    if ending == "deny":
        table.decide(CHIEF, "deny")
    else:
        table.answer("yes", "Needham")
        table.decide(CHIEF, "approve")
    assert table.teams == [("District 13 Ambulance", "going")]


def test_a_late_yes_completes_a_short_team_and_the_next_is_free_again():
    table = short_ambulances()
    table.answer("yes", "Newton", "Sharon")
    assert table.moving == {"Norwood", "Walpole", "Sharon"}
    assert "DO NOT RESPOND" in table.told("Newton")
    table.order(CHIEF, "ADD ambulance task force")
    assert table.teams[-1] == ("District 13 Ambulance", "mustering")


def test_when_the_card_runs_out_everyone_is_told_and_nobody_waits_for_ever():
    table = short_ambulances()
    table.answer("no", "Newton")
    assert "no other Ambulance Task Force is on the running card" in table.told("Mobilization Chair")
    table.wait(15)
    assert (table.mission.status, table.mission.held) == ("short", [])
    stood_down = {event.facts["party"] for _, event in table.history if event.kind == "stood_down"}
    assert stood_down >= {"Norwood Fire Dept", "Walpole Fire Dept"}


@pytest.mark.parametrize("command", ["DROP 6", "ACTIVATE", "ASK Natick FOR 6", "HEARD Natick YES FOR 6"])
def test_no_other_command_gets_around_a_deviation(command):
    table = short_ambulances()
    table.order("MEMA", command)
    assert not table.moving
    assert "Natick" not in table.asking


def test_releasing_everyone_asks_no_further_team():
    table = asked("structural task force", "extended")
    table.answer("yes", "Newton")
    table.order(CHIEF, "RELEASE")
    assert (len(table.teams), table.asking, table.mission.status) == (1, {}, "closed")


@pytest.mark.parametrize("who", ["Region 3", "Region 4", "Mobilization Chair"])
def test_the_chair_or_any_regional_coordinator_deviates_alone(who):
    table = short_ambulances()
    table.order(who, "DEVIATE SHORT: four will do")
    assert table.moving == {"Norwood", "Walpole"}
    assert "four will do" in table.told("District 4 Coordinator")


@pytest.mark.parametrize("who", [CHIEF, "MEMA", "District 7 Coordinator", "Norwood Shift"])
def test_nobody_else_may_even_propose_one(who):
    table = short_ambulances()
    table.order(who, "DEVIATE SHORT: four will do")
    assert table.mission == table.before


@pytest.mark.parametrize("ending", ["refused", "unanswered", "overtaken"])
def test_a_district_coordinator_s_deviation_needs_agreement(ending):
    table = short_ambulances()
    table.order("District 4 Coordinator", "DEVIATE SHORT: four will do")
    if ending == "refused":
        table.decide("Region 3", "deny")
    elif ending == "overtaken":
        table.answer("yes", "Newton", "Needham")
    if ending == "unanswered":
        table.wait(7)
    else:
        assert "NO deviation" in table.told("District 4 Coordinator")
    table.decide("Region 3", "approve")
    assert "Norwood" not in table.moving
    assert not table.mission.deviations[0].report_due


def test_a_deviation_asks_a_team_out_of_order_which_must_be_complete():
    table = asked("structural task force")
    table.order("Region 3", "DEVIATE District 7: the Pike is closed")
    assert table.teams == [("District 13 Structural", "withdrawn"), ("District 7 Structural", "mustering")]
    assert "DO NOT RESPOND" in table.told("Newton")
    table.answer("yes", "Worcester")
    assert not table.moving


def test_a_deviation_asks_an_outsider_for_a_position():
    table = short_ambulances()
    table.order("Region 3", "DEVIATE Natick FOR 6: it is next door")
    table.answer("yes", "Natick")
    assert table.moving == {"Norwood", "Walpole", "Natick"}


def test_a_report_in_time_ends_the_chase():
    table = short_ambulances()
    table.order("Region 3", "DEVIATE SHORT: four will do")
    table.do(inputs.CallOff(), table.chief)
    table.order("Region 4", "DEVIATION REPORT: not mine")
    assert "you owe no report" in table.told("Region 4")
    table.order("Region 3", "DEVIATION REPORT: there were only four patients")
    assert "there were only four patients" in table.told("Mobilization Chair")
    table.wait(8 * 24 * 60)
    assert not [event for _, event in table.history if event.kind == "report_chased"]


def test_a_leader_leads_only_one_team():
    table = asked("2 ambulance task forces")
    table.answer("yes", "Newton", "Norwood")
    table.order("Norwood Shift", "ASSEMBLY the Norwood airport")
    assert not table.told("Newton")
    table.answer("yes", "Needham")
    assert "Assemble" not in table.told("Needham")
    table.answer("yes", "Walpole")
    assert "Assemble first: the Norwood airport" in table.told("Walpole")
    assert "Newton" not in table.told("Norwood")
    table.order("Newton Shift", "TEAM ENROUTE")
    assert {s.rung.party.area for s in table.mission.held if s.rung.stage == "enroute"} == {
        "Newton",
        "Needham",
    }


def test_a_mission_keeps_the_card_that_it_started_with():
    table = asked("ambulance task force", "extended")
    directory = table.directory
    table.directory = type(directory)(directory.agencies.values(), directory.contacts, areas=directory.map)
    table.answer("no", "Norwood", "Walpole", "Sharon")
    assert table.teams[-1] == ("District 13 Ambulance", "mustering")


def test_a_plan_can_hold_the_pages_for_a_desk():
    plan = region("massachusetts")[0]
    rules = plan.deployments["mobilization"]
    gate = Gate(name="MEMA's word", holds="pages", approvers=("MEMA dispatch",))
    deployments = {"mobilization": rules.model_copy(update={"gates": (gate, *rules.gates)})}
    table = asked(
        "ambulance task force", "extended", plan=plan.model_copy(update={"deployments": deployments})
    )
    assert (table.mission.status, table.asking) == ("pending", {})
    table.decide("MEMA", "approve")
    table.answer("yes", "Norwood")
    assert not table.moving
    table.answer("yes", "Walpole")
    assert table.moving == {"Norwood", "Walpole"}


def test_another_task_force_is_the_next_of_the_same_kind():
    table = asked("structural task force")
    table.order(CHIEF, "need another task force")
    table.order(CHIEF, "ADD 1 engine")
    assert [name for name, _ in table.teams] == ["District 13 Structural", "District 4 Structural"]
    assert table.asking["Natick"] == ["Engine"]


def test_a_notice_and_a_later_position_can_climb_in_one_step():
    table = asked("ambulance task force")
    table.answer("yes", "Newton", "Needham")
    table.wait(15)
    table.order(CHIEF, "ADD structural task force")
    table.wait(3)
    just_asked = {e.facts["party"] for at, e in table.history if at == table.now and e.kind == "asked"}
    assert just_asked >= {"Mobilization Chair", "Needham Fire Dept"}
