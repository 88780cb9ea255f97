"""Calls to the bot's number. The usual one is a drill: florida/16-by-phone.drill."""

import re

from bot.drill.stage import Stage
from bot.drill.standins.faults import NoAnswer
from bot.engine.inputs import Inputs
from store.errors import Unavailable

CHIEF, APOPKA, COORDINATOR = "Osceola Fire Chief", "Apopka Shift", "Region 5 Coordinator"
DISPATCH, STRANGER = "+14075550190", "+14075550142"


def staged(**settings):
    return Stage(slack="off", runcard_dispatch_phone=DISPATCH, **settings)


async def test_a_caller_never_hears_the_go_code_and_needs_it():
    async with staged(runcard_go_code=True) as stage:
        await stage.ring(CHIEF)
        await stage.speak(CHIEF, "Box five dash oh oh two. Barn fire at 14 Oak Street. Go.")
        code = re.search(r"GO (\d{6})", stage.texts(CHIEF)[-1])[1]
        await stage.press(CHIEF, "1#")
        assert "not the code" in stage.heard(CHIEF)
        await stage.speak(CHIEF, "Staging at the high school")
        await stage.press(CHIEF, "000000#")
        assert "not the code" in stage.heard(CHIEF) and not stage.texts(APOPKA)
        await stage.press(CHIEF, code + "#")
        assert "MUTUAL AID" in stage.texts(APOPKA)[0]
        assert not any(code in each.fields["Twiml"] for each in stage.record.sent("speech"))


async def test_a_key_counts_only_for_what_was_heard_and_only_once():
    async with staged() as stage:
        await stage.ring(CHIEF)
        await stage.speak(CHIEF, "Box 5002 barn fire at 14 Oak Street")
        await stage.text(CHIEF, "location: 90 Pine Rd")
        await stage.press(CHIEF, "1")
        assert "has just changed" in stage.heard(CHIEF) and "90 Pine Road" in stage.heard(CHIEF)
        assert not stage.texts(APOPKA)
        call = stage.twilio.calls[stage.cast.phone(CHIEF)]
        action, form = call.speech.action, {"CallSid": call.sid, "From": call.to, "Digits": "1"}
        assert await stage.twilio.webhook(action, form) == await stage.twilio.webhook(action, form)
        await stage.text("Seminole Fire Chief", "BOX 5-003 brush fire at 7 Elm St; GO")

        await stage.ring(APOPKA)
        assert "Water Tender" in stage.heard(APOPKA) and "Brush" not in stage.heard(APOPKA)
        await stage.speak(APOPKA, "Yes.")
        assert "Use the keys" in stage.heard(APOPKA)
        await stage.press(APOPKA, "*")
        await stage.press(APOPKA, "1")
        assert "with Brush Truck" in stage.texts(APOPKA)[-1] and len(stage.texts(APOPKA)) == 3
        await stage.press(APOPKA, "7")
        assert not stage.texts("Maitland")
        await stage.press(APOPKA, "1")
        assert "Brush Truck" in stage.texts("Maitland")[0]

        await stage.wait(200)  # the other page lapses, and a late yes is still wanted
        await stage.ring(APOPKA)
        await stage.press(APOPKA, "1")
        assert "with Water Tender" in stage.heard(APOPKA)
        await stage.ring("Ocoee Shift")
        assert "Do not respond" in stage.heard("Ocoee Shift")

        await stage.ring(CHIEF)
        await stage.speak(CHIEF, "Disregard.")
        assert "Press 1 to send that" in stage.heard(CHIEF) and "CALLED OFF" not in stage.texts(CHIEF)[-1]
        await stage.press(CHIEF, "1")
        assert "CALLED OFF" in stage.texts(CHIEF)[-1]


async def test_a_question_says_what_it_counts_and_a_spoken_yes_keeps_its_unit():
    async with staged() as stage:
        await stage.ring(CHIEF)
        await stage.speak(CHIEF, "I need engines and 2 tankers at 14 Oak Street")
        assert "How many engine units?" in stage.heard(CHIEF)
        await stage.text(CHIEF, "BOX 5-002 barn fire at 14 Oak St; GO")
        await stage.ring(APOPKA)
        await stage.speak(APOPKA, "Yeah we can send tanker 31")
        assert "Press 1 to send that" in stage.heard(APOPKA) and len(stage.texts(APOPKA)) == 1
        await stage.press(APOPKA, "1")
        assert "TANKER31" in stage.texts(CHIEF)[-1]


async def test_every_dead_end_leads_to_a_person(monkeypatch):
    async with staged() as stage:
        await stage.ring(CHIEF)
        await stage.press(CHIEF, "5*009#")
        assert "no box five dash zero zero nine" in stage.heard(CHIEF) and not stage.calls(DISPATCH)
        await stage.speak(CHIEF, "Rocks 5 of 2 born higher", confidence=0.1)
        assert len(stage.calls(DISPATCH)) == 1 and not stage.texts(CHIEF)

        await stage.ring(APOPKA)
        await stage.speak(APOPKA, "")
        assert len(stage.calls(DISPATCH)) == 2

        await stage.ring("Ocoee Shift")
        await stage.speak("Ocoee Shift", "May day. May day.", confidence=0.1)
        assert "EMERGENCY from Ocoee" in stage.texts(COORDINATOR)[-1] and len(stage.calls(DISPATCH)) == 3

        stage.twilio.faults.add(NoAnswer("busy"), to=DISPATCH)
        await stage.ring(STRANGER)
        assert "not 911" in stage.heard(STRANGER) and STRANGER not in stage.texts(COORDINATOR)[-1]
        await stage.speak(STRANGER, "We have a firefighter down on Route 9")
        assert f"EMERGENCY from {STRANGER}" in stage.texts(COORDINATOR)[-1]

        async def unavailable(*_):
            raise Unavailable("it is down")

        monkeypatch.setattr(Inputs, "take", unavailable)
        await stage.ring("Seminole Fire Chief")
        assert len(stage.calls(DISPATCH)) == 5 and "Use your radio" in stage.heard("Seminole Fire Chief")
