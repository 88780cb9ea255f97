"""Missions worked from the console, with Slack off and no dispatcher's phone."""

import asyncio
import re

import pytest

from bot.directory.model import Agency, Card, CardRow
from bot.drill.stage import Stage
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    answer,
    last,
    missions,
    pages,
    positions,
    request,
    sample,
)

MISSION = "/console/missions/26-0001"
PHONED_IN = {"what": "5-002", "location": "14 Oak St", "incident": "barn fire", "chief": "Chief Doe"}


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:
        yield stage


async def test_a_whole_mission_is_worked_and_logged_by_name(stage_factory, sign_in):
    async with stage_factory(slack="off") as stage:
        desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")

        async def press(label, nth=0, is_grave=False, **typed):
            before = await missions(stage)
            said = await desk.press(await desk.get(MISSION), label, nth, **typed)
            if is_grave:
                assert await missions(stage) == before
                asked, said = said.words, await desk.press(said, "Yes, do it")
                assert said.status == 200
                return asked
            assert said.status == 200, said.words
            return said.words

        read = await desk.press(
            await desk.get("/console/request"), "Read it back", **PHONED_IN | {"what": "5-001"}
        )
        assert "READ-BACK Box 5-001: Engine Strike Team (Type-I) for Osceola County Fire Rescue" in read.words
        assert await missions(stage) == []
        sent = await desk.press(read, "GO: send it")
        assert (sent.path, "(407) 555-0110 Orange County Shift Commander" in sent.words) == (MISSION, True)

        await press("Heard yes", 3, unit="e 51", eta="20 min")
        await press("Heard no", 0)
        await press("Skip", 1)
        await press("Ask", 2, agency="Seminole")
        await press("They said yes", 3, agency="Polk", unit="E7")
        assert "Do without Engine" in await press("Drop", 3, is_grave=True)
        assert "to alarm 2, and page Water Tender" in await press("Upgrade", is_grave=True)
        await press("Add", resources="1 brush truck")
        assert (await positions(stage))[:7] == [
            ("asking", "Orlando", None),
            ("asking", "Orlando", None),
            ("asking", "Orange", None),
            ("committed", "Orlando", "E51"),
            ("committed", "Polk", "E7"),
            ("released", None, None),
            ("asking", "Apopka", None),
        ]
        assert (len(await positions(stage)), len(pages(stage, "Seminole Shift"))) == (8, 1)

        await press("Tell the units", message="release the hose at the north gate")
        assert "release the hose at the north gate" in last(stage, "Polk Shift")
        await press("Save and tell the units", staging="High School")
        assert "Staging: High School" in last(stage, "Polk Shift")
        await press("Staged")
        assert "Release Polk County Fire Rescue" in await press("Release", 1, is_grave=True)
        assert "Release everyone" in await press("Send", is_grave=True, command="release all")
        await press("Home")
        await press("Send", command="HOME E7")
        assert (await missions(stage))[0].status == "closed"
        log = (await desk.get(MISSION)).words
        assert "(E7): home Desk 4 at Orange County Fire Rescue Communications Center" in log


async def test_of_two_who_act_on_one_position_one_wins(stage_factory, sign_in):
    async with stage_factory(slack="off") as stage:
        first, second = [await (await sign_in(stage)).sit_down("R5DC", name) for name in ("Desk 1", "Desk 2")]
        await request(stage)
        both = [(desk, await desk.get(MISSION)) for desk in (first, second)]
        answers = await asyncio.gather(*(desk.press(page, "Skip") for desk, page in both))
        won, lost = sorted(answers, key=lambda each: each.status)
        assert (won.status, lost.status) == (200, 409)
        assert re.search(r"came first: 14:00 Skipped Apopka Fire Dept for Water Tender \(Desk \d", lost.words)
        assert (await second.press(both[1][1], "Send", command="skip 1")).status == 409
        assert await positions(stage) == [("asking", "Ocoee", None)]

        page = await second.get(MISSION)
        await stage.wait(181)  # the ladder moves on, which spoils a skip but not what was heard
        assert "No answer from Ocoee" in (await second.press(page, "Skip")).words
        for _ in range(2):
            assert (await second.press(page, "Heard yes", unit="T5", _once="same")).status == 200
        late = await second.press(page, "Heard no")
        assert (late.status, "Ocoee Fire Dept committed" in late.words) == (409, True)
        assert await positions(stage) == [("committed", "Ocoee", "T5")]


async def test_the_console_allows_only_what_a_text_would(stage, sign_in):
    await request(stage)
    coordinator, chief, paged, far = [
        await sign_in(stage, who) for who in (COORDINATOR, CHIEF, "Apopka Shift", "Region 4 Coordinator")
    ]
    page = await coordinator.get(MISSION)
    assert "Heard yes" not in (await chief.get(MISSION)).words
    assert (await far.get(MISSION)).status == 404
    assert "Oak St" not in (await far.watch(re.search(r'data-page="(\w+)"', page.html)[1])).html
    for screen, label in [(chief, "Heard yes"), (paged, "Call off"), (far, "Skip"), (far, "Call off")]:
        refused = await screen.press(page, label, _token=screen.token, _sure="yes")
        assert (refused.status in (403, 409), "Oak St" in refused.html) == (True, False), label
    assert (await paged.get("/console/request")).status == 403

    for label, typed, why in [
        ("Heard yes", {"eta": "soon"}, "ETA in minutes"),
        ("Heard yes", {"unit": "T1 and T2"}, "one unit"),
        ("Ask", {"agency": "Atlantis"}, "Atlantis"),
    ]:
        refused = await coordinator.press(page, label, **typed)
        assert (refused.status >= 400, why in refused.words) == (True, True)
        assert f">{next(iter(typed.values()))}</textarea>" in refused.html
    assert await positions(stage) == [("asking", "Apopka", None)]

    ((kind, item),) = await paged.queue()
    await paged.press(item, "Responding", unit="T11")
    assert (kind, await positions(stage)) == ("page", [("committed", "Apopka", "T11")])


async def test_go_counts_only_for_what_was_read_back(stage, sign_in):
    desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
    blank = await desk.get("/console/request")
    for typed, why in [
        ({"department": "Tampa", "what": "2 engines"}, "no department for which you may ask"),
        ({"department": "wint", "what": "2 engines"}, "could be Winter Garden Fire Dept or Winter Park"),
        ({"what": "2 engines"}, "Name the department"),
        ({"department": "osce", "what": "9-999"}, "has no box 9-999. It has: 5-001, 5-002"),
        ({"what": "5-001 to the 2nd alarm", "chief": ""}, "To alarm 2, which adds Water Tender"),
        ({"chief": ""}, "Needed first: authorizing chief"),
    ]:
        page = await desk.press(blank, "Read it back", **PHONED_IN | typed)
        assert (why in page.words, "GO: send it" in page.words) == (True, False), why
        assert 'value="14 Oak St"' in page.html

    read = await desk.press(page, "Read it back", chief="Chief Doe")
    again = await desk.press(read, "GO: send it", location="41 Oak St")
    assert "Location: 41 Oak St" in again.words
    assert "Location: 41 Oak St" in (await desk.press(read, "GO: send it")).words  # from an older tab
    assert await missions(stage) == []
    for _ in range(2):
        assert (await desk.press(again, "GO: send it")).path == MISSION
    assert [page.count("41 Oak St") for page in pages(stage, "Apopka Shift")] == [1]

    again = PHONED_IN | {"location": "41 Oak St", "staging": "the mill"}
    assert "Already sent" in (await desk.press(blank, "Read it back", **again)).words
    chief = await sign_in(stage, CHIEF)
    resent = await chief.press(await chief.get("/console/request"), "Read it back", **again)
    assert "26-0001 is open for that already" in resent.words
    repeat = await desk.press(blank, "Read it back", **PHONED_IN | {"location": "900 Pine Rd"})
    assert (await desk.press(repeat, "NEW incident")).path == "/console/missions/26-0002"
    needs = await desk.press(
        blank, "Read it back", **PHONED_IN | {"department": "Ocoee", "what": "two engines"}
    )
    assert "2 x Engine for Ocoee Fire Dept" in needs.words
    await desk.press(needs, "Drop it")
    assert "not sent yet" not in (await desk.get("/console/request")).words


async def test_the_center_that_a_card_names_may_enter_it(sign_in):
    far = Agency("TDC", "Tampa Dispatch", "county dispatch", "Hillsborough")
    card = Card("7", "OCO", (CardRow("Engine", ("APK",)),), "Engine", dispatch="TDC")
    async with Stage(sample(far, card), slack="off") as stage:
        desk = await (await sign_in(stage)).sit_down("TDC", "Desk 1")
        read = await desk.press(
            await desk.get("/console/request"), "Read it back", **PHONED_IN | {"what": "Box 7"}
        )
        await desk.press(await desk.press(read, "GO: send it"), "Heard yes")
        assert await positions(stage) == [("committed", "Apopka", None)]


async def test_past_missions_are_found(stage_factory, sign_in):
    async with stage_factory(slack="off") as stage:
        await request(stage, "5-002", "barn fire at 14 Oak St")
        await answer(stage, "Apopka Shift", "YES", "T11")
        await stage.text(CHIEF, "RELEASE")
        await stage.text("Apopka Shift", "HOME")
        await stage.wait(2 * 86_400)
        await request(stage, "5-001", "brush fire at 900 Peña Road")
        near, far = await sign_in(stage, COORDINATOR), await sign_in(stage, "Region 4 Coordinator")

        async def found(query, screen=near):
            return re.findall(r'/missions/26-000(\d)"', (await screen.get(f"/console/missions?{query}")).html)

        for query, numbers in {
            "": "21",
            "q=26-0001": "1",
            "q=box+5-001": "2",
            "q=5-00": "",
            "q=apop": "1",
            "q=Osceola": "21",
            "q=oak+street": "1",
            "q=PEÑA+rd": "2",
            "q=t11": "1",
            "q=4/14": "1",
            "q=osceola+2026-04-16": "2",
            "from=2026-04-15": "2",
            "to=2026-04-15": "1",
            "q=%25%00'_": "",
        }.items():
            assert "".join(await found(query)) == numbers, query
        assert await found("", far) == []
        for query in ("q=13/45", "from=soon", "to=9999-12-31", "before=x"):
            assert "That is no date" in (await near.get(f"/console/missions?{query}")).words
