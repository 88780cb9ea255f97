"""The short cut must give what SQLAlchemy would."""

from datetime import UTC, datetime

import pytest
from sqlalchemy import bindparam, insert, select, update

from store import counters, missions, senders
from store.database import opened
from store.errors import Conflict
from store.tables import log

NOW = datetime(2026, 4, 14, 18, 0, 0, 123456, tzinfo=UTC)
ADD = insert(log)
FIND = select(log).where(log.c.kind.in_(bindparam("kinds", expanding=True)), log.c.who != "x").order_by("id")


def entry(kind, facts):
    return {"mission": "m", "at": NOW, "kind": kind, "who": "O'Neil ?", "channel": "", "facts": facts}


@pytest.mark.parametrize("kinds", [[], ["a"], ["b", "a", "$1"]])
async def test_rows_are_the_same_the_second_time(new_database, kinds):
    async with opened(new_database()) as database, database.transaction() as tx:
        for _ in range(2):
            await tx.execute(ADD, [entry("a", {"é": [1, None]}), entry("b", ["x", "y"])])
            await tx.execute(ADD, entry("a", None))
        statement = FIND.limit(9)  # one that has not been seen
        first, again = [(await tx.execute(statement, {"kinds": kinds})).all() for _ in range(2)]
        assert len(first) == {0: 0, 1: 4, 3: 6}[len(kinds)]
        assert [row._asdict() for row in again] == [row._asdict() for row in first]
        assert {row.at for row in again} <= {NOW}
        assert [row.facts for row in again[: len(again) // 2]] == [
            row.facts for row in again[len(again) // 2 :]
        ]


async def test_counts_conflicts_and_rollbacks_are_the_same(new_database):
    rename = update(log).values(who="y")
    async with opened(new_database()) as database:
        async with database.transaction() as tx:
            assert [await senders.note_input(tx, each, NOW) for each in "abab"] == [True, True, False, False]
            await tx.execute(ADD, [entry("a", {}), entry("b", {})])
            assert [(await tx.execute(rename)).rowcount for _ in range(2)] == [2, 2]
        with pytest.raises(Conflict):
            async with database.transaction() as tx:
                assert [await counters.bump(tx, "n") for _ in range(3)] == [1, 2, 3]
                for mission in "12":
                    await missions.reclaim(tx, mission, set(), {"unit"})
        async with database.transaction() as tx:
            assert await counters.read(tx, "n") == 0


async def test_half_an_emoji_is_stored(new_database):
    async with opened(new_database()) as database, database.transaction() as tx:
        for _ in range(2):
            await tx.execute(ADD, entry("a", {"text": "\ud83d"}))
        assert [row.facts for row in await tx.execute(FIND, {"kinds": ["a"]})] == [{"text": "\ud83d"}] * 2


async def test_links_are_found_by_how_they_start(new_database):
    keys = ["trouble:queue:sms", "trouble:queue:~", "trouble:stuck:1", "troubles", "unit:A1:trouble:queue:"]
    async with opened(new_database()) as database, database.transaction() as tx:
        await missions.relink(tx, "m", {}, dict.fromkeys(keys, 1))
        assert await missions.keys_after(tx, "trouble:queue:") == {"sms", "~"}
