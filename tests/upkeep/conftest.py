"""The sample region with changes, and short ways to talk to it."""

import re
import shutil
from contextlib import asynccontextmanager

import pytest

from bot.directory.reading import read_directory
from bot.directory.storage import save
from bot.drill.stage import SAMPLES, START, Stage
from bot.engine import texted_changes
from bot.language import gsm
from bot.plans import load_plan
from store.database import opened

HOUR = 3600


class Files:
    def __init__(self, folder):
        self.folder = shutil.copytree(SAMPLES / "florida", folder, ignore=shutil.ignore_patterns("*.drill"))

    def swap(self, table, old, new):
        path = self.folder / f"{table}.csv"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def add(self, table, *lines):
        with (self.folder / f"{table}.csv").open("a") as stream:
            stream.writelines(f"{line}\n" for line in lines)

    def rotate(self, *lines):
        (self.folder / "rotations.csv").write_text(
            "\n".join(["Role,Agency,Area,Order,From,Until,Who", *lines])
        )

    def read(self):
        return read_directory([self.folder], load_plan("florida"))


class Talk:
    def __init__(self, stage, files):
        self.stage, self.files = stage, files

    async def __call__(self, who, text):
        """What came back."""
        before = len(self.stage.texts(who))
        await self.stage.text(who, text)
        return "\n".join(self.stage.texts(who)[before:])

    def last(self, who):
        return "".join(self.stage.texts(who)[-1:])

    def code(self, who, word):
        return re.findall(rf"{word} (\d{{3,5}})", " ".join(self.stage.texts(who)))[-1]

    async def answer(self, who, word):
        return await self(who, f"{word} {self.code(who, word)}")

    async def skip(self, hours):
        await self.stage.restart(after=hours * HOUR)

    async def paged(self, box="5-002", chief="Osceola Fire Chief"):
        """Who gets the first pages of a request, which is then called off."""
        before = len(self.stage.record.sent("text"))
        await self(chief, f"BOX {box} barn fire at {before} Oak St GO")
        pages = [
            each for each in self.stage.record.sent("text")[before:] if each.text.startswith("MUTUAL AID")
        ]
        await self(chief, "DISREGARD")
        return [self.stage.cast.name_of(page.address) for page in pages]

    async def reimport(self):
        async with opened(self.stage.settings.database_url) as database:
            await save(database, self.files.read())
        await self.stage.restart()

    async def history(self):
        async with opened(self.stage.settings.database_url) as database, database.transaction() as tx:
            return [fact for _, fact in await texted_changes.history(tx)]


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path / "region")


@pytest.fixture
def talking(files):
    """On SQLite alone: these are tests of rules. The drills run on both databases."""

    @asynccontextmanager
    async def start(start=START, slack="off", **settings):
        async with Stage(files.read(), start=start, slack=slack, **settings) as stage:
            yield Talk(stage, files)
            for sent in stage.record.sent("text"):
                assert gsm.fold(sent.text) == sent.text
                asks = sent.text.startswith("MUTUAL AID") or "still needs" in sent.text
                assert asks or not re.search(r"YES \d{3}", sent.text)

    return start
