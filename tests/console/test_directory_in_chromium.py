"""The directory's pages and the first hour, in the system's Chromium."""

import re

from playwright.async_api import expect

from bot.directory.model import Directory
from bot.drill.demo import showing
from bot.drill.stage import Stage
from bot.drill.standins.line import PUBLIC_URL
from tests import browser
from tests.board.test_in_chromium import HOSTILE, UNBROKEN
from tests.console.clerk import ADMIN
from tests.scenarios.region import sample

AGENCIES = b"""Name,Kind,County,Opted In
Orlando Fire Dept,department,Orange,yes
Region 5 Dispatch,regional dispatch,Orange,
"""


async def is_usable(page, heading):
    await expect(page.get_by_role("heading", level=1)).to_contain_text(heading)
    await expect(page.locator("main img, main script, main b:text-is('Oak')")).to_have_count(0)
    assert await browser.barriers(page) == []


async def press(page, name, role="button"):
    """By keyboard, and until the next page is there."""
    async with page.expect_navigation():
        await page.get_by_role(role, name=name).first.press("Enter")


async def fill_in(page, **fields):
    for label, text in fields.items():
        await page.get_by_label(label.replace("_", " "), exact=True).first.fill(text)


async def test_from_an_empty_demo_to_a_drilled_card(monkeypatch):
    monkeypatch.delenv("RUNCARD_PLAN", raising=False)
    stage = Stage(Directory(), is_plan_open=True, start=None, slack="off", runcard_answer_seconds=900)
    async with stage, showing(stage, 0) as url, browser.chromium(url, 1280, 800) as demo:
        await demo.goto(url)
        await expect(demo.locator("#hint")).to_contain_text("give (407) 555-0101 as your mobile")
        async with demo.context.expect_page() as opened:
            await demo.get_by_role("link", name="Set up").click()
        await is_usable(page := await opened.value, "Welcome")
        await fill_in(page, Your_name_or_post="Region 5 Coordinator", Your_mobile="407 555 0101")
        await press(page, "Start")
        await is_usable(page, "Setup")
        await press(page, "Use this plan")
        await fill_in(page, County="Osceola")
        await press(page, "Save the area")

        await press(page, "Add a department", "link")
        await expect(page.locator("[autofocus]")).to_be_focused()
        await page.keyboard.type("Kissimmee Fire Dept")
        await press(page, "Save")
        await press(page, "Back to Setup", "link")
        await press(page, "Upload a spreadsheet", "link")
        file = {"name": "agencies.csv", "mimeType": "text/csv", "buffer": AGENCIES}
        await page.get_by_label("Files").set_input_files(file)
        await press(page, "Check the files")
        await is_usable(page, "What would change")
        await press(page, "Load all of it")
        for number, (agency, name) in enumerate(
            [("Kissimmee", "Kissimmee Chief"), ("Orlando", "Orlando Chief"), ("Region 5", "Night Desk")], 2
        ):
            await press(page, "Back to Setup", "link")
            await press(page, re.compile(f"Add a .* {agency}"), "link")
            await fill_in(page, Name=name, Mobile=f"407 555 010{number}")
            await press(page, "Save")
        await press(page, "Back to Setup", "link")

        await press(page, "Write a card", "link")
        await page.get_by_label("Requesting Department").select_option("Kissimmee Fire Dept")
        await fill_in(page, Box_number="5-001", Resource="Engine", Ask_first="Orlando", Staging="Station 11")
        await is_usable(page, "New card")
        await press(page, "Save")
        await press(page, "Back to Setup", "link")
        await press(page, "Check the installation", "link")
        await is_usable(page, "The installation")
        await press(page, "Back to Setup", "link")
        await press(page, "Drill Box 5-001", "link")
        await press(page, "Read it back")
        await press(page, "GO")

        phone = demo.get_by_role("article", name="Orlando Chief")
        await expect(phone).to_contain_text("DRILL")
        await phone.get_by_role("button", name=re.compile("^YES")).first.click()
        await expect(phone).to_contain_text("Station 11")
        await press(page, "Setup", "link")
        await expect(page.locator(".steps > .done").last).to_contain_text("Run a drill")
        await expect(page.locator(".steps > :not(.done)")).to_contain_text("Florida has nobody to notify")
        await is_usable(page, "Setup")


async def test_hostile_text_on_a_phone_by_keyboard():
    async with Stage(sample(ADMIN, APK={"name": f"Apopka {HOSTILE}"}), slack="off") as stage:
        await stage.text(ADMIN.name, "BOARD")
        link = re.search(r"https://\S+", stage.texts(ADMIN.name)[-1])[0].replace(PUBLIC_URL, stage.bot.url)
        async with browser.chromium(stage.bot.url, 360, 740, tolerated="Failed to load resource") as page:
            await page.goto(link)
            await page.goto(f"{stage.bot.url}/console/directory")
            await is_usable(page, "Agencies")
            await press(page, "Apopka", "link")
            await press(page, "Add a contact", "link")
            await expect(page.locator("[autofocus]")).to_be_focused()
            for typed in (f"{HOSTILE} {UNBROKEN}", "555-0199"):
                await page.keyboard.type(typed)
                await page.keyboard.press("Tab")
            async with page.expect_navigation():
                await page.keyboard.press("Enter")
            await expect(page.get_by_role("alert")).to_be_focused()
            await is_usable(page, "New contact")
            for key in ("Tab", "Enter"):  # to the mistake, and from there to its field
                await page.keyboard.press(key)
            await expect(page.get_by_label("Mobile")).to_be_focused()
            await fill_in(page, Mobile="407-555-0199")
            await press(page, "Save")
            await expect(page.get_by_role("status")).to_contain_text(f"Added {HOSTILE} {UNBROKEN}")
            await is_usable(page, HOSTILE)

            await press(page, UNBROKEN, "link")
            await press(page, "Remove")
            await is_usable(page, f"Remove {HOSTILE}")
            await press(page, "Remove")
            await press(page, "History", "link")
            await is_usable(page, "History")
            await press(page, "Removed", "link")
            await is_usable(page, "A change")
            await press(page, "Undo")
            assert stage.bot.engine.directory.contacts_at("+14075550199")[0].name == f"{HOSTILE} {UNBROKEN}"

            await press(page, "Cards", "link")
            await press(page, "Box 5-002", "link")
            await press(page, "Add a position")
            await expect(page.locator("[name='position.1.resource']")).to_be_focused()
            await expect(page.get_by_label("Ask first").first).to_have_value(f"Apopka {HOSTILE}")
            await is_usable(page, "Box 5-002")
            await page.goto(f"{stage.bot.url}/console/directory/files")
            await is_usable(page, "Upload and export")
