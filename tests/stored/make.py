"""Makes a release's fixtures. Run it with that release installed: python tests/stored/make.py VERSION

It plays every shipped drill, copies the database before each text and each wait, and keeps the fewest copies
that between them hold every phase, question, log entry and stored field that any of them does.
"""

import asyncio
import io
import json
import logging
import os
import shutil
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from contextlib import closing
from hashlib import sha256
from pathlib import Path

import facts
import scenes
import structlog
from rich.console import Console

import message_templates
from bot.drill import player
from bot.drill.script import SECONDS, read_script
from bot.drill.stage import SAMPLES
from bot.drill.standins.phones import Phones
from bot.plans.loading import SHIPPED

HERE = Path(__file__).parent
DOCUMENTS = set()  # see facts.py
Player = player.Player
WORDING = """\
"orders.report" = "Call Control on TAC 2 when you roll."
page = "TONE OUT {{ say('box') }}: {{ say('positions') }} to {{ say('where') }}. {{ say('page.prompt') }}"
"""
# Endings that the shipped drills do not give every plan. Each follows its plan's first drill, up to a line.
QUIET = "ignore texts, calls, Slack, mail"
DOWN = "Twilio is down\nSlack is down\nmail is down"
ENDINGS = {
    "county": ("Millbrook Fire Chief", "Millbrook Fire Chief > GO", "Lakeside Duty"),
    "florida": ("Osceola Fire Chief", "Osceola Fire Chief > GO", "Orlando Shift"),
    "massachusetts": ("Framingham Fire Chief", "Framingham Fire Chief > GO", "Wellesley Shift"),
    "tennessee": ("Gatlinburg Fire Chief", "East Region Coordinator > APPROVE {code}", "Maryville Shift"),
}


def scripts(work):
    for plan, (chief, pages, agency) in ENDINGS.items():
        shipped = sorted((SAMPLES / plan).glob("*.drill"))
        yield from ((plan, each) for each in shipped)
        opening = f"plan: {plan}\n{shipped[0].read_text().partition(pages)[0]}{QUIET}\n"
        yes = f"{pages}\n{agency} > YES\n"
        for name, ending in {
            "unsent": f"{DOWN}\n{pages}\nwait 10 s",
            "short": f"{pages}\nwait 45 min\nwait 1 min",
            "cancelled": f"{yes}{chief} > DISREGARD\nwait 5 min",
            "closed": f"{yes}{agency} > STAGED\n{chief} > RELEASE\n{agency} > HOME\nwait 1 min",
        }.items():
            (script := work / f"{plan}-{name}.drill").write_text(opening + ending)
            yield plan, script


def watch(plan, script, work, copies):
    """Has the player copy the database before each text and each wait."""

    class Watched(Player):
        async def text(self, who, text=""):
            filled = self._codes.fill(self._party(who), text)
            self.keep({"from": self._cast.phone(who), "text": filled, "wait": 5}, "{code}" in text)
            await super().text(who, text)

        async def wait(self, amount, unit):
            self.keep({"wait": float(amount) * SECONDS[unit.lower()] + 5})
            await super().wait(amount, unit)

        def keep(self, step, has_code=False):
            if step["wait"] < 3600 and not read_script(script).heading("only"):
                copy = work / f"{len(copies)}.db"
                copy_database(self._stage.home / "runcard.db", copy)
                scene = {"plan": plan, "drill": script.stem, "at": self._stage.now().isoformat(), **step}
                posts = self._stage.slack.posts.values()
                scene["posts"] = [[p.channel, p.ts, dict(p.message)] for p in posts if not p.ephemeral]
                copies.append((copy, scene, has_code))

        def account(self, moment="this line"):
            if moment != "this line":
                DOCUMENTS.update(facts.found_in(self._stage.home / "runcard.db"))
            super().account(moment)

    player.Player = Watched


def copy_database(source, target):
    with closing(sqlite3.connect(source)) as old:
        old.execute("VACUUM INTO ?", [str(target)])


def paths_in(value, path=""):
    """Of the objects in a mission. Each is stored with all its fields."""
    if isinstance(value, dict) and not path.endswith(("facts", "fields", "secrets", "timers")):
        is_model = all(key.isidentifier() and key.islower() for key in value)
        yield from [path] * bool(value)
        for key, each in value.items():
            yield from paths_in(each, f"{path}.{key if is_model else '*'}")
    elif isinstance(value, list):
        for each in value:
            yield from paths_in(each, path)


async def traits(copy, scene, has_code):
    plan, found = scene["plan"], {kind for kind, _ in facts.found_in(copy)}
    missions = await scenes.standing(f"sqlite:///{copy}")
    for _, status, *positions in missions:
        found |= {f"{plan} {status}", *(f"position {each[1]}" for each in positions)}
    is_asking = any(position[1] == "asking" for each in missions for position in each[2:])
    if is_asking and has_code and scene["text"].upper().startswith("YES"):
        found.add(f"{plan} code")
    if is_asking and "text" not in scene and scene["wait"] > 180:
        found.add(f"{plan} deadline")
    if scene["drill"].endswith("unsent") and "text" not in scene:
        found.add(f"{plan} unsent")
    with closing(sqlite3.connect(copy)) as database:
        for (state,) in database.execute("SELECT state FROM missions"):
            found |= set(paths_in(mission := json.loads(state)))
            if mission["draft"] and scene.get("text") == "GO":
                found.add(f"{plan} draft")
    return found


def runcard(database, *arguments):
    command = [sys.executable, "-c", "from bot.cli import main; main()", *map(str, arguments)]
    environment = os.environ | {"DATABASE_URL": f"sqlite:///{database}"}
    subprocess.run(command, env=environment, cwd=database.parent, check=True, stdout=subprocess.DEVNULL)


async def keep(copy, scene, out, name):
    """The database as it was, and what the release made of it."""
    kept = shutil.copy(copy, out / f"{name}.db")
    scene["missions"] = await scenes.standing(f"sqlite:///{copy}")
    scene["papers"] = {}
    for number, *_ in scene["missions"]:
        runcard(copy, "paperwork", number, "--out", papers := copy.with_name(f"{name}-{number}"))
        events = json.loads(next(papers.glob("*log.json")).read_text())["events"]
        scene["papers"][number] = {
            "files": sorted(path.name for path in papers.iterdir()),
            "log": [[each["at"], each["kind"], each["who"], each["facts"]] for each in events],
        }
    if "florida code" in scene["traits"]:
        runcard(copy, "backup", out / f"{name}.backup")
    async with scenes.resumed(out, scene, f"sqlite:///{copy}") as stage:
        scene["then"] = await scenes.play_on(stage, scene)
    kept.with_suffix(".json").write_text(json.dumps(scene, indent=1))


async def make(version, work):
    out, copies = work / "out", []
    shutil.copytree(SAMPLES, out / "directories", ignore=shutil.ignore_patterns("*.drill"))
    shutil.copytree(SHIPPED, out / "plans", ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    (out / "wording").mkdir()
    (out / "wording/pages.toml").write_text(WORDING)
    for path in Path(message_templates.__file__).parent.glob("*/*.toml"):
        (out / "templates" / path.parent.name).mkdir(parents=True, exist_ok=True)
        shutil.copy(path, out / "templates" / path.parent.name)
    real = Phones._sid  # a later stand-in counts from one again, and its texts would seem repeats
    Phones._sid = lambda *given: given[1] + sha256(real(*given).encode()).hexdigest()[:32]
    for plan, script in scripts(work):
        watch(plan, script, work, copies)
        await player.play(script, console=Console(file=io.StringIO()))
        print(script.name, len(copies))
    Phones._sid = real
    left = {index: await traits(*each) for index, each in enumerate(copies)}
    wanted = set().union(*left.values())
    while wanted:
        best = max(left, key=lambda index: len(left[index] & wanted))
        copy, scene, _ = copies[best]
        scene["traits"] = sorted(each for each in left[best] if each.startswith(scene["plan"]))
        name = f"{scene['plan']}-{scene['drill'].removeprefix(scene['plan'] + '-')}-{best}"
        await keep(copy, scene, out, name)
        print(name, sorted(left[best] & wanted)[:12])
        wanted -= left[best]
    with tarfile.open(HERE / f"format-{version}.tar.xz", "w:xz") as archive:
        for path in sorted(out.iterdir(), key=lambda path: (path.suffix, path.name)):
            archive.add(path, path.name)
    lines = sorted(facts.pin_of(DOCUMENTS))
    (HERE / f"pins/{version}-facts.txt").write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(make(int(sys.argv[1]), Path(folder)))
