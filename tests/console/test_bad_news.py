"""What goes wrong is seen by whoever is at a screen, and does not look like good news."""

import re

from playwright.async_api import expect

from bot.drill.stage import Stage
from tests.browser import barriers
from tests.console.test_desk_in_chromium import at_the_desk
from tests.scenarios.region import CHIEF, COORDINATOR, answer, last, missions, positions, request

PAGE = "/console/missions/26-0001"


async def test_what_was_passed_to_dispatch_waits_for_a_desk_to_open(sign_in):
    async with Stage(slack="off") as stage:
        await request(stage)
        await answer(stage, "Apopka Shift", "YES", "T11")
        await stage.text(CHIEF, "ADD 1 brush truck")
        await stage.text("Apopka Shift", "the gate goat ate our map")
        assert last(stage, "Apopka Shift").startswith("Passed to")
        await stage.text("Apopka Shift", "DAMAGE T11 lost a mirror")
        await stage.text(CHIEF, "use the north gate")
        await stage.wait(60)

        desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
        for words in ("gate goat", "lost a mirror", "north gate"):
            (waiting,) = (seen for _, seen in await desk.queue() if words in seen.words)
            await desk.press(waiting, "Acknowledge")
        assert "message" not in dict(await desk.queue())


async def test_a_wreck_is_seen_by_an_onlooker_and_its_unit_is_replaced(sign_in):
    async with Stage(slack="off") as stage:
        desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
        onlooker, chief = await sign_in(stage, COORDINATOR), await sign_in(stage, CHIEF)
        await request(stage, "5-001")
        await answer(stage, "Orlando Shift", "YES", "E51 E52")
        await stage.text("Winter Park Shift", "we can send a brush truck instead")
        await desk.press(dict(await desk.queue())["offer"], "Accept")
        assert "Brush Truck in place of Engine" in (await desk.get(PAGE)).words
        assert "Brush Truck, in place of Engine" in (await desk.watch()).words

        await stage.text("Orlando Shift", "mayday E51 rolled over")
        assert "emergency" not in dict(await onlooker.queue())
        assert re.search("CALL FOR HELP from Orlando .*E51 rolled over", (await onlooker.get(PAGE)).words)

        await desk.press(dict(await desk.queue())["emergency"], "Acknowledge")
        page = await onlooker.get(PAGE)
        assert "CALL FOR HELP from" not in page.words
        assert re.findall(r'id="p(\d)" class="position \w+ troubled', page.html) == ["4"]
        assert (await desk.watch()).words.count("called for help") == 1
        await chief.press(await chief.get(PAGE), "Page a replacement")
        assert len(await positions(stage)) == 7
        await onlooker.press(page, "Replace this unit", _sure="yes")
        assert [state for state, _, _ in (await positions(stage))[3:5]] == ["asking", "committed"]
        page = await onlooker.get(PAGE)
        assert "troubled" not in page.html

        said = await onlooker.press(page, "Add", resources="1 foam unit")
        assert (said.words.count("UNFILLED"), "PAGING" in said.words) == (1, False)


async def test_bad_news_is_red_and_in_sight_on_a_phone():
    async with Stage(slack="off") as stage, at_the_desk(stage, 360, 740) as page:
        await request(stage)
        await answer(stage, "Apopka Shift", "YES", "T11")
        await stage.text(CHIEF, "ADD 1 engine")
        await page.get_by_role("link", name="Box 5-002").first.press("Enter")
        field, said = page.get_by_label("More resources"), page.locator("#answer")
        await field.fill("1 foam unit")
        await field.evaluate("field => field.scrollIntoView({block: 'end'})")
        await field.press("Enter")
        await expect(page.locator("#p3")).to_contain_text("UNFILLED")
        await expect(said).to_have_class("bad")
        words = await said.inner_text()
        assert (words.count("UNFILLED"), "PAGING" in words) == (1, False), words
        assert last(stage, CHIEF).startswith("UNFILLED Box 5-002")
        box, bar = await field.bounding_box(), await page.locator("#bar").bounding_box()
        assert box["y"] + box["height"] <= bar["y"]

        await stage.text("Apopka Shift", "we wrecked, two hurt")
        await expect(page.locator(".call")).to_be_in_viewport(ratio=1)
        assert await barriers(page) == []


async def test_an_offer_is_not_for_a_page_that_was_stood_down(sign_in):
    offer = "no tanker but we can send a brush truck instead"
    async with Stage(slack="off") as stage:
        await stage.text(CHIEF, "DRILL BOX 5-002 barn fire at 900 Pine Rd; GO")
        await request(stage)
        await stage.text("Apopka Shift", offer)
        assert "Which one? Dispatch has your words" in last(stage, "Apopka Shift")
        desk = await (await sign_in(stage)).sit_down("R5DC", "Desk 4")
        assert offer in dict(await desk.queue())["unread"].words

        await stage.text(CHIEF, "DISREGARD 26-0001")
        await stage.wait(200)
        assert [mission.status for mission in await missions(stage)].count("cancelled") == 1
        await stage.text("Apopka Shift", offer)
        assert "Which one" not in last(stage, "Apopka Shift")
        assert "offer" in dict(await desk.queue())
