from importlib.resources import files

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.errors import RuncardError


@pytest.fixture
def runcard(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DATABASE_URL", "sqlite:///runcard.db")
    monkeypatch.setenv("RUNCARD_PLAN", "florida")

    def run(*arguments, status=0):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status
        return result.stdout

    return run


def test_import_check_export_and_print(runcard, region, tmp_path):
    said = runcard("import", *region.write())
    assert "14 agencies, 23 contacts, 3 cards and 20 inventory lines" in said
    assert "Check: 0 errors" in said
    assert "No changes" in runcard("import", region.folder)
    assert "Seminole County has no county coordinator" in runcard("check")
    for options in (["csv"], ["book", "--xlsx"]):
        runcard("export", *options)
        assert "No changes" in runcard("import", options[0])
    runcard("cards", "--out", "paper")
    assert len(list((tmp_path / "paper").glob("*.pdf"))) == 3
    (tmp_path / "paper" / "old-box-9.pdf").touch()
    assert "no longer in the directory: old-box-9.pdf" in runcard("cards", "--out", "paper")


def test_the_shipped_sample_passes_the_check(runcard):
    runcard("import", files("bot.drill") / "samples" / "florida")
    assert ": 0 errors" in runcard("check")


def test_a_dry_run_loads_nothing(runcard, region):
    assert "Winter Park Fire Dept (WPFD)" in runcard("import", "--dry-run", *region.write())
    assert "no run card" in runcard("check", status=1)


def test_one_wrong_cell_loads_nothing(runcard, region):
    region.set("inventory", 21, "Total", "ten")
    with pytest.raises(RuncardError, match="Nothing was loaded"):
        runcard("import", *region.write())
    assert "Wrote 0 agencies" in runcard("export", "out")


def test_removing_needs_its_flag(runcard, region):
    runcard("import", *region.write())
    region.drop("cards", "5-003")
    path = region.csv("cards")
    with pytest.raises(RuncardError, match="would remove 1 entry"):
        runcard("import", path)
    assert "No changes" in runcard("import", "--add", path)
    assert "Remove 1 card:\n  Box 5-003" in runcard("import", "--remove", path)
    assert "Checked 2 cards" in runcard("check")


def test_a_faulty_card_imports_and_fails_the_check(runcard, region):
    region.set("cards", 9, "Alternate-2", "Lake County Fire Rescue")
    assert "Check: 1 error" in runcard("import", *region.write())
    assert runcard("check", status=1).startswith("ERROR   Box 5-003 (Seminole County Fire Dept): Lake County")


def test_init_never_overwrites(runcard):
    runcard("init", "new")
    with pytest.raises(RuncardError, match="already exists"):
        runcard("init", "new")
    with pytest.raises(RuncardError, match="cannot be written"):
        runcard("export", "new/directory.xlsx")
