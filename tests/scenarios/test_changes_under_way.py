"""The directory or the plan changes while missions are open."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import bot.plans
from bot.directory.model import Directory
from bot.directory.storage import save
from bot.drill.cast import Cast
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from bot.plans import load_plan
from bot.plans.renaming import fit
from store.database import opened
from tests.engine.story import APOPKA, OCOEE
from tests.scenarios.region import (
    APOPKA_CAPTAIN,
    CHIEF,
    COORDINATOR,
    DETAILS,
    DISPATCH,
    answer,
    code,
    count,
    last,
    missions,
    pages,
    positions,
    request,
    sample,
    slack,
)

NEW, CHIEFS_OWN = "+14075550190", "+14075550100"
PLANS = Path(bot.plans.__file__).parent


async def relist(stage, change, directory=None):
    """`change` gives each contact as it is to be, or None."""
    tables = (directory or stage.directory).tables()
    tables["contacts"] = list(filter(None, map(change, tables["contacts"])))
    async with opened(stage.settings.database_url) as database:
        await save(database, Directory(**tables))
    if stage.bot:
        await stage.bot.upkeep.audit()  # any transaction finds the new directory
        await stage.settle()


def changing(who, **changes):
    return lambda contact: replace(contact, **changes) if who in contact.name else contact


def without(who):
    return lambda contact: None if who in contact.name else contact


async def rolling(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T1")
    await stage.text(APOPKA, "ENROUTE")


async def replan(stage, *edits):
    text = (PLANS / "florida.toml").read_text()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    (path := stage.home / "ours.toml").write_text(text)
    shutil.copy(PLANS / "florida-rates.csv", stage.home)
    await stage.stop()
    stage.settings = stage.settings.model_copy(update={"runcard_plan": str(path)})


@pytest.mark.parametrize("name", ["Apopka Shift Commander", "Apopka B Shift"])
async def test_a_stand_down_goes_to_the_listed_phone_only(stage_factory, name):
    async with stage_factory() as stage:
        await rolling(stage)
        await relist(stage, changing(APOPKA, mobile=NEW, name=name))
        await stage.text(CHIEF, "DISREGARD")
        assert "DO NOT RESPOND" in last(stage, NEW) and not count(stage, APOPKA, "DO NOT RESPOND")
        await answer(stage, NEW, "ACK")
        assert "is acknowledged" in last(stage, NEW)


async def test_a_page_that_is_out_goes_again_to_the_new_phone_and_the_old_one_cannot_answer(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(60)
        await relist(
            stage, lambda c: changing("Tampa", mobile="+14075550115")(changing(APOPKA, mobile=NEW)(c))
        )
        await answer(stage, APOPKA)
        await stage.wait(170)
        assert await positions(stage) == [("asking", "Apopka", None)] and len(pages(stage, NEW)) == 1
        await answer(stage, NEW)
        assert await positions(stage) == [("committed", "Apopka", None)]


async def test_orders_that_have_not_left_go_to_the_new_phone_which_has_the_old_code(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        stage.twilio.faults.add(Refuse(503), to=stage.cast.phone(APOPKA))
        await answer(stage, APOPKA, rest="T1")
        await relist(stage, changing(APOPKA, mobile=NEW))
        stage.twilio.faults.clear()
        await stage.wait(10)
        assert count(stage, NEW, "ORDERS") == 1 and not count(stage, APOPKA, "ORDERS")
        await stage.text(NEW, f"UNABLE {code(stage, APOPKA)}")
        assert pages(stage, OCOEE)


@pytest.mark.parametrize("while_down", [False, True])
async def test_the_chiefs_rights_and_news_go_with_the_chief_and_not_with_the_number(
    stage_factory, while_down
):
    async with stage_factory() as stage:
        await request(stage)
        if while_down:
            await stage.stop()
        await relist(stage, lambda c: changing("Tampa", mobile=CHIEFS_OWN)(changing(CHIEF, mobile=NEW)(c)))
        if while_down:
            await stage.start()
        await answer(stage, APOPKA)
        await stage.text(CHIEFS_OWN, "DISREGARD")
        assert "no open mission" in last(stage, CHIEFS_OWN) and not count(stage, CHIEFS_OWN, "FILLED")
        assert count(stage, NEW, "FILLED") == 1
        await stage.text(NEW, "DISREGARD")
        assert (await missions(stage))[0].status == "cancelled"


async def test_a_draft_follows_its_chief_to_a_new_phone(stage):
    await stage.text(CHIEF, f"BOX 5-002 {DETAILS}")
    await relist(stage, changing(CHIEF, mobile=NEW))
    await stage.text(NEW, "GO")
    assert pages(stage, APOPKA)


@pytest.mark.parametrize("change", [without(CHIEF), changing(CHIEF, roles=("duty officer",))])
async def test_one_who_is_chief_no_longer_cannot_direct_but_is_heard(stage, change):
    await rolling(stage)
    await relist(stage, change)
    await stage.text(CHIEF, "DISREGARD")
    await stage.text(CHIEF, "MAYDAY firefighter down")
    assert (await missions(stage))[0].status == "filled" and "firefighter down" in await slack(stage)


async def test_a_removed_officer_is_heard_for_the_unit_that_is_out_and_for_nothing_else(stage_factory):
    async with stage_factory() as stage:
        await rolling(stage)
        await stage.text("Seminole Fire Chief", f"BOX 5-003 {DETAILS}; GO")
        await relist(stage, without(APOPKA))
        await stage.text(APOPKA, "STAGED")
        await answer(stage, APOPKA)
        await stage.wait(6 * 86400)
        await stage.text(APOPKA, "INJURY one firefighter burned")
        assert await positions(stage, 0) == [("staged", "Apopka", "T1")]
        assert "Apopka" not in str(await positions(stage, 1))
        assert count(stage, CHIEF, "firefighter burned") and count(stage, COORDINATOR, "INJURY Box 5-002")


async def test_whoever_has_come_on_duty_since_the_page_gets_the_stand_down_too():
    async with Stage(sample(replace(APOPKA_CAPTAIN, order=2))) as stage:
        await rolling(stage)
        await stage.text("Apopka Captain", "ONCALL")
        await stage.text(CHIEF, "DISREGARD")
        assert count(stage, APOPKA, "DO NOT RESPOND") == count(stage, "Apopka Captain", "DO NOT RESPOND") == 1


async def test_a_mission_moves_to_its_centers_new_channel(stage):
    await rolling(stage)
    center = next(each.id for each in stage.directory.of_kind("regional dispatch"))
    await relist(stage, lambda contact: contact, moved := sample(**{center: {"slack_channel": "C0MOVED"}}))
    await stage.text(APOPKA, "road is washed out at the bridge")
    assert "washed out" not in await slack(stage)
    stage.cast = Cast(moved)
    assert "washed out" in await slack(stage, "#C0MOVED")


async def test_a_renamed_role_keeps_its_notices_and_its_rights(stage_factory):
    async with stage_factory() as stage:
        await rolling(stage)
        await replan(stage, ("regional coordinator", "region coordinator"))
        await stage.start()
        assert "roles that the plan does not have: regional coordinator" in await slack(stage)
        await relist(stage, changing("Region 5 Coord", roles=("region coordinator",)))
        await stage.text(APOPKA, "INJURY one firefighter, ankle")
        await stage.text(COORDINATOR, "RELEASE")
        assert count(stage, COORDINATOR, "INJURY Box") == 1
        assert await positions(stage) == [("released", "Apopka", "T1")]


async def test_a_draft_goes_under_its_deployments_new_name(stage):
    await stage.text(CHIEF, f"STATEWIDE NEED 2 engines; {DETAILS}")
    await replan(stage, ("deployments.statewide", "deployments.state"), ('"statewide"', '"state"'))
    await stage.start()
    await stage.text(CHIEF, "GO")
    assert (await missions(stage))[0].status == "pending"


@pytest.mark.parametrize("name", ["florida", "massachusetts", "tennessee"])
def test_every_role_and_deployment_is_found_again_when_all_are_renamed(name):
    plan = load_plan(name)
    text = plan.model_dump_json()
    for role in plan.roles:
        text = text.replace(f'"{role}"', f'"new {role}"').replace(f'"{role}@', f'"new {role}@')
    renamed = type(plan).model_validate_json(text)
    renamed = renamed.model_copy(
        update={"deployments": {f"{k} 2": v for k, v in renamed.deployments.items()}}
    )
    for kind, rules in plan.deployments.items():
        found = fit(kind, rules.in_mode(""), renamed)
        assert (found.kind, found.lost) == (f"{kind} 2", [])
        assert found.rules == renamed.deployments[found.kind].in_mode("")
        assert fit(kind, rules, plan).rules is rules


async def test_the_coordinator_stands_in_for_a_role_that_is_gone_and_dispatch_is_told(stage):
    await rolling(stage)
    await replan(
        stage,
        ('"county emergency manager" = "county"\n', ""),
        ("county emergency manager", "county coordinator"),
    )
    await relist(stage, without("Emergency Manager"))
    await stage.start()
    assert "no county emergency manager any more. On mission 26-0001" in await slack(stage, DISPATCH)
