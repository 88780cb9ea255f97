"""MM01 and MM02, from the log of a mission played on the flows; and who is mailed which."""

import pytest

from bot.drill.stage import Stage
from bot.engine.records import freeze
from bot.paperwork.log import Entry, Heading, Log
from tests.flows.mobilization import FIRE, Mobilization
from tests.paperwork.conftest import Story


@pytest.fixture(scope="module")
def table():
    """District 4's ambulances fail and District 13's go. Then District 4's disaster task force goes short."""
    table = Mobilization(f"extended; NEED ambulance task force; {FIRE}; GO")
    table.answer("yes", "Norwood")
    table.answer("no", "Walpole")
    table.wait(2)
    table.answer("yes", "Newton", "Needham")
    table.order("Framingham Fire Chief", "ADD disaster task force")
    table.answer("yes", "Norwood")
    table.answer("no", "Walpole")
    table.order("Region 3", "DEVIATE District 4 Disaster: the rescue is what we need")
    for who, text in [
        ("Newton Shift", "TEAM ASSEMBLED"),
        ("Newton Shift", "TEAM STAGED"),
        ("Needham Shift", "LOG two transports"),
        ("Framingham Fire Chief", "RELEASE"),
        ("Region 3", "DEVIATION REPORT: the roof was coming down"),
        ("Newton Shift", "TEAM HOME"),
        ("Norwood Shift", "TEAM HOME"),
    ]:
        table.wait(10)
        table.order(who, text)
    assert table.mission.closed
    return table


def pages(table, form):
    story = Story()
    entries = [Entry(at, e.kind, e.who, e.channel, e.facts) for at, e in table.history]
    story.log = Log(Heading.model_validate_json(freeze(table.mission)), entries)
    return story.pages(form)


def test_mm02_has_a_sheet_for_each_task_force_that_went(table):
    ambulances, disaster = pages(table, "mm02")
    times = [ambulances.index(f"04/14/2026 {time}") for time in ("14:00", "14:12", "14:22", "14:42")]
    assert times == sorted(times)  # dispatched, assembled, at staging, demobilized
    assert all(
        text in ambulances for text in ("District 13 Ambulance", "Needham Fire Dept", "two transports")
    )
    assert "Norwood" not in ambulances
    assert "Heavy Rescue" in disaster


def test_mm01_is_filed_by_each_district_and_for_several_regions_by_the_regions_and_the_chair(table):
    sheets = [page for page in pages(table, "mm01") if "coordinator report" in page]
    filers = [
        *(f"District {n} Coordinator" for n in (14, 4, 13, 7)),
        *(f"Region {n} Coordinator" for n in (3, 2, 1)),
    ]
    assert all(name in sheet for name, sheet in zip([*filers, "Mobilization Chair"], sheets, strict=True))
    assert "District 13 Ambulance" in sheets[0]
    assert "District 13 Ambulance" not in sheets[1]
    assert "the roof was coming down" in "".join(pages(table, "mm01"))


def test_units_of_a_team_that_was_stood_down_never_checked_in(table):
    assert "District 4 Ambulance" not in "".join(pages(table, "ics-211"))


def test_only_the_ambulances_district_takes_the_ems_route(table):
    papers = {
        s.message.to.to: s.message.words.values.get("forms")
        for s in table.said
        if s.message.to.channel == "paper"
    }
    assert papers["ems13@example.org"] == papers["oems@example.org"] == ["mm02"]
    assert not {"ems14@example.org", "ems7@example.org"} & papers.keys()


async def test_a_routed_mail_holds_only_its_forms():
    async with Stage(plan="massachusetts", slack="off") as stage:
        await stage.text("Framingham Fire Chief", f"NEED structural task force; {FIRE}; GO")
        await stage.text("Framingham Fire Chief", "DISREGARD")
        await stage.wait(5)
        mailed = {
            e.address: list(e.fields["files"])
            for e in stage.record.sent("mail")
            if e.text.startswith("Paperwork")
        }
    assert mailed["region3@example.org"] == ["26-0001-mm01.pdf"]
    assert "oems@example.org" not in mailed
