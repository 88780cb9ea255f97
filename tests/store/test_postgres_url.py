"""An address as a host gives it."""

import pytest
from sqlalchemy import text

from store import postgres_url
from store.database import opened
from store.errors import StoreError

BASE = "postgresql://bot:p%40ss@db.example/runcard"


@pytest.mark.parametrize(
    ("given", "kept", "patience"),
    [
        ("", "", 5),
        ("?sslmode=require&channel_binding=require", "?sslmode=require", 5),
        ("?channel_binding=require&sslmode=prefer", "?sslmode=require", 5),
        ("?channel_binding=require&sslmode=verify-ca", "?sslmode=verify-ca", 5),
        ("?ssl=true&connect_timeout=20", "?sslmode=require", 20),
        ("?connect_timeout=0&options=endpoint%3Dep-1", "?options=endpoint%3Dep-1", 5),
    ],
)
def test_what_the_driver_is_given(given, kept, patience):
    assert postgres_url.for_asyncpg(BASE + given) == (BASE + kept, patience)


async def test_another_client_s_options_do_not_stop_the_start(postgres):
    more = (
        "&channel_binding=prefer&connect_timeout=10&keepalives=1&pgbouncer=true&options=-c%20work_mem%3D7MB"
    )
    async with opened(postgres.new_database() + more) as database, database.snapshot() as tx:
        assert await tx.scalar(text("SHOW work_mem")) == "7MB"


def test_a_wrong_wait_is_named():
    with pytest.raises(StoreError, match="connect_timeout=soon"):
        postgres_url.for_asyncpg(BASE + "?connect_timeout=soon")


def test_a_protection_that_is_asked_for_and_not_given_is_said():
    assert "does not prove who it is" in postgres_url.warning(BASE + "?channel_binding=require")
    assert not postgres_url.warning(BASE + "?channel_binding=require&sslmode=verify-full")
