import asyncio
from contextlib import asynccontextmanager

import pytest
from sqlalchemy import select

from bot.directory import storage
from bot.directory.model import Agency, Directory
from bot.errors import RuncardError
from store.database import opened
from store.tables import directory_entries


@pytest.fixture
async def db(tmp_path):
    async with opened(f"sqlite:///{tmp_path}/runcard.db") as database:
        yield database


def many(mark):
    """Enough for three parts."""
    return Directory(Agency(f"{mark}{n}", mark) for n in range(1100))


class Interrupted:
    """A database on which something else happens just before the nth transaction."""

    def __init__(self, db, nth, happening):
        self.db, self.left, self.happening = db, nth, happening

    @asynccontextmanager
    async def transaction(self):
        self.left -= 1
        if self.left == 0:
            await self.happening()
        async with self.db.transaction() as tx:
            yield tx


async def test_nothing_imported_is_version_zero(db):
    version, directory = await storage.load(db)
    assert (version, directory.tables()) == (0, Directory().tables())


async def test_what_is_saved_is_loaded_and_old_versions_go(db, region, clean, form):
    directory = region.read(region.csv("form", form), current=clean)
    await storage.save(db, many("old"))
    version = await storage.save(db, directory)
    loaded_version, loaded = await storage.load(db)
    assert (loaded_version, loaded.tables()) == (version, directory.tables())
    async with db.transaction() as tx:
        assert await storage.current_version(tx) == version
        assert set(await tx.scalars(select(directory_entries.c.version))) == {version}


@pytest.mark.parametrize("nth", range(1, 6))
async def test_a_reader_overtaken_by_an_import_gets_one_whole_version(db, nth):
    await storage.save(db, many("old"))
    version, loaded = await storage.load(Interrupted(db, nth, lambda: storage.save(db, many("new"))))
    assert (version, loaded.tables()) == (2, many("new").tables())


@pytest.mark.parametrize("nth", range(1, 6))
async def test_an_import_overtaken_by_another_is_still_whole(db, nth):
    await storage.save(Interrupted(db, nth, lambda: storage.save(db, many("quick"))), many("slow"))
    assert (await storage.load(db))[1].tables() == many("slow").tables()


@pytest.mark.parametrize("nth", range(1, 6))
async def test_an_import_that_dies_changes_nothing(db, nth):
    async def die():
        raise ConnectionError

    await storage.save(db, many("old"))
    with pytest.raises(ConnectionError):
        await storage.save(Interrupted(db, nth, die), many("new"))
    assert (await storage.load(db))[1].tables() == many("old").tables()


async def test_of_two_imports_from_one_version_only_one_is_loaded(db):
    marks = ("one", "two")
    results = await asyncio.gather(
        *(storage.save(db, many(m), replacing=0) for m in marks), return_exceptions=True
    )
    [winner] = [
        mark for mark, result in zip(marks, results, strict=True) if not isinstance(result, RuncardError)
    ]
    assert (await storage.load(db))[1].tables() == many(winner).tables()
