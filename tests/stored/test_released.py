"""What each release stored is opened on both databases, and carries on as it did under that release."""

import asyncio
import json
import re
import shutil
import tarfile
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine, func, insert, select
from typer.testing import CliRunner

import store
from bot.cli import app
from bot.directory import storage
from bot.directory.reading import read_directory
from bot.engine.wording import catalog, catalog_for
from bot.plans import load_plan
from store.database import Database, opened
from store.upgrades import UPGRADES
from tests.board.conftest import visitor  # noqa: F401
from tests.board.looking import issue, read
from tests.stored import scenes
from tests.stored.shape import RELEASED

ARCHIVES = {version: Path(__file__).with_name(f"format-{version}.tar.xz") for version in RELEASED}
PLANS = ("county", "florida", "massachusetts", "tennessee")
WITH_PAPERS = "closed|waiver|deviation|silence|code-word"  # between them, every plan's forms


def named(suffix):
    found = []
    for version, path in ARCHIVES.items():
        with tarfile.open(path) as archive:
            found += [f"{version}/{Path(name).stem}" for name in archive.getnames() if name.endswith(suffix)]
    return found


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for version, path in ARCHIVES.items():
        with tarfile.open(path) as archive:
            archive.extractall(folder / str(version), filter="data")
    return folder


def scene_of(path):
    return json.loads(path.with_suffix(".json").read_text())


async def install(file, url):
    """As that release had it: on PostgreSQL too, the tables are yet to be migrated."""
    if url.startswith("sqlite"):
        shutil.copy(file, url.removeprefix("sqlite:///"))
        return
    database = Database(url)
    async with database.transaction() as tx:
        await tx.connection.run_sync(fill, file)
    await database.close()


def fill(target, file):
    source, old = create_engine(f"sqlite:///{file}"), MetaData()
    with source.connect() as connection:
        old.reflect(connection)
        config = Config(attributes={"connection": target})
        config.set_main_option("script_location", str(Path(store.__file__).parent / "migrations"))
        old.remove(revisions := old.tables["alembic_version"])
        command.upgrade(config, connection.scalar(select(revisions)))
        for table in old.sorted_tables:
            if rows := [dict(row) for row in connection.execute(select(table)).mappings()]:
                target.execute(insert(table), rows)
            if (serial := table.autoincrement_column) is not None:
                sequence = func.pg_get_serial_sequence(table.name, serial.name)
                target.execute(select(func.setval(sequence, func.max(serial))))
    source.dispose()


async def runcard(url, *arguments, **environment):
    environment["DATABASE_URL"] = url
    done = await asyncio.to_thread(CliRunner().invoke, app, list(map(str, arguments)), env=environment)
    assert done.exit_code == 0, done.exception


def assert_as_before(now, before):
    """Today's bot may ask or order more people, but none may be left out."""
    assert now["missions"] == before["missions"]
    assert set(now["asked"]) >= set(before["asked"]) and set(now["ordered"]) >= set(before["ordered"])


@pytest.mark.parametrize("name", named(".db"))
async def test_a_released_database_carries_on(released, new_database, visitor, name):  # noqa: F811
    scene, url = scene_of(path := released / name), new_database()
    await install(path.with_suffix(".db"), url)
    assert await scenes.standing(url) == scene["missions"]
    async with scenes.resumed(path.parent, scene, url) as stage:
        assert_as_before(await scenes.play_on(stage, scene), scene["then"])
        assert not scene.get("text", "").startswith(("YES", "GO")) or stage.record.sent("text", scene["from"])
        assert await stage.bot.upkeep.audit()
        if not url.startswith("sqlite"):  # the board draws the same from either
            return
        await issue(stage, "wall", "lobby")
        wall = await visitor(stage, link="/board/wall/lobby")
        for page in ("", "/readiness", *(f"/missions/{number}" for number in scene["papers"])):
            assert "fault" not in await read(wall, f"/board{page}")


def as_far_as(old, new):
    """`new` without the fields that an upgrade has added, at any depth."""
    if isinstance(old, dict):
        return {key: as_far_as(old[key], new[key]) for key in old}
    if isinstance(old, list):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    return new


@pytest.mark.parametrize("name", [name for name in named(".db") if re.search(WITH_PAPERS, name)])
async def test_its_paperwork_prints(released, new_database, tmp_path, name):
    scene, url = scene_of(path := released / name), new_database()
    await install(path.with_suffix(".db"), url)
    replaced = {path for step in UPGRADES for path in (*step.replaces, *step.renames)}
    for number, before in scene["papers"].items():
        await runcard(url, "paperwork", number, "--out", out := tmp_path / number)
        assert {path.name for path in out.iterdir()} >= set(before["files"])
        assert all(path.read_bytes().startswith(b"%PDF") for path in out.glob("*.pdf"))
        events = json.loads(next(out.glob("*log.json")).read_text())["events"]
        for event, (at, kind, who, facts) in zip(events, before["log"], strict=True):
            kept = {key: value for key, value in facts.items() if f"log entry.{kind}.{key}" not in replaced}
            assert (event["at"], event["kind"], event["who"]) == (at, kind, who)
            assert as_far_as(kept, event["facts"]) == kept


@pytest.mark.parametrize("name", named(".backup"))
async def test_a_released_backup_is_restored_and_carries_on_in_the_old_wording(released, new_database, name):
    scene, url = scene_of(path := released / name), new_database()
    await runcard(url, "restore", path.with_suffix(".backup"))
    assert await scenes.standing(url) == scene["missions"]
    async with scenes.resumed(path.parent, scene, url) as stage:
        assert_as_before(await scenes.play_on(stage, scene), scene["then"])
        await stage.text(
            "Osceola Fire Chief",
            "NEED 1 engine; fire at 9 Elm St; staging Park; officer Doe; mission attack; GO",
        )
        assert any("TONE OUT" in entry.text for entry in stage.record.sent("text"))


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("version", RELEASED)
async def test_the_released_directory_files_read_as_that_release_stored_them(
    released, tmp_path, version, plan
):
    folder = released / str(version)
    files = read_directory([folder / "directories" / plan], load_plan(str(folder / "plans" / f"{plan}.toml")))
    await install(min(folder.glob(f"{plan}-*.db")), url := f"sqlite:///{tmp_path}/runcard.db")
    async with opened(url) as database:
        _, stored = await storage.load(database)
    assert stored.agencies and stored.tables() == files.tables()


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("version", RELEASED)
def test_the_fixtures_have_every_phase_and_an_old_code_deadline_and_message_that_matter(
    released, version, plan
):
    found = [scene_of(path) for path in (released / str(version)).glob(f"{plan}-*.json")]
    phases = {"draft", "filling", "filled", "short", "cancelled", "closed"}
    phases |= {"pending"} if plan != "county" else set()  # it has no approvals
    assert {trait for scene in found for trait in scene["traits"]} >= {f"{plan} {each}" for each in phases}
    for trait in ("code", "deadline"):
        assert any(s["then"]["missions"] != s["missions"] for s in found if f"{plan} {trait}" in s["traits"])
    assert any(s["then"]["asked"] for s in found if f"{plan} unsent" in s["traits"])


@pytest.mark.parametrize("version", RELEASED)
def test_wording_copied_from_any_of_its_templates_still_loads(released, version):
    """If this fails, keep the template's name, or add the value to those that overrides.py remembers."""
    assert catalog_for(str(released / str(version) / "templates")) is not catalog()
