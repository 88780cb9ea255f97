"""The web form, on the wire and in the system's Chromium, and where emergency contacts may be seen."""

import re
from pathlib import Path

import pytest
from sqlalchemy import select

from bot.drill.standins.line import PUBLIC_URL
from bot.paperwork import files
from store.tables import metadata
from tests.browser import chromium
from tests.paperwork import filing
from tests.paperwork.filing import COORDINATOR, OCOEE, get

PAPERS = {
    "Hourly": "215.50",
    "Transport": "180",
    "T39 person 1": "Driver Roe 078051120, EN, , Quillfeather household, family, 407-555-0190",
}


async def commit(stage):
    await filing.commit(stage, more="duration until patient Jane Roe is moved, SSN 078 05 1120;")


async def tables_with(stage, words):
    async with stage.bot.engine.database.snapshot() as tx:
        rows = {table.name: str((await tx.execute(select(table))).all()) for table in metadata.sorted_tables}
    return [name for name, text in rows.items() if re.search(words, text)]


async def test_contacts_reach_only_a_coordinators_form_3_and_are_erased(stage_factory, monkeypatch):
    async def typeset(templates, facts):
        return [str(facts).encode() for _ in templates]

    monkeypatch.setattr(files.press, "typeset", typeset)
    secret = "Quillfeather|555.?0190"
    async with stage_factory(slack="off") as stage:
        await commit(stage)
        await stage.fill_in(OCOEE, PAPERS)
        assert "ACTIVATION ORDERS" in stage.texts(OCOEE)[-1]
        assert await tables_with(stage, secret) == ["secrets"]
        assert await tables_with(stage, "078.?05.?1120|Jane") == []

        database, catalog = stage.bot.engine.database, stage.bot.engine.catalog
        everything = await files.every_file(database, "26-0001", catalog, private=True)
        assert [name for name, body in everything if b"Quillfeather" in body] == ["26-0001-form-3.pdf"]
        assert "26-0001-form-3.pdf" not in await files.file_names(database, "26-0001")

        await stage.text(COORDINATOR, "PAPERS")
        theirs, ours, form = stage.link(OCOEE), stage.link(COORDINATOR), "/files/26-0001-form-3.pdf"
        assert b"Quillfeather" in (await get(stage, ours + form))[1]
        assert (await get(stage, theirs + form))[0] == 404
        assert (await get(stage, theirs + "/files/26-0001-mission-book.pdf"))[0] == 200
        status, page = await get(stage, theirs)
        assert status == 200 and b"Driver Roe" in page and b"Quillfeather" not in page
        assert (await get(stage, theirs[:-8] + "a" * 8))[0] == 401

        for who, text in ((OCOEE, "STAGED"), ("Osceola Fire Chief", "RELEASE"), (OCOEE, "HOME")):
            await stage.text(who, text)
        await stage.wait(16 * 60)
        assert [(await get(stage, link))[0] for link in (ours, theirs)] == [401, 200]
        await stage.wait(29 * 86400)
        assert (await get(stage, theirs))[0] == 401
        await stage.fill_in(OCOEE, {"T39 rates": "8690", "T39 4/14": "0:30"}, "/hours")  # by the closing link
        assert await tables_with(stage, "'worked': {'2026-04-14': '0.50'}") == ["log"]
        assert await tables_with(stage, secret) == ["secrets"]
        await stage.wait(86400)
        assert await tables_with(stage, secret) == []
        if (url := stage.settings.database_url).startswith("sqlite"):
            await stage.stop()
            path = Path(url.removeprefix("sqlite:///"))
            assert not any(b"Quillfeather" in each.read_bytes() for each in path.parent.glob(f"{path.name}*"))


@pytest.fixture
async def phone(stage):
    async with chromium(
        stage.bot.url,
        360,
        740,
        tolerated=("Failed to load resource: the server responded with a status of 422",),
    ) as page:
        yield page


async def test_the_form_fits_a_phone_and_keeps_what_was_typed_when_it_is_refused(stage, phone):
    await commit(stage)
    await phone.goto(stage.link(OCOEE).replace(PUBLIC_URL, stage.bot.url))
    typed = {"Hourly cost": "a lot", "Transport": "180", "Full name": "<b>Driver</b> Roe"}
    for label, answer in (typed | {"Emergency contact": "Roe household", "24-hour": "407-555-0190"}).items():
        await phone.get_by_label(label).first.fill(answer)
    await phone.get_by_text("Add person 2").click()
    await phone.get_by_role("group", name="T39 person 2").get_by_label("Full name").fill("Loe")
    await phone.get_by_role("button", name="Save").click()
    assert "Not all of it was saved" in await phone.get_by_role("alert").inner_text()
    assert await phone.get_by_label("Full name").first.input_value() == typed["Full name"]
    assert await phone.evaluate("document.documentElement.scrollWidth") == 360

    await phone.get_by_label("Hourly cost").fill("$215.50")
    await phone.get_by_role("button", name="Save").click()
    await phone.get_by_text("Orders wait for: emergency contacts").wait_for()
    second = phone.get_by_role("group", name="T39 person 2")
    await second.get_by_label("Emergency contact").fill("Loe household")
    await second.get_by_label("24-hour").fill("(407) 555-0191")
    await phone.get_by_role("button", name="Save").click()
    await phone.get_by_role("link", name="Mission book").wait_for()
    await stage.settle()
    assert "ACTIVATION ORDERS" in stage.texts(OCOEE)[-1]
