"""CARD, INVENTORY and TEST: what waits for answers."""

from datetime import UTC, datetime

import pytest
from aiohttp import ClientSession

from bot.drill.player import play
from bot.drill.stage import SAMPLES, START
from bot.drill.standins.faults import Refuse, Undelivered
from bot.engine.records import summaries
from bot.flows.upkeep import hours
from store import missions
from store.database import opened

CHIEF, APK, OCO, SEMINOLE = "Osceola Fire Chief", "APK Fire Chief", "OCO Fire Chief", "Seminole Fire Chief"
COUNTY, REGION = "Orange County Coordinator", "Region 5 Coordinator"


async def nothing_is_due(stage):
    async with opened(stage.settings.database_url) as database, database.transaction() as tx:
        return await missions.next_deadline(tx, START) is None


async def test_a_changed_card_asks_only_those_whose_rows_changed(talking, files):
    async with talking() as say:
        await say(REGION, "CARD 5-002")
        for chief in (APK, OCO, SEMINOLE):
            await say.answer(chief, "APPROVE")
        assert "Every agency has approved" in say.last(CHIEF)
        assert await nothing_is_due(say.stage)
        assert await summaries(say.stage.settings.database_url) == []

        files.swap(
            "cards", "Ocoee Fire Dept,Seminole County Fire Dept", "Seminole County Fire Dept,Ocoee Fire Dept"
        )
        await say.reimport()
        assert "chiefs of Seminole County Fire Dept, Ocoee Fire Dept." in await say(CHIEF, "CARD 5-002")


async def test_an_approval_opts_in_for_that_card_and_those_rows_only(talking, files):
    files.swap("agencies", 'yes,,"28.68', 'no,,"28.68')
    async with talking() as say:
        await say(CHIEF, "CARD 5-002")
        assert "to opt in for this card" in say.last(APK)
        assert await say.paged() == ["Ocoee Shift Commander"]
        await say.answer(APK, "APPROVE")
        assert await say.paged() == ["Apopka Shift Commander"]
        assert await say.paged("5-003", SEMINOLE) == ["Maitland Shift Commander"]
        files.add("cards", "5-002,Osceola County Fire Rescue,,,,,Engine,Apopka Fire Dept,Ocoee Fire Dept,,,2")
        await say.reimport()
        assert await say.paged() == ["Ocoee Shift Commander"]


async def test_an_agency_that_refused_is_passed_over_on_that_card_only(talking):
    async with talking() as say:
        await say(CHIEF, "CARD 5-002")
        await say.answer(APK, "DENY")
        assert "was denied by APK Fire Chief" in await say.answer(APK, "APPROVE")
        assert await say.paged() == ["Ocoee Shift Commander"]
        assert await say.paged("5-003", SEMINOLE) == ["Apopka Shift Commander"]


async def test_an_answer_to_rows_that_have_since_changed_is_not_recorded(talking, files):
    async with talking() as say:
        await say(CHIEF, "CARD 5-002")
        files.swap(
            "cards",
            "Water Tender,Apopka Fire Dept,Ocoee Fire Dept,Sem",
            "Water Tender,Ocoee Fire Dept,Apopka Fire Dept,Sem",
        )
        await say.reimport()
        assert "no longer as we sent it" in await say.answer(APK, "APPROVE")
        assert "was changed before Apopka Fire Dept answered" in say.last(CHIEF)
        assert [fact.key for fact in await say.history()] == [("card", "OSC", "5-002")]


async def test_silence_goes_back_to_the_sender_and_a_late_answer_counts(talking):
    async with talking() as say:
        assert "No chief is listed for Maitland Fire Dept" in await say(SEMINOLE, "CARD 5-003")
        await say(SEMINOLE, "CARD 5-003")
        assert len(say.stage.texts(APK)) == 1
        await say.skip(24)
        assert len(say.stage.calls(APK)) == 1
        await say.skip(25)
        assert "no answer from Apopka Fire Dept" in say.last(SEMINOLE)
        assert "Approved" in await say.answer(APK, "APPROVE")
        assert "still lacks the approval of Maitland Fire Dept" in say.last(SEMINOLE)
        assert await nothing_is_due(say.stage)


async def test_nobody_is_disturbed_at_night(talking):
    async with talking(start=datetime(2026, 4, 14, 23, 0, tzinfo=UTC)) as say:  # 19:00
        await say("Osceola County Coordinator", "TEST NOW")
        await say(APK, "INVENTORY engine 5 2 0")
        await say.skip(1)
        before = len(say.stage.record.sent("text"))
        await say.skip(3)
        assert "Approved" in await say.answer(COUNTY, "APPROVE")
        assert "goes at 08:00 Wed Apr 15" in await say(SEMINOLE, "CARD 5-003")
        await say.skip(8.9)
        assert len(say.stage.record.sent("text")) == before + 2
        assert not say.stage.record.sent("call")
        await say.skip(0.2)
        assert say.stage.calls(CHIEF)
        assert "Approved by" in " ".join(say.stage.texts(APK))
        assert "run card 5-003" in " ".join(say.stage.texts(APK))


@pytest.mark.parametrize(("word", "heard"), [("yes", "ORDERS"), ("no", "Got your no")])
async def test_open_errands_leave_a_bare_answer_to_the_page(talking, files, word, heard):
    files.swap("contacts", "Apopka Fire Dept,chief,", "Apopka Fire Dept,chief; duty officer,")
    async with talking() as say:
        await say(CHIEF, "CARD 5-002")
        await say(COUNTY, "TEST NOW")
        assert "APPROVE or DENY with the code" in await say(APK, word)
        await say(CHIEF, "BOX 5-002 barn fire at 14 Oak St GO")
        assert heard in await say(APK, word)
        assert len(await say.history()) == 1


async def test_an_errand_is_answered_by_key_or_button(talking, files):
    files.swap("contacts", "(407) 555-0103,,,", ",(407) 555-0103,,")
    files.swap("contacts", "(407) 555-0104,,,", ",,,U0OCOEE")
    async with talking(slack="http") as say:
        await say(CHIEF, "CARD 5-002")
        await say.stage.wait(5)
        await say.stage.press(APK, "1")
        await say.stage.click(OCO, "Refuse")
        await say.stage.wait(3)
        answers = {fact.key[-1]: (fact.value["agrees"], fact.channel) for fact in (await say.history())[1:]}
        assert answers == {"APK": (True, "voice"), "OCO": (False, "slack")}
        assert not say.stage.posts(OCO)[0].labelled("Refuse")


async def test_an_inventory_change_counts_only_once_approved(talking):
    async with talking() as say:
        await say(APK, "INVENTORY tanker available 0")
        assert "Water Tender 1/1/0" in await say("Apopka Shift", "INVENTORY")
        await say.answer(COUNTY, "APPROVE")
        await say(CHIEF, "NEED 1 tanker barn fire at 28.68, -81.51 GO")
        assert say.last("Ocoee Shift").startswith("MUTUAL AID")
        [fact] = await say.history()
        assert (fact.who, fact.value["asked_by"]) == (COUNTY, APK)


async def test_an_inventory_change_climbs_can_be_denied_and_is_replaced_by_a_later_one(talking):
    async with talking() as say:
        await say(APK, "INVENTORY engine 9 9 9")
        first = say.code(COUNTY, "APPROVE")
        await say(APK, "INVENTORY engine 5 2 0")
        assert "no longer needs an answer" in await say(COUNTY, f"APPROVE {first}")
        await say.skip(18.1)
        await say.skip(24)
        await say.answer(REGION, "DENY")
        for told in (APK, COUNTY):
            assert (
                "Denied by Region 5 Coordinator: Apopka Fire Dept still lists Engine as 4 total"
                in say.last(told)
            )
        assert await say.history() == []
        assert await nothing_is_due(say.stage)


async def test_a_chief_who_coordinates_does_not_approve_their_own_change(talking, files):
    files.swap("contacts", "(407) 555-0153", "(407) 555-0103")
    async with talking() as say:
        assert "Region 5 Coordinator is asked" in await say(APK, "INVENTORY foam truck 1 1 0")


async def test_the_test_sends_a_contact_card_and_reports_to_each_ones_coordinator(talking):
    async with talking() as say:
        stage = say.stage
        stage.twilio.faults.add(Undelivered(30003), to=stage.cast.phone("Apopka Shift"), kind="sms")
        stage.twilio.faults.add(Refuse(400, 21211), to=stage.cast.phone("Apopka Shift"), kind="call")
        await say(COUNTY, "TEST NOW")
        assert not stage.texts(CHIEF)
        assert "passed the test" in await say("Ocoee Shift", "yes")
        card = stage.record.sent("text", stage.cast.phone("Ocoee Shift"))[0]
        assert card.fields["MediaUrl"] == f"{stage.settings.runcard_public_url}/runcard.vcf"
        async with ClientSession() as session, session.get(f"{stage.bot.url}/runcard.vcf") as response:
            assert response.content_type == "text/vcard"
            assert (
                f"\r\nTEL;TYPE=CELL:{stage.settings.twilio_from_number}\r\nEND:VCARD" in await response.text()
            )
        await stage.wait(10)
        await say.skip(2)
        await say.skip(2)
        report = say.last(COUNTY)
        assert "1 of 13 answered" in report
        assert "Could not be reached: Apopka Shift Commander (407) 555-0115." in report
        assert "Ocoee Shift" not in report
        assert "No answer: Orange County Coordinator (407) 555-0153." in say.last(REGION)
        assert await nothing_is_due(stage)


async def test_a_test_is_never_ahead_of_a_page(talking):
    async with talking(runcard_sms_per_second=1) as say:
        await say(COUNTY, "TEST NOW")
        before = len(say.stage.record.sent("text"))
        await say(CHIEF, "BOX 5-002 barn fire at 14 Oak St GO")
        await say.stage.wait(60)
        later = [each.text for each in say.stage.record.sent("text")[before:]]
        first_test = next(n for n, text in enumerate(later) if "ot a page" in text)
        assert any(text.startswith("MUTUAL AID") for text in later[:first_test])
        assert not any(text.startswith("NOTICE") for text in later[first_test:])


async def test_the_monthly_test_runs_once_however_often_it_is_switched_on_and_not_once_off(talking):
    def tests(say):
        return sum("TEST only" in text for text in say.stage.texts(CHIEF))

    async with talking() as say:
        for _ in range(2):
            await say("Osceola County Coordinator", "TEST ON")
        await say.skip(523.9)
        assert tests(say) == 0
        await say.skip(0.1)
        assert tests(say) == 1
        await say.skip(28 * 24)
        assert tests(say) == 2
        await say("Osceola County Coordinator", "TEST OFF")
        await say.skip(28 * 24)
        assert tests(say) == 2
        assert await nothing_is_due(say.stage)


@pytest.mark.parametrize(
    ("zone", "after", "expected"),
    [
        ("America/New_York", "2026-03-04 15:00Z", "2026-04-01 14:00Z"),
        ("America/New_York", "2026-10-07 14:00Z", "2026-11-04 15:00Z"),
        ("America/Chicago", "2026-10-07 14:00Z", "2026-10-07 15:00Z"),
    ],
)
def test_the_test_keeps_its_local_hour(zone, after, expected):
    assert hours.next_test(datetime.fromisoformat(after), zone) == datetime.fromisoformat(expected)


@pytest.mark.parametrize(
    "drill", sorted((SAMPLES / "florida").glob("2?-*.drill")), ids=lambda path: path.stem
)
async def test_the_shipped_drills_hold(drill, db_settings):
    await play(drill, **db_settings)
