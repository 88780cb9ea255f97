import asyncio

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text

from store.database import opened
from store.errors import StoreError
from store.tables import metadata


async def test_the_migrations_build_the_tables_as_they_are_declared(new_database):
    async with opened(new_database()) as database, database.snapshot() as tx:
        assert await tx.run_sync(lambda c: compare_metadata(MigrationContext.configure(c), metadata)) == []


async def test_several_may_migrate_at_once(new_database):
    async def version(url):
        async with opened(url) as database, database.snapshot() as tx:
            return (await tx.scalars(text("SELECT version_num FROM alembic_version"))).all()

    url = new_database()
    first, *others = await asyncio.gather(*(version(url) for _ in range(3)))
    assert len(first) == 1 and others == [first, first]


async def test_one_process_may_migrate_several_databases_at_once(postgres):
    async def tables(url):
        async with opened(url) as database, database.snapshot() as tx:
            return await tx.run_sync(lambda connection: set(inspect(connection).get_table_names()))

    found = await asyncio.gather(*(tables(postgres.new_database()) for _ in range(3)))
    assert found == [{"alembic_version", *metadata.tables}] * 3


async def test_a_database_of_a_newer_runcard_is_refused(new_database):
    async with opened(url := new_database()) as database, database.transaction() as tx:
        await tx.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(StoreError, match="Upgrade Runcard"):
        async with opened(url):
            pass
