"""The demo page, in the system's Chromium."""

import asyncio
import json
import re
import shlex
import signal
import socket
import sys
from pathlib import Path

import aiohttp
import pytest
from playwright.async_api import expect

from bot.drill.demo import showing
from bot.drill.stage import Stage
from bot.errors import RuncardError
from tests.browser import chromium

CHIEF = "Osceola Fire Chief"
REGION = "Fire Rescue Communications Center"
REQUEST = "BOX 5-001 brush fire at 14 Oak St; staging Heritage Park; GO"
HOSTILE = "<img src=x onerror=alert(1)> <b>Oak</b> &amp; <!channel>"


@pytest.fixture
async def stage(request):
    plan = getattr(request, "param", "florida")
    # Long waits, so that a slow machine cannot turn into silence from an agency.
    async with Stage(plan=plan, start=None, runcard_answer_seconds=900) as stage:
        yield stage


@pytest.fixture
async def demo(stage):
    async with showing(stage, 0) as url:
        yield url


@pytest.fixture
async def page(demo):
    async with chromium(demo, 1280, 800) as page:
        await page.goto(demo)
        yield page


def panel(page, name):
    return page.get_by_role("article", name=name)


async def tap(page, name, label):
    await panel(page, name).get_by_role("button", name=re.compile(label)).first.click()


async def type_in(page, name, text):
    await panel(page, name).get_by_role("textbox").fill(text)
    await panel(page, name).get_by_role("textbox").press("Enter")


async def downloaded(page, link):
    """The file's first two bytes, which tell its kind."""
    async with page.expect_download() as downloading:
        await link.click()
    return (await (await downloading.value).path()).read_bytes()[:2]


async def test_box_5_001_fills_by_clicking(page):
    await tap(page, CHIEF, "BOX 5-001")
    await tap(page, CHIEF, "^GO$")
    await tap(page, "Orange County Shift", "^YES")
    await tap(page, "Winter Park Shift", "^NO")
    await page.get_by_role("button", name="Winter Garden", exact=True).click()
    await tap(page, "Winter Garden Shift", "^YES")
    responding = panel(page, "Orange County Communications").get_by_role("button", name="Responding")
    for position in (3, 4):  # Orlando's two engines
        await responding.nth(position).click()
    await expect(panel(page, "Orlando Shift")).to_contain_text("Heritage Park")
    await expect(panel(page, "Region 5 Coordinator")).to_contain_text("FILLED")
    await tap(page, "Region 5 Coordinator", "^ACK")
    await expect(panel(page, "Region 5 Coordinator").locator(".mine")).to_contain_text("ACK")
    await expect(panel(page, REGION).locator(".header").first).to_contain_text("filled", ignore_case=True)
    await expect(page.locator("#slack")).to_contain_text("Dispatcher at Orange County Communications")
    await expect(page.locator("main")).not_to_contain_text("U0")
    await page.get_by_role("button", name=re.compile("State Watch Office.*filled", re.IGNORECASE)).click()
    await expect(page.get_by_role("dialog")).to_contain_text("Winter Garden Fire Dept")


async def test_a_shared_location_fills_a_box_and_the_plot_draws_its_area(page):
    await tap(page, CHIEF, "Share location")
    await page.get_by_label("Where the phone is").select_option(
        "Inside box 5-002 of Osceola County Fire Rescue"
    )
    await page.get_by_role("button", name="Share", exact=True).click()
    await tap(page, CHIEF, "^GO$")
    await tap(page, "Apopka Shift", "^YES")
    await expect(panel(page, CHIEF)).to_contain_text("FILLED Box 5-002")
    await page.goto(f"{page.url}board/wall/demo-wall")
    await page.get_by_role("link", name="5-002").click()
    await expect(page.locator("#plot .area")).to_have_text(["Box 5-001", "Box 5-002"])
    await expect(page.locator("#plot .own")).to_have_attribute(
        "d", re.compile("^M[^M]+ZM[^M]+Z$")
    )  # and its lake


async def test_nothing_moves_under_the_pointer_or_takes_what_is_typed(stage, page):
    await stage.text(CHIEF, REQUEST)
    county = panel(page, "Orange County Communications")
    where = county.get_by_role("combobox")
    await expect(where.get_by_role("option")).to_have_count(2)
    await county.get_by_role("textbox").fill("half a thought")
    thread = await where.input_value()

    no = panel(page, "Winter Park Shift").get_by_role("button", name="NO")
    await no.click()
    await expect(page.get_by_role("button", name="Winter Garden", exact=True)).to_have_class("asked")
    await page.mouse.down()
    await page.mouse.up()
    await expect(page.locator(".phone:hover h3")).to_contain_text("Winter Park")

    await expect(where.get_by_role("option")).to_have_count(3)
    await expect(where).to_have_value(thread)
    await expect(county.get_by_role("textbox")).to_have_value("half a thought")
    await page.mouse.move(0, 0)
    await expect(panel(page, "Winter Garden Shift").get_by_role("button", name="YES")).to_be_visible()

    # Answering for the first position rewrites the lines above this button.
    button = county.get_by_role("button", name="Unable").nth(3)
    await button.hover()
    before = await button.bounding_box()
    await stage.text("Orange County Shift", "YES")
    await expect(county).to_contain_text("committed")
    assert await county.locator("button:hover").bounding_box() == pytest.approx(before, abs=1)
    assert [entry.text[:2] for entry in stage.record.entries if entry.by] == ["BO", "NO", "YE"]


async def test_slacks_form_opens_a_mission_and_calling_it_off_asks_first(stage, page):
    await page.get_by_role("button", name="Request form").click()
    dialog = page.get_by_role("dialog")
    await dialog.get_by_role("combobox").select_option(index=1)
    await dialog.get_by_label("Incident").fill("brush fire")
    await dialog.get_by_label("Location").first.fill("14 Oak St")
    await dialog.get_by_label("This is a drill").check()
    await page.keyboard.press("Escape")
    await dialog.get_by_role("button", name="GO").click()
    await expect(panel(page, "Orlando Shift")).to_contain_text(re.compile("DRILL.*14 Oak St", re.DOTALL))

    await page.get_by_role("button", name=re.compile(REGION)).click()
    await tap(page, REGION, "Call off")
    await dialog.get_by_role("button", name="Back").click()
    await tap(page, REGION, "Call off")
    assert not [entry for entry in stage.record.entries if entry.kind == "click"]
    await dialog.get_by_role("button", name="Call off").click()
    await expect(panel(page, "Orlando Shift")).to_contain_text("DO NOT RESPOND")


async def test_a_small_screen_has_room_for_the_hint_and_a_way_to_every_phone(stage, page):
    await page.set_viewport_size({"width": 390, "height": 800})
    await stage.text(CHIEF, REQUEST)
    await expect(page.get_by_role("status")).to_contain_text("Orange County Shift")
    assert (await page.get_by_role("status").bounding_box())["width"] > 240
    await page.get_by_role("button", name="Show me").click()
    await expect(panel(page, "Orange County Shift").get_by_role("button", name="YES")).to_be_in_viewport()
    await page.get_by_label("All coordinators' phones").select_option(label="State Coordinator")
    await expect(panel(page, "State Coordinator")).to_be_in_viewport()
    assert await page.evaluate("document.documentElement.scrollWidth") == 390


async def test_a_phone_whose_texts_fail_rings_and_takes_a_key(page):
    phone = panel(page, "Winter Park Shift")
    await phone.get_by_role("switch").check()
    await tap(page, CHIEF, "BOX 5-001")
    await tap(page, CHIEF, "^GO$")
    await tap(page, "Winter Park Shift", "Answer")
    await expect(phone.locator(".said")).to_contain_text("Osceola")
    await tap(page, "Winter Park Shift", "^1$")
    await expect(phone.locator(".speech").last).to_contain_text("Heritage Park")
    await expect(panel(page, CHIEF).locator(".bubble").last).to_contain_text("Winter Park")


async def test_what_is_typed_stays_text(page):
    await type_in(page, CHIEF, f"BOX 5-001 brush fire; location {HOSTILE}; GO")
    await expect(panel(page, CHIEF).locator(".mine")).to_contain_text(HOSTILE)
    for name in ("Orlando Shift", REGION):
        await expect(panel(page, name)).to_contain_text("<img src=x onerror=alert(1)> <b>Oak</b>")
    await type_in(page, REGION, HOSTILE)
    await expect(panel(page, REGION).locator(".thread .post:not(.bot)")).to_contain_text(HOSTILE)
    await page.get_by_role("button", name="State Watch Office").click()
    await expect(page.get_by_role("dialog")).to_contain_text("<b>Oak</b>")
    await expect(page.locator("main img, dialog img, .bubble b, .block b, dialog b")).to_have_count(0)


async def test_the_documented_curl_line_opens_a_mission_and_a_reply_moves_the_board(demo, page):
    async with page.expect_popup() as opening:
        await page.get_by_role("link", name="Open the live board").click()
    board = await opening.value
    await expect(board.locator("main")).to_contain_text("No open missions")

    manual = (Path(__file__).parents[2] / "docs/api.md").read_text("utf-8")
    line = re.search(r"(?s)```sh\n(curl .*?)```", manual)[1].replace("\\\n", "")
    command = shlex.split(line.replace("http://127.0.0.1:8000/", demo))
    assert [word for word in command if "://" in word] == [f"{demo}api/missions"]
    curl = await asyncio.create_subprocess_exec(*command, "--noproxy", "*", stdout=asyncio.subprocess.PIPE)
    assert json.loads((await curl.communicate())[0])["mission"]["status"] == "filling"
    await tap(page, "Winter Park Shift", "^YES")
    await expect(board.locator(".rung.holding")).to_contain_text("Winter Park")

    await type_in(page, CHIEF, "BOARD")
    async with page.expect_popup() as opening:
        await panel(page, CHIEF).get_by_role("link").click()
    await expect((await opening.value).locator("#viewer")).to_have_text(CHIEF)


async def test_papers_and_hours_are_saved_and_what_is_attached_comes_down(stage, page):
    await stage.text(
        CHIEF, "STATEWIDE NEED 1 tanker strike team; flood at 17R MM 60 30; staging Oak Park; GO"
    )
    await stage.text("Osceola Emergency Manager", "APPROVE")
    await stage.text("ESF 4/9 Desk", "APPROVE; state mission 1234")
    await stage.text("State Coordinator", "APPROVE")
    await stage.text("Ocoee Shift", "YES T39")
    await page.get_by_role("button", name="Ocoee", exact=True).click()
    async with page.expect_popup() as opening:
        await panel(page, "Ocoee Shift").get_by_role("link").last.click()
    form = await opening.value
    await form.get_by_label("Full name").first.fill("Driver One")
    await form.get_by_label("Position").first.fill("EN")
    await form.get_by_role("button", name="Save").first.click()
    await expect(form.locator("body")).to_contain_text("Saved")

    await stage.text("Region 5 Coordinator", "OVERRIDE Ocoee: no signal at the station")
    await stage.text("Incident Manager", "WAIVE the flood cannot wait")
    await form.goto(form.url.partition("?")[0] + "/hours")
    await form.locator("[inputmode=decimal]:visible").first.fill("2")
    await form.get_by_role("button", name="Save").first.click()
    await expect(form.locator("body")).to_contain_text("Saved")
    assert await downloaded(form, form.locator("a[href$='.xlsx']").first) == b"PK"

    await stage.text(CHIEF, "RELEASE")
    await stage.text("Ocoee Shift", "HOME")
    assert await downloaded(page, page.locator("#slack").get_by_role("link", name=".pdf").first) == b"%P"


@pytest.mark.parametrize("stage", ["massachusetts"], indirect=True)
async def test_phones_beyond_the_tabs_are_counted_and_mail_has_its_attachments(stage, page):
    await page.set_viewport_size({"width": 390, "height": 800})
    await tap(page, "Framingham Fire Chief", "NEED")
    await tap(page, "Framingham Fire Chief", "^GO$")
    await expect(page.get_by_label("All coordinators' phones")).to_contain_text(re.compile(r"\d more in use"))
    await stage.text("Newton Shift", "YES")
    await stage.text("Framingham Fire Chief", "DISREGARD")
    await page.get_by_role("button", name=re.compile("attached")).first.click()
    assert await downloaded(page, page.get_by_role("dialog").get_by_role("link", name=".pdf").first) == b"%P"


async def test_only_the_page_itself_may_ask(demo):
    text = {"do": "text", "at": "+14075550100", "text": "MENU"}
    async with aiohttp.ClientSession(demo) as session:

        async def status(method, path, **more):
            async with session.request(method, path, **more) as response:
                return response.status

        for headers in (
            {"Host": "rebound.example"},
            {"Origin": "https://other.example"},
            {"Sec-Fetch-Site": "cross-site"},
            {"Origin": "null"},
            {"Origin": "null", "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"},
            {"Origin": "null", "Sec-Fetch-Site": "same-site"},
        ):
            assert await status("POST", "/papers/any", data=text, headers=headers) == 403
            assert await status("POST", "/tap", json=text, headers=headers) == 403
            assert await status("GET", "/events", headers=headers) == 403
        assert await status("POST", "/tap", data=text) == 415
        assert await status("POST", "/tap", json=text | {"do": "dance"}) == 400
        assert await status("POST", "/tap", json=text | {"do": "press"}) == 409
        assert await status("GET", "/server.py") == 404
        assert await status("GET", "/attachments/mail/0/orders.pdf") == 404
        assert await status("POST", "/tap", json=text, headers={"Origin": demo.rstrip("/")}) == 204


async def test_a_busy_port_is_an_error_only_if_it_was_asked_for(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr("bot.drill.demo.DEFAULT_PORT", port)
        async with Stage() as stage:
            async with showing(stage, None) as url:
                assert f":{port}/" not in url
            with pytest.raises(RuncardError, match=f"port {port}"):
                await showing(stage, port).__aenter__()


async def test_the_command_prints_its_address_and_stops_on_ctrl_c(tmp_path):
    command = "import webbrowser; webbrowser.open = id; from bot.cli.drill import demo; demo()"
    process = await asyncio.create_subprocess_exec(
        sys.executable,
        "-c",
        command,
        cwd=tmp_path,
        env={"PORT": "0", "TMPDIR": str(tmp_path)},
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.PIPE,
    )
    try:
        url = re.search(r"http://127\.0\.0\.1:\d+/", (await process.stdout.readline()).decode())[0]
        async with aiohttp.request("GET", url + "events") as watching:
            assert b"BOX 5-001" in await watching.content.readline()
            process.send_signal(signal.SIGINT)
            _, errors = await process.communicate()
    finally:
        if process.returncode is None:
            process.kill()
    assert (process.returncode, errors, list(tmp_path.iterdir())) == (0, b"", [])
