"""What Tennessee's drills do not show."""

from datetime import date, timedelta

import pytest

from bot.directory.checks import audit
from bot.directory.model import Directory
from bot.directory.reading import read_directory
from bot.flows.commands import understand
from bot.flows.model import inputs
from bot.flows.model.asks import Progress
from bot.language.utterances import Answer
from tests.flows.tabletop import Tabletop, region
from tests.paperwork.conftest import Story
from tests.scenarios.region import sample

CHIEF = "+18655550100"
PLAN, SAMPLE = region("tennessee")
REST = "at 14 Oak St; staging High School; officer BC Doe; mission water supply; local aid exhausted; GO"


def approve(table):
    ask = next(ask for ask in table.mission.open_asks if ask.purpose == "gate")
    approval = understand("APPROVE 100" + "; TEMA number: 4471" * ("TEMA" in ask.party.name), PLAN)
    table.do(inputs.Respond(ask.id, approval), table.person(ask.party.people[0].mobile))


@pytest.mark.parametrize(("level", "number"), [(3, "number"), (2, "tema"), (1, "tema")])
@pytest.mark.parametrize(
    ("mode", "minutes", "hours"), [("scramble", 30, 24), ("standard", 180, 72), ("extended", 1440, 336)]
)
def test_orders_hold_a_number_and_a_code_word_and_the_mode_sets_the_times(
    level, number, mode, minutes, hours
):
    table = Tabletop(CHIEF, f"LEVEL {level} {mode} NEED 1 engine; house fire {REST}", "tennessee")
    while table.mission.status == "pending":
        assert not table.mission.secrets
        approve(table)
    ask = next(ask for ask in table.mission.open_asks if ask.purpose == "position")
    officer = ask.party.people[0].mobile
    table.do(inputs.Respond(ask.id, Answer("yes")), table.person(officer))
    mission = table.mission
    (orders,) = [said.text for said in table.said if said.message.to.to == officer]
    assert f"number: {mission.fields[number]}\nCode word: {mission.secrets['code_word']}" in orders
    assert mission.held[0].rung.due_at - table.now == timedelta(minutes=minutes)
    assert mission.ends_at - table.now == timedelta(hours=hours)


@pytest.mark.parametrize(
    ("incident", "told"), [("woods fire", True), ("wildfire", True), ("house fire", False)]
)
def test_forestry_hears_only_of_a_wildland_fire(incident, told):
    table = Tabletop(CHIEF, f"NEED 1 engine; {incident} {REST}", "tennessee")
    assert any(said.message.name == "Forestry Duty Officer" for said in table.said) == told


def test_if_tema_is_silent_the_region_is_asked_for_its_number():
    table, asked = Tabletop(CHIEF, f"NEED 1 engine; house fire {REST}", "tennessee"), []
    for _ in range(3):
        asked.append(table.mission.approver_of("TEMA's mission number"))
        for route in table.waiting_routes():
            table.report(route, Progress.DELIVERED)
        table.now += timedelta(minutes=3)
        table.do(inputs.Tick())
    assert asked == ["TEMA Operations", "ESF 4 Desk", "East Region Coordinator"]


def test_one_ordinary_unit_among_specialized_ones_brings_back_the_question():
    table = Tabletop(CHIEF, "NEED 1 hazmat team, 1 engine; spill at 14 Oak St; GO", "tennessee")
    assert table.mission.is_draft
    assert "Is all local mutual aid exhausted?" in table.said[0].text


def test_teams_and_zones():
    assert [len(PLAN.units_in(f"IMT-{letter}")) for letter in "ABCD"] == [3, 6, 10, 15]
    assert (len(PLAN.local_areas), len(PLAN.timezones["America/New_York"])) == (95, 30)
    assert [PLAN.zone_of(county)[8:] for county in ("Roane", "Cumberland")] == ["New_York", "Chicago"]


def test_the_registry_imports_with_no_districts(tmp_path):
    rows = [
        "FDID, Fire Dept Name, HQ City, County, HQ State",
        "01153,Hill VFD,Hill,Dekalb,TN",
        "2,B FD,B,Lee,FL",
    ]
    (tmp_path / "registry.csv").write_text("\n".join(rows))
    (agency,) = read_directory([tmp_path], PLAN).agencies.values()
    assert (agency.area, agency.fdid, agency.opted_in) == ("DeKalb", "01153", False)


def test_check_wants_no_cards_but_an_inventory_and_the_chain():
    def errors(directory):
        return [finding.text for finding in audit(directory, PLAN, date(2026, 4, 14)) if finding.is_error]

    assert errors(SAMPLE) == []
    assert "nobody can be paged" in errors(Directory(**SAMPLE.tables() | {"inventory": ()}))[0]
    vacant = sample(state="tennessee", without=["District 1 Coordinator"])
    assert "no district coordinator" in errors(vacant)[0]


def test_the_two_forms_are_filled_from_the_log():
    story = Story(
        rules={"title": "level 2 activation", "mode": "scramble"}, tema="4471", staging="#High *School"
    )
    story.page(1, "Alcoa", 1, 2)
    story.of(2, "committed", "Alcoa", {1: "E1"})
    story.report(30, "staged", "Alcoa", {1: "E1"})
    (requested,), (deployed,) = story.pages("tn-requested"), story.pages("tn-deployed")
    assert all(
        words in page
        for words in ("4471", "#High *School", "\u00d7Scramble")
        for page in (requested, deployed)
    )
    assert "Engine21Alcoa" in requested
    assert all(words in deployed for words in ("2 x Engine", "Engine E1", "04/14/2026 14:30"))


def test_a_day_with_no_hour_is_queried_and_then_kept_for_the_pages():
    table = Tabletop(CHIEF, f"NEED 1 engine tomorrow; house fire {REST}", "tennessee")
    assert '"tomorrow" is not a time' in table.said[0].text
    table.do(inputs.Describe(understand("GO", PLAN)), table.chief)
    assert (table.mission.status, table.mission.remarks) == ("pending", "wanted tomorrow")
