"""From a chief's first words to GO."""

import pytest

from bot.directory.model import Agency, Card, CardRow, Contact
from bot.language import gsm
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    DETAILS,
    answer,
    count,
    last,
    missions,
    pages,
    positions,
    request,
    sample,
    slack,
)

APOPKA = "Apopka Shift"
TENDER = (CardRow("Water Tender", ("APK",)),)


async def test_go_pages_nobody_until_the_blocking_fields_are_in(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, "BOX 5-002 barn fire; GO")
        assert "Needed first: location" in last(stage, CHIEF)
        await stage.text(CHIEF, "behind the old grove")
        assert "Location: behind the old grove" in last(stage, CHIEF)
        assert not stage.texts(APOPKA)
        await stage.text(CHIEF, "GO")
        assert "barn fire at behind the old grove" in last(stage, APOPKA)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
async def test_a_request_in_two_texts_is_one_request_in_either_order(stage_factory, order):
    pieces = ["BOX 5-002 barn fire at 14 Oak St", "staging Heritage Park; officer BC Doe radio B4; GO"]
    async with stage_factory() as stage:
        for index in order:
            await stage.text(CHIEF, pieces[index])
        (mission,) = await missions(stage)
        assert (mission.location, mission.staging) == ("14 Oak St", "Heritage Park")
        assert len(pages(stage, APOPKA)) == 1


async def test_a_go_meant_for_an_unknown_box_never_pages_the_earlier_one(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, "BOX 5-002 barn fire at 14 Oak St")
        await stage.text(CHIEF, "BOX 5-003")
        assert "has no box 5-003. It has: 5-001, 5-002" in last(stage, CHIEF)
        await stage.text(CHIEF, "GO")
        assert await missions(stage) == []


async def test_the_card_fills_in_staging_and_its_instructions_go_with_the_orders(stage_factory):
    card = Card("0510", "OSC", TENDER, staging="Station 12", instructions="Bring a dump tank")
    async with stage_factory(sample(card)) as stage:
        await stage.text(CHIEF, "Box 0510 barn fire at 14 Oak St; channel TAC 3; GO")
        await answer(stage, APOPKA)
        for part in (
            "26-0001",
            "Staging: Station 12",
            "Radio channel: TAC 3",
            "14 Oak St",
            "Bring a dump tank",
        ):
            assert part in last(stage, APOPKA)


@pytest.mark.parametrize(
    ("place", "query"),
    [
        ("-81.36, 28.29", "look swapped"),
        ("42.36, -71.06", "far outside Florida"),
        ("17R MM 5512 30", "halves"),
    ],
)
async def test_a_doubtful_point_is_queried_once_and_then_sent_as_typed(stage_factory, place, query):
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"BOX 5-002 barn fire at {place}; GO")
        assert query in last(stage, CHIEF)
        assert not stage.texts(APOPKA)
        await stage.text(CHIEF, "GO")
        assert place in last(stage, APOPKA)


async def test_a_long_description_is_cut_from_the_page_and_comes_whole_with_the_orders(stage_factory):
    task = "protect the homes along the east flank and " * 8 + "hold the canal"
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"BOX 5-001 brush fire at 14 Oak St; mission: {task}; GO")
        page = last(stage, "Orange County Shift")
        assert gsm.segments(page) == 2
        assert "Mission: protect the homes" in page and "...\n" in page and "Reply YES" in page
        await answer(stage, "Orange County Shift")
        assert task in last(stage, "Orange County Shift")


async def test_a_draft_that_nobody_takes_reaches_the_coordinator_and_at_last_lapses(stage_factory):
    async with stage_factory(slack="off") as stage:
        await stage.text(CHIEF, "BOX 5-002 barn fire at 14 Oak St")
        await stage.wait(121)
        assert "Call Osceola Fire Chief, (407) 555-0100" in last(stage, COORDINATOR)
        await stage.restart(after=3600)
        assert count(stage, CHIEF, "never sent and has lapsed") == 1
        await stage.text(CHIEF, "GO")
        await answer(stage, COORDINATOR, "APPROVE")
        assert await missions(stage) == []


async def test_what_the_primary_center_leaves_goes_to_the_backup(stage_factory):
    backup = Agency(
        "R5B", "Seminole Communications", "regional dispatch", "Seminole", slack_channel="C0BACKUP"
    )
    async with stage_factory(sample(backup)) as stage:
        await stage.text(CHIEF, "BOX 5-002 barn fire at 14 Oak St")
        await stage.wait(290)
        assert not stage.posts("#C0BACKUP")
        await stage.wait(15)
        await stage.click("#C0BACKUP", "Send it")
        assert len(pages(stage, APOPKA)) == 1


async def test_an_expired_mission_does_not_stand_in_the_way_of_the_same_request(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.restart(after=13 * 3600)
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        assert await positions(stage, 1) == [("committed", "Apopka", "T3")]


async def test_a_drill_marks_every_message_tells_no_state_office_and_holds_no_unit(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"DRILL BOX 5-002 {DETAILS}; GO")
        await stage.wait(400)
        await answer(stage, APOPKA, rest="T3")
        await stage.wait(10)
        sent = [
            entry
            for kind in ("text", "call", "mail", "post")
            for entry in stage.record.sent(kind)
            if not entry.by
        ]
        assert len(sent) > 20
        assert all(entry.text.startswith(("DRILL:", "This is a drill")) for entry in sent)
        assert not stage.mails("State Watch Office") and not stage.texts("State Coordinator")
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        assert await positions(stage, 1) == [("committed", "Apopka", "T3")]


async def test_a_chief_of_two_departments_names_one_where_both_have_the_box(stage_factory):
    second_hat = Contact("Osceola Fire Chief", "SCFD", ("chief",), mobile="+14075550100")
    async with stage_factory(sample(second_hat, Card("5-002", "SCFD", TENDER))) as stage:
        await request(stage)
        assert "Several of your departments" in last(stage, CHIEF)
        await stage.text(CHIEF, "FOR SCFD; BOX 5-002; GO")
        assert [mission.requester for mission in await missions(stage)] == ["Seminole County Fire Dept"]


async def test_talk_about_staging_does_not_turn_units_around(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.text(CHIEF, "staging is getting crowded")
        assert last(stage, APOPKA).startswith("MESSAGE")
        assert "staging is getting crowded" in await slack(stage)


@pytest.mark.parametrize("who", ["Lake Fire Chief", "Maitland Shift", "Seminole Emergency Manager"])
async def test_someone_who_is_not_on_a_mission_learns_nothing_of_it_and_changes_nothing(stage_factory, who):
    async with stage_factory() as stage:
        await request(stage)
        for text in (
            "STATUS",
            "STATUS 26-0001",
            "DISREGARD 26-0001",
            "26-0001 staging: Elm St",
            "26-0001 RELEASE",
        ):
            await stage.text(who, text)
        assert not any(
            word in text for text in stage.texts(who) for word in ("Oak", "Osceola", "Apopka", "Heritage")
        )
        assert [(m.status, m.staging) for m in await missions(stage)] == [("filling", "Heritage Park")]


async def test_the_notice_climbs_to_the_alternate_and_then_the_state_coordinator(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.wait(355)
        assert count(stage, "Alternate Coordinator", "Reply ACK") == 1
        assert not stage.texts("State Coordinator")
        await stage.wait(10)
        await answer(stage, "State Coordinator", "ACK")
        assert "is acknowledged" in last(stage, "State Coordinator")


async def test_menu_lists_only_what_is_open_to_the_sender(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        for who in (CHIEF, APOPKA, COORDINATOR):
            await stage.text(who, "?")
        assert "DISREGARD" in last(stage, CHIEF) and "SKIP" not in last(stage, CHIEF)
        assert "YES, NO or WAIT" in last(stage, APOPKA) and "DISREGARD" not in last(stage, APOPKA)
        assert "ACK ALL" in last(stage, COORDINATOR) and "SKIP" in last(stage, COORDINATOR)
