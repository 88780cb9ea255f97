import asyncio
import sqlite3
from contextlib import closing

from store import counters
from store.database import opened


async def test_a_queue_of_writers_waits_for_another_process_without_stopping_the_loop(tmp_path):
    async def bump():
        async with database.transaction() as tx:
            return await counters.bump(tx, "n")

    async with opened(f"sqlite:///{tmp_path}/a.db") as database:
        with closing(sqlite3.connect(tmp_path / "a.db")) as other:
            other.execute("BEGIN IMMEDIATE")
            queue = asyncio.gather(*(bump() for _ in range(5)))
            await asyncio.sleep(0.05)
            assert not queue.done()
            other.commit()
            assert await queue == [1, 2, 3, 4, 5]
            assert other.execute("SELECT value FROM counters WHERE name = 'n'").fetchall() == [(5,)]
