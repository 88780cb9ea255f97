"""The console's import and export. Each runs in a process of its own, and opens the database for itself."""

import asyncio
import tempfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from bot.directory import storage
from bot.directory.changes import Change, Verb
from bot.directory.editing import Refused, require_an_administrator
from bot.directory.entries.box_areas import WhichProperty
from bot.directory.findings import Finding
from bot.directory.model import Directory
from bot.directory.storage import Overtaken
from bot.directory.writing import export_csv
from bot.engine.area import Choice
from bot.engine.imports import Import, Listed
from bot.engine.texted import FILES_WIN
from bot.errors import RuncardError
from bot.flows.model.channels import Channels
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.upkeep.keepers import Keeper
from store.database import opened

_MOST_SHOWN = 200  # changes of one kind to one table, or findings


@dataclass(frozen=True)
class Errand:
    database_url: str = field(repr=False)
    area: Choice
    actor: Actor
    now: datetime

    def world(self, directory: Directory) -> World:
        return World(self.now, self.area.load(), directory, Channels({}, ()))


@dataclass(frozen=True)
class Choices:
    removes: bool  # as --remove; otherwise as --add
    files_win: bool
    box_property: str = ""  # of a map


@dataclass
class Preview:
    version: int
    problems: list[str] = field(default_factory=list)
    properties: dict[str, str] = field(default_factory=dict)  # of a map, if one must be chosen
    notes: list[str] = field(default_factory=list)
    changes: dict[tuple[Verb, str], tuple[int, list[Change]]] = field(default_factory=dict)  # with how many
    overridden: list[str] = field(default_factory=list)
    differs: bool = False  # from an edit, or a change by text
    errors: list[Finding] = field(default_factory=list)
    is_anything: bool = False
    loaded: int = 0  # the new version


def upload(errand: Errand, paths: list[Path], choices: Choices, load_onto: int | None) -> Preview:
    """Loads the files only if the directory is still the version that was previewed."""
    return asyncio.run(_upload(errand, paths, choices, load_onto))


def export(errand: Errand, name: str) -> bytes:
    """Of what its asker keeps."""
    from bot.directory.workbook import write_workbook

    async def load() -> Directory:
        async with opened(errand.database_url) as db:
            return (await storage.load(db))[1]

    world = errand.world(asyncio.run(load()))
    only = Keeper(errand.actor, world).keeps
    with tempfile.TemporaryDirectory() as folder:
        if name.endswith(".xlsx"):
            write_workbook(world.imported, world.plan, Path(folder, name), only)
        else:
            export_csv(world.imported, world.plan, Path(folder), only)
        return Path(folder, name).read_bytes()


async def _upload(errand: Errand, paths: list[Path], choices: Choices, load_onto: int | None) -> Preview:
    async with opened(errand.database_url) as db:
        listed = await Listed.load(db, errand.area.load(), errand.now)
        world = errand.world(listed.directory)
        keeper = Keeper(errand.actor, world)
        try:
            ready = _own(listed, keeper).prepare(
                paths, add=not choices.removes, files_win=choices.files_win, box_property=choices.box_property
            )
            if objections := list(keeper.objections(ready.swaps)):
                raise Refused(*objections[:_MOST_SHOWN])
            require_an_administrator(listed.directory, ready.swaps)
        except Refused as refusal:
            return Preview(listed.version, [mistake.text for mistake in refusal.mistakes])
        except WhichProperty as question:
            return Preview(listed.version, [question.why], question.examples)
        except RuncardError as error:
            heading, *lines = str(error).replace(FILES_WIN, "").splitlines()
            problems = [line.strip() for line in lines] or [heading]
            return Preview(listed.version, problems, differs=FILES_WIN in str(error))
        if not (ready.swaps or ready.cleared):
            await ready.release(db)
        elif load_onto == listed.version:
            with suppress(Overtaken):
                return Preview(0, loaded=await ready.save(db, errand.actor.signature, errand.actor.channel))
        return _preview(ready, keeper)


def _own(listed: Listed, keeper: Keeper) -> Listed:
    """Files settle only those changes by text that their sender could."""
    agencies = listed.directory.agencies

    def is_theirs(kind: str, agency: str = "", *_: str) -> bool:
        is_own = agency in keeper.agencies and kind != "inventory"
        return agency not in agencies or is_own or keeper.oversees(agency)

    facts = [dated for dated in listed.texted.facts if is_theirs(*dated[1].key)]
    return replace(listed, texted=replace(listed.texted, facts=facts))


def _preview(ready: Import, keeper: Keeper) -> Preview:
    groups = defaultdict(list)
    for change in ready.changes:
        groups[change.verb, change.table].append(change)
    errors = [finding for finding in ready.audit() if finding.is_error] if keeper.is_administrator else []
    return Preview(
        ready.current.version,
        notes=ready.notes,
        changes={key: (len(group), group[:_MOST_SHOWN]) for key, group in groups.items()},
        overridden=[line.replace(FILES_WIN, "") for line in ready.overridden],
        differs=any("the files: " in line for line in ready.overridden),
        errors=errors[:_MOST_SHOWN],
        is_anything=bool(ready.swaps or ready.cleared),
    )
