"""What the docs show is what the code does."""

import io
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rich.console import Console

from bot.drill.player import play
from bot.flows.commands import read
from bot.flows.model.rungs import MOVES, State
from bot.language.arguments import Arguments
from bot.language.utterances import Answer, Request
from tests import command_list

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def rung_diagram():
    moves = [f"    {state} --> {to}" for state in State for to in State if to in MOVES[state]]
    return "\n".join(["stateDiagram-v2", f"    [*] --> {State.WAITING}", *moves])


def test_the_diagram_is_drawn_from_the_table_of_moves():
    assert f"```mermaid\n{rung_diagram()}\n```" in (ROOT / "docs/architecture.md").read_text()


@pytest.mark.parametrize(
    "text", re.findall("`(.+?)`", (ROOT / "docs/texting.md").read_text().replace("`/runcard`", ""))
)
def test_each_text_on_the_card_is_understood_whole(text):
    said = read(text)
    assert isinstance(said, Request | Answer | Arguments)
    assert not getattr(said, "loose", "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings_find_them(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text()):
        headings = re.findall(r"(?m)^#+ (.+)", (page.parent / target if target else page).read_text())
        assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_index_lists_every_page():
    index = (ROOT / "docs/README.md").read_text()
    assert [page.name for page in PAGES if page.name != "README.md" and f"]({page.name})" not in index] == []


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```drill" in p.read_text()], ids=lambda page: page.name
)
async def test_the_conversations_hold(page, tmp_path):
    for script in re.findall(r"(?s)```drill\n(.*?)```", page.read_text()):
        (tmp_path / "example.drill").write_text(script)
        await play(tmp_path / "example.drill", console=Console(file=io.StringIO()))


def test_the_list_of_commands_is_written_from_their_table():
    assert command_list.PAGE.read_text() == command_list.page(), "Run `python -m tests.command_list`."


def test_the_recipe_for_a_command_works(tmp_path):
    recipe = (ROOT / "docs/recipes.md").read_text()
    drill, template, function, row = re.findall(r"(?s)```\w+\n(.*?)```", recipe)[:4]
    for package in ("bot", "store", "message_templates"):
        shutil.copytree(ROOT / package, tmp_path / package)
    (tmp_path / "rehab.drill").write_text(drill)
    for name, added in [
        ("message_templates/text/units.toml", template),
        ("bot/flows/underway/tracking.py", function),
    ]:
        (tmp_path / name).write_text((ROOT / name).read_text() + added)
    table = tmp_path / "bot/flows/commands/__init__.py"
    table.write_text(table.read_text().replace("\n)\n# fmt: on", f"\n{row})\n# fmt: on"))

    played = subprocess.run(
        [sys.executable, "-c", "from bot.cli import main; main()", "drill", "rehab.drill"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )

    assert played.returncode == 0, played.stdout + played.stderr
    assert "rest and water" in played.stdout
