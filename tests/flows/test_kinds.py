"""Kinds of deployment, modes, gates and a plan's own fields, on a plan that exists only here."""

import tomllib
from datetime import timedelta

import pytest

from bot.flows.commands import understand
from bot.flows.model import inputs
from bot.flows.model.asks import Progress
from bot.language import make_up
from bot.language.utterances import Answer, Request
from bot.plans import Plan
from tests.flows.tabletop import Tabletop, command, region

CHIEF, COUNTY, STATE = "+14075550100", "+14075550152", "+18505550160"
FIRE = "brush fire at 14 Oak St; staging Heritage Park; officer BC Doe radio B4; mission water supply"

RULES = tomllib.loads("""
[fields]
ticket = { title = "ticket number", labels = ["ticket"], example = "T-12", set_by = ["state coordinator"] }
permit = { title = "permit", issued_as = "P-{number}" }
report = { title = "report time", labels = ["report"], example = "tomorrow 0700", is_report_time = true }
ground = { title = "ground", choices = { dry = [], wet = ["flooded"] }, in_pages = true }

[deployments.near]
title = "near deployment"
required = ["box", "incident", "location"]
blocking = ["box", "incident", "location"]
time_limit = "12 h"
coordinator = "regional coordinator"
escalates_to = "far"
notices = [{ to = "regional coordinator", on = ["unfilled", "expired"] }]

[deployments.far]
extends = "near"
title = "far deployment"
words = ["far"]
search = "affected first"
orders_note = "Bring food."
gates = [
    { name = "the county's approval", holds = "pages", approvers = ["county coordinator"] },
    { name = "a ticket", holds = "orders", approvers = ["state coordinator"], gives = ["ticket", "permit"] },
    { name = "leave", holds = "pages", approvers = ["state coordinator"], resources = ["Aerial Ladder"] },
]
notices = [
    { to = "regional coordinator", on = ["requested", "approved", "verification", "unfilled", "expired"] },
    { to = "state coordinator", on = ["activated"], incidents = ["brush"], note = "Tell forestry." },
]
modes.soon = {}
modes.later = { blocking = ["report"] }
modes.standby = { gates = [{ name = "activation", holds = "orders" }] }
""")
PLAN = Plan.model_validate(region("florida")[0].model_dump(exclude_defaults=True) | RULES)


def start(text):
    return Tabletop(CHIEF, text, plan=PLAN)


def heard(table, phone):
    return "\n".join(said.text for said in table.said if said.message.to.to == phone)


def decide(table, phone, text="APPROVE 100"):
    ask = next(a for a in table.mission.open_asks if a.purpose == "gate" and a.went_to({phone}))
    table.do(inputs.Respond(ask.id, understand(text, PLAN)), table.person(phone))


def commit(table):
    ask = next(ask for ask in table.mission.open_asks if ask.purpose == "position")
    phone = ask.party.people[0].mobile
    table.do(inputs.Respond(ask.id, Answer("yes")), table.person(phone))
    return phone


def test_gates_are_passed_in_order_and_the_chief_sees_who_is_asked():
    table = start(f"FAR need 1 engine; {FIRE}; ground: flooded; GO")
    assert table.mission.status == "pending"
    assert "from Osceola County Coordinator" in heard(table, CHIEF)
    assert "Nobody is paged yet" in heard(table, "+14075550150")
    decide(table, COUNTY)
    assert "Tell forestry." in heard(table, STATE)
    assert any("MUTUAL AID" in said.text and "Ground: wet" in said.text for said in table.said)
    officer = commit(table)
    assert "Do not move yet" in heard(table, officer)

    decide(table, STATE)
    assert "It needs the ticket" in heard(table, STATE)
    assert not heard(table, officer)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    assert all(words in heard(table, officer) for words in ("ORDERS", "T-7", "P-26-0001", "Bring food."))


def test_a_gate_for_one_resource_holds_only_that_position():
    table = start(f"FAR need 1 engine, 1 ladder; {FIRE}; GO")
    decide(table, COUNTY)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    assert [bool(position.asking) for position in table.mission.positions] == [True, False]
    decide(table, STATE, "DENY 100")
    assert table.mission.is_open
    assert [position.verdict for position in table.mission.positions] == ["", "moot"]


def test_a_refusal_of_the_whole_request_calls_it_off():
    table = start(f"FAR need 1 engine; {FIRE}; GO")
    decide(table, COUNTY, "DENY 100")
    assert table.mission.status == "cancelled"
    assert "CALLED OFF" in heard(table, CHIEF)


def test_a_unit_that_stands_by_moves_only_when_activated():
    table = start(f"FAR standby need 1 engine; {FIRE}; GO")
    decide(table, COUNTY)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    officer = commit(table)
    assert "ORDERS" not in heard(table, officer)
    table.do(command("activate"), table.chief)
    assert "ORDERS" in heard(table, officer)
    table.do(command("activate"), table.chief)
    assert "nobody is standing by" in heard(table, CHIEF)


def test_a_scheduled_unit_is_reminded_and_the_response_is_verified():
    table = start(f"FAR later need 1 engine; {FIRE}; report tomorrow 0700; GO")
    decide(table, COUNTY)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    officer = commit(table)
    assert "Be at staging at 07:00 on Wed Apr 15" in heard(table, officer)
    for route in table.waiting_routes():
        table.report(route, Progress.DELIVERED)
    table.now += timedelta(minutes=15)
    table.do(inputs.Tick())
    assert "After 15 min it has 1 of 1" in heard(table, "+14075550150")
    table.now = table.mission.report_at - timedelta(hours=3)
    table.do(inputs.Tick())
    assert "REMINDER" in heard(table, officer)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("FAR later need 1 engine; report someday", '"someday" is not a time'),
        ("FAR later need 1 engine", "Needed first: report time"),
        ("FAR need 1 engine; ground: soft", "It is one of: dry, wet"),
        ("FAR need 1 engine; ticket: T-1", "only from the state coordinator"),
        ("standby need 1 engine", "standby is not a mode of a near deployment"),
    ],
)
def test_a_value_that_does_not_fit_holds_the_request_and_loses_nothing(text, reason):
    table = start(f"{text}; {FIRE}; GO")
    assert table.mission.is_draft
    assert reason in heard(table, CHIEF)
    assert table.mission.fields["staging"] == "Heritage Park"


@pytest.mark.parametrize("place", ["14 Far Rd", "Far Hills", "9 Ticket St", "the standby lot"])
def test_a_place_named_like_a_word_of_the_plan_stays_a_place(place):
    fields = {"box": "5-001", "incident": "house fire", "location": place}
    assert understand(f"BOX 5-001 house fire at {place}", PLAN).fields == Request(fields).fields


@pytest.mark.parametrize(
    ("text", "check"),
    [
        ("FAR need 1 engine on standby for a brush fire at 14 Oak St; GO", "this is NOT standby"),
        (f"need 1 engine; {FIRE}; as far as needed; GO", "this is NOT far"),
    ],
)
def test_a_word_that_would_change_the_request_is_queried_once(text, check):
    table = start(text)
    assert table.mission.is_draft
    assert check in heard(table, CHIEF)
    table.do(inputs.Describe(Request(go=True)), table.chief)
    assert table.mission.is_open


@pytest.mark.parametrize(
    ("state", "text", "kind", "drill"),
    [
        ("florida", "statewide drill need 1 tanker", "statewide", True),
        ("florida", "drill state wide need 2 engines", "statewide", True),
        ("florida", "need a statewide engine strike team for a brush fire at 14 Oak St", "statewide", False),
        ("tennessee", "level III drill need 1 engine", "level 3", True),
    ],
)
def test_a_kind_and_drill_are_read_in_any_order_and_spelling(state, text, kind, drill):
    said = understand(text, region(state)[0])
    assert (said.fields["kind"], said.drill) == (kind, drill)


@pytest.mark.parametrize(
    ("text", "ticket"),
    [
        ("approve 100 mission number 1234", "1234"),
        ("approve 100 4337-0021", "4337-0021"),
        ("approve 100; ticket number pending", None),
        ("approve 100 go ahead", None),
    ],
)
def test_a_number_is_taken_in_any_usual_wording_but_only_if_it_is_one(text, ticket):
    table = start(f"FAR need 1 engine; {FIRE}; GO")
    decide(table, COUNTY, "approve 100 go ahead")
    decide(table, STATE, text)
    assert table.mission.fields.get("ticket") == ticket
    assert ("a ticket" in table.mission.passed) == bool(ticket)


def test_a_new_time_to_report_moves_the_reminder_and_the_chase():
    table = start(f"FAR later need 1 engine; {FIRE}; report tomorrow 1900; GO")
    decide(table, COUNTY)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    commit(table)
    table.do(inputs.Amend(understand("report time: tomorrow 0700", PLAN), ""), table.chief)
    seven = table.now.replace(day=15, hour=11)
    assert table.mission.timers["reminder"] == seven - timedelta(hours=3)
    assert table.mission.held[0].rung.due_at == seven + timedelta(minutes=10)


def test_a_denial_reaches_the_chief_with_its_reason_and_is_no_success():
    table = start(f"FAR need 1 engine, 1 ladder; {FIRE}; GO")
    decide(table, COUNTY)
    decide(table, STATE, "APPROVE 100; ticket T-7")
    commit(table)
    decide(table, STATE, "DENY 100 use county ladders first")
    assert heard(table, CHIEF).startswith("DENIED")
    assert "Reason: use county ladders first" in heard(table, CHIEF)
    assert not any("FILLED" in said.text for said in table.said if said.message.to.channel == "sms")


def test_a_silent_chain_of_approvers_is_asked_three_times():
    table = start(f"FAR need 1 engine; {FIRE}; GO")
    while table.now < table.mission.opened_at + timedelta(hours=2):
        for route in table.waiting_routes():
            table.report(route, Progress.DELIVERED)
        table.now = table.deadline
        table.do(inputs.Tick())
    assert [ask.purpose for ask in table.mission.asks] == ["gate"] * 3


@pytest.mark.parametrize(("more", "fault"), [("BLS Ambulance", "mixed"), ("ALS Ambulance", "size")])
def test_a_strike_team_cannot_be_spoiled_by_adding_to_it(more, fault):
    plan, team = region("florida")[0], ["ALS Ambulance"] * (3 if fault == "mixed" else 5)
    assert make_up.spoiled_by("ALS strike team", [*team, more], plan)["fault"] == fault
    assert not make_up.spoiled_by("ambulance strike team of 3 ALS", ["ALS Ambulance"] * 4, plan)
