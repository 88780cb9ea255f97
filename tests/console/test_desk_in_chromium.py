"""The desk through the demo, with Slack off."""

import re
from contextlib import asynccontextmanager

from playwright.async_api import expect

from bot.drill.demo import showing
from bot.drill.stage import Stage
from tests.board.looking import revoke
from tests.board.test_in_chromium import HOSTILE, UNBROKEN
from tests.browser import barriers, chromium
from tests.scenarios.region import CHIEF, answer, last, missions, positions, request, sample

# Counts the tones that a page plays.
LISTENING = """
window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (...given) { window.tones++; return start.apply(this, given); };
"""


@asynccontextmanager
async def at_the_desk(stage, width, height):
    async with showing(stage, 0) as url, chromium(url[:-1], width, height, "Failed to load resource") as page:
        await page.add_init_script(LISTENING)
        await page.goto(url)
        await page.get_by_role("button", name="Open the console").click()
        seat = page.locator("#seat-menu").get_by_role("link", name=re.compile("^Dispatcher"))
        await page.goto(url + await seat.get_attribute("href"))
        await page.get_by_label("Who is at this desk?").fill("Desk 4")
        await page.keyboard.press("Enter")
        await expect(page.locator("#waiting")).to_have_text("None waiting")
        yield page


async def test_a_phoned_in_request_is_worked_by_keyboard():
    async with Stage(slack="off") as stage, at_the_desk(stage, 1440, 900) as page:
        keys, said = page.keyboard, page.locator("#answer")
        await keys.press("n")
        await expect(page.get_by_label("Department")).to_be_focused()
        for typed in ("osce", "5-002", "14 Oak St", "barn fire", "Chief Doe"):
            await keys.type(typed)
            await keys.press("Tab")
        await keys.press("Enter")
        await expect(page.get_by_role("button", name="GO: send it")).to_be_focused()
        assert await barriers(page) == []
        await keys.press("Enter")
        await expect(page.locator("#p1")).to_contain_text(
            re.compile(r"Apopka Fire Dept \d:\d\d\s*\(407\) 555-0115")
        )
        assert await barriers(page) == []

        await keys.press("/")
        await keys.type("skip 1\n")
        await expect(page.locator("#p1")).to_contain_text("Asking Ocoee")
        await expect(page.locator("#line")).to_have_value("")
        await page.get_by_label("Unit, position 1").focus()
        await keys.type("T39\n")
        await expect(page.locator("#p1")).to_contain_text("Ocoee Fire Dept, T39: committed")
        await expect(page.locator("#p1")).to_be_focused()

        await page.get_by_role("button", name="Call off").press("Enter")
        await expect(page.get_by_role("dialog")).to_contain_text("Call off Box 5-002, mission 26-0001")
        assert await barriers(page) == []
        await keys.press("Enter")  # a second one goes back
        await expect(page.get_by_role("dialog")).to_be_hidden()
        assert (await missions(stage))[0].status == "filled"
        await keys.press("Enter")
        await page.get_by_role("button", name="Yes, do it").press("Enter")
        await expect(page.locator("#heading")).to_contain_text("called off")
        await expect(said).to_be_visible()
        await stage.settle()
        assert "DO NOT RESPOND" in last(stage, "Ocoee Shift")


async def test_news_is_heard_and_moves_nothing_that_is_in_use():
    async with Stage(slack="off") as stage, at_the_desk(stage, 1440, 900) as page:
        await request(stage, "5-001")
        await page.get_by_role("link", name="Box 5-001").click()
        await expect(page.locator("#sound")).to_have_text("Sound is on")
        await page.get_by_label("Unit, position 6").fill("E6")
        await page.locator("#line").fill("TELL use the north")
        skip = page.locator("#p5").get_by_role("button", name="Skip")
        await skip.hover()
        place = await skip.bounding_box()

        await answer(stage, "Orange County Shift", "YES")  # three rows above it shrink
        await answer(stage, "Orlando Shift", "NO")  # and its own moves on
        await answer(stage, "Winter Park Shift", "NO")
        await stage.text(CHIEF, f"location: {UNBROKEN}")
        await expect(page.locator("#heading")).to_contain_text(UNBROKEN)
        await expect(page.locator("#p5")).to_contain_text("Asking Ocoee")
        assert await skip.bounding_box() == place
        await expect(page.get_by_label("Unit, position 6")).to_have_value("E6")
        await expect(page.locator("#line")).to_have_value("TELL use the north")
        await page.mouse.down()
        await page.mouse.up()
        await expect(page.locator("#answer")).to_contain_text("came first: 14:00 Orlando Fire Dept said no")
        assert (await positions(stage))[4] == ("asking", "Ocoee", None)

        await stage.text("Tampa Shift", "who do I call about the hydrant grant")
        await expect(page).to_have_title(re.compile(r"^\(1\) Box 5-001"))
        assert await page.evaluate("tones") == 2
        take = page.locator(".unread").get_by_role("button", name="Acknowledge")
        await take.hover()
        place = await take.bounding_box()
        await stage.text("Orange County Shift", "mayday mayday E1 rolled over")
        await expect(page).to_have_title(re.compile(r"^\(2\) EMERGENCY"))
        await expect(page.locator(".emergency")).to_be_in_viewport()
        assert (await take.bounding_box(), await page.evaluate("tones") > 2) == (place, True)
        await page.mouse.move(5, 5)
        await expect(page.locator("#queue > :first-child")).to_contain_text("mayday")
        await page.locator(".emergency").get_by_role("button").dblclick()
        await expect(page).to_have_title(re.compile(r"^\(1\) Box"))

        await page.locator("#sound").click()
        await expect(page.locator("#sound")).to_have_text("Sound is OFF")
        await page.route("**/console/watch", lambda route: route.abort())
        await answer(stage, "Ocoee Shift", "NO")
        await expect(page.get_by_role("alert")).to_contain_text("CONNECTION LOST")
        await page.unroute("**/console/watch")
        await revoke(stage, "demo desk R5DC")
        await page.locator("#line").press("Enter")
        await expect(page.locator("#answer")).to_contain_text("not signed in")
        await expect(page.locator("#line")).to_have_value("TELL use the north")


async def test_hostile_text_stays_text_and_fits_a_phone():
    directory = sample(APK={"name": f"Apopka {HOSTILE}"})
    async with Stage(directory, slack="off") as stage, at_the_desk(stage, 360, 740) as page:

        async def holds_it(place):
            await expect(page.locator(place)).to_contain_text(HOSTILE)
            await expect(page.locator("main img, main script, main b:text-is('Oak')")).to_have_count(0)
            assert await barriers(page) == []

        await page.get_by_role("link", name="New request").click()
        typed = {"Box or resources": "5-002", "Location": HOSTILE, "Authorizing chief": "x"}
        for label, text in (typed | {"Incident type": UNBROKEN}).items():
            await page.get_by_label(label).fill(text)
        await page.get_by_role("button", name="Read it back").click()
        await holds_it("#read-back")
        await page.get_by_role("button", name="GO: send it").click()
        await expect(page.locator("#p1")).to_contain_text(HOSTILE)
        await stage.text("Tampa Shift", f"{HOSTILE} {UNBROKEN}")
        await page.get_by_role("button", name="Heard no").click()
        await expect(page.locator("#answer")).to_contain_text(HOSTILE)
        await holds_it("#queue")
        for link, place in (("Desk", "#missions"), ("Missions", "table")):
            await page.get_by_role("link", name=link, exact=True).click()
            await holds_it(place)

        origin = page.url.partition("/console")[0]
        await page.emulate_media(color_scheme="dark")
        await page.goto(f"{origin}/as/coordinator")
        await holds_it("#missions")
        await page.goto(f"{origin}/board/in/lapsed")
        await expect(page.get_by_role("heading")).to_have_text("Get a new link")
        assert await barriers(page) == []
