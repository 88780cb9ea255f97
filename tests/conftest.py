"""A database for each test that wants one, and a stage on it. Such a test runs on both databases."""

import gc
import os
from itertools import count

import pytest
import structlog
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from benchmarks.rig.postgres import Postgres
from bot.drill.stage import Stage
from store import sqlite

gc.set_threshold(50_000, 20, 50)  # from the start, since collecting the tests makes little garbage

# Every run tries the same cases. Hypothesis would draw on the constants of whatever happens to be imported.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
providers._get_local_constants = lambda: providers._local_constants

# These try the flows, which never see the database. The rules and the drills run on both.
_SQLITE_WILL_DO = (
    "test_directing",
    "test_requests",
    "test_answers",
    "test_changes_under_way",
    "test_long_missions",
)
# Their cases differ in stored JSON, which both databases keep alike, so PostgreSQL gets every fourth.
_SOME_WILL_DO = ("test_a_released_database_carries_on", "test_its_paperwork_prints")


def pytest_collection_modifyitems(items):
    """Keeps the suite within its time. BOTH_DATABASES=1 runs everything."""
    if not os.environ.get("BOTH_DATABASES"):
        twins = [item for item in items if "postgresql" in item.name]
        spared = {item for item in twins if item.path.stem in _SQLITE_WILL_DO}
        for name in _SOME_WILL_DO:
            spared.update(item for n, item in enumerate(t for t in twins if t.originalname == name) if n % 4)
        items[:] = [item for item in items if item not in spared]


def pytest_collection_finish():
    """Spares the collector from walking every module and test item again and again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _no_waiting_for_the_disk():
    """No test cuts the power. Servers in processes of their own still sync every commit."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sqlite, "_DURABLE", "PRAGMA synchronous = OFF")
        yield


@pytest.fixture(scope="session")
def postgres():
    with Postgres(durable=False) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def new_database(request, tmp_path):
    """Each call gives the address of an empty one."""
    if request.param == "postgresql":
        return request.getfixturevalue("postgres").new_database
    serial = count(1)
    return lambda: f"sqlite:///{tmp_path}/runcard{next(serial)}.db"


@pytest.fixture
def db_settings(new_database):
    """The settings that put a Stage, or `play`, on this test's database."""
    return {"database_url": new_database()}


@pytest.fixture
def stage_factory(new_database):
    """Called like `Stage`."""
    return lambda *given, **settings: Stage(*given, **{"database_url": new_database()} | settings)


@pytest.fixture
async def stage():
    """On SQLite only, for what happens outside the database."""
    async with Stage() as stage:
        yield stage


@pytest.fixture(autouse=True)
def _plain_logs():
    """structlog's default draws each traceback with its locals, which takes seconds."""
    structlog.configure(
        processors=[structlog.processors.format_exc_info, structlog.processors.KeyValueRenderer()]
    )
    yield
    structlog.reset_defaults()
