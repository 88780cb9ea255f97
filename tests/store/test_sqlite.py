import asyncio
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import text

from store import counters, sqlite
from store.database import opened
from store.errors import Unavailable


async def bump(database):
    async with database.transaction() as tx:
        return await counters.bump(tx, "n")


async def test_a_queue_of_writers_waits_for_another_process_without_stopping_the_loop(tmp_path):
    async with opened(f"sqlite:///{tmp_path}/a.db") as database:
        with closing(sqlite3.connect(tmp_path / "a.db")) as other:
            other.execute("BEGIN IMMEDIATE")
            queue = asyncio.gather(*(bump(database) for _ in range(5)))
            await asyncio.sleep(0.05)
            assert not queue.done()
            other.commit()
            assert await queue == [1, 2, 3, 4, 5]
            assert other.execute("SELECT value FROM counters WHERE name = 'n'").fetchall() == [(5,)]


async def test_a_writer_gives_up_on_a_lock_that_lasts_and_works_once_it_is_gone(tmp_path, monkeypatch):
    async with opened(f"sqlite:///{tmp_path}/a.db") as database:
        monkeypatch.setattr(sqlite, "_PATIENCE", 0.02)
        with closing(sqlite3.connect(tmp_path / "a.db")) as other:
            other.execute("BEGIN IMMEDIATE")
            with pytest.raises(Unavailable, match="locked"):
                await bump(database)
        assert await bump(database) == 1


@pytest.mark.parametrize("turns", range(12))
async def test_a_transaction_that_is_cancelled_is_whole_or_absent_and_blocks_no_other(tmp_path, turns):
    async def both():
        async with database.transaction() as tx:
            await counters.bump(tx, "n")
            await tx.execute(text("INSERT INTO counters VALUES ('m', 1)"))  # on aiosqlite's thread

    async with opened(f"sqlite:///{tmp_path}/a.db") as database:
        await bump(database)
        task = asyncio.create_task(both())
        for _ in range(turns):
            await asyncio.sleep(0.0002)
        task.cancel()
        await asyncio.wait([task])
        async with database.transaction() as tx:
            assert (await counters.read(tx, "n"), await counters.read(tx, "m")) in ((1, 0), (2, 1))
