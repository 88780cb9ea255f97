"""The command line, after people have changed things by text."""

import asyncio
from datetime import UTC, date, datetime, timedelta

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.cli.directory import _as_it_stands
from bot.directory.paper import card_facts
from bot.engine import texted_changes
from store import standing
from store.database import opened


@pytest.fixture
def runcard(talking, files, tmp_path, monkeypatch):
    """Runs a command on a database in which all sorts of things were texted."""
    url = f"sqlite:///{tmp_path}/texted.db"
    yesterday = datetime.now(UTC).replace(hour=16) - timedelta(days=1)

    async def text():
        async with talking(start=yesterday, database_url=url) as say:
            await say("Apopka Shift", "OUT brush truck 5 days")
            await say("OCO Fire Chief", "ONCALL")
            await say("Seminole Fire Chief", "SERVE Osceola")
            await say("APK Fire Chief", "INVENTORY tanker available 0")
            await say.answer("Orange County Coordinator", "APPROVE")
            await say("Osceola Fire Chief", "CARD 5-002")
            await say.answer("OCO Fire Chief", "DENY")
            await say.answer("APK Fire Chief", "APPROVE")

    asyncio.run(text())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DATABASE_URL", url)
    monkeypatch.setenv("LOGNAME", "clerk")
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False).output


def test_check_and_cards_see_the_directory_as_it_stands(runcard):
    found = runcard("check")
    assert "Apopka Fire Dept is out of service for Brush Truck" in found
    assert "Apopka Fire Dept is primary for 1 Water Tender position, but has 0 available" in found
    assert "Box 5-002 (Osceola County Fire Rescue): Ocoee Fire Dept has refused this card" in found
    assert "not approved as it stands by Seminole County Fire Dept." in found
    plan, directory = _as_it_stands()
    ocoee = card_facts(directory.cards[1], directory, plan, date(2026, 1, 1))["positions"][0]["senders"][1]
    assert (ocoee["phones"][0]["who"], ocoee["warnings"]) == ("OCO Fire Chief", ["Refused this card"])
    apopka = card_facts(directory.cards[2], directory, plan, date(2026, 1, 1))["positions"][0]["senders"][0]
    assert apopka["warnings"] == ["Out when printed: ask"]


def test_an_import_keeps_lists_clears_or_undoes_changes_by_text(runcard, files):
    said = runcard("import", files.folder)
    assert "Keep 4 changes by text" in said
    assert (
        "as APK Fire Chief asked (Orange County Coordinator, by text)\n      the files: 1 total, 1 avail"
        in said
    )
    assert "by text" not in runcard("import", files.folder / "cards.csv", "--files-win")
    assert "Undo 4 changes" in runcard("import", files.folder, "--files-win", "--dry-run")

    files.swap("inventory", "Apopka Fire Dept,Water Tender,1,1,0", "Apopka Fire Dept,Water Tender,1,0,0")
    said = runcard("import", files.folder)
    assert "Keep 3 changes by text" in said
    assert "Clear 1 change by text" in said
    assert "Undo 3 changes" in runcard("import", files.folder, "--files-win")
    assert "by text" not in runcard("import", files.folder)
    assert "out of service" not in runcard("check")
    assert "has refused this card" in runcard("check")

    history = runcard("changes").splitlines()
    assert "out of service for Brush Truck until" in history[0]
    assert history[0].endswith("(Apopka Shift Commander, by text)")
    assert history[7].endswith("Imported region: 0 added, 1 changed, 0 removed (clerk, by import)")
    assert len(history) == 7 + 2 + 4


async def test_an_import_does_not_clear_what_was_texted_while_it_ran(new_database):
    now, key = datetime.now(UTC), ("serve", "APK")
    async with opened(new_database()) as database, database.transaction() as tx:
        for each in (key, ("serve", "OCO")):
            await standing.write(tx, each, {"areas": ["Orange"]}, None, "Chief", "sms", now)
        read = await texted_changes.in_force(tx)
        await standing.write(tx, key, {"areas": ["Lake"]}, None, "Chief", "sms", now)
        await texted_changes.record_import(tx, {}, read, "clerk", now)
        left = {fact.key: fact.value for _, fact in await texted_changes.in_force(tx)}
    assert left == {key: {"areas": ["Lake"]}, ("import",): {}}
