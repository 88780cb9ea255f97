"""Checks an installation, and says how to mend what it finds. It sends nobody anything."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from aiohttp import ClientError, ClientTimeout

from bot.channels import http, registry
from bot.channels.base import Checkup, Level, Said, out_of_reach
from bot.directory import storage
from bot.directory.model import ADMINISTRATOR, Directory
from bot.directory.standing import Standing
from bot.engine import area, troubles
from bot.engine.records import CODEC
from bot.engine.wording import catalog, catalog_for
from bot.errors import RuncardError
from bot.flows.model.state import Mission
from bot.settings import Settings
from store import missions, outbox, postgres_url, senders, standing
from store.database import Tx, opened
from store.errors import StoreError, Unreadable

_PATIENCE = 10  # seconds, for each request
_LATELY = timedelta(days=7)
_LONG = timedelta(minutes=10)


@dataclass(frozen=True)
class Finding:
    level: Level
    part: str
    text: str


async def examine(settings: Settings, environment: Mapping[str, str]) -> list[Finding]:
    directory, facts, about_data = await _database(settings)
    found = _settings(settings, environment, area.in_force(settings, facts))
    async with http.session(timeout=ClientTimeout(_PATIENCE)) as session:
        checkup = Checkup(settings, session, directory, _PATIENCE)
        checks = [(each.provider or each.name, each.check) for each in registry.REGISTERED.values()]
        outside = await asyncio.gather(*(_findings(part, check(checkup)) for part, check in checks if check))
    return [*found, *about_data, *(finding for each in outside for finding in each)]


async def _findings(part: str, check: AsyncIterator[Said]) -> list[Finding]:
    """A provider that turns us away ends its own checks only."""
    said: list[Said] = []
    try:
        async for each in check:
            said.append(each)
    except (ClientError, OSError, ValueError) as error:
        said.append(out_of_reach(error))
    return [Finding(level, part, text) for level, text in said]


def _settings(settings: Settings, environment: Mapping[str, str], choice: area.Choice) -> list[Finding]:
    try:
        registry.require_settings(settings)
        catalog_for(settings.runcard_wording)
        said: list[Said] = [("ok", f"Complete, for {choice.load().name}.")]
    except RuncardError as error:
        said = [("fault", str(error))]
    if warning := settings.disk_warning(environment):
        said.append(("warning", warning))
    if warning := postgres_url.warning(settings.database_url):
        said.append(("warning", warning))
    if settings.runcard_public_url.startswith("http:"):
        said.append(("warning", "RUNCARD_PUBLIC_URL is not https, so texts cross the internet in the clear."))
    return [Finding(level, "settings", text) for level, text in said]


async def _database(settings: Settings) -> tuple[Directory, Standing, list[Finding]]:
    now = datetime.now(UTC)
    try:
        async with opened(settings.database_url) as database:
            _, directory = await storage.load(database)
            facts = await area.facts_in(database)
            async with database.snapshot() as tx:
                aside, backlog = await senders.aside_since(tx, now - _LATELY), await outbox.backlog(tx)
                unreadable = [each async for each in _unreadable(tx)]
                troubled = await troubles.standing(tx)
    except StoreError as error:
        return Directory(), Standing(), [Finding("fault", "database", str(error))]
    said: list[Said] = [("ok", f"{database.name} is up to date, with {len(directory.agencies)} agencies.")]
    if not directory.contacts:
        mend = "Run `runcard import`, or open the link that `runcard serve` prints."
        said.append(("fault", f"The directory is empty, so nobody can ask for aid. {mend}"))
    elif not directory.holders(ADMINISTRATOR):
        said.append(("warning", "No contact is an administrator, so coordinators hear of faults. Add one."))
    for row in backlog:
        if now - row.since > _LONG:
            when = f"{row.since:%Y-%m-%d %H:%M} UTC"
            said.append(("warning", f"A message by {row.channel} has waited since {when}. Read the log."))
    for row in aside:
        what = f"{row.at:%Y-%m-%d %H:%M} UTC from {row.facts['sender']}: {row.facts['text']!r}"
        said.append(("warning", f"Set aside at {what}. Report this fault: {row.facts['error']}"))
    found = [Finding(level, "database", text) for level, text in [*said, *unreadable]]
    return directory, facts, found + [_trouble(mission) for mission in troubled]


def _trouble(mission: Mission) -> Finding:
    trouble, holder = mission.trouble, mission.ladders[0].holder
    assert trouble is not None
    said = catalog().say("text", trouble.template, trouble.values).removeprefix("NOTICE: ")
    who = f"Acknowledged by {holder.by_name}." if holder else "Nobody has acknowledged it."
    return Finding("fault", "trouble", f"Since {trouble.since:%Y-%m-%d %H:%M} UTC: {said} {who}")


async def _unreadable(tx: Tx) -> AsyncIterator[Said]:
    live = set(await missions.live(tx))
    async for row in missions.every(tx):
        try:
            CODEC.load(row.state)
        except Unreadable as error:
            what = f"Mission {(name := row.number or row.id)} cannot be read: {error.reason}."
            if row.id in live:
                yield "fault", f"{what} Have it worked by radio, and then run `runcard dismiss {name}`."
            elif row.number:
                yield "warning", f"{what} It is left out of lists."
    for key, reason in (await standing.unreadable(tx)).items():
        yield "fault", f"A change by text is not in force ({' '.join(key)}): {reason}. Have it texted again."
