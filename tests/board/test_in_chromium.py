import itertools
import re
import socket

from playwright.async_api import expect

from bot.drill.stage import Stage
from tests.board.looking import issue, revoke
from tests.browser import barriers, chromium
from tests.scenarios.region import CHIEF, answer, request, sample

HOSTILE = '"><img src=x onerror=alert(1)></table><b>Oak</b> {{ 7*7 }} <script>alert(2)</script>'
UNBROKEN = "W" * 150


async def test_hostile_text_stays_text_and_fits_a_phone():
    async with Stage(sample(APK={"name": f"Apopka {HOSTILE}"}), slack="off") as stage:
        await issue(stage, "wall", "wall")
        async with chromium(stage.bot.url, 360, 740) as page:
            await page.goto(f"{stage.bot.url}/board/wall/wall")
            await expect(page.locator("#live")).to_be_visible()
            await stage.text(CHIEF, f"BOX 5-002 fire; location: {HOSTILE}; staging: {UNBROKEN}; GO")
            await answer(stage, "Apopka Shift", "YES", "T11")
            await stage.text("Apopka Shift", f"LOG {HOSTILE}")
            await expect(page.locator(".holding")).to_contain_text("T11")  # this one came by the stream

            for link, places in (
                (None, [".where", ".holding"]),
                ("Box 5-002", [".where", "#details", "#timeline", "#plot", "#log"]),
                ("Readiness", ["#real"]),
            ):
                if link:
                    await page.get_by_role("link", name=link).press("Enter")
                for place in places:
                    await expect(page.locator(place)).to_contain_text(HOSTILE)
                await expect(page.locator("main img, main script, main b:text-is('Oak')")).to_have_count(0)
                assert await page.evaluate("document.documentElement.scrollWidth") == 360

            browser = await page.context.new_cdp_session(page)
            await browser.send("Page.enable")
            await browser.send("Page.setFontSizes", {"fontSizes": {"standard": 32}})
            for path in ("", "/missions/26-0001", "/readiness"):
                await page.goto(f"{stage.bot.url}/board{path}")
                await expect(page.locator("#live")).to_be_visible()
                await expect(page.locator("html")).to_have_css("font-size", "30px")
                await expect(page.locator("#now")).to_be_in_viewport(ratio=1)
                assert await page.evaluate("document.documentElement.scrollWidth") == 360
            assert await barriers(page) == []


async def test_a_wall_counts_down_keeps_the_focus_and_says_when_it_is_cut_off():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]  # the same after a restart
    async with Stage(port=port, slack="off") as stage:
        await issue(stage, "wall", "wall")
        await request(stage, "5-001")
        async with chromium(stage.bot.url, 1920, 1080, tolerated="Failed to load resource") as page:
            await page.goto(f"{stage.bot.url}/board/wall/wall")
            left, alarm = page.locator("time.left").first, page.get_by_role("alert")
            await expect(left).to_have_text(re.compile(r"^(3:00|2:\d\d)$"))
            await stage.wait(120)
            await expect(left).to_have_text(re.compile(r"^(1:00|0:\d\d)$"))  # by the server's clock

            for _ in ("Missions", "Readiness", "the card"):
                await page.keyboard.press("Tab")
            await answer(stage, "Orlando Shift", "NO")
            await expect(page.locator(".declined")).to_have_count(2)
            await expect(page.get_by_role("link", name="Box 5-001")).to_be_focused()

            for count in range(4):
                await stage.text(CHIEF, f"NEED {count + 3} engines; fire at {count + 1}00 Pine St; GO")
            await expect(page.get_by_role("article")).to_have_count(5)
            assert await page.evaluate("document.documentElement.scrollHeight") == 1080
            boxes = [await tile.bounding_box() for tile in await page.get_by_role("article").all()]
            for above, below in itertools.pairwise(sorted(boxes, key=lambda box: (box["x"], box["y"]))):
                assert above["x"] < below["x"] or above["y"] + above["height"] < below["y"]

            await stage.stop()
            await expect(alarm).to_contain_text("CONNECTION LOST. This is how things stood at 14:02:00")
            await expect(left).not_to_have_text(re.compile(r"\d"))
            await stage.start()
            await expect(alarm).to_have_count(0)

            await page.clock.install()
            await page.route("**/events", lambda route: None)  # a dead link, which raises no error
            await page.reload()
            await expect(alarm).to_have_count(0)
            await page.clock.fast_forward(11_000)
            await expect(alarm).to_contain_text("CONNECTION LOST")
            await page.unroute("**/events")
            await page.clock.fast_forward(11_000)
            await expect(alarm).to_have_count(0)

            await revoke(stage, "wall")
            await expect(alarm).to_contain_text("Your access has ended")
            await expect(page.locator("main")).to_be_empty()
