"""Two people fill in one agency's papers and its claim through the demo, on a phone and at a desk."""

import openpyxl
from playwright.async_api import expect

from bot.drill.demo import showing
from bot.drill.standins.line import PUBLIC_URL
from tests.browser import chromium
from tests.paperwork.filing import CHIEF, OCOEE, commit, has_orders, rung_for


async def put(page, group, boxes):
    within = page.get_by_role("group", name=group).last if group else page
    for label, typed in boxes.items():
        await within.get_by_label(label).first.fill(typed)


async def save(page, expected="Saved."):
    cookies = await page.context.cookies()
    async with page.expect_navigation():
        await page.get_by_role("button", name="Save").click()
    await expect(page.locator("main")).to_contain_text(expected)
    assert await page.context.cookies() != cookies, "Back would show the page from before the save"
    assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def contact(name, phone):
    return {"Emergency contact": name, "24-hour": phone}


async def test_over_two_sittings_and_with_mistakes(stage):
    refused = ("Failed to load resource: the server responded with a status of 4",)
    await commit(stage)
    async with showing(stage, 0) as demo, chromium(demo, 360, 740, refused) as phone:
        desk = await (await phone.context.browser.new_context()).new_page()

        async def follow(*pages, to=""):
            await stage.settle()
            for page in pages:
                await page.goto(stage.link(OCOEE).replace(PUBLIC_URL, demo.rstrip("/")) + to)

        await follow(phone, desk)
        await put(phone, "", {"Hourly": "215.50"})
        await put(phone, "T39 person 1", {"Full name": "Driver Reo"} | contact("Kin", "407-555-0190 x12"))
        await phone.get_by_text("Add person 2").click()
        await put(phone, "T39 person 2", {"Full name": "Medic Loe"})
        await save(phone, "NO transport cost yet")
        await put(desk, "T39 person 1", {"Full name": "Nobody Much"})
        await save(desk, "Driver Reo; Medic Loe; Nobody Much")

        await put(phone, "T39 person 1", {"Full name": "Driver Roe"})
        await put(phone, "T39 person 2", contact("Kin", "407-555-0191"))
        await stage.wait(25 * 3600)
        await save(phone, "nothing is lost")
        await follow(phone)
        await save(phone)
        await follow(desk)
        await put(desk, "", {"Transport": "180"})
        await put(desk, "T39 person 3", {"Full name": ""})
        await save(desk, "Your papers are in. Your orders have been sent.")
        await stage.settle()
        assert await rung_for(stage) == {
            "Driver Roe": "(407) 555-0190 ext. 12",
            "Medic Loe": "(407) 555-0191",
        }
        assert has_orders(stage)

        for who, text, hours in ((OCOEE, "ENROUTE", 1), (OCOEE, "STAGED", 5), (CHIEF, "RELEASE", 1.5)):
            await stage.text(who, text)
            await stage.wait(hours * 3600)
        await stage.text(OCOEE, "HOME")
        await follow(phone, desk, to="/hours")
        await phone.get_by_label("Cost code").select_option("8690")
        await put(phone, "", {"Hours worked": "4", "Travel hours home": "8"})
        await put(phone, "Driver Roe pay", {"Regular": "30"})
        await save(phone, "CHECK")
        await put(desk, "Medic Loe pay", {"Regular": "20"})
        await save(desk, "not complete")
        await put(phone, "", {"Travel hours home": ""})
        await save(phone, "$780.00, complete")  # 6.5 h at $70, $30 and $20
        async with desk.expect_download() as downloading:
            await desk.get_by_role("link", name="Reimbursement workbook").click()
        with (await (await downloading.value).path()).open("rb") as file:
            assert list(openpyxl.load_workbook(file)["Summary"].values)[-1][5] == 780
