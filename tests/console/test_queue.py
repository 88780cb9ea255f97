"""A center with no Slack and no dispatcher's phone is reached by its console, while that is open."""

import re

import pytest

from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from bot.engine.desks import LEASE
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    answer,
    count,
    last,
    missions,
    positions,
    request,
    sample,
)

GONE = LEASE.total_seconds()


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:
        yield stage


async def kinds(desk):
    return [kind for kind, _ in await desk.queue()]


async def item(desk, kind):
    return next(seen for each, seen in await desk.queue() if each == kind)


async def test_one_queue_holds_all_that_needs_a_person(stage_factory, sign_in):
    async with stage_factory(slack="off") as stage:
        desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
        await request(stage, "5-001")
        await answer(stage, "Orlando Shift", "YES", "E51 E52")
        await stage.text("Orlando Shift", "E52 needs the gate code")
        await stage.text("Winter Park Shift", "we can send a brush truck instead")
        await stage.text("Tampa Shift", "who do I call about the hydrant grant")
        await stage.text("Orlando Shift", "mayday E51 rolled over")
        assert await kinds(desk) == ["emergency", "offer", "unread", "message"]
        assert count(stage, COORDINATOR, "hydrant") == 0

        emergency = await item(desk, "emergency")
        assert '"mayday E51 rolled over"' in emergency.words
        assert (await desk.press(emergency, "Acknowledge")).status == 200
        assert last(stage, "Orlando Shift").startswith("Desk 4 at Orange County Fire Rescue Communications")
        again = await desk.press(emergency, "Acknowledge")
        assert (again.status, "is acknowledged by Desk 4" in again.words) == (409, True)
        await desk.press(await item(desk, "offer"), "Accept")
        assert (await positions(stage))[5][:2] == ("committed", "Winter")
        await desk.press(await item(desk, "unread"), "Acknowledge")
        message = await item(desk, "message")
        assert [(await desk.press(message, "Acknowledge")).status for _ in range(2)] == [200, 409]
        assert await kinds(desk) == []
        assert re.search("Acknowledged: .*gate code", (await desk.get("/console/missions/26-0001")).words)


async def test_a_desk_stops_counting_when_its_screen_is_gone_and_catches_up(stage, sign_in):
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    await stage.text("Seminole Shift", "who do I call about the hydrant grant")
    assert "Passed to Orange County Fire Rescue Communications Center" in last(stage, "Seminole Shift")
    await stage.wait(91)  # half its wait, at which the screen is found to be gone
    assert count(stage, COORDINATOR, "hydrant") == 1

    await stage.text("Maitland Shift", "mayday firefighter down at our station")
    assert "Communications" not in last(stage, "Maitland Shift")
    assert count(stage, COORDINATOR, "firefighter down") == 1
    assert await kinds(desk) == ["emergency", "unread"]
    for kind in ("emergency", "unread"):
        await desk.press(await item(desk, kind), "Acknowledge")
    assert "is acknowledged by Desk 4" in last(stage, COORDINATOR)
    assert await kinds(desk) == []


async def test_a_county_is_paged_at_its_console_for_an_agency_with_no_phone(sign_in):
    async with Stage(sample(without=["Apopka Shift Commander", "APK Fire Chief"]), slack="off") as stage:
        county = await (await sign_in(stage)).sit_down("OCC", "OC 2")
        await request(stage)
        page = await item(county, "page")
        assert "Apopka Fire Dept: MUTUAL AID Box 5-002" in page.words
        assert "ORDERS Box 5-002" in (await county.press(page, "Responding", unit="T11")).words
        await stage.text(CHIEF, "TELL use the north gate")
        assert "use the north gate" in (await item(county, "message")).words
        await stage.text(CHIEF, "DISREGARD")
        assert "DO NOT RESPOND" in (await item(county, "confirm")).words

        await stage.wait(GONE)
        await request(stage, details="barn fire at 900 Pine Rd")
        assert await positions(stage) == [("asking", "Ocoee", None)]


async def test_what_must_be_radioed_and_the_bots_own_troubles(stage, sign_in):
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    stage.twilio.faults.add(Refuse(503))
    await request(stage)
    for _ in range(8):
        await desk.watch()
        await stage.wait(GONE / 2)
    assert (await kinds(desk))[:3] == ["own_trouble", "own_trouble", "radio"]  # texts, and calls
    radio = await item(desk, "radio")
    assert "Apopka Fire Dept cannot be sent" in radio.words
    assert "(407) 555-0115" in radio.words
    await desk.press(radio, "Responding")
    for _ in range(2):
        await desk.press(await item(desk, "own_trouble"), "Acknowledge")
    assert await positions(stage) == [("committed", "Apopka", None)]
    await stage.wait(GONE / 2)
    assert "own_trouble" not in await kinds(desk)
    assert re.search("has not reached Apopka Shift Commander. .*ORDERS", (await desk.watch()).words)


async def test_a_desk_that_opens_late_takes_its_turn_on_a_stand_down(stage, sign_in):
    await request(stage)
    await answer(stage, "Apopka Shift", "YES", "T11")
    await stage.text(CHIEF, "DISREGARD")
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    assert await kinds(desk) == []
    while not await kinds(desk):
        assert count(stage, COORDINATOR, "RADIO Apopka") == 0
        await stage.wait(GONE - 1)
    assert "RADIO Apopka Fire Dept now" in (await item(desk, "confirm")).words


async def test_a_desk_that_opens_late_has_only_the_latest_messages_of_the_last_day(
    stage, sign_in, monkeypatch
):
    monkeypatch.setattr("store.desks.MOST_UNREAD", 2)
    await request(stage)
    await answer(stage, "Apopka Shift", "YES", "T11")
    await stage.text("Apopka Shift", "STAGED")
    await stage.text("Apopka Shift", "the north gate is locked")
    await stage.wait(24 * 3600)
    for gate in ("south", "east", "west"):
        await stage.text("Apopka Shift", f"the {gate} gate is locked")
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    for shown in (["east", "west"], ["south", "west"], ["west"]):
        assert re.findall(r"the (\w+) gate", (await desk.watch()).words) == shown
        await desk.press(await item(desk, "message"), "Acknowledge")


async def test_an_unsent_request_is_completed_and_sent_from_the_queue(stage, sign_in):
    await stage.text(CHIEF, "BOX 5-002")
    await stage.wait(200)
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    unsent = await item(desk, "handover")
    assert "Drop the unsent request of Osceola" in (await desk.press(unsent, "Drop it")).words
    form = await desk.get(re.search(r'href="(/console/request[^"]+)"', unsent.html)[1])
    await desk.press(await desk.press(form, "Read it back", location="14 Oak St"), "GO: send it")
    assert await positions(stage) == [("asking", "Apopka", None)]
    assert "handover" not in await kinds(desk)


async def test_an_approval_is_given_in_the_queue(stage, sign_in):
    await stage.text("Lake Fire Chief", "NEED 1 engine; barn fire at 14 Oak St; GO")
    assert (await missions(stage))[0].status == "pending"
    coordinator = await sign_in(stage, COORDINATOR)
    gate = await item(coordinator, "gate")
    assert "Are you sure? Refuse" in (await coordinator.press(gate, "Deny")).words
    await coordinator.press(gate, "Approve")
    assert (await missions(stage))[0].status == "filling"


async def test_other_ladders_show_by_themselves(stage, sign_in):
    chief = await sign_in(stage, "APK Fire Chief")
    await stage.text("407-555-0198", "JOIN Apopka as duty officer; name: B Shift")
    ((_, joining),) = await chief.queue()
    assert "B Shift" in joining.words
    yes = re.search(r'value="answer approve[^>]*>([^<]+)', joining.html)[1]
    assert (await chief.press(joining, yes)).status == 200
    await stage.text("407-555-0198", "WHO")
    assert "Apopka Fire Dept" in last(stage, "407-555-0198")
    assert "B Shift" in [contact.name for contact in stage.bot.engine.directory.contacts]
