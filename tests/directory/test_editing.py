"""One entry at a time: read as an import reads it, signed, undone, and kept from stale files."""

from dataclasses import replace
from datetime import datetime

import pytest

from bot.directory import editing, storage
from bot.directory.changes import Swap, swapped
from bot.directory.editing import Refused, names_in
from bot.directory.model import Contact, Turn
from bot.directory.storage import Overtaken, Record
from bot.directory.writing import rows_for
from bot.drill.stage import START
from bot.engine.imports import Listed, history
from bot.errors import RuncardError
from store.database import opened

SHIFT, NEW_PHONE = "Apopka Shift Commander", "+14075550199"


def contact(directory, name=SHIFT):
    return next((each for each in directory.contacts if each.name == name), None)


def retyped(directory, plan, table, entry, **cells):
    first, *rest = rows_for(entry, names_in(directory))
    swaps = editing.typed(directory, plan, table, [first | cells, *rest], entry)
    editing.require_whole(directory, swaps)
    return swaps


def with_a_turn(directory):
    turn = Turn("duty officer", SHIFT, datetime.fromisoformat("2026-05-01"), agency="APK")
    return swapped(directory, [Swap("rotations", None, turn)])


def test_every_entry_typed_as_it_is_written_is_no_change(clean, plan):
    directory = with_a_turn(clean)
    for table, entries in directory.tables().items():
        assert [swap for entry in entries for swap in retyped(directory, plan, table, entry)] == []


def test_a_mistake_is_placed_at_its_cell(clean, plan):
    rows = rows_for(card := clean.cards[0], names_in(clean))
    rows[2]["primary"], rows[0]["effective"] = "Orlanda Fire Dept", "soon"
    with pytest.raises(Refused) as refusal:
        editing.typed(clean, plan, "cards", rows, card)
    found = {(mistake.row, mistake.column): mistake.text for mistake in refusal.value.mistakes}
    assert set(found) == {(1, "effective"), (3, "primary")}
    assert found[3, "primary"].endswith('The nearest is "Orlando Fire Dept".')


def test_what_no_cell_holds_is_kept(clean, plan):
    old = replace(contact(clean), webhook_format="cap")  # written only beside a webhook
    directory = swapped(clean, [Swap("contacts", contact(clean), old)])
    [swap] = retyped(directory, plan, "contacts", old, mobile="407 555 0199")
    assert swap.after == replace(old, mobile=NEW_PHONE)


@pytest.mark.parametrize("table", ["agencies", "contacts", "cards", "inventory"])
def test_nothing_is_listed_twice(clean, plan, table):
    rows = rows_for(clean.tables()[table][0], names_in(clean))
    with pytest.raises(Refused, match="already listed"):
        editing.require_whole(clean, editing.typed(clean, plan, table, rows))


def test_turns_follow_their_holder_and_nobody_takes_the_name(clean, plan):
    directory = with_a_turn(clean)
    renamed = swapped(directory, retyped(directory, plan, "contacts", contact(directory), name="B Shift"))
    assert [turn.holder for turn in renamed.rotations] == ["B Shift"]
    assert swapped(directory, editing.removed(directory, "contacts", contact(directory))).rotations == ()
    namesake = Contact(SHIFT, "APK", ("duty officer",), mobile=NEW_PHONE)
    with pytest.raises(Refused, match="is the name of several contacts"):
        editing.require_whole(directory, [Swap("contacts", None, namesake)])


def test_an_agency_that_a_card_names_stays_a_department(clean, plan):
    apopka = clean.agencies["APK"]
    with pytest.raises(Refused, match='Apopka Fire Dept is still named by "Box 5-001'):
        editing.require_whole(clean, editing.removed(clean, "agencies", apopka))
    with pytest.raises(Refused, match="still named by"):
        retyped(clean, plan, "agencies", apopka, kind="county dispatch")


def test_undoing_leaves_later_changes_to_other_fields(clean, plan):
    phoned = swapped(clean, first := retyped(clean, plan, "contacts", contact(clean), mobile=NEW_PHONE))
    mailed = swapped(phoned, retyped(phoned, plan, "contacts", contact(phoned), email="b@apopka.example"))
    back = swapped(mailed, editing.undone(mailed, first))
    assert contact(back) == replace(contact(clean), email="b@apopka.example")
    with pytest.raises(Refused, match="changed or removed since"):
        editing.undone(back, first)


class Office:
    def __init__(self, db, region):
        self.db, self.region, self.plan = db, region, region.plan

    async def now(self):
        return (await storage.load(self.db))[1]

    async def edit(self, swaps, **how):
        async with self.db.transaction() as tx:
            return await storage.amend(tx, Record(swaps, "APK Fire Chief", "console", START), **how)

    async def retype(self, **cells):
        directory = await self.now()
        return await self.edit(retyped(directory, self.plan, "contacts", contact(directory), **cells))

    async def load(self, add=False, files_win=False):
        listed = await Listed.load(self.db, self.plan, START)
        ready = listed.prepare(self.region.write(), add=add, files_win=files_win)
        await ready.save(self.db, "clerk", "command line")
        return "\n".join(ready.overridden)


@pytest.fixture
async def office(tmp_path, region, clean):
    async with opened(f"sqlite:///{tmp_path}/runcard.db") as db:
        await storage.save(db, clean)
        yield Office(db, region)


async def test_edits_are_stored_on_top_of_the_import_and_read_alone(new_database, region, clean):
    async with opened(new_database()) as db:
        office, known = Office(db, region), (await storage.save(db, clean), clean)
        await office.retype(mobile="407 555 0198")
        version = await office.retype(mobile=NEW_PHONE)
        whole, caught_up = await storage.load(db), await storage.load(db, known)
        assert (whole[0], whole[1].tables()) == (caught_up[0], caught_up[1].tables())
        assert caught_up[1].contacts_at(NEW_PHONE)[0].name == SHIFT
        assert caught_up[1].cards is clean.cards
        with pytest.raises(Overtaken):
            await office.edit([Swap("contacts", contact(clean), None)], replacing=version - 1)
        assert "Undo 1 edit" in await office.load(files_win=True)
        assert (await storage.load(db, caught_up))[1].tables() == clean.tables()
        assert (await history(db, region.plan))[-1].endswith("0199 (APK Fire Chief, in the console)")


async def test_stale_files_keep_an_edit_until_they_catch_up(office, region):
    await office.retype(mobile=NEW_PHONE)
    region.set("contacts", SHIFT, "Email", "b@apopka.example")
    for add in (False, True, False):
        said = await office.load(add=add)
        assert said.startswith("Keep 1 edit, though the files differ")
        assert f"the files: mobile: {NEW_PHONE} -> " in said
        kept = contact(await office.now())
        assert (kept.mobile, kept.email) == (NEW_PHONE, "b@apopka.example")
    for phone in (NEW_PHONE, "+14075550198"):
        region.set("contacts", SHIFT, "Mobile", phone)
        assert await office.load() == ""
        assert contact(await office.now()).mobile == phone


@pytest.mark.parametrize("add", [False, True])
async def test_stale_files_keep_additions_removals_and_new_names(office, clean, add):
    await office.retype(name="B Shift")
    await office.edit(
        [Swap("contacts", None, Contact("C Shift", "APK", ("duty officer",), mobile=NEW_PHONE))]
    )
    await office.edit(editing.removed(clean, "cards", clean.cards[0]))
    edited = await office.now()
    assert f"Keep {2 if add else 3} edits" in await office.load(add=add)
    assert (await office.now()).tables() == edited.tables()


async def test_an_edit_that_was_undone_guards_nothing(office, region, clean):
    await office.retype(mobile=NEW_PHONE)
    await office.retype(mobile=contact(clean).mobile)
    region.set("contacts", SHIFT, "Mobile", "407 555 0198")
    assert await office.load() == ""


async def test_files_that_cannot_stand_with_an_edit_are_refused(office, region, clean):
    await office.edit([Swap("contacts", None, Contact("C Shift", "LAKE", ("chief",), mobile=NEW_PHONE))])
    with pytest.raises(RuncardError, match="do not fit what has been edited"):
        await office.load()
