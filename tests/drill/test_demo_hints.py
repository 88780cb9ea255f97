"""What the demo tells a visitor to do, and the buttons that it offers."""

import re
from datetime import timedelta

import pytest

from bot.drill.demo.replies import Conversation
from bot.drill.demo.view import View
from bot.drill.stage import START, Stage
from bot.drill.standins.record import Entry
from tests.paperwork.filing import COSTS, LOE, ORLANDO, ROE, commit

CHIEF = "Osceola Fire Chief"


class Visitor:
    def __init__(self, stage):
        self.stage, self.view = stage, View(stage)

    async def hint(self):
        return (await self.view.now())["hint"]["text"]

    async def phone(self, who):
        number = self.stage.cast.phone(who)
        return next(phone for phone in (await self.view.now())["phones"] if phone["id"] == number)

    async def buttons(self, who):
        return [reply.split()[0] for reply in (await self.phone(who))["replies"]]

    async def follow(self):
        """Does as the hint says, with a button that the page shows."""
        page = await self.view.now()
        hint, at = page["hint"]["text"], page["hint"]["at"]
        if "in Slack" in hint:
            return await self.stage.click(f"#{at}", "Acknowledge")
        phone = next(phone for phone in page["phones"] if phone["id"] == at)
        word = "YES" if "is paged" in hint else "".join(re.findall(r"[Tt]ap ([A-Z]+)", hint)[:1])
        offers = page["commands"] or page["requests"] if phone["shelf"] == "chief" else phone["reports"]
        text = next(each for each in phone["replies"] + offers if each.startswith(word))
        return await self.stage.text(at, text)


@pytest.fixture
async def visitor():
    async with Stage(runcard_answer_seconds=45) as stage:
        stage.twilio.picks_up = False
        await stage.text(CHIEF, "BOX 5-001 brush fire at 14 Oak St; staging Heritage Park; GO")
        yield Visitor(stage)


@pytest.mark.parametrize("plan", ["county", "florida", "massachusetts", "tennessee"])
async def test_the_hints_lead_from_the_first_text_to_the_close(plan):
    async with Stage(plan=plan) as stage:
        visitor, seen = Visitor(stage), []
        while "is closed" not in (hint := await visitor.hint()):
            assert seen.count(hint) < 2, f"Doing as it says leads nowhere: {hint}"
            seen.append(hint)
            await visitor.follow()
            await stage.wait(2)
        page = await visitor.view.now()
        assert page["commands"] == []
        assert [phone["name"] for phone in page["phones"] if phone["urgency"] or phone["reports"]] == []


async def test_an_ack_is_asked_for_until_it_is_given(visitor):
    for agency in ("Orange County Shift", "Orlando Shift", "Winter Park Shift"):
        await visitor.stage.text(agency, "YES")
    await visitor.stage.text("Region 5 Coordinator", "STATUS")
    await visitor.stage.wait(5)
    assert await visitor.buttons("Region 5 Coordinator") == ["ACK"]
    assert "Region 5 Coordinator owes an acknowledgement" in await visitor.hint()
    await visitor.follow()
    assert await visitor.buttons("Region 5 Coordinator") == []
    assert "ENROUTE" in await visitor.hint()


async def test_a_page_keeps_its_buttons_through_other_talk_and_loses_them_when_dispatch_answers(visitor):
    await visitor.stage.text("Winter Park Shift", "MENU")
    assert await visitor.buttons("Winter Park Shift") == ["YES", "NO", "WAIT"]
    await visitor.stage.click("#C0ORANGE", "Responding", 6)
    phone = await visitor.phone("Winter Park Shift")
    assert (phone["replies"], phone["reports"], phone["urgency"]) == ([], ["ENROUTE"], 0)


async def test_after_a_call_off_only_the_stand_down_is_owed(visitor):
    await visitor.stage.text("Winter Park Shift", "YES")
    await visitor.stage.text(CHIEF, "DISREGARD")
    page = await visitor.view.now()
    assert [phone["name"] for phone in page["phones"] if phone["urgency"]] == ["Winter Park Shift Commander"]
    assert page["commands"] == []
    await visitor.follow()
    assert "was called off" in await visitor.hint()


async def test_no_report_is_offered_for_a_unit_that_must_not_move():
    async with Stage(slack="off") as stage:
        visitor = Visitor(stage)
        await commit(stage, "8 engines", "E1 E2", by=ORLANDO)
        await stage.fill_in(ORLANDO, COSTS | {"E1 person 1": ROE})
        for text, reports in (("STATUS", ["ENROUTE"]), ("ENROUTE", ["STAGED"]), ("STAGED", [])):
            await stage.text(ORLANDO, text)
            assert (await visitor.phone(ORLANDO))["reports"] == reports
        await stage.fill_in(ORLANDO, {"E2 person 1": LOE})
        assert (await visitor.phone(ORLANDO))["reports"] == ["ENROUTE"]


async def test_a_phone_outside_the_directory_appears_with_its_orders(visitor):
    await visitor.stage.text("Winter Park Shift", "YES E61")
    await visitor.stage.text("Winter Park Shift", "CREW E61 407-555-0161")
    crew = await visitor.phone("407-555-0161")
    assert (crew["name"], crew["shelf"], crew["reports"]) == ("(407) 555-0161", "agencies", ["ENROUTE"])


async def test_a_call_that_rings_on_after_its_page_is_answered_is_not_pressed_on_the_visitor(visitor):
    await visitor.stage.wait(30)
    assert "Orange County Shift Commander is being called" in await visitor.hint()
    await visitor.stage.text("Orange County Shift", "YES")
    assert (await visitor.phone("Orange County Shift"))["call"]["status"] == "ringing"
    assert "Orlando Shift Commander is being called" in await visitor.hint()


async def test_a_second_call_waits_behind_the_one_in_hand(visitor):
    stage, number = visitor.stage, visitor.stage.cast.phone("Winter Park Shift")
    await stage.wait(30)
    await stage.twilio.answer(number)
    first = stage.twilio.calls[number]
    stage.twilio.carry_call({"To": number}, [], first.speech, None)
    call = (await visitor.phone("Winter Park Shift"))["call"]
    assert (call["sid"], call["keys"]) == (first.sid, ["1", "2", "9"])
    await stage.twilio.press(number, "1", call["sid"])
    await stage.settle()
    phone = await visitor.phone("Winter Park Shift")
    assert (phone["reports"], phone["call"]["status"]) == (["ENROUTE"], "ringing")


@pytest.mark.parametrize(
    ("text", "buttons"),
    [
        ("Which box?\n1) 5-001\n2) 5-002\nReply with its number.", ["1", "2"]),
        ("What do you need? 1) Engine 2) Tender 3) Other. Reply 1, 2 or 3.", ["1", "2", "3"]),
        ("Reply 1 for an engine, or 2 for a tender.", ["1", "2"]),
        ("Is this a new incident? Reply NEW or SAME.", ["NEW", "SAME"]),
        ("Is T11 responding? Reply YES 482", ["YES 482", "NO 482", "WAIT 482"]),
        ("Needed first: location. Then reply GO to page.", []),
        ("TEAM Box 5-001: 1) Engine E1 2) Engine E7. Text ENROUTE, then STAGED.", []),
    ],
)
def test_a_question_gets_a_button_for_each_answer(text, buttons):
    entry = Entry(START, "text", "+14075550100", text)
    assert Conversation([entry], "", [], START - timedelta(seconds=45)).replies == buttons
