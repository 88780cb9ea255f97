"""A database for each test that wants one, and a stage on it. Such a test runs on both databases."""

import gc
from functools import cache
from itertools import count

import pytest
import structlog

from benchmarks.rig.postgres import Postgres
from bot.directory.reading import read_directory
from bot.drill.stage import SAMPLES, Stage
from bot.plans import load_plan


def pytest_collection_finish():
    """Spares the collector from walking every module and test item again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


@pytest.fixture(scope="session", autouse=True)
def _samples_read_once():
    """Hundreds of stages use the same shipped plans and samples, which nothing can change."""
    shipped = cache(load_plan)
    sample = cache(lambda folder: read_directory([folder], shipped(folder.name)))

    def plan(name, *more):
        return (shipped if name.isalpha() else load_plan)(name, *more)

    def directory(paths, of):
        is_sample = paths[0].parent == SAMPLES and of is shipped(paths[0].name)
        return sample(paths[0]) if is_sample else read_directory(paths, of)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("bot.app.load_plan", plan)
        patch.setattr("bot.drill.stage.load_plan", plan)
        patch.setattr("bot.drill.stage.read_directory", directory)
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
