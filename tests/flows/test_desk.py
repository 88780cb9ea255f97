"""Levels of activation, damage snapshots, and other texts that routing answers by itself."""

from datetime import timedelta

import pytest

from bot.engine.wording import Wording, catalog
from bot.flows.commands import understand
from bot.flows.decide import decide
from bot.flows.lookup import Context, Received
from bot.flows.model import inputs
from bot.flows.routing import Routing
from tests.flows.tabletop import Tabletop

CHIEF, APOPKA, TAMPA, ORANGE_EOC = "+14075550100", "+14075550115", "+18135550122", "+14075550171"
REGION_5, DESK = "+14075550150", "+18505550161"


@pytest.fixture
def table():
    return Tabletop(CHIEF, "BOX 5-002 barn fire at 14 Oak St; GO")


def route(table, phone, text):
    heard = Received(table.person(phone), text, understand(text, table.plan))
    routing = Routing(heard, Context("new", [table.mission]), table.world)
    routing.run()
    table.standing = table.standing.changed(routing.facts)
    return routing


def words(messages, mission=None):
    wording = Wording(catalog(), mission, {})
    return "\n".join(payload["text"] for message in messages for payload in wording.payloads(message))


def say(table, phone, text):
    return words(route(table, phone, text).messages)


def snapshots(table):
    facts = table.standing.under(table.now, "snapshot")
    return {fact.value["station"]: list(fact.value["scores"].values()) for fact in facts}


@pytest.mark.parametrize(
    ("text", "station"),
    [
        ("Station 12: 2 5 1 0", "Station 12"),
        ("Station 12 2 5 1 0", "Station 12"),
        ("12 2 5 1 0", "12"),
        ("12: 2/5/1/0", "12"),
        ("HQ 2, 5, 1, 0", "HQ"),
        ("Station 12 units 0 inj 1 flood=5 damage: 2", "Station 12"),
    ],
)
def test_a_snapshot_is_read_in_order_or_by_its_labels(table, text, station):
    say(table, APOPKA, f"SNAP {text}")
    assert snapshots(table) == {station: [2, 5, 1, 0]}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Station 1: 0 0 0 0", "damage cannot be 0"),
        ("Station 1: 5 0 0 0", "damage cannot be 5"),
        ("Station 1: 1 1 0 0", "flooding cannot be 1"),
        ("Station 1: 1 0 4 0", "injuries cannot be 4"),
        ("Station 1: 1 0 0 4", "units cannot be 4"),
        ("Station 1: 2.5 0 0 -1", "units cannot be -1"),
        ("Station 1 damage 2", "flooding is missing"),
        ("Station 2 5 0 1", "needs a station's name and its scores"),
        ("Station 1: 1 0 0 0 0", "needs a station's name and its scores"),
        ("1 0 0 0", "needs a station's name and its scores"),
    ],
)
def test_a_snapshot_that_does_not_fit_the_scale_is_not_counted(table, text, reason):
    assert reason in say(table, APOPKA, f"SNAP {text}")
    assert snapshots(table) == {}


def test_a_station_counts_once_until_its_report_is_a_week_old(table):
    say(table, APOPKA, "SNAP Station 2: 1 0 0 0")
    say(table, APOPKA, "SNAP station 2 units 3")
    say(table, APOPKA, "SNAP Station 2: 9 0 0 0")
    say(table, TAMPA, "SNAP Station 2: 4 6 0 0")
    rolled_up = say(table, ORANGE_EOC, "SNAP")
    assert "Orange County: 1 station" in rolled_up
    assert "Units: 1 x all out" in rolled_up
    assert "Tampa" not in rolled_up + say(table, REGION_5, "SNAP")
    assert "Tampa" in say(table, DESK, "SNAP FOR region 4")
    table.now += timedelta(days=7)
    assert "No station" in say(table, DESK, "SNAP")


def test_level_1_reaches_every_region_and_says_where_nobody_is_listed(table):
    (asked,) = route(table, DESK, "LEVEL 1").instructions
    decision = decide(asked.mission, asked.command, table.world, table.person(DESK))
    posts = {question.facts["post"] for question in decision.mission.ladders}
    assert {"Region 4 Coordinator", "Region 5 Coordinator", "ESF 8 Desk"} <= posts
    reply = words([m for m in decision.messages if m.to.to == DESK], decision.mission)
    assert "no regional coordinator is listed for 1, 2, 3, 6, 7" in reply
    assert "Nothing changed" in say(table, DESK, "LEVEL 1")
    assert "there is no level 4" in say(table, DESK, "LEVEL 4")


def test_a_level_from_a_chief_is_a_note_for_dispatch(table):
    assert [type(each.command) for each in route(table, CHIEF, "level 2").instructions] == [inputs.Note]
    assert not table.standing.get(table.now, "level")


def test_a_box_held_by_a_declaration_goes_statewide_in_one_reply(table):
    say(table, DESK, "DECLARE Osceola FOR 5 days")
    standing, table = table.standing, Tabletop(CHIEF, "BOX 5-002 barn fire at 14 Oak St")
    table.standing = standing
    table.do(inputs.Describe(understand("GO", table.plan)), table.chief)
    assert "is for the regional coordinator" in say(table, CHIEF, "APPROVE")
    old, new = route(table, CHIEF, "STATEWIDE").instructions
    assert old.command == inputs.Escalate((1,), "statewide")
    assert new.mission.needs == ["Water Tender"]
