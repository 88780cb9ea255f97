"""Keeping the directory from the browser."""

import asyncio
import json

import pytest

from bot.console.directory.shelf import TABLES, path_of
from bot.directory.changes import compare
from bot.drill.stage import Stage
from tests.console.clerk import ADMIN
from tests.scenarios.region import CHIEF, COORDINATOR, answer, last, pages, request, sample

APOPKA, SHIFT, NEW_PHONE = "APK Fire Chief", "Apopka Shift Commander", "407-555-0199"


def listed(stage):
    return stage.bot.engine.directory


async def test_a_chief_changes_a_phone_and_the_next_page_follows_until_it_is_undone(stage_factory, clerk):
    async with stage_factory(slack="off") as stage:
        chief, before = await clerk(stage, APOPKA), listed(stage).tables()
        await chief.go("/directory", SHIFT)
        refused = await chief.press("Save", mobile="555-0199", email="b@apopka.example")
        assert (refused.status, chief.value("email")) == (422, "b@apopka.example")
        assert 'Mobile : "555-0199" has no area code.' in refused.words
        assert "Saved." in (await chief.press("Save", mobile=NEW_PHONE)).words

        await request(stage)
        assert (len(pages(stage, NEW_PHONE)), pages(stage, SHIFT)) == (1, [])
        await stage.restart()
        coordinator = await clerk(stage, COORDINATOR)
        change = await coordinator.go("/directory/changes", SHIFT)
        assert "2026-04-14 14:00 EDT, APK Fire Chief, in the console" in change.words
        assert "Undone." in (await coordinator.press("Undo this")).words
        await stage.settle()
        assert listed(stage).tables() == before
        assert len(pages(stage, SHIFT)) == 1  # the open page follows too
        again = await chief.screen.post(change.path)
        assert (again.status, "Region 5 Coordinator has already undone that" in again.words) == (409, True)


async def test_a_stale_save_is_caught_and_saves_made_at_once_are_all_kept(stage_factory, clerk):
    async with stage_factory(slack="off") as stage:
        chief, coordinator = await clerk(stage, APOPKA), await clerk(stage, COORDINATOR)
        await chief.go("/directory", SHIFT)
        await coordinator.go("/directory/contacts?q=apopka+shift", SHIFT)
        await coordinator.press("Save", mobile=NEW_PHONE)
        stale = await chief.press("Save", email="b@apopka.example")
        assert stale.status == 409
        assert "Region 5 Coordinator, in the console" in stale.words
        assert (chief.value("mobile"), chief.value("email")) == ("(407) 555-0199", "b@apopka.example")
        assert listed(stage).contacts_at("+14075550199")[0].email == ""

        await coordinator.go("/directory/agencies", "Ocoee", "Edit")
        await asyncio.gather(chief.press("Save"), coordinator.press("Save", in_service="no"))
        assert listed(stage).contacts_at("+14075550199")[0].email == "b@apopka.example"
        assert not listed(stage).agencies["OCO"].in_service

        await chief.click(SHIFT)
        await coordinator.go("/directory/contacts?q=(407)+555-0199", SHIFT)
        await coordinator.press("Remove")
        await coordinator.press("Remove")
        gone = await chief.press("Save", order="2")
        assert (gone.status, chief.value("order"), "removed or renamed" in gone.words) == (409, "2", True)


async def test_each_keeps_only_their_own(clerk):
    async with Stage(sample(ADMIN), slack="off") as stage:
        chief, county = await clerk(stage, APOPKA), await clerk(stage, "Orange County Coordinator")
        admin, before = await clerk(stage, ADMIN.name), listed(stage)
        assert (await (await clerk(stage, SHIFT)).go("/directory")).status == 403
        assert "2 contacts." in (await chief.go("/directory/contacts")).words
        assert "Osceola" not in (await county.go("/directory/agencies")).words

        theirs = (await admin.go("/directory/contacts?q=osceola+chief", CHIEF)).path
        for other in (chief, county):
            assert (await other.screen.get(theirs)).status == 403
            other.page = admin.page
            assert (await other.press("Save", mobile=NEW_PHONE, _token=other.screen.token)).status == 403
        for typed in ({"roles": ["chief", "administrator"]}, {"agency": "Ocoee Fire Dept"}):
            await chief.go("/directory", SHIFT)
            assert (await chief.press("Save", typed)).status == 403
        await chief.go("/directory", SHIFT)
        assert (await chief.press("Save", mobile=NEW_PHONE, _token="")).status == 403
        await admin.go("/directory/contacts?q=webmaster", "administrator")
        assert "no administrator" in (await admin.press("Remove")).words
        assert listed(stage) is before

        assert "Saved." in (await admin.press("Save", mobile=NEW_PHONE)).words  # and is still signed in
        change = (await admin.go("/directory/changes", "Changed")).path
        assert [(await chief.screen.get(change)).status, (await chief.screen.post(change)).status] == [
            404,
            404,
        ]
        await chief.go("/directory", "chief ·")
        assert "you are signed out" in (await chief.press("Save", mobile="407 555 0197")).words
        assert (await chief.go("/directory")).status == 401


async def test_a_card_is_written_row_by_row_and_checked(clerk):
    async with Stage(slack="off") as stage:
        chief = await clerk(stage, CHIEF)
        await chief.go("/directory", "Add a card")
        first = {"position.0.resource": "engines", "position.0.primary": "Maitland FD"}
        await chief.press("Copy position 1", first, box="0510", staging="The park")
        await chief.press("Add a position", {"position.1.primary": "Ocoe Fire Dept"})
        third = {"position.2.resource": "Water Tender", "position.2.primary": "Apopka Fire Dept"}
        await chief.press("Move up position 3", third)
        assert 'Position 3, Ask first : "Ocoe Fire Dept" is not among' in (await chief.press("Save")).words
        saved = await chief.press("Save", {"position.2.primary": "Ocoee Fire Dept", "position.2.level": "2"})
        assert "position 1 (Engine)" in saved.words.partition("If this box were struck now")[2]
        [card] = [each for each in listed(stage).cards if each.box == "0510"]
        assert [(row.agencies, row.level) for row in card.rows] == [
            (("MFD",), 1),
            (("APK",), 1),
            (("OCO",), 2),
        ]
        await request(stage, "0510")
        assert [len(pages(stage, who)) for who in ("Maitland Shift", "Apopka Shift", "Ocoee Shift")] == [
            1,
            1,
            0,
        ]

        await chief.click("Box 5-002")
        await chief.press("Save", box="5-020")
        assert {area.box for area in listed(stage).box_areas} == {"5-001", "5-003", "5-020"}


@pytest.mark.parametrize("plan", ["florida", "division", "massachusetts"])
async def test_a_form_saved_as_it_was_opened_changes_nothing(clerk, plan):
    async with Stage(sample(ADMIN, state=plan), plan=plan, slack="off") as stage:
        admin, before = await clerk(stage, ADMIN.name), listed(stage)
        for table in TABLES:
            for entry in before.tables()[table][: None if table == "cards" else 2]:
                await admin.go(path_of(table, entry))
                assert "Nothing in the directory needed changing" in (await admin.press("Save")).words
        assert listed(stage) is before


async def test_turns_inventory_and_changes_by_text(clerk):
    async with Stage(slack="off") as stage:
        chief, coordinator = await clerk(stage, APOPKA), await clerk(stage, COORDINATOR)
        await chief.go("/directory", "Add a turn")
        night = {"starts": "2026-04-14", "start_time": "07:00", "ends": "2026-04-15", "end_time": "00:00"}
        await chief.press("Save", night, holder=APOPKA)
        await chief.click("until 2026-04-15 00:00")
        assert {name: chief.value(name) for name in night} == night
        await stage.text(COORDINATOR, "WHO Apopka")
        assert last(stage, COORDINATOR).index(APOPKA) < last(stage, COORDINATOR).index(SHIFT)

        await chief.go("/directory", "Water Tender")
        assert "Orange County Coordinator" in (await chief.press("Save", total="3", available="3")).words
        assert "1 of 1 available" in (await chief.go("/directory")).words.partition("Water Tender")[2][:20]
        await stage.settle()
        await answer(stage, "Orange County Coordinator", "APPROVE")
        await coordinator.go("/directory/inventory?q=apopka+tender", "3 of 3 available")
        assert "Water Tender 1 of 1" in (await coordinator.press("Save", total="1", available="1")).words

        await stage.text(SHIFT, "OUT 6h")
        assert "is out of service until" in (await chief.go("/directory")).words
        assert "out of service" not in (await chief.press("End it")).words


async def test_a_spreadsheet_is_checked_previewed_and_loaded_whole(clerk):
    async with Stage(sample(ADMIN), slack="off") as stage:
        admin, chief = await clerk(stage, ADMIN.name), await clerk(stage, APOPKA)
        book, contacts = await admin.download("directory.xlsx"), await admin.download("contacts.csv")
        assert "Nothing would change" in (await admin.upload({"ours.xlsx": book}, remove="yes")).words
        wrong = (
            contacts + b"B Shift,Apopca Fire Dept,duty officer\nC Shift,Ocoee FD,duty officer,,1,555-0101\n"
        )
        rows = contacts.count(b"\n")
        refused = await admin.upload({"../../contacts.csv": wrong, "photo.csv": b"%PDF-1.4"})
        assert refused.status == 422
        assert f'contacts.csv, row {rows + 1}, column "Agency"' in refused.words
        assert f'contacts.csv, row {rows + 2}, column "Mobile"' in refused.words
        assert "Mend 3 problems" in refused.words

        fewer = b"".join(line for line in contacts.splitlines(True) if b"Ocoee Shift" not in line)
        assert "Nothing would change" in (await admin.upload({"contacts.csv": fewer})).words
        assert "Remove 1 contact" in (await admin.upload({"contacts.csv": fewer}, remove="yes")).words
        await chief.go("/directory", SHIFT)
        await chief.press("Save", mobile=NEW_PHONE)
        edited = listed(stage)
        overtaken = await admin.press("Load all of it")
        assert (overtaken.status, listed(stage)) == (409, edited)
        assert "Keep 1 edit, though the files differ:" in overtaken.words
        assert "Undo 1 edit" in (await admin.press("Let the files win")).words
        await admin.press("Keep these after all")
        assert "Loaded." in (await admin.press("Load all of it")).words
        assert len(listed(stage).contacts) == len(edited.contacts) - 1
        assert listed(stage).contacts_at("+14075550199")

        await admin.click("Imported contacts.csv")
        await admin.press("Undo this")
        assert compare(edited, listed(stage)) == []

        own = await chief.download("contacts.csv")
        assert own.count(b"\n") == 3
        theirs = await chief.upload({"contacts.csv": own + b"Spy,Ocoee FD,chief,,1,407-555-0196\n"})
        assert (theirs.status, "Spy, Ocoee Fire Dept is not yours" in theirs.words) == (422, True)
        await chief.upload(
            {"contacts.csv": own + b"B Shift,Apopka FD,duty officer,,2,407-555-0196\n"}, remove="yes"
        )
        await chief.press("Load all of it")
        assert len(listed(stage).contacts) == len(edited.contacts) + 1


async def test_a_chief_uploads_a_map_and_is_asked_which_property_holds_the_box(clerk):
    async with Stage(sample(), slack="off") as stage:
        chief = await clerk(stage, CHIEF)
        layer = json.loads(await chief.download("boxes.geojson"))
        west, east = layer["features"]
        west["properties"], east["properties"] = (
            {"OLD": "5-001", "NEW": "5-002"},
            {"OLD": "5-002", "NEW": "5-001"},
        )
        asked = await chief.upload({"beats.geojson": json.dumps(layer).encode()})
        assert "Which property holds the box numbers?" in asked.words
        assert "Change 2 box areas" in (await chief.press("Use this property", box_property="NEW")).words
        assert "Loaded." in (await chief.press("Load all of it")).words
        await stage.text(CHIEF, "barn fire at 28.29, -81.50")
        assert last(stage, CHIEF).startswith("READ-BACK Box 5-002")
