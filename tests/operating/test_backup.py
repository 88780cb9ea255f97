"""Backups are made and restored by the commands themselves, while a bot runs."""

import asyncio

import pytest

from bot.cli.operating import backup, restore
from bot.drill.stage import Stage
from bot.errors import RuncardError
from store.errors import StoreError
from tests.engine.story import APOPKA, BOARD, CHIEF, OCOEE, code, holding, open_mission, opened, pages


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    async def run(command, file, url):
        monkeypatch.setenv("DATABASE_URL", url)
        await asyncio.to_thread(command, tmp_path / file)

    return run


@pytest.mark.parametrize("old, new", [("sqlite", "sqlite"), ("sqlite", "postgres"), ("postgres", "postgres")])
async def test_a_mission_goes_on_from_a_backup(old, new, run, postgres, tmp_path):
    old, new = (
        postgres.new_database() if kind == "postgres" else f"sqlite:///{tmp_path}/{name}.db"
        for name, kind in (("old", old), ("new", new))
    )
    async with Stage(database_url=old) as stage:
        await open_mission(stage)
        await stage.wait(5)
        await run(backup, "copy", old)
        await stage.stop()
        await run(restore, "copy", new)
        stage.settings = stage.settings.model_copy(update={"database_url": new})
        await stage.start()

        await stage.wait(175)  # its deadline was kept
        await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")  # and its codes
        await open_mission(stage, "5-001")  # and the count of missions
        await stage.wait(5)
        assert len(pages(stage, APOPKA)) == len(pages(stage, OCOEE)) == 1
        assert holding(stage.texts(CHIEF), "FILLED Box 5-002")
        assert [mission.number for mission in await opened(stage)] == ["26-0001", "26-0002"]
        assert len([post for post in stage.posts(BOARD) if post.text.startswith("Box 5-002 ·")]) == 1
    assert (tmp_path / "copy").stat().st_mode & 0o777 == 0o600


async def test_nothing_is_overwritten_and_a_wrong_file_is_refused(stage, run, tmp_path):
    url, new = stage.settings.database_url, f"sqlite:///{tmp_path}/new.db"
    await run(backup, "copy", url)
    whole = (tmp_path / "copy").read_bytes()
    (tmp_path / "notes").write_text("not a database")
    (tmp_path / "cut").write_bytes(whole[: len(whole) // 2])
    for command, file, at, reason in [
        (backup, "copy", url, "is there already"),
        (backup, "other", new, "There is no database"),
        (backup, "no/such/folder", url, "cannot be written"),
        (restore, "copy", url, "is not empty"),
        (restore, "absent", new, "cannot be read"),
        (restore, "notes", new, "is not a backup"),
        (restore, "cut", new, "cut is damaged"),
    ]:
        with pytest.raises((RuncardError, StoreError), match=reason):
            await run(command, file, at)
    assert (tmp_path / "copy").read_bytes() == whole
    await run(restore, "copy", new)  # the failures left it empty
